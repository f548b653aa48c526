//! Operations as they are typed: `score=mark power=20 feed=3000`.

use std::collections::BTreeMap;

use super::fields::{self, Field};
use super::limits;
use super::reader::{Keeps, Reader, Repeats, within};
use super::values::{self, Parsed};
use crate::model::{Operation, OperationKind, Unit};

/// By name.
pub type Operations = BTreeMap<String, Operation>;

/// In characters, so that a program's comment has room for the part's name too.
const LONGEST_NAME: usize = 24;
/// A rule gives it to lines that get no operation.
pub const IGNORE: &str = "ignore";
const KEYS: [&str; 15] = [
    "tool",
    "depth",
    "feed",
    "power",
    "passes",
    "pass-depth",
    "z-step",
    "air",
    "gas",
    "side",
    "order",
    "interval",
    "angle",
    "overscan",
    "peck",
];
const LENGTHS: [&str; 7] = [
    "depth",
    "feed",
    "pass-depth",
    "z-step",
    "interval",
    "overscan",
    "peck",
];
/// Only these bear on how drawings are read and nested.
const NESTED_BY: [&str; 2] = ["depth", "tool"];

impl Keeps<Operation> for Operations {
    fn keep(&mut self, operation: Operation) {
        self.insert(operation.name.clone(), operation);
    }

    fn kept(&self) -> Vec<&Operation> {
        self.values().collect()
    }
}

pub fn operations() -> Reader<Operation> {
    Reader::new("NAME=KIND KEY=VALUE", parse)
        .limited(check)
        .repeated(Repeats::Adding)
        .with_units(with_unit)
}

fn with_unit(text: &str, unit: Unit) -> String {
    fields::with_unit(text, unit, |key| {
        key.is_some_and(|key| LENGTHS.contains(&key))
    })
}

/// What a nest rests on, of what follows an operation's name.
pub fn as_nested(text: &str) -> String {
    let counts = |field: &Field| field.key.is_none_or(|key| NESTED_BY.contains(&key));
    fields::joined(fields::split(text).filter(counts))
}

/// In lower case.
pub fn name(text: &str) -> Parsed<String> {
    let name = crate::spelling::folded(text.trim());
    let is_sound = name.starts_with(char::is_alphabetic)
        && name.chars().count() <= LONGEST_NAME
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "-_".contains(c));
    if is_sound {
        Ok(name)
    } else {
        Err(format!(
            "expected an operation's name: one word of up to {LONGEST_NAME} letters, digits, - and _, that starts with a letter"
        ))
    }
}

fn parse(text: &str) -> Parsed<Operation> {
    const EXPECTED: &str = "expected a name, a kind (cut, mark, fill, pocket or drill) and values, as in \"score=mark power=20\"";
    let (own_name, rest) = text.split_once('=').ok_or(EXPECTED)?;
    let name = name(own_name)?;
    let mut fields = fields::split(rest).peekable();
    let stated = fields.next_if(|field| field.key.is_none());
    let kind = stated.map_or(name.clone(), |field| field.value.to_lowercase());
    let mut operation = Operation {
        kind: OperationKind::named(&kind).ok_or(EXPECTED)?,
        name,
        ..Operation::default()
    };
    for field in fields {
        let key = field.known_key(&KEYS)?;
        set(&mut operation, key, field.value).map_err(|help| format!("for {key}: {help}"))?;
    }
    Ok(operation)
}

fn set(operation: &mut Operation, key: &str, text: &str) -> Parsed<()> {
    let length = || values::length(text).map(Some);
    let whole = |most: u64| values::whole(text, 1..=most);
    match key {
        "tool" => operation.tool = Some(super::bits::number(text)?),
        "depth" => operation.depth = length()?,
        "feed" => operation.feed = length()?,
        "power" => operation.power = Some(values::number(text.trim_end_matches('%'), 1.0..=100.0)?),
        "passes" => operation.passes = Some(whole(limits::MOST_PASSES as u64)? as usize),
        "pass-depth" => operation.pass_depth = length()?,
        "z-step" => operation.z_step = length()?,
        "air" => {
            operation.air = Some(
                values::one_of(text, &[("on", true), ("off", false)])
                    .or_else(|_| values::switch(text))?,
            )
        }
        "gas" => operation.gas = Some(text.into()),
        "side" => operation.is_on_line = values::one_of(text, &[("scrap", false), ("on", true)])?,
        "order" => operation.order = Some(whole(99)? as u32),
        "interval" => operation.interval = length()?,
        "angle" => operation.angle = Some(values::number(text, -360.0..=360.0)?),
        "overscan" => operation.overscan = length()?,
        _ => operation.peck = length()?,
    }
    Ok(())
}

