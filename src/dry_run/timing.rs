//! How long each move takes on a machine that must speed up and slow down.

use super::{DryRun, Move};
use crate::settings::Machine;

/// A corner is taken at the speed of an arc that misses it by this many millimetres, as Grbl and LinuxCNC plan it.
const CORNER_ROUNDING: f64 = 0.05;

/// A move as a controller plans it. Its speeds are squared, as those grow evenly with the way.
struct Leg {
    length: f64,
    /// The most that its feed and its curve allow.
    limit: f64,
}

impl Leg {
    fn of(step: &Move, machine: &Machine) -> Self {
        let feed = step.feed.filter(|&feed| feed > 0.0);
        let mut limit = (feed.unwrap_or(machine.rapid_feed()) / 60.0).powi(2);
        if step.edge.is_arc() {
            limit = limit.min(machine.acceleration() * step.edge.radius);
        }
        Self {
            length: step.length(),
            limit,
        }
    }

    /// Between the squared speeds at its two ends: it speeds up, runs level, and slows down.
    fn seconds(&self, first: f64, last: f64, acceleration: f64) -> f64 {
        let reached = acceleration * self.length + f64::midpoint(first, last);
        let top = self.limit.min(reached);
        if top <= 0.0 {
            return 0.0;
        }
        let level = self.length - (2.0 * top - first - last) / (2.0 * acceleration);
        let changing = (2.0 * top.sqrt() - first.sqrt() - last.sqrt()) / acceleration;
        changing + level / top.sqrt()
    }
}

impl DryRun {
    /// For each move, without the wait before it.
    pub fn durations(&self, machine: &Machine) -> Vec<f64> {
        let acceleration = machine.acceleration();
        let legs: Vec<_> = self
            .moves
            .iter()
            .map(|step| Leg::of(step, machine))
            .collect();
        // The squared speed at the start of each move: first as fast as the head can get, then so that it can still stop.
        let mut joints = vec![0.0; legs.len() + 1];
        for i in 1..legs.len() {
            let reached = joints[i - 1] + 2.0 * acceleration * legs[i - 1].length;
            let in_corner = acceleration * cornering(&self.moves[i - 1], &self.moves[i]);
            let limit = legs[i - 1].limit.min(legs[i].limit);
            joints[i] = in_corner.min(limit).min(reached);
        }
        for i in (0..legs.len()).rev() {
            joints[i] = joints[i].min(joints[i + 1] + 2.0 * acceleration * legs[i].length);
        }
        let seconds = |(leg, ends): (&Leg, &[f64])| leg.seconds(ends[0], ends[1], acceleration);
        legs.iter().zip(joints.windows(2)).map(seconds).collect()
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
