//! Calls a script's functions for each event of a toolpath.

use rhai::{Dynamic, FuncArgs, Map};

use super::Post;
use super::facts;
use super::job::{Heading, Job};
use super::moves::{Move, Pen};
use super::script::Run;
use super::text::Resolution;
use crate::diagnostic::{Diagnostic, Text};
use crate::error::{Error, Result};
use crate::geometry::Edge;
use crate::model::{Abilities, Bit};
use crate::settings::Cutting;
use crate::toolpath::{Cut, CutKind, Step};
use crate::words::fixed;

/// A program, and what its script has to tell the operator.
#[derive(Debug)]
pub struct Written {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

/// Where the shop has not set one of these options, the chart's field of the same name holds in its place.
const CHARTED_OPTIONS: [(&str, &str); 3] = [
    ("plunge_feed", "plunge-feed"),
    ("rpm", "rpm"),
    ("tool", "tool"),
];

/// What an operation sets on the machine. `None` is as the script's `start` has it.
#[derive(Clone, Default)]
struct Equipment {
    bit: Option<Bit>,
    air: Option<bool>,
    gas: Option<String>,
    focus: f64,
}

struct Writer<'a> {
    post: &'a Post,
    run: Run,
    pen: Pen<'a>,
    resolution: Resolution,
    feed: f64,
    can: Abilities,
    changes_tools: bool,
    equipment: Equipment,
    /// Of a tangential knife, in degrees from X.
    heading: f64,
    /// Whether the script has `begin`, and `hold_height`.
    begins: bool,
    holds: bool,
}

impl Post {
    /// The program for cuts that are in the machine's coordinates.
    pub fn write(&self, cuts: &[Cut], heading: &Heading) -> Result<Written> {
        let cutting = heading.cutting;
        let Cutting {
            settings, machine, ..
        } = cutting;
        let job = Job::new(self, cuts, heading);
        let job =
            rhai::serde::to_dynamic(job).map_err(|cause| Error::failed_check(cause.to_string()))?;
        let resolution = self.description.resolution(machine.inches);
        let chosen: rhai::Array = machine
            .options
            .keys()
            .map(|name| name.clone().into())
            .collect();
        let changes_tools = self.changes_tools(&cutting.technique);
        let only_bit = cuts
            .first()
            .and_then(|cut| cut.bit)
            .filter(|_| !changes_tools);
        let state = Map::from([
            ("job".into(), job),
            ("options".into(), self.options_for(cutting, only_bit).into()),
            ("chosen".into(), chosen.into()),
        ]);
        let mut writer = Writer {
            post: self,
            run: self.script.run(state, resolution),
            pen: Pen::new(&self.description, resolution),
            resolution,
            feed: settings.feed,
            can: self.abilities(),
            changes_tools,
            equipment: Equipment::default(),
            heading: 0.0,
            begins: self.script.has("begin"),
            holds: self.script.has("hold_height"),
        };
        writer.call("start", ())?;
        for (i, cut) in cuts.iter().enumerate() {
            writer.cut(cut, facts::of_cut(cuts, i, heading))?;
        }
        writer.equip(&Equipment {
            bit: writer.equipment.bit,
            ..Equipment::default()
        })?;
        writer.call("finish", ())?;
        let (text, said) = writer.run.finish();
        Ok(Written {
            text: if self.description.crlf {
                text.replace('\n', "\r\n")
            } else {
                text
            },
            warnings: said
                .iter()
                .map(|warning| Diagnostic::caution(Text::with_flags(warning)).within(&*self.name))
                .collect(),
        })
    }

    /// With what the chart says, and the `only_bit` of a program that changes none.
    fn options_for(
        &self,
        Cutting {
            settings, machine, ..
        }: &Cutting,
        only_bit: Option<Bit>,
    ) -> Map {
        let mut options = self.options.clone();
        for (name, field) in CHARTED_OPTIONS {
            let charted = settings
                .chart
                .number(field)
                .filter(|_| !machine.options.contains_key(name));
            match (options.get_mut(name), charted) {
                (Some(own), Some(number)) if own.is_int() => {
                    *own = Dynamic::from_int(number as i64)
                }
                (Some(own), Some(number)) if own.is_float() => *own = number.into(),
                _ => {}
            }
        }
        if let Some(bit) = only_bit {
            // A tool of 0 asks for no change, which is how a bit is fitted by hand.
            for (name, own) in [("rpm", bit.rpm), ("tool", Some(bit.number))] {
                if let Some((option, own)) = options.get_mut(name).zip(own)
                    && option.as_int().is_ok_and(|now| now > 0)
                {
                    *option = Dynamic::from_int(own.into());
                }
            }
        }
        options
    }
}

