//! A budget while a search spends it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::{Budget, Limit, Progress};
use crate::model::Layout;

/// Work is counted in units of about a nanosecond on a recent desktop core. So the bare numbers that
/// searches give a [`Meter`], or add to a `work` field, are estimates of a step's nanoseconds.
const WORK_PER_SECOND: f64 = 1e9;
/// Even an idle round takes some time, so that no loop of them can be endless.
const LEAST_WORK_OF_A_ROUND: u64 = 50_000;

/// A budget being spent. Its seconds are real under a time limit, and counted work under effort.
pub struct Clock<'a> {
    budget: &'a Budget,
    started: Instant,
    /// When it starts, for the clock of a part of the job.
    from: f64,
    total: f64,
    work: Arc<AtomicU64>,
    is_muted: bool,
}

/// One thread's view of the clock for the length of a round.
pub struct Meter<'a> {
    clock: &'a Clock<'a>,
    until: f64,
    work: u64,
}

impl<'a> Clock<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        let total = match budget.limit {
            Limit::Time { from, length } => {
                let spent = from.map_or(Duration::ZERO, |from| from.elapsed());
                length.saturating_sub(spent).as_secs_f64()
            }
            Limit::Effort(effort) => effort,
        };
        Self {
            budget,
            started: Instant::now(),
            from: 0.0,
            total,
            work: Arc::default(),
            is_muted: false,
        }
    }

    pub fn threads(&self) -> usize {
        self.budget.threads
    }

    /// A generator of its own for each `stream`.
    pub fn random(&self, stream: u64) -> fastrand::Rng {
        fastrand::Rng::with_seed(
            self.budget.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)
                ^ stream.wrapping_mul(0xd6e8_feb8_6659_fd93),
        )
    }

    /// The whole budget, in seconds.
    pub fn total(&self) -> f64 {
        self.total
    }

    /// Seconds spent.
    pub fn now(&self) -> f64 {
        self.after(0)
    }

    /// The time when this share of what is left until `until` will be spent.
    pub fn share_until(&self, share: f64, until: f64) -> f64 {
        self.now() + share * (until - self.now())
    }

    /// Whether that time has come, the budget is spent, or the search is stopped from outside.
    pub fn is_past(&self, seconds: f64) -> bool {
        self.budget.stop.load(Relaxed) || self.now() >= seconds.min(self.total)
    }

    /// The time once this much more work is done.
    fn after(&self, work: u64) -> f64 {
        match self.budget.limit {
            Limit::Time { .. } => self.started.elapsed().as_secs_f64() - self.from,
            Limit::Effort(_) => {
                (self.work.load(Relaxed) + work) as f64 / WORK_PER_SECOND - self.from
            }
        }
    }

    /// The same clock for a search of part of the job, whose progress would mislead.
    pub fn muted(&self) -> Self {
        Self {
            work: self.work.clone(),
            is_muted: true,
            ..*self
        }
    }

    /// The same clock, with a shorter budget.
    pub fn ending_at(&self, total: f64) -> Self {
        Self {
            work: self.work.clone(),
            total,
            ..*self
        }
    }

    /// A muted clock that starts now, and whose whole budget ends at `until`.
    pub fn nested(&self, until: f64) -> Self {
        let now = self.now();
        Self {
            from: self.from + now,
            total: (until - now).max(0.0),
            ..self.muted()
        }
    }

    /// Tells the listener how things stand.
    pub fn report(&self, sheets: usize, density: f64) {
        if let Some(listener) = self.budget.listener.as_ref().filter(|_| !self.is_muted) {
            listener(Progress {
                spent: (self.now() / self.total).min(1.0),
                sheets,
                density,
            });
        }
    }

    pub fn is_watched(&self) -> bool {
        self.budget.watcher.is_some() && !self.is_muted
    }

    /// Makes the layout only if someone watches.
    pub fn show(&self, layout: impl FnOnce() -> Layout) {
        if let Some(watcher) = self.budget.watcher.as_ref().filter(|_| !self.is_muted) {
            watcher(layout());
        }
    }

    /// Runs `job` on each worker, a thread for each, with a meter that runs out at `until`.
    /// Workers share nothing that changes during a round, which is what makes effort repeatable.
    pub fn round<W: Send, R: Send>(
        &self,
        workers: &mut [W],
        until: f64,
        job: impl Fn(&mut W, &mut Meter) -> R + Sync,
    ) -> Vec<R> {
        let run = |worker: &mut W| {
            let mut meter = self.meter(until);
            let result = job(worker, &mut meter);
            (result, meter.work)
        };
        let results = crate::parallel::each(workers, run);
        self.end_round(results.iter().map(|(_, work)| *work).max().unwrap_or(0));
        results.into_iter().map(|(result, _)| result).collect()
    }

    /// A [round](Self::round) with one job, on the calling thread.
    pub fn alone<R>(&self, until: f64, job: impl FnOnce(&mut Meter) -> R) -> R {
        let mut meter = self.meter(until);
        let result = job(&mut meter);
        self.end_round(meter.work);
        result
    }

    fn meter(&self, until: f64) -> Meter<'_> {
        Meter {
            clock: self,
            until: until.min(self.total),
            work: 0,
        }
    }

    /// `work` is that of the busiest thread.
    fn end_round(&self, work: u64) {
        self.work
            .fetch_add(work.max(LEAST_WORK_OF_A_ROUND), Relaxed);
    }
}

impl Meter<'_> {
    /// Counts `work` as done, and says whether the round is over.
    pub fn runs_out(&mut self, work: u64) -> bool {
        self.work += work;
        self.clock.budget.stop.load(Relaxed) || self.now() >= self.until
    }

    /// Counts `work` as done, and says whether the whole budget is spent.
    pub fn is_overdue(&mut self, work: u64) -> bool {
        self.runs_out(work)
            && (self.clock.budget.stop.load(Relaxed) || self.now() >= self.clock.total)
    }

    pub fn now(&self) -> f64 {
        self.clock.after(self.work)
    }

    /// Does a job for which the meter runs out at the time `until`, or with the whole budget if that is sooner.
    pub fn ending_at<T>(&mut self, until: f64, job: impl FnOnce(&mut Self) -> T) -> T {
        let until = std::mem::replace(&mut self.until, until.min(self.clock.total));
        let outcome = job(self);
        self.until = until;
        outcome
    }

    /// Seconds until the round is over.
    pub fn left(&self) -> f64 {
        self.until - self.now()
    }
}
