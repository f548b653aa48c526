//! How long a search may run, and how it reports and is stopped.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::model::Layout;
use crate::settings::{Layer, SearchLimit, Settings};

/// Work is counted in units of about a nanosecond on a recent desktop core. So the bare numbers that
/// searches give a [`Meter`], or add to a `work` field, are estimates of a step's nanoseconds.
const WORK_PER_SECOND: f64 = 1e9;

/// The state of a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the budget that is spent, from 0 to 1.
    pub spent: f64,
    /// Sheets in the best layout so far.
    pub sheets: usize,
    /// The parts' share of the stock that they use, the last sheet counted as far as it is used.
    pub density: f64,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// The limit, threads and seed of a search. One budget can serve any number of calls, and each gets the whole of it.
///
/// What a job's `set` says of `time`, `effort`, `seed` and `threads` counts too. Of two times the shorter holds, and so
/// of two efforts. An effort goes before a time, and this budget's own seed and threads before the job's.
#[derive(Clone)]
pub struct Budget {
    limit: Limit,
    threads: usize,
    seed: u64,
    /// Whether the caller has chosen these, or they are the defaults.
    has_threads: bool,
    has_seed: bool,
    stop: Arc<AtomicBool>,
    listener: Option<Listener>,
    watcher: Option<Arc<dyn Fn(Layout) + Send + Sync>>,
    end_listener: Option<Arc<dyn Fn(usize) + Send + Sync>>,
}

#[derive(Clone, Copy, Debug)]
enum Limit {
    /// `from` is set once a call has started to spend it.
    Time {
        from: Option<Instant>,
        length: Duration,
    },
    Effort(f64),
}

impl Budget {
    /// A limit on wall-clock time, counted from the start of each call that is given this budget.
    /// Reading the job's files is part of that time.
    pub fn time(length: Duration) -> Self {
        Self::new(Limit::Time { from: None, length })
    }

    /// A limit on work, 1 being roughly a second. The same job, seed and threads then give the
    /// same layout.
    pub fn effort(effort: f64) -> Self {
        Self::new(Limit::Effort(effort))
    }

    /// As the settings ask.
    pub(crate) fn of(settings: &Settings) -> Self {
        let search = &settings.search;
        let budget = match search.limit {
            SearchLimit::Seconds(seconds) => Self::time(Duration::from_secs_f64(seconds)),
            SearchLimit::Effort(effort) => Self::effort(effort),
        };
        let threads = search.threads.unwrap_or(budget.threads);
        budget.seed(search.seed).threads(threads)
    }

    /// Running, and held to what the caller has `set` on the job.
    pub(crate) fn for_job(&self, settings: &Settings) -> Self {
        let is_set = |name| settings.layer_of(name) == Some(Layer::Caller);
        let asked = Self::of(settings);
        let mut own = self.started();
        own.limit = match (own.limit, asked.limit) {
            (Limit::Time { from, length }, Limit::Time { length: other, .. }) if is_set("time") => {
                Limit::Time {
                    from,
                    length: length.min(other),
                }
            }
            (Limit::Effort(effort), Limit::Effort(other)) if is_set("effort") => {
                Limit::Effort(effort.min(other))
            }
            (Limit::Time { .. }, Limit::Effort(_)) if is_set("effort") => asked.limit,
            (limit, _) => limit,
        };
        if !own.has_seed && is_set("seed") {
            own.seed = asked.seed;
        }
        if !own.has_threads && is_set("threads") {
            own.threads = asked.threads;
        }
        own
    }

