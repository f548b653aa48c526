//! One nest of a draft: its sheets and its tray, and what may lie how.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Place, text};
use crate::error::{Error, Result};
use crate::model::{Layout, Part, Placement, Rotations, Sheet};
use crate::nest::{self, Item, Problem, edit};
use crate::pipeline::nested::Nested;
use crate::pipeline::nesting::Batch;
use crate::pipeline::problem;
use crate::pipeline::rules::ranges;
use crate::settings::Cutting;
use crate::words::count;

pub(super) const NEST_AGAIN: &str = "nest the job again";
const MOST_IN_THE_TRAY: usize = 20_000;

/// The angles that a part may take, unless it may take any; and whether it may be flipped.
type Turns = (Option<Vec<f64>>, bool);

#[derive(Clone, Serialize, Deserialize)]
pub struct DraftNest {
    pub(super) stock: String,
    /// Within the job's folder for programs. Empty if it is the only nest.
    pub folder: String,
    /// By part, as the job has them.
    pub(super) turns: BTreeMap<String, Turns>,
    /// The parts that the operator has let take any angle all the same.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) any_angle: BTreeSet<String>,
    /// The quantities of its parts count the tray too.
    #[serde(flatten)]
    pub cutting: Cutting,
    /// Some may be empty. Those are not cut.
    pub(super) sheets: Vec<Sheet>,
    /// The pieces that are on no sheet, each as it last lay.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) tray: Vec<Placement>,
    /// Whether the operator wants programs without those.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_tray_left_out: bool,
}

pub(super) fn changed() -> Error {
    Error::stale(
        "the nest has changed in another window",
        "load this page again",
    )
}

pub(super) fn nothing_there() -> Error {
    Error::no_room("there is no part there", "choose some parts first")
}

fn turns_of(items: &[Item]) -> BTreeMap<String, Turns> {
    let turns = |item: &Item| match &item.rotations {
        Rotations::Only(angles) => (Some(angles.clone()), item.mirror),
        Rotations::Free => (None, item.mirror),
    };
    let entry = |item: &Item| (item.id.clone(), turns(item));
    items.iter().map(entry).collect()
}

impl DraftNest {
    /// With no sheets.
    pub(super) fn of_batch(batch: &Batch) -> Self {
        Self {
            stock: batch.stock.clone(),
            folder: String::new(),
            turns: turns_of(&batch.problem.items),
            any_angle: BTreeSet::new(),
            cutting: batch.cutting.clone(),
            sheets: Vec::new(),
            tray: Vec::new(),
            is_tray_left_out: false,
        }
    }

    /// With what a search has found.
    pub(super) fn filled(self, nest: Nested) -> Self {
        let own_folder = nest.folder.file_name().filter(|_| nest.layout.has_siblings);
        Self {
            folder: own_folder.unwrap_or_default().to_string_lossy().into(),
            cutting: nest.cutting,
            sheets: nest.layout.sheets,
            ..self
        }
    }

    /// For the parts whose angles the job has not changed since.
    pub(super) fn keep_any_angle(&mut self, earlier: &Self) {
        self.any_angle = earlier.any_angle.clone();
        self.any_angle
            .retain(|id| self.turns.get(id) == earlier.turns.get(id));
    }

    /// The pieces that lie at an angle which the job does not allow, each with the number of its sheet.
    fn turned_past(&self) -> Vec<(&Placement, usize)> {
        if self.any_angle.is_empty() {
            return Vec::new();
        }
        let problem = self.strict_problem();
        let may_lie = edit::may_lie(&problem);
        let mut turned = Vec::new();
        let used = self.sheets.iter().filter(|own| !own.placements.is_empty());
        for (number, sheet) in (1..).zip(used) {
            let pieces = sheet.placements.iter().filter(|at| !may_lie(at));
            turned.extend(pieces.map(|at| (at, number)));
        }
        turned
    }

