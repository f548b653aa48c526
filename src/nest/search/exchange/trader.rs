//! One thread's trades between its sheets and its share of the pool.

use super::pool::Pool;
use super::prices::Prices;
use crate::annealing::allowance;
use crate::geometry::{Point, Rect, union_of};
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::{Insertion, Separator};
use crate::nest::search::slices::{Bed, Slicer};

/// The share of the time that goes to pushing parts in, where no-fit polygons can be afforded. The rest is for patches.
const PUSHING_SHARE: f64 = 0.75;
/// A piece at the sheet's right end counts for this share less than at its left.
const LEFTWARD: f64 = 0.05;
/// A patch has up to so many pieces that are picked, and is as often as this cleared on two sheets at once.
const MOST_PICKED: f64 = 10.0;
const TWO_SHEETS: f64 = 0.3;
/// Pieces of under this share of the largest one's size go with it, up to so many.
const SWEPT_SIZE: f64 = 0.5;
const MOST_SWEPT: usize = 60;
/// What a piece pushes out must be worth less than it by this share, or equals would change places for ever.
const LEAST_GAIN: f64 = 1e-3;
/// How far around a patch is refilled, in usual sizes of a part.
const AROUND_A_PATCH: f64 = 0.5;
/// Before a part is pushed in, pieces of up to this share of its size are lifted off.
const LIFTED_SIZE: f64 = 0.5;
/// A refill disturbs the order by up to this, and passes over up to this share of the poses.
const MOST_NOISE: f64 = 1.5;
const MOST_BLINKING: f64 = 0.3;

pub struct Trader<'a, 'b> {
    separator: &'b mut Separator<'a>,
    pub bed: Bed<'b>,
    pub catalogue: &'a Catalogue<'a>,
    pub random: fastrand::Rng,
    has_fields: bool,
    pub bins: Vec<Bin>,
    pub pool: Pool,
    pub prices: Prices,
    pub temperature: f64,
    /// The seconds that each kind of trade has had.
    pushing: f64,
    patching: f64,
}

/// A sheet as a trade would leave it, and where on it parts may now find room.
struct Site {
    index: usize,
    bin: Bin,
    room: Rect,
}

impl<'a, 'b> Trader<'a, 'b> {
    pub fn new(
        separator: &'b mut Separator<'a>,
        slicer: &'b Slicer<'b>,
        prices: Prices,
        has_fields: bool,
    ) -> Self {
        Self {
            catalogue: separator.catalogue(),
            random: separator.random().fork(),
            separator,
            bed: Bed::new(slicer),
            has_fields,
            bins: Vec::new(),
            pool: Pool::default(),
            prices,
            temperature: 0.0,
            pushing: 0.0,
            patching: 0.0,
        }
    }

    /// Of all its sheets.
    pub fn worth(&self) -> f64 {
        self.bins.iter().map(|bin| self.worth_of(bin)).sum()
    }

    /// A piece counts for a little more on the left, so that the free room gathers on the right.
    pub fn worth_of(&self, bin: &Bin) -> f64 {
        let slope = LEFTWARD / bin.room(self.catalogue).width();
        let worth = |piece: &PosedPart| {
            self.prices.of(self.catalogue.pose(piece.pose).kind) * (1.0 - slope * piece.at.x)
        };
        bin.pieces.iter().map(worth).sum()
    }

    /// Trades until the meter runs out.
    pub fn work(&mut self, meter: &mut Meter) {
        while !meter.runs_out(500 + std::mem::take(&mut self.bed.work)) {
            let started = meter.now();
            let is_due = self.pushing < PUSHING_SHARE * (self.pushing + self.patching);
            let pushes = self.has_fields && is_due && !self.pool.is_empty();
            let mut pool = self.pool.clone();
            let sites = if pushes {
                Vec::from_iter(self.push_in(&mut pool, meter))
            } else {
                self.ruin(&mut pool)
            };
            if !sites.is_empty() {
                self.settle(sites, pool);
            }
            meter.runs_out(std::mem::take(&mut self.bed.work));
            let spent = if pushes {
                &mut self.pushing
            } else {
                &mut self.patching
            };
            *spent += meter.now() - started;
        }
    }

