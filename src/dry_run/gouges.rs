//! Cuts that eat into the parts of a sheet.

use rustc_hash::FxHashMap;

use super::{DryRun, Fault, FaultKind};
use crate::diagnostic::{Text, text};
use crate::geometry::{BoxIndex, Contour, Edge, EdgeIndex, Point};
use crate::model::{Part, Sheet};
use crate::settings::Cutting;

/// A kerf may stray this far into a part, in millimetres, besides what the program's rounding brings.
const TOLERANCE: f64 = 0.02;

impl DryRun {
    /// Adds a fault for each move whose kerf enters a part by more than `straying`, other than along its slits or
    /// to spot a hole.
    pub fn keep_clear_of(&mut self, sheet: &Sheet, cutting: &Cutting, straying: f64) {
        let frame = cutting.frame(sheet);
        let tolerance = TOLERANCE + straying;
        let kerf = cutting.settings.kerf;
        let parts: FxHashMap<_, _> = cutting.parts.iter().map(|part| (&part.id, part)).collect();
        let placed: Vec<_> = sheet
            .placements
            .iter()
            .filter_map(|at| Some((*parts.get(&at.part)?, at.transform().then(&frame))))
            .collect();
        let mut edges = FxHashMap::default();
        for (part, _) in &placed {
            edges
                .entry(&part.id)
                .or_insert_with(|| EdgeIndex::new(part.shape.edges().copied()));
        }
        let boxes = BoxIndex::new(
            placed
                .iter()
                .map(|(part, to)| to.bounds(part.shape.bounds())),
        );
        // A dog bone takes a bite on purpose, so there only the bit's middle must stay out.
        let room = if cutting.technique.dog_bones {
            0.0
        } else {
            kerf / 2.0 - tolerance
        };
        let gouge = |part: &Part, edge: Edge| {
            let own = &edges[&part.id];
            let is_buried = |point: Point| {
                own.encloses(point) && own.distance_to(point, tolerance) >= tolerance
            };
            let is_slit = || {
                part.slits()
                    .flat_map(|slit| &slit.0)
                    .any(|slit| slit.distance_to(edge.midpoint()) <= tolerance)
            };
            ((room > 0.0 && own.distance_to_edge(&edge, room) < room) || is_buried(edge.midpoint()))
                && !is_slit()
        };
        // A bit that is wider than a hole dimples the face around it too.
        let is_dimple = |part: &Part, edge: Edge, z: f64| {
            let is_spotted = |hole: &Contour| {
                let bounds = hole.bounds();
                let is_small = cutting
                    .technique
                    .spot
                    .is_some_and(|limit| bounds.size().max_side() < limit);
                is_small && bounds.center().distance(edge.start) <= tolerance
            };
            let is_shallow = cutting
                .settings
                .thickness
                .is_some_and(|thickness| -z < thickness);
            edge.length() == 0.0 && is_shallow && part.shape.holes().iter().any(is_spotted)
        };
        let faults = self
            .moves
            .iter()
            .filter(|step| self.is_cutting(step))
            .filter_map(|step| {
                let mut near = boxes
                    .meeting(step.edge.bounds().inflate(kerf / 2.0, kerf / 2.0))
                    .map(|i| &placed[i]);
                let (part, _) = near.find(|(part, to)| {
                    let edge = to.inverse().edge(&step.edge);
                    gouge(part, edge) && !is_dimple(part, edge, step.z[1])
                })?;
                let at = step.edge.midpoint();
                let message = text!(
                    "the move through {} cuts into the part {}",
                    Text::point(at),
                    format!("{:?}", part.id)
                );
                Some(Fault {
                    kind: FaultKind::Part,
                    ..Fault::new(step.line, message, at)
                })
            });
        self.add_faults(faults.collect());
    }
}
