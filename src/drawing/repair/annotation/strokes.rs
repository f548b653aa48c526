//! The edges of a drawing before they are joined, and which of them meet.

use crate::drawing::curve::Curve;
use crate::drawing::style::Cause;
use crate::geometry::{BoxIndex, Edge, Point, Vec2};

/// In millimetres.
pub const ON_LINE: f64 = 0.02;
/// Bounds the work at one point amid thousands of long lines, as in an exploded hatch.
const MOST_NEIGHBOURS: usize = 50;

/// The edges that could belong to a dimension, and those that they could touch.
pub struct Strokes {
    pub edges: Vec<Edge>,
    /// Whether each could: it is in no outline that is drawn whole, and the user has not asked for it.
    pub is_free: Vec<bool>,
    index: BoxIndex,
}

impl Strokes {
    /// They are in the order of the curves' edges.
    pub fn new(curves: &[Curve]) -> Self {
        let mut edges = Vec::new();
        let mut is_free = Vec::new();
        for curve in curves {
            let is_outline =
                curve.start().distance(curve.end()) < ON_LINE && curve.edges.len() != 3;
            edges.extend(&curve.edges);
            is_free.resize(
                edges.len(),
                !is_outline && curve.style.cause != Cause::Chosen,
            );
        }
        let index = BoxIndex::new(edges.iter().map(Edge::bounds));
        Self {
            edges,
            is_free,
            index,
        }
    }

    /// Those that pass within `reach` of a point.
    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = usize> {
        let boxes = self.index.near(point, reach).take(MOST_NEIGHBOURS);
        boxes.filter(move |&i| self.edges[i].distance_to(point) <= reach)
    }

    pub fn through(&self, point: Point) -> impl Iterator<Item = usize> {
        self.near(point, ON_LINE)
    }

    /// The end of a stroke other than the one at `point`, if it has one there.
    pub fn far_end(&self, own: usize, point: Point) -> Option<Point> {
        let Edge { start, end, .. } = self.edges[own];
        let is_here = |end: Point| end.distance(point) <= ON_LINE;
        is_here(start)
            .then_some(end)
            .or(is_here(end).then_some(start))
    }

    /// Whether no stroke but these has an end at the point.
    pub fn ends_only(&self, point: Point, own: &[usize]) -> bool {
        let mut others = self.through(point).filter(|i| !own.contains(i));
        others.all(|i| self.far_end(i, point).is_none())
    }
}

/// In degrees, from 0 to 180.
pub fn angle_between(a: Vec2, b: Vec2) -> f64 {
    a.cross(b).abs().atan2(a.dot(b)).to_degrees()
}

/// In degrees, from 0 to 90.
pub fn angle_of_lines(a: Vec2, b: Vec2) -> f64 {
    90.0 - (angle_between(a, b) - 90.0).abs()
}
