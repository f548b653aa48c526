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
use super::{Problem, Stock};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::geometry::Transform;
use crate::model::{CutAngles, Goal, Layout, Method, Sheet};
use boxes::Boxes;
use fillers::Kinds;
use outline::{Turn, turns_of};
use plan::{Pattern, Plan};
pub use replay::replay;
pub use sequence::sequence;

pub fn run(method: Method, problem: &Problem, clock: &Clock) -> Result<Layout> {
    problem.check_sizes()?;
    let turns = Error::all_or_faults(problem.items.iter().map(|item| turns_of(problem, item)))?;
    let is_box = |(item, turns): (&super::Item, &Vec<Turn>)| {
        item.shape.outer().area() >= 0.99 * turns[0].size.area()
    };
    let is_slanted = match method {
        Method::Forest | Method::Pairs => true,
        Method::BlockCorner => false,
        _ => {
            problem
                .guillotine
                .is_some_and(|limits| limits.cuts == CutAngles::Any)
                && !problem.items.iter().zip(&turns).all(is_box)
        }
    };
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
    let items = problem.index();
    let with_cuts = |pattern: &Pattern<Transform>| {
        let sheet = plan::sheet(problem, pattern);
        let cuts = sequence::cuts_for(problem, &items, &sheet, &pattern.slants);
        Ok(Sheet {
            cuts: cuts
                .ok_or_else(|| Error::failed_check("no order of cuts was found for a sheet"))?,
            ..sheet
        })
    };
    let layout = Layout::new(
        crate::parallel::map(&plan, clock.threads(), with_cuts)
            .into_iter()
            .collect::<Result<_>>()?,
    );
    let checked = verify(problem, &layout).and_then(|()| replay(problem, &layout.sheets));
    checked.map(|_| layout).map_err(|fault| {
        Error::failed_check(text!("the layout did not pass verification: {}", fault))
    })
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
    let Stock::Sheets(sheets) = &problem.stock else {
        return Ok(());
    };
    let uses = |room: usize| {
        plan.iter()
            .filter(|pattern| pattern.room == room)
            .map(|pattern| pattern.repeat)
            .sum::<usize>()
    };
    match sheets
        .iter()
        .enumerate()
        .map(|(room, sheet)| uses(room).saturating_sub(sheet.quantity.unwrap_or(usize::MAX)))
        .sum()
    {
        0 => Ok(()),
        overdrawn => Err(out_of_stock(overdrawn)),
    }
}
