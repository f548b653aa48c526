mod confirming;
mod leftovers;
mod orders;
mod spreadsheets;
mod stock;
mod versions;

use super::*;
use crate::geometry::test_shapes::rectangle;
use crate::model::Sheet;
use crate::settings::{Booking, Leftovers};

fn steel(width: f64, height: f64, count: usize) -> StockEntry {
    StockEntry {
        material: "mild-steel".into(),
        thickness: 3.0,
        width,
        height,
        count: Some(count),
        ..StockEntry::default()
    }
}

fn remnant(width: f64, height: f64) -> StockEntry {
    StockEntry {
        remnant: true,
        ..steel(width, height, 1)
    }
}

fn booking(rack: &Rack, job: &str) -> Booking {
    let rack = rack.state().unwrap().0;
    let leftovers = Leftovers::default();
    Booking {
        job: job.into(),
        rack,
        material: "mild-steel".into(),
        thickness: 3.0,
        leftovers,
        ..Booking::default()
    }
}

/// A sheet from the rack that leaves offcuts of these sizes.
fn cut_from(label: &str, offcuts: &[(f64, f64)]) -> Sheet {
    let offcuts = offcuts
        .iter()
        .map(|&(width, height)| rectangle(7.0, 9.0, 7.0 + width, 9.0 + height))
        .collect();
    Sheet {
        label: Some(label.into()),
        repeat: 1,
        offcuts,
        ..Sheet::default()
    }
}

fn confirm(rack: &mut Rack, booking: &Booking, sheets: &[Sheet]) -> crate::Result<Vec<Change>> {
    rack.confirm(
        &RackJob::new(booking, "monday", sheets, &[]),
        Which::default(),
        &[],
    )
}

fn undo(rack: &mut Rack, booking: &Booking) -> crate::Result<Vec<Change>> {
    rack.undo(&RackJob::new(booking, "monday", &[], &[]), Which::default())
}

fn held(rack: &Rack) -> Vec<(String, f64, Option<usize>)> {
    rack.entries()
        .unwrap()
        .into_iter()
        .map(|entry| (entry.label, entry.width, entry.count))
        .collect()
}

fn rack_of(entries: &[StockEntry]) -> Rack {
    let mut rack = Rack::in_memory().unwrap();
    rack.add(entries).unwrap();
    rack
}
