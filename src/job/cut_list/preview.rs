//! A list's titles and first rows, for the operator to say what its columns hold.

use std::path::Path;

use serde::Serialize;

use super::columns::Columns;
use super::header::Header;
use super::tables;
use super::titles::Column;
use crate::error::{Error, Result};
use crate::settings::Lists;

/// Enough to see what a column holds.
const SAMPLES: usize = 3;

#[derive(Serialize)]
pub struct TitledColumn {
    title: String,
    /// What it is read as, in the words of the setting `column`. Empty if it is not read.
    meaning: String,
    /// Whether kerfline reads it with no setting. Such a title must keep its meaning for other lists.
    is_known: bool,
    samples: Vec<String>,
}

/// The columns that have a title.
pub fn preview(path: &Path, lists: &Lists) -> Result<Vec<TitledColumn>> {
    let all = tables::read(path, lists, &mut Vec::new())?;
    let table = tables::chosen(all, path, lists, &mut Vec::new())?.swap_remove(0);
    let header = table
        .header
        .or_else(|| Header::likeliest(&table.records, lists));
    let Header { columns, rows } =
        header.ok_or_else(|| Error::job("the list is empty", "check that it is the right file"))?;
    let usual = Columns::of(columns.titles.clone(), &Lists::default());
    let body = &table.records[rows.end..];
    let titled = |(place, title): (usize, &String)| {
        let cells = body.iter().map(|record| record.text(place));
        let filled = cells.filter(|cell| !cell.is_empty());
        TitledColumn {
            title: title.clone(),
            meaning: columns.keys[place].map(meaning).unwrap_or_default(),
            is_known: usual.keys[place].is_some(),
            samples: filled.take(SAMPLES).map(String::from).collect(),
        }
    };
    let titles = columns.titles.iter().enumerate();
    Ok(titles
        .filter(|(_, title)| !title.is_empty())
        .map(titled)
        .collect())
}

fn meaning(Column { key, unit }: Column) -> String {
    match unit {
        Some(unit) => format!("{key} ({})", unit.symbol()),
        None => key.into(),
    }
}
