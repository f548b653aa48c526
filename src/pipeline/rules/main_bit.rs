//! The bit that cuts a router's outlines, which need not be the one that the chart's row is for.

use crate::diagnostic::{Diagnostic, Text, text, warn_once};
use crate::model::{Bit, BitKind, CutSettings, OperationKind, Process};
use crate::settings::Settings;
use crate::shop::charts::Row;

/// The bit of a router's table that cuts outlines: the one that the operation `cut` names, one as wide as the `kerf` that
/// is known otherwise, or else the mill T1.
pub fn main_bit(job: &Settings, process: Process, kerf: Option<f64>) -> Option<Bit> {
    let said = &job.technique;
    let mills = said.bits(BitKind::Mill);
    let named = said
        .usual_operation(OperationKind::Cut)
        .tool
        .and_then(|number| said.bit(number));
    let fitting = job
        .chart
        .kerf
        .or(kerf)
        .and_then(|kerf| mills.iter().copied().find(|bit| bit.is_as_wide_as(kerf)));
    let first = mills
        .first()
        .copied()
        .filter(|bit| bit.number == 1 && job.chart.kerf.is_none());
    named
        .or(fitting)
        .or(first)
        .filter(|_| process == Process::Router)
}

/// `row` with the diameter and the feed of the main bit.
pub fn with_main_bit(row: CutSettings, job: &Settings) -> CutSettings {
    let Some(bit) = main_bit(job, row.process, Some(row.kerf)) else {
        return row;
    };
    CutSettings {
        kerf: bit.diameter,
        feed: bit.feed.unwrap_or(row.feed),
        consumable: row
            .consumable
            .clone()
            .filter(|_| bit.is_as_wide_as(row.kerf)),
        ..row
    }
}

/// The diameter of the bit that cuts a router's outlines, if the job has another than the one that `row` is for.
pub fn other_bit(job: &Settings, row: &Row) -> Option<f64> {
    let charted = row.values.number("kerf")?;
    let of_table = main_bit(job, row.process, Some(charted)).map(|bit| bit.diameter);
    let diameter = job.chart.kerf.or(of_table)?;
    is_other_bit(job, row.process, charted, diameter).then_some(diameter)
}

/// A job that names its row means that bit, and its own kerf is then a measured one.
pub fn is_other_bit(job: &Settings, process: Process, charted: f64, diameter: f64) -> bool {
    let is_measured = job.chart.consumable.is_some() && job.chart.kerf.is_some();
    process == Process::Router && !is_measured && (diameter - charted).abs() > Bit::SAME_DIAMETER
}

/// For a `row` that is for another bit. A feed that suits one may break a thinner one.
pub fn question_feed(job: &Settings, row: &Row, diameter: f64, warnings: &mut Vec<Diagnostic>) {
    let caution = if own_feed(job, main_bit(job, row.process, Some(diameter))).is_none() {
        text!(
            "the job has a {} bit, and the cut chart's feed is for the {}: check that it suits, or {pass} {feed=}",
            Text::length(diameter),
            &row.consumable
        )
    } else if row.starting_for().is_some() {
        text!(
            "the job has a {} bit, and the cut chart's row is an untried one for another: cut a test piece and measure its kerf",
            Text::length(diameter)
        )
    } else {
        return;
    };
    warn_once(warnings, Diagnostic::caution(caution));
}

/// The feed that the job gives in place of the chart's: by itself, for its main `bit`, or for the operation `cut`.
pub fn own_feed(job: &Settings, bit: Option<Bit>) -> Option<f64> {
    let of_bit = bit.and_then(|bit| bit.feed);
    let of_operation = job.technique.usual_operation(OperationKind::Cut).feed;
    job.chart.feed.or(of_bit).or(of_operation)
}
