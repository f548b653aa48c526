//! How to read drawings.

use std::ops::Deref;

use super::rules::Rule;
use crate::model::Unit;
use crate::settings::operations::Operations;
use crate::settings::{Layer, Reading, Scope, Settings};

/// The settings for reading, with what the rest of the job knows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DrawingOptions {
    pub settings: Reading,
    pub job: JobFacts,
    /// Those that rules can name, besides the kinds' own.
    pub operations: Operations,
    /// Whether every line is worked where it lies, and none is taken for an outline.
    pub as_drawn: bool,
    /// How many of the first rules are the shop's, which are made for other drawings too.
    pub standing_rules: usize,
}

/// What a job knows that makes a guess about its inputs safe or unsafe. Lengths are in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct JobFacts {
    /// Of the sheet.
    pub thickness: Option<f64>,
    /// If the job's sheets or programs are in inches: the longest side that a part could have.
    pub longest_in_inch_job: Option<f64>,
    /// The machine's, which lists and drawings that name no unit are read in.
    pub unit: Unit,
}

impl JobFacts {
    /// Whether the job is in inches, and a part with so long a side in inches would fit its sheets.
    pub fn could_be_inches(&self, side: f64) -> bool {
        self.longest_in_inch_job
            .is_some_and(|longest| side * Unit::Inch.millimetres() <= longest)
    }
}

impl DrawingOptions {
    pub fn of(settings: &Settings) -> Self {
        let job = JobFacts {
            thickness: settings.thickness().ok().flatten(),
            longest_in_inch_job: settings.longest_in_inch_job(),
            unit: settings.unit(),
        };
        let is_rule = |name: &str| ["layer", "colour", "line-type"].contains(&name);
        let standing = settings
            .all_given()
            .iter()
            .filter(|given| given.layer < Layer::JobFile && is_rule(given.name));
        Self {
            settings: settings.reading.clone(),
            job,
            operations: settings.technique.operations.clone(),
            as_drawn: settings.technique.as_drawn,
            standing_rules: standing
                .map(|given| given.texts.len())
                .sum::<usize>()
                .min(settings.reading.roles.len()),
        }
    }

    /// Which lines get which operation. Of the rules that match, the last holds.
    pub fn rules(&self) -> Vec<Rule> {
        self.roles.iter().map(Rule::new).collect()
    }

    /// With one more setting, as a job file would give it. `None` if it cannot have that value.
    pub fn with(&self, setting: &str, value: &str) -> Option<Self> {
        let mut all = Settings::default();
        all.reading = self.settings.clone();
        all.set_named(Scope::Inspect, setting, &[value]).ok()?;
        Some(Self {
            settings: all.reading,
            ..self.clone()
        })
    }

    pub fn factor(&self) -> f64 {
        self.scale.unwrap_or(1.0)
    }
}

impl Deref for DrawingOptions {
    type Target = Reading;

    fn deref(&self) -> &Reading {
        &self.settings
    }
}
