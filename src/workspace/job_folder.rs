//! A job as the app keeps it: one folder with `job.toml`, its drawings, its draft and its programs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::basis::Basis;
use super::ledger::{self, Ledger};
use super::results::{self, Sources};
use super::{files, load, orders, rack};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::input;
use crate::job::{Archive, CutJob, Document, TitledColumn, names, preview};
use crate::model::{Part, Sheet};
use crate::nest::Budget;
use crate::paths;
use crate::pipeline::{self, CutReport, Draft, LAYOUT, Prepared, Start};
use crate::post::Post;
use crate::settings::{SavedLayout, machine_names};
use crate::shop::rack::{JobProgress, RackJob};

pub(super) const JOB: &str = "job.toml";
pub(super) const DRAFT: &str = "nest.json";
pub(super) const PROGRAMS: &str = "programs";
const QUOTES: &str = "quote";
pub(super) const RESTART: &str = "restart";

#[derive(Clone)]
pub struct JobFolder {
    pub path: PathBuf,
}

/// The programs of one nest.
#[derive(Serialize)]
pub struct Programs {
    folder: String,
    pub(super) layout: SavedLayout,
    /// If it was planned on the rack.
    pub(super) progress: Option<JobProgress>,
    /// Why that is not known.
    trouble: Option<Error>,
}

fn program_digests(layouts: &[SavedLayout]) -> Vec<Option<&String>> {
    let of_layout = layouts.iter().flat_map(|saved| {
        let programs = saved.layout.sheets.iter().flat_map(Sheet::programs);
        programs.map(|name| saved.digests.get(name))
    });
    of_layout.collect()
}

