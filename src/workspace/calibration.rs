//! Test pieces for a machine, and what is measured on them.

use super::load;
use super::machines::chart;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Text, text};
use crate::error::{Error, Result};
use crate::job::{CutJob, Input};
use crate::model::{Process, Unit, parse_length};
use crate::pipeline::{self, Test, TestPiece};
use crate::settings::{Settings, Supply};
use crate::shop::charts::{Cell, Row};

/// For a machine that has neither a usual sheet nor a table.
const ANY_PLATE: (f64, f64) = (1000.0, 1000.0);

/// `job` names the machine and the row of its chart.
pub fn test_piece(
    mut job: CutJob,
    test: Test,
    warnings: &mut Vec<Diagnostic>,
) -> Result<TestPiece> {
    let square = [
        [0.0, 0.0, 0.0],
        [20.0, 0.0, 0.0],
        [20.0, 20.0, 0.0],
        [0.0, 20.0, 0.0],
    ];
    job.inputs = vec![Input::from_contours("square", &square, &[], 1)?];
    job.change(|settings| {
        chart::own_path(settings)?;
        if settings.nesting.sheets.is_empty() {
            let (width, height) = settings.machine.table.unwrap_or(ANY_PLATE);
            settings.nesting.sheets = vec![Supply::sized(width, height)];
        }
        settings.nesting.uses_rack = false;
        settings.technique.torches = None;
        settings.output.name = Some(
            if test == Test::Kerf {
                "kerf-test"
            } else {
                "ladder-test"
            }
            .into(),
        );
        Ok::<_, Error>(())
    })?;
    let mut of_job = Vec::new();
    let prepared = load::prepared(&job, &mut of_job)?;
    // Its cautions ask for this very test.
    warnings.extend(
        of_job
            .into_iter()
            .filter(|warning| warning.kind() == DiagnosticKind::Guess),
    );
    pipeline::test_piece(&prepared, test, warnings)
}

/// What keeping a measured kerf would do, in millimetres.
#[derive(serde::Serialize)]
pub struct KerfChange {
    old: Option<f64>,
    new: f64,
    /// It is more likely a slip in measuring or typing.
    is_doubtful: bool,
}

pub fn kerf_change(settings: &Settings, side: &str) -> Result<KerfChange> {
    /// A chart is seldom out by more than this factor.
    const WIDEST_RATIO: f64 = 2.0;
    let new = kerf_from(side, settings.unit())?;
    let old = chart::kerf_in_force(settings)?;
    let is_doubtful = old.is_some_and(|old| new.max(old) > WIDEST_RATIO * new.min(old));
    Ok(KerfChange {
        old,
        new,
        is_doubtful,
    })
}

/// `side` is the square's, as it was typed.
fn kerf_from(side: &str, unit: Unit) -> Result<f64> {
    let length = parse_length(&side.replace(',', "."), unit);
    let length = length.ok_or_else(|| {
        Error::setting(
            format!("the square measures {side:?}"),
            "give one length, as in 48.6mm or 1.94in",
        )
    })?;
    pipeline::measured_kerf(length, unit)
}

/// Keeps the kerf that follows from the square's side, as it was typed.
pub fn keep_kerf(settings: &Settings, side: &str, warnings: &mut Vec<Diagnostic>) -> Result<Row> {
    let unit = settings.unit();
    let kerf = kerf_from(side, unit)?;
    let cells = [
        ("kerf", &*format!("{kerf:.4}mm")),
        ("source", "measured on a test piece"),
    ];
    let cells = cells.map(|(key, text)| Cell::new(key, text, unit));
    let row = chart::keep(settings, &cells, warnings)?;
    if row.process == Process::Router {
        warnings.push(Diagnostic::caution(text!(
            "a tool table overrides the chart: wherever one lists this bit, give it a diameter of {}",
            Text::length(kerf)
        )));
    }
    Ok(row)
}
