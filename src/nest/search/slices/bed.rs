//! What is free in each slice of a part of a sheet, and the leftmost place there for a part.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::silhouette::{Silhouette, Span};
use super::slicer::Slicer;
use crate::geometry::{Point, Rect, boxes_meet};
use crate::nest::engine::catalogue::PosedPart;
use crate::nest::engine::packing::Bin;

/// Among more poses than this, only the usual ones are tried.
const MOST_POSES: usize = 8;
/// A hasty search moves a part by its own length in so many strides.
const STRIDES_IN_A_PART: usize = 10;
/// Among more gaps in a slice than this, it is quicker to bisect.
const MOST_SCANNED: usize = 8;

/// A free stretch along y.
#[derive(Clone, Copy)]
struct Gap {
    low: f64,
    high: f64,
}

/// One thread's view of a sheet. Pieces are only ever added, until it is opened anew.
pub struct Bed<'a> {
    pub slicer: &'a Slicer<'a>,
    /// Whether a place is looked for in strides, which is several times quicker and misses those that a part only just fits.
    pub is_hasty: bool,
    /// Where the true parts must lie.
    room: Rect,
    /// Whether parts go to the top in place of the bottom. Every y in the gaps then has its sign changed.
    is_upside_down: bool,
    /// Where the first slice starts.
    left: f64,
    /// Of an empty slice.
    whole: Gap,
    /// From the bottom up. Only those slices count that `tallest` has, and all after them are empty.
    gaps: Vec<Vec<Gap>>,
    tallest: Vec<f64>,
    /// How many slices the room can have.
    most: usize,
    /// Never less than is really free.
    free_area: f64,
    /// For each pose that has been tried, the slice before which it has no place.
    cursors: FxHashMap<u32, usize>,
    /// Done and not yet put on a meter.
    pub work: u64,
}

impl<'a> Bed<'a> {
    pub fn new(slicer: &'a Slicer<'a>) -> Self {
        Self {
            slicer,
            is_hasty: false,
            room: Rect::ZERO,
            is_upside_down: false,
            left: 0.0,
            whole: Gap {
                low: 0.0,
                high: 0.0,
            },
            gaps: Vec::new(),
            tallest: Vec::new(),
            most: 0,
            free_area: 0.0,
            cursors: FxHashMap::default(),
            work: 0,
        }
    }

    /// Starts afresh with what `bin` has in and around `room`.
    pub fn open(&mut self, bin: &Bin, room: Rect, is_upside_down: bool) {
        let Slicer {
            catalogue,
            pitch,
            origin,
            ..
        } = *self.slicer;
        let seen = room.inset(catalogue.overhang + catalogue.slack);
        self.room = room;
        self.is_upside_down = is_upside_down;
        self.left = origin + pitch * ((seen.x0 - origin) / pitch).floor();
        self.whole = self.facing(seen.y0, seen.y1);
        self.most = ((seen.x1 - self.left) / pitch) as usize + 2;
        self.free_area = self.most as f64 * pitch * seen.height();
        self.tallest.clear();
        self.cursors.clear();
        self.work += 300 + 4 * bin.pieces.len() as u64;
        for piece in catalogue.blanks[bin.blank]
            .obstacles
            .iter()
            .chain(&bin.pieces)
        {
            if boxes_meet(&piece.reach(catalogue), &seen) {
                self.add(*piece);
            }
        }
    }

    /// Becomes what another is, in the memory that it has.
    pub fn copy(&mut self, other: &Self) {
        let mut gaps = std::mem::take(&mut self.gaps);
        gaps.resize(gaps.len().max(other.tallest.len()), Vec::new());
        for (own, others) in gaps.iter_mut().zip(&other.gaps[..other.tallest.len()]) {
            own.clone_from(others);
        }
        *self = Self {
            gaps,
            tallest: other.tallest.clone(),
            cursors: other.cursors.clone(),
            work: self.work + 200 + 8 * other.tallest.len() as u64,
            ..*other
        };
    }

    /// Puts one of a kind in its [best place](Self::best_place).
    pub fn place(&mut self, kind: u32, is_tried: impl FnMut(u32) -> bool) -> Option<PosedPart> {
        self.best_place(kind, is_tried)
            .inspect(|&piece| self.add(piece))
    }

