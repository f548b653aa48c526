//! Which of the dropped files are read. Each of the others is named.

use std::io::Write;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::DroppedFile;
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::job::{is_litter, is_meant_as_list, names};
use crate::paths::{self, Drawings, FileKind};
use crate::pipeline::LAYOUT;
use crate::settings::Lists;

/// In one drop, with those that are passed over.
const MOST_FILES: usize = 5000;
const MOST_LISTS: usize = 200;

impl DroppedFile<'_> {
    /// Nobody has picked such a file out.
    fn is_in_folder(&self) -> bool {
        self.path.contains('/')
    }

    fn extension(&self) -> String {
        let (_, extension) = names::stem_and_extension(names::last(self.path));
        extension.to_lowercase()
    }
}

/// In the order in which they came.
pub fn wanted<'a>(
    dropped: &[DroppedFile<'a>],
    lists: &Lists,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<DroppedFile<'a>>> {
    check_count(dropped.len(), MOST_FILES, "files")?;
    let all: Vec<_> = dropped.iter().map(|file| file.path.into()).collect();
    let drawn = Drawings::among(&all);
    let layouts = all.iter().filter(|path| path.ends_with(LAYOUT));
    let results: FxHashSet<_> = layouts.filter_map(|path| path.parent()).collect();
    let reason_against = |file: &DroppedFile| {
        let kind = FileKind::of(file.path);
        let folder = Path::new(file.path).parent();
        let is_among_results = folder.is_some_and(|folder| results.contains(folder));
        // The reader of drawings knows many formats by their content, and says what to do with each.
        let is_tried = dropped.len() == 1 && !["", ".json"].contains(&&*file.extension());
        Some(match kind {
            _ if is_litter(file.path) => text!("passed over, as it is a hidden or system file"),
            None if !is_tried || file.is_in_folder() => {
                text!("passed over, as it is no drawing and no list")
            }
            _ if !file.is_in_folder() => return None,
            _ if is_among_results && paths::after_sheet(names::last(file.path)).is_some() => {
                text!("passed over, as it shows a sheet that kerfline has nested")
            }
            Some(FileKind::List) if file.extension() == ".txt" && !is_list(file, &drawn, lists) => {
                text!("passed over, as it is no drawing and no list")
            }
            Some(FileKind::Job) if !String::from_utf8_lossy(file.bytes).contains("[[part]]") => {
                text!("passed over, as it is no drawing and no list")
            }
            _ => return None,
        })
    };
    let mut wanted = dropped.to_vec();
    wanted.retain(|file| {
        let reason = reason_against(file);
        let is_wanted = reason.is_none();
        let place = || Path::new(file.path).display();
        warnings.extend(reason.map(|reason| Diagnostic::left_out(reason).within(place())));
        is_wanted
    });
    keep_parts(&mut wanted, warnings);
    let has_rows = |file: &&DroppedFile| !paths::is_drawing(Path::new(file.path));
    check_count(wanted.iter().filter(has_rows).count(), MOST_LISTS, "lists")?;
    Ok(wanted)
}

/// Takes out the paperwork that lies among a folder's drawings.
fn keep_parts(files: &mut Vec<DroppedFile>, warnings: &mut Vec<Diagnostic>) {
    let is_judged =
        |file: &DroppedFile| file.is_in_folder() && paths::is_drawing(Path::new(file.path));
    let judged = files.iter().filter(|file| is_judged(file));
    let mut drawings: Vec<PathBuf> = judged.map(|file| file.path.into()).collect();
    warnings.extend(paths::keep_parts(&mut drawings, false));
    let parts: FxHashSet<_> = drawings.into_iter().collect();
    files.retain(|file| !is_judged(file) || parts.contains(Path::new(file.path)));
}

/// As a read-me is not. One that cannot be tried is taken for a list, which then says what is amiss.
fn is_list(file: &DroppedFile, drawn: &Drawings, lists: &Lists) -> bool {
    let tried = tempfile::NamedTempFile::new().and_then(|mut copy| {
        copy.write_all(file.bytes)?;
        Ok(is_meant_as_list(copy.path(), drawn, lists))
    });
    tried.unwrap_or(true)
}

fn check_count(count: usize, most: usize, things: &str) -> Result<()> {
    if count > most {
        return Err(Error::file(
            format!("{count} {things} were dropped at once, and the limit is {most}"),
            "drop a smaller folder",
        ));
    }
    Ok(())
}