impl JobFolder {
    /// Those on `shelf`, the last changed first.
    pub fn all(shelf: &Path) -> Vec<(Self, std::time::SystemTime)> {
        let job = |path: PathBuf| {
            path.join(JOB)
                .metadata()
                .ok()?
                .modified()
                .ok()
                .map(|changed| (Self { path }, changed))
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
        self.save(&document).map(|()| warnings)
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

    pub fn ledger(&self, document: &Document) -> Result<Ledger> {
        Ledger::read(&self.path, document)
    }

    /// Only if no dropped file waits for the operator's answer.
    pub fn settled_job(&self, document: &Document) -> Result<CutJob> {
        self.ledger(document)?.check_settled()?;
        self.job(document)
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
        load::prepared(&self.settled_job(document)?, warnings)
    }

    /// With the clamps that are drawn on `draft` among its keep-out zones.
    pub(super) fn prepared_for(
        &self,
        draft: &Draft,
        document: &Document,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Prepared> {
        load::prepared_around(&self.job(document)?, draft.zones(), warnings)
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

    /// Whether the programs were made from the draft and the job as they are now.
    pub fn is_posted(&self, draft: &Draft) -> Result<bool> {
        Ok(draft.posted && self.has_settings_of(draft, &self.basis(&self.document()?)))
    }

    /// The job's name is one of them, as it stands in its programs.
    fn has_settings_of(&self, draft: &Draft, basis: &Basis) -> bool {
        let mut namings = draft.nests.iter().map(|nest| &nest.cutting.naming);
        let is_renamed = namings.any(|naming| {
            !naming.names_files && naming.job.as_ref().is_some_and(|own| *own != self.name())
        });
        draft.basis == basis.whole && !is_renamed
    }

    pub(super) fn check_fresh(&self, draft: &Draft) -> Result<()> {
        if self.is_stale(draft)? {
            return Err(Error::stale(
                "the job has changed since it was nested",
                "nest it again",
            ));
        }
        Ok(())
    }

    /// Its offcuts are on the rack as they were, so it must stay so.
    pub fn check_unconfirmed(&self, draft: &Draft) -> Result<()> {
        for booking in draft
            .nests
            .iter()
            .filter_map(|nest| nest.cutting.booking.as_ref())
        {
            if rack::open(&self.job(&self.document()?)?.settings())?.is_begun(booking)? {
                return Err(Error::stale(
                    "sheets of this nest are confirmed as cut",
                    "undo that in the step Cut, or nest the job again",
                ));
            }
        }
        Ok(())
    }

    /// The draft with the job's settings as they are now, and its post.
    pub(super) fn ready_to_post(
        &self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Draft, Option<Post>)> {
        let mut draft = self.nested()?;
        self.check_fresh(&draft)?;
        let document = self.document()?;
        let job = self.settled_job(&document)?;
        let basis = self.basis(&document);
        if !self.has_settings_of(&draft, &basis) {
            let mut request = load::request(&job, warnings)?;
            request.book = draft.book();
            let date = &mut request.settings.output.date;
            *date = date.or(draft
                .nests
                .first()
                .and_then(|nest| nest.cutting.naming.date));
            draft.take_settings(&Prepared::new(request, warnings)?)?;
            draft.basis = basis.whole;
        }
        let mut settings = job.settings();
        let post = load::fit(load::post(settings.post())?, &mut settings)?;
        if draft
            .nests
            .iter()
            .any(|nest| nest.cutting.post != settings.post())
        {
            return Err(Error::stale(
                "the machine has changed since the job was nested",
                "nest the job again",
            ));
        }
        Ok((draft, post))
    }

    pub fn post(&self) -> Result<CutReport> {
        let mut warnings = Vec::new();
        let (mut draft, post) = self.ready_to_post(&mut warnings)?;
        let job = self.job(&self.document()?)?;
        let settings = job.settings();
        let threads = job.budget().thread_count();
        let mut nests = draft.nested(&job.out)?;
        let mut earlier = self.saved_layouts(&draft);
        for (nest, saved) in nests.iter_mut().zip(&earlier) {
            nest.keep_order_of(saved);
        }
        earlier.retain(|_| draft.posted);
        let made = pipeline::deliver(&nests, post.as_ref(), &settings.output.exports, threads)?;
        draft.take_numbers(&made.layouts);
        let sources = Sources::new(job.source_files());
        let report = orders::save_as_planned(&job, &nests, made, warnings)?;
        if program_digests(&earlier) != program_digests(&self.saved_layouts(&draft)) {
            self.remove_restarts(&sources)?;
        }
        draft.posted = true;
        draft.posting_diagnostics = report.diagnostics.clone();
        self.save_draft(&draft).map(|()| report)
    }

    /// Those that lie where the draft's nests are posted to. None, unless all are there.
    pub(super) fn saved_layouts(&self, draft: &Draft) -> Vec<SavedLayout> {
        let out = self.path.join(PROGRAMS);
        let nests = draft.nests.iter();
        let saved = nests.map(|nest| files::stored(&out.join(&nest.folder).join(LAYOUT)));
        saved.collect::<Option<_>>().unwrap_or_default()
    }

    /// A restart of other programs would spoil a plate of these. The earlier run keeps its own.
    fn remove_restarts(&self, sources: &Sources) -> Result<()> {
        let restarts = files::entries(&self.path.join(RESTART))
            .into_iter()
            .flat_map(|path| files::entries(&path).into_iter().chain([path]))
            .filter(|path| path.is_file());
        for path in restarts.filter(|path| results::has_a_sheets_name(path) && !sources.holds(path))
        {
            std::fs::remove_file(&path).map_err(|cause| Error::cannot_write(&path, &cause))?;
        }
        Ok(())
    }

    /// Those of the draft, or else whatever `kerfline cut` has left.
    pub fn programs(&self) -> Result<Vec<Programs>> {
        let job = self.job(&self.document()?)?;
        let out = self.path.join(PROGRAMS);
        let folders: Vec<String> = match self.draft().ok().flatten() {
            Some(draft) if draft.posted => {
                draft.nests.into_iter().map(|nest| nest.folder).collect()
            }
            _ if out.join(LAYOUT).exists() => vec![String::new()],
            _ => files::entries(&out)
                .iter()
                .filter_map(|path| Some(path.file_name()?.to_string_lossy().into()))
                .collect(),
        };
        let programs = |folder: String| {
            let layout = files::stored(&out.join(&folder).join(LAYOUT))?;
            let planned = RackJob::of(layout.cutting.as_ref()?, &layout.layout.sheets);
            let progress = planned.map(|planned| rack::open(&job.settings())?.progress(&planned));
            let (progress, trouble) = match progress.transpose() {
                Ok(progress) => (progress, None),
                Err(error) => (None, Some(error)),
            };
            Some(Programs {
                folder: format!("{PROGRAMS}/{folder}").trim_end_matches('/').into(),
                layout,
                progress,
                trouble,
            })
        };
        Ok(folders.into_iter().filter_map(programs).collect())
    }

    /// A file or folder among the job's results.
    pub fn result(&self, relative: &str) -> Result<PathBuf> {
        let real = |path: PathBuf| path.canonicalize().ok();
        let is_result = |path: &PathBuf| {
            real(self.path.clone()).is_some_and(|own| {
                [PROGRAMS, QUOTES, RESTART]
                    .iter()
                    .any(|name| path.starts_with(own.join(name)))
            })
        };
        let path = names::is_within(relative)
            .then(|| self.path.join(relative))
            .filter(|path| real(path.clone()).is_some_and(|path| is_result(&path)));
        path.ok_or_else(|| {
            Error::stale(
                format!("the job has no {relative:?}"),
                "make its programs again",
            )
        })
    }

    /// The folder for its quotes.
    pub fn quotes(&self) -> PathBuf {
        self.path.join(QUOTES)
    }

    pub fn quote_file(&self, name: &str) -> Result<PathBuf> {
        self.result(&format!("{QUOTES}/{name}"))
    }

    /// One of its results, but only while the results are those of the job and its nest as they are now.
    pub fn fresh_result(&self, relative: &str) -> Result<PathBuf> {
        if let Some(draft) = self.draft()? {
            self.check_fresh(&draft)?;
            if !self.is_posted(&draft)? {
                return Err(Error::stale(
                    "the nest or its settings have changed since its programs were made",
                    "make them again",
                ));
            }
        }
        self.result(relative)
    }

    /// Copies its programs to the machine's folder, and returns their place there.
    pub fn send(&self, warnings: &mut Vec<Diagnostic>) -> Result<PathBuf> {
        let settings = self.job(&self.document()?)?.settings();
        let to = super::destination(settings.output.send_to.as_deref())?;
        super::send(&self.fresh_result(PROGRAMS)?, Some(to), warnings)
    }
}
