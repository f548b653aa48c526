//! Joins loose curves into closed loops and open chains.

use super::curve::{Curve, Layer};
use super::duplicates::repeated_edges;
use super::graph::Graph;
use super::{Loop, USUAL_JOIN};
use crate::geometry::{BoxIndex, Contour, Edge, Point, Rect};
use crate::words::{count, number, places};

/// Ends nearer than this, in millimetres, differ by rounding alone.
const SAME_POINT: f64 = 1e-4;
/// Gaps under this are not worth a warning: no machine resolves them.
const WORTH_TELLING: f64 = 1e-3;
/// How many of its nearest loose ends each one is offered.
const CANDIDATES: usize = 6;

pub struct Joined {
    pub loops: Vec<Loop>,
    /// What does not close.
    pub chains: Vec<Curve>,
    /// The middles of the edges that were drawn more than once.
    pub doubled: Vec<Point>,
}

pub fn join(curves: Vec<Curve>, tolerance: f64, warnings: &mut Vec<String>) -> Joined {
    let mut loops = Vec::new();
    let (mut edges, mut layers): (Vec<Edge>, Vec<Layer>) = Default::default();
    for curve in curves.into_iter().filter(|curve| !curve.edges.is_empty()) {
        if curve.edges.len() > 1 && curve.start().distance(curve.end()) <= SAME_POINT {
            loops.push(Loop { contour: Contour::from_edges(&curve.edges), layer: curve.layer });
        } else {
            edges.extend(curve.edges.iter().filter(|edge| edge.start != edge.end));
            layers.resize(edges.len(), curve.layer);
        }
    }

    let repeated = repeated_edges(&edges, tolerance.clamp(SAME_POINT, USUAL_JOIN));
    let twins: Vec<_> =
        edges.iter().zip(&repeated).filter(|(_, twin)| **twin).map(|(edge, _)| edge.midpoint()).collect();
    if !twins.is_empty() {
        warnings.push(format!("dropped {} drawn twice, {}", count(twins.len(), "line"), places(&twins)));
    }
    let mut graph =
        graph_of(edges.into_iter().zip(layers).zip(repeated).filter(|(_, twin)| !twin).map(|(edge, _)| edge));
    close_gaps(&mut graph, tolerance, warnings);

    let (joined, chains) = graph.into_loops_and_chains();
    loops.extend(joined);
    Joined { loops, chains, doubled: twins }
}

fn graph_of(edges: impl Iterator<Item = (Edge, Layer)>) -> Graph {
    let edges: Vec<_> = edges.collect();
    let ends: Vec<_> = edges.iter().flat_map(|(edge, _)| [edge.start, edge.end]).collect();
    let index = point_index(&ends);
    let mut graph = Graph::default();
    let mut node_of = vec![usize::MAX; ends.len()];
    for (end, &point) in ends.iter().enumerate() {
        if node_of[end] == usize::MAX {
            let node = graph.add_node(point);
            index.near(point, SAME_POINT).for_each(|near| node_of[near] = node_of[near].min(node));
        }
    }
    for (i, (edge, layer)) in edges.into_iter().enumerate() {
        graph.add_link(node_of[2 * i], node_of[2 * i + 1], edge.bulge, layer);
    }
    graph
}

fn close_gaps(graph: &mut Graph, tolerance: f64, warnings: &mut Vec<String>) {
    let loose = graph.loose_ends();
    let points: Vec<_> = loose.iter().map(|&node| graph.point(node)).collect();
    let mut gaps = pair_nearest(&points, |i, j, gap| gap <= tolerance && !graph.are_linked(loose[i], loose[j]));
    for &(gap, i, j) in &gaps {
        // Moving the ends across a wide gap would skew whole edges.
        if gap <= USUAL_JOIN { graph.merge(loose[i], loose[j]) } else { graph.bridge(loose[i], loose[j]) }
    }
    gaps.retain(|&(gap, ..)| gap >= WORTH_TELLING);
    if let Some(&(widest, ..)) = gaps.last() {
        let at: Vec<_> = gaps.iter().rev().map(|&(_, i, _)| points[i]).collect();
        warnings.push(format!("closed {} of up to {} mm, {}", count(gaps.len(), "gap"), number(widest), places(&at)));
    }
}

/// Pairs points off, nearest first, among the pairs that are `allowed` at their distance.
/// Returns each pair after its distance, in rising order.
pub fn pair_nearest(points: &[Point], allowed: impl Fn(usize, usize, f64) -> bool) -> Vec<(f64, usize, usize)> {
    let index = point_index(points);
    let mut pairs = Vec::new();
    for (i, &point) in points.iter().enumerate() {
        let near = index.nearest_first(point).take(CANDIDATES + 1);
        pairs.extend(near.filter(|&(j, gap)| i != j && allowed(i, j, gap)).map(|(j, gap)| (gap, i.min(j), i.max(j))));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    let mut taken = vec![false; points.len()];
    pairs.retain(|&(_, i, j)| {
        let free = !taken[i] && !taken[j];
        taken[i] |= free;
        taken[j] |= free;
        free
    });
    pairs
}

fn point_index(points: &[Point]) -> BoxIndex {
    BoxIndex::new(points.iter().map(|&point| Rect::from_points(point, point)))
}
