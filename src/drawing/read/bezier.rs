//! The paths of SVG and PDF as lines and arcs.

use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, QuadBez};

use crate::drawing::read::fit::fitted;
use crate::drawing::read::sketch::check_distance;
use crate::error::Result;
use crate::geometry::{Contour, Edge, Point, turn_between};

/// A cubic stands for an arc if its handles are within this share of their length of where that arc
/// would have them. Programs use several slightly different lengths.
const HANDLE_PLAY: f64 = 2e-3;
/// In millimetres, for coordinates that were rounded.
const ROUNDING: f64 = 2e-3;
/// In radians, a little over a third of a turn. No program draws a longer arc as one cubic.
const WIDEST_SWEEP: f64 = 2.2;

/// Refuses a path that lies too far out, or is not made of numbers.
pub fn check_extent(path: &BezPath) -> Result<()> {
    let bounds = path.control_box();
    let corner = if path.is_finite() {
        Point::new(bounds.x1, bounds.y1)
    } else {
        Point::new(f64::NAN, 0.0)
    };
    check_distance([bounds.origin(), corner].into_iter())
}

/// The edges of each subpath. Filling closes those that are not closed, but for one straight line.
pub fn curves(path: &BezPath, is_filled: bool) -> Result<Vec<Vec<Edge>>> {
    check_extent(path)?;
    let mut curves = Vec::new();
    let mut edges = Vec::<Edge>::new();
    let mut at = Point::ZERO;
    for element in path.iter() {
        match element {
            PathEl::MoveTo(to) => {
                curves.push(std::mem::take(&mut edges));
                at = to;
            }
            PathEl::LineTo(to) => edges.push(Edge::line(at, to)),
            PathEl::QuadTo(handle, to) => edges.extend(cubic(QuadBez::new(at, handle, to).raise())),
            PathEl::CurveTo(first, second, to) => {
                edges.extend(cubic(CubicBez::new(at, first, second, to)))
            }
            PathEl::ClosePath => close(&mut edges),
        }
        at = edges.last().map_or(at, |last| last.end);
    }
    curves.push(edges);
    curves.retain(|edges| !edges.is_empty());
    for edges in &mut curves {
        if is_filled && (edges.len() > 1 || edges[0].is_arc()) {
            close(edges);
        }
    }
    Ok(curves)
}

/// The contours that a filled path has.
pub fn contours(path: &BezPath) -> Result<Vec<Contour>> {
    let subpaths = curves(path, true)?;
    Ok(subpaths
        .iter()
        .map(|own| Contour::from_edges(own))
        .collect())
}

/// Adds a line back to the start.
fn close(edges: &mut Vec<Edge>) {
    if let Some((first, last)) = edges.first().zip(edges.last()) {
        edges.push(Edge::line(last.end, first.start));
    }
}

/// Circles and arcs arrive as cubics, which stray from them by up to 0.03% of the radius. They
/// become the arcs that were meant.
fn cubic(curve: CubicBez) -> Vec<Edge> {
    let chord = curve.p3 - curve.p0;
    let leaving = curve.p1 - curve.p0;
    let arriving = curve.p3 - curve.p2;
    let sweep = turn_between(leaving, arriving);
    let arc = Edge::new(curve.p0, curve.p3, (sweep / 4.0).tan());
    let handle = chord.hypot() / (3.0 * (sweep / 4.0).cos().powi(2));
    let miss = (leaving - arc.start_direction() * handle)
        .hypot()
        .max((arriving - arc.end_direction() * handle).hypot());
    if handle > 0.0
        && sweep.abs() < WIDEST_SWEEP
        && miss <= HANDLE_PLAY * handle * sweep.abs().min(1.0) + ROUNDING
    {
        return vec![arc];
    }
    fitted(|share| curve.eval(share), &[0.0, 1.0])
}
