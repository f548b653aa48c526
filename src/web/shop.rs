//! What all jobs share: posts, cut charts, defaults and the rack.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value, json};

use super::App;
use super::reply::answer;
use crate::error::{Error, Result};
use crate::job::{CutJob, Document};
use crate::model::Unit;
use crate::post::{Post, PostOption};
use crate::settings::{
    Area, CHART_FIELDS, Scope, Settings, Supply, TASKS, config_folder, is_for_all_machines, values,
};
use crate::shop::charts::offers;
use crate::shop::machine::profiles;
use crate::shop::rack::StockEntry;
use crate::workspace::{self, machines, rack};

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
pub struct Drawing {
    name: String,
}

pub fn defaults() -> Result<Settings> {
    Ok(CutJob::of_defaults()?.settings())
}

/// The table of settings, by task.
fn sections() -> Vec<Value> {
    let section = |(task, heading)| {
        let own = Scope::Cut.settings().filter(|own| own.shown.task == task);
        json!({ "task": task, "heading": heading, "settings": own.collect::<Vec<_>>() })
    };
    TASKS.into_iter().map(section).collect()
}

fn post(name: &str, settings: &Settings) -> Result<Value> {
    let post = Post::load(name)?;
    let charts = workspace::charts(settings, Some(&post), &mut Vec::new())?;
    let rows = charts.in_force(post.description.process);
    Ok(json!({ "name": name, "about": about(&post), "offers": offers(&rows) }))
}

/// What the pages show of a post.
pub fn about(post: &Post) -> Value {
    let post = &post.description;
    let option = |(name, option): (&String, &PostOption)| json!({ "name": name, "usual": option.value.to_string(), "help": option.help, "is_length": option.length, "is_switch": option.value.is_bool() });
    let options: Vec<_> = post.options.iter().map(option).collect();
    json!({ "title": post.title, "process": post.process, "verified": post.verified, "origin": post.origin, "options": options })
}

/// What stays the same while the app runs.
pub async fn read(State(app): State<Arc<App>>) -> Response {
    answer(move || {
        let mut job = CutJob::default();
        let defaults = match job.read_defaults() {
            Ok(path) => path.map(|path| Document::read(&path)).transpose()?,
            // Its own page says what is wrong with the usual machine, and can undo that.
            Err(_) if machines::usual().is_some() => None,
            Err(error) => return Err(error),
        };
        if job.settings().named_machine.is_some() {
            job = CutJob::default();
        }
        let own = Some(job.post.clone()).filter(|own| !own.is_empty() && Post::built_in_source(own).is_none());
        let names = Post::built_in_names().map(String::from).chain(own);
        let settings = job.settings();
        let posts = names.map(|name| post(&name, &settings)).collect::<Result<Vec<_>>>()?;
        let mut shared = Scope::Cut.names();
        shared.retain(|name| is_for_all_machines(name));
        Ok(json!({
            "posts": posts, "usual_post": job.post, "defaults": defaults.unwrap_or_default(), "shared_defaults": shared,
            "of_machines": Scope::Machine.names(), "config_folder": config_folder().map(|own| own.to_string_lossy().into_owned()),
            "sections": sections(), "profiles": profiles(), "chart_fields": CHART_FIELDS, "folder": app.shelf.to_string_lossy(),
        }))
    })
    .await
}

pub async fn rack() -> Response {
    answer(|| rack::open(&defaults()?)?.entries()).await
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
    Query(file): Query<Drawing>,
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
    Query(file): Query<Drawing>,
    Query(typed): Query<Sheets>,
    Query(asked): Query<BTreeMap<String, String>>,
    bytes: Bytes,
) -> Response {
    answer(move || rack::with_drawing(&file.name, &bytes, |area| typed.add(area, reading(&asked)?)))
        .await
}

/// One sheet, unless the count is "all".
pub async fn remove(Json(typed): Json<Sheets>) -> Response {
    answer(move || {
        rack::open(&defaults()?)?.remove(&typed.label, (typed.count != "all").then_some(1))
    })
    .await
}
