//! A part in the press, and its share of the state.

use super::body::Body;
use crate::geometry::Vec2;

/// A turn is measured by how far it moves a point this share of the part's size from its centre,
/// which makes it about as stiff as a shift.
pub const LEVER: f64 = 0.5;

/// A part on the sheet. Its state is three numbers: x, y and its turn from `degrees`.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub body: &'a Body,
    pub mirrored: bool,
    pub degrees: f64,
    pub may_turn: bool,
    /// An obstacle, which takes any force.
    pub is_fixed: bool,
}

impl Member<'_> {
    pub fn degrees_at(&self, state: &[f64]) -> f64 {
        self.degrees + (state[2] / (LEVER * self.body.size)).to_degrees()
    }

    /// Adds to its part of a gradient that `force` acts on it at `arm` from its centre.
    pub fn push(&self, gradient: &mut [f64], arm: Vec2, force: Vec2) {
        if self.is_fixed {
            return;
        }
        gradient[0] -= force.x;
        gradient[1] -= force.y;
        gradient[2] -= if self.may_turn {
            arm.cross(force) / (LEVER * self.body.size)
        } else {
            0.0
        };
    }
}

pub fn centre(state: &[f64], member: usize) -> Vec2 {
    Vec2::new(state[3 * member], state[3 * member + 1])
}
