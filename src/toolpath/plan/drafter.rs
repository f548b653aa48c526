//! Works through the pieces of a sheet in a given order, and plans each one's cuts.

use std::collections::BTreeMap;

use super::common_line::{Kerfs, ending_firmly};
use super::contour::closed_cut;
use super::holds::Holds;
use super::lead::Start;
use super::order::{self, HoleOrders};
use super::{chain, skeleton};
use crate::geometry::{Chain, Edge, Point, Vec2};
use crate::model::{CutOrder, CutPlan, OutlineRun, PieceAction, PieceTask};
use crate::toolpath::craft::ProcessFamily;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::edited::PathId;
use crate::toolpath::emit::{Head, shared};
use crate::toolpath::kerf::Placed;
use crate::toolpath::ring::Ring;
use crate::toolpath::scene::Scene;

/// What it is worth, in millimetres of travel, to keep a rapid off a loose piece, to end a cut where the
/// part is held, and to save a pierce by a link.
const BLOCKED: f64 = 250.0;
const UNHELD: f64 = 2000.0;
const UNLINKED: f64 = 400.0;
/// The way on from a hole and from an outline counts so many times as much as the way to it. An entry on
/// the side that faces the next stop spares the head a rapid over what it has just cut loose.
const ONWARD_FROM_A_HOLE: f64 = 2.0;
const ONWARD_FROM_AN_OUTLINE: f64 = 1.5;

/// A cut plan in the making.
pub struct Drafter<'a> {
    scene: &'a Scene<'a>,
    holds: Option<&'a Holds>,
    hole_orders: &'a HoleOrders<'a>,
    hole_order: CutOrder,
    plan: CutPlan,
    /// It performs each task as that is planned, since the next depends on where it ends.
    head: Head<'a>,
    is_cut: Vec<bool>,
    kerfs: Kerfs,
}

impl<'a> Drafter<'a> {
    /// `hole_order` picks among each part's `hole_orders`. The first `done` pieces are cut already.
    pub fn new(
        scene: &'a Scene<'a>,
        holds: Option<&'a Holds>,
        hole_orders: &'a HoleOrders<'a>,
        hole_order: CutOrder,
        done: usize,
    ) -> Self {
        let head = Head::rehearsing(scene, done);
        let mut kerfs = Kerfs::new(scene.craft.kerf);
        for piece in 0..done {
            let kerf = head.emitter().shared_kerf(&scene.outline(piece));
            kerfs.add(kerf.0.into_iter());
        }
        Self {
            scene,
            holds,
            hole_orders,
            hole_order,
            plan: CutPlan {
                done,
                ..CutPlan::default()
            },
            head,
            is_cut: (0..scene.placed.len()).map(|piece| piece < done).collect(),
            kerfs,
        }
    }

    /// Marks, pockets and the like come first, while the sheet is whole. Each piece's holes come before its outline.
    pub fn follow(mut self, order: &[usize]) -> CutPlan {
        let scene = self.scene;
        if self.plan.done == 0 {
            self.works(order);
        }
        let batches = if scene.craft.said.chain {
            chain::batches(order, &order::hosts(scene))
        } else {
            order.chunks(1).collect()
        };
        let mut later = order.iter().skip(1);
        for batch in batches {
            for &piece in batch {
                self.inside(piece);
            }
            for &piece in batch {
                self.outline(piece, later.next().copied());
            }
        }
        self.plan.scrap_cuts = skeleton::cuts(scene);
        self.plan
    }

    /// One sort of work is done on all pieces before the next, so that each bit is fitted once.
    fn works(&mut self, order: &[usize]) {
        let scene = self.scene;
        let mut rounds = BTreeMap::<_, Vec<_>>::new();
        for &piece in order {
            for (index, work) in scene.placed[piece].part.works.iter().enumerate() {
                rounds
                    .entry(work.rank(scene.craft))
                    .or_default()
                    .push((piece, index));
            }
        }
        // To and fro, so that the head finishes where it is to start cutting.
        let count = rounds.len();
        for (round, works) in rounds.into_values().enumerate() {
            let mut pieces: Vec<_> = works.chunk_by(|a, b| a.0 == b.0).collect();
            if (count - round) % 2 == 1 {
                pieces.reverse();
            }
            for &(piece, index) in pieces.into_iter().flatten() {
                self.add(piece, PieceAction::Work { index });
            }
        }
    }

