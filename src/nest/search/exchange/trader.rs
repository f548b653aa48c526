//! One thread's trades between its sheets and its share of the pool. `patch` and `push` have the kinds of trade.

use super::ledger::{Ledger, Trade};
use super::pool::Pool;
use super::prices::Prices;
use crate::annealing::allowance;
use crate::geometry::Rect;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Bin;
use crate::nest::search::overlap::Separator;
use crate::nest::search::slices::{Bed, Slicer};

/// A piece at the sheet's right end counts for this share less than at its left.
const LEFTWARD: f64 = 0.05;
/// A refill disturbs the order by up to this, and passes over up to this share of the poses.
const MOST_NOISE: f64 = 1.5;
const MOST_BLINKING: f64 = 0.3;
/// So many orders go by size in place of price, which puts hollow parts before those that fit into them.
const BY_SIZE: f64 = 0.35;

pub struct Trader<'a, 'b> {
    pub separator: &'b mut Separator<'a>,
    pub bed: Bed<'b>,
    pub catalogue: &'a Catalogue<'a>,
    pub random: fastrand::Rng,
    pub bins: Vec<Bin>,
    /// How far the last of them may be used, if not to its end.
    pub end: Option<f64>,
    pub pool: Pool,
    pub prices: Prices,
    pub temperature: f64,
    ledger: Ledger,
}

/// A sheet as a trade would leave it, and where on it parts may now find room.
pub struct Site {
    pub index: usize,
    pub bin: Bin,
    pub room: Rect,
}

impl<'a, 'b> Trader<'a, 'b> {
    pub fn new(separator: &'b mut Separator<'a>, slicer: &'b Slicer<'b>, prices: Prices) -> Self {
        Self {
            catalogue: separator.catalogue(),
            random: separator.random().fork(),
            separator,
            bed: Bed::new(slicer),
            bins: Vec::new(),
            end: None,
            pool: Pool::default(),
            prices,
            temperature: 0.0,
            ledger: Ledger::default(),
        }
    }

    /// Where parts may lie on one of its sheets.
    pub fn room(&self, index: usize) -> Rect {
        let whole = self.bins[index].room(self.catalogue);
        let end = self.end.filter(|_| index + 1 == self.bins.len());
        Rect {
            x1: end.unwrap_or(whole.x1),
            ..whole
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
            let has_choice = !self.pool.is_empty();
            let due = if has_choice {
                self.ledger.due()
            } else {
                Trade::Patch
            };
            let mut pool = self.pool.clone();
            let sites = match due {
                Trade::Patch => self.ruin(&mut pool),
                trade => {
                    Vec::from_iter(self.push_in(trade == Trade::LiftAndPush, &mut pool, meter))
                }
            };
            let gain = if sites.is_empty() {
                0.0
            } else {
                self.settle(sites, pool)
            };
            meter.runs_out(std::mem::take(&mut self.bed.work));
            if has_choice {
                self.ledger.book(due, gain, meter.now() - started);
            }
        }
    }

    /// Fills the sites from `pool`, and keeps the result unless it loses too much. Returns the gain.
    fn settle(&mut self, mut sites: Vec<Site>, mut pool: Pool) -> f64 {
        let mut gain = 0.0;
        for site in &mut sites {
            self.refill(&mut site.bin, site.room, &mut pool);
            gain += self.worth_of(&site.bin) - self.worth_of(&self.bins[site.index]);
            self.bed.work += 20 * site.bin.pieces.len() as u64;
        }
        if gain < -allowance(self.temperature, self.random.f64()) {
            return 0.0;
        }
        for site in sites {
            self.bins[site.index] = site.bin;
        }
        self.pool = pool;
        gain
    }

    /// A sheet like this one, as far as the pool has its parts, and with others in place of the rest.
    pub fn topped_up(&mut self, like: &Bin, pool: &mut Pool) -> Bin {
        let catalogue = self.catalogue;
        let mut bin = like.clone();
        bin.pieces.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
        bin.pieces
            .retain(|piece| pool.take(catalogue.pose(piece.pose).kind));
        self.refill(&mut bin, like.room(catalogue), pool);
        bin
    }

    /// The dearest parts first, give or take.
    fn refill(&mut self, bin: &mut Bin, room: Rect, pool: &mut Pool) {
        self.bed.open(bin, room, self.random.bool());
        let blink = MOST_BLINKING * self.random.f64();
        for kind in self.dearest_first(pool, MOST_NOISE) {
            while pool.count(kind) > 0
                && let Some(piece) = self.bed.place(kind, |_| self.random.f64() >= blink)
            {
                bin.pieces.push(piece);
                pool.take(kind);
            }
        }
    }

    /// Give or take a factor of up to e to the power `most_noise`.
    pub fn dearest_first(&mut self, pool: &Pool, most_noise: f64) -> Vec<u32> {
        let noise = most_noise * self.random.f64().powi(2);
        let is_by_size = self.random.f64() < BY_SIZE;
        let bulk = |kind: u32| {
            if is_by_size {
                self.catalogue.kinds[kind as usize].size.powi(2)
            } else {
                self.prices.of(kind)
            }
        };
        let ranked = pool
            .kinds()
            .map(|(kind, _)| (kind, bulk(kind) * (noise * self.random.f64()).exp()));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        self.bed.work += 60 * ranked.len() as u64;
        ranked.into_iter().map(|(kind, _)| kind).collect()
    }
}
