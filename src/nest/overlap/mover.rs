//! Moves one piece to where its weighted overlap is least.

use fastrand::Rng;
use fearless_simd::Level;

use super::board::{Arrangement, Board, Spot, clamp};
use super::boxes::Boxes;
use super::probe::{Pattern, scattered_patterns};
use super::settle::Neighbour;
use super::weights::Weights;
use crate::geometry::{Point, Rect, Vec2};
use crate::nest::field::Fields;
use crate::nest::tune;

const PATTERNS: usize = 64;
const MOST_KEPT: usize = 8;

/// A board, its weights, and one thread's scratch space for moving pieces on it.
pub struct Mover<'a> {
    pub fields: Fields<'a>,
    pub board: Board,
    pub weights: Weights,
    pub random: Rng,
    pub(super) level: Level,
    /// The piece being moved, and the best place found for it.
    pub(super) piece: usize,
    pub(super) best: Best,
    pub(super) found: Vec<u32>,
    pub(super) neighbours: Vec<Neighbour>,
    pub(super) touching: Vec<(u32, f32)>,
    patterns: Box<[Pattern]>,
    /// For each room, its area and that of all before it.
    room_areas: Vec<f64>,
}

pub struct Best {
    pub spot: Spot,
    pub loss: f32,
    pub overlaps: Vec<(u32, f32)>,
}

impl<'a> Mover<'a> {
    pub fn new(fields: Fields<'a>, mut random: Rng) -> Self {
        Self {
            fields,
            board: Board::default(),
            weights: Weights::default(),
            patterns: scattered_patterns(&mut random, PATTERNS).into(),
            random,
            level: Level::new(),
            piece: 0,
            best: Best { spot: Spot { pose: 0, room: 0, at: Point::ZERO }, loss: 0.0, overlaps: Vec::new() },
            found: Vec::new(),
            neighbours: Vec::new(),
            touching: Vec::new(),
            room_areas: Vec::new(),
        }
    }

    /// Sets the board up and finds its overlaps. The weights stay, unless the piece count changes.
    pub fn load(&mut self, arrangement: &Arrangement) {
        let (catalogue, count) = (self.fields.catalogue, arrangement.spots.len());
        if count != self.board.spots.len() {
            self.weights.reset(count);
        }
        let board = &mut self.board;
        board.rooms.clone_from(&arrangement.rooms);
        board.spots.clone_from(&arrangement.spots);
        board.boxes = Boxes::new(count);
        board.root_sizes = board.spots.iter().map(|spot| catalogue.kind_of(spot.pose).size.sqrt() as f32).collect();
        board.overlaps.resize(count, Vec::new());
        board.overlaps.iter_mut().for_each(Vec::clear);
        self.room_areas = board
            .rooms
            .iter()
            .scan(0.0, |sum, room| {
                *sum += room.area.area();
                Some(*sum)
            })
            .collect();
        for (piece, &spot) in arrangement.spots.iter().enumerate() {
            self.put(piece, spot);
        }
    }

    /// Puts a lifted piece down at `spot`.
    fn put(&mut self, piece: usize, spot: Spot) {
        self.piece = piece;
        self.gather(spot, 0.0);
        self.measure(spot.at);
        self.board.put(piece, spot, &self.touching, self.fields.catalogue);
    }

    pub fn fit(&self, spot: &Spot) -> Option<Rect> {
        self.fields.catalogue.inner_fit(spot.pose, self.board.rooms[spot.room as usize].area)
    }

    pub fn relocate(&mut self, piece: usize) {
        let here = self.board.spots[piece];
        self.piece = piece;
        self.best.spot = here;
        self.best.overlaps.clone_from(&self.board.overlaps[piece]);
        self.best.loss =
            self.best.overlaps.iter().map(|&(other, loss)| loss * self.weights.get(piece, other as usize)).sum();
        self.board.lift(piece);
        if let Some(fit) = self.fit(&here) {
            self.settle(here, fit, tune(6, 4.0) as usize);
        }
        if self.best.loss > 0.0 {
            self.search(here);
        }
        self.board.put(piece, self.best.spot, &self.best.overlaps, self.fields.catalogue);
    }

    /// Samples windows near and far, then narrows in on the most promising.
    fn search(&mut self, here: Spot) {
        let kind = self.fields.catalogue.kind_of(here.pose);
        let (kept_count, windows) = (tune(7, 3.0) as usize, tune(8, 6.0) as usize);
        let near = tune(9, 2.0) as usize;
        let mut kept = [(here, f32::INFINITY); MOST_KEPT];
        let kept = &mut kept[..kept_count];
        let wide = tune(10, 0.5) * kind.size;
        for window in 0..near + windows {
            let pose = if window == 0 { here.pose } else { self.random.u32(kind.poses.clone()) };
            let room = if window < near { here.room } else { self.random_room() };
            let Some(fit) = self.fit(&Spot { pose, room, ..here }) else { continue };
            let anywhere = Point::new(
                fit.x0 - wide / 2.0 + (fit.width() + wide) * self.random.f64(),
                fit.y0 - wide / 2.0 + (fit.height() + wide) * self.random.f64(),
            );
            let around = Spot { pose, room, at: clamp(if window < near { here.at } else { anywhere }, fit) };
            let pattern = self.pattern();
            if let Some(found) = self.probe(around, Vec2::new(wide, wide), &pattern, fit, kept[kept_count - 1].1) {
                let place = kept.partition_point(|&(_, loss)| loss <= found.1);
                kept[place..].rotate_right(1);
                kept[place] = found;
            }
        }
        let mut spread = wide;
        let mut live = kept_count;
        for _ in 0..tune(11, 2.0) as usize {
            spread *= tune(12, 0.35);
            for candidate in kept[..live].iter_mut().filter(|(_, loss)| loss.is_finite() && *loss > 0.0) {
                let Some(fit) = self.fit(&candidate.0) else { continue };
                let pattern = self.pattern();
                *candidate = self
                    .probe(candidate.0, Vec2::new(spread, spread), &pattern, fit, candidate.1)
                    .unwrap_or(*candidate);
            }
            kept[..live].sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
            live = (live - tune(15, 0.0) as usize).max(1);
        }
        for &(spot, loss) in kept.iter() {
            if loss < tune(13, 1.5) as f32 * self.best.loss + tune(14, 0.02) as f32 * (kind.size * kind.size) as f32
                && self.best.loss > 0.0
                && let Some(fit) = self.fit(&spot)
            {
                self.settle(spot, fit, tune(16, 4.0) as usize);
            }
        }
    }

    fn pattern(&mut self) -> Pattern {
        self.patterns[self.random.usize(..PATTERNS)]
    }

    /// Larger rooms come up more often.
    fn random_room(&mut self) -> u32 {
        let [smaller @ .., total] = &self.room_areas[..] else { return 0 };
        let drawn = if smaller.is_empty() { 0.0 } else { self.random.f64() * total };
        smaller.partition_point(|&sum| sum <= drawn) as u32
    }
}
