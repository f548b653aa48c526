//! A layout as the searches hold it.

use super::catalogue::{Catalogue, PosedPart};
use crate::geometry::Rect;
use crate::nest::problem::sort_fullest_first;

/// One sheet and the pieces on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Bin {
    pub blank: usize,
    pub pieces: Vec<PosedPart>,
}

/// Every part on some sheet. The last sheet is the one whose offcut counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Packing {
    pub bins: Vec<Bin>,
}

/// Lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    /// Sheets used beyond those in stock.
    pub overdrawn: usize,
    pub cost: f64,
    /// How far the last sheet is used.
    pub length: f64,
}

/// Of a blank as the next sheet. Lower is better, field by field.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rank {
    is_used_up: bool,
    /// Its cost for its area, coarsely enough for equal rates to tie.
    rate: f32,
    smallness: f64,
}

impl Bin {
    pub fn empty(blank: usize) -> Self {
        Self {
            blank,
            pieces: Vec::new(),
        }
    }

    pub fn room(&self, catalogue: &Catalogue) -> Rect {
        catalogue.blanks[self.blank].size.to_rect()
    }

    /// The kind of each of its pieces.
    pub fn kinds(&self, catalogue: &Catalogue) -> impl Iterator<Item = u32> {
        self.pieces
            .iter()
            .map(|piece| catalogue.pose(piece.pose).kind)
    }

    pub fn length(&self, catalogue: &Catalogue) -> f64 {
        self.pieces
            .iter()
            .map(|piece| piece.bounds(catalogue).x1)
            .fold(0.0, f64::max)
    }

    /// No length under this can hold the parts' area. It is a hair over, so that it can be reached.
    pub fn least_length(&self, catalogue: &Catalogue) -> f64 {
        self.area(catalogue) / self.room(catalogue).height() * (1.0 + 1e-5)
    }

    /// This one, unless the other is shorter.
    pub fn shorter_of<'a>(&'a self, other: &'a Self, catalogue: &Catalogue) -> &'a Self {
        if other.length(catalogue) < self.length(catalogue) {
            other
        } else {
            self
        }
    }

    /// The length, out of `whole`, that holds about `pieces` of the sheet's. If that is too short to
    /// move the longest part about in, it is longer, but never by so much that work on it is slow.
    pub fn stretch_of(&self, pieces: usize, whole: f64, catalogue: &Catalogue) -> f64 {
        const MOST_PIECES: usize = 4000;
        let holding = |pieces: usize| whole * pieces as f64 / self.pieces.len() as f64;
        holding(pieces).max((2.5 * catalogue.longest).min(holding(MOST_PIECES)))
    }

    /// The parts' share of the blank.
    pub fn fill(&self, catalogue: &Catalogue) -> f64 {
        self.area(catalogue) / catalogue.blanks[self.blank].area
    }

    pub fn area(&self, catalogue: &Catalogue) -> f64 {
        self.pieces
            .iter()
            .map(|piece| catalogue.kind_of(piece.pose).area)
            .sum()
    }
}

impl Packing {
    /// Each sheet with the room that the nest takes of it. The last one's ends at its length.
    pub fn used_rooms(&self, catalogue: &Catalogue) -> impl Iterator<Item = (&Bin, Rect)> {
        self.bins.iter().enumerate().map(move |(i, bin)| {
            let mut room = bin.room(catalogue);
            if i + 1 == self.bins.len() {
                room.x1 = bin.length(catalogue);
            }
            (bin, room)
        })
    }

    /// Adds an empty sheet that can take `kind`: one that is in stock, then the cheapest for its
    /// area, then the largest.
    pub fn open_bin(&mut self, catalogue: &Catalogue, kind: u32) {
        let blanks = self.next_blanks(catalogue, || std::iter::once(kind));
        let blank = blanks
            .first()
            .expect("every kind in the catalogue fits a blank");
        self.bins.push(Bin::empty(*blank));
    }

    /// The few blanks that are worth trying next for some of these kinds: those in stock if any is, the cheapest for their area first.
    pub fn next_blanks<I: Iterator<Item = u32>>(
        &self,
        catalogue: &Catalogue,
        kinds: impl Fn() -> I,
    ) -> Vec<usize> {
        const MOST_TRIED: usize = 6;
        let mut ranked: Vec<_> = (0..catalogue.blanks.len())
            .filter(|&blank| kinds().any(|kind| catalogue.takes(blank, kind)))
            .map(|blank| (self.rank_of(blank, catalogue), blank))
            .collect();
        ranked.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let has_stock = ranked.first().is_some_and(|(rank, _)| !rank.is_used_up);
        ranked.retain(|(rank, _)| !(has_stock && rank.is_used_up));
        ranked
            .into_iter()
            .take(MOST_TRIED)
            .map(|(_, blank)| blank)
            .collect()
    }

    fn rank_of(&self, index: usize, catalogue: &Catalogue) -> Rank {
        let blank = &catalogue.blanks[index];
        Rank {
            is_used_up: self.bins.len() >= blank.quantity && self.uses(index) >= blank.quantity,
            rate: (blank.cost / blank.area) as f32,
            smallness: -blank.area,
        }
    }

    /// For each blank, how many sheets it takes of that.
    pub fn all_uses(&self, catalogue: &Catalogue) -> Vec<usize> {
        let mut uses = vec![0; catalogue.blanks.len()];
        for bin in &self.bins {
            uses[bin.blank] += 1;
        }
        uses
    }

    /// How many sheets it takes of one blank.
    pub fn uses(&self, blank: usize) -> usize {
        self.bins.iter().filter(|bin| bin.blank == blank).count()
    }

    /// Drops empty sheets, and puts the one that is least full last.
    pub fn tidy(&mut self, catalogue: &Catalogue) {
        self.bins.retain(|bin| !bin.pieces.is_empty());
        sort_fullest_first(&mut self.bins, |bin| bin.fill(catalogue));
    }

    pub fn score(&self, catalogue: &Catalogue) -> Score {
        let uses = self.all_uses(catalogue);
        let blanks = || uses.iter().copied().zip(&catalogue.blanks);
        Score {
            overdrawn: blanks()
                .map(|(uses, blank)| uses.saturating_sub(blank.quantity))
                .sum(),
            cost: blanks().map(|(uses, blank)| uses as f64 * blank.cost).sum(),
            length: self.bins.last().map_or(0.0, |bin| bin.length(catalogue)),
        }
    }

    /// The parts' share of the blanks, the last counted as far as it is used.
    pub fn density(&self, catalogue: &Catalogue) -> f64 {
        let Some((last, full)) = self.bins.split_last() else {
            return 0.0;
        };
        let used = full
            .iter()
            .map(|bin| catalogue.blanks[bin.blank].area)
            .sum::<f64>()
            + last.length(catalogue) * last.room(catalogue).height();
        self.bins.iter().map(|bin| bin.area(catalogue)).sum::<f64>() / used
    }
}
