//! The most worth on one sheet.

use fastrand::Rng;

use super::block_corner::block_corner;
use super::joining::Pass;
use super::outlook::Outlook;
use super::{BoxPlace, Boxes, Pattern, mended, shelves};
use crate::model::Method;
use crate::nest::budget::{Clock, Meter};
use crate::nest::guillotine::order::{Demand, OrderKind, Room};

/// The shares of the time that is left for block corners, and then for joining.
const CORNER_SHARE: f64 = 0.08;
const JOINING_SHARE: f64 = 0.8;
/// Joining needs this many seconds for its tables.
const LEAST_JOINING_TIME: f64 = 0.1;
/// Block corners are tried again with worths lowered by up to this share.
const MOST_SHAKE: f64 = 0.1;
/// A table twice as fine takes about this many times as long.
const FINER_COST: f64 = 3.0;
/// For the blocks of all threads together.
const JOINING_BYTES: usize = 300 << 20;
/// Of more kinds than this, the searches see a sample.
const MOST_KINDS: usize = 200;
/// With more parts than this to choose from, a step of ruin and recreate is too slow to be of use.
const MOST_TO_MEND: usize = 5000;

struct Knapsack {
    order: Demand,
    kit: Boxes,
    best: Vec<(u32, BoxPlace)>,
}

/// `None` if nothing fits the room.
pub fn fill(
    order: &Demand,
    kit: &Boxes,
    room: usize,
    method: Method,
    until: f64,
    clock: &Clock,
) -> Option<Pattern> {
    let own = Room {
        quantity: 1,
        ..order.rooms[room]
    };
    let chosen = sample(order, kit, &own);
    let capped = |&kind: &u32| {
        let kind = order.kinds[kind as usize];
        OrderKind {
            quantity: kind.quantity.min((own.area() / kind.area) as usize + 1),
            ..kind
        }
    };
    let order = Demand {
        kinds: chosen.iter().map(capped).collect(),
        rooms: vec![own],
        is_knapsack: true,
        ..*order
    };
    let few = kit.only(&chosen);
    let mut knapsack = Knapsack {
        best: shelves(&order, &few).pop()?.parts,
        order,
        kit: few,
    };
    if method == Method::BlockCorner {
        knapsack.corners(until, clock);
    } else {
        knapsack.corners(clock.share_until(CORNER_SHARE, until), clock);
        let may_join = !kit.is_limited() && until - clock.now() > LEAST_JOINING_TIME;
        let is_proven = knapsack.holds_all()
            || (may_join && knapsack.join(clock.share_until(JOINING_SHARE, until), clock));
        if !is_proven && knapsack.order.count() <= MOST_TO_MEND {
            mended(&knapsack.order, &knapsack.kit, until, clock)
                .into_iter()
                .flatten()
                .for_each(|found| knapsack.offer(found.parts));
        }
    }
    let numbered_as_before = |(kind, place): (u32, BoxPlace)| (chosen[kind as usize], place);
    let parts = knapsack.best.into_iter().map(numbered_as_before).collect();
    Some(kit.pattern(room, parts))
}

/// The densest kinds that could fill the room twice over, and others of every rank.
fn sample(order: &Demand, kit: &Boxes, room: &Room) -> Vec<u32> {
    let of = |kind: u32| order.kinds[kind as usize];
    let mut kinds: Vec<_> = (0..order.kinds.len() as u32)
        .filter(|&kind| of(kind).quantity > 0 && kit.fits(kind, room.size))
        .collect();
    kinds.sort_by_cached_key(|&kind| {
        [of(kind).worth / of(kind).area, of(kind).area].map(|rank| !(rank as f32).to_bits())
    });
    let mut area = 0.0;
    let is_needed = |&&kind: &&u32| {
        area += of(kind).area * of(kind).quantity as f64;
        area < 2.0 * room.area()
    };
    let needed = kinds.iter().take_while(is_needed).count();
    let others = kinds.split_off(needed.max(MOST_KINDS / 2).min(kinds.len()));
    let step = others.len().div_ceil(MOST_KINDS / 2).max(1);
    kinds.extend(others.iter().step_by(step));
    kinds
}

