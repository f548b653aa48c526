//! Rids a contour of edges that add nothing to its shape.

use super::Contour;
use crate::geometry::{Edge, Point, norm};

impl Contour {
    /// Without edges shorter than `shortest`, whose neighbours meet instead.
    pub fn without_edges_under(&self, shortest: f64) -> Self {
        let mut kept: Vec<Edge> = Vec::with_capacity(self.edges.len());
        let mut from = self.edges.first().map_or(Point::ZERO, |edge| edge.start);
        for edge in &self.edges {
            if norm(edge.end - from) >= shortest {
                kept.push(Edge {
                    start: from,
                    ..*edge
                });
                from = edge.end;
            }
        }
        Self::from_edges(&kept)
    }

    /// With runs of edges that lie on one line or circle, within `tolerance`, made single edges.
    pub fn merged(&self, tolerance: f64) -> Self {
        let mut edges: Vec<Edge> = Vec::with_capacity(self.edges.len());
        // The furthest that the run so far strays from the edge that replaces it.
        let mut strayed = 0.0;
        for edge in &self.edges {
            match edges.last().and_then(|last| joined(last, edge)) {
                Some((whole, error)) if strayed + error <= tolerance => {
                    strayed += error;
                    edges.pop();
                    edges.push(whole);
                }
                _ => {
                    strayed = 0.0;
                    edges.push(*edge);
                }
            }
        }
        if let [first, _, .., last] = &edges[..]
            && let Some((whole, error)) = joined(last, first)
            && strayed + error <= tolerance
        {
            edges[0] = whole;
            edges.pop();
        }
        Self { edges }
    }
}

/// One edge in place of two, and how far it strays from them.
fn joined(first: &Edge, second: &Edge) -> Option<(Edge, f64)> {
    if first.is_arc() != second.is_arc() || first.bulge * second.bulge < 0.0 {
        return None;
    }
    if !first.is_arc() {
        let whole = Edge::line(first.start, second.end);
        return Some((whole, whole.distance_to(first.end)));
    }
    // The tangent of a sum of angles: above 1, the two make more than half a turn.
    let bulge = (first.bulge + second.bulge) / (1.0 - first.bulge * second.bulge);
    let whole = Edge::around(first.centre, first.start, second.end, bulge);
    (bulge.abs() <= Edge::HALF_TURN).then(|| (whole, norm(first.centre - second.centre)))
}
