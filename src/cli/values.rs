//! Parsers for the values of flags.

use crate::model::{CutOrder, Unit, parse_length};
use crate::nest::{Method, Rotations};

type Parsed<T> = Result<T, String>;

/// The longest search, in seconds: a week.
const LONGEST_SEARCH: f64 = 604_800.0;

pub fn length(text: &str) -> Parsed<f64> {
    parse_length(text)
        .filter(|&length| length >= 0.0)
        .ok_or_else(|| "expected millimetres, as in 1.5, or inches, as in 0.06in".into())
}

/// A unit at the end holds for both sides.
pub fn sheet(text: &str) -> Parsed<(f64, f64)> {
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| {
        let unit = height.trim_start_matches(|c: char| !c.is_alphabetic());
        Some((parse_length(&format!("{width}{unit}")).or_else(|| parse_length(width))?, parse_length(height)?))
    });
    sides.ok_or_else(|| "expected a size such as 2500x1250 or 96x48in".into())
}

pub fn seconds(text: &str) -> Parsed<f64> {
    text.parse()
        .ok()
        .filter(|seconds| (0.0..=LONGEST_SEARCH).contains(seconds))
        .ok_or_else(|| format!("expected a number from 0 to {LONGEST_SEARCH}"))
}

pub fn rotations(text: &str) -> Parsed<Rotations> {
    Rotations::parse(text).ok_or_else(|| "expected degrees, as in 0,180, or the word free".into())
}

pub fn option(text: &str) -> Parsed<(String, String)> {
    text.split_once('=').map(|(name, value)| (name.into(), value.into())).ok_or_else(|| "expected NAME=VALUE".into())
}

pub fn unit(text: &str) -> Parsed<Unit> {
    one_of(text, &[("mm", Unit::Millimetre), ("in", Unit::Inch)])
}

pub fn order(text: &str) -> Parsed<CutOrder> {
    one_of(text, &[("heat", CutOrder::Heat), ("travel", CutOrder::Travel)])
}

pub fn method(text: &str) -> Parsed<Method> {
    one_of(text, &Method::NAMES)
}

fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    found
        .map(|&(_, value)| value)
        .ok_or_else(|| format!("expected {}", choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" or ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inch_suffix_holds_for_both_sides_of_a_sheet() {
        assert_eq!(sheet("10x5in"), Ok((254.0, 127.0)));
        assert_eq!(sheet("10in X 300mm"), Ok((254.0, 300.0)));
        assert_eq!(sheet("2500x1250"), Ok((2500.0, 1250.0)));
        assert!(sheet("2500").is_err() && sheet("NaNx5").is_err());
    }
}
