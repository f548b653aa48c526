//! The app's pages, scripts and styles, at the paths that they have in the source.

use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};

use crate::report::VIEWER_FILES;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("app/", $name)))),*] };
}

const APP_FILES: &[(&str, &str)] = files!(
    "index.html" "app.css" "icon.svg" "reading_fields.js" "main.js" "api.js" "messages.js" "job.js" "forms.js" "home.js" "rack.js" "parts.js" "part_card.js" "setup.js"
    "restart.js" "contours.js" "crooked.js" "around.js" "result_links.js"
    "stock.js" "nest.js" "editor.js" "board.js" "search.js" "dry_run.js" "cut.js" "shop.js" "setting_fields.js" "machines.js" "machine.js"
    "machine_page.js" "chart.js" "calibration.js" "materials.js" "line_rules.js" "operation_cards.js"
    "confirming.js" "history.js" "orders.js" "quote.js" "order_card.js"
    "shapes.js" "panels.js" "papers.js" "dropped.js" "columns.js"
);

pub async fn file(uri: Uri) -> Response {
    let (folder, name) = if uri.path() == "/" {
        ("/web/app", "index.html")
    } else {
        uri.path().rsplit_once('/').unwrap_or_default()
    };
    let files = match folder {
        "/web/app" => APP_FILES,
        "/report/viewer" => VIEWER_FILES,
        _ => &[],
    };
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    match files.iter().find(|(own, _)| *own == name) {
        Some((_, text)) => ([(header::CONTENT_TYPE, kind)], *text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}
