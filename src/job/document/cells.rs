//! Sets the cells of the app's table of parts.

use serde::Deserialize;

use super::{Document, Row};
use crate::error::{Error, Result};
use crate::job::cut_list::cell_values;
use crate::model::Unit;

/// What was typed or pasted for one part.
#[derive(Deserialize)]
pub struct TypedCell {
    pub row: usize,
    pub column: String,
    pub text: String,
}

impl Document {
    /// With all of `cells`, or else the faults of all. Bare lengths are in `unit`.
    pub fn with_cells(self, cells: &[TypedCell], unit: Unit) -> Result<Self> {
        let mut rows = self.rows();
        let gone = || Error::stale("that part has left the job", "look at the table again");
        let outcomes = cells.iter().map(|cell| {
            let row = rows.get_mut(cell.row).ok_or_else(gone)?;
            let name = ["name", "file"].iter().find_map(|key| row.get(*key));
            let name = name.and_then(|name| name.as_str()).unwrap_or("a part");
            let name = (cells.len() > 1).then(|| name.to_owned());
            set(row, cell, unit).map_err(|error| name.into_iter().fold(error, Error::within))
        });
        Error::all_or_faults(outcomes)?;
        Ok(self.with_parts(rows))
    }
}

fn set(row: &mut Row, TypedCell { column, text, .. }: &TypedCell, unit: Unit) -> Result<()> {
    if column == "size" && !row.contains_key("width") {
        return Err(Error::job(
            "only a rectangle's size can be typed",
            "change a drawing's units or scale, or a shape's sizes, on its card",
        ));
    }
    let title = if column == "rotations" {
        "turning"
    } else {
        column
    };
    let refusal = |help| Error::job(format!("the {title} is {text:?}"), help);
    for (key, value) in cell_values(column, text, unit).map_err(refusal)? {
        match value {
            Some(value) => row.insert(key.into(), value),
            None => row.remove(key),
        };
    }
    if column == "size" {
        // The sides are stored in millimetres, which this key would say they are not.
        let is_other = |own: &serde_json::Value| own != "mm";
        if row.get("units").is_some_and(is_other) {
            row.remove("units");
        }
    }
    Ok(())
}
