//! The moves of a whole sheet.

use super::cut::{Cut, CutKind};
use super::edited::PathId;
use crate::diagnostic::Diagnostic;
use crate::geometry::{Barriers, Point};
use crate::model::{CutPlan, Figures};

/// The cuts of one sheet, in order.
#[derive(Clone, Debug, Default)]
pub struct Toolpath {
    pub cuts: Vec<Cut>,
    /// What they follow from.
    pub plan: CutPlan,
    /// The placements that the first torch cuts or has cut, in that order.
    pub order: Vec<usize>,
    /// For a thermal process: the heat order, then the travel order.
    pub comparison: Option<[Figures; 2]>,
    pub warnings: Vec<Diagnostic>,
    pub skipped: Vec<Skipped>,
}

/// A contour that the operator has chosen to leave uncut.
#[derive(Clone, Copy, Debug)]
pub struct Skipped {
    /// The number of its piece.
    pub piece: usize,
    pub path: PathId,
    /// Its middle, on the sheet.
    pub at: Point,
}

impl Toolpath {
    /// Its cuts without those that mark and free the offcuts.
    pub fn cuts_for_the_job(&self) -> impl Iterator<Item = &Cut> {
        let marks = self.plan.offcut_marks.len();
        let through_skeleton = marks + 1..=marks + self.plan.scrap_cuts.len();
        self.cuts.iter().filter(move |cut| {
            cut.placement.is_some()
                || cut.kind == CutKind::Pass
                || through_skeleton.contains(&cut.contour)
        })
    }

    /// Whether those of the job's cuts that go through the sheet leave the head its room.
    pub(super) fn keeps_clear_of(&self, zones: &Barriers) -> bool {
        let through = self.cuts_for_the_job().filter(|cut| !cut.kind.is_surface());
        through
            .flat_map(|cut| &cut.steps)
            .all(|step| zones.is_clear(step.edge))
    }

    /// For the sheet with its placements put in the order of cutting.
    pub fn renumber(&mut self) {
        let places = self.plan.places();
        for cut in &mut self.cuts {
            cut.placement = cut.placement.map(|placement| places[placement]);
        }
        self.order.sort_unstable();
        self.plan = self.plan.renumbered();
    }
}
