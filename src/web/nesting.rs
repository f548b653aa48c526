//! The searches that are running. One outlives the page that started it, and saves its result.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::response::Response;
use serde_json::json;

use super::reply::Job;
use super::writing::RestsOn;
use crate::error::{Error, Result};
use crate::model::{Part, Sheet};
use crate::nest::{Budget, Progress};
use crate::workspace::Revision;

/// Only the last so many sheets are shown while the search runs.
const MOST_SHOWN: usize = 6;

#[derive(Default)]
pub struct Searches(Mutex<BTreeMap<PathBuf, Search>>);

#[derive(Default)]
struct Search {
    stop: Arc<AtomicBool>,
    progress: Option<Progress>,
    best: Option<(Arc<Vec<Part>>, Vec<Sheet>)>,
    outcome: Option<Result<()>>,
}

impl Searches {
    fn all(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Search>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job {
    /// A search saves its nest into the job's folder, which must then be there.
    pub fn check_not_searching(&self) -> Result<()> {
        if self.with_search(|search| search.outcome.is_none()) == Some(true) {
            return Err(Error::stale(
                "it is being nested",
                "wait for that, or stop it",
            ));
        }
        Ok(())
    }

    fn with_search<T>(&self, act: impl FnOnce(&mut Search) -> T) -> Option<T> {
        self.app.searches.all().get_mut(&self.folder.path).map(act)
    }
}

pub async fn start(job: Job) -> Response {
    begin(job, false).await
}

/// Goes on from the job's nest as it is.
pub async fn resume(job: Job) -> Response {
    begin(job, true).await
}

async fn begin(job: Job, resumes: bool) -> Response {
    job.with_history(RestsOn::Job, move |Job { app, folder, .. }, _| {
        let mut searches = app.searches.all();
        let stop = Arc::<AtomicBool>::default();
        if let Some((path, _)) = searches.iter().find(|(_, search)| search.outcome.is_none()) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            return Err(Error::stale(
                format!("{name} is being nested"),
                "wait for it, or stop it",
            ));
        }
        searches.insert(
            folder.path.clone(),
            Search {
                stop: stop.clone(),
                ..Search::default()
            },
        );
        let job = Arc::new(Job {
            app: app.clone(),
            folder: folder.clone(),
            nest: 0,
            seen: Revision::default(),
        });
        std::thread::spawn(move || search_to_its_end(&job, resumes, stop));
        Ok(())
    })
    .await
}

/// Also one that panics has an outcome, or no other could ever start.
fn search_to_its_end(job: &Arc<Job>, resumes: bool, stop: Arc<AtomicBool>) {
    let outcome = catch_unwind(AssertUnwindSafe(|| search(job, resumes, stop)));
    job.with_search(|search| {
        search.best = None;
        search.outcome = Some(outcome.unwrap_or_else(|_| Err(Error::crashed())));
    });
}

fn search(job: &Arc<Job>, resumes: bool, stop: Arc<AtomicBool>) -> Result<()> {
    let told = job.clone();
    let shown = job.clone();
    let listening = |budget: Budget| {
        budget.stop_on(stop).on_progress(move |progress| {
            told.with_search(|search| search.progress = Some(progress));
        })
    };
    let watch = move |parts, mut sheets: Vec<Sheet>| {
        let last = sheets.split_off(sheets.len().saturating_sub(MOST_SHOWN));
        shown.with_search(|search| search.best = Some((parts, last)));
    };
    let draft = job.folder.nest(resumes, listening, watch)?;
    let _lock = job.app.lock();
    let name = if resumes { "Search on" } else { "Nest" };
    job.folder.history()?.take_nest(name, &draft)
}

/// `null` unless a search is running. A failure is told once.
pub async fn progress(job: Job) -> Response {
    job.answer(|job| {
        let running = job.with_search(|search| match &mut search.outcome {
            Some(outcome) => std::mem::replace(outcome, Ok(())).map(|()| None),
            None => Ok(Some((search.progress, search.best.clone()))),
        });
        let Some((progress, best)) = running.transpose()?.flatten() else {
            return Ok(None);
        };
        let figures = progress
            .map(|own| json!({ "spent": own.spent, "sheets": own.sheets, "density": own.density }));
        let best = best.map(|(parts, sheets)| json!({ "parts": *parts, "sheets": sheets }));
        Ok(Some(json!({ "figures": figures, "best": best })))
    })
    .await
}

pub async fn stop(job: Job) -> Response {
    job.answer(|job| Ok(job.with_search(|search| search.stop.store(true, Relaxed))))
        .await
}
