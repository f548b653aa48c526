//! Every named field of a cut chart, declared once. Files, the app's editor and the posts' `chart` come from here.

use serde::Serialize;

use super::limits::{self, Limits};
use crate::model::Process::{self, Glass, Knife, Laser, OxyFuel, Plasma, Router, Saw, Waterjet};

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    Length,
    /// A length a minute.
    Feed,
    /// Any other number that lies between those of two rows, for a thickness between theirs.
    Amount,
    /// A number that selects something, and so is never between two.
    Code,
    Text,
}

#[derive(Serialize)]
pub struct ChartField {
    pub name: &'static str,
    pub measure: Measure,
    #[serde(skip)]
    pub range: Limits,
    /// Those for which the app offers it.
    pub processes: &'static [Process],
    pub help: &'static str,
}

/// The field that marks a row as untried.
pub const STARTING_FOR: &str = "starting-for";

const ALL: &[Process] = &[Plasma, Laser, OxyFuel, Waterjet, Router, Saw, Glass, Knife];
const BEAMS: &[Process] = &[Plasma, Laser, OxyFuel, Waterjet];
const PERCENT: Limits = 1.0..=100.0;
const SIZE: Limits = 0.0..=1000.0;
const CODE: Limits = 0.0..=9999.0;
const NONE: Limits = 0.0..=0.0;

macro_rules! fields {
    ($($name:literal $measure:ident $range:expr, $processes:expr, $help:literal;)*) => {
        &[$(ChartField {
            name: $name,
            measure: Measure::$measure,
            range: $range,
            processes: $processes,
            help: $help,
        }),*]
    };
}

/// Each with its measure, its range in millimetres, its processes and its help.
pub const CHART_FIELDS: &[ChartField] = fields! {
    "kerf" Length limits::KERF, ALL, "Width of the cut, or the bit's diameter";
    "feed" Feed limits::FEED, ALL, "Cutting speed";
    "pierce-delay" Amount limits::PIERCE_DELAY, BEAMS, "Seconds of piercing, or of preheating for oxy-fuel";
    "pierce-height" Length limits::TORCH_HEIGHT, BEAMS, "Above the plate";
    "cut-height" Length limits::TORCH_HEIGHT, BEAMS, "Above the plate";
    "amps" Code limits::AMPS, &[Plasma], "The cutter's current";
    "volts" Amount limits::VOLTS, &[Plasma], "The arc voltage that the height control keeps";
    "gas" Text NONE, &[Plasma, Laser, OxyFuel], "As in air, O2, N2 or O2/air";
    "pressure" Amount 0.0..=1e5, BEAMS, "In the unit that the controller takes";
    "power" Amount PERCENT, &[Laser], "In percent of full power";
    "focus" Length -100.0..=100.0, &[Laser], "Above the sheet's face";
    "condition" Code CODE, &[Laser], "The number of the controller's cutting condition";
    "plunge-feed" Feed limits::FEED, &[Plasma, Router, Knife], "Down to the cut height, or a bit's or a knife's into the sheet";
    "pass-depth" Length 0.01..=200.0, &[Router, Knife], "The most that one pass takes";
    "rpm" Code 1.0..=1e5, &[Router, Saw], "The spindle's speed";
    "tool" Code CODE, &[Router], "The bit's number in the controller's tool table";
    "pierce-power" Amount PERCENT, &[Laser], "In percent, while piercing";
    "pierce-condition" Code CODE, &[Laser], "The controller's condition for piercing";
    "stage2-height" Length limits::TORCH_HEIGHT, &[Plasma, Laser], "A second stage of the pierce, such as a jump over the puddle";
    "stage2-delay" Amount limits::PIERCE_DELAY, &[Plasma, Laser], "Its seconds";
    "stage2-power" Amount PERCENT, &[Laser], "Its power in percent";
    "stage3-height" Length limits::TORCH_HEIGHT, &[Plasma, Laser], "A third stage of the pierce";
    "stage3-delay" Amount limits::PIERCE_DELAY, &[Plasma, Laser], "Its seconds";
    "stage3-power" Amount PERCENT, &[Laser], "Its power in percent";
    "end-delay" Amount limits::PIERCE_DELAY, &[Plasma], "Seconds that the torch stays lit at the end of a cut";
    "cut-mode" Code 1.0..=3.0, &[Plasma], "A Powermax's mode: 1 normal, 2 constant pilot arc, 3 gouge";
    "small-under" Length SIZE, BEAMS, "Holes under this diameter are small";
    "small-feed" Feed limits::FEED, BEAMS, "The feed in them";
    "small-power" Amount PERCENT, &[Laser], "Their power in percent";
    "small-condition" Code CODE, &[Laser], "Their condition";
    "medium-under" Length SIZE, BEAMS, "Other contours no longer than a circle of this diameter are medium";
    "medium-feed" Feed limits::FEED, BEAMS, "The feed round them";
    "medium-power" Amount PERCENT, &[Laser], "Their power in percent";
    "medium-condition" Code CODE, &[Laser], "Their condition";
    "mark-feed" Feed limits::FEED, &[Plasma, Laser], "The feed for marks";
    "mark-power" Amount PERCENT, &[Laser], "Their power in percent of full power";
    "mark-condition" Code CODE, &[Laser], "Their condition";
    "source" Text NONE, ALL, "Where the figures come from";
    "starting-for" Text NONE, ALL, "The kind of cutter that these are only starting values for; empty once they are tried";
};

impl ChartField {
    pub fn named(name: &str) -> Option<&'static Self> {
        CHART_FIELDS.iter().find(|field| field.name == name)
    }

    pub fn has_unit(&self) -> bool {
        matches!(self.measure, Measure::Length | Measure::Feed)
    }
}
