//! Empties the weakest sheets into the others.
//!
//! A piece is taken from a light sheet and dropped on some fuller ones, whose pieces are then
//! separated. If only smaller pieces are left in the way, they go back to the light sheet in its place.
//!
//! Emptying the lightest sheet by separation is how kestrel (Chen1098/2D-BinPaking) takes sparrow's search to many
//! sheets.

use super::insertion::Insertion;
use super::separator::Separator;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::driver::{Groups, Strategy, drive};
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::record::Record;

/// A thread gets sheets of its own only if there are this many for each.
const LEAST_GROUP: usize = 4;
/// For this share of the time, the lightest sheet's fill has this cost, and this share of the
/// pieces is taken from it.
const EMPTYING_SHARE: f64 = 0.7;
const EMPTYING: f64 = 2.0;
const FROM_LIGHTEST: f64 = 0.7;
/// Sheets are added to those that receive a piece until they hold up to this many.
const MOST_TARGETED: f64 = 16.0;

struct Consolidator<'a, 'b> {
    separator: &'b mut Separator<'a>,
    /// Fullest first.
    group: Packing,
    /// What the fill of the lightest sheet costs, beside the gain from uneven fills.
    emptying: f64,
}

/// Works until the time `until`, or until one sheet is left.
pub fn consolidate(
    packing: Packing,
    separators: &mut [Separator],
    until: f64,
    clock: &Clock,
    record: &mut Record,
) -> Packing {
    let catalogue = separators[0].catalogue();
    let mut consolidation = Consolidation {
        catalogue,
        packing,
        random: clock.random(u64::MAX),
        groups: Groups::new(1, 1),
    };
    let worker = |separator| Consolidator {
        separator,
        group: Packing::default(),
        emptying: 0.0,
    };
    let mut workers: Vec<_> = separators.iter_mut().map(worker).collect();
    drive(&mut consolidation, &mut workers, until, clock, record);
    consolidation.packing
}

/// For each round the sheets are dealt out anew into groups.
struct Consolidation<'a> {
    catalogue: &'a Catalogue<'a>,
    packing: Packing,
    random: fastrand::Rng,
    groups: Groups,
}

impl Strategy<Consolidator<'_, '_>> for Consolidation<'_> {
    const ROUND: f64 = 0.25;

    fn is_done(&self, _: &[Consolidator]) -> bool {
        self.packing.bins.len() <= 1
    }

    fn prepare(&mut self, workers: &mut [Consolidator], spent: f64) {
        let bins = &mut self.packing.bins;
        self.groups = Groups::new(bins.len() / LEAST_GROUP, workers.len());
        for alike in bins.chunks_mut(self.groups.count) {
            self.random.shuffle(alike);
        }
        for (i, worker) in workers.iter_mut().enumerate() {
            let dealt = self.groups.members(self.groups.of(i), &*bins);
            worker.group.bins = dealt.cloned().collect();
            worker.emptying = if spent < EMPTYING_SHARE {
                EMPTYING
            } else {
                0.0
            };
        }
    }

    fn work(worker: &mut Consolidator, meter: &mut Meter) {
        worker.work(meter);
    }

    fn gather(&mut self, workers: &mut [Consolidator], record: &mut Record) {
        let merit = |worker: &Consolidator| worker.merit(&worker.group.bins, worker.emptying);
        let best_of = |group| self.groups.winner(group, workers, merit).group.bins.clone();
        self.packing.bins = (0..self.groups.count).flat_map(best_of).collect();
        self.packing.tidy(self.catalogue);
        record.offer(&self.packing);
    }
}

impl Consolidator<'_, '_> {
    /// Higher for fewer sheets, a lighter last one, and fills that differ more.
    fn merit(&self, bins: &[Bin], emptying: f64) -> f64 {
        let fills = bins.iter().map(|bin| bin.fill(self.separator.catalogue()));
        let sheets = bins.iter().filter(|bin| !bin.pieces.is_empty()).count() as f64;
        fills.clone().map(|fill| fill * fill).sum::<f64>()
            - emptying * fills.fold(1.0, f64::min)
            - 10.0 * sheets
    }

    fn work(&mut self, meter: &mut Meter) {
        while self.group.bins.len() > 1 && !meter.runs_out(1000) {
            let chosen = self.choose();
            let before: Vec<_> = chosen.iter().map(|&i| self.group.bins[i].clone()).collect();
            if let Some(after) =
                self.transfer(&before, chosen[0] + 1 == self.group.bins.len(), meter)
            {
                chosen
                    .into_iter()
                    .zip(after)
                    .for_each(|(i, bin)| self.group.bins[i] = bin);
                self.group.tidy(self.separator.catalogue());
            }
        }
    }

    /// A sheet to take from, then fuller ones to give to.
    fn choose(&mut self) -> Vec<usize> {
        let random = self.separator.random();
        let last = self.group.bins.len() - 1;
        let source = if self.emptying > 0.0 && random.f64() < FROM_LIGHTEST {
            last
        } else {
            random.usize(1..=last)
        };
        let mut chosen = vec![source];
        let mut pieces = 0;
        let wanted = (random.f64().powi(2) * MOST_TARGETED) as usize;
        while pieces <= wanted && chosen.len() <= source {
            let target = random.usize(..source);
            if !chosen.contains(&target) {
                chosen.push(target);
                pieces += self.group.bins[target].pieces.len();
            }
        }
        chosen
    }

    /// The same sheets after a piece of the first has gone to the others, if that is a gain.
    fn transfer(
        &mut self,
        before: &[Bin],
        from_lightest: bool,
        meter: &mut Meter,
    ) -> Option<Vec<Bin>> {
        let catalogue = self.separator.catalogue();
        let mut after = before.to_vec();
        let (source, targets) = after.split_first_mut()?;
        let moved = source
            .pieces
            .swap_remove(self.separator.random().usize(..source.pieces.len()));
        let ejected = self.insert(
            &[moved],
            targets,
            catalogue.kind_of(moved.pose).area * (1.0 - 1e-9),
            meter,
        )?;

        source.pieces.extend(&ejected);
        let emptying = if from_lightest { self.emptying } else { 0.0 };
        let gains = self.merit(&after, emptying) > self.merit(before, emptying) + 1e-9;
        if gains && !ejected.is_empty() {
            let kept = after[0].pieces.len() - ejected.len();
            after[0].pieces.truncate(kept);
            self.insert(&ejected, &mut after[..1], 0.0, meter)?;
        }
        gains.then_some(after)
    }

    /// Puts `pieces` on `bins`, and returns those that had to make way: of less area than `allowance`.
    fn insert(
        &mut self,
        pieces: &[PosedPart],
        bins: &mut [Bin],
        allowance: f64,
        meter: &mut Meter,
    ) -> Option<Vec<PosedPart>> {
        let catalogue = self.separator.catalogue();
        let kinds: Vec<_> = pieces
            .iter()
            .map(|piece| catalogue.pose(piece.pose).kind)
            .collect();
        let insertion = Insertion {
            kinds: &kinds,
            worth: &|kind| catalogue.kinds[kind as usize].area,
            allowance,
            patience: 1.0,
        };
        insertion.apply(bins, self.separator, meter)
    }
}
