//! An open run of lines and arcs.

use serde::{Deserialize, Serialize};

use super::{Edge, Point, Transform};

/// Edges, each starting where the one before it ends.
///
/// In JSON it is a list of `[x, y, bulge]` like a contour, but no edge leaves the last vertex.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<[f64; 3]>", into = "Vec<[f64; 3]>")]
pub struct Chain(pub Vec<Edge>);

impl Chain {
    pub fn transformed(&self, by: &Transform) -> Self {
        Self(self.0.iter().map(|edge| by.edge(edge)).collect())
    }
}

impl TryFrom<Vec<[f64; 3]>> for Chain {
    type Error = &'static str;

    fn try_from(vertices: Vec<[f64; 3]>) -> Result<Self, Self::Error> {
        let point = |[x, y, _]: [f64; 3]| Point::new(x, y);
        let pairs = vertices.windows(2).filter(|pair| point(pair[0]) != point(pair[1]));
        let edges: Vec<_> =
            pairs.flat_map(|pair| Edge::from_bulge(point(pair[0]), point(pair[1]), pair[0][2])).collect();
        if edges.is_empty() { Err("an open contour needs two different vertices") } else { Ok(Self(edges)) }
    }
}

impl From<Chain> for Vec<[f64; 3]> {
    fn from(Chain(edges): Chain) -> Self {
        let end = edges.last().map(|last| [last.end.x, last.end.y, 0.0]);
        edges.iter().map(|edge| [edge.start.x, edge.start.y, edge.bulge]).chain(end).collect()
    }
}
