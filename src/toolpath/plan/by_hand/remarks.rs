//! Tells where a cut plan differs from the operator's edits, and what those leave uncut.
//!
//! It looks at the finished plan, so it says the same of one that was stored.

use super::places::named;
use super::{order, start};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::model::{CutPlan, PieceAction, PieceTask, Placement, Sheet};
use crate::toolpath::edited::PathId;
use crate::toolpath::kerf::Placed;
use crate::toolpath::path::Skipped;
use crate::toolpath::plan::holds::Holds;
use crate::toolpath::plan::order::{followers, hosts};
use crate::toolpath::scene::Scene;

/// For a sheet on which no edit can be followed.
pub fn of_barred(sheet: &Sheet, why: &str) -> Vec<Diagnostic> {
    let remark = |(index, at): (usize, &Placement)| {
        let message = text!("its edits by hand are not followed: {}", why);
        let remark = of_piece(
            Diagnostic::no_effect(message),
            at,
            sheet.piece_number(index),
        );
        (!at.by_hand.is_empty()).then_some(remark)
    };
    sheet
        .placements
        .iter()
        .enumerate()
        .filter_map(remark)
        .collect()
}

fn of_piece(remark: Diagnostic, at: &Placement, number: usize) -> Diagnostic {
    remark
        .within(format!("piece {number}"))
        .within(Place::of_part(&at.part))
}

/// A plan, and the sheet that it is for.
pub struct Review<'a> {
    scene: &'a Scene<'a>,
    plan: &'a CutPlan,
    /// The pieces that it is still to cut.
    order: Vec<usize>,
    /// By placement.
    numbers: Vec<usize>,
}

impl<'a> Review<'a> {
    /// `None` if nothing on the sheet is edited.
    pub fn new(scene: &'a Scene<'a>, plan: &'a CutPlan) -> Option<Self> {
        (0..scene.pieces).find_map(|piece| scene.edits(piece))?;
        let order = plan.order();
        Some(Self {
            scene,
            plan,
            numbers: scene.piece_numbers(&order),
            order: order[plan.done..].to_vec(),
        })
    }

    /// Each names its piece.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut remarks = self.of_order();
        remarks.extend(self.plan.tasks.iter().filter_map(|own| self.of_start(own)));
        for &piece in &self.order {
            let own = self.scene.edited.get(&piece).map(|own| &own.remarks);
            remarks.extend(own.into_iter().flatten().map(|own| (piece, own.clone())));
        }
        remarks.extend(self.of_skips());
        let named = |(piece, remark): (usize, Diagnostic)| {
            of_piece(remark, self.scene.placement(piece), self.numbers[piece])
        };
        remarks.into_iter().map(named).collect()
    }

    /// In the order of their pieces.
    pub fn skipped(&self) -> Vec<Skipped> {
        let skipped = |(piece, path): (usize, PathId)| {
            let Placed { part, to_sheet } = &self.scene.placed[piece];
            Skipped {
                piece: self.numbers[piece],
                path,
                at: to_sheet.point(part.middle_of(path)),
            }
        };
        self.skips().map(skipped).collect()
    }

    fn skips(&self) -> impl Iterator<Item = (usize, PathId)> {
        self.order.iter().flat_map(|&piece| {
            let paths = self.scene.edited.get(&piece).map(|own| &own.skipped);
            paths.into_iter().flatten().map(move |&path| (piece, path))
        })
    }

    fn of_skips(&self) -> Vec<(usize, Diagnostic)> {
        let mut remarks = Vec::new();
        for (piece, path) in self.skips() {
            let Placed { part, to_sheet } = &self.scene.placed[piece];
            let name = named(part, path, to_sheet);
            let message = match (path, self.guest_in(piece, path)) {
                (PathId::Outline, _) => text!(
                    "its outline is skipped, so it stays in the sheet, though it is counted and labelled as a part"
                ),
                (_, Some(guest)) => text!(
                    "{} is skipped, but piece {} is still cut out of it",
                    name,
                    self.numbers[guest]
                ),
                _ => text!("{} is skipped, and will not be cut", name),
            };
            let at = to_sheet.point(part.middle_of(path));
            remarks.push((piece, Diagnostic::left_out(message).at([at])));
        }
        remarks
    }

    /// A piece that is to be cut, and lies in this hole.
    fn guest_in(&self, host: usize, path: PathId) -> Option<usize> {
        let PathId::Hole(index) = path else {
            return None;
        };
        let hole = self.scene.hole(host, index);
        let rim = hole.circuit.contour.transformed(hole.to_sheet);
        let is_guest = |other: &usize| {
            let Placed { part, to_sheet } = &self.scene.placed[*other];
            let point = to_sheet.point(part.drawn.shape.outer().edges()[0].start);
            *other != host && rim.encloses(point) && self.order.contains(other)
        };
        self.scene.scrap.parts_meeting(rim.bounds()).find(is_guest)
    }

    fn of_start(&self, task: &PieceTask) -> Option<(usize, Diagnostic)> {
        let piece = task.placement;
        let (path, cut) = match &task.action {
            PieceAction::Hole { index, cut } => (PathId::Hole(*index), cut),
            PieceAction::Outline { cut, .. } => (PathId::Outline, cut),
            _ => return None,
        };
        let ring = self.scene.ring_of(piece, path);
        ring.circuit.wished_start?;
        let site = ring.site(cut.start.entry);
        let moved = start::miss(&ring, &site)?;
        let mut risks = Vec::new();
        if ring.craft.has_leads() || ring.craft.pierce_margin > 0.0 {
            risks.push("the lead-in or its pierce would mark a part or leave the plate");
        }
        if ring.circuit.tab_span.is_some() {
            risks.push("it would spoil a tab");
        }
        if path == PathId::Outline && Holds::are_needed(ring.craft) {
            risks.push("a piece would come loose too early");
        }
        let message = text!(
            "the start of {} is moved by {}, to {}: where it was put, {}",
            named(self.scene.placed[piece].part, path, ring.to_sheet),
            Text::length(moved),
            Text::point(site.point),
            risks.join(", or ")
        );
        Some((piece, Diagnostic::repaired(message).at([site.point])))
    }

    /// A restart and chosen pieces keep the order that their sheet was given.
    fn of_order(&self) -> Vec<(usize, Diagnostic)> {
        let scene = self.scene;
        let wished = order::wished(scene, &self.order);
        if self.order.len() < scene.pieces || wished == self.order {
            return Vec::new();
        }
        let hosts = hosts(scene);
        let followers = followers(scene, Holds::where_needed(scene).as_ref());
        let remark = |(first, then): (usize, usize)| {
            let why = if hosts[first].contains(&then) {
                "which lies in it, and would come loose uncut"
            } else {
                "which it holds in the sheet"
            };
            let message = text!(
                "the order is changed, so that it is cut after piece {}, {}",
                self.numbers[first],
                why
            );
            (then, Diagnostic::repaired(message))
        };
        let conflicts = order::conflicts(&wished, &followers);
        conflicts.into_iter().map(remark).collect()
    }
}
