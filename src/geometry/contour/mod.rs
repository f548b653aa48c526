//! A closed chain of lines and arcs.

#[cfg(test)]
mod tests;
mod tidy;

use std::f64::consts::{PI, TAU};

use geo::ConvexHull;
use serde::{Deserialize, Serialize};

use super::{Edge, Point, Rect, Transform, Vec2, boxes_meet, crossings, norm, union_of};

/// A closed chain of edges, each starting where the one before it ends.
///
/// In JSON it is a list of `[x, y, bulge]`, the bulge belonging to the edge that leaves the vertex.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<f64>>", into = "Vec<[f64; 3]>")]
pub struct Contour {
    edges: Vec<Edge>,
}

impl Contour {
    /// Joins vertices by edges of the given bulges, skipping repeated vertices.
    pub fn from_vertices(vertices: impl IntoIterator<Item = (Point, f64)>) -> Self {
        let vertices: Vec<_> = vertices.into_iter().collect();
        let pairs = vertices
            .iter()
            .zip(vertices.iter().cycle().skip(1))
            .filter(|(from, to)| from.0 != to.0);
        Self {
            edges: pairs
                .flat_map(|(from, to)| Edge::from_bulge(from.0, to.0, from.1))
                .collect(),
        }
    }

    /// Closes a chain by moving each edge's end onto the next edge's start.
    pub fn from_edges(edges: &[Edge]) -> Self {
        Self::from_vertices(edges.iter().map(|edge| (edge.start, edge.bulge)))
    }

    /// Takes edges that already meet exactly.
    pub(super) fn from_joined_edges(edges: Vec<Edge>) -> Self {
        Self { edges }
    }

    pub fn polygon(points: impl IntoIterator<Item = Point>) -> Self {
        Self::from_vertices(points.into_iter().map(|point| (point, 0.0)))
    }

    /// An anticlockwise rectangle.
    pub fn rectangle(r: Rect) -> Self {
        Self::polygon([(r.x0, r.y0), (r.x1, r.y0), (r.x1, r.y1), (r.x0, r.y1)].map(Point::from))
    }

