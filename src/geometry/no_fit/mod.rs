//! No-fit polygons of lines and arcs, by convolution and trimming.
//!
//! The convolution of two contours is a set of closed curves whose winding number at a point
//! counts the separate overlaps of the two shapes in that relative position. The no-fit polygon
//! is the border of the region where the count is zero.
//!
//! Both shapes are first shrunk by a tiny *slack*. An exact fit, which is a point or a line of
//! no area, then shows as a loop or inlet a few slacks wide, and needs no case of its own.
//!
//! The convolution is that of Guibas, Ramshaw and Stolfi (1983), which Wein (2006) uses for Minkowski sums. Whitwell
//! (2004) nests on no-fit polygons of lines and arcs too, but finds them by orbiting.

mod convolution;
mod loops;
mod operand;
#[cfg(test)]
mod tests;
mod trim;
mod winding;

pub use operand::NoFitOperand;

use super::{Contour, Rect, Transform, Vec2};
use convolution::convolve;

/// Shares of the slack, tried in turn until the trimmed curves close. A different share breaks
/// whichever coincidence defeated the last. None is a round number, so that drawn sizes are
/// unlikely to match it.
const SLACK_SHARES: [f64; 4] = [0.973, 0.811, 0.659, 0.533];
/// Points nearer than this share of the slack are the same point.
const SAME_POINT: f64 = 0.01;

/// The translations of a moving shape at which it overlaps a fixed one.
#[derive(Clone, Debug)]
pub struct NoFit {
    /// Overlap lies on the left: one anticlockwise loop, and a clockwise loop around each
    /// enclosed region where the moving shape is free.
    pub loops: Vec<Contour>,
    /// False if rounding defeated the trimming, and the loops forbid more than they need to.
    pub exact: bool,
}

impl NoFit {
    /// `turn` turns or mirrors the moving shape about its origin. Positions outside the result
    /// overlap by at most four times the operands' slack.
    pub fn new(fixed: &NoFitOperand, moving: &NoFitOperand, turn: &Transform) -> Self {
        let half_turn = Transform::new(false, 180.0, Vec2::ZERO);
        let reflected = |contour: &Contour| contour.transformed(turn).transformed(&half_turn);
        let same_point = SAME_POINT * fixed.slack;
        // `free` is the winding number where the shapes are apart.
        let border = |fixed_index: usize, moving_index: usize, free: i32| {
            (0..SLACK_SHARES.len()).find_map(|attempt| {
                let a = fixed.shrunk(fixed_index, attempt);
                let b = reflected(&moving.shrunk(moving_index, attempt));
                let pieces = trim::border(&convolve(&a, &b), free, same_point);
                let found = loops::chain(&pieces, same_point)?;
                let outlines = found
                    .iter()
                    .filter(|found| found.signed_area() > 0.0)
                    .count();
                (outlines == usize::from(free == 0)).then_some(found)
            })
        };

        let still = fixed.shape.outer();
        let moved = reflected(moving.shape.outer());
        let mut results = vec![border(0, 0, 0)];
        for (index, hole) in fixed.shape.holes().iter().enumerate() {
            if may_hold(hole, &moved, fixed.slack) {
                results.push(border(index + 1, 0, -1));
            }
        }
        for (index, hole) in moving.shape.holes().iter().enumerate() {
            if may_hold(&reflected(hole), still, fixed.slack) {
                results.push(border(0, index + 1, -1));
            }
        }

        let exact = results.iter().all(Option::is_some);
        results[0].get_or_insert_with(|| vec![sum_of_boxes(still.bounds(), moved.bounds())]);
        Self {
            loops: results.into_iter().flatten().flatten().collect(),
            exact,
        }
    }
}

/// It holds the no-fit polygon of any shapes in these boxes, so it can stand in for one that was not found.
fn sum_of_boxes(a: Rect, b: Rect) -> Contour {
    Contour::rectangle(Rect::new(
        a.x0 + b.x0,
        a.y0 + b.y0,
        a.x1 + b.x1,
        a.y1 + b.y1,
    ))
}

/// Besides saving work, this rules out a guest that could cover the whole hole: the one position
/// where the winding number would not count overlaps.
fn may_hold(hole: &Contour, guest: &Contour, slack: f64) -> bool {
    let room = hole.bounds().inflate(2.0 * slack, 2.0 * slack);
    let needed = guest.bounds();
    room.width() >= needed.width()
        && room.height() >= needed.height()
        && hole.area() + slack * hole.length() / 2.0 >= guest.area()
}
