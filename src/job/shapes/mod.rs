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
