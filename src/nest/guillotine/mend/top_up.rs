//! Adds the fillers of most worth to each sheet of a plan. The parts that are there may move, but stay on their sheet.

use super::annealer::Annealer;
use super::draft::{Draft, worth};
use super::schedule::{STEPS_BETWEEN_LOOKS, TEMPERATURES};
use super::{Board, Effort};
use crate::geometry::Transform;
use crate::nest::budget::{Clock, Meter};
use crate::nest::guillotine::fillers::Kinds;
use crate::nest::guillotine::order::{Demand, Sides};
use crate::nest::guillotine::plan::{Pattern, Plan};

/// Each step tries every filler that has no place, so the search sees only this many of them.
const MOST_WAITING: usize = 120;
/// A sheet is offered no more fillers than this, however small they are.
const MOST_OFFERED: usize = 100_000;
/// So many fillers are tried in all even when the time is up, which takes a few milliseconds.
const LEAST_TRIES: usize = 2000;
/// A repeated pattern gets the time of at most this many sheets, as most of its copies are filled alike.
const MOST_VARIANTS: usize = 3;

/// A sheet that can be made from a finished pattern, and back into one.
pub trait Reopen<B: Board>: Sync {
    fn kit(&self) -> &B::Kit;

    /// With as many of the pattern's parts as it can take over.
    fn board(&self, pattern: &Pattern<Transform>, room: Sides, effort: &mut Effort) -> B;

    fn pattern(&self, room: usize, board: &B) -> Pattern<Transform>;
}

pub struct TopUp<'a> {
    /// With as many of each filler as are left.
    order: Demand,
    /// The kinds from this one on are the fillers.
    needed: usize,
    /// A strip must not grow longer.
    is_strip: bool,
    clock: &'a Clock<'a>,
}

impl<'a> TopUp<'a> {
    /// `order` is of all the `kinds`.
    pub fn new(mut order: Demand, kinds: &Kinds, clock: &'a Clock<'a>) -> Self {
        order.is_knapsack = true;
        for (kind, item) in order.kinds.iter_mut().zip(&kinds.problem.items) {
            kind.worth = item.value;
        }
        Self {
            order,
            needed: kinds.needed,
            is_strip: kinds.problem.sheets().is_empty(),
            clock,
        }
    }

    /// The first sheets get the best fillers, so that the last keeps its offcut if they run out.
    pub fn run<B: Board>(mut self, mut waiting: Plan, boards: &impl Reopen<B>) -> Plan {
        let mut plan = Plan::new();
        let mut free_tries = LEAST_TRIES;
        waiting.reverse();
        while let Some(mut pattern) = waiting.pop() {
            let own = self.weight(&pattern);
            let others: f64 = waiting.iter().map(|other| self.weight(other)).sum();
            let share = own / (own + others) / pattern.repeat.min(MOST_VARIANTS) as f64;
            let until = self.clock.share_until(share, self.clock.total());
            let Some(mut filled) = self.filled(&pattern, boards, until, &mut free_tries) else {
                plan.push(pattern);
                continue;
            };
            self.take_fillers(&mut filled, pattern.repeat);
            pattern.repeat -= filled.repeat;
            plan.push(filled);
            if pattern.repeat > 0 {
                waiting.push(pattern);
            }
        }
        plan
    }

    fn is_filler(&self, kind: u32) -> bool {
        kind as usize >= self.needed
    }

    fn free_area(&self, pattern: &Pattern<Transform>) -> f64 {
        let room = self.room(pattern);
        let area = |(kind, _): &(u32, Transform)| self.order.kinds[*kind as usize].area;
        room[0] * room[1] - pattern.parts.iter().map(area).sum::<f64>()
    }

    /// Its claim on the time.
    fn weight(&self, pattern: &Pattern<Transform>) -> f64 {
        let free = self.free_area(pattern).max(f64::MIN_POSITIVE);
        free * pattern.repeat.min(MOST_VARIANTS) as f64
    }

