//! The arcs of G2 and G3.

use std::f64::consts::TAU;

use crate::diagnostic::{Text, text};
use crate::geometry::{Edge, Point, norm, turn_between};

/// A controller lets radii differ by this share of the radius, whatever its own tolerance,
const RELATIVE_TOLERANCE: f64 = 0.001;
/// but never by more than this many times that tolerance.
const OUTRIGHT_LIMIT: f64 = 100.0;
/// In millimetres.
const SMALLEST_RADIUS: f64 = 0.001;

/// By how much an arc's radii may differ, on a controller with this `tolerance`.
pub fn allowed_mismatch(radius: f64, tolerance: f64) -> f64 {
    tolerance
        .max(RELATIVE_TOLERANCE * radius)
        .min(OUTRIGHT_LIMIT * tolerance)
}

/// The arc around `centre`. Ends that coincide mean a whole circle. `turns` is 1 for anticlockwise
/// and -1 for clockwise, and further from 0 for each more time round.
pub fn around(
    centre: Point,
    from: Point,
    to: Point,
    turns: f64,
    tolerance: f64,
) -> Result<Vec<Edge>, Text> {
    let turn = turns.signum();
    let first = from - centre;
    let last = to - centre;
    let mismatch = (norm(first) - norm(last)).abs();
    if norm(first).min(norm(last)) < SMALLEST_RADIUS {
        return Err("the arc has no radius".into());
    }
    if mismatch > allowed_mismatch(norm(first), tolerance) {
        return Err(text!(
            "the arc's radius is {} at its start and {} at its end",
            Text::length(norm(first)),
            Text::length(norm(last))
        ));
    }
    let sweep = (turn * turn_between(first, last)).rem_euclid(TAU);
    let sweep = if sweep < 1e-10 { TAU } else { sweep } + TAU * (turns.abs() - 1.0);
    let mut edges: Vec<_> = Edge::sweeping(centre, from, turn * sweep).collect();
    if let Some(edge) = edges.last_mut() {
        *edge = Edge::new(edge.start, to, edge.bulge);
    }
    Ok(edges)
}

/// The centre of an arc given by an R word, which is negative for more than half a turn.
pub fn centre_from_radius(radius: f64, from: Point, to: Point, turn: f64) -> Result<Point, Text> {
    let half = norm(to - from) / 2.0;
    if half == 0.0 {
        return Err("a whole circle cannot be given by R".into());
    }
    if half > radius.abs() + SMALLEST_RADIUS {
        return Err(text!(
            "a radius of {} cannot span {}",
            Text::length(radius.abs()),
            Text::length(2.0 * half)
        ));
    }
    let apothem = (radius * radius - half * half).max(0.0).sqrt();
    Ok(from.midpoint(to)
        + (to - from).turn_90() * (turn * radius.signum() * apothem / (2.0 * half)))
}
