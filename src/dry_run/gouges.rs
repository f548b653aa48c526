//! Cuts that eat into the parts of a sheet, or go deeper than they should.

use rustc_hash::FxHashMap;

use super::blade::Blade;
use super::body::{Body, Sweep};
use super::{DryRun, Fault, FaultKind, Move, Stroke};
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
        let area = sweep.edge.bounds().inset(sweep.radius);
        let mut near = self.boxes.meeting(area);
        near.find_map(|piece| self.harm_to(piece, &sweep))
    }

    fn harm_to(&self, piece: usize, sweep: &Sweep) -> Option<Text> {
        let (part, to_program) = &self.placed[piece];
        let body = &self.bodies[&part.id];
        let edge = to_program.inverse().edge(&sweep.edge);
        if !body.is_gouged_by(&Sweep { edge, ..*sweep }) {
            return None;
        }
        let at = Text::point(sweep.edge.midpoint());
        let name = format!("{:?}", part.id);
        let drawn_depth = body.depth_at(edge.midpoint());
        Some(
            match drawn_depth.filter(|&depth| depth + TOLERANCE < sweep.depth) {
                Some(depth) => text!(
                    "the move through {} goes {} deep, where the part {} is drawn {} deep",
                    at,
                    Text::length(sweep.depth),
                    name,
                    Text::length(depth)
                ),
                None => text!("the move through {} cuts into the part {}", at, name),
            },
        )
    }
}

impl DryRun {
    /// Adds a fault for each move whose kerf enters a part by more than `straying`, other than within its features, and
    /// for each that goes too far into the table.
    pub fn keep_clear_of(&mut self, sheet: &Sheet, cutting: &Cutting, straying: f64) {
        let mut inspector = Inspector::new(sheet, cutting, straying);
        let bit_of = |stroke: &Stroke| cutting.bit(stroke.bit?);
        let bits: Vec<_> = self.strokes.iter().map(bit_of).collect();
        let mut faults = Vec::new();
        for step in self.moves.iter().filter(|step| self.is_cutting(step)) {
            let bit = step.stroke.and_then(|stroke| bits[stroke]);
            if let Some(message) = inspector.harm(step, bit) {
                faults.push(Fault {
                    kind: FaultKind::Part,
                    ..Fault::new(step.line, message, step.edge.midpoint())
                });
            }
        }
        self.add_faults(faults);
    }
}

/// Looks at the cutting moves of one sheet, in their order.
struct Inspector<'a> {
    cutting: &'a Cutting,
    pieces: Pieces<'a>,
    /// For a drag knife.
    blade: Option<Blade>,
    tolerance: f64,
    /// Of any cut, but for the point of a drill.
    deepest: f64,
}

impl<'a> Inspector<'a> {
    fn new(sheet: &Sheet, cutting: &'a Cutting, straying: f64) -> Self {
        let blade = cutting.blade_offset().map(Blade::new);
        let tolerance = TOLERANCE + straying + blade.as_ref().map_or(0.0, |_| BLADES_TOLERANCE);
        Self {
            cutting,
            pieces: Pieces::new(sheet, cutting, tolerance),
            blade,
            tolerance,
            deepest: deepest(cutting) + tolerance,
        }
    }

    /// What a move does to a piece, or else to the table or its own bit.
    fn harm(&mut self, step: &Move, bit: Option<Bit>) -> Option<Text> {
        let settings = &self.cutting.settings;
        let radius = bit.map_or(settings.kerf, |own| own.diameter) / 2.0;
        let depth = if settings.process.has_depth() {
            -step.z[0].min(step.z[1])
        } else {
            0.0
        };
        let edges = match &mut self.blade {
            Some(blade) => blade.follow(&step.edge),
            None => vec![step.edge],
        };
        let sweep = |edge| Sweep {
            edge,
            radius,
            depth,
        };
        let mut sweeps = edges.into_iter().map(sweep);
        let to_piece = sweeps.find_map(|sweep| self.pieces.harm(sweep));
        to_piece.or_else(|| self.harm_to_the_machine(step, bit, depth))
    }

    fn harm_to_the_machine(&self, step: &Move, bit: Option<Bit>, depth: f64) -> Option<Text> {
        let at = || Text::point(step.edge.midpoint());
        let point = bit.as_ref().map_or(0.0, Bit::point_length);
        if depth > self.deepest + point.min(Bit::LONGEST_POINT_THROUGH) {
            return Some(text!(
                "the move through {} goes {} deep, into the table",
                at(),
                Text::length(depth)
            ));
        }
        let is_drill = bit.is_some_and(|own| own.kind == BitKind::Drill);
        let is_dragged = is_drill && depth > self.tolerance && step.edge.length() > self.tolerance;
        is_dragged.then(|| {
            text!(
                "the move through {} takes a drill sideways in the sheet",
                at()
            )
        })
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
