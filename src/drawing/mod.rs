//! Turns drawing files into parts, in three steps: `read`, `repair` and `assemble`.
//!
//! The files beside those folders hold what all three share.

mod assemble;
mod clues;
mod curve;
mod faults;
mod groups;
mod known_length;
mod nearby;
mod notes;
mod options;
mod page_scale;
mod quantities;
mod read;
mod repair;
mod rules;
mod sifting;
mod style;
#[cfg(test)]
mod tests;

pub use notes::{Notes, layer_remedy};
pub use options::{DrawingOptions, JobFacts};
pub use read::names::may_be_blind;
pub use rules::Rule;

use std::path::Path;

use kurbo::Size;

use crate::diagnostic::{DiagnosticKind, Text, text};
use crate::error::{Error, Result};
use crate::geometry::Shape;
use crate::input;
use crate::model::Part;
use faults::{Fault, Trial, WayOut};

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
    parse_shapes(&input::read(path)?, options, notes).map_err(|error| error.within(path.display()))
}

/// The same for a drawing in memory.
pub fn parse_shapes(
    bytes: &[u8],
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<Vec<Shape>> {
    let mut options = options.clone();
    options.settings.frame.get_or_insert(false);
    options.settings.picks.clear();
    options.settings.part_quantities.clear();
    options.settings.known_length = None;
    options.settings.bridges = None;
    options.as_drawn = false;
    let drawing = parse_as(bytes, &options, false, notes)?;
    Ok(drawing.parts.into_iter().map(|part| part.shape).collect())
}

/// As [`read`], for a drawing in memory.
pub fn parse(bytes: &[u8], options: &DrawingOptions, notes: &mut Notes) -> Result<Drawing> {
    parse_as(bytes, options, true, notes)
}

fn parse_as(
    bytes: &[u8],
    options: &DrawingOptions,
    counts_copies: bool,
    notes: &mut Notes,
) -> Result<Drawing> {
    let known = options.known_length;
    let options = &known_length::scaled(options, |plain| measure(bytes, plain))?;
    notes.scale = options.scale;
    let Found {
        parts,
        clues,
        unit,
        rules_used,
        ..
    } = find_sound(bytes, options, notes)?;
    let mut parts = if counts_copies {
        assemble::copies::merged_parts(parts, &mut notes.copies)
    } else {
        parts
    };
    let Some(largest) = page_scale::largest_size(&parts) else {
        return Err(nothing_to_cut(notes, unit.help_if_tiny()));
    };
    if let Some(known) = known {
        known_length::check(known, largest)?;
    }
    if options.scale.is_none() {
        page_scale::check(&clues, largest, notes)?;
    }
    quantities::apply(&options.part_quantities, &mut parts, notes)?;
    Ok(Drawing {
        units: unit.explain(&parts, options, notes)?,
        parts,
        rules_used,
    })
}

/// What one reading of a drawing gives.
struct Found {
    /// There are none if there are faults.
    parts: Vec<Part>,
    faults: Vec<Fault>,
    clues: clues::Clues,
    unit: read::DrawingUnit,
    rules_used: Vec<Rule>,
}

/// Refuses a drawing that has faults.
fn find_sound(bytes: &[u8], options: &DrawingOptions, notes: &mut Notes) -> Result<Found> {
    let found = find(bytes, options, notes)?;
    if found.faults.is_empty() {
        return Ok(found);
    }
    Err(faults::refusal(&found.faults, |ways| {
        trial(bytes, options, ways)
    }))
}

fn find(bytes: &[u8], options: &DrawingOptions, notes: &mut Notes) -> Result<Found> {
    let mut drawn = read::linework(bytes, options, notes)?;
    let lines = &mut drawn.lines;
    let mut faults = Vec::new();
    let parts = if options.as_drawn {
        assemble::as_drawn(lines, options, notes)?
    } else {
        repair::strip_dimensions(&mut lines.cuts, &mut drawn.clues, notes);
        assemble::art::settle(lines, &drawn.clues, options, notes)?;
        let cuts = std::mem::take(&mut lines.cuts);
        let joined = repair::repair(cuts, &drawn.clues, options, &mut faults, notes);
        assemble::assemble(joined, lines, &drawn.levels, options, &mut faults, notes)?
    };
    Ok(Found {
        parts,
        faults,
        clues: drawn.clues,
        unit: drawn.unit,
        rules_used: drawn.rules_used,
    })
}

/// Reads the drawing with these settings too.
fn trial(bytes: &[u8], options: &DrawingOptions, ways: &[WayOut]) -> Trial {
    let mut ways = ways.iter();
    let changed = ways.try_fold(options.clone(), |own, way| {
        own.with(way.setting, &way.value)
    });
    match changed.map(|options| find(bytes, &options, &mut Notes::default())) {
        Some(Ok(found)) if found.parts.is_empty() => Trial::Faults(found.faults),
        Some(Ok(_)) => Trial::Parts,
        _ => Trial::Faults(Vec::new()),
    }
}

/// The size of the largest part.
fn measure(bytes: &[u8], options: &DrawingOptions) -> Result<Size> {
    let notes = &mut Notes::default();
    let found = find_sound(bytes, options, notes)?;
    page_scale::largest_size(&found.parts).ok_or_else(|| nothing_to_cut(notes, None))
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
