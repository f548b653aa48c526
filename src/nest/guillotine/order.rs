//! What a search is to place, and on what, with no regard to shapes.

use crate::model::Goal;
use crate::nest::budget::Clock;
use crate::nest::{Problem, Stock};

/// Where sheets are filled in turn, a large part is worth its area to this power, as it is harder to place late.
pub const SIZE_POWER: f64 = 1.1;

/// Along x and y.
pub type Sides = [f64; 2];

#[derive(Clone)]
pub struct Demand {
    pub kinds: Vec<OrderKind>,
    pub rooms: Vec<Room>,
    /// Whether the most worth on one sheet is wanted, and not every part on the least stock.
    pub is_knapsack: bool,
    /// The axis along which the last sheet must be shortened, if it is not free.
    pub offcut_axis: Option<usize>,
    /// How much larger each room is than its sheet inside the trim.
    pub padding: f64,
}

/// A part, or several that go together.
#[derive(Clone, Copy)]
pub struct OrderKind {
    pub quantity: usize,
    /// What it takes up of a room.
    pub area: f64,
    pub worth: f64,
}

/// A stock sheet inside its trim.
#[derive(Clone, Copy)]
pub struct Room {
    pub size: Sides,
    pub quantity: usize,
    pub cost: f64,
}

/// Lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    pub overdrawn: usize,
    /// Of the sheets; for a knapsack, the worth placed, negated.
    pub cost: f64,
    /// The share of the last sheet that is left once its offcut is taken off.
    pub last: f64,
}

/// What a score needs to know of a pattern.
#[derive(Clone, Copy)]
pub struct Usage {
    room: usize,
    repeat: usize,
    /// See [`Demand::span`].
    span: f64,
    pub area: f64,
    pub worth: f64,
}

impl Room {
    pub fn area(&self) -> f64 {
        self.size[0] * self.size[1]
    }
}

impl Demand {
    /// Each room is larger by `padding`. Kinds come as quantity, area and value.
    pub fn new(
        problem: &Problem,
        padding: f64,
        kinds: impl Iterator<Item = (usize, f64, f64)>,
    ) -> Self {
        let room = |width: f64, height: f64, quantity: Option<usize>, cost: f64| Room {
            size: [width, height]
                .map(|side| (side - 2.0 * problem.margin + padding).max(f64::MIN_POSITIVE.sqrt())),
            quantity: quantity.unwrap_or(usize::MAX),
            cost,
        };
        let (rooms, offcut_axis): (Vec<_>, _) = match &problem.stock {
            Stock::Strip { height } => {
                let lengths = problem.items.iter().map(|item| {
                    (item.shape.bounds().size().to_vec2().hypot() * 2.0 + problem.gap)
                        * item.quantity as f64
                });
                (
                    vec![room(
                        lengths.sum::<f64>() + 2.0 * problem.margin,
                        *height,
                        Some(1),
                        1.0,
                    )],
                    Some(0),
                )
            }
            Stock::Sheets(sheets) => (
                sheets
                    .iter()
                    .map(|sheet| room(sheet.width, sheet.height, sheet.quantity, sheet.cost))
                    .collect(),
                problem
                    .guillotine
                    .and_then(|guillotine| guillotine.first_division()),
            ),
        };
        let is_knapsack = problem.goal != Goal::All;
        let largest = rooms.iter().map(Room::area).fold(0.0, f64::max);
        let kind = |(quantity, area, value): (usize, f64, f64)| {
            // So that a speck on a vast sheet cannot fill the memory.
            const MOST_COPIES: usize = 1_000_000;
            let fitting = ((largest / area) as usize).clamp(1, MOST_COPIES);
            let quantity = match problem.goal {
                Goal::All => quantity,
                Goal::Value => quantity.min(fitting),
                Goal::Fill => fitting,
            };
            OrderKind {
                quantity,
                area,
                worth: if is_knapsack { value } else { area },
            }
        };
        Self {
            kinds: kinds.map(kind).collect(),
            rooms,
            is_knapsack,
            offcut_axis,
            padding,
        }
    }

