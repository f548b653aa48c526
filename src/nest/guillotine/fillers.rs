//! Nests the parts that are needed, and then gives the room that their sheets have left to the fillers.

use super::outline::Turn;
use super::plan::Plan;
use crate::nest::budget::Clock;
use crate::nest::{Item, Problem};

/// The least and the most of the time that is kept for fillers. Between these it goes by their share of all the area.
const LEAST_SHARE: f64 = 0.15;
const MOST_SHARE: f64 = 0.7;

/// A problem's items as kinds that are either needed or fillers. An item that is both makes two.
pub struct Kinds {
    /// The needed kinds come first. A filler's `quantity` is its limit.
    pub problem: Problem,
    pub turns: Vec<Vec<Turn>>,
    pub needed: usize,
    /// The index of each kind's item.
    items: Vec<u32>,
}

impl Kinds {
    /// `turns` are those of each item.
    pub fn of(whole: &Problem, turns: &[Vec<Turn>]) -> Self {
        let mut kinds = Self {
            problem: whole.with_items(Vec::new()),
            turns: Vec::new(),
            needed: 0,
            items: Vec::new(),
        };
        kinds.add(whole, turns, |item| item.quantity);
        kinds.needed = kinds.items.len();
        kinds.add(whole, turns, |item| item.spare);
        kinds
    }

    fn add(&mut self, whole: &Problem, turns: &[Vec<Turn>], count: fn(&Item) -> usize) {
        for (index, item) in whole.items.iter().enumerate() {
            if count(item) > 0 {
                self.problem.items.push(Item {
                    quantity: count(item),
                    spare: 0,
                    ..item.clone()
                });
                self.turns.push(turns[index].clone());
                self.items.push(index as u32);
            }
        }
    }

    /// A plan of the whole problem's items. `pack` places every part of a problem, and `top_up` adds the fillers.
    pub fn plan(
        &self,
        pack: impl FnOnce(&Problem, &[Vec<Turn>], &Clock) -> Plan,
        top_up: impl FnOnce(Plan, &Self, &Clock) -> Plan,
        clock: &Clock,
    ) -> Plan {
        if self.needed == 0 {
            return Plan::new();
        }
        let needed = self
            .problem
            .with_items(self.problem.items[..self.needed].to_vec());
        let early = clock.ending_at((1.0 - self.filler_share()) * clock.total());
        let packed = pack(&needed, &self.turns[..self.needed], &early);
        let mut plan = top_up(packed, self, clock);
        for (kind, _) in plan.iter_mut().flat_map(|pattern| &mut pattern.parts) {
            *kind = self.items[*kind as usize];
        }
        plan
    }

    fn filler_share(&self) -> f64 {
        let area = |items: &[Item]| -> f64 {
            let each = |item: &Item| item.shape.area() * item.quantity as f64;
            items.iter().map(each).sum()
        };
        let (needed, fillers) = self.problem.items.split_at(self.needed);
        // The needed parts leave little more than one sheet free.
        let sheets = self.problem.sheets().iter();
        let room = sheets.fold(0.0, |most, sheet| sheet.bounds().area().max(most));
        let filled = area(fillers).min(room);
        (filled / (filled + area(needed))).clamp(LEAST_SHARE, MOST_SHARE)
    }
}
