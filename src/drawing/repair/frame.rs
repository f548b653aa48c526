//! Finds the frame and title block of a technical drawing, and takes them away.
//!
//! A plate can be as large as a sheet of paper and have text on it. So a frame must show more: a title
//! block with lettering in one corner, or the size of paper and a second border.

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::notes::Notes;
use crate::geometry::{BoxIndex, Contour, Edge, Point, Rect, union_of};
use crate::words::count;

/// The sides of ISO A and ANSI paper, in millimetres. Each size has two that follow each other.
const PAPER: [[f64; 6]; 2] = [
    [210.0, 297.0, 420.0, 594.0, 841.0, 1189.0],
    [215.9, 279.4, 431.8, 558.8, 863.6, 1117.6],
];
/// Half of what the usual borders lack of their paper's sides, in millimetres.
const USUAL_MARGINS: [(f64, f64); 5] = [
    (0.0, 0.0),
    (5.0, 5.0),
    (10.0, 10.0),
    (15.0, 10.0),
    (12.5, 5.0),
];
const FRAME_LAYERS: [&str; 3] = ["frame", "border", "rahmen"];
/// An inner border lies within this share of the frame's shorter side.
const WIDEST_MARGIN: f64 = 0.13;
/// Lines this near, in millimetres, touch.
const TOUCHING: f64 = 0.1;
/// A title block holds so many texts, or so many strokes of exploded ones.
const LEAST_TEXTS: usize = 2;
const LEAST_STROKES: usize = 20;
/// A contour that fills more than this share of its box is an upright rectangle.
const UPRIGHT_SHARE: f64 = 0.9999;
/// Sides within this many millimetres of a paper's are that size.
const PAPER_PLAY: f64 = 1.0;
/// A title box that stands free is within this share of the border's shorter side from its corner.
const TITLE_BOX_MARGIN: f64 = WIDEST_MARGIN / 3.0;
/// The marks of zones lie within this share of the shorter side, outside the border.
const ZONE_MARGIN: f64 = 0.06;
/// The margin of a sheet is at most this share of its shorter side.
const SHEET_MARGIN: f64 = 0.06;
/// The parts of a ready nest cover at least this share of the sheet.
const LEAST_NESTED: f64 = 0.4;
/// A title block covers at most this share of the frame.
const LARGEST_TITLE_BLOCK: f64 = 0.4;
/// A line whose box is thinner than this, in millimetres, is level or upright.
const RULED: f64 = 0.01;
/// With only strokes for lettering, a title block must have more lines than a plain box.
const SIDES_OF_A_BOX: usize = 4;

