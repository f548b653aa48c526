//! Works out what a nest weighs, takes and costs, and each part's share of that.

use crate::geometry::{Contour, Shape};
use crate::model::{Costs, Layout, Part, PartCost, Sheet, Work};
use crate::settings::Cutting;

/// `cutting` has the parts as they are placed, and `works` has one run of each sheet's program.
pub fn costs(cutting: &Cutting, layout: &Layout, works: &[Work]) -> Costs {
    let work = total_work(layout, works);
    let material: Option<f64> = layout.sheets.iter().map(material_cost).sum();
    let rate = cutting.machine.hourly_rate.filter(|_| work.seconds > 0.0);
    let machine = rate.map(|rate| rate * work.seconds / 3600.0);
    let total = |of: fn(&Part) -> f64| -> f64 {
        cutting
            .parts
            .iter()
            .map(|part| of(part) * part.quantity as f64)
            .sum()
    };
    let area = total(|part| part.shape.area());
    let length = total(contour_length);
    let contours = total(|part| contour_count(part) as f64);
    let feeding = (60.0 * work.cut_length / cutting.settings.feed).min(work.seconds);
    let share_of = |part: &Part| {
        // Time at the feed is shared by length, and the rest, for pierces and rapids, by contours.
        let seconds = feeding * contour_length(part) / length
            + (work.seconds - feeding) * contour_count(part) as f64 / contours;
        // Material, waste included, is shared by area.
        let material = material.map(|cost| cost * part.shape.area() / area);
        let machine = machine.map(|cost| cost * seconds / work.seconds);
        PartCost {
            cut_length: contour_length(part),
            contours: contour_count(part),
            seconds,
            cost: material.into_iter().chain(machine).reduce(|a, b| a + b),
        }
    };
    let plate = cutting.settings.thickness.zip(cutting.settings.constants());
    Costs {
        work,
        material,
        machine,
        area,
        kilograms_per_area: plate
            .map(|(thickness, constants)| 1e-9 * thickness * constants.density),
        parts: cutting.parts.iter().map(share_of).collect(),
    }
}

fn total_work(layout: &Layout, works: &[Work]) -> Work {
    let mut total = Work::default();
    for (own, sheet) in works.iter().zip(&layout.sheets) {
        total.cut_length += own.cut_length * sheet.repeat as f64;
        total.pierces += own.pierces * sheet.repeat;
        total.seconds += own.seconds * sheet.repeat as f64;
    }
    total
}

/// Less the share that goes back on the rack, or is of use without one.
fn material_cost(sheet: &Sheet) -> Option<f64> {
    let booked: f64 = sheet.offcuts.iter().map(Shape::area).sum();
    let kept = sheet.usable_area.unwrap_or(booked) / sheet.shape().area();
    Some(sheet.price? * sheet.repeat as f64 * (1.0 - kept))
}

fn contour_length(part: &Part) -> f64 {
    part.shape.contours().map(Contour::length).sum::<f64>()
        + part.slits().map(|slit| slit.length()).sum::<f64>()
}

fn contour_count(part: &Part) -> usize {
    part.shape.contours().count() + part.slits().count()
}
