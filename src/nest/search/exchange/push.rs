//! The trade that pushes a part in, while cheaper ones make way.

use super::pool::Pool;
use super::trader::{Site, Trader};
use crate::geometry::boxes_meet;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::PosedPart;
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::Insertion;

/// What a piece pushes out may be worth this share more than it, since other parts may then find room.
const OVERPAYING: f64 = 0.1;
/// Of the usual. Many short attempts gain more than a few long ones.
const PATIENCE: f64 = 0.5;
/// Before a part is pushed in, pieces of up to this share of its size are lifted off.
const LIFTED_SIZE: f64 = 0.5;

impl Trader<'_, '_> {
    /// Drops a part of the pool on a sheet, and separates the pieces. If it `lifts`, much smaller ones are taken off first.
    pub(super) fn push_in(
        &mut self,
        lifts: bool,
        pool: &mut Pool,
        meter: &mut Meter,
    ) -> Option<Site> {
        let catalogue = self.catalogue;
        let (kind, _) = pool.kinds().nth(self.random.usize(..pool.kinds().len()))?;
        let index = self.random.usize(..self.bins.len());
        let mut bin = self.bins[index].clone();
        let insertion = Insertion {
            kinds: &[kind],
            worth: &|kind| self.prices.of(kind),
            allowance: self.prices.of(kind) * (1.0 + OVERPAYING),
            patience: PATIENCE,
        };
        let room = insertion.window(&bin, self.room(index), catalogue, &mut self.random);
        self.bed.work += 30 * bin.pieces.len() as u64;
        let small = LIFTED_SIZE * self.random.f64() * catalogue.kinds[kind as usize].size;
        let is_lifted = |piece: &mut PosedPart| {
            lifts
                && catalogue.kind_of(piece.pose).size < small
                && room.contains_rect(piece.bounds(catalogue))
        };
        let lifted: Vec<_> = bin.pieces.extract_if(.., is_lifted).collect();
        let ejected = insertion.apply_in(
            std::slice::from_mut(&mut bin),
            &[room],
            self.separator,
            meter,
        )?;
        pool.take(kind);
        pool.add_pieces(&ejected, catalogue);
        for piece in lifted {
            if is_clear(piece, &bin, self.separator.fields()) {
                bin.pieces.push(piece);
            } else {
                pool.add_pieces(&[piece], catalogue);
            }
        }
        Some(Site { index, bin, room })
    }
}

/// Whether a piece that was on the sheet can go back to its place.
fn is_clear(piece: PosedPart, bin: &Bin, fields: &mut Fields) -> bool {
    let catalogue = fields.catalogue;
    let reach = piece.reach(catalogue);
    fields.work += 300 + 4 * bin.pieces.len() as u64;
    let mut near = bin
        .pieces
        .iter()
        .filter(|other| boxes_meet(&other.reach(catalogue), &reach));
    near.all(|&other| fields.are_clear(other, piece, catalogue.slack))
}
