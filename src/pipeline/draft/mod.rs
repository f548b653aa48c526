//! The nests of a job before they are posted, while the operator may still change them.

mod by_hand;
mod edit;
mod figures;
mod follow;
mod nest;
mod offcuts;
mod orders;
mod probe;
mod stock;
#[cfg(test)]
mod tests;
mod toolpath;
#[cfg(test)]
mod toolpath_tests;

pub use by_hand::Clamp;
pub use edit::{Edit, Outcome};
pub use figures::{Lie, NestFigures};
pub use offcuts::Offcuts;
pub use probe::Trial;
pub use stock::Spare;
pub use toolpath::{SheetToolpath, ToolpathEdit};

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::nested::Nested;
use super::nesting::Prepared;
use super::{problem, stored};
use crate::diagnostic::{Diagnostic, Text, worded};
use crate::error::{Error, Result};
use crate::model::{Layout, OrderLine, Part, Placement, Sheet};
use crate::nest::Budget;
use crate::settings::Cutting;
use crate::shop::rack::OwedLine;
use crate::toolpath::Sequence;
use nest::{DraftNest, NEST_AGAIN, changed};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Draft {
    format: u32,
    /// A hash of the job and its drawings, as the nests' settings have them.
    pub basis: String,
    /// The same of only what the placements rest on. The first release stored none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nest_basis: Option<String>,
    /// Whether the job's programs were made from it as it is.
    pub posted: bool,
    /// Worded with flags, as the first release stored them.
    warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
    /// Those that came when its programs were last made.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub posting_diagnostics: Vec<Diagnostic>,
    /// Those that the operator has drawn. Each is among the keep-out zones of every sheet.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    clamps: Vec<Clamp>,
    /// Whether the operator has moved parts or changed sheets since it was nested from scratch.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_arranged: bool,
    pub nests: Vec<DraftNest>,
}

