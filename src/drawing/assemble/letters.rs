//! Tells the closed letters of a single-stroke font from holes, by the open ones that stand in a row with them.

use std::rc::Rc;

use super::containment::Family;
use crate::drawing::curve::Curve;
use crate::drawing::style::Cause;
use crate::geometry::{BoxIndex, Contour, Rect, transposed};

/// In millimetres.
const TALLEST_LETTER: f64 = 60.0;
/// Letters of one row have their tops or their feet within this share of their height.
const LEVEL: f64 = 0.06;
/// A small letter is at least this share of a capital's height.
const LOWEST_LETTER: f64 = 0.4;
/// In heights: the widest letter, the widest gap to the next, and how far a row is followed.
const WIDEST_LETTER: f64 = 1.2;
const WIDEST_GAP: f64 = 0.8;
const REACH: f64 = 5.0;

/// Moves to `marks` each hole that is such a letter.
pub fn without_letters(family: Family, chains: &[Curve], marks: &mut Vec<Curve>) -> Family {
    let is_glyph = |chain: &&Curve| {
        chain.bends()
            && chain.style.cause == Cause::Plain
            && chain.bounds().size().max_side() <= TALLEST_LETTER
            && family.is_part_at(chain.middle())
    };
    let glyphs: Vec<_> = chains.iter().filter(is_glyph).collect();
    if glyphs.is_empty() {
        return family;
    }
    let could_be_letter = |i: usize| {
        family.outline_of_hole(i).is_some()
            && family.style(i).cause == Cause::Plain
            && family.contour(i).bounds().size().max_side() <= TALLEST_LETTER
    };
    let holes: Vec<_> = (0..family.len()).filter(|&i| could_be_letter(i)).collect();
    let mut known = Letters::new();
    for glyph in glyphs {
        known.add(glyph.bounds(), &glyph.style.layer, true);
    }
    let mut is_letter = vec![false; family.len()];
    // Each round finds the closed letters next to those of the last.
    for _ in 0..REACH as usize {
        for &hole in &holes {
            let layer = &family.style(hole).layer;
            if !is_letter[hole] && known.stand_in_a_row_with(family.contour(hole), layer) {
                is_letter[hole] = true;
                known.add(family.contour(hole).bounds(), layer, false);
            }
        }
    }
    let (family, letters) = family.part_with(&is_letter);
    for mut letter in letters {
        let named_by = format!("layer {:?}, which look like letters,", letter.style.layer);
        letter.style = Rc::new(letter.style.as_mark(named_by));
        marks.push(letter.into());
    }
    family
}

/// The open letters, and the closed ones that have been found so far.
struct Letters<'a> {
    all: Vec<Letter<'a>>,
    boxes: BoxIndex,
}

#[derive(Clone, Copy)]
struct Letter<'a> {
    bounds: Rect,
    layer: &'a str,
    is_open: bool,
}

impl<'a> Letters<'a> {
    fn new() -> Self {
        Self {
            all: Vec::new(),
            boxes: BoxIndex::new([]),
        }
    }

    fn add(&mut self, bounds: Rect, layer: &'a str, is_open: bool) {
        self.boxes.insert(self.all.len(), bounds);
        self.all.push(Letter {
            bounds,
            layer,
            is_open,
        });
    }

    /// Whether those of its `layer` do, along x or along y.
    fn stand_in_a_row_with(&self, hole: &Contour, layer: &str) -> bool {
        let own = hole.bounds();
        let reach = 2.0 * REACH * own.size().max_side();
        let near = self.boxes.meeting(own.inset(reach)).map(|i| self.all[i]);
        let near: Vec<_> = near.filter(|letter| letter.layer == layer).collect();
        // A round hole beside lettering is common, so it takes more to doubt one.
        let least_open = if hole.as_circle().is_some() { 3 } else { 2 };
        is_in_row(own, &near, |bounds| bounds, least_open)
            || is_in_row(own, &near, transposed, least_open)
    }
}

/// Whether it stands next to one of `others` in a row along x, in which enough are open, once all are seen through
/// `turn`. The bowl of a P is half as tall.
fn is_in_row(own: Rect, others: &[Letter], turn: fn(Rect) -> Rect, least_open: usize) -> bool {
    let own = turn(own);
    let mut open = 0;
    let mut has_neighbour = false;
    for letter in others {
        let other = turn(letter.bounds);
        let height = other.height();
        let gap = (other.x0 - own.x1).max(own.x0 - other.x1);
        let is_level = (other.y0 - own.y0).abs().min((other.y1 - own.y1).abs()) <= LEVEL * height;
        let is_alike = (LOWEST_LETTER * height..=(1.0 + LEVEL) * height).contains(&own.height())
            && own.width().max(other.width()) <= WIDEST_LETTER * height;
        if is_level && is_alike && gap <= REACH * height {
            open += usize::from(letter.is_open);
            has_neighbour |= gap <= WIDEST_GAP * height;
        }
    }
    has_neighbour && open >= least_open
}
