//! Finds the closed shapes on a part that look like holes, but may be meant as none.

use std::collections::{BTreeMap, BTreeSet};

use super::containment::Family;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::drawing::style::{Cause, Paint};
use crate::error::Result;
use crate::geometry::Contour;
use crate::words::count;

/// In millimetres: the counterbore for an M30 screw.
const WIDEST_COUNTERSINK: f64 = 50.0;
/// A countersink is so many times as wide as its hole. A disc that is nested in a hole fills more of it.
const COUNTERSINK_IN_HOLES: std::ops::RangeInclusive<f64> = 1.15..=3.5;
/// Centres this near, in millimetres, are the same.
const SAME_CENTRE: f64 = 0.05;

/// Without each small round hole that holds only a plain disc at its centre. That disc is the true hole,
/// and the ring around it a countersink or counterbore.
pub fn without_countersinks(family: Family, notes: &mut Notes) -> Family {
    let children = family.children();
    let mut is_ring = vec![false; family.len()];
    for (ring, inside) in children.iter().enumerate() {
        if let [disc] = inside[..] {
            is_ring[ring] = children[disc].is_empty()
                && family.outline_of_hole(ring).is_some()
                && family.style(ring).cause != Cause::Chosen
                && is_countersink(family.contour(ring), family.contour(disc));
        }
    }
    let (family, rings) = family.part_with(&is_ring);
    let spots: Vec<_> = rings
        .iter()
        .map(|ring| ring.contour.bounds().center())
        .collect();
    notes.tell_of(&spots, "countersink", |rings, at| Diagnostic::left_out(text!("left out {}, and kept the holes inside, {}; if those are discs to cut, {pass} {layer=} {cli:NAME=cut}{app:to cut}", rings, at)));
    family
}

/// Whether `ring` has the size and place of a countersink for `hole`.
fn is_countersink(ring: &Contour, hole: &Contour) -> bool {
    let Some((centre, radius)) = ring.as_circle_within(SAME_CENTRE) else {
        return false;
    };
    let Some((hole_centre, hole_radius)) = hole.as_circle_within(SAME_CENTRE) else {
        return false;
    };
    centre.distance(hole_centre) <= SAME_CENTRE
        && 2.0 * radius <= WIDEST_COUNTERSINK
        && COUNTERSINK_IN_HOLES.contains(&(radius / hole_radius))
}

/// Refuses holes on a layer whose name speaks against cutting, unless their outline is on it too.
pub fn refuse_doubted(family: &Family, notes: &mut Notes) -> Result<()> {
    let is_doubted = |&i: &usize| {
        let style = family.style(i);
        style.cause == Cause::Doubted
            && family
                .outline_of_hole(i)
                .is_some_and(|own| family.style(own).layer != style.layer)
    };
    let holes: Vec<_> = (0..family.len()).filter(is_doubted).collect();
    if holes.is_empty() {
        return Ok(());
    }
    let layers: BTreeSet<_> = holes
        .iter()
        .map(|&i| family.style(i).layer.as_str())
        .collect();
    let names: Vec<_> = layers.iter().map(|layer| format!("{layer:?}")).collect();
    let spots: Vec<_> = holes
        .iter()
        .map(|&i| family.contour(i).edges()[0].start)
        .collect();
    let message = text!(
        "by the name of layer {}, the shapes {} may not be meant as holes",
        names.join(", "),
        Text::at(&spots)
    );
    Err(notes.ask_for_roles(&layers, message).at(spots))
}

/// Warns where lines of several colours are all cut. Programs disagree on what a colour means.
pub fn warn_of_colours(family: &Family, notes: &mut Notes) {
    // Painted parts of several colours are no cause for doubt, unless one has a hole of another.
    let mut is_counted = vec![false; family.len()];
    for i in 0..family.len() {
        let style = family.style(i);
        let outline = family
            .outline_of_hole(i)
            .filter(|_| matches!(style.paint, Paint::Area(_)));
        is_counted[i] |= style.paint == Paint::Line || outline.is_some();
        if let Some(outline) = outline {
            is_counted[outline] = true;
        }
    }
    let mut by_colour: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for i in (0..family.len()).filter(|&i| is_counted[i]) {
        by_colour
            .entry(&family.style(i).colour)
            .or_default()
            .push(i);
    }
    let is_unexplained = |&i: &usize| {
        let style = family.style(i);
        let outline = family
            .outline_of_hole(i)
            .map(|outline| family.style(outline));
        style.cause == Cause::Plain
            && !matches!(style.paint, Paint::White(_))
            && outline.is_some_and(|own| own.colour != style.colour)
    };
    let is_plain =
        |&i: &usize| family.style(i).cause == Cause::Plain && family.style(i).paint == Paint::Line;
    let odd: Vec<_> = (0..family.len()).filter(is_unexplained).collect();
    let plain: Vec<_> = (0..family.len()).filter(is_plain).collect();
    let Some(&suspect) = odd.first().or(plain.last()).filter(|_| by_colour.len() > 1) else {
        return;
    };
    let colour = family.style(suspect).colour.as_str();
    let spots: Vec<_> = by_colour[colour]
        .iter()
        .map(|&i| family.contour(i).edges()[0].start)
        .collect();
    let named = by_colour
        .iter()
        .map(|(name, own)| format!("{} of colour {name:?}", count(own.len(), "shape")));
    let message = text!(
        "several colours are all cut through: {}; if those {} are engraving, {pass} {}",
        named.collect::<Vec<_>>().join(", "),
        Text::at(&spots),
        Text::remedy("colour", format!("{colour}=mark"))
    );
    notes.tell(Diagnostic::guess(message).at(spots));
}
