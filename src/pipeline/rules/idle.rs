//! Settings that are given, and make no difference to the job's programs.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::model::{CutOrder, LeadShape, Process};
use crate::post::Post;
use crate::settings::Settings;

pub fn warn(job: &Settings, post: &Post, warnings: &mut Vec<Diagnostic>) {
    let process = post.description.process;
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
    warn_of_unwritten(job, post, warnings);
}

/// Some controllers take these from a chart of their own, so their posts leave them out.
fn warn_of_unwritten(job: &Settings, post: &Post, warnings: &mut Vec<Diagnostic>) {
    let [delay, height, cut_height] = job.pierce();
    // Each with its value, the word that a script writes it by, and its name.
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
