//! A sheet on which pieces are lifted and laid.

use fastrand::Rng;

use crate::geometry::{Rect, boxes_meet};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;

/// A sheet, as far as it may be used.
#[derive(Clone)]
pub struct Table {
    pub blank: usize,
    pub room: Rect,
    /// The sheet's obstacles, and after them its pieces. Each has the box of its outline.
    all: Vec<(PosedPart, Rect)>,
    obstacles: usize,
}

impl Table {
    pub fn new(bin: &Bin, room: Rect, catalogue: &Catalogue) -> Self {
        let obstacles = &catalogue.blanks[bin.blank].obstacles;
        let all = obstacles
            .iter()
            .chain(&bin.pieces)
            .map(|&piece| (piece, piece.reach(catalogue)));
        Self {
            blank: bin.blank,
            room,
            all: all.collect(),
            obstacles: obstacles.len(),
        }
    }

    pub fn pieces(&self) -> impl Iterator<Item = PosedPart> {
        self.all[self.obstacles..].iter().map(|&(piece, _)| piece)
    }

    pub fn any_piece(&self, random: &mut Rng) -> Option<PosedPart> {
        let index = random.choice(self.obstacles..self.all.len())?;
        Some(self.all[index].0)
    }

    /// Obstacles too.
    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = PosedPart> {
        self.all
            .iter()
            .filter(move |(_, reach)| boxes_meet(reach, &area))
            .map(|&(piece, _)| piece)
    }

    /// The work of one look at everything on it.
    pub fn scan_work(&self) -> u64 {
        2 * self.all.len() as u64
    }

    pub fn lay(&mut self, piece: PosedPart, catalogue: &Catalogue) {
        self.all.push((piece, piece.reach(catalogue)));
    }

    /// Returns false for an obstacle, which stays.
    pub fn lift(&mut self, piece: PosedPart) -> bool {
        let is_it =
            |(other, _): &(PosedPart, Rect)| other.pose == piece.pose && other.at == piece.at;
        let found = self.all[self.obstacles..].iter().rposition(is_it);
        if let Some(index) = found {
            self.all.swap_remove(self.obstacles + index);
        }
        found.is_some()
    }
}
