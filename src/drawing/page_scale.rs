//! A page is read at its own size, unless its words speak against that: by a stated scale, or by its dimensions.

use super::clues::Clues;
use super::notes::Notes;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{Part, Unit};
use crate::spelling::folded;
use crate::words::number;
use kurbo::Size;

const WORDS_FOR_SCALE: [&str; 8] = [
    "scale",
    "maßstab",
    "massstab",
    "echelle",
    "échelle",
    "escala",
    "scala",
    "масштаб",
];
/// A dimension and a length that differ by less than this share are the same.
const SAME_LENGTH: f64 = 0.004;
/// No drawing of a part is at a scale beyond these.
const SANE_FACTORS: std::ops::RangeInclusive<f64> = 0.01..=200.0;
/// A scale is offered to six decimals, so that a third is one.
const FINEST: f64 = 1e6;
/// Only so many different numbers of a page are compared with each other.
const MOST_NUMBERS: usize = 1000;

/// Refuses a drawing that is not at 1:1 by its own account. It is for when the user has given no scale.
/// `largest` is the size of its largest part.
pub fn check(clues: &Clues, largest: Size, notes: &mut Notes) -> Result<()> {
    let mut stated = stated_factors(&clues.words);
    stated.sort_by(f64::total_cmp);
    stated.dedup();
    let others: Vec<_> = stated.iter().copied().filter(|&own| own != 1.0).collect();
    if !others.is_empty() {
        let ratios: Vec<_> = stated.iter().map(|&factor| ratio(factor)).collect();
        let matter = text!(
            "the drawing says that its scale is {}",
            ratios.join(" and ")
        );
        if others.len() == stated.len() {
            return Err(refusal(matter, &others));
        }
        notes.tell(Diagnostic::caution(text!(
            "{}; if the part is not the view at 1:1, {pass} {}",
            matter,
            remedies(&others)
        )));
    }
    if clues.is_annotated {
        check_dimensions(&numbers(&clues.words), largest, notes)?;
    }
    Ok(())
}

fn remedies(factors: &[f64]) -> Text {
    let each = factors
        .iter()
        .map(|&own| Text::remedy("scale", (own * FINEST).round() / FINEST));
    Text::joined(each, " or ")
}

fn refusal(matter: Text, factors: &[f64]) -> Error {
    let help = text!(
        "for the true size, {pass} {}; for the size on the page, {pass} {scale=1}; if it was printed to fit its page, give one {known-length=}",
        remedies(factors)
    );
    Error::drawing(matter, help)
}

fn ratio(factor: f64) -> String {
    if factor >= 1.0 {
        format!("1:{}", number(factor))
    } else {
        format!("{}:1", number(1.0 / factor))
    }
}

/// Of the part whose box is largest.
pub fn largest_size(parts: &[Part]) -> Option<Size> {
    let sizes = parts.iter().map(|part| part.shape.bounds().size());
    sizes.max_by(|a, b| a.area().total_cmp(&b.area()))
}

/// A drawing nearly always gives its part's length or width. If it gives neither as they are read, it is at some scale.
fn check_dimensions(numbers: &[f64], size: Size, notes: &mut Notes) -> Result<()> {
    let Some(&greatest) = numbers.last() else {
        return Ok(());
    };
    let is_shown = |length: f64| {
        numbers
            .iter()
            .any(|own| (own / length - 1.0).abs() < SAME_LENGTH)
    };
    let sides = [size.max_side(), size.min_side()];
    if sides
        .iter()
        .any(|&side| is_shown(side) || is_shown(side / Unit::Inch.millimetres()))
    {
        return Ok(());
    }
    // A round or square part's two sides cannot bear each other out.
    let is_oblong = sides[0] > sides[1] * (1.0 + 10.0 * SAME_LENGTH);
    let mut factors = numbers.iter().rev().map(|own| own / sides[0]);
    let of_both = factors
        .find(|factor| is_oblong && SANE_FACTORS.contains(factor) && is_shown(factor * sides[1]));
    let of_the_only = (numbers.len() == 1).then_some(greatest / sides[0]);
    let matter = text!(
        "the part measures {} on the page, and no dimension says so",
        Text::size(size)
    );
    match of_both.or(of_the_only) {
        Some(factor) => Err(refusal(matter, &[factor])),
        None => {
            notes.tell(Diagnostic::caution(text!(
                "{}; if it is not drawn at 1:1, give one {known-length=}",
                matter
            )));
            Ok(())
        }
    }
}

