//! Finds the areas that are engraved: those of a layer for fills, and painted ones beside stroked outlines.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::containment::{Family, Ground};
use crate::drawing::clues::Clues;
use crate::drawing::curve::{Curve, bounds_of, paths};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::repair::{frame, join::join};
use crate::drawing::style::{Cause, Paint, Style};
use crate::geometry::{BoxIndex, FillRule, Rect};
use crate::model::Role;

/// Paint that reaches to within this many millimetres of all sides of an outline shows the part itself.
const COVERING: f64 = 0.1;

/// Moves to the fills the painted areas that are marks by a name alone, the cuts that `is_engraved` chooses, and the
/// white paint on any of them. Paint on a part that is drawn as a line is how engraving is drawn for a laser.
pub fn take_painted(lines: &mut Lines, is_engraved: impl Fn(&[Curve]) -> bool) {
    let mut taken = BoxIndex::new([]);
    let mut boxes = Vec::new();
    for (list, is_cut) in [(&mut lines.marks, false), (&mut lines.cuts, true)] {
        for path in paths(std::mem::take(list)) {
            let style = path[0].style.clone();
            let own = bounds_of(&path);
            let is_taken = match style.paint {
                _ if style.cause == Cause::Chosen => false,
                Paint::Line => false,
                Paint::Area(_) => !is_cut || is_engraved(&path),
                Paint::White(_) => taken
                    .meeting(own)
                    .any(|i| Rect::contains_rect(&boxes[i], own)),
            };
            if !is_taken {
                list.extend(path);
                continue;
            }
            taken.insert(boxes.len(), own);
            boxes.push(own);
            let named_by = if is_cut {
                format!("colour {:?}", style.colour)
            } else {
                style.named_by.clone()
            };
            let style = Rc::new(Style {
                role: Role::Fill,
                ..style.as_mark(named_by)
            });
            lines
                .fills
                .extend(path.into_iter().map(|curve| curve.in_style(&style)));
        }
    }
}

/// Takes for paint each shape that is stroked in the colour of its fill, if it lies on a part which is drawn in another.
pub fn paint_solids(cuts: &mut Vec<Curve>, outlines: &Family) {
    let colours: BTreeSet<_> = (0..outlines.len())
        .map(|i| &outlines.style(i).colour)
        .collect();
    for path in paths(std::mem::take(cuts)) {
        let style = path[0].style.clone();
        let is_engraved = |_: &FillRule| {
            style.paint == Paint::Line
                && style.cause != Cause::Chosen
                && !colours.contains(&style.colour)
                && lies_on_a_part(&path, outlines)
        };
        let Some(rule) = style.solid.filter(is_engraved) else {
            cuts.extend(path);
            continue;
        };
        let painted = Rc::new(Style {
            paint: Paint::Area(rule),
            ..Style::clone(&style)
        });
        cuts.extend(path.into_iter().map(|curve| curve.in_style(&painted)));
    }
}

/// The loops that stroked lines make by themselves.
pub fn stroked(lines: Vec<Curve>, clues: &Clues, options: &DrawingOptions) -> Family {
    let unheard = &mut Notes::default();
    let (mut loops, mut chains) = join(lines, options, unheard);
    frame::strip(&mut loops, &mut chains, clues, options.frame, unheard);
    Family::new(loops)
}

pub fn lies_on_a_part(path: &[Curve], family: &Family) -> bool {
    let reach = bounds_of(path).inset(COVERING);
    let pieces = path
        .iter()
        .flat_map(|curve| &curve.edges)
        .flat_map(|edge| family.split(edge));
    pieces
        .into_iter()
        .any(|piece| match family.ground_at(piece.midpoint()) {
            Ground::Part(outline) => !reach.contains_rect(family.contour(outline).bounds()),
            Ground::Contour | Ground::Scrap => false,
        })
}
