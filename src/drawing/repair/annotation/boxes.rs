//! Finds the rectangles that are there for their lettering: text boxes, tables and scale bars.

use super::clusters::clusters;
use super::frame::is_upright;
use super::scene::{Findings, Scene, TOUCHING};
use crate::geometry::{Edge, Point, Rect, union_of};

/// In millimetres.
const TALLEST_TEXT_BOX: f64 = 25.0;
/// A text box is at most this share of the largest part's length high.
const TEXT_BOX_SHARE: f64 = 0.1;
/// Its text starts within this share of its height from its left side. A part's name has more room.
const WIDEST_PADDING: f64 = 0.6;
/// A table has two rows and two columns.
const LEAST_ENTRIES: usize = 4;
/// In millimetres.
const TALLEST_SCALE_BAR: f64 = 10.0;
const SCALE_BAR_IN_HEIGHTS: f64 = 8.0;
const LEAST_CELLS: usize = 3;
/// The figures at the ends of a scale bar stand within so many millimetres of it.
const FIGURE_REACH: f64 = 10.0;

pub fn find_text_boxes(scene: &Scene, findings: &mut Findings) {
    let longest = scene.bounds[scene.largest].size().max_side();
    let tallest = TALLEST_TEXT_BOX.min(TEXT_BOX_SHARE * longest);
    for own in (0..scene.loops.len()).filter(|&i| is_empty_box(scene, i)) {
        let bounds = scene.bounds[own];
        let is_snug = |text: Point| text.x - bounds.x0 <= WIDEST_PADDING * bounds.height();
        let is_low = bounds.height() <= tallest.min(bounds.width());
        if is_low && scene.texts_in(bounds).any(is_snug) {
            findings.leave_out(scene, own, "text frame");
        } else if scene.parents[own].is_none() && is_table(scene, bounds) {
            findings.leave_out(scene, own, "table");
        }
    }
}

fn is_empty_box(scene: &Scene, own: usize) -> bool {
    scene.children[own].is_empty() && is_upright(&scene.loops[own])
}

fn is_table(scene: &Scene, bounds: Rect) -> bool {
    scene.texts_in(bounds).count() >= LEAST_ENTRIES
        && scene.lines_in(bounds).any(is_level)
        && scene.lines_in(bounds).any(is_plumb)
}

/// A long, low row of cells, with a figure beside each end. The cells may be boxes, or lines across one box.
pub fn find_scale_bars(scene: &Scene, findings: &mut Findings) {
    let is_cell =
        |&i: &usize| scene.bounds[i].height() <= TALLEST_SCALE_BAR && is_empty_box(scene, i);
    let cells: Vec<_> = scene.outermost().filter(is_cell).collect();
    let boxes: Vec<_> = cells
        .iter()
        .map(|&i| scene.bounds[i].inset(TOUCHING))
        .collect();
    for row in clusters(&boxes) {
        let bar = union_of(row.iter().map(|&i| scene.bounds[cells[i]]));
        let has_figure_at = |x: f64| {
            let around = Rect::new(x, bar.y0, x, bar.y1).inset(FIGURE_REACH);
            scene.texts_in(around).any(|text| !bar.contains(text))
        };
        let dividers = || scene.lines_in(bar).filter(|line| is_plumb(line)).count();
        let is_bar = bar.height() <= TALLEST_SCALE_BAR
            && bar.width() >= SCALE_BAR_IN_HEIGHTS * bar.height()
            && has_figure_at(bar.x0)
            && has_figure_at(bar.x1)
            && row.len() + dividers() >= LEAST_CELLS;
        for &i in row.iter().filter(|_| is_bar) {
            findings.leave_out(scene, cells[i], "scale bar outline");
        }
    }
}

fn is_level(line: &Edge) -> bool {
    line.bounds().height() < TOUCHING && line.length() > TOUCHING
}

fn is_plumb(line: &Edge) -> bool {
    line.bounds().width() < TOUCHING && line.length() > TOUCHING
}