    /// Where the centre of one of a kind is furthest left, among the poses that `is_tried`.
    pub fn best_place(
        &mut self,
        kind: u32,
        mut is_tried: impl FnMut(u32) -> bool,
    ) -> Option<PosedPart> {
        let catalogue = self.slicer.catalogue;
        let kind = &catalogue.kinds[kind as usize];
        self.work += 10;
        if kind.area > self.free_area {
            return None;
        }
        let has_many = kind.poses.len() > MOST_POSES;
        let mut best: Option<(PosedPart, f64)> = None;
        for pose in kind.poses.clone() {
            if (has_many && !kind.usual_poses.contains(&pose)) || !is_tried(pose) {
                continue;
            }
            let middle = self.slicer.silhouette(pose).middle;
            let before = best.map_or(f64::INFINITY, |(_, centre)| centre - middle);
            if let Some(at) = self.leftmost(pose, before) {
                best = Some((PosedPart { pose, at }, at.x + middle));
            }
        }
        best.map(|(piece, _)| piece)
    }

    /// The piece may lie anywhere, and may overlap what is there.
    pub fn add(&mut self, piece: PosedPart) {
        let silhouette = self.slicer.silhouette(piece.pose);
        let shifts = self.starts(piece);
        for shift in shifts {
            for span in &silhouette.spans {
                let slice = span.slice.wrapping_add_signed(shift);
                if slice < self.tallest.len() {
                    self.take(
                        slice,
                        self.facing(piece.at.y + span.low, piece.at.y + span.high),
                    );
                }
            }
            self.work += 2 * silhouette.spans.len() as u64;
        }
    }

    /// Whether a piece that lies in the room would overlap nothing.
    pub fn is_free(&mut self, piece: PosedPart) -> bool {
        let spans = &self.slicer.silhouette(piece.pose).spans;
        let y = if self.is_upside_down {
            -piece.at.y
        } else {
            piece.at.y
        };
        let mut work = 30;
        let is_free = self.starts(piece).all(|start| {
            spans.iter().all(|span| {
                work += 6;
                let slice = span.slice.wrapping_add_signed(start);
                slice >= self.tallest.len() || self.next_free(&Span { slice, ..*span }, 0, y) <= y
            })
        });
        self.work += work;
        is_free
    }

    /// The slice at which a piece starts. Off a slice's edge it counts as starting at two.
    fn starts(&mut self, piece: PosedPart) -> RangeInclusive<isize> {
        let pitch = self.slicer.pitch;
        let silhouette = self.slicer.silhouette(piece.pose);
        let start = (piece.at.x + silhouette.left - self.left) / pitch;
        let blur = self.slicer.blur() / pitch;
        let starts = (start + blur).floor() as isize..=(start - blur).ceil() as isize;
        self.reach_to(silhouette.slices.saturating_add_signed(*starts.end()));
        starts
    }

    fn facing(&self, low: f64, high: f64) -> Gap {
        if self.is_upside_down {
            Gap {
                low: -high,
                high: -low,
            }
        } else {
            Gap { low, high }
        }
    }

    /// Makes the first `count` slices, as far as the room has them.
    fn reach_to(&mut self, count: usize) {
        for slice in self.tallest.len()..count.min(self.most) {
            if slice == self.gaps.len() {
                self.gaps.push(Vec::new());
            }
            self.gaps[slice].clear();
            self.gaps[slice].push(self.whole);
            self.tallest.push(self.whole.high - self.whole.low);
            self.work += 4;
        }
    }

    fn take(&mut self, slice: usize, taken: Gap) {
        let gaps = &mut self.gaps[slice];
        let mut index = gaps.iter().take_while(|gap| gap.high <= taken.low).count();
        while let Some(&gap) = gaps.get(index).filter(|gap| gap.low < taken.high) {
            self.free_area -=
                self.slicer.pitch * (gap.high.min(taken.high) - gap.low.max(taken.low));
            let under = Gap {
                high: taken.low,
                ..gap
            };
            let over = Gap {
                low: taken.high,
                ..gap
            };
            let is_left = |rest: Gap| rest.high - rest.low > self.slicer.catalogue.slack;
            match (is_left(under), is_left(over)) {
                (true, true) => {
                    gaps[index] = under;
                    gaps.insert(index + 1, over);
                    break;
                }
                (true, false) => {
                    gaps[index] = under;
                    index += 1;
                }
                (false, true) => {
                    gaps[index] = over;
                    break;
                }
                (false, false) => _ = gaps.remove(index),
            }
        }
        self.tallest[slice] = gaps.iter().fold(0.0, |most, gap| {
            if gap.high - gap.low > most {
                gap.high - gap.low
            } else {
                most
            }
        });
        self.work += 12 + 2 * gaps.len() as u64;
    }

