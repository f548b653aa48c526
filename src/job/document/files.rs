//! The files that a job of the app names.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Document, MACHINE, items};
use crate::error::{Error, Result};
use crate::job::names;
use crate::paths::{self, FileKind};
use crate::settings::MachineFile;

/// These name a file that the job is made from.
const SOURCE_KEYS: [&str; 3] = ["file", "post", "chart"];
/// These do so too, unless they give a size.
const AREA_KEYS: [&str; 2] = ["sheet", "keep-out"];
/// These name a place that is written to.
const TARGET_KEYS: [&str; 3] = ["out", "rack-file", "send-to"];

/// The path in one of a key's values, without the count and price of a remnant.
fn path_in<'a>(key: &str, text: &'a str) -> Option<&'a str> {
    if AREA_KEYS.contains(&key) {
        let end = paths::end_of_drawing(text)?;
        return Some(text[..end].trim());
    }
    let is_path = SOURCE_KEYS.contains(&key) || TARGET_KEYS.contains(&key);
    is_path.then(|| text.trim())
}

fn paths_of<'a>(key: &'a str, value: &'a Value) -> impl Iterator<Item = &'a str> {
    let texts = items(value).iter().filter_map(Value::as_str);
    texts.filter_map(move |text| path_in(key, text))
}

/// A built-in post has no extension, and so is no file.
pub fn names_a_file(key: &str, value: &Value) -> bool {
    paths_of(key, value).any(|name| name.contains('.'))
}

impl Document {
    /// Each after its key.
    fn paths(&self) -> impl Iterator<Item = (&str, &str)> {
        let of_parts = self.parts().iter().filter_map(Value::as_object).flatten();
        let entries = self.0.iter().chain(of_parts);
        entries.flat_map(|(key, value)| paths_of(key, value).map(|name| (key.as_str(), name)))
    }

    /// Refuses a list, and any path that leads out of the job's folder.
    pub(super) fn check_paths(&self) -> Result<()> {
        let mut named = self.paths().map(|(_, name)| name);
        if let Some(name) = named.find(|name| !names::is_within(name) || FileKind::has_rows(name)) {
            return Err(Error::job(
                format!("{name:?} is not one file in the job's own folder"),
                "drop the file on the job, and give its name alone",
            ));
        }
        if self.text(MACHINE).is_some_and(MachineFile::is_path) {
            return Err(Error::job(
                "its machine is a file",
                "add that on the page Machines, and give its name alone",
            ));
        }
        Ok(())
    }

    /// Those in `folder` that it is made from. They need not exist.
    pub fn files(&self, folder: &Path) -> impl Iterator<Item = PathBuf> {
        let sources = self
            .paths()
            .filter(|(key, name)| !TARGET_KEYS.contains(key) && names::is_within(name));
        let found = sources.flat_map(|(_, name)| paths::expand(&paths::resolve(folder, name)));
        paths::with_listings_kept(|| found.flatten().collect::<Vec<_>>()).into_iter()
    }

    /// With only the name of each part's file.
    pub(super) fn without_folders(mut self) -> Self {
        for file in self.parts_mut().filter_map(|part| part.get_mut("file")) {
            let written = file.as_str().unwrap_or_default();
            *file = names::plain(names::last(written)).into();
        }
        self
    }
}
