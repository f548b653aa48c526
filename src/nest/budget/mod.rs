//! How long a search may run, and how it reports and is stopped.

mod clock;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::model::Layout;
use crate::settings::{Layer, SearchLimit, Settings};
pub use clock::{Clock, Meter};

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
        // No amount of work would use up an effort that is not a number.
        Self::new(Limit::Effort(effort.max(0.0)))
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
        Clock::new(self)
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
