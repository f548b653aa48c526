//! The moves that a line of G-code makes.

use super::Machine;
use super::block::Block;
use super::cycles::CYCLES;
use super::modes::unsimulated;
use super::offsets::Coordinates;
use crate::dry_run::track::Outcome;
use crate::dry_run::{Opening, Tool, arc};
use crate::geometry::{Point, Vec2};
use crate::model::{Provenance, Unit};

/// An arc that stands on edge is followed by lines, to this many millimetres, and by no more than so many to a half turn.
const UPRIGHT_SAG: f64 = 5e-4;
const MOST_CHORDS: usize = 400;
const MOST_TURNS: f64 = 100.0;

impl Machine<'_, '_> {
    /// G28, G30 and G53 name places on the machine. Along Z alone, that is a way up and out, or Mach3's G28.1, which
    /// finds the plate.
    pub(super) fn go_to_machine(&mut self, code: u32, block: &mut Block) -> Outcome {
        let [x, y, z] = ['X', 'Y', 'Z'].map(|letter| block.take(letter).is_some());
        if x || y || (!z && code != 530 && code != 281) {
            let is_lit =
                self.track.tool.is_some() && !self.track.dialect.cuts_below_zero && !self.is_armed;
            self.track.fault_if(is_lit, "a rapid with the torch on");
            self.is_parked = [x || !y, y || !x];
            let code = code / 10;
            self.track.unknown(&format!(
                "G{code} goes to a place that only the machine knows, and is not simulated"
            ))?;
        }
        if code == 281 && z {
            self.track.note_probe();
        }
        self.track.z = self.track.z.max(self.track.dialect.surface);
        self.track
            .tool
            .take_if(|_| self.track.dialect.cuts_below_zero);
        Ok(())
    }

    pub(super) fn travel(&mut self, block: &Block) -> Outcome {
        let is_arc = matches!(self.motion, Some(20 | 30));
        self.track.fault_if(
            block.m.is_empty()
                && block.has_any(if self.track.dialect.tangential {
                    "BUVW"
                } else {
                    "ABUVW"
                }),
            "axes A, B, U, V and W are not simulated",
        );
        if !block.has_any(if is_arc { "XYZIJK" } else { "XYZ" }) {
            return Ok(());
        }
        let axis = |letter: char, now: f64, origin: f64| {
            self.length(block, letter).map_or(now, |value| {
                value + if self.incremental { now } else { origin }
            })
        };
        let from = self.track.at;
        let [x, y, _] = self.offsets.origin();
        let to = Point::new(axis('X', from.x, x), axis('Y', from.y, y));
        let z = axis('Z', self.track.z, 0.0);
        for (is_parked, letter) in self.is_parked.iter_mut().zip(['X', 'Y']) {
            *is_parked &= self.incremental || block.get(letter).is_none();
        }
        match self.motion {
            Some(310 | 382..=385) => return self.probe(to, z),
            Some(code) if CYCLES.contains(&code) => return self.drill(code, block, to),
            Some(code @ 31..) => {
                return Err(unsimulated(code).into());
            }
            _ => {}
        }
        self.cycle.first_height = None;
        let is_rapid = self
            .motion
            .map_or(self.track.tool.is_none(), |motion| motion == 0);
        let moved = if is_arc {
            let feed = self.set_off(true, z, false);
            let moved = self.arc(block, [to.x, to.y, z], feed);
            self.arrive(to, z);
            moved
        } else {
            self.go_straight(to, z, is_rapid)
        };
        self.note_named_axes(block);
        if self.motion.is_none() && !self.track.dialect.plain_moves {
            let message = "a move comes before any G0, G1, G2 or G3";
            // Grbl and Fanuc start in G0.
            if !is_rapid || self.track.dialect.provenance != Provenance::Unknown {
                return Err(message.into());
            }
            self.track.unknown(message)?;
        }
        moved
    }

    pub(super) fn go_straight(&mut self, to: Point, z: f64, is_rapid: bool) -> Outcome {
        let feed = self.set_off(to != self.track.at, z, is_rapid);
        let moved = self.track.straight_to(to, z, feed);
        self.arrive(to, z);
        moved
    }

