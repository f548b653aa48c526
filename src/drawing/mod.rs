//! Turns drawing files into parts.

mod containment;
mod curve;
mod duplicates;
mod dxf;
mod graph;
mod join;
mod open;
mod spline;
#[cfg(test)]
mod tests;
mod untangle;

use std::path::Path;

use crate::error::{Error, Result};
use crate::geometry::{Contour, Shape, union_of};
use crate::model::Unit;
use crate::words::size;
use containment::Family;
use curve::{Curve, Layer};
use join::Joined;

/// Loose ends this near, in millimetres, are joined unless the user says otherwise.
const USUAL_JOIN: f64 = 0.05;

/// How to read drawings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawingOptions {
    /// Overrides the unit that a drawing declares or lacks.
    pub units: Option<Unit>,
    /// Loose ends this near, in millimetres, are joined.
    pub join: f64,
    /// Leaves out, with a warning, open lines that look like a broken outline or hole.
    pub skip_open: bool,
}

impl Default for DrawingOptions {
    fn default() -> Self {
        Self { units: None, join: USUAL_JOIN, skip_open: false }
    }
}

/// What a drawing holds.
#[derive(Debug)]
pub struct Drawing {
    /// The parts, in millimetres, where they were drawn.
    pub shapes: Vec<Shape>,
    /// Which unit was used, and why.
    pub units: String,
    unit_is_assumed: bool,
    /// What was repaired or left out.
    pub warnings: Vec<String>,
}

/// The curves of a file, in millimetres, before they are joined.
struct Sketch {
    curves: Vec<Curve>,
    units: String,
    unit_is_assumed: bool,
    warnings: Vec<String>,
}

/// A closed contour and the layer that it was drawn on.
struct Loop {
    contour: Contour,
    layer: Layer,
}

/// Errors and warnings name the file.
pub fn read(path: &Path, options: &DrawingOptions) -> Result<Drawing> {
    let bytes = std::fs::read(path).map_err(|cause| Error::cannot_read(path, &cause))?;
    let mut drawing = parse(&bytes, options).map_err(|error| error.within(path.display()))?;
    if drawing.unit_is_assumed {
        let drawn = size(union_of(drawing.shapes.iter().map(Shape::bounds)).size());
        drawing
            .warnings
            .push(format!("it names no unit, and is taken to measure {drawn} mm; --units in would read it in inches"));
    }
    drawing.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", path.display()));
    Ok(drawing)
}

fn parse(bytes: &[u8], options: &DrawingOptions) -> Result<Drawing> {
    let Sketch { curves, units, unit_is_assumed, mut warnings } = dxf::read(bytes, options.units)?;
    let Joined { loops, mut chains, doubled } = join::join(curves, options.join, &mut warnings);
    let loops = untangle::untangle(loops, options.join, &mut chains, &mut warnings)?;
    let family = Family::new(loops);
    open::account_for(&chains, &doubled, &family, options.skip_open, &mut warnings)?;
    let shapes = family.into_shapes(&mut warnings)?;
    if shapes.is_empty() {
        let found: String = warnings.iter().map(|warning| format!("; {warning}")).collect();
        let help = "draw each part as closed lines, arcs or curves on a visible layer in model space";
        return Err(Error::new(format!("there is no closed outline to cut{found}"), help));
    }
    Ok(Drawing { shapes, units, unit_is_assumed, warnings })
}