    /// An anticlockwise circle, as two half arcs.
    pub fn circle(centre: Point, radius: f64) -> Self {
        Self::from_vertices([(centre + (radius, 0.0), 1.0), (centre - (radius, 0.0), 1.0)])
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Its centre and radius, if it is a circle.
    pub fn as_circle(&self) -> Option<(Point, f64)> {
        /// In millimetres: as closely as curves are fitted with arcs.
        const SAME_CENTRE: f64 = 0.01;
        self.as_circle_within(SAME_CENTRE)
    }

    /// The same, if the centres of its arcs may be up to `play` apart.
    pub fn as_circle_within(&self, play: f64) -> Option<(Point, f64)> {
        let first = self.edges.first()?;
        let is_round = |edge: &Edge| edge.is_arc() && edge.centre.distance(first.centre) < play;
        self.edges
            .iter()
            .all(is_round)
            .then_some((first.centre, first.radius))
    }

    /// `None` if it has no edges.
    pub fn longest_edge(&self) -> Option<&Edge> {
        self.edges
            .iter()
            .max_by(|a, b| a.length().total_cmp(&b.length()))
    }

    /// Each edge with the one that follows it.
    pub fn corners(&self) -> impl Iterator<Item = (&Edge, &Edge)> {
        self.edges.iter().zip(self.edges.iter().cycle().skip(1))
    }

    /// Positive when anticlockwise.
    pub fn signed_area(&self) -> f64 {
        let Some(origin) = self.edges.first().map(|edge| edge.start) else {
            return 0.0;
        };
        self.edges
            .iter()
            .map(|e| (e.start - origin).cross(e.end - origin) / 2.0 + e.area_beyond_chord())
            .sum()
    }

    pub fn area(&self) -> f64 {
        self.signed_area().abs()
    }

    pub fn length(&self) -> f64 {
        self.edges.iter().map(Edge::length).sum()
    }

    /// A loop that is on average thinner than this, in millimetres, encloses nothing that could be cut.
    pub const HAIR: f64 = 0.005;

    /// Whether it is thinner than [`Self::HAIR`].
    pub fn is_hair(&self) -> bool {
        self.area() <= Self::HAIR * self.length() / 2.0
    }

    /// Where edge `i` crosses the later edge `j`, other than at a joint that they share.
    pub fn own_crossings(&self, i: usize, j: usize) -> impl Iterator<Item = Point> {
        /// Neighbouring edges that cross this near to their joint, in millimetres, only meet there.
        const AT_A_JOINT: f64 = 1e-3;
        let edges = self.edges();
        let joints = [
            (j == i + 1).then_some(edges[i].end),
            (i == 0 && j == edges.len() - 1).then_some(edges[i].start),
        ];
        crossings(&edges[i], &edges[j]).filter(move |point| {
            let mut joints = joints.iter().flatten();
            joints.all(|joint| joint.distance(*point) >= AT_A_JOINT)
        })
    }

    pub fn bounds(&self) -> Rect {
        union_of(self.edges.iter().map(Edge::bounds))
    }

    pub fn reversed(&self) -> Self {
        Self {
            edges: self.edges.iter().rev().map(Edge::reversed).collect(),
        }
    }

    pub fn anticlockwise(self) -> Self {
        if self.signed_area() < 0.0 {
            self.reversed()
        } else {
            self
        }
    }

    pub fn clockwise(self) -> Self {
        if self.signed_area() > 0.0 {
            self.reversed()
        } else {
            self
        }
    }

    /// The moved contour, which runs the same way round even if mirrored.
    pub fn transformed(&self, by: &Transform) -> Self {
        let moved = Self {
            edges: self.edges.iter().map(|edge| by.edge(edge)).collect(),
        };
        if by.mirrors() {
            moved.reversed()
        } else {
            moved
        }
    }

    /// Whether `point` is enclosed. On the contour itself the answer may be either.
    pub fn encloses(&self, point: Point) -> bool {
        self.edges
            .iter()
            .filter(|edge| flips_enclosure(edge, point))
            .count()
            % 2
            == 1
    }

    /// Whether more than a trace of `line` lies within it.
    pub fn is_passed_over(&self, line: Edge) -> bool {
        /// In millimetres. A line that only grazes a corner has less within.
        const GRAZE: f64 = 0.05;
        let bounds = line.bounds();
        let near = self
            .edges()
            .iter()
            .filter(|edge| edge.is_arc() || boxes_meet(&edge.bounds(), &bounds));
        let mut ends: Vec<_> = near
            .flat_map(|edge| crossings(&line, edge))
            .chain([line.start, line.end])
            .collect();
        ends.sort_by(|a, b| line.progress(*a).total_cmp(&line.progress(*b)));
        ends.windows(2).any(|pair| {
            pair[0].distance(pair[1]) > GRAZE && self.encloses(pair[0].midpoint(pair[1]))
        })
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        self.edges
            .iter()
            .map(|edge| edge.distance_to(point))
            .fold(f64::INFINITY, f64::min)
    }

    /// The vertices of a polygon that stays within `sag` of the contour.
    pub fn flattened(&self, sag: f64) -> Vec<Point> {
        self.edges
            .iter()
            .flat_map(|edge| edge.flattened(sag))
            .collect()
    }

    /// The anticlockwise convex hull of the contour flattened to `sag`.
    pub fn hull(&self, sag: f64) -> Self {
        Self::hull_of(self.flattened(sag))
    }

    /// How far it reaches along the unit vector `direction`.
    pub fn reach(&self, direction: Vec2) -> f64 {
        let points = self
            .edges
            .iter()
            .flat_map(|edge| edge.apex(direction).into_iter().chain([edge.start]));
        points
            .map(|point| direction.dot(point.to_vec2()))
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// The anticlockwise convex hull of some edges, flattened to `sag`.
    pub fn hull_of_edges<'a>(edges: impl IntoIterator<Item = &'a Edge>, sag: f64) -> Self {
        let points = |edge: &Edge| edge.flattened(sag).chain([edge.end]);
        Self::hull_of(edges.into_iter().flat_map(points))
    }

    /// The anticlockwise convex hull of some points.
    pub fn hull_of(points: impl IntoIterator<Item = Point>) -> Self {
        let points: geo::LineString = points.into_iter().map(|p| (p.x, p.y)).collect();
        Self::polygon(
            points
                .convex_hull()
                .exterior()
                .coords()
                .map(|c| Point::new(c.x, c.y)),
        )
    }

    /// The signed angle through which the direction turns between two consecutive edges.
    ///
    /// At a cusp the tangents cannot tell left from right, so the edges' own paths decide.
    pub fn turn_between(before: &Edge, after: &Edge) -> f64 {
        let arriving = before.end_direction();
        let leaving = after.start_direction();
        let turn = super::turn_between(arriving, leaving);
        if turn.abs() < PI - 1e-3 {
            return turn;
        }
        let step = 0.05 * before.length().min(after.length());
        let behind = before.end - before.point_at(1.0 - step / before.length());
        let ahead = after.point_at(step / after.length()) - after.start;
        if behind.cross(ahead) * turn >= 0.0 {
            turn
        } else {
            turn - TAU.copysign(turn)
        }
    }
}

/// Whether a ray from `point` towards +x crosses `edge` an odd number of times.
pub(super) fn flips_enclosure(edge: &Edge, point: Point) -> bool {
    // Ties count as if the point lay a little higher, and a very little to the right.
    let chord = edge.chord();
    let side = chord.cross(point - edge.start);
    let left = side > 0.0 || (side == 0.0 && (chord.x > 0.0 || (chord.x == 0.0 && chord.y < 0.0)));
    let crosses_chord =
        (edge.start.y <= point.y) != (edge.end.y <= point.y) && left == (chord.y > 0.0);
    let under_arc =
        edge.is_arc() && left != (edge.bulge > 0.0) && norm(point - edge.centre) < edge.radius;
    crosses_chord != under_arc
}
