//! A router's tool table as it is typed: `2=drill 5 feed=800`.

use std::collections::BTreeMap;

use super::fields;
use super::limits;
use super::reader::{Keeps, Reader, Repeats, within};
use super::values::{self, Parsed};
use crate::model::{Bit, BitKind, Unit};

/// By number.
pub type Bits = BTreeMap<String, Bit>;

const KEYS: [&str; 4] = ["feed", "plunge-feed", "rpm", "pass-depth"];
const HIGHEST_NUMBER: u32 = 9999;
const FASTEST_RPM: u32 = 100_000;

impl Keeps<Bit> for Bits {
    fn keep(&mut self, bit: Bit) {
        self.insert(bit.number.to_string(), bit);
    }

    fn kept(&self) -> Vec<&Bit> {
        self.values().collect()
    }
}

pub fn bits() -> Reader<Bit> {
    Reader::new("N=DIAMETER KEY=VALUE", parse)
        .limited(check)
        .repeated(Repeats::Adding)
        .with_units(with_unit)
}

fn with_unit(text: &str, unit: Unit) -> String {
    fields::with_unit(text, unit, |key| key != Some("rpm"))
}

/// As in "2" or "T2".
pub fn number(text: &str) -> Parsed<u32> {
    let digits = text.trim().trim_start_matches(['T', 't']);
    values::whole(digits, 1..=HIGHEST_NUMBER.into()).map(|number| number as u32)
}

fn parse(text: &str) -> Parsed<Bit> {
    const EXPECTED: &str = "expected a number and a diameter, as in 1=6 or \"2=drill 5 feed=800\"";
    let (own_number, rest) = text.split_once('=').ok_or(EXPECTED)?;
    let mut bit = Bit {
        number: number(own_number).map_err(|_| EXPECTED)?,
        ..Bit::default()
    };
    let mut diameter = None;
    for field in fields::split(rest) {
        if field.key.is_some() {
            let key = field.known_key(&KEYS)?;
            set(&mut bit, key, field.value).map_err(|help| format!("for {key}: {help}"))?;
        } else if let Ok(kind) = values::one_of(field.value, &BitKind::NAMES) {
            bit.kind = kind;
        } else if diameter
            .replace(values::length(field.value).map_err(|_| EXPECTED)?)
            .is_some()
        {
            return Err(EXPECTED.into());
        }
    }
    bit.diameter = diameter.ok_or(EXPECTED)?;
    Ok(bit)
}

fn set(bit: &mut Bit, key: &str, text: &str) -> Parsed<()> {
    match key {
        "feed" => bit.feed = Some(values::length(text)?),
        "plunge-feed" => bit.plunge_feed = Some(values::length(text)?),
        "pass-depth" => bit.pass_depth = Some(values::length(text)?),
        _ => bit.rpm = Some(values::whole(text, 1..=FASTEST_RPM.into())? as u32),
    }
    Ok(())
}

fn check(bit: &Bit) -> Parsed<()> {
    let finest = if bit.kind == BitKind::Engraver {
        0.05
    } else {
        0.5
    };
    for (key, value, range, unit) in [
        (
            "its number",
            Some(bit.number.into()),
            1.0..=HIGHEST_NUMBER.into(),
            "",
        ),
        (
            "its diameter",
            Some(bit.diameter),
            finest..=*limits::KERF.end(),
            " mm",
        ),
        ("feed", bit.feed, limits::FEED, " mm/min"),
        ("plunge-feed", bit.plunge_feed, limits::FEED, " mm/min"),
        ("rpm", bit.rpm.map(f64::from), 1.0..=FASTEST_RPM.into(), ""),
        ("pass-depth", bit.pass_depth, limits::DEPTH, " mm"),
    ] {
        fields::check(key, value.map(|value| within(value, &range, unit)))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bit_is_read_as_a_shop_would_write_it() {
        for text in ["2=drill 6.35 rpm=4000", "T2 = 1/4 in drill, RPM=4000"] {
            let bit = parse(text).unwrap();
            assert_eq!(
                (bit.number, bit.kind, bit.diameter, bit.rpm),
                (2, BitKind::Drill, 6.35, Some(4000))
            );
        }
        assert_eq!(
            with_unit("2=drill .25 rpm=4000 feed=30", Unit::Inch),
            "2=drill .25in rpm=4000 feed=30in"
        );
        assert!(
            ["2=drill", "x=6", "2=6 8", "2=6,35"]
                .iter()
                .all(|text| parse(text).is_err())
        );
    }
}
