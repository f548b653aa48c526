//! What is done to a part besides cutting out its shape. Geometry is in the part's coordinates.

use serde::{Deserialize, Serialize};

use super::OperationKind;
use crate::geometry::{Chain, Shape};

/// A line within a part's shape: a slit, which is cut through along its middle, or a mark.
#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    pub kind: OperationKind,
    pub path: Chain,
    /// `None` if it is not from a drawing.
    pub drawn_as: Option<DrawnAs>,
}

/// An area that is engraved. It lies wholly on its part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fill {
    #[serde(flatten)]
    pub shape: Shape,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawn_as: Option<DrawnAs>,
}

/// An area that is cleared to a depth, or a hole that is drilled to one. It may run off its part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pocket {
    /// Its holes are islands.
    #[serde(flatten)]
    pub shape: Shape,
    pub depth: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawn_as: Option<DrawnAs>,
}

/// A gap that was drawn in an outline or a hole, to hold the part or the slug.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DrawnTab {
    /// Its middle, which lies on the contour.
    pub at: (f64, f64),
    pub width: f64,
}

/// The layer and colour that a contour or a feature has in its drawing, named as a rule would name them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DrawnAs {
    pub layer: String,
    pub colour: String,
    /// The one that they give it, unless that is just its kind's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub operation: Option<String>,
}

impl Feature {
    /// One that is from no drawing.
    #[cfg(test)]
    pub fn new(kind: OperationKind, path: Chain) -> Self {
        Self {
            kind,
            path,
            drawn_as: None,
        }
    }
}
