//! Drilling cycles, as LinuxCNC runs them in the XY plane.

use super::Machine;
use super::block::Block;
use crate::dry_run::track::Outcome;
use crate::geometry::Point;
use crate::settings::USUAL_RAPID_FEED;

/// In tenths: with chip breaks, plain, with a dwell, in pecks, and two that feed out again.
pub const CYCLES: [u32; 6] = [730, 810, 820, 830, 850, 890];
const MOST_REPEATS: f64 = 10_000.0;

/// What a cycle keeps from one line to the next. Lengths are in millimetres, as they were given.
#[derive(Default)]
pub struct Cycle {
    retract: Option<f64>,
    bottom: Option<f64>,
    peck: Option<f64>,
    dwell: f64,
    /// The height at which this run of cycles began.
    pub first_height: Option<f64>,
    /// G98, and not G99.
    pub returns_to_first_height: bool,
}

impl Machine<'_, '_> {
    /// `code` is one of [`CYCLES`], and `to` its first hole.
    pub(super) fn drill(&mut self, code: u32, block: &Block, to: Point) -> Outcome {
        let [retract, bottom, peck] = ['R', 'Z', 'Q'].map(|letter| self.length(block, letter));
        let cycle = &mut self.cycle;
        cycle.retract = retract.or(cycle.retract);
        cycle.bottom = bottom.or(cycle.bottom);
        cycle.peck = peck.or(cycle.peck).filter(|&peck| peck > 0.0);
        cycle.dwell = block.get('P').unwrap_or(cycle.dwell).max(0.0);
        let first = *cycle.first_height.get_or_insert(self.track.z);
        let (mut retract, mut bottom) = cycle
            .retract
            .zip(cycle.bottom)
            .ok_or("a drilling cycle needs R and Z")?;
        if self.incremental {
            retract += first;
            bottom += retract;
        }
        let repeats = block.get('L').unwrap_or(1.0);
        if self.plane != [0, 1, 2] || !(1.0..=MOST_REPEATS).contains(&repeats) {
            return Err(
                "this drilling cycle is not simulated, so what follows may be out of place".into(),
            );
        }
        if bottom > retract {
            return Err("the cycle's R lies below its Z".into());
        }
        let clear = if cycle.returns_to_first_height {
            first.max(retract)
        } else {
            retract
        };
        let step = if self.incremental {
            to - self.track.at
        } else {
            Default::default()
        };
        let mut outcome = self.go_straight(self.track.at, self.track.z.max(retract), true);
        for repeat in 0..repeats as u32 {
            let hole = to + step * f64::from(repeat);
            outcome = outcome
                .and(self.go_straight(hole, self.track.z, true))
                .and(self.go_straight(hole, retract, true))
                .and(self.go_straight(hole, bottom, false));
            self.track
                .wait(self.seconds_in_the_hole(code, retract - bottom));
            if code >= 850 {
                outcome = outcome.and(self.go_straight(hole, retract, false));
            }
            outcome = outcome.and(self.go_straight(hole, clear, true));
        }
        outcome
    }

    /// Of dwell, or of the rapids out and in again between pecks.
    fn seconds_in_the_hole(&self, code: u32, depth: f64) -> f64 {
        match (code, self.cycle.peck) {
            (820 | 890, _) => self.cycle.dwell,
            (830, Some(peck)) => {
                60.0 * depth * (depth / peck).floor().min(MOST_REPEATS) / USUAL_RAPID_FEED
            }
            _ => 0.0,
        }
    }
}
