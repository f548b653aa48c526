//! A job as the app keeps it: one folder with `job.toml`, its drawings, its draft and its programs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::basis::Basis;
use super::ledger::{self, Ledger};
use super::{files, load, rack};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::input;
use crate::job::{Archive, CutJob, Document, TitledColumn, names, preview};
use crate::model::{Part, Sheet};
use crate::nest::Budget;
use crate::paths;
use crate::pipeline::{self, Draft, Prepared, Start};
use crate::settings::machine_names;
use crate::shop::rack::Rack;

pub(super) const JOB: &str = "job.toml";
pub(super) const DRAFT: &str = "nest.json";
pub(super) const PROGRAMS: &str = "programs";
pub(super) const QUOTES: &str = "quote";
pub(super) const RESTART: &str = "restart";

#[derive(Clone)]
pub struct JobFolder {
    pub path: PathBuf,
}

impl JobFolder {
    /// Those on `shelf`, the last changed first.
    pub fn all(shelf: &Path) -> Vec<(Self, std::time::SystemTime)> {
        let job = |path: PathBuf| {
            let changed = files::written(&path.join(JOB))?;
            Some((Self { path }, changed))
        };
        let mut jobs: Vec<_> = files::entries(shelf).into_iter().filter_map(job).collect();
        jobs.sort_by_key(|(_, changed)| std::cmp::Reverse(*changed));
        jobs
    }

    pub fn open(shelf: &Path, name: &str) -> Result<Self> {
        let path =
            Some(shelf.join(name)).filter(|path| names::is_within(name) && path.join(JOB).exists());
        path.map(|path| Self { path }).ok_or_else(|| {
            Error::stale(
                format!("there is no job {name:?}"),
                "choose one from the list",
            )
        })
    }

    /// With the choices of the job that was changed last.
    pub fn create(shelf: &Path, name: &str) -> Result<Self> {
        let last = Self::all(shelf)
            .into_iter()
            .find_map(|(job, _)| job.document().ok());
        let job = Self {
            path: shelf.join(names::unused(&names::plain(name), "", |name| {
                shelf.join(name).exists()
            })),
        };
        let has_usual = CutJob::of_defaults().is_ok_and(|job| !job.post.is_empty());
        let first = machine_names().into_iter().next().filter(|_| !has_usual);
        let choices = last.unwrap_or_default().choices(PROGRAMS);
        let choices = super::setups::for_new_job(choices.with_machine_or(first))?;
        job.save(&choices).map(|()| job)
    }

    /// For a new job with no machine, whose pages and programs are then in that unit.
    pub fn take_unit(&self, inches: bool) -> Result<()> {
        let mut document = self.document()?;
        let settings = self.job(&document)?.settings();
        if settings.named_machine.is_some() || settings.machine.inches == inches {
            return Ok(());
        }
        document.set_text("output-units", if inches { "in" } else { "mm" });
        self.save(&document)
    }

