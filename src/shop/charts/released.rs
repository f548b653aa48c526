//! Reads a chart of format 1, whose rows are six or seven numbers in millimetres.

use rustc_hash::FxHashSet;
use serde::Deserialize;
use toml::Spanned;

use super::row::{Row, consumable_name};
use crate::diagnostic::{Place, text};
use crate::error::{Error, Result};
use crate::model::{ChartValues, Material, Process, Thickness, material_name};
use crate::settings::{ChartField, KeyFile, limits};

const COLUMNS: &str = "a row holds thickness, kerf, feed, pierce delay, pierce height and cut height, and then the arc voltage if it is known";
/// What follows the thickness.
const FIELDS: [&str; 6] = [
    "kerf",
    "feed",
    "pierce-delay",
    "pierce-height",
    "cut-height",
    "volts",
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    material: Vec<Material>,
    #[serde(default)]
    chart: Vec<Chart>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Chart {
    process: Process,
    material: String,
    /// A copy of the release's built-in chart has it.
    #[serde(rename = "machine")]
    _machine: Option<String>,
    amps: Option<Spanned<f64>>,
    rows: Vec<Spanned<Vec<f64>>>,
}

/// The rows, and the materials that have constants. Of two charts for the same thing, the first holds.
pub fn read(file: &KeyFile) -> Result<(Vec<Row>, Vec<Material>)> {
    let at = |start: usize| Place::of_line(file.line(start));
    let stored: Stored = toml::from_str(file.text).map_err(|cause| {
        let start = cause.span().map_or(0, |span| span.start);
        Error::chart(cause.message(), text!("{cli:see \"Cut charts\" in the manual}{app:export this machine's chart, to see the form that one has}")).within(at(start))
    })?;
    let mut seen = FxHashSet::default();
    let mut rows = Vec::new();
    for chart in &stored.chart {
        if let Some(amps) = chart
            .amps
            .as_ref()
            .filter(|amps| !limits::AMPS.contains(amps.get_ref()))
        {
            let message = format!("the current for {} is out of range", chart.material);
            let help = format!(
                "give from {} to {} amps",
                limits::AMPS.start(),
                limits::AMPS.end()
            );
            return Err(Error::chart(message, help).within(at(amps.span().start)));
        }
        let read = |numbers: &Spanned<Vec<f64>>| {
            row(chart, numbers.get_ref()).map_err(|error| error.within(at(numbers.span().start)))
        };
        let own = chart.rows.iter().map(read).collect::<Result<Vec<_>>>()?;
        let subject = |row: &Row| {
            (
                row.process.to_string(),
                material_name(&row.material),
                consumable_name(&row.consumable),
            )
        };
        if own.first().is_some_and(|first| seen.insert(subject(first))) {
            rows.extend(own);
        }
    }
    Ok((rows, stored.material))
}

fn row(chart: &Chart, numbers: &[f64]) -> Result<Row> {
    let fault = |what: &str| {
        Error::chart(
            format!("the row {numbers:?} for {} {what}", chart.material),
            COLUMNS,
        )
    };
    let (6..=7, [thickness, rest @ ..]) = (numbers.len(), numbers) else {
        return Err(fault("has too few or too many numbers"));
    };
    let mut values = ChartValues::default();
    for (name, &number) in FIELDS.into_iter().zip(rest) {
        ChartField::named(name)
            .filter(|field| field.range.contains(&number))
            .ok_or_else(|| fault("is out of range"))?;
        values.set_number(name, number);
    }
    if !limits::THICKNESS.contains(thickness) || !limits::kerf_of(chart.process).contains(&rest[0])
    {
        return Err(fault("is out of range"));
    }
    if let Some(amps) = &chart.amps {
        values.set_number("amps", *amps.get_ref());
    }
    let mut row = Row {
        process: chart.process,
        material: chart.material.clone(),
        thickness: Thickness::Length(*thickness),
        millimetres: *thickness,
        consumable: String::new(),
        values,
    };
    row.name_consumable_by_amps();
    Ok(row)
}
