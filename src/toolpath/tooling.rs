//! How an operation is carried out: with which bit, how fast, and in how many passes.

use std::sync::Arc;

use super::cut::Cut;
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{Abilities, Bit, BitKind, Operation, OperationKind, Process};
use crate::settings::{Cutting, limits};

/// Into the spoilboard, since no sheet lies quite flat, and into a knife's mat.
const BREAKTHROUGH: f64 = 0.2;
const KNIFES_BREAKTHROUGH: f64 = 0.05;
/// As a share of the cutting feed.
const USUAL_PLUNGE_FEED: f64 = 0.3;

/// An operation, with all that it leaves unsaid filled in.
#[derive(Clone, Debug)]
pub struct Tooling {
    pub operation: Arc<Operation>,
    /// A router's. Its number is 0 if the job has no tool table.
    pub bit: Option<Bit>,
    /// As a share of the job's.
    pub feed: f64,
    /// For a router or a knife.
    pub passes: Passes,
    /// How often a beam goes over each path.
    repeats: usize,
}

/// Depths below the top face.
#[derive(Clone, Copy, Debug, Default)]
pub struct Passes {
    pub depth: f64,
    pub count: usize,
    pub top_of_tabs: f64,
    /// Straight down and on a steep ramp, as a share of the operation's feed.
    pub plunge_feed: f64,
}

impl Passes {
    /// What one of them takes.
    pub fn step(&self) -> f64 {
        self.depth / self.count as f64
    }

    pub fn depths(&self) -> impl Iterator<Item = f64> + use<> {
        self.between(0.0, self.depth)
    }

    /// Even steps, none greater than its own. The first is below `from`, and the last at `to`.
    pub fn between(&self, from: f64, to: f64) -> impl Iterator<Item = f64> + use<> {
        let count = ((to - from) / self.step() - 1e-9).ceil().max(1.0);
        (1..=count as usize).map(move |pass| from + (to - from) * pass as f64 / count)
    }
}

impl Tooling {
    /// The cuts at its feed and power, with its bit, and for a beam once for each pass.
    pub fn applied(&self, mut cuts: Vec<Cut>) -> Vec<Cut> {
        for cut in &mut cuts {
            cut.operation = Some(self.operation.clone());
            cut.bit = self.bit.filter(|bit| bit.number > 0);
            cut.power = self.operation.power;
            cut.steps.iter_mut().for_each(|step| step.feed *= self.feed);
        }
        let once = cuts.len();
        for pass in 1..self.repeats {
            cuts.extend_from_within(..once);
            for cut in &mut cuts[pass * once..] {
                cut.focus = pass as f64 * self.operation.z_step.unwrap_or(0.0);
                cut.is_pierced = true;
            }
        }
        cuts
    }
}

/// What a job's operations fall back on.
pub struct Toolbox {
    /// A router's, which cuts the outlines.
    pub main: Option<Bit>,
    pub process: Process,
    /// 0 if it is not known, which it is for a router or a knife.
    pub thickness: f64,
    /// In mm/min.
    feed: f64,
    counts_percent: bool,
    is_board: bool,
    pass_depth: f64,
    plunge_feed: f64,
    top_of_tabs: f64,
}

impl Toolbox {
    /// Fails if the depths of a router or a knife cannot be worked out.
    pub fn new(cutting: &Cutting, can: &Abilities) -> Result<Self> {
        let settings = &cutting.settings;
        let said = &cutting.technique;
        let process = settings.process;
        if process.has_depth() && settings.thickness.is_none() {
            return Err(Error::setting(
                format!("a {process} must know how deep to cut"),
                text!("{pass} {thickness=}"),
            ));
        }
        let thickness = settings.thickness.unwrap_or(0.0);
        let tab_height = said.tab_height.unwrap_or((thickness / 3.0).min(3.0));
        if process == Process::Router && tab_height >= thickness {
            return Err(Error::setting(
                "the tabs are as high as the sheet is thick",
                text!("lower {tab-height=}"),
            ));
        }
        let in_spindle = Bit {
            diameter: settings.kerf,
            ..Bit::default()
        };
        let main = (process == Process::Router).then(|| cutting.main_bit().unwrap_or(in_spindle));
        // Deep passes in metal break the bit, and shallow ones in a board only take longer.
        let is_board = settings.constants().is_some_and(|own| !own.is_metal());
        let usual_pass = main.map_or(f64::INFINITY, |bit| {
            bit.diameter * if is_board { 0.75 } else { 0.15 }
        });
        let pass_depth = said
            .pass_depth
            .or(main.and_then(|bit| bit.pass_depth))
            .or(settings.chart.number("pass-depth"));
        Ok(Self {
            main,
            process,
            thickness,
            feed: settings.feed,
            counts_percent: can.counts_percent,
            is_board,
            pass_depth: pass_depth.unwrap_or(usual_pass),
            plunge_feed: settings
                .share_of_feed("plunge-feed")
                .unwrap_or(USUAL_PLUNGE_FEED),
            top_of_tabs: thickness - tab_height,
        })
    }

