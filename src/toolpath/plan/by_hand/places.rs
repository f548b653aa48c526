//! Between places on a part's edge, as edits hold them, and the paths of the torch's centre.

use crate::diagnostic::{Text, text};
use crate::geometry::{Edge, Point, Transform};
use crate::toolpath::circuit::Circuit;
use crate::toolpath::edited::PathId;
use crate::toolpath::kerf::KerfedPart;

/// In millimetres: how far a place may lie off the part's edge.
const REACH: f64 = 1.0;
/// And how much more than half a kerf a path may lie off the contour that it cuts.
const PLAY: f64 = 0.05;
/// An edit that is followed this near to its place, in millimetres, counts as followed.
pub const NEAR_ENOUGH: f64 = 1.0;

/// The point of `edges` that is nearest to `point`.
pub fn nearest<'a>(edges: impl IntoIterator<Item = &'a Edge>, point: Point) -> Point {
    let points = edges.into_iter().map(|edge| edge.nearest(point));
    points
        .min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
        .unwrap_or(point)
}

/// The path that cuts a place. `None` if that is off the part, or on a hole that is drilled or left uncut.
pub fn path_at(part: &KerfedPart, place: Point, kerf: f64) -> Option<PathId> {
    let contours = part.drawn.shape.contours();
    let (off_contour, contour) = contours
        .map(|own| (own.distance_to(place), own))
        .min_by(|a, b| a.0.total_cmp(&b.0))?;
    let off = |path: PathId| {
        let on_path = nearest(part.edges_of(path), place);
        let off = on_path.distance(place);
        let is_own = match path {
            PathId::Slit(_) => off <= REACH.min(off_contour),
            _ => {
                off_contour <= REACH
                    && off <= kerf + REACH
                    && contour.distance_to(on_path) <= kerf / 2.0 + PLAY
            }
        };
        is_own.then_some((off, path))
    };
    let found = part.paths().filter_map(off);
    found.min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1)
}

/// The place that a path cuts where it passes nearest to `point`, to a micron.
pub fn place_near(part: &KerfedPart, path: PathId, point: Point) -> (f64, f64) {
    let on_path = nearest(part.edges_of(path), point);
    let place = match path {
        PathId::Slit(_) => on_path,
        _ => nearest(part.drawn.shape.edges(), on_path),
    };
    (to_a_micron(place.x), to_a_micron(place.y))
}

/// That is as fine as any edit needs, and keeps the numbers in JSON short.
pub fn to_a_micron(length: f64) -> f64 {
    (length * 1e3).round() / 1e3
}

/// A place that stands for a whole path: the middle of its longest edge, which is far from any other.
pub fn place_on(part: &KerfedPart, path: PathId) -> (f64, f64) {
    let edges = part.edges_of(path).iter();
    let longest = edges.max_by(|a, b| a.length().total_cmp(&b.length()));
    place_near(part, path, longest.map_or(Point::ZERO, Edge::midpoint))
}

/// Distances along a circuit, from `along` outwards both ways, in steps that grow.
pub fn outwards(circuit: &Circuit, along: f64) -> impl Iterator<Item = f64> {
    /// In millimetres, and as a share of the way so far.
    const LEAST_STEP: f64 = 0.25;
    const GROWTH: f64 = 0.08;
    let length = circuit.length;
    let next = |shift: &f64| Some(shift + LEAST_STEP.max(GROWTH * shift));
    let shifts = std::iter::successors(Some(LEAST_STEP), next);
    let both_ways = shifts
        .take_while(move |&shift| shift < length / 2.0)
        .flat_map(|shift| [shift, -shift]);
    let all = std::iter::once(0.0).chain(both_ways);
    all.map(move |shift| (along + shift).rem_euclid(length))
}

/// The shorter way round a circuit between two distances along it.
pub fn apart(circuit: &Circuit, one: f64, other: f64) -> f64 {
    let ahead = (one - other).rem_euclid(circuit.length);
    ahead.min(circuit.length - ahead)
}

/// As in "the hole at (12.00, 40.00)", with that point on the sheet.
pub fn named(part: &KerfedPart, path: PathId, to_sheet: &Transform) -> Text {
    let at = Text::point(to_sheet.point(part.middle_of(path)));
    match path {
        PathId::Outline => text!("its outline"),
        PathId::Hole(_) => text!("its hole at {}", at),
        PathId::Slit(_) => text!("its open cut at {}", at),
    }
}
