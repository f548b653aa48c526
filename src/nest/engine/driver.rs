//! The loop that the searches share: workers run side by side for a round, and then compare notes.
//!
//! Workers share nothing that changes during a round, and results are gathered on one thread in the
//! workers' order. That is why the same effort, seed and threads give the same layout.

use super::record::Record;
use crate::nest::budget::{Clock, Meter};

/// What a search does in and between rounds. The value holds whatever its workers have in common.
/// A `Worker` is one thread's share of the search.
pub trait Strategy<Worker> {
    /// The length of a round, in seconds.
    const ROUND: f64;

    /// Whether another round would be of no use.
    fn is_done(&self, _workers: &[Worker]) -> bool {
        false
    }

    /// Sets the workers up for a round. `spent` is the share of the search's time that is gone.
    fn prepare(&mut self, _workers: &mut [Worker], _spent: f64) {}

    /// One worker's round, on a thread of its own. It returns once the meter has run out, or sooner.
    fn work(worker: &mut Worker, meter: &mut Meter);

    /// Offers the round's results to the record, and may pass them on to other workers.
    fn gather(&mut self, workers: &mut [Worker], record: &mut Record);
}

/// Runs rounds until the time `until`, until the search is done, or until it is stopped from outside.
pub fn drive<W: Send, S: Strategy<W>>(
    strategy: &mut S,
    workers: &mut [W],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) {
    let start = clock.now();
    while !clock.is_past(until) && !strategy.is_done(workers) {
        strategy.prepare(workers, (clock.now() - start) / (until - start));
        clock.round(workers, until.min(clock.now() + S::ROUND), S::work);
        strategy.gather(workers, record);
        record.report();
    }
}

/// How sheets are shared out for a round. Workers that get the same group of them are rivals.
#[derive(Clone, Copy)]
pub struct Groups {
    pub count: usize,
}

impl Groups {
    /// As many as `wanted`, but at least one, and no more than there are workers.
    pub fn new(wanted: usize, workers: usize) -> Self {
        Self {
            count: wanted.clamp(1, workers),
        }
    }

    /// The group of the sheet or the worker at this place.
    pub fn of(self, place: usize) -> usize {
        place % self.count
    }

    /// Those of `all`, sheets or workers, that belong to a group.
    pub fn members<I: IntoIterator>(self, group: usize, all: I) -> impl Iterator<Item = I::Item> {
        all.into_iter().skip(group).step_by(self.count)
    }

    /// The worker of a group that has most merit.
    pub fn winner<W>(self, group: usize, workers: &[W], merit: impl Fn(&W) -> f64) -> &W {
        self.members(group, workers)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
            .expect("there are no more groups than workers")
    }
}
