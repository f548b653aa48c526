//! Rounds edges into moves that a controller will accept, and run as meant.

use rhai::Map;

use super::text::fixed;
use crate::geometry::{Edge, Point, norm};

/// The furthest, in millimetres, that the written path may stray from the toolpath.
pub const STRAYING: f64 = 0.012;
/// Shorter moves are folded into the next. They stall a planner, and an arc whose ends round to
/// one point runs as a whole circle.
const SHORTEST_MOVE: f64 = 0.008;
/// An arc that rises less than this from its chord is written as a line.
const FLAT: f64 = 0.002;
/// Controllers compute in single precision, which loses its way around a centre further off.
const LARGEST_RADIUS: f64 = 5000.0;
/// Grbl rejects an arc whose radii differ by 0.005 mm.
const RADIUS_MISMATCH: f64 = 0.003;
/// Arcs of more than this bulge, about 170°, are halved so that rounding cannot take them past 180°.
const WIDEST_BULGE: f64 = 0.92;

/// What a script's `line` or `arc` receives.
pub enum Move {
    Line(Map),
    Arc(Map),
}

/// Follows the position as the controller will know it: rounded.
pub struct Pen {
    at: Point,
    decimals: u8,
}

impl Pen {
    pub fn new(start: Point, decimals: u8) -> Self {
        let pen = Self { at: start, decimals };
        Self { at: pen.rounded(start), ..pen }
    }

    /// `x` and `y`, as text.
    pub fn position(&self) -> Map {
        Map::from([
            ("x".into(), fixed(self.at.x, self.decimals).into()),
            ("y".into(), fixed(self.at.y, self.decimals).into()),
        ])
    }

    pub fn trace(&mut self, edges: &[Edge]) -> Vec<Move> {
        let mut moves = Vec::with_capacity(edges.len());
        for edge in edges {
            if edge.bulge.abs() > WIDEST_BULGE {
                self.follow(&edge.between(edge.start, edge.midpoint()), &mut moves);
                self.follow(&edge.between(edge.midpoint(), edge.end), &mut moves);
            } else {
                self.follow(edge, &mut moves);
            }
        }
        moves
    }

    fn rounded(&self, point: Point) -> Point {
        let scale = 10_f64.powi(self.decimals.into());
        Point::new((point.x * scale).round() / scale, (point.y * scale).round() / scale)
    }

    fn follow(&mut self, edge: &Edge, moves: &mut Vec<Move>) {
        if let Some(arc) = self.arc(edge) {
            return moves.push(arc);
        }
        let is_straight = edge.sagitta() < FLAT;
        for point in edge.flattened(FLAT).skip(1).filter(|_| !is_straight).chain([edge.end]) {
            if norm(self.rounded(point) - self.at) >= SHORTEST_MOVE {
                self.at = self.rounded(point);
                moves.push(Move::Line(self.position()));
            }
        }
    }

    /// The move for an edge that is safe to write as an arc.
    fn arc(&mut self, edge: &Edge) -> Option<Move> {
        let (from, to) = (self.at, self.rounded(edge.end));
        if edge.sagitta() < FLAT || edge.radius > LARGEST_RADIUS || norm(to - from) < 4.0 * SHORTEST_MOVE {
            return None;
        }
        // The centre moves onto the bisector of the ends as they are written.
        let along = (to - from).normalize();
        let centre = self.rounded(edge.centre - along * along.dot(edge.centre - from.midpoint(to)));
        if (norm(from - centre) - norm(to - centre)).abs() > RADIUS_MISMATCH {
            return None;
        }
        self.at = to;
        let mut arc = self.position();
        let numbers =
            [("i", centre.x - from.x), ("j", centre.y - from.y), ("centre_x", centre.x), ("centre_y", centre.y)];
        arc.extend(numbers.map(|(name, value)| (name.into(), fixed(value, self.decimals).into())));
        arc.insert("clockwise".into(), (edge.bulge < 0.0).into());
        Some(Move::Arc(arc))
    }
}
