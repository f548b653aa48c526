//! Further sheets for a nest, from what its job has in stock.

use serde::Serialize;

use super::edit::Outcome;
use super::nest::DraftNest;
use crate::error::{Error, Result};
use crate::model::Sheet;
use crate::pipeline::nesting::Batch;
use crate::shop::Supplies;
use crate::shop::rack::StockEntry;

/// A kind of sheet that could be added.
#[derive(Serialize)]
pub struct Spare {
    /// Its place in the job's stock.
    stock: usize,
    /// With the `count` that the nest does not use yet.
    #[serde(flatten)]
    entry: StockEntry,
}

/// An empty sheet, with the job's keep-out zones.
pub(super) fn blank(supplies: &Supplies, stock: usize) -> Sheet {
    let own = &supplies.sheets[stock];
    supplies.described(Sheet {
        stock,
        width: own.width,
        height: own.height,
        form: own.form.clone(),
        repeat: 1,
        ..Sheet::default()
    })
}

/// A sheet's own `stock` may be out of date, as the rack changes.
pub(super) fn is_like(entry: &StockEntry, sheet: &Sheet) -> bool {
    let is_same = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a;
    entry.label == sheet.label.as_deref().unwrap_or("")
        && is_same(entry.width, sheet.width)
        && is_same(entry.height, sheet.height)
        && is_same(entry.area(), sheet.shape().area())
}

fn none_left() -> Error {
    Error::no_room(
        "there is no such sheet left in stock",
        "add stock in the step Machine and stock",
    )
}

impl DraftNest {
    pub(super) fn spares(&self, batch: &Batch) -> Vec<Spare> {
        let mut entries = batch.supplies.entries.clone();
        for sheet in &self.sheets {
            let mut runs = sheet.repeat;
            for entry in entries.iter_mut().filter(|entry| is_like(entry, sheet)) {
                let taken = runs.min(entry.count.unwrap_or(runs));
                entry.count = entry.count.map(|count| count - taken);
                runs -= taken;
            }
        }
        let spares = (0..)
            .zip(entries)
            .map(|(stock, entry)| Spare { stock, entry });
        spares.filter(|own| own.entry.count != Some(0)).collect()
    }

    pub(super) fn add_sheet(&mut self, batch: &Batch, stock: usize) -> Result<Outcome> {
        self.check_editable()?;
        if self.spares(batch).iter().all(|own| own.stock != stock) {
            return Err(none_left());
        }
        self.sheets.push(blank(&batch.supplies, stock));
        Ok(Outcome::showing(self.sheets.len() - 1))
    }

    pub(super) fn add_largest_sheet(&mut self, batch: &Batch) -> Result<Outcome> {
        let spares = self.spares(batch).into_iter();
        let largest = spares.max_by(|a, b| a.entry.area().total_cmp(&b.entry.area()));
        self.add_sheet(batch, largest.ok_or_else(none_left)?.stock)
    }
}
