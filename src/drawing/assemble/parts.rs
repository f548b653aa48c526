//! Makes a part of each outline, with its holes and its features.

use std::collections::BTreeMap;

use super::containment::Family;
use crate::model::{Feature, Part};

/// The parts, in the order of their outlines. `features` are by the number of their outline.
pub fn parts(family: &Family, mut features: BTreeMap<usize, Vec<Feature>>) -> Vec<Part> {
    let drawn_as = |&i: &usize| Some(family.style(i).drawn_as());
    let part = |(outline, holes): (usize, Vec<usize>)| Part {
        outline_drawn_as: drawn_as(&outline),
        holes_drawn_as: holes.iter().map(drawn_as).collect(),
        features: features.remove(&outline).unwrap_or_default(),
        ..family.shape(outline, &holes).into()
    };
    family.members().into_iter().map(part).collect()
}