impl Writer<'_> {
    fn call(&mut self, name: &str, arguments: impl FuncArgs) -> Result<()> {
        self.run
            .call(name, arguments)
            .map(drop)
            .map_err(|error| error.within(&*self.post.name))
    }

    /// Calls only for what changes. The job has made sure that the script has those functions.
    fn equip(&mut self, new: &Equipment) -> Result<()> {
        let old = std::mem::replace(&mut self.equipment, new.clone());
        if let Some(bit) = new.bit.filter(|_| new.bit != old.bit && self.changes_tools) {
            self.call("change_tool", (facts::of_bit(&bit),))?;
        }
        if new.air != old.air {
            self.call("set_air", (new.air.map_or(Dynamic::UNIT, Dynamic::from),))?;
        }
        if new.gas != old.gas {
            self.call(
                "set_gas",
                (new.gas.clone().map_or(Dynamic::UNIT, Dynamic::from),),
            )?;
        }
        // Between heights as they are written, so that rounding does not add up.
        let step = self.resolution.step();
        let rise = ((old.focus / step).round() - (new.focus / step).round()) * step;
        if rise != 0.0 {
            self.call(
                "set_focus",
                (Map::from([(
                    "dz".into(),
                    self.resolution.length(rise).into(),
                )]),),
            )?;
        }
        Ok(())
    }

    fn cut(&mut self, cut: &Cut, facts: Map) -> Result<()> {
        let operation = cut.operation.as_deref();
        self.equip(&Equipment {
            bit: cut.bit,
            air: operation.and_then(|own| own.air),
            gas: operation.and_then(|own| own.gas.clone()),
            focus: cut.focus,
        })?;
        if self.begins {
            self.call("begin", (facts.clone(),))?;
        }
        if cut.wait > 0.0 {
            self.call("wait", (cut.wait,))?;
        }
        let at = self.go_to_pierce(cut, &facts)?;
        let is_marked = cut.kind.is_surface() && !self.post.description.process.has_depth();
        let (on, off) = match cut.kind {
            CutKind::Spot => return self.call("spot", (at,)),
            _ if is_marked => ("mark_on", "mark_off"),
            _ => ("torch_on", "torch_off"),
        };
        if let Some(first) = cut.steps.iter().find(|step| step.edge.length() > 0.0) {
            self.turn_to(&first.edge, true)?;
        }
        self.call(on, (at.clone(),))?;
        let plain = Step::along(Edge::line(cut.pierce, cut.pierce));
        let mut first = plain;
        if is_marked && operation.is_some_and(|own| own.feed.is_some()) {
            // The script may have set a feed of its own for marks. No step has this one, so the first sets its own.
            first.feed = f64::NAN;
        }
        let last = self.steps(cut, first)?;
        self.call(off, (at,))?;
        self.change(&last, &plain)
    }

    /// Writes the rapids to a cut. Returns its `facts` with the place of its pierce.
    fn go_to_pierce(&mut self, cut: &Cut, facts: &Map) -> Result<Dynamic> {
        let mut at = Dynamic::UNIT;
        for &stop in cut.detour.iter().chain([&cut.pierce]) {
            let mut to = facts.clone();
            to.extend(self.pen.jump(stop));
            at = to.into();
            self.call("rapid", (at.clone(),))?;
        }
        Ok(at)
    }

    /// Writes a cut's moves. The machine starts as `state` would leave it, and ends as the step that is returned.
    fn steps(&mut self, cut: &Cut, mut state: Step) -> Result<Step> {
        let is_scanned = cut.kind == CutKind::Fill && self.can.scans;
        let mut moves = Vec::new();
        for step in &cut.steps {
            self.pen.trace(&step.edge, step.depth, &mut moves);
            if moves.is_empty() {
                continue;
            }
            let next = Step {
                is_lit: step.is_lit || is_scanned,
                ..*step
            };
            self.change(&state, &next)?;
            state = next;
            self.steer(&step.edge, &mut moves)?;
            for (name, mut to) in moves.drain(..) {
                to.extend(is_scanned.then(|| ("lit".into(), step.is_lit.into())));
                self.call(if is_scanned { "scan" } else { name }, (to,))?;
            }
        }
        Ok(state)
    }

    /// Points a tangential knife along an edge, by the shortest way. While it `is_up`, it also unwinds.
    fn turn_to(&mut self, edge: &Edge, is_up: bool) -> Result<()> {
        /// In degrees. A lesser turn is made on the move.
        const LEAST_TURN: f64 = 0.5;
        if !self.can.turns {
            return Ok(());
        }
        let wanted = edge.start_direction().atan2().to_degrees();
        let turn = (wanted - self.heading + 180.0).rem_euclid(360.0) - 180.0;
        self.heading = if is_up && (self.heading + turn).abs() > 360.0 {
            wanted
        } else {
            self.heading + turn
        };
        if !is_up && turn.abs() < LEAST_TURN {
            return Ok(());
        }
        let to = Map::from([
            ("a".into(), fixed(self.heading, 3).into()),
            ("is_up".into(), is_up.into()),
        ]);
        self.call("turn", (to,))
    }

    /// Gives each move of an edge the heading that a tangential knife has at its end.
    fn steer(&mut self, edge: &Edge, moves: &mut [Move]) -> Result<()> {
        if !self.can.turns {
            return Ok(());
        }
        if edge.length() > 0.0 {
            self.turn_to(edge, false)?;
        }
        let each = edge.sweep().to_degrees() / moves.len() as f64;
        for (_, to) in moves {
            self.heading += each;
            to.insert("a".into(), fixed(self.heading, 3).into());
        }
        Ok(())
    }

    /// Tells the script how one step differs from the one before.
    fn change(&mut self, from: &Step, to: &Step) -> Result<()> {
        if to.holds_height != from.holds_height && self.holds {
            self.call("hold_height", (to.holds_height,))?;
        }
        if to.feed != from.feed {
            let percent = Dynamic::from_int((100.0 * to.feed).round() as i64);
            let feed = self.resolution.speed(to.feed * self.feed);
            self.call(
                "set_feed",
                (Map::from([
                    ("percent".into(), percent),
                    ("feed".into(), feed.into()),
                ]),),
            )?;
        }
        if from.is_lit && !to.is_lit {
            self.call("coast", ())
        } else {
            Ok(())
        }
    }
}
