//! One nest with all that is needed to plan and post it.

use std::path::PathBuf;

use crate::model::{Breakdown, Layout};
use crate::settings::Cutting;
use crate::toolpath::Sequence;

/// The nest of one material and thickness.
#[derive(Clone, Debug)]
pub struct Nested {
    /// As in "mild-steel 3 mm".
    pub stock: String,
    /// Where its results belong.
    pub folder: PathBuf,
    /// With the parts that were placed, in those quantities. The layout stores no others, and its programs must follow
    /// from that alone.
    pub cutting: Cutting,
    pub layout: Layout,
    /// One for each sheet, if it is cut from edge to edge.
    pub breakdowns: Vec<Breakdown>,
    pub sequence: Sequence,
}
