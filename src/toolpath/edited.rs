//! A piece's paths as the operator's edits have left them.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::circuit::Circuit;
use super::cut::Cut;
use crate::diagnostic::Diagnostic;

/// One of a part's paths, with the kerf applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(tag = "kind", content = "index", rename_all = "kebab-case")]
pub enum PathId {
    Outline,
    Hole(usize),
    Slit(usize),
}

/// Where one piece differs from its part.
#[derive(Default)]
pub struct EditedPiece {
    /// They take the place of the part's.
    pub circuits: BTreeMap<PathId, Circuit>,
    pub skipped: BTreeSet<PathId>,
    /// The paths whose tabs are the operator's, if that is none at all too.
    pub retabbed: BTreeSet<PathId>,
    /// In place of the part's, which would go through the new tabs and round the skipped contours.
    pub roughing: Option<Vec<Cut>>,
    /// Of the edits that could not be followed as they are. They do not name the piece.
    pub remarks: Vec<Diagnostic>,
}
