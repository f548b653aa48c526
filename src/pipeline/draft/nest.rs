//! One nest of a draft, and the operator's changes to it.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::model::{Layout, Part, Placement, Rotations, Sheet};
use crate::nest::{self, Budget, Item, Problem, edit};
use crate::pipeline::nested::Nested;
use crate::pipeline::problem;
use crate::pipeline::rules::ranges;
use crate::settings::Cutting;
use crate::words::count;

pub(super) const NEST_AGAIN: &str = "nest the job again";
/// The operator waits for a region, so it gets little time.
const RENESTING_SECONDS: f64 = 2.5;
const RENESTING_SECONDS_A_PIECE: f64 = 0.08;
const LONGEST_RENESTING: f64 = 8.0;

#[derive(Serialize, Deserialize)]
pub struct DraftNest {
    pub(super) stock: String,
    /// Within the job's folder for programs. Empty if it is the only nest.
    pub folder: String,
    /// By part: the angles that it may take, unless it may take any; and whether it may be flipped.
    turns: BTreeMap<String, (Option<Vec<f64>>, bool)>,
    #[serde(flatten)]
    pub cutting: Cutting,
    pub(super) sheets: Vec<Sheet>,
}

pub(super) fn changed() -> Error {
    Error::stale(
        "the nest has changed in another window",
        "load this page again",
    )
}

/// Whether it can be a length on a sheet, in millimetres.
fn is_near(length: f64) -> bool {
    length.abs() < 1e10
}

fn nothing_there() -> Error {
    Error::no_room("there is no part there", "choose some parts first")
}

/// How a piece that is being dragged lies.
#[derive(Serialize)]
pub struct Probe {
    /// It and the placements that it comes too near to.
    clashes: Vec<usize>,
    /// What would free it.
    shift: Option<[f64; 2]>,
}

impl DraftNest {
    pub(super) fn new(nest: Nested, items: &[Item]) -> Self {
        let turns = |item: &Item| match &item.rotations {
            Rotations::Only(angles) => (Some(angles.clone()), item.mirror),
            Rotations::Free => (None, item.mirror),
        };
        let own_folder = nest.folder.file_name().filter(|_| nest.layout.has_siblings);
        Self {
            folder: own_folder.unwrap_or_default().to_string_lossy().into(),
            turns: items
                .iter()
                .map(|item| (item.id.clone(), turns(item)))
                .collect(),
            cutting: nest.cutting,
            sheets: nest.layout.sheets,
            stock: nest.stock,
        }
    }

    /// Whether straight cuts can part them is checked on posting.
    fn problem(&self) -> Problem {
        let turns = |part: &Part| {
            let (angles, mirror) = self.turns.get(&part.id).cloned().unwrap_or_default();
            let angles = angles.filter(|angles| !angles.is_empty());
            (angles.map_or(Rotations::Free, Rotations::Only), mirror)
        };
        Problem {
            guillotine: None,
            kerf: 0.0,
            ..problem::of_sheets(&self.cutting, &self.sheets, turns)
        }
    }

    pub(super) fn check(&self, layout: &Layout) -> Result<()> {
        if self.cutting.technique.as_drawn {
            return Ok(());
        }
        for (index, clashes) in self.clashes()?.iter().enumerate() {
            if !clashes.is_empty() {
                let parts = count(clashes.len(), "part");
                let message = format!(
                    "sheet {} has {parts} too near to another or to the edge",
                    index + 1
                );
                return Err(Error::no_room(
                    message,
                    "move the hatched parts, undo, or nest again",
                ));
            }
        }
        nest::verify(&self.problem(), layout).map_err(|fault| Error::stored(fault, NEST_AGAIN))
    }

    /// How the piece `moving` lies on a sheet with these placements, and the way out for it within `reach`.
    pub fn probe(
        &self,
        sheet: usize,
        placements: Vec<Placement>,
        moving: usize,
        reach: Option<f64>,
    ) -> Result<Probe> {
        if moving >= placements.len() || !reach.into_iter().all(is_near) {
            return Err(nothing_there());
        }
        let sheet = self.sheet_with(sheet, placements)?;
        let problem = self.problem();
        let way_out = reach
            .map(|reach| edit::way_out(&problem, &sheet, moving, reach))
            .transpose()?;
        Ok(Probe {
            clashes: edit::clashes(&problem, &sheet, Some(moving))?,
            shift: way_out.flatten().map(|by| [by.x, by.y]),
        })
    }

    /// The placements, with those between two corners nested again.
    pub fn renest(
        &self,
        sheet: usize,
        placements: Vec<Placement>,
        corners: [f64; 4],
    ) -> Result<Vec<Placement>> {
        if placements.is_empty() || !corners.into_iter().all(is_near) {
            return Err(nothing_there());
        }
        let seconds = RENESTING_SECONDS + RENESTING_SECONDS_A_PIECE * placements.len() as f64;
        let budget = Budget::time(Duration::from_secs_f64(seconds.min(LONGEST_RENESTING)));
        let [x0, y0, x1, y1] = corners;
        let region = Rect::from_points((x0, y0), (x1, y1));
        edit::renest(
            &self.problem(),
            &self.sheet_with(sheet, placements)?,
            region,
            &budget,
        )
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

    /// One of its sheets with other placements.
    fn sheet_with(&self, index: usize, placements: Vec<Placement>) -> Result<Sheet> {
        let said = &self.cutting.technique;
        if self.cutting.guillotine.is_some() || said.torch_count() > 1 || said.as_drawn {
            return Err(Error::stored(
                "a nest for straight cuts or several torches, or one that lies as drawn, cannot be changed by hand",
                NEST_AGAIN,
            ));
        }
        let sheet = Sheet {
            placements,
            ..self.sheets.get(index).ok_or_else(changed)?.clone()
        };
        if ranges::check(&self.cutting, std::slice::from_ref(&sheet)).is_err() {
            return Err(Error::stored(
                "a part lies too far off the sheet",
                "undo the last change",
            ));
        }
        Ok(sheet)
    }

    /// Parts may clash, but none may be lost or gained.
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
        self.sheets = new.sheets;
        Ok(())
    }
}
