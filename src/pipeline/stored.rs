//! Nests as text, and back.

use super::problem;
use super::rules::ranges;
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{Layout, Sheet};
use crate::settings::Cutting;
use rustc_hash::FxHashSet;

pub fn json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value)
        .map(|text| text + "\n")
        .map_err(|cause| Error::failed_check(cause.to_string()))
}

/// Refuses what a later kerfline has stored.
pub fn check_format(stored: &serde_json::Value, known: u32) -> Result<()> {
    match stored["format"]
        .as_u64()
        .filter(|&format| format > known.into())
    {
        Some(format) => Err(Error::stored(
            format!("format {format} is not known here"),
            "use a newer kerfline",
        )),
        None => Ok(()),
    }
}

/// The text of a `layout.json`, refused unless it can be cut.
pub fn read_layout(text: &str) -> Result<(Layout, Cutting)> {
    let damaged = |cause: &dyn std::fmt::Display| {
        problem::damaged(format!("it is no layout that can be cut: {cause}"))
    };
    let stored: serde_json::Value = serde_json::from_str(text).map_err(|cause| damaged(&cause))?;
    check_format(&stored, Layout::FORMAT)?;
    // By itself, since the layout would take a damaged one for none.
    let cutting: Cutting =
        serde::Deserialize::deserialize(&stored).map_err(|cause| damaged(&cause))?;
    let mut layout: Layout = serde_json::from_value(stored).map_err(|cause| damaged(&cause))?;
    ranges::check(&cutting, &layout.sheets).map_err(|cause| damaged(&cause))?;
    let torches = cutting.technique.torch_count();
    if layout
        .sheets
        .iter()
        .any(|sheet| sheet.placements.is_empty() || !sheet.placements.len().is_multiple_of(torches))
    {
        return Err(damaged(&"a sheet has lost parts"));
    }
    for (number, sheet) in (1..).zip(&mut layout.sheets) {
        let mut numbers = FxHashSet::default();
        if let Some(twice) = sheet
            .placements
            .iter()
            .filter_map(|at| at.piece)
            .find(|&piece| !numbers.insert(piece))
        {
            return Err(damaged(&format!(
                "two pieces of sheet {number} have the number {twice}"
            )));
        }
        // The first release left out each number that was the piece's place in the order.
        *sheet = sheet.in_order(&[]);
    }
    Ok((layout, cutting))
}

/// The sheets of a layout that the engine alone has written. The search checks their placements.
pub fn read_engine_layout(text: &str) -> Result<Vec<Sheet>> {
    let damaged = |cause: serde_json::Error| {
        Error::stored(
            format!("it is no layout: {cause}"),
            text!("{cli:give one that `kerfline nest` has written}{app:nest the job again}"),
        )
    };
    let stored = serde_json::from_str(text).map_err(damaged)?;
    check_format(&stored, Layout::FORMAT)?;
    Ok(serde_json::from_value::<Layout>(stored)
        .map_err(damaged)?
        .sheets)
}
