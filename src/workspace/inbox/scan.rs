//! Which entries of a folder are jobs, and which files each depends on.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ERROR;
use super::needs::Needs;
use crate::digest::Digest;
use crate::paths::{self, Drawings, FileKind};
use crate::spelling::folded;
use crate::workspace::files;

/// Folders are looked into this deep, so that a link to a folder above has an end.
const DEEPEST: usize = 8;

/// A file or folder that is a job.
pub struct Dropped {
    pub path: PathBuf,
    /// The other files and folders that it is made from.
    needed: Vec<PathBuf>,
    /// The entries beside it that are no jobs only because it seems to name them.
    pub held_back: Vec<PathBuf>,
}

/// In order, and without hidden files and notes of errors.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let is_shown = |name: &str| !name.starts_with(['.', '~']) && !name.ends_with(ERROR);
    let mut paths = files::entries(folder);
    paths.retain(|path| is_shown(&path.file_name().unwrap_or_default().to_string_lossy()));
    paths.sort();
    paths
}

/// The jobs among a folder's entries: all that no list or job file beside them names.
pub fn jobs(among: &[PathBuf]) -> Vec<Dropped> {
    let by_place: Places = among
        .iter()
        .filter_map(|entry| Some((place(entry)?, entry)))
        .collect();
    let mut named = FxHashSet::default();
    let mut jobs = Vec::new();
    for path in among {
        if path.is_dir() {
            jobs.extend(folder_job(path));
        } else if FileKind::of(path).is_some() {
            let job = file_job(path, &by_place);
            named.extend(job.needed.iter().cloned());
            jobs.push(job);
        }
    }
    let drawings = Drawings::among(among);
    let lists = among.iter().filter(|path| FileKind::has_rows(path));
    let orders: FxHashSet<_> = lists.map(|list| stem(list)).collect();
    // A DWG or PDF beside its DXF is the same part, and a PDF beside a list of its name is the order on paper.
    let is_twin = |path: &Path| {
        let has_better = !paths::is_plain_drawing(path) && drawings.better_than(path).is_some();
        has_better || (paths::is_paper(path) && orders.contains(&stem(path)))
    };
    jobs.retain(|job| !named.contains(&job.path) && !is_twin(&job.path));
    jobs
}

fn stem(path: &Path) -> String {
    folded(&path.file_stem().unwrap_or_default().to_string_lossy())
}

/// A folder's entries, each by its [`place`].
type Places<'a> = FxHashMap<PathBuf, &'a PathBuf>;

fn file_job(path: &Path, by_place: &Places) -> Dropped {
    let needs = Needs::of(path);
    // A file within a folder that lies beside the job stands for all of that folder.
    let as_entry = |file: &PathBuf| {
        let entry = place(file)?
            .ancestors()
            .find_map(|above| by_place.get(above).copied());
        Some(entry.unwrap_or(file).clone())
    };
    let mut needed = Vec::new();
    for run in &needs.runs {
        let in_order: BTreeSet<_> = run.iter().filter_map(as_entry).collect();
        needed.extend(in_order.into_iter().filter(|entry| entry != path));
    }
    let held_back = if needs.is_guess {
        needed.clone()
    } else {
        Vec::new()
    };
    Dropped {
        path: path.into(),
        needed,
        held_back,
    }
}

/// `None` while it is empty. It needs what its lists name outside it.
fn folder_job(folder: &Path) -> Option<Dropped> {
    let inner = Some(entries(folder)).filter(|inner| !inner.is_empty())?;
    let own = place(folder)?;
    let mut needed: Vec<_> = inner
        .iter()
        .flat_map(|path| Needs::of(path).runs)
        .flatten()
        .collect();
    needed.retain(|file| place(file).is_some_and(|place| !place.starts_with(&own)));
    Some(Dropped {
        path: folder.into(),
        needed,
        held_back: Vec::new(),
    })
}

/// One spelling for a path that exists. A link to a file is an entry of its own.
fn place(path: &Path) -> Option<PathBuf> {
    if path.is_symlink() && !path.is_dir() {
        return Some(
            files::folder_of(path)
                .canonicalize()
                .ok()?
                .join(path.file_name()?),
        );
    }
    path.canonicalize().ok()
}

impl Dropped {
    /// It is stored, so the way that it is made must never change: every old job would be cut again.
    ///
    /// It changes whenever one of its files does. `None` while one is locked, as Windows has it during a copy.
    pub fn stamp(&self) -> Option<String> {
        let mut digest = Digest::default();
        for path in [&self.path].into_iter().chain(&self.needed) {
            add_to_stamp(path, 0, &mut digest)?;
        }
        Some(digest.to_string())
    }
}

fn add_to_stamp(path: &Path, depth: usize, digest: &mut Digest) -> Option<()> {
    const SHARING_VIOLATION: i32 = 32;
    if path.is_dir() {
        let inner = if depth < DEEPEST {
            entries(path)
        } else {
            Vec::new()
        };
        return inner
            .iter()
            .try_for_each(|inner| add_to_stamp(inner, depth + 1, digest));
    }
    digest.add(&*path.file_name().unwrap_or_default().to_string_lossy());
    if let Ok(about) = path.metadata() {
        let changed = about
            .modified()
            .ok()
            .and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        digest.add(format!(
            "{} {}",
            about.len(),
            changed.unwrap_or_default().as_nanos()
        ));
    }
    let is_locked = cfg!(windows)
        && std::fs::File::open(path)
            .is_err_and(|cause| cause.raw_os_error() == Some(SHARING_VIOLATION));
    (!is_locked).then_some(())
}
