//! The nesting engine alone, from an instance file to a layout file.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::ResultKind;
use super::files;
use crate::error::Result;
use crate::input;
use crate::job::{NestJob, read_instance};
use crate::model::{Layout, Part, Sheet};
use crate::nest::{self, Budget, Problem, Stock};
use crate::pipeline::{self, json};
use crate::report::sheet_picture;

/// The measures of a layout.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct NestSummary {
    /// How many sheets it takes.
    pub sheets: usize,
    /// How much of a strip it takes.
    pub length: Option<f64>,
    /// The parts' share of that stock.
    pub density: f64,
    /// The same, with the emptiest sheet counted only as far along x as it is used.
    pub used_density: f64,
    /// Of the parts that are placed.
    pub value: f64,
}

/// Nests an instance with no kerf and no gap, and writes the layout.
///
/// ```
/// use kerfline::{Budget, NestJob};
///
/// # let folder = tempfile::tempdir()?;
/// # let [instance, layout] = ["instance.json", "layout.json"].map(|name| folder.path().join(name));
/// let tiles = r#"{"id": "tile", "quantity": 6, "rotations": [0, 90], "width": 20, "height": 10}"#;
/// std::fs::write(&instance, format!(r#"{{"strip_height": 30, "items": [{tiles}]}}"#))?;
///
/// let summary = kerfline::nest(&NestJob::new(instance, layout), &Budget::effort(0.1))?;
/// assert!(summary.density > 0.999);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the instance is unsound, a part fits no sheet, or the layout cannot be written. Only an earlier layout of
/// the engine's own is overwritten.
pub fn nest(job: &NestJob, budget: &Budget) -> Result<NestSummary> {
    let budget = &budget.for_job(&job.settings);
    super::check_apart(&job.out, &job.instance)?;
    ResultKind::EngineLayout.check_replaceable(&job.out)?;
    let instance = read_instance(&job.instance)?;
    let has_goal = job.settings.layer_of("goal").is_some();
    let problem = Problem {
        goal: if has_goal {
            job.settings.search.goal
        } else {
            instance.goal
        },
        guillotine: job.settings.guillotine(None)?,
        start: job
            .resume
            .as_deref()
            .map(earlier_sheets)
            .transpose()?
            .unwrap_or_default(),
        ..instance
    };
    files::check_folder(files::folder_of(&job.out))?;
    let layout = nest::nest(&problem, budget, job.settings.search.method)
        .map_err(|error| error.within(job.instance.display()))?;
    let mut outputs = if job.pictures {
        pictures(&problem, &layout, &job.out)
    } else {
        Vec::new()
    };
    for (picture, _) in &outputs {
        ResultKind::EnginePicture.check_replaceable(picture)?;
    }
    outputs.push((job.out.clone(), json(&layout)?));
    files::write_together(&outputs)?;
    Ok(summary(&problem, &layout))
}

/// One for each sheet, named after the layout's file `out`.
fn pictures(problem: &Problem, layout: &Layout, out: &Path) -> Vec<(PathBuf, String)> {
    let mut parts = FxHashMap::default();
    for (index, item) in problem.items.iter().enumerate() {
        let part = Part {
            id: item.id.clone(),
            ..item.shape.clone().into()
        };
        parts.insert(item.id.as_str(), (index, part));
    }
    let part_of = |id: &str| {
        let (index, part) = &parts[id];
        (*index, part)
    };
    let stem = out.file_stem().unwrap_or_default().to_string_lossy();
    let mut pictures = Vec::new();
    for (number, sheet) in (1..).zip(&layout.sheets) {
        let path = out.with_file_name(format!("{stem}-{number:02}.svg"));
        let caption = format!("Sheet {number} of {}", layout.sheets.len());
        pictures.push((
            path,
            sheet_picture((number, sheet), part_of, None, &caption),
        ));
    }
    pictures
}

fn summary(problem: &Problem, layout: &Layout) -> NestSummary {
    let quantities = layout.quantities();
    let placed = || {
        problem
            .items
            .iter()
            .filter_map(|item| Some((item, *quantities.get(item.id.as_str())? as f64)))
    };
    let area: f64 = placed()
        .map(|(item, times)| item.shape.area() * times)
        .sum();
    NestSummary {
        sheets: layout.sheet_count(),
        length: matches!(problem.stock, Stock::Strip { .. }).then(|| layout.sheets[0].width),
        density: area / layout.stock_area(),
        used_density: area / (layout.stock_area() - problem.largest_unused_end(layout)),
        value: placed().map(|(item, times)| item.value * times).sum(),
    }
}

fn earlier_sheets(path: &Path) -> Result<Vec<Sheet>> {
    let sheets = pipeline::read_engine_layout(&input::read_text(path)?);
    sheets.map_err(|error| error.within(path.display()))
}
