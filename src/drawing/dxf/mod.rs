//! Reads DXF, ASCII or binary, into curves.

mod entities;
mod expand;
mod groups;
mod normalise;
mod units;

use super::Sketch;
use crate::error::{Error, Result};
use crate::model::Unit;

/// What to do about a file that cannot be understood.
const EXPORT_AGAIN: &str = "open it in a CAD program and save it again as DXF (R2000 or later)";

pub(super) fn read(bytes: &[u8], unit: Option<Unit>) -> Result<Sketch> {
    let clean = normalise::normalise(bytes)?;
    let drawing = dxf::Drawing::load_with_encoding(&mut clean.text.as_bytes(), encoding_rs::UTF_8)
        .map_err(|cause| Error::new(format!("the DXF is damaged: {cause}"), EXPORT_AGAIN))?;
    let (scale, units) = units::choose(clean.declared_unit, unit);
    let (curves, warnings) = expand::curves(&drawing, &clean.hidden_layers, scale)?;
    Ok(Sketch { curves, units, unit_is_assumed: unit.is_none() && clean.declared_unit == 0, warnings })
}

/// A fault at a line of an ASCII file. In a binary file, lines are counted as if it were ASCII.
fn damaged(line: usize, what: impl std::fmt::Display) -> Error {
    Error::new(format!("line {line}: {what}"), EXPORT_AGAIN)
}
