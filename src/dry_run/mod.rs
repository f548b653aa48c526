//! Runs a program's text as a controller would, into moves and faults.

mod arc;
mod blade;
mod body;
mod compensation;
mod essi;
mod gcode;
mod gouges;
mod guess;
mod hpgl;
mod loose;
mod operations;
mod plate_edge;
pub mod rehearsal;
mod sbp;
#[cfg(test)]
mod tests;
mod timing;
mod track;
mod zones;

pub use guess::Guess;
pub use operations::OperationTime;

use serde::Serialize;

use crate::diagnostic::{Text, text};
use crate::geometry::{Edge, Point, Rect, union_of};
use crate::model::{Dialect, Language, Unit};
use track::Track;

/// Stands in, in mm/min, for a feed that only the machine knows.
pub const UNKNOWN_FEED: f64 = 2500.0;

/// One stretch of travel, in millimetres.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub line: usize,
    /// Of no length where a router goes straight up or down in the sheet.
    pub edge: Edge,
    /// At its start and its end.
    pub z: [f64; 2],
    /// mm/min, or `None` for a rapid.
    pub feed: Option<f64>,
    /// Which stroke it belongs to, if a tool is at work.
    pub stroke: Option<usize>,
    /// Seconds of dwell, probing and vertical travel before it.
    pub wait: f64,
}

impl Move {
    fn is_within(&self, table: Rect) -> bool {
        table.inflate(1e-3, 1e-3).contains_rect(self.edge.bounds())
    }

    fn length(&self) -> f64 {
        crate::geometry::norm((self.edge.length(), self.z[1] - self.z[0]).into())
    }
}

/// The modes of G-code at its first move.
#[derive(Clone, Copy, Debug)]
struct Opening {
    unit: Unit,
    names_unit: bool,
    incremental: bool,
    origin: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Torch,
    /// A weak beam or arc, or whatever else a controller marks with.
    Marker,
    /// A point that scratches the plate.
    Scribe,
    Spotter,
}

/// From where a tool starts to work until it stops.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub tool: Tool,
    pub line: usize,
    pub at: Point,
    /// How many moves come before it.
    pub first_move: usize,
    /// Its highest S, and its last.
    power: f64,
    pub last_power: f64,
    /// The number of a router's, if the program or its layout says.
    pub bit: Option<u32>,
    /// Which of the run's labels stands before it.
    label: Option<usize>,
}

/// Something wrong with a line of a program.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong.
    pub message: String,
    /// Where, in the program's coordinates and millimetres.
    pub at: [f64; 2],
    /// The message with its measures apart, for a page to give in its own unit.
    pub(crate) wording: Text,
    #[serde(skip)]
    pub(crate) kind: FaultKind,
    /// For a cut beside a keep-out zone: how near to that the middle of the head comes.
    #[serde(skip)]
    pub(crate) room: Option<f64>,
}

/// What a move runs into, which decides the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The program is unsound on any table and sheet.
    Program,
    Table,
    Zone,
    PlateEdge,
    Part,
}

impl Fault {
    fn new(line: usize, wording: Text, at: Point) -> Self {
        Self {
            line,
            message: wording.worded(),
            wording,
            at: [at.x, at.y],
            kind: FaultKind::Program,
            room: None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct DryRun {
    pub moves: Vec<Move>,
    pub strokes: Vec<Stroke>,
    /// Each different one once.
    labels: Vec<operations::Label>,
    /// The line and the place of each.
    probes: Vec<(usize, Point)>,
    /// Seconds after the last move.
    last_wait: f64,
    opening: Option<Opening>,
    pub faults: Vec<Fault>,
    /// What is sound only if the machine is set or stands as the program takes it to.
    doubts: Vec<Fault>,
}

/// The machine is taken to start at the origin with the torch off, and to cut at `own_feed` where the
/// program leaves the feed to it.
pub fn dry_run(program: &str, dialect: &Dialect, own_feed: f64) -> DryRun {
    let mut track = Track::new(dialect);
    match dialect.language {
        Language::Gcode => gcode::run(program, &mut track, own_feed),
        Language::Essi => essi::run(program, &mut track, own_feed),
        Language::Hpgl => hpgl::run(program, &mut track, own_feed),
        Language::Sbp => sbp::run(program, &mut track, own_feed),
    }
    track.finish()
}

impl DryRun {
    pub fn is_cutting(&self, step: &Move) -> bool {
        step.stroke
            .is_some_and(|stroke| self.strokes[stroke].tool == Tool::Torch)
    }

    pub fn pierces(&self) -> usize {
        self.strokes
            .iter()
            .filter(|stroke| stroke.tool == Tool::Torch)
            .count()
    }

    /// The box around everything that burns, however weakly: cuts, marks and pierces that go nowhere.
    pub fn extents(&self) -> Rect {
        let burns = |stroke: &Stroke| stroke.tool != Tool::Scribe;
        let moves = self.moves.iter().filter(|step| {
            step.stroke
                .is_some_and(|stroke| burns(&self.strokes[stroke]))
        });
        let starts = self
            .strokes
            .iter()
            .filter(|stroke| burns(stroke))
            .map(|stroke| stroke.at);
        union_of(
            moves
                .map(|step| step.edge.bounds())
                .chain(starts.map(|at| Rect::from_points(at, at))),
        )
    }

    pub fn cut_length(&self) -> f64 {
        self.moves
            .iter()
            .filter(|step| self.is_cutting(step))
            .fold(0.0, |sum, step| sum + step.edge.length())
    }

    /// With no tool at work.
    pub fn rapid_length(&self) -> f64 {
        self.moves
            .iter()
            .filter(|step| step.stroke.is_none())
            .fold(0.0, |sum, step| sum + step.edge.length())
    }

    /// What may mean that it is read by the wrong rules, or takes too much for granted.
    pub fn doubts(&self) -> Vec<Fault> {
        let doubts = [
            (
                self.opening.is_some_and(|opening| !opening.names_unit),
                "no unit is set before the first move, so millimetres are taken",
            ),
            (
                self.strokes.is_empty(),
                "nothing is cut, by the rules that it is read with",
            ),
        ];
        let doubt = |message: &str| {
            self.moves
                .first()
                .map(|first| Fault::new(first.line, message.into(), first.edge.start))
        };
        let general = doubts
            .into_iter()
            .filter(|(holds, _)| *holds)
            .filter_map(|(_, message)| doubt(message));
        general.chain(self.doubts.iter().cloned()).collect()
    }

    /// Notes a doubt that concerns the whole program.
    pub fn doubt_all(&mut self, message: &str) {
        self.doubts.push(Fault::new(1, message.into(), Point::ZERO));
    }

    /// Adds a fault for each move that leaves `table`.
    pub fn keep_to(&mut self, table: Rect) {
        let is_off = |step: &&Move| !step.is_within(table);
        let fault = |step: &Move| {
            let message = text!(
                "the move to {} goes past the {} table",
                Text::point(step.edge.end),
                Text::size(table.size())
            );
            Fault {
                kind: FaultKind::Table,
                ..Fault::new(step.line, message, step.edge.end)
            }
        };
        self.add_faults(self.moves.iter().filter(is_off).map(fault).collect());
    }

    /// One for a line is enough.
    fn add_faults(&mut self, mut faults: Vec<Fault>) {
        faults.dedup_by_key(|fault| fault.line);
        self.faults.extend(faults);
        self.faults.sort_by_key(|fault| fault.line);
    }
}