fn value(digits: &str) -> Option<f64> {
    let value = digits
        .trim_matches(['.', ','])
        .replace(',', ".")
        .parse()
        .ok();
    value.filter(|own: &f64| own.is_finite() && *own > 0.0)
}

fn is_of_a_number(c: char) -> bool {
    c.is_ascii_digit() || c == '.' || c == ','
}

/// Those that stand alone on a line, but for a sign such as ⌀ and a unit. The least comes first.
fn numbers(words: &str) -> Vec<f64> {
    let bare = |line: &str| {
        value(
            line.trim()
                .trim_start_matches(['⌀', 'Ø', 'ø', '∅'])
                .trim_end_matches(['m', '"', ' ']),
        )
    };
    let mut numbers: Vec<_> = words.lines().filter_map(bare).take(MOST_NUMBERS).collect();
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    numbers
}

/// For each scale that `words` state, what the page must be multiplied by.
fn stated_factors(words: &str) -> Vec<f64> {
    let words = folded(words);
    let names = WORDS_FOR_SCALE.map(folded);
    let speaks_of_scale = names.iter().any(|name| words.contains(name));
    let mut factors = Vec::new();
    for line in words.lines() {
        let compact = line.replace(' ', "");
        let is_a_bare_ratio = compact
            .trim_start_matches('m')
            .chars()
            .all(|c| is_of_a_number(c) || c == ':');
        if speaks_of_scale || is_a_bare_ratio {
            factors.extend(ratios(line, ':'));
        }
        // A slash is more often in a date or a fraction, so it counts only straight after the word.
        let after_name = names
            .iter()
            .find_map(|name| compact.split_once(name.as_str()));
        let rest = after_name.map_or("", |(_, rest)| rest.trim_start_matches([':', '=']));
        match rest.split_once('=') {
            Some((drawn, real)) => factors.extend(
                inches(real)
                    .zip(inches(drawn))
                    .map(|(real, drawn)| real / drawn),
            ),
            None if rest.starts_with(|c: char| c.is_ascii_digit()) => {
                factors.extend(ratios(rest, '/').take(1))
            }
            None => {}
        }
    }
    factors.retain(|factor| SANE_FACTORS.contains(factor));
    factors
}

/// Those that have 1 on one side of the `sign`.
fn ratios(line: &str, sign: char) -> impl Iterator<Item = f64> {
    let pieces = line.split(sign);
    pieces
        .clone()
        .zip(pieces.skip(1))
        .filter_map(|(before, after)| {
            let drawn = before.trim_end().rsplit(|c| !is_of_a_number(c)).next()?;
            let after = after.trim_start();
            let real = after.split(|c| !is_of_a_number(c)).next()?;
            let rest = after[real.len()..].trim_start();
            // A time of day has a nought in front, or "pm" behind.
            let is_a_time = drawn.starts_with('0')
                || real.starts_with('0')
                || rest.starts_with("am")
                || rest.starts_with("pm");
            let sides = [value(drawn)?, value(real)?];
            (!is_a_time && sides.contains(&1.0)).then(|| sides[1] / sides[0])
        })
}

/// From `3/4"` or `1'-6"`, with no spaces.
fn inches(text: &str) -> Option<f64> {
    const A_FOOT: f64 = 12.0;
    let (feet, rest) = match text.split_once(['\'', '’', '′']) {
        Some((feet, rest)) => (value(feet)?, rest.trim_start_matches('-')),
        None => (0.0, text),
    };
    let digits = rest.split(|c| !is_of_a_number(c) && c != '/').next()?;
    let inches = match digits.split_once('/') {
        Some((above, below)) => value(above)? / value(below)?,
        None => value(digits).unwrap_or(0.0),
    };
    Some(A_FOOT * feet + inches).filter(|all| *all > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales_are_read_as_drawings_state_them() {
        for (words, expected) in [
            ("SCALE:\n1:5\nSHEET 1 OF 1", &[5.0][..]),
            ("Maßstab 1 : 2,5\nDetail A (2:1)", &[2.5, 0.5]),
            ("M 1:5", &[5.0]),
            ("Échelle 1/10", &[10.0]),
            ("Scale 3/4\" = 1'-0\"", &[16.0]),
            ("mix it 1:3", &[]),
            ("Do not scale. Printed 1/5/26 1:45 PM, 13:01", &[]),
        ] {
            assert_eq!(stated_factors(words), expected, "{words}");
        }
    }
}
