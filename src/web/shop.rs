//! What all jobs share: posts, cut charts, defaults and the table of settings.

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;
use serde_json::{Value, json};

use super::App;
use super::reply::answer;
use crate::error::Result;
use crate::job::{CutJob, Document};
use crate::post::{Post, PostOption};
use crate::settings::{CHART_FIELDS, Scope, Settings, TASKS, config_folder, is_for_all_machines};
use crate::shop::charts::offers;
use crate::shop::machine::profiles;
use crate::workspace::{self, machines};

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

fn option((name, option): (&String, &PostOption)) -> Value {
    json!({
        "name": name,
        "usual": option.value.to_string(),
        "help": option.help,
        "is_length": option.length,
        "is_switch": option.value.is_bool(),
    })
}

/// What the pages show of a post.
pub fn about(post: &Post) -> Value {
    let post = &post.description;
    let options: Vec<_> = post.options.iter().map(option).collect();
    json!({
        "title": post.title,
        "process": post.process,
        "verified": post.verified,
        "origin": post.origin,
        "options": options,
    })
}

/// The shop's defaults as their file has them, and as a job with no machine starts from them.
fn defaults_alone() -> Result<(Document, CutJob)> {
    let mut job = CutJob::default();
    let document = match job.read_defaults() {
        Ok(Some(path)) => Document::read(&path)?,
        Ok(None) => Document::default(),
        // Its own page says what is wrong with the usual machine, and can undo that.
        Err(_) if machines::usual().is_some() => Document::default(),
        Err(error) => return Err(error),
    };
    if job.settings().named_machine.is_some() {
        job = CutJob::default();
    }
    Ok((document, job))
}

/// Those that are built in, and the script that the job names.
fn posts(job: &CutJob) -> Result<Vec<Value>> {
    let mut names: Vec<&str> = Post::built_in_names().collect();
    if !job.post.is_empty() && Post::built_in_source(&job.post).is_none() {
        names.push(&job.post);
    }
    let settings = job.settings();
    names.iter().map(|name| post(name, &settings)).collect()
}

/// What stays the same while the app runs.
pub async fn read(State(app): State<Arc<App>>) -> Response {
    answer(move || {
        let (defaults, job) = defaults_alone()?;
        let mut shared = Scope::Cut.names();
        shared.retain(|name| is_for_all_machines(name));
        Ok(json!({
            "posts": posts(&job)?,
            "usual_post": job.post,
            "defaults": defaults,
            "shared_defaults": shared,
            "of_machines": Scope::Machine.names(),
            "config_folder": config_folder().map(|own| own.display().to_string()),
            "sections": sections(),
            "profiles": profiles(),
            "chart_fields": CHART_FIELDS,
            "folder": app.shelf.to_string_lossy(),
        }))
    })
    .await
}
