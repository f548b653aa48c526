//! A sheet's thickness, which may be a gauge of its material.

use std::ops::RangeInclusive;

use serde::{Serialize, Serializer};

use super::grade::{Aliases, lineage};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::words::Ruler;

/// As it was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thickness {
    /// In millimetres.
    Length(f64),
    Gauge(u8),
}

const GAUGES: RangeInclusive<u8> = 3..=30;
/// In ten-thousandths of an inch, and ending at gauge 30. Steel has the Manufacturers' Standard Gauge, and stainless
/// the United States Standard Gauge.
const STEEL: [u16; 28] = [
    2391, 2242, 2092, 1943, 1793, 1644, 1495, 1345, 1196, 1046, 897, 747, 673, 598, 538, 478, 418,
    359, 329, 299, 269, 239, 209, 179, 164, 149, 135, 120,
];
const GALVANIZED: [u16; 23] = [
    1681, 1532, 1382, 1233, 1084, 934, 785, 710, 635, 575, 516, 456, 396, 366, 336, 306, 276, 247,
    217, 202, 187, 172, 157,
];
const STAINLESS: [u16; 28] = [
    2500, 2344, 2187, 2031, 1875, 1719, 1562, 1406, 1250, 1094, 937, 781, 703, 625, 562, 500, 437,
    375, 344, 312, 281, 250, 219, 187, 172, 156, 141, 125,
];
/// Brown & Sharpe's, for aluminium and brass.
const NON_FERROUS: [u16; 28] = [
    2294, 2043, 1819, 1620, 1443, 1285, 1144, 1019, 907, 808, 720, 641, 571, 508, 453, 403, 359,
    320, 285, 253, 226, 201, 179, 159, 142, 126, 113, 100,
];

fn gauge_table(family: &str) -> Option<&'static [u16]> {
    match family {
        "mild-steel" => Some(&STEEL),
        "galvanized" => Some(&GALVANIZED),
        "stainless" => Some(&STAINLESS),
        "aluminium" | "brass" => Some(&NON_FERROUS),
        _ => None,
    }
}

impl Thickness {
    /// From text such as "10ga" or "16 gauge".
    pub fn gauge_in(text: &str) -> Option<Self> {
        let text = text.trim().trim_end_matches('.').to_lowercase();
        let number = ["ga", "gauge", "gage"]
            .iter()
            .find_map(|word| text.strip_suffix(word))?;
        number
            .trim_end_matches([' ', '-'])
            .parse()
            .ok()
            .map(Self::Gauge)
    }

    /// `None` for a gauge.
    pub fn length(self) -> Option<f64> {
        match self {
            Self::Length(length) => Some(length),
            Self::Gauge(_) => None,
        }
    }

    /// A gauge is read by its material's own table.
    pub fn millimetres(self, material: Option<&str>, aliases: &Aliases) -> Result<f64> {
        let gauge = match self {
            Self::Length(length) => return Ok(length),
            Self::Gauge(gauge) => gauge,
        };
        let Some(material) = material else {
            let message = format!("{gauge} ga is another thickness in each material");
            return Err(Error::setting(message, text!("{pass} {material=}")));
        };
        let names = lineage(material, aliases);
        let Some(table) = names.iter().find_map(|name| gauge_table(name)) else {
            let help =
                text!("give its thickness as a length, or say with {alias=} which metal it is");
            return Err(Error::setting(
                format!("{material:?} has no table of gauges"),
                help,
            ));
        };
        let from_end = GAUGES.end().checked_sub(gauge);
        let found = from_end.and_then(|place| table.iter().rev().nth(place.into()));
        found
            .map(|&steps| f64::from(steps) * 25.4 / 1e4)
            .ok_or_else(|| {
                let first = usize::from(*GAUGES.end()) + 1 - table.len();
                Error::setting(
                    format!(
                        "{material} has gauges from {first} to {}, not {gauge}",
                        GAUGES.end()
                    ),
                    "give its thickness as a length",
                )
            })
    }

    /// "3 mm" or "10 ga".
    pub fn worded(self, ruler: Ruler) -> String {
        match self {
            Self::Length(length) => ruler.length(length),
            Self::Gauge(gauge) => format!("{gauge} ga"),
        }
    }
}

/// As a job file has it.
impl Serialize for Thickness {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Length(length) => length.serialize(serializer),
            Self::Gauge(gauge) => format!("{gauge}ga").serialize(serializer),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inches(text: &str, material: &str) -> Result<f64> {
        let thickness = Thickness::gauge_in(text).unwrap();
        let millimetres = thickness.millimetres(Some(material), &Aliases::new())?;
        Ok((millimetres / 25.4 * 1e4).round() / 1e4)
    }

    #[test]
    fn each_material_has_its_own_table() {
        let found = ["A36", "galv", "304", "5052"].map(|material| inches("10 GA.", material));
        assert_eq!(found, [0.1345, 0.1382, 0.1406, 0.1019].map(Ok));
        assert_eq!(inches("3ga", "steel"), Ok(0.2391));
        assert_eq!(inches("30 gauge", "galv"), Ok(0.0157));
    }

    #[test]
    fn gauge_that_no_table_has_is_refused() {
        for (text, material) in [
            ("7ga", "galv"),
            ("2ga", "steel"),
            ("31ga", "steel"),
            ("10ga", "plywood"),
        ] {
            assert!(inches(text, material).is_err(), "{text} of {material}");
        }
    }

    #[test]
    fn non_ferrous_gauges_follow_their_geometric_series() {
        for (gauge, steps) in GAUGES.zip(NON_FERROUS) {
            let exact = 50.0 * 92_f64.powf((36.0 - f64::from(gauge)) / 39.0);
            assert!((exact - f64::from(steps)).abs() < 0.6, "{gauge}");
        }
    }
}
