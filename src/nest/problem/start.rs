//! Goes on from an earlier nest, though the parts, the stock or the room between parts may have changed since.
//!
//! What still holds of it is where the search starts. A sheet with pinned pieces becomes a remnant that costs nothing.

use rustc_hash::FxHashMap;

use super::verify::{Verifier, is_allowed, verify};
use super::{Item, ItemIndex, Problem, Stock, StockSheet};
use crate::diagnostic::{Place, Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Rect, Shape};
use crate::model::{Form, Layout, Placement, Sheet};

/// The cost of a sheet that is cut in any case.
const FREE: f64 = 1e-9;

/// `search` gets a problem with no pins, whose start is sound, and gives layouts to choose from. The result is never worse than a
/// start that has every part.
pub fn go_on(
    problem: &Problem,
    search: impl FnOnce(&Problem) -> Vec<Result<Layout>>,
) -> Result<Layout> {
    let kept = still_sound(problem)?;
    let before = Some(merged(kept.clone())).filter(|before| verify(problem, before).is_ok());
    let (rest, pinned) = without_pins(problem, kept);
    let has_work = rest.items.iter().any(|item| item.quantity > 0);
    let found = if has_work {
        search(&rest)
    } else {
        vec![Ok(Layout::new(Vec::new()))]
    };
    let items = problem.index();
    let whole = |found: Result<Layout>| {
        let layout = with_pins(found?.sheets, &pinned, problem, &items);
        verify(problem, &layout).map_err(Error::failed_check)?;
        Ok(layout)
    };
    let mut layouts: Vec<_> = found.into_iter().map(whole).collect();
    // Of equals the first is taken. Where edges are shared, a nest that is no shorter may still be better.
    if let Some(before) = before {
        layouts.insert(
            if problem.shares_edges {
                layouts.len()
            } else {
                0
            },
            Ok(before),
        );
    }
    let score = |layout: &Result<Layout>| {
        layout.as_ref().map_or((f32::INFINITY, 0.0), |layout| {
            score(layout, problem, &items)
        })
    };
    let best = layouts.into_iter().reduce(|best, other| {
        if score(&other) < score(&best) {
            other
        } else {
            best
        }
    });
    best.unwrap_or_else(|| Err(Error::failed_check("the search gave no layout")))
}

/// Lower is better: what it costs, coarsely enough for equal sums to tie, and then how far its last sheet is used.
fn score(layout: &Layout, problem: &Problem, items: &ItemIndex) -> (f32, f64) {
    let cost = |sheet: &Sheet| {
        problem
            .sheets()
            .get(sheet.stock)
            .map_or(0.0, |stock| stock.cost * sheet.repeat as f64)
    };
    let last = layout.sheets.last();
    (
        layout.sheets.iter().map(cost).sum::<f64>() as f32,
        last.map_or(0.0, |sheet| items.reach(&sheet.placements)),
    )
}

/// Undoes [`without_pins`].
fn with_pins(
    mut sheets: Vec<Sheet>,
    pinned: &[Sheet],
    problem: &Problem,
    items: &ItemIndex,
) -> Layout {
    for (stock, mut sheet) in (problem.sheets().len()..).zip(pinned.iter().cloned()) {
        match sheets.iter_mut().find(|found| found.stock == stock) {
            Some(found) => {
                sheet.placements.append(&mut found.placements);
                *found = sheet;
            }
            None => sheets.push(sheet),
        }
    }
    let fill = |sheet: &Sheet| {
        let parts: f64 = sheet
            .placements
            .iter()
            .map(|at| items[at].shape.area())
            .sum();
        parts / sheet.form.shape(sheet.bounds()).area()
    };
    if !pinned.is_empty() {
        sheets.sort_by_cached_key(|sheet| std::cmp::Reverse(fill(sheet).to_bits()));
    }
    merged(sheets)
}

