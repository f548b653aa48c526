//! Rounds edges into moves that a controller will accept, and run as meant.

use rhai::Map;

use super::description::Description;
use super::text::Resolution;
use crate::geometry::{Edge, Point, norm};

/// Shorter moves are folded into the next. They stall a planner, and an arc whose ends round to
/// one point runs as a whole circle.
const SHORTEST_MOVE: f64 = 0.008;
/// An arc that rises less than this from its chord is written as a line.
const FLAT: f64 = 0.002;
/// Controllers compute in single precision, which loses its way around a centre further off.
const LARGEST_RADIUS: f64 = 5000.0;
/// An arc's radii, as written, differ by at most this share of what the controller allows, and of a step.
const MISMATCH_OF_TOLERANCE: f64 = 0.7;
const MISMATCH_OF_STEP: f64 = 2.0;
/// Arcs of more than this share of the widest one's bulge are halved, so that rounding cannot take them past it. Of 180°,
/// that is about 170°.
const WIDEST_SHARE: f64 = 0.92;

/// The name of a script's function, and what it receives.
pub type Move = (&'static str, Map);

/// Follows the position as the controller will know it: rounded.
pub struct Pen<'a> {
    at: Point,
    /// Where the move before ended.
    before: Point,
    /// How far a bit or a knife is below the top face, before and after the present edge.
    depths: [f64; 2],
    resolution: Resolution,
    post: &'a Description,
}

impl<'a> Pen<'a> {
    pub fn new(post: &'a Description, resolution: Resolution) -> Self {
        Self {
            at: Point::ZERO,
            before: Point::ZERO,
            depths: [0.0; 2],
            resolution,
            post,
        }
    }

    /// Above the sheet.
    pub fn jump(&mut self, to: Point) -> Map {
        self.depths = [0.0; 2];
        self.go(to, 1.0)
    }

    /// The numbers of a move that ends at this share of the present edge.
    fn go(&mut self, to: Point, share: f64) -> Map {
        self.before = self.at;
        self.at = self.rounded(to);
        let mut map = Map::new();
        let mut add = |name: &str, length: f64| {
            _ = map.insert(name.into(), self.resolution.length(length).into())
        };
        add("x", self.at.x);
        add("y", self.at.y);
        if self.post.increments {
            add("dx", self.at.x - self.before.x);
            add("dy", self.at.y - self.before.y);
        }
        if self.post.process.has_depth() {
            add(
                "z",
                -self.depths[0] - share * (self.depths[1] - self.depths[0]),
            );
        }
        map
    }

    pub fn trace(&mut self, edge: &Edge, depth: f64, moves: &mut Vec<Move>) {
        let widest_bulge = WIDEST_SHARE * (self.post.widest_arc.to_radians() / 4.0).tan();
        if edge.bulge.abs() > widest_bulge && edge.length() > SHORTEST_MOVE {
            self.trace(
                &edge.between(edge.start, edge.midpoint()),
                f64::midpoint(self.depths[1], depth),
                moves,
            );
            return self.trace(&edge.between(edge.midpoint(), edge.end), depth, moves);
        }
        self.depths = [self.depths[1], depth];
        if let Some(arc) = self.arc(edge) {
            return moves.push(("arc", arc));
        }
        let count = if edge.sagitta() < self.flat() {
            1
        } else {
            edge.chords_within(self.flat())
        };
        for i in 1..=count {
            let share = i as f64 / count as f64;
            let point = if i == count {
                edge.end
            } else {
                edge.point_at(share)
            };
            if norm(self.rounded(point) - self.at) >= SHORTEST_MOVE || self.depths[0] != depth {
                moves.push(("line", self.go(point, share)));
            }
        }
    }

    fn flat(&self) -> f64 {
        FLAT.max(self.resolution.step() / 2.0)
    }

    fn rounded(&self, point: Point) -> Point {
        let step = self.resolution.step();
        Point::new(
            (point.x / step).round() * step,
            (point.y / step).round() * step,
        )
    }

    /// The move for an edge that is safe to write as an arc.
    fn arc(&mut self, edge: &Edge) -> Option<Map> {
        let from = self.at;
        let to = self.rounded(edge.end);
        let step = self.resolution.step();
        let is_tiny = norm(to - from) < 4.0 * SHORTEST_MOVE.max(step);
        if !self.post.arcs
            || is_tiny
            || edge.sagitta() < self.flat()
            || edge.radius
                > self
                    .post
                    .largest_radius
                    .unwrap_or(LARGEST_RADIUS)
                    .min(LARGEST_RADIUS)
            || (!self.post.helices && self.depths[0] != self.depths[1])
        {
            return None;
        }
        // The centre moves onto the bisector of the ends as they are written.
        let along = (to - from).normalize();
        let centre = self.rounded(edge.centre - along * along.dot(edge.centre - from.midpoint(to)));
        let mismatch = (MISMATCH_OF_TOLERANCE * self.post.reads.arc_tolerance)
            .min(MISMATCH_OF_STEP * step.max(1e-3));
        if (norm(from - centre) - norm(to - centre)).abs() > mismatch {
            return None;
        }
        let mut arc = self.go(edge.end, 1.0);
        let numbers = [
            ("i", centre.x - from.x),
            ("j", centre.y - from.y),
            ("centre_x", centre.x),
            ("centre_y", centre.y),
        ];
        arc.extend(
            numbers.map(|(name, value)| (name.into(), self.resolution.length(value).into())),
        );
        arc.insert("clockwise".into(), (edge.bulge < 0.0).into());
        Some(arc)
    }
}
