//! What a drawing holds.

use std::path::Path;

use serde::Serialize;

use crate::drawing::{self, DrawingOptions};
use crate::error::Result;
use crate::job::Order;
use crate::model::Part;

/// The parts of a drawing. Serialised, it includes their contours.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    parts: Vec<Part>,
    /// Which unit the drawing was read in, and why.
    pub units: String,
    /// What was repaired or left out.
    pub warnings: Vec<String>,
}

/// A part's measures, in millimetres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartSummary {
    /// The drawing's name, with a number if it holds several parts.
    pub id: String,
    /// How many of it the drawing holds.
    pub quantity: usize,
    /// The least x and y, then the greatest, as drawn.
    pub extents: [f64; 4],
    /// Holes left out.
    pub area: f64,
    /// How many holes it has.
    pub holes: usize,
}

impl Inspection {
    /// The parts, in the order of the drawing.
    pub fn parts(&self) -> impl Iterator<Item = PartSummary> {
        self.parts.iter().map(|Part { id, quantity, shape }| {
            let bounds = shape.bounds();
            let extents = [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
            PartSummary { id: id.clone(), quantity: *quantity, extents, area: shape.area(), holes: shape.holes().len() }
        })
    }
}

/// Reads a drawing as [`cut`](crate::cut) would.
///
/// # Errors
/// If the file cannot be read, or holds no sound part.
pub fn inspect(path: &Path, options: &DrawingOptions) -> Result<Inspection> {
    let drawing = drawing::read(path, options)?;
    let units = drawing.units.clone();
    let Order { parts, warnings, .. } = Order::of_drawing(path, drawing);
    Ok(Inspection { parts, units, warnings })
}
