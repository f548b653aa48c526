//! Everything that a cutting job says.

use std::path::PathBuf;

use super::Input;
use super::inputs::What;
use crate::error::Result;
use crate::model::Thickness;
use crate::nest::Budget;
use crate::post::Post;
use crate::settings::{Scope, Settings, Supply};

/// What [`cut`](crate::cut) is to do. Lengths are in millimetres. [`set`](Self::set) reaches
/// every setting, also those with no field here.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CutJob {
    /// Drawings, cut lists, folders and wildcards.
    pub inputs: Vec<Input>,
    /// The folder for the programs, the pictures and `layout.json`.
    pub out: PathBuf,
    /// The name of a built-in post, or the path of a script.
    pub post: String,
    /// With `thickness`, picks a row of the cut chart for the parts that name no material themselves.
    pub material: Option<String>,
    /// Of the sheet. `None` too where `set` has given a gauge.
    pub thickness: Option<f64>,
    /// Overrides the chart.
    pub kerf: Option<f64>,
    /// Overrides the chart, in mm/min.
    pub feed: Option<f64>,
    /// The least distance between parts. By default it leaves room to pierce.
    pub gap: Option<f64>,
    /// The least distance from a part to the sheet's edge.
    pub margin: Option<f64>,
    /// An earlier job's folder or `layout.json`, whose nest the search goes on from. Its pinned pieces stay where they are.
    pub resume: Option<PathBuf>,
    /// A caller may have changed the fields above since, so they are read through [`settings`](Self::settings).
    pub(super) held: Settings,
    /// The job files, defaults or layout that its settings come from.
    pub(crate) read_from: Vec<PathBuf>,
    pub(super) job_file: Option<PathBuf>,
}

impl CutJob {
    /// A job that still needs a material and thickness, or a kerf and feed.
    pub fn new(
        inputs: Vec<Input>,
        sheet: (f64, f64),
        post: impl Into<String>,
        out: impl Into<PathBuf>,
    ) -> Self {
        let mut job = Self {
            inputs,
            out: out.into(),
            post: post.into(),
            ..Self::default()
        };
        job.held.nesting.sheets = vec![Supply::sized(sheet.0, sheet.1)];
        // As the caller's, it goes before a machine's. A size that cannot be read is refused with the job.
        _ = job.set("sheet", &format!("{}x{}mm", sheet.0, sheet.1));
        job
    }

    /// Sets what a flag of `kerfline cut` sets, as in `job.set("tabs", "2mm")` or `job.set("common-line", "yes")`.
    /// Each `sheet`, `keep-out` or `export` takes the place of the one before; for several, see [`set_many`](Self::set_many).
    /// After `job.set("machine", name)`, bare lengths are in that machine's unit.
    ///
    /// # Errors
    /// If there is no such flag, or it does not take that value.
    pub fn set(&mut self, flag: &str, value: &str) -> Result<()> {
        self.set_many(flag, &[value])
    }

    /// As a flag that is repeated, as in `job.set_many("sheet", &["2500x1250@180", "2000x1000@110"])`.
    ///
    /// # Errors
    /// As [`set`](Self::set).
    pub fn set_many(&mut self, flag: &str, values: &[&str]) -> Result<()> {
        self.change(|settings| settings.set_flag(Scope::Cut, flag, values))
    }

    /// The budget that `time`, `effort`, `seed` and `threads` ask for. By default it is ten seconds.
    pub fn budget(&self) -> Budget {
        Budget::of(&self.held)
    }

    /// That of its job file or its first input. A `job.toml` goes by its folder's.
    pub(crate) fn usual_name(&self) -> Option<String> {
        let first = self.inputs.first().and_then(|input| match &input.what {
            What::File(path) => Some(path),
            _ => None,
        });
        let path = std::path::absolute(self.job_file.as_ref().or(first)?).ok()?;
        let name = if path.ends_with("job.toml") {
            path.parent()?.file_name()
        } else {
            path.file_stem()
        };
        Some(name?.to_string_lossy().into_owned()).filter(|name| !name.contains(['*', '?']))
    }

    /// All of them, those of the public fields included.
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.held.clone();
        settings.output.post = (!self.post.is_empty()).then(|| self.post.as_str().into());
        settings.chart.material = self.material.clone();
        let gauge = settings
            .chart
            .thickness
            .filter(|own| own.length().is_none());
        settings.chart.thickness = self.thickness.map(Thickness::Length).or(gauge);
        settings.chart.kerf = self.kerf;
        settings.chart.feed = self.feed;
        settings.nesting.gap = self.gap;
        settings.nesting.margin = self.margin;
        settings
    }

    /// Changes its settings, and the public fields with them.
    pub(crate) fn change<T>(&mut self, change: impl FnOnce(&mut Settings) -> T) -> T {
        let mut settings = self.settings();
        let outcome = change(&mut settings);
        self.post = settings
            .output
            .post
            .as_ref()
            .map(Post::name_or_path)
            .unwrap_or_default();
        self.material = settings.chart.material.clone();
        self.thickness = settings.chart.thickness.and_then(Thickness::length);
        self.kerf = settings.chart.kerf;
        self.feed = settings.chart.feed;
        self.gap = settings.nesting.gap;
        self.margin = settings.nesting.margin;
        self.held = settings;
        outcome
    }
}
