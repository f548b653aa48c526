//! Which of the drawings that lie together are parts, and which only show them again.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{DRAWINGS, file_name, has_extension, is_drawing, is_plain_drawing, stem};
use crate::diagnostic::{Diagnostic, text};
use crate::spelling::folded;

/// SolidWorks puts one of these before the name of a part whose flat pattern it exports.
const FLAT_PATTERN: [&str; 3] = ["flat-pattern - ", "flat pattern - ", "abwicklung - "];

/// Some drawings, by their names.
#[derive(Default)]
pub struct Drawings {
    /// For each [`folded`] name with no extension, the file of the format that is best to cut from.
    best: FxHashMap<String, PathBuf>,
}

impl Drawings {
    pub fn among<'a>(files: impl IntoIterator<Item = &'a PathBuf>) -> Self {
        let mut best: FxHashMap<_, PathBuf> = FxHashMap::default();
        for file in files.into_iter().filter(|file| is_drawing(file)) {
            let held = best.entry(stem(file)).or_insert_with(|| file.clone());
            if rank(file) < rank(held) {
                *held = file.clone();
            }
        }
        Self { best }
    }

    /// With its extension or without.
    pub fn has(&self, name: &str) -> bool {
        let path = Path::new(name);
        let name = if is_drawing(path) {
            stem(path)
        } else {
            folded(name)
        };
        self.best.contains_key(&name)
    }

    /// Whether there is a DXF or SVG of this name, which has no extension.
    pub fn has_plain(&self, name: &str) -> bool {
        self.best
            .get(&folded(name))
            .is_some_and(|file| is_plain_drawing(file))
    }

    /// The name of the file that a CAD program has exported for a part. Its PDF is for people to read.
    pub fn file_of_part(&self, part: &str) -> Option<String> {
        let part = folded(part);
        let names = FLAT_PATTERN
            .iter()
            .chain(&[""])
            .map(|start| format!("{start}{part}"));
        let mut files = names.filter_map(|name| self.best.get(&name));
        files
            .find(|file| !is_paper(file))
            .map(|file| file_name(file).into())
    }

    /// The file of the same name that is cut in place of `file`.
    pub fn better_than(&self, file: &Path) -> Option<&Path> {
        let best = self.best.get(&stem(file))?;
        (is_drawing(file) && rank(best) < rank(file)).then_some(best)
    }
}

/// Lower is better.
fn rank(file: &Path) -> usize {
    let is_own = |extension: &&str| has_extension(file, &[extension]);
    DRAWINGS.iter().position(is_own).unwrap_or(DRAWINGS.len())
}

/// Whether it may as well be an order form, a quotation or an assembly drawing.
pub fn is_paper(file: &Path) -> bool {
    has_extension(file, &["pdf", "ai"])
}

/// Takes out of `drawings` those that are no parts, with a note for each. An SVG beside its DXF stays if `keeps_svg`.
pub fn keep_parts(drawings: &mut Vec<PathBuf>, keeps_svg: bool) -> Vec<Diagnostic> {
    let all = Drawings::among(drawings.iter());
    let has_cad = drawings.iter().any(|file| !is_paper(file));
    let mut notes = Vec::new();
    drawings.retain(|file| {
        let twin = all.better_than(file).filter(|_| !(keeps_svg && is_plain_drawing(file)));
        let reason = match twin {
            Some(twin) => text!("passed over, as {} has the same name", file_name(twin)),
            None if has_cad && is_paper(file) => {
                text!("passed over as paperwork, since it lies among CAD drawings; if it is a part, give it by itself")
            }
            None => return true,
        };
        notes.push(Diagnostic::left_out(reason).within(file.display()));
        false
    });
    notes
}
