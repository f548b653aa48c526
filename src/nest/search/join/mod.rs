//! Common lines. Among nests on the same sheets and of no more length, the one that shares most of its cuts is best.
//!
//! Annealing moves pieces, within and between sheets, to where their straight edges lie flush with a neighbour's. After the
//! search, [`abut`] makes that exact on the true parts.

mod abut;
mod facing;
mod joiner;
mod seams;
mod table;
#[cfg(test)]
mod tests;
mod tries;

pub use abut::abut;

use crate::annealing::Cooling;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::driver::{Groups, Strategy, drive};
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;
use joiner::Joiner;
use seams::Seams;
use table::Table;

/// In mean sizes of a piece.
const COOLING: Cooling = Cooling {
    hot: 0.15,
    cold: 0.02,
};

/// Puts first in the record the best packing with its pieces rearranged, if that shares more. Works until the time `until`.
pub fn join(store: &FieldStore, until: f64, clock: &Clock, record: &mut Record) {
    let catalogue = store.catalogue;
    let seams = Seams::new(catalogue);
    let bins = &record.best().bins;
    let pieces = || bins.iter().flat_map(|bin| &bin.pieces);
    if pieces().all(|piece| seams.of(piece.pose).is_empty()) {
        return;
    }
    let table = |(bin, room)| Table::new(bin, room, catalogue);
    let mut joining = Joining {
        catalogue,
        tables: record.best().used_rooms(catalogue).map(table).collect(),
        order: Vec::new(),
        groups: Groups::new(1, 1),
        size: pieces()
            .map(|piece| catalogue.kind_of(piece.pose).size)
            .sum::<f64>()
            / pieces().count() as f64,
        random: clock.random(u64::MAX - 2),
        gain: 0.0,
        best: None,
        best_gain: 0.0,
    };
    let joiner = |thread: usize| Joiner::new(store.fields(), &seams, clock.random(thread as u64));
    let mut joiners: Vec<_> = (0..clock.threads()).map(joiner).collect();
    drive(&mut joining, &mut joiners, until, clock, record);
    if let Some(best) = joining.best {
        record.impose(best);
    }
}

/// For each round the sheets are dealt out anew.
struct Joining<'a> {
    catalogue: &'a Catalogue<'a>,
    tables: Vec<Table>,
    /// Their indices, as this round deals them out.
    order: Vec<usize>,
    groups: Groups,
    size: f64,
    random: fastrand::Rng,
    /// Since the start: now, and with the best packing.
    gain: f64,
    best: Option<Packing>,
    best_gain: f64,
}

impl Strategy<Joiner<'_>> for Joining<'_> {
    const ROUND: f64 = 0.02;

    fn prepare(&mut self, workers: &mut [Joiner], spent: f64) {
        self.order = (0..self.tables.len()).collect();
        self.random.shuffle(&mut self.order);
        self.groups = Groups::new(self.tables.len(), workers.len());
        for (i, worker) in workers.iter_mut().enumerate() {
            let dealt = self.groups.members(self.groups.of(i), &self.order);
            worker.tables = dealt.map(|&table| self.tables[table].clone()).collect();
            worker.temperature = self.size * COOLING.at(spent);
            worker.gain = 0.0;
        }
    }

    fn work(worker: &mut Joiner, meter: &mut Meter) {
        worker.work(meter);
    }

    fn gather(&mut self, workers: &mut [Joiner], _: &mut Record) {
        for group in 0..self.groups.count {
            let best = self.groups.winner(group, workers, |worker| worker.gain);
            self.gain += best.gain;
            for (&index, table) in self.groups.members(group, &self.order).zip(&best.tables) {
                self.tables[index].clone_from(table);
            }
        }
        if self.gain > self.best_gain + self.catalogue.slack {
            let bin = |table: &Table| Bin {
                blank: table.blank,
                pieces: table.pieces().collect(),
            };
            let bins = self
                .tables
                .iter()
                .map(bin)
                .filter(|bin| !bin.pieces.is_empty());
            self.best = Some(Packing {
                bins: bins.collect(),
            });
            self.best_gain = self.gain;
        }
    }
}
