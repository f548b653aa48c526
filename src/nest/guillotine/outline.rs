//! The rectangles and the convex polygon that stand in for a part.

use kurbo::Size;

use crate::error::Result;
use crate::geometry::{Convex, HalfPlane, Point, Rect, Transform, Vec2};
use crate::model::Rotations;
use crate::nest::{Item, Problem};

/// A polygon with more sides than this is cut to a simpler one.
const MOST_SIDES: usize = 12;
/// A further cut round a curve must free this share of the blank.
const LEAST_GAIN: f64 = 0.012;

/// One way to lay something in an upright box.
#[derive(Clone, Copy)]
pub struct Turn {
    pub size: Size,
    /// It takes the box's lower left corner to the origin.
    pub motion: Transform,
}

/// The boxes at these angles that fit a sheet, without those that hold another or are much larger than the least.
pub fn turns(
    problem: &Problem,
    slack: f64,
    motions: impl Iterator<Item = Transform>,
    bounds: impl Fn(&Transform) -> Rect,
) -> Vec<Turn> {
    const MOST_TURNS: usize = 4;
    let turn = |motion: Transform| {
        let bounds = bounds(&motion);
        Turn {
            size: bounds.size(),
            motion: motion.then(&Transform::shift(-bounds.origin().to_vec2())),
        }
    };
    let mut fitting: Vec<_> = motions
        .map(turn)
        .filter(|turn| problem.overhang(turn.size) <= slack)
        .collect();
    fitting.sort_by_key(|turn| (turn.size.area() as f32).to_bits());
    let mut kept: Vec<Turn> = Vec::new();
    for turn in fitting {
        let holds = |other: &Turn| {
            (other.size.width - turn.size.width).max(other.size.height - turn.size.height) <= slack
        };
        let is_loose = kept
            .first()
            .is_some_and(|least| turn.size.area() > 1.15 * least.size.area());
        if kept.len() < MOST_TURNS && !is_loose && !kept.iter().any(holds) {
            kept.push(turn);
        }
    }
    kept
}

pub fn turning(mirrored: bool, degrees: f64) -> Transform {
    Transform::new(mirrored, degrees, Vec2::ZERO)
}

/// The turns that lay each edge along x, and along y.
pub fn flush_turns(hull: &Convex) -> impl Iterator<Item = Transform> {
    let along_x = hull
        .edges()
        .map(|(from, to)| -(to - from).atan2().to_degrees());
    along_x
        .flat_map(|degrees| [degrees, degrees + 90.0])
        .map(|degrees| turning(false, degrees))
}

/// The boxes of a part by its true outline, smallest first. There is at least one.
pub fn turns_of(problem: &Problem, item: &Item, slack: f64) -> Result<Vec<Turn>> {
    const MOST_EDGES: usize = 90;
    let outer = item.shape.outer();
    let at = |angles: &mut dyn Iterator<Item = f64>| {
        let sides = |degrees: f64| {
            [false, true]
                .into_iter()
                .take(1 + usize::from(item.mirror))
                .map(move |mirrored| turning(mirrored, degrees))
        };
        turns(problem, slack, angles.flat_map(sides), |motion| {
            outer.transformed(motion).bounds()
        })
    };
    let found = match &item.rotations {
        Rotations::Only(angles) => at(&mut angles.iter().copied()),
        Rotations::Free => {
            let mut edges = outer
                .hull(1e-3 * outer.bounds().size().max_side())
                .edges()
                .to_vec();
            edges.sort_by(|a, b| b.length().total_cmp(&a.length()));
            let flush = edges
                .iter()
                .take(MOST_EDGES)
                .map(|edge| -edge.chord().atan2().to_degrees());
            let square = at(&mut std::iter::once(0.0)
                .chain(flush)
                .flat_map(|degrees| [degrees, degrees + 90.0]));
            if square.is_empty() {
                at(&mut (0..720).map(|i| f64::from(i) / 4.0))
            } else {
                square
            }
        }
    };
    if found.is_empty() {
        Err(problem.too_large(item).within(&item.source))
    } else {
        Ok(found)
    }
}

/// A convex polygon of few sides around a part, inside its box at the turn `home`.
pub fn outline_of(item: &Item, home: &Transform, slack: f64) -> Convex {
    let outer = item.shape.outer();
    let mut points: Vec<Point> = outer.flattened(2e-3 * outer.bounds().size().max_side());
    let hull = Convex::around(&mut points, slack);
    if hull.corners().len() <= MOST_SIDES && outer.edges().iter().all(|edge| !edge.is_arc()) {
        return hull;
    }
    let touching = |side: HalfPlane| HalfPlane {
        offset: outer.reach(side.normal),
        ..side
    };
    let sides: Vec<_> = hull.sides().map(touching).collect();
    let mut outline =
        Convex::rectangle(outer.transformed(home).bounds()).transformed(&home.inverse());
    while outline.corners().len() < MOST_SIDES {
        let areas = sides.iter().map(|&side| (outline.area_within(side), side));
        match areas.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((area, side)) if area < (1.0 - LEAST_GAIN) * outline.area() => {
                outline = outline.clipped(side, slack)
            }
            _ => break,
        }
    }
    outline
}
