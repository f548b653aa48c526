//! Puts a part's lines and holes in an order with little travel.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::geometry::{BoxIndex, Chain, Edge, Point, Rect};

/// Lines whose ends are this near, in millimetres, are one stroke.
const TOUCHING: f64 = 1e-3;

/// Each time the line with the nearest end, from that end.
pub fn in_order<'a>(lines: impl Iterator<Item = &'a Chain>) -> Vec<Chain> {
    let lines: Vec<_> = lines.collect();
    let dot = |point: Point| Rect::from_points(point, point);
    let ends: Vec<_> = lines
        .iter()
        .flat_map(|Chain(edges)| [edges[0].start, edges[edges.len() - 1].end])
        .collect();
    let mut left = BoxIndex::new(ends.iter().copied().map(dot));
    let mut strokes = Vec::<Chain>::new();
    let mut at = ends.first().copied().unwrap_or_default();
    loop {
        let Some((end, gap)) = left.nearest_first(at).next() else {
            return strokes;
        };
        [end, end ^ 1]
            .into_iter()
            .for_each(|end| left.remove(end, dot(ends[end])));
        let mut line = if end % 2 == 0 {
            lines[end / 2].clone()
        } else {
            lines[end / 2].reversed()
        };
        match strokes.last_mut().filter(|_| gap < TOUCHING) {
            Some(Chain(stroke)) => {
                line.0[0] = Edge::new(at, line.0[0].end, line.0[0].bulge);
                stroke.extend(line.0);
            }
            None => strokes.push(line),
        }
        at = ends[end ^ 1];
    }
}

/// The same for lines that are cut through. One that closes frees what is within it, so that comes first.
/// Each has the number of its sort, and only those of one sort are joined.
pub fn inside_out<'a>(lines: impl Iterator<Item = (&'a Chain, usize)>) -> Vec<(Chain, usize)> {
    let lines: Vec<_> = lines.collect();
    let is_closed = |line: &Chain| line.start().distance(line.end()) < TOUCHING;
    let loops: Vec<_> = lines
        .iter()
        .filter(|(line, _)| is_closed(line))
        .map(|(line, _)| line.bounds())
        .collect();
    let index = BoxIndex::new(loops.iter().copied());
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    for (line, sort) in lines {
        let own = line.bounds();
        let around = index
            .near(own.center(), 0.0)
            .filter(|&i| loops[i].contains_rect(own))
            .count();
        let level = if is_closed(line) { around } else { usize::MAX };
        levels.entry((Reverse(level), sort)).or_default().push(line);
    }
    let ordered = |((_, sort), own): (_, Vec<_>)| {
        in_order(own.into_iter())
            .into_iter()
            .map(move |line| (line, sort))
    };
    levels.into_iter().flat_map(ordered).collect()
}

/// From the first, each time the nearest that is left.
pub fn nearest_first(points: &[Point]) -> Vec<usize> {
    let dot = |i: usize| Rect::from_points(points[i], points[i]);
    let mut left = BoxIndex::new((0..points.len()).map(dot));
    let mut order = Vec::new();
    let mut at = points.first().copied().unwrap_or_default();
    loop {
        let Some((next, _)) = left.nearest_first(at).next() else {
            return order;
        };
        left.remove(next, dot(next));
        order.push(next);
        at = points[next];
    }
}
