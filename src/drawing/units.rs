//! Which unit a drawing is read in, and whether the result is to be believed.

use super::notes::Notes;
use super::options::DrawingOptions;
use crate::error::{Error, Result};
use crate::geometry::union_of;
use crate::model::{Part, Unit};
use crate::words::{number, size};

/// Few parts, or sheets of them, measure less or more than this, in millimetres.
const PLAUSIBLE: (f64, f64) = (8.0, 3100.0);

/// Beyond this many millimetres, rounding can make the edges of a thin part cross.
const LONGEST_PART: f64 = 1e6;

pub struct Reading {
    /// For each unit of the drawing, `--scale` included.
    pub millimetres: f64,
    /// Which unit that is, and why.
    why: String,
    /// What to tell the user if the drawing does not settle it.
    doubt: Option<String>,
}

impl Reading {
    /// The unit that the options ask for, or else the one given.
    pub fn new(millimetres: f64, why: String, doubt: Option<&str>, options: &DrawingOptions) -> Self {
        let (millimetres, why, doubt) = match options.units {
            Some(unit) => (unit.millimetres(), format!("{}, as --units says", unit.plural()), None),
            None => (millimetres, why, doubt.map(String::from)),
        };
        let scaled = if options.scale == 1.0 { String::new() } else { format!(", scaled by {}", options.scale) };
        Self { millimetres: millimetres * options.scale, why: why + &*scaled, doubt }
    }

    /// Warns of an assumed unit or an unlikely size, and returns which unit was used and why.
    pub fn explain(self, parts: &[Part], options: &DrawingOptions, notes: &mut Notes) -> Result<String> {
        if let Some(vast) =
            parts.iter().map(|part| part.shape.bounds().size()).find(|sides| sides.max_side() > LONGEST_PART)
        {
            let message =
                format!("read in {}, a part measures {} mm, and the limit is {LONGEST_PART}", self.why, size(vast));
            return Err(Error::new(message, "pass --units or --scale"));
        }
        let whole = union_of(parts.iter().map(|part| part.shape.bounds())).size();
        let other = match whole.max_side() {
            side if side < PLAUSIBLE.0 && self.millimetres < 25.0 => Some(Unit::Inch),
            side if side > PLAUSIBLE.1 && self.millimetres > 1.0 => Some(Unit::Millimetre),
            _ => None,
        };
        let measures = format!("read in {}, it measures {} mm", self.why, size(whole));
        if let Some(unit) = other.filter(|_| options.units.is_none() && options.scale == 1.0) {
            let instead = size(whole * (unit.millimetres() / self.millimetres));
            notes.tell(format!("{measures}, which is unlikely; --units {} would make it {instead} mm", unit.symbol()));
        } else if let Some(doubt) = self.doubt {
            notes.tell(format!("{measures}; {doubt}"));
        }
        Ok(self.why)
    }
}

/// Warns if the figures on a drawing's dimensions are `factor` times its lengths.
pub fn check_dimension_factor(factor: f64, options: &DrawingOptions, notes: &mut Notes) {
    // Dimensions in the other of inches and millimetres say nothing about the scale.
    let is_harmless = [1.0, 25.4, 1.0 / 25.4].iter().any(|usual| (factor / usual - 1.0).abs() < 0.01);
    if factor > 0.0 && !is_harmless && options.scale == 1.0 {
        let factor = number(factor);
        notes.tell(format!(
            "its dimensions show {factor} times what is drawn; if they are right, pass --scale {factor}"
        ));
    }
}
