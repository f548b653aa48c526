//! How long each move takes on a machine that must speed up and slow down.

use super::{DryRun, Move};
use crate::settings::Machine;

/// A corner is taken at the speed of an arc that misses it by this many millimetres, as Grbl and LinuxCNC plan it.
const CORNER_ROUNDING: f64 = 0.05;

impl DryRun {
    /// For each move, without the wait before it.
    pub fn durations(&self, machine: &Machine) -> Vec<f64> {
        let acceleration = machine.acceleration();
        let rapid = machine.rapid_feed();
        // Speeds are squared from here on.
        let limit = |step: &Move| {
            let asked = (step.feed.filter(|&feed| feed > 0.0).unwrap_or(rapid) / 60.0).powi(2);
            if step.edge.is_arc() {
                asked.min(acceleration * step.edge.radius)
            } else {
                asked
            }
        };
        let moves: Vec<_> = self
            .moves
            .iter()
            .map(|step| (limit(step), step.length()))
            .collect();
        let mut joints = vec![0.0; moves.len() + 1];
        for i in 1..moves.len() {
            let reached = joints[i - 1] + 2.0 * acceleration * moves[i - 1].1;
            joints[i] = (acceleration * cornering(&self.moves[i - 1], &self.moves[i]))
                .min(moves[i - 1].0)
                .min(moves[i].0)
                .min(reached);
        }
        for i in (0..moves.len()).rev() {
            joints[i] = joints[i].min(joints[i + 1] + 2.0 * acceleration * moves[i].1);
        }
        let seconds = |(&(limit, length), ends): (&(f64, f64), &[f64])| {
            let top = limit.min(acceleration * length + f64::midpoint(ends[0], ends[1]));
            let level = length - (2.0 * top - ends[0] - ends[1]) / (2.0 * acceleration);
            if top > 0.0 {
                (2.0 * top.sqrt() - ends[0].sqrt() - ends[1].sqrt()) / acceleration
                    + level / top.sqrt()
            } else {
                0.0
            }
        };
        moves.iter().zip(joints.windows(2)).map(seconds).collect()
    }

    pub fn seconds(&self, machine: &Machine) -> f64 {
        self.durations(machine).iter().sum::<f64>() + self.waits()
    }

    /// The seconds of dwell, probing and vertical travel.
    pub fn waits(&self) -> f64 {
        self.moves.iter().map(|step| step.wait).sum::<f64>() + self.last_wait
    }
}

/// The radius that the head can keep to from one move into the next. It stops around rapids, pierces and waits.
fn cornering(before: &Move, after: &Move) -> f64 {
    let is_flat = |step: &Move| step.feed.is_some() && step.edge.start != step.edge.end;
    let pierces = before
        .stroke
        .zip(after.stroke)
        .is_some_and(|(from, to)| from != to);
    if !is_flat(before) || !is_flat(after) || after.wait > 0.0 || pierces {
        return 0.0;
    }
    let half = f64::midpoint(
        1.0,
        before
            .edge
            .end_direction()
            .dot(after.edge.start_direction()),
    )
    .clamp(0.0, 1.0)
    .sqrt();
    CORNER_ROUNDING * half / (1.0 - half)
}
