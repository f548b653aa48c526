//! A region with holes.

use serde::{Deserialize, Serialize};

use super::{Contour, Edge, Rect, Transform};

/// An anticlockwise outline and clockwise holes: the material is always left of an edge.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Unoriented")]
pub struct Shape {
    outer: Contour,
    holes: Vec<Contour>,
}

#[derive(Deserialize)]
struct Unoriented {
    outer: Contour,
    #[serde(default)]
    holes: Vec<Contour>,
}

impl From<Unoriented> for Shape {
    fn from(shape: Unoriented) -> Self {
        Self::new(shape.outer, shape.holes)
    }
}

impl From<Contour> for Shape {
    fn from(outer: Contour) -> Self {
        Self::new(outer, Vec::new())
    }
}

impl Shape {
    /// The contours may run either way round.
    pub fn new(outer: Contour, holes: Vec<Contour>) -> Self {
        Self { outer: outer.anticlockwise(), holes: holes.into_iter().map(Contour::clockwise).collect() }
    }

    pub fn outer(&self) -> &Contour {
        &self.outer
    }

    pub fn holes(&self) -> &[Contour] {
        &self.holes
    }

    /// The outline, then the holes.
    pub fn contours(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.contours().flat_map(Contour::edges)
    }

    /// The area of the material, holes left out.
    pub fn area(&self) -> f64 {
        self.contours().map(Contour::signed_area).sum()
    }

    pub fn bounds(&self) -> Rect {
        self.outer.bounds()
    }

    pub fn transformed(&self, by: &Transform) -> Self {
        Self { outer: self.outer.transformed(by), holes: self.holes.iter().map(|hole| hole.transformed(by)).collect() }
    }
}
