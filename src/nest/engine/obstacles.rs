//! What a remnant lacks, and its keep-out zones, as shapes that the searches can treat as parts that never move.

use crate::geometry::{Contour, Rect, Region, Shape, simplify_outwards};
use crate::nest::problem::{Problem, StockSheet};

/// A piece with more edges than this is divided, so that the search need not simplify it.
const MOST_EDGES: usize = 16;
/// Growing a rough contour takes time with the square of its edges, so it first loses all but this many.
const MOST_TRACED_EDGES: usize = 1000;
/// Arcs are followed to this share of the sheet's shorter side.
const SAG: f64 = 3e-4;
/// A smaller piece is not divided, since simplifying it loses little.
const SMALLEST_TILE_IN_SAGS: f64 = 60.0;

/// They are grown so that a part, with half the gap around it, keeps the margin by touching them.
pub fn obstacles(problem: &Problem, sheet: &StockSheet) -> Vec<Shape> {
    if sheet.form.is_plain() {
        return Vec::new();
    }
    let bounds = sheet.bounds();
    let sag = SAG * bounds.size().min_side();
    // Chords lie within their arcs, so a curved shape grows by that much more.
    let curve = |shape: &Shape| {
        if shape.edges().any(|edge| edge.is_arc()) {
            sag
        } else {
            0.0
        }
    };
    let grown = |shape: &Shape| {
        let near = Region::rectangle(bounds.inset(problem.margin + sag));
        let mut lacking = Region::of(&smoothed(shape), sag).within(&near);
        // The sheet's box keeps the margin from an edge that runs along it.
        if !shape.holes().is_empty() {
            lacking = lacking.within(&Region::rectangle(bounds));
        }
        lacking.grown((problem.margin - problem.gap / 2.0).max(0.0) + curve(shape))
    };
    let fixed = sheet.form.fixed.iter().map(|part| {
        let near = Region::rectangle(bounds.inset(problem.gap));
        Region::of(part, sag)
            .grown(problem.gap / 2.0 + curve(part))
            .within(&near)
    });
    let shapes = problem.obstacles(&sheet.form, bounds);
    let all = Region::union(shapes.iter().map(grown).chain(fixed));
    tiles(all.shapes(), sag, problem.tolerance())
}

/// The same area in pieces that have few edges and no holes. Slivers that are well within the `tolerance` are left out.
fn tiles(mut pending: Vec<Shape>, sag: f64, tolerance: f64) -> Vec<Shape> {
    let mut tiles = Vec::new();
    while let Some(shape) = pending.pop() {
        let length = shape.bounds().size().max_side();
        if shape.area() < tolerance / 8.0 * length {
            continue;
        }
        let is_simple = shape.holes().is_empty() && shape.outer().edges().len() <= MOST_EDGES;
        if is_simple || length < SMALLEST_TILE_IN_SAGS * sag {
            tiles.push(shape.outer().clone().into());
            continue;
        }
        for half in halves(shape.bounds(), sag) {
            pending.extend(
                Region::of(&shape, sag)
                    .within(&Region::rectangle(half))
                    .shapes(),
            );
        }
    }
    tiles
}

/// Of a box that is divided across its longer side. They reach beyond it by `rim`.
fn halves(bounds: Rect, rim: f64) -> [Rect; 2] {
    let mut first = bounds.inset(rim);
    let mut second = first;
    let middle = bounds.center();
    if bounds.width() > bounds.height() {
        first.x1 = middle.x;
        second.x0 = middle.x;
    } else {
        first.y1 = middle.y;
        second.y0 = middle.y;
    }
    [first, second]
}

/// A shape that covers this one, and whose contours have at most [`MOST_TRACED_EDGES`].
fn smoothed(shape: &Shape) -> Shape {
    let smooth = |contour: &Contour| {
        let is_traced = contour.edges().len() > MOST_TRACED_EDGES;
        if is_traced {
            simplify_outwards(contour, MOST_TRACED_EDGES)
        } else {
            contour.clone()
        }
    };
    Shape::new(
        smooth(shape.outer()),
        shape.holes().iter().map(smooth).collect(),
    )
}
