//! The shapes of leads, what one part has for itself, and what a post can write besides plain cuts.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LeadShape {
    /// Straight past a corner, or else an arc.
    #[default]
    Auto,
    Line,
    Arc,
    None,
}

impl LeadShape {
    pub const NAMES: [(&str, Self); 4] = [
        ("auto", Self::Auto),
        ("line", Self::Line),
        ("arc", Self::Arc),
        ("none", Self::None),
    ];
}

/// What holds for one part in place of the job's own. Lengths are in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OwnTechnique {
    pub kerf: Option<f64>,
    /// Their width, which is 0 for none.
    pub tabs: Option<f64>,
    pub tab_count: Option<usize>,
    pub lead: Option<LeadShape>,
    pub lead_length: Option<f64>,
}

impl OwnTechnique {
    /// With what it leaves unsaid taken from `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            kerf: self.kerf.or(other.kerf),
            tabs: self.tabs.or(other.tabs),
            tab_count: self.tab_count.or(other.tab_count),
            lead: self.lead.or(other.lead),
            lead_length: self.lead_length.or(other.lead_length),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// What a post can write besides plain cuts.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Abilities {
    pub slows: bool,
    /// Whether it can put the torch out and move on.
    pub coasts: bool,
    pub marks: bool,
    pub spots: bool,
    pub waits: bool,
    pub holds_height: bool,
    /// What each cut takes besides its moves along X and Y, if that is known.
    pub pierce_seconds: Option<f64>,
    /// Whether it can switch the beam on and off along a line, without stopping.
    #[serde(skip)]
    pub scans: bool,
    /// Whether it changes bits within a program, as the job has it.
    #[serde(skip)]
    pub changes_tools: bool,
    /// Whether it steers its knife.
    #[serde(skip)]
    pub turns: bool,
    /// Whether it gives each feed as a whole percentage of the job's.
    #[serde(skip)]
    pub counts_percent: bool,
}
