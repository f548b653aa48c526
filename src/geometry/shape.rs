//! A region with holes.

use serde::{Deserialize, Serialize};

use super::{Contacts, Contour, Edge, EdgeIndex, Point, Rect, Transform, crossings};

/// An anticlockwise outline and clockwise holes: the material is always left of an edge.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Unoriented")]
pub struct Shape {
    outer: Contour,
    holes: Vec<Contour>,
}

#[derive(Deserialize)]
struct Unoriented {
    outer: Contour,
    #[serde(default)]
    holes: Vec<Contour>,
}

impl From<Unoriented> for Shape {
    fn from(shape: Unoriented) -> Self {
        Self::new(shape.outer, shape.holes)
    }
}

impl From<Contour> for Shape {
    fn from(outer: Contour) -> Self {
        Self::new(outer, Vec::new())
    }
}

impl Shape {
    /// The contours may run either way round.
    pub fn new(outer: Contour, holes: Vec<Contour>) -> Self {
        Self {
            outer: outer.anticlockwise(),
            holes: holes.into_iter().map(Contour::clockwise).collect(),
        }
    }

    pub fn outer(&self) -> &Contour {
        &self.outer
    }

    pub fn holes(&self) -> &[Contour] {
        &self.holes
    }

    /// The outline, then the holes.
    pub fn contours(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.contours().flat_map(Contour::edges)
    }

    /// The area of the material, holes left out.
    pub fn area(&self) -> f64 {
        self.contours().map(Contour::signed_area).sum()
    }

    /// Whether the point is within its outline, and in none of its holes.
    pub fn encloses(&self, point: Point) -> bool {
        self.outer.encloses(point) && !self.holes.iter().any(|hole| hole.encloses(point))
    }

    /// Points of a grid that lie within it: the furthest from its edges first, and of those the nearest to its middle.
    pub fn inner_points(&self) -> Vec<Point> {
        /// Along each side of its box. An odd number puts one in the middle.
        const POINTS: u8 = 15;
        let bounds = self.bounds();
        let shares = || (0..POINTS).map(|i| (f64::from(i) + 0.5) / f64::from(POINTS));
        let at = |x: f64, y: f64| bounds.origin() + (x * bounds.width(), y * bounds.height());
        let grid = shares().flat_map(|x| shares().map(move |y| at(x, y)));
        let mut points: Vec<_> = grid.filter(|&point| self.encloses(point)).collect();
        points.sort_by_cached_key(|&point| {
            let distances = self.contours().map(|contour| contour.distance_to(point));
            let room = distances.fold(f64::INFINITY, f64::min);
            (-room.round() as i64, point.distance(bounds.center()) as i64)
        });
        points
    }

    pub fn bounds(&self) -> Rect {
        self.outer.bounds()
    }

    /// Its centre and radius, if it is a disc.
    pub fn as_disc(&self) -> Option<(Point, f64)> {
        self.outer.as_circle().filter(|_| self.holes.is_empty())
    }

    /// A point where contours cross by more than `tolerance`, or where a hole is not in the material.
    pub fn flaw(&self, tolerance: f64) -> Option<Point> {
        let index = EdgeIndex::new(self.edges().copied());
        for edge in self.edges() {
            for (_, other) in index.meeting(edge.bounds()) {
                let ends = [edge.start, edge.end, other.start, other.end];
                let is_amid =
                    |point: &Point| ends.iter().all(|end| end.distance(*point) > tolerance);
                if let Some(point) = crossings(edge, other).find(is_amid) {
                    return Some(point);
                }
            }
        }
        let beside = |hole: &Contour| {
            let edge = hole.longest_edge()?;
            let middle = edge.midpoint();
            Some(middle + edge.direction_at(middle).turn_90() * tolerance)
        };
        let mut beside_holes = self.holes.iter().filter_map(beside);
        beside_holes.find(|&point| !index.encloses(point))
    }

    /// A point where two different contours come within `distance` of each other.
    pub fn pinch(&self, distance: f64) -> Option<Point> {
        let contacts = Contacts::new(self.contours(), distance);
        let mut all = contacts.all();
        all.find(|own| own.owners[0] != own.owners[1])
            .map(|own| own.point())
    }

    pub fn transformed(&self, by: &Transform) -> Self {
        Self {
            outer: self.outer.transformed(by),
            holes: self.holes.iter().map(|hole| hole.transformed(by)).collect(),
        }
    }
}
