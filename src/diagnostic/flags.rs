//! The wording with flags, which the terminal, `--json` and the library's strings share. Only the terminal has inches.

use std::fmt;

use kurbo::{Point, Size};

use super::text::Span;
use super::{Diagnostic, Remedy, Text};
use crate::words::Ruler;

/// The strings that reports hold beside their diagnostics.
pub fn worded(warnings: &[Diagnostic]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

impl Diagnostic {
    /// What is the matter, and where.
    pub fn message(&self) -> String {
        self.matter().worded()
    }

    /// What to do next. It is empty for a warning, whose message holds any advice.
    pub fn help(&self) -> String {
        self.help.worded()
    }

    /// As it is displayed, with its measures in the ruler's unit.
    pub(crate) fn worded_by(&self, ruler: Ruler) -> String {
        let message = self.matter().worded_by(ruler);
        if self.help.is_empty() {
            message
        } else {
            format!("{message}\n  help: {}", self.help.worded_by(ruler))
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded_by(Ruler::default()))
    }
}

/// As it is typed on the command line.
impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let setting = &self.setting;
        let is_plain = |c: char| {
            c.is_ascii_alphanumeric()
                || ".,:-_".contains(c)
                || (c == '=' && ["option", "colour"].contains(&setting.as_str()))
        };
        match self.value.as_deref() {
            None | Some("yes") => write!(f, "--{setting}"),
            Some("no") => write!(f, "--{setting}=no"),
            Some(value) if value.chars().all(is_plain) => write!(f, "--{setting} {value}"),
            Some(value) => write!(f, "--{setting} \"{value}\""),
        }
    }
}

impl Text {
    pub fn worded(&self) -> String {
        self.worded_by(Ruler::default())
    }

    pub fn worded_by(&self, ruler: Ruler) -> String {
        let word = |span: &Span| match span {
            Span::Words(words) | Span::Cli(words) => words.clone(),
            Span::App(_) => String::new(),
            Span::Length(length) => ruler.length(*length),
            &Span::Size([x, y]) => ruler.size(Size::new(x, y)),
            &Span::Point([x, y]) => ruler.place(Point::new(x, y)),
            Span::Setting(name) => format!("--{name}"),
            Span::Remedy(remedy) => remedy.to_string(),
            Span::Pass => "pass".into(),
        };
        self.spans.iter().map(word).collect()
    }

    /// From a sentence that is worded with flags already, as a post's warnings are.
    pub fn with_flags(sentence: &str) -> Self {
        let mut text = Self::default();
        let mut rest = sentence;
        while let Some((before, flagged)) = rest.split_once("--") {
            let is_name = |c: char| c.is_ascii_lowercase() || c == '-';
            let (name, after) =
                flagged.split_at(flagged.find(|c| !is_name(c)).unwrap_or(flagged.len()));
            let starts_word =
                before.ends_with([' ', '(']) || (before.is_empty() && text.is_empty());
            if !starts_word || !name.starts_with(|c: char| c.is_ascii_lowercase()) {
                text.append(format!("{before}--{name}").into());
                rest = after;
                continue;
            }
            match before.strip_suffix("pass ") {
                Some(words) => text.append(super::text!("{}{pass} ", words)),
                None => text.append(before.into()),
            }
            match value_of(name, after) {
                Some(value) => {
                    text.append(Self::remedy(name, value));
                    rest = &after[1 + value.len()..];
                }
                None => {
                    text.append(Self::setting(name));
                    rest = after;
                }
            }
        }
        text.append(rest.into());
        text
    }
}

/// The value that follows a flag in a sentence, where that can be told from the words: `=no`, or an option's ` NAME=VALUE`.
fn value_of<'a>(name: &str, after: &'a str) -> Option<&'a str> {
    let rest = after.strip_prefix(if name == "option" { ' ' } else { '=' })?;
    let is_value = |c: char| c.is_ascii_alphanumeric() || "_=".contains(c);
    let value = rest.split(|c| !is_value(c)).next()?;
    let is_option = value
        .split_once('=')
        .is_some_and(|(_, own)| !own.is_empty());
    // A decimal point is not told from a full stop.
    let is_whole = !rest[value.len()..].starts_with('.');
    ((name == "option" && is_option && is_whole) || (name != "option" && value == "no"))
        .then_some(value)
}
