//! Sheets in the making, and the parts that have no place on them yet.

use super::{Board, Effort};
use crate::nest::budget::{Clock, Meter};
use crate::nest::guillotine::order::{Demand, Score, Usage};

#[derive(Clone)]
pub struct Draft<B> {
    /// Each after the index of its room.
    pub sheets: Vec<(usize, B)>,
    pub left: Vec<u32>,
}

impl<B: Board> Draft<B> {
    /// `None` if the time runs out.
    pub fn greedy(order: &Demand, kit: &B::Kit, clock: &Clock) -> Option<Self> {
        let copies = (0..)
            .zip(&order.kinds)
            .flat_map(|(i, kind)| std::iter::repeat_n(i, kind.quantity));
        Self {
            sheets: Vec::new(),
            left: copies.collect(),
        }
        .started(order, kit, clock)
    }

    /// [`completed`](Self::completed), as a round of its own.
    pub fn started(self, order: &Demand, kit: &B::Kit, clock: &Clock) -> Option<Self> {
        let mut effort = Effort::new(clock.random(0));
        clock.alone(0.0, |meter| self.completed(order, kit, &mut effort, meter))
    }

    fn usages(&self, order: &Demand) -> impl Iterator<Item = Usage> {
        self.sheets
            .iter()
            .map(|(room, board)| order.usage(*room, 1, board.extent(), board.kinds()))
    }

    pub fn score(&self, order: &Demand) -> Score {
        order.score(self.usages(order))
    }

    pub fn report(&self, order: &Demand, clock: &Clock) {
        order.report(self.usages(order), clock);
    }

    /// The sheet and place where a part loses least.
    pub fn best_spot(
        &self,
        among: impl Iterator<Item = usize>,
        kit: &B::Kit,
        kind: u32,
        effort: &mut Effort,
    ) -> Option<(usize, B::Spot)> {
        let mut least = f64::INFINITY;
        let mut best = None;
        for i in among {
            if let Some((loss, spot)) = self.sheets[i].1.spot(kit, kind, least, effort) {
                least = loss;
                best = Some((i, spot));
            }
        }
        best
    }

    /// Places what is left, largest first, on further sheets if need be. A knapsack gets one sheet, and the
    /// densest first. `None` if the time runs out.
    pub fn completed(
        mut self,
        order: &Demand,
        kit: &B::Kit,
        effort: &mut Effort,
        meter: &mut Meter,
    ) -> Option<Self> {
        let rank = |&kind: &u32| {
            let own = order.kinds[kind as usize];
            ((own.worth / own.area) as f32, own.area, kind)
        };
        let mut waiting = std::mem::take(&mut self.left);
        waiting.sort_by(|a, b| {
            rank(b)
                .partial_cmp(&rank(a))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        effort.blinks = false;
        for kind in waiting {
            // A kind that has just found no place will find none now.
            let mut found = None;
            if self.left.last() != Some(&kind) {
                found = self.best_spot(0..self.sheets.len(), kit, kind, effort);
            }
            if found.is_none() && (!order.is_knapsack || self.sheets.is_empty()) {
                found = self.open(order, kit, kind, effort);
            }
            match found {
                Some((i, spot)) => self.sheets[i].1.put(kit, kind, spot, effort),
                None if order.is_knapsack => self.left.push(kind),
                None => return None,
            }
            if meter.is_overdue(std::mem::take(&mut effort.work)) {
                return None;
            }
        }
        self.sheets
            .retain(|(_, board)| board.kinds().next().is_some());
        Some(self)
    }

    pub fn uses(&self, room: usize) -> usize {
        self.sheets.iter().filter(|(own, _)| *own == room).count()
    }

    fn open(
        &mut self,
        order: &Demand,
        kit: &B::Kit,
        kind: u32,
        effort: &mut Effort,
    ) -> Option<(usize, B::Spot)> {
        let empty = |room: usize, effort: &mut Effort| {
            B::empty(kit, order.rooms[room].size, &mut effort.random)
        };
        let takes = |room: usize| {
            empty(room, effort)
                .spot(kit, kind, f64::INFINITY, effort)
                .is_some()
        };
        let room = order.next_room(|room| self.uses(room), takes)?;
        self.sheets.push((room, empty(room, effort)));
        self.best_spot(std::iter::once(self.sheets.len() - 1), kit, kind, effort)
    }
}

pub fn worth(order: &Demand, kinds: impl Iterator<Item = u32>) -> f64 {
    kinds.map(|kind| order.kinds[kind as usize].worth).sum()
}
