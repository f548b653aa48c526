//! A folder that jobs are dropped into, and which of them are due.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, UNIX_EPOCH};

use super::{CutReport, cut, files};
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::job::{CutJob, FileKind, Input};

const ERROR: &str = ".error.txt";
/// In the folder of the results: for each job, the stamp that it had when it was last run.
const STAMPS: &str = ".stamps";

pub struct Inbox {
    folder: PathBuf,
    out: PathBuf,
    /// How long a job's files must stay the same.
    settle: Duration,
    /// For each job that is not yet run: its stamp, and since when it has had that.
    pub waiting: BTreeMap<PathBuf, (Option<String>, Instant)>,
}

/// A file or folder in the inbox.
pub struct Dropped {
    pub path: PathBuf,
    stamp: String,
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let is_shown = |name: &str| !name.starts_with(['.', '~']) && !name.ends_with(ERROR);
    let mut paths = files::entries(folder);
    paths.retain(|path| is_shown(&path.file_name().unwrap_or_default().to_string_lossy()));
    paths.sort();
    paths
}

/// Those of `among` whose names stand in a job file or cut list, or in a list that it names.
fn named_by<'a>(path: &Path, among: &'a [PathBuf]) -> Vec<&'a PathBuf> {
    let kind = FileKind::of(path).filter(|&kind| kind != FileKind::Drawing);
    let text = kind
        .and_then(|_| crate::input::read_any_text(path).ok())
        .unwrap_or_default()
        .0
        .to_lowercase()
        .replace('\\', "/");
    let cells: Vec<_> = text.split([',', ';', '\t', '|', '"', '\'', '\n', '/', ':', '@']).map(str::trim).collect();
    let is_named = |other: &&PathBuf| {
        let names = [other.file_name(), other.file_stem().filter(|_| FileKind::of(other) == Some(FileKind::Drawing))];
        *other != path
            && names.into_iter().flatten().any(|name| cells.contains(&&*name.to_string_lossy().to_lowercase()))
    };
    let own: Vec<_> = among.iter().filter(is_named).collect();
    let lists = own.iter().filter(|list| kind == Some(FileKind::Job) && FileKind::of(list) == Some(FileKind::List));
    own.iter().copied().chain(lists.flat_map(|list| named_by(list, among))).collect()
}

/// The jobs in a folder, each with the other entries that it names.
fn jobs(among: &[PathBuf]) -> Vec<(&PathBuf, Vec<&PathBuf>)> {
    let all: Vec<_> = among
        .iter()
        .filter(|path| path.is_dir() || FileKind::of(path).is_some())
        .map(|path| (path, named_by(path, among)))
        .collect();
    all.iter().filter(|(path, _)| all.iter().all(|(_, named)| !named.contains(path))).cloned().collect()
}

/// `None` while a file is locked, as Windows has it during a copy.
fn stamp(path: &Path, depth: usize, digest: &mut Digest) -> Option<()> {
    const SHARING_VIOLATION: i32 = 32;
    if path.is_dir() {
        return entries(path).iter().filter(|_| depth < 8).try_for_each(|inner| stamp(inner, depth + 1, digest));
    }
    digest.add(&*path.file_name().unwrap_or_default().to_string_lossy());
    if let Ok(about) = path.metadata() {
        let changed = about.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        digest.add(format!("{} {}", about.len(), changed.unwrap_or_default().as_nanos()));
    }
    let is_locked =
        cfg!(windows) && std::fs::File::open(path).is_err_and(|cause| cause.raw_os_error() == Some(SHARING_VIOLATION));
    (!is_locked).then_some(())
}

impl Inbox {
    pub fn new(folder: &Path, out: Option<&Path>, settle: Duration) -> Result<Self> {
        folder.read_dir().map_err(|cause| Error::cannot_read(folder, &cause))?;
        let out = out.map_or_else(|| folder.join("programs"), Path::to_owned);
        std::fs::create_dir_all(out.join(STAMPS)).map_err(|cause| Error::cannot_write(&out, &cause))?;
        files::check_apart(&out, folder)?;
        Ok(Self { folder: folder.into(), out, settle, waiting: BTreeMap::new() })
    }

    fn stamp_file(&self, job: &Path) -> PathBuf {
        self.out.join(STAMPS).join(job.file_name().unwrap_or_default())
    }

    /// A job that is new or changed, and has settled.
    pub fn next(&mut self) -> Option<Dropped> {
        let (mut all, mut waiting, out) = (entries(&self.folder), BTreeMap::new(), self.out.canonicalize().ok());
        all.retain(|path| !out.as_ref().zip(path.canonicalize().ok()).is_some_and(|(out, path)| out.starts_with(path)));
        for (job, named) in jobs(&all).into_iter().filter(|(job, _)| !job.is_dir() || !entries(job).is_empty()) {
            let mut digest = Digest::default();
            let now = [job]
                .into_iter()
                .chain(named)
                .try_for_each(|path| stamp(path, 0, &mut digest))
                .map(|()| digest.to_string());
            if now.is_none() || now != std::fs::read_to_string(self.stamp_file(job)).ok() {
                let known = self.waiting.remove(job).filter(|(before, _)| now.is_some() && *before == now);
                waiting.insert(job.clone(), known.unwrap_or((now, Instant::now())));
            }
        }
        self.waiting = waiting;
        let path = self
            .waiting
            .iter()
            .find(|(_, (stamp, since))| stamp.is_some() && since.elapsed() >= self.settle)?
            .0
            .clone();
        Some(Dropped { stamp: self.waiting.remove(&path)?.0?, path })
    }

    /// Cuts a job, with the settings that `adjust` puts on top of its own. The outer error is the inbox's.
    pub fn run(&self, dropped: &Dropped, adjust: impl Fn(CutJob) -> Result<CutJob>) -> Result<Result<CutReport>> {
        let (path, name) = (&dropped.path, dropped.path.file_name().unwrap_or_default());
        let (out, beside) = (self.out.join(name), path.with_file_name(format!("{}{ERROR}", name.display())));
        let work = || {
            let (mut job, inner) = (CutJob::default(), entries(path));
            let lists: Vec<_> = jobs(&inner)
                .into_iter()
                .map(|(own, _)| own)
                .filter(|own| FileKind::of(own).is_some_and(|kind| kind != FileKind::Drawing))
                .collect();
            job.read_defaults()?;
            job.add_inputs(
                if lists.is_empty() { vec![path] } else { lists }.into_iter().map(|own| Input::new(own, 1)),
            )?;
            let job = CutJob { out: out.clone(), ..adjust(job)? };
            cut(&job, &job.budget())
        };
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Error::crashed()));
        let stamp = (self.stamp_file(path), dropped.stamp.clone());
        match &outcome {
            Ok(report) => {
                _ = std::fs::remove_file(beside);
                let warnings: String = report.warnings.iter().map(|warning| format!("{warning}\r\n")).collect();
                files::write_together(&[(out.join("warnings.txt"), warnings), stamp])?;
            }
            Err(error) => {
                let earlier = if out.exists() {
                    format!("\r\nThe programs in {} are from an EARLIER version of it.\r\n", out.display())
                } else {
                    String::new()
                };
                let text = format!(
                    "No program was made for {}.\r\n\r\nWhat is wrong: {}\r\nWhat to do: {}\r\n{earlier}",
                    name.display(),
                    error.message(),
                    error.help()
                );
                files::write_together(&[(beside, text), stamp])?;
            }
        }
        Ok(outcome)
    }
}
