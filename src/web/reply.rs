//! Does a request's work off the serving thread, and answers in JSON or with a file.

use std::sync::{Arc, MutexGuard, PoisonError};

use axum::extract::{FromRequestParts, RawPathParams};
use axum::http::{HeaderMap, StatusCode, header, request::Parts};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;

use super::App;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::pipeline;
use crate::workspace::{JobFolder, Revision};

/// Holds the revision that a page shows.
const REVISION: &str = "kerfline-revision";
/// A saved page can run its own script, but cannot reach the app.
const PAGE_POLICY: &str = "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A request that has only the name of a file, a job or a step.
#[derive(Deserialize)]
pub struct Named {
    pub name: String,
}

/// The pages know no other units than these two.
pub fn unit_of(inches: bool) -> Unit {
    if inches { Unit::Inch } else { Unit::Millimetre }
}

/// The job that a request's path names.
pub struct Job {
    pub app: Arc<App>,
    pub folder: JobFolder,
    /// Which of its nests, if the path says.
    pub nest: usize,
    /// The revision that the page shows.
    pub seen: Revision,
}

impl FromRequestParts<Arc<App>> for Job {
    type Rejection = Response;

    async fn from_request_parts(
        parts: &mut Parts,
        app: &Arc<App>,
    ) -> std::result::Result<Self, Response> {
        let given = RawPathParams::from_request_parts(parts, app)
            .await
            .map_err(IntoResponse::into_response)?;
        let named = |wanted: &str| {
            given
                .iter()
                .find(|(name, _)| *name == wanted)
                .map_or("", |(_, value)| value)
        };
        let folder =
            JobFolder::open(&app.shelf, named("job")).map_err(|error| refusal(&error, ""))?;
        Ok(Self {
            app: app.clone(),
            folder,
            nest: named("nest").parse().unwrap_or(0),
            seen: revision_in(&parts.headers),
        })
    }
}

fn revision_in(headers: &HeaderMap) -> Revision {
    let text = headers.get(REVISION).and_then(|text| text.to_str().ok());
    Revision::parse(text.unwrap_or_default())
}

impl App {
    pub fn lock(&self) -> MutexGuard<'_, ()> {
        self.writing.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job {
    /// Messages name the job's files without their folder.
    pub async fn answer<T: serde::Serialize>(
        self,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Response {
        respond(self.hidden_folder(), move || pipeline::json(&work(&self)?)).await
    }

    pub fn hidden_folder(&self) -> String {
        let folder = self.folder.path.display();
        format!("{folder}{}", std::path::MAIN_SEPARATOR)
    }
}

pub async fn answer<T: serde::Serialize>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Response {
    respond(String::new(), move || pipeline::json(&work()?)).await
}

/// `work` gives JSON, from which `hidden` is taken out.
pub async fn respond(
    hidden: String,
    work: impl FnOnce() -> Result<String> + Send + 'static,
) -> Response {
    respond_with(hidden, || Ok((StatusCode::OK, work()?))).await
}

/// The same, where `work` gives the status too.
pub async fn respond_with(
    hidden: String,
    work: impl FnOnce() -> Result<(StatusCode, String)> + Send + 'static,
) -> Response {
    match off_thread(work).await {
        Ok((status, text)) => json(status, text, &hidden),
        Err(error) => refusal(&error, &hidden),
    }
}

/// A page is shown, and any other file saved.
pub async fn saved_file(
    name: String,
    read: impl FnOnce() -> Result<Vec<u8>> + Send + 'static,
) -> Response {
    let is_page = name.ends_with(".html");
    let kind = if is_page {
        "text/html; charset=utf-8"
    } else {
        "application/octet-stream"
    };
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_SECURITY_POLICY, PAGE_POLICY),
    ];
    match off_thread(read).await {
        Ok(bytes) => (headers, bytes).into_response(),
        // A page opens in a tab of its own, where no script words a refusal.
        Err(error) if is_page => {
            let words = format!("This page cannot be shown: {}.", error.message());
            (StatusCode::BAD_REQUEST, words).into_response()
        }
        Err(error) => refusal(&error, ""),
    }
}

/// One thread serves all requests, so it must never wait for a disk or a search.
async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let outcome = tokio::task::spawn_blocking(work).await;
    outcome.unwrap_or_else(|_| Err(Error::crashed()))
}

fn refusal(error: &Error, hidden: &str) -> Response {
    json(
        StatusCode::BAD_REQUEST,
        pipeline::json(error).unwrap_or_default(),
        hidden,
    )
}

fn json(status: StatusCode, text: String, hidden: &str) -> Response {
    let quoted = serde_json::Value::from(hidden).to_string();
    let text = if hidden.is_empty() {
        text
    } else {
        text.replace(&quoted[1..quoted.len() - 1], "")
    };
    (status, [(header::CONTENT_TYPE, "application/json")], text).into_response()
}
