//! Finds the points that lie near each other.

use crate::geometry::{BoxIndex, Point, Rect};

/// Ends nearer than this, in millimetres, differ by rounding alone.
pub const SAME_POINT: f64 = 1e-4;
/// How many of its nearest loose ends each one is offered.
const CANDIDATES: usize = 6;

/// Two points, by their places in a list, the earlier first.
pub struct PointPair {
    pub distance: f64,
    pub first: usize,
    pub second: usize,
}

/// An opening between two loose ends.
#[derive(Clone, Copy)]
pub struct Gap {
    pub width: f64,
    pub at: Point,
}

/// Pairs points off, nearest first, among the pairs that are `allowed` at their distance, which
/// none is beyond `reach`.
/// Returns the nearest pair first.
pub fn pair_nearest(
    points: &[Point],
    reach: f64,
    allowed: impl Fn(usize, usize, f64) -> bool,
) -> Vec<PointPair> {
    let index = point_index(points);
    let mut pairs = Vec::new();
    for (i, &point) in points
        .iter()
        .enumerate()
        .filter(|&(_, &point)| reach.is_infinite() || index.near(point, reach).nth(1).is_some())
    {
        let near = index.nearest_first(point).take(CANDIDATES + 1);
        pairs.extend(
            near.filter(|&(j, gap)| i != j && allowed(i, j, gap))
                .map(|(j, distance)| PointPair {
                    distance,
                    first: i.min(j),
                    second: i.max(j),
                }),
        );
    }
    pairs.sort_by(|a, b| {
        a.distance
            .total_cmp(&b.distance)
            .then(a.first.cmp(&b.first))
            .then(a.second.cmp(&b.second))
    });
    let mut taken = vec![false; points.len()];
    pairs.retain(|pair| {
        let free = !taken[pair.first] && !taken[pair.second];
        taken[pair.first] |= free;
        taken[pair.second] |= free;
        free
    });
    pairs
}

pub fn point_index(points: &[Point]) -> BoxIndex {
    BoxIndex::new(points.iter().map(|&point| Rect::from_points(point, point)))
}
