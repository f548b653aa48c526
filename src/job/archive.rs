//! A ZIP of drawings, unpacked into a scratch folder that goes when this does.

use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use tempfile::TempDir;

use super::cut_list::{self, ListOptions, Listed};
use super::inputs::What;
use super::{Input, names};
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::guard::Guard;
use crate::input;
use crate::paths::packed::{self, Fault};
use crate::paths::{self, Drawings, FileKind};
use crate::settings::Lists;
use crate::spelling::{folded, is_in};

/// In megabytes: all the drawings and lists together, whatever sizes the ZIP states.
const LARGEST_UNPACKED: u64 = 500;

const GUARD: Guard = Guard {
    format: "ZIP",
    help: "ask for it again",
    error: Error::file,
};
/// So many of a file's folders are kept, the innermost.
const DEEPEST: usize = 8;
/// What operating systems leave in folders.
const LITTER: &str = "__macosx thumbs.db desktop.ini .* ~$*";
/// It tells kerfline's own pictures from drawings.
const LAYOUT: &str = "layout.json";

pub struct Archive {
    zip: PathBuf,
    scratch: TempDir,
    /// Where its drawings, lists and job files are, in the order of their paths.
    files: Vec<PathBuf>,
    /// The names of the other files.
    others: Vec<String>,
    /// Its drawings, by their [`folded`] names both with the extension and without.
    by_name: FxHashMap<String, Vec<PathBuf>>,
}

impl Archive {
    pub fn open(zip: &Path) -> Result<Self> {
        Self::unpack(zip, &input::read(zip)?).map_err(|error| error.within(zip.display()))
    }

    pub(super) fn unpack(zip: &Path, bytes: &[u8]) -> Result<Self> {
        let bytes = bytes.to_vec();
        let entries = GUARD.run(bytes.len(), move || {
            packed::entries(&bytes, LARGEST_UNPACKED << 20, is_wanted).map_err(refusal)
        })?;
        let unwritable = |cause| Error::cannot_write(&std::env::temp_dir(), &cause);
        let mut archive = Self {
            zip: zip.into(),
            scratch: TempDir::with_prefix("kerfline-").map_err(unwritable)?,
            files: Vec::new(),
            others: Vec::new(),
            by_name: FxHashMap::default(),
        };
        let mut taken = FxHashSet::default();
        for entry in entries.iter().filter(|entry| !is_litter(&entry.name)) {
            if entry.is_link || !is_wanted(&entry.name) {
                archive.others.push(entry.name.clone());
                continue;
            }
            let path = archive.scratch.path().join(safe_path(&entry.name));
            if !taken.insert(folded(&path.to_string_lossy())) {
                let message = format!("it holds two files that are called {:?}", entry.name);
                return Err(Error::file(
                    message,
                    "unpack it, and keep the one that is meant",
                ));
            }
            std::fs::create_dir_all(path.parent().unwrap_or(&path))
                .and_then(|()| std::fs::write(&path, &entry.bytes))
                .map_err(|cause| Error::cannot_write(Path::new(&entry.name), &cause))?;
            archive.files.push(path);
        }
        archive
            .files
            .retain(|file| !paths::is_result(file) && FileKind::of(file).is_some());
        archive.files.sort();
        for file in archive.files.iter().filter(|file| paths::is_drawing(file)) {
            for name in [file.file_name(), file.file_stem()].into_iter().flatten() {
                let namesakes = archive.by_name.entry(folded(&name.to_string_lossy()));
                namesakes.or_default().push(file.clone());
            }
        }
        Ok(archive)
    }

    /// As if its files were in a folder of the ZIP's name.
    pub fn shown(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.moved(self.scratch.path(), &self.zip)
    }

    pub fn shown_place(&self, place: Place) -> Place {
        place.moved(self.scratch.path(), &self.zip)
    }

    /// The files that are meant as lists. Of one list in two formats, the workbook.
    pub fn lists(&self, lists: &Lists) -> Vec<&PathBuf> {
        let drawn = Drawings::among(&self.files);
        let mut found: Vec<_> = self
            .of_kind(FileKind::Workbook)
            .chain(self.of_kind(FileKind::List))
            .collect();
        found.retain(|file| cut_list::is_meant_as_list(file, &drawn, lists));
        let mut seen = FxHashSet::default();
        found.retain(|file| seen.insert(file.with_extension("")));
        found
    }

