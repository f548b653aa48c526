//! The programs of a job in the app: making them from its draft, and finding them while they hold.

use std::path::PathBuf;

use serde::Serialize;

use super::basis::Basis;
use super::job_folder::{JobFolder, PROGRAMS, QUOTES, RESTART};
use super::results::{self, Sources};
use super::{files, load, orders, rack};
use crate::diagnostic::Diagnostic;
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::job::{CutJob, names};
use crate::model::Sheet;
use crate::pipeline::{self, CutReport, Draft, LAYOUT, Prepared};
use crate::post::Post;
use crate::settings::SavedLayout;
use crate::shop::rack::{JobProgress, RackJob};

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

/// All that a job's programs are made from.
pub(super) struct ReadyToPost {
    /// With the job's settings as they are now.
    pub draft: Draft,
    pub job: CutJob,
    pub post: Option<Post>,
}

fn program_digests(layouts: &[SavedLayout]) -> Vec<Option<&String>> {
    let of_layout = layouts.iter().flat_map(|saved| {
        let programs = saved.layout.sheets.iter().flat_map(Sheet::programs);
        programs.map(|name| saved.digests.get(name))
    });
    of_layout.collect()
}

impl JobFolder {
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

    /// Refused if the nest is stale.
    pub(super) fn ready_to_post(&self, warnings: &mut Vec<Diagnostic>) -> Result<ReadyToPost> {
        let mut draft = self.nested()?;
        let document = self.document()?;
        let basis = self.basis(&document);
        basis.check_holds_for(&draft)?;
        let job = self.settled_job(&document)?;
        if !self.has_settings_of(&draft, &basis) {
            let mut request = load::request(&job, warnings)?;
            request.book = draft.book();
            let nested_on = draft.nests.first().and_then(|own| own.cutting.naming.date);
            let output = &mut request.settings.output;
            output.date = output.date.or(nested_on);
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
        Ok(ReadyToPost { draft, job, post })
    }

    pub fn post(&self) -> Result<CutReport> {
        let mut warnings = Vec::new();
        let ReadyToPost {
            mut draft,
            job,
            post,
        } = self.ready_to_post(&mut warnings)?;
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
        warnings.extend(draft.nests.iter().flat_map(|nest| nest.turn_warnings()));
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
        let is_restart = |path: &&PathBuf| {
            path.is_file() && results::has_a_sheets_name(path) && !sources.holds(path)
        };
        let all = files::entries_two_deep(&self.path.join(RESTART));
        all.iter()
            .filter(is_restart)
            .try_for_each(|path| files::remove(path))
    }

    /// Those of the draft, or else whatever `kerfline cut` has left.
    pub fn programs(&self) -> Result<Vec<Programs>> {
        let job = self.saved_job()?;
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
        let document = self.document()?;
        self.ledger(&document)?.check_settled()?;
        if let Some(draft) = self.draft()? {
            let basis = self.basis(&document);
            basis.check_holds_for(&draft)?;
            if !(draft.posted && self.has_settings_of(&draft, &basis)) {
                return Err(Error::stale(
                    "the nest or its settings have changed since its programs were made",
                    "make them again",
                ));
            }
        }
        self.result(relative)
    }

    /// The same for the same programs, whatever their papers say.
    pub(super) fn digest_of_programs(&self) -> Result<String> {
        let layouts = self.draft()?.map(|draft| self.saved_layouts(&draft));
        let layouts = layouts.unwrap_or_default();
        let mut digest = Digest::default();
        for own in program_digests(&layouts).into_iter().flatten() {
            digest.add(own);
        }
        Ok(digest.to_string())
    }

    /// Copies the programs in one of its folders of results to the machine's folder, and returns their place there.
    pub fn send(&self, results: &str, warnings: &mut Vec<Diagnostic>) -> Result<PathBuf> {
        let settings = self.saved_job()?.settings();
        let to = super::destination(settings.output.send_to.as_deref())?;
        super::send(&self.fresh_result(results)?, Some(to), warnings)
    }
}
