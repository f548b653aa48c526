//! Reads G-code: the modal state of a controller, and what each line does to it.

mod block;
mod cycles;
mod expression;
mod flow;
mod grammar;
mod knife;
mod motion;
mod offsets;
mod probe;
pub mod signs;
pub mod unlit;
mod words;

use super::Tool;
use super::track::{Outcome, Track};
use crate::diagnostic::Text;
use crate::model::{Provenance, Unit};
use block::Block;
use cycles::Cycle;
use expression::Parameters;
use flow::{Flow, Jump};
use offsets::Offsets;
use probe::Probing;
use words::Token;

/// G codes, in tenths, that change nothing that is simulated here.
const HARMLESS_G: [u32; 11] = [80, 150, 430, 490, 500, 610, 611, 640, 690, 940, 970];
/// Those that take X, Y and Z for something other than a move.
const TAKE_AXES: [u32; 10] = [100, 280, 281, 300, 520, 530, 920, 921, 922, 923];
/// M codes that change nothing either: pauses, tools, coolant, overrides, outputs and material selection.
const HARMLESS_M: [u16; 19] = [
    0, 1, 6, 7, 8, 9, 48, 49, 50, 51, 52, 62, 63, 64, 65, 66, 67, 68, 190,
];
/// QtPlasmaC's outputs that put the torch out while motion goes on, and that lower the feed.
const TORCH_DISABLE: f64 = 3.0;
const FEED_SHARE: f64 = 3.0;
/// M codes that call and end a subprogram, whose moves would be lost if they were passed over.
const SUBPROGRAM_M: [u16; 2] = [98, 99];
/// Loops and calls may run so many lines more than the program has, and so many bytes. Both take a few seconds.
const MOST_REPEATED_LINES: usize = 3_000_000;
const MOST_REPEATED_BYTES: usize = 100_000_000;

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

