//! No-fit polygons under grids, so that "how deep do these two overlap?" is a lookup.

mod build;
mod store;
mod table;

pub use store::{FieldStore, Fields, Link, Pair};
pub use table::LANES;

use crate::geometry::{Edge, Point, Rect, Vec2};
use table::Table;

/// Cells along each side of the grid of exact answers.
const CELLS: usize = 16;

/// One no-fit polygon with two grids over it: a table of rough depths for comparing many
/// positions at once, and cells that list the few edges needed for an exact answer.
pub struct Field {
    /// The grids' lower left corner, and table steps to a unit of length.
    origin: Point,
    steps_per_unit: Vec2,
    table: Table,
    /// For each cell, its range of `members`: empty if the cell is wholly free.
    cells: [[u32; 2]; CELLS * CELLS],
    members: Box<[u16]>,
    borders: Box<[Border]>,
    pub bounds: Rect,
}

/// An edge of the no-fit polygon. Overlap is on its left.
pub struct Border {
    pub edge: Edge,
    /// For its start and end: whether a point nearest to that corner overlaps, or `None` if the
    /// corner is so blunt that the edge's own side tells.
    corners: [Option<bool>; 2],
}

impl Field {
    pub fn borders(&self) -> &[Border] {
        &self.borders
    }

    /// The shortest move that frees `point`, or `None` if it is free.
    #[inline]
    pub fn exit(&self, point: Point) -> Option<Vec2> {
        let along = |offset: f64, steps: f64| (offset * steps * (CELLS as f64 / table::STEPS as f64)) as usize;
        let from_origin = point - self.origin;
        let (column, row) = (along(from_origin.x, self.steps_per_unit.x), along(from_origin.y, self.steps_per_unit.y));
        let [start, end] = self.cells[row.min(CELLS - 1) * CELLS + column.min(CELLS - 1)];
        if start == end || !self.bounds.contains(point) {
            return None;
        }
        let (overlaps, exit) = nearest(&self.borders, &self.members[start as usize..end as usize], point);
        overlaps.then_some(exit)
    }
}

/// Whether `point` overlaps, and the way to the nearest of the borders that `members` name.
#[inline]
fn nearest(borders: &[Border], members: &[u16], point: Point) -> (bool, Vec2) {
    let (mut least, mut best) = (f64::INFINITY, (0, point));
    for &member in members {
        let on_edge = borders[usize::from(member)].edge.nearest(point);
        let distance = (on_edge - point).hypot2();
        if distance < least {
            (least, best) = (distance, (member, on_edge));
        }
    }
    let (Border { edge, corners }, on_edge) = (&borders[usize::from(best.0)], best.1);
    let at_corner = if on_edge == edge.start {
        corners[0]
    } else if on_edge == edge.end {
        corners[1]
    } else {
        None
    };
    let along = if edge.is_arc() { (on_edge - edge.centre).turn_90() * edge.bulge } else { edge.chord() };
    (at_corner.unwrap_or(along.cross(point - on_edge) > 0.0), on_edge - point)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::{holed_blob, skyline};
    use crate::geometry::{NoFit, NoFitOperand, Shape, Transform};

    #[test]
    fn lookups_agree_with_a_scan_of_the_whole_no_fit_polygon() {
        let mut random = fastrand::Rng::with_seed(7);
        for case in 0..400 {
            let mut shape = |radius: f64| -> Shape {
                if case % 2 == 0 { holed_blob(&mut random, radius) } else { skyline(&mut random).into() }
            };
            let [fixed, moving] = [shape(10.0), shape(1.5)].map(|shape| NoFitOperand::new(&shape, 1e-6));
            let no_fit = NoFit::new(&fixed, &moving, &Transform::new(false, 90.0, Vec2::ZERO));
            let field = Field::new(&no_fit);
            let cell = field.bounds.size().max_side() / 29.0;
            for i in 0..300 {
                let point = Point::new(30.0 * random.f64() - 15.0, 30.0 * random.f64() - 15.0);
                let point = if i % 2 == 0 { point } else { point.round() };
                let overlaps = no_fit.loops.iter().filter(|border| border.encloses(point)).count() % 2 == 1;
                let distance = no_fit.loops.iter().map(|border| border.distance_to(point)).fold(f64::MAX, f64::min);
                let depth = if overlaps { distance } else { 0.0 };
                assert!((field.exit(point).map_or(0.0, Vec2::hypot) - depth).abs() < 1e-7, "case {case} at {point}");
                assert!((field.rough_depth(point).max(0.0) - depth).abs() < cell, "case {case} at {point}");
            }
        }
    }
}
