//! The pieces of a cut sheet that are worth putting back on the rack.

use crate::geometry::{Contour, Edge, Rect, Region, Shape, Vec2, union_of};
use crate::model::OffcutShape;
use crate::model::Sheet;
use crate::settings::Booking;

/// An offcut's outline may fall short of the material by this share of the least width, so that it has few corners.
const COARSENESS: f64 = 0.04;

/// In millimetres. A knife has no kerf, and the outline round its straight cut must still have an area.
const LEAST_CLEARANCE: f64 = 0.01;

/// A convex outline around whatever comes within `clearance` of some edges.
pub fn swept(edges: impl Iterator<Item = Edge>, clearance: f64) -> Contour {
    let clearance = clearance.max(LEAST_CLEARANCE);
    let size = |edge: &Edge| edge.sagitta().max(f64::MIN_POSITIVE) / 8.0;
    let corners = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(Vec2::from);
    let around = |edge: Edge| {
        edge.flattened(size(&edge))
            .chain([edge.end])
            .flat_map(move |point| corners.map(|corner| point + corner * (clearance + size(&edge))))
    };
    Contour::hull_of(edges.flat_map(around))
}

pub fn is_worth_keeping(offcut: &Shape, booking: &Booking) -> bool {
    let size = offcut.bounds().size();
    let (a, b) = booking.leftovers.least;
    booking.leftovers.offcuts != OffcutShape::None
        && size.min_side() >= a.min(b)
        && size.max_side() >= a.max(b)
        && offcut.area() >= booking.least_area.max(a * b)
}

/// What lies clear of `used`. A sheet that is no rectangle gives true shapes.
pub fn offcuts(sheet: &Sheet, used: &[Contour], booking: &Booking) -> Vec<Shape> {
    let kept = |shapes: Vec<Shape>| {
        shapes
            .into_iter()
            .filter(|shape| is_worth_keeping(shape, booking))
            .collect::<Vec<_>>()
    };
    let whole = sheet.bounds();
    let narrowest = booking.leftovers.least.0.min(booking.leftovers.least.1);
    if booking.leftovers.offcuts == OffcutShape::Shapes
        || sheet.form.outer.is_some()
        || !sheet.form.holes.is_empty()
    {
        let tolerance = COARSENESS * narrowest;
        let shape = sheet.shape();
        let sag = tolerance / 50.0;
        let material = Region::of(&shape, sag).grown(if shape.edges().any(Edge::is_arc) {
            -sag
        } else {
            0.0
        });
        let used = Region::union(
            used.iter()
                .map(|outline| Region::of(&outline.clone().into(), tolerance)),
        );
        return kept(
            material
                .without(&used.grown(tolerance))
                .opened(narrowest)
                .simplified(tolerance)
                .within(&material)
                .shapes(),
        );
    }
    let Rect { x1: x, y1: y, .. } = union_of(used.iter().map(Contour::bounds)).intersect(whole);
    let right = Rect { x0: x, ..whole };
    let top = Rect { y0: y, ..whole };
    let ways = [
        [top, Rect { y1: y, ..right }],
        [right, Rect { x1: x, ..top }],
    ];
    let shapes = |way: [Rect; 2]| {
        kept(
            way.into_iter()
                .filter(|strip| strip.area() > 0.0)
                .map(|strip| Contour::rectangle(strip).into())
                .collect(),
        )
    };
    // Of two ways that keep as much, the one with the larger piece is better.
    let rank = |offcuts: &Vec<Shape>| {
        offcuts
            .iter()
            .map(|offcut| offcut.area().powf(1.1))
            .sum::<f64>()
    };
    ways.map(shapes)
        .into_iter()
        .max_by(|a, b| rank(a).total_cmp(&rank(b)))
        .unwrap_or_default()
}
