//! Parsers for the values of flags, keys and cells. An error says what was expected.

use super::limits;
use crate::model::{Rotations, Thickness, Unit, parse_length};

pub type Parsed<T> = Result<T, String>;

/// The longest search, in seconds: a week.
const LONGEST_SEARCH: f64 = 604_800.0;

/// The most parts, all quantities added up, that one job may hold.
pub const MOST_PARTS: usize = 1_000_000;

pub fn length(text: &str) -> Parsed<f64> {
    parse_length(text, Unit::Millimetre)
        .filter(|&length| length >= 0.0)
        .ok_or_else(|| "expected millimetres, as in 1.5, or inches, as in 0.06in".into())
}

/// Whether it is a number, a size or a zone with no unit anywhere.
pub fn is_bare(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_ascii_digit() || " .,/-xX×:@".contains(c))
}

pub fn number(text: &str, range: std::ops::RangeInclusive<f64>) -> Parsed<f64> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| {
        format!(
            "expected a number from {} to {}",
            range.start(),
            range.end()
        )
    })
}

/// A price as shops write it: `180.50`, `180,50`, `$180`, `1.250,00 €` or `1,250.00`.
pub fn money(text: &str) -> Parsed<f64> {
    let digits = text
        .trim_matches(|c: char| c.is_whitespace() || "$€£¥₹".contains(c))
        .replace([' ', '\'', '\u{a0}', '\u{202f}'], "");
    let plain = match (digits.rfind(','), digits.rfind('.')) {
        (None, _) => Some(digits.clone()),
        (Some(comma), Some(point)) if comma < point => without_thousands(&digits, ',', point),
        (Some(comma), Some(_)) => without_thousands(&digits, '.', comma),
        (Some(comma), None) if digits.len() - comma == 4 => {
            return Err(format!(
                "that comma could mark thousands or decimals: write {} or {}",
                digits.replace(',', ""),
                digits.replace(',', ".")
            ));
        }
        (Some(_), None) => Some(digits.replace(',', ".")),
    };
    number(&plain.unwrap_or_default(), limits::MONEY)
}

/// `None` unless each `mark` stands before three digits. The decimals follow the byte at `decimal`.
fn without_thousands(digits: &str, mark: char, decimal: usize) -> Option<String> {
    let whole = &digits[..decimal];
    let is_grouped = whole.split(mark).skip(1).all(|group| group.len() == 3);
    is_grouped.then(|| format!("{}.{}", whole.replace(mark, ""), &digits[decimal + 1..]))
}

/// A length above zero, whose bare numbers are in `bare`.
pub fn side_in(text: &str, bare: Unit) -> Parsed<f64> {
    let side = parse_length(text, bare).filter(|side| (1e-3..=1e6).contains(side));
    side.ok_or_else(|| "expected a length from 0.001 to 1000000 mm, as in 250 or 10in".into())
}

/// A gauge, or a length whose bare numbers are in `bare`.
pub fn thickness(text: &str, bare: Unit) -> Parsed<Thickness> {
    let length = || parse_length(text, bare).filter(|&length| length >= 0.0);
    Thickness::gauge_in(text)
        .or_else(|| length().map(Thickness::Length))
        .ok_or_else(|| "expected a length, as in 3mm or 1/4in, or a gauge, as in 10ga".into())
}

/// The same, where a length must be above zero.
pub fn part_thickness(text: &str, bare: Unit) -> Parsed<Thickness> {
    Thickness::gauge_in(text).map_or_else(|| side_in(text, bare).map(Thickness::Length), Ok)
}

/// Two lengths. A unit at the end holds for both.
pub fn pair(text: &str, separators: &[char]) -> Option<(f64, f64)> {
    let (x, y) = text.split_once(separators)?;
    let unit = Unit::at_end_of(text);
    parse_length(x, unit).zip(parse_length(y, unit))
}

pub fn sheet(text: &str) -> Parsed<(f64, f64)> {
    pair(text, &['x', 'X', '×'])
        .ok_or_else(|| "expected a size such as 2500x1250 or 96x48in".into())
}

