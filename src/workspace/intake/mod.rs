//! Takes dropped files and pasted rows into a job of the app.

mod drawings;
mod lists;
mod pasting;
mod sorting;
#[cfg(test)]
mod tests;

use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::files;
use super::job_folder::{JOB, JobFolder};
use super::ledger::{Ledger, ListRecord};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::input;
use crate::job::{Document, FolderNames, Row, RowReader, names};
use crate::model::Unit;
use crate::paths::FileKind;
pub use pasting::Paste;

/// In one job. The table of parts is made for a fifth of this.
const MOST_ROWS: usize = 10_000;

#[derive(Clone, Copy)]
pub struct DroppedFile<'a> {
    /// Its name, after its folders if it was dropped in one.
    pub path: &'a str,
    pub bytes: &'a [u8],
}

/// What the operator says of a list or of revised drawings.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", tag = "is")]
pub enum Answer {
    /// By the job's settings as they are now, and in another unit if one is given.
    ReadAgain {
        list: String,
        inches: Option<bool>,
    },
    Add {
        list: String,
    },
    Replace {
        list: String,
    },
    /// The job goes on without it.
    Dismiss {
        list: String,
    },
    RemoveRows {
        list: String,
    },
    KeepMends {
        drawings: Vec<String>,
    },
    DropMends {
        drawings: Vec<String>,
    },
    /// The new file is another part, and no revision.
    KeepBoth {
        drawing: String,
    },
}

/// One change to a job's parts, which is saved as a whole.
struct Intake<'a> {
    folder: &'a JobFolder,
    /// Its parts are in `rows`.
    document: Document,
    rows: Vec<Row>,
    ledger: Ledger,
    files: FolderNames,
    reader: RowReader,
    /// The drawings that have just been added.
    fresh: FxHashSet<String>,
}

/// How a file was saved.
struct Kept {
    name: String,
    /// The name that its earlier version has now, if that was another.
    aside: Option<String>,
}

impl JobFolder {
    /// Keeps drawings, cut lists, ZIPs and job files, and adds their parts. Bare lengths are in `unit`, or else in the
    /// machine's. A list that is refused is no error here: it holds the job up until it is settled.
    pub fn add_files(&self, dropped: &[DroppedFile], unit: Option<Unit>) -> Result<()> {
        let mut intake = Intake::begin(self, unit)?;
        intake.forget_news();
        intake.take_all(dropped)?;
        intake.save()
    }

    pub fn settle(&self, answer: Answer) -> Result<()> {
        let mut intake = Intake::begin(self, None)?;
        match answer {
            Answer::ReadAgain { list, inches } => intake.read_again(&list, inches)?,
            Answer::Add { list } => intake.decide(&list, false)?,
            Answer::Replace { list } => intake.decide(&list, true)?,
            Answer::Dismiss { list } => intake.dismiss(&list)?,
            Answer::RemoveRows { list } => intake.remove_rows(&list)?,
            Answer::KeepMends { drawings } => intake.settle_mends(&drawings, true),
            Answer::DropMends { drawings } => intake.settle_mends(&drawings, false),
            Answer::KeepBoth { drawing } => intake.keep_both(&drawing)?,
        }
        intake.save()
    }
}

impl<'a> Intake<'a> {
    fn begin(folder: &'a JobFolder, unit: Option<Unit>) -> Result<Self> {
        let document = folder.document()?;
        let mut reader = document.row_reader(&folder.path);
        reader.unit = unit.unwrap_or(reader.unit);
        Ok(Self {
            folder,
            rows: document.rows(),
            ledger: Ledger::read(&folder.path, &document)?,
            document: document.with_parts(Vec::new()),
            files: FolderNames::of(&folder.path),
            reader,
            fresh: FxHashSet::default(),
        })
    }

    /// All of the last drop but its open questions.
    fn forget_news(&mut self) {
        self.ledger.warnings.clear();
        self.ledger.revisions.retain(|own| !own.doubted.is_empty());
        for list in self.ledger.lists.iter_mut().filter(|list| !list.waits()) {
            list.is_new = false;
            list.changes = Default::default();
        }
    }

    /// Drawings go first, as lists and job files name them.
    fn take_all(&mut self, dropped: &[DroppedFile]) -> Result<()> {
        let wanted = sorting::wanted(dropped, &self.reader.lists, &mut self.ledger.warnings)?;
        let paths: Vec<_> = wanted.iter().map(|file| file.path).collect();
        let names = self.files.names_for(&paths);
        let named = names.iter().zip(&wanted);
        let named = named.map(|(name, file)| (name.as_str(), file.bytes));
        let kept = self.keep(named)?;
        let mut drawings = Vec::new();
        let mut lists = Vec::new();
        for (kept, path) in kept.into_iter().zip(paths) {
            match FileKind::of(&kept.name) {
                Some(FileKind::Drawing) | None => drawings.push(kept),
                Some(kind) => lists.push((kind == FileKind::Job, kept, path)),
            }
        }
        self.take_drawings(&drawings);
        lists.sort_by_key(|(is_job_file, ..)| *is_job_file);
        for (_, kept, path) in lists {
            let record = ListRecord {
                folder: path.rsplit_once('/').unwrap_or_default().0.into(),
                inches: self.reader.unit == Unit::Inch,
                ..self.make_way_for(kept)
            };
            self.take_list(record)?;
        }
        Ok(())
    }

    /// Saves files under these names. Another file of the same name is put aside.
    fn keep<'b>(&mut self, named: impl Iterator<Item = (&'b str, &'b [u8])>) -> Result<Vec<Kept>> {
        let folder = &self.folder.path;
        let mut all = Vec::new();
        let mut writes = Vec::new();
        for (name, bytes) in named {
            let (stem, extension) = names::stem_and_extension(name);
            let name = names::unused(stem, extension, |name| name.eq_ignore_ascii_case(JOB));
            let name = self.files.get(&name).map_or(name.clone(), String::from);
            let earlier = input::read(&folder.join(&name)).ok();
            let mut aside = None;
            if earlier.as_deref() != Some(bytes) {
                if let Some(earlier) = earlier {
                    let is_taken = |name: &str| self.files.get(name).is_some();
                    let stem = names::stem_and_extension(&name).0;
                    let own = names::unused(&format!("{stem} earlier"), extension, is_taken);
                    self.files.add(&own);
                    writes.push((folder.join(&own), earlier.into()));
                    aside = Some(own);
                }
                self.files.add(&name);
                writes.push((folder.join(&name), std::borrow::Cow::from(bytes)));
            }
            all.push(Kept { name, aside });
        }
        files::write_together(&writes).map(|()| all)
    }

    /// As the ledger keeps it, which goes with the folder wherever that is moved.
    fn relative(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.moved(&self.folder.path, Path::new(""))
    }

    /// The ledger goes first, so that no crash leaves a job that has lost its open question.
    fn save(self) -> Result<()> {
        check_row_count(self.rows.len())?;
        let document = self.document.with_parts(self.rows);
        self.folder.job(&document)?;
        self.ledger.save(&self.folder.path)?;
        self.folder.save(&document)
    }
}

fn check_row_count(rows: usize) -> Result<()> {
    if rows > MOST_ROWS {
        return Err(Error::job(
            format!("the job would have {rows} rows of parts, and the limit is {MOST_ROWS}"),
            "split it into several jobs",
        ));
    }
    Ok(())
}
