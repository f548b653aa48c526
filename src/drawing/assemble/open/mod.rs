//! Decides whether open lines are a broken outline or hole, or just stray lines.

mod breach;
mod chain_group;
mod fault;

use super::containment::Family;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::Curve;
use crate::drawing::faults::Fault;
use crate::drawing::nearby::Gap;
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::sifting::take_marked;
use breach::Breach;
use chain_group::{ChainGroup, groups};

/// Moves each broken outline or hole to `faults`, or with `skip-open` only tells of it. Returns the other chains.
pub fn without_broken(
    mut chains: Vec<Curve>,
    family: &Family,
    options: &DrawingOptions,
    faults: &mut Vec<Fault>,
    notes: &mut Notes,
) -> Vec<Curve> {
    let mut groups = groups(&chains);
    let mut is_broken = vec![false; chains.len()];
    groups.sort_by_cached_key(|group| std::cmp::Reverse(group.length().to_bits()));
    let mut found = Vec::new();
    let mut tabbed = Vec::new();
    for group in &groups {
        if let Some(breach) = group.breach(family) {
            group.members.iter().for_each(|&i| is_broken[i] = true);
            found.push((group, breach));
        } else {
            tabbed.extend(group.gap_if_tabbed(family));
        }
    }
    tell_of_tabs(&tabbed, notes);
    let holds_contours =
        |(group, _): &(&ChainGroup, Breach)| family.outlines_within(group.hull().bounds()) > 0;
    let may_skip = !found.iter().any(holds_contours);
    // One value must do for all the gaps, so each fault offers that of the widest.
    let widths = found.iter().filter_map(|(group, _)| group.joinable_gap());
    let reach = next_tenth(widths.fold(0.0, f64::max));
    for (group, breach) in found {
        let mut fault = group.fault(breach, reach, family);
        // Without an outline its holes would be cut as parts, so that is never offered.
        fault
            .ways_out
            .retain(|way| may_skip || way.setting != "skip-open");
        if options.skip_open {
            notes.tell(Diagnostic::left_out(fault.message).at(fault.spots));
        } else {
            faults.push(fault);
        }
    }
    take_marked(&mut chains, &is_broken);
    chains
}

/// `tabbed` has the widest gap of each hole that may have tabs.
fn tell_of_tabs(tabbed: &[Gap], notes: &mut Notes) {
    let spots: Vec<_> = tabbed.iter().map(|gap| gap.at).collect();
    let widest = tabbed.iter().map(|gap| gap.width).fold(0.0, f64::max);
    notes.tell_of(&spots, "hole", |holes, at| {
        let keep = Text::remedy_of_length("keep-tabs", next_tenth(widest));
        Diagnostic::guess(text!(
            "open lines may be {} with tabs, {}; if so, {pass} {}",
            holes,
            at,
            keep
        ))
    });
}

/// The least whole number of tenths that is more than `length`.
fn next_tenth(length: f64) -> f64 {
    ((length * 10.0).floor() + 1.0) / 10.0
}
