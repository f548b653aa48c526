//! The curves of a drawing, sorted by what is to be done along them.

use super::heights::SAME_DEPTH;
use crate::drawing::curve::Curve;
use crate::model::Operation;

/// Curves by their roles, each list in the order of the file.
#[derive(Default)]
pub struct Lines {
    pub cuts: Vec<Curve>,
    pub pockets: Vec<Curve>,
    pub fills: Vec<Curve>,
    pub marks: Vec<Curve>,
    pub depths: DepthFacts,
}

impl Lines {
    pub fn all(&self) -> impl Iterator<Item = &Curve> {
        [&self.cuts, &self.marks, &self.fills, &self.pockets]
            .into_iter()
            .flatten()
    }
}

/// What is needed to tell whether a depth goes through.
#[derive(Clone, Copy, Default)]
pub struct DepthFacts {
    /// Of the sheet, if the job gives it.
    pub thickness: Option<f64>,
    /// The millimetres that a depth with no unit stands for.
    pub bare: f64,
}

impl DepthFacts {
    /// Whether `depth` is the thickness of the sheet, or just a little more.
    pub fn goes_through(&self, depth: f64) -> bool {
        self.thickness.is_some_and(|own| {
            (-SAME_DEPTH..=Operation::MOST_BREAKTHROUGH).contains(&(depth - own))
        })
    }
}
