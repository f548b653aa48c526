//! Titles, headings and descriptions that say what only a column can: the material, or a number of sets.

use std::collections::BTreeSet;

use super::List;
use super::body::Line;
use super::unused::MATERIALS;
use crate::diagnostic::{Diagnostic, text};
use crate::spelling::{any_in, is_in, words};
use crate::table::Record;

const DESCRIPTIONS: &str = "description beschreibung";
const SETS: &str = "sets kits satze";
/// In characters.
const QUOTED: usize = 60;

fn materials_in(text: &str) -> BTreeSet<String> {
    words(text)
        .into_iter()
        .filter(|word| is_in(MATERIALS, word))
        .collect()
}

impl List<'_> {
    /// For a row that orders nothing, or the name of a worksheet. `None` if it says nothing that the columns do not.
    pub(super) fn unheeded(&self, remark: &str) -> Option<Diagnostic> {
        let quoted = format!("{:?}", remark.chars().take(QUOTED).collect::<String>());
        if any_in(SETS, &words(remark)) {
            return Some(Diagnostic::caution(text!(
                "{} speaks of sets, but the list is cut once; for several, give the list a quantity",
                quoted
            )));
        }
        let is_unheeded = !self.columns.has("material") && !materials_in(remark).is_empty();
        is_unheeded.then(|| Diagnostic::caution(text!(
            "{} speaks of a material, but every row is cut from the job's; to part them, add the columns `material` and `thickness`", quoted
        )))
    }

    /// For each of `records`, which order nothing.
    pub(super) fn warn_of_remarks<'r>(
        &self,
        records: impl Iterator<Item = &'r Record>,
        warnings: &mut Vec<Diagnostic>,
    ) {
        for record in records {
            let cells: Vec<_> = record.texts().filter(|cell| !cell.is_empty()).collect();
            let warning = self.unheeded(&cells.join(" "));
            warnings.extend(warning.map(|own| own.within(self.place(record))));
        }
    }

    /// Where one row's description names another material than an earlier row's.
    pub(super) fn warn_of_descriptions(&self, lines: &[&Line], warnings: &mut Vec<Diagnostic>) {
        let Some(place) = self.columns.place_of(DESCRIPTIONS) else {
            return;
        };
        let records = lines.iter().map(|line| line.record);
        let mut named = records.filter(|record| !materials_in(record.text(place)).is_empty());
        let first = named.next().map(|record| materials_in(record.text(place)));
        let other = named.find(|record| Some(materials_in(record.text(place))) != first);
        warnings.extend(other.and_then(|record| {
            Some(
                self.unheeded(record.text(place))?
                    .within(self.place(record)),
            )
        }));
    }
}
