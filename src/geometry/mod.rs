//! Contours of lines and arcs, and the algorithms on them. Nothing here knows of cutting.

mod arc_fit;
mod barriers;
mod box_index;
mod chain;
mod contacts;
mod contour;
mod convex;
mod edge;
mod edge_index;
mod fill_rule;
mod grid;
mod hatch;
mod intersect;
mod json;
mod lettering;
mod no_fit;
mod offset;
mod overlap;
mod region;
mod shape;
mod simplify;
#[cfg(test)]
pub(crate) mod test_shapes;
mod transform;
pub mod welding;

pub use arc_fit::fit_arcs;
pub use barriers::Barriers;
pub use box_index::BoxIndex;
pub use chain::Chain;
pub use contacts::{Contact, Contacts};
pub use contour::Contour;
pub use convex::{Convex, HalfPlane};
pub use edge::Edge;
pub use edge_index::EdgeIndex;
pub use fill_rule::FillRule;
pub use grid::Grid;
pub use hatch::hatch;
pub use intersect::{crossings, distance_between, nearest_to};
pub use kurbo::{Point, Rect, Vec2};
pub use lettering::Lettering;
pub use no_fit::{NoFit, NoFitOperand};
pub use offset::{offset_to_the_right, offset_trouble};
pub use overlap::IndexedShape;
pub use region::Region;
pub use shape::Shape;
pub use simplify::{covering_polygon, simplify_outwards};
pub use transform::Transform;

/// The length of `v`, without the overflow care that makes `hypot` slow.
#[inline]
pub fn norm(v: Vec2) -> f64 {
    v.hypot2().sqrt()
}

/// The turn from one direction to another, in radians. It is positive to the left, and at most half a turn.
#[inline]
pub fn turn_between(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// Whether two boxes overlap or touch.
#[inline]
pub fn boxes_meet(a: &Rect, b: &Rect) -> bool {
    (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1)
}

/// The box around all of `boxes`, or an empty box at the origin if there are none.
pub fn union_of(boxes: impl IntoIterator<Item = Rect>) -> Rect {
    boxes
        .into_iter()
        .reduce(|a, b| a.union(b))
        .unwrap_or_default()
}

/// `bounds` with x and y swapped, so that what is found along x can be found along y too.
pub fn transposed(bounds: Rect) -> Rect {
    Rect::new(bounds.y0, bounds.x0, bounds.y1, bounds.x1)
}
