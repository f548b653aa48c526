//! Finds the frame and title block of a technical drawing, and takes them away.
//!
//! A plate can be as large as a sheet of paper and have text on it. So a frame must show more: a title
//! block with lettering in one corner, or the size of paper and a second border.

mod paper;
mod title_blocks;

use super::scene::TOUCHING;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::geometry::{BoxIndex, Contour, Rect};
use crate::words::count;
use paper::Paper;

/// A layer with one of these in its name may be a frame's.
const FRAME_LAYERS: [&str; 3] = ["frame", "border", "rahmen"];
/// An inner border lies within this share of the frame's shorter side.
const WIDEST_MARGIN: f64 = 0.13;
/// A contour that fills more than this share of its box is an upright rectangle.
const UPRIGHT_SHARE: f64 = 0.9999;
/// The marks of zones lie within this share of the shorter side, outside the border.
const ZONE_MARGIN: f64 = 0.06;
/// The margin of a sheet is at most this share of its shorter side.
const SHEET_MARGIN: f64 = 0.06;
/// The parts of a ready nest cover at least this share of the sheet.
const LEAST_NESTED: f64 = 0.4;

/// All between its two borders is the frame's, and so is all in its title blocks.
struct Frame {
    outer: Rect,
    /// The same as `outer`, if it has one border.
    inner: Rect,
    title_blocks: Vec<Rect>,
}

