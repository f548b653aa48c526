//! Iterated Jostle (Abeysooriya 2017, after Dowsland et al. 1998): pack, then pack again starting from the far end, and
//! kick when that stalls.
//!
//! Packing from the right is packing from the left on a sheet turned half round, so every pass
//! here runs from the left and only the order is reversed. With several sizes of sheet, kicks change those too, and
//! each sheet of a good packing is repacked into a cheaper one (Abeysooriya 2017).

use fastrand::Rng;

use super::bottom_left::{OpenSheet, Policy, place_on};
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::field::{FieldStore, Fields};
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;

/// Passes without a better packing before a kick.
const PATIENCE: usize = 8;
/// Taken in turn, one for each kick. The smallest hull does best on sheets.
const POLICIES: [Policy; 4] = [
    Policy::SmallestHull,
    Policy::Shortest,
    Policy::SmallestHull,
    Policy::Leftmost,
];

/// With several sizes: how much uneven fills count against the logarithm of the cost, and how far behind the best a
/// packing may be and still be repacked.
const UNEVENNESS: f64 = 0.002;
const WORTH_REPACKING: f64 = 0.06;

struct Jostler<'a> {
    fields: Fields<'a>,
    random: Rng,
    order: Vec<u32>,
    /// The sheets to open, if there is a choice.
    blanks: Vec<usize>,
    best: Option<(f64, Packing)>,
    stalled: usize,
    kicks: usize,
    /// When the search ends.
    until: f64,
}

/// Works until the time `until`.
pub fn jostle(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) {
    let order = store.catalogue.largest_first();
    let jostler = |thread: usize| Jostler {
        fields: store.fields(),
        random: clock.random(thread as u64),
        order: order.clone(),
        blanks: Vec::new(),
        best: None,
        stalled: 0,
        kicks: thread,
        until,
    };
    let mut jostlers: Vec<_> = (0..clock.threads()).map(jostler).collect();
    drive(&mut Jostling, &mut jostlers, until, clock, record);
}

/// Every thread jostles on its own, so they have nothing in common.
struct Jostling;

impl Strategy<Jostler<'_>> for Jostling {
    const ROUND: f64 = 0.1;

    fn work(jostler: &mut Jostler, meter: &mut Meter) {
        while !meter.runs_out(0) {
            jostler.pass(meter);
        }
    }

    fn gather(&mut self, jostlers: &mut [Jostler], record: &mut Record) {
        for (_, packing) in jostlers.iter().flat_map(|jostler| &jostler.best) {
            record.offer(packing);
        }
    }
}

/// Higher for fewer sheets and fills that differ more, which lead towards emptying a sheet.
fn merit(packing: &Packing, catalogue: &Catalogue) -> f64 {
    let uneven = || {
        packing
            .bins
            .iter()
            .map(|bin| bin.fill(catalogue).powi(2))
            .sum::<f64>()
            / packing.bins.len() as f64
    };
    match &packing.bins[..] {
        _ if catalogue.blanks.len() > 1 => {
            let score = packing.score(catalogue);
            UNEVENNESS * uneven() - score.cost.ln() - score.overdrawn as f64
        }
        [only] => 2.0 - only.length(catalogue) / only.room(catalogue).width(),
        _ => uneven(),
    }
}

/// A sheet's kinds from left to right.
fn run_of(bin: &Bin, catalogue: &Catalogue) -> Vec<u32> {
    let mut pieces = bin.pieces.clone();
    pieces.sort_by(|a, b| a.bounds(catalogue).x1.total_cmp(&b.bounds(catalogue).x1));
    pieces
        .iter()
        .map(|piece| catalogue.pose(piece.pose).kind)
        .collect()
}