/// One for each sheet that is cut, on today's stock and with no more of a part than is wanted. Pinned pieces come first.
fn still_sound(problem: &Problem) -> Result<Vec<Sheet>> {
    let verifier = Verifier::new(problem);
    let mut held: Vec<_> = problem
        .sheets()
        .iter()
        .map(|sheet| sheet.quantity.unwrap_or(usize::MAX))
        .collect();
    let most: usize = problem
        .items
        .iter()
        .map(|item| item.quantity + item.spare)
        .sum();
    let mut kept = Vec::new();
    let mut pieces = 0;
    for (number, old) in (1..).zip(&problem.start) {
        let pins = old.placements.iter().filter(|at| at.pinned);
        for _ in 0..old.repeat {
            // An order that has shrunk to less than half is nested better afresh.
            let blank = blank_for(old, problem, &mut held).filter(|_| pieces <= 2 * most);
            let mut sheet = blank.clone().unwrap_or_default();
            if blank.is_some() {
                let fresh = |at: &Placement| Placement {
                    piece: None,
                    ..at.clone()
                };
                sheet.placements = old.placements.iter().map(fresh).collect();
                sheet.placements.sort_by_key(|at| !at.pinned);
                sheet.placements = verifier.sound_ones(&sheet);
            }
            let is_lost = |&(i, at): &(usize, &Placement)| {
                sheet.placements.get(i).is_none_or(|own| {
                    (&own.part, own.x, own.y, own.pinned) != (&at.part, at.x, at.y, true)
                })
            };
            if let Some((_, lost)) = pins.clone().enumerate().find(is_lost) {
                let why = match problem.index().get(lost) {
                    None => "is no longer in the job",
                    Some(item) if !is_allowed(item, lost) => {
                        "is turned or mirrored in a way that it may no longer be"
                    }
                    Some(_) if problem.sheets().is_empty() => {
                        "lies on a strip, and only sheets keep pins"
                    }
                    Some(_) if blank.is_none() => "lies on a sheet that is not in stock",
                    Some(_) => {
                        "is now too near to another pinned piece, a keep-out zone or the sheet's edge"
                    }
                };
                return Err(cannot_stay(lost, why).within(Place::of_sheet(number)));
            }
            if sheet.placements.is_empty() {
                break;
            }
            pieces += sheet.placements.len();
            kept.push(sheet);
        }
    }
    drop_surplus(problem, &mut kept)?;
    Ok(kept)
}

/// An empty sheet of today's stock that is like an old one, which is taken from those `held`.
fn blank_for(old: &Sheet, problem: &Problem, held: &mut [usize]) -> Option<Sheet> {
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
    held[index] -= 1;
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
    let mut is_wanted = |at: &Placement| {
        wanted
            .get_mut(at.part.as_str())
            .filter(|left| **left > 0)
            .map(|left| *left -= 1)
            .is_some()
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

/// What is left to nest, and the sheets that have pins with only those on them. Each of these is a further kind of stock.
fn without_pins(problem: &Problem, mut start: Vec<Sheet>) -> (Problem, Vec<Sheet>) {
    let mut items = problem.items.clone();
    let mut stock = problem.stock.clone();
    let index = problem.index();
    let mut pinned = Vec::new();
    for sheet in &mut start {
        let pins: Vec<_> = sheet.placements.extract_if(.., |at| at.pinned).collect();
        let (Stock::Sheets(held), false) = (&mut stock, pins.is_empty()) else {
            continue;
        };
        let mut form = sheet.form.clone();
        for (at, place) in pins.iter().filter_map(|at| Some((at, index.place_of(at)?))) {
            let Item {
                quantity,
                spare,
                shape,
                ..
            } = &mut items[place];
            *(if *quantity > 0 { quantity } else { spare }) -= 1;
            form.fixed.push(shape.transformed(&at.transform()));
        }
        if let Some(left) = &mut held[sheet.stock].quantity {
            *left -= 1;
        }
        pinned.push(Sheet {
            placements: pins,
            ..sheet.clone()
        });
        sheet.stock = held.len();
        held.push(StockSheet {
            form,
            quantity: Some(1),
            cost: FREE,
            ..StockSheet::new(sheet.width, sheet.height)
        });
    }
    items.retain(|item| item.quantity + item.spare > 0);
    start.retain(|sheet| !sheet.placements.is_empty());
    (
        Problem {
            items,
            stock,
            start,
            ..*problem
        },
        pinned,
    )
}

/// With like sheets that follow each other as one.
fn merged(mut sheets: Vec<Sheet>) -> Layout {
    sheets.dedup_by(|next, last| {
        let is_same = next.stock == last.stock && next.placements == last.placements;
        last.repeat += if is_same { next.repeat } else { 0 };
        is_same
    });
    Layout::new(sheets)
}