/// Returns whether a frame has gone.
pub fn strip(
    loops: &mut Vec<Loop>,
    chains: &mut Vec<Curve>,
    clues: &Clues,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> bool {
    let Some(frame) = Frame::find(loops, chains, clues, options) else {
        return false;
    };
    let before = loops.len() + chains.len();
    loops.retain(|found| !frame.owns(found.contour.bounds()));
    chains.retain(|chain| !frame.owns(chain.bounds()));
    let gone = count(before - loops.len() - chains.len(), "contour");
    let title = if frame.title_blocks.is_empty() {
        ""
    } else {
        " and title block"
    };
    notes.tell_of(&[frame.inner.origin()], "frame", |frame, at| {
        Diagnostic::left_out(text!(
            "left out {}{} of {}, {}; if it is a part, {pass} {frame=no}",
            frame,
            title,
            gone,
            at
        ))
    });
    true
}

impl Frame {
    fn find(
        loops: &[Loop],
        chains: &[Curve],
        clues: &Clues,
        options: &DrawingOptions,
    ) -> Option<Self> {
        let largest = largest(loops)?;
        let outer = largest.contour.bounds();
        let holds_all = loops.iter().all(|found| {
            let bounds = found.contour.bounds();
            outer.inset(TOUCHING).contains_rect(bounds) || is_zone_mark(bounds, outer)
        });
        if !options.frame.unwrap_or(holds_all && is_upright(largest)) {
            return None;
        }
        let is_said = options.frame.is_some();
        let paper = Paper {
            scale: options.factor(),
        };
        let upright = loops.iter().filter(|found| is_upright(found));
        let mut boxes: Vec<_> = upright.map(|found| found.contour.bounds()).collect();
        let borders = borders(outer, &boxes);
        // A box with lettering that stands free could be a window, unless more speaks for a frame.
        if !is_said && !paper.fits(outer) {
            boxes.clear();
        }
        for &inner in &borders {
            let of_loops = loops.iter().flat_map(|found| found.contour.edges());
            let edges = of_loops.chain(chains.iter().flat_map(|chain| &chain.edges));
            let mut title_blocks = title_blocks::ruled(inner, edges, &clues.texts);
            title_blocks.extend(title_blocks::boxed(inner, &boxes, &clues.texts));
            title_blocks.extend(title_blocks::named(inner, &clues.title_lines));
            if !title_blocks.is_empty() {
                return Some(Self {
                    outer,
                    inner,
                    title_blocks,
                });
            }
        }
        let is_inner_border = |&second: &Rect| {
            let is_on_paper =
                paper.is(outer) && loops.len() > borders.len() && has_bare_rim(second, loops);
            is_on_paper || (is_said && is_margin(outer, second) && holds_a_nest(second, loops))
        };
        let second = borders.iter().rev().nth(1).copied();
        let inner = second
            .filter(is_inner_border)
            .or(is_said.then_some(outer))?;
        Some(Self {
            outer,
            inner,
            title_blocks: Vec::new(),
        })
    }

    /// Whether something with these `bounds` is a part of it.
    fn owns(&self, bounds: Rect) -> bool {
        let holds = |area: &Rect| area.inset(TOUCHING).contains_rect(bounds);
        let has_zones = !self.title_blocks.is_empty();
        let is_reached = holds(&self.outer) || (has_zones && is_zone_mark(bounds, self.outer));
        let is_in_the_window = self.inner.inset(-TOUCHING).contains_rect(bounds);
        (is_reached && !is_in_the_window) || self.title_blocks.iter().any(holds)
    }
}

/// Those of `boxes` that run near to `outer` all round, the innermost first.
fn borders(outer: Rect, boxes: &[Rect]) -> Vec<Rect> {
    let core = outer.inset(-WIDEST_MARGIN * outer.size().min_side());
    let mut borders = boxes.to_vec();
    borders.retain(|border| border.contains_rect(core));
    borders.sort_by(|a, b| a.area().total_cmp(&b.area()));
    borders
}

/// A frame has nothing round outside its `inner` border, where a bezel has its screw holes.
fn has_bare_rim(inner: Rect, loops: &[Loop]) -> bool {
    loops
        .iter()
        .all(|found| is_upright(found) || inner.contains_rect(found.contour.bounds()))
}

/// For a drawing in which no frame is found: warns if its outermost loop could be one all the same.
pub fn warn_of_lookalike(loops: &[Loop], options: &DrawingOptions, notes: &mut Notes) {
    let Some(largest) = largest(loops).filter(|found| loops.len() > 1 && is_upright(found)) else {
        return;
    };
    let outer = largest.contour.bounds();
    let is_within = |found: &Loop| outer.inset(TOUCHING).contains_rect(found.contour.bounds());
    let layer = largest.style.layer.to_lowercase();
    let is_named_so = FRAME_LAYERS.iter().any(|name| layer.contains(name));
    let paper = Paper {
        scale: options.factor(),
    };
    if loops.iter().all(is_within) && (paper.fits(outer) || is_named_so) {
        notes.tell_of(&[outer.origin()], "outline", |outline, at| Diagnostic::caution(text!("{} has the size or layer of a drawing's frame, {}; if it is one, {pass} {frame=yes}", outline, at)));
    }
}

/// Whether it is a rectangle with level and upright sides.
pub fn is_upright(found: &Loop) -> bool {
    found.contour.area() > UPRIGHT_SHARE * found.contour.bounds().area()
}

/// Whether `inner` runs just inside `outer`, as far from it on all sides.
pub fn is_margin(outer: Rect, inner: Rect) -> bool {
    let width = inner.x0 - outer.x0;
    let others = [
        inner.y0 - outer.y0,
        outer.x1 - inner.x1,
        outer.y1 - inner.y1,
    ];
    width <= SHEET_MARGIN * outer.size().min_side()
        && others.iter().all(|other| (other - width).abs() <= TOUCHING)
}

/// Whether what lies within `border` is parts, and not the holes of a plate: one has a hole, or they cover much of it.
fn holds_a_nest(border: Rect, loops: &[Loop]) -> bool {
    let inside = border.inset(-TOUCHING);
    let within = loops
        .iter()
        .filter(|found| inside.contains_rect(found.contour.bounds()));
    let shapes: Vec<_> = within.map(|found| &found.contour).collect();
    let index = BoxIndex::new(shapes.iter().map(|shape| shape.bounds()));
    let plates = || shapes.iter().filter(|shape| shape.as_circle().is_none());
    let has_hole = |shape: &&Contour| {
        let inside = shape.bounds().inset(-TOUCHING);
        let mut near = index.meeting(inside);
        near.any(|i| inside.contains_rect(shapes[i].bounds()))
    };
    let covered: f64 = plates().map(|shape| shape.area()).sum();
    plates().any(has_hole) || covered >= LEAST_NESTED * border.area()
}

fn largest(loops: &[Loop]) -> Option<&Loop> {
    loops
        .iter()
        .max_by(|a, b| a.contour.area().total_cmp(&b.contour.area()))
}

/// Whether it is small and lies just outside the `frame`, as the letters and arrows of its zones do.
fn is_zone_mark(bounds: Rect, frame: Rect) -> bool {
    let reach = ZONE_MARGIN * frame.size().min_side();
    bounds.size().max_side() <= reach && frame.inset(reach).contains_rect(bounds)
}