    /// The leftmost place for a pose's origin, and the lowest of those, if there is one up to the x `before`.
    fn leftmost(&mut self, pose: u32, before: f64) -> Option<Point> {
        let Slicer {
            catalogue, pitch, ..
        } = *self.slicer;
        let blur = self.slicer.blur();
        let fit = catalogue.inner_fit(pose, self.room)?;
        let silhouette = self.slicer.silhouette(pose);
        let offset = self.left - silhouette.left;
        let first = ((fit.x0 - blur - offset) / pitch).ceil() as usize;
        let first = first.max(self.cursors.get(&pose).copied().unwrap_or(0));
        let after = (((fit.x1.min(before) + blur - offset) / pitch).floor() + 1.0) as usize;
        // Beyond all pieces, the first slice will do.
        let after = after
            .min(first.max(self.tallest.len()) + 1)
            .min((self.most + 1).saturating_sub(silhouette.slices));
        self.reach_to(after + silhouette.slices);
        let range = self.facing(fit.y0, fit.y1);
        let tallest = silhouette.spans[0];
        let needed = tallest.high - tallest.low - blur;
        let mut suspects = [0; 2];
        let mut work = 40;
        let mut lowest = |start: usize| {
            work += 1;
            let is_tall_enough = self.tallest[start + tallest.slice] >= needed;
            is_tall_enough
                .then(|| self.lowest(silhouette, start, range, &mut suspects, &mut work))
                .flatten()
                .map(|y| (start, y))
        };
        let stride = if self.is_hasty {
            silhouette.slices / STRIDES_IN_A_PART + 1
        } else {
            1
        };
        // The strides end on the last start, which is the one that is sure to be free beyond all pieces.
        let skipped = after.saturating_sub(first + 1) % stride;
        let mut found = (first + skipped..after)
            .step_by(stride)
            .find_map(&mut lowest);
        if let Some((start, _)) = found {
            found = (first.max((start + 1).saturating_sub(stride))..start)
                .find_map(&mut lowest)
                .or(found);
        }
        self.work += work;
        self.cursors
            .insert(pose, found.map_or(after.max(first), |(start, _)| start));
        let (start, y) = found?;
        Some(Point::new(
            offset + start as f64 * pitch,
            if self.is_upside_down { -y } else { y },
        ))
    }

    /// The least y in `range` at which every span is free, with the silhouette starting at the slice `start`. The spans
    /// that were last in the way are likely to be so again, and are tried first.
    #[inline]
    fn lowest(
        &self,
        silhouette: &Silhouette,
        start: usize,
        range: Gap,
        suspects: &mut [usize; 2],
        work: &mut u64,
    ) -> Option<f64> {
        let spans = &silhouette.spans;
        let mut y = range.low;
        'raised: loop {
            for index in (*suspects).into_iter().chain(0..spans.len()) {
                *work += 6;
                let free = self.next_free(&spans[index], start, y);
                if free > y {
                    if index != suspects[0] {
                        *suspects = [index, suspects[0]];
                    }
                    if free > range.high + self.slicer.blur() {
                        return None;
                    }
                    y = free;
                    continue 'raised;
                }
            }
            return Some(y);
        }
    }

    /// The least y from `y` on at which one span is free. It may be infinite.
    #[inline]
    fn next_free(&self, span: &Span, start: usize, y: f64) -> f64 {
        let blur = self.slicer.blur();
        let own = self.facing(span.low, span.high);
        let mut gaps = &self.gaps[start + span.slice][..];
        if gaps.len() > MOST_SCANNED {
            gaps = &gaps[gaps.partition_point(|gap| gap.high - own.high + blur < y)..];
        }
        for gap in gaps {
            let least = gap.low - own.low;
            let most = gap.high - own.high + blur;
            if most >= y && most >= least {
                return if least > y + blur { least } else { y };
            }
        }
        f64::INFINITY
    }
}
