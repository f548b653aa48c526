//! The modal state of a controller, and what each line does to it.

use super::words::{Token, split};
use super::{DryRun, Fault, Move, RAPID_FEED, arc};
use crate::geometry::{Edge, Point, Vec2};
use crate::model::{Dialect, Unit};

/// G codes, in tenths, that change nothing that is simulated here.
const HARMLESS_G: [u32; 10] = [170, 400, 490, 540, 610, 611, 640, 921, 940, 970];
/// The same for M codes: pauses, tools, coolant, overrides, outputs and material selection.
const HARMLESS_M: [u16; 19] = [0, 1, 6, 7, 8, 9, 48, 49, 50, 51, 52, 62, 63, 64, 65, 66, 67, 68, 190];
/// The output by which QtPlasmaC puts the torch out while motion goes on.
const TORCH_DISABLE: f64 = 3.0;
/// Stands in, in mm/min, for a feed that only the machine's material table knows.
const UNKNOWN_FEED: f64 = 2500.0;

type Outcome = Result<(), String>;

/// The words of one line.
#[derive(Default)]
struct Block {
    /// In tenths, so that G91.1 is 911.
    g: Vec<u32>,
    m: Vec<u16>,
    /// By letter, with `$` last.
    values: [Option<f64>; 27],
}

impl Block {
    fn slot(letter: char) -> usize {
        if letter == '$' { 26 } else { letter as usize - 'A' as usize }
    }

    fn get(&self, letter: char) -> Option<f64> {
        self.values[Self::slot(letter)]
    }
}

pub struct Machine<'a> {
    dialect: &'a Dialect,
    result: DryRun,
    tokens: Vec<Token<'a>>,
    line: usize,
    at: Point,
    z: f64,
    /// G0 to G3, in tenths.
    motion: Option<u32>,
    unit: Unit,
    incremental: bool,
    absolute_centres: bool,
    feed: f64,
    /// From a QtPlasmaC material comment.
    material_feed: Option<f64>,
    pierce_delay: f64,
    torch_on: bool,
    torch_disabled: bool,
    tape_marks: usize,
    ended: bool,
}

impl<'a> Machine<'a> {
    pub fn new(dialect: &'a Dialect) -> Self {
        Self {
            dialect,
            result: DryRun::default(),
            tokens: Vec::new(),
            line: 0,
            at: Point::ZERO,
            z: 0.0,
            motion: None,
            unit: Unit::Millimetre,
            incremental: false,
            absolute_centres: false,
            feed: 0.0,
            material_feed: None,
            pierce_delay: 0.0,
            torch_on: false,
            torch_disabled: false,
            tape_marks: 0,
            ended: false,
        }
    }

    /// A line with a fault is noted, and the run goes on.
    pub fn run(&mut self, text: &'a str) {
        if !self.ended {
            self.line += 1;
            let outcome = self.read(text).and_then(|block| self.execute(&block));
            self.note(outcome);
        }
    }

    pub fn finish(mut self, ends_with_newline: bool) -> DryRun {
        self.line = self.line.max(1);
        for (faulty, message) in [
            (self.torch_on, "the program ends with the torch on"),
            (self.dialect.needs_end && !self.ended, "the program has no M2 or M30 at its end: it may be cut short"),
            (
                !self.dialect.needs_end && !ends_with_newline,
                "the last line has no line end, so the controller never runs it",
            ),
            (self.result.moves.is_empty(), "the program makes no move"),
        ] {
            self.note(if faulty { Err(message.into()) } else { Ok(()) });
        }
        self.result
    }

    fn note(&mut self, outcome: Outcome) {
        self.result.faults.extend(outcome.err().map(|message| Fault { line: self.line, message }));
    }

    fn read(&mut self, text: &'a str) -> Result<Block, String> {
        let mut tokens = std::mem::take(&mut self.tokens);
        split(text, &mut tokens)
            .map_err(|rest| format!("cannot read {:?}", rest.chars().take(30).collect::<String>()))?;
        self.note(self.check_characters(text, &tokens));
        let mut block = Block::default();
        for &token in &tokens {
            self.note(self.check_accepted(token));
            match token {
                Token::Word('G', code) if code >= 0.0 => block.g.push((code * 10.0).round() as u32),
                Token::Word('M', code) if code >= 0.0 => block.m.push(code as u16),
                Token::Word(letter, _) if block.get(letter).is_some() => {
                    return Err(format!("{letter} is given twice"));
                }
                Token::Word(letter, value) => block.values[Block::slot(letter)] = Some(value),
                Token::MaterialFeed => self.feed = self.material_feed.unwrap_or(UNKNOWN_FEED),
                Token::Comment(comment) => self.read_material(comment),
                Token::Tape => {
                    self.tape_marks += 1;
                    self.ended = self.tape_marks == 2;
                }
            }
        }
        self.tokens = tokens;
        Ok(block)
    }

    fn check_characters(&self, text: &str, tokens: &[Token]) -> Outcome {
        let Dialect { longest_line, comments_count, immediate, .. } = self.dialect;
        if let Some(found) = text.chars().find(|&c| !immediate.is_empty() && (immediate.contains(c) || !c.is_ascii())) {
            return Err(format!("the controller takes {found:?} as a command, even in a comment"));
        }
        let printed = |text: &str| text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
        let in_comments = || {
            tokens.iter().map(|token| if let Token::Comment(comment) = token { printed(comment) + 2 } else { 0 }).sum()
        };
        if text.len() > *longest_line
            && (*comments_count || printed(text).saturating_sub(in_comments()) > *longest_line)
        {
            return Err(format!("the line is longer than the controller's {longest_line} characters"));
        }
        Ok(())
    }

