//! The straight edges that a part can share with a neighbour.

use crate::geometry::{Contour, Edge, Point, Shape, Transform, Vec2};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};

/// A shorter edge, in millimetres, saves less than the pierce that sharing it costs.
const SHORTEST_SHARED: f64 = 10.0;
/// Only the longest edges of an outline count, and as many of its holes.
const MOST_EDGES: usize = 12;
/// Edges are parallel if their directions differ by less than this.
pub const PARALLEL: f64 = 1e-7;

/// The middle of the cut along a straight edge, with the part on its left.
#[derive(Clone, Copy)]
pub struct Seam {
    pub start: Point,
    /// Of length 1.
    pub way: Vec2,
    pub length: f64,
}

/// For each pose.
pub struct Seams {
    all: Vec<Vec<Seam>>,
    /// Seams that are this near are one.
    tolerance: f64,
}

/// Those of its outline, and those of its holes, in which other parts may lie.
pub fn shareable(shape: &Shape) -> Vec<Edge> {
    let outline = longest_lines(shape.outer().edges().iter());
    let holes = longest_lines(shape.holes().iter().flat_map(Contour::edges));
    [outline, holes].concat()
}

fn longest_lines<'a>(edges: impl Iterator<Item = &'a Edge>) -> Vec<Edge> {
    let is_long = |edge: &&Edge| !edge.is_arc() && edge.length() >= SHORTEST_SHARED;
    let mut lines: Vec<_> = edges.filter(is_long).copied().collect();
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    lines.truncate(MOST_EDGES);
    lines
}

impl Seam {
    pub fn faces(&self, other: &Self) -> bool {
        (self.way + other.way).hypot2() < PARALLEL * PARALLEL
    }
}

impl Seams {
    /// An obstacle has none.
    pub fn new(catalogue: &Catalogue) -> Self {
        let parts = catalogue.parts();
        let lines: Vec<_> = parts.iter().map(|kind| shareable(&kind.grown)).collect();
        let all = catalogue.poses.iter().map(|pose| {
            let turn = Transform::new(pose.mirrored, pose.degrees, Vec2::ZERO);
            let seam = |line: &Edge| {
                let line = turn.edge(line);
                let line = if pose.mirrored { line.reversed() } else { line };
                Seam {
                    start: line.start,
                    way: line.start_direction(),
                    length: line.length(),
                }
            };
            lines
                .get(pose.kind as usize)
                .into_iter()
                .flatten()
                .map(seam)
                .collect()
        });
        Self {
            all: all.collect(),
            tolerance: 4.0 * catalogue.slack,
        }
    }

    pub fn of(&self, pose: u32) -> &[Seam] {
        &self.all[pose as usize]
    }

    /// The length of cut that two pieces save, less what their further pierces cost.
    pub fn shared(&self, a: PosedPart, b: PosedPart) -> f64 {
        let mut total = 0.0;
        for own in self.of(a.pose) {
            for other in self.of(b.pose).iter().filter(|other| own.faces(other)) {
                let apart = (other.start - own.start) + (b.at - a.at);
                if own.way.cross(apart).abs() <= self.tolerance {
                    let end = own.way.dot(apart);
                    let length = end.min(own.length) - (end - other.length).max(0.0);
                    total += (length - SHORTEST_SHARED).max(0.0);
                }
            }
        }
        total
    }
}