    pub fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into()
    }

    pub fn document(&self) -> Result<Document> {
        let document = Document::read(&self.path.join(JOB))?.in_millimetres(&self.path);
        document.with_rows(&self.path, &mut Vec::new())
    }

    /// Only if it is sound.
    pub fn save(&self, document: &Document) -> Result<()> {
        self.job(document)?;
        self.complete_basis()?;
        files::write_together(&[(self.path.join(JOB), document.to_toml()?)])
    }

    /// Saves what the operator has made of the document. On a machine of another unit, its lists are read again.
    pub fn change(&self, document: Document) -> Result<Vec<Diagnostic>> {
        let mut warnings = Vec::new();
        let earlier = self.document()?;
        self.job(&document)?;
        let lists = ledger::follow_machine(&self.path, &earlier, &document)?;
        let document = document
            .with_rows_for_machine(&earlier, &self.path, &lists, &mut warnings)
            .with_names_read(&earlier, &self.path);
        warnings.extend(self.save_keeping_nest(&document)?);
        Ok(warnings)
    }

    /// A nest of the first release does not say what its placements rest on. That can be added until the job changes.
    fn complete_basis(&self) -> Result<()> {
        if let Ok(Some(mut draft)) = self.draft()
            && draft.nest_basis.is_none()
            && let Ok(basis) = self.document().map(|document| self.basis(&document))
            && draft.basis == basis.whole
        {
            draft.nest_basis = Some(basis.of_nest);
            self.save_draft(&draft)?;
        }
        Ok(())
    }

    pub fn job(&self, document: &Document) -> Result<CutJob> {
        let mut job = document.job(&self.path.join(JOB))?;
        job.out = self.path.join(PROGRAMS);
        Ok(job)
    }

    /// The job as it is saved.
    pub(super) fn saved_job(&self) -> Result<CutJob> {
        self.job(&self.document()?)
    }

    /// The one that the job's settings name.
    pub(super) fn rack(&self) -> Result<Rack> {
        rack::open(&self.saved_job()?.settings())
    }

    pub fn ledger(&self, document: &Document) -> Result<Ledger> {
        Ledger::read(&self.path, document)
    }

    /// Only if no dropped file waits for the operator's answer.
    pub fn settled_job(&self, document: &Document) -> Result<CutJob> {
        self.ledger(document)?.check_settled()?;
        self.job(document)
    }

    /// Programs that were made before a file was dropped may not be those that are wanted.
    pub fn check_settled(&self) -> Result<()> {
        self.ledger(&self.document()?)?.check_settled()
    }

    /// The columns of a list that has been dropped, or of the first in a ZIP.
    pub fn columns(&self, name: &str) -> Result<Vec<TitledColumn>> {
        let path = self.path.join(names::plain(name));
        let lists = self.document()?.lists(&self.path);
        if paths::FileKind::of(&path) != Some(paths::FileKind::Archive) {
            return preview(&path, &lists);
        }
        let archive = Archive::open(&path)?;
        let first = archive
            .lists(&lists)
            .first()
            .map(|list| preview(list, &lists));
        let columns = first.unwrap_or(Ok(Vec::new()));
        columns.map_err(|error| error.with_each(|fault| archive.shown(fault)))
    }

    /// Reads the job's drawings, and checks its settings.
    pub fn prepared(
        &self,
        document: &Document,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Prepared> {
        load::prepared_around(&self.settled_job(document)?, Vec::new(), warnings)
    }

    /// With the clamps that are drawn on `draft` among its keep-out zones.
    pub(super) fn prepared_for(
        &self,
        draft: &Draft,
        document: &Document,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Prepared> {
        load::prepared_around(&self.settled_job(document)?, draft.zones(), warnings)
    }

    /// A new draft, which is not yet saved. If it `resumes`, the search goes on from the saved one. `listening` may add to the job's budget, and `watch` is as for [`Draft::nest`].
    pub fn nest(
        &self,
        resumes: bool,
        listening: impl FnOnce(Budget) -> Budget,
        watch: impl Fn(Arc<Vec<Part>>, Vec<Sheet>) + Clone + Send + Sync + 'static,
    ) -> Result<Draft> {
        let document = self.document()?;
        let budget = listening(self.job(&document)?.budget()).started();
        let basis = self.basis(&document);
        let mut warnings = Vec::new();
        let earlier = if resumes {
            Some(self.nested()?)
        } else {
            self.draft().ok().flatten()
        };
        if earlier.is_none() && self.drawn_clamps().is_err() {
            warnings.push(Diagnostic::left_out(text!(
"the clamps that were drawn on the earlier nest are lost, as that cannot be read: draw them again"
)));
        }
        let prepared = match &earlier {
            Some(earlier) => self.prepared_for(earlier, &document, &mut warnings)?,
            None => self.prepared(&document, &mut warnings)?,
        };
        let start = match &earlier {
            Some(own) if resumes => self.check_unconfirmed(own).map(|()| Start::From(own))?,
            _ => Start::Afresh(earlier.as_ref()),
        };
        let mut draft = Draft::nest(prepared, start, &budget, watch, warnings)?;
        basis.give_to(&mut draft);
        Ok(draft)
    }

    pub(super) fn basis(&self, document: &Document) -> Basis {
        Basis::of(
            document,
            &self.path,
            &self.job(document).unwrap_or_default(),
        )
    }

    /// Whether the job has changed in a way that needs a new nest.
    pub fn is_stale(&self, draft: &Draft) -> Result<bool> {
        Ok(!self.basis(&self.document()?).holds_for(draft))
    }

    pub fn draft(&self) -> Result<Option<Draft>> {
        let path = self.path.join(DRAFT);
        path.exists()
            .then(|| Draft::read(&input::read_text(&path)?))
            .transpose()
    }

    pub fn nested(&self) -> Result<Draft> {
        self.draft()?
            .ok_or_else(|| Error::stale("the job is not nested", "nest it first"))
    }

    pub fn save_draft(&self, draft: &Draft) -> Result<()> {
        files::write_together(&[(self.path.join(DRAFT), pipeline::json(draft)?)])
    }

    pub(super) fn check_fresh(&self, draft: &Draft) -> Result<()> {
        self.basis(&self.document()?).check_holds_for(draft)
    }
}
