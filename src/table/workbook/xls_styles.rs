//! The styles of an xls. The records are those of Microsoft's [MS-XLS].

use rustc_hash::FxHashMap;

use super::shown::{Shown, Style, unit_of_format};

/// It has its height, and then its flags.
const FONT: u16 = 0x0031;
const IS_STRUCK: u16 = 0x08;
/// No font has this number, so the later ones count from the next.
const SKIPPED_FONT: usize = 4;
/// It has its number, and then its text.
const FORMAT: u16 = 0x041e;
/// It starts with the numbers of its font and its format.
const STYLE: u16 = 0x00e0;
/// A formula, a shared text, a number, a text and a short number. Each starts with its row, column and style.
const CELLS: [u16; 5] = [0x0006, 0x00fd, 0x0203, 0x0204, 0x027e];
/// It has a row and the first column, and then six bytes for each number, which start with its style.
const NUMBERS: u16 = 0x00bd;

/// Those of a workbook's cells, by their numbers.
pub struct Styles(Vec<Style>);

impl Styles {
    /// From the kind and the data of each record before the worksheets.
    pub fn read<'a>(records: impl Iterator<Item = (u16, &'a [u8])>) -> Self {
        let mut units = FxHashMap::default();
        let mut are_struck = Vec::new();
        let mut styles = Vec::new();
        for (kind, data) in records {
            let (Some(first), Some(second)) = (word(data, 0), word(data, 1)) else {
                continue;
            };
            match kind {
                FONT => {
                    if are_struck.len() == SKIPPED_FONT {
                        are_struck.push(false);
                    }
                    are_struck.push(second & IS_STRUCK != 0);
                }
                FORMAT => _ = units.insert(first, unit_of_format(&text(&data[2..]))),
                STYLE => styles.push(Style {
                    unit: units.get(&second).copied().flatten(),
                    is_struck: are_struck.get(usize::from(first)) == Some(&true),
                }),
                _ => {}
            }
        }
        Self(styles)
    }

    /// Adds the cells of one record of a worksheet, if it has any.
    pub fn show(&self, kind: u16, data: &[u8], shown: &mut Shown) {
        let (Some(row), Some(first)) = (word(data, 0), word(data, 1)) else {
            return;
        };
        let count = match kind {
            NUMBERS => data.len().saturating_sub(6) / 6,
            _ => usize::from(CELLS.contains(&kind)),
        };
        for (place, column) in (0..count).zip(u32::from(first)..) {
            let style = word(data, 2 + 3 * place).and_then(|own| self.0.get(usize::from(own)));
            shown.add((row.into(), column), style.copied().unwrap_or_default());
        }
    }
}

/// The number in two bytes at this place among such numbers.
fn word(data: &[u8], place: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(2 * place..)?.first_chunk()?))
}

/// It follows its length. Since Excel 97 that takes two bytes, and a third says whether each character takes two.
fn text(data: &[u8]) -> String {
    match data {
        [_, 0, 1, wide @ ..] => encoding_rs::UTF_16LE.decode(wide).0.into(),
        [_, 0, 0, narrow @ ..] | [_, narrow @ ..] => {
            narrow.iter().copied().map(char::from).collect()
        }
        [] => String::new(),
    }
}
