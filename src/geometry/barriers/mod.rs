//! Closed contours that a point must keep its distance from, and the ways round them.
//!
//! A way is the shortest path through the corners of the free room, found by A*. Whether one corner can see another
//! is tested on the true lines and arcs, and only once the search wants that leg.

#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::{BoxIndex, Contour, Edge, EdgeIndex, Point, Rect, Region};

/// The free room is drawn to this many millimetres. Its corners stand that much further off, twice over.
const SAG: f64 = 0.2;
/// The corners of the free room are rounded by less than this.
const SAME_POINT: f64 = 1e-3;
/// A millimetre of the way out of a barrier costs as much as this many in the open.
const COST_INSIDE: f64 = 10.0;

/// A point is free if it lies in none of the contours, and keeps the clearance from all.
pub struct Barriers {
    contours: Vec<Contour>,
    edges: Vec<EdgeIndex>,
    /// The box of each, grown by the clearance.
    boxes: BoxIndex,
    clearance: f64,
    /// No corner of a way lies outside it.
    area: Rect,
    corners: OnceLock<Vec<Corner>>,
}

/// A corner of the free room, between its neighbours on the room's rim.
struct Corner {
    before: Point,
    at: Point,
    after: Point,
}

impl Corner {
    /// Whether a line from `from` only grazes the rim here. No other leg is part of a shortest way.
    fn is_grazed_from(&self, from: Point) -> bool {
        let side = |neighbour: Point| (self.at - from).cross(neighbour - self.at);
        side(self.before) * side(self.after) >= -1e-6
    }
}

impl Barriers {
    /// `clearance` must be above zero.
    pub fn new(contours: Vec<Contour>, clearance: f64, area: Rect) -> Self {
        Self {
            edges: contours
                .iter()
                .map(|contour| EdgeIndex::new(contour.edges().iter().copied()))
                .collect(),
            boxes: BoxIndex::new(
                contours
                    .iter()
                    .map(|contour| contour.bounds().inflate(clearance, clearance)),
            ),
            corners: OnceLock::new(),
            contours,
            clearance,
            area,
        }
    }

    /// The same, with so much more clearance.
    pub fn widened(&self, by: f64) -> Self {
        Self::new(self.contours.clone(), self.clearance + by, self.area)
    }

    pub fn contours(&self) -> &[Contour] {
        &self.contours
    }

    pub fn clearance(&self) -> f64 {
        self.clearance
    }

    /// The contours that `edge` enters, or comes too near to.
    pub fn in_the_way_of(&self, edge: Edge) -> impl Iterator<Item = usize> {
        self.boxes
            .along(edge)
            .filter(move |&i| self.is_within(i, edge, self.clearance))
    }

    fn is_within(&self, contour: usize, edge: Edge, distance: f64) -> bool {
        let edges = &self.edges[contour];
        edges.distance_to_edge(&edge, distance) < distance || edges.encloses(edge.start)
    }

    /// Whether every point of `edge` is free.
    pub fn is_clear(&self, edge: Edge) -> bool {
        self.in_the_way_of(edge).next().is_none()
    }

    pub fn is_free(&self, point: Point) -> bool {
        self.is_clear(Edge::line(point, point))
    }

    /// Whether `edge` ends in the open, and comes near only to contours that it starts near to. It may cross only those
    /// that it starts in.
    pub fn leads_out(&self, edge: Edge) -> bool {
        let start = Edge::line(edge.start, edge.start);
        let is_left = |i: usize| {
            let is_crossed = self.is_within(i, edge, 1e-6) && !self.is_within(i, start, 1e-6);
            self.is_within(i, start, self.clearance) && !is_crossed
        };
        self.is_free(edge.end) && self.in_the_way_of(edge).all(is_left)
    }

    /// The nearest point to `point` that is free, if the area has any.
    pub fn nearest_free(&self, point: Point) -> Option<Point> {
        if self.is_free(point) {
            return Some(point);
        }
        let on_rim = self
            .corners()
            .iter()
            .map(|corner| Edge::line(corner.at, corner.after).nearest(point));
        on_rim.min_by(|a, b| {
            a.distance_squared(point)
                .total_cmp(&b.distance_squared(point))
        })
    }