    pub fn with_quantities(&self, quantities: impl Iterator<Item = usize>) -> Self {
        let kinds = self
            .kinds
            .iter()
            .zip(quantities)
            .map(|(kind, quantity)| OrderKind { quantity, ..*kind });
        Self {
            kinds: kinds.collect(),
            rooms: self.rooms.clone(),
            ..*self
        }
    }

    pub fn count(&self) -> usize {
        self.kinds.iter().map(|kind| kind.quantity).sum()
    }

    pub fn area(&self) -> f64 {
        self.kinds
            .iter()
            .map(|kind| kind.area * kind.quantity as f64)
            .sum()
    }

    /// The room for a new sheet, among those that `takes` accepts: one that is in stock, then the cheapest for its
    /// area, then the largest. `uses` tells how many of each are taken.
    pub fn next_room(
        &self,
        uses: impl Fn(usize) -> usize,
        mut takes: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let rank = |&i: &usize| {
            let room = &self.rooms[i];
            let price = if self.is_knapsack {
                0.0
            } else {
                room.cost / room.area()
            };
            (uses(i) >= room.quantity, price as f32, -room.area())
        };
        let choices = (0..self.rooms.len())
            .filter(|&i| (self.rooms[i].quantity > 0 || !self.is_knapsack) && takes(i));
        choices.reduce(|best, other| {
            if rank(&other) < rank(&best) {
                other
            } else {
                best
            }
        })
    }

    /// The axis along which a pattern leaves the larger offcut, and the share of the room that it uses along that.
    pub fn span(&self, room: usize, extent: Sides) -> (usize, f64) {
        let shares = [0, 1].map(|axis| extent[axis] / self.rooms[room].size[axis]);
        let axis = self
            .offcut_axis
            .unwrap_or(usize::from(shares[1] < shares[0]));
        (axis, shares[axis])
    }

    pub fn usage(
        &self,
        room: usize,
        repeat: usize,
        extent: Sides,
        kinds: impl Iterator<Item = u32>,
    ) -> Usage {
        let (area, worth) = kinds
            .map(|kind| self.kinds[kind as usize])
            .fold((0.0, 0.0), |sums, kind| {
                (sums.0 + kind.area, sums.1 + kind.worth)
            });
        Usage {
            room,
            repeat,
            span: self.span(room, extent).1,
            area,
            worth,
        }
    }

    /// Tells the clock's listener how things stand.
    pub fn report(&self, patterns: impl Iterator<Item = Usage>, clock: &Clock) {
        let mut sheets = 0;
        let mut placed = 0.0;
        let mut stock = 0.0;
        let mut offcut = 0.0_f64;
        for Usage {
            room,
            repeat,
            span,
            area,
            ..
        } in patterns
        {
            sheets += repeat;
            placed += area * repeat as f64;
            stock += self.rooms[room].area() * repeat as f64;
            offcut = offcut.max(self.rooms[room].area() * (1.0 - span));
        }
        clock.report(sheets, placed / (stock - offcut));
    }

    pub fn score(&self, patterns: impl Iterator<Item = Usage>) -> Score {
        let mut uses = vec![0; self.rooms.len()];
        let mut worth = 0.0;
        let mut last = 1.0_f64;
        for pattern in patterns {
            uses[pattern.room] += pattern.repeat;
            worth += pattern.worth;
            last = last.min(pattern.span);
        }
        let rooms = || self.rooms.iter().zip(&uses);
        Score {
            overdrawn: rooms()
                .map(|(room, uses)| uses.saturating_sub(room.quantity))
                .sum(),
            cost: if self.is_knapsack {
                -worth
            } else {
                rooms().map(|(room, &uses)| room.cost * uses as f64).sum()
            },
            last,
        }
    }
}