    fn add(&mut self, placement: usize, action: PieceAction) {
        let task = PieceTask { placement, action };
        self.head.perform(&task);
        self.plan.tasks.push(task);
    }

    fn inside(&mut self, piece: usize) {
        let scene = self.scene;
        let part = scene.placed[piece].part;
        for index in 0..part.spots.len() {
            self.add(piece, PieceAction::Spot { index });
        }
        // An open cut has the part on both sides, so there is no scrap for a lead.
        for index in 0..part.slits.len() {
            if !scene.is_skipped(piece, PathId::Slit(index)) {
                self.add(piece, PieceAction::Slit { index });
            }
        }
        let holes = self.holes(piece);
        for (i, &index) in holes.iter().enumerate() {
            let hole = scene.hole(piece, index);
            if let Some(runs) = self.shared_hole(&hole) {
                self.add(piece, PieceAction::SharedHole { index, runs });
                continue;
            }
            let torch = self.head.at();
            let next = holes
                .get(i + 1)
                .map(|&next| scene.hole(piece, next).centre());
            let travel = |at: Point| {
                at.distance(torch) + next.map_or(0.0, |next| ONWARD_FROM_A_HOLE * at.distance(next))
            };
            let can_tip = hole.can_tip();
            let drawback = |start: &Start| {
                let is_blocked = can_tip && self.head.seems_blocked(torch, start.pierce());
                if is_blocked { BLOCKED } else { 0.0 }
            };
            let cut = closed_cut(&hole, travel, drawback, |_| false);
            self.add(piece, PieceAction::Hole { index, cut });
        }
    }

    /// `None` if it is to be cut whole. A small hole is, since it has a feed of its own.
    fn shared_hole(&self, hole: &Ring) -> Option<Vec<OutlineRun>> {
        let may_share = self.scene.craft.said.common_line
            && !hole.is_small()
            && hole.circuit.wished_start.is_none()
            && hole.circuit.tab_span.is_none();
        may_share.then(|| self.kerfs.runs(&Chain(hole.edges())))?
    }

    /// From the end of their order that is nearer to the head.
    fn holes(&self, piece: usize) -> Vec<usize> {
        let id = self.scene.placed[piece].part.drawn.id.as_str();
        let mut holes = self.hole_orders[id].by(self.hole_order).to_vec();
        holes.retain(|&hole| !self.scene.is_skipped(piece, PathId::Hole(hole)));
        let away = |&hole: &usize| {
            self.scene
                .hole(piece, hole)
                .centre()
                .distance(self.head.at())
        };
        if holes.last().map(away) < holes.first().map(away) {
            holes.reverse();
        }
        holes
    }

    fn outline(&mut self, piece: usize, next: Option<usize>) {
        if self.scene.craft.said.as_drawn || self.scene.is_skipped(piece, PathId::Outline) {
            return self.add(piece, PieceAction::Leave);
        }
        let shares_cuts = self.scene.craft.said.common_line;
        let shared = shares_cuts.then(|| self.shared_outline(piece)).flatten();
        let action = shared.unwrap_or_else(|| self.closed_outline(piece, next));
        let before = self.head.cuts().len();
        self.add(piece, action);
        if shares_cuts {
            // A tab counts as cut, so that the neighbour leaves it. A mitre counts only if it is cut.
            self.kerfs
                .add(self.scene.outline(piece).edges().into_iter());
            // A drag knife's moves are those of its holder, which runs on past the corner where its tip stops.
            let craft = self.scene.craft;
            if !matches!(craft.family, ProcessFamily::Knife) || craft.can.turns {
                self.kerfs
                    .add(self.head.cuts()[before..].iter().flat_map(Cut::lit_edges));
            }
        }
        self.is_cut[piece] = true;
    }

    /// `None` if the neighbours' cuts have done none of it.
    fn shared_outline(&self, piece: usize) -> Option<PieceAction> {
        let outline = self.scene.outline(piece);
        let mitred = shared::mitred(&outline);
        let runs = self.kerfs.runs(&mitred)?;
        let is_firm = |at: Point, outwards: Vec2| self.is_firm(piece, at, outwards);
        Some(PieceAction::SharedOutline {
            runs: ending_firmly(runs, &mitred, self.scene.craft.kerf, is_firm),
            tab: outline.circuit.tab_span,
        })
    }

