//! Changes that take pieces from sheet to sheet, and to and from the tray. None loses a piece or makes one clash.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::nest::{DraftNest, changed, nothing_there};
use super::probe::{is_near, parted};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Placement, Sheet};
use crate::nest::edit::{Floor, PlaceFinder};

/// The operator waits for free places. Pieces that have none by then stay where they are.
const LONGEST_PLACING: Duration = Duration::from_secs(10);

/// Sheets and pieces go by their places in the nest's lists.
#[derive(Deserialize)]
#[serde(tag = "edit", rename_all = "kebab-case")]
pub enum Edit {
    /// To free places on another sheet.
    Send {
        sheet: usize,
        pieces: Vec<usize>,
        to: usize,
    },
    ToTray {
        sheet: usize,
        pieces: Vec<usize>,
    },
    /// One piece of a part, or else all that fit. Its middle goes `near` a point if there is room there.
    FromTray {
        sheet: usize,
        part: Option<String>,
        near: Option<[f64; 2]>,
    },
    /// Makes one run of a sheet that is cut several times a sheet of its own.
    Separate {
        sheet: usize,
    },
    /// Its pieces go to the tray.
    RemoveSheet {
        sheet: usize,
    },
    AllowAnyAngle {
        parts: Vec<String>,
    },
    LeaveOut {
        is_left_out: bool,
    },
}

/// What the page is to show after an edit.
#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Outcome {
    pub sheet: Option<usize>,
    /// Those that have come onto that sheet.
    pub pieces: Vec<usize>,
    /// How many found no room, and are where they were.
    pub stayed: usize,
}

impl Outcome {
    pub(super) fn showing(sheet: usize) -> Self {
        Self {
            sheet: Some(sheet),
            ..Self::default()
        }
    }
}

impl DraftNest {
    /// After an error the nest is not to be saved.
    pub fn edit(&mut self, edit: Edit) -> Result<Outcome> {
        self.check_editable()?;
        let outcome = match edit {
            Edit::Send { sheet, pieces, to } => self.send(sheet, &pieces, to)?,
            Edit::ToTray { sheet, pieces } => {
                let (taken, rest) = parted(self.sheet(sheet)?, &pieces)?;
                self.put_in_tray(&taken, rest.repeat)?;
                self.sheets[sheet] = rest;
                Outcome::default()
            }
            Edit::FromTray { sheet, part, near } => self.take_from_tray(sheet, part, near)?,
            Edit::Separate { sheet } => Outcome::showing(self.separate(sheet, 1)?),
            Edit::RemoveSheet { sheet } => self.remove_sheet(sheet)?,
            Edit::AllowAnyAngle { parts } => {
                if !parts.iter().all(|id| self.turns.contains_key(id)) {
                    return Err(changed());
                }
                self.any_angle.extend(parts);
                Outcome::default()
            }
            Edit::LeaveOut { is_left_out } => {
                self.is_tray_left_out = is_left_out;
                Outcome::default()
            }
        };
        self.is_tray_left_out &= !self.tray.is_empty();
        Ok(outcome)
    }

    /// Makes so many of a sheet's runs a sheet of their own, after it, unless they are all of them. Returns that sheet.
    pub(super) fn separate(&mut self, index: usize, runs: usize) -> Result<usize> {
        let sheet = self.sheet(index)?;
        if sheet.repeat <= runs {
            return Ok(index);
        }
        let own = Sheet {
            repeat: runs,
            ..sheet.clone()
        };
        self.sheets[index].repeat -= runs;
        self.sheets.insert(index + 1, own);
        Ok(index + 1)
    }

    fn remove_sheet(&mut self, index: usize) -> Result<Outcome> {
        let sheet = self.sheet(index)?.clone();
        if self.sheets.len() == 1 {
            return Err(Error::no_room(
                "a nest needs a sheet",
                "add another one first",
            ));
        }
        self.put_in_tray(&sheet.placements, sheet.repeat)?;
        self.sheets.remove(index);
        Ok(Outcome::showing(index.saturating_sub(1)))
    }

