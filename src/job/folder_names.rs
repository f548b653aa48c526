//! The names of the files in the folder of a job of the app. It has no folders within it, so namesakes from several
//! folders bear those in their names, as `left - plate.dxf` does.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names;
use crate::paths::DRAWINGS;
use crate::spelling::folded;

/// So many of a file's folders may be in its name, the innermost.
const DEEPEST: usize = 8;
const JOINT: &str = " - ";

/// Each name as the folder has it, by its [`folded`] form.
#[derive(Default)]
pub struct FolderNames(FxHashMap<String, String>);

/// The folders and the name of a path from any system.
fn pieces(path: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for piece in path.split(['/', '\\']) {
        match piece {
            "" | "." => {}
            ".." => _ = pieces.pop(),
            _ => pieces.push(piece),
        }
    }
    pieces
}

/// A name with so many of its folders before it.
fn with_folders(pieces: &[&str], folders: usize) -> String {
    let first = pieces.len().saturating_sub(folders + 1);
    names::plain(&pieces[first..].join(JOINT))
}

impl FolderNames {
    pub fn of(folder: &Path) -> Self {
        let mut all = Self::default();
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            all.add(&entry.file_name().to_string_lossy());
        }
        all
    }

    pub fn add(&mut self, name: &str) {
        self.0.insert(folded(name), name.into());
    }

    /// The file of this name, whatever its case.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(&folded(name)).map(String::as_str)
    }

    /// The same for a drawing, whose extension may be left off.
    pub fn drawing(&self, name: &str) -> Option<&str> {
        let extended = |extension: &&str| self.get(&format!("{name}.{extension}"));
        self.get(name)
            .or_else(|| DRAWINGS.iter().find_map(extended))
    }

    /// The file that bears some of the folders of `path` in its name, if there is one.
    pub fn with_folders_of(&self, path: &str) -> Option<&str> {
        let pieces = pieces(path);
        let mut depths = (1..pieces.len().min(DEEPEST + 1)).rev();
        depths.find_map(|depth| self.drawing(&with_folders(&pieces, depth)))
    }

    /// For each name that only stands after folders, with its extension and without: how many files have it.
    pub fn namesakes(&self) -> FxHashMap<&str, usize> {
        let mut counts = FxHashMap::default();
        for (_, name) in self.0.keys().filter_map(|own| own.rsplit_once(JOINT)) {
            let stem = name.rsplit_once('.').map(|(stem, _)| stem);
            for own in stem.into_iter().chain([name]) {
                *counts.entry(own).or_default() += 1;
            }
        }
        counts
    }

    /// The name for each of some files that come together. One that the folder has already is a revision of that file.
    pub fn names_for(&self, paths: &[&str]) -> Vec<String> {
        let all: Vec<_> = paths.iter().map(|path| pieces(path)).collect();
        let mut namesakes = FxHashMap::<_, Vec<_>>::default();
        for (place, own) in all.iter().enumerate() {
            let name = folded(&with_folders(own, 0));
            namesakes.entry(name).or_default().push(place);
        }
        let mut wanted = vec![String::new(); paths.len()];
        for places in namesakes.into_values() {
            let group: Vec<_> = places.iter().map(|&place| &all[place][..]).collect();
            for (place, name) in places.into_iter().zip(told_apart(&group)) {
                wanted[place] = name;
            }
        }
        let mut taken = FxHashSet::default();
        let mut numbers = FxHashMap::<_, usize>::default();
        let settled = |(path, wanted): (&&str, String)| {
            let known = self.with_folders_of(path).or(self.get(&wanted));
            let first = known.unwrap_or(&wanted);
            let (stem, extension) = names::stem_and_extension(first);
            let mut name = first.to_owned();
            while !taken.insert(folded(&name)) {
                let number = numbers.entry(folded(first)).or_insert(1);
                *number += 1;
                name = format!("{stem} ({number}){extension}");
            }
            name
        };
        paths.iter().zip(wanted).map(settled).collect()
    }
}

/// With as few folders as tell these namesakes apart. One that lies above all the others needs none.
fn told_apart(group: &[&[&str]]) -> Vec<String> {
    let named = |depth: usize| group.iter().map(move |own| with_folders(own, depth));
    let differ = |depth: &usize| {
        let distinct: FxHashSet<_> = named(*depth).map(|name| folded(&name)).collect();
        distinct.len() == group.len()
    };
    let mut names: Vec<_> = named((0..DEEPEST).find(differ).unwrap_or(DEEPEST)).collect();
    let highest = (0..group.len()).min_by_key(|&place| group[place].len());
    if let Some(highest) = highest
        && let Some((_, folders)) = group[highest].split_last()
        && group.iter().all(|own| own.starts_with(folders))
    {
        names[highest] = with_folders(group[highest], 0);
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder_with(files: &[&str]) -> FolderNames {
        let mut folder = FolderNames::default();
        files.iter().for_each(|name| folder.add(name));
        folder
    }

    #[test]
    fn namesakes_bear_as_few_folders_as_tell_them_apart() {
        let paths = [
            "in/left/a.dxf",
            "in/right/A.DXF",
            "in/left/b.dxf",
            "in/3/dxf/c.dxf",
            "in/6/dxf/c.dxf",
            "in/old/d.dxf",
            "in/d.dxf",
            "e.dxf",
            "E.dxf",
        ];
        assert_eq!(
            folder_with(&[]).names_for(&paths),
            [
                "left - a.dxf",
                "right - A.DXF",
                "b.dxf",
                "3 - dxf - c.dxf",
                "6 - dxf - c.dxf",
                "old - d.dxf",
                "d.dxf",
                "e.dxf",
                "E (2).dxf"
            ]
        );
    }

    #[test]
    fn file_that_comes_again_gets_its_earlier_name() {
        let folder = folder_with(&["plate.dxf", "left - a.dxf", "right - a.dxf"]);
        assert_eq!(
            folder.names_for(&["plate.DXF", "left/a.dxf"]),
            ["plate.dxf", "left - a.dxf"]
        );
        assert_eq!(
            folder.with_folders_of(r"C:\in\Right\a"),
            Some("right - a.dxf")
        );
    }
}
