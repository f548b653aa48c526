//! One thread's board and scratch space. `relocate`, `probe` and `settle` move pieces on it.

use fastrand::Rng;
use fearless_simd::Level;

use super::arrangement::Spot;
use super::board::Board;
use super::scatter::{Pattern, scattered_patterns};
use super::weights::Weights;
use crate::geometry::{Point, Rect};
use crate::nest::engine::field::Fields;

/// Windows are sampled in one of so many patterns, which are drawn once.
const PATTERNS: usize = 64;

/// A board, its weights, and one thread's scratch space for moving pieces on it.
pub struct Mover<'a> {
    pub fields: Fields<'a>,
    pub board: Board,
    pub weights: Weights,
    pub random: Rng,
    pub keeps_to_usual_poses: bool,
    pub(super) level: Level,
    /// The piece being moved, and the best place found for it.
    pub(super) piece: usize,
    pub(super) best: Best,
    pub(super) found: Vec<u32>,
    pub(super) neighbours: Vec<Neighbour>,
    pub(super) touching: Vec<(u32, f32)>,
    patterns: Box<[Pattern]>,
    /// For each room, its area and that of all before it.
    pub(super) room_areas: Vec<f64>,
    /// The pieces that have holes or pockets.
    pub(super) hollow: Vec<usize>,
}

/// A piece near the moving one.
pub struct Neighbour {
    pub piece: u32,
    pub pose: u32,
    pub at: Point,
    /// The moving piece's origin must be in here for the two to overlap.
    pub range: Rect,
    pub weight: f32,
}

/// The best place found so far for the piece that is being moved.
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
            keeps_to_usual_poses: false,
            level: Level::new(),
            piece: 0,
            best: Best {
                spot: Spot {
                    pose: 0,
                    room: 0,
                    at: Point::ZERO,
                },
                loss: 0.0,
                overlaps: Vec::new(),
            },
            found: Vec::new(),
            neighbours: Vec::new(),
            touching: Vec::new(),
            room_areas: Vec::new(),
            hollow: Vec::new(),
        }
    }

    /// Where the origin of a piece in this pose and room may lie.
    pub fn fit(&self, spot: &Spot) -> Option<Rect> {
        self.board
            .arrangement
            .fit(spot.pose, spot.room, self.fields.catalogue)
    }

    /// One of the patterns, at random.
    pub fn pattern(&mut self) -> Pattern {
        self.patterns[self.random.usize(..PATTERNS)]
    }

    /// Larger rooms come up more often.
    pub fn random_room(&mut self) -> u32 {
        let [smaller @ .., total] = &self.room_areas[..] else {
            return 0;
        };
        let drawn = if smaller.is_empty() {
            0.0
        } else {
            self.random.f64() * total
        };
        smaller.partition_point(|&sum| sum <= drawn) as u32
    }
}
