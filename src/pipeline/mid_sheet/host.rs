//! A sheet of another job, in whose room a job is nested.

use super::numbers::sheet_index;
use super::only::check_whole;
use super::room::rest_of;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{Form, Layout, SAME_THICKNESS, Sheet, material_name};
use crate::pipeline::{planning, problem};
use crate::post::Post;
use crate::settings::{Booking, Cutting, Layer, Settings, Supply};
use crate::shop::Stockroom;
use crate::shop::rack::StockEntry;
use crate::toolpath::Sequence;

/// A sheet that lies on the table, with the settings that it is cut with.
pub struct Host {
    cutting: Cutting,
    /// What its own job leaves of it.
    rest: Sheet,
}

impl Host {
    /// The sheet with this number. `post` is the layout's own.
    pub fn new(
        layout: &Layout,
        cutting: Cutting,
        number: Option<usize>,
        post: Option<&Post>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        check_whole(layout)?;
        let help =
            text!("put the number of one after the layout in {around=}{cli:, as in job-17:1}");
        let index = sheet_index(layout, number, help)?;
        check_kind(&cutting)?;
        problem::with_room_checked(layout, &cutting)?;
        let sheet = &layout.sheets[index];
        let planner = planning::planner(&cutting, post)?;
        let toolpath = planner.plan(
            (index + 1, sheet),
            sheet.placements.len(),
            Sequence::Stored,
            1,
        );
        let rest = rest_of(sheet, &cutting, &toolpath);
        if rest.around.as_ref().is_some_and(|own| own.is_cut_apart) {
            warnings.push(Diagnostic::caution(text!(
                "the other job's program ends by cutting the plate apart: run this one before that, or make sure that no piece of the plate has moved"
            )));
        }
        if sheet.repeat > 1 {
            warnings.push(Diagnostic::caution(text!(
                "the other job cuts {} sheets this way, and this job takes the room of one",
                sheet.repeat
            )));
        }
        Ok(Self { cutting, rest })
    }

    /// Gives a job the sheet's size, and its material and machine as far as the job has none of its own.
    pub fn lend(&self, job: &mut Settings, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if job.technique.as_drawn || job.technique.torch_count() > 1 {
            return Err(Error::setting(
                text!("{@around} does not go with {@as-drawn} or several {@torches}"),
                "leave that out, or cut the job from a sheet of its own",
            ));
        }
        if job.layer_of("sheet") == Some(Layer::Caller) {
            warnings.push(Diagnostic::no_effect(text!(
                "{@sheet} is not used with {@around}"
            )));
        }
        job.nesting.sheets = vec![Supply::sized(self.rest.width, self.rest.height)];
        // The other job may still be to cut, and needs the plate whole.
        job.technique.frees_offcuts.get_or_insert(false);
        let host = &self.cutting;
        let before = job.clone();
        let lacks = |name: &str, is_unset: bool| match before.layer_of(name) {
            Some(layer) => is_usual(&before, layer),
            None => is_unset,
        };
        if lacks("material", job.chart.material.is_none()) {
            job.chart.material = host
                .settings
                .material
                .as_ref()
                .map(|own| own.label().into());
        }
        if lacks("thickness", job.chart.thickness.is_none()) {
            job.chart.thickness = host.stated_thickness();
        }
        if lacks("origin", true) {
            job.machine.origin = host.machine.origin;
        }
        if lacks("axes", true) && lacks("swap-axes", true) {
            job.machine.axes = host.machine.axes;
        }
        if lacks("post", job.post().is_empty()) {
            job.output.post = Some(host.post.as_str().into());
            job.named_machine = host.naming.named_machine();
            job.machine.options.retain(|_, _| !lacks("option", true));
        }
        if job.post() == host.post {
            self.lend_machine(job, |name| lacks(name, true));
        }
        Ok(())
    }

