//! Sheets with no waste at all, for polygons whose area is just that of a whole number of sheets, as in an inlay or a mosaic.
//!
//! Separation comes within a few percent of that, which still opens one more sheet. With no waste, each convex corner of the free
//! room must take the corner of some piece, along one of its sides. So few pieces can go there that backtracking finds the rest.

mod rim;
#[cfg(test)]
mod tests;
mod tiler;

use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::{Catalogue, PartKind};
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;
use rim::Rim;
use tiler::{Outcome, Tiler, Tiles};

/// Backtracking is hopeless with more pieces than this.
const MOST_PIECES: usize = 300;
/// An attempt at a sheet has at least so many steps. Most have few and some have many.
const FEWEST_STEPS: f64 = 150.0;
/// After so many attempts in vain, one of the sheets that are done is taken apart, as it may have a piece that is needed.
const MOST_ATTEMPTS: usize = 100;

/// Works until the time `until`, where it applies. Returns whether every part lies on a full sheet, which nothing can better.
pub fn tile(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) -> bool {
    let catalogue = store.catalogue;
    let Some(sheets) = full_sheets(catalogue).filter(|&sheets| sheets < record.best().bins.len())
    else {
        return false;
    };
    let tiles = Tiles::new(catalogue);
    let worker = |thread: usize| Worker {
        tiler: Tiler {
            fields: store.fields(),
            tiles: &tiles,
            random: clock.random(thread as u64),
            room: catalogue.blanks[0].size.to_rect(),
            left: catalogue.kinds.iter().map(|kind| kind.quantity).collect(),
            pieces: Vec::new(),
        },
        done: Packing::default(),
        attempts: 0,
        is_hopeless: false,
    };
    let mut workers: Vec<_> = (0..clock.threads()).map(worker).collect();
    drive(&mut Tiling, &mut workers, until, clock, record);
    record.best().bins.len() == sheets
}

/// How many the parts would fill exactly, if they are polygons with no holes and the sheets are plain and all alike.
fn full_sheets(catalogue: &Catalogue) -> Option<usize> {
    let [blank] = &catalogue.blanks[..] else {
        return None;
    };
    let kinds = catalogue.kinds.iter();
    let is_polygon = |kind: &PartKind| {
        kind.outline.holes().is_empty() && kind.outline.edges().all(|edge| !edge.is_arc())
    };

    let area: f64 = kinds
        .clone()
        .map(|kind| kind.outline.area() * kind.quantity as f64)
        .sum();
    let sheets = area / blank.area;
    let is_whole = (sheets - sheets.round()).abs() < 1e-6;
    let applies = is_whole
        && catalogue.piece_count() <= MOST_PIECES
        && blank.obstacles.is_empty()
        && kinds.clone().all(is_polygon);
    applies.then_some(sheets.round() as usize)
}

struct Worker<'a> {
    tiler: Tiler<'a>,
    done: Packing,
    /// Since the last sheet was done or taken apart.
    attempts: usize,
    /// Whether it has shown that not even one sheet can be filled.
    is_hopeless: bool,
}

/// Each worker searches alone.
struct Tiling;

impl Worker<'_> {
    fn has_all(&self) -> bool {
        self.tiler.left.iter().all(|&left| left == 0)
    }

    fn attempt(&mut self, meter: &mut Meter) {
        let tiler = &mut self.tiler;
        let catalogue = tiler.fields.catalogue;
        let mut steps = (FEWEST_STEPS / (1.0 - tiler.random.f64())) as usize;
        let outcome = tiler.fill(&Rim::new(tiler.room, catalogue.slack), &mut steps, meter);
        self.attempts += 1;
        if outcome == Outcome::Filled {
            self.done.bins.push(Bin {
                blank: 0,
                pieces: std::mem::take(&mut tiler.pieces),
            });
            self.attempts = 0;
        } else if outcome == Outcome::Impossible || self.attempts > MOST_ATTEMPTS {
            self.is_hopeless = outcome == Outcome::Impossible && self.done.bins.is_empty();
            self.attempts = 0;
            if let Some(index) = tiler.random.choice(0..self.done.bins.len()) {
                for piece in self.done.bins.swap_remove(index).pieces {
                    tiler.left[catalogue.pose(piece.pose).kind as usize] += 1;
                }
            }
        }
    }
}

impl Strategy<Worker<'_>> for Tiling {
    const ROUND: f64 = 0.2;

    fn is_done(&self, workers: &[Worker]) -> bool {
        workers
            .iter()
            .any(|worker| worker.is_hopeless || worker.has_all())
    }

    fn work(worker: &mut Worker, meter: &mut Meter) {
        while !worker.is_hopeless && !worker.has_all() && !meter.runs_out(1000) {
            worker.attempt(meter);
        }
    }

    fn gather(&mut self, workers: &mut [Worker], record: &mut Record) {
        if let Some(worker) = workers.iter().find(|worker| worker.has_all()) {
            record.offer(&worker.done);
        }
    }
}
