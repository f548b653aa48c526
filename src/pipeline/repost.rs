//! A saved nest, made ready for other settings.

use super::nested::Nested;
use super::rules::chart_row::{self, RowKey};
use super::rules::{abilities, main_bit, operations, spacing};
use super::{labels, problem};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::job::RepostJob;
use crate::model::{
    Corner, CutOrder, CutSettings, Layout, OperationKind, Part, SAME_THICKNESS, Sheet, Thickness,
};
use crate::nest;
use crate::post::Post;
use crate::settings::{Cutting, Naming, Settings, Supply, Technique};
use crate::shop::Charts;
use crate::toolpath::Sequence;

/// What is asked of a saved nest.
pub struct Repost<'a> {
    pub asked: &'a RepostJob,
    pub layout: Layout,
    pub saved: Cutting,
}

/// With any other value of these, the stored order of the pieces no longer holds.
#[derive(PartialEq)]
struct OrderedBy {
    order: CutOrder,
    origin: Corner,
    chain: bool,
}

impl OrderedBy {
    fn of(cutting: &Cutting) -> Self {
        Self {
            order: cutting.order,
            origin: cutting.machine.origin,
            chain: cutting.technique.chain,
        }
    }
}

impl Repost<'_> {
    /// The saved post, unless another is asked for. Empty where the cuts are made by hand.
    pub fn post_name(&self) -> Result<String> {
        Ok(self.asked.applied_to(self.saved_settings())?.post().into())
    }

    /// The settings that the layout was cut with, and the changes. The post of the shop's defaults brings that machine's
    /// settings, except to a restart, whose sheet lies where it did.
    pub fn settings(
        &self,
        post: Option<&Post>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Settings> {
        let asked = self.asked;
        let defaults = asked.defaults.settings();
        let mut settings = self.saved_settings();
        if let Some(Post {
            name, description, ..
        }) = post.filter(|post| post.name != self.saved.post && !asked.is_changed("machine"))
        {
            settings.named_machine = None;
            if name == defaults.post() && !asked.is_mid_sheet() {
                if settings.machine != defaults.machine {
                    let message = text!(
                        "{} takes its origin, axes, unit, table and options from the defaults",
                        name
                    );
                    warnings.push(Diagnostic::caution(message));
                }
                settings.machine = defaults.machine;
                settings.named_machine = defaults.named_machine;
            } else {
                if let Some(origin) = description.origin.filter(|_| !asked.is_mid_sheet()) {
                    settings.machine.origin = origin;
                }
                let is_known = |option: &String| description.options.contains_key(option);
                settings
                    .machine
                    .options
                    .retain(|option, _| is_known(option));
                for option in self
                    .saved
                    .machine
                    .options
                    .keys()
                    .filter(|option| !is_known(option))
                {
                    let message = text!(
                        "the option {} is left out, as {} has none of that name",
                        option,
                        name
                    );
                    warnings.push(Diagnostic::no_effect(message));
                }
            }
        }
        if asked.is_changed("material")
            && !asked.is_changed("pass-depth")
            && settings.technique.pass_depth.take().is_some()
        {
            warnings.push(Diagnostic::repaired(text!(
                "the depth of a pass was given for the other material, so this one's own is taken"
            )));
        }
        if settings.named_machine.is_none() && !asked.is_changed("machine") {
            settings.chart.file = defaults.chart.file;
        }
        settings.chart.aliases = defaults.chart.aliases;
        let settings = asked.applied_to(settings)?;
        self.check_machine(&settings).map(|()| settings)
    }

    /// A named machine brings what only a new nest can allow for.
    fn check_machine(&self, settings: &Settings) -> Result<()> {
        let is_same = Naming::of(settings, None, None).machine == self.saved.naming.machine;
        let own = if !is_same && !settings.nesting.keep_out.is_empty() {
            "clamps"
        } else if settings.technique.torch_count() != self.saved.technique.torch_count() {
            "torches"
        } else {
            return Ok(());
        };
        Err(Error::setting(
            format!("the nest was not made for that machine's {own}"),
            text!("nest the job for it{cli: with `kerfline cut`}"),
        ))
    }

    fn saved_settings(&self) -> Settings {
        let saved = &self.saved;
        let mut settings = Settings::default();
        let sheets = self
            .layout
            .sheets
            .iter()
            .map(|sheet| Supply::sized(sheet.width, sheet.height));
        settings.nesting.sheets = sheets.collect();
        if let Some(limits) = saved.guillotine {
            settings.nesting.guillotine = Some(limits.cuts);
            settings.nesting.stages = limits.stages;
            settings.nesting.first_cut = limits.first_cut;
        }
        settings.output.post = (!saved.post.is_empty()).then(|| saved.post.as_str().into());
        settings.chart.material = saved
            .settings
            .material
            .as_ref()
            .map(|material| material.label().to_owned());
        settings.chart.thickness = saved.settings.thickness.map(Thickness::Length);
        settings.technique = saved.technique.clone();
        settings.machine = saved.machine.clone();
        settings.named_machine = saved.naming.named_machine();
        settings.output.label_sheet = saved.naming.label_sheet;
        settings.output.first_label = saved.naming.first_label;
        settings.output.date = saved.naming.date;
        settings.output.name = saved
            .naming
            .job
            .clone()
            .filter(|_| saved.naming.names_files);
        settings
    }

    /// Refused unless the parts leave room for the new settings. `charts` is called only if another row is needed.
    pub fn nested(
        self,
        settings: &Settings,
        post: Option<&Post>,
        charts: impl FnOnce(&mut Vec<Diagnostic>) -> Result<Charts>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Nested> {
        let in_layout = |error: Error| error.within(self.asked.layout.display());
        abilities::check(settings, post, &self.saved.parts, warnings)?;
        check_depths(&self.saved.parts, settings.thickness()?)?;
        check_operations(&self.saved, &settings.technique)?;
        let mut cutting = self.cutting(settings, post, charts, warnings)?;
        operations::check(&cutting, post, warnings)?;
        if self.saved.technique.label.is_none()
            || [
                "label",
                "label-height",
                "marks",
                "name",
                "material",
                "thickness",
                "machine",
            ]
            .iter()
            .any(|name| self.asked.is_changed(name))
        {
            labels::place(&mut cutting, warnings);
        }
        let is_on_the_table = |sheet: &&Sheet| self.asked.is_mid_sheet() || sheet.around.is_some();
        let mut begun = self.layout.sheets.iter().filter(is_on_the_table);
        if begun.any(|sheet| cutting.frame(sheet) != self.saved.frame(sheet)) {
            warnings.push(Diagnostic::caution(text!(
                "this has another X0 Y0 or other axes than the plate was cut with: set the machine's zero anew before you run it"
            )));
        }
        let problem = problem::with_room_checked(&self.layout, &cutting).map_err(in_layout)?;
        let has_same_cuts = cutting.settings.kerf == self.saved.settings.kerf
            && cutting.guillotine == self.saved.guillotine;
        let layout = if cutting.guillotine.is_some() && !has_same_cuts {
            nest::sequence(&problem, &self.layout)
                .map_err(|fault| in_layout(problem::no_room(fault)))?
        } else {
            self.layout
        };
        let keeps_order = OrderedBy::of(&cutting) == OrderedBy::of(&self.saved)
            && !self.asked.is_changed("order");
        Ok(Nested {
            stock: cutting.stock_name(),
            folder: self.asked.out.clone(),
            cutting: cutting.as_placed(&layout),
            breakdowns: problem::breakdowns(&problem, &layout).map_err(in_layout)?,
            layout,
            in_order: Vec::new(),
            sequence: if keeps_order {
                Sequence::Stored
            } else {
                Sequence::Best
            },
        })
    }

    fn cutting(
        &self,
        job: &Settings,
        post: Option<&Post>,
        charts: impl FnOnce(&mut Vec<Diagnostic>) -> Result<Charts>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Cutting> {
        let saved = &self.saved;
        let process = abilities::process(post);
        let is_alike = process == saved.settings.process;
        let is_changed = |name: &&str| self.asked.is_changed(name);
        let picks = [
            "material",
            "thickness",
            "consumable",
            "alias",
            "chart",
            "machine",
        ];
        let row = if is_alike && !picks.iter().any(is_changed) {
            saved.settings.clone()
        } else {
            let wanted = RowKey::of(job, process)?;
            let charts = charts(warnings)?;
            // Another machine or chart keeps to the consumable, if it has a row for that.
            let mut same = job.clone();
            same.chart.consumable = saved.settings.consumable.clone();
            let is_kept = !picks[..3].iter().any(is_changed)
                && chart_row::chart_row(&same, &charts, wanted, &mut Vec::new())
                    .is_ok_and(|row| row.consumable == same.chart.consumable);
            chart_row::chart_row(if is_kept { &same } else { job }, &charts, wanted, warnings)?
        };
        let takes_bit = ["tool", "operation"].iter().chain(&picks).any(is_changed) || !is_alike;
        let row = if takes_bit {
            main_bit::with_main_bit(row, job)
        } else {
            row
        };
        let settings = chart_row::with_overrides(row, job, post, warnings)?;
        if self.asked.is_changed("machine") {
            warnings.extend(other_values(&saved.settings, &settings, job));
        }
        let order = if is_alike && job.output.order.is_none() {
            saved.order
        } else {
            abilities::order(job, process)
        };
        let gap = saved.gap.max(spacing::least_gap(&job.technique, &settings));
        spacing::warn_of_gap(job, &settings, gap, warnings);
        let stated = if ["thickness", "material"].iter().any(is_changed) {
            job.chart.thickness
        } else {
            saved.stated_thickness()
        };
        Ok(Cutting {
            post: job.post().into(),
            guillotine: job.guillotine(process.usual_cuts())?,
            settings,
            gap,
            order,
            technique: job.technique.clone(),
            machine: job.machine.clone(),
            naming: Naming {
                left_out: saved.naming.left_out.clone(),
                ..Naming::of(job, saved.naming.job.as_deref(), stated)
            },
            ..saved.clone()
        })
    }
}

/// Tells of the values that another machine's chart has put in place of the nest's.
fn other_values(saved: &CutSettings, new: &CutSettings, job: &Settings) -> Option<Diagnostic> {
    let is_same = saved.consumable == new.consumable
        && (saved.kerf == new.kerf || job.chart.kerf.is_some())
        && (saved.feed == new.feed || job.chart.feed.is_some());
    let worded = |own: &CutSettings| {
        let with = own.consumable.as_ref().map(|name| format!(" with {name}"));
        text!(
            "a kerf of {} and a feed of {}/min{}",
            Text::length(own.kerf),
            Text::length(own.feed),
            with.unwrap_or_default()
        )
    };
    (!is_same).then(|| {
        Diagnostic::caution(text!(
            "this machine cuts it at {}, where the nest had {}",
            worded(new),
            worded(saved)
        ))
    })
}

/// A pocket got its depth when its drawing was read.
fn check_operations(saved: &Cutting, new: &Technique) -> Result<()> {
    if new.as_drawn != saved.technique.as_drawn {
        return Err(Error::setting(
            text!("the nest was not made for that machine's {@as-drawn}"),
            text!("nest the job for it{cli: with `kerfline cut`}"),
        ));
    }
    let depth = |said: &Technique, drawn_as| said.operation(OperationKind::Pocket, drawn_as).depth;
    for part in &saved.parts {
        let drawn_as = part.pockets.iter().map(|pocket| pocket.drawn_as.as_ref());
        if drawn_as
            .into_iter()
            .any(|own| depth(new, own).is_some_and(|now| Some(now) != depth(&saved.technique, own)))
        {
            let error = Error::setting(
                "its pockets keep the depths that they were nested with",
                text!("nest the job again{cli: with `kerfline cut`}"),
            );
            return Err(error.within(Place::of_part(&part.id)));
        }
    }
    Ok(())
}

/// In a thicker sheet, a hole whose drawing gives it a depth would be a pocket.
fn check_depths(parts: &[Part], thickness: Option<f64>) -> Result<()> {
    for part in parts {
        if let Some((depth, thickness)) = part.drawn_for.zip(thickness)
            && thickness > depth * (1.0 + SAME_THICKNESS)
        {
            let message = text!(
                "it has a hole that is drawn {} deep, which is a pocket in {}",
                Text::length(depth),
                Text::length(thickness)
            );
            return Err(Error::setting(
                message,
                text!("nest the job for that thickness{cli: with `kerfline cut`}"),
            )
            .within(Place::of_part(&part.id)));
        }
    }
    Ok(())
}
