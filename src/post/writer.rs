//! Calls a script's functions for each event of a toolpath.

use rhai::{Dynamic, FuncArgs, Map};

use super::Post;
use super::job::{Heading, Job};
use super::moves::Pen;
use super::script::Run;
use super::text::Resolution;
use crate::diagnostic::{Diagnostic, Text};
use crate::error::{Error, Result};
use crate::model::{ChartValues, StraightCut};
use crate::settings::Cutting;
use crate::toolpath::{Cut, CutKind, Step};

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

struct Writer<'a> {
    post: &'a Post,
    run: Run,
    pen: Pen<'a>,
    resolution: Resolution,
    feed: f64,
    chart: &'a ChartValues,
    /// Whether the script has `begin`, and `hold_height`.
    begins: bool,
    holds: bool,
}

impl Post {
    /// The program for cuts that are in the machine's coordinates.
    pub fn write(&self, cuts: &[Cut], heading: &Heading) -> Result<Written> {
        let Heading { sheet, cutting, .. } = *heading;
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
        let state = Map::from([
            ("job".into(), job),
            ("options".into(), self.options_for(cutting).into()),
            ("chosen".into(), chosen.into()),
        ]);
        let mut writer = Writer {
            post: self,
            run: self.script.run(state, resolution),
            pen: Pen::new(&self.description, resolution),
            resolution,
            feed: settings.feed,
            chart: &settings.chart,
            begins: self.script.has("begin"),
            holds: self.script.has("hold_height"),
        };
        writer.call("start", ())?;
        for (i, cut) in cuts.iter().enumerate() {
            let kind =
                ["outline", "hole", "slit", "mark", "spot", "scrap", "pass"][cut.kind as usize];
            // The label starts with a word of ours, so that no part name can make a comment a command.
            let of_part = |placement: usize| {
                format!(
                    "{kind} of part {}: {}",
                    sheet.piece_number(placement),
                    sheet.placements[placement].part
                )
            };
            let pass = sheet.cuts.get(i).filter(|_| cut.kind == CutKind::Pass);
            let other = || {
                pass.map_or_else(
                    || "cut through scrap".into(),
                    |_| format!("cut {} of {}", i + 1, cuts.len()),
                )
            };
            let inside = sheet.bounds().inset(-1e-3);
            let is_stopped = pass.map(StraightCut::edge).is_some_and(|edge| {
                let along = edge.chord().normalize() * (settings.kerf + 0.1);
                inside.contains(edge.start - along) || inside.contains(edge.end + along)
            });
            writer.cut(
                cut,
                kind,
                cut.placement.map_or_else(other, of_part),
                is_stopped,
            )?;
        }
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
}

impl Post {
    fn options_for(
        &self,
        Cutting {
            settings, machine, ..
        }: &Cutting,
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
        options
    }
}

impl Writer<'_> {
    /// Its size, and the chart's power and condition for that. A mark has none but its own.
    fn conditions(&self, cut: &Cut) -> [(&'static str, Dynamic); 3] {
        let chart = self.chart;
        let size = cut.size.name();
        let (power, condition) = if cut.kind == CutKind::Mark {
            (chart.number("mark-power"), chart.number("mark-condition"))
        } else {
            let condition = chart
                .number(&format!("{size}-condition"))
                .or(chart.number("condition"));
            (cut.power.or(Some(chart.power(cut.size))), condition)
        };
        let [power, condition] =
            [power, condition].map(|number| number.map_or(Dynamic::UNIT, Dynamic::from));
        [
            ("size", size.into()),
            ("power", power),
            ("condition", condition),
        ]
    }

    fn call(&mut self, name: &str, arguments: impl FuncArgs) -> Result<()> {
        self.run
            .call(name, arguments)
            .map(drop)
            .map_err(|error| error.within(&*self.post.name))
    }

    fn cut(&mut self, cut: &Cut, kind: &str, label: String, is_stopped: bool) -> Result<()> {
        let mut facts = Map::from([
            ("label".into(), label.into()),
            ("kind".into(), kind.into()),
            ("is_outline".into(), (cut.kind == CutKind::Outline).into()),
            ("lift".into(), cut.lifts.into()),
            (
                "held".into(),
                cut.steps
                    .first()
                    .is_some_and(|step| step.holds_height)
                    .into(),
            ),
        ]);
        facts.extend(
            self.conditions(cut)
                .map(|(name, value)| (name.into(), value)),
        );
        if let Some(step) = cut.steps.first().filter(|_| cut.kind == CutKind::Pass) {
            let heading = step.edge.chord().atan2().to_degrees().rem_euclid(360.0);
            facts.extend([
                ("heading".into(), heading.into()),
                ("stopped".into(), is_stopped.into()),
            ]);
        }
        if self.begins {
            self.call("begin", (facts.clone(),))?;
        }
        if cut.wait > 0.0 {
            self.call("wait", (cut.wait,))?;
        }
        let mut at = Dynamic::UNIT;
        for &stop in cut.detour.iter().chain([&cut.pierce]) {
            at = Dynamic::from_map(
                facts
                    .clone()
                    .into_iter()
                    .chain(self.pen.jump(stop))
                    .collect(),
            );
            self.call("rapid", (at.clone(),))?;
        }
        let (on, off) = match cut.kind {
            CutKind::Spot => return self.call("spot", (at,)),
            CutKind::Mark => ("mark_on", "mark_off"),
            _ => ("torch_on", "torch_off"),
        };
        self.call(on, (at.clone(),))?;
        let plain = Step::along(crate::geometry::Edge::line(cut.pierce, cut.pierce));
        let mut state = plain;
        let mut moves = Vec::new();
        for step in &cut.steps {
            self.pen.trace(&step.edge, step.depth, &mut moves);
            if !moves.is_empty() {
                self.change(&std::mem::replace(&mut state, *step), step)?;
            }
            moves
                .drain(..)
                .try_for_each(|(name, to)| self.call(name, (to,)))?;
        }
        self.call(off, (at,))?;
        self.change(&state, &plain)
    }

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
