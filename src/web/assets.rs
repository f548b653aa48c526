//! The app's pages, scripts and styles, at the paths that they have in the source.

use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};

use crate::report::VIEWER_FILES;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("app/", $name)))),*] };
}

const APP_FILES: &[(&str, &str)] = files!(
    "api.js"
    "app.css"
    "around.js"
    "board.js"
    "calibration.js"
    "chart.js"
    "chosen_panel.js"
    "clamps.js"
    "columns.js"
    "confirming.js"
    "contours.js"
    "crooked.js"
    "cut.js"
    "dropped.js"
    "dropping.js"
    "dry_run.js"
    "editor.js"
    "enlarged.js"
    "field_state.js"
    "flush.js"
    "forms.js"
    "found_parts.js"
    "frame.css"
    "gestures.js"
    "glances.js"
    "header.js"
    "history.js"
    "holders.js"
    "home.js"
    "icon.svg"
    "index.html"
    "job.js"
    "job_bar.js"
    "job_list.js"
    "job_row.js"
    "jobs.css"
    "line_rules.js"
    "list_cards.js"
    "list_changes.js"
    "machine.js"
    "machine_card.js"
    "machine_page.js"
    "machines.js"
    "main.js"
    "materials.js"
    "messages.js"
    "moves.js"
    "nest.css"
    "nest.js"
    "nest_again.js"
    "nest_changes.js"
    "nest_controls.js"
    "nest_marks.js"
    "nest_store.js"
    "nest_tools.js"
    "notices.js"
    "operation_cards.js"
    "order_card.js"
    "orders.js"
    "panels.js"
    "papers.js"
    "part_card.js"
    "part_columns.js"
    "part_fields.js"
    "part_picture.js"
    "part_remedies.js"
    "part_rows.js"
    "parts.css"
    "parts.js"
    "parts_table.css"
    "parts_table.js"
    "pasting.js"
    "plain_words.js"
    "polyline.js"
    "quote.js"
    "rack.js"
    "rack_form.js"
    "reading_fields.js"
    "remedies.js"
    "restart.js"
    "result_links.js"
    "revisions.js"
    "run_comparison.js"
    "runs.js"
    "saving.js"
    "search.js"
    "selected_rows.js"
    "sending.js"
    "setting_fields.js"
    "setting_pictures.js"
    "setting_words.js"
    "settings.css"
    "settings_card.js"
    "setup.js"
    "shape_words.js"
    "shapes.js"
    "sheet_list.js"
    "sheet_thumbnail.js"
    "shop.js"
    "sizes.js"
    "sketches.js"
    "stock.js"
    "svg.js"
    "table_keys.js"
    "table_row.js"
    "toolpath.css"
    "toolpath_editor.js"
    "toolpath_gestures.js"
    "toolpath_page.js"
    "toolpath_panel.js"
    "toolpath_picture.js"
    "toolpath_plan.js"
    "tray.js"
    "value_rows.js"
    "value_source.js"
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
