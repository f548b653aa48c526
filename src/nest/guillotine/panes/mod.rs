//! Cuts at any angle, for parts that are seen as convex polygons.

mod block;
mod forest;
mod pairs;
mod plate;
mod site;

use super::fillers::Kinds;
use super::mend::{Board, Draft, Effort, Reopen, TopUp, mend};
use super::order::{Demand, Sides};
use super::outline::{Turn, outline_of, turning};
use super::plan::{Pattern, Plan, keep_better, layout, report};
use crate::geometry::{Convex, Transform};
use crate::model::{Method, Rotations};
use crate::nest::budget::Clock;
use crate::nest::{Item, Problem};
use plate::Plate;
use site::Stance;

/// The share of the time for the answer by pairs, which the search in `auto` starts from.
const PAIRS_SHARE: f64 = 0.03;
/// With more parts than these, in all or to a sheet, that search is too slow to beat the pairs.
const MOST_TO_MEND: usize = 3000;
const MOST_TO_MEND_ON_A_SHEET: usize = 60;

pub struct Panes<'a> {
    problem: &'a Problem,
    /// One for each item.
    kinds: Vec<Pane<'a>>,
    slack: f64,
    /// The least area and the least width of any.
    smallest: f64,
    narrowest: f64,
}

struct Pane<'a> {
    outline: Convex,
    turns: &'a [Turn],
    area: f64,
    width: f64,
    /// If it may turn freely: on each of its edges.
    stances: Vec<Stance>,
    /// The turns that it may have besides.
    poses: Vec<Transform>,
}

impl<'a> Pane<'a> {
    fn new(item: &Item, turns: &'a [Turn], problem: &Problem, slack: f64) -> Self {
        const MOST_POSES: usize = 16;
        let outline = outline_of(item, &turns[0].motion, slack);
        let faces = || [false, true].into_iter().take(1 + usize::from(item.mirror));
        let mut stances = Vec::new();
        let mut poses = Vec::new();
        match &item.rotations {
            Rotations::Free => {
                stances.extend(faces().flat_map(|mirrored| Stance::all(&outline, mirrored)))
            }
            Rotations::Only(angles) => {
                let some = angles.iter().step_by(angles.len().div_ceil(MOST_POSES));
                poses.extend(
                    some.flat_map(|&degrees| {
                        faces().map(move |mirrored| turning(mirrored, degrees))
                    }),
                );
            }
        }
        Stance::drop_twins(&mut stances, slack);
        let fits = |size: kurbo::Size| {
            problem
                .overhang(size)
                .min(problem.overhang((size.height, size.width).into()))
                <= 0.0
        };
        let posed =
            |pose: &Transform| problem.overhang(outline.transformed(pose).bounds().size()) <= 0.0;
        if !stances.iter().any(|stance| fits(stance.size)) && !poses.iter().any(posed) {
            poses.extend(turns.iter().map(|turn| turn.motion));
        }
        Self {
            area: outline.area(),
            width: outline.width(),
            outline,
            turns,
            stances,
            poses,
        }
    }
}

impl<'a> Panes<'a> {
    /// `turns` are those of each item.
    fn new(problem: &'a Problem, turns: &'a [Vec<Turn>]) -> (Self, Demand) {
        let slack = problem.fitting_slack();
        let kinds: Vec<_> = problem
            .items
            .iter()
            .zip(turns)
            .map(|(item, turns)| Pane::new(item, turns, problem, slack))
            .collect();
        let least = |of: fn(&Pane) -> f64| kinds.iter().map(of).fold(f64::INFINITY, f64::min);
        let kit = Panes {
            problem,
            slack,
            smallest: least(|pane| pane.area),
            narrowest: least(|pane| pane.width),
            kinds,
        };
        let order = Demand::new(
            problem,
            0.0,
            problem
                .items
                .iter()
                .zip(&kit.kinds)
                .map(|(item, pane)| (item.quantity + item.spare, pane.area, item.value)),
        );
        (kit, order)
    }
}

impl<'a> Reopen<Plate<'a>> for Panes<'a> {
    fn kit(&self) -> &Self {
        self
    }

    fn board(&self, pattern: &Pattern<Transform>, room: Sides, effort: &mut Effort) -> Plate<'a> {
        // Finding the cuts between more parts would take longer than placing them anew.
        const MOST_TO_HOLD: usize = 4 * MOST_TO_MEND_ON_A_SHEET;
        let is_few = pattern.parts.len() <= MOST_TO_HOLD;
        let parts = if is_few { &pattern.parts[..] } else { &[] };
        Plate::holding(self, room, parts, effort)
    }

    fn pattern(&self, room: usize, plate: &Plate) -> Pattern<Transform> {
        Pattern {
            slants: plate.slants(),
            ..Pattern::new(room, plate.parts(), plate.extent())
        }
    }
}

pub fn top_up(plan: Plan, kinds: &Kinds, clock: &Clock) -> Plan {
    let (kit, order) = Panes::new(&kinds.problem, &kinds.turns);
    TopUp::new(order, kinds, clock).run(plan, &kit)
}

/// `turns` are those of each item.
pub fn pack(problem: &Problem, turns: &[Vec<Turn>], method: Method, clock: &Clock) -> Plan {
    let (kit, order) = Panes::new(problem, turns);
    let to_a_sheet = order.count() as f64 * (order.rooms[0].area() / order.area()).min(1.0);
    let may_mend = order.count() <= MOST_TO_MEND && to_a_sheet <= MOST_TO_MEND_ON_A_SHEET as f64;
    let until = match method {
        Method::Forest => 0.0,
        Method::Auto if may_mend => PAIRS_SHARE * clock.total(),
        _ => clock.total(),
    };
    let mut best = pairs::pairs(&kit, &order, until, clock);
    report(&best, &order, clock);
    clock.show(|| layout(problem, &best));
    if method == Method::Forest {
        forest::search(&mut best, &kit, &order, clock);
    } else if method == Method::Auto
        && may_mend
        && let Some(start) = start(&best, &kit, &order, clock)
    {
        let mended = mend(start, &order, &kit, clock.total(), clock);
        let pattern = |(room, plate): &(usize, Plate)| kit.pattern(*room, plate);
        keep_better(
            &mut best,
            mended.sheets.iter().map(pattern).collect(),
            &order,
        );
    }
    best
}

/// The plan as the search holds it, or a greedy start if that is better.
fn start<'a>(
    plan: &Plan,
    kit: &Panes<'a>,
    order: &Demand,
    clock: &Clock,
) -> Option<Draft<Plate<'a>>> {
    let mut effort = Effort::new(clock.random(0));
    let mut wanted = order
        .kinds
        .iter()
        .map(|kind| kind.quantity)
        .collect::<Vec<_>>();
    let sheets = plan
        .iter()
        .flat_map(|pattern| std::iter::repeat_n(pattern, pattern.repeat));
    let sheets: Vec<_> = sheets
        .map(|own| {
            (
                own.room,
                Plate::holding(kit, order.rooms[own.room].size, &own.parts, &mut effort),
            )
        })
        .collect();
    sheets
        .iter()
        .flat_map(|(_, plate)| plate.kinds())
        .for_each(|kind| wanted[kind as usize] -= 1);
    let left = (0..)
        .zip(wanted)
        .flat_map(|(kind, count)| std::iter::repeat_n(kind, count))
        .collect();
    let drafts = [
        Draft { sheets, left }.started(order, kit, clock),
        Draft::greedy(order, kit, clock),
    ];
    drafts.into_iter().flatten().reduce(|a, b| {
        if b.score(order) < a.score(order) {
            b
        } else {
            a
        }
    })
}
