//! GRASP (Del Valle, de Queiroz, Miyazawa and Xavier 2012): a random greedy sequence of parts, and a local search
//! over the end of it. Parts go to the free place that keeps the sheet shortest.

use fastrand::Rng;

use super::wants::Wants;
use crate::geometry::Rect;
use crate::nest::budget::Meter;
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::Bin;
use crate::nest::search::irregular::Policy;
use crate::nest::search::overlap::Separator;

/// Each choice is among this share of the parts that are left, and at most so many.
const SAMPLE_SHARE: f64 = 0.1;
const LARGEST_SAMPLE: usize = 8;
/// The local search changes this share of the sequence, and ends after so many failures in a row.
const TAIL: f64 = 0.6;
const NEIGHBOURS: usize = 25;

struct Search<'a, 'f, 'm> {
    wants: &'a Wants<'a>,
    fields: &'a mut Fields<'f>,
    random: &'a mut Rng,
    meter: &'a mut Meter<'m>,
}

pub fn grasp(empty: &Bin, wants: &Wants, separator: &mut Separator, meter: &mut Meter) -> Bin {
    let (fields, random) = separator.fields_and_random();
    let mut search = Search {
        wants,
        fields,
        random,
        meter,
    };
    let mut best = empty.clone();
    while !search.is_late() && !wants.is_met(&best) {
        let mut current = search.construct(empty);
        let mut failures = 0;
        while failures < NEIGHBOURS && !search.is_late() && !wants.is_met(&current) {
            match search
                .neighbour(&current)
                .filter(|next| search.rank(next) > search.rank(&current))
            {
                Some(next) => {
                    current = next;
                    failures = 0;
                }
                None => failures += 1,
            }
        }
        if search.rank(&current) > search.rank(&best) {
            best = current;
        }
    }
    best
}

impl Search<'_, '_, '_> {
    fn is_late(&mut self) -> bool {
        self.meter.runs_out(200 + self.fields.settle_up())
    }

    fn rank(&self, bin: &Bin) -> (f32, f64) {
        (
            self.wants.value(bin) as f32,
            -bin.length(self.fields.catalogue),
        )
    }

    fn construct(&mut self, empty: &Bin) -> Bin {
        let wants = self.wants;
        let catalogue = self.fields.catalogue;
        let mut sheet = wants.open(empty);
        let mut left = wants.most.clone();
        let mut open = wants.order.clone();
        let mut bounds = Rect::ZERO;
        let mut value = 0.0;
        let greed = self.random.i32(1..=4);
        while !open.is_empty() && !self.is_late() {
            let count = open.iter().map(|&kind| left[kind as usize]).sum::<usize>();
            // The sample leans to the densest and largest, in some rounds more than in others.
            let sample: Vec<_> = (0..((SAMPLE_SHARE * count as f64).ceil() as usize)
                .min(LARGEST_SAMPLE))
                .map(|_| open[(self.random.f64().powi(greed) * open.len() as f64) as usize])
                .collect();
            let mut best = None;
            for kind in sample {
                let Some(piece) = sheet.best_place(kind, Policy::Shortest, self.fields) else {
                    left[kind as usize] = 0;
                    continue;
                };
                let ratio = (value + wants.values[kind as usize])
                    / bounds.union(piece.bounds(catalogue)).area();
                best = best
                    .filter(|&(most, _)| most >= ratio)
                    .or(Some((ratio, piece)));
            }
            if let Some((_, piece)) = best {
                sheet.add(piece, Policy::Shortest, catalogue);
                bounds = bounds.union(piece.bounds(catalogue));
                value += wants.values[wants.kind(&piece)];
                left[wants.kind(&piece)] -= 1;
            }
            open.retain(|&kind| left[kind as usize] > 0);
        }
        sheet.bin(catalogue)
    }

    /// Two parts swapped, or one replaced by or put after a part that was left out.
    fn neighbour(&mut self, bin: &Bin) -> Option<Bin> {
        let wants = self.wants;
        let count = bin.pieces.len();
        let from = self
            .random
            .choice(((1.0 - TAIL) * count as f64) as usize..count)?;
        let mut tail: Vec<_> = bin.pieces[from..]
            .iter()
            .map(|piece| wants.kind(piece) as u32)
            .collect();
        let left = wants.left(bin);
        let rejected = self.random.choice(
            wants
                .order
                .iter()
                .copied()
                .filter(|&kind| left[kind as usize] > 0)
                .collect::<Vec<_>>(),
        )?;
        match self.random.u8(..10) {
            ..7 => tail.swap(0, self.random.usize(..count - from)),
            7..9 => tail[0] = rejected,
            _ => tail.insert(0, rejected),
        }
        let mut sheet = wants.open(&Bin {
            blank: bin.blank,
            pieces: bin.pieces[..from].to_vec(),
        });
        for kind in tail {
            if self.is_late() {
                return None;
            }
            sheet.place(kind, Policy::Shortest, self.fields);
        }
        Some(wants.topped_up(&sheet.bin(self.fields.catalogue), self.fields, self.meter))
    }
}
