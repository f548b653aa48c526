//! Goes on from an earlier nest, though the parts, the stock or the room between parts may have changed since.
//!
//! What still holds of it is where the search starts. A sheet with pinned pieces becomes a remnant that costs nothing.

use super::sound::still_sound;
use super::verify::verify;
use super::{Item, ItemIndex, Problem, Stock, StockSheet, sort_fullest_first};
use crate::error::{Error, Result};
use crate::model::{Layout, Sheet};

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
        parts / sheet.shape().area()
    };
    if !pinned.is_empty() {
        sort_fullest_first(&mut sheets, fill);
    }
    merged(sheets)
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
