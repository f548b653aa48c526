//! Drops parts on sheets that are in use, and separates them. Parts of less worth may be pushed off.

use super::arrangement::Arrangement;
use super::separator::{Outcome, Patience, Separator};
use crate::geometry::{Point, Rect};
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;

/// Of a sheet with more pieces than this, only a window is opened at a time.
const MOST_PIECES: f64 = 80.0;
/// A window reaches at least so many lengths of the new part each way.
const LEAST_REACH: f64 = 1.2;
/// Most attempts get little patience and a few get much, by a power law with this exponent.
const LEAST_PASSES: f64 = 35.0;
const LONG_TAIL: f64 = 0.6;
/// None gets more than so many times the least.
const LONGEST_TAIL: f64 = 50.0;

pub struct Insertion<'a> {
    pub kinds: &'a [u32],
    pub worth: &'a dyn Fn(u32) -> f64,
    /// What is pushed off must be worth less than this.
    pub allowance: f64,
    /// Times the usual. It opens that much more of a crowded sheet too.
    pub patience: f64,
}

impl Insertion<'_> {
    /// Returns the pieces that had to make way. On failure, `bins` are of no further use.
    pub fn apply(
        &self,
        bins: &mut [Bin],
        separator: &mut Separator,
        meter: &mut Meter,
    ) -> Option<Vec<PosedPart>> {
        let catalogue = separator.catalogue();
        let window =
            |bin: &Bin| self.window(bin, bin.room(catalogue), catalogue, separator.random());
        let windows: Vec<_> = bins.iter().map(window).collect();
        self.apply_in(bins, &windows, separator, meter)
    }

    /// The same, with a window given for each sheet. Only the pieces that lie wholly in it move.
    pub fn apply_in(
        &self,
        bins: &mut [Bin],
        windows: &[Rect],
        separator: &mut Separator,
        meter: &mut Meter,
    ) -> Option<Vec<PosedPart>> {
        let catalogue = separator.catalogue();
        let mut start = Arrangement::default();
        for (bin, &window) in bins.iter_mut().zip(windows) {
            bin.pieces = start.add_room(bin, window, catalogue);
        }
        for &kind in self.kinds {
            start
                .spots
                .push(start.anywhere(kind, catalogue, separator.random())?);
        }
        let passes = self.patience
            * LEAST_PASSES
            * (1.0 / (1.0 - separator.random().f64()).powf(LONG_TAIL)).min(LONGEST_TAIL);
        let patience = Patience {
            passes: passes as u32,
            strikes: 1,
        };
        let mut best = None;
        let mut least = self.allowance;
        let mut cover = Vec::new();
        separator.begin(start, meter)?;
        loop {
            let outcome = separator.step(patience, meter);
            if outcome == Outcome::Paused {
                break;
            }
            let (now, pairs) = separator.state();
            self.find_cover(now, pairs, catalogue, &mut cover);
            let worth = |&piece: &usize| self.worth_of(now, piece, catalogue);
            let covered: f64 = cover.iter().map(worth).sum();
            if covered < least || cover.is_empty() {
                best = Some((now.clone(), cover.clone()));
                least = covered;
            }
            if matches!(outcome, Outcome::Separated | Outcome::Stuck) {
                break;
            }
        }
        let (mut result, mut cover) = best?;
        cover.sort_unstable();
        let ejected = cover
            .iter()
            .rev()
            .map(|&piece| result.spots.swap_remove(piece).piece())
            .collect();
        bins.iter_mut()
            .enumerate()
            .for_each(|(room, bin)| bin.pieces.extend(result.pieces_in(room)));
        Some(ejected)
    }

    fn worth_of(&self, arrangement: &Arrangement, piece: usize, catalogue: &Catalogue) -> f64 {
        (self.worth)(catalogue.pose(arrangement.spots[piece].pose).kind)
    }

    /// Replaces `cover` by pieces without which there would be no overlap: of each pair, the cheaper that can move.
    fn find_cover(
        &self,
        now: &Arrangement,
        pairs: &[(usize, usize, f32)],
        catalogue: &Catalogue,
        cover: &mut Vec<usize>,
    ) {
        let worth = |piece: usize| self.worth_of(now, piece, catalogue);
        cover.clear();
        for &(a, b, _) in pairs {
            if !cover.contains(&a) && !cover.contains(&b) {
                let takes_first = a >= now.fixed && worth(a) < worth(b);
                cover.push(if takes_first { a } else { b });
            }
        }
    }

    /// The whole `room`, or a square around a random point of it.
    pub fn window(
        &self,
        bin: &Bin,
        room: Rect,
        catalogue: &Catalogue,
        random: &mut fastrand::Rng,
    ) -> Rect {
        let wanted = (MOST_PIECES * self.patience) as usize;
        if bin.pieces.len() <= wanted + wanted / 2 {
            return room;
        }
        let centre = Point::new(room.width() * random.f64(), room.height() * random.f64());
        let reach = |piece: &PosedPart| {
            let own = piece.bounds(catalogue) - centre.to_vec2();
            own.x1.max(-own.x0).max(own.y1).max(-own.y0)
        };
        let mut reaches: Vec<_> = bin.pieces.iter().map(reach).collect();
        let longest = |&kind: &u32| catalogue.length_of(kind);
        let least = LEAST_REACH * self.kinds.iter().map(longest).fold(0.0, f64::max);
        let reach = reaches
            .select_nth_unstable_by(wanted, f64::total_cmp)
            .1
            .max(least);
        Rect::from_points(centre, centre)
            .inset(reach)
            .intersect(room)
    }
}
