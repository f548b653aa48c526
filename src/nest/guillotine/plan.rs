//! The result of a method, before its cuts are put in order.

use rustc_hash::FxHashMap;

use super::order::{Demand, Score, Sides, Usage};
use crate::geometry::{Point, Transform, Vec2};
use crate::model::{Layout, Placement, Sheet};
use crate::nest::budget::Clock;
use crate::nest::{Problem, Stock};

/// Setting the saw up for one more pattern is worth this share of a sheet in offcut.
const PATTERN_PRICE: f64 = 0.05;

/// Parts on a sheet, of which `P` says where each lies.
#[derive(Clone)]
pub struct Pattern<P> {
    pub room: usize,
    pub repeat: usize,
    /// Each after its kind.
    pub parts: Vec<(u32, P)>,
    pub extent: Sides,
    /// The normals of cuts that follow no part's edge.
    pub slants: Vec<Vec2>,
}

/// Patterns of the problem's own items, moved into the room inside the trim.
pub type Plan = Vec<Pattern<Transform>>;

impl<P> Pattern<P> {
    /// For one sheet.
    pub fn new(room: usize, parts: Vec<(u32, P)>, extent: Sides) -> Self {
        Self {
            room,
            repeat: 1,
            parts,
            extent,
            slants: Vec::new(),
        }
    }

    /// In order, each with how many there are of it.
    pub fn counts(&self) -> Vec<(u32, usize)> {
        let mut kinds: Vec<_> = self.parts.iter().map(|(kind, _)| *kind).collect();
        kinds.sort_unstable();
        kinds
            .chunk_by(|a, b| a == b)
            .map(|run| (run[0], run.len()))
            .collect()
    }

    fn usage(&self, order: &Demand) -> Usage {
        order.usage(
            self.room,
            self.repeat,
            self.extent,
            self.parts.iter().map(|(kind, _)| *kind),
        )
    }

    pub fn fill(&self, order: &Demand) -> f64 {
        self.usage(order).area / order.rooms[self.room].area()
    }

    /// Repeats it as often as the parts that are `wanted` and the stock allow, and takes those from both.
    pub fn repeat_within(&mut self, wanted: &mut [usize], order: &Demand, uses: &mut [usize]) {
        let counts = self.counts();
        let in_stock = order.rooms[self.room]
            .quantity
            .saturating_sub(uses[self.room]);
        let most = if order.is_knapsack {
            1
        } else if in_stock > 0 {
            in_stock
        } else {
            usize::MAX
        };
        self.repeat = counts
            .iter()
            .map(|&(kind, count)| wanted[kind as usize] / count)
            .fold(most, usize::min);
        counts
            .iter()
            .for_each(|&(kind, count)| wanted[kind as usize] -= count * self.repeat);
        uses[self.room] += self.repeat;
    }
}

/// Sheets that hold the same parts are all cut like the shortest of them, and the shortest of all comes last.
pub fn merged<P>(mut patterns: Vec<Pattern<P>>, order: &Demand) -> Vec<Pattern<P>> {
    let span = |pattern: &Pattern<P>| order.span(pattern.room, pattern.extent).1;
    patterns.sort_by(|a, b| span(a).total_cmp(&span(b)));
    let mut distinct: Vec<Pattern<P>> = Vec::new();
    let mut known = FxHashMap::default();
    for pattern in patterns {
        match *known
            .entry((pattern.room, pattern.counts()))
            .or_insert(distinct.len())
        {
            new if new == distinct.len() => distinct.push(pattern),
            twin => distinct[twin].repeat += pattern.repeat,
        }
    }
    distinct.reverse();
    if let Some((_, full)) = distinct.split_last_mut() {
        full.sort_by_key(|pattern| std::cmp::Reverse(pattern.repeat));
    }
    distinct
}

/// How many sheets of a room the patterns take.
pub fn uses<P>(patterns: &[Pattern<P>], room: usize) -> usize {
    let on_room = patterns.iter().filter(|pattern| pattern.room == room);
    on_room.map(|pattern| pattern.repeat).sum()
}

/// As it would be, but for its cuts.
pub fn layout(problem: &Problem, plan: &[Pattern<Transform>]) -> Layout {
    Layout::new(plan.iter().map(|own| sheet(problem, own)).collect())
}

/// With no cuts yet.
pub fn sheet(problem: &Problem, pattern: &Pattern<Transform>) -> Sheet {
    let (width, height) = match &problem.stock {
        Stock::Strip { height } => (pattern.extent[0] + 2.0 * problem.margin, *height),
        Stock::Sheets(sheets) => (sheets[pattern.room].width, sheets[pattern.room].height),
    };
    // Without the last bits of rounding, sizes read as they were typed.
    let scale = 10_f64.powi(12 - width.max(height).log10().floor() as i32);
    let placement = |(kind, motion): &(u32, Transform)| {
        let item = &problem.items[*kind as usize];
        let Point { x, y } = motion.point(Point::ZERO);
        let [x, y] = [x, y].map(|value| ((value + problem.margin) * scale).round() / scale + 0.0);
        let rotation = item
            .allowed_angle(motion.degrees())
            .unwrap_or(motion.degrees());
        Placement {
            rotation,
            mirrored: motion.mirrors(),
            ..Placement::new(&item.id, x, y)
        }
    };
    Sheet {
        stock: pattern.room,
        width,
        height,
        repeat: pattern.repeat,
        placements: pattern.parts.iter().map(placement).collect(),
        ..Sheet::default()
    }
}

pub fn report<P>(patterns: &[Pattern<P>], order: &Demand, clock: &Clock) {
    order.report(patterns.iter().map(|pattern| pattern.usage(order)), clock);
}

fn score<P>(patterns: &[Pattern<P>], order: &Demand) -> Score {
    let score = order.score(patterns.iter().map(|pattern| pattern.usage(order)));
    Score {
        last: score.last + PATTERN_PRICE * patterns.len() as f64,
        ..score
    }
}

/// Puts `other` in the place of `best` if it is better, and says whether it was.
pub fn keep_better<P>(best: &mut Vec<Pattern<P>>, other: Vec<Pattern<P>>, order: &Demand) -> bool {
    let other = merged(other, order);
    let is_better = score(&other, order) < score(best, order);
    if is_better {
        *best = other;
    }
    is_better
}
