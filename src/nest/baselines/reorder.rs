//! Hill climbing and tabu search over the order in which bottom-left-fill takes the parts.
//!
//! Both searches, and their moves, follow Whitwell (2004).

use std::collections::VecDeque;

use fastrand::Rng;

use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Strategy, drive};
use crate::nest::engine::field::{FieldStore, Fields};
use crate::nest::engine::packing::{Packing, Score};
use crate::nest::engine::record::Record;
use crate::nest::search::irregular::{Policy, place_in_order};

/// Tabu search moves to the best of this many neighbours, and shuns so many recent orders.
const NEIGHBOURS: usize = 5;
const TABU_LENGTH: usize = 200;
/// After this many steps without a better packing, a thread goes back to its best order and
/// changes over between climbing and tabu search.
const PATIENCE: usize = 300;

/// An order of the parts, and what bottom-left-fill made of it.
struct Tried {
    score: Score,
    order: Vec<u32>,
    packing: Packing,
}

struct Searcher<'a> {
    fields: Fields<'a>,
    random: Rng,
    climbs: bool,
    order: Vec<u32>,
    tabu: VecDeque<Vec<u32>>,
    best: Option<Tried>,
    stalled: usize,
}

/// Searches until the clock runs out.
pub fn reorder(store: &FieldStore, clock: &Clock, record: &mut Record) {
    let catalogue = store.catalogue;
    let searcher = |thread: usize| Searcher {
        fields: store.fields(),
        random: clock.random(thread as u64),
        climbs: thread.is_multiple_of(2),
        order: if thread.is_multiple_of(2) {
            catalogue.largest_first()
        } else {
            longest_first(catalogue)
        },
        tabu: VecDeque::new(),
        best: None,
        stalled: 0,
    };
    let mut searchers: Vec<_> = (0..clock.threads()).map(searcher).collect();
    drive(
        &mut Reordering { catalogue },
        &mut searchers,
        clock.total(),
        clock,
        record,
    );
}

/// Every thread searches on its own.
struct Reordering<'a> {
    catalogue: &'a Catalogue<'a>,
}

impl Strategy<Searcher<'_>> for Reordering<'_> {
    const ROUND: f64 = 0.1;

    /// Parts that are all alike have only one order.
    fn is_done(&self, _: &[Searcher]) -> bool {
        self.catalogue.kinds.len() <= 1
    }

    fn work(searcher: &mut Searcher, meter: &mut Meter) {
        while !meter.runs_out(0) {
            searcher.step(meter);
        }
    }

    fn gather(&mut self, searchers: &mut [Searcher], record: &mut Record) {
        for Tried { packing, .. } in searchers.iter().flat_map(|searcher| &searcher.best) {
            record.offer(packing);
        }
    }
}

fn longest_first(catalogue: &Catalogue) -> Vec<u32> {
    let length = |&kind: &u32| catalogue.length_of(kind);
    let mut order = catalogue.largest_first();
    order.sort_by(|a, b| length(b).total_cmp(&length(a)));
    order
}

impl Searcher<'_> {
    fn step(&mut self, meter: &mut Meter) {
        let mut chosen: Option<Tried> = None;
        for _ in 0..if self.climbs { 1 } else { NEIGHBOURS } {
            let order = self.neighbour();
            let Some(packing) =
                place_in_order(&order, Policy::Leftmost, &mut self.fields, |work| {
                    meter.is_overdue(work)
                })
            else {
                return;
            };
            let score = packing.score(self.fields.catalogue);
            chosen = chosen.filter(|other| other.score <= score).or(Some(Tried {
                score,
                order,
                packing,
            }));
        }
        let Some(chosen) = chosen else { return };
        self.stalled = if self
            .best
            .as_ref()
            .is_none_or(|best| chosen.score < best.score)
        {
            0
        } else {
            self.stalled + 1
        };
        let no_worse = self
            .best
            .as_ref()
            .is_none_or(|best| chosen.score <= best.score);
        if no_worse || !self.climbs {
            self.tabu.truncate(TABU_LENGTH);
            self.tabu
                .push_front(std::mem::replace(&mut self.order, chosen.order.clone()));
        }
        let best = if no_worse {
            self.best.insert(chosen)
        } else {
            self.best.get_or_insert(chosen)
        };
        if self.stalled >= PATIENCE {
            self.order = best.order.clone();
            self.climbs = !self.climbs;
            self.stalled = 0;
        }
    }

    /// One part moved, or a few exchanged. It is a recent order only if no other turns up.
    fn neighbour(&mut self) -> Vec<u32> {
        const TRIES: usize = 20;
        let mut order = self.order.clone();
        let count = self.order.len();
        for _ in 0..TRIES {
            let exchanged = match self.random.u8(..100) {
                ..40 => 1,
                40..70 => 2,
                70..85 => 3,
                85..95 => 4,
                _ => self.random.usize(2..=count.max(2)),
            };
            let first = self.random.usize(..count);
            if exchanged == 1 {
                let moved = order.remove(first);
                order.insert(self.random.usize(..count), moved);
            }
            (1..exchanged).for_each(|_| order.swap(first, self.random.usize(..count)));
            if order != self.order && !self.tabu.contains(&order) {
                break;
            }
        }
        order
    }
}
