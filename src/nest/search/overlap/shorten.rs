//! Shortens the last sheet again and again, on all threads.

use super::separator::Separator;
use super::shortener::{Aim, Shortener};
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::packing::Packing;
use crate::nest::engine::record::Record;

/// Threads explore alone for this share of the time, then all go on from whichever leads.
const ALONE_SHARE: f64 = 0.6;
/// The first and the least share of the length that a cut takes off while squeezing.
const FIRST_SQUEEZING_STEP: f64 = 1e-3;
const LEAST_SQUEEZING_STEP: f64 = 1e-5;

/// Works until the time `until`, or until the sheet cannot be any shorter.
pub fn shorten<'a: 'b, 'b>(
    mut packing: Packing,
    aim: Aim,
    separators: impl IntoIterator<Item = &'b mut Separator<'a>>,
    until: f64,
    clock: &Clock,
    record: &mut Record,
) -> Packing {
    let mut separators = Vec::from_iter(separators);
    let catalogue = separators[0].catalogue();
    while let Some(last) = packing.bins.last() {
        let workers = separators
            .iter_mut()
            .map(|separator| Shortener::new(separator, aim, &packing.bins));
        let mut workers: Vec<_> = workers.collect();
        let sheets = packing.bins.len();
        let mut shortening = Shortening {
            catalogue,
            aim,
            length: last.length(catalogue),
            packing,
        };
        drive(&mut shortening, &mut workers, until, clock, record);
        packing = shortening.packing;
        if packing.bins.len() == sheets {
            break;
        }
    }
    packing
}

/// Keeps the shortest last sheet that any worker has found, and hands it to those that should follow it.
struct Shortening<'a> {
    catalogue: &'a Catalogue<'a>,
    aim: Aim,
    packing: Packing,
    /// Of its last sheet. It is 0 once that has been emptied into the others.
    length: f64,
}

impl Strategy<Shortener<'_, '_>> for Shortening<'_> {
    const ROUND: f64 = 0.05;

    fn is_done(&self, workers: &[Shortener]) -> bool {
        let is_full = matches!(&self.packing.bins[..], [only] if self.length <= only.least_length(self.catalogue));
        is_full || self.length == 0.0 || workers.iter().any(|worker| worker.is_done)
    }

    fn prepare(&mut self, workers: &mut [Shortener], spent: f64) {
        let follows_leader = self.aim == Aim::Squeeze || spent > ALONE_SHARE;
        for worker in workers {
            if follows_leader && self.length < worker.length {
                worker.go_on_from(&self.packing.bins);
            }
            if self.aim == Aim::Squeeze {
                let most = FIRST_SQUEEZING_STEP * (1.0 - spent) + LEAST_SQUEEZING_STEP;
                worker.step = worker.step.min(most);
            }
        }
    }

    fn work(worker: &mut Shortener, meter: &mut Meter) {
        worker.work(meter);
    }

    fn gather(&mut self, workers: &mut [Shortener], record: &mut Record) {
        let better = workers
            .iter()
            .filter(|worker| worker.length < self.length)
            .min_by(|a, b| a.length.total_cmp(&b.length));
        if let Some(better) = better {
            self.length = better.length;
            self.packing.bins.clone_from(&better.bins);
            if self.packing.bins.iter().any(|bin| bin.pieces.is_empty()) {
                self.packing.tidy(self.catalogue);
                self.length = 0.0;
            }
            record.offer(&self.packing);
        }
    }
}
