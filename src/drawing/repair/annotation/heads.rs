//! Finds the ends of exploded dimension lines: arrowheads, solid or open, and ticks.

use crate::drawing::curve::Curve;
use crate::drawing::style::Cause;
use crate::geometry::{BoxIndex, Edge, Point, Vec2};

/// In millimetres.
pub const ON_LINE: f64 = 0.02;
/// Bounds the work at one point amid thousands of long lines, as in an exploded hatch.
const MOST_NEIGHBOURS: usize = 50;
/// In millimetres. That of a drawing at 1:20 is shorter.
const LONGEST_HEAD: f64 = 80.0;
/// The angles at an arrow's tip, in degrees.
const TIP_ANGLES: std::ops::Range<f64> = 8.0..92.0;
/// The angles between a tick and its line, in degrees.
const TICK_ANGLES: std::ops::Range<f64> = 30.0..65.0;
/// The barbs of an arrow differ by less than this share.
const SAME_BARBS: f64 = 0.02;
/// A shaft keeps to an arrow's axis within this share of the head's length. That of an angle is an arc.
const OFF_AXIS: f64 = 0.05;
/// A shaft reaches so many lengths of the head from its tip.
const SHAFT_IN_HEADS: f64 = 1.4;

/// The edges that could belong to a dimension, and those that they could touch.
pub struct Strokes {
    pub edges: Vec<Edge>,
    /// Whether each could: it is in no outline that is drawn whole, and the user has not asked for it.
    pub is_free: Vec<bool>,
    index: BoxIndex,
}

pub struct Head {
    pub tip: Point,
    pub length: f64,
    /// The places among the strokes of its own lines.
    pub lines: Vec<usize>,
    /// Those of the dimension line, of which there may be copies.
    pub shafts: Vec<usize>,
    pub is_tick: bool,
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

    fn could_be_barb(&self, own: usize) -> bool {
        let edge = &self.edges[own];
        self.is_free[own]
            && !edge.is_arc()
            && (10.0 * ON_LINE..LONGEST_HEAD).contains(&edge.length())
    }

    /// Whether no stroke but these has an end at the point.
    fn ends_only(&self, point: Point, own: &[usize]) -> bool {
        let mut others = self.through(point).filter(|i| !own.contains(i));
        others.all(|i| self.far_end(i, point).is_none())
    }
}

/// In degrees, from 0 to 180.
fn angle_between(a: Vec2, b: Vec2) -> f64 {
    a.cross(b).abs().atan2(a.dot(b)).to_degrees()
}

/// In degrees, from 0 to 90.
pub fn angle_of_lines(a: Vec2, b: Vec2) -> f64 {
    90.0 - (angle_between(a, b) - 90.0).abs()
}

/// `triangles` are painted, and have no strokes.
pub fn find(strokes: &Strokes, triangles: &[[Point; 3]]) -> Vec<Head> {
    let mut heads = Vec::new();
    for &[a, b, c] in triangles {
        let turns = [[a, b, c], [b, c, a], [c, a, b]];
        heads.extend(
            turns
                .into_iter()
                .find_map(|corners| arrow(strokes, corners, Vec::new())),
        );
    }
    for own in (0..strokes.edges.len()).filter(|&i| strokes.could_be_barb(i)) {
        let Edge { start, end, .. } = strokes.edges[own];
        heads.extend(drawn_arrow(strokes, own, start, end));
        heads.extend(drawn_arrow(strokes, own, end, start));
        heads.extend(tick(strokes, own));
    }
    heads
}

/// The arrow whose first barb is the stroke `own`, from `tip` to `left`.
fn drawn_arrow(strokes: &Strokes, own: usize, tip: Point, left: Point) -> Option<Head> {
    let mut partners = strokes
        .through(tip)
        .filter(|&i| i > own && strokes.could_be_barb(i));
    partners.find_map(|partner| {
        let right = strokes.far_end(partner, tip)?;
        let mut head = arrow(strokes, [tip, left, right], vec![own, partner])?;
        // With its base, and with any copies, as when it is both painted and outlined.
        let corners = [tip, left, right];
        for (from, to) in [(tip, left), (left, right), (right, tip)] {
            let is_side = |&i: &usize| {
                let far = strokes.far_end(i, from);
                strokes.is_free[i] && far.is_some_and(|far| far.distance(to) <= ON_LINE)
            };
            head.lines.extend(strokes.through(from).filter(is_side));
        }
        // The point of a star has lines that go on from there.
        let stands_alone = corners[1..]
            .iter()
            .all(|&end| strokes.ends_only(end, &head.lines));
        stands_alone.then_some(head)
    })
}

/// If the corners, the tip first, are those of an arrowhead with a line along its axis.
fn arrow(strokes: &Strokes, [tip, left, right]: [Point; 3], lines: Vec<usize>) -> Option<Head> {
    let is_even = (tip.distance(left) / tip.distance(right) - 1.0).abs() <= SAME_BARBS;
    if !is_even || !TIP_ANGLES.contains(&angle_between(left - tip, right - tip)) {
        return None;
    }
    let base = left.midpoint(right);
    let length = tip.distance(base);
    let behind = tip.lerp(base, SHAFT_IN_HEADS);
    let play = ON_LINE.max(OFF_AXIS * length);
    let is_shaft =
        |&i: &usize| strokes.is_free[i] && strokes.edges[i].distance_to(behind) <= 2.0 * play;
    let shafts: Vec<_> = strokes.near(base, play).filter(is_shaft).collect();
    (length < LONGEST_HEAD && !shafts.is_empty()).then_some(Head {
        tip,
        length,
        lines,
        shafts,
        is_tick: false,
    })
}

/// If the stroke lies aslant across a longer line near its end, and is halved by it.
fn tick(strokes: &Strokes, own: usize) -> Option<Head> {
    let edge = strokes.edges[own];
    let tip = edge.midpoint();
    let length = edge.length();
    let is_shaft = |&i: &usize| {
        let line = &strokes.edges[i];
        strokes.is_free[i]
            && line.length() > SHAFT_IN_HEADS * length
            && tip.distance(line.start).min(tip.distance(line.end)) <= length
            && TICK_ANGLES.contains(&angle_of_lines(line.direction_at(tip), edge.chord()))
    };
    let shafts: Vec<_> = strokes.through(tip).filter(is_shaft).collect();
    if shafts.is_empty() {
        return None;
    }
    let is_copy = |&i: &usize| {
        let far = strokes.far_end(i, edge.start);
        strokes.is_free[i] && far.is_some_and(|far| far.distance(edge.end) <= ON_LINE)
    };
    let lines: Vec<_> = strokes.through(tip).filter(is_copy).collect();
    let stands_alone = [edge.start, edge.end]
        .iter()
        .all(|&end| strokes.ends_only(end, &lines));
    stands_alone.then_some(Head {
        tip,
        length,
        lines,
        shafts,
        is_tick: true,
    })
}
