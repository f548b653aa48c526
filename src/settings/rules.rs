//! Rules as they are typed, which give lines of a drawing their operation: `BEND=mark`, `Hinges=pocket:12`.

use super::bare::{length_with_unit, lengths_with_unit};
use super::reader::{Items, Reader, Repeats, within};
use super::values::{self, Parsed};
use super::{limits, operations};
use crate::model::{Trait, Unit};

/// What a rule says is to be done.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    /// That of an operation, of a kind, or `ignore`.
    pub name: String,
    /// In place of the operation's.
    pub depth: Option<f64>,
}

/// For the lines of a layer, a colour or a line type.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub of: Trait,
    pub name: String,
    pub target: Target,
}

/// For the one line that passes through a point.
#[derive(Clone, Debug, PartialEq)]
pub struct Pick {
    pub at: (f64, f64),
    pub target: Target,
}

const EXPECTED: &str = "cut, mark, fill, drill, pocket:DEPTH, ignore, or the name of an operation";

fn target(text: &str) -> Parsed<Target> {
    let (name, depth) = match text.split_once(':') {
        Some((name, depth)) => (name, Some(values::length(depth)?)),
        None => (text, None),
    };
    if let Some(depth) = depth {
        within(depth, &limits::DEPTH, " mm")?;
    }
    Ok(Target {
        name: operations::name(name).map_err(|_| format!("expected {EXPECTED}"))?,
        depth,
    })
}

fn depth_with_unit(text: &str, unit: Unit) -> String {
    match text.rsplit_once(':') {
        Some((start, depth)) if !depth.contains('=') => {
            format!("{start}:{}", length_with_unit(depth, unit))
        }
        _ => text.into(),
    }
}

pub fn assignments(placeholder: &str, of: Trait) -> Reader<Items<Assignment>> {
    let parse = move |text: &str| {
        let (name, own) = text
            .rsplit_once('=')
            .ok_or(format!("expected NAME= and then {EXPECTED}"))?;
        Ok(Items(vec![Assignment {
            of,
            name: name.trim().into(),
            target: target(own)?,
        }]))
    };
    Reader::new(placeholder, parse)
        .repeated(Repeats::Adding)
        .with_units(depth_with_unit)
}

pub fn picks() -> Reader<Items<Pick>> {
    let parse = |text: &str| {
        let (place, own) = text.rsplit_once('=').unwrap_or_default();
        let at = values::pair(place, &[','])
            .ok_or("expected a point of the line and its operation, as in 40,25=mark")?;
        Ok(Items(vec![Pick {
            at,
            target: target(own)?,
        }]))
    };
    let with_unit = |text: &str, unit: Unit| match text.split_once('=') {
        Some((place, own)) => format!(
            "{}={}",
            lengths_with_unit(place, unit),
            depth_with_unit(own, unit)
        ),
        None => text.into(),
    };
    Reader::new("X,Y=OPERATION", parse)
        .repeated(Repeats::Adding)
        .with_units(with_unit)
}
