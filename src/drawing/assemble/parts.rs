//! Makes a part of each outline, with its holes and its features.

use std::collections::BTreeMap;

use super::containment::{CLEAR, Family};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::error::{Error, Result};
use crate::model::{Feature, Part};

/// The parts, in the order of their outlines. `features` are by the number of their outline.
pub fn parts(
    family: &Family,
    mut features: BTreeMap<usize, Vec<Feature>>,
    notes: &mut Notes,
) -> Result<Vec<Part>> {
    let members = family.members();
    let inner = members
        .iter()
        .map(|(outline, _)| outline)
        .filter(|&&i| family.parent(i).is_some());
    let spots: Vec<_> = inner
        .map(|&i| family.contour(i).bounds().center())
        .collect();
    notes.tell_of(&spots, "part", |parts, at| Diagnostic::caution(text!("found {} inside a hole, {}; if a countersink or lettering is the cause, delete it, and for a frame {pass} {frame=yes}", parts, at)));

    let drawn_as = |&i: &usize| Some(family.style(i).drawn_as());
    let part = |(outline, holes): (usize, Vec<usize>)| {
        let shape = family.shape(outline, &holes);
        if let Some(at) = shape.pinch(CLEAR) {
            let message = text!(
                "a hole touches the outline or another hole at {}",
                Text::point(at)
            );
            let help = text!(
                "draw a notch as part of the outline, and merge holes that meet; for bend lines {pass} {layer=} NAME=mark"
            );
            return Err(Error::drawing(message, help).at([at]));
        }
        Ok(Part {
            outline_drawn_as: drawn_as(&outline),
            holes_drawn_as: holes.iter().map(drawn_as).collect(),
            features: features.remove(&outline).unwrap_or_default(),
            ..shape.into()
        })
    };
    members.into_iter().map(part).collect()
}
