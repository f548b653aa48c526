//! A sheet with its parts on it, as planning and emitting both see it.

use std::collections::BTreeMap;

use super::craft::{Craft, ProcessFamily};
use super::cut::CutKind;
use super::edited::{EditedPiece, PathId};
use super::kerf::{KerfedPart, Placed};
use super::ring::Ring;
use super::scrap::Scrap;
use super::tooling::Tooling;
use crate::geometry::{Barriers, Contour, Point, Vec2};
use crate::model::{HandEdits, Placement, Sheet};
use crate::settings::Cutting;

/// What holds for a sheet in any order.
pub struct Scene<'a> {
    pub craft: &'a Craft,
    /// The first torch's placements, then stand-ins for what other torches cut.
    pub placed: Vec<Placed<'a>>,
    /// How many of those are the first torch's.
    pub pieces: usize,
    pub scrap: Scrap<'a>,
    /// Where the head starts.
    pub home: Point,
    /// Where the scribe is from the torch, along the sheet's axes.
    pub scribe_offset: Vec2,
    /// The way that the machine's X grows, along those too.
    pub machines_x: Vec2,
    /// How far short of the sheet's edge a cut through the skeleton stops, so that a drag knife's holder stays on the table.
    pub short_of_edge: f64,
    /// For cuts through the skeleton.
    pub in_scrap: &'a Tooling,
    /// Which of its nest's sheets it is, counted from 1.
    pub number: usize,
    /// Whether the operator's edits count.
    pub is_editable: bool,
    /// By placement: the pieces whose contours those change.
    pub edited: BTreeMap<usize, EditedPiece>,
    pub sheet: &'a Sheet,
}

impl<'a> Scene<'a> {
    /// `parts` are by id, and must have every part that is on the sheet. It has no edits yet.
    pub fn new(
        (number, sheet): (usize, &'a Sheet),
        cutting: &Cutting,
        craft: &'a Craft,
        in_scrap: &'a Tooling,
        parts: &'a BTreeMap<&'a str, KerfedPart<'a>>,
    ) -> Self {
        let place = |at: &Placement| Placed {
            part: &parts[at.part.as_str()],
            to_sheet: at.transform(),
        };
        let technique = &cutting.technique;
        // The other torches' parts come after those of the first.
        let lane = &sheet.placements[..sheet.placements.len() / technique.torch_count()];
        let mut placed: Vec<_> = lane.iter().map(place).collect();
        if technique.torch_count() > 1 {
            let pitch = technique.lane_height(sheet.height);
            for rise in [-pitch, pitch] {
                placed.extend(lane.iter().map(|at| {
                    place(&Placement {
                        y: at.y + rise,
                        ..at.clone()
                    })
                }));
            }
        }
        let reach = cutting.reach(sheet);
        let zones = Barriers::new(
            cutting.head_zones(sheet),
            cutting.planned_head_room(),
            reach,
        );
        let on_machine = cutting.machine.scribe_offset.unwrap_or_default();
        Self {
            craft,
            scrap: Scrap::new(reach, &sheet.form, zones, &placed),
            placed,
            pieces: lane.len(),
            home: match sheet.askew {
                Some(_) => cutting.frame(sheet).inverse().point(Point::ZERO),
                None => cutting.machine.origin_on(reach),
            },
            scribe_offset: cutting.frame(sheet).inverse_vector(on_machine.into()),
            machines_x: cutting.frame(sheet).inverse_vector(Vec2::new(1.0, 0.0)),
            short_of_edge: match (&craft.family, cutting.machine.table) {
                (ProcessFamily::Knife, Some(_)) => technique.blade_offset.unwrap_or(0.0),
                _ => 0.0,
            },
            in_scrap,
            number,
            is_editable: false,
            edited: BTreeMap::new(),
            sheet,
        }
    }

    /// By placement, the number that each piece has if they are cut in this order.
    pub fn piece_numbers(&self, order: &[usize]) -> Vec<usize> {
        let ordered = self.sheet.in_order(order);
        let mut numbers = vec![0; self.pieces];
        for (place, &placement) in order.iter().enumerate() {
            numbers[placement] = ordered.piece_number(place);
        }
        numbers
    }

    /// Outlines round what earlier jobs have cut from the same plate.
    pub fn cut_earlier(&self) -> &'a [Contour] {
        match self.sheet.around {
            Some(_) => &self.sheet.form.holes,
            None => &[],
        }
    }

    /// Where a piece lies, as its sheet has it.
    pub fn placement(&self, piece: usize) -> &Placement {
        &self.sheet.placements[piece]
    }

    /// What the operator has decided about a piece, if anything.
    pub fn edits(&self, piece: usize) -> Option<&HandEdits> {
        Some(&self.placement(piece).by_hand).filter(|own| self.is_editable && !own.is_empty())
    }

    /// The place in the order that the operator has given a piece.
    pub fn turn(&self, piece: usize) -> Option<usize> {
        self.edits(piece)?.turn
    }

    /// Whether the operator wants a path left uncut.
    pub fn is_skipped(&self, piece: usize, path: PathId) -> bool {
        let edited = self.edited.get(&piece);
        edited.is_some_and(|own| own.skipped.contains(&path))
    }

    /// The path around a piece.
    pub fn outline(&self, placement: usize) -> Ring<'_> {
        self.ring_of(placement, PathId::Outline)
    }

    /// The path in one of a piece's holes.
    pub fn hole(&self, placement: usize, index: usize) -> Ring<'_> {
        self.ring_of(placement, PathId::Hole(index))
    }

    /// `path` must be a closed one.
    pub fn ring_of(&self, placement: usize, path: PathId) -> Ring<'_> {
        let Placed { part, to_sheet } = &self.placed[placement];
        let edited = self.edited.get(&placement);
        let own = edited.and_then(|own| own.circuits.get(&path));
        Ring {
            circuit: own.or(part.circuit(path)).expect("an open cut is no ring"),
            to_sheet,
            kind: match path {
                PathId::Outline => CutKind::Outline,
                _ => CutKind::Hole,
            },
            craft: part.own_craft.as_deref().unwrap_or(self.craft),
            scrap: &self.scrap,
        }
    }
}
