//! A cut plan as one row of contours, each with the number by which an operator restarts there.
//!
//! A piece's contours are counted in the order in which they are worked, so that 7.3 is the third of piece 7. All the
//! marks or pockets of one operation count as one. What belongs to no piece is counted as if it were piece 0's.

use rustc_hash::FxHashMap;

use super::{CutPlan, FreeingCut, Label, PieceAction, PieceTask, ScrapCut};

/// One contour of a plan.
#[derive(Clone, Copy, Debug)]
pub struct Chore<'a> {
    pub duty: Duty<'a>,
    /// Which of its piece's it is, counted from 1.
    pub contour: usize,
}

/// What is done there.
#[derive(Clone, Copy, Debug)]
pub enum Duty<'a> {
    MarkOffcut(&'a Label),
    Piece(&'a PieceTask),
    CutScrap(&'a ScrapCut),
    FreeOffcut(&'a FreeingCut),
}

impl<'a> Duty<'a> {
    /// Which of the sheet's placements it is done to.
    pub fn placement(self) -> Option<usize> {
        match self {
            Self::Piece(task) => Some(task.placement),
            _ => None,
        }
    }

    /// What is done to that piece.
    pub fn action(self) -> Option<&'a PieceAction> {
        match self {
            Self::Piece(task) => Some(&task.action),
            _ => None,
        }
    }

    /// Whether it is done while the sheet is whole.
    pub fn precedes_cuts(self) -> bool {
        matches!(self, Self::MarkOffcut(_))
            || matches!(self.action(), Some(PieceAction::Work { .. }))
    }
}

impl CutPlan {
    /// In the order in which they are worked.
    pub fn chores(&self) -> Vec<Chore<'_>> {
        let tasks = self
            .tasks
            .iter()
            .filter(|task| task.action != PieceAction::Leave);
        let duties = self
            .offcut_marks
            .iter()
            .map(Duty::MarkOffcut)
            .chain(tasks.map(Duty::Piece))
            .chain(self.scrap_cuts.iter().map(Duty::CutScrap))
            .chain(self.freeing_cuts.iter().map(Duty::FreeOffcut));
        let mut counts = FxHashMap::default();
        duties
            .map(|duty| {
                let count = counts.entry(duty.placement()).or_insert(0);
                *count += 1;
                Chore {
                    duty,
                    contour: *count,
                }
            })
            .collect()
    }
}
