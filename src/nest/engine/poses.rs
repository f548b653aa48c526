//! The orientations that a search tries for each part.

use crate::geometry::{Contour, EdgeIndex, Rect, Shape, Transform, Vec2};
use crate::model::Rotations;
use crate::nest::problem::Item;

/// An angle in ten-millionths of a degree, so that differences of angles can be looked up.
pub type Ticks = u32;
pub const FULL_TURN: Ticks = 3_600_000_000;

pub fn ticks(degrees: f64) -> Ticks {
    ((degrees.rem_euclid(360.0) * 1e7).round() as Ticks) % FULL_TURN
}

pub fn degrees(ticks: Ticks) -> f64 {
    f64::from(ticks) / 1e7
}

/// The angle of the pose in which a part has this `rotation`.
pub fn less_squaring(rotation: f64, mirrored: bool, squaring: f64) -> f64 {
    rotation + if mirrored { squaring } else { -squaring }
}

/// The angle, in degrees, that lays the smallest rectangle around `hull` along x.
pub fn squaring_angle(hull: &Contour) -> f64 {
    // The best rectangle nearly always rests on a long edge, and a faceted curve has very many.
    const EDGES_TRIED: usize = 64;
    let mut edges: Vec<_> = hull.edges().iter().collect();
    edges.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let candidates = edges
        .iter()
        .take(EDGES_TRIED)
        .map(|edge| -edge.chord().atan2().to_degrees());
    let size = |angle: f64| {
        hull.transformed(&Transform::new(false, angle, Vec2::ZERO))
            .bounds()
            .size()
    };
    let (angle, best) = candidates.fold((0.0, size(0.0)), |best, angle| {
        let tried = size(angle);
        if tried.area() < best.1.area() * (1.0 - 1e-6) {
            (angle, tried)
        } else {
            best
        }
    });
    if best.height > best.width {
        angle + 90.0
    } else {
        angle
    }
}

/// The smallest turn about the origin that takes `shape` onto itself, among a few usual ones.
pub fn period(shape: &Shape, tolerance: f64) -> Ticks {
    let is_circle = |contour: &Contour| {
        contour
            .edges()
            .iter()
            .all(|edge| edge.is_arc() && edge.centre.to_vec2().hypot() <= tolerance)
    };
    if shape.contours().all(is_circle) {
        return 1;
    }
    let repeats = |order: &Ticks| {
        is_symmetric(
            shape,
            &Transform::new(false, 360.0 / f64::from(*order), Vec2::ZERO),
            tolerance,
        )
    };
    FULL_TURN / [8, 6, 4, 3, 2].into_iter().find(repeats).unwrap_or(1)
}

/// Whether `motion` takes every edge of `shape` onto its contours.
pub fn is_symmetric(shape: &Shape, motion: &Transform, tolerance: f64) -> bool {
    let bounds = shape.bounds();
    let moved = shape.outer().transformed(motion).bounds();
    if (bounds.origin() - moved.origin()).hypot() + (bounds.size() - moved.size()).to_vec2().hypot()
        > 4.0 * tolerance
    {
        return false;
    }
    let index = EdgeIndex::new(shape.edges().copied());
    let mut points = shape.edges().flat_map(|edge| [edge.start, edge.midpoint()]);
    points.all(|point| index.distance_to(motion.point(point), tolerance) < tolerance)
}

/// The angles to try, in degrees. A part that may turn freely gets `steps` even ones; if it `fits`
/// at none of them, it gets some at which it does.
pub fn angles(item: &Item, steps: u32, shape: &Contour, fits: impl Fn(Rect) -> bool) -> Vec<f64> {
    const FINE_STEPS: u32 = 1440;
    let even = |count: u32| (0..count).map(move |i| 360.0 * f64::from(i) / f64::from(count));
    let fits_at = |angle: &f64| {
        fits(
            shape
                .transformed(&Transform::new(false, *angle, Vec2::ZERO))
                .bounds(),
        )
    };
    match &item.rotations {
        Rotations::Only(angles) => angles.clone(),
        Rotations::Free if even(steps).any(|angle| fits_at(&angle)) => even(steps).collect(),
        Rotations::Free => {
            let fitting: Vec<_> = even(FINE_STEPS).filter(fits_at).collect();
            fitting
                .iter()
                .copied()
                .step_by(fitting.len().div_ceil(steps as usize).max(1))
                .collect()
        }
    }
}

/// An edge is worth lying on if it is at least this share of the part's size.
const SHORTEST_FLAT: f64 = 0.15;

/// The directions, in degrees, that the long straight edges of an outline face.
pub fn flats(outline: &Contour, size: f64) -> Vec<f64> {
    let long = outline
        .edges()
        .iter()
        .filter(|edge| !edge.is_arc() && edge.length() >= SHORTEST_FLAT * size);
    long.map(|edge| edge.chord().atan2().to_degrees() - 90.0)
        .collect()
}