    /// Readies the tool for a move to the height `z`, which `travels` if it goes along X or Y. Returns its feed.
    fn set_off(&mut self, travels: bool, z: f64, is_rapid: bool) -> Option<f64> {
        let dialect = self.track.dialect;
        if travels {
            let [x, y, _] = self.offsets.origin();
            self.standstill = 0.0;
            self.track.note(self.offsets.check());
            self.track.open_with(Opening {
                unit: self.unit,
                names_unit: self.names_unit,
                incremental: self.incremental,
                origin: Point::new(x, y),
            });
            if !is_rapid && std::mem::take(&mut self.is_parked).contains(&true) {
                self.track
                    .fault("it cuts on from a place that only the machine knows");
            }
        }
        if dialect.cuts_below_zero && z < dialect.surface {
            self.check_spindle();
            self.track.start(Tool::Torch);
        }
        self.track.fault_if(
            self.probing.has_probed && !dialect.cuts_below_zero && z < 0.0 && travels,
            "the head moves below the face of the plate",
        );
        if self.is_armed && (is_rapid || self.track.power == 0.0) {
            self.track.tool = None;
        } else if self.is_armed && travels {
            self.track.start(Tool::Torch);
        }
        Some(self.feed * self.feed_share).filter(|_| !is_rapid)
    }

    /// One that the program never starts may be switched by hand.
    fn check_spindle(&mut self) {
        const OFF: &str = "the bit is in the sheet with the spindle off";
        let outcome = match (self.is_spinning, self.has_spun) {
            (true, _) => Ok(()),
            _ if self.track.dialect.knife => Ok(()),
            (false, true) => Err(OFF.into()),
            (false, false) => self
                .track
                .unknown(&format!("{OFF}, unless that is started by hand")),
        };
        self.track.note(outcome);
    }

    fn arrive(&mut self, to: Point, z: f64) {
        let dialect = self.track.dialect;
        self.track.at = to;
        self.track.z = z;
        self.track
            .tool
            .take_if(|_| dialect.cuts_below_zero && z >= dialect.surface);
    }

    /// LinuxCNC allows more in inches, whose numbers are coarser.
    fn arc_tolerance(&self) -> f64 {
        let dialect = self.track.dialect;
        let is_coarse = self.unit == Unit::Inch && dialect.provenance == Provenance::Unknown;
        dialect.arc_tolerance * if is_coarse { 2.54 } else { 1.0 }
    }

    pub(super) fn length(&self, block: &Block, letter: char) -> Option<f64> {
        block
            .get(letter)
            .map(|value| value * self.unit.millimetres())
    }

    fn arc(&mut self, block: &Block, end: Coordinates, feed: Option<f64>) -> Outcome {
        let start = [self.track.at.x, self.track.at.y, self.track.z];
        let [a, b, normal] = self.plane;
        let origin = self.offsets.origin();
        let [from, to, origin] =
            [start, end, [origin[0], origin[1], 0.0]].map(|place| Point::new(place[a], place[b]));
        let turn = if self.motion == Some(30) { 1.0 } else { -1.0 };
        let letters = ['I', 'J', 'K'];
        let turns = block
            .get('P')
            .filter(|_| block.m.is_empty())
            .unwrap_or(1.0)
            .round();
        if !(1.0..=MOST_TURNS).contains(&turns) {
            return Err(format!("an arc of {turns} turns is not simulated").into());
        }
        let centre = match ['R', letters[a], letters[b]].map(|letter| self.length(block, letter)) {
            [Some(radius), None, None] => arc::centre_from_radius(radius, from, to, turn)?,
            [None, None, None] | [Some(_), ..] => {
                return Err(format!(
                    "an arc needs either {} and {}, or R",
                    letters[a], letters[b]
                )
                .into());
            }
            [None, i, j] => {
                let follows_mode = self.track.dialect.centres_follow_mode;
                let is_absolute = if follows_mode {
                    !self.incremental
                } else {
                    self.absolute_centres
                };
                (if is_absolute { origin } else { from })
                    + Vec2::new(i.unwrap_or(0.0), j.unwrap_or(0.0))
            }
        };
        let edges = arc::around(centre, from, to, turn * turns, self.arc_tolerance())?;
        self.track
            .note(self.check_rounded_start(arc::allowed_mismatch(
                edges[0].radius,
                self.track.dialect.arc_tolerance,
            )));
        if normal == 2 {
            return self.track.travel(&edges, end[2], feed);
        }
        let chords = edges[0].chords_within(UPRIGHT_SAG).clamp(1, MOST_CHORDS);
        let count = chords * edges.len();
        let mut outcome = Ok(());
        for i in 1..=count {
            let point =
                edges[(i - 1) / chords].point_at(((i - 1) % chords + 1) as f64 / chords as f64);
            let mut place = start;
            place[a] = point.x;
            place[b] = point.y;
            place[normal] += (end[normal] - start[normal]) * i as f64 / count as f64;
            outcome = outcome.and(self.track.straight_to(
                Point::new(place[0], place[1]),
                place[2],
                feed,
            ));
        }
        outcome
    }
}
