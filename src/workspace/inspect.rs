//! What a drawing holds.

use serde::Serialize;

use super::{ResultKind, detail};
use crate::diagnostic::{Diagnostic, worded};
use crate::drawing::{DrawingOptions, Notes};
use crate::error::Result;
use crate::job::{Input, InspectJob, Order};
use crate::model::Part;
use crate::report::drawing_picture;

/// The parts of a drawing. Serialised, it includes their contours.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    parts: Vec<Part>,
    /// Which unit the drawing was read in, and why.
    pub units: String,
    /// What was repaired or left out.
    pub warnings: Vec<String>,
    /// The same as data.
    pub diagnostics: Vec<Diagnostic>,
}

/// A part's measures, in millimetres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartSummary {
    /// The drawing's name, with a number if it holds several parts.
    pub id: String,
    /// How many of it the drawing holds, unless `part-quantity` says otherwise.
    pub quantity: usize,
    /// The least x and y, then the greatest, as drawn.
    pub extents: [f64; 4],
    /// Holes left out.
    pub area: f64,
    /// How many holes it has.
    pub holes: usize,
    /// How many marks and open cuts it has.
    pub lines: usize,
    /// How many engraved areas it has.
    pub fills: usize,
    /// The depth of each pocket and blind hole.
    pub pockets: Vec<f64>,
}

impl Inspection {
    /// The parts, in the order of the drawing.
    pub fn parts(&self) -> impl Iterator<Item = PartSummary> {
        self.parts.iter().map(
            |Part {
                 id,
                 quantity,
                 shape,
                 features,
                 fills,
                 pockets,
                 ..
             }| {
                let bounds = shape.bounds();
                let extents = [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
                PartSummary {
                    id: id.clone(),
                    quantity: *quantity,
                    extents,
                    area: shape.area(),
                    holes: shape.holes().len(),
                    lines: features.len(),
                    fills: fills.len(),
                    pockets: pockets.iter().map(|pocket| pocket.depth).collect(),
                }
            },
        )
    }
}

/// Reads a drawing as [`cut`](crate::cut) would.
///
/// ```
/// let mut job = kerfline::InspectJob::new("samples/washer.dxf");
/// job.set("units", "mm")?;
/// let holes: Vec<_> = kerfline::inspect(&job)?.parts().map(|part| part.holes).collect();
/// assert_eq!(holes, [1]);
/// # Ok::<(), kerfline::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read or holds no sound part, or the picture cannot be written.
pub fn inspect(job: &InspectJob) -> Result<Inspection> {
    job.settings.check_ranges()?;
    let path = &job.drawing;
    let Some(picture) = &job.picture else {
        return read(job, &mut Notes::default());
    };
    super::check_apart(picture, path)?;
    let mut notes = Notes {
        drawn: Some(Vec::new()),
        ..Notes::default()
    };
    let found = read(job, &mut notes);
    let (title, parts) = match &found {
        Ok(found) => (
            format!("{}, read in {}", path.display(), found.units),
            &found.parts[..],
        ),
        Err(_) => (path.display().to_string(), &[][..]),
    };
    ResultKind::DrawingPicture.write(
        picture,
        &drawing_picture(
            &title,
            parts,
            &notes,
            found.as_ref().err(),
            job.settings.unit().ruler(),
        ),
    )?;
    found
}

fn read(job: &InspectJob, notes: &mut Notes) -> Result<Inspection> {
    let path = &job.drawing;
    let options = &DrawingOptions::of(&job.settings);
    let mut order = Order::default();
    let units = order.add_drawing(path, &Input::new(path, 1), options, notes)?;
    order.warn_of_idle_rules(&options.rules()[options.standing_rules..]);
    for warning in detail::warnings(&job.settings, &order.parts) {
        order.warnings.push(warning.clone().within(path.display()));
        notes.list.push(warning);
    }
    Ok(Inspection {
        parts: order.parts,
        units: units.worded(),
        warnings: worded(&order.warnings),
        diagnostics: order.warnings,
    })
}
