//! Holds a job against the order book: pieces that are cut or planned elsewhere are left out, and those that wait are added.

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::Group;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Place, Text, text};
use crate::error::{Error, Result};
use crate::job::{Origin, PartOptions, names};
use crate::model::{Goal, OrderLine, Part, SAME_THICKNESS, Thickness, material_name};
use crate::settings::Settings;
use crate::shop::rack::{OwedLine, check_same_shape};
use crate::spelling::folded;

pub fn settle(
    groups: &mut Vec<Group>,
    book: &[OwedLine],
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let had_parts = !groups.is_empty();
    let key = |line: &OrderLine| (line.order_key(), folded(&line.name));
    let mut by_name = FxHashMap::<_, Vec<usize>>::default();
    for (place, owed) in book.iter().enumerate() {
        by_name.entry(key(&owed.line)).or_default().push(place);
    }
    let mut listed = FxHashSet::default();
    let mut left_out = Vec::new();
    for group in groups.iter_mut() {
        let material = group.material.clone();
        for (part, origin) in group
            .members
            .iter_mut()
            .filter(|(part, _)| part.is_ordered())
        {
            let namesakes = part.line.as_ref().and_then(|line| by_name.get(&key(line)));
            let is_it = |&place: &usize| is_of(&book[place], material.as_deref(), group.thickness);
            if let Some(place) = namesakes.into_iter().flatten().copied().find(is_it) {
                listed.insert(place);
                let told =
                    take_off(part, &book[place]).map_err(|error| error.within(&origin.source))?;
                left_out.extend(told.map(|told| Diagnostic::left_out(told).within(&origin.source)));
            }
        }
        group.members.retain(|(part, _)| part.quantity > 0);
    }
    if settings.search.goal != Goal::Fill && !settings.technique.as_drawn {
        let unlisted = book
            .iter()
            .enumerate()
            .filter(|(place, owed)| owed.wanted > 0 && !listed.contains(place));
        add_waiting(groups, unlisted.map(|(_, owed)| owed), settings, warnings)?;
    }
    let is_wanted = |(_, origin): &(Part, Origin)| origin.options.filler != Some(true);
    groups.retain(|group| {
        group.members.iter().any(is_wanted) || (left_out.is_empty() && !group.members.is_empty())
    });
    if groups.is_empty() {
        return Err(nothing_left(had_parts, &left_out));
    }
    warnings.extend(left_out);
    Ok(())
}

/// Scrapped pieces that a job only takes along must not stand in its way.
pub fn explain(error: Error, parts: &[Part], settings: &Settings) -> Error {
    let has_re_cuts = !settings.takes_from_book() && parts.iter().any(Part::is_from_book);
    if has_re_cuts && error.kind() == DiagnosticKind::NoRoom {
        return error.advising(text!(
            "or {pass} {owed=none} to leave out the scrapped pieces that wait"
        ));
    }
    error
}

fn is_of(owed: &OwedLine, material: Option<&str>, thickness: Option<f64>) -> bool {
    material.map(material_name).as_ref() == Some(&owed.material)
        && thickness.is_some_and(|own| (owed.thickness / own - 1.0).abs() <= SAME_THICKNESS)
}

/// Lowers a part's quantity by what the book has, and says so.
fn take_off(part: &mut Part, owed: &OwedLine) -> Result<Option<Text>> {
    let taken = owed.cut + owed.planned;
    if taken == 0 {
        return Ok(None);
    }
    check_same_shape(&owed.part, part)?;
    part.quantity = part.quantity.saturating_sub(taken);
    let cut = (owed.cut > 0).then(|| format!("{} cut", owed.cut));
    let planned = (owed.planned > 0)
        .then(|| format!("{} planned in {}", owed.planned, owed.plans.join(" and ")));
    Ok(Some(text!(
        "of {} for order {}, the book has {}, which leaves {} to nest",
        format!("{:?}", part.name()),
        owed.line.worded_order(),
        cut.into_iter()
            .chain(planned)
            .collect::<Vec<_>>()
            .join(" and "),
        part.quantity
    )))
}

fn add_waiting<'a>(
    groups: &mut Vec<Group>,
    waiting: impl Iterator<Item = &'a OwedLine>,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let chart = &settings.chart;
    let members = groups.iter().flat_map(|group| &group.members);
    let mut ids: FxHashSet<_> = members.map(|(part, _)| part.id.clone()).collect();
    let has_inputs = !groups.is_empty();
    for owed in waiting {
        let material = chart.material.as_deref().unwrap_or(&owed.material);
        let thickness = chart.thickness.unwrap_or(Thickness::Length(owed.thickness));
        let thickness = thickness.millimetres(Some(material), &chart.aliases)?;
        let is_own = |group: &Group| is_of(owed, group.material.as_deref(), group.thickness);
        let place = match groups.iter().position(is_own) {
            Some(place) => place,
            None if (owed.is_asked_for || !has_inputs)
                && is_of(owed, Some(material), Some(thickness)) =>
            {
                groups.push(Group {
                    material: Some(material.into()),
                    stated_thickness: chart.thickness.or(Some(Thickness::Length(thickness))),
                    thickness: Some(thickness),
                    members: Vec::new(),
                });
                groups.len() - 1
            }
            None => {
                let stock = text!("{} of {}", &owed.material, Text::length(owed.thickness));
                let told = text!("it goes on waiting, as it is {}", stock);
                warnings.extend(
                    owed.is_asked_for
                        .then(|| Diagnostic::left_out(told).within(source(owed))),
                );
                continue;
            }
        };
        let id = names::unused(&owed.line.name, "", |id| ids.contains(id));
        ids.insert(id.clone());
        groups[place].members.push(member(owed, id));
        if !owed.is_asked_for {
            let told = text!(
                "{} scrapped before will be cut again; if not now, {pass} {owed=none}",
                owed.wanted
            );
            warnings.push(Diagnostic::repaired(told).within(source(owed)));
        }
    }
    Ok(())
}

fn source(owed: &OwedLine) -> Place {
    format!("{:?} of order {}", owed.line.name, owed.line.worded_order()).into()
}

fn member(owed: &OwedLine, id: String) -> (Part, Origin) {
    let options = PartOptions {
        rotations: owed.part.rotations.clone(),
        // Its own job may have forbidden that.
        mirror: Some(false),
        ..PartOptions::default()
    };
    let part = Part {
        id,
        quantity: owed.wanted,
        line: Some(owed.line.clone()),
        ..owed.part.clone()
    };
    (
        part,
        Origin::elsewhere(source(owed), &owed.line.name, options),
    )
}

fn nothing_left(had_parts: bool, left_out: &[Diagnostic]) -> Error {
    match left_out.first().filter(|_| had_parts) {
        Some(first) => Error::rack(
            text!("every piece is cut or planned already: {}", first.matter()),
            "for more, give the order's whole quantity or a new order number; for these, give up their plan first",
        ),
        None => Error::job(
            "there is nothing to cut: the job has no parts, and none of its material wait in the order book",
            "add a part, or choose the material of an order that waits",
        ),
    }
}
