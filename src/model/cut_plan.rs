//! What has been decided about cutting one sheet: the order, and each contour's entry, leads and tabs.
//!
//! What belongs to a piece is given on its part as drawn, so it stays true wherever the piece is
//! moved or turned. Indices count the part's paths with the kerf applied, so a plan holds only for
//! the kerf and technique that it was made with. Lengths are in millimetres.

use serde::{Deserialize, Serialize};

use super::Label;

/// Everything about one sheet's cuts that an operator might want to change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct CutPlan {
    /// How many of the sheet's first placements were cut before a restart.
    pub done: usize,
    /// How many of its chores were done before a restart at a contour.
    #[serde(skip)]
    pub skipped: usize,
    /// In the order of cutting.
    pub tasks: Vec<PieceTask>,
    /// They follow the last piece, in this order.
    pub scrap_cuts: Vec<ScrapCut>,
    /// They are marked before all else, in the sheet's coordinates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub offcut_marks: Vec<Label>,
    /// They free the offcuts, after all else.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub freeing_cuts: Vec<FreeingCut>,
    /// For a saw or a scoring wheel, which has nothing else.
    pub passes: Vec<SawPass>,
}

/// A cut plan as a layout keeps it, so that posting the layout again gives the same cuts in any release.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredPlan {
    #[serde(flatten)]
    pub plan: CutPlan,
    /// For a thermal process: what the heat order takes, then the travel order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comparison: Option<[Figures; 2]>,
    /// A digest of the plan with its sheet, parts and settings. It is followed only while that is true.
    pub seal: String,
}

/// What an order would cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    /// Beyond those of the plan itself.
    pub more_seconds: f64,
    /// In kelvin: how much earlier cuts have warmed the plate where the torch arrives.
    pub peak_heat: f64,
}

impl CutPlan {
    /// By placement: its place in the [`order`](Self::order). The plan must have every placement.
    pub fn places(&self) -> Vec<usize> {
        let order = self.order();
        let mut places = vec![0; order.len()];
        for (place, &placement) in order.iter().enumerate() {
            places[placement] = place;
        }
        places
    }

    /// For the sheet with its placements put in the order of cutting.
    pub fn renumbered(&self) -> Self {
        let places = self.places();
        let task = |task: &PieceTask| PieceTask {
            placement: places[task.placement],
            action: task.action.clone(),
        };
        Self {
            tasks: self.tasks.iter().map(task).collect(),
            ..self.clone()
        }
    }

    /// The placements, in the order in which their outlines are cut or have been.
    pub fn order(&self) -> Vec<usize> {
        let outlines = self.tasks.iter().filter(|task| {
            matches!(
                task.action,
                PieceAction::Outline { .. }
                    | PieceAction::SharedOutline { .. }
                    | PieceAction::Leave
            )
        });
        (0..self.done)
            .chain(outlines.map(|task| task.placement))
            .collect()
    }
}

/// One thing that is done to one piece.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PieceTask {
    /// Which of the sheet's placements.
    pub placement: usize,
    pub action: PieceAction,
}

/// What is done to a piece. An `index` counts the part's features of that kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PieceAction {
    /// Marks, pockets, drilled holes, a fill, a label or the like, which comes before anything is cut free.
    Work {
        index: usize,
    },
    /// Takes the place of an outline that is skipped, or of that of a drawing that is worked as it lies.
    Leave,
    Spot {
        index: usize,
    },
    Slit {
        index: usize,
    },
    Hole {
        index: usize,
        cut: ClosedCut,
    },
    /// What the cuts of the parts in a hole have left of it.
    SharedHole {
        index: usize,
        runs: Vec<OutlineRun>,
    },
    Outline {
        cut: ClosedCut,
        /// Whether the torch stays lit on its way from the cut before.
        is_linked: bool,
    },
    /// What the neighbours' cuts have left of an outline.
    SharedOutline {
        runs: Vec<OutlineRun>,
        /// How much of the last run's end is left uncut.
        tab: Option<f64>,
    },
}

/// How a closed path is cut.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClosedCut {
    pub start: CutStart,
    /// For a path with no tabs. It takes the place of any overburn or overcut.
    pub lead_out: Option<LeadOut>,
    /// In the order in which the cut reaches them.
    pub tabs: Vec<Tab>,
}

/// Where a cut joins a closed path, and how.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CutStart {
    pub entry: EntryPoint,
    /// With none, the pierce is on the path.
    pub lead_in: Option<LeadIn>,
}

/// A place on a closed path of the part as drawn, with the kerf applied.
///
/// A point alone would not do, as both sides of a slot one kerf wide run through the same points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EntryPoint {
    /// Which of the path's edges.
    pub edge: usize,
    /// How far along that edge, from 0 to 1.
    pub share: f64,
    /// Whether that edge is the swing around a sharp outside corner, which the leads replace.
    pub is_corner: bool,
}

/// The way from a pierce in scrap to an entry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LeadIn {
    /// Straight along the first edge, from this far before a corner.
    PastCorner { length: f64 },
    /// A tangent arc that starts `aside` from the path, and turns through `sweep` radians.
    Arc { aside: f64, sweep: f64 },
    /// Straight and square to the path, from this far to its side.
    Square { aside: f64 },
}

/// The way from the end of a closed path into scrap.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LeadOut {
    /// Straight on along the last edge, until this far beyond the line of the first.
    PastCorner { beyond: f64 },
    /// A tangent arc that turns through `sweep` radians.
    Arc { radius: f64, sweep: f64 },
    /// Straight and square to the path.
    Square { aside: f64 },
}

/// A stretch of a closed path that a beam leaves out, and that a router lifts over.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tab {
    /// Both are distances from the entry, the way that the cut runs.
    pub from: f64,
    pub to: f64,
    /// How a beam starts again at `to`, if it has more to cut.
    pub restart: Option<CutStart>,
}

/// A stretch of an outline or a hole that starts and ends in a kerf.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutlineRun {
    /// Both are distances along the path, with an outline's corners mitred, and may reach into a second lap.
    pub from: f64,
    pub to: f64,
    /// Whether it is cut from `to` to `from`.
    pub backwards: bool,
}

/// A straight cut through the skeleton, in the sheet's coordinates.
///
/// It runs from the pierce back to `from`, and then to `to`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ScrapCut {
    pub pierce: (f64, f64),
    pub from: (f64, f64),
    pub to: (f64, f64),
}

/// A cut along an offcut's edge, in the sheet's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FreeingCut {
    /// It is pierced at the first, and runs straight from each to the next.
    pub corners: Vec<(f64, f64)>,
}

/// One pass of a saw or a scoring wheel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SawPass {
    /// Which cut of the sheet's cut tree.
    pub cut: usize,
    /// Whether it runs from that cut's end to its start.
    pub backwards: bool,
}
