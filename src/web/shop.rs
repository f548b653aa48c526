//! What all jobs share: posts, cut charts, defaults and the rack.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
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
    CHART_FIELDS, Scope, Settings, Supply, TASKS, config_folder, is_for_all_machines, values,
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
    json!({ "title": post.title, "process": post.process, "verified": post.verified, "options": options })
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

pub async fn add(Json(typed): Json<Sheets>) -> Response {
    answer(move || {
        let unsound = |what: &'static str| {
            move |help| Error::rack(format!("the {what} cannot be read"), help)
        };
        let (width, height) = values::sheet(&typed.size).map_err(unsound("size"))?;
        let price = Some(typed.price.trim())
            .filter(|price| !price.is_empty())
            .map(|price| values::money(price));
        let sheet = Supply {
            count: Some(values::quantity(&typed.count).map_err(unsound("count"))?),
            price: price.transpose().map_err(unsound("price"))?,
            ..Supply::sized(width, height)
        };
        let thickness = values::thickness(&typed.thickness, Unit::Millimetre);
        let thickness = Some(thickness.map_err(unsound("thickness"))?);
        let like = StockEntry {
            label: typed.label.trim().into(),
            remnant: typed.remnant,
            ..StockEntry::default()
        };
        let mut settings = defaults()?;
        settings.chart.material = Some(typed.material);
        settings.chart.thickness = thickness;
        rack::add(&settings, &sheet, like, &mut Vec::new())
    })
    .await
}

/// One sheet, unless the count is "all".
pub async fn remove(Json(typed): Json<Sheets>) -> Response {
    answer(move || {
        rack::open(&defaults()?)?.remove(&typed.label, (typed.count != "all").then_some(1))
    })
    .await
}
