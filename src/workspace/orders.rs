//! The order book's own jobs: entering orders, and noting which job has planned their pieces.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::results::{self, Sources};
use super::resume::layouts_of;
use super::{files, from_app, rack};
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::DrawingOptions;
use crate::error::{Error, Result};
use crate::job::{CutJob, Order, gather_with};
use crate::model::Part;
use crate::pipeline::{self, CutReport, Entered, Nested, Results};
use crate::settings::Settings;
use crate::settings::orders::Owed;
use crate::shop::rack::{BookedOrder, OwedLine, Plate, RackJob};
use crate::words::count;

/// Puts a job's parts into the book, to wait for a nest.
pub fn enter(job: &CutJob, warnings: &mut Vec<Diagnostic>) -> Result<Vec<BookedOrder>> {
    from_app::check_settled(job)?;
    enter_lines(job, warnings).map(|(orders, _)| orders)
}

/// The same, with the ids of the lines that are the job's.
pub(super) fn enter_lines(
    job: &CutJob,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Vec<BookedOrder>, BTreeSet<i64>)> {
    let settings = job.settings();
    settings.check_ranges()?;
    let mut order = gather_with(&job.inputs, &DrawingOptions::of(&settings), &settings.lists)?;
    warnings.append(&mut order.warnings);
    let mut rack = rack::open(&settings)?;
    let book = rack.owed(&pipeline::order_keys(&settings, &order), &[Owed::None], &[])?;
    let ordered = pipeline::to_enter(&settings, &order, &book, warnings)?;
    let parts = ordered.iter().map(
        |Entered {
             material,
             thickness,
             part,
         }| {
            let thickness = *thickness;
            (
                Plate {
                    material,
                    thickness,
                },
                part,
            )
        },
    );
    let lines = rack.enter(&parts.collect::<Vec<_>>())?;
    Ok((rack.orders_with(&lines)?, lines))
}

/// What the book says to a nest of `order` whose results go into `out`. Nothing, unless the job draws on the rack.
pub(super) fn owed(
    settings: &Settings,
    order: &Order,
    out: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<OwedLine>> {
    let keys = pipeline::order_keys(settings, order);
    if settings.nesting.uses_rack {
        let replaced = earlier_plans(out);
        return rack::open(settings)?.owed(&keys, &settings.orders.owed, &replaced);
    }
    if settings.takes_from_book() {
        return Err(Error::setting(
            text!("{@owed} takes pieces from the rack's order book"),
            text!("{pass} {rack=yes}"),
        ));
    }
    if !keys.is_empty() && !out.as_os_str().is_empty() {
        warnings.push(match made_already(settings, &keys, out) {
            0 => Diagnostic::no_effect(text!(
                "the order book follows these orders only in a job on the rack: for that, {pass} {rack=yes}"
            )),
            pieces => Diagnostic::caution(text!(
                "the order book has {} of these orders as cut or planned, and this job cuts them again: to leave them out, {pass} {rack=yes}",
                count(pieces, "piece")
            )),
        });
    }
    Ok(Vec::new())
}

/// How many pieces of these orders other jobs have cut or planned. A job that is not on the rack must work without one,
/// so none is made for it, and one that cannot be read counts as empty.
fn made_already(settings: &Settings, keys: &FxHashSet<String>, out: &Path) -> usize {
    if !settings.rack_path().is_ok_and(|path| path.exists()) {
        return 0;
    }
    let replaced = earlier_plans(out);
    let lines = rack::open(settings).and_then(|rack| rack.owed(keys, &[Owed::None], &replaced));
    let lines = lines.unwrap_or_default().into_iter();
    lines.map(|line| line.cut + line.planned).sum()
}

/// The ids of the nests with orders that a job's folder holds now.
fn earlier_plans(out: &Path) -> Vec<String> {
    let has_folder = !out.as_os_str().is_empty();
    let layouts = layouts_of(out).into_iter().filter(|_| has_folder);
    let cuttings = layouts.filter_map(|path| files::stored(&path)?.cutting);
    let with_orders = cuttings.filter(|cutting| cutting.parts.iter().any(Part::is_ordered));
    with_orders
        .filter_map(|cutting| Some(cutting.booking?.job))
        .collect()
}

/// Saves the results of `nests` as the whole of a job, and notes in the book that their pieces are planned: both, or neither.
pub(super) fn save_as_planned(
    job: &CutJob,
    nests: &[Nested],
    made: Results,
    warnings: Vec<Diagnostic>,
) -> Result<CutReport> {
    let planned = nests.iter().filter_map(|nest| {
        let planned = RackJob::of(&nest.cutting, &nest.layout.sheets)?;
        planned
            .has_orders()
            .then_some((planned, nest.folder.as_path()))
    });
    let planned: Vec<_> = planned.collect();
    let replaced = earlier_plans(&job.out);
    let save = |dropped: Vec<Diagnostic>| {
        let sources = Sources::new(job.source_files());
        results::save(
            made,
            &job.out,
            &sources,
            false,
            [warnings, dropped].concat(),
        )
    };
    if planned.is_empty() && replaced.is_empty() {
        return save(Vec::new());
    }
    rack::open(&job.settings())?.plan(&planned, &replaced, save)
}