    fn of_kind(&self, kind: FileKind) -> impl Iterator<Item = &PathBuf> {
        self.files
            .iter()
            .filter(move |file| FileKind::of(file) == Some(kind))
    }

    /// The rows of its lists, or else each of its drawings once. Every drawing's path is in the scratch folder.
    pub fn rows(&self, options: ListOptions, warnings: &mut Vec<Diagnostic>) -> Result<Listed> {
        let mut own = Vec::new();
        let listed = self.unshown_rows(options, &mut own);
        warnings.extend(own.into_iter().map(|warning| self.shown(warning)));
        let shown = |error: Error| error.with_each(|fault| self.shown(fault));
        let Listed { inputs, faults } = listed.map_err(shown)?;
        let faults = faults.into_iter().map(shown).collect();
        Ok(Listed { inputs, faults })
    }

    fn unshown_rows(&self, options: ListOptions, warnings: &mut Vec<Diagnostic>) -> Result<Listed> {
        self.check_for_job_files()?;
        let lists = self.lists(options.lists);
        warnings.extend(self.note_of_unread(&lists));
        let mut drawings: Vec<_> = self.of_kind(FileKind::Drawing).cloned().collect();
        if lists.is_empty() {
            warnings.extend(paths::keep_parts(&mut drawings, false));
            if drawings.is_empty() {
                let help = "it should hold DXF, SVG, DWG, PDF or AI drawings; unpack any ZIP that is within it";
                return Err(Error::file("it holds no drawing and no cut list", help)
                    .within(self.zip.display()));
            }
            warnings.extend(self.note_of_namesakes(&drawings));
            let inputs = drawings
                .into_iter()
                .map(|file| Input::new(file, 1))
                .collect();
            return Ok(Listed {
                inputs,
                faults: Vec::new(),
            });
        }
        let drawn = Drawings::among(&drawings);
        let options = ListOptions {
            drawn: Some(&drawn),
            ..options
        };
        let mut all = Listed::default();
        let mut named = FxHashMap::default();
        for list in lists {
            let listed = cut_list::read(list, options, warnings)?;
            all.faults.extend(listed.faults);
            let first = all.inputs.len();
            for row in listed.inputs {
                match self.within_archive(&row) {
                    Ok(rows) => all.inputs.extend(rows),
                    Err(fault) => all
                        .faults
                        .push(row.source.iter().fold(fault, Error::within)),
                }
            }
            for file in all.inputs[first..].iter().filter_map(Input::path) {
                if *named.entry(file.to_owned()).or_insert(list) != list {
                    let help = "unpack the ZIP, and give the lists that are meant";
                    return Err(Error::job("two lists name it", help).within(file.display()));
                }
            }
        }
        drawings.retain(|file| !named.contains_key(file) && all.faults.is_empty());
        warnings.extend(drawings.iter().map(|file| {
            Diagnostic::left_out(text!("left out, as the ZIP's list does not name it"))
                .within(file.display())
        }));
        Ok(all)
    }

    /// A job file may name any folder and script of this PC, so one from outside is only run on purpose.
    fn check_for_job_files(&self) -> Result<()> {
        let has_parts =
            |file: &&PathBuf| input::read_text(file).is_ok_and(|text| text.contains("[[part]]"));
        match self.of_kind(FileKind::Job).find(has_parts) {
            Some(file) => {
                let help = "unpack the ZIP, and give that file";
                Err(Error::job("a job file is not read from a ZIP", help).within(file.display()))
            }
            None => Ok(()),
        }
    }

    /// They may be for several materials, or be old copies.
    fn note_of_namesakes(&self, drawings: &[PathBuf]) -> Option<Diagnostic> {
        let mut seen = FxHashMap::default();
        let (first, second) = drawings.iter().find_map(|file| {
            let name = folded(&file.file_name()?.to_string_lossy());
            Some((seen.insert(name, file)?, file))
        })?;
        let told = text!(
            "drawings of one name in several folders are all cut, and from one material, such as {} and {}; if that is not meant, unpack it and give the folders one by one",
            self.inner(first).display(),
            self.inner(second).display()
        );
        Some(Diagnostic::caution(told).within(self.zip.display()))
    }

