//! Which instance to nest, and how.

use std::path::PathBuf;

use crate::error::Result;
use crate::nest::Budget;
use crate::settings::{Scope, Settings};

/// What [`nest`](crate::nest()) is to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NestJob {
    /// The instance to read.
    pub instance: PathBuf,
    /// The layout to write.
    pub out: PathBuf,
    /// Also writes a picture of each sheet beside the layout.
    pub pictures: bool,
    /// An earlier layout to go on from.
    pub resume: Option<PathBuf>,
    /// Only those for the search and for straight cuts count.
    pub(crate) settings: Settings,
}

impl NestJob {
    /// A job that places every part, by the default method, and writes no pictures.
    pub fn new(instance: impl Into<PathBuf>, out: impl Into<PathBuf>) -> Self {
        Self {
            instance: instance.into(),
            out: out.into(),
            pictures: false,
            resume: None,
            settings: Settings::default(),
        }
    }

    /// Sets what a flag of `kerfline nest` sets, as in `job.set("goal", "fill")`.
    ///
    /// # Errors
    /// If there is no such flag, or it does not take that value.
    pub fn set(&mut self, flag: &str, value: &str) -> Result<()> {
        self.settings.set_named(Scope::Nest, flag, &[value])
    }

    /// As [`CutJob::budget`](crate::CutJob::budget).
    pub fn budget(&self) -> Budget {
        Budget::of(&self.settings)
    }
}
