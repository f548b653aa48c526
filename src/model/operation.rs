//! Named ways of working a feature. Lengths are in millimetres, and feeds in mm/min.

use std::fmt;

use serde::{Deserialize, Serialize};

/// In the order in which they are done, where nothing else decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OperationKind {
    /// Goes straight down into a round hole.
    Drill,
    /// Clears an area to a depth.
    Pocket,
    /// Engraves an area, line by line.
    Fill,
    /// Draws a line on the surface.
    Mark,
    /// Cuts right through.
    #[default]
    Cut,
}

impl OperationKind {
    pub const ALL: [Self; 5] = [Self::Drill, Self::Pocket, Self::Fill, Self::Mark, Self::Cut];

    /// Also the name of the operation that its features have, unless a rule gives them another.
    pub fn name(self) -> &'static str {
        ["drill", "pocket", "fill", "mark", "cut"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// Whether it only works the face.
    pub fn is_surface(self) -> bool {
        matches!(self, Self::Fill | Self::Mark)
    }
}

impl fmt::Display for OperationKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Whatever is `None` follows from the cut chart, the bit and the job.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Operation {
    /// In lower case.
    pub name: String,
    pub kind: OperationKind,
    /// The number of a router's bit.
    pub tool: Option<u32>,
    pub depth: Option<f64>,
    pub feed: Option<f64>,
    /// A laser's, in percent.
    pub power: Option<f64>,
    pub passes: Option<usize>,
    pub pass_depth: Option<f64>,
    /// How far a laser's focus drops for each further pass.
    pub z_step: Option<f64>,
    pub air: Option<bool>,
    pub gas: Option<String>,
    /// Whether the middle of the kerf follows a contour, and not its edge.
    pub is_on_line: bool,
    /// Lower ones come first.
    pub order: Option<u32>,
    /// From one line of a fill to the next.
    pub interval: Option<f64>,
    /// Of those lines, in degrees from the sheet's x.
    pub angle: Option<f64>,
    /// How far the head runs on in the dark at both ends of such a line.
    pub overscan: Option<f64>,
    /// How deep a drill goes before it backs out to clear its chips.
    pub peck: Option<f64>,
}

impl Operation {
    pub const USUAL_ORDER: u32 = 50;
    /// A cut that is meant to go through is drawn or set up to this many millimetres deeper than the sheet is thick.
    /// With more, it was made for another sheet.
    pub const MOST_BREAKTHROUGH: f64 = 1.0;

    /// A kind's own, with nothing said of it.
    pub fn plain(kind: OperationKind) -> Self {
        Self {
            name: kind.name().into(),
            kind,
            ..Self::default()
        }
    }

    /// Unless it is that of its kind.
    pub fn own_name(&self) -> Option<&str> {
        Some(self.name.as_str()).filter(|&name| name != self.kind.name())
    }
}
