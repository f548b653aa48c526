//! The manual, built into the program as web pages that need no network.

mod page;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use include_dir::{Dir, DirEntry, File, include_dir};

/// Its Markdown and its pictures.
static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/docs/manual");
/// The source of the front page, which lists the others.
const CONTENTS: &str = "README.md";
const STYLE_PATH: &str = "manual.css";
const STYLE: &str = include_str!("manual.css");

pub const FRONT_PAGE: &str = "index.html";

/// A page, a picture or the style sheet, by its path within the manual.
pub fn file(path: &str) -> Option<Cow<'static, [u8]>> {
    if path == STYLE_PATH {
        return Some(STYLE.as_bytes().into());
    }
    let source = sources()
        .into_iter()
        .find(|source| published_path(&source_path(source)) == path)?;
    if !path.ends_with(".html") {
        return Some(source.contents().into());
    }
    let contents = SOURCES.get_file(CONTENTS)?.contents_utf8()?;
    let html = page::html(path, source.contents_utf8()?, contents);
    Some(html.into_bytes().into())
}

/// All of them, each with its path.
pub fn files() -> Vec<(String, Cow<'static, [u8]>)> {
    let with_bytes = |path: String| file(&path).map(|bytes| (path, bytes));
    sources()
        .into_iter()
        .map(|source| published_path(&source_path(source)))
        .chain([STYLE_PATH.to_owned()])
        .filter_map(with_bytes)
        .collect()
}

fn sources() -> Vec<&'static File<'static>> {
    let mut files = Vec::new();
    let mut folders = vec![&SOURCES];
    while let Some(folder) = folders.pop() {
        for entry in folder.entries() {
            match entry {
                DirEntry::Dir(inner) => folders.push(inner),
                DirEntry::File(file) => files.push(file),
            }
        }
    }
    files
}

/// `include_dir` parts a path by slashes on every system.
fn source_path(source: &File) -> String {
    source.path().to_string_lossy().into_owned()
}

/// Where a source is found among the web pages. The path may be relative, as in a link.
fn published_path(source: &str) -> String {
    if let Some(folder) = source.strip_suffix(CONTENTS) {
        format!("{folder}{FRONT_PAGE}")
    } else if let Some(stem) = source.strip_suffix(".md") {
        format!("{stem}.html")
    } else {
        source.to_owned()
    }
}
