//! Sorts loops into parts and holes by which lies inside which.

use std::cell::OnceCell;

use super::Loop;
use crate::error::{Error, Result};
use crate::geometry::{BoxIndex, Contour, EdgeIndex, Point, Rect, Shape};
use crate::words::{count, place, places};

/// A point this far from a contour, in millimetres, is clearly on one side of it.
const CLEAR: f64 = 0.02;

/// Loops that do not cross, each knowing the one around it. A loop inside an even number of
/// others is an outline, and any other is a hole.
pub struct Family {
    contours: Vec<Contour>,
    areas: Vec<f64>,
    boxes: BoxIndex,
    indexes: Vec<OnceCell<EdgeIndex>>,
    parents: Vec<Option<usize>>,
    is_hole: Vec<bool>,
}

impl Family {
    pub fn new(loops: Vec<Loop>) -> Self {
        let contours: Vec<_> = loops.into_iter().map(|found| found.contour).collect();
        let count = contours.len();
        let mut family = Self {
            areas: contours.iter().map(Contour::area).collect(),
            boxes: BoxIndex::new(contours.iter().map(Contour::bounds)),
            indexes: (0..count).map(|_| OnceCell::new()).collect(),
            parents: vec![None; count],
            is_hole: vec![false; count],
            contours,
        };
        let mut largest_first: Vec<_> = (0..count).collect();
        largest_first.sort_by(|&a, &b| family.areas[b].total_cmp(&family.areas[a]));
        for child in largest_first {
            let start = family.contours[child].edges()[0].start;
            let parent =
                family.smallest_near(start, |i| family.areas[i] > family.areas[child] && family.holds(i, child));
            family.parents[child] = parent;
            family.is_hole[child] = parent.is_some_and(|parent| !family.is_hole[parent]);
        }
        family
    }

    /// Whether `point` lies in the material of a part.
    pub fn is_solid_at(&self, point: Point) -> bool {
        self.smallest_near(point, |i| self.index(i).encloses(point)).is_some_and(|i| !self.is_hole[i])
    }

    /// How many outlines lie wholly within `area`.
    pub fn outlines_within(&self, area: Rect) -> usize {
        self.boxes.meeting(area).filter(|&i| !self.is_hole[i] && area.contains_rect(self.contours[i].bounds())).count()
    }

    pub fn is_on_a_contour(&self, point: Point) -> bool {
        self.boxes.near(point, CLEAR).any(|i| self.index(i).distance_to(point, CLEAR) < CLEAR)
    }

    /// The parts, in the order of their outlines.
    pub fn into_shapes(self, warnings: &mut Vec<String>) -> Result<Vec<Shape>> {
        let inner = (0..self.contours.len()).filter(|&i| !self.is_hole[i] && self.parents[i].is_some());
        let inner: Vec<_> = inner.map(|i| self.contours[i].bounds().center()).collect();
        if !inner.is_empty() {
            let doubt = "if a border, countersink or doubled line is the cause, delete it";
            warnings.push(format!("{} drawn inside a hole, {}; {doubt}", count(inner.len(), "part"), places(&inner)));
        }
        let mut holes = vec![Vec::new(); self.contours.len()];
        let mut outlines = Vec::new();
        for (i, contour) in self.contours.into_iter().enumerate() {
            match self.parents[i].filter(|_| self.is_hole[i]) {
                Some(parent) => holes[parent].push(contour),
                None => outlines.push((i, contour)),
            }
        }
        let shapes: Vec<_> =
            outlines.into_iter().map(|(i, outline)| Shape::new(outline, std::mem::take(&mut holes[i]))).collect();
        shapes.iter().find_map(|shape| shape.pinch(CLEAR)).map_or(Ok(()), |at| {
            let message = format!("a hole touches the outline or another hole at {}", place(at));
            Err(Error::new(
                message,
                "draw a notch as part of the outline, merge holes that meet, and hide the layer of any bend lines",
            ))
        })?;
        Ok(shapes)
    }

    fn smallest_near(&self, point: Point, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut near: Vec<_> = self.boxes.near(point, CLEAR).collect();
        near.sort_by(|&a, &b| self.areas[a].total_cmp(&self.areas[b]));
        near.into_iter().find(|&i| wanted(i))
    }

    fn index(&self, i: usize) -> &EdgeIndex {
        self.indexes[i].get_or_init(|| EdgeIndex::new(self.contours[i].edges().iter().copied()))
    }

    /// The loops may touch, so the first point that is clear of the outer one decides.
    fn holds(&self, outer: usize, inner: usize) -> bool {
        let index = self.index(outer);
        let mut points = self.contours[inner].edges().iter().flat_map(|edge| [edge.midpoint(), edge.start]);
        points.find(|&point| index.distance_to(point, CLEAR) >= CLEAR).is_some_and(|point| index.encloses(point))
    }
}
