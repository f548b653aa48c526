//! Nests parts in turns, so that those of an earlier turn are all cut on as few of the first sheets as can be.
//!
//! Each turn is a nest of its own, whose spare room is filled from the turns that follow.

use super::{Budget, Item, Problem, Stock, nest};
use crate::error::Result;
use crate::model::{Layout, Method, Sheet};

/// The share of a sheet that parts are expected to cover.
const USUAL_FILL: f64 = 0.75;
/// Fillers are chosen among so many sheets' worth of the parts that follow.
const SHEETS_OF_CHOICE: f64 = 3.0;
/// A filler's area counts for this share of that of one from the turn before.
const NEXT_TURNS_WORTH: f64 = 0.8;
/// And never for less than this, so that it still goes before a part that nobody has ordered.
const LEAST_WORTH: f64 = 0.3;
const UNORDERED_WORTH: f64 = 0.05;
/// Parts that would fill less than this share of a sheet are taken to need only one.
const SURELY_ONE_SHEET: f64 = 0.5;

pub struct Turns {
    /// One for each item. The lowest is first.
    pub of_items: Vec<usize>,
    /// Whether a turn's parts must lie on sheets that follow each other. Only its last sheet is then filled up.
    pub keeps_together: bool,
}

/// For the goal of placing every part, on sheets.
pub fn nest_in_turns(
    problem: &Problem,
    turns: &Turns,
    budget: &Budget,
    method: Method,
) -> Result<Layout> {
    let budget = budget.afresh();
    let mut rest = Rest::new(problem, turns);
    let whole = rest.area(|_| true);
    let mut sheets = Vec::new();
    let mut nested_alone = None;
    while let Some(turn) = rest.first_turn() {
        let needed = rest.area(|own| own == turn);
        let left = rest.area(|_| true);
        let is_alone = turns.keeps_together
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
    Ok(Layout::new(sheets))
}

fn take_off_last(sheets: &mut Vec<Sheet>) {
    if let Some(last) = sheets.last_mut() {
        last.repeat -= 1;
    }
    sheets.retain(|sheet| sheet.repeat > 0);
}

/// The parts and the stock that are still left.
struct Rest<'a> {
    problem: Problem,
    turns: &'a Turns,
    /// Of one of each item.
    areas: Vec<f64>,
    /// The area of parts that the largest sheet is expected to hold.
    sheet_fill: f64,
}

impl<'a> Rest<'a> {
    fn new(problem: &Problem, turns: &'a Turns) -> Self {
        let sheets = problem.sheets().iter().map(|sheet| sheet.bounds().area());
        Self {
            problem: problem.clone(),
            turns,
            areas: problem.items.iter().map(|item| item.shape.area()).collect(),
            sheet_fill: USUAL_FILL * sheets.fold(0.0, f64::max),
        }
    }

    /// The places of the items that are still wanted.
    fn wanted(&self) -> impl Iterator<Item = usize> {
        (0..self.areas.len()).filter(|&i| self.problem.items[i].quantity > 0)
    }

    fn first_turn(&self) -> Option<usize> {
        self.wanted().map(|i| self.turns.of_items[i]).min()
    }

    fn area_of(&self, item: usize) -> f64 {
        self.areas[item] * self.problem.items[item].quantity as f64
    }

    fn area(&self, is_of_turn: impl Fn(usize) -> bool) -> f64 {
        let chosen = self
            .wanted()
            .filter(|&i| is_of_turn(self.turns.of_items[i]));
        chosen.map(|i| self.area_of(i)).sum()
    }

    fn problem_of(&self, turn: usize, has_fillers: bool) -> Problem {
        let all = &self.problem.items;
        let own = self.wanted().filter(|&i| self.turns.of_items[i] == turn);
        let mut items: Vec<_> = own.map(|i| all[i].clone()).collect();
        if has_fillers {
            items.extend(self.fillers(turn));
            let unordered = (0..all.len()).filter(|&i| all[i].spare > 0);
            items.extend(unordered.map(|i| self.filler(i, all[i].spare, UNORDERED_WORTH)));
        }
        Problem {
            items,
            ..self.problem.clone()
        }
    }

    /// From the turns that follow. Where turns are kept together, one is begun only if those before it would fit too.
    fn fillers(&self, turn: usize) -> Vec<Item> {
        let turn_of = |&i: &usize| self.turns.of_items[i];
        let mut later: Vec<_> = self.wanted().filter(|i| turn_of(i) > turn).collect();
        later.sort_by_key(turn_of);
        let mut room = if self.turns.keeps_together {
            self.sheet_fill - self.area(|own| own == turn)
        } else {
            SHEETS_OF_CHOICE * self.sheet_fill
        };
        let mut worth = 1.0;
        let mut fillers = Vec::new();
        for items in later.chunk_by(|a, b| turn_of(a) == turn_of(b)) {
            let quantity = |i: usize| self.problem.items[i].quantity;
            fillers.extend(items.iter().map(|&i| self.filler(i, quantity(i), worth)));
            worth = LEAST_WORTH.max(worth * NEXT_TURNS_WORTH);
            room -= items.iter().map(|&i| self.area_of(i)).sum::<f64>();
            if room <= 0.0 {
                break;
            }
        }
        fillers
    }

    fn filler(&self, item: usize, spare: usize, worth: f64) -> Item {
        Item {
            quantity: 0,
            spare,
            value: worth * self.areas[item],
            ..self.problem.items[item].clone()
        }
    }

    fn take(&mut self, layout: &Layout) {
        let placed = layout.quantities();
        for item in &mut self.problem.items {
            let count = placed.get(item.id.as_str()).copied().unwrap_or(0);
            item.quantity = item.quantity.saturating_sub(count);
            item.spare = item.spare.saturating_sub(count);
        }
        let Stock::Sheets(stock) = &mut self.problem.stock else {
            return;
        };
        for sheet in &layout.sheets {
            if let Some(left) = &mut stock[sheet.stock].quantity {
                *left -= sheet.repeat;
            }
        }
    }
}
