//! Cuts that eat into the parts of a sheet, or go deeper than they should.

use rustc_hash::FxHashMap;

use super::blade::Blade;
use super::body::{Body, Sweep};
use super::{DryRun, Fault, FaultKind, Move};
use crate::diagnostic::{Text, text};
use crate::geometry::{BoxIndex, Transform};
use crate::model::{Bit, BitKind, OperationKind, Part, Sheet};
use crate::settings::Cutting;

/// A kerf may stray this far into a part, in millimetres, besides what the program's rounding brings.
const TOLERANCE: f64 = 0.02;
/// And the tip of a drag knife this much more, as it is only worked out.
const BLADES_TOLERANCE: f64 = 0.04;
/// In millimetres: how far a tool may go into the spoilboard, unless its operation says.
const DEEPEST_BREAKTHROUGH: f64 = 0.5;

/// The pieces of a sheet, in the program's coordinates.
struct Pieces<'a> {
    placed: Vec<(&'a Part, Transform)>,
    bodies: FxHashMap<&'a String, Body<'a>>,
    boxes: BoxIndex,
}

impl<'a> Pieces<'a> {
    fn new(sheet: &Sheet, cutting: &'a Cutting, tolerance: f64) -> Self {
        let frame = cutting.frame(sheet);
        let parts: FxHashMap<_, _> = cutting.parts.iter().map(|part| (&part.id, part)).collect();
        let placed: Vec<_> = sheet
            .placements
            .iter()
            .filter_map(|at| Some((*parts.get(&at.part)?, at.transform().then(&frame))))
            .collect();
        let mut bodies = FxHashMap::default();
        for (part, _) in &placed {
            bodies
                .entry(&part.id)
                .or_insert_with(|| Body::new(part, cutting, tolerance));
        }
        let boxes = BoxIndex::new(
            placed
                .iter()
                .map(|(part, to)| to.bounds(part.shape.bounds())),
        );
        Self {
            placed,
            bodies,
            boxes,
        }
    }

    /// What it does to the first piece that it harms.
    fn harm(&self, sweep: Sweep) -> Option<Text> {
        let at = Text::point(sweep.edge.midpoint());
        self.boxes
            .meeting(sweep.edge.bounds().inset(sweep.radius))
            .find_map(|i| {
                let (part, to_program) = &self.placed[i];
                let body = &self.bodies[&part.id];
                let edge = to_program.inverse().edge(&sweep.edge);
                if !body.is_gouged_by(&Sweep { edge, ..sweep }) {
                    return None;
                }
                let name = format!("{:?}", part.id);
                Some(
                    match body
                        .depth_at(edge.midpoint())
                        .filter(|&depth| depth + TOLERANCE < sweep.depth)
                    {
                        Some(depth) => text!(
                            "the move through {} goes {} deep, where the part {} is drawn {} deep",
                            at.clone(),
                            Text::length(sweep.depth),
                            name,
                            Text::length(depth)
                        ),
                        None => text!(
                            "the move through {} cuts into the part {}",
                            at.clone(),
                            name
                        ),
                    },
                )
            })
    }
}

impl DryRun {
    /// Adds a fault for each move whose kerf enters a part by more than `straying`, other than within its features, and
    /// for each that goes too far into the table.
    pub fn keep_clear_of(&mut self, sheet: &Sheet, cutting: &Cutting, straying: f64) {
        let has_depth = cutting.settings.process.has_depth();
        let mut blade = cutting.blade_offset().map(Blade::new);
        let tolerance = TOLERANCE + straying + blade.as_ref().map_or(0.0, |_| BLADES_TOLERANCE);
        let pieces = Pieces::new(sheet, cutting, tolerance);
        let bits: Vec<_> = self
            .strokes
            .iter()
            .map(|stroke| cutting.bit(stroke.bit?))
            .collect();
        let deepest = deepest(cutting) + tolerance;
        let mut fault = |step: &Move| {
            let bit = step.stroke.and_then(|stroke| bits[stroke]);
            let radius = bit.map_or(cutting.settings.kerf, |own| own.diameter) / 2.0;
            let depth = if has_depth {
                -step.z[0].min(step.z[1])
            } else {
                0.0
            };
            let edges = blade
                .as_mut()
                .map_or_else(|| vec![step.edge], |blade| blade.follow(&step.edge));
            let harm = edges.into_iter().find_map(|edge| {
                pieces.harm(Sweep {
                    edge,
                    radius,
                    depth,
                })
            });
            let point = bit.as_ref().map_or(0.0, Bit::point_length);
            let is_in_table = depth > deepest + point.min(Bit::LONGEST_POINT_THROUGH);
            let is_drill = bit.is_some_and(|own| own.kind == BitKind::Drill);
            let is_dragged = is_drill && depth > tolerance && step.edge.length() > tolerance;
            let at = step.edge.midpoint();
            let in_table = || {
                text!(
                    "the move through {} goes {} deep, into the table",
                    Text::point(at),
                    Text::length(depth)
                )
            };
            let dragged = || {
                text!(
                    "the move through {} takes a drill sideways in the sheet",
                    Text::point(at)
                )
            };
            let message = harm
                .or_else(|| is_in_table.then(in_table))
                .or_else(|| is_dragged.then(dragged))?;
            Some(Fault {
                kind: FaultKind::Part,
                ..Fault::new(step.line, message, at)
            })
        };
        let faults = self
            .moves
            .iter()
            .filter(|step| self.is_cutting(step))
            .filter_map(&mut fault);
        self.add_faults(faults.collect());
    }
}

/// How deep a cut through the sheet may go.
fn deepest(cutting: &Cutting) -> f64 {
    let usual = cutting
        .settings
        .thickness
        .map_or(f64::INFINITY, |own| own + DEEPEST_BREAKTHROUGH);
    let operations = cutting
        .technique
        .operations
        .values()
        .filter(|own| own.kind != OperationKind::Mark);
    operations
        .filter_map(|own| own.depth)
        .fold(usual, f64::max)
        .min(usual + DEEPEST_BREAKTHROUGH)
}
