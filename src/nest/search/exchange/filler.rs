//! Fills an empty sheet from the pool on slices, one kind after another.
//!
//! A part that is wanted in numbers makes a band across the sheet. Several ways to lay that band are tried: lattices, one or
//! two poses, or any. The one that holds most, and then keeps furthest left, stays.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::lattices::{LEAST_IN_A_LATTICE, Lattices};
use super::pool::Pool;
use crate::geometry::Rect;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;
use crate::nest::search::slices::{Bed, Slicer};

/// The share of the ways that are lattices, and the share of those that have a second lattice over the first.
const LATTICE_SHARE: f64 = 0.7;
const TWO_LATTICES: f64 = 0.4;
/// The share of the other ways that keep to one or two poses.
const POSED_SHARE: f64 = 0.6;
/// Fewer of a kind than this just go where each fits best.
const LEAST_IN_A_BAND: usize = 5;
/// A piece that finds no room counts as lying so many lengths of the sheet to the right.
const LEFT_OVER: f64 = 3.0;
/// A lattice starts up to so many lengths of its part behind the front, which is ragged.
const BEHIND: f64 = 3.0;

pub struct Filler<'a> {
    catalogue: &'a Catalogue<'a>,
    lattices: &'a Lattices,
    random: Rng,
    bed: Bed<'a>,
    /// The sheet with the band that is being tried, and with the best so far.
    tried: Bed<'a>,
    best: Bed<'a>,
    /// For each kind, the way that was best last time.
    favourites: FxHashMap<u32, Way>,
}

/// How a band is laid. Whatever then still fits goes on in any pose.
#[derive(Clone, Copy)]
enum Way {
    /// The first lattice covers this share of the sheet's height, and the second the rest.
    Lattices([usize; 2], f64),
    Posed([u32; 2]),
    Any,
}

/// So many of a kind, to go right of `front`.
#[derive(Clone, Copy)]
struct Band {
    kind: u32,
    count: usize,
    room: Rect,
    front: f64,
}

impl<'a> Filler<'a> {
    pub fn new(slicer: &'a Slicer<'a>, lattices: &'a Lattices, random: Rng) -> Self {
        Self {
            catalogue: slicer.catalogue,
            lattices,
            random,
            bed: Bed::new(slicer),
            tried: Bed::new(slicer),
            best: Bed::new(slicer),
            favourites: FxHashMap::default(),
        }
    }

    /// Takes the kinds in `order`, and tries so many `ways` for each band. `None` if the meter runs out.
    pub fn fill(
        &mut self,
        mut bin: Bin,
        pool: &mut Pool,
        order: &[u32],
        ways: usize,
        meter: &mut Meter,
    ) -> Option<Bin> {
        let catalogue = self.catalogue;
        let room = bin.room(catalogue);
        self.bed.open(&bin, room, self.random.bool());
        for &kind in order {
            let beds = [&mut self.bed, &mut self.tried, &mut self.best];
            if meter.runs_out(beds.map(|bed| std::mem::take(&mut bed.work)).iter().sum()) {
                return None;
            }
            let front = bin.length(catalogue);
            // Holes and gaps are filled as they come.
            while pool.count(kind) > 0
                && let Some(piece) = self.bed.best_place(kind, |_| true)
            {
                let count = pool.count(kind);
                let bounds = piece.bounds(catalogue);
                let is_band = count >= LEAST_IN_A_BAND && bounds.x1 > front + catalogue.slack;
                let pieces = if is_band {
                    self.best_band(
                        Band {
                            kind,
                            count,
                            room,
                            front,
                        },
                        ways,
                    )
                } else {
                    self.bed.add(piece);
                    vec![piece]
                };
                for piece in pieces {
                    pool.take(kind);
                    bin.pieces.push(piece);
                }
                if is_band {
                    break;
                }
            }
        }
        Some(bin)
    }

