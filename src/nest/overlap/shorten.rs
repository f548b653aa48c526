//! Shortens the last sheet again and again, separating the pieces after each cut.

use super::board::{Arrangement, Spot, clamp};
use super::mover::Mover;
use super::separator::{Outcome, Patience, Separator};
use crate::geometry::Point;
use crate::nest::budget::{Clock, Meter};
use crate::nest::catalogue::Catalogue;
use crate::nest::field::FieldStore;
use crate::nest::packing::{Packing, Record};
use crate::nest::tune;

/// Threads compare notes this often, in seconds.
const ROUND: f64 = 0.05;

struct Worker<'a> {
    separator: Separator<'a>,
    /// The best packing that this worker holds.
    best: Packing,
    /// The share of the length that the next attempt takes off.
    step: f64,
    /// Failed attempts at the present length, least loss first.
    pool: Vec<(Arrangement, f32)>,
    busy: bool,
    /// Whether some part is as long as the whole packing.
    done: bool,
}

pub fn shorten(store: &FieldStore, clock: &Clock, record: &mut Record) {
    let catalogue = store.catalogue;
    let worker = |i: usize| Worker {
        separator: Separator::new(Mover::new(store.fields(), clock.random(i as u64))),
        best: record.best().clone(),
        step: tune(20, 0.02),
        pool: Vec::new(),
        busy: false,
        done: false,
    };
    let mut workers: Vec<_> = (0..clock.threads()).map(worker).collect();
    let (start, end) = (clock.now(), clock.total());
    let explore_until = start + tune(21, 0.85) * (end - start);
    let mut was_exploring = true;
    while !clock.is_past(end) && !workers.iter().any(|worker| worker.done) {
        let squeeze = (clock.now() - explore_until) / (end - explore_until);
        let exploring = squeeze < 0.0;
        if !exploring {
            for worker in &mut workers {
                if was_exploring || record.best().score(catalogue) < worker.best.score(catalogue) {
                    (worker.best, worker.busy) = (record.best().clone(), false);
                }
                worker.step = tune(22, 0.001) * (1.0 - squeeze) + 1e-5;
            }
        }
        was_exploring = exploring;
        clock.round(&mut workers, clock.now() + ROUND, |worker, meter| worker.work(exploring, meter));
        workers.iter().for_each(|worker| _ = record.offer(&worker.best));
        record.report();
    }
    if tune(98, 0.0) > 0.0 {
        eprintln!("passes {} moves {}", workers[0].separator.passes, workers[0].separator.moves);
    }
}

impl Worker<'_> {
    fn work(&mut self, exploring: bool, meter: &mut Meter) {
        let catalogue = self.separator.mover.fields.catalogue;
        let patience = if exploring {
            Patience { passes: tune(23, 200.0) as u32, strikes: tune(24, 3.0) as u32 }
        } else {
            Patience { passes: 100, strikes: 3 }
        };
        loop {
            if !self.busy {
                let Some(start) = self.cut(catalogue) else { return self.give_up() };
                self.separator.begin(start);
                self.pool.clear();
                self.busy = true;
            }
            match self.separator.run(patience, meter) {
                Outcome::Paused => return,
                Outcome::Separated => {
                    self.best = self.separator.mover.board.arrangement().to_packing();
                    self.busy = false;
                }
                Outcome::Stuck if !exploring => self.busy = false,
                Outcome::Stuck if self.step > tune(25, 0.003) => {
                    (self.step, self.busy) = ((self.step / 2.0).max(tune(25, 0.003)), false)
                }
                Outcome::Stuck => {
                    let failed = self.separator.least.clone();
                    self.pool.insert(self.pool.partition_point(|other| other.1 <= failed.1), failed);
                    self.pool.truncate(100);
                    let random = &mut self.separator.mover.random;
                    let rank = (random.f64() * random.f64() * random.f64() * self.pool.len() as f64) as usize;
                    let mut next = self.pool[rank].0.clone();
                    swap_large_pieces(&mut next, catalogue, random);
                    self.separator.begin(next);
                }
            }
        }
    }

    fn give_up(&mut self) {
        self.step /= 4.0;
        self.done = self.step < 1e-7;
    }

    /// The best packing with the last room shortened, or `None` if no shorter one can exist.
    fn cut(&mut self, catalogue: &Catalogue) -> Option<Arrangement> {
        let mut next = Arrangement::new(&self.best, catalogue);
        let random = &mut self.separator.mover.random;
        let last = next.rooms.len() - 1;
        let whole: f64 = next.rooms.iter().map(|room| room.area.width()).sum();
        let area = &mut next.rooms[last].area;
        let by = (self.step * whole).min(area.width());
        let from = area.x0 + random.f64() * area.width();
        area.x1 -= by;
        for spot in next.spots.iter_mut().filter(|spot| spot.room as usize == last) {
            if spot.at.x > from {
                spot.at.x -= by;
            }
            let poses = std::iter::once(spot.pose).chain(catalogue.kind_of(spot.pose).poses.clone());
            let first = random.usize(..=last);
            let rooms = std::iter::once(last).chain(first..last).chain(0..first);
            let mut choices = rooms.flat_map(|room| poses.clone().map(move |pose| (room, pose)));
            let (room, pose, fit) = choices
                .find_map(|(room, pose)| Some((room, pose, catalogue.inner_fit(pose, next.rooms[room].area)?)))?;
            let anywhere = Point::new(fit.x0 + random.f64() * fit.width(), fit.y0 + random.f64() * fit.height());
            *spot = Spot { pose, room: room as u32, at: if room == last { clamp(spot.at, fit) } else { anywhere } };
        }
        Some(next)
    }
}

/// Exchanges two pieces of different kinds, large ones by preference.
fn swap_large_pieces(arrangement: &mut Arrangement, catalogue: &Catalogue, random: &mut fastrand::Rng) {
    let Arrangement { rooms, spots } = arrangement;
    for _ in 0..20 {
        let mut large = || {
            let size = |&i: &usize| catalogue.kind_of(spots[i].pose).size;
            (0..2).map(|_| random.usize(..spots.len())).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0)
        };
        let (a, b) = (large(), large());
        let moved = |from: usize, to: usize| {
            let fit = catalogue.inner_fit(spots[from].pose, rooms[spots[to].room as usize].area)?;
            Some(Spot { pose: spots[from].pose, room: spots[to].room, at: clamp(spots[to].at, fit) })
        };
        if catalogue.pose(spots[a].pose).kind != catalogue.pose(spots[b].pose).kind
            && let (Some(first), Some(second)) = (moved(a, b), moved(b, a))
        {
            (spots[a], spots[b]) = (first, second);
            return;
        }
    }
}
