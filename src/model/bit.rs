//! One tool of a router's table.

use serde::{Deserialize, Serialize};

use crate::words::Ruler;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum BitKind {
    /// Cuts sideways, and goes straight down too.
    #[default]
    Mill,
    /// Only goes straight down.
    Drill,
    /// Only marks.
    Engraver,
}

impl BitKind {
    pub const NAMES: [(&str, Self); 3] = [
        ("mill", Self::Mill),
        ("drill", Self::Drill),
        ("engraver", Self::Engraver),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// Lengths are in millimetres, and feeds in mm/min. Whatever is `None` follows from the cut chart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bit {
    pub number: u32,
    pub kind: BitKind,
    pub diameter: f64,
    pub feed: Option<f64>,
    pub plunge_feed: Option<f64>,
    pub rpm: Option<u32>,
    pub pass_depth: Option<f64>,
}

/// How a program gets from one bit to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ToolChange {
    M6,
    /// Each bit has a program of its own.
    Files,
}

impl Bit {
    /// A hole whose diameter is this near to a bit's is made by going straight down.
    pub const SAME_DIAMETER: f64 = 0.04;
    /// In millimetres: how much of a drill's point may go into the spoilboard unasked. That of a 10 mm drill does.
    pub const LONGEST_POINT_THROUGH: f64 = 3.0;
    /// In millimetres: what an engraver takes in one pass, and the deepest mark that it makes unasked.
    pub const DEEPEST_ENGRAVING: f64 = 1.0;

    pub fn is_as_wide_as(&self, width: f64) -> bool {
        (self.diameter - width).abs() <= Self::SAME_DIAMETER
    }

    /// How far its point must come out of the sheet's back, for a hole to be whole. A twist drill's is a cone of 118°.
    pub fn point_length(&self) -> f64 {
        if self.kind == BitKind::Drill {
            0.3 * self.diameter
        } else {
            0.0
        }
    }

    /// As in "T2 5 mm drill".
    pub fn worded(&self, ruler: Ruler) -> String {
        format!(
            "T{} {} {}",
            self.number,
            ruler.length(self.diameter),
            self.kind.name()
        )
    }
}
