//! The main job: drawings in, checked programs out.

use std::path::PathBuf;

use super::batch::{Batch, batches};
use super::files::{self, json};
use super::settings;
use super::sheets::{Posted, post_all, sort_by_priority};
use crate::error::Result;
use crate::job::{CutJob, gather};
use crate::model::{Layout, Sheet};
use crate::nest::{self, Budget};
use crate::post::Post;
use crate::toolpath::Planner;
use crate::words::count;

const LAYOUT: &str = "layout.json";

/// What [`cut`] wrote.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutReport {
    /// One for each material and thickness.
    pub nests: Vec<CutSummary>,
    /// What was repaired, left out or left uncut.
    pub warnings: Vec<String>,
}

/// One nest. Lengths are in millimetres.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CutSummary {
    /// The material and thickness, as far as the job names them.
    pub stock: String,
    /// The job's own folder, or one within it if the job has several nests.
    pub folder: PathBuf,
    /// One for each different sheet.
    pub programs: Vec<PathBuf>,
    /// How many parts are cut.
    pub parts: usize,
    /// How many sheets they take.
    pub sheets: usize,
    /// The parts' share of those sheets.
    pub utilisation: f64,
    /// How far along x the cuts on the last sheet reach.
    pub last_sheet_length: f64,
    /// The kerf that the paths allow for.
    pub kerf: f64,
    /// In mm/min.
    pub feed: f64,
    /// Travel with the torch on, leads included.
    pub cut_length: f64,
    /// How often the torch is lit.
    pub pierces: usize,
    /// See [`Check::seconds`](crate::Check::seconds).
    pub seconds: f64,
}

/// Nests the parts, and writes a program and a picture for each sheet, and `layout.json`. Each material
/// and thickness gets a nest of its own, and a share of the budget by its number of parts.
///
/// # Errors
/// If an input or setting is unsound, or a program does not read back as planned. No file is
/// written then.
pub fn cut(job: &CutJob, budget: &Budget) -> Result<CutReport> {
    settings::check(job)?;
    let (mut post, charts) = (Post::load(&job.post)?, settings::charts(job)?);
    job.post_options.iter().try_for_each(|(name, value)| post.set_option(name, value))?;
    let mut order = gather(&job.inputs, &job.drawings)?;
    let mut warnings = std::mem::take(&mut order.warnings);
    let marked = order.parts.iter().filter(|part| !part.marks.is_empty()).count();
    if marked > 0 {
        warnings.push(format!("the programs leave out the marks of {}; --export draws them", count(marked, "part")));
    }
    let batches = batches(job, order, post.description.process, &charts, &mut warnings)?;
    files::check_folder(&job.out)?;
    let planners = batches.iter().map(|batch| Planner::new(&batch.cutting)).collect::<Result<Vec<_>>>()?;
    warnings.extend(planners.iter().flat_map(Planner::warnings));

    let weights: Vec<_> =
        batches.iter().map(|batch| batch.problem.items.iter().map(|item| item.quantity as f64).sum()).collect();
    let nest = |(i, batch): (usize, &Batch)| nest::nest(&batch.problem, &budget.share(&weights, i), job.method);
    let layouts = batches.iter().enumerate().map(nest).collect::<Result<Vec<_>>>()?;
    let (mut nests, mut outputs, mut earlier) = (Vec::new(), Vec::new(), files::written_with(&job.out.join(LAYOUT)));
    for ((batch, planner), mut layout) in batches.iter().zip(&planners).zip(layouts) {
        sort_by_priority(&mut layout, &batch.cutting);
        let posted = post_all(&layout, planner, &post, &job.exports, budget.thread_count())?;
        nests.push(summarise(&layout, batch, &posted));
        let stock = if batches.len() > 1 { format!("{}: ", batch.stock) } else { String::new() };
        for (sheet, posted) in layout.sheets.iter_mut().zip(posted) {
            warnings.extend(posted.warnings.iter().map(|warning| format!("{stock}{warning}")));
            sheet.program = Some(posted.files[0].0.clone());
            sheet.exports = posted.files[2..].iter().map(|(name, _)| name.clone()).collect();
            outputs.extend(posted.files.into_iter().map(|(name, text)| (batch.folder.join(name), text)));
        }
        layout.cutting = Some(batch.cutting.clone());
        earlier.extend(files::written_with(&batch.folder.join(LAYOUT)));
        outputs.push((batch.folder.join(LAYOUT), json(&layout)?));
    }
    files::write_together(&outputs)?;
    let written: rustc_hash::FxHashSet<_> = outputs.iter().map(|(path, _)| path).collect();
    for stale in earlier.iter().filter(|&path| path.exists() && !written.contains(path)) {
        if let Err(cause) = std::fs::remove_file(stale) {
            warnings
                .push(format!("{}: it belongs to an earlier nest and could not be removed: {cause}", stale.display()));
        }
    }
    let folders = job.out.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut others: Vec<_> =
        folders.filter(|folder| folder.join(LAYOUT).exists() && !written.contains(&folder.join(LAYOUT))).collect();
    others.sort();
    warnings.extend(
        others.first().map(|folder| format!("{} holds programs that are no part of this job", folder.display())),
    );
    Ok(CutReport { nests, warnings })
}

fn summarise(layout: &Layout, Batch { stock, folder, cutting, .. }: &Batch, posted: &[Posted]) -> CutSummary {
    let mut summary = CutSummary {
        stock: stock.clone(),
        folder: folder.clone(),
        programs: posted.iter().map(|posted| folder.join(&posted.files[0].0)).collect(),
        parts: cutting.parts.iter().map(|part| part.quantity).sum(),
        sheets: layout.sheet_count(),
        utilisation: cutting.parts.iter().map(|part| part.shape.area() * part.quantity as f64).sum::<f64>()
            / layout.stock_area(),
        kerf: cutting.settings.kerf,
        feed: cutting.settings.feed,
        ..CutSummary::default()
    };
    for (Sheet { repeat, width, .. }, Posted { check, .. }) in layout.sheets.iter().zip(posted) {
        summary.cut_length += check.cut_length * *repeat as f64;
        summary.pierces += check.pierces * repeat;
        summary.seconds += check.seconds * *repeat as f64;
        summary.last_sheet_length = check.extents[2].min(*width);
    }
    summary
}
