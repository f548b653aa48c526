//! What all jobs share: posts, cut charts, defaults and the rack.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::response::Response;
use serde::Deserialize;
use serde_json::json;

use super::App;
use super::reply::answer;
use crate::error::{Error, Result};
use crate::job::{CutJob, Document};
use crate::model::Unit;
use crate::post::Post;
use crate::settings::{Scope, Settings, Supply, limits, values};
use crate::shop::rack::StockEntry;
use crate::workspace::{self, rack};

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

fn defaults() -> Result<Settings> {
    Ok(CutJob::of_defaults()?.settings())
}

/// The table of settings, by heading.
fn sections() -> Vec<serde_json::Value> {
    let all: Vec<_> = Scope::Cut.settings().collect();
    let sections = all.chunk_by(|a, b| a.section == b.section);
    sections
        .map(|own| json!({ "heading": own[0].heading(), "settings": own }))
        .collect()
}

pub async fn read(State(app): State<Arc<App>>) -> Response {
    answer(move || {
        let mut job = CutJob::default();
        let defaults = job.read_defaults()?.map(|path| Document::read(&path)).transpose()?.unwrap_or_default();
        let post = |name: &str| {
            let post = Post::load(name)?.description;
            let options: Vec<_> = post.options.iter().map(|(name, option)| [name.clone(), option.value.to_string(), option.help.clone()]).collect();
            Ok(json!({ "name": name, "title": post.title, "process": post.process, "verified": post.verified, "options": options }))
        };
        let own = Some(job.post.clone()).filter(|own| !own.is_empty() && Post::built_in_source(own).is_none());
let names: Vec<_> = Post::built_in_names().map(String::from).chain(own).collect();
let posts = names.iter().map(|name| post(name)).collect::<Result<Vec<_>>>()?;
let charts = workspace::charts(&job.settings(), None, &mut Vec::new())?;
Ok(json!({
            "posts": posts, "usual_post": job.post, "charts": Vec::<()>::new(), "defaults": defaults, "sections": sections(),
            "folder": app.shelf.to_string_lossy(),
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
            .map(|price| values::number(price, limits::MONEY));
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
