//! Goes through a program line by line, as its loops and calls lead, and reads each line into a block.

use super::Machine;
use super::block::{self, Block};
use super::flow::{Flow, Jump};
use super::grammar;
use super::words::{self, Token};
use crate::diagnostic::Text;
use crate::dry_run::track::Outcome;
use crate::model::{Provenance, Unit};

/// Loops and calls may run so many lines more than the program has, and so many bytes. Both take a few seconds.
const MOST_REPEATED_LINES: usize = 3_000_000;
const MOST_REPEATED_BYTES: usize = 100_000_000;

impl Machine<'_, '_> {
    pub(super) fn run_lines(&mut self, lines: &[&str]) {
        let mut flow = Flow::new(lines);
        let mut tokens = Vec::new();
        let mut next = 0;
        let mut bytes_left =
            MOST_REPEATED_BYTES + lines.iter().map(|line| line.len()).sum::<usize>();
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
        self.track
            .fault("a loop seems never to end, and the rest is not simulated");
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

    /// For a controller that has no code for the unit.
    fn read_unit(&mut self, comment: &str) {
        let stated = comment
            .strip_prefix("unit ")
            .filter(|_| self.track.dialect.unit_in_comment);
        if let Some(unit) = stated.and_then(Unit::parse) {
            self.set_unit(unit);
        }
    }

    /// QtPlasmaC's comment that makes a temporary material.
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
}