pub fn run(program: &str, track: &mut Track, own_feed: f64) {
    let dialect = track.dialect;
    let mut machine = Machine {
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
    };
    machine.run_lines(&program.lines().collect::<Vec<_>>());
    let is_spinning = machine.is_spinning;
    let is_open = !machine.ended;
    if is_spinning && is_open {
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

impl Machine<'_, '_> {
    fn run_lines(&mut self, lines: &[&str]) {
        let mut flow = Flow::new(lines);
        let mut tokens = Vec::new();
        let mut next = 0;
        let mut bytes_left = MOST_REPEATED_BYTES + lines.iter().map(|line| line.len()).sum::<usize>();
        for _ in 0..=lines.len() + MOST_REPEATED_LINES {
            let Some(text) = lines
                .get(next)
                .filter(|_| !self.ended && !self.track.is_full())
            else {
                return;
            };
            let Some(left) = bytes_left.checked_sub(text.len()) else {
                break;
            };
            bytes_left = left;
            let line = next;
            next += 1;
            self.track.line = next;
            if self.track.dialect.is_skipped(text) || self.track.dialect.is_header(text) {
                continue;
            }
            if text.contains('#') {
                self.set_own_parameters();
            }
            let outcome = match flow.has(line).then(|| flow.run(line, &mut self.parameters)) {
                None => self.run_line(text, &mut tokens),
                Some(Ok(Jump::To(target))) => {
                    next = target;
                    Ok(())
                }
                Some(Ok(Jump::Outside(name))) => self.track.unknown(&format!(
                    "{name} is not in the program, and is not simulated"
                )),
                Some(Err(fault)) => Err(fault.into()),
            };
            self.track.note(outcome);
        }
        self.track.fault_if(
            true,
            "a loop seems never to end, and the rest is not simulated",
        );
        self.ended = true;
    }

    fn run_line<'t>(&mut self, text: &'t str, tokens: &mut Vec<(Token<'t>, &'t str)>) -> Outcome {
        let code = text.trim();
        let is_remark = self.track.dialect.provenance == Provenance::Unknown
            && code.starts_with('(')
            && code.ends_with(')');
        let asks_the_machine = || text.contains("<_hal[") && !text.contains(['X', 'Y', 'x', 'y']);
        match self.read(text, tokens) {
            Ok(block) => self.execute(block),
            Err(_) if is_remark => self
                .track
                .unknown("a comment holds brackets, which not every controller takes"),
            Err(_) if asks_the_machine() => self
                .track
                .unknown("a value that only the machine knows is not simulated"),
            Err(fault) => Err(fault),
        }
    }

    /// Those by which a program asks for the controller's state.
    fn set_own_parameters(&mut self) {
        let scale = self.unit.millimetres();
        let [x, y, _] = self.offsets.origin();
        for (name, value) in [
            ("<_metric>", f64::from(self.unit != Unit::Inch)),
            ("<_imperial>", f64::from(self.unit == Unit::Inch)),
            ("<_absolute>", f64::from(!self.incremental)),
            ("<_incremental>", f64::from(self.incremental)),
            ("<_x>", (self.track.at.x - x) / scale),
            ("<_y>", (self.track.at.y - y) / scale),
            ("<_z>", self.track.z / scale),
            ("<_hal[plasmac.cut-feed-rate]>", self.material_feed / scale),
        ] {
            self.parameters.set(name.into(), value);
        }
    }

    fn read<'t>(
        &mut self,
        text: &'t str,
        tokens: &mut Vec<(Token<'t>, &'t str)>,
    ) -> Result<Block, Text> {
        words::split(text, &mut self.parameters, tokens)?;
        self.track
            .note(block::check_characters(text, tokens, self.track.dialect));
        self.track.note(grammar::check_order(tokens));
        let mut block = Block::default();
        for &(token, _) in &*tokens {
            self.track
                .note(block::check_accepted(token, self.track.dialect));
            match token {
                Token::Word(letter, value) | Token::Whole(letter, value) => {
                    block.add(letter, value)?
                }
                Token::MaterialFeed => self.feed = self.material_feed,
                Token::Comment(comment) => {
                    self.read_unit(comment);
                    self.read_material(comment);
                    self.track.read_label(comment);
                }
                Token::Assignment => {}
                Token::Tape => {
                    self.tape_marks += 1;
                    self.ended = self.tape_marks == 2;
                }
            }
        }
        Ok(block)
    }

    fn read_unit(&mut self, comment: &str) {
        let stated = comment
            .strip_prefix("unit ")
            .filter(|_| self.track.dialect.unit_in_comment);
        if let Some(unit) = stated.and_then(Unit::parse) {
            self.unit = unit;
            self.names_unit = true;
        }
    }

    fn read_material(&mut self, comment: &str) {
        if comment.starts_with("o=0") {
            let setting = |key: &str| {
                comment.split(',').find_map(|pair| {
                    pair.trim()
                        .strip_prefix(key)?
                        .parse()
                        .ok()
                        .filter(|value| (0.0..1e9).contains(value))
                })
            };
            self.material_feed = setting("fr=").map_or(self.material_feed, |feed: f64| {
                feed * self.unit.millimetres()
            });
            self.pierce_delay = setting("pd=").unwrap_or(0.0);
        }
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

    fn change_bit(&mut self, block: &Block) {
        let dialect = self.track.dialect;
        self.track.next_bit = block
            .get('T')
            .map(|number| number as u32)
            .or(self.track.next_bit);
        if dialect.cuts_below_zero && block.m.contains(&6) {
            self.track.change_bit();
            // Not every controller starts the spindle again by itself.
            self.is_spinning &= dialect.provenance != Provenance::Ours;
        }
    }

    fn set_mode(&mut self, code: u32, block: &mut Block) -> Outcome {
        match code {
            0 | 10 | 20 | 30 | 50..=52 | 310 | 330 | 331 | 382..=385 | 730 | 760 | 810..=890 => {
                self.motion = Some(code)
            }
            170 | 180 | 190 => {
                self.plane = [[0, 1, 2], [2, 0, 1], [1, 2, 0]][code as usize / 10 - 17]
            }
            280 | 281 | 300 | 530 => self.go_to_machine(code, block)?,
            540 | 550 | 560 | 570 | 580 => {
                self.change_offsets(|offsets| offsets.selected = code as usize / 10 - 54)
            }
            590..=593 => self.change_offsets(|offsets| offsets.selected = code as usize - 585),
            400 => self.track.compensation.set_radius(0.0),
            410 | 411 | 420 | 421 => {
                let outcome = self.compensate(code, block);
                self.track.note(outcome);
            }
            40 => self.dwell(block)?,
            200 | 700 => (self.unit, self.names_unit) = (Unit::Inch, true),
            210 | 710 => (self.unit, self.names_unit) = (Unit::Millimetre, true),
            800 => {
                self.motion = None;
                self.cycle.first_height = None;
            }
            980 | 990 => self.cycle.returns_to_first_height = code == 980,
            900 | 910 => self.incremental = code == 910,
            901 | 911 => self.absolute_centres = code == 901,
            _ if TAKE_AXES.contains(&code) => self.set_offsets(code, block)?,
            _ if HARMLESS_G.contains(&code) => {}
            _ => {
                return Err(unsimulated(code).into());
            }
        }
        Ok(())
    }

    /// `code` is G41 or G42 in tenths. Only with a point after it does the D word give the diameter itself.
    fn compensate(&mut self, code: u32, block: &Block) -> Outcome {
        let diameter = self.length(block, 'D').filter(|_| code % 10 == 1);
        let side = if code < 420 { 0.5 } else { -0.5 };
        self.track
            .compensation
            .set_radius(side * diameter.unwrap_or(0.0));
        if diameter.is_some() {
            return Ok(());
        }
        let code = code / 10;
        self.track.unknown(&format!("G{code} is not simulated: the controller shifts the path that follows by half its own kerf"))
    }

    fn dwell(&mut self, block: &mut Block) -> Outcome {
        let dwell = &self.track.dialect.dwell;
        let seconds = dwell
            .iter()
            .find_map(|(letter, unit)| Some(block.take(letter.to_ascii_uppercase())? * unit));
        let letters = || {
            dwell
                .keys()
                .map(char::to_string)
                .collect::<Vec<_>>()
                .join(" or ")
        };
        let seconds = seconds.filter(|&seconds| seconds >= 0.0);
        let seconds =
            seconds.ok_or_else(|| format!("G4 needs a {} word of 0 or more", letters()))?;
        if self.is_armed && self.track.power > 0.0 && self.motion != Some(0) {
            self.track.start(Tool::Torch);
        }
        self.track.wait(seconds);
        self.standstill += seconds;
        match self.track.dialect.beam_timeout {
            Some(timeout) if self.track.tool.is_some() && self.standstill >= timeout => {
                Err(format!(
                    "the controller puts out a beam that stands still for {timeout} s, so the cut runs dark"
                ).into())
            }
            _ => Ok(()),
        }
    }

    /// On QtPlasmaC `$` picks the torch, the scribe or spotting, and -1 all of them.
    fn switch_tool(&mut self, block: &mut Block) {
        let dialect = self.track.dialect;
        if block.m.is_empty() {
            return;
        }
        let spindle = block.get('$').unwrap_or(0.0);
        let tool = if spindle == 1.0 {
            Tool::Scribe
        } else if spindle == 2.0 {
            Tool::Spotter
        } else {
            Tool::Torch
        };
        if block.take_code(&dialect.on) {
            self.standstill = 0.0;
            self.is_spinning = dialect.cuts_below_zero;
            self.is_armed = dialect.dark_rapids;
            self.has_spun = true;
            // These begin to cut with a move.
            let is_dark = self.is_spinning || self.is_armed;
            if !is_dark && self.track.start(tool) && tool == Tool::Torch {
                self.track.wait(self.pierce_delay);
            }
        } else if block.take_code(&dialect.off) {
            self.is_spinning = false;
            self.is_armed = false;
            self.track
                .tool
                .take_if(|own| !dialect.cuts_below_zero && (*own == tool || spindle < 0.0));
        } else if block.take_code(&dialect.mark_on) {
            self.track.start(Tool::Marker);
        } else if block.take_code(&dialect.mark_off) {
            self.track.tool.take_if(|own| *own == Tool::Marker);
        }
    }

    fn switch_output(&mut self, code: u16, block: &Block) -> Outcome {
        match code {
            62..=65 if block.get('P') == Some(TORCH_DISABLE) => {
                self.track.is_dark = code.is_multiple_of(2)
            }
            67 | 68 if block.get('E') == Some(FEED_SHARE) => {
                self.feed_share = block
                    .get('Q')
                    .filter(|percent| (10.0..=100.0).contains(percent))
                    .unwrap_or(100.0)
                    / 100.0;
            }
            _ if [2, 30].contains(&code) || HARMLESS_M.contains(&code) => {}
            _ if SUBPROGRAM_M.contains(&code) => {
                return Err(format!("M{code} is not simulated").into());
            }
            _ => self.track.unknown(&format!("M{code} is not simulated"))?,
        }
        Ok(())
    }
}

/// `code` is in tenths.
fn unsimulated(code: u32) -> String {
    format!(
        "G{} is not simulated, so what follows may be out of place",
        f64::from(code) / 10.0
    )
}
