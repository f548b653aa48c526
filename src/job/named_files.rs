//! The files that a job or a cut list names.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::cut_list::ListOptions;
use super::{CutJob, Input, cut_list, names};
use crate::error::Result;
use crate::model::Unit;
use crate::paths;
use crate::paths::FileKind;
use crate::post::Post;
use crate::settings::{Area, Lists, Settings};
use crate::table::{self, SEPARATORS};

impl Settings {
    /// The remnants, zones, chart, machine and post. They need not exist.
    pub fn named_files(&self) -> Vec<PathBuf> {
        let sheets = self.nesting.sheets.iter().map(|supply| &supply.area);
        let mut files = Vec::new();
        for area in sheets.chain(&self.nesting.keep_out) {
            if let Area::Drawing(path) = area {
                files.push(path.clone());
            }
        }
        files.extend(self.nesting.around.iter().map(|host| host.layout()));
        files.extend(self.chart.file.clone());
        files.extend(
            self.named_machine
                .iter()
                .map(|machine| machine.file.clone()),
        );
        if !self.post().is_empty() && Post::built_in_source(self.post()).is_none() {
            files.push(self.post().into());
        }
        files
    }
}

impl CutJob {
    /// The drawings, lists, remnants, zones, chart and post that it names itself. They need not exist.
    pub(crate) fn named_files(&self) -> Vec<PathBuf> {
        let mut files = files_of_all(&self.inputs);
        files.extend(self.settings().named_files());
        files
    }

    /// Every file that it is made from: those that it names, those that its lists name, and its job files.
    pub(crate) fn source_files(&self) -> Vec<PathBuf> {
        let mut files = self.named_files();
        let lists = files.iter().filter(|file| FileKind::has_rows(file));
        let settings = self.settings();
        let listed: Vec<_> = lists
            .flat_map(|list| listed_files(list, &settings.lists).unwrap_or_default())
            .collect();
        files.extend(listed);
        files.extend(self.read_from.iter().cloned());
        files
    }
}

/// The drawings that a cut list names, also in rows that order none. They need not exist. A ZIP holds all of its own.
pub fn listed_files(list: &Path, lists: &Lists) -> Result<Vec<PathBuf>> {
    if FileKind::of(list) == Some(FileKind::Archive) {
        return Ok(Vec::new());
    }
    let read = |unit| {
        cut_list::read(list, ListOptions::in_unit(unit, lists), &mut Vec::new())?.unless_faulty()
    };
    let rows = read(Unit::Millimetre).or_else(|_| read(Unit::Inch))?;
    Ok(files_of_all(&rows))
}

/// For a list or job file that cannot be read: the files there are whose names stand in a cell or between quotes. A bare
/// number is taken for a size or a quantity.
pub fn mentioned_files(path: &Path) -> Vec<PathBuf> {
    let mut bytes = crate::input::read(path).unwrap_or_default();
    let mut words: BTreeSet<String> = BTreeSet::new();
    if table::is_workbook(&bytes) {
        let sheets = table::worksheets(&std::mem::take(&mut bytes)).unwrap_or_default();
        let records = sheets.iter().flat_map(|sheet| &sheet.records);
        words.extend(records.flat_map(|record| record.texts().map(String::from)));
    }
    let (text, _) = crate::input::any_text(&bytes);
    for separator in SEPARATORS {
        for row in table::records(&text, separator) {
            words.extend(row.texts().map(String::from));
        }
    }
    for quote in ['"', '\''] {
        words.extend(
            text.lines()
                .flat_map(|line| line.split(quote))
                .map(|word| word.trim().into()),
        );
    }
    // A remnant may have a count and a price after its name.
    let remnants: Vec<_> = words
        .iter()
        .filter_map(|word| word.split([':', '@']).next())
        .map(String::from)
        .collect();
    words.extend(remnants);
    words.retain(|word| names::is_within(word) && word.parse::<f64>().is_err());
    let folder = path.parent().unwrap_or(Path::new(""));
    let files = words
        .iter()
        .flat_map(|word| paths::expand(&paths::resolve(folder, word)).unwrap_or_default());
    paths::with_listings_kept(|| files.filter(|file| file.is_file()).collect())
}

fn files_of_all(inputs: &[Input]) -> Vec<PathBuf> {
    paths::with_listings_kept(|| inputs.iter().flat_map(files_of).collect())
}

fn files_of(input: &Input) -> Vec<PathBuf> {
    let files = input.path().and_then(|path| paths::expand(path).ok());
    files.unwrap_or_default()
}
