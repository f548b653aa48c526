//! Finds the files that users mean.

mod listing;
pub mod packed;

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::error::{Error, Result};
use crate::spelling::folded;
use listing::Listing;
pub use listing::with_listings_kept;

pub const DRAWINGS: [&str; 2] = ["dxf", "svg"];

/// What a file is taken for, by its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Drawing,
    List,
    Job,
}

impl FileKind {
    /// A DWG counts as a drawing, since reading it says what to do.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let kinds: [(&[&str], _); 3] = [
            (&["dxf", "svg", "dwg"], Self::Drawing),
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

/// Each [`folded`], and with no extension.
pub fn drawing_names(folder: &Path) -> Rc<FxHashSet<String>> {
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
fn is_result(path: &Path) -> bool {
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
        let entries = entries(path).map_err(|cause| Error::cannot_read(path, &cause))?;
        // A DWG that has not been exported is a part too, and reading it says what to do.
        let drawn = drawing_names(path);
        let is_part = |file: &PathBuf| {
            is_drawing(file) || (has_extension(file, &["dwg"]) && !drawn.contains(&stem(file)))
        };
        (
            entries.into_iter().filter(is_part).collect(),
            "the folder holds no DXF or SVG drawing",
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
    files.retain(|file| !file.is_dir() && !file_name(file).starts_with('.') && !is_result(file));
    files.sort();
    if files.is_empty() {
        Err(Error::file(fault, "check the path").within(path.display()))
    } else {
        Ok(files)
    }
}

/// The folders within a folder that hold drawings, other than results. They are not read with it.
pub fn folders_passed_over(folder: &Path) -> Vec<PathBuf> {
    let has_drawings = |inner: &PathBuf| {
        entries(inner)
            .into_iter()
            .flatten()
            .any(|file| is_drawing(&file) && !is_result(&file))
    };
    let mut folders: Vec<_> = entries(folder)
        .into_iter()
        .flatten()
        .filter(has_drawings)
        .collect();
    folders.sort();
    folders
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
