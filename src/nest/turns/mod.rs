//! Nests parts in turns, so that those of an earlier turn are all cut on as few of the first sheets as can be.
//!
//! Each turn is a nest of its own, whose spare room is filled from the turns that follow.

mod rest;

use std::collections::BTreeSet;

use super::problem::start::Start;
use super::{Budget, Problem, nest};
use crate::error::Result;
use crate::model::{Layout, Method, Placement, Sheet};
use rest::Rest;

/// Parts that would fill less than this share of a sheet are taken to need only one.
const SURELY_ONE_SHEET: f64 = 0.5;

pub struct Turns {
    /// One for each item. The lowest is first.
    pub of_items: Vec<usize>,
    /// Whether a turn's parts must lie on sheets that follow each other. Only its last sheet is then filled up.
    pub keeps_together: bool,
}

impl Turns {
    /// For each turn, how many sheets have been cut once it is finished.
    pub fn ends(&self, problem: &Problem, layout: &Layout) -> Vec<usize> {
        let mut ends = vec![0; self.of_items.len()];
        let mut cut = 0;
        for (sheet, turns) in layout
            .sheets
            .iter()
            .zip(self.on_sheets(problem, &layout.sheets))
        {
            cut += sheet.repeat;
            for turn in turns {
                ends[turn] = cut;
            }
        }
        ends
    }

    /// For each sheet, the turns that have a part on it. Fillers do not count.
    fn on_sheets(&self, problem: &Problem, sheets: &[Sheet]) -> Vec<BTreeSet<usize>> {
        let items = problem.index();
        let turn = |at: &Placement| {
            let place = items.place_of(at)?;
            (problem.items[place].quantity > 0).then(|| self.of_items[place])
        };
        let turns = |sheet: &Sheet| sheet.placements.iter().filter_map(turn).collect();
        sheets.iter().map(turns).collect()
    }

    /// For each sheet. One that has only fillers comes after all others.
    fn first_on_sheets(&self, problem: &Problem, sheets: &[Sheet]) -> Vec<usize> {
        let first = |turns: &BTreeSet<usize>| turns.first().copied().unwrap_or(usize::MAX);
        self.on_sheets(problem, sheets).iter().map(first).collect()
    }

    /// Whether the parts of each turn lie on sheets that follow each other.
    fn lie_together(&self, problem: &Problem, layout: &Layout) -> bool {
        let mut last_sheets = vec![None; self.of_items.len()];
        for (sheet, turns) in self
            .on_sheets(problem, &layout.sheets)
            .into_iter()
            .enumerate()
        {
            for turn in turns {
                if last_sheets[turn]
                    .replace(sheet)
                    .is_some_and(|last| last + 1 < sheet)
                {
                    return false;
                }
            }
        }
        true
    }
}

/// For the goal of placing every part, on sheets.
pub fn nest_in_turns(
    problem: &Problem,
    turns: &Turns,
    budget: &Budget,
    method: Method,
) -> Result<Layout> {
    let budget = &budget.afresh();
    if !problem.start.is_empty() {
        return go_on_in_turns(problem, turns, budget, method);
    }
    let rest = Rest::new(problem, turns.of_items.clone(), turns.keeps_together);
    one_after_another(rest, budget, method).map(Layout::new)
}

/// The turns are nested anew around the pins. An earlier nest that has every part stays, unless the new one finishes a
/// turn sooner, or is the better nest and finishes none later. An earlier turn counts before all that follow it.
fn go_on_in_turns(
    problem: &Problem,
    turns: &Turns,
    budget: &Budget,
    method: Method,
) -> Result<Layout> {
    let mut start = Start::of(problem)?;
    let items = problem.index();
    let places = start
        .rest
        .items
        .iter()
        .filter_map(|item| items.place_of_id(&item.id));
    let of_items = places.map(|place| turns.of_items[place]).collect();
    let mut rest = Rest::new(&start.rest, of_items, turns.keeps_together);
    rest.hold_back_last_stock(&turns.first_on_sheets(problem, &start.pinned));

    let sheets = start.with_pins(one_after_another(rest, budget, method)?);
    let firsts = turns.first_on_sheets(problem, &sheets);
    let mut sheets: Vec<_> = firsts.into_iter().zip(sheets).collect();
    sheets.sort_by_key(|&(first, _)| first);
    let found = start.verified(sheets.into_iter().map(|(_, sheet)| sheet).collect())?;

    let is_in_order = |kept: &Layout| !turns.keeps_together || turns.lie_together(problem, kept);
    let Some(kept) = start.kept.take().filter(is_in_order) else {
        return Ok(found);
    };
    let rank = |layout: &Layout| {
        let mut ends = turns.ends(problem, layout);
        // The last turn ends with the nest, of which the score says more.
        let last_turn = ends.iter().rposition(|&end| end > 0);
        ends.truncate(last_turn.unwrap_or(0));
        (ends, start.score(layout))
    };
    Ok(if rank(&found) < rank(&kept) {
        found
    } else {
        kept
    })
}

fn one_after_another(mut rest: Rest, budget: &Budget, method: Method) -> Result<Vec<Sheet>> {
    let whole = rest.area(|_| true);
    let mut sheets = Vec::new();
    let mut nested_alone = None;
    while let Some(turn) = rest.first_turn() {
        let needed = rest.area(|own| own == turn);
        let left = rest.area(|_| true);
        let is_alone = rest.keeps_together
            && nested_alone != Some(turn)
            && left > needed
            && needed > SURELY_ONE_SHEET * rest.sheet_fill;
        let expected = (needed / rest.sheet_fill).ceil() * rest.sheet_fill;
        let own = if is_alone {
            needed / 2.0
        } else {
            expected.min(left)
        };
        let share = budget.share(&[whole - left, own, left - own], 1);
        let mut layout = nest(&rest.problem_of(turn, !is_alone), &share, method)?;
        if is_alone {
            nested_alone = Some(turn);
            take_off_last(&mut layout.sheets);
        }
        rest.take(&layout);
        sheets.extend(layout.sheets);
    }
    Ok(sheets)
}

fn take_off_last(sheets: &mut Vec<Sheet>) {
    if let Some(last) = sheets.last_mut() {
        last.repeat -= 1;
    }
    sheets.retain(|sheet| sheet.repeat > 0);
}
