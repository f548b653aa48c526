//! Runs a program's text as a controller would, into moves and faults.

mod arc;
mod machine;
#[cfg(test)]
mod tests;
mod words;

use serde::Serialize;

use crate::geometry::{Edge, Rect, union_of};
use crate::model::Dialect;
use machine::Machine;

/// Rapids are timed at this speed, in mm/min, which is typical of a cutting table.
const RAPID_FEED: f64 = 10_000.0;

/// One stretch of travel in the plane, in millimetres.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub line: usize,
    pub edge: Edge,
    /// mm/min, or `None` for a rapid.
    pub feed: Option<f64>,
    /// How many pierces came before it, if the torch is on.
    pub cut: Option<usize>,
}

/// Something wrong with a line of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong.
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub struct DryRun {
    pub moves: Vec<Move>,
    pub pierces: usize,
    /// Seconds of dwell, probing and vertical travel.
    pub waiting: f64,
    pub faults: Vec<Fault>,
}

/// The machine is taken to start at the origin with the torch off.
pub fn dry_run(program: &str, dialect: &Dialect) -> DryRun {
    let mut machine = Machine::new(dialect);
    for line in program.lines() {
        machine.run(line);
    }
    machine.finish(program.ends_with('\n'))
}

impl DryRun {
    /// The box around everything that is cut.
    pub fn extents(&self) -> Rect {
        union_of(self.moves.iter().filter(|step| step.cut.is_some()).map(|step| step.edge.bounds()))
    }

    /// Of the moves with the torch on, or of the others.
    pub fn length(&self, cutting: bool) -> f64 {
        self.moves.iter().filter(|step| step.cut.is_some() == cutting).fold(0.0, |sum, step| sum + step.edge.length())
    }

    /// At the programmed feeds, with no allowance for acceleration.
    pub fn seconds(&self) -> f64 {
        let moving = self.moves.iter().filter(|step| step.feed != Some(0.0));
        self.waiting + moving.map(|step| 60.0 * step.edge.length() / step.feed.unwrap_or(RAPID_FEED)).sum::<f64>()
    }
}
