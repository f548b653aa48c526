//! Reads the earlier nest that a search goes on from.

use std::path::{Path, PathBuf};

use super::files;
use crate::error::Result;

use crate::model::{Layout, Sheet};
use crate::pipeline::LAYOUT;

/// Of the whole job that a folder or a `layout.json` belongs to. A job of several materials has a folder for each.
pub fn earlier_sheets(path: &Path) -> Result<Vec<Sheet>> {
    let file = if path.is_dir() {
        path.join(LAYOUT)
    } else {
        path.to_owned()
    };
    if !file.exists() {
        let inner = layouts_within(path);
        if !inner.is_empty() {
            return sheets_of_job(inner.iter().map(|file| read(file)));
        }
    }
    let own = read(&file)?;
    if !own.has_siblings || !file.ends_with(LAYOUT) {
        return Ok(own.sheets);
    }
    let mut own = Some(own);
    let real = file.canonicalize().ok();
    let siblings = layouts_within(&files::folder_of(&file).join(".."));
    sheets_of_job(siblings.iter().map(|other| {
        own.take_if(|_| other.canonicalize().ok() == real)
            .map_or_else(|| read(other), Ok)
    }))
}

fn read(file: &Path) -> Result<Layout> {
    files::checked_layout(file).map(|(layout, _)| layout)
}

/// Those that a new job in `folder` would replace.
pub fn layouts_of(folder: &Path) -> Vec<PathBuf> {
    let mut layouts = layouts_within(folder);
    layouts.retain(|path| files::stored(path).is_some_and(|own| own.layout.has_siblings));
    layouts.push(folder.join(LAYOUT));
    layouts
}

/// Those of the folders that lie in `folder`.
fn layouts_within(folder: &Path) -> Vec<PathBuf> {
    let layouts = files::entries(folder)
        .into_iter()
        .map(|inner| inner.join(LAYOUT));
    layouts.filter(|layout| layout.is_file()).collect()
}

/// A layout that stands alone belongs to another job.
fn sheets_of_job(layouts: impl Iterator<Item = Result<Layout>>) -> Result<Vec<Sheet>> {
    let layouts = layouts.collect::<Result<Vec<_>>>()?;
    let of_the_job = layouts.into_iter().filter(|layout| layout.has_siblings);
    Ok(of_the_job.flat_map(|layout| layout.sheets).collect())
}
