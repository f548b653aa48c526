//! Takes away what a drawing shows for people to read: frames, sheets, dimensions, lettering and further views.
//!
//! Most of those could be parts too. So they go only from a drawing that shows itself to be annotated, by a frame or
//! a dimension, and never if the user has asked to have them cut.

mod arrows;
mod dimensions;
mod heads;
mod scene;
mod sheets;

pub use dimensions::strip_dimensions;

use super::frame;
use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;

/// `is_frame` is what the user has said of the outermost loop, if anything.
pub fn strip(
    loops: &mut Vec<Loop>,
    chains: &mut Vec<Curve>,
    clues: &Clues,
    is_frame: Option<bool>,
    notes: &mut Notes,
) {
    let is_framed = frame::strip(loops, chains, clues, is_frame, notes);
    if is_frame.is_none() && !is_framed && !sheets::strip(loops, notes) {
        frame::warn_of_lookalike(loops, notes);
    }
    arrows::strip(loops, chains, notes);
}
