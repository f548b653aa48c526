//! What follows from several settings together.

use std::path::PathBuf;

use super::{Area, Settings};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{CutAngles, Guillotine, Thickness, Unit};

/// In millimetres: 20 ft, for a job that names no size of sheet.
const LONGEST_USUAL_SHEET: f64 = 6096.0;

/// The folder of the shop's defaults, its cut chart and its rack.
pub fn config_folder() -> Option<PathBuf> {
    std::env::var_os("KERFLINE_CONFIG")
        .map(PathBuf::from)
        .or_else(|| Some(dirs::config_dir()?.join("kerfline")))
}

impl Settings {
    /// Whether the job asks for pieces from the order book, and so needs no parts of its own.
    pub fn takes_from_book(&self) -> bool {
        self.orders
            .owed
            .iter()
            .any(|own| *own != super::orders::Owed::None)
    }

    /// The name of a built-in post, or the path of a script. Empty where the cuts are made by hand.
    pub fn post(&self) -> &str {
        self.output.post.as_ref().map_or("", |post| &post.name)
    }

    /// The delay, the pierce's height and the cut's, where they are given in place of the chart's.
    pub fn pierce(&self) -> [Option<f64>; 3] {
        [
            self.chart.pierce_delay,
            self.chart.pierce_height,
            self.chart.cut_height,
        ]
    }

    /// Of the job's own material, in millimetres.
    pub fn thickness(&self) -> Result<Option<f64>> {
        let chart = &self.chart;
        let length = |own: Thickness| own.millimetres(chart.material.as_deref(), &chart.aliases);
        chart.thickness.map(length).transpose()
    }

    pub fn rack_path(&self) -> Result<PathBuf> {
        let usual = || Some(config_folder()?.join("rack.sqlite"));
        let path = self.nesting.rack_file.clone().or_else(usual);
        path.ok_or_else(|| {
            Error::setting(
                "there is no config folder for the rack",
                text!("{pass} {rack-file=}"),
            )
        })
    }

    /// The limits on cuts from edge to edge, if there are to be only such. `usual` holds unless the job says.
    pub fn guillotine(&self, usual: Option<CutAngles>) -> Result<Option<Guillotine>> {
        let stages = self.nesting.stages;
        let first_cut = self.nesting.first_cut;
        let cuts = self.nesting.guillotine.or(usual);
        if cuts != Some(CutAngles::Square) && (stages.is_some() || first_cut.is_some()) {
            return Err(Error::setting(
                text!("{@stages} and {@first-cut} are for cuts parallel to the sheet's sides"),
                text!("{pass} {guillotine=square}, or leave them out"),
            ));
        }
        Ok(cuts.map(|cuts| Guillotine {
            cuts,
            stages,
            first_cut,
        }))
    }

    /// If the machine, the sheets or the programs are in inches: the longest side that a part could have, in millimetres.
    pub fn longest_in_inch_job(&self) -> Option<f64> {
        let sizes = self
            .nesting
            .sheets
            .iter()
            .filter_map(|supply| match &supply.area {
                Area::Box(bounds) => Some(bounds.size()),
                Area::Drawing(_) => None,
            });
        let is_in_inches = self.machine.inches
            || self.unit() == Unit::Inch
            || sizes.clone().any(is_in_whole_inches);
        let longest = sizes.map(|size| size.max_side()).max_by(f64::total_cmp);
        is_in_inches.then(|| longest.unwrap_or(LONGEST_USUAL_SHEET) + 1e-6)
    }
}

/// Half inches count too, as in 97 x 48.5.
fn is_in_whole_inches(size: kurbo::Size) -> bool {
    let halves = [size.width, size.height].map(|side| 2.0 * side / Unit::Inch.millimetres());
    halves
        .iter()
        .all(|halves| (halves - halves.round()).abs() < 1e-6)
}
