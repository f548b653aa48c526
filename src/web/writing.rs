//! Every change to a job goes through here: it is refused if its page is stale, and else is kept in the job's history.

use axum::http::StatusCode;
use axum::response::Response;
use serde::Serialize;
use serde_json::{Value, json};

use super::reply::{Job, respond_with};
use crate::error::{Error, Result};
use crate::pipeline;
use crate::workspace::{About, History, JobFolder, Past, Revision};

/// What a change must have seen.
#[derive(Clone, Copy, PartialEq)]
pub enum RestsOn {
    /// Its parts and settings. A search may have saved a nest meanwhile.
    Job,
    JobAndNest,
}

pub fn changed_elsewhere() -> Error {
    Error::stale(
        "the job has changed since this page was loaded",
        "load it as it is now",
    )
}

/// What the frame of every page shows of a job, and the revision for its next change.
pub fn standing(folder: &JobFolder, revision: Revision) -> Result<Value> {
    Ok(standing_with(folder, revision, folder.past()?))
}

fn standing_with(folder: &JobFolder, revision: Revision, past: Past) -> Value {
    let job = folder.document().and_then(|own| folder.job(&own));
    json!({
        "revision": revision.to_string(),
        "undo": past.undo,
        "redo": past.redo,
        "runs": past.runs,
        "about": job.ok().map(|job| About::of(&job)),
    })
}

impl Job {
    /// What `work` changes is one step of the job's undo list, with this name.
    pub async fn write<T: Serialize>(
        self,
        name: impl Into<String>,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Response {
        self.write_on(RestsOn::JobAndNest, name, work).await
    }

    /// The same, for a change that need not have seen the nest.
    pub async fn write_on<T: Serialize>(
        self,
        rests_on: RestsOn,
        name: impl Into<String>,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Response {
        let name = name.into();
        self.with_history(rests_on, move |job, history| {
            history.record(&name, || work(job))
        })
        .await
    }

    /// Answers with what `work` gives or why it failed, and in both cases with the job's standing.
    pub async fn with_history<T: Serialize>(
        self,
        rests_on: RestsOn,
        work: impl FnOnce(&Self, &mut History) -> Result<T> + Send + 'static,
    ) -> Response {
        respond_with(self.hidden_folder(), move || {
            let _lock = self.app.lock();
            let mut history = self.folder.history()?;
            let before = history.revision();
            let has_seen_nest = before.nest == self.seen.nest;
            if before.job != self.seen.job || (rests_on == RestsOn::JobAndNest && !has_seen_nest) {
                return Ok((StatusCode::CONFLICT, pipeline::json(&changed_elsewhere())?));
            }
            let outcome = work(&self, &mut history);
            let mut revision = history.revision();
            if !has_seen_nest {
                revision.nest = self.seen.nest.clone();
            }
            let written = Written {
                refusal: outcome.as_ref().err(),
                answer: outcome.as_ref().ok(),
                standing: standing_with(&self.folder, revision, history.past()),
            };
            Ok((StatusCode::OK, pipeline::json(&written)?))
        })
        .await
    }
}

#[derive(Serialize)]
struct Written<'a, T> {
    answer: Option<&'a T>,
    refusal: Option<&'a Error>,
    standing: Value,
}
