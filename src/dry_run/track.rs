//! Where the head is and what it has done, in any language.

use rustc_hash::FxHashSet;

use super::compensation::Compensation;
use super::operations::{Label, MOST_OPERATIONS};
use super::{DryRun, Fault, Move, Opening, Stroke, Tool};
use crate::diagnostic::Text;
use crate::geometry::{Edge, Point};
use crate::model::{Dialect, Provenance};
use crate::settings::USUAL_RAPID_FEED;

/// Bounds the memory, at about 600 MB, and the time that drilling cycles in a loop can take.
const MOST_MOVES: usize = 5_000_000;

pub type Outcome = Result<(), Text>;

pub fn unreadable(text: &str) -> String {
    format!(
        "cannot read {:?}",
        text.chars().take(30).collect::<String>()
    )
}

pub struct Track<'a> {
    pub dialect: &'a Dialect,
    pub line: usize,
    pub at: Point,
    pub z: f64,
    /// The last S.
    pub power: f64,
    pub tool: Option<Tool>,
    /// Whether the tool is put out while it is still switched on.
    pub is_dark: bool,
    pub compensation: Compensation,
    /// The number of the bit in the spindle, and of the one that is selected for the next change.
    bit: Option<u32>,
    pub next_bit: Option<u32>,
    /// Which of the run's labels was read last.
    label: Option<usize>,
    /// How many moves have gone straight up or down, or nowhere. Most of those are not kept.
    standing_moves: usize,
    /// What has been said, each with its line.
    noted: FxHashSet<(usize, String)>,
    pub(super) run: DryRun,
}

impl<'a> Track<'a> {
    pub fn new(dialect: &'a Dialect) -> Self {
        Self {
            dialect,
            line: 0,
            at: Point::ZERO,
            z: dialect.surface.max(0.0),
            power: 0.0,
            tool: None,
            is_dark: false,
            compensation: Compensation::default(),
            bit: dialect.first_bit,
            next_bit: None,
            label: None,
            standing_moves: 0,
            noted: FxHashSet::default(),
            run: DryRun::default(),
        }
    }

    /// A line with a fault is noted, and the run goes on.
    pub fn note(&mut self, outcome: Outcome) {
        let Err(message) = outcome else {
            return;
        };
        let fault = Fault::new(self.line.max(1), message, self.at);
        // A loop comes to the same line again.
        if self.noted.insert((fault.line, fault.message.clone())) {
            self.run.faults.push(fault);
        }
    }

    /// For what only the machine knows: a fault in a program of ours, and in another's a doubt, the first time.
    pub fn unknown(&mut self, message: &str) -> Outcome {
        if self.dialect.provenance == Provenance::Ours {
            return Err(message.into());
        }
        if self.noted.insert((0, message.into())) {
            self.doubt(self.line, message);
        }
        Ok(())
    }

    pub fn fault(&mut self, message: &str) {
        self.note(Err(message.into()));
    }

    pub fn fault_if(&mut self, is_faulty: bool, message: &str) {
        if is_faulty {
            self.fault(message);
        }
    }

    /// Notes something on `line` that may be sound, but need not be.
    pub fn doubt(&mut self, line: usize, message: &str) {
        self.run
            .doubts
            .push(Fault::new(line, message.into(), self.at));
    }

    pub fn read_label(&mut self, comment: &str) {
        let Some(label) = Label::read(comment) else {
            return;
        };
        let labels = &mut self.run.labels;
        self.label = labels.iter().position(|known| *known == label);
        if self.label.is_none() && labels.len() < MOST_OPERATIONS {
            self.label = Some(labels.len());
            labels.push(label);
        }
    }

    pub fn change_bit(&mut self) {
        self.fault_if(
            self.tool.is_some(),
            "the bit is changed while it is in the sheet",
        );
        self.bit = self.next_bit;
    }

    pub fn note_probe(&mut self) {
        self.run.probes.push((self.line, self.at));
    }

    pub fn wait(&mut self, seconds: f64) {
        self.run.last_wait += seconds;
    }

    /// Only the first call counts.
    pub fn open_with(&mut self, opening: Opening) {
        self.run.opening.get_or_insert(opening);
    }

    /// Whether the run must stop here, which is a fault.
    pub fn is_full(&mut self) -> bool {
        let is_full = self.run.moves.len().max(self.standing_moves) > MOST_MOVES;
        self.fault_if(
            is_full,
            "the program has too many moves, and the rest is not simulated",
        );
        is_full
    }

