//! Repeats passes of moves until no overlap is left, or until that seems hopeless.
//!
//! The passes, and the strikes that end them, follow sparrow (Gardeyn, Vanden Berghe and Wauters 2025).

use super::arrangement::Arrangement;
use super::mover::Mover;
use super::oracles;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::field::{FieldStore, Fields};

/// A loss counts as progress once it is below this share of the least so far.
const PROGRESS: f32 = 0.98;
/// A pass multiplies an overlapping pair's weight by the first, plus up to the second by its loss.
const LEAST_GROWTH: f32 = 1.12;
const EXTRA_GROWTH: f32 = 0.5;

/// What a pass led to.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// The board has no overlap.
    Separated,
    /// The least loss has fallen.
    Progress,
    Nothing,
    /// It has gone too long without progress.
    Stuck,
    /// The meter had run out, so there was no pass. The attempt can be resumed.
    Paused,
}

/// When to give an attempt up: a run ends after `passes` passes without progress, and the attempt
/// after `strikes` runs, counted from the last one that made any.
#[derive(Clone, Copy)]
pub struct Patience {
    pub passes: u32,
    pub strikes: u32,
}

/// An arrangement that may still have overlaps, and their unweighted loss.
#[derive(Clone, Default)]
pub struct Miss {
    pub arrangement: Arrangement,
    pub loss: f32,
}

/// One thread's overlap search.
pub struct Separator<'a> {
    mover: Mover<'a>,
    /// The arrangement with the least loss in this attempt.
    least: Miss,
    /// The least loss when the run of passes began.
    run_start: f32,
    stalled: u32,
    strikes: u32,
    order: Vec<usize>,
    pairs: Vec<(usize, usize, f32)>,
}

impl<'a> Separator<'a> {
    pub fn new(fields: Fields<'a>, random: fastrand::Rng) -> Self {
        let mover = Mover::new(fields, random);
        Self {
            mover,
            least: Default::default(),
            run_start: 0.0,
            stalled: 0,
            strikes: 0,
            order: Vec::new(),
            pairs: Vec::new(),
        }
    }

    pub fn for_threads(store: &'a FieldStore, clock: &Clock) -> Vec<Self> {
        (0..clock.threads())
            .map(|thread| Self::new(store.fields(), clock.random(thread as u64)))
            .collect()
    }

    pub fn fields_and_random(&mut self) -> (&mut Fields<'a>, &mut fastrand::Rng) {
        (&mut self.mover.fields, &mut self.mover.random)
    }

    /// A piece that lies in another pose may stay so.
    pub fn keep_to_usual_poses(&mut self, keeps: bool) {
        self.mover.keeps_to_usual_poses = keeps;
    }

    pub fn catalogue(&self) -> &'a Catalogue<'a> {
        self.mover.fields.catalogue
    }

    pub fn fields(&mut self) -> &mut Fields<'a> {
        &mut self.mover.fields
    }

    pub fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.mover.random
    }

    /// The arrangement after the last pass, and its overlapping pairs with their losses.
    pub fn state(&self) -> (&Arrangement, &[(usize, usize, f32)]) {
        (&self.mover.board.arrangement, &self.pairs)
    }

    /// The nearest that this attempt has come to having no overlap.
    pub fn least(&self) -> &Miss {
        &self.least
    }

    /// Starts an attempt, unless the budget is spent first. Every step is then paused.
    pub fn begin(&mut self, arrangement: Arrangement, meter: &mut Meter) -> Option<()> {
        self.mover.weights.reset(arrangement.spots.len());
        self.mover.load(&arrangement, meter)?;
        self.pairs = self.mover.board.pairs().collect();
        self.least = Miss {
            arrangement,
            loss: f32::INFINITY,
        };
        self.run_start = f32::INFINITY;
        self.stalled = 0;
        self.strikes = 0;
        Some(())
    }

    pub fn step(&mut self, patience: Patience, meter: &mut Meter) -> Outcome {
        if meter.runs_out(self.mover.fields.settle_up()) {
            return Outcome::Paused;
        }
        if self.stalled >= patience.passes {
            self.strikes = if self.least.loss < PROGRESS * self.run_start {
                0
            } else {
                self.strikes + 1
            };
            if self.strikes + 1 >= patience.strikes {
                return Outcome::Stuck;
            }
            // Back to the best arrangement, with the weights that have been learnt since.
            self.run_start = self.least.loss;
            self.stalled = 0;
            if self.mover.load(&self.least.arrangement, meter).is_none() {
                return Outcome::Paused;
            }
        }
        let loss = self.pass(meter);
        self.stalled = if loss < PROGRESS * self.least.loss {
            0
        } else {
            self.stalled + 1
        };
        if loss < self.least.loss {
            debug_assert!(oracles::overlaps_are_mutual(&self.mover.board));
            self.least
                .arrangement
                .spots
                .clone_from(&self.mover.board.arrangement.spots);
            self.least.loss = loss;
        }
        match self.stalled {
            _ if self.pairs.is_empty() => Outcome::Separated,
            0 => Outcome::Progress,
            _ => Outcome::Nothing,
        }
    }

    /// Moves a random piece, whether it overlaps or not.
    #[cfg(feature = "trials")]
    pub fn move_one(&mut self) {
        let piece = self.mover.random.usize(..self.mover.board.overlaps.len());
        self.mover.relocate(piece);
    }

    /// Moves every overlapping piece, makes the pairs that still overlap heavier, and returns
    /// their unweighted loss.
    fn pass(&mut self, meter: &mut Meter) -> f32 {
        // A pass can be long while fields are still being built.
        const MOVES_BETWEEN_LOOKS: usize = 16;
        let mover = &mut self.mover;
        let movable = mover.board.arrangement.fixed..mover.board.overlaps.len();
        self.order.clear();
        self.order
            .extend(movable.filter(|&piece| !mover.board.overlaps[piece].is_empty()));
        mover.random.shuffle(&mut self.order);
        for (count, &piece) in (1_usize..).zip(&self.order) {
            if count.is_multiple_of(MOVES_BETWEEN_LOOKS)
                && meter.is_overdue(mover.fields.settle_up())
            {
                break;
            }
            if !mover.board.overlaps[piece].is_empty() {
                mover.relocate(piece);
            }
        }
        self.pairs.clear();
        self.pairs.extend(mover.board.pairs());
        mover.fields.work += 100 + 3 * mover.board.overlaps.len() as u64;
        let worst = self.pairs.iter().map(|pair| pair.2).fold(0.0, f32::max);
        mover.weights.update(
            self.pairs
                .iter()
                .map(|&(a, b, loss)| (a, b, LEAST_GROWTH + EXTRA_GROWTH * loss / worst)),
        );
        self.pairs.iter().map(|pair| pair.2).sum()
    }
}