    /// A search turns loose pieces back, so the leave to take any angle lasts only where a pinned piece needs it.
    pub(super) fn keep_pinned_angles(&mut self, earlier: &Self) {
        self.keep_any_angle(earlier);
        let turned = earlier.turned_past();
        self.any_angle
            .retain(|id| turned.iter().any(|(at, _)| at.pinned && at.part == *id));
    }

    /// One for each sheet and part with pieces that lie against its grain or its angles. It names the first of them.
    pub fn turn_warnings(&self) -> Vec<Diagnostic> {
        let mut turned = BTreeMap::<_, Vec<_>>::new();
        for (at, sheet) in self.turned_past() {
            turned.entry((sheet, &at.part)).or_default().push(at.piece);
        }
        let mut warnings = Vec::new();
        for ((sheet, part), pieces) in turned {
            let first = pieces[0].map(|number| Place::from(format!("piece {number}")));
            let warning = Diagnostic::caution(text!(
                "this sheet has {} of this part turned against its grain or its angles, as you allowed any angle",
                count(pieces.len(), "piece")
            ));
            let warning = warning.within(first.unwrap_or_default());
            warnings.push(
                warning
                    .within(Place::of_part(part))
                    .within(Place::of_sheet(sheet)),
            );
        }
        warnings
    }

    pub(super) fn sheet(&self, index: usize) -> Result<&Sheet> {
        self.sheets.get(index).ok_or_else(changed)
    }

    /// Those that are not empty.
    pub fn used_sheets(&self) -> Vec<Sheet> {
        let used = self.sheets.iter().filter(|own| !own.placements.is_empty());
        used.cloned().collect()
    }

    pub(super) fn quantity_of(&self, id: &str) -> usize {
        let part = self.cutting.parts.iter().find(|part| part.id == id);
        part.map_or(0, |part| part.quantity)
    }

    /// Each so many times. The operator has not yet left these out.
    pub(super) fn put_in_tray(&mut self, pieces: &[Placement], times: usize) -> Result<()> {
        if self.tray.len() + pieces.len() * times > MOST_IN_THE_TRAY {
            return Err(Error::no_room(
                text!("the tray holds at most {} parts", MOST_IN_THE_TRAY),
                "let the search place them",
            ));
        }
        for piece in pieces {
            self.tray.extend(std::iter::repeat_n(piece.clone(), times));
            self.is_tray_left_out = false;
        }
        Ok(())
    }

    /// Refuses a stored one with a number that no job could have given it.
    pub(super) fn check_ranges(&self) -> std::result::Result<(), String> {
        ranges::check(&self.cutting, &self.sheets)?;
        let Some(first) = self.sheets.first().filter(|_| !self.tray.is_empty()) else {
            return Ok(());
        };
        let tray = Sheet {
            repeat: 1,
            placements: self.tray.clone(),
            ..first.clone()
        };
        ranges::check(&self.cutting, &[tray])
    }

    /// Whether straight cuts can part them is checked on posting.
    pub(super) fn problem(&self) -> Problem {
        let turns = |part: &Part| {
            let (angles, mirror) = self.turns.get(&part.id).cloned().unwrap_or_default();
            let angles = angles.filter(|own| !own.is_empty() && !self.any_angle.contains(&part.id));
            (angles.map_or(Rotations::Free, Rotations::Only), mirror)
        };
        Problem {
            guillotine: None,
            kerf: 0.0,
            ..problem::of_sheets(&self.cutting, &self.sheets, turns)
        }
    }

    /// With the angles that the job allows, which a search keeps to whatever the operator may do.
    pub(super) fn strict_problem(&self) -> Problem {
        let strict = Self {
            any_angle: BTreeSet::new(),
            ..self.clone()
        };
        strict.problem()
    }

    /// How many of each part the tray holds, by its id. Refused unless the operator has left those out.
    fn left_out(&self) -> Result<BTreeMap<&str, usize>> {
        if !self.tray.is_empty() && !self.is_tray_left_out {
            return Err(Error::no_room(
                text!("the tray holds {}", count(self.tray.len(), "part")),
                "in the step Nest, put them on a sheet or leave them out",
            ));
        }
        let mut counts = BTreeMap::new();
        for piece in &self.tray {
            *counts.entry(piece.part.as_str()).or_default() += 1;
        }
        Ok(counts)
    }

