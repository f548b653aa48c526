//! Reads a picture as it looks: settles its live text, its engraving, and what its paint covers.

mod coats;
mod paint;
mod strokes;
mod text;

use super::engraving;
use crate::drawing::clues::Clues;
use crate::drawing::curve::Curve;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::style::Paint;
use crate::error::Result;

pub use text::settle_as_drawn;

/// Afterwards the cuts are only lines, and contours round paint that do not cross.
pub fn settle(
    lines: &mut Lines,
    clues: &Clues,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<()> {
    let is_line = |curve: &&Curve| curve.style.paint == Paint::Line && !curve.style.is_solid();
    if lines.all().all(|curve| is_line(&curve)) {
        return Ok(());
    }
    let is_solid_line =
        |curve: &Curve| curve.style.paint == Paint::Line && curve.style.solid.is_some();
    let outlines = |cuts: &[Curve], with_solids: bool| {
        let is_outline = |curve: &&Curve| is_line(curve) || (with_solids && is_solid_line(curve));
        engraving::stroked(
            cuts.iter().filter(is_outline).cloned().collect(),
            clues,
            options,
        )
    };
    if lines.cuts.iter().any(is_solid_line) {
        let bare = outlines(&lines.cuts, false);
        engraving::paint_solids(&mut lines.cuts, &bare);
    }
    let stroked = outlines(&lines.cuts, true);
    text::settle(lines, &stroked, options, notes)?;
    engraving::take_painted(
        lines,
        |path| engraving::lies_on_a_part(path, &stroked),
        notes,
    );
    if options.weld != Some(false) {
        lines.cuts = paint::welded(
            std::mem::take(&mut lines.cuts),
            &stroked,
            &clues.texts,
            options,
            notes,
        )?;
    }
    Ok(())
}
