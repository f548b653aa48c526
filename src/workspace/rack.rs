//! The rack's own jobs: stock in and out, and confirming what was cut.

use std::path::Path;

use super::{ResultKind, load};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::input;
use crate::model::Layout;
use crate::pipeline::{LAYOUT, read_layout};
use crate::settings::Settings;
use crate::settings::{Booking, Supply};
use crate::shop::rack::{Change, Rack, StockEntry, from_table, to_table, unsorted};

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

/// `path` is a layout, or the folder that holds one.
pub fn confirm(job: &Settings, path: &Path) -> Result<Vec<Change>> {
    let (layout, booking) = planned(path)?;
    open(job)?
        .confirm(&booking, &layout.sheets)
        .map_err(|error| error.within(path.display()))
}

pub fn undo(job: &Settings, path: &Path) -> Result<Vec<Change>> {
    open(job)?
        .undo(&planned(path)?.1)
        .map_err(|error| error.within(path.display()))
}

fn planned(path: &Path) -> Result<(Layout, Booking)> {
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
    Ok((layout, cutting.booking.ok_or_else(unbooked)?))
}
