//! Large orders by column generation: a few patterns, each cut many times, and a remainder that is nested as usual.
//!
//! The method is that of Gilmore and Gomory (1961), as Del Valle, de Queiroz, Miyazawa and Xavier (2012) apply it to
//! irregular parts.

mod first_patterns;
mod pool;
mod program;

use super::knapsack::Modules;
use super::overlap::Separator;
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{Layout, Sheet};
use crate::nest::budget::Clock;
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::engine::field::FieldStore;
use crate::nest::engine::packing::Bin;
use crate::nest::problem::verify::verify;
use crate::nest::{Item, Problem, Stock, StockSheet};
use crate::words::count;
use pool::Pool;

/// Shares of the time: by when the first patterns are fixed, and by when the last are.
const SEARCH_SHARE: f64 = 0.68;
const ROUNDING_SHARE: f64 = 0.88;
/// The remainder is about this many sheets.
const REMAINDER: f64 = 2.5;
/// `auto` turns to columns from this many sheets' area, this many parts of the mean kind, and up to
/// this many kinds.
const LEAST_SHEETS: f64 = 6.0;
const LEAST_OF_A_KIND: usize = 20;
const MOST_KINDS: usize = 300;
/// The linear program uses about a pattern for each kind, so with far fewer sheets than kinds none is cut twice.
const LEAST_SHEETS_FOR_A_KIND: f64 = 0.5;

/// Whether so many of each part are wanted that repeated patterns pay.
pub fn is_large_order(problem: &Problem) -> bool {
    let whole = problem
        .sheets()
        .iter()
        .filter(|sheet| sheet.form.is_plain() && sheet.quantity.is_none_or(|held| held > 1));
    let largest = whole.map(|sheet| sheet.bounds().area()).reduce(f64::max);
    let area = |item: &Item| item.shape.outer().area() * item.quantity as f64;
    let area: f64 = problem.items.iter().map(area).sum();
    let count: usize = problem.items.iter().map(|item| item.quantity).sum();
    let kinds = problem.items.len();
    let least_sheets = LEAST_SHEETS.max(LEAST_SHEETS_FOR_A_KIND * kinds as f64);
    largest.is_some_and(|largest| area >= least_sheets * largest)
        && count >= LEAST_OF_A_KIND * kinds
        && kinds <= MOST_KINDS
}

/// Cuts repeated patterns, and hands the parts that they leave over to `nest_rest`.
pub fn run(
    catalogue: &Catalogue,
    clock: &Clock,
    nest_rest: impl FnOnce(&Problem, &Clock) -> Result<Layout>,
) -> Result<Layout> {
    let problem = catalogue.problem;
    let sheet = |(bin, repeat): (Bin, usize)| Sheet {
        repeat,
        ..bin.to_sheet(catalogue)
    };
    let mut sheets: Vec<_> = patterns(catalogue, clock).into_iter().map(sheet).collect();
    sheets.sort_by_key(|sheet| std::cmp::Reverse(sheet.repeat));
    let mut layout = Layout::new(sheets);
    let rest = remainder(problem, &layout);
    let left: usize = rest.items.iter().map(|item| item.quantity).sum();
    if left > 0 && rest.sheets().iter().all(|sheet| sheet.quantity == Some(0)) {
        return Err(Error::no_room(
            text!(
                "the stock runs out with {} still to place",
                count(left, "part")
            ),
            "add sheets, or cut fewer parts",
        ));
    }
    if left > 0 {
        layout
            .sheets
            .extend(nest_rest(&rest, &clock.nested(clock.total()))?.sheets);
    }
    verify(problem, &layout).map_err(|fault| {
        Error::failed_check(text!("the patterns did not pass verification: {}", fault))
    })?;
    Ok(layout)
}

/// Each with how often it is cut. The program's repeats are rounded down, and what that leaves is solved again.
fn patterns(catalogue: &Catalogue, clock: &Clock) -> Vec<(Bin, usize)> {
    let store = FieldStore::new(catalogue);
    let total = clock.total();
    let mut workers: Vec<_> = Separator::for_threads(&store, clock)
        .into_iter()
        .map(|separator| (separator, Modules::new(catalogue)))
        .collect();
    let mut pool = Pool::new(catalogue, &mut workers, total, clock);
    let mut until = SEARCH_SHARE * total;
    let mut fixed = Vec::new();
    while pool
        .search(&mut workers, !fixed.is_empty(), until, clock)
        .is_some()
    {
        let mut used: Vec<_> = pool
            .patterns
            .iter()
            .filter(|pattern| pattern.is_used())
            .cloned()
            .collect();
        used.sort_by(|a, b| b.repeats.total_cmp(&a.repeats));
        let before = fixed.len();
        let mut sheets = used.iter().map(|pattern| pattern.repeats).sum::<f64>();
        for pattern in used {
            let wanted = pattern
                .counts
                .iter()
                .zip(&pool.demand)
                .filter(|(count, _)| **count > 0)
                .map(|(count, demand)| demand / count);
            // If nothing is cut a whole time, what comes nearest is cut once.
            let times = ((pattern.repeats + 1e-6) as usize)
                .max(usize::from(fixed.len() == before && sheets > REMAINDER));
            let times = wanted
                .fold(times, usize::min)
                .min(pool.stock[pattern.bin.blank]);
            if times > 1 || (times == 1 && sheets > REMAINDER) {
                pool.cut(&pattern, times);
                sheets -= times as f64;
                fixed.push((pattern.bin, times));
            }
        }
        if fixed.len() == before || sheets <= REMAINDER {
            break;
        }
        pool.trim();
        until = clock.share_until(1.0 / (sheets - REMAINDER + 1.0), ROUNDING_SHARE * total);
    }
    fixed
}

/// What `layout` leaves of the order and of the stock.
fn remainder(problem: &Problem, layout: &Layout) -> Problem {
    let placed = layout.quantities();
    let left = |item: &Item| Item {
        quantity: item.quantity - placed.get(item.id.as_str()).unwrap_or(&0),
        ..item.clone()
    };
    let held = |(i, sheet): (usize, &StockSheet)| {
        let used: usize = layout
            .sheets
            .iter()
            .filter(|own| own.stock == i)
            .map(|own| own.repeat)
            .sum();
        StockSheet {
            quantity: sheet.quantity.map(|held| held - used),
            ..sheet.clone()
        }
    };
    let items = problem
        .items
        .iter()
        .map(left)
        .filter(|item| item.quantity + item.spare > 0)
        .collect();
    Problem {
        items,
        stock: Stock::Sheets(problem.sheets().iter().enumerate().map(held).collect()),
        start: Vec::new(),
        ..*problem
    }
}
