//! Reads G-code: the modal state of a controller, and what each line does to it.

mod block;
mod expression;
mod grammar;
mod motion;
mod offsets;
mod probe;
pub mod unlit;
mod words;

use super::Tool;
use super::track::{Outcome, Track};
use crate::diagnostic::Text;
use crate::model::Unit;
use block::Block;
use expression::Parameters;
use offsets::Offsets;
use probe::Probing;
use words::Token;

/// G codes, in tenths, that change nothing that is simulated here.
const HARMLESS_G: [u32; 11] = [80, 400, 430, 490, 610, 611, 640, 940, 970, 980, 990];
/// Those that take X, Y and Z for something other than a move.
const TAKE_AXES: [u32; 10] = [100, 280, 281, 300, 520, 530, 920, 921, 922, 923];
/// M codes that change nothing either: pauses, tools, coolant, overrides, outputs and material selection.
const HARMLESS_M: [u16; 19] = [
    0, 1, 6, 7, 8, 9, 48, 49, 50, 51, 52, 62, 63, 64, 65, 66, 67, 68, 190,
];
/// QtPlasmaC's outputs that put the torch out while motion goes on, and that lower the feed.
const TORCH_DISABLE: f64 = 3.0;
const FEED_SHARE: f64 = 3.0;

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
        is_armed: false,
        standstill: 0.0,
        probing: Probing::default(),
        tape_marks: 0,
        ended: false,
    };
    let mut tokens = Vec::new();
    for text in program.lines() {
        machine.track.line += 1;
        if dialect.is_skipped(text) || dialect.is_header(text) {
            continue;
        }
        let outcome = machine
            .read(text, &mut tokens)
            .and_then(|block| machine.execute(block));
        machine.track.note(outcome);
        if machine.ended || machine.track.is_full() {
            break;
        }
    }
    let is_spinning = machine.is_spinning;
    let is_open = !machine.ended;
    track.fault_if(
        is_spinning && is_open,
        "the program ends with the spindle on",
    );
    track.fault_if(
        dialect.needs_end && is_open,
        "the program has no M2 or M30 at its end: it may be cut short",
    );
    let is_unfinished = !dialect.needs_end && !program.ends_with('\n');
    track.fault_if(
        is_unfinished,
        "the last line has no line end, so the controller never runs it",
    );
}

impl Machine<'_, '_> {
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
        if block.get('E').is_some() && block.m.is_empty() {
            return Err("an E word stands alone: numbers may have no exponent".into());
        }
        self.switch_tool(&mut block);
        for &code in &block.m {
            let outcome = self.switch_output(code, &block);
            self.track.note(outcome);
        }
        self.ended |= block.m.iter().any(|code| [2, 30].contains(code));
        self.travel(&block)
    }

    fn set_mode(&mut self, code: u32, block: &mut Block) -> Outcome {
        match code {
            0 | 10 | 20 | 30 | 50..=52 | 310 | 330 | 331 | 382..=385 | 730 | 760 | 810..=890 => {
                self.motion = Some(code)
            }
            170 | 180 | 190 => self.plane = [[0, 1, 2], [2, 0, 1], [1, 2, 0]][code as usize / 10 - 17],
            280 | 281 | 300 | 530 => self.go_to_machine(code, block)?,
            540 | 550 | 560 | 570 | 580 => self.change_offsets(|offsets| offsets.selected = code as usize / 10 - 54),
            590..=593 => self.change_offsets(|offsets| offsets.selected = code as usize - 585),
            410 | 411 | 420 | 421 => self.track.fault_if(
                true,
                &format!(
                    "G{} is not simulated: the controller shifts the path that follows by half its own kerf",
                    code / 10
                ),
            ),
            40 => self.dwell(block)?,
            200 | 700 => (self.unit, self.names_unit) = (Unit::Inch, true),
            210 | 710 => (self.unit, self.names_unit) = (Unit::Millimetre, true),
            800 => self.motion = None,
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
            let is_dark = self.is_spinning || (self.is_armed && self.track.power == 0.0);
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
            _ => return Err(format!("M{code} is not simulated").into()),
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
