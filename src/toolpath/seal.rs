//! Tells whether a stored cut plan is still that of its sheet.

use serde_json::json;

use super::kerf::KerfedPart;
use crate::digest::Digest;
use crate::model::{Abilities, CutPlan, Sheet};
use crate::settings::{Cutting, Machine};

/// Of the paths that a plan's indices count, and of the tabs that were drawn on them.
pub fn of_part(part: &KerfedPart) -> String {
    let circuits = part.holes.iter().chain([&part.outline]);
    let paths: Vec<_> = circuits.map(|circuit| &circuit.contour).collect();
    let slits: Vec<_> = part.slits.iter().map(|(path, _)| path).collect();
    let works: Vec<_> = part
        .works
        .iter()
        .map(|work| (&work.tooling.operation.name, work.tooling.bit))
        .collect();
    let mut digest = json!([paths, works, slits, part.spots.len(), part.drawn.own]).to_string();
    // A part with no drawn tabs keeps the digest that its stored plans were sealed with.
    if !part.drawn.tabs.is_empty() {
        digest += &json!(part.drawn.tabs).to_string();
    }
    Digest::of(digest)
}

/// Of the settings that planning goes by.
pub fn of_settings(cutting: &Cutting, abilities: &Abilities) -> String {
    let machine = Machine {
        hourly_rate: None,
        ..cutting.machine.clone()
    };
    let settings = json!([
        cutting.settings,
        cutting.gap,
        cutting.order,
        cutting.technique,
        machine,
        abilities
    ]);
    Digest::of(settings.to_string())
}

/// Of a plan with its sheet. `digests` are those of the settings, and of the part of each placement.
pub fn of_plan<'a>(
    plan: &CutPlan,
    sheet: &Sheet,
    digests: impl Iterator<Item = &'a str>,
) -> String {
    let mut seal = Digest::default();
    digests.for_each(|digest| seal.add(digest));
    for at in &sheet.placements {
        seal.add(json!([at.x, at.y, at.rotation, at.mirrored]).to_string());
        if !at.by_hand.is_empty() {
            seal.add(json!(at.by_hand).to_string());
        }
    }
    seal.add(json!([sheet.width, sheet.height, sheet.form]).to_string());
    seal.add(serde_json::to_vec(plan).unwrap_or_default());
    seal.to_string()
}
