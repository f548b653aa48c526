//! Cuts parallel to the sheet's sides, for parts that are seen as boxes.

mod block_corner;
mod bounds;
mod cheaper_room;
mod joining;
mod one_sheet;
mod outlook;
mod reopen;
mod repeats;
mod shelves;
mod tally;
mod tree;

use super::mend::{Board, Draft, mend};
use super::order::{Demand, Sides};
use super::outline::Turn;
use super::plan::{self, keep_better};
use crate::geometry::Transform;
use crate::model::Method;
use crate::nest::Problem;
use crate::nest::budget::Clock;
pub use reopen::top_up;
pub use shelves::shelves;
use tree::{MOST_STAGES, Tree};

/// The sizes of the kinds, and the machine's limits.
pub struct Boxes {
    /// For each kind, in each of its turns, with the gap added.
    sizes: Vec<Vec<Sides>>,
    /// The shortest of all those sides.
    narrowest: f64,
    stages: usize,
    /// The axis that the first stage must divide the sheet along.
    first: Option<usize>,
    /// While someone watches the search: the problem whose items the kinds are, and their turns.
    shown: Option<(Problem, Vec<Vec<Turn>>)>,
}

/// A box's turn, and its lower left corner.
#[derive(Clone, Copy)]
pub struct BoxPlace {
    turn: usize,
    at: Sides,
}

pub type Pattern = plan::Pattern<BoxPlace>;

impl BoxPlace {
    pub fn motion(&self, turns: &[Turn]) -> Transform {
        turns[self.turn]
            .motion
            .then(&Transform::shift((self.at[0], self.at[1]).into()))
    }
}

impl Boxes {
    /// `kinds` are turns, quantity and value.
    pub fn new<'a>(
        problem: &Problem,
        kinds: impl Iterator<Item = (&'a [Turn], usize, f64)> + Clone,
    ) -> (Self, Demand) {
        let padded = |turn: &Turn| {
            [
                turn.size.width + problem.gap,
                turn.size.height + problem.gap,
            ]
        };
        let sizes: Vec<Vec<_>> = kinds
            .clone()
            .map(|(turns, ..)| turns.iter().map(padded).collect())
            .collect();
        let wanted = kinds
            .zip(&sizes)
            .map(|((_, quantity, value), own)| (quantity, own[0][0] * own[0][1], value));
        let order = Demand::new(problem, problem.gap + 2.0 * problem.fitting_slack(), wanted);
        let limits = problem.guillotine.unwrap_or_default();
        (
            Self::of(
                sizes,
                limits.stages.unwrap_or(MOST_STAGES).min(MOST_STAGES),
                limits.first_division(),
            ),
            order,
        )
    }

    /// Each item in a box of its own. `turns` are those of each.
    pub fn of_items(problem: &Problem, turns: &[Vec<Turn>]) -> (Self, Demand) {
        let items = problem.items.iter().zip(turns);
        let kinds = items.map(|(item, turns)| (&turns[..], item.quantity + item.spare, item.value));
        Self::new(problem, kinds)
    }

    fn of(sizes: Vec<Vec<Sides>>, stages: usize, first: Option<usize>) -> Self {
        Self {
            narrowest: sizes
                .iter()
                .flatten()
                .flatten()
                .copied()
                .fold(f64::INFINITY, f64::min),
            sizes,
            stages,
            first,
            shown: None,
        }
    }

    /// With what it takes to [`show`](Self::show) its patterns.
    pub fn shown_as(self, problem: &Problem, turns: &[Vec<Turn>], clock: &Clock) -> Self {
        let shown = clock.is_watched().then(|| (problem.clone(), turns.into()));
        Self { shown, ..self }
    }

    fn show(&self, patterns: impl Iterator<Item = Pattern>, clock: &Clock) {
        if let Some((problem, turns)) = &self.shown {
            let plan = patterns.map(|pattern| moved(pattern, problem, turns));
            clock.show(|| plan::layout(problem, &plan.collect::<Vec<_>>()));
        }
    }

    /// Of these kinds alone, which are numbered anew.
    fn only(&self, kinds: &[u32]) -> Self {
        Self::of(
            kinds
                .iter()
                .map(|&kind| self.sizes[kind as usize].clone())
                .collect(),
            self.stages,
            self.first,
        )
    }

    fn is_limited(&self) -> bool {
        self.stages < MOST_STAGES || self.first.is_some()
    }

    fn fits(&self, kind: u32, room: Sides) -> bool {
        self.sizes[kind as usize]
            .iter()
            .any(|size| size[0] <= room[0] && size[1] <= room[1])
    }

    fn pattern(&self, room: usize, parts: Vec<(u32, BoxPlace)>) -> Pattern {
        let end = |axis: usize| {
            parts
                .iter()
                .map(|(kind, place)| place.at[axis] + self.sizes[*kind as usize][place.turn][axis])
                .fold(0.0, f64::max)
        };
        let extent = [0, 1].map(end);
        Pattern::new(room, parts, extent)
    }
}

/// A pattern of the boxes of a problem's items, as one of those items.
pub fn moved(boxed: Pattern, problem: &Problem, turns: &[Vec<Turn>]) -> plan::Pattern<Transform> {
    let motion = |(kind, place): &(u32, BoxPlace)| (*kind, place.motion(&turns[*kind as usize]));
    let parts = boxed.parts.iter().map(motion).collect();
    let extent = boxed.extent.map(|end| end - problem.gap);
    plan::Pattern {
        repeat: boxed.repeat,
        ..plan::Pattern::new(boxed.room, parts, extent)
    }
}

/// The best patterns that `method` finds by the time `until`.
pub fn pack(
    order: &Demand,
    kit: &Boxes,
    method: Method,
    until: f64,
    clock: &Clock,
) -> Vec<Pattern> {
    let mut best = plan::merged(shelves(order, kit), order);
    plan::report(&best, order, clock);
    kit.show(best.iter().cloned(), clock);
    if order.is_knapsack {
        let is_held = |&room: &usize| order.rooms[room].quantity > 0;
        let rooms: Vec<_> = (0..order.rooms.len()).filter(is_held).collect();
        for (i, &room) in rooms.iter().enumerate() {
            let until = clock.share_until(1.0 / (rooms.len() - i) as f64, until);
            let filled = one_sheet::fill(order, kit, room, method, until, clock);
            keep_better(&mut best, filled.into_iter().collect(), order);
        }
        return best;
    }
    if method == Method::BlockCorner {
        repeats::correct_values(&mut best, order, kit, until, clock);
    } else {
        repeats::mend_and_repeat(&mut best, order, kit, until, clock);
    }
    cheaper_room::take_cheaper_room(&mut best, order, kit);
    best
}

/// Ruin and recreate from a greedy start, if there is time for that.
fn mended(order: &Demand, kit: &Boxes, until: f64, clock: &Clock) -> Option<Vec<Pattern>> {
    let draft = mend(
        Draft::<Tree>::greedy(order, kit, clock)?,
        order,
        kit,
        until,
        clock,
    );
    Some(
        draft
            .sheets
            .iter()
            .map(|(room, tree)| Pattern::new(*room, tree.placed(), tree.extent()))
            .collect(),
    )
}
