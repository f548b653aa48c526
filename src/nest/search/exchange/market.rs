//! Trades between the full sheets and a pool.
//!
//! The lightest sheet is emptied into the pool. The other sheets then trade with that, for parts of more worth than they
//! give back. What is left in it makes the last sheet, and if nothing is, the next sheet is emptied.
//!
//! Keeping a pool while sheets are ruined and recreated follows Gardeyn and Wauters (2022), "A goal-driven ruin and
//! recreate heuristic for the 2D variable-sized bin packing problem with guillotine constraints".

use super::pool::Pool;
use super::trader::Trader;
use crate::annealing::Cooling;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;
use crate::nest::search::slices::fill_sheets;

/// In areas of a usual part.
const COOLING: Cooling = Cooling {
    hot: 0.005,
    cold: 0.001,
};
/// A pool of up to this many times the least area so far is laid out, to see how long a sheet it needs.
const WORTH_LAYING_OUT: f64 = 1.3;

/// From the best packing so far, until the time `until` or until one sheet is left.
pub fn trade(traders: Vec<Trader>, until: f64, clock: &Clock, record: &mut Record) {
    let mut market = Market {
        catalogue: traders[0].catalogue,
        usual_area: traders[0].bed.slicer.usual_size.powi(2),
        bins: record.best().bins.clone(),
        pool: Pool::default(),
        random: clock.random(u64::MAX - 1),
        groups: 1,
        least_area: f64::INFINITY,
    };
    market.empty_lightest();
    let worker = |trader| Worker {
        trader,
        to_complete: None,
        completed: None,
    };
    let mut workers: Vec<_> = traders.into_iter().map(worker).collect();
    drive(&mut market, &mut workers, until, clock, record);
}

struct Worker<'a, 'b> {
    trader: Trader<'a, 'b>,
    /// Full sheets, and a pool that is to be laid out after them before trading goes on.
    to_complete: Option<(Packing, Pool)>,
    completed: Option<Packing>,
}

/// For each round the sheets and the pool are dealt out anew. Workers that get the same sheets are rivals.
struct Market<'a> {
    catalogue: &'a Catalogue<'a>,
    usual_area: f64,
    /// All but the last.
    bins: Vec<Bin>,
    pool: Pool,
    random: fastrand::Rng,
    /// How many there are in this round.
    groups: usize,
    /// The least that the pool has had.
    least_area: f64,
}

impl Market<'_> {
    fn empty_lightest(&mut self) {
        let mut packing = Packing {
            bins: std::mem::take(&mut self.bins),
        };
        packing.tidy(self.catalogue);
        if let Some(lightest) = packing.bins.pop() {
            self.pool.add_pieces(&lightest.pieces, self.catalogue);
        }
        self.bins = packing.bins;
        self.least_area = f64::INFINITY;
    }

    fn deal(&mut self) -> Vec<Pool> {
        let mut pools = vec![Pool::default(); self.groups];
        for (kind, count) in self.pool.kinds() {
            let first = self.random.usize(..self.groups);
            for turn in 0..self.groups {
                pools[(first + turn) % self.groups].add(kind, (count + turn) / self.groups);
            }
        }
        pools
    }
}

impl Strategy<Worker<'_, '_>> for Market<'_> {
    const ROUND: f64 = 0.04;

    fn is_done(&self, _: &[Worker]) -> bool {
        self.bins.is_empty()
    }

    fn prepare(&mut self, workers: &mut [Worker], spent: f64) {
        self.groups = self.bins.len().min(workers.len());
        self.random.shuffle(&mut self.bins);
        let pools = self.deal();
        for (i, Worker { trader, .. }) in workers.iter_mut().enumerate() {
            let group = i % self.groups;
            trader.bins = self
                .bins
                .iter()
                .skip(group)
                .step_by(self.groups)
                .cloned()
                .collect();
            trader.pool = pools[group].clone();
            trader.temperature = COOLING.at(spent) * self.usual_area;
        }
    }

    fn work(worker: &mut Worker, meter: &mut Meter) {
        if let Some((packing, pool)) = worker.to_complete.take() {
            let catalogue = worker.trader.bed.slicer.catalogue;
            let mut wanted: Vec<_> = pool.kinds().collect();
            let size = |&(kind, _): &(u32, usize)| catalogue.kinds[kind as usize].size;
            wanted.sort_by(|a, b| size(b).total_cmp(&size(a)));
            worker.completed = meter.ending_at(f64::INFINITY, |meter| {
                fill_sheets(packing, wanted, &mut worker.trader.bed, meter)
            });
        }
        worker.trader.work(meter);
    }

    fn gather(&mut self, workers: &mut [Worker], record: &mut Record) {
        if let Some(packing) = workers[0].completed.take() {
            record.offer(&packing);
        }
        self.bins.clear();
        self.pool = Pool::default();
        for group in 0..self.groups {
            let rivals = workers
                .iter()
                .skip(group)
                .step_by(self.groups)
                .map(|worker| &worker.trader);
            let Some(best) = rivals.max_by(|a, b| a.worth().total_cmp(&b.worth())) else {
                continue;
            };
            self.bins.extend(
                best.bins
                    .iter()
                    .filter(|bin| !bin.pieces.is_empty())
                    .cloned(),
            );
            best.pool
                .kinds()
                .for_each(|(kind, count)| self.pool.add(kind, count));
        }
        let mut full = Packing {
            bins: self.bins.clone(),
        };
        let area = self.pool.area(self.catalogue);

        if self.pool.is_empty() {
            full.tidy(self.catalogue);
            record.offer(&full);
            self.empty_lightest();
        } else if area < self.least_area * WORTH_LAYING_OUT {
            self.least_area = self.least_area.min(area);
            workers[0].to_complete = Some((full, self.pool.clone()));
        }
    }
}
