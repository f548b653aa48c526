//! The one place where a nest's settings become the engine's [`Problem`].

use rustc_hash::FxHashSet;

use super::rules::spacing::least_gap;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::{Breakdown, Layout, Part, Rotations, Sheet};
use crate::nest::{self, Item, Problem, Stock, StockSheet};
use crate::settings::Cutting;
use crate::toolpath::nested_shape;

/// Every part is to be placed, with the room that `cutting` asks for.
pub fn problem(cutting: &Cutting, items: Vec<Item>, sheets: Vec<StockSheet>) -> Problem {
    Problem {
        gap: cutting.gap,
        margin: cutting.margin,
        zone_margin: cutting.zone_margin(),
        guillotine: cutting.guillotine,
        kerf: cutting.settings.kerf,
        shares_edges: cutting.technique.common_line && cutting.guillotine.is_none(),
        is_in_millimetres: true,
        ..Problem::new(items, Stock::Sheets(sheets))
    }
}

/// For sheets that are laid out already. `turns` gives a part's angles, and whether it may be flipped.
pub fn of_sheets(
    cutting: &Cutting,
    sheets: &[Sheet],
    turns: impl Fn(&Part) -> (Rotations, bool),
) -> Problem {
    let item = |part: &Part| {
        let (rotations, mirror) = turns(part);
        let shape = nested_shape(part, &cutting.technique);
        Item {
            rotations,
            mirror,
            ..Item::new(part.id.clone(), part.quantity, shape)
        }
    };
    let sheets = sheets
        .iter()
        .map(|sheet| StockSheet::new(sheet.width, sheet.height));
    problem(
        cutting,
        cutting.parts.iter().map(item).collect(),
        sheets.collect(),
    )
}

/// The least that a stored layout must keep to for its kerf, checked on the true lines and arcs. It can have been edited,
/// and may have more room than it was asked to.
pub fn with_room_checked(layout: &Layout, cutting: &Cutting) -> Result<Problem> {
    let pocketed: FxHashSet<_> = cutting
        .parts
        .iter()
        .filter(|part| !part.pockets.is_empty())
        .map(|part| &part.id)
        .collect();
    let asked = of_sheets(cutting, &layout.sheets, |_| (Rotations::Free, true));
    if cutting.technique.as_drawn {
        return Ok(asked);
    }
    if let Some(at) = layout
        .sheets
        .iter()
        .flat_map(|sheet| &sheet.placements)
        .find(|at| at.mirrored && pocketed.contains(&at.part))
    {
        return Err(damaged(format!(
            "the part {:?} has pockets, and is flipped",
            at.part
        )));
    }
    let spotted = Problem::new(asked.items.clone(), asked.stock.clone());
    let mut drawn = spotted.clone();
    for (item, part) in drawn.items.iter_mut().zip(&cutting.parts) {
        item.shape = part.shape.clone();
    }
    nest::verify(&drawn, layout).map_err(damaged)?;
    let has_fewer_holes = spotted
        .items
        .iter()
        .zip(&cutting.parts)
        .any(|(item, part)| item.shape.holes().len() < part.shape.holes().len());
    if has_fewer_holes && nest::verify(&spotted, layout).is_err() {
        let help = text!("lower {spot=}, or nest the job again as it is now to be cut");
        return Err(Error::setting(
            "a part lies in a hole that would only be spotted, or be milled away",
            help,
        ));
    }
    let kerf = cutting.settings.kerf;
    let gap = least_gap(&cutting.technique, &cutting.settings) + cutting.extra_reach();
    let least = Problem {
        gap,
        margin: 0.0,
        zone_margin: 0.0,
        ..asked
    };
    nest::verify(&least, layout).map_err(|fault| {
        no_room(text!(
            "the nest has no room for a {} kerf: {}",
            Text::length(kerf + cutting.extra_reach()),
            fault
        ))
    })?;
    Ok(least)
}

/// How each sheet of a stored layout comes apart, if it is cut from edge to edge.
pub fn breakdowns(problem: &Problem, layout: &Layout) -> Result<Vec<Breakdown>> {
    nest::replay(problem, &layout.sheets).map_err(damaged)
}

pub fn no_room(fault: impl Into<Text>) -> Error {
    Error::no_room(
        fault,
        text!("nest the job for this machine{cli: with `kerfline cut`}"),
    )
}

pub fn damaged(fault: impl Into<Text>) -> Error {
    Error::stored(fault, text!("make it again{cli: with `kerfline cut`}"))
}
