//! Parts that have no drawing, and are given by a few sizes.

mod checks;
mod figure;
mod kinds;
mod round;
mod sign;
mod straight;
#[cfg(test)]
mod tests;

pub use figure::Figure;
pub use kinds::KINDS;

use crate::drawing::{DrawingOptions, Notes};
use crate::error::Result;
use crate::geometry::Shape;
use crate::model::Part;
use kinds::Measure;

impl Figure {
    /// Only text can give more than one.
    pub fn parts(&self, options: &DrawingOptions, notes: &mut Notes) -> Result<Vec<Part>> {
        checks::has_sizes(self)?;
        match self.kind.name {
            "sign" => sign::sign(self, options, notes),
            "letters" => sign::letters(self, options, notes),
            _ => Ok(vec![self.shape()?.into()]),
        }
    }

    /// Whether a list's `side` agrees with the shape: it is one of its own lengths, or its width or height overall.
    pub fn has_side(&self, side: f64) -> bool {
        /// In millimetres. A list's sides are often rounded.
        const ROUNDING: f64 = 1.0;
        let is_near = |own: f64| (own - side).abs() <= ROUNDING;
        let lengths = self
            .kind
            .fields
            .iter()
            .filter(|field| field.measure == Measure::Length);
        if lengths
            .filter_map(|field| self.number(field.key))
            .any(is_near)
        {
            return true;
        }
        // The size of a text is not known before it is set. An impossible shape has an error of its own.
        self.words("text").is_none()
            && self.shape().ok().is_none_or(|shape| {
                let size = shape.bounds().size();
                is_near(size.width) || is_near(size.height)
            })
    }

    fn shape(&self) -> Result<Shape> {
        let shape = match self.kind.name {
            "disc" => round::ring(self, "d"),
            "ring" | "flange" => round::ring(self, "od"),
            "segment" => round::segment(self),
            "gusset" => straight::gusset(self),
            "lug" => straight::lug(self),
            _ => straight::plate(self),
        };
        checks::sound(shape?)
    }
}