fn check(operation: &Operation) -> Parsed<()> {
    use OperationKind::{Cut, Drill, Fill, Mark, Pocket};
    let own = operation;
    let is_reserved =
        own.name == IGNORE || OperationKind::named(&own.name).is_some_and(|kind| kind != own.kind);
    if name(&own.name)? != own.name || is_reserved {
        return Err(format!(
            "{:?} cannot name an operation of the kind {}",
            own.name, own.kind
        ));
    }
    let passes = own.passes.map(|count| count as f64);
    for (key, value, range, unit) in [
        ("depth", own.depth, limits::DEPTH, " mm"),
        ("feed", own.feed, limits::FEED, " mm/min"),
        ("power", own.power, 1.0..=100.0, "%"),
        ("passes", passes, 1.0..=limits::MOST_PASSES as f64, ""),
        ("pass-depth", own.pass_depth, limits::DEPTH, " mm"),
        ("z-step", own.z_step, 0.0..=10.0, " mm"),
        ("interval", own.interval, 0.03..=20.0, " mm"),
        ("angle", own.angle, -360.0..=360.0, ""),
        ("overscan", own.overscan, 0.0..=100.0, " mm"),
        ("peck", own.peck, 0.1..=200.0, " mm"),
    ] {
        fields::check(key, value.map(|value| within(value, &range, unit)))?;
    }
    let is_hatched = own.interval.or(own.angle).or(own.overscan).is_some();
    let limited: [(_, _, &[_]); 5] = [
        ("interval, angle and overscan are", is_hatched, &[Fill]),
        ("peck is", own.peck.is_some(), &[Drill]),
        ("side is", own.is_on_line, &[Cut]),
        (
            "passes and pass-depth are",
            passes.or(own.pass_depth).is_some(),
            &[Cut, Mark, Fill, Pocket],
        ),
        (
            "cuts come last, so order is",
            own.order.is_some(),
            &[Mark, Fill, Pocket, Drill],
        ),
    ];
    match limited
        .iter()
        .find(|(_, is_given, kinds)| *is_given && !kinds.contains(&own.kind))
    {
        Some((keys, ..)) => Err(format!("{keys} not for the kind {}", own.kind)),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn read(text: &str) -> Parsed<Operation> {
        operations().read(text, Path::new(""))
    }

    #[test]
    fn operation_named_after_a_kind_needs_no_kind() {
        let own = read("Cut=passes=3, z-step = 0.5 power=80% air=on").unwrap();
        let expected = Operation {
            passes: Some(3),
            z_step: Some(0.5),
            power: Some(80.0),
            air: Some(true),
            ..Operation::plain(OperationKind::Cut)
        };
        assert_eq!(own, expected);
    }

    #[test]
    fn only_lengths_take_the_machine_s_unit() {
        let text = with_unit(
            "dado=pocket depth=1/4 feed=100 tool=2 pass-depth=3mm",
            Unit::Inch,
        );
        assert_eq!(
            text,
            "dado=pocket depth=1/4in feed=100in tool=2 pass-depth=3mm"
        );
    }

    #[test]
    fn slips_are_refused_by_name() {
        for (text, words) in [
            ("score=power=20", "a kind"),
            ("score=mark powr=20", "did you mean `power`"),
            ("score=mark power=120", "for power"),
            ("score=mark peck=2", "not for the kind mark"),
            ("cut=mark", "cannot name"),
            ("a b=mark", "one word"),
            ("x=pocket depth=0", "for depth"),
            ("x=pocket 6", "KEY=VALUE"),
        ] {
            let said = read(text).unwrap_err();
            assert!(said.contains(words), "{text}: {said}");
        }
    }
}
