//! Finds, reads and removes files, and writes them so that no reader ever finds half of one.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::model::Layout;
use crate::settings::{Cutting, SavedLayout, config_folder};
use crate::shop::machine::MachineEdit;
use crate::{input, pipeline};

pub fn folder_of(file: &Path) -> &Path {
    file.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn in_config(name: &str) -> Result<PathBuf> {
    let path = config_folder().map(|folder| folder.join(name));
    path.ok_or_else(|| Error::file("there is no config folder", "name one in KERFLINE_CONFIG"))
}

/// What is in a folder, in no order. One that cannot be read is empty.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect()
}

/// The same, with what is in each of its own folders.
pub fn entries_two_deep(folder: &Path) -> Vec<PathBuf> {
    let with_inner = |path: PathBuf| entries(&path).into_iter().chain([path]);
    entries(folder).into_iter().flat_map(with_inner).collect()
}

/// When a file was last written, if it is there.
pub fn written(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

pub fn remove(path: &Path) -> Result<()> {
    std::fs::remove_file(path).map_err(|cause| Error::cannot_write(path, &cause))
}

/// Enough of a file's start to tell what it is. Empty if it cannot be read, or is no plain file.
pub fn opening(path: &Path) -> String {
    const BYTES: u64 = 1024;
    let mut start = Vec::new();
    if path.is_file() {
        _ = std::fs::File::open(path).and_then(|file| file.take(BYTES).read_to_end(&mut start));
    }
    String::from_utf8_lossy(&start).into()
}

/// Finds out before a long search, and without leaving a trace, whether its result can be saved.
pub fn check_folder(folder: &Path) -> Result<()> {
    let existing = folder
        .ancestors()
        .find(|ancestor| ancestor.exists())
        .unwrap_or(Path::new("."));
    draft_in(existing)
        .map(drop)
        .map_err(|cause| Error::cannot_write(folder, &cause))
}

/// Writes every file under a temporary name, and renames them only once all are complete.
pub fn write_together<T: AsRef<[u8]>>(files: &[(PathBuf, T)]) -> Result<()> {
    let draft = |(path, text): &(PathBuf, T)| {
        std::fs::create_dir_all(folder_of(path))?;
        let mut draft = draft_in(folder_of(path))?;
        draft.write_all(text.as_ref())?;
        draft.as_file().sync_all()?;
        Ok(draft.into_temp_path())
    };
    let drafts = files
        .iter()
        .map(|file| draft(file).map_err(|cause| Error::cannot_write(&file.0, &cause)))
        .collect::<Result<Vec<_>>>()?;
    drafts
        .into_iter()
        .zip(files)
        .try_for_each(|(draft, (path, _))| {
            draft
                .persist(path)
                .map_err(|cause| Error::cannot_write(path, &cause.error))
        })
}

/// The same, but never over a file that is there.
pub fn write_new<T: AsRef<[u8]>>(files: &[(PathBuf, T)]) -> Result<()> {
    match files.iter().find(|(path, _)| path.exists()) {
        Some((path, _)) => {
            Err(Error::file("it is there already", "choose another name").within(path.display()))
        }
        None => write_together(files),
    }
}

/// It is removed when it is dropped.
pub fn temporary_folder() -> Result<tempfile::TempDir> {
    tempfile::tempdir().map_err(|cause| Error::cannot_write(&std::env::temp_dir(), &cause))
}

fn draft_in(folder: &Path) -> std::io::Result<NamedTempFile> {
    // Opened as any file would be, since a temporary file's own permissions shut out other users.
    tempfile::Builder::new()
        .prefix(".kerfline-")
        .suffix(".part")
        .make_in(folder, |path| std::fs::File::create_new(path))
}

/// A `layout.json`, refused unless it can be cut.
pub fn checked_layout(path: &Path) -> Result<(Layout, Cutting)> {
    let text = input::read_text(path)?;
    pipeline::read_layout(&text).map_err(|error| error.within(path.display()))
}

/// A `layout.json` as it stands, for a look at what it lists. `None` if it is missing or damaged.
pub fn stored(layout: &Path) -> Option<SavedLayout> {
    serde_json::from_slice(&input::read(layout).ok()?).ok()
}

/// Changes a file that has the keys of a job file, and makes it if it is not there.
pub fn edit_keys(path: &Path, change: impl FnOnce(&mut MachineEdit)) -> Result<()> {
    let text = if path.exists() {
        input::read_text(path)?
    } else {
        "format = 1\n".into()
    };
    let mut edit = MachineEdit::of(&text).map_err(|error| error.within(path.display()))?;
    change(&mut edit);
    write_together(&[(path.into(), edit.text())])
}

pub fn seconds_since_1970(time: SystemTime) -> u64 {
    let since = time.duration_since(SystemTime::UNIX_EPOCH);
    since.map_or(0, |since| since.as_secs())
}
