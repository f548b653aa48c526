//! What each kind is worth on one sheet, and how many of it may go there.

use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::Bin;
use crate::nest::problem::limits::MOST_COPIES;
use crate::nest::search::irregular::{OpenSheet, Policy};

pub struct Wants<'a> {
    pub catalogue: &'a Catalogue<'a>,
    /// For each item.
    pub values: Vec<f64>,
    pub most: Vec<usize>,
    /// How many must stay.
    pub least: Vec<usize>,
    /// The kinds that are wanted at all: the densest first, and then the largest.
    pub order: Vec<u32>,
}

impl<'a> Wants<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>, values: Vec<f64>, most: Vec<usize>) -> Self {
        let most: Vec<_> = most.into_iter().map(|most| most.min(MOST_COPIES)).collect();
        let mut order: Vec<_> = (0..values.len() as u32)
            .filter(|&kind| most[kind as usize] > 0)
            .collect();
        order.sort_by_cached_key(|&kind| {
            let area = catalogue.kinds[kind as usize].area;
            [values[kind as usize] / area, area].map(|rank| !(rank as f32).to_bits())
        });
        Self {
            catalogue,
            least: vec![0; values.len()],
            values,
            most,
            order,
        }
    }

    /// Makes the pieces of `bin` stay, on top of what is wanted.
    pub fn keep(&mut self, bin: &Bin) {
        self.least = self.counts(bin);
        self.most
            .iter_mut()
            .zip(&self.least)
            .for_each(|(most, least)| *most += least);
    }

    pub fn kind(&self, piece: &PosedPart) -> usize {
        self.catalogue.pose(piece.pose).kind as usize
    }

    pub fn counts(&self, bin: &Bin) -> Vec<usize> {
        let mut counts = vec![0; self.values.len()];
        bin.pieces
            .iter()
            .for_each(|piece| counts[self.kind(piece)] += 1);
        counts
    }

    /// How many more of each kind may go on a sheet.
    pub fn left(&self, bin: &Bin) -> Vec<usize> {
        self.counts(bin)
            .into_iter()
            .zip(&self.most)
            .map(|(count, most)| most.saturating_sub(count))
            .collect()
    }

    pub fn value(&self, bin: &Bin) -> f64 {
        bin.pieces
            .iter()
            .map(|piece| self.values[self.kind(piece)])
            .sum()
    }

    /// The sheet of most value, and of equals the first.
    pub fn richest(&self, bins: impl IntoIterator<Item = Bin>) -> Option<Bin> {
        bins.into_iter()
            .reduce(|best, other| self.richer(best, other))
    }

    /// The first, unless the other has more value.
    pub fn richer(&self, first: Bin, other: Bin) -> Bin {
        if self.value(&other) > self.value(&first) {
            other
        } else {
            first
        }
    }

    pub fn density(&self, kind: u32) -> f64 {
        self.values[kind as usize] / self.catalogue.kinds[kind as usize].area
    }

    /// Of all that is wanted.
    pub fn area(&self) -> f64 {
        self.most
            .iter()
            .zip(&self.catalogue.kinds)
            .map(|(&most, kind)| most as f64 * kind.area)
            .sum()
    }

    /// Whether no sheet could hold more.
    pub fn is_met(&self, bin: &Bin) -> bool {
        let densest = self.order.first().map_or(0.0, |&kind| self.density(kind));
        let is_full = self.least.iter().all(|&least| least == 0)
            && self.value(bin) >= densest * bin.room(self.catalogue).area() * (1.0 - 1e-6);
        is_full || self.left(bin).iter().all(|&left| left == 0)
    }

    /// Without the pieces that are one too many, taken from the far end.
    pub fn trimmed(&self, mut bin: Bin) -> Bin {
        let mut left = self.most.clone();
        bin.pieces.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
        bin.pieces.retain(|piece| {
            let left = &mut left[self.kind(piece)];
            let stays = *left > 0;
            *left -= usize::from(stays);
            stays
        });
        bin
    }

    pub fn open(&self, bin: &Bin) -> OpenSheet {
        let middling = self
            .order
            .get(self.order.len() / 2)
            .map_or(0, |&kind| kind as usize);
        OpenSheet::new(bin, self.catalogue.kinds[middling].size, self.catalogue)
    }

    /// With whatever else fits, by bottom-left-fill. An empty sheet gets a piece even if there is no time.
    pub fn topped_up(&self, bin: &Bin, fields: &mut Fields, meter: &mut Meter) -> Bin {
        let mut sheet = self.open(bin);
        let left = self.left(bin);
        for &kind in &self.order {
            for _ in 0..left[kind as usize] {
                let is_late = meter.is_overdue(fields.settle_up())
                    && !sheet.pieces(self.catalogue).is_empty();
                if is_late || !sheet.place(kind, Policy::Leftmost, fields) {
                    break;
                }
            }
        }
        sheet.bin(self.catalogue)
    }
}
