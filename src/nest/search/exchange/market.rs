//! Trades between the sheets and a pool.
//!
//! The last sheet, or only its end, is emptied into the pool. The sheets then trade with that, for parts of more worth than
//! they give back. Whenever the pool is empty, more is emptied into it.
//!
//! Keeping a pool while sheets are ruined and recreated follows Gardeyn and Wauters (2022), "A goal-driven ruin and
//! recreate heuristic for the 2D variable-sized bin packing problem with guillotine constraints". Making a part dearer while
//! it waits follows the guided ejection search of Nagata and Bräysy (2009).

use super::pool::Pool;
use super::prices::{Prices, spare_room};
use super::trader::Trader;
use crate::annealing::Cooling;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::driver::{Groups, Strategy, drive};
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;
use crate::nest::search::slices::{fill_sheets, sort_largest_first};

/// In areas of a usual part.
const COOLING: Cooling = Cooling {
    hot: 0.005,
    cold: 0.001,
};
/// Where all parts differ it is this many times hotter, as so many trades then gain or lose only a little.
const HEAT_OF_VARIETY: f64 = 6.0;
/// A pool of up to this many times the least area so far is laid out, to see how long a sheet it needs.
const WORTH_LAYING_OUT: f64 = 1.3;
/// Laying out takes at most about this share of one worker's time.
const LAYING_OUT_SHARE: f64 = 0.15;
/// How far one layout of the pool moves the prices.
const HEEDING: f64 = 0.15;
/// A step takes this share of a usual part's size off the last sheet.
const STEP: f64 = 0.1;
/// In each round: by how much a waiting part grows dearer, and how much of that the others lose.
const RISE: f64 = 0.05;
const FADING: f64 = 0.02;

/// What goes into the pool.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The whole last sheet, which gives the others most to choose from. What is left in the pool is laid out anew.
    EmptyLast,
    /// Only what lies at its end. It trades like any other sheet, so its holes count too.
    ShortenLast,
}

/// From the best packing so far, until the time `until` or until no sheet is left to trade.
pub fn trade(traders: &mut [Trader], goal: Goal, until: f64, clock: &Clock, record: &mut Record) {
    let mut market = Market {
        catalogue: traders[0].catalogue,
        goal,
        usual_size: traders[0].bed.slicer.usual_size,
        prices: traders[0].prices.clone(),
        bins: Vec::new(),
        end: None,
        pool: Pool::default(),
        random: clock.random(u64::MAX - 1),
        groups: Groups::new(1, 1),
        heat: 1.0 + (HEAT_OF_VARIETY - 1.0) * traders[0].catalogue.variety(),
        least_area: f64::INFINITY,
    };
    market.reopen(record.best().clone());
    let worker = |trader| Worker {
        trader,
        to_complete: None,
        completed: None,
        completes_after: 0.0,
    };
    let mut workers: Vec<_> = traders.iter_mut().map(worker).collect();
    drive(&mut market, &mut workers, until, clock, record);
}

struct Worker<'a, 'b, 'c> {
    trader: &'c mut Trader<'a, 'b>,
    /// Full sheets, and a pool that is to be laid out after them before trading goes on.
    to_complete: Option<(Packing, Pool)>,
    /// With its spare room.
    completed: Option<(Packing, Vec<f64>)>,
    /// It lays out no pool before this time.
    completes_after: f64,
}

/// For each round the sheets and the pool are dealt out anew.
struct Market<'a> {
    catalogue: &'a Catalogue<'a>,
    goal: Goal,
    usual_size: f64,
    prices: Prices,
    bins: Vec<Bin>,
    /// How far the last of them may be used, if not to its end.
    end: Option<f64>,
    pool: Pool,
    random: fastrand::Rng,
    groups: Groups,
    /// A factor on the temperature.
    heat: f64,
    /// The least that the pool has had.
    least_area: f64,
}

