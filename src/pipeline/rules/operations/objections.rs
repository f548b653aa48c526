//! What can be wrong with an operation's own values, for this post, this sheet and these bits.

use super::{Checker, SAME_DEPTH};
use crate::diagnostic::{Text, text};
use crate::model::{BitKind, Operation, OperationKind, Process};

/// In millimetres: how far a laser's head may be lowered over a sheet whose thickness is not known.
const SAFE_DROP: f64 = 3.0;

pub struct Objection {
    /// What is wrong with an operation, to follow its name.
    pub what: Text,
    pub help: Text,
}

impl Objection {
    pub fn new(what: impl Into<Text>, help: impl Into<Text>) -> Self {
        Self {
            what: what.into(),
            help: help.into(),
        }
    }
}

impl Checker<'_> {
    pub(super) fn objection(&self, operation: &Operation) -> Option<Objection> {
        self.unwritable(operation)
            .or_else(|| self.wrong_depth(operation))
            .or_else(|| self.wrong_drop(operation))
            .or_else(|| self.wrong_bit(operation))
    }

    fn unwritable(&self, own: &Operation) -> Option<Objection> {
        let post = self.post?;
        let can = post.abilities();
        let process = self.process();
        let is_laser = process == Process::Laser;
        let repeats = own.passes.is_some_and(|count| count > 1);
        let is_in_percent = |feed: f64| {
            !can.counts_percent || (0.1..=1.0).contains(&(feed / self.cutting.settings.feed))
        };
        let keys = [
            ("a tool", own.tool.is_some(), process == Process::Router),
            (
                "a depth",
                own.depth.or(own.pass_depth).is_some(),
                process.has_depth(),
            ),
            (
                "passes",
                repeats,
                !matches!(process, Process::Plasma | Process::OxyFuel) || own.kind.is_surface(),
            ),
            (
                "passes in a chain",
                repeats && own.kind == OperationKind::Cut,
                !self.cutting.technique.chain,
            ),
            (
                "a power",
                own.power.is_some(),
                is_laser && post.mentions(".power"),
            ),
            (
                "a z-step",
                own.z_step.is_some_and(|step| step > 0.0),
                is_laser && post.has("set_focus"),
            ),
            ("air", own.air.is_some(), post.has("set_air")),
            ("a gas", own.gas.is_some(), post.has("set_gas")),
            ("a feed", own.feed.is_some(), can.slows),
            (
                "a feed outside 10 to 100% of the job's",
                own.feed.is_some(),
                own.feed.is_none_or(is_in_percent),
            ),
            (
                "side=on on a common line",
                own.is_on_line,
                !self.cutting.technique.common_line,
            ),
        ];
        let (key, ..) = keys
            .into_iter()
            .find(|(_, is_given, is_written)| *is_given && !is_written)?;
        Some(Objection::new(
            text!("has {}, which {} cannot write", key, &post.name),
            text!("take that out of the {@operation}, or choose another machine"),
        ))
    }

    fn wrong_depth(&self, operation: &Operation) -> Option<Objection> {
        let is_engraved = operation.kind.is_surface() && self.process().has_depth();
        let of_engraver = self
            .cutting
            .technique
            .marking(operation)
            .1
            .filter(|_| is_engraved);
        let depth = operation.depth.or(of_engraver)?;
        let thickness = self.cutting.settings.thickness?;
        let (what, help) = match operation.kind {
            _ if depth > thickness + Operation::MOST_BREAKTHROUGH => ("beyond", "lower its depth"),
            kind if kind.is_surface() && depth >= thickness => {
                ("through", "lower its depth, or make it a cut")
            }
            OperationKind::Cut if depth < thickness => (
                "and so not through",
                "for a groove or a kiss cut, make it a mark",
            ),
            _ => return None,
        };
        Some(Objection::new(
            text!(
                "is {} deep, {} the {} sheet",
                Text::length(depth),
                what,
                Text::length(thickness)
            ),
            help,
        ))
    }

    /// A laser's head stands only a little above the sheet.
    fn wrong_drop(&self, operation: &Operation) -> Option<Objection> {
        let drop = operation.z_step? * (operation.passes? - 1) as f64;
        let what = match self.cutting.settings.thickness {
            Some(thickness) if drop > thickness + SAME_DEPTH => {
                text!("the sheet is only {} thick", Text::length(thickness))
            }
            None if drop > SAFE_DROP => text!("the job has no {@thickness}"),
            _ => return None,
        };
        Some(Objection::new(
            text!(
                "lowers the head by {} in all, and {}",
                Text::length(drop),
                what
            ),
            text!("lower its z-step, or {pass} the true {thickness=}"),
        ))
    }

    fn wrong_bit(&self, operation: &Operation) -> Option<Objection> {
        let number = operation.tool?;
        let Some(bit) = self.cutting.technique.bit(number) else {
            return Some(Objection::new(
                text!("has the tool {}, which the tool table lacks", number),
                text!("add it with {tool=}, as in {}=6", number),
            ));
        };
        let suits = match bit.kind {
            BitKind::Mill => true,
            BitKind::Drill => operation.kind == OperationKind::Drill,
            BitKind::Engraver => operation.kind.is_surface(),
        };
        let what = text!(
            "is a {}, and its tool {} is for another use: {}",
            operation.kind,
            number,
            bit.kind.name()
        );
        (!suits).then(|| Objection::new(what, text!("give the {@operation} a mill")))
    }
}
