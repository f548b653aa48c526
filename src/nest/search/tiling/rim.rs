//! The border of what is still free on a sheet that is being filled with no waste.

use std::f64::consts::{PI, TAU};

use crate::geometry::{Contour, Edge, Point, Rect, Vec2};

/// Angles that differ by less than this many radians are the same.
pub const SAME_ANGLE: f64 = 1e-6;

/// Straight stretches in any order, with the free room on their left.
#[derive(Clone)]
pub struct Rim {
    stretches: Vec<[Point; 2]>,
    /// Points that are this near are one.
    tolerance: f64,
}

/// Where two stretches or edges meet.
#[derive(Clone, Copy)]
pub struct Corner {
    pub at: Point,
    /// The whole of the one that leaves it.
    pub leaving: Vec2,
    /// The length of the one that arrives.
    pub arriving: f64,
    /// On their left, in radians.
    pub angle: f64,
}

impl Corner {
    pub fn new(from: Point, at: Point, to: Point) -> Self {
        let leaving = to - at;
        let back = from - at;
        Self {
            at,
            leaving,
            arriving: back.hypot(),
            angle: leaving.cross(back).atan2(leaving.dot(back)).rem_euclid(TAU),
        }
    }

    pub fn is_convex(&self) -> bool {
        self.angle < PI - SAME_ANGLE
    }
}

impl Rim {
    pub fn new(room: Rect, tolerance: f64) -> Self {
        let stretches = Contour::rectangle(room)
            .edges()
            .iter()
            .map(|edge| [edge.start, edge.end])
            .collect();
        Self {
            stretches,
            tolerance,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    pub fn size(&self) -> usize {
        self.stretches.len()
    }

    /// Those into which the corner of some piece must go.
    pub fn convex_corners(&self) -> Vec<Corner> {
        let corner = |&[at, to]: &[Point; 2]| {
            let arriving = self
                .stretches
                .iter()
                .filter(|[_, end]| self.is_same(*end, at));
            arriving
                .map(|&[from, _]| Corner::new(from, at, to))
                .min_by(|a, b| a.angle.total_cmp(&b.angle))
        };
        self.stretches
            .iter()
            .filter_map(corner)
            .filter(Corner::is_convex)
            .collect()
    }

    /// Once a piece with these `corners`, in anticlockwise order, lies in the free room.
    pub fn with_piece(&self, corners: &[Point]) -> Self {
        let following = corners.iter().cycle().skip(1);
        let around: Vec<_> = corners
            .iter()
            .zip(following)
            .map(|(&start, &end)| [end, start])
            .collect();
        let starts: Vec<_> = self.stretches.iter().map(|&[start, _]| start).collect();
        let mut stretches = self.divided(&self.stretches, corners);
        for [start, end] in self.divided(&around, &starts) {
            let is_opposite =
                |old: &[Point; 2]| self.is_same(old[0], end) && self.is_same(old[1], start);
            match stretches.iter().position(is_opposite) {
                Some(covered) => _ = stretches.swap_remove(covered),
                None => stretches.push([start, end]),
            }
        }
        Self { stretches, ..*self }
    }

    fn divided(&self, stretches: &[[Point; 2]], at: &[Point]) -> Vec<[Point; 2]> {
        let mut pending = stretches.to_vec();
        let mut whole = Vec::new();
        while let Some([start, end]) = pending.pop() {
            let line = Edge::line(start, end);
            let is_within = |&&point: &&Point| {
                self.is_same(line.nearest(point), point)
                    && !self.is_same(point, start)
                    && !self.is_same(point, end)
            };
            match at.iter().find(is_within) {
                Some(&point) => pending.extend([[start, point], [point, end]]),
                None => whole.push([start, end]),
            }
        }
        whole
    }

    fn is_same(&self, a: Point, b: Point) -> bool {
        a.distance_squared(b) <= self.tolerance * self.tolerance
    }
}
