//! One thread's cuts in the last sheet, with the pieces separated after each.
//!
//! Exploring with swaps of large pieces, and then squeezing by ever finer cuts, follows sparrow (Gardeyn, Vanden
//! Berghe and Wauters 2025).

use super::arrangement::Arrangement;
use super::cut::{Cut, Slice, swap_large_pieces};
use super::relax::relax;
use super::separator::{Miss, Outcome, Patience, Separator};
use crate::nest::budget::Meter;
use crate::nest::engine::packing::Bin;

/// A cut this small a share of the length is not worth making.
const SMALLEST_STEP: f64 = 1e-7;
/// The first and the least share of the length that a cut takes off while exploring.
const FIRST_EXPLORING_STEP: f64 = 0.02;
const LEAST_EXPLORING_STEP: f64 = 0.006;
const EXPLORING: Patience = Patience {
    passes: 150,
    strikes: 2,
};
const SQUEEZING: Patience = Patience {
    passes: 60,
    strikes: 2,
};
/// Springs must win at least this share of a cut for the attempt to end there.
const LEAST_GAIN: f64 = 0.1;

/// What the cuts are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Deep cuts, and upheaval when they fail, to find a better arrangement.
    Explore,
    /// Ever finer cuts, to make the most of the arrangement that there is.
    Squeeze,
}

pub struct Shortener<'a, 'b> {
    separator: &'b mut Separator<'a>,
    aim: Aim,
    /// The sheets with the shortest last one that this has, and its length.
    pub bins: Vec<Bin>,
    pub length: f64,
    /// The share of the length that the next cut takes off.
    pub step: f64,
    attempt: Option<Cut>,
    /// The failed attempt with the least loss at the present length.
    nearest_miss: Option<Miss>,
    /// Whether no further cut is of use.
    pub is_done: bool,
}

impl<'a, 'b> Shortener<'a, 'b> {
    pub fn new(separator: &'b mut Separator<'a>, aim: Aim, bins: &[Bin]) -> Self {
        let mut this = Self {
            separator,
            aim,
            bins: Vec::new(),
            length: 0.0,
            step: FIRST_EXPLORING_STEP,
            attempt: None,
            nearest_miss: None,
            is_done: false,
        };
        this.go_on_from(bins);
        this
    }

    pub fn go_on_from(&mut self, bins: &[Bin]) {
        self.bins = bins.to_vec();
        self.attempt = None;
        self.measure();
    }

    fn measure(&mut self) {
        let catalogue = self.separator.catalogue();
        self.length = self.bins.last().map_or(0.0, |last| last.length(catalogue));
        self.is_done |= self.bins.last().is_none_or(|last| last.pieces.is_empty());
    }

    /// Until the meter runs out, or a cut cannot be made.
    pub fn work(&mut self, meter: &mut Meter) {
        let patience = match self.aim {
            Aim::Explore => EXPLORING,
            Aim::Squeeze => SQUEEZING,
        };
        while !self.is_done {
            if self.attempt.is_none() && !self.cut(meter) {
                self.step /= 4.0;
                self.is_done = self.step < SMALLEST_STEP;
                return;
            }
            match self.separator.step(patience, meter) {
                Outcome::Paused => return,
                Outcome::Nothing => {}
                Outcome::Separated => self.adopt(&self.separator.state().0.clone()),
                Outcome::Progress => _ = self.try_springs(meter),
                Outcome::Stuck if self.try_springs(meter) => {}
                Outcome::Stuck => self.recover(meter),
            }
        }
    }

    /// The attempt's best arrangement may need less length than the best packing has, even though
    /// it needs more than the attempt gave it.
    fn try_springs(&mut self, meter: &mut Meter) -> bool {
        let mut tried = self.separator.least().arrangement.clone();
        let before = self.attempt.as_ref().map_or(0.0, |cut| cut.length);
        let room = tried.last_room();
        let limit = room.x1 + (1.0 - LEAST_GAIN) * (before - room.width());
        let relaxed = relax(&mut tried, limit, self.separator.fields(), meter);
        if relaxed {
            self.adopt(&tried);
        }
        relaxed
    }

    fn adopt(&mut self, separated: &Arrangement) {
        if let Some(cut) = self.attempt.take() {
            cut.close(separated, &mut self.bins);
            self.measure();
        }
    }

    /// After a failure: a smaller cut or another place, or else the nearest miss shaken up.
    fn recover(&mut self, meter: &mut Meter) {
        let failed = self.separator.least();
        let pieces: usize = self.bins.iter().map(|bin| bin.pieces.len()).sum();
        let is_whole = failed.arrangement.spots.len() - failed.arrangement.fixed == pieces;

        if self.aim == Aim::Squeeze {
            self.attempt = None;
            return;
        }
        if self.step > LEAST_EXPLORING_STEP || !is_whole {
            self.step = LEAST_EXPLORING_STEP.max(self.step / 2.0).min(self.step);
            self.attempt = None;
            return;
        }
        self.nearest_miss.take_if(|miss| failed.loss <= miss.loss);
        let mut next = self
            .nearest_miss
            .get_or_insert_with(|| failed.clone())
            .arrangement
            .clone();
        swap_large_pieces(
            &mut next,
            self.separator.catalogue(),
            self.separator.random(),
        );
        self.separator.begin(next, meter);
    }

    /// Starts an attempt. False if some part would then not fit at all.
    fn cut(&mut self, meter: &mut Meter) -> bool {
        let catalogue = self.separator.catalogue();
        let random = self.separator.random();
        // A fine cut is as often spread evenly along the sheet as made in one place.
        let slice = Slice {
            width: self.step,
            is_even: self.aim == Aim::Squeeze && random.bool(),
        };
        let Some((cut, next)) = Cut::new(&self.bins, slice, catalogue, random) else {
            return false;
        };
        self.attempt = Some(cut);
        self.nearest_miss = None;
        self.separator.begin(next, meter);
        true
    }
}
