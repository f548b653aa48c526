//! The parts that have no place on the full sheets.

use std::collections::BTreeMap;

use crate::nest::engine::catalogue::{Catalogue, PosedPart};

/// How many there are of each kind.
#[derive(Clone, Debug, Default)]
pub struct Pool(BTreeMap<u32, usize>);

impl Pool {
    pub fn add(&mut self, kind: u32, count: usize) {
        if count > 0 {
            *self.0.entry(kind).or_default() += count;
        }
    }

    pub fn add_pieces(&mut self, pieces: &[PosedPart], catalogue: &Catalogue) {
        pieces
            .iter()
            .for_each(|piece| self.add(catalogue.pose(piece.pose).kind, 1));
    }

    /// Whether there was one.
    pub fn take(&mut self, kind: u32) -> bool {
        match self.0.get_mut(&kind) {
            None => return false,
            Some(1) => _ = self.0.remove(&kind),
            Some(count) => *count -= 1,
        }
        true
    }

    pub fn count(&self, kind: u32) -> usize {
        self.0.get(&kind).copied().unwrap_or(0)
    }

    /// Each with how many there are.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = (u32, usize)> {
        self.0.iter().map(|(&kind, &count)| (kind, count))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn area(&self, catalogue: &Catalogue) -> f64 {
        self.kinds()
            .map(|(kind, count)| catalogue.kinds[kind as usize].area * count as f64)
            .sum()
    }
}
