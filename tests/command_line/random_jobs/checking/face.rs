//! What is done to the face of the sheet, which the judge does not know: marks, fills, labels and spots.

use std::f64::consts::FRAC_PI_4;

use kurbo::Point;

use super::super::geometry::{Edge, Region, Strokes, Vertices};
use super::super::making::Job;
use super::super::posts::Process;
use super::super::trial::{Outcome, Trial, ensure};
use super::layout::{Label, Part};
use super::program::{Move, Work};

/// In millimetres: the widest interval that a job gives its fills.
const INTERVAL: f64 = 0.5;

fn probes(edge: Edge) -> [Point; 3] {
    [edge.from, edge.at(0.5), edge.to]
}

fn is_near_label(label: &Label, point: Point) -> bool {
    // Descenders hang below the capitals' height.
    point.distance(label.centre()) < (label.width / 2.0).hypot(label.height)
}

/// Every mark, fill and label of the `parts` is made, and nothing else is marked but the `offcuts`.
pub fn check_marks(
    trial: &Trial,
    job: &Job,
    marked: &[Edge],
    parts: &[Part],
    offcuts: &[Region],
) -> Outcome {
    if !job.marks() {
        return ensure(marked.is_empty(), || "something is marked".into());
    }
    let tolerance = super::tolerance(job);
    let strokes = Strokes::new(marked.iter().copied());
    let is_engraved = job.post.process == Process::Laser;
    let mut lines = Vec::new();
    for part in parts {
        let name = &part.id;
        let marks = part.drawn_marks().iter().flat_map(Vertices::open_edges);
        let outlines = part.fills.iter().flat_map(Region::edges);
        let mut wanted: Vec<_> = marks.map(|edge| (edge, tolerance)).collect();
        let reach = if is_engraved {
            2.0 * INTERVAL
        } else {
            tolerance
        };
        wanted.extend(outlines.map(|edge| (edge, reach)));
        for &(edge, within) in &wanted {
            let missed = probes(edge)
                .into_iter()
                .find(|&at| !strokes.pass_near(at, within));
            ensure(missed.is_none(), || {
                format!("{name} is not marked at {missed:?}")
            })?;
        }
        lines.extend(wanted.into_iter().map(|(edge, _)| edge));
        if let Some(label) = &part.label {
            let is_written = marked.iter().any(|edge| is_near_label(label, edge.from));
            ensure(is_written, || format!("{name} has no label"))?;
        }
    }
    let lines = Strokes::new(lines);
    let is_meant = |point: Point| {
        let is_on = |region: &Region| region.clearance(point) < tolerance;
        let is_in_label = |part: &Part| {
            part.label
                .as_ref()
                .is_some_and(|own| is_near_label(own, point))
                && is_on(&part.region)
        };
        let is_in_fill = |part: &Part| is_engraved && part.fills.iter().any(is_on);
        parts
            .iter()
            .any(|part| is_in_label(part) || is_in_fill(part))
            || lines.pass_near(point, tolerance)
            || offcuts.iter().any(is_on)
    };
    if !marked.is_empty() {
        trial.note("check", "marks, fills and labels against the layout");
    }
    let stray = marked
        .iter()
        .copied()
        .flat_map(probes)
        .find(|&at| !is_meant(at));
    ensure(stray.is_none(), || {
        format!("there is a stray mark at {stray:?}")
    })
}

/// Its centre and width, if it is as round as a hexagon.
fn round_polygon(hole: &Vertices) -> Option<(Point, f64)> {
    let across = hole.bounds().size().max_side();
    let share = hole.area() / (FRAC_PI_4 * across * across);
    let is_round = (0.82..1.02).contains(&share);
    is_round.then(|| (hole.bounds().center(), across))
}

/// Takes the holes that are only to be spotted out of the parts, and returns their centres.
pub fn take_spots(job: &Job, parts: &mut [Part]) -> Vec<Point> {
    let limit = job.options.length("spot").unwrap_or(0.0);
    let centre = |hole: &Vertices| {
        let round = hole.circle().or_else(|| round_polygon(hole));
        round.filter(|own| own.1 < limit).map(|own| own.0)
    };
    let mut centres = Vec::new();
    for part in parts {
        centres.extend(part.region.holes.iter().filter_map(centre));
        part.region.holes.retain(|hole| centre(hole).is_none());
    }
    centres
}

pub fn check_spots(trial: &Trial, job: &Job, moves: &[Move], centres: &[Point]) -> Outcome {
    for &centre in centres {
        let is_there = |own: &Move| {
            own.work == Work::Spotting && own.edge.to.distance(centre) < super::tolerance(job)
        };
        ensure(moves.iter().any(is_there), || {
            format!("there is no spot at {centre}")
        })?;
        trial.note("check", "spots against the layout");
    }
    Ok(())
}
