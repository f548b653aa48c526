//! Probes and pierces that miss the plate, or lie so near to its edge that the head can slip off.

use super::{DryRun, Fault, FaultKind, Tool};
use crate::diagnostic::{Text, text};
use crate::geometry::{EdgeIndex, Shape};

impl DryRun {
    /// Adds a fault for each probe that is not `margin` inside `plate`. Where the machine `needs_plate` to start a cut,
    /// every pierce counts as one.
    pub fn keep_probes_on(&mut self, plate: &Shape, margin: f64, needs_plate: bool) {
        let rim = EdgeIndex::new(plate.edges().copied());
        let pierces = self
            .strokes
            .iter()
            .filter(|own| needs_plate && matches!(own.tool, Tool::Torch | Tool::Spotter));
        let mut touches: Vec<_> = pierces
            .map(|stroke| (stroke.line, stroke.at))
            .chain(self.probes.clone())
            .collect();
        touches.sort_by_key(|&(line, _)| line);
        touches.dedup_by_key(|&mut (_, at)| at);
        let mut faults = Vec::new();
        for (line, at) in touches {
            let room = rim.distance_to(at, margin);
            let what = if !rim.encloses(at) {
                "is off the plate".into()
            } else if room < margin {
                text!(
                    "is {} from the plate's edge, where the head can slip off",
                    Text::length(room)
                )
            } else {
                continue;
            };
            let message = text!("the pierce at {} {}", Text::point(at), what);
            faults.push(Fault {
                kind: FaultKind::PlateEdge,
                ..Fault::new(line, message, at)
            });
        }
        self.add_faults(faults);
    }
}
