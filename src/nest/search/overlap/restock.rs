//! Changes some sheets for a slightly cheaper set, and separates the pieces on them and on their neighbours.

use fastrand::Rng;

use super::arrangement::{Arrangement, Spot};
use super::separator::{Outcome, Patience, Separator};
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
/// As shares of the area at stake: the room that one more sheet loses at its edges, and the blur on that estimate.
const EDGE_LOSS: f64 = 0.015;
const BLUR: f64 = 0.04;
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

/// A way to change some sheets for cheaper blanks.
struct Bargain {
    /// A guess at how likely it is to succeed. Higher is better.
    promise: f64,
    /// How many of the sheets stay as they are.
    kept: usize,
    /// What takes the place of the rest.
    blanks: Vec<usize>,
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
        random.shuffle(&mut others);
        let weakest = (0..others.len()).min_by(|&a, &b| {
            yield_of(&others[a], &self.best, catalogue)
                .total_cmp(&yield_of(&others[b], &self.best, catalogue))
        })?;
        let last = others.len() - 1;
        others.swap(
            if random.f64() < FROM_WEAKEST {
                weakest
            } else {
                last
            },
            last,
        );
        let mut count = 0;
        let joining = others.iter().rev().take_while(|bin| {
            count += bin.pieces.len();
            count - bin.pieces.len() < ENOUGH_PIECES
        });
        let involved = others.split_off(others.len() - joining.count());
        let Bargain {
            kept, mut blanks, ..
        } = (0..OFFERS)
            .filter_map(|_| offer(&involved, &self.best, catalogue, random))
            .max_by(|a, b| a.promise.total_cmp(&b.promise))?;
        meter.runs_out(30_000);
        if involved.iter().map(|bin| bin.pieces.len()).sum::<usize>() > MOST_PIECES {
            return None;
        }
        let mut start = Arrangement::default();
        let mut changed = involved[kept..].iter().collect::<Vec<_>>();
        changed.sort_by(|a, b| b.area(catalogue).total_cmp(&a.area(catalogue)));
        blanks.sort_by(|&a, &b| {
            catalogue.blanks[b]
                .area
                .total_cmp(&catalogue.blanks[a].area)
        });
        let blanks: Vec<_> = involved[..kept]
            .iter()
            .map(|bin| bin.blank)
            .chain(blanks)
            .collect();
        for &blank in &blanks {
            start.add_room(
                &Bin::empty(blank),
                catalogue.blanks[blank].size.to_rect(),
                catalogue,
            );
        }
        for (room, bin) in (0..).zip(involved[..kept].iter().chain(changed)) {
            let extent = bin.pieces.iter().fold(kurbo::Rect::ZERO, |all, piece| {
                all.union(piece.bounds(catalogue))
            });
            for piece in &bin.pieces {
                // On a smaller sheet the pieces close up evenly.
                let moved = start.rooms.get(room as usize).and_then(|own| {
                    let scale = (
                        (own.area.width() / extent.x1).min(1.0),
                        (own.area.height() / extent.y1).min(1.0),
                    );
                    let at = own.area.origin() + (piece.at.x * scale.0, piece.at.y * scale.1);
                    Some(Spot {
                        pose: piece.pose,
                        room,
                        at: clamp(at, start.fit(piece.pose, room, catalogue)?),
                    })
                });
                start.spots.push(moved.or_else(|| {
                    start.anywhere(catalogue.pose(piece.pose).kind, catalogue, random)
                })?);
            }
        }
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

/// A sheet that is not in stock is dearer than any that is.
fn cost_of(bin: &Bin, packing: &Packing, catalogue: &Catalogue) -> f64 {
    let blank = &catalogue.blanks[bin.blank];
    if packing.uses(bin.blank) > blank.quantity {
        f64::INFINITY
    } else {
        blank.cost
    }
}

fn yield_of(bin: &Bin, packing: &Packing, catalogue: &Catalogue) -> f64 {
    bin.area(catalogue) / cost_of(bin, packing, catalogue)
}

/// A random way to change the last few of `involved` for cheaper blanks.
fn offer(
    involved: &[Bin],
    packing: &Packing,
    catalogue: &Catalogue,
    random: &mut Rng,
) -> Option<Bargain> {
    let changed = &involved[involved.len() - random.usize(1..=involved.len().min(3))..];
    let blanks: Vec<_> = (0..random.usize(..=changed.len() + 1))
        .map(|_| random.usize(..catalogue.blanks.len()))
        .collect();
    let is_held = |&blank: &usize| {
        let freed = changed.iter().filter(|bin| bin.blank == blank).count();
        let taken = blanks.iter().filter(|&&own| own == blank).count();
        packing.uses(blank) - freed + taken <= catalogue.blanks[blank].quantity
    };
    let (cost, area) = blanks
        .iter()
        .map(|&blank| &catalogue.blanks[blank])
        .fold((0.0, 0.0), |sums, blank| {
            (sums.0 + blank.cost, sums.1 + blank.area)
        });
    if cost
        >= changed
            .iter()
            .map(|bin| cost_of(bin, packing, catalogue))
            .sum::<f64>()
            * (1.0 - 1e-9)
        || !blanks.iter().all(is_held)
    {
        return None;
    }
    let room = |bins: &[Bin]| {
        bins.iter()
            .map(|bin| catalogue.blanks[bin.blank].area)
            .sum::<f64>()
    };
    let after = room(involved) - room(changed) + area;
    let promise = (after / room(involved)).min(1.0)
        - EDGE_LOSS * (blanks.len() as f64 - changed.len() as f64)
        + BLUR * random.f64();
    (after * (1.0 + 1e-9) >= involved.iter().map(|bin| bin.area(catalogue)).sum()).then_some(
        Bargain {
            promise,
            kept: involved.len() - changed.len(),
            blanks,
        },
    )
}
