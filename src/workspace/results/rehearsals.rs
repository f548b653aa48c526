//! Saves torch-off versions and traces, each only over an earlier one.
//!
//! Nothing in their text tells them from a shop's own programs, and not every controller takes a comment. So a hidden
//! file in their folder records what was written there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::replace;
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::workspace::files;
use crate::workspace::record::Record;

const RECORD: &str = ".rehearsals.json";

/// The rehearsals that were saved in one folder.
#[derive(Default, Serialize, Deserialize)]
struct Saved {
    /// Of each one's kind and text, by its name.
    digests: BTreeMap<String, String>,
}

impl Record for Saved {
    const FORMAT: u32 = 1;
}

/// A program to run before the real one, not yet saved.
pub struct Rehearsal<'a> {
    /// "torch-off version" or "trace".
    pub kind: &'static str,
    pub path: &'a Path,
    pub text: String,
}

/// Writes all of them, or none.
pub fn save(rehearsals: &[Rehearsal]) -> Result<()> {
    if let [first, second] = rehearsals
        && spelled_out(first.path) == spelled_out(second.path)
    {
        let message = format!(
            "it is named for both the {} and the {}",
            first.kind, second.kind
        );
        return Err(
            Error::file(message, "give each a name of its own").within(second.path.display())
        );
    }
    rehearsals
        .iter()
        .try_for_each(Rehearsal::check_replaceable)?;
    let outputs: Vec<_> = rehearsals
        .iter()
        .map(|own| (PathBuf::from(own.path), &own.text))
        .collect();
    files::write_together(&outputs)?;
    rehearsals.iter().try_for_each(Rehearsal::record)
}

/// The rehearsals that were saved in a folder and are still there. They rehearse nothing of a new result.
pub fn recorded_in(folder: &Path) -> Vec<PathBuf> {
    let saved = Saved::read(&folder.join(RECORD)).ok().flatten();
    let names = saved.unwrap_or_default().digests.into_keys();
    let paths = names
        .filter(|name| crate::job::names::is_within(name))
        .map(|name| folder.join(name));
    paths.filter(|path| path.is_file()).collect()
}

impl Rehearsal<'_> {
    /// Refuses a path that holds anything but an earlier one of its kind.
    fn check_replaceable(&self) -> Result<()> {
        let saved = self.saved_beside()?;
        let is_earlier = |held: Vec<u8>| {
            held == self.text.as_bytes()
                || saved.digests.get(&self.name()) == Some(&self.digest(&held))
        };
        if replace::is_free(self.path) || crate::input::read(self.path).is_ok_and(is_earlier) {
            return Ok(());
        }
        Err(replace::taken(self.path, self.kind))
    }

    fn record(&self) -> Result<()> {
        let mut saved = self.saved_beside()?;
        saved
            .digests
            .insert(self.name(), self.digest(self.text.as_bytes()));
        saved.save(&self.path.with_file_name(RECORD))
    }

    fn saved_beside(&self) -> Result<Saved> {
        Ok(Saved::read(&self.path.with_file_name(RECORD))?.unwrap_or_default())
    }

    fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into()
    }

    fn digest(&self, bytes: &[u8]) -> String {
        let mut digest = Digest::default();
        digest.add(self.kind);
        digest.add(bytes);
        digest.to_string()
    }
}

/// One spelling for a path that need not exist yet. Case is ignored, as a memory stick ignores it.
fn spelled_out(path: &Path) -> String {
    let mut real = PathBuf::new();
    for step in std::path::absolute(path)
        .unwrap_or_else(|_| path.into())
        .components()
    {
        if step == std::path::Component::ParentDir {
            real.pop();
        } else {
            real.push(step);
        }
        real = real.canonicalize().unwrap_or(real);
    }
    real.to_string_lossy().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::record::frozen;

    #[test]
    fn frozen_record_lets_its_trace_be_replaced_and_no_other_file() {
        let folder = tempfile::tempdir().unwrap();
        let saved: Saved = frozen("rehearsals-1.json");
        saved.save(&folder.path().join(RECORD)).unwrap();
        let path = &folder.path().join("trace.nc");
        let is_replaced = |held: &str| {
            std::fs::write(path, held).unwrap();
            let trace = Rehearsal {
                kind: "trace",
                path,
                text: "G0 X20".into(),
            };
            save(&[trace]).is_ok()
        };
        assert!(!is_replaced("G0 X30"));
        assert!(is_replaced("G0 X10"));
    }
}
