//! Layouts that cuts from edge to edge can take apart.

mod boxes;
mod fillers;
mod mend;
mod order;
mod outline;
mod panes;
mod plan;
mod replay;
mod sequence;
#[cfg(test)]
mod tests;

use super::budget::Clock;
use super::problem::verify::{out_of_stock, verify};
use super::{Item, Problem, StockSheet};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::Transform;
use crate::model::{CutAngles, Goal, Layout, Method, Sheet};
use boxes::Boxes;
use fillers::Kinds;
use outline::{Turn, turns_of};
use plan::{Pattern, Plan};
pub use replay::replay;
use sequence::CutFinder;
pub use sequence::sequence;

/// Slanted cuts gain next to nothing on a part that fills this share of its box.
const LEAST_FILL_OF_A_BOX: f64 = 0.99;

pub fn run(method: Method, problem: &Problem, clock: &Clock) -> Result<Layout> {
    problem.check_sizes()?;
    let slack = problem.fitting_slack();
    let turns = problem
        .items
        .iter()
        .map(|item| turns_of(problem, item, slack));
    let turns = Error::all_or_faults(turns)?;
    let is_slanted = is_slanted(method, problem, &turns);
    let pack = if is_slanted { panes::pack } else { boxed };
    let top_up = if is_slanted {
        panes::top_up
    } else {
        boxes::top_up
    };
    let has_fillers = problem.items.iter().any(|item| item.spare > 0);
    let plan = if has_fillers && problem.goal == Goal::All {
        let pack_needed = |needed: &Problem, turns: &[Vec<Turn>], clock: &Clock| {
            pack(needed, turns, method, clock)
        };
        Kinds::of(problem, &turns).plan(pack_needed, top_up, clock)
    } else {
        pack(problem, &turns, method, clock)
    };
    check_stock(problem, &plan)?;
    let finder = CutFinder::new(problem);
    let with_cuts = |pattern: &Pattern<Transform>| {
        let sheet = plan::sheet(problem, pattern);
        let cuts = finder.cuts(&sheet, &pattern.slants);
        let cuts =
            cuts.ok_or_else(|| Error::failed_check("no order of cuts was found for a sheet"))?;
        Ok(Sheet { cuts, ..sheet })
    };
    let sheets = crate::parallel::map(&plan, clock.threads(), with_cuts);
    let layout = Layout::new(sheets.into_iter().collect::<Result<_>>()?);
    let unsound =
        |fault: Text| Error::failed_check(text!("the layout did not pass verification: {}", fault));
    verify(problem, &layout).map_err(unsound)?;
    replay(problem, &layout.sheets).map_err(unsound)?;
    Ok(layout)
}

/// Whether the parts are to be seen as convex polygons, and not as boxes.
fn is_slanted(method: Method, problem: &Problem, turns: &[Vec<Turn>]) -> bool {
    let is_box = |(item, turns): (&Item, &Vec<Turn>)| {
        item.shape.outer().area() >= LEAST_FILL_OF_A_BOX * turns[0].size.area()
    };
    let angles = problem.guillotine.map(|limits| limits.cuts);
    match method {
        Method::Forest | Method::Pairs => true,
        Method::BlockCorner => false,
        _ => angles == Some(CutAngles::Any) && !problem.items.iter().zip(turns).all(is_box),
    }
}

/// Each part in a box of its own.
fn boxed(problem: &Problem, turns: &[Vec<Turn>], method: Method, clock: &Clock) -> Plan {
    let (kit, order) = Boxes::of_items(problem, turns);
    let kit = kit.shown_as(problem, turns, clock);
    boxes::pack(&order, &kit, method, clock.total(), clock)
        .into_iter()
        .map(|pattern| boxes::moved(pattern, problem, turns))
        .collect()
}

fn check_stock(problem: &Problem, plan: &Plan) -> Result<()> {
    let beyond_stock = |(room, sheet): (usize, &StockSheet)| {
        plan::uses(plan, room).saturating_sub(sheet.quantity.unwrap_or(usize::MAX))
    };
    match problem.sheets().iter().enumerate().map(beyond_stock).sum() {
        0 => Ok(()),
        overdrawn => Err(out_of_stock(overdrawn)),
    }
}
