//! Holds what a job asks for against what its post and process can do.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{CutOrder, LabelSheet, LeadShape, Part, Process, ToolChange, Unit};
use crate::post::Post;
use crate::settings::Settings;
use crate::settings::Technique;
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
    let can = post.abilities();
    let process = post.description.process;
    let slows = [said.small_hole_feed, said.corner_feed]
        .iter()
        .flatten()
        .any(|&feed| feed < 1.0);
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
    if process == Process::Knife && !can.turns && said.blade_offset.is_none() {
        return Err(Error::setting(
            "it is not said how far the drag knife's tip trails behind the middle of its holder",
            text!(
                "{pass} {blade-offset=}, as the blade's maker gives it: 0.25 to 0.5 mm for vinyl, and more for card"
            ),
        ));
    }
    check_clashes(said, process)?;
    super::slips::question_options(job, post, warnings);
    let idle = idle_flags(job, process)
        .into_iter()
        .filter(|(is_idle, _)| *is_idle);
    warnings.extend(idle.map(|(_, flag)| {
        Diagnostic::no_effect(text!(
            "{} makes no difference to this {} job",
            flag,
            process
        ))
    }));
    let [delay, height, cut_height] = job.pierce();
    let unwritten = [
        (delay, "delay", "pierce-delay"),
        (height, "cut_height", "pierce-height"),
        (cut_height, "cut_height", "cut-height"),
        (job.chart.feed, ".feed", "feed"),
    ];
    let unwritten = unwritten
        .into_iter()
        .filter(|(given, word, _)| given.is_some() && !post.mentions(word));
    warnings.extend(unwritten.map(|(.., flag)| {
        Diagnostic::no_effect(text!(
            "{} does not write {}: set it at the machine",
            &post.name,
            Text::setting(flag)
        ))
    }));
    if said.common_line && process == Process::Plasma {
        warnings.push(Diagnostic::caution(text!(
            "on each common line, one of the two parts gets the bevelled side of the plasma cut"
        )));
    }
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
    Ok(())
}

fn check_clashes(said: &Technique, process: Process) -> Result<()> {
    let clashes = [
        (
            said.chain && said.common_line,
            text!("{@chain} and {@common-line}"),
            "shared edges leave no scrap for a link",
        ),
        (
            said.chain && said.tabs.is_some(),
            text!("{@chain} and {@tabs}"),
            "a link would cut the tab off",
        ),
        (
            said.common_line
                && said.tabs.is_some()
                && said.tab_count.is_some_and(|count| count > 1),
            text!("{@common-line} and a {@tab-count} above 1"),
            "each further tab would need a pierce on the edges of two parts",
        ),
        (
            said.common_line && said.tabs.is_some() && process == Process::Router,
            text!("{@common-line} and {@tabs} on a router"),
            "the next part's passes would run through the tabs",
        ),
        (
            said.chain && process.has_depth(),
            text!("{@chain} and a {}", process),
            "it has no pierce to save",
        ),
        (
            said.common_line && process == Process::Router && said.finish.or(said.skin).is_some(),
            text!("{@common-line} and {@finish} or {@skin}"),
            "roughing goes right round each part",
        ),
        (
            said.as_drawn
                && (said.skeleton.is_some()
                    || said.crop
                    || said.torch_count() > 1
                    || said.label.is_some()),
            text!("{@as-drawn} and {@skeleton}, {@crop}, {@torches} or {@label}"),
            "it knows no parts and no scrap",
        ),
        (
            said.corner_loops && said.common_line,
            text!("{@corner-loops} and {@common-line}"),
            "shared edges leave no scrap for a loop",
        ),
        (
            said.dog_bones && said.common_line,
            text!("{@dog-bones} and {@common-line}"),
            "a shared cut cannot turn into one part's corner",
        ),
        (
            said.torch_count() > 1 && (said.skeleton.is_some() || said.crop),
            text!("{@torches} and cuts through the skeleton"),
            "they would cross the other lanes",
        ),
    ];
    clashes
        .into_iter()
        .find(|(clashes, ..)| *clashes)
        .map_or(Ok(()), |(_, pair, why)| {
            Err(Error::setting(
                text!("{} do not go together: {}", pair, why),
                "leave one of them out",
            ))
        })
}

/// Each with whether it is given to no effect.
fn idle_flags(job: &Settings, process: Process) -> Vec<(bool, Text)> {
    let said = &job.technique;
    let is_router = process == Process::Router;
    let has_depth = process.has_depth();
    let is_knife = process == Process::Knife;
    vec![
        (
            !is_router && (!said.tools.is_empty() || said.tool_change.is_some()),
            text!("a tool table"),
        ),
        (!is_router && said.finish.is_some(), text!("{@finish}")),
        (!is_router && said.skin.is_some(), text!("{@skin}")),
        (
            said.skin.is_none() && said.skin_under.is_some(),
            text!("{@skin-under} without {@skin}"),
        ),
        (
            !is_knife && said.blade_offset.or(said.corner_angle).is_some(),
            text!("a knife's setting"),
        ),
        (has_depth && said.slug_tabs.is_some(), text!("{@slug-tabs}")),
        (
            process != Process::Laser && said.pierce_first,
            text!("{@pierce-first}"),
        ),
        (
            said.label.is_some() && said.skip_marks,
            text!("with no {@marks}, the {@label}"),
        ),
        (
            said.label.is_none() && said.label_height.is_some(),
            text!("{@label-height} without {@label}"),
        ),
        (
            said.as_drawn
                && said
                    .tabs
                    .or(said.slug_tabs)
                    .or(said.finish)
                    .or(said.skin)
                    .is_some(),
            text!("with {@as-drawn}, a tab, a finish or a skin"),
        ),
        (
            !has_depth && said.pass_depth.is_some(),
            text!("{@pass-depth}"),
        ),
        (!is_router && said.conventional, text!("{@direction}")),
        (!is_router && said.dog_bones, text!("{@dog-bones}")),
        (
            (!is_router || said.tabs.is_none()) && said.tab_height.is_some(),
            text!("{@tab-height}"),
        ),
        (
            said.tabs.is_none() && said.tabs_under.is_some(),
            text!("{@tabs-under} without {@tabs}"),
        ),
        (
            said.tabs.is_none() && said.tab_count.is_some(),
            text!("{@tab-count} without {@tabs}"),
        ),
        (
            said.torch_count() == 1 && said.torch_spacing.is_some(),
            text!("{@torch-spacing} without {@torches}"),
        ),
        (
            has_depth && (said.lead != LeadShape::Auto || said.lead_length.is_some()),
            text!("a lead"),
        ),
        (
            has_depth && (said.corner_loops || said.corner_feed.is_some()),
            text!("looping or slowing at corners"),
        ),
        (
            has_depth
                && [
                    said.overburn,
                    said.overcut.filter(|_| !is_knife),
                    said.small_hole,
                ]
                .iter()
                .any(Option::is_some),
            text!("running on, or a small-hole rule,"),
        ),
        (
            !process.is_thermal() && said.cool_above.is_some(),
            text!("{@cool-above}"),
        ),
        (
            !process.is_thermal() && job.output.order == Some(CutOrder::Heat),
            text!("{@order} heat"),
        ),
    ]
}