    /// How deep an operation goes to come out of the sheet's back.
    pub fn through(&self, operation: &Operation) -> f64 {
        let beyond = if self.process == Process::Knife {
            KNIFES_BREAKTHROUGH
        } else {
            BREAKTHROUGH
        };
        let own = operation.depth.filter(|&depth| depth >= self.thickness);
        own.unwrap_or(self.thickness + beyond)
    }

    /// For a cut right through, with the main bit.
    pub fn cutting(&self, operation: Operation) -> Result<Tooling> {
        let depth = self.through(&operation);
        self.tooling(operation, self.main, depth)
    }

    /// For a bit that goes straight down. Its passes are its pecks.
    pub fn drilling(&self, operation: Operation, bit: Bit, depth: f64) -> Result<Tooling> {
        /// In diameters: how deep a twist drill clears its own chips, in board and in metal.
        const PECKS: [f64; 2] = [3.0, 1.0];
        let usual = bit.diameter * PECKS[usize::from(!self.is_board)];
        let of_drill = (bit.kind == BitKind::Drill).then(|| bit.pass_depth.unwrap_or(usual));
        let feed = operation
            .feed
            .filter(|_| operation.kind == OperationKind::Drill);
        let pecking = Operation {
            pass_depth: operation.peck.or(of_drill),
            passes: None,
            ..operation
        };
        let own_feed = bit.feed.filter(|_| bit.kind == BitKind::Drill);
        let plunging = Bit {
            plunge_feed: feed.or(bit.plunge_feed).or(own_feed),
            ..bit
        };
        Ok(Tooling {
            bit: Some(bit),
            ..self.tooling(pecking, Some(plunging), depth)?
        })
    }

    /// `depth` counts for a router or a knife.
    pub fn tooling(&self, operation: Operation, bit: Option<Bit>, depth: f64) -> Result<Tooling> {
        // The job's feed and passes are those of its main bit, and a finer one takes less.
        let other = bit
            .zip(self.main)
            .filter(|(bit, main)| bit.number != main.number);
        let slimness = match other {
            Some((bit, main)) if bit.kind != BitKind::Engraver => {
                (bit.diameter / main.diameter).min(1.0)
            }
            _ => 1.0,
        };
        let other = other.map(|(bit, _)| bit).unwrap_or_default();
        let feed = operation
            .feed
            .or(other.feed)
            .unwrap_or(slimness * self.feed);
        let share = if self.counts_percent {
            (100.0 * feed / self.feed).round() / 100.0
        } else {
            feed / self.feed
        };
        let usual_pass = match other.kind {
            BitKind::Engraver => self.pass_depth.min(Bit::DEEPEST_ENGRAVING),
            _ => slimness * self.pass_depth,
        };
        let deepest = operation
            .pass_depth
            .or(other.pass_depth)
            .unwrap_or(usual_pass);
        let count = operation
            .passes
            .unwrap_or((depth / deepest - 1e-9).ceil().max(1.0) as usize);
        let has_depth = self.process.has_depth();
        if has_depth && count > limits::MOST_PASSES {
            let message = format!("it would take over {} passes", limits::MOST_PASSES);
            return Err(Error::setting(message, text!("raise {pass-depth=}")));
        }
        let plunge_feed = bit
            .and_then(|bit| bit.plunge_feed)
            .map_or(self.plunge_feed, |own| own / feed);
        Ok(Tooling {
            bit,
            feed: share,
            passes: Passes {
                depth,
                count,
                top_of_tabs: self.top_of_tabs,
                plunge_feed,
            },
            repeats: operation.passes.filter(|_| !has_depth).unwrap_or(1),
            operation: Arc::new(operation),
        })
    }
}
