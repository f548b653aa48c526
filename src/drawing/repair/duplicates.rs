//! Finds edges and loops that were drawn more than once.

use crate::drawing::curve::Loop;
use crate::drawing::nearby::point_index;
use crate::geometry::{Edge, EdgeIndex, Point, Rect, Vec2};

/// An edge is at least so many times as long as its copy is far from it.
const CHORD_IN_REACHES: f64 = 4.0;
/// Both ends of both sides of a box may be off by the tolerance, which makes 2√2 of it in all.
const SIZE_IN_TOLERANCES: f64 = 3.0;

/// For each edge, the first that lies within `tolerance` of it all along, which may be itself.
pub fn first_copies(edges: &[Edge], tolerance: f64) -> Vec<usize> {
    let middles: Vec<_> = edges.iter().map(Edge::midpoint).collect();
    // Neighbours in a run of very short edges are near each other without being the same.
    let reach = |i: usize| tolerance.min(edges[i].start.distance(edges[i].end) / CHORD_IN_REACHES);
    repeats(&middles, reach, |i, j| {
        let same = |a: Point, b: Point| a.distance(b) <= reach(i).min(reach(j));
        let a = &edges[i];
        let b = &edges[j];
        (same(a.start, b.start) && same(a.end, b.end))
            || (same(a.start, b.end) && same(a.end, b.start))
    })
}

/// For each loop, whether an earlier one lies within `tolerance` of it all along.
pub fn repeated_loops(loops: &[Loop], tolerance: f64) -> Vec<bool> {
    let bounds: Vec<_> = loops.iter().map(|found| found.contour.bounds()).collect();
    let corners: Vec<_> = bounds.iter().map(Rect::origin).collect();
    let follows = |a: usize, b: usize| {
        follows(
            loops[a].contour.edges(),
            loops[b].contour.edges(),
            Vec2::ZERO,
            tolerance,
        )
    };
    let same_size = |i: usize, j: usize| {
        (bounds[i].size() - bounds[j].size()).to_vec2().hypot() <= SIZE_IN_TOLERANCES * tolerance
    };
    repeats(
        &corners,
        |_| tolerance,
        |i, j| same_size(i, j) && follows(i, j) && follows(j, i),
    )
    .into_iter()
    .enumerate()
    .map(|(i, first)| first != i)
    .collect()
}

/// Whether `edges`, once shifted, lie within `tolerance` of `others`.
pub fn follows(edges: &[Edge], others: &[Edge], shift: Vec2, tolerance: f64) -> bool {
    let others = EdgeIndex::new(others.iter().copied());
    let mut points = edges.iter().flat_map(|edge| [edge.start, edge.midpoint()]);
    points.all(|point| others.distance_to(point + shift, 2.0 * tolerance) <= tolerance)
}

/// For each thing, the first that is the `same` among those whose key point is within `reach`.
pub fn repeats(
    keys: &[Point],
    reach: impl Fn(usize) -> f64,
    same: impl Fn(usize, usize) -> bool,
) -> Vec<usize> {
    // So many different things on one key are no copies, and to compare them all would take too long.
    const MOST_MISSES: usize = 50;
    let index = point_index(keys);
    let mut firsts: Vec<_> = (0..keys.len()).collect();
    for i in 0..keys.len() {
        if firsts[i] != i {
            continue;
        }
        let mut misses = 0;
        for j in index.near(keys[i], reach(i)).filter(|&j| j > i) {
            if firsts[j] == j && same(i, j) {
                firsts[j] = i;
            } else if misses == MOST_MISSES {
                break;
            } else {
                misses += usize::from(firsts[j] == j);
            }
        }
    }
    firsts
}
