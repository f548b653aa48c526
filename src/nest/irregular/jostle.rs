//! Iterated Jostle: pack, then pack again starting from the far end, and kick when that stalls.
//!
//! Packing from the right is packing from the left on a sheet turned half round, so every pass
//! here runs from the left and only the order is reversed.

use fastrand::Rng;

use super::bottom_left::{Policy, place_in_order};
use crate::nest::budget::{Clock, Meter};
use crate::nest::catalogue::Catalogue;
use crate::nest::field::{FieldStore, Fields};
use crate::nest::packing::{Bin, Packing, Record};

/// Results are gathered this often, in seconds.
const ROUND: f64 = 0.1;
/// Passes without a better packing before a kick.
const PATIENCE: usize = 8;
/// Taken in turn, one for each kick. The smallest hull does best on sheets.
const POLICIES: [Policy; 4] = [Policy::SmallestHull, Policy::Shortest, Policy::SmallestHull, Policy::Leftmost];

struct Jostler<'a> {
    fields: Fields<'a>,
    random: Rng,
    order: Vec<u32>,
    best: Option<(f64, Packing)>,
    stalled: usize,
    kicks: usize,
}

/// Works until the time `until`.
pub fn jostle(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) {
    let order = store.catalogue.largest_first();
    let jostler = |thread: usize| Jostler {
        fields: store.fields(),
        random: clock.random(thread as u64),
        order: order.clone(),
        best: None,
        stalled: 0,
        kicks: thread,
    };
    let mut jostlers: Vec<_> = (0..clock.threads()).map(jostler).collect();
    while !clock.is_past(until) {
        clock.round(&mut jostlers, until.min(clock.now() + ROUND), |jostler, meter| {
            while !meter.runs_out(0) {
                jostler.pass(until, meter)
            }
        });
        jostlers.iter().flat_map(|jostler| &jostler.best).for_each(|(_, packing)| record.offer(packing));
        record.report();
    }
}

/// Higher for fewer sheets and fills that differ more, which lead towards emptying a sheet.
fn merit(packing: &Packing, catalogue: &Catalogue) -> f64 {
    match &packing.bins[..] {
        [only] => 2.0 - only.length(catalogue) / only.room(catalogue).width(),
        bins => bins.iter().map(|bin| bin.fill(catalogue).powi(2)).sum::<f64>() / bins.len() as f64,
    }
}

/// A sheet's kinds from left to right.
fn run_of(bin: &Bin, catalogue: &Catalogue) -> Vec<u32> {
    let mut pieces = bin.pieces.clone();
    pieces.sort_by(|a, b| a.bounds(catalogue).x1.total_cmp(&b.bounds(catalogue).x1));
    pieces.iter().map(|piece| catalogue.pose(piece.pose).kind).collect()
}

impl Jostler<'_> {
    /// A pass may outlast its round, but not the time `until`.
    fn pass(&mut self, until: f64, meter: &mut Meter) {
        let (catalogue, policy) = (self.fields.catalogue, POLICIES[self.kicks % POLICIES.len()]);
        let gives_up = |work| meter.is_overdue(work) || meter.now() >= until;
        let Some(packing) = place_in_order(&self.order, policy, &mut self.fields, gives_up) else {
            return;
        };
        self.order = packing.bins.iter().flat_map(|bin| run_of(bin, catalogue)).rev().collect();
        let merit = merit(&packing, catalogue);
        if self.best.as_ref().is_none_or(|best| merit > best.0 + 1e-12) {
            (self.best, self.stalled) = (Some((merit, packing)), 0);
        }
        self.stalled += 1;
        if self.stalled > PATIENCE {
            self.kick();
        }
    }

    /// Starts again from the best packing, with one part moved forward or the weakest sheet's parts
    /// put in the place of another sheet's.
    fn kick(&mut self) {
        let Some((_, best)) = &self.best else { return };
        let kinds =
            |bin: &Bin| bin.pieces.iter().map(|piece| self.fields.catalogue.pose(piece.pose).kind).collect::<Vec<_>>();
        let mut runs: Vec<_> = best.bins.iter().map(kinds).collect();
        let (last, swaps_sheets) = (runs.len() - 1, self.random.bool());
        if swaps_sheets && last > 0 {
            runs.swap(last, self.random.usize(..last));
        }
        self.order = runs.concat();
        if !swaps_sheets || last == 0 {
            let later = self.random.usize(..self.order.len());
            self.order[self.random.usize(..=later)..=later].rotate_right(1);
        }
        (self.stalled, self.kicks) = (0, self.kicks + 1);
    }
}