    fn room(&self, pattern: &Pattern<Transform>) -> Sides {
        let mut room = self.order.rooms[pattern.room].size;
        if self.is_strip {
            room[0] = pattern.extent[0] + self.order.padding;
        }
        room
    }

    /// Repeats a pattern as often as its fillers allow, and at most `most` times.
    fn take_fillers(&mut self, filled: &mut Pattern<Transform>, most: usize) {
        let mut counts = filled.counts();
        counts.retain(|&(kind, _)| self.is_filler(kind));
        let kinds = &mut self.order.kinds;
        let times = |&(kind, count): &(u32, usize)| kinds[kind as usize].quantity / count;
        filled.repeat = counts.iter().map(times).fold(most, usize::min);
        for (kind, count) in counts {
            kinds[kind as usize].quantity -= count * filled.repeat;
        }
    }

    /// Each filler as often as it is left and the area could hold it.
    fn offered(&self, area: f64) -> Vec<u32> {
        let fillers = (0..).zip(&self.order.kinds).skip(self.needed);
        let mut kinds: Vec<_> = fillers.collect();
        kinds.sort_by(|(_, a), (_, b)| (b.worth / b.area).total_cmp(&(a.worth / a.area)));
        let copies = kinds.into_iter().flat_map(|(index, kind)| {
            let fitting = (area / kind.area + 1e-9) as usize;
            std::iter::repeat_n(index, kind.quantity.min(fitting))
        });
        copies.take(MOST_OFFERED).collect()
    }

    /// One sheet of the pattern, unless no filler finds room on it.
    fn filled<B: Board>(
        &self,
        pattern: &Pattern<Transform>,
        boards: &impl Reopen<B>,
        until: f64,
        free_tries: &mut usize,
    ) -> Option<Pattern<Transform>> {
        if *free_tries == 0 && self.clock.is_past(self.clock.total()) {
            return None;
        }
        let offered = self.offered(self.free_area(pattern));
        if offered.is_empty() {
            return None;
        }
        let kit = boards.kit();
        let mut effort = Effort::new(self.clock.random(0));
        let board = boards.board(pattern, self.room(pattern), &mut effort);
        let mut left = without(pattern.parts.iter().map(|(kind, _)| *kind), board.kinds());
        left.extend(&offered);
        let mut draft = Draft {
            sheets: vec![(pattern.room, board)],
            left,
        };
        self.put_greedily(&mut draft, kit, free_tries);
        if !draft.left.iter().all(|&kind| self.is_filler(kind)) {
            return None;
        }
        if !draft.left.is_empty() && !self.clock.is_past(until) {
            draft = self.annealed(draft, kit, until);
            let placed = draft.sheets[0].1.kinds();
            draft.left = without(offered.into_iter(), placed);
            self.put_greedily(&mut draft, kit, free_tries);
        }
        let board = &draft.sheets[0].1;
        let has_fillers = board.kinds().any(|kind| self.is_filler(kind));
        has_fillers.then(|| boards.pattern(pattern.room, board))
    }

    /// The needed parts first, then the densest, then the largest.
    fn put_greedily<B: Board>(&self, draft: &mut Draft<B>, kit: &B::Kit, free_tries: &mut usize) {
        let mut waiting = std::mem::take(&mut draft.left);
        waiting.sort_by_cached_key(|&kind| {
            let own = self.order.kinds[kind as usize];
            let ranks = [own.worth / own.area, own.area];
            let descending = ranks.map(|rank| !(rank as f32).to_bits());
            (self.is_filler(kind), descending, kind)
        });
        let put = |meter: &mut Meter| {
            let mut effort = Effort::new(self.clock.random(0));
            for &kind in &waiting {
                let is_late = meter.is_overdue(std::mem::take(&mut effort.work));
                if draft.left.last() == Some(&kind) || (is_late && *free_tries == 0) {
                    draft.left.push(kind);
                    continue;
                }
                *free_tries = free_tries.saturating_sub(usize::from(is_late));
                match draft.best_spot(0..1, kit, kind, &mut effort) {
                    Some((_, spot)) => draft.sheets[0].1.put(kit, kind, spot, &mut effort),
                    None => draft.left.push(kind),
                }
            }
        };
        self.clock.alone(0.0, put);
    }

