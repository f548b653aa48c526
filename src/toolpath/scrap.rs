//! How much room there is between the parts of a sheet.

use super::Placed;
use crate::geometry::{BoxIndex, Edge, EdgeIndex, Point, Rect, Transform};

/// Rounding may take this much, in millimetres, off any clearance.
const ROUNDING: f64 = 2e-3;

pub struct Scrap<'a> {
    sheet: Rect,
    /// Each part's edges as drawn, and the way there from the sheet.
    parts: Vec<(&'a EdgeIndex, Transform)>,
    boxes: BoxIndex,
}

impl<'a> Scrap<'a> {
    pub fn new(sheet: Rect, placed: &[Placed<'a>]) -> Self {
        Self {
            sheet,
            parts: placed.iter().map(|placed| (&placed.part.edges, placed.to_sheet.inverse())).collect(),
            boxes: BoxIndex::new(placed.iter().map(|placed| placed.to_sheet.bounds(placed.part.bounds))),
        }
    }

    /// The distance from `point` to the nearest edge of a part, or `limit` if that is less.
    pub fn room_at(&self, point: Point, limit: f64) -> f64 {
        let near = self.boxes.near(point, limit).map(|i| &self.parts[i]);
        near.fold(limit, |least, (edges, to_part)| edges.distance_to(to_part.point(point), least))
    }

    pub fn is_on_sheet(&self, point: Point) -> bool {
        self.sheet.contains(point)
    }

    pub fn clears(&self, point: Point, clearance: f64) -> bool {
        self.room_at(point, clearance) >= clearance - ROUNDING
    }

    /// Whether `path` stays on the sheet and `clearance` from every part. A path that does, and
    /// that touches a kerf, lies wholly in scrap.
    pub fn contains(&self, path: &[Edge], clearance: f64) -> bool {
        path.iter().all(|edge| {
            let mut near = self.boxes.meeting(edge.bounds().inflate(clearance, clearance)).map(|i| &self.parts[i]);
            self.sheet.contains_rect(edge.bounds())
                && near.all(|(edges, to_part)| {
                    edges.distance_to_edge(&to_part.edge(edge), clearance) >= clearance - ROUNDING
                })
        })
    }
}
