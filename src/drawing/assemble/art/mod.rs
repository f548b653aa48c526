//! Reads a picture as it looks: settles its live text, its engraving, and what its paint covers.

mod coats;
mod paint;
mod strokes;
mod text;

use super::containment::Family;
use super::engraving;
use crate::drawing::clues::Clues;
use crate::drawing::curve::Curve;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::repair;
use crate::drawing::style::{Paint, Style};
use crate::error::Result;

pub use text::settle_as_drawn;

/// Afterwards the cuts are only lines, and contours round paint that do not cross.
pub fn settle(
    lines: &mut Lines,
    clues: &Clues,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<()> {
    if lines.all().all(|curve| is_bare_line(&curve.style)) {
        return Ok(());
    }
    if lines.cuts.iter().any(|curve| is_solid_line(&curve.style)) {
        let bare = parts_drawn_with(is_bare_line, &lines.cuts, clues, options);
        engraving::paint_solids(&mut lines.cuts, &bare);
    }
    // Joining is the dearest step of reading, and only paint and text among the cuts ask where the parts are.
    let stroked = if lines.cuts.iter().all(|curve| is_plain_line(&curve.style)) {
        Family::new(Vec::new())
    } else {
        let is_outline = |style: &Style| is_bare_line(style) || is_solid_line(style);
        parts_drawn_with(is_outline, &lines.cuts, clues, options)
    };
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

/// The parts that the cuts in some styles make by themselves.
fn parts_drawn_with(
    is_wanted: impl Fn(&Style) -> bool,
    cuts: &[Curve],
    clues: &Clues,
    options: &DrawingOptions,
) -> Family {
    let wanted = cuts.iter().filter(|curve| is_wanted(&curve.style));
    let unheard = &mut Notes::default();
    let joined = repair::without_annotation(wanted.cloned().collect(), clues, options, unheard);
    Family::new(joined.loops)
}

/// Whether it is neither paint nor text.
fn is_plain_line(style: &Style) -> bool {
    style.paint == Paint::Line && style.text.is_none()
}

/// Whether it is such a line, and not filled in its own colour either.
fn is_bare_line(style: &Style) -> bool {
    is_plain_line(style) && style.solid.is_none()
}

/// Whether it is a line that is filled in its own colour.
fn is_solid_line(style: &Style) -> bool {
    style.paint == Paint::Line && style.solid.is_some()
}
