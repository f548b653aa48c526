//! Changes some sheets for a slightly cheaper set, and separates the pieces on them and on their neighbours.

use fastrand::Rng;

use super::arrangement::{Arrangement, Spot};
use super::bargain::{Bargain, cost_of};
use super::separator::{Outcome, Patience, Separator};
use crate::geometry::Rect;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::measures::clamp;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;

/// Unchanged sheets take part until there are this many pieces.
const ENOUGH_PIECES: usize = 70;
/// No attempt has more pieces than this.
const MOST_PIECES: usize = 3000;
/// So many random changes are weighed for each attempt.
const OFFERS: usize = 150;
/// This share of the attempts changes the sheet that holds least for its cost, and the rest any sheet.
const FROM_WEAKEST: f64 = 0.7;
/// An attempt's patience lies between so many passes. Most have little, and a few have much.
const FEWEST_PASSES: f64 = 60.0;
const MOST_PASSES: f64 = 600.0;

struct Restocker<'a, 'b> {
    separator: &'b mut Separator<'a>,
    best: Packing,
    attempt: Option<Exchange>,
    /// Whether it has found no cheaper set that could hold the parts' area.
    is_done: bool,
}

/// An attempt to separate the pieces of some sheets on other blanks.
struct Exchange {
    /// The sheets that take no part.
    others: Vec<Bin>,
    /// The blank of each room.
    blanks: Vec<usize>,
    patience: Patience,
}

/// Works until the time `until`, or until no cheaper stock has the area.
pub fn restock(
    packing: Packing,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) -> Packing {
    let catalogue = separators[0].catalogue();
    let worker = |separator| Restocker {
        separator,
        best: packing.clone(),
        attempt: None,
        is_done: false,
    };
    let mut workers: Vec<_> = separators.iter_mut().map(worker).collect();
    let mut restocking = Restocking { catalogue, packing };
    drive(&mut restocking, &mut workers, until, clock, record);
    restocking.packing
}

/// After each round, all workers go on from the cheapest stock that any has found.
struct Restocking<'a> {
    catalogue: &'a Catalogue<'a>,
    packing: Packing,
}

impl Restocking<'_> {
    /// Lower is better: first the sheets that are not in stock, then the cost.
    fn price(&self, packing: &Packing) -> (usize, f64) {
        let score = packing.score(self.catalogue);
        (score.overdrawn, score.cost)
    }
}

impl Strategy<Restocker<'_, '_>> for Restocking<'_> {
    const ROUND: f64 = 0.1;

    fn is_done(&self, workers: &[Restocker]) -> bool {
        workers.iter().all(|worker| worker.is_done)
    }

    fn work(worker: &mut Restocker, meter: &mut Meter) {
        worker.work(meter);
    }

    fn gather(&mut self, workers: &mut [Restocker], record: &mut Record) {
        for worker in workers.iter() {
            if self.price(&worker.best) < self.price(&self.packing) {
                self.packing = worker.best.clone();
            }
        }
        for worker in workers {
            if self.price(&self.packing) < self.price(&worker.best) {
                worker.best = self.packing.clone();
                worker.attempt = None;
            }
        }
        record.offer(&self.packing);
    }
}

impl Restocker<'_, '_> {
    fn work(&mut self, meter: &mut Meter) {
        const MOST_MISSES: usize = 30;
        while !meter.runs_out(1000) {
            let Some(Exchange { patience, .. }) = self.attempt else {
                self.is_done = (0..MOST_MISSES).all(|_| self.begin(meter).is_none());
                if self.is_done {
                    return;
                }
                continue;
            };
            match self.separator.step(patience, meter) {
                Outcome::Separated => self.adopt(),
                Outcome::Stuck => self.attempt = None,
                _ => {}
            }
        }
    }

    fn adopt(&mut self) {
        let Some(Exchange {
            others: mut bins,
            blanks,
            ..
        }) = self.attempt.take()
        else {
            return;
        };
        let separated = self.separator.state().0;
        bins.extend(blanks.into_iter().enumerate().map(|(room, blank)| Bin {
            blank,
            pieces: separated.pieces_in(room).collect(),
        }));
        self.best = Packing { bins };
        self.best.tidy(self.separator.catalogue());
    }

