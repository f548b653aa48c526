//! Best-fit: the deepest gap chooses the box that covers most of it.

use std::collections::BTreeSet;

use kurbo::Size;

use super::skyline::{Ledge, Niche, Skyline};
use crate::geometry::Point;
use crate::nest::catalogue::Catalogue;
use crate::nest::packing::{Bin, Packing, Piece};

/// The best packing of the parts' boxes among the three niche policies.
pub fn best_fit(catalogue: &Catalogue) -> Packing {
    let packings = [Niche::Bottom, Niche::LongerNeighbour, Niche::ShorterNeighbour].map(|niche| pack(catalogue, niche));
    let scored = packings.into_iter().map(|packing| (packing.score(catalogue), packing));
    scored
        .reduce(|best, other| if other.0 < best.0 { other } else { best })
        .map(|(_, packing)| packing)
        .unwrap_or_default()
}

/// A pose's box with the gap added to its right and top.
pub fn padded(catalogue: &Catalogue, pose: u32) -> Size {
    catalogue.pose(pose).bounds.size() + Size::new(catalogue.problem.gap, catalogue.problem.gap)
}

/// The piece whose box has its lower left corner at `x`, `y`.
pub fn piece_at(catalogue: &Catalogue, pose: u32, x: f64, y: f64) -> Piece {
    Piece { pose, at: Point::new(x, y) - catalogue.pose(pose).bounds.origin().to_vec2() }
}

fn pack(catalogue: &Catalogue, niche: Niche) -> Packing {
    let mut stack = Stack::new(catalogue);
    let mut packing = Packing::default();
    while let Some(&(.., pose)) = stack.waiting.last() {
        packing.open_bin(catalogue, catalogue.pose(pose).kind);
        let Some(bin) = packing.bins.last_mut() else { break };
        let room = bin.room(catalogue).size() + Size::new(catalogue.problem.gap, catalogue.problem.gap);
        let mut skyline = Skyline::new(room.height, catalogue.slack / 4.0);
        while !stack.waiting.is_empty() {
            let (index, gap) = skyline.gap();
            if let Some(pose) = stack.take(Size::new(room.width - gap.x, gap.y1 - gap.y0)) {
                let size = padded(catalogue, pose);
                bin.pieces.push(piece_at(catalogue, pose, gap.x, skyline.place(index, size.width, size.height, niche)));
            } else if !skyline.abandon(index) {
                break;
            }
        }
        if stack.waiting.is_empty() {
            while topple_tower(catalogue, bin, room.height, niche) {}
        }
    }
    packing.tidy(catalogue);
    packing
}

/// The boxes that are still to be placed.
struct Stack<'a> {
    catalogue: &'a Catalogue<'a>,
    /// Height, width and pose. Lengths are positive, so their bits sort as they do.
    waiting: BTreeSet<(u64, u64, u32)>,
    left: Vec<usize>,
}

impl<'a> Stack<'a> {
    fn new(catalogue: &'a Catalogue<'a>) -> Self {
        let mut stack = Self {
            catalogue,
            waiting: BTreeSet::new(),
            left: catalogue.kinds.iter().map(|kind| kind.quantity).collect(),
        };
        stack.waiting = (0..catalogue.kinds.len()).flat_map(|kind| stack.entries(kind)).collect();
        stack
    }

    /// A kind's poses, without slanted ones whose boxes are needlessly large.
    fn entries(&self, kind: usize) -> Vec<(u64, u64, u32)> {
        let sizes = self.catalogue.kinds[kind].poses.clone().map(|pose| (padded(self.catalogue, pose), pose));
        let least = sizes.clone().map(|(size, _)| size.area()).fold(f64::INFINITY, f64::min);
        let snug = sizes.filter(|(size, _)| self.catalogue.blanks.len() > 1 || size.area() <= 1.01 * least);
        snug.map(|(size, pose)| (size.height.to_bits(), size.width.to_bits(), pose)).collect()
    }

    /// Removes the tallest box that fits `gap`, and of those the widest.
    fn take(&mut self, gap: Size) -> Option<u32> {
        let slack = self.catalogue.slack;
        let mut low_enough = self.waiting.range(..((gap.height + 2.0 * slack).to_bits(), 0, 0)).rev();
        let &(.., pose) = low_enough.find(|(_, width, _)| f64::from_bits(*width) <= gap.width + 2.0 * slack)?;
        let kind = self.catalogue.pose(pose).kind as usize;
        self.left[kind] -= 1;
        if self.left[kind] == 0 {
            self.entries(kind).iter().for_each(|entry| _ = self.waiting.remove(entry));
        }
        Some(pose)
    }
}

/// Lays the box that sticks out furthest across the sheet, if that makes the packing no longer.
fn topple_tower(catalogue: &Catalogue, bin: &mut Bin, height: f64, niche: Niche) -> bool {
    let right = |piece: &Piece| piece.bounds(catalogue).x1;
    let Some(tower) = (0..bin.pieces.len()).max_by(|&a, &b| right(&bin.pieces[a]).total_cmp(&right(&bin.pieces[b])))
    else {
        return false;
    };
    let standing = padded(catalogue, bin.pieces[tower].pose);
    let poses = catalogue.kind_of(bin.pieces[tower].pose).poses.clone().map(|pose| (padded(catalogue, pose), pose));
    let lying = poses
        .filter(|(size, _)| size.width < standing.width - catalogue.slack && size.height <= height + catalogue.slack);
    let Some((size, pose)) = lying.min_by(|a, b| a.0.width.total_cmp(&b.0.width)) else { return false };

    let mut skyline = Skyline::new(height, catalogue.slack / 4.0);
    for (_, piece) in bin.pieces.iter().enumerate().filter(|&(i, _)| i != tower) {
        let (bounds, gap) = (piece.bounds(catalogue), catalogue.problem.gap);
        skyline.fill(Ledge { x: bounds.x1 + gap, y0: bounds.y0, y1: bounds.y1 + gap });
    }
    let (mut index, mut gap) = skyline.gap();
    while gap.y1 - gap.y0 < size.height - catalogue.slack && skyline.abandon(index) {
        (index, gap) = skyline.gap();
    }
    let moved = piece_at(catalogue, pose, gap.x, skyline.place(index, size.width, size.height, niche));
    let no_longer = right(&moved) <= right(&bin.pieces[tower]);
    if no_longer {
        bin.pieces[tower] = moved;
    }
    no_longer
}
