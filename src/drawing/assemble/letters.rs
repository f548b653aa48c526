//! Tells the closed letters of a single-stroke font from holes, by the open ones that stand in a row with them.

use std::rc::Rc;

use super::containment::Family;
use crate::drawing::curve::Curve;
use crate::drawing::style::Cause;
use crate::geometry::{BoxIndex, Rect};

/// In millimetres.
const TALLEST_LETTER: f64 = 60.0;
/// Letters of one row have their tops or their feet within this share of their height.
const LEVEL: f64 = 0.06;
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
    // The open letters, and then the closed ones as they are found.
    let mut row: Vec<_> = glyphs
        .iter()
        .map(|glyph| (glyph.bounds(), &glyph.style.layer))
        .collect();
    let mut index = BoxIndex::new(row.iter().map(|(bounds, _)| *bounds));
    let mut is_letter = vec![false; family.len()];
    for _ in 0..REACH as usize {
        for &hole in &holes {
            let own = family.contour(hole).bounds();
            let layer = &family.style(hole).layer;
            let reach = 2.0 * REACH * own.size().max_side();
            let near = index
                .meeting(own.inflate(reach, reach))
                .filter(|&i| row[i].1 == layer);
            let near: Vec<_> = near.map(|i| (row[i].0, i < glyphs.len())).collect();
            // A round hole beside lettering is common, so it takes more to doubt one.
            let least_open = if family.contour(hole).as_circle().is_some() {
                3
            } else {
                2
            };
            let stands_in_a_row = |turn: fn(Rect) -> Rect| {
                is_in_row(
                    turn(own),
                    near.iter().map(|&(other, is_open)| (turn(other), is_open)),
                    least_open,
                )
            };
            if !is_letter[hole]
                && (stands_in_a_row(|own| own)
                    || stands_in_a_row(|own| Rect::new(own.y0, own.x0, own.y1, own.x1)))
            {
                is_letter[hole] = true;
                index.insert(row.len(), own);
                row.push((own, layer));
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

/// Whether it stands next to one of `others` in a row along x, in which enough are open. The bowl of a P is half as tall.
fn is_in_row(own: Rect, others: impl Iterator<Item = (Rect, bool)>, least_open: usize) -> bool {
    let mut open = 0;
    let mut has_neighbour = false;
    for (other, is_open) in others {
        let height = other.height();
        let gap = (other.x0 - own.x1).max(own.x0 - other.x1);
        let is_level = (other.y0 - own.y0).abs().min((other.y1 - own.y1).abs()) <= LEVEL * height;
        let is_alike = (0.4 * height..=(1.0 + LEVEL) * height).contains(&own.height())
            && own.width().max(other.width()) <= WIDEST_LETTER * height;
        if is_level && is_alike && gap <= REACH * height {
            open += usize::from(is_open);
            has_neighbour |= gap <= WIDEST_GAP * height;
        }
    }
    has_neighbour && open >= least_open
}