    fn check_accepted(&self, token: Token) -> Outcome {
        let is_token = |name: &&String| match token {
            Token::Word(letter, value) => {
                name.strip_prefix(letter).is_some_and(|code| code.is_empty() || code.parse() == Ok(value))
            }
            Token::Tape => *name == "%",
            _ => false,
        };
        self.dialect.rejects.iter().find(is_token).map_or(Ok(()), |name| Err(format!("the controller rejects {name}")))
    }

    fn read_material(&mut self, comment: &str) {
        if comment.starts_with("o=0") {
            let setting =
                |key: &str| comment.split(',').find_map(|pair| pair.trim().strip_prefix(key)?.parse::<f64>().ok());
            self.material_feed = setting("fr=").map(|feed| feed * self.unit.millimetres());
            self.pierce_delay = setting("pd=").unwrap_or(0.0);
        }
    }

    /// In the controller's order: modes, feed, torch, dwell, motion, end.
    fn execute(&mut self, block: &Block) -> Outcome {
        for &code in &block.g {
            match code {
                0 | 10 | 20 | 30 => self.motion = Some(code),
                40 => self.result.waiting += block.get('P').ok_or("G4 needs a P word")?,
                200 => self.unit = Unit::Inch,
                210 => self.unit = Unit::Millimetre,
                800 => self.motion = None,
                900 | 910 => self.incremental = code == 910,
                901 | 911 => self.absolute_centres = code == 901,
                _ if HARMLESS_G.contains(&code) => {}
                _ => {
                    return Err(format!(
                        "G{} is not simulated, so what follows may be out of place",
                        f64::from(code) / 10.0
                    ));
                }
            }
        }
        if let Some(feed) = block.get('F') {
            self.feed = feed.max(0.0) * self.unit.millimetres();
        }
        if block.get('E').is_some() && block.m.is_empty() {
            return Err("an E word stands alone: numbers may have no exponent".into());
        }
        for &code in &block.m {
            let outcome = self.switch(code, block);
            self.note(outcome);
        }
        let moved = self.travel(block);
        if block.m.iter().any(|code| [2, 30].contains(code)) {
            self.ended = true;
        }
        moved
    }

    fn switch(&mut self, code: u16, block: &Block) -> Outcome {
        let is_torch = block.get('$').is_none_or(|spindle| spindle <= 0.0);
        if self.dialect.on.contains(&code) {
            if is_torch && !std::mem::replace(&mut self.torch_on, true) {
                self.result.pierces += 1;
                self.result.waiting += self.dialect.probing_time + self.pierce_delay;
            }
        } else if self.dialect.off.contains(&code) {
            self.torch_on &= !is_torch;
        } else if (62..=65).contains(&code) && block.get('P') == Some(TORCH_DISABLE) {
            self.torch_disabled = code.is_multiple_of(2);
        } else if ![2, 30].contains(&code) && !HARMLESS_M.contains(&code) {
            return Err(format!("M{code} is not simulated"));
        }
        Ok(())
    }

    fn travel(&mut self, block: &Block) -> Outcome {
        let length = |letter: char| block.get(letter).map(|value| value * self.unit.millimetres());
        let is_arc = matches!(self.motion, Some(20 | 30));
        if "XYZ".chars().chain("IJ".chars().filter(|_| is_arc)).all(|letter| block.get(letter).is_none()) {
            return Ok(());
        }
        let axis = |letter: char, now: f64| {
            length(letter).map_or(now, |value| if self.incremental { now + value } else { value })
        };
        let (from, to, z) = (self.at, Point::new(axis('X', self.at.x), axis('Y', self.at.y)), axis('Z', self.z));
        let turn = if self.motion == Some(30) { 1.0 } else { -1.0 };
        let centre =
            match (length('R'), length('I'), length('J')) {
                _ if !is_arc => None,
                _ if block.m.is_empty() && block.get('P').is_some_and(|turns| turns > 1.0) => {
                    Some(Err("an arc of several turns is not simulated".into()))
                }
                (Some(radius), None, None) => Some(arc::centre_from_radius(radius, from, to, turn)),
                (None, None, None) | (Some(_), ..) => Some(Err("an arc needs either I and J, or R".into())),
                (None, i, j) => Some(Ok(if self.absolute_centres { Point::ZERO } else { from }
                    + Vec2::new(i.unwrap_or(0.0), j.unwrap_or(0.0)))),
            };
        let rise = (z - std::mem::replace(&mut self.z, z)).abs();
        self.at = to;

        let feed = Some(self.feed).filter(|_| self.motion != Some(0));
        let cut = (self.torch_on && !self.torch_disabled).then(|| self.result.pierces - 1);
        let mut add = |edge: Edge| self.result.moves.push(Move { line: self.line, edge, feed, cut });
        match centre {
            Some(centre) => arc::around(centre?, from, to, turn, self.dialect.arc_tolerance)?.into_iter().for_each(add),
            None if from != to => add(Edge::line(from, to)),
            None => self.result.waiting += 60.0 * rise / feed.filter(|&feed| feed > 0.0).unwrap_or(RAPID_FEED),
        }
        match feed {
            _ if self.motion.is_none() => Err("a move comes before any G0, G1, G2 or G3".into()),
            Some(0.0) => Err("a cutting move comes before any feed is set".into()),
            None if cut.is_some() && from != to => Err("a rapid with the torch on".into()),
            _ => Ok(()),
        }
    }
}
