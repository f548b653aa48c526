//! Which of a router's bits a pocket or a hole gets.

use super::refusals::wrong_drill;
use super::{Hollow, Miller};
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Bit, BitKind, DrawnAs, Operation};

/// A bit that is wider than the main one is worth a change for so many squares of its diameter.
const WORTH_A_CHANGE: f64 = 12.0;

impl Miller<'_> {
    /// The one that an operation asks for.
    pub(super) fn named(&self, operation: &Operation) -> Option<Bit> {
        self.craft.said.bit(operation.tool?)
    }

    /// The widest first, the main one among them.
    pub(super) fn mills(&self) -> Vec<Bit> {
        let mut mills = self.craft.said.bits(BitKind::Mill);
        mills.retain(|bit| bit.number != self.main.number);
        mills.insert(0, self.main);
        mills.sort_by(|a, b| b.diameter.total_cmp(&a.diameter));
        mills
    }

    /// A bit that makes a round hole by going straight down. A mill does so only if the main one cannot go round in it.
    pub(super) fn drill_for(
        &self,
        centre: Point,
        radius: f64,
        operation: &Operation,
        drawn_as: Option<&DrawnAs>,
    ) -> Result<Option<Bit>> {
        let fits = |bit: &Bit| bit.is_as_wide_as(2.0 * radius);
        match self.named(operation) {
            Some(bit) if fits(&bit) => Ok(Some(bit)),
            Some(bit) if bit.kind == BitKind::Drill => {
                Err(wrong_drill(centre, 2.0 * radius, bit, operation, drawn_as))
            }
            _ => {
                let is_tight = radius < self.main.diameter / 2.0 || fits(&self.main);
                let mills = self.mills().into_iter().filter(|_| is_tight);
                Ok(self
                    .craft
                    .said
                    .bits(BitKind::Drill)
                    .into_iter()
                    .chain(mills)
                    .find(fits))
            }
        }
    }

    /// In their order: the operation's own or a wide one, then the main one for the corners, and the finest.
    pub(super) fn bits(&self, hollow: &Hollow) -> Vec<Bit> {
        let mills = self.mills();
        let is_worth_it = |bit: &Bit| {
            bit.diameter > self.main.diameter
                && hollow.shape.area() >= WORTH_A_CHANGE * bit.diameter.powi(2)
                && hollow.shape.bounds().size().min_side() > bit.diameter
        };
        let named = self
            .named(hollow.operation)
            .filter(|bit| bit.kind == BitKind::Mill);
        let mut bits = vec![
            named
                .or_else(|| mills.iter().copied().find(is_worth_it))
                .unwrap_or(self.main),
        ];
        for next in [self.main, mills[mills.len() - 1]] {
            if next.diameter < bits[bits.len() - 1].diameter {
                bits.push(next);
            }
        }
        bits
    }
}
