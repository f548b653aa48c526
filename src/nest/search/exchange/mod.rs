//! The search over which parts share a sheet. Whole plans find what each part is worth, and the sheets of the best then
//! trade parts at those prices.

mod archive;
mod filler;
mod lattices;
mod ledger;
mod market;
mod patch;
mod pool;
mod prices;
mod push;
mod sequence;
#[cfg(test)]
mod tests;
mod trader;

use super::overlap::{Aim, Separator, shorten};
use super::slices::Slicer;
use crate::nest::budget::Clock;
use crate::nest::engine::record::Record;
use filler::Filler;
use lattices::Lattices;
use market::{Goal, trade};
use prices::Prices;
use sequence::{Planner, plan_in_sequence};
use trader::Trader;

/// The share of the time for finding lattices.
const LATTICE_SHARE: f64 = 0.04;
/// Shares of the time that is then left, for whole plans and for emptying the last sheet. The first of each is for an order of
/// repeats, and the second for one whose parts all differ, where a plan can use no sheet twice.
const PLANNING_SHARES: [f64; 2] = [0.45, 0.3];
const EMPTYING_SHARES: [f64; 2] = [0.45, 0.65];
/// The rest is shared out in so many turns, or in two if the last sheet has over so many pieces, which take long to separate.
const TURNS: usize = 6;
const MOST_FOR_SHORT_TURNS: usize = 200;

/// Works until the time `until`. One sheet has no other to trade with, and only gets plans.
pub fn exchange(
    slicer: &Slicer,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) {
    let after = |share: f64| clock.share_until(share, until);
    let mixed = |[repeats, all_different]: [f64; 2]| {
        repeats + (all_different - repeats) * slicer.catalogue.variety()
    };
    let lattices = Lattices::find(separators, after(LATTICE_SHARE), clock);
    let prices = Prices::new(slicer.catalogue, slicer.usual_size);
    let planner = |separator| {
        let mut trader = Trader::new(separator, slicer, prices.clone());
        Planner {
            filler: Filler::new(slicer, &lattices, trader.random.fork()),
            trader,
        }
    };
    let mut planners: Vec<_> = separators.iter_mut().map(planner).collect();
    if record.best().bins.len() == 1 && slicer.catalogue.blanks.len() == 1 {
        return plan_in_sequence(&mut planners, until, clock, record);
    }
    plan_in_sequence(&mut planners, after(mixed(PLANNING_SHARES)), clock, record);
    let mut traders: Vec<_> = planners.into_iter().map(|planner| planner.trader).collect();
    trade(
        &mut traders,
        Goal::EmptyLast,
        after(mixed(EMPTYING_SHARES)),
        clock,
        record,
    );
    shorten_in_turns(&mut traders, until, clock, record);
}

/// By separation or by trading. A way keeps the turn for as long as it gains more than the other last did.
fn shorten_in_turns(traders: &mut [Trader], until: f64, clock: &Clock, record: &mut Record) {
    let catalogue = traders[0].catalogue;
    let mut separates = true;
    let mut other_gain = f64::INFINITY;
    let is_crowded = record
        .best()
        .bins
        .last()
        .is_some_and(|last| last.pieces.len() > MOST_FOR_SHORT_TURNS);
    for left in (1..=if is_crowded { 2 } else { TURNS }).rev() {
        let until = clock.share_until(1.0 / left as f64, until);
        let before = record.best().density(catalogue);
        if separates {
            let separators = traders.iter_mut().map(|trader| &mut *trader.separator);
            shorten(
                record.best().clone(),
                Aim::Explore,
                separators,
                until,
                clock,
                record,
            );
        } else {
            trade(traders, Goal::ShortenLast, until, clock, record);
        }
        let gain = record.best().density(catalogue) - before;
        if gain <= other_gain || gain <= 0.0 {
            separates = !separates;
            other_gain = gain;
        }
    }
}
