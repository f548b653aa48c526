//! The room that the cutting head needs beside clamps, and at the plate's edge.

use super::Cutting;
use crate::geometry::{Contour, Rect, Transform, Vec2};
use crate::model::{PROGRAM_ROUNDING, Sheet};

/// A torch's shield must rest on the plate this far round its middle, in millimetres, or it can slip off the edge.
const PROBE_RADIUS: f64 = 2.0;

impl Cutting {
    /// How far the middle of the head must stay from a keep-out zone.
    pub fn head_room(&self) -> f64 {
        let radius = self
            .technique
            .head_radius
            .unwrap_or(self.settings.process.head_radius());
        radius.max(self.settings.kerf / 2.0).max(PROGRAM_ROUNDING)
    }

    /// How far from a zone moves are planned.
    pub fn planned_head_room(&self) -> f64 {
        self.head_room() + PROGRAM_ROUNDING
    }

    /// How far a part must lie from a zone, for the head and its scribe to go round the part and to mark it.
    pub fn zone_margin(&self) -> f64 {
        let scribe = Vec2::from(self.machine.scribe_offset.unwrap_or_default()).hypot();
        let beside =
            self.settings.kerf / 2.0 + self.extra_reach() + self.blade_offset().unwrap_or(0.0);
        self.planned_head_room() + scribe + beside + PROGRAM_ROUNDING
    }

    /// What the middle of the head must keep its room from, in the sheet's coordinates: the zones, and the places where
    /// it would have the scribe over one. On a crooked plate each counts twice, as a flaw moves with the plate, and a
    /// clamp may stay with the table.
    pub fn head_zones(&self, sheet: &Sheet) -> Vec<Contour> {
        let mut zones = sheet.form.keep_out.clone();
        let mut repeat = |moved: Transform| {
            let copies: Vec<_> = zones.iter().map(|zone| zone.transformed(&moved)).collect();
            zones.extend(copies);
        };
        let frame = self.frame(sheet);
        if sheet.askew.is_some() {
            repeat(self.machine.frame(self.reach(sheet)).then(&frame.inverse()));
        }
        if let Some(offset) = self.machine.scribe_offset {
            repeat(Transform::shift(-frame.inverse_vector(offset.into())));
        }
        zones
    }

    /// How far a pierce must lie from the plate's edge, for its crater and a probe to stay on the plate.
    pub fn pierce_margin(&self) -> f64 {
        self.settings.crater_radius().max(PROBE_RADIUS)
    }

    /// Where the first torch can be while the others stay over the sheet.
    pub fn reach(&self, sheet: &Sheet) -> Rect {
        let span = Vec2::new(0.0, self.technique.torch_span(sheet.height));
        sheet.bounds().intersect(sheet.bounds() - span)
    }
}
