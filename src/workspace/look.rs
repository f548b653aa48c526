//! One part of a job as the app shows it: what was read, and where the trouble is.

use std::collections::BTreeMap;

use serde::Serialize;

use super::detail;
use crate::diagnostic::{Diagnostic, Text};
use crate::drawing::{DrawingOptions, Notes};
use crate::error::{Error, Result};
use crate::job::{CutJob, Input, Order, gather_with};
use crate::model::Part;
use crate::parallel;
use crate::settings::Settings;

/// So many of a drawing's edges are shown.
const MOST_EDGES: usize = 100_000;
const MOST_SMALL_EDGES: usize = 3000;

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
    let kerf = detail::Kerf::of(&settings);
    let first = job.inputs.first();
    Ok(first.map_or_else(Look::default, |input| look_at(input, &settings, kerf)))
}

/// Each of the job's inputs, with no more than a small picture needs.
pub fn glances(job: &CutJob) -> Result<Vec<Look>> {
    let settings = job.settings();
    settings.check_ranges()?;
    let kerf = detail::Kerf::of(&settings);
    let glance = |input: &Input| {
        let mut look = look_at(input, &settings, kerf);
        let is_refused = look.refusal.is_some();
        look.drawn
            .truncate(if is_refused { MOST_SMALL_EDGES } else { 0 });
        look
    };
    let threads = job.budget().thread_count();
    Ok(parallel::map(&job.inputs, threads, glance))
}

fn look_at(input: &Input, settings: &Settings, kerf: Option<detail::Kerf>) -> Look {
    let reading = DrawingOptions::of(settings);
    let Some((path, options)) = input.drawing(&reading) else {
        return match gather_with(std::slice::from_ref(input), &reading, &settings.lists) {
            Ok(order) => Look {
                parts: order.parts,
                ..Look::default()
            },
            Err(error) => Look {
                refusal: Some(error),
                ..Look::default()
            },
        };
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
    notes.list.extend(
        kerf.into_iter()
            .flat_map(|kerf| kerf.warnings(&order.parts)),
    );
    let drawn = notes.drawn.iter().flatten().take(MOST_EDGES);
    let operations = options
        .operations
        .values()
        .map(|own| (own.name.clone(), own.kind.name()));
    Look {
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
    }
}