    /// The best that any thread makes of `start`. Its `left` is only a sample.
    fn annealed<B: Board>(&self, mut start: Draft<B>, kit: &B::Kit, until: f64) -> Draft<B> {
        start.left = sample(&start.left);
        let prices = self.prices(&start);
        let lost = |draft: &Draft<B>| worth(&self.order, draft.left.iter().copied());
        let from = self.clock.now();
        let search = |thread: &mut u64, meter: &mut Meter| {
            let mut annealer = Annealer::new(&self.order, kit, self.clock.random(*thread));
            annealer.reset_with_prices(&start, prices.clone());
            let mut trial = start.clone();
            let mut best = start.clone();
            while !best.left.is_empty()
                && !meter.runs_out(std::mem::take(&mut annealer.effort.work))
            {
                let temperature = TEMPERATURES.at((meter.now() - from) / (until - from));
                while annealer.effort.work < STEPS_BETWEEN_LOOKS {
                    if annealer.step(&mut trial, temperature) && lost(&trial) < lost(&best) {
                        best = trial.clone();
                    }
                }
            }
            best
        };
        let mut threads: Vec<_> = (0..self.clock.threads() as u64).collect();
        let found = self.clock.round(&mut threads, until, search).into_iter();
        let best = found.min_by(|a, b| lost(a).total_cmp(&lost(b)));
        best.unwrap_or(start)
    }

    /// What it costs to leave out one of each kind, where a sheet full of the usual filler costs 1. No step can afford
    /// to leave out a needed part.
    fn prices<B: Board>(&self, draft: &Draft<B>) -> Vec<f64> {
        let board = &draft.sheets[0].1;
        let sheet = board.room()[0] * board.room()[1];
        let density = |kind: u32| {
            let own = self.order.kinds[kind as usize];
            own.worth / own.area
        };
        let placed = board.kinds().filter(|&kind| self.is_filler(kind));
        let mut densities: Vec<_> = placed
            .chain(draft.left.first().copied())
            .map(density)
            .filter(|&density| density > 0.0)
            .collect();
        densities.sort_by(f64::total_cmp);
        let usual = densities.get(densities.len() / 2).copied().unwrap_or(1.0);
        let price = |kind: u32, area: f64| {
            if self.is_filler(kind) {
                density(kind) / usual * area / sheet
            } else {
                f64::MAX.sqrt() * area / sheet
            }
        };
        let kinds = (0..).zip(&self.order.kinds);
        kinds.map(|(kind, own)| price(kind, own.area)).collect()
    }
}

/// The first, which are the densest, and others of every rank.
fn sample(waiting: &[u32]) -> Vec<u32> {
    /// One step seldom frees the room for more of a kind.
    const MOST_ALIKE: usize = 8;
    let runs = waiting.chunk_by(|a, b| a == b);
    let few = runs.flat_map(|run| run.iter().take(MOST_ALIKE));
    let mut first: Vec<_> = few.copied().collect();
    let others = first.split_off(first.len().min(MOST_WAITING / 2));
    let step = others.len().div_ceil(MOST_WAITING / 2).max(1);
    first.extend(others.iter().step_by(step));
    first
}

/// `all` less one for each of `taken`.
fn without(all: impl Iterator<Item = u32>, taken: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut counts = rustc_hash::FxHashMap::<u32, usize>::default();
    taken.for_each(|kind| *counts.entry(kind).or_default() += 1);
    let stays = |kind: &u32| match counts.get_mut(kind) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    };
    all.filter(stays).collect()
}
