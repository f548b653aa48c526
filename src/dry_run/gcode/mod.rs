//! Reads G-code: the modal state of a controller, and what each line does to it.

mod block;
mod cycles;
mod expression;
mod flow;
mod grammar;
mod knife;
mod lines;
mod modes;
mod motion;
mod offsets;
mod probe;
pub mod signs;
mod switches;
pub mod unlit;
mod words;

use super::track::{Outcome, Track};
use crate::model::{Provenance, Unit};
use block::Block;
use cycles::Cycle;
use expression::Parameters;
use modes::TAKE_AXES;
use offsets::Offsets;
use probe::Probing;

struct Machine<'a, 'd> {
    track: &'a mut Track<'d>,
    /// G0 to G3, probing or a cycle, in tenths.
    motion: Option<u32>,
    unit: Unit,
    names_unit: bool,
    incremental: bool,
    absolute_centres: bool,
    /// The two axes that arcs turn in, and the third.
    plane: [usize; 3],
    offsets: Offsets,
    parameters: Parameters,
    /// In mm/min.
    feed: f64,
    feed_share: f64,
    /// Of the selected material, which a QtPlasmaC comment can set.
    material_feed: f64,
    pierce_delay: f64,
    /// For a router.
    is_spinning: bool,
    has_spun: bool,
    /// For a tangential knife: its A, in degrees.
    heading: f64,
    cycle: Cycle,
    /// For X and Y: whether the head has gone to a place that only the machine knows.
    is_parked: [bool; 2],
    /// For a laser that is dark in rapids: whether it is switched on.
    is_armed: bool,
    /// Seconds of dwell since the head last moved or the beam was switched on.
    standstill: f64,
    probing: Probing,
    tape_marks: usize,
    ended: bool,
}

/// The machine cuts at `own_feed` where the program leaves the feed to it.
pub fn run(program: &str, track: &mut Track, own_feed: f64) {
    let mut machine = Machine::new(track, own_feed);
    machine.run_lines(&program.lines().collect::<Vec<_>>());
    machine.check_ending(program);
}

impl<'a, 'd> Machine<'a, 'd> {
    /// As it is when it has been switched on.
    fn new(track: &'a mut Track<'d>, own_feed: f64) -> Self {
        let dialect = track.dialect;
        Self {
            track,
            motion: None,
            unit: Unit::Millimetre,
            names_unit: false,
            incremental: false,
            absolute_centres: dialect.absolute_centres,
            plane: [0, 1, 2],
            offsets: Offsets::default(),
            parameters: Parameters::default(),
            feed: if dialect.own_feed { own_feed } else { 0.0 },
            feed_share: 1.0,
            material_feed: own_feed,
            pierce_delay: 0.0,
            is_spinning: false,
            has_spun: false,
            heading: 0.0,
            cycle: Cycle::default(),
            is_parked: [false; 2],
            is_armed: false,
            standstill: 0.0,
            probing: Probing::default(),
            tape_marks: 0,
            ended: false,
        }
    }

    /// Once the last line has run.
    fn check_ending(&mut self, program: &str) {
        let track = &mut *self.track;
        let dialect = track.dialect;
        let is_open = !self.ended;
        if self.is_spinning && is_open {
            // The bit is out of the sheet, or that is a fault of its own.
            let outcome = track.unknown("the program ends with the spindle on");
            track.note(outcome);
        }
        track.fault_if(
            dialect.needs_end && is_open,
            "the program has no M2 or M30 at its end: it may be cut short",
        );
        let is_known = dialect.provenance != Provenance::Unknown;
        if is_open && !dialect.needs_end && !is_known {
            track.doubt(
                track.line.max(1),
                "the program has no M2 or M30 at its end, which not every controller takes",
            );
        }
        let is_unfinished = is_known && !dialect.needs_end && !program.ends_with('\n');
        track.fault_if(
            is_unfinished,
            "the last line has no line end, so the controller never runs it",
        );
    }

    /// In the controller's order: modes, feed, torch, motion, end.
    fn execute(&mut self, mut block: Block) -> Outcome {
        let dialect = self.track.dialect;
        let has_own_code = block.has_code(&dialect.ignores);
        while block.take_code(&dialect.ignores) {}
        self.track.note(grammar::check_groups(&block, dialect));
        self.motion.take_if(|_| dialect.plain_moves);
        let mut codes = block.g.clone();
        // G80 gives way to a motion on its line. Those that take the axis words need the line's unit and work offset.
        codes.sort_by_key(|code| (TAKE_AXES.contains(code), *code != 800));
        for code in codes {
            self.set_mode(code, &mut block)?;
        }
        if !has_own_code {
            self.track
                .note(grammar::check_parameters(&block, self.motion, dialect));
        }
        self.feed = block
            .get('F')
            .map_or(self.feed, |feed| feed * self.unit.millimetres());
        self.track.power = block.get('S').unwrap_or(self.track.power);
        if dialect.marks_by_power
            && let Some(power) = block.get('S')
        {
            self.track.is_dark = power == 0.0;
        }
        self.change_bit(&block);
        if block.get('E').is_some() && block.m.is_empty() {
            return Err("an E word stands alone: numbers may have no exponent".into());
        }
        self.switch_tool(&mut block);
        for &code in &block.m {
            let outcome = self.switch_output(code, &block);
            self.track.note(outcome);
        }
        self.ended |= block.m.iter().any(|code| [2, 30].contains(code));
        let moves = self.track.run.moves.len();
        let outcome = self.travel(&block);
        if dialect.tangential {
            self.steer(&block, moves);
        }
        outcome
    }
}
