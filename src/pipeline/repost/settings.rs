//! The settings for posting a saved nest again: its own, and what is asked in their place.

use super::Repost;
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::model::Thickness;
use crate::post::Post;
use crate::settings::{Naming, Settings, Supply};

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
        let is_other = |post: &&Post| post.name != self.saved.post && !asked.is_changed("machine");
        if let Some(post) = post.filter(is_other) {
            if post.name == defaults.post() && !asked.is_mid_sheet() {
                take_usual_machine(&mut settings, &defaults, warnings);
            } else {
                self.suit_to(post, &mut settings, warnings);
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

    /// For a post that comes with no machine: it keeps the nest's, but for the options that the post lacks.
    fn suit_to(&self, post: &Post, settings: &mut Settings, warnings: &mut Vec<Diagnostic>) {
        settings.named_machine = None;
        let description = &post.description;
        if let Some(origin) = description.origin.filter(|_| !self.asked.is_mid_sheet()) {
            settings.machine.origin = origin;
        }
        let is_known = |option: &String| description.options.contains_key(option);
        for option in settings
            .machine
            .options
            .keys()
            .filter(|option| !is_known(option))
        {
            warnings.push(Diagnostic::no_effect(text!(
                "the option {} is left out, as {} has none of that name",
                option,
                &post.name
            )));
        }
        settings
            .machine
            .options
            .retain(|option, _| is_known(option));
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
}

/// For the post of the shop's defaults.
fn take_usual_machine(
    settings: &mut Settings,
    defaults: &Settings,
    warnings: &mut Vec<Diagnostic>,
) {
    if settings.machine != defaults.machine {
        warnings.push(Diagnostic::caution(text!(
            "{} takes its origin, axes, unit, table and options from the defaults",
            defaults.post()
        )));
    }
    settings.machine = defaults.machine.clone();
    settings.named_machine = defaults.named_machine.clone();
}
