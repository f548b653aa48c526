//! Contours and chains as JSON has them: lists of `[x, y, bulge]`.

use super::{Chain, Contour, Edge, Point};

/// Beyond this, the areas and crossings of edges could overflow or mean nothing.
const LARGEST_NUMBER: f64 = 1e12;

/// Its point, and the bulge of the edge that leaves it.
fn vertex(numbers: &[f64]) -> Result<(Point, f64), &'static str> {
    if numbers.iter().any(|number| number.abs() > LARGEST_NUMBER) {
        return Err("a vertex holds a number beyond 1e12");
    }
    match *numbers {
        [x, y] => Ok((Point::new(x, y), 0.0)),
        [x, y, bulge] => Ok((Point::new(x, y), bulge)),
        _ => Err("a vertex must be [x, y, bulge]"),
    }
}

impl TryFrom<Vec<Vec<f64>>> for Contour {
    type Error = &'static str;

    fn try_from(vertices: Vec<Vec<f64>>) -> Result<Self, Self::Error> {
        let vertices = vertices.iter().map(|numbers| vertex(numbers));
        let contour = Self::from_vertices(vertices.collect::<Result<Vec<_>, _>>()?);
        if contour.area() > 0.0 {
            Ok(contour)
        } else {
            Err("a contour encloses no area")
        }
    }
}

impl From<Contour> for Vec<[f64; 3]> {
    fn from(contour: Contour) -> Self {
        // Adding zero turns -0.0 into 0.0.
        let numbers = |edge: &Edge| [edge.start.x + 0.0, edge.start.y + 0.0, edge.bulge + 0.0];
        contour.edges().iter().map(numbers).collect()
    }
}

impl TryFrom<Vec<[f64; 3]>> for Chain {
    type Error = &'static str;

    fn try_from(vertices: Vec<[f64; 3]>) -> Result<Self, Self::Error> {
        let mut edges = Vec::new();
        for pair in vertices.windows(2) {
            let (start, bulge) = vertex(&pair[0])?;
            let (end, _) = vertex(&pair[1])?;
            if start != end {
                edges.extend(Edge::from_bulge(start, end, bulge));
            }
        }
        if edges.is_empty() {
            Err("an open contour needs two different vertices")
        } else {
            Ok(Self(edges))
        }
    }
}

impl From<Chain> for Vec<[f64; 3]> {
    fn from(Chain(edges): Chain) -> Self {
        let starts = edges
            .iter()
            .map(|edge| [edge.start.x, edge.start.y, edge.bulge]);
        let end = edges.last().map(|last| [last.end.x, last.end.y, 0.0]);
        starts.chain(end).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vast_number_is_refused_in_a_chain_as_in_a_contour() {
        let vertices = "[[0, 0, 0], [1e300, 0, 0], [0, 1, 0]]";
        let of_chain = serde_json::from_str::<Chain>(vertices).unwrap_err();
        let of_contour = serde_json::from_str::<Contour>(vertices).unwrap_err();
        for error in [of_chain, of_contour] {
            assert!(error.to_string().contains("beyond 1e12"), "{error}");
        }
    }
}
