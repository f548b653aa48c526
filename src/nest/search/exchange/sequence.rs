//! Whole plans, made one sheet after another. Each sheet is the best of several tries at the present prices, and after
//! each plan the parts of its poor sheets grow dearer, so that the next gives them better company.
//!
//! This is the sequential value correction of Mukhacheva et al. (2000). Here a sheet may also be taken from an earlier
//! plan, and then goes on improving.

use super::archive::Archive;
use super::filler::Filler;
use super::pool::Pool;
use super::prices::{Prices, spare_room};
use super::trader::Trader;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::packing::{Bin, Packing, Score};
use crate::nest::engine::record::Record;

/// Each thread makes about so many plans.
const PLANS: f64 = 8.0;
/// Each plan has this many times the time of the one before, since the first only find the prices.
const GROWTH: f64 = 1.25;
/// How far the plans of one round move the prices.
const CORRECTION: f64 = 0.7;
/// The same, for the room that they have to spare.
const HEEDING: f64 = 0.4;
/// Of a sheet's time, this share is for fresh tries, and the rest for trading on the best of them.
const TRYING_SHARE: f64 = 0.22;
/// A try disturbs the order of the kinds by up to this.
const MOST_NOISE: f64 = 2.0;
/// So many sheets of earlier plans are topped up and compared.
const RECALLED: usize = 2;
/// The tries of a sheet lay each band in ever more ways.
const FEWEST_WAYS: usize = 4;
const MOST_WAYS: usize = 24;
/// What is left of the last sheet has this share of its worth.
const OFFCUT_WORTH: f64 = 0.5;
/// Sheets that cost nothing are still told apart by their worth.
const LEAST_COST: f64 = 1e-9;

/// One thread's tools.
pub struct Planner<'a, 'b> {
    pub trader: Trader<'a, 'b>,
    pub filler: Filler<'b>,
}

/// A sheet, and what the pool has left without it.
struct Choice {
    bin: Bin,
    rest: Pool,
    /// Worth for its cost.
    merit: f64,
}

/// Makes plans until the time `until`, and leaves the planners with the prices that gave the best.
pub fn plan_in_sequence(planners: &mut [Planner], until: f64, clock: &Clock, record: &mut Record) {
    let catalogue = planners[0].trader.catalogue;
    let mut archive = Archive::default();
    record
        .best()
        .bins
        .iter()
        .for_each(|bin| archive.add(bin, catalogue));
    let mut plan_seconds = (until - clock.now()) * (GROWTH - 1.0) / (GROWTH.powf(PLANS) - 1.0);
    let mut prices = planners[0].trader.prices.clone();
    let mut best: Option<(Score, Prices)> = None;
    while !clock.is_past(until - plan_seconds / 2.0) {
        let sheet_seconds = plan_seconds.min(until - clock.now()) / record.best().bins.len() as f64;
        let plans = clock.round(planners, until + plan_seconds, |planner, meter| {
            planner.trader.prices.clone_from(&prices);
            let plan = planner.plan(&archive, sheet_seconds, meter)?;
            let spare = spare_room(&plan, &mut planner.trader.bed, meter);
            Some((plan, spare))
        });
        let used = prices.clone();
        for (plan, spare) in plans.iter().flatten() {
            let score = plan.score(catalogue);
            if best.as_ref().is_none_or(|(least, _)| score < *least) {
                best = Some((score, used.clone()));
            }
            record.offer(plan);
            plan.bins.iter().for_each(|bin| archive.add(bin, catalogue));
            prices.correct_by(plan, CORRECTION / plans.len() as f64, catalogue);
            prices.heed(spare, HEEDING / plans.len() as f64);
        }
        archive.trim();
        record.report();
        plan_seconds *= GROWTH;
    }
    let prices = best.map_or(prices, |(_, prices)| prices);
    for planner in planners {
        planner.trader.prices.clone_from(&prices);
    }
}

