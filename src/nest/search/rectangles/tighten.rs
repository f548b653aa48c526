//! Shortens a sheet of rectangles: picks a length to aim for, takes up the last boxes, and anneals
//! their order until all of them fit within it.

use fastrand::Rng;

use super::fitting::{Choice, Fitter, Turns};
use super::{padded, piece_at, take_up};
use crate::annealing;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::measures::common_step;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;

/// An attempt takes up between so many boxes.
const FEWEST_REPACKED: f64 = 25.0;
const MOST_REPACKED: f64 = 400.0;
/// The trials of the first attempt for each box, and what each failure multiplies them by.
const TRIALS_PER_BOX: f64 = 20.0;
const PERSISTENCE: f64 = 1.05;
/// The temperature, as a share of the mean box's area.
const HEAT: f64 = 0.03;

struct Tightener<'a> {
    catalogue: &'a Catalogue<'a>,
    random: Rng,
    lengths: Lengths,
    best: Bin,
    trials_per_box: f64,
    attempt: Option<Attempt>,
}

struct Attempt {
    frozen: Bin,
    fitter: Fitter,
    order: Vec<Turns>,
    left_out: f64,
    temperature: f64,
    trials_left: usize,
}

/// The lengths that a packing can have, with the gap added.
#[derive(Clone, Copy)]
struct Lengths {
    least: f64,
    /// Every side is a multiple of this, and so is the shortest packing.
    grain: f64,
}

/// Works on the last sheet of the record's best packing, whose boxes must not overlap, until the
/// time `until`. True if no shorter packing can exist.
pub fn tighten(catalogue: &Catalogue, until: f64, clock: &Clock, record: &mut Record) -> bool {
    let packing = record.best().clone();
    let last = packing.bins.len() - 1;
    let lengths = Lengths::of(&packing.bins[last], catalogue);
    let worker = |thread: usize| Tightener {
        catalogue,
        random: clock.random(thread as u64),
        lengths,
        best: packing.bins[last].clone(),
        trials_per_box: TRIALS_PER_BOX,
        attempt: None,
    };
    let mut workers: Vec<_> = (0..clock.threads()).map(worker).collect();
    let mut tightening = Tightening {
        catalogue,
        packing,
        last,
    };
    drive(&mut tightening, &mut workers, until, clock, record);
    tightening.is_done(&workers)
}

/// After each round, all workers go on from the shortest sheet that any has found.
struct Tightening<'a> {
    catalogue: &'a Catalogue<'a>,
    packing: Packing,
    /// The index of the last sheet.
    last: usize,
}

impl Strategy<Tightener<'_>> for Tightening<'_> {
    const ROUND: f64 = 0.05;

    fn is_done(&self, workers: &[Tightener]) -> bool {
        workers[0].is_done()
    }

    fn work(worker: &mut Tightener, meter: &mut Meter) {
        worker.work(meter);
    }

    fn gather(&mut self, workers: &mut [Tightener], record: &mut Record) {
        let catalogue = self.catalogue;
        let best = &mut self.packing.bins[self.last];
        *best = workers
            .iter()
            .fold(&*best, |best, worker| {
                best.shorter_of(&worker.best, catalogue)
            })
            .clone();
        for worker in workers {
            if best.length(catalogue) < worker.best.length(catalogue) {
                worker.best = best.clone();
                worker.attempt = None;
            }
        }
        record.offer(&self.packing);
    }
}

impl Lengths {
    fn of(bin: &Bin, catalogue: &Catalogue) -> Self {
        let gap = catalogue.problem.gap;
        let slack = catalogue.slack;
        let sizes = || bin.pieces.iter().map(|piece| padded(catalogue, piece.pose));
        let grain = sizes()
            .flat_map(|size| [size.width, size.height])
            .fold(0.0, |step, side| common_step(step, side, slack));
        let by_area =
            sizes().map(|size| size.area()).sum::<f64>() / (bin.room(catalogue).height() + gap);
        let least = sizes().map(|size| size.min_side()).fold(by_area, f64::max);
        Self {
            least: ((least - slack) / grain).ceil() * grain,
            grain,
        }
    }
}