impl Knapsack {
    fn worth(&self, parts: &[(u32, BoxPlace)]) -> f64 {
        parts
            .iter()
            .map(|(kind, _)| self.order.kinds[*kind as usize].worth)
            .sum()
    }

    fn offer(&mut self, parts: Vec<(u32, BoxPlace)>) {
        if self.worth(&parts) > self.worth(&self.best) {
            self.best = parts;
        }
    }

    fn holds_all(&self) -> bool {
        self.best.len() == self.order.count()
    }

    /// Ever finer tables, and then the finest again and again with the worths shaken.
    fn corners(&mut self, until: f64, clock: &Clock) {
        const COARSEST: usize = 16;
        let finest = if self.kit.is_limited() { 512 } else { 1024 };
        if self.holds_all() || self.order.kinds.len() > 2 * MOST_KINDS {
            return;
        }
        let search = |(thread, random): &mut (usize, Rng), meter: &mut Meter| {
            let mut best = Vec::new();
            let mut detail = COARSEST;
            let mut is_shaken = *thread > 0;
            while !meter.runs_out(0) {
                let shake = if is_shaken {
                    MOST_SHAKE * random.f64().powi(3)
                } else {
                    0.0
                };
                let started = meter.now();
                let kinds: Vec<_> = self
                    .order
                    .kinds
                    .iter()
                    .map(|kind| OrderKind {
                        worth: kind.worth * (1.0 - shake * random.f64()),
                        ..*kind
                    })
                    .collect();
                let Some((parts, is_thinned)) =
                    block_corner(&self.kit, &kinds, self.order.rooms[0].size, detail, meter)
                else {
                    break;
                };
                if self.worth(&parts) > self.worth(&best) {
                    best = parts;
                }
                let has_time = meter.left() > FINER_COST * (meter.now() - started);
                if is_thinned && detail < finest && has_time {
                    detail *= 2
                } else {
                    is_shaken = true
                }
            }
            best
        };
        let mut workers: Vec<_> = (0..clock.threads())
            .map(|thread| (thread, clock.random(thread as u64)))
            .collect();
        clock
            .round(&mut workers, until, search)
            .into_iter()
            .for_each(|parts| self.offer(parts));
    }

    /// Ever wider passes. Returns true if the best is proven.
    fn join(&mut self, until: f64, clock: &Clock) -> bool {
        let room = self.order.rooms[0].size;
        let outlook = clock.alone(until, |meter| {
            Outlook::new(&self.kit, &self.order.kinds, room, meter)
        });
        let Some(outlook) = &outlook else {
            return false;
        };
        let mut randoms: Vec<_> = (0..clock.threads())
            .map(|thread| clock.random(thread as u64))
            .collect();
        let mut width = 4.0;
        let widest = Pass::widest(&self.order.kinds, JOINING_BYTES / randoms.len()) as f64;
        while !clock.is_past(until) {
            let record = self.worth(&self.best);
            let started = clock.now();
            if record >= outlook.most * (1.0 - 1e-6) {
                return true;
            }
            let results = clock.round(&mut randoms, until, |random, meter| {
                let mut pass = Pass::new(
                    &self.kit,
                    &self.order.kinds,
                    outlook,
                    room,
                    width as usize,
                    record,
                );
                (pass.run(&self.order.kinds, random, meter), pass.has_dropped)
            });
            let is_proven = results.iter().any(|(_, has_dropped)| !has_dropped);
            results
                .into_iter()
                .filter_map(|(parts, _)| parts)
                .for_each(|parts| self.offer(parts));
            if is_proven {
                return true;
            }
            // A pass takes time by the square of its width.
            let affordable = (0.9 * (until - clock.now()) / (clock.now() - started))
                .max(0.0)
                .sqrt();
            width = (width * if affordable < 3.5 { affordable } else { 2.0 })
                .min(widest)
                .max(4.0);
            clock.report(1, self.kit.pattern(0, self.best.clone()).fill(&self.order));
        }
        false
    }
}
