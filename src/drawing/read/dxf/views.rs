//! Picks the flat face among the views that Inventor and AutoCAD make of a solid.
//!
//! Model space holds each view at its true size, often one on top of another.

use std::ops::Range;
use std::rc::Rc;

use crate::diagnostic::{Text, text};
use crate::drawing::curve::Curve;
use crate::drawing::nearby::SAME_POINT;
use crate::drawing::notes::{Notes, layer_remedy};
use crate::drawing::read::sketch::Sketch;
use crate::drawing::style::Cause;
use crate::error::{Error, Result};
use crate::geometry::{BoxIndex, Contour, Edge, Point, Rect, Vec2, union_of};
use crate::model::Role;

/// A plate looks no larger from any side than from its face, but for its thickness. So the face has at least this share
/// of the largest view's area.
const LEAST_FACE: f64 = 0.7;
/// Views are laid in a row, this share of the longest side apart.
const SPACING: f64 = 0.2;
/// In millimetres.
const HULL_TOLERANCE: f64 = 0.1;
/// One plate needs no more views than this. With more, the drawing may show several parts.
const MOST_VIEWS: usize = 6;

struct View {
    /// The layer by which a rule can name it.
    name: String,
    /// Its places among the sketch's curves.
    curves: Range<usize>,
    bounds: Rect,
    /// Of its hull.
    area: f64,
    /// Whether its lines never branch, as the edges of a solid do at its corners.
    is_flat: bool,
    /// Whether a rule says to cut it.
    is_asked_for: bool,
}

/// Lays the views, which are `ranges` of the sketch's curves, side by side, and leaves out all but the face.
pub fn choose(ranges: &[Range<usize>], sketch: &mut Sketch, notes: &mut Notes) -> Result<()> {
    let mut views = Vec::new();
    for range in ranges {
        let name = format!("view {}", views.len() + 1);
        views.extend(View::new(name, range.clone(), sketch));
    }
    if views.len() < 2 {
        return Ok(());
    }
    lay_in_a_row(&views, sketch);
    if !views.iter().any(|view| view.is_asked_for) {
        let Some(face) = face(&views) else {
            if let Some(drawn) = &mut notes.drawn {
                drawn.extend(sketch.curves.iter().flat_map(|curve| &curve.edges));
            }
            return Err(ask(&views));
        };
        views.remove(face);
    }
    // Heights tell nothing in a projection.
    sketch.levels.clear();
    for view in views.iter().filter(|view| !view.is_asked_for) {
        view.leave_out(sketch);
    }
    Ok(())
}

fn face(views: &[View]) -> Option<usize> {
    if views.len() > MOST_VIEWS {
        return None;
    }
    let largest = views.iter().map(|view| view.area).fold(0.0, f64::max);
    let could_be = |&i: &usize| views[i].is_flat && views[i].area >= LEAST_FACE * largest;
    (0..views.len())
        .filter(could_be)
        .min_by(|&a, &b| views[b].area.total_cmp(&views[a].area))
}

/// Only flat views are offered. The lines of any other seldom make an outline.
fn ask(views: &[View]) -> Error {
    let mut flat: Vec<_> = views.iter().filter(|view| view.is_flat).collect();
    flat.sort_by(|a, b| b.area.total_cmp(&a.area));
    let offers = flat.iter().take(MOST_VIEWS).map(|view| {
        let size = Text::size(view.bounds.size());
        text!("{} for that of {}", layer_remedy(&view.name, "cut"), size)
    });
    let message = text!(
        "the drawing has {} views of solids, and it is not plain which is a flat plate",
        views.len()
    );
    let usual = "ask for the flat pattern of each part";
    if flat.is_empty() {
        return Error::drawing(message, usual);
    }
    let offers = Text::joined(offers, ", or ");
    Error::drawing(
        message,
        text!("{}; to cut a view as it is, {pass} {}", usual, offers),
    )
}

/// The first has its corner at the origin.
fn lay_in_a_row(views: &[View], sketch: &mut Sketch) {
    let sides = views.iter().map(|view| view.bounds.size().max_side());
    let gap = SPACING * sides.fold(0.0, f64::max);
    let mut corner = Point::ZERO;
    for view in views {
        let shift = corner - view.bounds.origin();
        for curve in &mut sketch.curves[view.curves.clone()] {
            for edge in &mut curve.edges {
                *edge = edge.translated(shift);
            }
        }
        corner += Vec2::new(view.bounds.width() + gap, 0.0);
    }
}

/// Whether three edges meet at a point, or one ends amid another.
fn branches(edges: &[Edge]) -> bool {
    let index = BoxIndex::new(edges.iter().map(Edge::bounds));
    let ways_from = |point: Point| {
        let near = index.near(point, SAME_POINT).map(|i| &edges[i]);
        let through = near.filter(|edge| edge.distance_to(point) <= SAME_POINT);
        let has_end =
            |edge: &Edge| edge.start.distance(point).min(edge.end.distance(point)) <= SAME_POINT;
        through
            .map(|edge| if has_end(edge) { 1 } else { 2 })
            .sum::<usize>()
    };
    let mut ends = edges.iter().flat_map(|edge| [edge.start, edge.end]);
    ends.any(|end| ways_from(end) > 2)
}

impl View {
    /// `None` if it has nothing to cut.
    fn new(name: String, curves: Range<usize>, sketch: &mut Sketch) -> Option<Self> {
        let is_cut = |curve: &&Curve| curve.style.role == Role::Cut;
        let cuts = sketch.curves[curves.clone()].iter().filter(is_cut);
        let edges: Vec<Edge> = cuts.flat_map(|curve| curve.edges.clone()).collect();
        if edges.is_empty() {
            return None;
        }
        let style = sketch.styles.get([&name, "", ""]);
        Some(Self {
            name,
            curves,
            bounds: union_of(edges.iter().map(Edge::bounds)),
            area: Contour::hull_of_edges(&edges, HULL_TOLERANCE).area(),
            is_flat: !branches(&edges),
            is_asked_for: style.cause == Cause::Chosen && style.is_asked_for,
        })
    }

    fn leave_out(&self, sketch: &mut Sketch) {
        let named_by = format!("{} of the solid", self.name);
        if self.is_flat {
            let remedy = layer_remedy(&self.name, "cut");
            sketch.advise(
                &named_by,
                text!("to cut that view instead, {pass} {}", remedy),
            );
        }
        let curves = &mut sketch.curves[self.curves.clone()];
        let style = Rc::new(curves[0].style.as_ignored(named_by));
        for curve in curves {
            curve.style = style.clone();
        }
    }
}
