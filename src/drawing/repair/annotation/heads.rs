//! Finds the ends of exploded dimension lines: arrowheads, solid or open, and ticks.

use super::strokes::{ON_LINE, Strokes, angle_between, angle_of_lines};
use crate::geometry::{Edge, Point, Vec2};

/// In millimetres.
const SHORTEST_HEAD: f64 = 0.2;
/// In millimetres. That of a drawing at 1:20 is shorter.
const LONGEST_HEAD: f64 = 80.0;
/// The angles at an arrow's tip, in degrees.
const TIP_ANGLES: std::ops::Range<f64> = 8.0..92.0;
/// The angles between a tick and its line, in degrees.
const TICK_ANGLES: std::ops::Range<f64> = 30.0..65.0;
/// The barbs of an arrow differ by less than this share.
const SAME_BARBS: f64 = 0.02;
/// A shaft keeps to an arrow's axis within this share of the head's length.
const OFF_AXIS: f64 = 0.05;
/// In degrees. The arc of an angle's dimension leaves its arrow's tip within this of the axis.
const TANGENT: f64 = 15.0;
/// It is drawn in fewer arcs than this.
const MOST_ARCS: usize = 12;
/// A shaft reaches so many lengths of the head from its tip.
const SHAFT_IN_HEADS: f64 = 1.4;

pub struct Head {
    pub tip: Point,
    pub length: f64,
    /// The places among the strokes of its own lines.
    pub lines: Vec<usize>,
    /// Those of the dimension line, of which there may be copies.
    pub shafts: Vec<usize>,
    pub is_tick: bool,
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
    for own in (0..strokes.edges.len()).filter(|&i| could_be_barb(strokes, i)) {
        let Edge { start, end, .. } = strokes.edges[own];
        heads.extend(drawn_arrow(strokes, own, start, end));
        heads.extend(drawn_arrow(strokes, own, end, start));
        heads.extend(tick(strokes, own));
    }
    heads
}

fn could_be_barb(strokes: &Strokes, own: usize) -> bool {
    let edge = &strokes.edges[own];
    strokes.is_free[own] && !edge.is_arc() && (SHORTEST_HEAD..LONGEST_HEAD).contains(&edge.length())
}

/// The arrow whose first barb is the stroke `own`, from `tip` to `left`.
fn drawn_arrow(strokes: &Strokes, own: usize, tip: Point, left: Point) -> Option<Head> {
    let mut partners = strokes
        .through(tip)
        .filter(|&i| i > own && could_be_barb(strokes, i));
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
    let mut shafts: Vec<_> = strokes.near(base, play).filter(is_shaft).collect();
    if shafts.is_empty() {
        shafts = curved_shaft(strokes, tip, base - tip);
    }
    (length < LONGEST_HEAD && !shafts.is_empty()).then_some(Head {
        tip,
        length,
        lines,
        shafts,
        is_tick: false,
    })
}

/// The arcs of an angle's dimension, which leave the `tip` along the `axis` and curve away from it.
fn curved_shaft(strokes: &Strokes, tip: Point, axis: Vec2) -> Vec<usize> {
    let is_arc = |&i: &usize| strokes.is_free[i] && strokes.edges[i].is_arc();
    let is_tangent =
        |&i: &usize| angle_of_lines(strokes.edges[i].direction_at(tip), axis) < TANGENT;
    let mut arcs: Vec<_> = strokes
        .through(tip)
        .filter(is_arc)
        .filter(is_tangent)
        .collect();
    let mut next = 0;
    while let Some(&own) = arcs.get(next).filter(|_| arcs.len() < MOST_ARCS) {
        let Edge { start, end, .. } = strokes.edges[own];
        for point in [start, end] {
            let others: Vec<_> = strokes
                .through(point)
                .filter(|i| !arcs.contains(i))
                .collect();
            // Where it runs on into a straight line, it is a rounded corner of the part.
            let is_corner = |&i: &usize| {
                let line = &strokes.edges[i];
                let bend = angle_of_lines(line.chord(), strokes.edges[own].direction_at(point));
                point.distance(tip) > ON_LINE && !line.is_arc() && bend < TANGENT
            };
            if others.iter().any(is_corner) {
                return Vec::new();
            }
            let is_joined = |&i: &usize| strokes.far_end(i, point).is_some();
            arcs.extend(others.into_iter().filter(is_arc).filter(is_joined));
        }
        next += 1;
    }
    if next < arcs.len() { Vec::new() } else { arcs }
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
