//! No-fit polygons under grids, so that "how deep do these two overlap?" is a lookup.
//!
//! A grid of exact cells beside an interpolated table follows kestrel (Chen1098/2D-BinPaking).

mod build;
mod nooks;
mod rough;
mod store;
mod table;

pub use store::{FieldStore, Fields, Pair};
pub use table::LANES;

use crate::geometry::{Edge, Point, Vec2};
use table::Table;

/// Cells along each side of the grid of exact answers.
const CELLS: usize = 16;
/// A cell's count of members is one byte, and this value of it stands for any more.
const CROWDED: usize = 255;

/// One no-fit polygon with two grids over it: a table of rough depths for comparing many
/// positions at once, and cells that list the few edges needed for an exact answer.
#[repr(C, align(64))]
pub struct Field {
    /// The grids' lower left corner, and table steps to a unit of length.
    origin: Point,
    steps_per_unit: Vec2,
    members: Box<[u16]>,
    borders: Box<[Border]>,
    /// Positions at which one part lies deep within the other: see `nooks.rs`.
    nooks: Box<[Point]>,
    /// For each cell, where its `members` start, times 256, plus how many there are: none if the
    /// cell is wholly free, and [`CROWDED`] if every border must be tried.
    cells: [u32; CELLS * CELLS],
    table: Table,
}

/// An edge of the no-fit polygon. Overlap is on its left.
pub struct Border {
    pub edge: Edge,
    /// One over the square of the chord.
    per_chord: f64,
    /// For its start and end: whether a point nearest to that corner overlaps, or `None` if the
    /// corner is so blunt that the edge's own side tells.
    corners: [Option<bool>; 2],
}

impl Field {
    pub fn borders(&self) -> &[Border] {
        &self.borders
    }

    pub fn nooks(&self) -> &[Point] {
        &self.nooks
    }

    /// Roughly what it takes up in memory.
    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.members) + size_of_val(&*self.borders)
    }

    /// The shortest move that frees `point`, or `None` if it is free.
    #[inline(always)]
    pub fn exit(&self, point: Point) -> Option<Vec2> {
        let along = |offset: f64, steps: f64| offset * steps * (CELLS as f64 / table::STEPS as f64);
        let column = along(point.x - self.origin.x, self.steps_per_unit.x);
        let row = along(point.y - self.origin.y, self.steps_per_unit.y);
        if !((column > 0.0) & (column < CELLS as f64) & (row > 0.0) & (row < CELLS as f64)) {
            return None;
        }
        let cell = self.cells
            [(row as u8 as usize * CELLS + column as u8 as usize) % (CELLS * CELLS)]
            as usize;
        let (overlaps, exit) = match (cell >> 8, cell & 255) {
            (_, 0) => return None,
            (_, CROWDED) => nearest(self.borders.iter(), point),
            (start, count) => nearest(
                self.members[start..start + count]
                    .iter()
                    .map(|&i| &self.borders[usize::from(i)]),
                point,
            ),
        };
        overlaps.then_some(exit)
    }
}

impl Border {
    /// The way from `point` to the nearest point of the edge, and where that is: below 0 at the
    /// start, above 1 at the end.
    #[inline(always)]
    fn way_from(&self, point: Point) -> (Vec2, f64) {
        let edge = &self.edge;
        if edge.is_arc() {
            let on_edge = edge.nearest(point);
            return (
                on_edge - point,
                if on_edge == edge.start {
                    -1.0
                } else if on_edge == edge.end {
                    2.0
                } else {
                    0.5
                },
            );
        }
        let share = edge.progress(point) * self.per_chord;
        let within = if share > 0.0 { share } else { 0.0 };
        (
            edge.start - point + edge.chord() * if within < 1.0 { within } else { 1.0 },
            share,
        )
    }

