//! Changes to a sheet's toolpath by hand.

use axum::Json;
use axum::extract::Query;
use axum::response::Response;
use serde::Deserialize;

use super::reply::Job;
use crate::pipeline::ToolpathEdit;
use crate::toolpath::PathEdit;

#[derive(Deserialize)]
pub struct Which {
    /// Its index among the nest's.
    sheet: usize,
}

pub async fn read(job: Job, Query(which): Query<Which>) -> Response {
    job.answer(move |job| job.folder.toolpath(job.nest, which.sheet, None))
        .await
}

pub async fn edit(
    job: Job,
    Query(which): Query<Which>,
    Json(edit): Json<ToolpathEdit>,
) -> Response {
    job.write(name_of(&edit), move |job| {
        job.folder.toolpath(job.nest, which.sheet, Some(&edit))
    })
    .await
}

/// In the undo list.
fn name_of(edit: &ToolpathEdit) -> &'static str {
    match edit {
        ToolpathEdit::Path { edit, .. } => match edit {
            PathEdit::Start(_) => "Move the start of a cut",
            PathEdit::Tabs(_) => "Change tabs",
            PathEdit::Skip(true) => "Skip a contour",
            PathEdit::Skip(false) => "Cut a skipped contour",
        },
        ToolpathEdit::Order(_) => "Change the order of cutting",
        ToolpathEdit::Reset(_) => "Reset a piece",
        ToolpathEdit::CopyToAll(_) => "Apply edits to all pieces of a part",
    }
}