    /// The corners of a short way, which are none if the straight one is clear. From a point that is not free, the first
    /// leg [leads out](Self::leads_out).
    pub fn way(&self, from: Point, to: Point) -> Option<Vec<Point>> {
        if self.is_clear(Edge::line(from, to)) {
            return Some(Vec::new());
        }
        let mut way = self.search(from, to)?;
        self.join_near_corners(&mut way);
        // An end may itself be a corner of the free room.
        way.retain(|corner| corner.distance(from).min(corner.distance(to)) > SAME_POINT);
        Some(way)
    }

    fn corners(&self) -> &[Corner] {
        self.corners.get_or_init(|| {
            let taken = Region::union(
                self.contours
                    .iter()
                    .map(|contour| Region::of(&contour.clone().into(), SAG)),
            );
            let grown = taken.simplified(SAG).grown(self.clearance + 2.0 * SAG);
            let mut corners = Vec::new();
            for room in Region::rectangle(self.area).without(&grown).shapes() {
                let pairs = room.contours().flat_map(Contour::corners);
                corners.extend(pairs.map(|(to, from)| Corner {
                    before: to.start,
                    at: to.end,
                    after: from.end,
                }));
            }
            corners
        })
    }

    /// The way has both of its ends.
    fn search(&self, from: Point, to: Point) -> Option<Vec<Point>> {
        if !self.is_free(to) {
            return None;
        }
        let corners = self.corners();
        let points: Vec<_> = corners
            .iter()
            .map(|corner| corner.at)
            .chain([from, to])
            .collect();
        let start = corners.len();
        let goal = corners.len() + 1;
        let starts_inside = !self.is_free(from);
        let leg_cost = |before: usize, next: usize| {
            let weight = if before == start && starts_inside {
                COST_INSIDE
            } else {
                1.0
            };
            weight * points[before].distance(points[next])
        };
        // For each point that is reached: the cost of the way there, and the point before it.
        let mut reached: Vec<Option<(f64, usize)>> = vec![None; points.len()];
        // The bits of a number that is not negative sort as the number does.
        let mut legs = BinaryHeap::from([Reverse((0, start, start))]);
        while let Some(Reverse((_, before, own))) = legs.pop() {
            let leg = Edge::line(points[before], points[own]);
            let is_open = || {
                if before == start {
                    own == start || self.leads_out(leg)
                } else {
                    self.is_clear(leg)
                }
            };
            if reached[own].is_some() || !is_open() {
                continue;
            }
            let cost = reached[before].map_or(0.0, |(cost, _)| cost) + leg_cost(before, own);
            reached[own] = Some((cost, before));
            if own == goal {
                let back = std::iter::successors(Some(goal), |&i| {
                    Some(reached[i]?.1).filter(|_| i != start)
                });
                let mut way: Vec<_> = back.map(|i| points[i]).collect();
                way.reverse();
                return Some(way);
            }
            // The start may lie between a contour and the rim, from where nothing is grazed.
            let is_worth_trying =
                |next: usize| own == start || next == goal || corners[next].is_grazed_from(leg.end);
            for next in
                (0..points.len()).filter(|&next| reached[next].is_none() && is_worth_trying(next))
            {
                let estimate = cost + leg_cost(own, next) + points[next].distance(to);
                legs.push(Reverse((estimate.to_bits(), own, next)));
            }
        }
        None
    }

    /// A machine stops at every corner, so one takes the place of several that round a bend.
    fn join_near_corners(&self, way: &mut Vec<Point>) {
        let mut i = 0;
        while let Some(&[a, b, c, d]) = way.get(i..i + 4) {
            let meeting = b + (b - a) * ((c - b).cross(d - c) / (b - a).cross(d - c));
            let is_near = |corner: Point| corner.distance(meeting) < 1.5 * self.clearance;
            let is_sound =
                || self.is_clear(Edge::line(a, meeting)) && self.is_clear(Edge::line(meeting, d));
            if is_near(b) && is_near(c) && self.area.contains(meeting) && is_sound() {
                way.splice(i + 1..i + 3, [meeting]);
            } else {
                i += 1;
            }
        }
    }
}
