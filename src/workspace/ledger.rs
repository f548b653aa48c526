//! What the app remembers of the files that were dropped on a job: how each list was read, what the last drop changed,
//! and what waits for the operator's answer.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::job::{Changes, Document, FolderNames, Merger, Row};
use crate::model::Unit;
use crate::paths::FileKind;
use crate::{input, pipeline};

/// Within the job's folder.
const LEDGER: &str = "dropped.json";
const FORMAT: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Ledger {
    format: u32,
    pub lists: Vec<ListRecord>,
    /// Those of the last drop, and those that still wait.
    pub revisions: Vec<RevisedDrawing>,
    /// Of the last drop, but for those of its lists.
    pub warnings: Vec<Diagnostic>,
}

/// A list, a ZIP or a job file.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ListRecord {
    pub name: String,
    /// Where it lay in the folder that was dropped. Its paths start there.
    pub folder: String,
    /// Such rows may have changed those of other lists, so they are not read again.
    pub is_pasted: bool,
    /// Whether its bare lengths are read as inches.
    pub inches: bool,
    /// Whether the operator has said so, and no machine's unit changes it.
    pub is_unit_chosen: bool,
    /// Whether the unit matters.
    pub has_bare_lengths: bool,
    /// Those that its rows have given. There are none until it is taken.
    pub keys: BTreeSet<String>,
    /// The list that it may be a revision of, or has replaced.
    pub revises: Option<String>,
    pub standing: Standing,
    /// Whether it came with the last drop or answer.
    pub is_new: bool,
    pub warnings: Vec<Diagnostic>,
    /// What it has changed, or would in place of the list that it revises.
    pub changes: Changes,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "is")]
pub enum Standing {
    #[default]
    Taken,
    Refused {
        faults: Vec<Diagnostic>,
    },
    /// The operator must say whether it adds to the list that it revises, or replaces that.
    Undecided,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct RevisedDrawing {
    pub name: String,
    /// Its part as it was, with the name that the earlier file has now.
    pub earlier: Row,
    /// Its part as it is read now.
    pub part: Row,
    /// The keys of the mends that were made for the earlier file, until the operator says whether they still hold.
    pub doubted: Vec<String>,
}

impl ListRecord {
    pub fn waits(&self) -> bool {
        !matches!(self.standing, Standing::Taken)
    }

    pub fn unit(&self) -> Unit {
        if self.inches {
            Unit::Inch
        } else {
            Unit::Millimetre
        }
    }
}

impl Ledger {
    /// Without the revisions of drawings that have left the job.
    pub fn read(folder: &Path, document: &Document) -> Result<Self> {
        let path = folder.join(LEDGER);
        if !path.exists() {
            return Ok(Self::default());
        }
        let damaged = |cause: serde_json::Error| {
            let help = "delete that file, and drop the job's lists again";
            Error::stored(format!("it is damaged: {cause}"), help).within(path.display())
        };
        let stored = serde_json::from_slice(&input::read(&path)?).map_err(damaged)?;
        pipeline::check_format(&stored, FORMAT)?;
        let mut ledger: Self = serde_json::from_value(stored).map_err(damaged)?;
        if !ledger.revisions.is_empty() {
            let rows = document.rows();
            let files = FolderNames::of(folder);
            let merger = Merger::new(&rows, &files);
            let is_cut = |own: &RevisedDrawing| !merger.places_of_drawing(&own.name).is_empty();
            ledger.revisions.retain(is_cut);
        }
        Ok(ledger)
    }

    /// A job that has only had new drawings gets no file.
    pub fn save(mut self, folder: &Path) -> Result<()> {
        let path = folder.join(LEDGER);
        let is_empty =
            self.lists.is_empty() && self.revisions.is_empty() && self.warnings.is_empty();
        if is_empty && !path.exists() {
            return Ok(());
        }
        self.format = FORMAT;
        files::write_together(&[(path, pipeline::json(&self)?)])
    }

    /// Refuses a job whose parts are in doubt.
    pub fn check_settled(&self) -> Result<()> {
        self.check_settled_by("settle that in the step Parts")
    }

    /// The same, where `help` says how to settle them.
    pub fn check_settled_by(&self, help: &str) -> Result<()> {
        let of_list = |list: &ListRecord| {
            let message = match (&list.standing, &list.revises) {
                (Standing::Taken, _) => return None,
                (Standing::Undecided, Some(earlier)) if *earlier == list.name => {
                    "it is not said whether it adds to the earlier list of that name, or replaces that".into()
                }
                (Standing::Undecided, Some(earlier)) => {
                    format!("it is not said whether it adds to {earlier}, or replaces that")
                }
                _ => "it could not be read, so the job may lack its parts and quantities".into(),
            };
            Some((list.name.clone(), message))
        };
        let doubted = self.revisions.iter().filter(|own| !own.doubted.is_empty());
        let of_drawings = doubted.map(|own| {
            let message = "it is not said whether the mends of its earlier file still hold";
            (own.name.clone(), message.into())
        });
        let doubts = self.lists.iter().filter_map(of_list).chain(of_drawings);
        Error::unless_none(doubts.map(|(name, message): (String, String)| {
            Error::job(message, help).within(Path::new(&name).display())
        }))
    }
}

/// Whether a job's folder has one.
pub fn is_in(folder: &Path) -> bool {
    folder.join(LEDGER).exists()
}

/// The lists whose unit changes with the job's machine, which is now that of `document`. Each comes with the folder
/// that it was dropped in.
pub fn follow_machine(
    folder: &Path,
    earlier: &Document,
    document: &Document,
) -> Result<Vec<(PathBuf, String)>> {
    let from = earlier.machine_unit(folder);
    let to = document.machine_unit(folder);
    if from == to {
        return Ok(Vec::new());
    }
    let mut ledger = Ledger::read(folder, earlier)?;
    let mut following = Vec::new();
    for path in files::entries(folder)
        .into_iter()
        .filter(|path| FileKind::has_rows(path))
    {
        match ledger
            .lists
            .iter_mut()
            .find(|list| path.ends_with(&list.name))
        {
            Some(list) if list.is_unit_chosen || list.unit() != from => {}
            Some(list) => {
                list.inches = to == Unit::Inch;
                following.push((path, list.folder.clone()));
            }
            None => following.push((path, String::new())),
        }
    }
    ledger.save(folder).map(|()| following)
}
