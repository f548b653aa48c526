//! What earlier runs have left in a job's folder, and what becomes of it when a new result comes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::rehearsals;
use super::strays::strays;
use crate::diagnostic::{Diagnostic, text};
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::model::Layout;
use crate::paths;
use crate::pipeline::{LAYOUT, PAPERS, SAW_FILES, SETUP};
use crate::settings::SavedLayout;
use crate::workspace::files;

/// The files that make way for a new result.
#[derive(Default)]
pub struct Earlier {
    /// Those that a layout lists as results, which are removed.
    pub listed: Vec<PathBuf>,
    /// Programs that no layout lists, their pages, and rehearsals. They are kept, under names that no machine runs.
    pub strays: Vec<PathBuf>,
    /// Results that someone has changed since, which are kept in the same way.
    pub edited: Vec<PathBuf>,
}

impl Earlier {
    /// Looks in the job's folder, and in the folders that earlier runs made there for each material.
    pub fn find(out: &Path, outputs: &[(PathBuf, String)], warnings: &mut Vec<Diagnostic>) -> Self {
        let mut earlier = Self::default();
        let written: FxHashSet<_> = outputs
            .iter()
            .filter_map(|(path, _)| path.parent())
            .collect();
        let mut folders = files::entries(out);
        folders.retain(|folder| folder.is_dir());
        folders.sort();
        let mut others = Vec::new();
        for folder in folders {
            if written.contains(folder.as_path()) || is_for_a_material(&folder) {
                earlier.add(&folder);
            } else {
                others.push(folder);
            }
        }
        earlier.add(out);
        let has_programs = |folder: &&PathBuf| {
            folder.join(LAYOUT).exists() || !strays(folder, &BTreeSet::new()).is_empty()
        };
        if let Some(other) = others.iter().find(has_programs) {
            warnings.push(Diagnostic::caution(text!(
                "{} holds programs that are no part of this job",
                other.display()
            )));
        }
        earlier
    }

    fn add(&mut self, folder: &Path) {
        let listed: BTreeSet<_> = listed_in(folder).into_iter().collect();
        self.strays.extend(strays(folder, &listed));
        self.strays.extend(rehearsals::recorded_in(folder));
        let edited = edited_in(folder);
        for path in listed {
            let fate = if edited.contains(&path) {
                &mut self.edited
            } else {
                &mut self.listed
            };
            fate.push(path);
        }
    }

    /// Leaves the job's inputs where they are, and refuses a result that cannot.
    pub fn spare(
        &mut self,
        is_input: impl Fn(&PathBuf) -> bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let listed = self.listed.extract_if(.., |path| is_input(path));
        let listed = listed.chain(self.edited.extract_if(.., |path| is_input(path)));
        for input in listed.chain(self.strays.extract_if(.., |path| is_input(path))) {
            if input.ends_with(LAYOUT) {
                let message =
                    "it is an input, and belongs to the job that the result would replace";
                return Err(
                    Error::file(message, text!("choose another folder with {out=}"))
                        .within(input.display()),
                );
            }
            warnings.push(
                Diagnostic::caution(text!(
                    "it is from an earlier result, and stays as it is an input"
                ))
                .within(input.display()),
            );
        }
        Ok(())
    }
}

/// Whether a job with several materials has made it. A link leads to some other job's.
fn is_for_a_material(folder: &Path) -> bool {
    if folder.is_symlink() {
        return false;
    }
    let bytes = crate::input::read(&folder.join(LAYOUT)).unwrap_or_default();
    match serde_json::from_slice::<Siblings>(&bytes) {
        Ok(layout) => layout.has_siblings,
        Err(_) => is_named_for_its_stock(folder),
    }
}

/// The one key of a layout, in any format, that says whose its folder is.
#[derive(serde::Deserialize)]
struct Siblings {
    #[serde(default)]
    has_siblings: bool,
    /// Only there to tell a layout from other JSON.
    #[serde(rename = "sheets")]
    _sheets: serde::de::IgnoredAny,
}

/// Whether its set-up sheet is for the material and thickness that it is named after, as `mild-steel-3mm` is.
fn is_named_for_its_stock(folder: &Path) -> bool {
    let letters = |text: &str| {
        text.chars()
            .filter(|c| c.is_alphanumeric())
            .collect::<String>()
    };
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let page = files::opening(&folder.join(SETUP));
    let title = page
        .split_once("<title>Set-up sheet ")
        .and_then(|(_, rest)| rest.split_once("</title>"));
    title.is_some_and(|(stock, _)| letters(stock) == letters(&name))
}

/// The files that the folder's layout says were written beside it, and the layout itself.
fn listed_in(folder: &Path) -> Vec<PathBuf> {
    let saved = files::stored(&folder.join(LAYOUT));
    let Some(SavedLayout {
        layout,
        cutting,
        digests,
        ..
    }) = saved.filter(|saved| saved.layout.format <= Layout::FORMAT)
    else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for sheet in layout.sheets {
        names.extend(sheet.programs().cloned());
        if let Some(program) = sheet.program {
            names.push(
                Path::new(&program)
                    .with_extension("svg")
                    .to_string_lossy()
                    .into_owned(),
            );
        }
        names.extend(sheet.exports);
    }
    names.retain(|name| paths::after_sheet(name).is_some() && !name.contains(['/', '\\']));
    if cutting.is_some_and(|cutting| cutting.guillotine.is_some()) {
        names.extend(SAW_FILES.map(String::from));
    }
    let papers = PAPERS.map(String::from).into_iter();
    names.extend(papers.filter(|name| digests.contains_key(name)));
    if !names.is_empty() {
        names.extend([SETUP, LAYOUT].map(String::from));
    }
    names
        .iter()
        .map(|name| folder.join(name))
        .filter(|path| !path.is_dir())
        .collect()
}

/// The programs and exports that are no longer what the folder's layout says was written.
fn edited_in(folder: &Path) -> BTreeSet<PathBuf> {
    let digests = files::stored(&folder.join(LAYOUT))
        .map(|saved| saved.digests)
        .unwrap_or_default();
    let edited = |(name, digest): (String, String)| {
        let path = Some(folder.join(&name)).filter(|_| crate::job::names::is_within(&name))?;
        (Digest::of(crate::input::read(&path).ok()?) != digest).then_some(path)
    };
    digests.into_iter().filter_map(edited).collect()
}
