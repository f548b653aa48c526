//! A saved nest, made ready for other settings.

mod settings;

use super::nested::{Nested, OrderedBy};
use super::rules::chart_row::{self, RowKey};
use super::rules::{abilities, main_bit, operations, spacing};
use super::{labels, problem};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::job::RepostJob;
use crate::model::{CutSettings, Layout, OperationKind, Part, Process, SAME_THICKNESS, Sheet};
use crate::nest;
use crate::post::Post;
use crate::settings::{Cutting, Naming, Settings, Technique};
use crate::shop::Charts;
use crate::toolpath::Sequence;

/// With another value of any of these, labels need their room found anew.
const OF_LABELS: [&str; 7] = [
    "label",
    "label-height",
    "marks",
    "name",
    "material",
    "thickness",
    "machine",
];
/// These ask for another row of the chart.
const OF_THE_ROW: [&str; 3] = ["material", "thickness", "consumable"];
/// These may give another row for the same material, thickness and consumable.
const OF_THE_CHART: [&str; 3] = ["alias", "chart", "machine"];

/// What is asked of a saved nest.
pub struct Repost<'a> {
    pub asked: &'a RepostJob,
    pub layout: Layout,
    pub saved: Cutting,
}

impl Repost<'_> {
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
        if self.saved.technique.label.is_none() || self.changes_any(&OF_LABELS) {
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

    fn changes_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.asked.is_changed(name))
    }

    /// The saved values, unless another row of the chart or another bit is asked for.
    fn row(
        &self,
        job: &Settings,
        process: Process,
        charts: impl FnOnce(&mut Vec<Diagnostic>) -> Result<Charts>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<CutSettings> {
        let saved = &self.saved.settings;
        let is_other_row = self.changes_any(&OF_THE_ROW);
        if process == saved.process && !is_other_row && !self.changes_any(&OF_THE_CHART) {
            return Ok(if self.changes_any(&["tool", "operation"]) {
                main_bit::with_main_bit(saved.clone(), job)
            } else {
                saved.clone()
            });
        }
        let key = RowKey::of(job, process)?;
        let charts = charts(warnings)?;
        // Another machine or chart keeps to the consumable, if it has a row for that.
        let mut same = job.clone();
        same.chart.consumable = saved.consumable.clone();
        let is_kept = !is_other_row
            && chart_row::chart_row(&same, &charts, key, &mut Vec::new())
                .is_ok_and(|row| row.consumable == saved.consumable);
        let row = chart_row::chart_row(if is_kept { &same } else { job }, &charts, key, warnings)?;
        Ok(main_bit::with_main_bit(row, job))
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
        let row = self.row(job, process, charts, warnings)?;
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
        let stated = if self.changes_any(&["thickness", "material"]) {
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