    /// Between sheets that are not cut equally often, the pieces go from one run to one run.
    fn send(&mut self, mut from: usize, pieces: &[usize], mut to: usize) -> Result<Outcome> {
        if from == to {
            return Err(changed());
        }
        if self.sheet(from)?.repeat != self.sheet(to)?.repeat {
            // The later one first, so that the other keeps its place in the list.
            let later = self.separate(from.max(to), 1)?;
            let earlier = self.separate(from.min(to), 1)?;
            let later = later + (earlier - from.min(to));
            [from, to] = if from < to {
                [earlier, later]
            } else {
                [later, earlier]
            };
        }
        let (taken, _) = parted(&self.sheets[from], pieces)?;
        let (placed, outcome) = self.place(&taken, to, None)?;
        let gone: Vec<_> = placed.iter().map(|&index| pieces[index]).collect();
        self.sheets[from] = parted(&self.sheets[from], &gone)?.1;
        Ok(outcome)
    }

    /// Onto one run of the sheet, unless the tray has a piece of that part for each.
    pub(super) fn take_from_tray(
        &mut self,
        sheet: usize,
        part: Option<String>,
        near: Option<[f64; 2]>,
    ) -> Result<Outcome> {
        let is_wanted = |at: &Placement| part.as_ref().is_none_or(|part| at.part == *part);
        let mut wanted: Vec<_> = (0..self.tray.len()).rev().collect();
        wanted.retain(|&index| is_wanted(&self.tray[index]));
        if wanted.is_empty() || !near.into_iter().flatten().all(is_near) {
            return Err(nothing_there());
        }
        let repeat = self.sheet(sheet)?.repeat;
        let is_for_each_run = part.is_some() && wanted.len() >= repeat;
        let runs = if is_for_each_run { repeat } else { 1 };
        let sheet = self.separate(sheet, runs)?;
        let count = if part.is_some() { 1 } else { wanted.len() };
        let pieces = wanted[..count]
            .iter()
            .map(|&index| self.tray[index].clone());
        let (placed, outcome) = self.place(&pieces.collect::<Vec<_>>(), sheet, near)?;
        let gone = if part.is_some() {
            wanted[..runs].to_vec()
        } else {
            placed.iter().map(|&index| wanted[index]).collect()
        };
        // From the last to the first.
        for index in gone {
            self.tray.remove(index);
        }
        Ok(outcome)
    }

    /// Adds those that find room to a sheet, the largest first, and returns their places in `pieces`, in order.
    fn place(
        &mut self,
        pieces: &[Placement],
        sheet: usize,
        near: Option<[f64; 2]>,
    ) -> Result<(Vec<usize>, Outcome)> {
        let started = Instant::now();
        let problem = self.problem();
        let floor = Floor::new(&problem, &self.sheets[sheet])?;
        let boxes = pieces.iter().map(|at| Ok(floor.shape(at)?.bounds()));
        let boxes = boxes.collect::<Result<Vec<_>>>()?;
        let mut order: Vec<_> = (0..pieces.len()).collect();
        order.sort_by(|&a, &b| boxes[b].area().total_cmp(&boxes[a].area()));
        let mut finder = PlaceFinder::new(floor);
        let lying = &mut self.sheets[sheet].placements;
        let first = lying.len();
        let mut placed = Vec::new();
        for index in order {
            let mut piece = Placement {
                pinned: false,
                piece: None,
                ..pieces[index].clone()
            };
            let mut found = None;
            if let Some([x, y]) = near {
                let by = Point::new(x, y) - boxes[index].center();
                piece.x += by.x;
                piece.y += by.y;
                found = finder.place_near(&piece, boxes[index].size().max_side())?;
            }
            if let Some(found) = found.map_or_else(|| finder.place(&piece), |at| Ok(Some(at)))? {
                lying.push(found);
                placed.push(index);
            }
            if started.elapsed() > LONGEST_PLACING {
                break;
            }
        }
        if placed.is_empty() {
            return Err(Error::no_room(
                "no free place was found on that sheet, so nothing has moved",
                "make room on it, or add a sheet",
            ));
        }
        placed.sort_unstable();
        let outcome = Outcome {
            sheet: Some(sheet),
            pieces: (first..lying.len()).collect(),
            stayed: pieces.len() - placed.len(),
        };
        Ok((placed, outcome))
    }
}
