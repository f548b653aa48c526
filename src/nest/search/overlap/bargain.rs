//! Sets of cheaper sheets that have the area to take the place of some that are in use.

use fastrand::Rng;

use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::packing::{Bin, Packing};

/// As shares of the area at stake: the room that one more sheet loses at its edges, and the blur on that estimate.
const EDGE_LOSS: f64 = 0.015;
const BLUR: f64 = 0.04;
/// A bargain changes at most so many sheets, as the chance of finding a good one falls quickly with more.
const MOST_CHANGED: usize = 3;

/// A way to change some sheets for cheaper blanks.
pub struct Bargain {
    /// A guess at how likely it is to succeed. Higher is better.
    pub promise: f64,
    /// How many of the sheets stay as they are.
    pub kept: usize,
    /// What takes the place of the rest.
    pub blanks: Vec<usize>,
}

impl Bargain {
    /// A random way to change the last few of `involved`, which are sheets of `packing`. `None` if that draw is no bargain.
    pub fn random(
        involved: &[Bin],
        packing: &Packing,
        catalogue: &Catalogue,
        random: &mut Rng,
    ) -> Option<Self> {
        let kept = involved.len() - random.usize(1..=involved.len().min(MOST_CHANGED));
        let changed = &involved[kept..];
        let count = random.usize(..=changed.len() + 1);
        let blanks: Vec<_> = (0..count)
            .map(|_| random.usize(..catalogue.blanks.len()))
            .collect();
        let is_held = |&blank: &usize| {
            let freed = changed.iter().filter(|bin| bin.blank == blank).count();
            let taken = blanks.iter().filter(|&&own| own == blank).count();
            packing.uses(blank) - freed + taken <= catalogue.blanks[blank].quantity
        };
        let new = || blanks.iter().map(|&blank| &catalogue.blanks[blank]);
        let new_cost: f64 = new().map(|blank| blank.cost).sum();
        let old_cost: f64 = changed
            .iter()
            .map(|bin| cost_of(bin, packing, catalogue))
            .sum();
        if new_cost >= old_cost * (1.0 - 1e-9) || !blanks.iter().all(is_held) {
            return None;
        }

        let room = |bins: &[Bin]| {
            bins.iter()
                .map(|bin| catalogue.blanks[bin.blank].area)
                .sum::<f64>()
        };
        let new_room: f64 = new().map(|blank| blank.area).sum();
        let after = room(involved) - room(changed) + new_room;
        let more_sheets = blanks.len() as f64 - changed.len() as f64;
        let promise =
            (after / room(involved)).min(1.0) - EDGE_LOSS * more_sheets + BLUR * random.f64();
        let needed: f64 = involved.iter().map(|bin| bin.area(catalogue)).sum();
        (after * (1.0 + 1e-9) >= needed).then_some(Self {
            promise,
            kept,
            blanks,
        })
    }
}

/// A sheet that is not in stock is dearer than any that is.
pub fn cost_of(bin: &Bin, packing: &Packing, catalogue: &Catalogue) -> f64 {
    let blank = &catalogue.blanks[bin.blank];
    if packing.uses(bin.blank) > blank.quantity {
        f64::INFINITY
    } else {
        blank.cost
    }
}