    fn begin(&mut self, meter: &mut Meter) -> Option<()> {
        let catalogue = self.separator.catalogue();
        let random = self.separator.random();
        let mut others = self.best.bins.clone();
        let involved = take_involved(&mut others, &self.best, catalogue, random)?;
        let offers =
            (0..OFFERS).filter_map(|_| Bargain::random(&involved, &self.best, catalogue, random));
        let bargain = offers.max_by(|a, b| a.promise.total_cmp(&b.promise))?;
        meter.runs_out(30_000);
        if involved.iter().map(|bin| bin.pieces.len()).sum::<usize>() > MOST_PIECES {
            return None;
        }
        // The fullest of the sheets that change goes to the largest of the new blanks.
        let mut sheets: Vec<_> = involved.iter().collect();
        sheets[bargain.kept..].sort_by(|a, b| b.area(catalogue).total_cmp(&a.area(catalogue)));
        let mut blanks: Vec<_> = involved[..bargain.kept]
            .iter()
            .map(|bin| bin.blank)
            .collect();
        blanks.extend(bargain.blanks);
        let area = |&blank: &usize| catalogue.blanks[blank].area;
        blanks[bargain.kept..].sort_by(|a, b| area(b).total_cmp(&area(a)));
        let start = moved_to(&blanks, &sheets, catalogue, random)?;
        let patience = Patience {
            passes: (FEWEST_PASSES / (1.0 - random.f64()).sqrt()).min(MOST_PASSES) as u32,
            strikes: 2,
        };
        self.attempt = Some(Exchange {
            others,
            blanks,
            patience,
        });
        self.separator.begin(start, meter);
        Some(())
    }
}

/// Takes the sheets for an attempt out of `bins`, which are those of `packing`. The last is the one that is sure to change.
fn take_involved(
    bins: &mut Vec<Bin>,
    packing: &Packing,
    catalogue: &Catalogue,
    random: &mut Rng,
) -> Option<Vec<Bin>> {
    random.shuffle(bins);
    let yield_of = |&i: &usize| bins[i].area(catalogue) / cost_of(&bins[i], packing, catalogue);
    let weakest = (0..bins.len()).min_by(|a, b| yield_of(a).total_cmp(&yield_of(b)))?;
    let last = bins.len() - 1;
    if random.f64() < FROM_WEAKEST {
        bins.swap(weakest, last);
    }
    let mut first = bins.len();
    let mut pieces = 0;
    while first > 0 && pieces < ENOUGH_PIECES {
        first -= 1;
        pieces += bins[first].pieces.len();
    }
    Some(bins.split_off(first))
}

/// The pieces of each sheet on the blank at its place, overlap or not. Those that have no such blank, or do not fit it, go
/// anywhere. `None` if one fits no blank at all.
fn moved_to(
    blanks: &[usize],
    sheets: &[&Bin],
    catalogue: &Catalogue,
    random: &mut Rng,
) -> Option<Arrangement> {
    let mut start = Arrangement::default();
    for &blank in blanks {
        let empty = Bin::empty(blank);
        start.add_room(&empty, empty.room(catalogue), catalogue);
    }
    for (room, bin) in (0..).zip(sheets) {
        let extent = bin
            .pieces
            .iter()
            .fold(Rect::ZERO, |all, piece| all.union(piece.bounds(catalogue)));
        for piece in &bin.pieces {
            // On a smaller sheet the pieces close up evenly.
            let closed_up = start.rooms.get(room as usize).and_then(|own| {
                let x = piece.at.x * (own.area.width() / extent.x1).min(1.0);
                let y = piece.at.y * (own.area.height() / extent.y1).min(1.0);
                let fit = start.fit(piece.pose, room, catalogue)?;
                let at = clamp(own.area.origin() + (x, y), fit);
                Some(Spot {
                    pose: piece.pose,
                    room,
                    at,
                })
            });
            let kind = catalogue.pose(piece.pose).kind;
            let spot = closed_up.or_else(|| start.anywhere(kind, catalogue, random))?;
            start.spots.push(spot);
        }
    }
    Some(start)
}
