//! Finds the title blocks in the corners of a border.

use super::{TOUCHING, WIDEST_MARGIN};
use crate::geometry::{BoxIndex, Edge, Point, Rect};

/// A title block holds so many texts, or so many strokes of exploded ones.
const LEAST_TEXTS: usize = 2;
const LEAST_STROKES: usize = 20;
/// A title box that stands free is within this share of the border's shorter side from its corner.
const TITLE_BOX_MARGIN: f64 = WIDEST_MARGIN / 3.0;
/// A title block covers at most this share of the frame.
const LARGEST_TITLE_BLOCK: f64 = 0.4;
/// A line whose box is thinner than this, in millimetres, is level or upright.
const RULED: f64 = 0.01;
/// With only strokes for lettering, a title block must have more lines than a plain box.
const SIDES_OF_A_BOX: usize = 4;

/// Those of `boxes` that stand just off a corner of `border` and hold lettering.
pub fn boxed(border: Rect, boxes: &[Rect], texts: &[Point]) -> Vec<Rect> {
    let inside = border.inset(-TITLE_BOX_MARGIN * border.size().min_side());
    let is_title = |&block: &Rect| is_in_a_corner(block, inside) && holds_texts(block, texts);
    boxes.iter().copied().filter(is_title).collect()
}

/// The box of `lines`, which their names have shown to be a title block, if that stands in a corner of `border`.
pub fn named(border: Rect, lines: &[Edge]) -> Option<Rect> {
    let inside = border.inset(-TITLE_BOX_MARGIN * border.size().min_side());
    let block = lines.iter().map(Edge::bounds).reduce(|a, b| a.union(b))?;
    let is_within = border.inset(TOUCHING).contains_rect(block);
    (is_within && is_in_a_corner(block, inside)).then_some(block)
}

/// The boxes of the tables of ruled lines that stand in a corner of `border` and hold lettering.
pub fn ruled<'a>(
    border: Rect,
    edges: impl Iterator<Item = &'a Edge>,
    texts: &[Point],
) -> Vec<Rect> {
    let inside = border.inset(-TOUCHING);
    let mut rules = Vec::new();
    let mut strokes = Vec::new();
    for edge in edges.filter(|edge| inside.contains(edge.midpoint())) {
        let bounds = edge.bounds();
        if !edge.is_arc() && bounds.size().min_side() < RULED {
            rules.push(bounds);
        } else {
            strokes.push(bounds);
        }
    }
    let holds_strokes = |block: Rect| {
        let within = strokes.iter().filter(|&&own| block.contains_rect(own));
        within.count() >= LEAST_STROKES
    };
    let is_title = |&Table { bounds, lines }: &Table| {
        lines >= 2
            && is_in_a_corner(bounds, inside)
            && (holds_texts(bounds, texts) || (lines > SIDES_OF_A_BOX && holds_strokes(bounds)))
    };
    let titles = tables(&rules, inside).into_iter().filter(is_title);
    titles.map(|table| table.bounds).collect()
}

/// Ruled lines that hang together.
struct Table {
    bounds: Rect,
    lines: usize,
}

/// Those that reach the border, which lies just round `inside`. `rules` are the boxes of the lines.
fn tables(rules: &[Rect], inside: Rect) -> Vec<Table> {
    let index = BoxIndex::new(rules.iter().copied());
    let mut is_seen = vec![false; rules.len()];
    let mut tables = Vec::new();
    for seed in 0..rules.len() {
        if is_seen[seed] || inside.contains_rect(rules[seed]) {
            continue;
        }
        let mut table = Table {
            bounds: rules[seed],
            lines: 0,
        };
        let mut pending = vec![seed];
        while let Some(i) = pending.pop() {
            if !std::mem::replace(&mut is_seen[i], true) {
                table.lines += 1;
                table.bounds = table.bounds.union(rules[i]);
                let touching = index.meeting(rules[i].inset(TOUCHING));
                pending.extend(touching.filter(|&other| !is_seen[other]));
            }
        }
        tables.push(table);
    }
    tables
}

fn holds_texts(block: Rect, texts: &[Point]) -> bool {
    texts.iter().filter(|&&at| block.contains(at)).count() >= LEAST_TEXTS
}

/// Whether `block` is small, and reaches past two neighbouring sides of `inside`.
fn is_in_a_corner(block: Rect, inside: Rect) -> bool {
    (block.x0 < inside.x0 || block.x1 > inside.x1)
        && (block.y0 < inside.y0 || block.y1 > inside.y1)
        && block.area() <= LARGEST_TITLE_BLOCK * inside.area()
}