/// `is_frame` is what the user has said of the outermost loop, if anything. Returns whether a frame has gone.
pub fn strip(
    loops: &mut Vec<Loop>,
    chains: &mut Vec<Curve>,
    clues: &Clues,
    is_frame: Option<bool>,
    notes: &mut Notes,
) -> bool {
    let Some(largest) = largest(loops) else {
        return false;
    };
    let texts = &clues.texts[..];
    let outer = largest.contour.bounds();
    let holds_all = loops.iter().all(|found| {
        let bounds = found.contour.bounds();
        outer.inset(TOUCHING).contains_rect(bounds) || is_zone_mark(bounds, outer)
    });
    if !is_frame.unwrap_or(holds_all && is_upright(largest)) {
        return false;
    }
    let core = outer.inset(-WIDEST_MARGIN * outer.size().min_side());
    let mut borders: Vec<_> = loops
        .iter()
        .filter(|found| is_upright(found))
        .map(|found| found.contour.bounds())
        .collect();
    borders.retain(|border| border.contains_rect(core));
    borders.sort_by(|a, b| a.area().total_cmp(&b.area()));

    let edges = || {
        loops
            .iter()
            .flat_map(|found| found.contour.edges())
            .chain(chains.iter().flat_map(|chain| &chain.edges))
    };
    // A box with lettering that stands free could be a window, unless more speaks for a frame.
    let boxes = loops
        .iter()
        .filter(|found| (fits_paper(outer) || is_frame.is_some()) && is_upright(found));
    let boxes: Vec<_> = boxes.map(|found| found.contour.bounds()).collect();
    let titled = borders
        .iter()
        .map(|&border| {
            (
                border,
                [
                    title_blocks(border, edges(), texts),
                    title_boxes(border, &boxes, texts),
                    named_title_block(border, &clues.title_lines),
                ]
                .concat(),
            )
        })
        .find(|(_, blocks)| !blocks.is_empty());
    // A frame has nothing round between its borders, where a bezel has its screw holes.
    let has_bare_rim = |inner: &Rect| {
        loops
            .iter()
            .all(|found| is_upright(found) || inner.contains_rect(found.contour.bounds()))
    };
    let (inner, blocks) = match (titled, &borders[..]) {
        (Some(titled), _) => titled,
        (None, [.., second, _])
            if is_paper(outer) && loops.len() > borders.len() && has_bare_rim(second) =>
        {
            (*second, Vec::new())
        }
        (None, [.., second, _])
            if is_frame.is_some() && is_margin(outer, *second) && holds_a_nest(*second, loops) =>
        {
            (*second, Vec::new())
        }
        _ if is_frame.is_some() => (outer, Vec::new()),
        _ => return false,
    };
    let is_kept = |bounds: Rect| {
        let is_beside = !outer.inset(TOUCHING).contains_rect(bounds)
            && (blocks.is_empty() || !is_zone_mark(bounds, outer));
        (is_beside || inner.inset(-TOUCHING).contains_rect(bounds))
            && !blocks
                .iter()
                .any(|block| block.inset(TOUCHING).contains_rect(bounds))
    };
    let before = loops.len() + chains.len();
    loops.retain(|found| is_kept(found.contour.bounds()));
    chains.retain(|chain| is_kept(union_of(chain.edges.iter().map(Edge::bounds))));
    let gone = count(before - loops.len() - chains.len(), "contour");
    let title = if blocks.is_empty() {
        ""
    } else {
        " and title block"
    };
    notes.tell_of(&[inner.origin()], "frame", |frame, at| {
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

/// For a drawing in which no frame is found: warns if its outermost loop could be one all the same.
pub fn warn_of_lookalike(loops: &[Loop], notes: &mut Notes) {
    let Some(largest) = largest(loops).filter(|found| loops.len() > 1 && is_upright(found)) else {
        return;
    };
    let outer = largest.contour.bounds();
    let is_within = |found: &Loop| outer.inset(TOUCHING).contains_rect(found.contour.bounds());
    let layer = largest.style.layer.to_lowercase();
    let is_named_so = FRAME_LAYERS.iter().any(|name| layer.contains(name));
    if loops.iter().all(is_within) && (fits_paper(outer) || is_named_so) {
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

/// Whether it is a sheet of paper, or a usual border on one.
fn fits_paper(outer: Rect) -> bool {
    USUAL_MARGINS
        .iter()
        .any(|&(x, y)| is_paper(outer.inflate(x, y)) || is_paper(outer.inflate(y, x)))
}

fn is_paper(bounds: Rect) -> bool {
    let is_near = |sides: &[f64]| {
        (bounds.size().min_side() - sides[0])
            .abs()
            .max((bounds.size().max_side() - sides[1]).abs())
            < PAPER_PLAY
    };
    PAPER.iter().any(|series| series.windows(2).any(is_near))
}

/// Those of `boxes` that stand just off a corner of `border` and hold lettering.
fn title_boxes(border: Rect, boxes: &[Rect], texts: &[Point]) -> Vec<Rect> {
    let inside = border.inset(-TITLE_BOX_MARGIN * border.size().min_side());
    let is_lettered =
        |block: &Rect| texts.iter().filter(|&&at| block.contains(at)).count() >= LEAST_TEXTS;
    boxes
        .iter()
        .copied()
        .filter(|block| is_in_a_corner(*block, inside) && is_lettered(block))
        .collect()
}

/// The box of `lines`, which their names have shown to be a title block, if that stands in a corner of `border`.
fn named_title_block(border: Rect, lines: &[Edge]) -> Vec<Rect> {
    let inside = border.inset(-TITLE_BOX_MARGIN * border.size().min_side());
    let block = lines.iter().map(Edge::bounds).reduce(|a, b| a.union(b));
    let is_within = |block: &Rect| border.inset(TOUCHING).contains_rect(*block);
    Vec::from_iter(block.filter(|block| is_within(block) && is_in_a_corner(*block, inside)))
}

/// Whether `block` is small, and reaches past two neighbouring sides of `inside`.
fn is_in_a_corner(block: Rect, inside: Rect) -> bool {
    (block.x0 < inside.x0 || block.x1 > inside.x1)
        && (block.y0 < inside.y0 || block.y1 > inside.y1)
        && block.area() <= LARGEST_TITLE_BLOCK * inside.area()
}

/// The boxes of the tables of ruled lines that stand in a corner of `border` and hold lettering.
fn title_blocks<'a>(
    border: Rect,
    edges: impl Iterator<Item = &'a Edge>,
    texts: &[Point],
) -> Vec<Rect> {
    let inside = border.inset(-TOUCHING);
    let within = edges
        .filter(|edge| inside.contains(edge.midpoint()))
        .map(|edge| (edge.bounds(), edge.is_arc()));
    let (ruled, strokes): (Vec<_>, Vec<_>) =
        within.partition(|(bounds, is_arc)| !is_arc && bounds.size().min_side() < RULED);
    let index = BoxIndex::new(ruled.iter().map(|(bounds, _)| *bounds));
    let mut seen = vec![false; ruled.len()];
    let mut blocks = Vec::new();
    for seed in (0..ruled.len()).filter(|&i| !inside.contains_rect(ruled[i].0)) {
        let mut pending = vec![seed];
        let mut lines = 0;
        let mut block = ruled[seed].0;
        while let Some(i) = pending.pop() {
            if !std::mem::replace(&mut seen[i], true) {
                lines += 1;
                block = block.union(ruled[i].0);
                pending.extend(
                    index
                        .meeting(ruled[i].0.inset(TOUCHING))
                        .filter(|&other| !seen[other]),
                );
            }
        }
        if lines < 2 || !is_in_a_corner(block, inside) {
            continue;
        }
        let has_texts = texts.iter().filter(|&&at| block.contains(at)).count() >= LEAST_TEXTS;
        let has_strokes = || {
            strokes
                .iter()
                .filter(|(bounds, _)| block.contains_rect(*bounds))
                .count()
                >= LEAST_STROKES
        };
        blocks.extend((has_texts || (lines > SIDES_OF_A_BOX && has_strokes())).then_some(block));
    }
    blocks
}
