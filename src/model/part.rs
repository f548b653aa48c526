//! A part to be cut.

use serde::{Deserialize, Serialize};

use crate::geometry::Shape;

/// A part as drawn, in millimetres, with no kerf applied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub id: String,
    pub quantity: usize,
    #[serde(flatten)]
    pub shape: Shape,
}
