//! Puts a job's new files in place of its earlier ones, so that a folder never holds some of each.
//!
//! The new files are first written whole to a hidden folder, under names that no machine runs. Then a list of the changes is
//! saved there, all old files are moved out, and all new ones in. A failure moves them back. After a kill, the next run in
//! that folder finishes the list if there is one, and otherwise only clears up.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::earlier::Earlier;
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::job::names;
use crate::workspace::files;

const HIDDEN: &str = ".kerfline";
const LIST: &str = "swap.json";
const LOCK: &str = "lock";

pub struct Swap {
    out: PathBuf,
    /// Keeps other runs out of the folder.
    lock: Option<fs::File>,
}

/// From and to, within the folder, in order. The first release stored it so, with no version: any other format needs another
/// file name.
#[derive(Serialize, Deserialize)]
struct Renames(Vec<[PathBuf; 2]>);

/// For one of a swap's files, within the job's folder. Another run's that are left there have other names.
fn hidden_name(number: usize, extension: &str) -> PathBuf {
    Path::new(HIDDEN).join(format!("{number}-{}.{extension}", std::process::id()))
}

fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = fs::File::create(path)?;
    file.write_all(bytes).and_then(|()| file.sync_all())
}

impl Swap {
    /// Afterwards the folder holds one whole result, or none.
    pub fn begin(out: &Path) -> Result<Self> {
        let hidden = out.join(HIDDEN);
        let lock = || {
            let lock =
                fs::create_dir_all(&hidden).and_then(|()| fs::File::create(hidden.join(LOCK)))?;
            // Some network drives have no locks.
            match lock.try_lock() {
                Err(fs::TryLockError::WouldBlock) => {
                    Err(io::Error::other("another kerfline is writing there"))
                }
                _ => Ok(lock),
            }
        };
        let swap = Self {
            out: out.into(),
            lock: Some(lock().map_err(|cause| Error::cannot_write(out, &cause))?),
        };
        swap.finish_earlier()?;
        Ok(swap)
    }

    fn list(&self) -> PathBuf {
        self.out.join(HIDDEN).join(LIST)
    }

    /// Does what is left of the list of a run that was killed.
    fn finish_earlier(&self) -> Result<()> {
        let list = fs::read(self.list()).unwrap_or_default();
        let Ok(Renames(renames)) = serde_json::from_slice(&list) else {
            return Ok(());
        };
        let is_within = |path: &PathBuf| names::is_within(&path.to_string_lossy());
        for rename in &renames {
            let [from, to] = rename;
            let is_due = self.out.join(from).exists() && !self.out.join(to).exists();
            if is_due && rename.iter().all(is_within) {
                self.rename(rename)?;
            }
        }
        files::remove(&self.list())
    }

    /// All paths are in the folder. A stray, or a file that is in the way and not listed, is kept under another name, with
    /// a warning.
    pub fn finish(
        self,
        earlier: &Earlier,
        outputs: &[(PathBuf, String)],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let mut renames = self.making_way(earlier, outputs, warnings);
        for (i, (path, text)) in outputs.iter().enumerate() {
            let part = hidden_name(i, "part");
            write_whole(&self.out.join(&part), text.as_bytes())
                .map_err(|cause| Error::cannot_write(path, &cause))?;
            renames.push([part, self.within(path)]);
        }
        let outcome = self.carry_out(&Renames(renames));
        let paths = earlier
            .listed
            .iter()
            .chain(outputs.iter().map(|(path, _)| path));
        for folder in paths.filter_map(|path| path.parent()) {
            if folder != self.out {
                // Only a folder that is empty can be removed so.
                _ = fs::remove_dir(folder);
            }
        }
        outcome
    }