    /// Fills the sites from `pool`, and keeps the result unless it loses too much.
    fn settle(&mut self, mut sites: Vec<Site>, mut pool: Pool) {
        let mut gain = 0.0;
        for site in &mut sites {
            self.refill(site, &mut pool);
            gain += self.worth_of(&site.bin) - self.worth_of(&self.bins[site.index]);
            self.bed.work += 20 * site.bin.pieces.len() as u64;
        }
        if gain < -allowance(self.temperature, self.random.f64()) {
            return;
        }
        for site in sites {
            self.bins[site.index] = site.bin;
        }
        self.pool = pool;
    }

    /// The dearest parts first, give or take.
    fn refill(&mut self, site: &mut Site, pool: &mut Pool) {
        self.bed.open(&site.bin, site.room, self.random.bool());
        let blink = MOST_BLINKING * self.random.f64();
        for kind in self.dearest_first(pool, MOST_NOISE) {
            while pool.count(kind) > 0
                && let Some(piece) = self.bed.place(kind, |_| self.random.f64() >= blink)
            {
                site.bin.pieces.push(piece);
                pool.take(kind);
            }
        }
    }

    /// Give or take a factor of up to e to the power `most_noise`.
    pub fn dearest_first(&mut self, pool: &Pool, most_noise: f64) -> Vec<u32> {
        let noise = most_noise * self.random.f64();
        let ranked = pool.kinds().map(|(kind, _)| {
            (
                kind,
                self.prices.of(kind) * (noise * self.random.f64()).exp(),
            )
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        self.bed.work += 60 * ranked.len() as u64;
        ranked.into_iter().map(|(kind, _)| kind).collect()
    }

    /// Clears a patch of one sheet or of two.
    fn ruin(&mut self, pool: &mut Pool) -> Vec<Site> {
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
        let whole = bin.room(catalogue);
        let point = Point::new(
            whole.width() * self.random.f64(),
            whole.height() * self.random.f64(),
        );
        let distance = |piece: &PosedPart| {
            let bounds = piece.bounds(catalogue);
            // Among boxes that hold the point, the nearer centre decides.
            let nearest = Point::new(
                point.x.clamp(bounds.x0, bounds.x1),
                point.y.clamp(bounds.y0, bounds.y1),
            );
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

    /// Drops a part of the pool on a sheet, and separates the pieces. Much smaller ones are lifted off first.
    fn push_in(&mut self, pool: &mut Pool, meter: &mut Meter) -> Option<Site> {
        let catalogue = self.catalogue;
        let (kind, _) = pool.kinds().nth(self.random.usize(..pool.kinds().len()))?;
        let index = self.random.usize(..self.bins.len());
        let mut bin = self.bins[index].clone();
        let room = bin.room(catalogue);
        let small = LIFTED_SIZE * self.random.f64() * catalogue.kinds[kind as usize].size;
        let is_small = |piece: &mut PosedPart| catalogue.kind_of(piece.pose).size < small;
        let lifted: Vec<_> = bin
            .pieces
            .extract_if(.., is_small)
            .take(MOST_SWEPT)
            .collect();
        let insertion = Insertion {
            kinds: &[kind],
            worth: &|kind| self.prices.of(kind),
            allowance: self.prices.of(kind) * (1.0 - LEAST_GAIN),
            patience: 1.0,
        };
        let ejected = insertion.apply(std::slice::from_mut(&mut bin), self.separator, meter)?;
        pool.take(kind);
        pool.add_pieces(&ejected, catalogue);
        pool.add_pieces(&lifted, catalogue);
        Some(Site { index, bin, room })
    }
}
