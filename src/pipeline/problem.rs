//! The one place where a nest's settings become the engine's [`Problem`].

use super::rules::chart_row::least_gap;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::{Breakdown, Layout, Part, Rotations, Sheet};
use crate::nest::{self, Item, Problem, Stock, StockSheet};
use crate::settings::Cutting;
use crate::toolpath::without_spots;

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
        let shape = without_spots(&part.shape, &cutting.technique);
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
    let asked = of_sheets(cutting, &layout.sheets, |_| (Rotations::Free, true));
    let spotted = Problem::new(asked.items.clone(), asked.stock.clone());
    let mut drawn = spotted.clone();
    for (item, part) in drawn.items.iter_mut().zip(&cutting.parts) {
        item.shape = part.shape.clone();
    }
    nest::verify(&drawn, layout).map_err(damaged)?;
    if cutting.technique.spot.is_some() && nest::verify(&spotted, layout).is_err() {
        let help = text!("lower {spot=}, or nest the job again with it");
        return Err(Error::setting(
            "a part lies in a hole that would only be spotted",
            help,
        ));
    }
    let kerf = cutting.settings.kerf;
    let gap = least_gap(&cutting.technique, &cutting.settings);
    let least = Problem {
        gap,
        margin: 0.0,
        zone_margin: 0.0,
        ..asked
    };
    nest::verify(&least, layout).map_err(|fault| {
        no_room(text!(
            "the nest has no room for a {} kerf: {}",
            Text::length(kerf),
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
    Error::no_room(fault, "nest the job for this machine with `kerfline cut`")
}

pub fn damaged(fault: impl Into<Text>) -> Error {
    Error::stored(fault, "make it again with `kerfline cut`")
}