    fn note_of_unread(&self, lists: &[&PathBuf]) -> Option<Diagnostic> {
        const LISTED: usize = 10;
        let unread = self
            .files
            .iter()
            .filter(|file| !paths::is_drawing(file) && !lists.contains(file));
        let unread = unread.map(|file| self.inner(file).display().to_string());
        let names: Vec<_> = unread.chain(self.others.iter().cloned()).collect();
        let listed = Text::joined(names.iter().take(LISTED).map(Text::from), ", ");
        let told = match names.len() {
            0 => return None,
            1..=LISTED => text!("these files in it are not read: {}", listed),
            all => text!(
                "these files in it are not read: {} and {} more",
                listed,
                all - LISTED
            ),
        };
        Some(Diagnostic::left_out(told).within(self.zip.display()))
    }

    /// A list may give paths of the PC that it was written on, so a drawing is also looked for by its name alone.
    fn within_archive(&self, row: &Input) -> Result<Vec<Input>> {
        let What::File(path) = &row.what else {
            return Ok(vec![row.clone()]);
        };
        let is_inside = path.starts_with(self.scratch.path())
            && !self
                .inner(path)
                .components()
                .any(|own| own == Component::ParentDir);
        let mut found = is_inside
            .then(|| paths::expand(path).ok())
            .flatten()
            .unwrap_or_default();
        found.retain(|file| self.files.binary_search(file).is_ok());
        if found.is_empty() {
            let name = names::plain(names::last(&path.to_string_lossy()));
            found = self
                .by_name
                .get(&folded(&name))
                .cloned()
                .unwrap_or_default();
            paths::keep_parts(&mut found, false);
            if found.len() > 1 {
                let message = format!("the ZIP holds several drawings that are called {name:?}");
                return Err(Error::job(message, "give its folder in the list too"));
            }
            // Reading it says that it is missing.
            found.resize(1, self.scratch.path().join(name));
        }
        let with_file = |file| Input {
            what: What::File(file),
            ..row.clone()
        };
        Ok(found.into_iter().map(with_file).collect())
    }

    fn inner<'a>(&self, file: &'a Path) -> &'a Path {
        file.strip_prefix(self.scratch.path()).unwrap_or(file)
    }

    /// For a folder that has no folders in it. Namesakes keep those of theirs in their names.
    pub fn flat_name(&self, file: &Path) -> String {
        let inner = self.inner(file).to_string_lossy();
        let name = names::last(&inner);
        match self.by_name.get(&folded(name)).map_or(0, Vec::len) {
            0 | 1 => name.into(),
            _ => names::plain(&inner.replace(['/', '\\'], " - ")),
        }
    }
}

/// Whether an operating system has left the file, or a folder of its path.
pub fn is_litter(name: &str) -> bool {
    let mut pieces = name.split('/').filter(|piece| ![".", ".."].contains(piece));
    pieces.any(|piece| is_in(LITTER, &piece.to_lowercase()))
}

fn is_wanted(name: &str) -> bool {
    let is_read = FileKind::of(name).is_some_and(|kind| kind != FileKind::Archive);
    !is_litter(name) && (is_read || names::last(name) == LAYOUT)
}

/// It stays within the folder that it is joined to.
fn safe_path(name: &str) -> PathBuf {
    let pieces: Vec<_> = name
        .split('/')
        .filter(|piece| !["", ".", ".."].contains(piece))
        .collect();
    let kept = &pieces[pieces.len().saturating_sub(DEEPEST + 1)..];
    kept.iter().map(|piece| names::plain(piece)).collect()
}

fn refusal(fault: Fault) -> Error {
    let help = "unpack it yourself, and give the drawings or their folder";
    match fault {
        Fault::TooLarge => Error::file(
            format!("it unpacks to more than the limit of {LARGEST_UNPACKED} MB"),
            help,
        ),
        Fault::Damaged => Error::file(format!("it cannot be read as a ZIP: {fault}"), GUARD.help),
        _ => Error::file(fault, help),
    }
}
