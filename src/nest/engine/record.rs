//! The best packing that the searches have found so far.

use super::catalogue::Catalogue;
use super::packing::{Packing, Score};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::Layout;
use crate::nest::budget::Clock;
use crate::nest::problem::verify::{out_of_stock, verify};

/// The best packing so far, and some that it replaced, to fall back on should it fail verification.
pub struct Record<'a> {
    catalogue: &'a Catalogue<'a>,
    clock: &'a Clock<'a>,
    /// Best last.
    history: Vec<(Score, Packing)>,
}

impl<'a> Record<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>, clock: &'a Clock<'a>) -> Self {
        Self {
            catalogue,
            clock,
            history: Vec::new(),
        }
    }

    /// Keeps `packing` unless a better one is known.
    pub fn offer(&mut self, packing: &Packing) {
        const KEPT: usize = 8;
        let score = packing.score(self.catalogue);
        if self
            .history
            .last()
            .is_none_or(|(best, held)| score <= *best && held != packing)
        {
            debug_assert!(
                self.history.is_empty() || self.census(packing) == self.census(self.best()),
                "a search lost or gained a part"
            );
            // The first two stay, as they come from simpler methods than the rest.
            if self.history.len() == KEPT {
                self.history.remove(2);
            }
            self.history.push((score, packing.clone()));
        }
    }

    /// How many parts of each kind a packing holds.
    fn census(&self, packing: &Packing) -> Vec<usize> {
        let mut counts = vec![0; self.catalogue.kinds.len()];
        for piece in packing.bins.iter().flat_map(|bin| &bin.pieces) {
            counts[self.catalogue.pose(piece.pose).kind as usize] += 1;
        }
        counts
    }

    /// Puts `packing` first, whatever its score.
    pub fn impose(&mut self, packing: Packing) {
        self.history.push((packing.score(self.catalogue), packing));
    }

    /// Tells the listener how things stand.
    pub fn report(&self) {
        self.clock
            .report(self.best().bins.len(), self.best().density(self.catalogue));
        self.clock.show(|| self.best().to_layout(self.catalogue));
    }

    pub fn best(&self) -> &Packing {
        &self
            .history
            .last()
            .expect("a first packing is offered before any search")
            .1
    }

    fn best_first(self) -> impl Iterator<Item = (Score, Packing)> {
        self.history.into_iter().rev()
    }
}

/// The best recorded packing that passes [`verify`].
pub fn best_valid(record: Record, catalogue: &Catalogue) -> Result<Layout> {
    let mut fault = Text::default();
    for (score, packing) in record.best_first() {
        if score.overdrawn > 0 {
            return Err(out_of_stock(score.overdrawn));
        }
        let layout = packing.to_layout(catalogue);
        match verify(catalogue.problem, &layout) {
            Ok(()) => return Ok(layout),
            Err(found) => fault = found,
        }
        debug_assert!(false, "a search left an invalid layout: {fault:?}");
    }
    Err(Error::failed_check(text!(
        "no layout passed verification: {}",
        fault
    )))
}
