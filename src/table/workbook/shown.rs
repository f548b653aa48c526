//! What a workbook's styles say that its values do not: a unit that is only shown, and rows that are struck through.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

/// How a number's format may spell a unit, and how a list does.
const UNITS: [(&str, &str); 9] = [
    ("m", "m"),
    ("ft", "'"),
    ("feet", "'"),
    ("mm", "mm"),
    ("cm", "cm"),
    ("in", "in"),
    ("inch", "in"),
    ("inches", "in"),
    ("″", "in"),
];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    pub unit: Option<&'static str>,
    pub is_struck: bool,
}

/// Of one worksheet. Rows and columns count from 0.
#[derive(Default)]
pub struct Shown {
    pub units: FxHashMap<(u32, u32), &'static str>,
    /// For each row with values, whether all of them are struck through.
    pub is_struck: BTreeMap<u32, bool>,
}

impl Shown {
    /// For a cell that has a value.
    pub fn add(&mut self, place: (u32, u32), style: Style) {
        self.units.extend(style.unit.map(|unit| (place, unit)));
        *self.is_struck.entry(place.0).or_insert(true) &= style.is_struck;
    }
}

/// From a format such as `0.00" in"` or `0.0\"`.
pub fn unit_of_format(format: &str) -> Option<&'static str> {
    let positive = format.split(';').next()?;
    let (_, after) = positive
        .rsplit_once(['0', '#', '?'])
        .or(positive.rsplit_once("General"))?;
    unit_spelt(&after.replace("\\\"", "″").replace(['"', '\\'], ""))
}

/// From a number as it is shown, such as `24.00 in`.
pub fn unit_of_text(text: &str) -> Option<&'static str> {
    let (_, after) = text.rsplit_once(|c: char| c.is_ascii_digit())?;
    unit_spelt(&after.replace('"', "″"))
}

fn unit_spelt(word: &str) -> Option<&'static str> {
    let word = word.replace([' ', '\u{a0}', '.'], "").to_lowercase();
    let found = UNITS.iter().find(|(spelt, _)| *spelt == word);
    found.map(|(_, unit)| *unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn metres_and_feet_that_are_only_shown_are_not_taken_for_millimetres() {
        assert_eq!(unit_of_format(r#"0.00" m""#), Some("m"));
        assert_eq!(unit_of_text("8 ft"), Some("'"));
        assert_eq!(unit_of_text("2.4 m²"), None);
    }
}
