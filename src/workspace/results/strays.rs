//! Recognises the files of an earlier run without the layout that listed them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::paths;
use crate::pipeline::SAW_FILES;
use crate::post::Post;
use crate::workspace::files;

/// What an operator could cut from in a folder, apart from the files that its layout has `listed`: programs, with their
/// pictures and dry runs, and the sequence of straight cuts. Where a layout lists any, a program with no dry run beside
/// it is the shop's own.
pub fn strays(folder: &Path, listed: &BTreeSet<PathBuf>) -> Vec<PathBuf> {
    let mut programs = files::entries(folder);
    programs.retain(|path| has_a_sheets_name(path) && !listed.contains(path) && path.is_file());
    let usual = if listed.is_empty() && !programs.is_empty() {
        usual_extensions()
    } else {
        Vec::new()
    };
    programs
        .retain(|path| usual.iter().any(|usual| has_extension(path, usual)) || has_dry_run(path));
    let mut found = Vec::new();
    for program in programs {
        found.extend([
            program.with_extension("svg"),
            program.with_extension("html"),
            program,
        ]);
    }
    let [page, table] = SAW_FILES.map(|name| folder.join(name));
    if files::opening(&page).contains("<title>Cuts ")
        && files::opening(&table).contains("sheet,repeat,cut,")
    {
        found.extend([page, table]);
    }
    found.retain(|path| !listed.contains(path) && path.is_file());
    found.sort();
    found.dedup();
    found
}

/// As `sheet-02.nc`, a restart's `sheet-02-from-7.nc` and its like, or one bit's `sheet-02-1-T3.nc`.
pub fn has_a_sheets_name(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let is_of_a_bit = |numbers: &str| {
        numbers
            .split_once("-T")
            .is_some_and(|(step, bit)| step.split('-').chain([bit]).all(is_number))
    };
    let is_occasion = |word: &str| ["from", "only", "crooked"].contains(&word);
    let is_mid_sheet = |rest: &str| {
        let is_known = |word: &str| is_occasion(word) || is_number(word.trim_start_matches('T'));
        rest.split('-').any(is_occasion) && rest.split('-').all(is_known)
    };
    paths::after_sheet(&stem)
        .is_some_and(|rest| is_number(rest) || is_of_a_bit(rest) || is_mid_sheet(rest))
}

fn usual_extensions() -> Vec<String> {
    Post::built_in_names()
        .filter_map(|name| Post::load(name).ok())
        .map(|post| post.description.extension)
        .collect()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// A shop's own post may give any extension, but the page beside its program names that.
fn has_dry_run(program: &Path) -> bool {
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    files::opening(&program.with_extension("html")).contains(&format!("<title>{name} - dry run"))
}
