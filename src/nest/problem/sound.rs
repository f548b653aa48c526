//! What still holds of an earlier nest, now that the parts, the stock or the room between parts may have changed.

use rustc_hash::FxHashMap;

use super::verify::{Verifier, is_allowed};
use super::{Problem, Stock};
use crate::diagnostic::{Place, Text, text};
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::model::{Form, Placement, Sheet};

/// One for each sheet that is cut, on today's stock and with no more of a part than is wanted. Pinned pieces come first.
pub fn still_sound(problem: &Problem) -> Result<Vec<Sheet>> {
    let verifier = Verifier::new(problem);
    let stock = problem.sheets().iter();
    let mut held: Vec<_> = stock
        .map(|sheet| sheet.quantity.unwrap_or(usize::MAX))
        .collect();
    let most: usize = problem
        .items
        .iter()
        .map(|item| item.quantity + item.spare)
        .sum();
    let mut kept = Vec::new();
    let mut pieces = 0;
    let mut pins = 0;
    for (number, old) in (1..).zip(&problem.start) {
        let own_pins = old.placements.iter().filter(|at| at.pinned).count();
        let mut earlier: Option<Sheet> = None;
        for _ in 0..old.repeat {
            // An order that has shrunk to less than half is nested better afresh, but for its pins.
            // With more pins than parts, the surplus is refused below.
            if (pieces > 2 * most && own_pins == 0) || pins > most {
                break;
            }
            let sheet = blank_for(old, problem, &held).map(|blank| match earlier.take() {
                Some(same) if same.stock == blank.stock => same,
                _ => with_sound_pieces(blank, old, &verifier),
            });
            check_pins(old, sheet.as_ref(), problem)
                .map_err(|error| error.within(Place::of_sheet(number)))?;
            let Some(sheet) = sheet.filter(|sheet| !sheet.placements.is_empty()) else {
                break;
            };
            if let Some(left) = held.get_mut(sheet.stock) {
                *left -= 1;
            }
            pieces += sheet.placements.len();
            pins += own_pins;
            earlier = Some(sheet.clone());
            kept.push(sheet);
        }
    }
    drop_surplus(problem, &mut kept)?;
    Ok(kept)
}

fn with_sound_pieces(mut blank: Sheet, old: &Sheet, verifier: &Verifier) -> Sheet {
    let fresh = |at: &Placement| Placement {
        piece: None,
        ..at.clone()
    };
    blank.placements = old.placements.iter().map(fresh).collect();
    blank.placements.sort_by_key(|at| !at.pinned);
    blank.placements = verifier.sound_ones(&blank);
    blank
}

/// The error names the first pin of `old` that is not on the sheet that is `kept` of it.
fn check_pins(old: &Sheet, kept: Option<&Sheet>, problem: &Problem) -> Result<()> {
    let mut kept_ones = kept.into_iter().flat_map(|sheet| &sheet.placements);
    let is_lost = |at: &&Placement| {
        kept_ones
            .next()
            .is_none_or(|own| (&own.part, own.x, own.y, own.pinned) != (&at.part, at.x, at.y, true))
    };
    let Some(lost) = old.placements.iter().filter(|at| at.pinned).find(is_lost) else {
        return Ok(());
    };
    let why = match problem.index().get(lost) {
        None => "is no longer in the job",
        Some(item) if !is_allowed(item, lost) => {
            "is turned or mirrored in a way that it may no longer be"
        }
        Some(_) if problem.sheets().is_empty() => "lies on a strip, and only sheets keep pins",
        Some(_) if kept.is_none() => "lies on a sheet that is not in stock",
        Some(_) => "is now too near to another pinned piece, a keep-out zone or the sheet's edge",
    };
    Err(cannot_stay(lost, why))
}

/// An empty sheet of today's stock that is like an old one, if one is still `held`.
fn blank_for(old: &Sheet, problem: &Problem, held: &[usize]) -> Option<Sheet> {
    let empty = Sheet {
        width: old.width,
        height: old.height,
        repeat: 1,
        ..Sheet::default()
    };
    if let Stock::Strip { height } = problem.stock {
        let is_alone = problem.start.len() == 1 && old.repeat == 1;
        return (is_alone && old.height == height && old.placements.iter().all(|at| !at.pinned))
            .then_some(empty);
    }
    let measures = |width: f64, height: f64, form: &Form| {
        [
            width,
            height,
            form.shape(Rect::new(0.0, 0.0, width, height)).area().sqrt(),
        ]
    };
    let wanted = measures(old.width, old.height, &old.form);
    let stock = problem.sheets();
    let is_like = |&index: &usize| {
        let own = measures(stock[index].width, stock[index].height, &stock[index].form);
        held[index] > 0
            && own
                .iter()
                .zip(wanted)
                .all(|(own, wanted)| (own - wanted).abs() <= 1e-9 * own)
    };
    let its_own = Some(old.stock).filter(|&index| index < stock.len());
    let index = its_own.into_iter().chain(0..stock.len()).find(is_like)?;
    Some(Sheet {
        stock: index,
        width: stock[index].width,
        height: stock[index].height,
        form: stock[index].form.clone(),
        ..empty
    })
}

/// From the last sheets, and never a pinned piece.
fn drop_surplus(problem: &Problem, sheets: &mut Vec<Sheet>) -> Result<()> {
    let mut wanted: FxHashMap<_, _> = problem
        .items
        .iter()
        .map(|item| (item.id.as_str(), item.quantity + item.spare))
        .collect();
    let mut is_wanted = |at: &Placement| match wanted.get_mut(at.part.as_str()) {
        Some(left @ 1..) => {
            *left -= 1;
            true
        }
        _ => false,
    };
    for (number, sheet) in (1..).zip(sheets.iter()) {
        if let Some(surplus) = sheet
            .placements
            .iter()
            .find(|at| at.pinned && !is_wanted(at))
        {
            return Err(cannot_stay(surplus, "is one more than the job has")
                .within(Place::of_sheet(number)));
        }
    }
    for sheet in sheets.iter_mut() {
        sheet.placements.retain(|at| at.pinned || is_wanted(at));
    }
    sheets.retain(|sheet| !sheet.placements.is_empty());
    Ok(())
}

fn cannot_stay(piece: &Placement, why: &str) -> Error {
    let which = match piece.piece {
        Some(number) => text!("piece {}", number),
        None => text!("piece at {}", Text::point((piece.x, piece.y).into())),
    };
    Error::no_room(
        text!("the pinned {} {}", which, why),
        "unpin it, or nest from scratch",
    )
    .within(Place::of_part(&piece.part))
}
