//! Places parts on sheets.

mod auto;
mod baselines;
mod budget;
pub mod edit;
mod engine;
mod guillotine;
mod methods;
mod problem;
mod search;
#[cfg(test)]
mod tests;
#[cfg(feature = "trials")]
pub mod trials;
mod turns;

pub use budget::{Budget, Progress};
pub use guillotine::{replay, sequence};
pub use problem::limits::check_crowding;
pub use problem::verify::verify;
pub use problem::{Item, Problem, Stock, StockSheet};
pub use search::join::abut;
pub use turns::{Turns, nest_in_turns};

use crate::diagnostic::text;
use crate::error::Result;
use crate::model::{Goal, Layout, Method};
use budget::Clock;
use engine::catalogue::Catalogue;
use methods::check_method;
use problem::{limits, start};
use search::{columns, knapsack, refusals};

/// The share of the time in which a large order goes on from an earlier nest.
const GOING_ON_SHARE: f64 = 0.25;

/// The best layout that `method` finds within the budget, verified on the true geometry.
pub fn nest(problem: &Problem, budget: &Budget, method: Method) -> Result<Layout> {
    let budget = &budget.started();
    check_method(problem, method)?;
    limits::check_obstacles(problem)?;
    if problem.goal != Goal::All {
        check_crowding(problem, limits::MOST_COPIES)?;
    }
    if !problem.start.is_empty() {
        return start::go_on(problem, |rest| {
            from_start(&rest.without_misfits(), &budget.clock())
        });
    }
    let may_repeat =
        method == Method::Columns || (method == Method::Auto && columns::is_large_order(problem));
    nest_by(
        &problem.without_misfits(),
        method,
        may_repeat,
        &budget.clock(),
    )
}

/// The layouts to choose from. Repeated patterns cannot go on from a nest, so a large order is also nested afresh.
fn from_start(problem: &Problem, clock: &Clock) -> Vec<Result<Layout>> {
    if !columns::is_large_order(problem) {
        return vec![nest_by(problem, Method::Auto, false, clock)];
    }
    let going_on = clock.nested(GOING_ON_SHARE * clock.total());
    let afresh = problem.with_items(problem.items.clone());
    vec![
        nest_by(problem, Method::Auto, false, &going_on),
        nest_by(&afresh, Method::Auto, true, &clock.nested(clock.total())),
    ]
}

fn nest_by(problem: &Problem, method: Method, by_columns: bool, clock: &Clock) -> Result<Layout> {
    if problem.guillotine.is_some() {
        return guillotine::run(method, problem, clock);
    }
    let mut catalogue = Catalogue::new(problem, method, clock)?;
    let found = refusals::find_refusals(&mut catalogue).and_then(|()| match problem.goal {
        Goal::All if by_columns => columns::run(&catalogue, clock, |rest, clock| {
            nest_by(rest, Method::Auto, false, clock)
        }),
        Goal::All => auto::run(method, &catalogue, clock),
        _ => knapsack::run(method, &catalogue, clock),
    });
    match found {
        Err(error) if catalogue.is_coarse => {
            let doubt =
                text!("a longer {time=} may find room between the sheet's many holes and zones");
            Err(error.advising(doubt))
        }
        found => found,
    }
}
