//! What to change when a saved nest is posted again.

use std::path::PathBuf;

use super::CutJob;
use crate::error::Result;
use crate::settings::{Machine, Scope, Settings};

/// What [`repost`](crate::repost) is to do. Whatever it leaves unsaid stays as the layout has it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RepostJob {
    /// A `layout.json` that [`cut`](crate::cut) wrote.
    pub layout: PathBuf,
    /// The folder for the new programs.
    pub out: PathBuf,
    /// For a restart: the number of a sheet, and that of the first part to cut on it, as its picture has them.
    /// A layout of one sheet needs no sheet's number.
    pub from: Option<(Option<usize>, usize)>,
    /// Which of that part's contours, if the restart is not at its first. Part 0 has the cuts that belong to no part.
    pub(crate) contour: Option<usize>,
    /// The pieces to cut alone.
    pub(crate) only: Vec<PieceOfSheet>,
    pub(crate) measured: Option<MeasuredPlate>,
    /// The shop's cut chart and machine.
    pub(crate) defaults: CutJob,
    /// Flags and their values, which are known to be sound.
    pub(crate) changes: Vec<(String, Vec<String>)>,
}

/// By the numbers on the pictures.
#[derive(Clone, Copy, Debug)]
pub struct PieceOfSheet {
    pub sheet: Option<usize>,
    pub piece: usize,
}

/// Two points of a crooked plate as they were typed, in the program's coordinates.
#[derive(Clone, Debug)]
pub struct MeasuredPlate {
    /// Needed only where nothing else says which sheet lies on the table.
    pub sheet: Option<usize>,
    /// The corner that should be at X0 Y0.
    pub corner: String,
    /// Far along one of the edges that meet there.
    pub edge: String,
}

impl RepostJob {
    /// A job that changes nothing yet.
    pub fn new(layout: impl Into<PathBuf>, out: impl Into<PathBuf>) -> Self {
        Self {
            layout: layout.into(),
            out: out.into(),
            from: None,
            contour: None,
            only: Vec::new(),
            measured: None,
            defaults: CutJob::default(),
            changes: Vec::new(),
        }
    }

    /// Sets what a flag of `kerfline post` sets, as in `job.set("post", "hypertherm")`.
    ///
    /// # Errors
    /// If there is no such flag, or it does not take that value.
    pub fn set(&mut self, flag: &str, value: &str) -> Result<()> {
        self.applied_to(Settings::default())?
            .set_flag(Scope::Post, flag, &[value])?;
        self.changes.push((flag.into(), vec![value.into()]));
        Ok(())
    }

    /// Whether it is for a sheet that lies on the table already.
    pub(crate) fn is_mid_sheet(&self) -> bool {
        self.from.is_some() || !self.only.is_empty() || self.measured.is_some()
    }

    pub(crate) fn is_changed(&self, flag: &str) -> bool {
        self.changes.iter().any(|(own, _)| own == flag)
    }

    pub(crate) fn applied_to(&self, mut settings: Settings) -> Result<Settings> {
        for (flag, texts) in &self.changes {
            if flag == "machine" {
                // Nothing of the table that the nest was made for holds on another.
                settings.machine = Machine::default();
            }
            settings.set_flag(Scope::Post, flag, texts)?;
        }
        Ok(settings)
    }
}
