//! The main job: drawings in, checked programs out.

use super::rivals::rivals;
use super::{files, load, orders, rack};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::job::CutJob;
use crate::nest::Budget;
use crate::pipeline::{self, CutReport, Nest};

/// Nests the parts, and writes a program and a picture for each sheet, and `layout.json`. Each material
/// and thickness gets a nest of its own, and a share of the budget by its number of parts.
///
/// # Errors
/// If an input or setting is unsound, or a program does not read back as planned. No file is
/// written then.
pub fn cut(job: &CutJob, budget: &Budget) -> Result<CutReport> {
    let settings = job.settings();
    let budget = &budget.for_job(&settings);
    let mut warnings = Vec::new();
    let prepared = load::prepared(job, &mut warnings)?;
    if job.out.as_os_str().is_empty() {
        return Err(Error::setting(
            "the job has no folder for the programs",
            text!("{pass} {out=}"),
        ));
    }
    files::check_folder(&job.out)?;
    let planners = prepared.planners()?;
    let nests = prepared.nest(|_| budget.clone(), &mut warnings)?;
    warnings.extend(rivals(job, &nests));
    warnings.extend(rack::half_cut(&settings, &job.out));
    let sheets = nests.iter().flat_map(|nest| &nest.layout.sheets);
    budget.report_end(sheets.map(|sheet| sheet.placements.len()).sum());
    let results = pipeline::deliver_with(
        planners.into_iter().map(Ok),
        &nests,
        prepared.post.as_ref(),
        &settings.output.exports,
        budget.thread_count(),
    )?;
    orders::save_as_planned(job, &nests, results, warnings)
}

impl CutJob {
    /// Nests the parts as [`cut`] does, but writes nothing, and so needs no folder. There is one nest for each
    /// material and thickness. With [contours](crate::Input::from_contours), sheet sizes and a built-in post, it reads no
    /// file either.
    ///
    /// ```
    /// use kerfline::{Budget, CutJob, Input};
    ///
    /// let disc = [[0.0, 0.0, 1.0], [80.0, 0.0, 1.0]];
    /// let mut job = CutJob::default();
    /// job.inputs.push(Input::from_contours("disc", &disc, &[], 3)?);
    /// for (name, value) in [("sheet", "400x200"), ("post", "grbl-laser"), ("kerf", "0.2"), ("feed", "900")] {
    ///     job.set(name, value)?;
    /// }
    ///
    /// let programs = job.nest(&Budget::effort(0.01))?[0].plan()?.post()?;
    /// assert_eq!(programs[0].check.pierces, 3);
    /// # Ok::<(), kerfline::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an input or setting is unsound, or the parts do not fit the stock.
    pub fn nest(&self, budget: &Budget) -> Result<Vec<Nest>> {
        let budget = budget.for_job(&self.settings());
        let mut warnings = Vec::new();
        let prepared = load::prepared(self, &mut warnings)?;
        Nest::all(prepared, &budget, warnings)
    }
}
