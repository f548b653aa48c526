//! The paper that labels are printed on: a sheet of sticky ones, or a roll.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use kurbo::Size;
use serde::{Deserialize, Serialize};

use super::{Unit, parse_length};
use crate::words::number;

const A4: Size = Size::new(210.0, 297.0);
const LETTER: Size = Size::new(215.9, 279.4);
/// In millimetres. A smaller label has no room for a code that scans beside a name.
const ROLL_WIDTHS: RangeInclusive<f64> = 45.0..=300.0;
const ROLL_HEIGHTS: RangeInclusive<f64> = 24.0..=300.0;

/// Its labels lie in the middle of the page, in rows that touch. Lengths are in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct LabelSheet {
    /// Avery's number. A roll has none.
    #[serde(skip)]
    name: Option<&'static str>,
    pub page: Size,
    pub label: Size,
    pub columns: usize,
    pub rows: usize,
    /// Between two columns.
    pub gap: f64,
}

const fn avery(
    name: &'static str,
    page: Size,
    label: Size,
    grid: [usize; 2],
    gap: f64,
) -> LabelSheet {
    LabelSheet {
        name: Some(name),
        page,
        label,
        columns: grid[0],
        rows: grid[1],
        gap,
    }
}

const L7163: LabelSheet = avery("L7163", A4, Size::new(99.06, 38.1), [2, 7], 2.54);
const US_5163: LabelSheet = avery("5163", LETTER, Size::new(101.6, 50.8), [2, 5], 4.7625);
const KNOWN: [LabelSheet; 5] = [
    avery("L7160", A4, Size::new(63.5, 38.1), [3, 7], 2.54),
    L7163,
    avery("L7165", A4, Size::new(99.06, 67.73), [2, 4], 2.54),
    avery("5160", LETTER, Size::new(66.675, 25.4), [3, 10], 3.175),
    US_5163,
];

impl LabelSheet {
    /// A shop that works in inches has Letter paper.
    pub fn usual(inches: bool) -> Self {
        if inches { US_5163 } else { L7163 }
    }

    /// How many labels a page has.
    pub fn count(&self) -> usize {
        self.columns * self.rows
    }

    /// From the page's top left corner to that of a label, counted from 0 along the rows.
    pub fn corner(&self, place: usize) -> [f64; 2] {
        let pitch = self.label.width + self.gap;
        let left = (self.page.width - pitch * self.columns as f64 + self.gap) / 2.0;
        let top = (self.page.height - self.label.height * self.rows as f64) / 2.0;
        [
            left + pitch * (place % self.columns) as f64,
            top + self.label.height * (place / self.columns) as f64,
        ]
    }

    fn roll(text: &str) -> Option<Self> {
        let (width, height) = text.split_once(['x', 'X', '×'])?;
        let unit = Unit::at_end_of(text);
        let label = Size::new(parse_length(width, unit)?, parse_length(height, unit)?);
        let is_sound = ROLL_WIDTHS.contains(&label.width) && ROLL_HEIGHTS.contains(&label.height);
        is_sound.then_some(Self {
            name: None,
            page: label,
            label,
            columns: 1,
            rows: 1,
            gap: 0.0,
        })
    }
}

impl FromStr for LabelSheet {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let is_it = |own: &Self| own.name.is_some_and(|name| name.eq_ignore_ascii_case(text));
        let known = KNOWN.into_iter().find(is_it);
        known.or_else(|| Self::roll(text)).ok_or_else(|| {
            format!(
                "expected {}, or the size of a label on a roll, from {}x{} to {}x{} mm",
                KNOWN.map(String::from).join(", "),
                ROLL_WIDTHS.start(),
                ROLL_HEIGHTS.start(),
                ROLL_WIDTHS.end(),
                ROLL_HEIGHTS.end()
            )
        })
    }
}

impl TryFrom<String> for LabelSheet {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<LabelSheet> for String {
    fn from(sheet: LabelSheet) -> Self {
        sheet.to_string()
    }
}

impl fmt::Display for LabelSheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => f.write_str(name),
            None => write!(
                f,
                "{}x{}",
                number(self.label.width),
                number(self.label.height)
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_lie_where_averys_templates_have_them() {
        for (name, place, expected) in [
            ("L7160", 0, [7.2, 15.15]),
            ("l7160", 20, [139.3, 243.75]),
            ("L7163", 1, [106.25, 15.15]),
            ("L7165", 2, [4.65, 80.8]),
            ("5160", 4, [74.6, 38.1]),
            ("5163", 9, [110.3, 215.9]),
            ("4x2in", 0, [0.0, 0.0]),
        ] {
            let corner = name.parse::<LabelSheet>().unwrap().corner(place);
            let off = (corner[0] - expected[0]).hypot(corner[1] - expected[1]);
            assert!(off < 0.1, "{name}: {corner:?}");
        }
    }
}
