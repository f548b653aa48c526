//! A part as the searches see it, and its orientations.

use std::ops::Range;

use crate::geometry::{Contour, NoFitOperand, Rect, Shape, Transform, Vec2};
use crate::nest::engine::poses::{self, FULL_TURN, Ticks};

/// An item moved to the origin and, if it may turn freely, squared up.
pub struct PartKind {
    pub quantity: usize,
    /// The item's centre as drawn, and the angle that squares it up.
    pub centre: Vec2,
    pub squaring: f64,
    /// The true area, holes left out.
    pub area: f64,
    /// The square root of the hull's area: the part's size as one length.
    pub size: f64,
    /// Of the search's outline.
    pub hull: Contour,
    /// See [`poses::flats`].
    pub flats: Vec<f64>,
    /// Whether it has a hole or a pocket that could hold another part.
    pub is_hollow: bool,
    /// The true shape with half the gap around it.
    pub grown: Shape,
    /// The search's outline, and the same made ready for no-fit polygons.
    pub outline: Shape,
    pub operand: NoFitOperand,
    /// Whether the search sees less than there is: a simplified outline, or only some angles.
    pub is_approximate: bool,
    /// The smallest turn that leaves the search's outline as it is.
    pub period: Ticks,
    pub poses: Range<u32>,
    /// Those most worth trying: the quarter or eighth turns of a part that may turn freely, otherwise all.
    pub usual_poses: Vec<u32>,
}

/// A kind in one orientation.
#[derive(Clone, Debug)]
pub struct Pose {
    pub kind: u32,
    pub mirrored: bool,
    pub degrees: f64,
    /// The angle, less whole periods.
    pub ticks: Ticks,
    /// The turn by `ticks`, and by half a turn more.
    pub frames: [Transform; 2],
    /// The box of the true part, which must stay on the blank.
    pub bounds: Rect,
    /// The box of the search's outline.
    pub reach: Rect,
}

impl Pose {
    /// `shapes` are the true part and the search's outline.
    pub(super) fn new(
        kind: u32,
        mirrored: bool,
        degrees: f64,
        period: Ticks,
        shapes: [&Shape; 2],
    ) -> Self {
        let turn = |degrees: f64| Transform::new(mirrored, degrees, Vec2::ZERO);
        let ticks = poses::ticks(degrees) % period;
        let [bounds, reach] =
            shapes.map(|shape| shape.outer().transformed(&turn(degrees)).bounds());
        let frames =
            [0, FULL_TURN / 2].map(|more| turn(poses::degrees(ticks) + poses::degrees(more)));
        Self {
            kind,
            mirrored,
            degrees,
            ticks,
            frames,
            bounds,
            reach,
        }
    }
}