    /// Whether that is a change.
    pub fn start(&mut self, tool: Tool) -> bool {
        let is_new = self.tool.replace(tool) != Some(tool);
        if is_new {
            self.run.strokes.push(Stroke {
                tool,
                line: self.line,
                at: self.head(),
                first_move: self.run.moves.len(),
                power: self.power,
                last_power: self.power,
                bit: self.bit,
                label: self.label,
            });
            self.wait(if matches!(tool, Tool::Marker | Tool::Scribe) {
                0.0
            } else {
                self.dialect.probing_time
            });
        }
        is_new
    }

    /// Along `edges`, or straight up or down if there are none. A `feed` of `None` is a rapid.
    pub fn travel(&mut self, edges: &[Edge], z: f64, feed: Option<f64>) -> Outcome {
        self.standing_moves += usize::from(edges.is_empty());
        let end = edges.last().map_or(self.at, |edge| edge.end);
        let outcome = if self.compensation.is_idle() {
            self.record(edges, z, feed)
        } else {
            let (shifted, shifting) = self.compensated(edges);
            self.record(&shifted, z, feed).and(shifting)
        };
        self.at = end;
        outcome
    }

    fn record(&mut self, edges: &[Edge], z: f64, feed: Option<f64>) -> Outcome {
        let stroke = self
            .run
            .strokes
            .len()
            .checked_sub(1)
            .filter(|_| self.tool.is_some() && !self.is_dark);
        if let Some(stroke) = stroke.map(|stroke| &mut self.run.strokes[stroke]) {
            stroke.power = stroke.power.max(self.power);
            stroke.last_power = self.power;
        }
        let line = self.line;
        let from = std::mem::replace(&mut self.z, z);
        if edges.is_empty() && stroke.is_some() && self.dialect.cuts_below_zero && feed.is_some() {
            let wait = std::mem::take(&mut self.run.last_wait);
            self.run.moves.push(Move {
                line,
                edge: Edge::line(self.head(), self.head()),
                z: [from, z],
                feed,
                stroke,
                wait,
            });
        } else if edges.is_empty() {
            self.wait(
                60.0 * (z - from).abs()
                    / feed.filter(|&feed| feed > 0.0).unwrap_or(USUAL_RAPID_FEED),
            );
        }
        for (i, &edge) in edges.iter().enumerate() {
            let z = [i, i + 1].map(|i| from + (z - from) * i as f64 / edges.len() as f64);
            self.run.moves.push(Move {
                line,
                edge,
                z,
                feed,
                stroke,
                wait: std::mem::take(&mut self.run.last_wait),
            });
        }
        match feed {
            Some(0.0) => Err("a cutting move comes before any feed is set".into()),
            None if stroke.is_some() => self.check_rapid_at_work(!edges.is_empty(), z < from),
            _ => Ok(()),
        }
    }

    /// For a rapid with the torch on or the bit in the sheet, which `travels` if it goes along X or Y.
    fn check_rapid_at_work(&mut self, travels: bool, goes_down: bool) -> Outcome {
        let is_in_sheet = self.dialect.cuts_below_zero;
        if travels && is_in_sheet {
            return Err("a rapid in the sheet".into());
        }
        if travels {
            return Err("a rapid with the torch on".into());
        }
        // Other CAM drops back into what it has cut already. A face that is only guessed at is above the true one.
        if is_in_sheet && goes_down && self.dialect.surface == 0.0 {
            return self.unknown(
                "a rapid in the sheet goes straight down, which is sound only where it is cut away",
            );
        }
        Ok(())
    }

    pub fn straight_to(&mut self, to: Point, z: f64, feed: Option<f64>) -> Outcome {
        self.travel(
            (to != self.at).then(|| Edge::line(self.at, to)).as_slice(),
            z,
            feed,
        )
    }

    pub fn finish(mut self) -> DryRun {
        self.fault_if(self.tool.is_some(), "the program ends with the torch on");
        self.fault_if(self.run.moves.is_empty(), "the program makes no move");
        self.run.faults.sort_by_key(|fault| fault.line);
        if self.dialect.marks_by_power {
            self.find_marks();
        }
        self.run
    }

    /// Takes each stroke for a mark whose label says so, or else whose power is below that of any cut.
    fn find_marks(&mut self) {
        let strokes = &mut self.run.strokes;
        let full = strokes.iter().map(|own| own.power).fold(0.0, f64::max);
        // A post rounds each power to a whole S.
        let least = match self.dialect.weakest_cut {
            1.0.. => full,
            share => share * full - 1.0,
        };
        for stroke in strokes {
            let is_mark = match stroke.label.filter(|_| self.dialect.marks_by_label) {
                Some(label) => self.run.labels[label].is_surface,
                None => stroke.power < least,
            };
            if is_mark {
                stroke.tool = Tool::Marker;
            }
        }
    }
}
