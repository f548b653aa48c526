//! What the operator has decided about cutting one piece.
//!
//! A place is a point on the edge of the part as drawn, and belongs to the contour that is nearest to it. So it stays true
//! wherever the piece lies, and whatever the kerf. Lengths are in millimetres.

use serde::{Deserialize, Serialize};

/// The edits of one piece. Whatever they leave open is planned as usual.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct HandEdits {
    /// Its place in the order of cutting, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turn: Option<usize>,
    /// Where the cuts of contours start.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub starts: Vec<(f64, f64)>,
    /// A contour that has any of these has no others.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tabs: Vec<HandTab>,
    /// A place on each contour that gets none of the job's tabs, nor those of its drawing.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub no_tabs: Vec<(f64, f64)>,
    /// A place on each contour or open cut that is left uncut.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skips: Vec<(f64, f64)>,
}

/// A tab that the operator has placed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HandTab {
    /// Its middle.
    pub at: (f64, f64),
    /// With none, it follows the job's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
}

impl HandEdits {
    /// The most places that one piece may have.
    pub const MOST_PLACES: usize = 1000;

    /// Whether the piece is planned as usual.
    pub fn is_empty(&self) -> bool {
        self.turn.is_none() && !self.changes_contours()
    }

    /// Whether there is more to them than a turn.
    pub fn changes_contours(&self) -> bool {
        self.places().next().is_some()
    }

    /// All that they name.
    pub fn places(&self) -> impl Iterator<Item = (f64, f64)> {
        let plain = self.starts.iter().chain(&self.no_tabs).chain(&self.skips);
        plain.copied().chain(self.tabs.iter().map(|tab| tab.at))
    }

    /// Those of the contours, for a piece with another turn.
    pub fn with_turn(&self, turn: Option<usize>) -> Self {
        Self {
            turn,
            ..self.clone()
        }
    }
}
