//! The rack's own jobs: stock in and out, and confirming what was cut.

use std::path::{Path, PathBuf};

use super::resume::layouts_of;
use super::{ResultKind, files, load};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::input;
use crate::pipeline::{LAYOUT, read_layout};
use crate::settings::{Settings, Supply};
use crate::shop::rack::{Rack, RackJob, StockEntry, from_table, to_table, unsorted};

pub fn open(job: &Settings) -> Result<Rack> {
    Rack::open(&job.rack_path()?)
}

/// `like` gives the label, and whether a plain size is a remnant.
pub fn add(
    job: &Settings,
    sheet: &Supply,
    like: StockEntry,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<StockEntry>> {
    job.check_ranges()?;
    let named = job.chart.material.clone().zip(job.thickness()?);
    let (material, thickness) = named.ok_or_else(unsorted)?;
    let own = load::stock_entry(sheet, job, warnings)?;
    open(job)?.add(&[StockEntry {
        label: like.label,
        material,
        thickness,
        remnant: like.remnant || own.remnant,
        ..own
    }])
}

pub fn import(
    job: &Settings,
    path: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<StockEntry>> {
    let mut own = Vec::new();
    let entries = from_table(&input::read_any_text(path)?.0, &mut own)
        .map_err(|error| error.within(path.display()))?;
    warnings.extend(
        own.into_iter()
            .map(|warning| warning.within(path.display())),
    );
    open(job)?
        .add(&entries)
        .map_err(|error| error.within(path.display()))
}

/// Returns how many rows it wrote.
pub fn export(job: &Settings, path: &Path) -> Result<usize> {
    let entries = open(job)?.entries()?;
    super::check_apart(path, &job.rack_path()?)?;
    ResultKind::RackTable
        .write(path, &to_table(&entries))
        .map(|()| entries.len())
}

/// Does something with the nest whose layout or folder is at `path`.
pub fn with_job<T>(
    settings: &Settings,
    path: &Path,
    work: impl FnOnce(&mut Rack, &RackJob) -> Result<T>,
) -> Result<T> {
    let in_job = |error: Error| error.within(path.display());
    let path = if path.is_dir() {
        path.join(LAYOUT)
    } else {
        path.into()
    };
    let (layout, cutting) =
        read_layout(&input::read_text(&path)?).map_err(|error| error.within(path.display()))?;
    let unbooked = || {
        Error::rack(
            "the job was not planned on the rack",
            text!("plan it with {rack=yes}, or use `kerfline stock add` and `remove`"),
        )
        .within(path.display())
    };
    let job = RackJob::of(&cutting, &layout.sheets).ok_or_else(unbooked)?;
    work(&mut open(settings)?, &job).map_err(in_job)
}

/// What the rack has against cutting the rest of the job in `folder`.
pub fn cautions(settings: &Settings, folder: &Path) -> Vec<Diagnostic> {
    let of_nest = |path: PathBuf| {
        let saved = files::stored(&path)?;
        let job = RackJob::of(saved.cutting.as_ref()?, &saved.layout.sheets)?;
        Some(match open(settings).and_then(|rack| rack.progress(&job)) {
            Ok(progress) => progress.diagnostics,
            Err(error) => vec![Diagnostic::caution(text!(
                "it is not checked against the rack: {}",
                error.diagnostic().matter()
            ))],
        })
    };
    layouts_of(folder)
        .into_iter()
        .filter_map(of_nest)
        .flatten()
        .collect()
}

/// The number of the plan of the nest at `path`.
pub fn plan_of(settings: &Settings, path: &Path) -> Result<i64> {
    with_job(settings, path, |rack, job| {
        let none = || {
            Error::rack(
                "the order book has no plan of it",
                "there is nothing to give up",
            )
        };
        rack.plan_of(job)?.ok_or_else(none)
    })
}
