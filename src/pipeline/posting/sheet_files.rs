//! The files of one sheet, before they are saved.

use std::path::{Path, PathBuf};

use crate::model::Sheet;

/// A result that is not yet saved.
#[derive(Clone)]
pub struct NamedText {
    pub name: String,
    pub text: String,
}

pub struct SheetFiles {
    /// Several where each bit has its own. None where the cuts are made by hand, or the part is the whole sheet.
    pub programs: Vec<NamedText>,
    pub picture: NamedText,
    /// The page that plays each program.
    pub dry_runs: Vec<NamedText>,
    pub exports: Vec<NamedText>,
}

impl NamedText {
    pub fn in_folder(&self, folder: &Path) -> (PathBuf, String) {
        (folder.join(&self.name), self.text.clone())
    }
}

impl SheetFiles {
    pub fn all(&self) -> impl Iterator<Item = &NamedText> {
        self.programs
            .iter()
            .chain([&self.picture])
            .chain(&self.dry_runs)
            .chain(&self.exports)
    }
}

/// Whether a file of this name is a drawing of a sheet's parts.
pub fn is_export(name: &str) -> bool {
    name.ends_with("-parts.dxf") || name.ends_with("-parts.svg")
}

/// The names that a layout lists beside a sheet's program, with the drawings that stay from an `earlier` posting. A
/// picture with its program's name goes without saying.
pub fn listed(files: &SheetFiles, earlier: &Sheet) -> Vec<String> {
    let picture = (files.programs.len() != 1).then_some(&files.picture);
    let mut names: Vec<_> = picture
        .into_iter()
        .chain(&files.dry_runs)
        .chain(&files.exports)
        .map(|file| file.name.clone())
        .collect();
    for name in &earlier.exports {
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    names
}
