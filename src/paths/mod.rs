//! Finds the files that users mean.

mod drawings;
mod listing;
pub mod packed;

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::spelling::folded;
pub use drawings::{Drawings, is_paper, keep_parts};
use listing::Listing;
pub use listing::with_listings_kept;

/// The best to cut from is first.
pub const DRAWINGS: [&str; 5] = ["dxf", "svg", "dwg", "pdf", "ai"];

/// What a file is taken for, by its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Drawing,
    /// A table as text.
    List,
    Workbook,
    Archive,
    Job,
}

impl FileKind {
    /// Whether the file stands for rows of parts: a list, a workbook or a ZIP.
    pub fn has_rows(path: impl AsRef<Path>) -> bool {
        matches!(
            Self::of(path),
            Some(Self::List | Self::Workbook | Self::Archive)
        )
    }

    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let kinds: [(&[&str], _); 5] = [
            (&DRAWINGS, Self::Drawing),
            (&["xlsx", "xlsm", "xls", "ods"], Self::Workbook),
            (&["zip"], Self::Archive),
            (&["csv", "tsv", "txt"], Self::List),
            (&["toml"], Self::Job),
        ];
        kinds
            .into_iter()
            .find(|(extensions, _)| has_extension(path.as_ref(), extensions))
            .map(|(_, kind)| kind)
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| {
        extensions
            .iter()
            .any(|extension| own.eq_ignore_ascii_case(extension))
    })
}

pub fn is_drawing(path: &Path) -> bool {
    has_extension(path, &DRAWINGS)
}

/// Where the name of a drawing ends in a text that may go on after it, as `rest.dxf:2@40` does.
pub fn end_of_drawing(text: &str) -> Option<usize> {
    let text = text.to_ascii_lowercase();
    let end = |extension: &&str| {
        let ending = format!(".{extension}");
        Some(text.rfind(&ending)? + ending.len())
    };
    DRAWINGS.iter().filter_map(end).max()
}

/// Whether it is a DXF or SVG, which is hardly ever anything but a part.
pub fn is_plain_drawing(path: &Path) -> bool {
    has_extension(path, &["dxf", "svg"])
}

pub fn drawings_in(folder: &Path) -> Rc<Drawings> {
    Listing::of(folder).drawings.clone()
}

fn stem(path: &Path) -> String {
    folded(&path.file_stem().unwrap_or_default().to_string_lossy())
}

/// In the name of a sheet's file, what follows "sheet-". The job's name may stand before that.
pub fn after_sheet(name: &str) -> Option<&str> {
    let named = name.rsplit_once("-sheet-").map(|(_, rest)| rest);
    named.or_else(|| name.strip_prefix("sheet-"))
}

/// Whether it is a picture or export that `cut` wrote.
pub fn is_result(path: &Path) -> bool {
    let is_sheet = after_sheet(stem(path).trim_end_matches("-parts"))
        .is_some_and(|number| number.parse::<u32>().is_ok());
    is_sheet && path.with_file_name("layout.json").exists()
}

/// A path that a file in `folder` gives. It may have been written on Windows, where `\` parts folders
/// and case does not matter, or on macOS, where accents are saved apart from their letters.
pub fn resolve(folder: &Path, written: &str) -> PathBuf {
    let mut path = folder.to_owned();
    for component in Path::new(&written.replace('\\', "/")).components() {
        let alike = |name: &std::ffi::OsStr| Listing::of(&path).alike(&name.to_string_lossy());
        path = match component {
            Component::Normal(name) if !path.join(name).exists() => {
                alike(name).unwrap_or_else(|| path.join(name))
            }
            _ => path.join(component),
        };
    }
    path
}

/// The files that a folder or wildcard stands for, in the order of their names, or else the path itself.
/// A drawing's extension may be left off.
pub fn expand(path: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, fault): (Vec<_>, _) = if path.is_dir() {
        let mut drawings = drawings_of(path).map_err(|cause| Error::cannot_read(path, &cause))?;
        keep_parts(&mut drawings, true);
        (
            drawings,
            "the folder holds no DXF, SVG, DWG, PDF or AI drawing",
        )
    } else if path.exists() {
        return Ok(vec![path.into()]);
    } else if let Some(pattern) = path.to_str().filter(|text| text.contains(['*', '?'])) {
        let options = glob::MatchOptions {
            case_sensitive: false,
            ..glob::MatchOptions::new()
        };
        let found = glob::glob_with(&pattern.replace('[', "[[]"), options);
        (
            found.into_iter().flatten().flatten().collect(),
            "no file matches it",
        )
    } else {
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut extended = DRAWINGS
            .iter()
            .map(|extension| resolve(folder, &format!("{}.{extension}", file_name(path))));
        return Ok(vec![
            extended
                .find(|file| file.exists())
                .unwrap_or_else(|| path.into()),
        ]);
    };
    files.retain(|file| is_input(file));
    files.sort();
    if files.is_empty() {
        Err(Error::file(fault, "check the path").within(path.display()))
    } else {
        Ok(files)
    }
}

fn is_input(file: &Path) -> bool {
    !file.is_dir() && !file_name(file).starts_with('.') && !is_result(file)
}

/// In the order of their names.
fn drawings_of(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut drawings = entries(folder)?;
    drawings.retain(|file| is_drawing(file) && is_input(file));
    drawings.sort();
    Ok(drawings)
}

/// A note for each thing in a folder that may hold parts, and is not read with it.
pub fn passed_over(folder: &Path) -> Vec<Diagnostic> {
    let mut notes = keep_parts(&mut drawings_of(folder).unwrap_or_default(), true);
    let mut inner = entries(folder).unwrap_or_default();
    inner.sort();
    for path in inner {
        let told = match FileKind::of(&path) {
            Some(FileKind::Workbook | FileKind::Archive) if is_input(&path) => {
                text!("it is not read unless it is named")
            }
            Some(FileKind::List) if has_extension(&path, &["csv", "tsv"]) && is_input(&path) => {
                text!("its quantities do not count unless it is named in place of the folder")
            }
            _ if drawings_of(&path).is_ok_and(|own| !own.is_empty()) => {
                text!("its drawings are not read unless it is named too")
            }
            _ => continue,
        };
        notes.push(Diagnostic::left_out(told).within(path.display()));
    }
    notes
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    Path::new(".")
        .join(folder)
        .read_dir()?
        .map(|entry| Ok(folder.join(entry?.file_name())))
        .collect()
}

fn file_name(path: &Path) -> std::borrow::Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}