impl Jostler<'_> {
    /// A pass may outlast its round, but not the search.
    fn pass(&mut self, meter: &mut Meter) {
        let until = self.until;
        let catalogue = self.fields.catalogue;
        let policy = POLICIES[self.kicks % POLICIES.len()];
        let mut gives_up = |work| meter.is_overdue(work) || meter.now() >= until;
        let Some(mut packing) = place_on(
            &self.blanks,
            &self.order,
            policy,
            &mut self.fields,
            &mut gives_up,
        ) else {
            return;
        };
        self.order = packing
            .bins
            .iter()
            .flat_map(|bin| run_of(bin, catalogue))
            .rev()
            .collect();
        if catalogue.blanks.len() > 1 {
            self.repack_all(&mut packing, policy, &mut gives_up);
        }
        let merit = merit(&packing, catalogue);
        if self.best.as_ref().is_none_or(|best| merit > best.0 + 1e-12) {
            self.best = Some((merit, packing));
            self.stalled = 0;
        }
        self.stalled += 1;
        if self.stalled > PATIENCE {
            self.kick();
        }
    }

    /// From the last sheet on, for as long as the packing is not far behind the best.
    fn repack_all(
        &mut self,
        packing: &mut Packing,
        policy: Policy,
        mut gives_up: impl FnMut(u64) -> bool,
    ) {
        let catalogue = self.fields.catalogue;
        let least = self.best.as_ref().map(|(best, _)| best - WORTH_REPACKING);
        for sheet in (0..packing.bins.len()).rev() {
            let is_last = sheet + 1 == packing.bins.len();
            if !is_last && least.is_some_and(|least| merit(packing, catalogue) < least) {
                break;
            }
            self.repack(packing, sheet, policy, &mut gives_up);
        }
    }

    /// Moves the parts of one sheet to the cheapest that is in stock and takes them all.
    fn repack(
        &mut self,
        packing: &mut Packing,
        sheet: usize,
        policy: Policy,
        mut gives_up: impl FnMut(u64) -> bool,
    ) {
        const MOST_TRIES: usize = 3;
        let catalogue = self.fields.catalogue;
        let own = &packing.bins[sheet];
        let mut order = run_of(own, catalogue);
        let area = own.area(catalogue);
        catalogue.sort_largest_first(&mut order);
        let is_likely = |&i: &usize| {
            let blank = &catalogue.blanks[i];
            blank.cost < catalogue.blanks[own.blank].cost
                && blank.area >= area
                && packing.uses(i) < blank.quantity
                && order.iter().all(|&kind| catalogue.takes(i, kind))
        };
        let mut cheaper: Vec<_> = (0..catalogue.blanks.len()).filter(is_likely).collect();
        cheaper.sort_by(|&a, &b| {
            catalogue.blanks[a]
                .cost
                .total_cmp(&catalogue.blanks[b].cost)
        });
        for blank in cheaper.into_iter().take(MOST_TRIES) {
            let mut open = OpenSheet::new(
                &Bin::empty(blank),
                catalogue.kinds[order[order.len() / 2] as usize].size,
                catalogue,
            );
            if order.iter().all(|&kind| {
                !gives_up(self.fields.settle_up()) && open.place(kind, policy, &mut self.fields)
            }) {
                packing.bins[sheet] = open.bin(catalogue);
                return;
            }
        }
    }

    /// Starts again from the best packing, with one part moved forward or the weakest sheet's parts
    /// put in the place of another sheet's.
    fn kick(&mut self) {
        let Some((_, best)) = &self.best else { return };
        let kinds = |bin: &Bin| bin.kinds(self.fields.catalogue).collect::<Vec<_>>();
        let mut runs: Vec<_> = best.bins.iter().map(kinds).collect();
        let last = runs.len() - 1;
        let swaps_sheets = self.random.bool();
        if swaps_sheets && last > 0 {
            runs.swap(last, self.random.usize(..last));
        }
        self.order = runs.concat();
        if !swaps_sheets || last == 0 {
            let later = self.random.usize(..self.order.len());
            self.order[self.random.usize(..=later)..=later].rotate_right(1);
        }
        let sizes = self.fields.catalogue.blanks.len();
        if sizes > 1 {
            self.blanks = best.bins.iter().map(|bin| bin.blank).collect();
            for _ in 0..self.random.usize(..3) {
                self.blanks[self.random.usize(..=last)] = self.random.usize(..sizes);
            }
        }
        self.stalled = 0;
        self.kicks += 1;
    }
}
