//! Questions about a sheet as the page has it, which change nothing.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::nest::{DraftNest, nothing_there};
use crate::error::{Error, Result};
use crate::geometry::{Rect, Shape, Transform, Vec2, union_of};
use crate::model::{Placement, Sheet};
use crate::nest::Budget;
use crate::nest::edit::{self, Floor};
use crate::pipeline::kept_edits::{Turns, hand_on};

/// The operator waits for a region, so it gets little time.
const RENESTING_SECONDS: f64 = 2.5;
const RENESTING_SECONDS_A_PIECE: f64 = 0.08;
const LONGEST_RENESTING: f64 = 8.0;

/// A sheet with other placements than the saved ones, of which some are being moved.
#[derive(Deserialize)]
pub struct Trial {
    sheet: usize,
    placements: Vec<Placement>,
    #[serde(default)]
    moving: Vec<usize>,
    /// How far to look for a free place for those, in millimetres.
    reach: Option<f64>,
    /// The line that they must then keep to, in degrees.
    along: Option<f64>,
    /// The way to slide them instead, as far as they go.
    bump: Option<Side>,
    /// Two corners.
    #[serde(default)]
    region: [f64; 4],
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Left,
    Right,
    Up,
    Down,
}

impl Side {
    fn way(self) -> Vec2 {
        match self {
            Self::Left => Vec2::new(-1.0, 0.0),
            Self::Right => Vec2::new(1.0, 0.0),
            Self::Up => Vec2::new(0.0, 1.0),
            Self::Down => Vec2::new(0.0, -1.0),
        }
    }
}

/// How the moving pieces lie.
#[derive(Serialize)]
pub struct Probe {
    /// Those of them that clash, and what they come too near to.
    clashes: Vec<usize>,
    /// What would free them, or bump them.
    shift: Option<[f64; 2]>,
}

/// Whether it can be a length on a sheet, in millimetres.
pub(super) fn is_near(length: f64) -> bool {
    length.abs() < 1e10
}

/// Pieces that clash are freed first.
fn bumped(floor: &Floor, shapes: &[Shape], way: Vec2) -> Result<Vec2> {
    let size = union_of(shapes.iter().map(Shape::bounds)).size();
    let out = floor.way_out(shapes, size.max_side(), None);
    let out = out.ok_or_else(|| {
        Error::no_room(
            "a hatched part cannot slide, and there is no room near it",
            "drag it to a free place first",
        )
    })?;
    let free = |shape: &Shape| shape.transformed(&Transform::shift(out));
    let free: Vec<_> = shapes.iter().map(free).collect();
    Ok(out + way * floor.travel(&free, way))
}

impl DraftNest {
    pub fn probe(&self, trial: Trial) -> Result<Probe> {
        let sheet = self.sheet_with(trial.sheet, trial.placements)?;
        let (moving, still) = parted(&sheet, &trial.moving)?;
        if !trial.reach.into_iter().chain(trial.along).all(is_near) {
            return Err(nothing_there());
        }
        let problem = self.problem();
        let mut shift = None;
        if trial.bump.is_some() || trial.reach.is_some() {
            let floor = Floor::new(&problem, &still)?;
            let shapes = moving.iter().map(|at| floor.shape(at));
            let shapes = shapes.collect::<Result<Vec<_>>>()?;
            let along = trial.along.map(|degrees| {
                Transform::new(false, degrees, Vec2::ZERO).vector(Vec2::new(1.0, 0.0))
            });
            shift = match trial.bump {
                Some(side) => Some(bumped(&floor, &shapes, side.way())?),
                None => floor.way_out(&shapes, trial.reach.unwrap_or(0.0), along),
            };
        }
        Ok(Probe {
            clashes: edit::clashes(&problem, &sheet, Some(&trial.moving))?,
            shift: shift.map(|by| [by.x, by.y]),
        })
    }

    /// The placements, with those in the region nested again.
    pub fn renest(&self, trial: Trial) -> Result<Vec<Placement>> {
        let count = trial.placements.len();
        if count == 0 || !trial.region.into_iter().all(is_near) {
            return Err(nothing_there());
        }
        let seconds = RENESTING_SECONDS + RENESTING_SECONDS_A_PIECE * count as f64;
        let budget = Budget::time(Duration::from_secs_f64(seconds.min(LONGEST_RENESTING)));
        let [x0, y0, x1, y1] = trial.region;
        let region = Rect::from_points((x0, y0), (x1, y1));
        let sheet = self.sheet_with(trial.sheet, trial.placements)?;
        let mut found = Sheet {
            placements: edit::renest(&self.strict_problem(), &sheet, region, &budget)?,
            ..sheet.clone()
        };
        // It has the same pieces, so no edit is lost.
        hand_on(&[sheet], std::slice::from_mut(&mut found), Turns::MoveAlong);
        Ok(found.placements)
    }
}

/// The chosen placements, and the sheet without them.
pub(super) fn parted(sheet: &Sheet, chosen: &[usize]) -> Result<(Vec<Placement>, Sheet)> {
    let mut places: Vec<_> = sheet.placements.iter().cloned().map(Some).collect();
    let taken = chosen.iter().map(|&index| places.get_mut(index)?.take());
    let taken: Option<Vec<_>> = taken.collect();
    let taken = taken.filter(|taken| !taken.is_empty());
    let rest = Sheet {
        placements: places.into_iter().flatten().collect(),
        ..sheet.clone()
    };
    Ok((taken.ok_or_else(nothing_there)?, rest))
}
