//! A job's parts as the order book takes them, with no nest.

use super::groups::ordered;
use super::owed::{as_booked, hold_against};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::job::{Order, Origin};
use crate::model::{Part, material_name};
use crate::settings::Settings;
use crate::shop::rack::{OwedLine, unsorted};

/// A part for the order book.
pub struct Entered {
    pub material: String,
    pub thickness: f64,
    pub part: Part,
}

/// Refuses a part that is of no order, or of no known material.
pub fn to_enter(
    settings: &Settings,
    order: &Order,
    book: &[OwedLine],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Entered>> {
    let mut entered = Vec::new();
    let mut groups = ordered(settings, order)?;
    let found = hold_against(&mut groups, book, warnings);
    let members = groups.iter().flat_map(|group| &group.members);
    for ((part, origin), place) in members.zip(found.iter().flatten()) {
        let replaced = |place: usize| {
            let told = text!(
                "{}, and these {} take its place",
                as_booked(&book[place]),
                part.quantity
            );
            Diagnostic::caution(told).within(&origin.source)
        };
        warnings.extend(place.map(replaced));
    }
    for group in groups {
        for (
            part,
            Origin {
                source, options, ..
            },
        ) in group.members
        {
            if options.filler == Some(true) {
                warnings.push(
                    Diagnostic::left_out(text!("left out, as a filler is not owed")).within(source),
                );
                continue;
            }
            if !part.is_ordered() {
                let help = text!(
                    "give it a column `customer` or `order`, or {pass} {customer=} or {order-number=}"
                );
                return Err(Error::job("it is of no order", help).within(source));
            }
            let named = group.material.as_deref().zip(group.thickness);
            let (material, thickness) = named.ok_or_else(|| unsorted().within(source))?;
            let rotations = options
                .rotations
                .or(Some(settings.nesting.rotations.clone()));
            entered.push(Entered {
                material: material_name(material),
                thickness,
                part: Part { rotations, ..part },
            });
        }
    }
    Ok(entered)
}
