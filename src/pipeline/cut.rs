//! The main job: drawings in, checked programs out.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::files::{self, json};
use super::{Check, CutJob, read_back};
use crate::dry_run::dry_run;
use crate::error::{Error, Result};
use crate::job::{Order, Origin, gather};
use crate::model::{Cutting, Layout, Part, Sheet};
use crate::nest::{self, Budget, Item, Problem, Stock, StockSheet};
use crate::post::Post;
use crate::report::sheet_picture;
use crate::toolpath::Planner;
use crate::words::{count, size};

/// Even with no margin, parts keep this many millimetres from the edge, so that rounding cannot put
/// them over it.
const ROUNDING: f64 = 1e-9;

/// What [`cut`] wrote. Lengths are in millimetres.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CutSummary {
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
    /// See [`Check::seconds`].
    pub seconds: f64,
    /// What was repaired, left out or left uncut.
    pub warnings: Vec<String>,
}

/// One sheet's results, not yet saved.
struct Posted {
    program: String,
    picture: String,
    check: Check,
    warnings: Vec<String>,
}

/// Nests the parts, and writes a program and a picture for each sheet, and `layout.json`.
///
/// # Errors
/// If an input or setting is unsound, or a program does not read back as planned. No file is
/// written then.
pub fn cut(job: &CutJob, budget: &Budget) -> Result<CutSummary> {
    job.check_ranges()?;
    let mut post = Post::load(&job.post)?;
    job.post_options.iter().try_for_each(|(name, value)| post.set_option(name, value))?;
    let Order { parts, origins, mut warnings, .. } = gather(&job.inputs, &job.drawings)?;
    let settings = job.settings(post.description.process, &mut warnings)?;
    let (gap, margin) = job.gap_and_margin(&settings, &mut warnings);
    files::check_folder(&job.out)?;
    let cutting = Cutting { post: job.post.clone(), settings, gap, margin, order: job.order, parts };
    let planner = Planner::new(&cutting)?;
    warnings.extend(planner.warnings());

    let mut layout = nest::nest(&problem(job, &cutting, origins), budget, job.method)?;
    let posted = post_sheets(&layout, &cutting, &planner, &post, budget.thread_count())?;
    let mut summary = summarise(&layout, &cutting, &posted, warnings);

    let mut outputs = Vec::new();
    for ((number, sheet), Posted { program, picture, .. }) in (1..).zip(&mut layout.sheets).zip(posted) {
        let name = format!("sheet-{number:02}.{}", post.description.extension);
        let path = job.out.join(sheet.program.insert(name));
        summary.programs.push(path.clone());
        outputs.extend([(path.with_extension("svg"), picture), (path, program)]);
    }
    layout.cutting = Some(cutting);
    let layout_path = job.out.join("layout.json");
    let earlier = files::written_with(&layout_path);
    outputs.push((layout_path, json(&layout)?));
    files::write_together(&outputs)?;
    for stale in earlier.iter().filter(|&path| path.exists() && outputs.iter().all(|(written, _)| written != path)) {
        if let Err(cause) = std::fs::remove_file(stale) {
            summary
                .warnings
                .push(format!("{}: it belongs to an earlier nest and could not be removed: {cause}", stale.display()));
        }
    }
    Ok(summary)
}

fn problem(job: &CutJob, cutting: &Cutting, origins: Vec<Origin>) -> Problem {
    let item = |(part, Origin { source, turning }): (&Part, Origin)| Item {
        id: part.id.clone(),
        source,
        quantity: part.quantity,
        shape: part.shape.clone(),
        rotations: turning.rotations.unwrap_or_else(|| job.rotations.clone()),
        mirror: turning.mirror.unwrap_or(job.mirror),
    };
    let sheet = |&(width, height): &(f64, f64)| StockSheet { width, height, quantity: None, cost: width * height };
    let stock = Stock::Sheets(job.sheets.iter().map(sheet).collect());
    Problem {
        items: cutting.parts.iter().zip(origins).map(item).collect(),
        stock,
        gap: cutting.gap,
        margin: cutting.margin.max(ROUNDING),
    }
}

/// Plans, writes and reads back every sheet, sharing the sheets among threads.
fn post_sheets(
    layout: &Layout,
    cutting: &Cutting,
    planner: &Planner,
    post: &Post,
    threads: usize,
) -> Result<Vec<Posted>> {
    let shapes: FxHashMap<_, _> =
        cutting.parts.iter().enumerate().map(|(i, part)| (part.id.as_str(), (i, &part.shape))).collect();
    let post_sheet = |&(number, sheet): &(usize, &Sheet)| {
        let times = if sheet.repeat > 1 { format!(" - cut {} times", sheet.repeat) } else { String::new() };
        let title = format!("sheet {number} of {}{times}", layout.sheets.len());
        let toolpath = planner.plan(sheet);
        let program = post.write(&toolpath, sheet, &cutting.settings, &title)?;
        let run = dry_run(&program, &post.description.reads);
        read_back::compare(&run, &toolpath).map_err(|difference| {
            let message =
                format!("{}: the program for sheet {number} does not read back as planned: {difference}", post.name);
            Error::new(message, "nothing was written; mend the post, or report this if it is a built-in one")
        })?;
        let caption = format!("{title}: {} mm, {}", size(sheet.bounds().size()), count(sheet.placements.len(), "part"));
        let picture = sheet_picture(sheet, |id| shapes[id], Some(&toolpath), &caption);
        let warnings = toolpath.warnings.iter().map(|warning| format!("sheet {number}: {warning}")).collect();
        Ok(Posted { program, picture, check: run.into(), warnings })
    };
    crate::parallel::map(&(1..).zip(&layout.sheets).collect::<Vec<_>>(), threads, post_sheet).into_iter().collect()
}

fn summarise(layout: &Layout, cutting: &Cutting, posted: &[Posted], warnings: Vec<String>) -> CutSummary {
    let mut summary = CutSummary {
        parts: cutting.parts.iter().map(|part| part.quantity).sum(),
        sheets: layout.sheet_count(),
        utilisation: cutting.parts.iter().map(|part| part.shape.area() * part.quantity as f64).sum::<f64>()
            / layout.stock_area(),
        kerf: cutting.settings.kerf,
        feed: cutting.settings.feed,
        warnings,
        ..CutSummary::default()
    };
    for (Sheet { repeat, width, .. }, Posted { check, warnings, .. }) in layout.sheets.iter().zip(posted) {
        summary.cut_length += check.cut_length * *repeat as f64;
        summary.pierces += check.pierces * repeat;
        summary.seconds += check.seconds * *repeat as f64;
        summary.last_sheet_length = check.extents[2].min(*width);
        summary.warnings.extend_from_slice(warnings);
    }
    summary
}
