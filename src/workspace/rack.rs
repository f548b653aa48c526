//! The rack's own jobs: stock in and out, and confirming what was cut.

use std::path::{Path, PathBuf};

use super::resume::layouts_of;
use super::{ResultKind, files, load};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::input;
use crate::job::names;
use crate::model::Part;
use crate::paths;
use crate::pipeline::LAYOUT;
use crate::settings::{Area, Settings, Supply};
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

/// Does something with a remnant whose drawing is in no folder.
pub fn with_drawing<T>(
    name: &str,
    bytes: &[u8],
    work: impl FnOnce(Area) -> Result<T>,
) -> Result<T> {
    let folder = files::temporary_folder()?;
    let path = folder.path().join(names::plain(name));
    if !paths::is_drawing(&path) {
        let help = "choose a DXF, DWG, SVG or PDF that has the remnant's outline";
        return Err(Error::file("it is no drawing", help).within(name));
    }
    files::write_together(&[(path.clone(), bytes)])?;
    work(Area::Drawing(path))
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
    if let [inner, _, ..] = &layouts_of(path)[..] {
        let help = format!(
            "name the folder of one, such as {}",
            files::folder_of(inner).display()
        );
        return Err(in_job(Error::rack(
            "it has a nest for each of several materials",
            help,
        )));
    }
    let path = if path.is_dir() {
        path.join(LAYOUT)
    } else {
        path.into()
    };
    let (layout, cutting) = files::checked_layout(&path)?;
    let unbooked = || {
        Error::rack(
            "the job was not planned on the rack",
            text!("plan it with {rack=yes}, or {cli:use `kerfline stock add` and `remove`}{app:change the stock on the page Rack}"),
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

/// For a new nest in `folder`: a warning if the one there is half cut, and has parts that the book does not count.
pub(super) fn half_cut(settings: &Settings, folder: &Path) -> Option<Diagnostic> {
    let is_half_cut = |path: &PathBuf| {
        let saved = files::stored(path)?;
        let cutting = saved
            .cutting
            .filter(|own| !own.parts.iter().all(Part::is_ordered))?;
        let job = RackJob::of(&cutting, &saved.layout.sheets)?;
        let sheets = open(settings).ok()?.progress(&job).ok()?.sheets;
        Some(
            sheets.iter().any(|own| own.runs_cut > 0)
                && sheets.iter().any(|own| own.runs_cut < own.runs),
        )
    };
    let layouts = layouts_of(folder);
    layouts.iter().any(|path| is_half_cut(path) == Some(true)).then(|| {
        Diagnostic::caution(text!(
            "some sheets of the nest that this replaces are confirmed as cut, but parts of no order are nested in full again"
        ))
    })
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
