//! Takes away what a drawing shows for people to read: frames, sheets, dimensions, lettering and further views.
//!
//! Most of those could be parts too. So they go only from a drawing that shows itself to be annotated, by a frame or
//! a dimension, and never if the user has asked to have them cut.

mod arrows;
mod boxes;
mod clusters;
mod dimensions;
mod figures;
mod frame;
mod heads;
mod leaders;
mod scene;
mod sheets;
mod strokes;
mod views;

pub use dimensions::strip_dimensions;

use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use scene::{Findings, Scene};

/// Takes away all but the dimensions, which have gone before the lines were joined.
pub fn strip(
    loops: &mut Vec<Loop>,
    chains: &mut Vec<Curve>,
    clues: &Clues,
    options: &DrawingOptions,
    notes: &mut Notes,
) {
    let is_framed = frame::strip(loops, chains, clues, options, notes);
    if options.frame.is_none() && !is_framed && !sheets::strip(loops, notes) {
        frame::warn_of_lookalike(loops, options, notes);
    }
    let has_arrows = arrows::strip(loops, chains, notes);
    let is_annotated = clues.is_annotated || is_framed || has_arrows;
    let is_thin = |own: &Loop| figures::is_hairline(own.contour.bounds());
    let is_plain = !is_annotated && clues.texts.is_empty() && !loops.iter().any(is_thin);
    if loops.len() < 2 || is_plain {
        return;
    }
    let scene = Scene::new(loops, chains, &clues.texts);
    let mut findings = Findings::new(&scene);
    let has_hairlines = figures::find_hairlines(&scene, &mut findings);
    boxes::find_scale_bars(&scene, &mut findings);
    if is_annotated {
        views::find(&scene, &clues.hatched, &mut findings);
        boxes::find_text_boxes(&scene, &mut findings);
    }
    if is_annotated || has_hairlines {
        figures::find_lettering(&scene, &clues.dimension_lines, &mut findings);
    }
    findings.carry_out(loops, chains, notes);
}
