//! Sets the annealer ever harder tasks: less stock first, then a shorter last sheet.

use fastrand::Rng;

use super::Board;
use super::annealer::Annealer;
use super::draft::{Draft, worth};
use crate::annealing::Cooling;
use crate::nest::budget::{Clock, Meter};
use crate::nest::guillotine::order::{Demand, Score};

/// A thread whose last sheet is longer than the best by this share goes on from the best.
const MOST_LAG: f64 = 0.05;
/// The share of the time for saving a sheet.
const SAVING_SHARE: f64 = 0.6;
/// The share of the last sheet that each task takes off.
const SLICE: f64 = 0.003;
/// At the start and the end, as shares of a sheet.
pub const TEMPERATURES: Cooling = Cooling {
    hot: 0.01,
    cold: 0.001,
};
/// The clock is read after this much work.
pub const STEPS_BETWEEN_LOOKS: u64 = 100_000;
/// Threads compare their results this often in a search.
const ROUNDS: usize = 20;

/// When a search starts, gives up saving a sheet, and ends.
#[derive(Clone, Copy)]
struct Times {
    from: f64,
    turn: f64,
    until: f64,
}

/// One thread's search. It can be paused.
struct Mender<'a, B: Board> {
    order: &'a Demand,
    kit: &'a B::Kit,
    annealer: Annealer<'a, B>,
    best: Draft<B>,
    score: Score,
    /// The present task, in less room than the best has.
    trial: Option<Draft<B>>,
    /// The state of it with the least worth left out.
    nearest: Option<(f64, Draft<B>)>,
    /// Whether it has given up saving a sheet.
    shortens: bool,
    times: Times,
}

/// The best that all threads make of `start`, by the time `until`.
pub fn mend<B: Board>(
    start: Draft<B>,
    order: &Demand,
    kit: &B::Kit,
    until: f64,
    clock: &Clock,
) -> Draft<B> {
    let from = clock.now();
    let turn = from + SAVING_SHARE * (until - from);
    let times = Times { from, turn, until };
    let mender = |thread: usize| {
        Mender::new(
            start.clone(),
            order,
            kit,
            times,
            clock.random(thread as u64),
        )
    };
    let mut menders: Vec<_> = (0..clock.threads()).map(mender).collect();
    for round in 1..=ROUNDS {
        let end = from + (until - from) * round as f64 / ROUNDS as f64;
        let is_done = clock.round(&mut menders, end, Mender::run).contains(&true);
        let leader = (0..menders.len())
            .reduce(|a, b| {
                if menders[b].score < menders[a].score {
                    b
                } else {
                    a
                }
            })
            .unwrap_or(0);
        let best = menders[leader].best.clone();
        let score = menders[leader].score;
        if is_done || round == ROUNDS || clock.is_past(until) {
            return best;
        }
        best.report(order, clock);
        B::show(&best.sheets, kit, clock);
        let lags = |own: &&mut Mender<B>| {
            let is_behind = own.shortens && score.last < own.score.last - MOST_LAG;
            !order.is_knapsack && (score.cost < own.score.cost || is_behind)
        };
        for mender in menders.iter_mut().filter(lags) {
            mender.best = best.clone();
            mender.score = score;
            mender.trial = None;
            mender.nearest = None;
        }
    }
    start
}

impl<'a, B: Board> Mender<'a, B> {
    fn new(start: Draft<B>, order: &'a Demand, kit: &'a B::Kit, times: Times, random: Rng) -> Self {
        let annealer = Annealer::new(order, kit, random);
        let score = start.score(order);
        Self {
            order,
            kit,
            annealer,
            best: start,
            score,
            trial: None,
            nearest: None,
            shortens: false,
            times,
        }
    }

    /// Searches until the meter runs out, or returns true once nothing better can exist.
    fn run(&mut self, meter: &mut Meter) -> bool {
        while !meter.runs_out(std::mem::take(&mut self.annealer.effort.work)) {
            if !self.shortens && !self.order.is_knapsack && meter.now() > self.times.turn {
                self.start_shortening(meter);
            }
            let Some(mut trial) = self.trial.take().or_else(|| self.next_trial()) else {
                return true;
            };
            let temperature = self.temperature(meter.now());
            while !trial.left.is_empty() && self.annealer.effort.work < STEPS_BETWEEN_LOOKS {
                if self.annealer.step(&mut trial, temperature) && !self.shortens {
                    self.note(&trial);
                }
            }
            if trial.left.is_empty() {
                self.offer(trial);
                self.nearest = None;
            } else {
                self.trial = Some(trial);
            }
        }
        false
    }

    fn temperature(&self, now: f64) -> f64 {
        let Times { from, turn, until } = self.times;
        let (from, until) = if self.order.is_knapsack {
            (from, until)
        } else if self.shortens {
            (turn, until)
        } else {
            (from, turn)
        };
        let Cooling { hot, cold } = TEMPERATURES;
        let hot = if self.shortens {
            (hot * cold).sqrt()
        } else {
            hot
        };
        Cooling { hot, cold }.at(((now - from) / (until - from)).clamp(0.0, 1.0))
    }

