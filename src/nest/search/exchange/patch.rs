//! The trade that clears a patch, to be filled again.

use super::pool::Pool;
use super::trader::{Site, Trader};
use crate::geometry::{Point, Rect, union_of};
use crate::nest::engine::catalogue::PosedPart;
use crate::nest::engine::measures::clamp;

/// A patch has up to so many pieces that are picked, and is as often as this cleared on two sheets at once.
const MOST_PICKED: f64 = 10.0;
const TWO_SHEETS: f64 = 0.3;
/// Pieces of under this share of the largest one's size go with it, up to so many.
const SWEPT_SIZE: f64 = 0.5;
const MOST_SWEPT: usize = 60;
/// How far around a patch is refilled, in usual sizes of a part.
const AROUND_A_PATCH: f64 = 0.5;

impl Trader<'_, '_> {
    /// Clears a patch of one sheet or of two.
    pub(super) fn ruin(&mut self, pool: &mut Pool) -> Vec<Site> {
        let first = self.random.usize(..self.bins.len());
        let second = self.random.usize(..self.bins.len());
        let mut sites = vec![self.clear_patch(first, pool)];
        if second != first && self.random.f64() < TWO_SHEETS {
            sites.push(self.clear_patch(second, pool));
        }
        sites
    }

    /// Takes off the pieces that are nearest to a random point, and smaller ones that lie among them.
    fn clear_patch(&mut self, index: usize, pool: &mut Pool) -> Site {
        let catalogue = self.catalogue;
        let mut bin = self.bins[index].clone();
        let whole = self.room(index);
        let point = Point::new(
            whole.width() * self.random.f64(),
            whole.height() * self.random.f64(),
        );
        let distance = |piece: &PosedPart| {
            let bounds = piece.bounds(catalogue);
            // Among boxes that hold the point, the nearer centre decides.
            let nearest = clamp(point, bounds);
            nearest.lerp(bounds.center(), 0.3).distance_squared(point)
        };
        let count = (1 + (self.random.f64().powi(2) * MOST_PICKED) as usize).min(bin.pieces.len());
        if count < bin.pieces.len() {
            bin.pieces
                .select_nth_unstable_by(count, |a, b| distance(a).total_cmp(&distance(b)));
        }
        self.bed.work += 40 * bin.pieces.len() as u64;
        let mut cleared: Vec<_> = bin.pieces.drain(..count).collect();
        let patch = cleared
            .iter()
            .fold(Rect::from_points(point, point), |patch, piece| {
                patch.union(piece.bounds(catalogue))
            });
        let size = |piece: &PosedPart| catalogue.kind_of(piece.pose).size;
        let small = SWEPT_SIZE * cleared.iter().map(size).fold(0.0, f64::max);
        let is_among = |piece: &mut PosedPart| {
            size(piece) < small && patch.contains(piece.bounds(catalogue).center())
        };
        cleared.extend(bin.pieces.extract_if(.., is_among).take(MOST_SWEPT));
        pool.add_pieces(&cleared, catalogue);
        let patch = union_of(cleared.iter().map(|piece| piece.bounds(catalogue))).union(patch);
        Site {
            index,
            bin,
            room: patch
                .inset(AROUND_A_PATCH * self.bed.slicer.usual_size)
                .intersect(whole),
        }
    }
}
