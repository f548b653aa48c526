//! Cuts edges where others end on them or overshoot them, so that they can be joined there.

use std::rc::Rc;

use crate::drawing::nearby::{SAME_POINT, point_index};
use crate::drawing::style::Style;
use crate::geometry::{BoxIndex, Edge, Point, crossings};

/// A line that runs on past a corner by at most this many millimetres has overshot it.
pub const OVERSHOOT: f64 = 3.0;
/// An end that already joins another counts as lying on an edge this near, in millimetres.
const ON_EDGE: f64 = 1e-3;
/// Bounds the work at one end amid thousands of long lines, as in an exploded hatch.
const MOST_NEIGHBOURS: usize = 200;
/// An edge is at least so many times as long as its end is moved or trimmed.
const EDGE_IN_MENDS: f64 = 3.0;

pub type StyledEdge = (Edge, Rc<Style>);

/// The strokes, cut up, and the places where that was done. Loose ends within `tolerance` of another
/// edge are moved onto it. With `all_crossings`, edges are cut wherever they cross.
pub fn node(
    mut strokes: Vec<StyledEdge>,
    tolerance: f64,
    all_crossings: bool,
) -> (Vec<StyledEdge>, Vec<Point>) {
    let ends: Vec<_> = strokes
        .iter()
        .flat_map(|(edge, _)| [edge.start, edge.end])
        .collect();
    let points = point_index(&ends);
    let boxes = BoxIndex::new(strokes.iter().map(|(edge, _)| edge.bounds()));
    let mut cuts = Vec::new();
    let mut moved = ends.clone();
    let mut spots = Vec::new();
    for (end, &point) in ends.iter().enumerate() {
        let own = &strokes[end / 2].0;
        let is_loose = points.near(point, SAME_POINT).nth(1).is_none();
        let near = |reach: f64| {
            boxes
                .near(point, reach)
                .take(MOST_NEIGHBOURS)
                .filter(|&i| i != end / 2)
                .map(|i| (i, &strokes[i].0))
        };
        let reach = if is_loose {
            tolerance.min(own.length() / EDGE_IN_MENDS).max(ON_EDGE)
        } else {
            ON_EDGE
        };
        let touched = near(reach)
            .map(|(i, other)| (i, other.nearest(point)))
            .filter(|(_, on)| on.distance(point) <= reach);
        let nearer = |a: &(usize, Point), b: &(usize, Point)| {
            a.1.distance(point).total_cmp(&b.1.distance(point))
        };
        if !is_loose {
            cuts.extend(touched.map(|(i, _)| (i, point)));
        } else if let Some((i, on)) = touched.min_by(nearer) {
            moved[end] = on;
            cuts.push((i, on));
            spots.push(on);
        } else {
            let reach = OVERSHOOT.min(own.length() / EDGE_IN_MENDS);
            let crossed =
                near(reach).flat_map(|(i, other)| crossings(own, other).map(move |at| (i, at)));
            if let Some((i, at)) = crossed
                .filter(|(_, at)| at.distance(point) <= reach)
                .min_by(nearer)
            {
                cuts.extend([(i, at), (end / 2, at)]);
            }
        }
    }
    for (i, (edge, _)) in strokes.iter().enumerate().filter(|_| all_crossings) {
        for j in boxes
            .meeting(edge.bounds())
            .take(MOST_NEIGHBOURS)
            .filter(|&j| j > i)
        {
            let is_amid = |at: &Point| {
                [2 * i, 2 * i + 1, 2 * j, 2 * j + 1]
                    .iter()
                    .all(|&end| ends[end].distance(*at) > tolerance.max(ON_EDGE))
            };
            cuts.extend(
                crossings(edge, &strokes[j].0)
                    .filter(is_amid)
                    .flat_map(|at| [(i, at), (j, at)]),
            );
        }
    }
    for ((edge, _), ends) in strokes.iter_mut().zip(moved.chunks(2)) {
        *edge = Edge::new(ends[0], ends[1], edge.bulge);
    }
    let order = |&(i, at): &(usize, Point)| (i, strokes[i].0.progress(at));
    cuts.sort_by(|a, b| {
        order(a)
            .0
            .cmp(&order(b).0)
            .then(order(a).1.total_cmp(&order(b).1))
    });
    for (i, at) in cuts {
        let (edge, style) = strokes[i].clone();
        if at.distance(edge.start).min(at.distance(edge.end)) > SAME_POINT && edge.is_abreast(at) {
            strokes.push((edge.between(edge.start, at), style));
            strokes[i].0 = edge.between(at, edge.end);
            spots.push(at);
        }
    }
    (strokes, spots)
}
