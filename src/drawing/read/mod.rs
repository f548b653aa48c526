//! From the bytes of a file to curves in millimetres, each with its role.

mod bezier;
mod canvas;
mod clip;
mod dwg;
mod dxf;
mod figure;
mod fit;
pub mod fonts;
pub mod heights;
mod lines;
pub mod names;
mod pdf;
mod picks;
mod pockets;
mod sketch;
mod spline;
mod styles;
mod svg;
mod units;
mod wide_strokes;

use crate::diagnostic::text;
use crate::drawing::clues::Clues;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::rules::Rule;
use crate::error::{Error, Result};
use crate::input;
use heights::Level;
pub use lines::{DepthFacts, Lines};
use sketch::Sketch;
use styles::Styles;
pub use units::DrawingUnit;

/// What a file draws, before anything is joined.
pub struct Linework {
    pub lines: Lines,
    pub clues: Clues,
    /// A point of each level cut, and the heights that it is drawn at.
    pub levels: Vec<Level>,
    pub unit: units::DrawingUnit,
    /// The options' rules that matched something.
    pub rules_used: Vec<Rule>,
}

/// Reads a file of any format that is known.
pub fn linework(bytes: &[u8], options: &DrawingOptions, notes: &mut Notes) -> Result<Linework> {
    let rules = options.rules();
    let mut sketch = Sketch::new(Styles::new(&rules, options)?);
    let unit = sketch_file(bytes, options, &mut sketch, notes)?;
    picks::apply(&options.picks, &mut sketch.curves, &sketch.styles)?;
    let clues = sketch.take_clues();
    let rules_used = sketch.styles.rules_used();
    let levels = std::mem::take(&mut sketch.levels);
    let mut lines = sketch.into_lines(options.as_drawn, notes);
    lines.depths = DepthFacts {
        thickness: options.job.thickness,
        bare: unit.unit_of_depths(),
    };
    pockets::separate(&mut lines, notes)?;
    Ok(Linework {
        lines,
        clues,
        levels,
        unit,
        rules_used,
    })
}

/// The contents decide how a file is read, not its name.
fn sketch_file(
    bytes: &[u8],
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<units::DrawingUnit> {
    let (kind, help) = match bytes {
        _ if dwg::is_dwg(bytes) => return dwg::read(bytes, options, sketch, notes),
        [b'%', b'!', b'P', b'S', ..] | [0xc5, 0xd0, 0xd3, 0xc6, ..] => (
            "PostScript, EPS or old Illustrator",
            "ask for the PDF or the DXF, or open it in Inkscape and save it as SVG",
        ),
        [b'P', b'K', 3, 4, ..] => (
            "ZIP or spreadsheet",
            "unpack the drawings, or save the spreadsheet as CSV",
        ),
        [0x1f, 0x8b, ..] => ("compressed", "save it as plain SVG or DXF"),
        [b'I', b'S', b'O', b'-', b'1', b'0', b'3', b'0', b'3', ..] => {
            ("STEP", "export the flat pattern as DXF")
        }
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] => {
            ("picture", "trace it, and save that as DXF or SVG")
        }
        _ if pdf::is_pdf(bytes) => return pdf::read(bytes, options, sketch, notes),
        _ if dxf::is_binary(bytes) => return dxf::read(bytes, options, sketch, notes),
        _ => {
            let bytes = input::without_utf_16(bytes);
            let read = if bytes.trim_ascii_start().starts_with(b"<") {
                svg::read
            } else {
                dxf::read
            };
            return read(&bytes, options, sketch, notes);
        }
    };
    Err(Error::drawing(
        text!(
            "this is a {} file, not a DXF, DWG, SVG or PDF drawing",
            kind
        ),
        help,
    ))
}
