//! The rack: what is on it, and sheets in and out.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use axum::Json;
use axum::body::Bytes;
use axum::extract::Query;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::reply::{Named, answer};
use super::shop::defaults;
use crate::error::{Error, Result};
use crate::model::{Aliases, Thickness, Unit};
use crate::settings::{Area, Scope, Settings, Supply, values};
use crate::shop::rack::{Rack, StockEntry};
use crate::workspace::{self, rack};

/// Anything thicker is plate, which is sold by the inch.
const SHEET_GAUGES: RangeInclusive<u8> = 7..=30;

#[derive(Serialize)]
struct Listed {
    #[serde(flatten)]
    entry: StockEntry,
    gauge: Option<u8>,
}

/// As they were typed.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Sheets {
    size: String,
    material: String,
    thickness: String,
    count: String,
    price: String,
    label: String,
    remnant: bool,
}

#[derive(Deserialize)]
pub struct Taken {
    label: String,
    /// With none, all are taken.
    count: Option<usize>,
}

pub fn shops_rack() -> Result<Rack> {
    rack::open(&defaults()?)
}

pub async fn list() -> Response {
    answer(|| {
        let settings = defaults()?;
        let entries = rack::open(&settings)?.entries()?.into_iter();
        let listed = entries.map(|entry| Listed {
            gauge: gauge_of(&entry, &settings.chart.aliases),
            entry,
        });
        Ok(listed.collect::<Vec<_>>())
    })
    .await
}

/// The rack stores a gauge as its thickness, from which it is known again.
fn gauge_of(entry: &StockEntry, aliases: &Aliases) -> Option<u8> {
    let is_it = |&gauge: &u8| {
        let thickness = Thickness::Gauge(gauge).millimetres(Some(&entry.material), aliases);
        thickness.is_ok_and(|own| (own - entry.thickness).abs() < 1e-6)
    };
    SHEET_GAUGES.into_iter().find(is_it)
}

fn unsound(what: &'static str) -> impl Fn(String) -> Error {
    move |help| Error::rack(format!("the {what} cannot be read"), help)
}

impl Sheets {
    /// Puts them on the rack. `area` is the shape of one.
    fn add(self, area: Area, mut settings: Settings) -> Result<Vec<StockEntry>> {
        let price = Some(self.price.trim()).filter(|price| !price.is_empty());
        let sheet = Supply {
            area,
            count: Some(values::quantity(&self.count).map_err(unsound("count"))?),
            price: price
                .map(values::money)
                .transpose()
                .map_err(unsound("price"))?,
        };
        let thickness = values::thickness(&self.thickness, Unit::Millimetre);
        settings.chart.thickness = Some(thickness.map_err(unsound("thickness"))?);
        settings.chart.material = Some(self.material);
        let like = StockEntry {
            label: self.label.trim().into(),
            remnant: self.remnant,
            ..StockEntry::default()
        };
        rack::add(&settings, &sheet, like, &mut Vec::new())
    }
}

pub async fn add(Json(typed): Json<Sheets>) -> Response {
    answer(move || {
        let (width, height) = values::sheet(&typed.size).map_err(unsound("size"))?;
        typed.add(Supply::sized(width, height).area, defaults()?)
    })
    .await
}

/// The shop's defaults, with those of `asked` that say how a drawing is read.
fn reading(asked: &BTreeMap<String, String>) -> Result<Settings> {
    let mut settings = defaults()?;
    let is_for_drawings = |name: &str| Scope::Inspect.find(name).is_ok();
    for (name, text) in asked.iter().filter(|(name, _)| is_for_drawings(name)) {
        settings.set_named(Scope::Inspect, name, &[text])?;
    }
    settings.check_ranges().map(|()| settings)
}

/// The remnant that a drawing shows, for the operator to look at before it goes on the rack.
pub async fn look_at_remnant(
    Query(file): Query<Named>,
    Query(asked): Query<BTreeMap<String, String>>,
    bytes: Bytes,
) -> Response {
    answer(move || {
        let mut warnings = Vec::new();
        let entry = rack::with_drawing(&file.name, &bytes, |area| {
            let one = Supply {
                area,
                count: Some(1),
                price: None,
            };
            workspace::stock_entry(&one, &reading(&asked)?, &mut warnings)
        })?;
        Ok(json!({ "entry": entry, "warnings": warnings }))
    })
    .await
}

pub async fn add_remnant(
    Query(file): Query<Named>,
    Query(typed): Query<Sheets>,
    Query(asked): Query<BTreeMap<String, String>>,
    bytes: Bytes,
) -> Response {
    answer(move || rack::with_drawing(&file.name, &bytes, |area| typed.add(area, reading(&asked)?)))
        .await
}

pub async fn remove(Json(taken): Json<Taken>) -> Response {
    answer(move || shops_rack()?.remove(&taken.label, taken.count)).await
}