impl Planner<'_, '_> {
    /// `None` if the meter runs out, or if some part fits the sheet by less than a slice.
    fn plan(
        &mut self,
        archive: &Archive,
        sheet_seconds: f64,
        meter: &mut Meter,
    ) -> Option<Packing> {
        let catalogue = self.trader.catalogue;
        let mut packing = Packing::default();
        let mut pool = Pool::default();
        for (kind, count) in catalogue.wanted() {
            pool.add(kind, count);
        }
        while !pool.is_empty() {
            let start = meter.now();
            let Choice { bin, rest, .. } = self.next_sheet(
                &packing,
                &pool,
                archive,
                start + TRYING_SHARE * sheet_seconds,
                meter,
            )?;
            let trader = &mut self.trader;
            trader.pool = rest;
            trader.bins = vec![bin];
            trader.end = None;
            trader.temperature = 0.0;
            if !trader.pool.is_empty() {
                meter.ending_at(start + sheet_seconds, |meter| trader.work(meter));
            }
            packing.bins.append(&mut trader.bins);
            pool = std::mem::take(&mut trader.pool);
        }
        packing.tidy(catalogue);
        Some(packing)
    }

    /// The best of the sheet before, of the archive's, and of fresh tries until the time `until`.
    fn next_sheet(
        &mut self,
        packing: &Packing,
        pool: &Pool,
        archive: &Archive,
        until: f64,
        meter: &mut Meter,
    ) -> Option<Choice> {
        let catalogue = self.trader.catalogue;
        let blanks = packing.next_blanks(catalogue, || pool.kinds().map(|(kind, _)| kind));
        let offers = archive
            .offers(pool, &self.trader.prices)
            .filter(|(bin, _)| blanks.contains(&bin.blank));
        let mut offers: Vec<_> = offers
            .map(|(bin, worth)| {
                (
                    bin,
                    worth / catalogue.blanks[bin.blank].cost.max(LEAST_COST),
                )
            })
            .collect();
        offers.sort_by(|a, b| b.1.total_cmp(&a.1));
        meter.runs_out(archive.work());
        let before = packing
            .bins
            .last()
            .filter(|bin| blanks.contains(&bin.blank));
        let mut choices = Vec::new();
        for bin in offers
            .iter()
            .take(RECALLED)
            .map(|&(bin, _)| bin)
            .chain(before)
        {
            if meter.runs_out(std::mem::take(&mut self.trader.bed.work)) {
                return None;
            }
            let mut rest = pool.clone();
            let bin = self.trader.topped_up(bin, &mut rest);
            choices.push(self.choice(bin, rest));
        }
        for tries in 0.. {
            let blank = blanks[tries % blanks.len()];
            let ways = (FEWEST_WAYS * (1 + tries / blanks.len())).min(MOST_WAYS);
            let mut rest = pool.clone();
            let order = self.trader.dearest_first(pool, MOST_NOISE);
            let bin = self
                .filler
                .fill(Bin::empty(blank), &mut rest, &order, ways, meter)?;
            choices.push(self.choice(bin, rest));
            choices = Vec::from_iter(
                choices
                    .into_iter()
                    .max_by(|a, b| a.merit.total_cmp(&b.merit)),
            );
            if tries + 1 >= blanks.len() && meter.now() > until {
                break;
            }
        }
        choices.pop().filter(|best| !best.bin.pieces.is_empty())
    }

    fn choice(&self, bin: Bin, rest: Pool) -> Choice {
        let catalogue = self.trader.catalogue;
        let cost = catalogue.blanks[bin.blank].cost.max(LEAST_COST);
        let worth = self.trader.worth_of(&bin);
        // Of the last sheet, what counts is the offcut.
        let offcut = if rest.is_empty() {
            1.0 - bin.length(catalogue) / bin.room(catalogue).x1
        } else {
            0.0
        };
        Choice {
            merit: worth * (1.0 + OFFCUT_WORTH * offcut) / cost,
            bin,
            rest,
        }
    }
}
