//! What the columns of customers' lists hold, as the shop has said in `columns.toml`.

use std::collections::BTreeMap;

use super::files;
use crate::error::{Error, Result};
use crate::job::{COLUMNS, CutJob};
use crate::settings::lists::{column_meaning, column_title};
use crate::settings::{Layer, Scope};

/// From now on a column with each of these titles has that meaning. With an empty one, the title is forgotten.
pub fn remember(meanings: &BTreeMap<String, String>) -> Result<()> {
    let path = files::in_config(COLUMNS)?;
    let mut job = CutJob::default();
    if path.exists() {
        job.read_layer(&path, 1, Layer::Defaults)?;
    }
    let mut columns = job.settings().lists.columns;
    for (title, meaning) in meanings {
        let title = column_title(&title.replace(char::is_control, " "));
        columns.remove(&title);
        if !meaning.is_empty() {
            column_meaning(meaning)
                .map_err(|help| Error::setting(format!("no column holds {meaning:?}"), help))?;
            columns.insert(title, meaning.clone());
        }
    }
    let pairs: Vec<_> = columns
        .iter()
        .map(|(title, meaning)| format!("{title}={meaning}"))
        .collect();
    let setting = Scope::Cut.find("column").map_err(Error::failed_check)?;
    files::edit_keys(&path, |edit| edit.set(setting, &pairs))
}