    /// Leaves it on the bed.
    fn best_band(&mut self, band: Band, ways: usize) -> Vec<PosedPart> {
        let catalogue = self.catalogue;
        let mut best = Vec::new();
        let mut least = f64::INFINITY;
        let mut best_way = Way::Any;
        for turn in 0..ways {
            self.tried.copy(&self.bed);
            let favourite = self
                .favourites
                .get(&band.kind)
                .copied()
                .filter(|_| turn == 0);
            let way = favourite.unwrap_or_else(|| self.pick_way(band));
            let pieces = self.lay(band, way);
            let middles: f64 = pieces
                .iter()
                .map(|piece| piece.bounds(catalogue).center().x)
                .sum();

            let cost = middles + (band.count - pieces.len()) as f64 * LEFT_OVER * band.room.x1;
            if cost < least {
                least = cost;
                best = pieces;
                best_way = way;
                std::mem::swap(&mut self.tried, &mut self.best);
            }
        }
        self.favourites.insert(band.kind, best_way);
        std::mem::swap(&mut self.bed, &mut self.best);
        best
    }

    fn pick_way(&mut self, Band { kind, count, .. }: Band) -> Way {
        let random = &mut self.random;
        let usual = &self.catalogue.kinds[kind as usize].usual_poses;
        if count >= LEAST_IN_A_LATTICE && random.f64() < LATTICE_SHARE {
            let height = if random.f64() < TWO_LATTICES {
                random.f64().sqrt()
            } else {
                1.0
            };
            Way::Lattices([(); 2].map(|()| self.lattices.pick(kind, random)), height)
        } else if random.f64() < POSED_SHARE {
            Way::Posed([(); 2].map(|()| usual[random.usize(..usual.len())]))
        } else {
            Way::Any
        }
    }

    /// On the bed `tried`.
    fn lay(&mut self, band: Band, way: Way) -> Vec<PosedPart> {
        let mut pieces = Vec::new();
        if let Way::Lattices(picked, height) = way {
            for piece in self.lattice(band, picked, height) {
                if pieces.len() < band.count && self.tried.is_free(piece) {
                    pieces.push(piece);
                }
            }
            pieces.iter().for_each(|&piece| self.tried.add(piece));
        }
        for way in [way, Way::Any] {
            let is_tried = |pose| !matches!(way, Way::Posed(poses) if !poses.contains(&pose));
            while pieces.len() < band.count
                && let Some(piece) = self.tried.place(band.kind, is_tried)
            {
                pieces.push(piece);
            }
        }
        pieces
    }

    /// From left to right, whether there is room or not.
    fn lattice(
        &mut self,
        Band {
            kind,
            count,
            room,
            front,
        }: Band,
        picked: [usize; 2],
        height: f64,
    ) -> Vec<PosedPart> {
        let Self {
            catalogue,
            lattices,
            random,
            ..
        } = self;
        let Some(cell) = lattices.cell(kind) else {
            return Vec::new();
        };
        let length = catalogue.length_of(kind);
        let x0 = (front - BEHIND * length * random.f64()).max(0.0);
        let x1 = room
            .x1
            .min(front + 2.0 * (length + count as f64 * cell / room.height()));
        let whole = Rect { x0, x1, ..room };
        let lower = Rect {
            y1: room.y1 * height,
            ..whole
        };
        let mut pieces = lattices.laid(kind, picked[0], lower, catalogue, random);
        let top = pieces
            .iter()
            .map(|piece| piece.reach(catalogue).y1 + catalogue.overhang)
            .fold(0.0, f64::max);
        if top < room.y1 {
            pieces.extend(lattices.laid(
                kind,
                picked[1],
                Rect { y0: top, ..whole },
                catalogue,
                random,
            ));
        }
        pieces.sort_by_cached_key(|piece| piece.bounds(catalogue).x1.to_bits());
        self.tried.work += 100 * pieces.len() as u64;
        pieces
    }
}
