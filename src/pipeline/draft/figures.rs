//! What one draft is compared with another by.

use serde::{Deserialize, Serialize};

use super::Draft;
use crate::digest::Digest;
use crate::model::{Layout, Sheet};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct NestFigures {
    pub sheets: usize,
    pub pieces: usize,
    /// The parts' share of those sheets.
    pub utilisation: f64,
    /// How far along x the parts reach on the last sheet, in millimetres.
    pub reach: f64,
    /// Of the sheets, if each has one.
    pub price: Option<f64>,
    /// A digest of where the pieces lie.
    pub places: String,
    /// The ids under which the rack knows its nests.
    pub bookings: Vec<String>,
}

/// What must not change in a nest once a sheet of it is cut.
#[derive(PartialEq)]
pub struct Lie {
    booking: Option<String>,
    /// Its sheets are numbered on from those of the nests before it.
    sheets_before: usize,
    /// Where the pieces lie on each, and how often it is cut.
    sheets: Vec<(String, usize)>,
}

impl Draft {
    /// For each nest.
    pub fn lies(&self) -> Vec<Lie> {
        let mut lies = Vec::new();
        let mut sheets_before = 0;
        for nest in &self.nests {
            let used = nest.used_sheets();
            lies.push(Lie {
                booking: nest.cutting.booking.as_ref().map(|own| own.job.clone()),
                sheets_before,
                sheets: used
                    .iter()
                    .map(|own| (own.fingerprint(), own.repeat))
                    .collect(),
            });
            sheets_before += used.len();
        }
        lies
    }

    pub fn figures(&self) -> NestFigures {
        let mut figures = NestFigures::default();
        let mut area = 0.0;
        let mut used = Vec::new();
        for nest in &self.nests {
            let parts = nest.cutting.parts.iter();
            let shapes: rustc_hash::FxHashMap<_, _> = parts
                .map(|part| (&part.id, (&part.shape, part.shape.area())))
                .collect();
            let sheets = nest.sheets.iter();
            for sheet in sheets.filter(|sheet| !sheet.placements.is_empty()) {
                figures.reach = 0.0;
                for at in &sheet.placements {
                    let Some((shape, own_area)) = shapes.get(&at.part) else {
                        continue;
                    };
                    let bounds = shape.outer().transformed(&at.transform()).bounds();
                    figures.reach = figures.reach.max(bounds.x1);
                    figures.pieces += sheet.repeat;
                    area += own_area * sheet.repeat as f64;
                }
                used.push(sheet.clone());
            }
            let booking = nest.cutting.booking.as_ref();
            figures.bookings.extend(booking.map(|own| own.job.clone()));
        }
        let places: Vec<_> = used.iter().map(Sheet::fingerprint).collect();
        let layout = Layout::new(used);
        NestFigures {
            sheets: layout.sheet_count(),
            utilisation: area / layout.stock_area().max(f64::MIN_POSITIVE),
            price: layout.price(),
            places: Digest::of(places.concat()),
            ..figures
        }
    }
}