impl Tightener<'_> {
    fn length(&self) -> f64 {
        self.best.length(self.catalogue) + self.catalogue.problem.gap
    }

    fn is_done(&self) -> bool {
        self.length() < self.lengths.least + self.lengths.grain / 2.0
    }

    fn work(&mut self, meter: &mut Meter) {
        while !meter.runs_out(0) {
            let mut attempt = match self.attempt.take() {
                Some(attempt) => attempt,
                None if self.is_done() => return,
                None => self.begin(meter),
            };
            attempt.anneal(&mut self.random, meter);
            if attempt.left_out == 0.0 {
                let placed = attempt
                    .fitter
                    .placed
                    .iter()
                    .map(|&(pose, at)| piece_at(self.catalogue, pose, at.x, at.y));
                attempt.frozen.pieces.extend(placed);
                self.best = attempt.frozen;
            } else if attempt.trials_left == 0 {
                self.trials_per_box *= PERSISTENCE;
            } else {
                self.attempt = Some(attempt);
            }
        }
    }

    fn begin(&mut self, meter: &mut Meter) -> Attempt {
        let catalogue = self.catalogue;
        let Lengths { least, grain } = self.lengths;
        let length = self.length();
        // Where there is no room to spare, only exact fits are left to choose from, which can make
        // the least length easier to reach than a longer one.
        let share = if self.random.u8(..4) == 0 {
            1.0
        } else {
            self.random.f64().powi(3)
        };
        let aim = (length - grain * (share * (length - least) / grain).round().max(1.0)).max(least);
        let count = FEWEST_REPACKED * (MOST_REPACKED / FEWEST_REPACKED).powf(self.random.f64());
        let (frozen, skyline, poses) = take_up(&self.best, count as usize, aim, catalogue);
        meter.runs_out(200 * self.best.pieces.len() as u64);

        let mut order: Vec<_> = poses
            .into_iter()
            .map(|pose| turns(pose, catalogue))
            .collect();
        let lean = 2.0 * self.random.f64();
        let rank = |turns: &Turns| turns[0].size.max_side() * turns[0].size.min_side().powf(lean);
        order.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        let area: f64 = order.iter().map(|turns| turns[0].size.area()).sum();
        Attempt {
            frozen,
            fitter: Fitter::new(skyline, aim, &order, catalogue.slack / 4.0),
            left_out: f64::INFINITY,
            temperature: HEAT * area / order.len() as f64,
            trials_left: (self.trials_per_box * order.len().min(60) as f64) as usize,
            order,
        }
    }
}

/// A pose, and one of the same kind that lies the other way if there is any.
fn turns(pose: u32, catalogue: &Catalogue) -> Turns {
    let choice = |pose: u32| Choice {
        size: padded(catalogue, pose),
        pose,
    };
    let mut others = catalogue
        .kind_of(pose)
        .usual_poses
        .iter()
        .map(|&other| choice(other));
    let turned =
        others.find(|other| (other.size.width - choice(pose).size.width).abs() > catalogue.slack);
    [choice(pose), turned.unwrap_or(choice(pose))]
}

impl Attempt {
    /// Until every box fits, or the trials or the meter run out.
    fn anneal(&mut self, random: &mut Rng, meter: &mut Meter) {
        let count = self.order.len();
        while self.left_out > 0.0 && self.trials_left > 0 {
            if meter.runs_out(150 * count as u64 + 9 * std::mem::take(&mut self.fitter.looks)) {
                return;
            }
            self.trials_left -= 1;
            let a = random.usize(..count);
            let b = random.usize(..count);
            let turns = random.u8(..3) == 0;
            // Each change is its own undoing.
            let change = |order: &mut [Turns]| {
                if turns {
                    order[a].reverse()
                } else {
                    order.swap(a, b)
                }
            };
            change(&mut self.order);
            match self.fitter.pack(
                &self.order,
                self.left_out + annealing::allowance(self.temperature, random.f64()),
            ) {
                Some(left_out) => self.left_out = left_out,
                None => change(&mut self.order),
            }
        }
    }
}
