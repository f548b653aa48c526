//! Repeats passes of moves until no overlap is left, or until that seems hopeless.

use super::board::Arrangement;
use super::mover::Mover;
use crate::nest::budget::Meter;
use crate::nest::tune;

pub enum Outcome {
    /// The board has no overlap.
    Separated,
    /// It went too long without progress.
    Stuck,
    /// The meter ran out. The attempt can be resumed.
    Paused,
}

/// When to give an attempt up: after `strikes` runs of `passes` passes that bring no progress.
#[derive(Clone, Copy)]
pub struct Patience {
    pub passes: u32,
    pub strikes: u32,
}

pub struct Separator<'a> {
    pub mover: Mover<'a>,
    /// The arrangement with the least loss in this attempt, and that loss.
    pub least: (Arrangement, f32),
    /// The least loss when the run of passes began.
    run_start: f32,
    stalled: u32,
    strikes: u32,
    order: Vec<usize>,
    pairs: Vec<(usize, usize, f32)>,
    pub passes: u64,
    pub moves: u64,
}

impl<'a> Separator<'a> {
    pub fn new(mover: Mover<'a>) -> Self {
        Self {
            mover,
            least: Default::default(),
            run_start: 0.0,
            stalled: 0,
            strikes: 0,
            order: Vec::new(),
            pairs: Vec::new(),
            passes: 0,
            moves: 0,
        }
    }

    /// Starts an attempt.
    pub fn begin(&mut self, arrangement: Arrangement) {
        self.mover.load(&arrangement);
        self.mover.weights.reset(arrangement.spots.len());
        let loss = self.mover.board.pairs().map(|(.., loss)| loss).sum();
        (self.least, self.run_start, self.stalled, self.strikes) = ((arrangement, loss), loss, 0, 0);
    }

    pub fn run(&mut self, patience: Patience, meter: &mut Meter) -> Outcome {
        loop {
            if meter.runs_out(std::mem::take(&mut self.mover.fields.work)) {
                return Outcome::Paused;
            }
            let loss = self.pass();
            if self.pairs.is_empty() {
                return Outcome::Separated;
            }
            self.stalled = if loss < 0.98 * self.least.1 { 0 } else { self.stalled + 1 };
            if loss < self.least.1 {
                self.least.0.spots.clone_from(&self.mover.board.spots);
                self.least.1 = loss;
            }
            if self.stalled >= patience.passes {
                self.strikes = if self.least.1 < 0.98 * self.run_start { 0 } else { self.strikes + 1 };
                if self.strikes >= patience.strikes {
                    return Outcome::Stuck;
                }
                (self.run_start, self.stalled) = (self.least.1, 0);
                self.mover.load(&self.least.0);
            }
        }
    }

    /// Moves every overlapping piece, makes the pairs that still overlap heavier, and returns
    /// their unweighted loss.
    fn pass(&mut self) -> f32 {
        let mover = &mut self.mover;
        self.passes += 1;
        self.order.clear();
        self.order.extend((0..mover.board.spots.len()).filter(|&piece| !mover.board.overlaps[piece].is_empty()));
        mover.random.shuffle(&mut self.order);
        for &piece in &self.order {
            if !mover.board.overlaps[piece].is_empty() {
                mover.relocate(piece);
                self.moves += 1;
            }
        }
        self.pairs.clear();
        self.pairs.extend(mover.board.pairs());
        mover.fields.work += 100 + 3 * mover.board.spots.len() as u64;
        let worst = self.pairs.iter().map(|pair| pair.2).fold(0.0, f32::max);
        let (low, span) = (tune(17, 1.2) as f32, tune(18, 0.8) as f32);
        mover.weights.update(self.pairs.iter().map(|&(a, b, loss)| (a, b, low + span * loss / worst)));
        self.pairs.iter().map(|pair| pair.2).sum()
    }
}