pub fn whole(text: &str, range: std::ops::RangeInclusive<u64>) -> Parsed<u64> {
    let digits = text
        .split_once('.')
        .filter(|(_, decimals)| decimals.bytes().all(|digit| digit == b'0'))
        .map_or(text, |(whole, _)| whole);
    let number = digits.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| {
        format!(
            "expected a whole number from {} to {}",
            range.start(),
            range.end()
        )
    })
}

/// As in "12", "12 pcs" or "12x".
pub fn quantity(text: &str) -> Parsed<usize> {
    let text = text.to_lowercase();
    let number = ["pcs", "pc", "ea", "off", "stk", "x"]
        .iter()
        .find_map(|word| text.trim_end_matches('.').strip_suffix(word))
        .unwrap_or(&text);
    whole(number.trim(), 0..=MOST_PARTS as u64).map(|number| number as usize)
}

pub fn scale(text: &str) -> Parsed<f64> {
    let number = text
        .parse()
        .ok()
        .filter(|number: &f64| *number > 0.0 && number.is_finite());
    number.ok_or_else(|| "expected a number above 0; a drawing at 1:2 needs a scale of 2".into())
}

pub fn switch(text: &str) -> Parsed<bool> {
    let is_in = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(text));
    match (
        is_in("yes y true 1 x ja wahr oui vrai"),
        is_in("no n false 0 - none nein falsch non faux"),
    ) {
        (false, false) => Err("expected yes or no".into()),
        (is_on, _) => Ok(is_on),
    }
}

/// The angles that keep a part's x, or else its y, along the sheet's x.
pub fn grain(text: &str) -> Parsed<Option<Rotations>> {
    match (&*text.to_lowercase(), switch(text)) {
        ("across" | "width" | "w" | "vertical", _) => Ok(Some(Rotations::Only(vec![90.0, 270.0]))),
        ("y", _) => Err("that could be yes or the y axis: write along or across".into()),
        ("along" | "length" | "l" | "horizontal", _) | (_, Ok(true)) => {
            Ok(Some(Rotations::Only(vec![0.0, 180.0])))
        }
        ("any", _) | (_, Ok(false)) => Ok(None),
        _ => Err("expected along, across or none".into()),
    }
}

pub fn seconds(text: &str) -> Parsed<f64> {
    number(text, 0.0..=LONGEST_SEARCH)
}

pub fn rotations(text: &str) -> Parsed<Rotations> {
    Rotations::parse(text)
        .ok_or_else(|| "expected degrees, as in 0,180 or \"0 180\", or the word free".into())
}

pub fn unit(text: &str) -> Parsed<Unit> {
    Unit::parse(text).ok_or_else(|| "expected mm, in, cm or m".into())
}

pub fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        format!(
            "expected {}",
            choices
                .iter()
                .map(|(name, _)| *name)
                .collect::<Vec<_>>()
                .join(" or ")
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn price_is_read_as_shops_write_it() {
        for text in ["180.5", "180,50", "$180.50", "180,5 €", "£ 180.50"] {
            assert_eq!(money(text), Ok(180.5), "{text}");
        }
        for text in ["1250", "1,250.00", "1.250,00 €", "1 250", "1'250.00"] {
            assert_eq!(money(text), Ok(1250.0), "{text}");
        }
        for text in ["", "$", "-5", "1,2,3", "12,50.00", "18o", "NaN"] {
            assert!(money(text).is_err(), "{text}");
        }
        assert!(money("1,250").unwrap_err().ends_with("1250 or 1.250"));
    }

    #[test]
    fn inch_suffix_holds_for_both_sides_of_a_sheet() {
        for text in [
            "10x5in",
            "10 x 5 IN",
            "10x5\"",
            "10x5''",
            "10x5″",
            "10×5”",
            "10x5“",
        ] {
            assert_eq!(sheet(text), Ok((254.0, 127.0)), "{text}");
        }
        assert_eq!(pair("10,-5in", &[',']), Some((254.0, -127.0)));
        assert_eq!(sheet("10in X 300mm"), Ok((254.0, 300.0)));
        assert_eq!(sheet("2500x1250"), Ok((2500.0, 1250.0)));
        assert!(sheet("2500").is_err() && sheet("NaNx5").is_err());
    }
}
