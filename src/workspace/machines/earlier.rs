//! The versions of a machine's file before its last changes.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input;
use crate::workspace::files;

/// Beside the machines.
const FOLDER: &str = "earlier";
const MOST_VERSIONS: usize = 30;
/// After the name of the version that the last undoing has replaced.
const UNDONE: &str = "undone";

/// As in `earlier/plasma.toml.7`.
fn version(path: &Path, suffix: impl std::fmt::Display) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    files::folder_of(path)
        .join(FOLDER)
        .join(format!("{name}.{suffix}"))
}

/// The oldest first.
fn numbers(path: &Path) -> Vec<u32> {
    let number = |kept: PathBuf| {
        let number = kept.extension()?.to_str()?.parse().ok()?;
        (kept == version(path, number)).then_some(number)
    };
    let all = files::entries(&files::folder_of(path).join(FOLDER));
    let mut numbers: Vec<_> = all.into_iter().filter_map(number).collect();
    numbers.sort_unstable();
    numbers
}

pub fn has_earlier(path: &Path) -> bool {
    !numbers(path).is_empty()
}

/// Adds the file as it is now to its earlier versions.
pub fn keep(path: &Path) -> Result<()> {
    let numbers = numbers(path);
    let next = numbers.last().map_or(1, |last| last.saturating_add(1));
    files::write_together(&[(version(path, next), input::read(path)?)])?;
    let mut too_old = numbers.iter().rev().skip(MOST_VERSIONS - 1);
    too_old.try_for_each(|number| files::remove(&version(path, number)))
}

/// Takes back the last change, or the removal.
pub fn undo(path: &Path) -> Result<()> {
    let Some(last) = numbers(path).pop().map(|number| version(path, number)) else {
        let error = Error::stale("it has no earlier version", "change it as it should be");
        return Err(error.within(path.display()));
    };
    let mut versions = vec![(path.to_owned(), input::read(&last)?)];
    if path.exists() {
        versions.push((version(path, UNDONE), input::read(path)?));
    }
    files::write_together(&versions)?;
    files::remove(&last)
}
