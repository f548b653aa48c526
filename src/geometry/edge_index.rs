//! A spatial index of edges.

use super::contour::flips_enclosure;
use super::intersect::distance_between;
use super::{BoxIndex, Contour, Edge, Point, Rect, crossings};

/// Where one contour runs, as seen from another.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub inside: bool,
    pub outside: bool,
}

/// Edges that can be searched by place.
pub struct EdgeIndex {
    edges: Vec<Edge>,
    boxes: BoxIndex,
}

impl EdgeIndex {
    pub fn new(edges: impl IntoIterator<Item = Edge>) -> Self {
        let edges: Vec<_> = edges.into_iter().collect();
        Self {
            boxes: BoxIndex::new(edges.iter().map(Edge::bounds)),
            edges,
        }
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The edges whose boxes meet `area`, each with its position in the input.
    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = (usize, &Edge)> {
        self.boxes.meeting(area).map(|i| (i, &self.edges[i]))
    }

    /// The distance from `point` to the nearest edge, or `limit` if that is less.
    pub fn distance_to(&self, point: Point, limit: f64) -> f64 {
        self.boxes.near(point, limit).fold(limit, |least, i| {
            least.min(self.edges[i].distance_to(point))
        })
    }

    /// The distance from `edge` to the nearest edge, or `limit` if that is less.
    pub fn distance_to_edge(&self, edge: &Edge, limit: f64) -> f64 {
        let near = self.meeting(edge.bounds().inflate(limit, limit));
        near.fold(limit, |least, (_, other)| {
            least.min(distance_between(edge, other))
        })
    }

    /// `edge`, cut wherever it crosses one of these.
    pub fn split(&self, edge: &Edge) -> impl Iterator<Item = Edge> + use<> {
        let edge = *edge;
        let mut cuts: Vec<_> = self
            .meeting(edge.bounds())
            .flat_map(|(_, own)| crossings(&edge, own))
            .collect();
        cuts.extend([edge.start, edge.end]);
        cuts.sort_by(|a, b| edge.progress(*a).total_cmp(&edge.progress(*b)));
        (1..cuts.len()).map(move |i| edge.between(cuts[i - 1], cuts[i]))
    }

    /// For edges that form closed contours: on which sides of them `contour` runs, `clear` or more away.
    pub fn sides_of(&self, contour: &Contour, clear: f64) -> Sides {
        let mut sides = Sides::default();
        for stretch in contour.edges().iter().flat_map(|edge| self.split(edge)) {
            for point in [stretch.start, stretch.midpoint()] {
                if self.distance_to(point, clear) >= clear {
                    let is_inside = self.encloses(point);
                    sides.inside |= is_inside;
                    sides.outside |= !is_inside;
                }
            }
        }
        sides
    }

    /// For edges that form closed contours: whether an odd number of those enclose `point`.
    pub fn encloses(&self, point: Point) -> bool {
        let ray = Rect::new(point.x, point.y, f64::MAX, point.y);
        self.meeting(ray)
            .filter(|(_, edge)| flips_enclosure(edge, point))
            .count()
            % 2
            == 1
    }
}