impl Market<'_> {
    /// Starts on a packing that holds every part.
    fn reopen(&mut self, packing: Packing) {
        let catalogue = self.catalogue;
        self.bins = packing.bins;
        self.end = None;
        self.least_area = f64::INFINITY;
        let Some(mut last) = self.bins.pop() else {
            return;
        };
        let end = last.length(catalogue) - STEP * self.usual_size * (0.2 + self.random.f64());
        let is_emptied = |piece: &mut PosedPart| {
            self.goal == Goal::EmptyLast || piece.bounds(catalogue).x1 > end
        };
        let emptied: Vec<_> = last.pieces.extract_if(.., is_emptied).collect();
        self.pool.add_pieces(&emptied, catalogue);
        if self.goal == Goal::ShortenLast && end > 0.0 {
            self.bins.push(last);
            self.end = Some(end);
        }
    }

    fn deal(&mut self) -> Vec<Pool> {
        let groups = self.groups.count;
        let mut pools = vec![Pool::default(); groups];
        for (kind, count) in self.pool.kinds() {
            let first = self.random.usize(..groups);
            for turn in 0..groups {
                pools[self.groups.of(first + turn)].add(kind, (count + turn) / groups);
            }
        }
        pools
    }

    /// The group that has the last sheet.
    fn last_group(&self) -> usize {
        self.groups.of(self.bins.len() - 1)
    }
}

impl Strategy<Worker<'_, '_, '_>> for Market<'_> {
    const ROUND: f64 = 0.02;

    fn is_done(&self, _: &[Worker]) -> bool {
        self.bins.is_empty()
    }

    fn prepare(&mut self, workers: &mut [Worker], spent: f64) {
        self.groups = Groups::new(self.bins.len(), workers.len());
        let full = self.bins.len() - usize::from(self.end.is_some());
        self.random.shuffle(&mut self.bins[..full]);
        let pools = self.deal();
        for (i, Worker { trader, .. }) in workers.iter_mut().enumerate() {
            let group = self.groups.of(i);
            trader.bins = self.groups.members(group, &self.bins).cloned().collect();
            trader.end = self.end.filter(|_| group == self.last_group());
            trader.pool = pools[group].clone();
            trader.prices.clone_from(&self.prices);
            trader.temperature = COOLING.at(spent) * self.heat * self.usual_size.powi(2);
        }
    }

    fn work(worker: &mut Worker, meter: &mut Meter) {
        let started = meter.now();
        if let Some((packing, pool)) = worker
            .to_complete
            .take()
            .filter(|_| started >= worker.completes_after)
        {
            let bed = &mut worker.trader.bed;
            let catalogue = bed.slicer.catalogue;
            let mut wanted: Vec<_> = pool.kinds().collect();
            sort_largest_first(&mut wanted, catalogue);
            let completed = meter.ending_at(f64::INFINITY, |meter| {
                fill_sheets(packing, wanted, bed, meter)
            });
            worker.completed = completed.map(|packing| {
                let spare = spare_room(&packing, bed, meter);
                (packing, spare)
            });
            meter.runs_out(std::mem::take(&mut bed.work));
            worker.completes_after = started + (meter.now() - started) / LAYING_OUT_SHARE;
        }
        worker.trader.work(meter);
    }

    fn gather(&mut self, workers: &mut [Worker], record: &mut Record) {
        if let Some((packing, spare)) = workers[0].completed.take() {
            record.offer(&packing);
            self.prices.heed(&spare, HEEDING);
        }
        let last_group = self.last_group();
        self.bins.clear();
        self.pool = Pool::default();
        for turn in 1..=self.groups.count {
            let group = self.groups.of(last_group + turn);
            let best = &self
                .groups
                .winner(group, workers, |worker| worker.trader.worth())
                .trader;
            self.bins.extend(best.bins.iter().cloned());
            best.pool
                .kinds()
                .for_each(|(kind, count)| self.pool.add(kind, count));
        }
        let mut full = Packing {
            bins: self.bins.clone(),
        };
        full.bins.retain(|bin| !bin.pieces.is_empty());
        let area = self.pool.area(self.catalogue);
        if self.pool.is_empty() {
            if self.end.is_none() || full.bins.len() < self.bins.len() {
                full.tidy(self.catalogue);
            }
            record.offer(&full);
            self.reopen(full);
        } else if self.goal == Goal::ShortenLast {
            self.prices.press(&self.pool, RISE, FADING);
        } else if area < self.least_area * WORTH_LAYING_OUT {
            self.least_area = self.least_area.min(area);
            workers[0].to_complete = Some((full, self.pool.clone()));
        }
    }
}