    fn closed_outline(&self, piece: usize, next: Option<usize>) -> PieceAction {
        let scene = self.scene;
        let torch = self.head.at();
        let target = next.map(|next| self.first_stop(next));
        let follows_outline = self
            .head
            .cuts()
            .last()
            .is_some_and(|last| last.kind == CutKind::Outline);
        let may_link = scene.craft.said.chain && follows_outline;
        let can_link = |pierce: Point| {
            let is_uncut = |other: usize| other != piece && !self.is_cut[other];
            chain::can_link(scene, self.holds, Edge::line(torch, pierce), is_uncut)
        };
        let drawback = |start: &Start| {
            let leaves_over_loose = |to: Point| self.leaves_over_loose(piece, start.site.point, to);
            let faults = [
                (self.head.seems_blocked(torch, start.pierce()), BLOCKED),
                (target.is_some_and(leaves_over_loose), BLOCKED),
                (self.is_unheld(piece, start), UNHELD),
                (may_link && !can_link(start.pierce()), UNLINKED),
            ];
            faults
                .iter()
                .filter(|(has, _)| *has)
                .map(|(_, cost)| cost)
                .sum()
        };
        let travel = |at: Point| {
            at.distance(torch)
                + target.map_or(0.0, |target| ONWARD_FROM_AN_OUTLINE * at.distance(target))
        };
        let outline = scene.outline(piece);
        let cut = closed_cut(&outline, travel, drawback, |start| {
            self.is_unheld(piece, start)
        });
        let is_linked = may_link && can_link(self.head.emitter().closed(&outline, &cut)[0].pierce);
        PieceAction::Outline { cut, is_linked }
    }

    /// Whether the rapid from the end of a piece's outline would pass over that piece, or another loose one.
    fn leaves_over_loose(&self, piece: usize, from: Point, to: Point) -> bool {
        let Placed { part, to_sheet } = &self.scene.placed[piece];
        let has_tabs = self.scene.outline(piece).circuit.tab_span.is_some();
        let can_tip = self.scene.craft.head_radius.is_some() && !has_tabs;
        let as_drawn = || to_sheet.inverse().edge(&Edge::line(from, to));
        self.head.seems_blocked(from, to)
            || (can_tip && part.drawn.shape.outer().is_passed_over(as_drawn()))
    }

    /// Whether an outline that starts there would end on loose plate, or its lead-in free another piece.
    fn is_unheld(&self, piece: usize, start: &Start) -> bool {
        let Some(holds) = self.holds else {
            return false;
        };
        let craft = self.scene.craft;
        let is_uncut = |other: usize| other != piece && !self.is_cut[other];
        // Twice what a lead-in and its kerf take, so that one point lies beyond their reach.
        let last = start
            .site
            .last_stretch(2.0 * (craft.lead_length + craft.kerf), craft.kerf);
        last.into_iter()
            .any(|(at, outwards)| !self.is_firm(piece, at, outwards))
            || start
                .lead
                .is_some_and(|lead| holds.is_severed_by(&lead.path, is_uncut))
    }

    fn is_firm(&self, piece: usize, at: Point, outwards: Vec2) -> bool {
        let is_uncut = |other: usize| !self.is_cut[other];
        self.holds
            .is_none_or(|holds| holds.is_firm(piece, at, outwards, &self.scene.scrap, is_uncut))
    }

    /// About where the head will go for a piece.
    fn first_stop(&self, piece: usize) -> Point {
        let scene = self.scene;
        // Between linked outlines, the holes are done already.
        if let Some(&hole) = self
            .holes(piece)
            .first()
            .filter(|_| !scene.craft.said.chain)
        {
            return scene.hole(piece, hole).centre();
        }
        let torch = self.head.at();
        let Placed { part, to_sheet } = &scene.placed[piece];
        let points = part
            .outline
            .entries
            .iter()
            .map(|entry| to_sheet.point(entry.point));
        points
            .min_by(|a, b| {
                a.distance_squared(torch)
                    .total_cmp(&b.distance_squared(torch))
            })
            .unwrap_or(torch)
    }
}
