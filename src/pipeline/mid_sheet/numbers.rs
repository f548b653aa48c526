//! Finds sheets and pieces by the numbers on their pictures.

use crate::diagnostic::Text;
use crate::error::{Error, Result};
use crate::model::{Layout, Placement, Sheet};
use crate::settings::Technique;
use crate::words::count;

/// Places this near, in millimetres, are the same.
const SAME: f64 = 1e-6;

/// A nest of one sheet needs no sheet's number. `help` shows how to give one.
pub fn sheet_index(layout: &Layout, number: Option<usize>, help: Text) -> Result<usize> {
    let sheets = layout.sheets.len();
    match number.or((sheets == 1).then_some(1)) {
        Some(number) if (1..=sheets).contains(&number) => Ok(number - 1),
        _ => Err(Error::setting(
            format!("the layout has {}", count(sheets, "sheet")),
            help,
        )),
    }
}

/// The placement that has a piece's number, on the sheet with this index.
pub fn placement_of(layout: &Layout, index: usize, piece: usize) -> Result<usize> {
    let sheet = &layout.sheets[index];
    let pieces = sheet.placements.len();
    let found = (0..pieces).find(|&placement| sheet.piece_number(placement) == piece);
    found.ok_or_else(|| {
        Error::setting(
            format!("sheet {} has no part {piece}", index + 1),
            format!(
                "its picture has the numbers of its {}",
                count(pieces, "part")
            ),
        )
    })
}

/// The placements that the torches cut at once, of which this is one. The first torch's comes first.
pub fn abreast(sheet: &Sheet, technique: &Technique, placement: usize) -> Vec<usize> {
    if technique.torch_count() == 1 {
        return vec![placement];
    }
    let own = &sheet.placements[placement];
    let pitch = technique.lane_height(sheet.height);
    let is_copy = |other: &Placement| {
        let lanes = (other.y - own.y) / pitch;
        other.part == own.part
            && (other.rotation, other.mirrored) == (own.rotation, own.mirrored)
            && (other.x - own.x).abs() < SAME
            && (lanes - lanes.round()).abs() * pitch < SAME
    };
    let all = 0..sheet.placements.len();
    all.filter(|&other| is_copy(&sheet.placements[other]))
        .collect()
}
