//! Places parts on sheets.

mod auto;
mod baselines;
mod budget;
pub mod edit;
mod engine;
mod guillotine;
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
use crate::error::{Error, Result};
use crate::model::{CutAngles, Goal, Layout, Method};
use budget::Clock;
use engine::catalogue::Catalogue;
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

fn check_method(problem: &Problem, method: Method) -> Result<()> {
    use Method::{Auto, BestFit, BlockCorner, Columns, Forest, Grasp, Modules, Pairs};
    let name = Method::NAMES
        .iter()
        .find(|(_, own)| *own == method)
        .map_or("", |(name, _)| name);
    let cuts = problem.guillotine.map(|limits| limits.cuts);
    let is_all = problem.goal == Goal::All;
    let is_strip = problem.sheets().is_empty();
    let is_shaped = problem.sheets().iter().any(|sheet| !sheet.form.is_plain());
    let is_straight = matches!(method, BlockCorner | Forest | Pairs);
    let clashes = [
        (
            cuts.is_some() && !is_straight && method != Auto,
            "does not keep to cuts from edge to edge",
            text!("choose auto, block-corner, forest or pairs"),
        ),
        (
            cuts.is_none() && method == BlockCorner,
            "is for cuts from edge to edge",
            text!("{pass} {guillotine=square}"),
        ),
        (
            cuts != Some(CutAngles::Any) && matches!(method, Forest | Pairs),
            "is for cuts from edge to edge at any angle",
            text!("{pass} {guillotine=any}"),
        ),
        (
            is_all && matches!(method, Grasp | Modules),
            "fills one sheet",
            text!("{pass} {goal=value} or {goal=fill}"),
        ),
        (
            !is_all && !is_straight && !matches!(method, Auto | Grasp | Modules),
            "places every part",
            text!("choose auto, grasp or modules"),
        ),
        (
            is_strip && (method == Columns || !is_all),
            "needs sheets for this goal, and a strip has no end",
            text!("give sheets in place of strip_height"),
        ),
        (
            is_shaped && method == BestFit,
            "needs whole rectangular sheets",
            text!("choose auto"),
        ),
    ];
    if let Some((_, what, help)) = clashes.into_iter().find(|(clashes, ..)| *clashes) {
        return Err(Error::setting(text!("{@method} {} {}", &name, &what), help));
    }
    if !problem.start.is_empty() && (cuts.is_some() || !is_all || method != Auto) {
        return Err(Error::setting(
            text!(
                "a search goes on from a nest only with the usual {@method} and {@goal}, and not with cuts from edge to edge"
            ),
            "nest from scratch",
        ));
    }
    if cuts.is_some() && is_shaped {
        return Err(Error::setting(
            "cuts from edge to edge cannot be planned with shaped sheets or keep-out zones",
            text!("leave those out, or leave out {@guillotine}"),
        ));
    }
    Ok(())
}
