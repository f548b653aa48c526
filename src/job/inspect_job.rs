//! Which drawing to inspect, and how to read it.

use std::path::PathBuf;

use crate::error::Result;
use crate::settings::{Scope, Settings};

/// What [`inspect`](crate::inspect) is to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InspectJob {
    /// A DXF, DWG, SVG, PDF or AI file.
    pub drawing: PathBuf,
    /// Where to write an SVG of it with each trouble spot ringed, even if it is refused.
    pub picture: Option<PathBuf>,
    /// Only those for drawings count.
    pub(crate) settings: Settings,
}

impl InspectJob {
    /// A job that writes no picture.
    pub fn new(drawing: impl Into<PathBuf>) -> Self {
        Self {
            drawing: drawing.into(),
            picture: None,
            settings: Settings::default(),
        }
    }

    /// Sets what a flag of `kerfline inspect` sets, as in `job.set("layer", "BEND=ignore")`.
    ///
    /// # Errors
    /// If there is no such flag, or it does not take that value.
    pub fn set(&mut self, flag: &str, value: &str) -> Result<()> {
        self.settings.set_flag(Scope::Inspect, flag, &[value])
    }
}
