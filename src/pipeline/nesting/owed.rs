//! Holds a job against the order book: pieces that are cut or planned elsewhere are left out, and those that wait are added.

use rustc_hash::FxHashSet;

use super::groups::Group;
use super::namesakes::Namesakes;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Place, Text, text};
use crate::error::{Error, Result};
use crate::job::{Origin, PartOptions, names, with_bands_of_job};
use crate::model::{Goal, OrderLine, Part, Thickness};
use crate::settings::{LoweredLine, Settings};
use crate::shop::rack::{OwedLine, check_same_shape};

/// Returns the lines that the job lowers to what is cut or planned already, and so has no pieces of.
pub fn settle(
    groups: &mut Vec<Group>,
    book: &[OwedLine],
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<LoweredLine>> {
    let had_parts = !groups.is_empty();
    let found = hold_against(groups, book, warnings);
    let listed: FxHashSet<_> = found.iter().flatten().flatten().copied().collect();
    let mut left_out = Vec::new();
    let mut met = Vec::new();
    let mut lowered = Vec::new();
    for (group, found) in groups.iter_mut().zip(found) {
        for ((part, origin), place) in group.members.iter_mut().zip(found) {
            let Some(owed) = place.map(|place| &book[place]) else {
                continue;
            };
            let ordered = part.quantity;
            let told = take_off(part, owed).map_err(|error| error.within(&origin.source))?;
            left_out.extend(told.map(|told| Diagnostic::left_out(told).within(&origin.source)));
            if owed.line.quantity == Some(ordered) {
                continue;
            }
            if part.quantity == 0 {
                met.push((owed, origin.source.clone()));
                lowered.push(lowered_to(ordered, owed));
            } else {
                let told = text!("{}, and will have {} in all", as_booked(owed), ordered);
                warnings.push(Diagnostic::caution(told).within(&origin.source));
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
    // The book hears only of a nest that has pieces of some order.
    let mut members = groups.iter().flat_map(|group| &group.members);
    let is_booked = members.any(|(part, _)| part.is_ordered());
    for (owed, source) in met {
        warnings.push(caution_of_lowering(owed, is_booked).within(source));
    }
    if groups.is_empty() {
        return Err(nothing_left(had_parts, &left_out));
    }
    warnings.extend(left_out);
    Ok(lowered)
}

fn lowered_to(quantity: usize, owed: &OwedLine) -> LoweredLine {
    LoweredLine {
        line: OrderLine {
            quantity: Some(quantity),
            is_from_book: false,
            ..owed.line.clone()
        },
        material: owed.material.clone(),
        thickness: owed.thickness,
    }
}

fn caution_of_lowering(owed: &OwedLine, is_booked: bool) -> Diagnostic {
    Diagnostic::caution(if is_booked {
        text!(
            "{}, and will have only the {} that are cut or planned",
            as_booked(owed),
            owed.cut + owed.planned
        )
    } else {
        text!(
            "{}, which holds until the list is put in the book again",
            as_booked(owed)
        )
    })
}

/// For each member of each group, the place of its line in the book. A part that its order has in other stock gets a warning.
pub fn hold_against(
    groups: &mut [Group],
    book: &[OwedLine],
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Vec<Option<usize>>> {
    let namesakes = Namesakes::new(book);
    let found: Vec<_> = groups
        .iter_mut()
        .map(|group| namesakes.adopt(group))
        .collect();
    let listed: FxHashSet<_> = found.iter().flatten().flatten().collect();
    let members = groups.iter().flat_map(|group| &group.members);
    for ((part, origin), _) in members
        .zip(found.iter().flatten())
        .filter(|(_, place)| place.is_none())
    {
        let others = namesakes
            .of(part)
            .iter()
            .filter(|place| !listed.contains(place));
        for other in others
            .map(|&place| &book[place])
            .filter(|other| other.part.looks_like(part))
        {
            let told = text!(
                "{}, in {} of {}, and these come on top; if they take its place, cancel that",
                as_booked(other),
                &other.material,
                Text::length(other.thickness)
            );
            warnings.push(Diagnostic::caution(told).within(&origin.source));
        }
    }
    found
}

pub fn as_booked(owed: &OwedLine) -> String {
    let line = &owed.line;
    let due = line
        .due
        .map(|due| format!(", due {due}"))
        .unwrap_or_default();
    let quantity = line.quantity.unwrap_or(0);
    format!(
        "order {} has {quantity} of {:?} in the book{due}",
        line.worded_order(),
        line.name
    )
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
        let is_own = |group: &Group| group.is_for(owed);
        let place = match groups.iter().position(is_own) {
            Some(place) => place,
            None if (owed.is_asked_for || !has_inputs) && owed.is_of(material, thickness) => {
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
        // The book wants no more than wait, so these cannot be rounded up as a list's are.
        let torches = settings.technique.torch_count();
        let odd = owed.wanted % torches;
        if odd > 0 {
            let told = text!(
                "{} of it must go on waiting, as the torches cut {} at a time: cut the rest with fewer {@torches}",
                odd,
                torches
            );
            warnings.push(Diagnostic::left_out(told).within(source(owed)));
        }
        let quantity = owed.wanted - odd;
        if quantity == 0 {
            continue;
        }
        let id = names::unused(&owed.line.name, "", |id| ids.contains(id));
        ids.insert(id.clone());
        let (part, origin) = member(owed, id, quantity);
        let part =
            with_bands_of_job(&part, settings).map_err(|error| error.within(source(owed)))?;
        groups[place].members.push((part, origin));
        if !owed.is_asked_for {
            let told = text!(
                "{} scrapped before will be cut again; if not now, {pass} {owed=none}",
                quantity
            );
            warnings.push(Diagnostic::repaired(told).within(source(owed)));
        }
    }
    Ok(())
}

fn source(owed: &OwedLine) -> Place {
    format!("{:?} of order {}", owed.line.name, owed.line.worded_order()).into()
}

fn member(owed: &OwedLine, id: String, quantity: usize) -> (Part, Origin) {
    let options = PartOptions {
        rotations: owed.part.rotations.clone(),
        // Its own job may have forbidden that.
        mirror: Some(false),
        ..PartOptions::default()
    };
    let part = Part {
        id,
        quantity,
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
