//! Where each part lies on which sheet: the stored result of nesting.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{Form, HandEdits, StoredPlan, StraightCut};
use crate::digest::Digest;
use crate::geometry::{Rect, Shape, Transform, Vec2};

/// A nest. The engine alone writes it as it is, and a job with the settings that it was cut with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub format: u32,
    pub sheets: Vec<Sheet>,
    /// Whether its folder is one of a job's several, which the next job in the folder above replaces.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_siblings: bool,
    /// How many different sheets the job has in the folders before this one. Programs are numbered on from there.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub sheets_before: usize,
    /// Whether it holds only chosen pieces of another layout, whose other parts lie round them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_excerpt: bool,
}

/// A plan can be made again, so one that cannot be read is no reason to refuse its layout.
fn plan_if_sound<'de, D: serde::Deserializer<'de>>(
    stored: D,
) -> Result<Option<StoredPlan>, D::Error> {
    Ok(serde_json::from_value(serde_json::Value::deserialize(stored)?).ok())
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// One sheet, whose lower left corner is the origin.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    /// Which of the stock sizes it is.
    pub stock: usize,
    pub width: f64,
    pub height: f64,
    #[serde(flatten)]
    pub form: Form,
    /// Its label on the rack, if it comes from there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub price: Option<f64>,
    /// What goes back on the rack, where it lies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub offcuts: Vec<Shape>,
    /// One for each offcut, which it has on the rack. The first release left them to the rack to give.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub offcut_labels: Vec<String>,
    /// Where it is the rest of another job's sheet: the labels of that one's offcuts which it cuts into.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub spoils: Vec<String>,
    /// The area of the offcuts that are of use, where no rack books them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub usable_area: Option<f64>,
    /// Where it is the rest of another job's sheet. Its `holes` then cover all that the other job cuts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub around: Option<Around>,
    /// How its plate was measured to lie, if that is crooked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub askew: Option<Askew>,
    /// How many sheets are cut this way.
    pub repeat: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<String>,
    /// Where each bit has a program of its own: all of them, in the order of running. The last is `program`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tool_programs: Vec<ToolProgram>,
    /// By a program's name: for each time that it lights the torch, the number of that contour, as in "7.3".
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub contours: BTreeMap<String, Vec<String>>,
    /// The names of the drawings of it that were written too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exports: Vec<String>,
    /// Once there is a program, in the order of cutting.
    pub placements: Vec<Placement>,
    /// The cut tree of a guillotine layout, in the order of cutting.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<StraightCut>,
    /// What its program was made from.
    #[serde(
        default,
        skip_serializing_if = "Option::is_none",
        deserialize_with = "plan_if_sound"
    )]
    pub plan: Option<StoredPlan>,
}

/// What the earlier jobs on a plate have left for the rack.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Around {
    pub offcuts: Vec<EarlierOffcut>,
    /// The [fingerprint](Sheet::fingerprint) of the sheet whose room this is.
    pub host: String,
    /// Whether the program of any of those jobs ends by cutting the plate apart.
    pub is_cut_apart: bool,
}

/// An offcut of an earlier job on the same plate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EarlierOffcut {
    /// The first release left it to the rack to give.
    pub label: Option<String>,
    pub shape: Shape,
    /// Whether this sheet's cuts reach into it.
    pub is_spoilt: bool,
}

/// How a plate lies on the table, in the program's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Askew {
    /// Where its corner is that should be at X0 Y0.
    pub corner: (f64, f64),
    /// How far it is turned about that, from X towards Y.
    pub degrees: f64,
}

impl Askew {
    /// In degrees. A plate that seems to lie further off was measured wrongly.
    pub const MOST_DEGREES: f64 = 10.0;

    /// From where a point of the plate should be to where it is.
    pub fn transform(self) -> Transform {
        Transform::new(false, self.degrees, self.corner.into())
    }
}

/// The program for what one bit does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ToolProgram {
    pub name: String,
    pub tool: u32,
}

