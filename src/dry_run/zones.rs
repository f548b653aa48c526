//! Moves that take the head into a keep-out zone.

use super::{DryRun, Fault, FaultKind};
use crate::diagnostic::{Text, text};
use crate::geometry::{Barriers, Edge, Point, distance_between};

impl DryRun {
    /// Adds a fault for each move that comes nearer to a zone than its clearance, lit or not and at any height.
    ///
    /// Where the origin itself is too near to a zone, the head cannot stand there at its working height. The first
    /// move may then lead out, as a rapid.
    pub fn keep_out_of(&mut self, zones: &Barriers) {
        let mut faults = Vec::new();
        for (i, step) in self.moves.iter().enumerate() {
            let Some(zone) = zones.in_the_way_of(step.edge).next() else {
                continue;
            };
            if i == 0 && step.stroke.is_none() && zones.leads_out(step.edge) {
                continue;
            }
            let bounds = zones.contours()[zone].bounds();
            let message = text!(
                "the move to {} takes the head within {} of the keep-out zone at {}",
                Text::point(step.edge.end),
                Text::length(zones.clearance()),
                Text::point(bounds.center())
            );
            let at = step.edge.nearest(bounds.center());
            faults.push(Fault {
                kind: FaultKind::Zone,
                room: step.stroke.map(|_| room_beside(&step.edge, zones)),
                ..Fault::new(step.line, message, at)
            });
        }
        self.add_faults(faults);
        if let Some(first) = self.moves.first().filter(|_| !zones.is_free(Point::ZERO)) {
            let message =
                "X0 Y0 lies in or beside a keep-out zone, so the head must start above that";
            self.doubts.push(Fault {
                kind: FaultKind::Zone,
                ..Fault::new(first.line, message.into(), Point::ZERO)
            });
        }
    }
}

/// From `edge` to the nearest zone that is in its way. It is 0 inside one.
fn room_beside(edge: &Edge, zones: &Barriers) -> f64 {
    let mut room = zones.clearance();
    for zone in zones.in_the_way_of(*edge) {
        let rim = &zones.contours()[zone];
        if rim.encloses(edge.start) {
            return 0.0;
        }
        let distances = rim.edges().iter().map(|own| distance_between(edge, own));
        room = distances.fold(room, f64::min);
    }
    room
}
