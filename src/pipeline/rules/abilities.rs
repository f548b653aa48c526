//! Holds what a job asks for against what its post and process can do.

use super::{clashes, idle, slips};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{CutOrder, LabelSheet, Part, Process, ToolChange, Unit};
use crate::post::Post;
use crate::settings::{Settings, Technique};
use crate::words::count;

pub fn process(post: Option<&Post>) -> Process {
    post.map_or(Process::Saw, |post| post.description.process)
}

/// Shared and chained cuts follow from one part to its neighbour, which an order by heat would prevent.
pub fn order(job: &Settings, process: Process) -> CutOrder {
    let wants_cool = process.is_thermal() && !job.technique.common_line && !job.technique.chain;
    job.output.order.unwrap_or(if wants_cool {
        CutOrder::Heat
    } else {
        CutOrder::Travel
    })
}

pub fn check(
    job: &Settings,
    post: Option<&Post>,
    parts: &[Part],
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    check_first_label(job)?;
    let is_straight = process(post).is_straight();
    if job.technique.torch_count() > 1 && (is_straight || job.nesting.guillotine.is_some()) {
        return Err(Error::setting(
            text!("{@torches} and cuts from edge to edge do not go together"),
            "leave one of them out",
        ));
    }
    if is_straight
        && (job.technique != Technique::default()
            || job.output.order.is_some()
            || job.pierce().iter().any(Option::is_some))
    {
        warnings.push(Diagnostic::no_effect(text!(
            "settings for leads, tabs, pierces and order make no difference to straight cuts"
        )));
    }
    match post {
        Some(post) if !is_straight || (job.machine.inches && !post.description.inches) => {
            check_post(job, post, parts, warnings)
        }
        _ => Ok(()),
    }
}

fn check_first_label(job: &Settings) -> Result<()> {
    let usual = LabelSheet::usual(job.unit() == Unit::Inch || job.machine.inches);
    let sheet = job.output.label_sheet.unwrap_or(usual);
    match job.output.first_label {
        Some(first) if first > sheet.count() => Err(Error::setting(
            text!(
                "{@first-label} is {}, but a page of {} has {}",
                first,
                sheet.to_string(),
                count(sheet.count(), "label")
            ),
            text!("{pass} {first-label=1}, or name the right {label-sheet=}"),
        )),
        _ => Ok(()),
    }
}

fn check_post(
    job: &Settings,
    post: &Post,
    parts: &[Part],
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let said = &job.technique;
    let process = post.description.process;
    check_able(job, post)?;
    if process == Process::Knife && !post.abilities().turns && said.blade_offset.is_none() {
        return Err(Error::setting(
            "it is not said how far the drag knife's tip trails behind the middle of its holder",
            text!(
                "{pass} {blade-offset=}, as the blade's maker gives it: 0.25 to 0.5 mm for vinyl, and more for card"
            ),
        ));
    }
    clashes::check(said, process)?;
    slips::question_options(job, post, warnings);
    idle::warn(job, post, warnings);
    if said.common_line && process == Process::Plasma {
        warnings.push(Diagnostic::caution(text!(
            "on each common line, one of the two parts gets the bevelled side of the plasma cut"
        )));
    }
    warn_of_marks(job, post, parts, warnings);
    Ok(())
}

/// Refuses the first setting that the post cannot write.
fn check_able(job: &Settings, post: &Post) -> Result<()> {
    let said = &job.technique;
    let can = post.abilities();
    let process = post.description.process;
    let slows = [said.small_hole_feed, said.corner_feed]
        .iter()
        .flatten()
        .any(|&feed| feed < 1.0);
    // Each with whether it is lacking, what the post would have to do, and the setting that asks for that.
    let lacking = [
        (
            job.machine.inches && !post.description.inches,
            "write inches",
            text!("{@output-units}"),
        ),
        (
            said.spot.is_some() && !can.spots,
            "spot holes",
            text!("{@spot}"),
        ),
        (
            said.cool_above.is_some() && process.is_thermal() && !can.waits,
            "wait",
            text!("{@cool-above}"),
        ),
        (
            said.overcut.is_some_and(|length| length > 0.0) && !process.has_depth() && !can.coasts,
            "move on with the torch off",
            text!("{@overcut}"),
        ),
        (
            slows && !can.slows,
            "change the feed",
            text!("{@small-hole-feed} and {@corner-feed}"),
        ),
        (
            said.pierce_first && process == Process::Laser && !post.mentions("is_pierced"),
            "cut from an earlier pierce",
            text!("{@pierce-first}"),
        ),
        (
            said.tool_change == Some(ToolChange::M6)
                && !can.changes_tools
                && process == Process::Router,
            "change bits within a program",
            text!("{@tool-change}"),
        ),
        (
            said.blade_offset.is_some() && can.turns,
            "allow for a trailing tip, as it steers its knife",
            text!("{@blade-offset}"),
        ),
        (
            said.torch_count() > 1 && !post.description.lanes,
            "run several torches",
            text!("{@torches}"),
        ),
    ];
    if let Some((_, what, flag)) = lacking.into_iter().find(|(is_lacking, ..)| *is_lacking) {
        let help = text!(
            "do without {}, or {cli:see what `kerfline posts` says of the others}{app:choose another controller}",
            flag
        );
        return Err(Error::post(format!("the post cannot {what}"), help).within(&*post.name));
    }
    Ok(())
}

/// Of marks that the post leaves out, and of what it says must be done before marking.
fn warn_of_marks(job: &Settings, post: &Post, parts: &[Part], warnings: &mut Vec<Diagnostic>) {
    let said = &job.technique;
    let can = post.abilities();
    let process = post.description.process;
    let marked = parts
        .iter()
        .filter(|part| part.has_marks() && !said.skip_marks && !process.has_depth())
        .count();
    let marks_offcuts = can.marks && said.frees_offcuts.unwrap_or(job.nesting.uses_rack);
    let is_labelled = (said.label.is_some() || marks_offcuts) && !said.skip_marks;
    if marked > 0 && !can.marks {
        warnings.push(Diagnostic::left_out(text!(
            "{} cannot mark, so the programs leave out the marks of {}",
            &post.name,
            count(marked, "part")
        )));
    } else if (marked > 0 || is_labelled) && job.machine.scribe_offset.is_none() {
        // One that offers an option as its remedy is answered by that.
        let is_open = |warning: &String| {
            !job.machine
                .options
                .keys()
                .any(|name| warning.contains(&format!("{name}=")))
        };
        let open = post.description.before_marking.clone().filter(is_open);
        let why = if marked == 0 && said.label.is_none() {
            "the only marks are the labels of offcuts; "
        } else {
            ""
        };
        let caution = |warning| Diagnostic::caution(Text::with_flags(&format!("{why}{warning}")));
        warnings.extend(open.map(caution));
    }
}
