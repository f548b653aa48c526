//! New drawings become parts, and revised ones take the place of their earlier files.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{Intake, Kept};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::job::{Merger, Row, names};
use crate::workspace::ledger::RevisedDrawing;

/// These mends suit one file alone: they give its size, or pick its lines and parts by their places.
const OF_ONE_FILE: [&str; 6] = [
    "units",
    "scale",
    "dpi",
    "known-length",
    "line",
    "part-quantity",
];

impl Intake<'_> {
    pub(super) fn take_drawings(&mut self, drawings: &[Kept]) {
        let merger = Merger::new(&self.rows, &self.files);
        let mut added = Vec::new();
        let mut revisions = Vec::new();
        let mut warnings = Vec::new();
        for Kept { name, aside } in drawings {
            let places = merger.places_of_drawing(name);
            if places.is_empty() {
                added.push(self.new_row(name, &mut warnings));
                self.fresh.insert(name.clone());
                warnings.extend(aside.iter().map(|aside| {
                    let told = text!(
                        "it replaces the job's earlier file of that name, which is kept as {}",
                        aside
                    );
                    Diagnostic::caution(told).within(Path::new(name).display())
                }));
            } else if let Some(aside) = aside {
                let rows: Vec<_> = places.iter().map(|&place| &self.rows[place]).collect();
                revisions.push(revision(name, aside, &rows));
            }
        }
        let revised: FxHashSet<_> = revisions.iter().map(|own| &own.name).collect();
        let ledger = &mut self.ledger;
        ledger.revisions.retain(|own| !revised.contains(&own.name));
        ledger.revisions.extend(revisions);
        ledger.warnings.extend(warnings);
        self.rows.extend(added);
    }

    /// One whose name cannot be read by the job's pattern is cut once, and that is said.
    fn new_row(&self, name: &str, warnings: &mut Vec<Diagnostic>) -> Row {
        self.reader.drawing(name, warnings).unwrap_or_else(|error| {
            let told = text!("nothing is read from its name: {}", error.message());
            warnings.push(Diagnostic::caution(told).within(Path::new(name).display()));
            Row::from_iter([("file".into(), name.into()), ("quantity".into(), 1.into())])
        })
    }

    pub(super) fn settle_mends(&mut self, drawings: &[String], keeps: bool) {
        let drawings: FxHashSet<_> = drawings.iter().collect();
        let merger = Merger::new(&self.rows, &self.files);
        let mut unmended = Vec::new();
        let revisions = self.ledger.revisions.iter_mut();
        for revision in revisions.filter(|own| drawings.contains(&own.name)) {
            let doubted = std::mem::take(&mut revision.doubted);
            if !keeps {
                revision.part.retain(|key, _| !doubted.contains(key));
                let places = merger.places_of_drawing(&revision.name);
                unmended.extend(places.iter().map(|&place| (place, doubted.clone())));
            }
        }
        for (place, keys) in unmended {
            self.rows[place].retain(|key, _| !keys.contains(key));
        }
    }

    /// The job's parts go back to the earlier file, and the new one becomes a part of its own.
    pub(super) fn keep_both(&mut self, name: &str) -> Result<()> {
        let revisions = &mut self.ledger.revisions;
        let place = revisions.iter().position(|own| own.name == name);
        let place = place.ok_or_else(|| {
            Error::stale("it has replaced no drawing", "look at the page again").within(name)
        })?;
        let earlier = revisions.remove(place).earlier;
        let merger = Merger::new(&self.rows, &self.files);
        for place in merger.places_of_drawing(name).to_vec() {
            let row = &mut self.rows[place];
            for key in OF_ONE_FILE.into_iter().chain(["file"]) {
                row.extend(earlier.get(key).map(|value| (key.into(), value.clone())));
            }
            let (stem, _) = names::stem_and_extension(name);
            row.entry("name").or_insert(stem.into());
        }
        let mut warnings = Vec::new();
        let row = self.new_row(name, &mut warnings);
        self.rows.push(row);
        self.ledger.warnings.extend(warnings);
        Ok(())
    }
}

/// `rows` are the parts that are cut from it, and there is at least one.
fn revision(name: &str, aside: &str, rows: &[&Row]) -> RevisedDrawing {
    let is_mended = |row: &&&Row| OF_ONE_FILE.iter().any(|key| row.contains_key(*key));
    let part = (*rows.iter().find(is_mended).unwrap_or(&rows[0])).clone();
    let mut earlier = part.clone();
    earlier.insert("file".into(), aside.into());
    let is_used = |key: &&str| rows.iter().any(|row| row.contains_key(*key));
    let doubted = OF_ONE_FILE.into_iter().filter(is_used).map(String::from);
    RevisedDrawing {
        name: name.into(),
        earlier,
        part,
        doubted: doubted.collect(),
    }
}
