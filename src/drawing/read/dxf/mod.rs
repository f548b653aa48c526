//! Reads DXF, ASCII or binary, into curves.

mod appearance;
mod areas;
mod blocks;
mod damage;
mod elevation;
mod entities;
mod expand;
mod groups;
mod hatches;
mod header;
mod lettering;
mod normalise;
mod plain;
mod text;
mod tilt;
mod units;
mod views;

pub use groups::is_binary;

use super::sketch::Sketch;
use super::units::DrawingUnit;
use crate::diagnostic::{Diagnostic, Place, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::{Error, Result};
use crate::words::count;
use damage::EXPORT_AGAIN;

pub fn read(
    bytes: &[u8],
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<DrawingUnit> {
    let mut clean = normalise::normalise(bytes, notes)?;
    let drawing = dxf::Drawing::load_with_encoding(
        &mut std::mem::take(&mut clean.text).as_bytes(),
        encoding_rs::UTF_8,
    )
    .map_err(|cause| Error::drawing(format!("the DXF is damaged: {cause}"), EXPORT_AGAIN))?;
    let mut unit = units::choose(clean.header.unit, options);
    for line in &clean.header.broken_lines {
        sketch.styles.add_broken_line(&line.name, line.is_uneven);
    }
    if clean.clipped_blocks > 0 {
        let blocks = count(clean.clipped_blocks, "clipped block");
        notes.tell(Diagnostic::caution(text!(
            "read the whole of {}; to cut only what shows, explode and trim it",
            blocks
        )));
    }
    expand::expand(&drawing, &clean, unit.millimetres, sketch, notes)?;
    clean.dimension_factors.sort_by(f64::total_cmp);
    if let Some(&usual) = clean
        .dimension_factors
        .get(clean.dimension_factors.len() / 2)
    {
        unit.dimension_factor = usual;
    }
    // Of several views, only a flat one is read unasked.
    if let Some(&line) = clean.sloping.first().filter(|_| clean.views.len() < 2) {
        let lines = count(clean.sloping.len(), "line");
        let message = text!(
            "read {} that slope out of the XY plane as seen from above; a tilted part comes out too short",
            lines
        );
        notes.tell(Diagnostic::caution(message).within(Place::of_line(line)));
    }
    Ok(unit)
}
