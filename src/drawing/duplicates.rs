//! Finds edges and loops that were drawn more than once.

use super::Loop;
use crate::geometry::{BoxIndex, Edge, EdgeIndex, Point, Rect};

/// For each edge, whether an earlier one lies within `tolerance` of it all along.
pub fn repeated_edges(edges: &[Edge], tolerance: f64) -> Vec<bool> {
    let middles: Vec<_> = edges.iter().map(Edge::midpoint).collect();
    // Neighbours in a run of very short edges are near each other without being the same.
    let reach = |i: usize| tolerance.min(edges[i].start.distance(edges[i].end) / 4.0);
    repeats(&middles, reach, |i, j| {
        let same = |a: Point, b: Point| a.distance(b) <= reach(i).min(reach(j));
        let (a, b) = (&edges[i], &edges[j]);
        (same(a.start, b.start) && same(a.end, b.end)) || (same(a.start, b.end) && same(a.end, b.start))
    })
}

/// For each loop, whether an earlier one lies within `tolerance` of it all along.
pub fn repeated_loops(loops: &[Loop], tolerance: f64) -> Vec<bool> {
    let bounds: Vec<_> = loops.iter().map(|found| found.contour.bounds()).collect();
    let corners: Vec<_> = bounds.iter().map(Rect::origin).collect();
    let follows = |a: usize, b: usize| {
        let other = EdgeIndex::new(loops[b].contour.edges().iter().copied());
        let mut points = loops[a].contour.edges().iter().flat_map(|edge| [edge.start, edge.midpoint()]);
        points.all(|point| other.distance_to(point, 2.0 * tolerance) <= tolerance)
    };
    let same_size = |i: usize, j: usize| (bounds[i].size() - bounds[j].size()).to_vec2().hypot() <= 3.0 * tolerance;
    repeats(&corners, |_| tolerance, |i, j| same_size(i, j) && follows(i, j) && follows(j, i))
}

/// Marks each thing that is the `same` as an earlier one whose key point is within `reach`.
fn repeats(keys: &[Point], reach: impl Fn(usize) -> f64, same: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    let index = BoxIndex::new(keys.iter().map(|&key| Rect::from_points(key, key)));
    let mut repeated = vec![false; keys.len()];
    for i in 0..keys.len() {
        if !repeated[i] {
            for j in index.near(keys[i], reach(i)) {
                repeated[j] = repeated[j] || (j > i && same(i, j));
            }
        }
    }
    repeated
}