    fn new(limit: Limit) -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            limit,
            threads,
            seed: 1,
            has_threads: false,
            has_seed: false,
            stop: Arc::default(),
            listener: None,
            watcher: None,
            end_listener: None,
        }
    }

    /// Uses this many threads in place of one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self {
            threads: threads.max(1),
            has_threads: true,
            ..self
        }
    }

    /// Seeds the search's random choices.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self {
            seed,
            has_seed: true,
            ..self
        }
    }

    /// Ends the search, with its best layout so far, once `flag` is set.
    #[must_use]
    pub fn stop_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: flag, ..self }
    }

    /// Calls `listener` several times a second while the search runs.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self
        }
    }

    /// Calls `watcher` with the best layout so far, not yet verified, by the methods that have one at hand.
    pub(crate) fn on_layout(self, watcher: impl Fn(Layout) + Send + Sync + 'static) -> Self {
        Self {
            watcher: Some(Arc::new(watcher)),
            ..self
        }
    }

    /// Calls `listener` when the search is over, with the number of parts whose cuts are still to be planned.
    pub(crate) fn on_end(self, listener: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self {
            end_listener: Some(Arc::new(listener)),
            ..self
        }
    }

    /// Tells the listener of [`on_end`](Self::on_end).
    pub(crate) fn report_end(&self, parts: usize) {
        if let Some(listener) = &self.end_listener {
            listener(parts);
        }
    }

    /// The same budget, with its time running from now unless it is running already. Whatever does
    /// work before its search, or runs several searches, calls this first.
    #[must_use]
    pub(crate) fn started(&self) -> Self {
        let mut started = self.clone();
        if let Limit::Time { from, .. } = &mut started.limit {
            from.get_or_insert_with(Instant::now);
        }
        started
    }

    /// The budget of one of several searches that run in turn, with these weights. Once the budget is
    /// [`started`](Self::started), time that one leaves over goes to the next.
    pub(crate) fn share(&self, weights: &[f64], index: usize) -> Self {
        let share = |of: &[f64]| of.iter().sum::<f64>() / weights.iter().sum::<f64>();
        let limit = match self.limit {
            Limit::Time { from: None, length } if weights.len() > 1 => Limit::Time {
                from: None,
                length: length.mul_f64(share(&weights[index..=index])),
            },
            Limit::Time { from, length } if index + 1 < weights.len() => Limit::Time {
                from,
                length: length.mul_f64(share(&weights[..=index])),
            },
            Limit::Effort(effort) => Limit::Effort(effort * share(&weights[index..=index])),
            whole => whole,
        };
        Self {
            limit,
            ..self.clone()
        }
    }

    /// What is left of it, as a budget that starts now, so that it can be shared again.
    pub(crate) fn afresh(&self) -> Self {
        let mut fresh = self.clone();
        if let Limit::Time { from, length } = &mut fresh.limit {
            let spent = from.replace(Instant::now()).map(|from| from.elapsed());
            *length = length.saturating_sub(spent.unwrap_or_default());
        }
        fresh
    }

    /// With these seconds kept back from a time limit, but never more than a fifth of it.
    pub(crate) fn less(&self, seconds: f64) -> Self {
        let Limit::Time { from, length } = self.limit else {
            return self.clone();
        };
        let length = length - Duration::from_secs_f64(seconds).min(length / 5);
        Self {
            limit: Limit::Time { from, length },
            ..self.clone()
        }
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads
    }

    pub(super) fn clock(&self) -> Clock<'_> {
        let total = match self.limit {
            Limit::Time { from, length } => {
                let spent = from.map_or(Duration::ZERO, |from| from.elapsed());
                length.saturating_sub(spent).as_secs_f64()
            }
            Limit::Effort(effort) => effort,
        };
        Clock {
            budget: self,
            started: Instant::now(),
            from: 0.0,
            total,
            work: Arc::default(),
            is_muted: false,
        }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            limit,
            threads,
            seed,
            ..
        } = self;
        f.debug_struct("Budget")
            .field("limit", limit)
            .field("threads", threads)
            .field("seed", seed)
            .finish_non_exhaustive()
    }
}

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

impl Clock<'_> {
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

    pub fn is_past(&self, seconds: f64) -> bool {
        self.budget.stop.load(Relaxed) || self.now() >= seconds.min(self.total)
    }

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
            let mut meter = Meter {
                clock: self,
                until: until.min(self.total),
                work: 0,
            };
            (job(worker, &mut meter), meter.work)
        };
        let results = crate::parallel::each(workers, run);
        // Even an idle round takes some time, so that no loop of them can be endless.
        const LEAST_WORK: u64 = 50_000;
        self.work.fetch_add(
            results
                .iter()
                .map(|(_, work)| *work)
                .fold(LEAST_WORK, u64::max),
            Relaxed,
        );
        results.into_iter().map(|(result, _)| result).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: Duration = Duration::from_secs(60);

    #[test]
    fn a_call_leaves_the_whole_time_for_the_next() {
        let budget = Budget::time(MINUTE);
        assert!(budget.started().clock().total() <= 60.0);
        assert_eq!(budget.clock().total(), 60.0);
    }

    #[test]
    fn set_up_counts_against_a_budget_that_has_started() {
        let second = Duration::from_secs(1);
        let running = Budget::new(Limit::Time {
            from: Some(Instant::now() - second),
            length: second,
        });
        assert_eq!(running.started().clock().total(), 0.0);
    }

    #[test]
    fn shares_of_a_budget_that_has_not_started_add_up_to_it() {
        let budget = Budget::time(MINUTE);
        let seconds = [0, 1].map(|index| budget.share(&[1.0, 3.0], index).clock().total());
        assert_eq!(seconds, [15.0, 45.0]);
    }

    #[test]
    fn what_is_set_on_the_job_counts_unless_the_budget_says_more() {
        let with = |given: &[(&str, &str)]| {
            let mut settings = Settings::default();
            for (name, value) in given {
                settings
                    .set_named(crate::settings::Scope::Cut, name, &[value])
                    .unwrap();
            }
            settings
        };
        let seconds = |budget: Budget| match budget.limit {
            Limit::Time { length, .. } => length.as_secs_f64(),
            Limit::Effort(effort) => -effort,
        };
        let minute = Budget::time(Duration::from_secs(60));
        assert_eq!(seconds(minute.for_job(&with(&[]))), 60.0);
        assert_eq!(seconds(minute.for_job(&with(&[("time", "2")]))), 2.0);
        assert_eq!(seconds(minute.for_job(&with(&[("time", "90")]))), 60.0);
        assert_eq!(seconds(minute.for_job(&with(&[("effort", "3")]))), -3.0);
        assert_eq!(
            seconds(Budget::effort(5.0).for_job(&with(&[("time", "2")]))),
            -5.0
        );
        let seeded = with(&[("seed", "7")]);
        assert_eq!(minute.for_job(&seeded).seed, 7);
        assert_eq!(minute.seed(1).for_job(&seeded).seed, 1);
    }
}