    /// Whether `point` overlaps, given that this border is the nearest, and the way to it.
    #[inline(always)]
    fn judge(&self, point: Point) -> (bool, Vec2) {
        let edge = &self.edge;
        let (way, share) = self.way_from(point);
        let along = if edge.is_arc() {
            (point + way - edge.centre).turn_90() * edge.bulge
        } else {
            edge.chord()
        };
        let corner =
            self.corners[usize::from(share > 0.5)].filter(|_| (share <= 0.0) | (share >= 1.0));
        (corner.unwrap_or(way.cross(along) > 0.0), way)
    }
}

/// Whether `point` overlaps, and the way to the nearest of some borders.
#[inline(always)]
fn nearest<'a>(mut borders: impl Iterator<Item = &'a Border>, point: Point) -> (bool, Vec2) {
    let Some(mut best) = borders.next() else {
        return (false, Vec2::ZERO);
    };
    let mut least = best.way_from(point).0.hypot2();
    for border in borders {
        let distance = border.way_from(point).0.hypot2();
        best = std::hint::select_unpredictable(distance < least, border, best);
        least = if distance < least { distance } else { least };
    }
    best.judge(point)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::{frame, holed_blob, rectangle, skyline};
    use crate::geometry::{Contour, NoFit, NoFitOperand, Shape, Transform};

    #[test]
    fn nooks_are_the_places_in_holes_and_pockets() {
        let nooks = |host: Shape| {
            let [host, guest] =
                [host, rectangle(0.0, 0.0, 5.9, 5.9)].map(|shape| NoFitOperand::new(&shape, 1e-6));
            Field::new(&NoFit::new(&host, &guest, &Transform::shift(Vec2::ZERO)))
                .nooks()
                .to_vec()
        };
        let cup = [
            (0, 0),
            (10, 0),
            (10, 10),
            (8, 10),
            (8, 2),
            (2, 2),
            (2, 10),
            (0, 10),
        ];
        for host in [
            frame(),
            Contour::polygon(cup.map(|(x, y)| Point::new(x.into(), y.into()))).into(),
        ] {
            let found = nooks(host);
            assert!(
                !found.is_empty()
                    && found
                        .iter()
                        .all(|nook| nook.distance(Point::new(2.05, 2.05)) < 0.08),
                "{found:?}"
            );
        }
        assert_eq!(nooks(rectangle(0.0, 0.0, 10.0, 10.0)), []);
    }

    #[test]
    fn lookups_agree_with_a_scan_of_the_whole_no_fit_polygon() {
        let mut random = fastrand::Rng::with_seed(7);
        for case in 0..400 {
            let mut shape = |radius: f64| -> Shape {
                if case % 2 == 0 {
                    holed_blob(&mut random, radius)
                } else {
                    skyline(&mut random).into()
                }
            };
            let [fixed, moving] =
                [shape(10.0), shape(1.5)].map(|shape| NoFitOperand::new(&shape, 1e-6));
            let no_fit = NoFit::new(&fixed, &moving, &Transform::new(false, 90.0, Vec2::ZERO));
            let field = Field::new(&no_fit);
            let cell = no_fit.loops[0].bounds().size().max_side() / 29.0;
            for i in 0..300 {
                let point = Point::new(30.0 * random.f64() - 15.0, 30.0 * random.f64() - 15.0);
                let point = if i % 2 == 0 { point } else { point.round() };
                let overlaps = no_fit
                    .loops
                    .iter()
                    .filter(|border| border.encloses(point))
                    .count()
                    % 2
                    == 1;
                let distance = no_fit
                    .loops
                    .iter()
                    .map(|border| border.distance_to(point))
                    .fold(f64::MAX, f64::min);
                let depth = if overlaps { distance } else { 0.0 };
                assert!(
                    (field.exit(point).map_or(0.0, Vec2::hypot) - depth).abs() < 1e-7,
                    "case {case} at {point}"
                );
                assert!(
                    (field.rough_depth(point).max(0.0) - depth).abs() < cell,
                    "case {case} at {point}"
                );
            }
        }
    }
}
