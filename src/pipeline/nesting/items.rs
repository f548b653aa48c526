//! A job's parts as the nesting engine is to see them.

use crate::job::Origin;
use crate::model::{Goal, Part};
use crate::nest::Item;
use crate::settings::Settings;
use crate::toolpath::nested_shape;

/// The most that the value of the most urgent part may be raised by, for sums to stay exact enough.
const WIDEST_RATIO: f64 = 1e9;

/// `room` is the area of the largest sheet.
pub fn items(job: &Settings, members: &[(Part, Origin)], room: f64) -> Vec<Item> {
    // A part with no value of its own is worth its area, at the rate of those that have one.
    let valued = members
        .iter()
        .filter_map(|(part, origin)| Some((origin.options.value?, part.shape.area())));
    let (value, area) = valued.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
    let rate = if value > 0.0 { value / area } else { 1.0 };
    let item = |(
        part,
        Origin {
            source, options, ..
        },
    ): &(Part, Origin)| {
        let spare = if options.filler == Some(true) {
            part.quantity
        } else {
            0
        };
        Item {
            source: source.clone(),
            rotations: options
                .rotations
                .as_ref()
                .unwrap_or(&job.nesting.rotations)
                .clone(),
            // Flipped, a part would have its marks on the back. That can be meant, but not so of a pocket.
            mirror: part.pockets.is_empty()
                && options
                    .mirror
                    .unwrap_or(job.nesting.mirror && !part.has_marks()),
            value: options.value.unwrap_or(rate * part.shape.area()),
            spare,
            ..Item::new(
                part.id.clone(),
                part.quantity - spare,
                nested_shape(part, &job.technique),
            )
        }
    };
    let mut items: Vec<_> = members.iter().map(item).collect();
    let ranks: Vec<_> = members
        .iter()
        .zip(&items)
        .map(|((part, _), item)| (item.spare > 0, part.priority.unwrap_or(u32::MAX)))
        .collect();
    let mut tiers: Vec<_> = ranks
        .iter()
        .copied()
        .filter(|(is_filler, _)| *is_filler || job.search.goal != Goal::All)
        .collect();
    tiers.sort_unstable();
    tiers.dedup();
    // One part is worth more than a sheet full of those of the next priority.
    let densest = items
        .iter()
        .map(|item| item.value / item.shape.area())
        .fold(0.0, f64::max);
    let least = items
        .iter()
        .map(|item| item.value)
        .filter(|&value| value > 0.0)
        .fold(f64::INFINITY, f64::min);
    let factor = (densest * room / least)
        .min(WIDEST_RATIO.powf(1.0 / (tiers.len().max(2) - 1) as f64))
        .max(1.0);
    for (item, rank) in items.iter_mut().zip(ranks) {
        item.value *= factor.powi(tiers.iter().filter(|&&tier| tier > rank).count() as i32);
    }
    items
}
