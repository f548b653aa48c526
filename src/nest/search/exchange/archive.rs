//! The sheets of earlier plans, so that the work that went into them is not lost.

use super::pool::Pool;
use super::prices::Prices;
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::packing::Bin;

/// Beyond so many sheets, or pieces on them, the oldest are dropped.
const MOST_SHEETS: usize = 2000;
const MOST_PIECES: usize = 1_000_000;

/// Oldest first.
#[derive(Default)]
pub struct Archive(Vec<Pattern>);

struct Pattern {
    bin: Bin,
    /// By rising kind.
    counts: Vec<(u32, usize)>,
}

impl Archive {
    /// It takes the place of any that holds no more of any kind.
    pub fn add(&mut self, bin: &Bin, catalogue: &Catalogue) {
        let mut parts = Pool::default();
        parts.add_pieces(&bin.pieces, catalogue);
        self.0.retain(|old| {
            old.bin.blank != bin.blank
                || old
                    .counts
                    .iter()
                    .any(|&(kind, count)| count > parts.count(kind))
        });
        self.0.push(Pattern {
            bin: bin.clone(),
            counts: parts.kinds().collect(),
        });
    }

    pub fn trim(&mut self) {
        let mut pieces = 0;
        let newest = self.0.iter().rev().take(MOST_SHEETS).take_while(|pattern| {
            pieces += pattern.bin.pieces.len();
            pieces <= MOST_PIECES
        });
        let dropped = self.0.len() - newest.count();
        self.0.drain(..dropped);
    }

    /// Each sheet, with the worth of those of its pieces that the pool still has.
    pub fn offers<'a>(
        &'a self,
        pool: &Pool,
        prices: &Prices,
    ) -> impl Iterator<Item = (&'a Bin, f64)> {
        let worth =
            |&(kind, count): &(u32, usize)| prices.of(kind) * count.min(pool.count(kind)) as f64;
        self.0
            .iter()
            .map(move |pattern| (&pattern.bin, pattern.counts.iter().map(worth).sum()))
    }

    /// What it takes to weigh all its offers.
    pub fn work(&self) -> u64 {
        self.0
            .iter()
            .map(|pattern| 10 * pattern.counts.len() as u64)
            .sum()
    }
}