    /// What `layout`, which has its sheets that are not empty, is cut with. Refused unless that is valid.
    pub(super) fn checked_cutting(&self, layout: &Layout) -> Result<Cutting> {
        let left_out = self.left_out()?;
        if layout.sheets.is_empty() {
            return Err(Error::no_room(
                "a nest has no part on any sheet",
                "place one from its tray, or take its parts out of the job",
            ));
        }
        let mut problem = self.problem();
        let mut cutting = self.cutting.as_placed(layout);
        for (item, part) in problem.items.iter_mut().zip(&self.cutting.parts) {
            let Some(&count) = left_out.get(part.id.as_str()) else {
                continue;
            };
            item.quantity = item.quantity.saturating_sub(count);
            cutting.naming.left_out.insert(part.id.clone(), count);
        }
        self.check(&problem, layout).map(|()| cutting)
    }

    fn check(&self, problem: &Problem, layout: &Layout) -> Result<()> {
        if self.cutting.technique.as_drawn {
            return Ok(());
        }
        for (index, sheet) in layout.sheets.iter().enumerate() {
            let clashes = edit::clashes(problem, sheet, None)?;
            if !clashes.is_empty() {
                let parts = count(clashes.len(), "part");
                let message = format!(
                    "sheet {} has {parts} too near to another or to the edge",
                    layout.sheets_before + index + 1
                );
                return Err(Error::no_room(
                    message,
                    "move the hatched parts, undo, or nest again",
                ));
            }
        }
        nest::verify(problem, layout).map_err(|fault| Error::stored(fault, NEST_AGAIN))
    }

    /// For each sheet.
    pub fn clashes(&self) -> Result<Vec<Vec<usize>>> {
        if self.cutting.technique.as_drawn {
            return Ok(vec![Vec::new(); self.sheets.len()]);
        }
        let problem = self.problem();
        self.sheets
            .iter()
            .map(|sheet| edit::clashes(&problem, sheet, None))
            .collect()
    }

    pub(super) fn check_editable(&self) -> Result<()> {
        let said = &self.cutting.technique;
        if self.cutting.guillotine.is_some() || said.torch_count() > 1 || said.as_drawn {
            return Err(Error::stored(
                "a nest for straight cuts or several torches, or one that lies as drawn, cannot be changed by hand",
                NEST_AGAIN,
            ));
        }
        Ok(())
    }

    /// One of its sheets with other placements.
    pub(super) fn sheet_with(&self, index: usize, placements: Vec<Placement>) -> Result<Sheet> {
        self.check_editable()?;
        let sheet = Sheet {
            placements,
            ..self.sheet(index)?.clone()
        };
        if ranges::check(&self.cutting, std::slice::from_ref(&sheet)).is_err() {
            return Err(Error::stored(
                "a part lies too far off the sheet",
                "undo the last change",
            ));
        }
        Ok(sheet)
    }

    /// Parts may clash, but none may be lost or gained, or lie at an angle that it may not take.
    pub fn arrange(&mut self, placements: Vec<Vec<Placement>>) -> Result<()> {
        let sheets = placements
            .into_iter()
            .enumerate()
            .map(|(i, own)| self.sheet_with(i, own));
        let new = Layout::new(sheets.collect::<Result<_>>()?);
        let old = Layout::new(self.sheets.clone());
        if new.quantities() != old.quantities() || new.sheets.len() != old.sheets.len() {
            return Err(changed());
        }
        let problem = self.problem();
        let may_lie = edit::may_lie(&problem);
        let mut pieces = new.sheets.iter().flat_map(|sheet| &sheet.placements);
        if let Some(turned) = pieces.find(|at| !may_lie(at)) {
            return Err(Error::no_room(
                text!("{} may not be turned or flipped so", &turned.part),
                "allow it any angle first",
            ));
        }
        self.sheets = new.sheets;
        Ok(())
    }
}
