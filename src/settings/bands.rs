//! The values of the settings for edge bands.

use super::reader::{Reader, Repeats};
use super::values::Parsed;
use super::{Layer, Settings};
use crate::model::{Unit, parse_length};
use crate::spelling::folded;

/// In millimetres. Solid wood is thicker than any tape, but not than this.
const THICKEST: f64 = 100.0;

/// The words for whether the sizes of a part with bands are those to cut.
pub const BAND_SIZES: [(&str, bool); 2] = [("finished", false), ("cut", true)];

/// One spelling for a band's name.
pub fn band_key(name: &str) -> String {
    folded(name).split_whitespace().collect()
}

impl Settings {
    /// The thickness of a band, if the job itself gives it, and not only its machine or the shop's defaults.
    pub fn band_of_job(&self, name: &str) -> Option<f64> {
        let key = band_key(name);
        let names_it = |text: &String| {
            text.rsplit_once('=')
                .is_some_and(|(own, _)| band_key(own) == key)
        };
        let mut of_job = self
            .given
            .iter()
            .filter(|given| given.layer > Layer::Machine);
        let is_given = of_job.any(|given| given.name == "band" && given.texts.iter().any(names_it));
        self.lists.bands.get(&key).copied().filter(|_| is_given)
    }
}

/// A band's key and thickness. A bare number is in millimetres on any machine, as bands are sold so.
pub fn bands() -> Reader<(String, f64)> {
    let band = |text: &str| -> Parsed<_> {
        let (name, length) = text.rsplit_once('=').unwrap_or_default();
        let thickness = parse_length(length.trim(), Unit::Millimetre);
        let thickness = thickness.filter(|own| (0.0..=THICKEST).contains(own));
        let key = Some(band_key(name)).filter(|key| !key.is_empty());
        key.zip(thickness).ok_or_else(|| {
            format!("expected a band's name and its thickness up to {THICKEST} mm, as in \"Oak edge=2mm\"")
        })
    };
    Reader::new("NAME=THICKNESS", band).repeated(Repeats::Adding)
}
