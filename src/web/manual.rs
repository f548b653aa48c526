//! The manual's pages and pictures.

use axum::extract::Path;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::assets::content_type;
use crate::report::manual;

pub async fn file(Path(path): Path<String>) -> Response {
    match manual::file(&path) {
        Some(bytes) => ([(header::CONTENT_TYPE, content_type(&path))], bytes).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}
