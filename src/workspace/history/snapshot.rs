//! What a job's files hold at one moment, and the store that keeps each content once.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::input;
use crate::job::names;
use crate::workspace::files;

/// In bytes. No larger file can be dropped on a job, so one that lies in its folder is none of the app's.
const LARGEST_OF_JOB: u64 = 64 << 20;
/// In bytes, as for any file that is read.
const LARGEST_CONTENT: u64 = 500 << 20;
/// Results lie at most so deep, as in `restart/chosen pieces/stainless-3mm`.
const DEEPEST_RESULTS: usize = 3;

/// A memory stick notes when a file was written only to two seconds.
const COARSEST_CLOCK: Duration = Duration::from_secs(3);

/// The digest of each file, by its path within the job's folder.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot(pub BTreeMap<String, String>);

impl Snapshot {
    fn of(paths: Vec<String>, digest_of: impl Fn(&str) -> Result<String>) -> Result<Self> {
        let mut digests = BTreeMap::new();
        for path in paths {
            let digest = digest_of(&path)?;
            digests.insert(path, digest);
        }
        Ok(Self(digests))
    }

    pub fn id(&self) -> String {
        Digest::of(self.bytes())
    }

    fn bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }
}

/// The contents that a job's history names, each packed in a file that is called by its digest.
pub struct Store {
    job: PathBuf,
    folder: PathBuf,
    /// The files that it has kept and that had long been as they were, by their paths. They need not be read again.
    settled: RefCell<BTreeMap<String, SettledFile>>,
}

struct SettledFile {
    state: FileState,
    digest: String,
}

#[derive(PartialEq)]
struct FileState {
    length: u64,
    written: SystemTime,
}

impl FileState {
    /// `None` if it was written so lately that the next change could get the same time.
    fn if_settled(path: &Path) -> Option<Self> {
        let about = path.metadata().ok()?;
        let written = about.modified().ok()?;
        let is_settled = written.elapsed().ok()? > COARSEST_CLOCK;
        is_settled.then_some(Self {
            length: about.len(),
            written,
        })
    }
}

/// The names in a folder, but for those of hidden files and of files that are being written.
fn visible_names(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let name = |path: PathBuf| Some(path.file_name()?.to_str()?.to_owned());
    let all = files::entries(folder).into_iter().filter_map(name);
    all.filter(|name| !name.starts_with('.') && names::is_within(name))
}

impl Store {
    pub fn new(job: &Path, folder: PathBuf) -> Self {
        Self {
            job: job.into(),
            folder,
            settled: RefCell::default(),
        }
    }

    /// The files at the top of the job's folder: what the operator has given and decided.
    pub fn job_files(&self) -> Vec<String> {
        let is_of_job = |name: &String| {
            let about = self.job.join(name).metadata();
            about.is_ok_and(|about| about.is_file() && about.len() <= LARGEST_OF_JOB)
        };
        visible_names(&self.job).filter(is_of_job).collect()
    }

    /// The files within some of the job's folders.
    pub fn files_within(&self, folders: &[&str]) -> Vec<String> {
        let mut found = Vec::new();
        let mut folders: Vec<String> = folders.iter().map(|&name| name.into()).collect();
        for _ in 0..DEEPEST_RESULTS {
            for folder in std::mem::take(&mut folders) {
                let paths = visible_names(&self.job.join(&folder));
                for path in paths.map(|name| format!("{folder}/{name}")) {
                    if self.job.join(&path).is_file() {
                        found.push(path);
                    } else {
                        folders.push(path);
                    }
                }
            }
        }
        found
    }

    /// Keeps nothing.
    pub fn look_at(&self, paths: Vec<String>) -> Result<Snapshot> {
        Snapshot::of(paths, |path| {
            input::read(&self.job.join(path)).map(Digest::of)
        })
    }

    /// Keeps the files, and their snapshot under its id.
    pub fn keep(&self, paths: Vec<String>) -> Result<Snapshot> {
        let snapshot = Snapshot::of(paths, |path| self.keep_file(path))?;
        self.add(&snapshot.bytes())?;
        Ok(snapshot)
    }

    /// Returns its digest.
    fn keep_file(&self, path: &str) -> Result<String> {
        let file = self.job.join(path);
        let state = FileState::if_settled(&file);
        let mut settled = self.settled.borrow_mut();
        if let Some(known) = settled.get(path)
            && state.as_ref() == Some(&known.state)
            && self.folder.join(&known.digest).exists()
        {
            return Ok(known.digest.clone());
        }
        let digest = self.add(&input::read(&file)?)?;
        if let Some(state) = state {
            let digest = digest.clone();
            settled.insert(path.into(), SettledFile { state, digest });
        }
        Ok(digest)
    }

    fn add(&self, bytes: &[u8]) -> Result<String> {
        let digest = Digest::of(bytes);
        let path = self.folder.join(&digest);
        if !path.exists() {
            let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
            let packed = packer
                .write_all(bytes)
                .and_then(|()| packer.finish())
                .map_err(|cause| Error::cannot_write(&path, &cause))?;
            files::write_together(&[(path, packed)])?;
        }
        Ok(digest)
    }

    pub fn content(&self, digest: &str) -> Result<Vec<u8>> {
        let unpacked = || {
            let is_digest = digest.bytes().all(|byte| byte.is_ascii_hexdigit());
            let path = is_digest.then(|| self.folder.join(digest))?;
            let file = std::fs::File::open(path).ok()?;
            let mut bytes = Vec::new();
            let mut reader = GzDecoder::new(file).take(LARGEST_CONTENT);
            reader.read_to_end(&mut bytes).ok()?;
            Some(bytes)
        };
        let sound = unpacked().filter(|bytes| Digest::of(bytes) == digest);
        sound.ok_or_else(lost)
    }

    pub fn snapshot(&self, id: &str) -> Result<Snapshot> {
        let snapshot: Snapshot = serde_json::from_slice(&self.content(id)?).map_err(|_| lost())?;
        let stays_within = snapshot.0.keys().all(|path| names::is_within(path));
        stays_within.then_some(snapshot).ok_or_else(lost)
    }

    /// The files of `wanted` that differ from those of `now`, ready to be written.
    pub fn differences(
        &self,
        now: &Snapshot,
        wanted: &Snapshot,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        let differs = |(path, digest): &(&String, &String)| now.0.get(*path) != Some(digest);
        let changed = wanted.0.iter().filter(differs);
        changed
            .map(|(path, digest)| Ok((self.job.join(path), self.content(digest)?)))
            .collect()
    }

    /// Removes every content that none of these snapshots needs. One that stays by mistake only takes room.
    pub fn sweep<'a>(&self, ids: impl Iterator<Item = &'a String>) {
        let mut needed = BTreeSet::new();
        for id in ids {
            let Ok(snapshot) = self.snapshot(id) else {
                return;
            };
            needed.extend(snapshot.0.into_values());
            needed.insert(id.clone());
        }
        for name in visible_names(&self.folder).filter(|name| !needed.contains(name)) {
            _ = std::fs::remove_file(self.folder.join(name));
        }
    }
}

pub fn lost() -> Error {
    Error::stored(
        "that state of the job is damaged or missing in its folder",
        "go on from the job as it is, or restore another run",
    )
}