    /// For a job on the same post. `lacks` says whether the job leaves a setting open.
    fn lend_machine(&self, job: &mut Settings, lacks: impl Fn(&str) -> bool) {
        let Cutting {
            machine,
            settings,
            technique,
            ..
        } = &self.cutting;
        let own = &mut job.machine;
        for (name, value) in &machine.options {
            own.options.entry(name.clone()).or_insert(value.clone());
        }
        if lacks("output-units") {
            own.inches = machine.inches;
        }
        own.table = own.table.or(machine.table);
        own.scribe_offset = own.scribe_offset.or(machine.scribe_offset);
        own.acceleration = own.acceleration.or(machine.acceleration);
        own.rapid_feed = own.rapid_feed.or(machine.rapid_feed);
        own.hourly_rate = own.hourly_rate.or(machine.hourly_rate);
        let said = &mut job.technique;
        said.head_radius = said.head_radius.or(technique.head_radius);
        said.blade_offset = said.blade_offset.or(technique.blade_offset);
        said.pass_depth = said.pass_depth.or(technique.pass_depth);
        // Another nozzle or bit has a kerf and a feed of its own.
        if lacks("consumable") && lacks("tool") {
            said.tools = technique.tools.clone();
            let chart = &mut job.chart;
            chart.kerf = chart.kerf.or(Some(settings.kerf));
            chart.feed = chart.feed.or(Some(settings.feed));
            chart.consumable = settings
                .consumable
                .clone()
                .filter(|_| settings.material.is_some());
            if let Some(pierce) = settings.pierce.filter(|_| !settings.process.has_depth()) {
                chart.pierce_delay = chart.pierce_delay.or(Some(pierce.delay));
                chart.pierce_height = chart.pierce_height.or(Some(pierce.height));
                chart.cut_height = chart.cut_height.or(Some(pierce.cut_height));
            }
        }
    }

    /// If it is on the rack: its booking, and the labels of the offcuts that lie in its room.
    pub fn booked(&self) -> Option<(&Booking, Vec<&str>)> {
        let offcuts = self.rest.around.iter().flat_map(|around| &around.offcuts);
        let labels = offcuts.filter_map(|offcut| offcut.label.as_deref());
        Some((self.cutting.booking.as_ref()?, labels.collect()))
    }

    /// Makes its room the only stock. It is paid for already.
    pub fn stock(&self, stockroom: &mut Stockroom) {
        let rest = &self.rest;
        stockroom.sheets = vec![StockEntry {
            width: rest.width,
            height: rest.height,
            form: Form {
                keep_out: Vec::new(),
                ..rest.form.clone()
            },
            count: Some(1),
            ..StockEntry::default()
        }];
        stockroom
            .keep_out
            .retain(|zone| !rest.form.keep_out.contains(zone));
        stockroom
            .keep_out
            .extend(rest.form.keep_out.iter().cloned());
        stockroom.rest = Some(rest.clone());
    }

    /// Refuses a job that is not for this plate as it lies. It has `nests` for each material and thickness.
    pub fn check<'a>(&self, nests: impl ExactSizeIterator<Item = &'a Cutting>) -> Result<()> {
        let are_several = nests.len() > 1;
        let host = &self.cutting;
        let material = |own: &Cutting| {
            own.settings
                .material
                .as_ref()
                .map(|own| material_name(own.label()))
        };
        for own in nests {
            check_kind(own)?;
            let materials = material(own).zip(material(host));
            let thicknesses = own.settings.thickness.zip(host.settings.thickness);
            if materials.is_some_and(|(a, b)| a != b)
                || thicknesses.is_some_and(|(a, b)| (a / b - 1.0).abs() > SAME_THICKNESS)
            {
                return Err(Error::setting(
                    format!(
                        "the sheet is {}, and the job has parts of {}",
                        host.stock_name(),
                        own.stock_name()
                    ),
                    text!(
                        "cut those from other stock, or leave {@material} and {@thickness} to the sheet"
                    ),
                ));
            }
            if own.frame(&self.rest) != host.frame(&self.rest) {
                return Err(Error::setting(
                    "the job would have another X0 Y0 or other axes than the sheet was cut with",
                    text!(
                        "keep to that sheet's machine, {} and {}, with one torch",
                        Text::setting("origin"),
                        Text::setting("axes")
                    ),
                ));
            }
        }
        if are_several {
            return Err(Error::setting(
                "the job has several materials or thicknesses, and there is one sheet",
                "give it only the parts that are of that sheet's",
            ));
        }
        Ok(())
    }
}

/// Whether a layer's values hold for any job of the shop, and so give way to those of the sheet.
fn is_usual(job: &Settings, layer: Layer) -> bool {
    let machine = job.named_machine.as_ref();
    layer == Layer::Defaults
        || (layer == Layer::Machine && machine.is_some_and(|own| own.layer == Layer::Defaults))
}

fn check_kind(cutting: &Cutting) -> Result<()> {
    if cutting.guillotine.is_some() || cutting.settings.process.is_straight() {
        return Err(Error::setting(
            text!("{@around} is not for cuts from edge to edge"),
            text!("nest the job on the offcut, as a {sheet=} of that size"),
        ));
    }
    Ok(())
}
