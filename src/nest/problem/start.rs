//! Goes on from an earlier nest, though the parts, the stock or the room between parts may have changed since.
//!
//! What still holds of it is where the search starts. A sheet with pinned pieces becomes a remnant that costs nothing.

use super::sound::still_sound;
use super::verify::verify;
use super::{ItemIndex, Problem, Stock, StockSheet, sort_fullest_first};
use crate::error::{Error, Result};
use crate::model::{Layout, Placement, Sheet};

/// The cost of a sheet that is cut in any case.
const FREE: f64 = 1e-9;

/// What a search needs of a problem's start.
pub struct Start<'a> {
    problem: &'a Problem,
    items: ItemIndex<'a>,
    /// What still holds of the earlier nest, if that has every part.
    pub kept: Option<Layout>,
    /// What is left to nest. It has no pins, and its own start is sound.
    pub rest: Problem,
    /// The sheets that have pins, with only those on them. They follow the problem's own sheets in the stock of `rest`.
    pub pinned: Vec<Sheet>,
}

/// Lower is better, field by field.
#[derive(PartialEq, PartialOrd)]
pub struct Score {
    /// Coarse enough for equal sums to tie.
    cost: f32,
    /// How far the last sheet is used.
    length: f64,
}

impl<'a> Start<'a> {
    /// Refused if a pinned piece cannot stay.
    pub fn of(problem: &'a Problem) -> Result<Self> {
        let sheets = still_sound(problem)?;
        let mut start = Self {
            problem,
            items: problem.index(),
            kept: Some(merged(sheets.clone())).filter(|kept| verify(problem, kept).is_ok()),
            rest: problem.with_items(problem.items.clone()),
            pinned: Vec::new(),
        };
        for mut sheet in sheets {
            start.take_pins(&mut sheet);
            if !sheet.placements.is_empty() {
                start.rest.start.push(sheet);
            }
        }
        start
            .rest
            .items
            .retain(|item| item.quantity + item.spare > 0);
        Ok(start)
    }

    /// Makes a sheet that has pins a further kind of stock, on which those are obstacles.
    fn take_pins(&mut self, sheet: &mut Sheet) {
        let pins: Vec<_> = sheet.placements.extract_if(.., |at| at.pinned).collect();
        let Stock::Sheets(held) = &mut self.rest.stock else {
            return;
        };
        if pins.is_empty() {
            return;
        }
        let mut form = sheet.form.clone();
        for at in &pins {
            let Some(place) = self.items.place_of(at) else {
                continue;
            };
            let item = &mut self.rest.items[place];
            if item.quantity > 0 {
                item.quantity -= 1;
            } else {
                item.spare -= 1;
            }
            form.fixed.push(item.shape.transformed(&at.transform()));
        }
        if let Some(left) = &mut held[sheet.stock].quantity {
            *left -= 1;
        }
        self.pinned.push(Sheet {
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

    /// The sheets of a layout of `rest`, with the pins on them again. Pinned sheets that it did not use come last.
    pub fn with_pins(&self, mut sheets: Vec<Sheet>) -> Vec<Sheet> {
        let first = self.problem.sheets().len();
        for (stock, mut sheet) in (first..).zip(self.pinned.iter().cloned()) {
            match sheets.iter_mut().find(|found| found.stock == stock) {
                Some(found) => {
                    sheet.placements.append(&mut found.placements);
                    *found = sheet;
                }
                None => sheets.push(sheet),
            }
        }
        sheets
    }

    /// Sheets that have their pins again, as a layout of the whole problem.
    pub fn verified(&self, sheets: Vec<Sheet>) -> Result<Layout> {
        let layout = merged(sheets);
        verify(self.problem, &layout).map_err(Error::failed_check)?;
        Ok(layout)
    }

    pub fn score(&self, layout: &Layout) -> Score {
        let cost = |sheet: &Sheet| {
            let stock = self.problem.sheets().get(sheet.stock);
            stock.map_or(0.0, |stock| stock.cost * sheet.repeat as f64)
        };
        let last = layout.sheets.last();
        Score {
            cost: layout.sheets.iter().map(cost).sum::<f64>() as f32,
            length: last.map_or(0.0, |sheet| self.items.reach(&sheet.placements)),
        }
    }

    /// The parts' share of a sheet.
    fn fill(&self, sheet: &Sheet) -> f64 {
        let area = |at: &Placement| self.items[at].shape.area();
        sheet.placements.iter().map(area).sum::<f64>() / sheet.shape().area()
    }
}

/// `search` gets what is left to nest, and gives layouts to choose from. The result is never worse than a start that has
/// every part.
pub fn go_on(
    problem: &Problem,
    search: impl FnOnce(&Problem) -> Vec<Result<Layout>>,
) -> Result<Layout> {
    let mut start = Start::of(problem)?;
    let has_work = start.rest.items.iter().any(|item| item.quantity > 0);
    let found = if has_work {
        search(&start.rest)
    } else {
        vec![Ok(Layout::new(Vec::new()))]
    };
    let whole = |found: Result<Layout>| {
        let mut sheets = start.with_pins(found?.sheets);
        if !start.pinned.is_empty() {
            sort_fullest_first(&mut sheets, |sheet| start.fill(sheet));
        }
        start.verified(sheets)
    };
    let mut layouts: Vec<_> = found.into_iter().map(whole).collect();
    // Of equals the first is taken. Where edges are shared, a nest that is no shorter may still be better.
    match start.kept.take() {
        Some(kept) if problem.shares_edges => layouts.push(Ok(kept)),
        Some(kept) => layouts.insert(0, Ok(kept)),
        None => {}
    }
    let best = layouts
        .into_iter()
        .reduce(|best, other| match (&best, &other) {
            (Err(_), Ok(_)) => other,
            (Ok(old), Ok(new)) if start.score(new) < start.score(old) => other,
            _ => best,
        });
    best.unwrap_or_else(|| Err(Error::failed_check("the search gave no layout")))
}

/// With like sheets that follow each other as one.
fn merged(mut sheets: Vec<Sheet>) -> Layout {
    sheets.dedup_by(|next, last| {
        let is_same = next.stock == last.stock && next.placements == last.placements;
        if is_same {
            last.repeat += next.repeat;
        }
        is_same
    });
    Layout::new(sheets)
}
