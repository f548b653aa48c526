//! An open run of lines and arcs.

use serde::{Deserialize, Serialize};

use super::{Edge, Point, Rect, Transform, union_of};

/// Edges, each starting where the one before it ends.
///
/// In JSON it is a list of `[x, y, bulge]` like a contour, but no edge leaves the last vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<[f64; 3]>", into = "Vec<[f64; 3]>")]
pub struct Chain(pub Vec<Edge>);

impl Chain {
    pub fn length(&self) -> f64 {
        self.0.iter().map(Edge::length).sum()
    }

    pub fn start(&self) -> Point {
        self.0[0].start
    }

    pub fn end(&self) -> Point {
        self.0[self.0.len() - 1].end
    }

    pub fn bounds(&self) -> Rect {
        union_of(self.0.iter().map(Edge::bounds))
    }

    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().map(Edge::reversed).collect())
    }

    /// What lies between two distances along it.
    pub fn stretch(&self, from: f64, to: f64) -> Self {
        let mut walked = 0.0;
        let within = self.0.iter().filter_map(|edge| {
            let start = walked;
            walked += edge.length();
            edge.stretch(from - start, to - start)
        });
        Self(within.collect())
    }

    /// `count` points, each in the middle of an equal share of its length.
    pub fn spaced(edges: impl Iterator<Item = Edge> + Clone, count: usize) -> Vec<Point> {
        let spacing = edges.clone().map(|edge| edge.length()).sum::<f64>() / count as f64;
        let mut points = Vec::with_capacity(count);
        let mut next = spacing / 2.0;
        let mut last = Point::ZERO;
        for edge in edges {
            let length = edge.length();
            while next < length && points.len() < count {
                points.push(edge.point_at(next / length));
                next += spacing;
            }
            next -= length;
            last = edge.end;
        }
        points.resize(count, last);
        points
    }

    pub fn transformed(&self, by: &Transform) -> Self {
        Self(self.0.iter().map(|edge| by.edge(edge)).collect())
    }
}
