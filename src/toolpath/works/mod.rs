//! What is done to a part while the sheet is whole: marks, fills, pockets, drilled holes and roughing.

mod clearing;
mod drilling;
mod milling;
pub mod roughing;
mod rounds;
mod surface;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub use surface::{USUAL_INTERVAL, labelling};

use super::circuit::Circuit;
use super::craft::Craft;
use super::cut::{Cut, CutKind};
use super::marks::nearest_first;
use super::tooling::Tooling;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::Result;
use crate::geometry::{Chain, Contour, EdgeIndex, Point, Shape};
use crate::model::{BitKind, DrawnAs, Label, Operation, OperationKind, Part};
use crate::words::count;
use milling::{BitsShare, Miller};

/// All of one operation that one bit does on one part.
pub struct Work {
    pub tooling: Tooling,
    pub task: Task,
}

/// In the part's coordinates.
pub enum Task {
    /// In the order of marking.
    Marks(Vec<Chain>),
    Label(Label),
    Fill(Vec<Shape>),
    /// A router's, with their tooling applied. They are the same wherever the piece lies.
    Moves(Vec<Cut>),
}

/// Lower ones come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank<'a> {
    is_roughing: bool,
    order: u32,
    /// The main bit stays in for the outlines.
    is_main: bool,
    /// A drill would wander off the wall of a pocket, and an engraver needs the face.
    is_mill: bool,
    /// In microns. A wide bit clears the way for a fine one.
    diameter: Reverse<u32>,
    number: u32,
    kind: OperationKind,
    name: &'a str,
}

impl Work {
    /// Whether it goes round the contours that later cuts finish.
    pub fn is_roughing(&self) -> bool {
        matches!(&self.task, Task::Moves(cuts) if cuts[0].kind == CutKind::Roughing)
    }

    pub fn rank(&self, craft: &Craft) -> Rank<'_> {
        let Tooling { operation, bit, .. } = &self.tooling;
        let own = bit.unwrap_or_default();
        Rank {
            is_roughing: self.is_roughing(),
            order: operation.order.unwrap_or(Operation::USUAL_ORDER),
            is_main: *bit == craft.toolbox.main,
            is_mill: own.kind == BitKind::Mill,
            diameter: Reverse((1e3 * own.diameter) as u32),
            number: own.number,
            kind: operation.kind,
            name: &operation.name,
        }
    }
}

/// The pockets and holes that share their tooling.
struct Hollows {
    tooling: Tooling,
    /// The cuts of each.
    each: Vec<Vec<Cut>>,
}

/// Gathers the works of one part.
pub struct Works<'a> {
    part: &'a Part,
    craft: &'a Craft,
    works: Vec<Work>,
    /// By the operation's name and the bit's number.
    milled: BTreeMap<(String, u32), Hollows>,
    /// Where a pocket is too narrow for every bit.
    narrows: Vec<Point>,
}

impl<'a> Works<'a> {
    /// With its marks, fills, label and pockets.
    pub fn new(part: &'a Part, craft: &'a Craft) -> Result<Self> {
        let mut works = Self {
            part,
            craft,
            works: surface::works(part, craft)?,
            milled: BTreeMap::new(),
            narrows: Vec::new(),
        };
        let Some(miller) = Miller::new(craft).filter(|_| !part.pockets.is_empty()) else {
            return Ok(works);
        };
        let edges = EdgeIndex::new(part.shape.edges().copied());
        for pocket in &part.pockets {
            let milled = miller.pocket(pocket, &part.shape, &edges)?;
            works.narrows.extend(milled.narrows);
            works.add(milled.shares);
        }
        Ok(works)
    }

    /// Takes a hole that is drilled, or whose operation has another bit than the main one.
    pub fn takes_hole(
        &mut self,
        hole: &Contour,
        operation: &Operation,
        drawn_as: Option<&DrawnAs>,
    ) -> Result<bool> {
        let milled = Miller::new(self.craft).map(|miller| miller.hole(hole, operation, drawn_as));
        Ok(self.add(milled.transpose()?.unwrap_or_default()))
    }

    /// Takes a hole that the main bit does not fit, if a finer one does.
    pub fn takes_narrow_hole(&mut self, hole: &Contour, operation: &Operation) -> Result<bool> {
        let milled = Miller::new(self.craft).map(|miller| miller.narrow_hole(hole, operation));
        Ok(self.add(milled.transpose()?.unwrap_or_default()))
    }

    /// Whether there were any.
    fn add(&mut self, shares: Vec<BitsShare>) -> bool {
        let has_any = !shares.is_empty();
        for BitsShare { tooling, cuts } in shares {
            let key = (
                tooling.operation.name.clone(),
                tooling.bit.unwrap_or_default().number,
            );
            let cuts = tooling.applied(cuts);
            self.milled
                .entry(key)
                .or_insert(Hollows {
                    tooling,
                    each: Vec::new(),
                })
                .each
                .push(cuts);
        }
        has_any
    }

    /// Adds the passes that come before a finishing pass or an onion skin, and tells the circuits of them.
    pub fn rough(&mut self, holes: &mut [Circuit], outline: &mut Circuit) -> Result<()> {
        let cuts = roughing::cuts(self.part, holes, Some(outline), self.craft);
        if !cuts.is_empty() {
            let tooling = self
                .craft
                .toolbox
                .cutting(self.craft.said.usual_operation(OperationKind::Cut))?;
            self.works.push(Work {
                tooling,
                task: Task::Moves(cuts),
            });
        }
        Ok(())
    }

    pub fn finish(mut self) -> (Vec<Work>, Option<Diagnostic>) {
        for Hollows { tooling, mut each } in self.milled.into_values() {
            let starts: Vec<_> = each.iter().map(|cuts| cuts[0].pierce).collect();
            let cuts = nearest_first(&starts)
                .into_iter()
                .flat_map(|i| std::mem::take(&mut each[i]));
            self.works.push(Work {
                tooling,
                task: Task::Moves(cuts.collect()),
            });
        }
        let at = self.narrows;
        let warning = (!at.is_empty()).then(|| {
            let message = text!(
                "pockets are too narrow for every bit in {}, left standing {}; a finer {tool=} would clear more",
                count(at.len(), "place"),
                Text::at(&at)
            );
            Diagnostic::left_out(message).at(at)
        });
        (self.works, warning)
    }
}
