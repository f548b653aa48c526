//! Nests for several torches: one lane is nested, and the others are copies of it.

use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::model::{Part, Placement, Sheet};
use crate::nest::{Problem, Stock};
use crate::settings::Technique;
use crate::words::count;

/// Rounds the quantities up, since every torch cuts the same.
pub fn round_up<'a>(
    parts: impl Iterator<Item = &'a mut Part>,
    technique: &Technique,
    warnings: &mut Vec<Diagnostic>,
) {
    let torches = technique.torch_count();
    for part in parts.filter(|part| !part.quantity.is_multiple_of(torches)) {
        let ordered = part.quantity;
        part.want_more(ordered.next_multiple_of(torches) - ordered);
        warnings.push(
            Diagnostic::repaired(text!(
                "{} torches cut {} for an order of {}",
                &torches,
                part.quantity,
                &ordered
            ))
            .within(Place::of_part(&part.id)),
        );
    }
}

/// A sheet must be higher than this, or the last torch has no room between the margins.
pub fn least_height(technique: &Technique, margin: f64) -> f64 {
    let torches = technique.torch_count() as f64;
    match technique.torch_spacing {
        _ if technique.torch_count() == 1 => 0.0,
        Some(spacing) => (torches - 1.0) * spacing + 2.0 * margin,
        None => torches * 2.0 * margin,
    }
}

/// Makes `problem` that of the first lane.
pub fn narrow(problem: &mut Problem, technique: &Technique) -> Result<()> {
    let torches = technique.torch_count();
    let Stock::Sheets(sheets) = &mut problem.stock else {
        return Ok(());
    };
    for sheet in sheets.iter_mut().filter(|_| torches > 1) {
        if !sheet.form.is_plain() {
            return Err(Error::setting(
                text!("{@torches} needs whole sheets with no keep-out zones"),
                "leave those out, or use one torch",
            ));
        }
        if sheet.height <= least_height(technique, problem.margin) {
            let message = text!(
                "{} torches at that spacing do not fit on a sheet {} high",
                &torches,
                Text::length(sheet.height)
            );
            return Err(Error::setting(
                message,
                text!("lower {torch-spacing=} or {torches=}"),
            ));
        }
        let last_lane = sheet.height - technique.torch_span(sheet.height);
        sheet.height =
            last_lane.min(technique.lane_height(sheet.height) + 2.0 * problem.margin - problem.gap);
    }
    problem.items.iter_mut().for_each(|item| {
        item.quantity /= torches;
        item.spare /= torches;
    });
    Ok(())
}

/// For an error that speaks of a lane as if it were the sheet.
pub fn explain(error: Error, technique: &Technique) -> Error {
    match technique.torch_count() {
        1 => error,
        torches => error.within(format!(
            "with the sheet divided into {}",
            count(torches, "lane")
        )),
    }
}

/// The sheet with its own `height` again, and the other torches' parts after those of the first.
pub fn filled(lane: &Sheet, height: f64, technique: &Technique) -> Sheet {
    let pitch = technique.lane_height(height);
    let mut placements = lane.placements.clone();
    for torch in 1..technique.torch_count() {
        let raised = |at: &Placement| Placement {
            y: at.y + torch as f64 * pitch,
            ..at.clone()
        };
        placements.extend(lane.placements.iter().map(raised));
    }
    Sheet {
        height,
        placements,
        ..lane.clone()
    }
}