/// A part mirrored in x, turned anticlockwise about its own origin, then moved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub part: String,
    pub x: f64,
    pub y: f64,
    /// Degrees.
    pub rotation: f64,
    pub mirrored: bool,
    /// Whether the operator has fixed it there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub pinned: bool,
    /// Its number on the sheet, which its first cut plan gives it, and which it keeps from then on. With the sheet's
    /// number it names the piece on its label, in the picture and in every program. The first release left it out
    /// where it is the placement's place in the order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub piece: Option<usize>,
    /// That of its part's order line, for those who read a layout.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order: Option<String>,
    /// What the operator has decided about cutting it.
    #[serde(default, skip_serializing_if = "HandEdits::is_empty")]
    pub by_hand: HandEdits,
}

impl Layout {
    /// The version of the stored form.
    pub const FORMAT: u32 = 1;

    pub fn new(sheets: Vec<Sheet>) -> Self {
        Self {
            format: Self::FORMAT,
            sheets,
            has_siblings: false,
            sheets_before: 0,
            is_excerpt: false,
        }
    }

    /// Repeats included.
    pub fn sheet_count(&self) -> usize {
        self.sheets.iter().map(|sheet| sheet.repeat).sum()
    }

    /// How many there are of each part, repeats included.
    pub fn quantities(&self) -> FxHashMap<&str, usize> {
        let mut placed = FxHashMap::default();
        for sheet in &self.sheets {
            sheet.placements.iter().for_each(|placement| {
                *placed.entry(placement.part.as_str()).or_default() += sheet.repeat
            });
        }
        placed
    }

    /// Of its sheets, if each has one.
    pub fn price(&self) -> Option<f64> {
        self.sheets
            .iter()
            .map(|sheet| Some(sheet.price? * sheet.repeat as f64))
            .sum()
    }

    pub fn stock_area(&self) -> f64 {
        self.sheets
            .iter()
            .map(|sheet| sheet.shape().area() * sheet.repeat as f64)
            .sum()
    }
}

impl Sheet {
    /// The names of all its programs, in the order of running.
    pub fn programs(&self) -> impl Iterator<Item = &String> {
        let only = self
            .program
            .iter()
            .filter(|_| self.tool_programs.is_empty());
        only.chain(self.tool_programs.iter().map(|own| &own.name))
    }

    /// The same as long as its pieces lie where they do, in whatever order they are cut.
    pub fn fingerprint(&self) -> String {
        let place = |at: &Placement| {
            format!(
                "{} {} {} {} {}",
                at.part, at.x, at.y, at.rotation, at.mirrored
            )
        };
        let mut places: Vec<_> = self.placements.iter().map(place).collect();
        places.sort();
        Digest::of(places.join("\n"))
    }

    pub fn shape(&self) -> Shape {
        self.form.shape(self.bounds())
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width, self.height)
    }

    /// That of a placement's piece, or 0 for what belongs to none.
    pub fn owner_number(&self, placement: Option<usize>) -> usize {
        placement.map_or(0, |placement| self.piece_number(placement))
    }

    /// The number on a placement's label, in the picture and in the program.
    pub fn piece_number(&self, placement: usize) -> usize {
        self.placements[placement].piece.unwrap_or(placement + 1)
    }

    /// With the placements that `order` lists first, and in that order. A piece keeps its number. Those that have none,
    /// or that of an earlier one, get the lowest that are free.
    pub fn in_order(&self, order: &[usize]) -> Self {
        let mut placements = self.placements.clone();
        let mut taken = FxHashSet::default();
        for placement in &mut placements {
            placement.piece = placement.piece.filter(|&number| taken.insert(number));
        }
        let mut free = (1..).filter(|number| !taken.contains(number));
        let indices = order.iter().copied().chain(order.len()..placements.len());
        let numbered = |index: usize| Placement {
            piece: placements[index].piece.or_else(|| free.next()),
            ..placements[index].clone()
        };
        Self {
            placements: indices.map(numbered).collect(),
            ..self.clone()
        }
    }
}

impl Placement {
    /// As it is drawn, but with its origin at `x`, `y`. It has no number yet, and nothing is set on it by hand.
    pub(crate) fn new(part: impl Into<String>, x: f64, y: f64) -> Self {
        Self {
            part: part.into(),
            x,
            y,
            rotation: 0.0,
            mirrored: false,
            pinned: false,
            piece: None,
            order: None,
            by_hand: HandEdits::default(),
        }
    }

    pub fn transform(&self) -> Transform {
        Transform::new(self.mirrored, self.rotation, Vec2::new(self.x, self.y))
    }
}
