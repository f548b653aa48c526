//! What the turns so far have left, and the problem of the next one.

use crate::model::Layout;
use crate::nest::{Item, Problem, Stock};

/// The share of a sheet that parts are expected to cover.
const USUAL_FILL: f64 = 0.75;
/// Fillers are chosen among so many sheets' worth of the parts that follow.
const SHEETS_OF_CHOICE: f64 = 3.0;
/// A filler's area counts for this share of that of one from the turn before.
const NEXT_TURNS_WORTH: f64 = 0.8;
/// And never for less than this, so that it still goes before a part that nobody has ordered.
const LEAST_WORTH: f64 = 0.3;
const UNORDERED_WORTH: f64 = 0.05;

/// The parts and the stock that are still left.
pub struct Rest {
    problem: Problem,
    /// The turn of each item.
    turns: Vec<usize>,
    pub keeps_together: bool,
    /// For each kind of stock, the first turn that may use it.
    first_users: Vec<usize>,
    /// Of one of each item.
    areas: Vec<f64>,
    /// The area of parts that the largest sheet is expected to hold.
    pub sheet_fill: f64,
}

impl Rest {
    /// The problem's start plays no part.
    pub fn new(problem: &Problem, turns: Vec<usize>, keeps_together: bool) -> Self {
        let sheets = problem.sheets().iter().map(|sheet| sheet.bounds().area());
        Self {
            problem: problem.with_items(problem.items.clone()),
            turns,
            keeps_together,
            first_users: vec![0; problem.sheets().len()],
            areas: problem.items.iter().map(|item| item.shape.area()).collect(),
            sheet_fill: USUAL_FILL * sheets.fold(0.0, f64::max),
        }
    }

    /// Each of the last kinds of stock waits for one of these turns. A sheet with pins costs nothing, and would otherwise
    /// draw the first turn's parts to wherever later ones have left some room.
    pub fn hold_back_last_stock(&mut self, turns: &[usize]) {
        let first = self.first_users.len() - turns.len();
        self.first_users[first..].copy_from_slice(turns);
    }

    /// The places of the items that are still wanted.
    fn wanted(&self) -> impl Iterator<Item = usize> {
        (0..self.areas.len()).filter(|&i| self.problem.items[i].quantity > 0)
    }

    pub fn first_turn(&self) -> Option<usize> {
        self.wanted().map(|i| self.turns[i]).min()
    }

    fn area_of(&self, item: usize) -> f64 {
        self.areas[item] * self.problem.items[item].quantity as f64
    }

    pub fn area(&self, is_of_turn: impl Fn(usize) -> bool) -> f64 {
        let chosen = self.wanted().filter(|&i| is_of_turn(self.turns[i]));
        chosen.map(|i| self.area_of(i)).sum()
    }

    pub fn problem_of(&self, turn: usize, has_fillers: bool) -> Problem {
        let all = &self.problem.items;
        let own = self.wanted().filter(|&i| self.turns[i] == turn);
        let mut items: Vec<_> = own.map(|i| all[i].clone()).collect();
        if has_fillers {
            items.extend(self.fillers(turn));
            let unordered = (0..all.len()).filter(|&i| all[i].spare > 0);
            items.extend(unordered.map(|i| self.filler(i, all[i].spare, UNORDERED_WORTH)));
        }
        let mut problem = self.problem.with_items(items);
        if let Stock::Sheets(stock) = &mut problem.stock {
            for (sheet, &first_user) in stock.iter_mut().zip(&self.first_users) {
                if first_user > turn {
                    sheet.quantity = Some(0);
                }
            }
        }
        problem
    }

    /// From the turns that follow. Where turns are kept together, one is begun only if those before it would fit too.
    fn fillers(&self, turn: usize) -> Vec<Item> {
        let turn_of = |&i: &usize| self.turns[i];
        let mut later: Vec<_> = self.wanted().filter(|i| turn_of(i) > turn).collect();
        later.sort_by_key(turn_of);
        let mut room = if self.keeps_together {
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

    pub fn take(&mut self, layout: &Layout) {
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