    fn note(&mut self, trial: &Draft<B>) {
        let left = worth(self.order, trial.left.iter().copied());
        if self.nearest.as_ref().is_none_or(|(least, _)| left < *least) {
            self.nearest = Some((left, trial.clone()));
            if self.order.is_knapsack {
                self.offer(trial.clone());
            }
        }
    }

    fn offer(&mut self, mut draft: Draft<B>) {
        draft
            .sheets
            .retain(|(_, board)| board.kinds().next().is_some());
        let score = draft.score(self.order);
        if score <= self.score {
            self.best = draft;
            self.score = score;
        }
    }

    /// What a failed attempt to save a sheet leaves over makes a short last sheet.
    fn start_shortening(&mut self, meter: &mut Meter) {
        self.shortens = true;
        self.trial = None;
        let completed = self.nearest.take().and_then(|(_, draft)| {
            draft.completed(self.order, self.kit, &mut self.annealer.effort, meter)
        });
        if let Some(draft) = completed {
            self.offer(draft);
        }
    }

    fn next_trial(&mut self) -> Option<Draft<B>> {
        let trial = if self.order.is_knapsack {
            Some(self.best.clone()).filter(|best| !best.left.is_empty() && !best.sheets.is_empty())
        } else {
            let cheaper = (!self.shortens).then(|| self.with_less_stock()).flatten();
            if cheaper.is_none() && !self.shortens {
                self.shortens = true;
                self.times.turn = self.times.from;
            }
            cheaper.or_else(|| self.with_shorter_end())
        };
        trial.inspect(|trial| self.annealer.reset(trial))
    }

    /// The best with its emptiest sheet changed for the next cheaper one, or taken away, if the area allows.
    fn with_less_stock(&mut self) -> Option<Draft<B>> {
        let order = self.order;
        let mut trial = self.whole_sheets();
        let load = |(room, board): &(usize, B)| {
            (
                trial.uses(*room) <= order.rooms[*room].quantity,
                worth(order, board.kinds()),
            )
        };
        let emptiest = (0..trial.sheets.len())
            .map(|i| (load(&trial.sheets[i]), i))
            .reduce(|a, b| if b < a { b } else { a })?
            .1;
        let (room, mut board) = trial.sheets.remove(emptiest);
        let lacking = order.area()
            - trial
                .sheets
                .iter()
                .map(|(room, _)| order.rooms[*room].area())
                .sum::<f64>();
        let is_cheaper = |&other: &usize| {
            let own = &order.rooms[other];
            own.cost < order.rooms[room].cost
                && own.area() >= lacking
                && trial.uses(other) < own.quantity
        };
        match (0..order.rooms.len())
            .filter(is_cheaper)
            .max_by(|&a, &b| order.rooms[a].cost.total_cmp(&order.rooms[b].cost))
        {
            Some(other) => {
                board.resize(
                    self.kit,
                    order.rooms[other].size,
                    &mut trial.left,
                    &mut self.annealer.effort,
                );
                trial.sheets.push((other, board));
            }
            None if lacking <= 0.0 => trial.left.extend(board.kinds()),
            None => return None,
        }
        Some(trial)
    }

    /// The best with a slice taken off its shortest sheet, if the area allows.
    fn with_shorter_end(&mut self) -> Option<Draft<B>> {
        let order = self.order;
        let mut trial = self.whole_sheets();
        let spans = trial
            .sheets
            .iter()
            .map(|(room, board)| order.span(*room, board.extent()))
            .enumerate();
        let (last, (axis, _)) = spans.min_by(|a, b| a.1.1.total_cmp(&b.1.1))?;
        let others = trial.sheets.iter().enumerate().filter(|(i, _)| *i != last);
        let lacking = order.area()
            - others
                .map(|(_, (room, _))| order.rooms[*room].area())
                .sum::<f64>();
        let board = &mut trial.sheets[last].1;
        let mut room = board.room();
        let length = board.extent()[axis];
        let least = lacking / room[1 - axis];
        room[axis] = (length * (1.0 - SLICE)).max(least * (1.0 + 1e-9));
        if room[axis] > length * (1.0 - 1e-5) {
            return None;
        }
        board.resize(self.kit, room, &mut trial.left, &mut self.annealer.effort);
        Some(trial)
    }

    fn whole_sheets(&mut self) -> Draft<B> {
        let mut draft = self.best.clone();
        for (room, board) in &mut draft.sheets {
            if board.room() != self.order.rooms[*room].size {
                board.resize(
                    self.kit,
                    self.order.rooms[*room].size,
                    &mut draft.left,
                    &mut self.annealer.effort,
                );
            }
        }
        self.annealer.effort.work += 1000 * draft.sheets.len() as u64;
        draft
    }
}
