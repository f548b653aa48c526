//! The unsound shapes of a drawing, which are gathered so that all can be told at once, or left out.

use super::notes::rule_for;
use super::style::Style;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::Error;
use crate::geometry::{Contour, Point};

/// An error lists so many faults. The others are only counted, and ringed in the picture.
const MOST_LISTED: usize = 20;
/// Each way out is tried by reading the drawing again, so only so many are.
const MOST_TRIALS: usize = 8;

/// What is wrong with one shape, or with two that cross.
pub struct Fault {
    pub message: Text,
    /// How to mend the drawing.
    pub advice: &'static str,
    /// The likeliest first.
    pub ways_out: Vec<WayOut>,
    pub spots: Vec<Point>,
    /// What it covers. Nothing that this reaches, or that lies within it, is sound.
    pub ground: Vec<Contour>,
}

/// A setting that may get a drawing past a fault.
#[derive(Clone)]
pub struct WayOut {
    /// When it is the right one, as in "if they are one part".
    pub when: &'static str,
    pub setting: &'static str,
    pub value: String,
}

impl WayOut {
    pub fn switch(when: &'static str, setting: &'static str) -> Self {
        Self::new(when, setting, "yes".into())
    }

    pub fn new(when: &'static str, setting: &'static str, value: String) -> Self {
        Self {
            when,
            setting,
            value,
        }
    }

    /// The rules that would keep lines drawn in `style` from being cut, and leave those of an `outline` as they are.
    pub fn to_spare(style: &Style, outline: &Style) -> Vec<Self> {
        let (setting, name) = if style.layer != outline.layer {
            ("layer", &style.layer)
        } else if style.colour != outline.colour {
            ("colour", &style.colour)
        } else {
            return Vec::new();
        };
        vec![
            Self::new("to mark such lines", setting, rule_for(name, "mark")),
            Self::new("to leave them out", setting, rule_for(name, "ignore")),
        ]
    }

    fn remedy(&self) -> Text {
        Text::remedy(self.setting, &self.value)
    }
}

impl PartialEq for WayOut {
    /// They are the same however they are worded.
    fn eq(&self, other: &Self) -> bool {
        self.setting == other.setting && self.value == other.value
    }
}

impl Fault {
    /// For a drawing whose sound parts are cut.
    pub fn skipped(self) -> Diagnostic {
        Diagnostic::left_out(text!(
            "left out an unsound shape, with all that belongs to it: {}",
            self.message
        ))
        .at(self.spots)
    }
}

/// What comes of reading a drawing with some ways out.
pub enum Trial {
    Parts,
    /// There are none if it is refused for another reason.
    Faults(Vec<Fault>),
}

/// One error for all of `faults`. It offers only those ways out which a `trial` has found to give parts.
pub fn refusal(faults: &[Fault], trial: impl Fn(&[WayOut]) -> Trial) -> Error {
    let works = |way: &WayOut| matches!(trial(std::slice::from_ref(way)), Trial::Parts);
    let mut help: Vec<Text> = distinct(faults.iter().map(|fault| fault.advice))
        .into_iter()
        .map(Text::from)
        .collect();
    let all = distinct(
        faults
            .iter()
            .take(MOST_LISTED)
            .flat_map(|fault| &fault.ways_out),
    );
    let tried = all.into_iter().take(MOST_TRIALS);
    let working: Vec<_> = tried.filter(|way| works(way)).collect();
    let offer = |way: &WayOut| text!("{}, {pass} {}", way.when, way.remedy());
    help.extend(working.iter().map(|way| offer(way)));
    if working.is_empty()
        && let Some(together) = combined(faults, &trial)
    {
        let remedies = together.iter().map(WayOut::remedy);
        help.push(text!("or {pass} {} together", Text::joined(remedies, " ")));
    }
    let skip = WayOut::switch("to cut only the sound parts", "skip-bad");
    help.extend(works(&skip).then(|| offer(&skip)));
    let spots = faults.iter().flat_map(|fault| fault.spots.iter().copied());
    Error::drawing(listed(faults), Text::joined(help, "; ")).at(spots)
}

fn listed(faults: &[Fault]) -> Text {
    if let [only] = faults {
        return only.message.clone();
    }
    let messages = faults
        .iter()
        .take(MOST_LISTED)
        .map(|fault| fault.message.clone());
    let more = faults.len().saturating_sub(MOST_LISTED);
    let rest = (more > 0).then(|| text!("and {} more", more));
    text!(
        "it has {} faults:\n  - {}",
        faults.len(),
        Text::joined(messages.chain(rest), "\n  - ")
    )
}

/// The likeliest way out of each fault, and of those that show only once the first are mended, if that gives parts.
fn combined(faults: &[Fault], trial: impl Fn(&[WayOut]) -> Trial) -> Option<Vec<WayOut>> {
    const MOST_ROUNDS: usize = 3;
    let mut chosen = Vec::new();
    add_likeliest(faults, &mut chosen);
    for _ in 0..MOST_ROUNDS {
        let Trial::Faults(later) = trial(&chosen) else {
            return Some(chosen);
        };
        let before = chosen.len();
        add_likeliest(&later, &mut chosen);
        if chosen.len() == before {
            break;
        }
    }
    None
}

/// A setting that takes one value is added once.
fn add_likeliest(faults: &[Fault], chosen: &mut Vec<WayOut>) {
    for way in faults.iter().filter_map(|fault| fault.ways_out.first()) {
        let is_a_rule = way.value.contains('=');
        let is_known =
            |own: &WayOut| own.setting == way.setting && (!is_a_rule || own.value == way.value);
        if chosen.len() < MOST_TRIALS && !chosen.iter().any(is_known) {
            chosen.push(way.clone());
        }
    }
}

fn distinct<T: PartialEq>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for own in all {
        if !kept.contains(&own) {
            kept.push(own);
        }
    }
    kept
}
