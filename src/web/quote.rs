//! A job's quotes, and their files.

use axum::extract::Query;
use axum::response::Response;

use super::reply::{Job, Named, saved_file};
use crate::{input, workspace};

pub async fn make(job: Job) -> Response {
    job.answer(|Job { folder, .. }| {
        let job = folder.settled_job(&folder.document()?)?;
        workspace::quote(&job, Some(&folder.quotes()), &job.budget())
    })
    .await
}

pub async fn file(job: Job, Query(file): Query<Named>) -> Response {
    saved_file(file.name.clone(), move || {
        input::read(&job.folder.quote_file(&file.name)?)
    })
    .await
}
