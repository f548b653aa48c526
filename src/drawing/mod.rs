//! Turns drawing files into parts, in three steps: `read`, `repair` and `assemble`.
//!
//! The files beside those folders hold what all three share.

mod assemble;
mod clues;
mod curve;
mod notes;
mod options;
mod read;
mod repair;
mod rules;
mod style;
#[cfg(test)]
mod tests;

pub use notes::{Notes, layer_remedy};
pub use options::{DrawingOptions, JobFacts};
pub use read::names::may_be_blind;
pub use rules::Rule;

use std::path::Path;

use crate::diagnostic::{DiagnosticKind, Text, text};
use crate::error::{Error, Result};
use crate::geometry::Shape;
use crate::input;
use crate::model::Part;

/// What a drawing holds.
#[derive(Debug)]
pub struct Drawing {
    /// In millimetres, where they were drawn, and with no ids yet.
    pub parts: Vec<Part>,
    /// Which unit was used, and why.
    pub units: Text,
    /// The options' rules that matched something.
    pub rules_used: Vec<Rule>,
}

/// Errors name the file. `notes` learns what was repaired or left out, even if there is an error.
pub fn read(path: &Path, options: &DrawingOptions, notes: &mut Notes) -> Result<Drawing> {
    parse(&input::read(path)?, options, notes).map_err(|error| error.within(path.display()))
}

/// Each where it is drawn, even if it is a copy of another. The outermost is never taken for a frame.
pub fn read_shapes(path: &Path, options: &DrawingOptions, notes: &mut Notes) -> Result<Vec<Shape>> {
    let mut options = options.clone();
    options.settings.frame.get_or_insert(false);
    options.settings.picks.clear();
    options.as_drawn = false;
    let drawing = parse_as(&input::read(path)?, &options, false, notes)
        .map_err(|error| error.within(path.display()))?;
    Ok(drawing.parts.into_iter().map(|part| part.shape).collect())
}

fn parse(bytes: &[u8], options: &DrawingOptions, notes: &mut Notes) -> Result<Drawing> {
    parse_as(bytes, options, true, notes)
}

fn parse_as(
    bytes: &[u8],
    options: &DrawingOptions,
    counts_copies: bool,
    notes: &mut Notes,
) -> Result<Drawing> {
    let mut drawn = read::linework(bytes, options, notes)?;
    let parts = if options.as_drawn {
        assemble::as_drawn(&mut drawn.lines, options, notes)?
    } else {
        let lines = &mut drawn.lines;
        repair::strip_dimensions(&mut lines.cuts, &mut drawn.clues, notes);
        assemble::engraving::separate(lines, &drawn.clues, options);
        let (loops, chains) = repair::repair(
            std::mem::take(&mut lines.cuts),
            &drawn.clues,
            options,
            notes,
        )?;
        assemble::assemble(loops, chains, lines, &drawn.levels, options, notes)?
    };
    let parts = if counts_copies {
        assemble::copies::merged_parts(parts, &mut notes.copies)
    } else {
        parts
    };
    if parts.is_empty() {
        return Err(nothing_to_cut(notes, drawn.unit.help_if_tiny()));
    }
    Ok(Drawing {
        units: drawn.unit.explain(&parts, options, notes)?,
        parts,
        rules_used: drawn.rules_used,
    })
}

/// The error repeats what was left out, since the outline may be among it.
fn nothing_to_cut(notes: &Notes, help: Option<Text>) -> Error {
    // A broken outline that is skipped is not repeated: its note says what is wrong with it, not that it is left out.
    let left_out = notes.list.iter().filter(|note| {
        note.kind() == DiagnosticKind::LeftOut && note.message().starts_with("left out")
    });
    let found = Text::joined(left_out.map(|note| text!("; {}", note.matter())), "");
    let usual_help = "draw each part as closed lines, arcs or curves on a visible layer";
    Error::drawing(
        text!("there is no closed outline to cut{}", found),
        help.unwrap_or_else(|| usual_help.into()),
    )
}
