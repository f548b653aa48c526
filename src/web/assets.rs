//! The app's pages, scripts and styles, at the paths that they have in the source.

use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};

use crate::report::VIEWER_FILES;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("app/", $name)))),*] };
}

const APP_FILES: &[(&str, &str)] = files!(
    "app.css"
    "cut/confirming.js"
    "cut/contours.js"
    "cut/crooked.js"
    "cut/page.js"
    "cut/papers.js"
    "cut/restart.js"
    "cut/result_links.js"
    "cut/scrapping.js"
    "cut/sending.js"
    "dry_run/page.js"
    "dry_run/programs.js"
    "dry_run/upload.js"
    "fields/field_state.js"
    "fields/fields.css"
    "fields/forms.js"
    "fields/sizes.js"
    "frame/frame.css"
    "frame/header.js"
    "frame/job_bar.js"
    "frame/layout.js"
    "home/home.css"
    "home/job_list.js"
    "home/job_row.js"
    "home/page.js"
    "icon.svg"
    "index.html"
    "machines/calibration.js"
    "machines/chart.js"
    "machines/chart_row.js"
    "machines/list.js"
    "machines/machines.css"
    "machines/page.js"
    "main.js"
    "messages/messages.css"
    "messages/messages.js"
    "messages/notices.js"
    "messages/plain_words.js"
    "messages/remedies.js"
    "nest/again.js"
    "nest/by_hand/chosen_panel.js"
    "nest/by_hand/clamps.js"
    "nest/by_hand/editor.js"
    "nest/by_hand/flush.js"
    "nest/by_hand/gestures.js"
    "nest/by_hand/marks.js"
    "nest/by_hand/moves.js"
    "nest/by_hand/tools.js"
    "nest/changes.js"
    "nest/controls.js"
    "nest/nest.css"
    "nest/page.js"
    "nest/search.js"
    "nest/sheet_list.js"
    "nest/store.js"
    "nest/tray.js"
    "orders/card.js"
    "orders/page.js"
    "orders/table.js"
    "parts/card/card.css"
    "parts/card/card.js"
    "parts/card/enlarged.js"
    "parts/card/fields.js"
    "parts/card/found_parts.js"
    "parts/card/line_rules.js"
    "parts/card/reading_fields.js"
    "parts/card/tapped_line.js"
    "parts/glances.js"
    "parts/intake/dropped.js"
    "parts/intake/dropping.js"
    "parts/intake/list_cards.js"
    "parts/intake/list_changes.js"
    "parts/intake/list_columns.js"
    "parts/intake/pasting.js"
    "parts/intake/revisions.js"
    "parts/page.js"
    "parts/parts.css"
    "parts/remedies.js"
    "parts/rows.js"
    "parts/shape_words.js"
    "parts/shapes.js"
    "parts/table/columns.js"
    "parts/table/keys.js"
    "parts/table/row.js"
    "parts/table/selected_rows.js"
    "parts/table/table.css"
    "parts/table/table.js"
    "pictures/board.js"
    "pictures/panels.js"
    "pictures/part_picture.js"
    "pictures/sheet_thumbnail.js"
    "rack/confirmations.js"
    "rack/form.js"
    "rack/page.js"
    "rack/table.js"
    "runs/comparison.js"
    "runs/page.js"
    "server/api.js"
    "server/job.js"
    "server/machine.js"
    "server/saving.js"
    "server/shop.js"
    "server/turns.js"
    "settings/around.js"
    "settings/card.js"
    "settings/fields.js"
    "settings/holders.js"
    "settings/materials.js"
    "settings/operation_cards.js"
    "settings/pictures.js"
    "settings/processes.js"
    "settings/settings.css"
    "settings/sketches.js"
    "settings/stock.js"
    "settings/svg.js"
    "settings/value_rows.js"
    "settings/value_source.js"
    "settings/words.js"
    "setup/machine_card.js"
    "setup/page.js"
    "setup/quote.js"
    "toolpath/editor.js"
    "toolpath/gestures.js"
    "toolpath/page.js"
    "toolpath/panel.js"
    "toolpath/picture.js"
    "toolpath/plan.js"
    "toolpath/toolpath.css"
);

pub async fn file(uri: Uri) -> Response {
    let path = match uri.path() {
        "/" => "/web/app/index.html",
        path => path,
    };
    match text_at(path) {
        Some(text) => ([(header::CONTENT_TYPE, content_type(path))], text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

fn text_at(path: &str) -> Option<&'static str> {
    let (files, name) = match path.strip_prefix("/web/app/") {
        Some(name) => (APP_FILES, name),
        None => (VIEWER_FILES, path.strip_prefix("/report/viewer/")?),
    };
    let (_, text) = files.iter().find(|(own, _)| *own == name)?;
    Some(text)
}

pub fn content_type(path: &str) -> &'static str {
    match path.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("png") => "image/png",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_of_the_app_is_served() {
        let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut folders = vec!["web/app".to_string()];
        while let Some(folder) = folders.pop() {
            for entry in source.join(&folder).read_dir().unwrap() {
                let entry = entry.unwrap();
                let path = format!("{folder}/{}", entry.file_name().display());
                if entry.path().is_dir() {
                    folders.push(path);
                } else {
                    assert!(text_at(&format!("/{path}")).is_some(), "{path}");
                }
            }
        }
    }
}
