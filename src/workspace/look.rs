//! One part of a job as the app shows it: what was read, and where the trouble is.

use std::collections::BTreeMap;

use serde::Serialize;

use super::detail;
use crate::diagnostic::{Diagnostic, Text};
use crate::drawing::{DrawingOptions, Notes};
use crate::error::{Error, Result};
use crate::job::{CutJob, Order, gather_with};
use crate::model::Part;

/// So many of a drawing's edges are shown.
const MOST_EDGES: usize = 100_000;

#[derive(Default, Serialize)]
pub struct Look {
    parts: Vec<Part>,
    /// Each edge as it was drawn: from x and y, to x and y, and its bulge.
    drawn: Vec<[f32; 5]>,
    units: Option<Text>,
    /// What its lengths have been multiplied by.
    scale: f64,
    /// Each with its operation as a rule would give it, which is empty if the operator must choose it.
    layers: BTreeMap<String, String>,
    colours: BTreeMap<String, String>,
    /// Those that the job and its machine have named, each with its kind.
    operations: BTreeMap<String, &'static str>,
    notes: Vec<Diagnostic>,
    refusal: Option<Error>,
}

/// The job's first input. A drawing that is refused is a result too.
pub fn look(job: &CutJob) -> Result<Look> {
    let settings = job.settings();
    settings.check_ranges()?;
    let reading = DrawingOptions::of(&settings);
    let Some((input, (path, options))) = job
        .inputs
        .first()
        .and_then(|input| Some((input, input.drawing(&reading)?)))
    else {
        return Ok(Look {
            parts: gather_with(&job.inputs, &reading, &settings.lists)?.parts,
            ..Look::default()
        });
    };
    let mut order = Order::default();
    let mut notes = Notes {
        drawn: Some(Vec::new()),
        ..Notes::default()
    };
    let read = match path {
        Some(path) => order.add_drawing(&path, input, &options, &mut notes),
        None => Err(Error::file(
            "the drawing is not in the job",
            "drop it here too",
        )),
    };
    notes.list.extend(detail::warnings(&settings, &order.parts));
    let drawn = notes.drawn.iter().flatten().take(MOST_EDGES);
    let operations = options
        .operations
        .values()
        .map(|own| (own.name.clone(), own.kind.name()));
    Ok(Look {
        parts: order.parts,
        drawn: drawn
            .map(|edge| {
                [
                    edge.start.x,
                    edge.start.y,
                    edge.end.x,
                    edge.end.y,
                    edge.bulge,
                ]
                .map(|value| value as f32)
            })
            .collect(),
        units: read.clone().ok(),
        scale: notes.scale.unwrap_or(1.0),
        layers: notes.layers.clone(),
        colours: notes.colours.clone(),
        operations: operations.collect(),
        notes: notes.diagnostics(),
        refusal: read.err(),
    })
}