/// What a search starts from.
#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// Only the clamps and the toolpath edits of an earlier draft stay.
    Afresh(Option<&'a Draft>),
    From(&'a Draft),
}

impl Draft {
    /// `watch` is shown the parts and the sheets as the search improves them. The caller fills in the bases.
    pub fn nest(
        mut prepared: Prepared,
        start: Start,
        budget: &Budget,
        watch: impl Fn(Arc<Vec<Part>>, Vec<Sheet>) + Clone + Send + Sync + 'static,
        mut warnings: Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut empty: Vec<_> = prepared.batches.iter().map(DraftNest::of_batch).collect();
        if let Start::From(earlier) = start {
            earlier.lead_into(&mut prepared, &mut empty, &mut warnings)?;
        }
        if let Start::From(earlier) | Start::Afresh(Some(earlier)) = start {
            prepared.edited = earlier
                .nests
                .iter()
                .flat_map(DraftNest::with_tray)
                .collect();
        }
        let clamps = match start {
            _ if empty.iter().any(|nest| nest.cutting.guillotine.is_some()) => Vec::new(),
            Start::From(earlier) | Start::Afresh(Some(earlier)) => earlier.clamps.clone(),
            Start::Afresh(None) => Vec::new(),
        };
        let uncut = prepared.check_kerfs()?;
        let watched = |cutting: &Cutting| {
            let parts = Arc::new(cutting.parts.clone());
            let watch = watch.clone();
            budget
                .clone()
                .on_layout(move |layout| watch(parts.clone(), layout.sheets))
        };
        let nests = prepared.nest(watched, &mut warnings)?;
        warnings.extend(uncut);
        Ok(Self {
            format: FORMAT,
            basis: String::new(),
            nest_basis: None,
            posted: false,
            posting_diagnostics: Vec::new(),
            clamps,
            is_arranged: matches!(start, Start::From(earlier) if earlier.is_arranged),
            nests: empty
                .into_iter()
                .zip(nests)
                .map(|(empty, found)| empty.filled(found))
                .collect(),
            warnings: worded(&warnings),
            diagnostics: warnings,
        })
    }

    /// Makes a search go on from its sheets, with the angles that its pinned pieces need. `nests` has one for each batch.
    fn lead_into(
        &self,
        prepared: &mut Prepared,
        nests: &mut [DraftNest],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        for (index, nest) in nests.iter_mut().enumerate() {
            if let Some(earlier) = self.earlier(&prepared.batches[index], prepared) {
                nest.keep_pinned_angles(earlier);
            }
            let items = prepared.batches[index].problem.items.iter_mut();
            for item in items.filter(|item| nest.any_angle.contains(&item.id)) {
                item.may_be_pinned_at_any_angle = true;
            }
        }
        prepared.go_on_from(&self.sheets(), warnings)
    }

    /// Of all its nests, those that are cut.
    pub fn sheets(&self) -> Vec<Sheet> {
        self.nests.iter().flat_map(DraftNest::used_sheets).collect()
    }

    /// A book with just its own lines, which owes the parts that came from there. The real one may have changed since they were nested.
    pub fn book(&self) -> Vec<OwedLine> {
        let owed = |cutting: &Cutting, part: &Part| {
            let booking = cutting.booking.as_ref()?;
            Some(OwedLine {
                part: part.clone(),
                line: part.line.clone().filter(|_| part.is_ordered())?,
                material: booking.material.clone(),
                thickness: booking.thickness,
                cut: 0,
                planned: 0,
                plans: Vec::new(),
                wanted: if part.is_from_book() {
                    part.quantity
                } else {
                    0
                },
                is_asked_for: true,
            })
        };
        let cuttings = self.nests.iter().map(|nest| &nest.cutting);
        cuttings
            .flat_map(|cutting| {
                cutting
                    .parts
                    .iter()
                    .filter_map(move |part| owed(cutting, part))
            })
            .collect()
    }

    /// Takes the settings of a job that has changed only in how its parts are cut, and not in where they may lie.
    pub fn take_settings(&mut self, prepared: &Prepared) -> Result<()> {
        // The number after an id depends on which other orders' parts are left to cut.
        let identity = |part: &Part| {
            (
                part.line.as_ref().map(OrderLine::order_key),
                part.name().to_owned(),
            )
        };
        for nest in &mut self.nests {
            let batch = prepared
                .batches
                .iter()
                .find(|batch| batch.stock == nest.stock)
                .ok_or_else(changed)?;
            let fresh: FxHashMap<_, _> = batch
                .cutting
                .parts
                .iter()
                .map(|part| (identity(part), part))
                .collect();
            for part in &mut nest.cutting.parts {
                let own = fresh.get(&identity(part)).ok_or_else(changed)?;
                part.label = own.label.clone();
                part.own = own.own;
            }
            nest.cutting = Cutting {
                parts: std::mem::take(&mut nest.cutting.parts),
                booking: nest.cutting.booking.take(),
                ..batch.cutting.clone()
            };
        }
        Ok(())
    }

    /// Gives each piece the number that it has in `posted`, the layouts that were made from this draft.
    pub fn take_numbers(&mut self, posted: &[Layout]) {
        let place = |at: &Placement| {
            (
                at.part.clone(),
                [at.x, at.y, at.rotation].map(f64::to_bits),
                at.mirrored,
            )
        };
        for (nest, layout) in self.nests.iter_mut().zip(posted) {
            let used = nest
                .sheets
                .iter_mut()
                .filter(|sheet| !sheet.placements.is_empty());
            for (own, sheet) in used.zip(&layout.sheets) {
                let numbers: FxHashMap<_, _> = sheet
                    .placements
                    .iter()
                    .map(|at| (place(at), at.piece))
                    .collect();
                for at in &mut own.placements {
                    at.piece = numbers.get(&place(at)).copied().flatten();
                }
            }
        }
    }

    pub fn read(text: &str) -> Result<Self> {
        let damaged = |cause: &dyn std::fmt::Display| {
            Error::stored(
                format!("the saved nest cannot be read: {cause}"),
                NEST_AGAIN,
            )
        };
        let stored: serde_json::Value =
            serde_json::from_str(text).map_err(|cause| damaged(&cause))?;
        stored::check_format(&stored, FORMAT)?;
        let mut draft: Self = serde_json::from_value(stored).map_err(|cause| damaged(&cause))?;
        if draft.diagnostics.is_empty() {
            let diagnostic = |warning: &String| Diagnostic::caution(Text::with_flags(warning));
            draft.diagnostics = draft.warnings.iter().map(diagnostic).collect();
        }
        by_hand::check_clamps(&draft.clamps).map_err(|cause| damaged(&cause.message()))?;
        for nest in &draft.nests {
            nest.check_ranges().map_err(|cause| damaged(&cause))?;
            if nest.folder.contains(['/', '\\', ':']) || nest.folder.starts_with('.') {
                return Err(damaged(&"it names a folder outside the job"));
            }
        }
        Ok(draft)
    }

    pub fn nest_mut(&mut self, index: usize) -> Result<&mut DraftNest> {
        self.nests.get_mut(index).ok_or_else(changed)
    }

    /// For results in the folder `out`. Refused unless every sheet is valid.
    pub fn nested(&self, out: &Path) -> Result<Vec<Nested>> {
        let mut nests = Vec::new();
        let mut sheets_before = 0;
        for nest in &self.nests {
            let layout = Layout {
                has_siblings: !nest.folder.is_empty(),
                sheets_before,
                ..Layout::new(nest.used_sheets())
            };
            sheets_before += layout.sheets.len();
            let cutting = nest.checked_cutting(&layout)?;
            let least = problem::with_room_checked(&layout, &cutting)?;
            nests.push(Nested {
                stock: nest.stock.clone(),
                folder: if nest.folder.is_empty() {
                    out.into()
                } else {
                    out.join(&nest.folder)
                },
                cutting,
                breakdowns: problem::breakdowns(&least, &layout)?,
                layout,
                in_order: Vec::new(),
                sequence: Sequence::Best,
            });
        }
        Ok(nests)
    }
}
