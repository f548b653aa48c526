//! Turns runs of short lines back into the arcs that they stand for.

use std::f64::consts::{PI, TAU};

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::curve::Loop;
use crate::drawing::nearby::SAME_POINT;
use crate::drawing::notes::Notes;
use crate::geometry::{Contour, Edge, Point, Vec2, fit_arcs};
use crate::settings::USUAL_JOIN;

/// Facets turn by at most a sixteenth of a circle each. Coarser corners are meant.
const SHARPEST_FACET: f64 = TAU / 16.0 + 1e-3;
/// A run has at least so many lines, none over so many times as long as its neighbour.
const SHORTEST_RUN: usize = 4;
const MOST_UNEVEN: f64 = 4.0;
/// A whole polygon on one circle is surely meant as that, so it may stray this far, in millimetres.
const CIRCLE_TOLERANCE: f64 = 0.05;
/// A circle strays by at most this share of its radius: however small it is, an oval or a rounded square is none.
const CIRCLE_SHARE: f64 = 0.015;

/// Joining, and smoothing within `tolerance`, move a contour by less than this many millimetres.
pub fn most_moved(tolerance: f64) -> f64 {
    USUAL_JOIN + tolerance.max(CIRCLE_TOLERANCE)
}

/// The arcs stay within `tolerance` of the lines. With a tolerance of 0, every line is kept.
pub fn smooth(loops: &mut [Loop], tolerance: f64, notes: &mut Notes) {
    if tolerance <= 0.0 {
        return;
    }
    let mut spots = Vec::new();
    for Loop { contour, .. } in loops {
        let tidy = contour.without_edges_under(SAME_POINT);
        let refitted = circle(&tidy, tolerance.max(CIRCLE_TOLERANCE))
            .unwrap_or_else(|| with_arcs(&tidy, tolerance));
        let arcs = |contour: &Contour| contour.edges().iter().filter(|edge| edge.is_arc()).count();
        if arcs(&refitted) > arcs(contour) {
            spots.push(refitted.edges()[0].start);
            *contour = refitted;
        }
    }
    notes.tell_of(&spots, "contour", |contours, at| {
        Diagnostic::repaired(text!(
            "made arcs of the facets of {}, {}; {smooth=0} keeps them",
            contours,
            at
        ))
    });
}

fn continues(before: &Edge, after: &Edge) -> bool {
    let ratio = before.length() / after.length();
    !before.is_arc()
        && !after.is_arc()
        && ratio.max(ratio.recip()) <= MOST_UNEVEN
        && Contour::turn_between(before, after).abs() <= SHARPEST_FACET
}

/// The circle of the same area, if the contour is a fine polygon within `tolerance` of it.
fn circle(contour: &Contour, tolerance: f64) -> Option<Contour> {
    let edges = contour.edges();
    let first = edges.first()?.start;
    let moment = edges.iter().fold(Vec2::ZERO, |sum, edge| {
        sum + (edge.midpoint() - first) * edge.length()
    });
    let centre = first + moment / contour.length();
    let radius = (contour.area() / PI).sqrt();
    let is_near = |point: Point| {
        (point.distance(centre) - radius).abs() <= tolerance.min(CIRCLE_SHARE * radius)
    };
    let is_round = contour.corners().all(|(before, after)| {
        continues(before, after) && is_near(after.start) && is_near(after.midpoint())
    });
    is_round.then(|| Contour::circle(centre, radius))
}

fn with_arcs(contour: &Contour, tolerance: f64) -> Contour {
    let mut edges = contour.edges().to_vec();
    // Starting at a corner leaves no run in two.
    let corner = (1..edges.len()).find(|&i| !continues(&edges[i - 1], &edges[i]));
    edges.rotate_left(corner.unwrap_or(0));
    let refit = |run: &[Edge]| {
        let points: Vec<_> = run
            .iter()
            .map(|edge| edge.start)
            .chain([run[run.len() - 1].end])
            .collect();
        let fitted = if run.len() >= SHORTEST_RUN {
            fit_arcs(&points, tolerance)
        } else {
            Vec::new()
        };
        let saves_a_third = 3 * fitted.len() <= 2 * run.len();
        if fitted.is_empty() || !saves_a_third {
            run.to_vec()
        } else {
            fitted
        }
    };
    Contour::from_edges(
        &edges
            .chunk_by(continues)
            .flat_map(refit)
            .collect::<Vec<_>>(),
    )
}
