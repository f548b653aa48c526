//! What a job's settings must be, on their own and for its post, and what follows from the cut chart.

pub mod abilities;
mod cautions;
pub mod chart_row;
mod clashes;
mod idle;
pub mod main_bit;
pub mod operations;
pub mod ranges;
pub mod several_stocks;
mod slips;
pub mod spacing;

use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::settings::{Area, Settings, limits};

/// Refuses settings that lack the stock or the machine, or are out of range.
pub fn check_complete(settings: &Settings) -> Result<()> {
    let nesting = &settings.nesting;
    if nesting.sheets.is_empty() && !nesting.uses_rack {
        let help = text!("{pass} {sheet=}{cli:, as in 2500x1250}, or {rack=yes}");
        return Err(Error::setting("the job has no sheet size", help));
    }
    if settings.post().is_empty() && nesting.guillotine.is_none() {
        let help = text!(
            "{pass} {post=}{cli:, which `kerfline posts` lists}, or {guillotine=} to cut by hand"
        );
        return Err(Error::setting("the job has no post", help));
    }
    for supply in &nesting.sheets {
        if let Area::Box(bounds) = supply.area {
            Error::unless_in_range("sheet", [bounds.x1, bounds.y1], limits::SHEET_SIDE)?;
        }
    }
    settings.check_ranges()
}