    fn within(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.out).unwrap_or(path).into()
    }

    /// The renames that hide the earlier results, and put aside whatever must be kept.
    fn making_way(
        &self,
        earlier: &Earlier,
        outputs: &[(PathBuf, String)],
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<[PathBuf; 2]> {
        let old: BTreeSet<_> = earlier.listed.iter().filter(|path| path.exists()).collect();
        let mut renames = Vec::new();
        for (i, path) in old.iter().enumerate() {
            renames.push([self.within(path), hidden_name(i, "old")]);
        }
        let new = outputs.iter().map(|(path, _)| path);
        let mut to_keep: BTreeSet<_> = new
            .filter(|path| path.exists() && !old.contains(path))
            .collect();
        to_keep.extend(&earlier.strays);
        to_keep.extend(&earlier.edited);
        for path in to_keep {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let kept = names::unused(&name, ".kept", |name| path.with_file_name(name).exists());
            let why = if earlier.edited.contains(path) {
                "it has been edited"
            } else {
                "no earlier result lists it"
            };
            let told = text!("{}, so it is kept as {}", &why, &kept);
            warnings.push(Diagnostic::caution(told).within(path.display()));
            renames.push([self.within(path), self.within(&path.with_file_name(kept))]);
        }
        renames
    }

    /// All of them, or none. The list is saved while they are under way, and stays if they cannot be taken back.
    fn carry_out(&self, renames: &Renames) -> Result<()> {
        files::write_together(&[(self.list(), crate::pipeline::json(renames)?)])?;
        for (done, rename) in renames.0.iter().enumerate() {
            if let Err(error) = self.rename(rename) {
                for [from, to] in renames.0[..done].iter().rev() {
                    self.rename(&[to.clone(), from.clone()])?;
                }
                files::remove(&self.list())?;
                return Err(error);
            }
        }
        files::remove(&self.list())
    }

    fn rename(&self, [from, to]: &[PathBuf; 2]) -> Result<()> {
        let shown = if to.starts_with(HIDDEN) { from } else { to };
        let target = self.out.join(to);
        let moved = target
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::rename(self.out.join(from), &target));
        moved.map_err(|cause| Error::cannot_write(&self.out.join(shown), &cause))
    }
}

impl Drop for Swap {
    /// While the list is there, the hidden folder holds files that are still needed.
    fn drop(&mut self) {
        // On some drives, Windows removes no file that is open.
        drop(self.lock.take());
        let hidden = self.out.join(HIDDEN);
        if !hidden.join(LIST).exists() {
            for path in files::entries(&hidden)
                .iter()
                .filter(|path| is_scratch(path))
            {
                _ = fs::remove_file(path);
            }
            _ = fs::remove_dir(hidden);
        }
    }
}

/// Whether a swap has put it in the hidden folder.
fn is_scratch(path: &Path) -> bool {
    path.ends_with(LOCK)
        || path
            .extension()
            .is_some_and(|kind| kind == "old" || kind == "part")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(folder: &Path) -> Vec<String> {
        let files = folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let mut all: Vec<_> = files
            .map(|path| {
                format!(
                    "{}={}",
                    path.file_name().unwrap().display(),
                    fs::read_to_string(&path).unwrap_or_default()
                )
            })
            .collect();
        all.sort();
        all
    }

    #[test]
    fn failure_half_way_puts_the_earlier_result_back() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        ["a", "b", "steel"]
            .iter()
            .for_each(|name| fs::write(at(name), "old").unwrap());
        let outputs = [(at("a"), "new".into()), (at("steel/a"), "new".into())];
        let earlier = Earlier {
            listed: vec![at("a"), at("b")],
            ..Earlier::default()
        };
        assert!(
            Swap::begin(folder.path())
                .unwrap()
                .finish(&earlier, &outputs, &mut Vec::new())
                .is_err()
        );
        assert_eq!(contents(folder.path()), ["a=old", "b=old", "steel=old"]);
    }

    #[test]
    fn file_that_kerfline_did_not_write_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let mut warnings = Vec::new();
        fs::write(folder.path().join("a"), "theirs").unwrap();
        Swap::begin(folder.path())
            .unwrap()
            .finish(
                &Earlier::default(),
                &[(folder.path().join("a"), "new".into())],
                &mut warnings,
            )
            .unwrap();
        assert_eq!(
            (contents(folder.path()), warnings.len()),
            (vec!["a.kept=theirs".into(), "a=new".into()], 1)
        );
    }

    #[test]
    fn next_run_finishes_a_swap_that_was_killed_at_any_step() {
        let frozen = include_str!("../../../tests/formats/swap-1.json");
        let renames: Vec<[&str; 2]> = serde_json::from_str(frozen).unwrap();
        for done in 0..=renames.len() {
            let folder = tempfile::tempdir().unwrap();
            let at = |name: &str| folder.path().join(name);
            fs::create_dir(at(HIDDEN)).unwrap();
            renames.iter().for_each(|[from, _]| {
                fs::write(at(from), if from.len() == 1 { "old" } else { "new" }).unwrap()
            });
            fs::write(at(HIDDEN).join(LIST), frozen).unwrap();
            renames[..done]
                .iter()
                .for_each(|[from, to]| fs::rename(at(from), at(to)).unwrap());
            drop(Swap::begin(folder.path()).unwrap());
            assert_eq!(contents(folder.path()), ["a=new", "c=new"]);
        }
    }
}
