//! The values in G-code: numbers, LinuxCNC's parameters, and the arithmetic in square brackets.

use nom::branch::alt;
use nom::character::complete::{char, digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::{IResult, Parser};
use rustc_hash::FxHashMap;

use crate::dry_run::track::unreadable;

/// Brackets may lie this deep within each other.
const DEEPEST: usize = 40;
const MOST_ARGUMENTS: i64 = 30;
/// Numbers this near are equal.
const SAME: f64 = 1e-4;

type Operator = (&'static str, u8, fn(f64, f64) -> f64);
/// Each with its rank: the higher binds first.
const OPERATORS: [Operator; 15] = [
    ("**", 5, f64::powf),
    ("*", 4, |a, b| a * b),
    ("/", 4, |a, b| a / b),
    ("mod", 4, f64::rem_euclid),
    ("+", 3, |a, b| a + b),
    ("-", 3, |a, b| a - b),
    ("eq", 2, |a, b| ((a - b).abs() < SAME).into()),
    ("ne", 2, |a, b| ((a - b).abs() >= SAME).into()),
    ("gt", 2, |a, b| (a > b).into()),
    ("ge", 2, |a, b| (a >= b).into()),
    ("lt", 2, |a, b| (a < b).into()),
    ("le", 2, |a, b| (a <= b).into()),
    ("and", 1, |a, b| (a != 0.0 && b != 0.0).into()),
    ("or", 1, |a, b| (a != 0.0 || b != 0.0).into()),
    ("xor", 1, |a, b| ((a != 0.0) != (b != 0.0)).into()),
];

type Function = (&'static str, fn(f64) -> f64);
const FUNCTIONS: [Function; 12] = [
    ("abs", f64::abs),
    ("acos", |x| x.acos().to_degrees()),
    ("asin", |x| x.asin().to_degrees()),
    ("cos", |x| x.to_radians().cos()),
    ("sin", |x| x.to_radians().sin()),
    ("tan", |x| x.to_radians().tan()),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("sqrt", f64::sqrt),
    ("fix", f64::floor),
    ("fup", f64::ceil),
    ("round", f64::round),
];

/// What is left of the text, and what was read; or what is wrong.
type Read<'a, T> = Result<(&'a str, T), String>;

/// Those that the program has set. Any other is known to the machine alone.
#[derive(Default)]
pub struct Parameters {
    global: FxHashMap<String, f64>,
    /// Those of the subroutine that is running, and of each that it was called from.
    local: FxHashMap<String, f64>,
    callers: Vec<FxHashMap<String, f64>>,
}

/// A subroutine has the first thirty for itself, and each name that does not start with `_`.
fn is_local(name: &str) -> bool {
    name.parse().map_or(!name.starts_with("<_"), |number: i64| {
        (1..=MOST_ARGUMENTS).contains(&number)
    })
}

/// The text after `word`, in any case and after any spaces.
pub fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.trim_start().split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

impl Parameters {
    pub fn set(&mut self, name: String, value: f64) {
        let scope = if is_local(&name) {
            &mut self.local
        } else {
            &mut self.global
        };
        scope.insert(name, value);
    }

    fn get(&self, name: &str) -> Option<f64> {
        if !is_local(name) {
            return self.global.get(name).copied();
        }
        // An argument that was not passed is nought.
        self.local
            .get(name)
            .copied()
            .or((!name.starts_with('<')).then_some(0.0))
    }

    pub fn enter(&mut self, arguments: Vec<f64>) {
        let local = (1..)
            .map(|number: u32| number.to_string())
            .zip(arguments)
            .collect();
        self.callers.push(std::mem::replace(&mut self.local, local));
    }

    pub fn leave(&mut self) {
        self.local = self.callers.pop().unwrap_or_default();
    }

    /// As in "1 = 5" or "<depth> = [#1 / 2]", after the `#`.
    pub fn assignment<'a>(&self, text: &'a str) -> Read<'a, (String, f64)> {
        let (rest, name) = self.name(text, 0)?;
        let (rest, value) = self.value(after(rest, "=").ok_or_else(|| unreadable(rest))?)?;
        Ok((rest, (name, value)))
    }

    pub fn value<'a>(&self, text: &'a str) -> Read<'a, f64> {
        match self.term(text, 0)? {
            (rest, value) if value.abs() < 1e12 => Ok((rest, value)),
            _ => Err("the arithmetic gives no usable number".into()),
        }
    }

    fn name<'a>(&self, text: &'a str, depth: usize) -> Read<'a, String> {
        match after(text, "<").and_then(|text| text.split_once('>')) {
            Some((name, rest)) => Ok((
                rest,
                format!("<{}>", name.to_lowercase().replace([' ', '\t'], "")),
            )),
            None => self
                .term(text, depth + 1)
                .map(|(rest, number)| (rest, number.round().to_string())),
        }
    }

    fn term<'a>(&self, text: &'a str, depth: usize) -> Read<'a, f64> {
        if depth > DEEPEST {
            Err(unreadable(text))
        } else if let Ok(read) = number(text.trim_start()) {
            Ok(read)
        } else if let Some((rest, sign)) = after(text, "-")
            .zip(Some(-1.0))
            .or(after(text, "+").zip(Some(1.0)))
        {
            self.term(rest, depth + 1)
                .map(|(rest, value)| (rest, sign * value))
        } else if let Some(rest) = after(text, "#") {
            let (rest, name) = self.name(rest, depth)?;
            let unknown =
                || format!("#{name:.40} is not set in the program, so the line is not simulated");
            Ok((rest, self.get(&name).ok_or_else(unknown)?))
        } else if let Some(rest) = after(text, "exists[#") {
            let (rest, name) = self.name(rest, depth)?;
            let rest = after(rest, "]").ok_or_else(|| unreadable(text))?;
            Ok((rest, self.get(&name).is_some().into()))
        } else if let Some(rest) = after(text, "atan") {
            let (rest, y) = self.bracket(rest, depth)?;
            let (rest, x) =
                self.bracket(after(rest, "/").ok_or_else(|| unreadable(text))?, depth)?;
            Ok((rest, y.atan2(x).to_degrees()))
        } else if let Some((rest, apply)) = FUNCTIONS
            .iter()
            .find_map(|(name, apply)| after(text, name).zip(Some(apply)))
        {
            self.bracket(rest, depth)
                .map(|(rest, value)| (rest, apply(value)))
        } else {
            self.bracket(text, depth)
        }
    }

    fn bracket<'a>(&self, text: &'a str, depth: usize) -> Read<'a, f64> {
        let (rest, value) = self.ranked(
            after(text, "[").ok_or_else(|| unreadable(text))?,
            0,
            depth + 1,
        )?;
        Ok((after(rest, "]").ok_or_else(|| unreadable(text))?, value))
    }

    /// Terms that are joined by operators of a rank above `least`, from left to right.
    fn ranked<'a>(&self, text: &'a str, least: u8, depth: usize) -> Read<'a, f64> {
        let (mut text, mut value) = self.term(text, depth)?;
        loop {
            let next = OPERATORS
                .iter()
                .find_map(|operator| after(text, operator.0).zip(Some(operator)));
            let Some((rest, (_, rank, apply))) = next.filter(|(_, operator)| operator.1 > least)
            else {
                return Ok((text, value));
            };
            let (rest, other) = self.ranked(rest, *rank, depth)?;
            text = rest;
            value = apply(value, other);
        }
    }
}

/// G-code numbers have no exponent.
pub fn number(input: &str) -> IResult<&str, f64> {
    // Not `digit0`: at the end of the input, nom 8.0's `recognize` loses what that matched.
    let digits = alt((
        recognize((digit1, opt(char('.')), opt(digit1))),
        recognize((char('.'), digit1)),
    ));
    recognize((opt(one_of("+-")), digits))
        .map_opt(|text: &str| text.parse().ok().filter(|number: &f64| number.abs() < 1e12))
        .parse(input)
}
