//! Finds the areas that are engraved: those of a layer for fills, and painted ones beside stroked outlines.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::containment::{CLEAR, Family, Ground};
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::curve::{Curve, bounds_of, paths};
use crate::drawing::notes::{Notes, line_remedy};
use crate::drawing::read::Lines;
use crate::drawing::style::{Cause, Paint, Style};
use crate::geometry::{BoxIndex, Contour, EdgeIndex, FillRule, Region, Shape};
use crate::model::Role;

/// Paint that reaches to within this many millimetres of all sides of an outline shows the part itself.
const COVERING: f64 = 0.1;

/// The paint that has been found to be engraving.
struct Ink {
    areas: Vec<InkedArea>,
    boxes: BoxIndex,
}

struct InkedArea {
    contours: Vec<Contour>,
    rule: FillRule,
    /// The edges of what it covers, once white comes near.
    rim: OnceCell<EdgeIndex>,
}

/// How much of a white shape lies on engraving.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Share {
    Nothing,
    Some,
    All,
}

/// Moves to the fills the painted areas that are marks by a name alone, the cuts that `is_engraved` chooses, and the
/// white paint on any of them. Paint on a part that is drawn as a line is how engraving is drawn for a laser.
pub fn take_painted(lines: &mut Lines, is_engraved: impl Fn(&[Curve]) -> bool, notes: &mut Notes) {
    let mut ink = Ink {
        areas: Vec::new(),
        boxes: BoxIndex::new([]),
    };
    let mut overhanging = Vec::new();
    for (list, is_cut) in [(&mut lines.marks, false), (&mut lines.cuts, true)] {
        for path in paths(std::mem::take(list)) {
            let style = path[0].style.clone();
            let is_on_the_surface = || !is_cut || is_engraved(&path);
            let is_taken = match style.paint {
                _ if style.cause == Cause::Chosen => false,
                Paint::Line => false,
                Paint::Area(_) => is_on_the_surface(),
                Paint::White(_) => match ink.under(&path) {
                    Share::All => true,
                    Share::Some if is_on_the_surface() => {
                        overhanging.extend(is_cut.then(|| path[0].middle()));
                        true
                    }
                    Share::Some | Share::Nothing => false,
                },
            };
            if is_taken {
                ink.add(&path);
                lines.fills.extend(as_fill(path, is_cut));
            } else {
                list.extend(path);
            }
        }
    }
    notes.tell_of(&overhanging, "white shape", |shapes, at| {
        Diagnostic::guess(text!(
            "took {} partly on engraving for gaps in that, and not for holes, {}; to cut one out, {pass} {}",
            shapes,
            at,
            line_remedy(overhanging[0], "cut")
        ))
    });
}

/// A path that `was_cut` has become a fill by its colour, and any other by its name.
fn as_fill(path: Vec<Curve>, was_cut: bool) -> impl Iterator<Item = Curve> {
    let old = &path[0].style;
    let named_by = if was_cut {
        format!("colour {:?}", old.colour)
    } else {
        old.named_by.clone()
    };
    let style = Rc::new(Style {
        role: Role::Fill,
        ..old.as_mark(named_by)
    });
    path.into_iter().map(move |curve| curve.in_style(&style))
}

impl Ink {
    /// White adds nothing.
    fn add(&mut self, path: &[Curve]) {
        if let Paint::Area(rule) = path[0].style.paint {
            self.boxes.insert(self.areas.len(), bounds_of(path));
            self.areas.push(InkedArea {
                contours: path.iter().map(Curve::contour).collect(),
                rule,
                rim: OnceCell::new(),
            });
        }
    }

    /// The most that any one area has of `white`.
    fn under(&self, white: &[Curve]) -> Share {
        let near = self.boxes.meeting(bounds_of(white));
        let shares = near.map(|i| self.areas[i].under(white));
        shares.max().unwrap_or(Share::Nothing)
    }
}

impl InkedArea {
    fn under(&self, white: &[Curve]) -> Share {
        let rim = self.rim.get_or_init(|| {
            let shapes = Region::painted(&self.contours, self.rule).shapes();
            EdgeIndex::new(shapes.iter().flat_map(Shape::edges).copied())
        });
        let sides = |curve: &Curve| rim.sides_of(&curve.contour(), CLEAR);
        let sides: Vec<_> = white.iter().map(sides).collect();
        if !sides.iter().any(|own| own.outside) {
            Share::All
        } else if sides.iter().any(|own| own.inside) {
            Share::Some
        } else {
            Share::Nothing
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

/// Whether some of `path` lies on the material of a part, and it is not just the paint of that whole part.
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
