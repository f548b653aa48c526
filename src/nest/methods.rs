//! Which problems each method takes.

use super::Problem;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::{CutAngles, Goal, Method};

/// Refuses a method, or a mix of features, that no search can do.
pub fn check_method(problem: &Problem, method: Method) -> Result<()> {
    if let Some((what, help)) = clash(problem, method) {
        let named = Method::NAMES.iter().find(|(_, own)| *own == method);
        let name = named.map_or("", |(name, _)| name);
        return Err(Error::setting(text!("{@method} {} {}", &name, &what), help));
    }
    let is_straight = problem.guillotine.is_some();
    let is_usual = method == Method::Auto && problem.goal == Goal::All && !is_straight;
    if !problem.start.is_empty() && !is_usual {
        return Err(Error::setting(
            text!(
                "a search goes on from a nest only with the usual {@method} and {@goal}, and not with cuts from edge to edge"
            ),
            "nest from scratch",
        ));
    }
    if is_straight && has_shaped_sheet(problem) {
        return Err(Error::setting(
            "cuts from edge to edge cannot be planned with shaped sheets or keep-out zones",
            text!("leave those out, or leave out {@guillotine}"),
        ));
    }
    Ok(())
}

/// What is to be said of a method that does not suit the problem, and what to do.
fn clash(problem: &Problem, method: Method) -> Option<(&'static str, Text)> {
    use Method::{Auto, BestFit, BlockCorner, Columns, Forest, Grasp, Modules, Pairs};
    let cuts = problem.guillotine.map(|limits| limits.cuts);
    let is_all = problem.goal == Goal::All;
    let cuts_straight = matches!(method, BlockCorner | Forest | Pairs);
    let fills_one_sheet = matches!(method, Grasp | Modules);
    let places_all = method != Auto && !cuts_straight && !fills_one_sheet;
    let clash = if cuts.is_some() && !cuts_straight && method != Auto {
        (
            "does not keep to cuts from edge to edge",
            text!("choose auto, block-corner, forest or pairs"),
        )
    } else if cuts.is_none() && method == BlockCorner {
        (
            "is for cuts from edge to edge",
            text!("{pass} {guillotine=square}"),
        )
    } else if cuts != Some(CutAngles::Any) && matches!(method, Forest | Pairs) {
        (
            "is for cuts from edge to edge at any angle",
            text!("{pass} {guillotine=any}"),
        )
    } else if is_all && fills_one_sheet {
        (
            "fills one sheet",
            text!("{pass} {goal=value} or {goal=fill}"),
        )
    } else if !is_all && places_all {
        ("places every part", text!("choose auto, grasp or modules"))
    } else if problem.sheets().is_empty() && (method == Columns || !is_all) {
        (
            "needs sheets for this goal, and a strip has no end",
            text!("give sheets in place of strip_height"),
        )
    } else if method == BestFit && has_shaped_sheet(problem) {
        ("needs whole rectangular sheets", text!("choose auto"))
    } else {
        return None;
    };
    Some(clash)
}

fn has_shaped_sheet(problem: &Problem) -> bool {
    problem.sheets().iter().any(|sheet| !sheet.form.is_plain())
}
