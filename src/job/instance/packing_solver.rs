//! The instances of PackingSolver's solver for irregular parts.

use std::f64::consts::TAU;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Instance, InstanceItem, InstanceSheet, contour, rectangle, spacing, unsupported};
use crate::error::Result;
use crate::geometry::{Contour, Point};
use crate::model::Goal;
use crate::nest::Problem;

#[derive(Deserialize)]
pub struct Given {
    objective: String,
    #[serde(default)]
    parameters: Parameters,
    bin_types: Vec<BinType>,
    item_types: Vec<ItemType>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Parameters {
    item_item_minimum_spacing: f64,
    item_bin_minimum_spacing: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct BinType {
    #[serde(flatten)]
    shape: GivenShape,
    /// One if it is not given, and any number if it is negative.
    copies: Option<i64>,
    cost: Option<f64>,
    item_bin_minimum_spacing: f64,
    defects: Vec<Defect>,
    fixed_items: Vec<IgnoredAny>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Defect {
    #[serde(flatten)]
    shape: GivenShape,
    item_defect_minimum_spacing: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ItemType {
    /// Unless it has `shapes`.
    #[serde(flatten)]
    shape: GivenShape,
    shapes: Vec<GivenShape>,
    copies: Option<i64>,
    profit: Option<f64>,
    allowed_rotations: Vec<Angles>,
    allow_mirroring: bool,
}

#[derive(Deserialize)]
struct Angles {
    start: f64,
    end: f64,
    #[serde(default)]
    mirror: bool,
}

/// Its `type` says which of the rest count.
#[derive(Default, Deserialize)]
#[serde(default)]
struct GivenShape {
    r#type: String,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
    radius: f64,
    vertices: Vec<Vertex>,
    elements: Vec<Element>,
    holes: Vec<GivenShape>,
}

#[derive(Clone, Copy, Deserialize)]
struct Vertex {
    x: f64,
    y: f64,
}

/// A line, or with a centre an arc.
#[derive(Deserialize)]
struct Element {
    r#type: String,
    start: Vertex,
    end: Vertex,
    center: Option<Vertex>,
    orientation: Option<String>,
    /// What earlier versions have in place of the orientation.
    anticlockwise: Option<bool>,
}

pub fn problem(given: Given) -> Result<Problem> {
    let sheets = given
        .bin_types
        .iter()
        .map(sheet)
        .collect::<Result<Vec<_>>>()?;
    let is_one_sheet = matches!(&sheets[..], [only] if only.quantity == Some(1));
    let is_plain = |sheet: &InstanceSheet| {
        let has_holes = sheet.holes.as_ref().is_some_and(|holes| !holes.is_empty());
        sheet.outer.is_none() && !has_holes && sheet.keep_out.is_empty()
    };
    let (goal, strip_height) = match &*plain(&given.objective) {
        "binpacking" | "binpackingwithleftovers" | "variablesizedbinpacking" | "feasibility" => {
            (Goal::All, None)
        }
        "knapsack" if is_one_sheet => (Goal::Value, None),
        "opendimensionx" if is_one_sheet => {
            (Goal::All, sheets[0].height.filter(|_| is_plain(&sheets[0])))
        }
        "knapsack" | "opendimensionx" => {
            return Err(unsupported(&format!(
                "the objective {:?} with more than one bin",
                given.objective
            )));
        }
        _ => {
            return Err(unsupported(&format!("the objective {:?}", given.objective)));
        }
    };
    let items = given
        .item_types
        .iter()
        .enumerate()
        .map(|(id, own)| item(id, own).map_err(|error| error.within(format!("item {id}"))));
    let instance = Instance {
        items: items.collect::<Result<_>>()?,
        sheets: strip_height.is_none().then_some(sheets),
        strip_height,
    };
    // Where sheets or defects differ in their spacing, the widest holds for all.
    let margins = given
        .bin_types
        .iter()
        .map(|bin| bin.item_bin_minimum_spacing);
    let defects = given.bin_types.iter().flat_map(|bin| &bin.defects);
    let zone_margin = defects
        .map(|defect| defect.item_defect_minimum_spacing)
        .fold(0.0, f64::max);
    let problem = super::problem(instance)?;
    let spacing = |value, name| spacing(value, name, &problem.stock);
    Ok(Problem {
        goal,
        gap: spacing(
            given.parameters.item_item_minimum_spacing,
            "item_item_minimum_spacing",
        )?,
        margin: spacing(
            margins.fold(given.parameters.item_bin_minimum_spacing, f64::max),
            "item_bin_minimum_spacing",
        )?,
        zone_margin: spacing(zone_margin, "item_defect_minimum_spacing")?,
        ..problem
    })
}

/// Its names come as `bin-packing`, `bin_packing` and `BinPacking`.
fn plain(name: &str) -> String {
    name.replace(['-', '_'], "").to_lowercase()
}

fn sheet(given: &BinType) -> Result<InstanceSheet> {
    if !given.fixed_items.is_empty() {
        return Err(unsupported("a bin with fixed items"));
    }
    let defects = given.defects.iter().map(|defect| defect.shape.outline());
    Ok(InstanceSheet {
        quantity: usize::try_from(given.copies.unwrap_or(1)).ok(),
        cost: given.cost.filter(|&cost| cost >= 0.0),
        ..InstanceSheet::shaped(
            &given.shape.outline()?,
            &given.shape.holes()?,
            &defects.collect::<Result<Vec<_>>>()?,
        )
    })
}

fn item(id: usize, given: &ItemType) -> Result<InstanceItem> {
    let shape = match &given.shapes[..] {
        [] => &given.shape,
        [only] => only,
        _ => return Err(unsupported("an item of several shapes")),
    };
    let angles = |mirror: bool| {
        let ranges = given
            .allowed_rotations
            .iter()
            .filter(|range| range.mirror == mirror);
        ranges
            .map(|range| (range.start, range.end))
            .collect::<Vec<_>>()
    };
    let [upright, mirrored] = [false, true].map(angles);
    if !mirrored.is_empty() && mirrored != upright {
        return Err(unsupported(
            "an item that has other angles when it is mirrored",
        ));
    }
    let rotations = if upright.iter().any(|(start, end)| end - start >= 360.0) {
        None
    } else if upright.iter().any(|(start, end)| start != end) {
        return Err(unsupported("a range of angles that is not the whole turn"));
    } else if upright.is_empty() {
        Some(vec![0.0])
    } else {
        Some(upright.iter().map(|&(start, _)| start).collect())
    };
    let quantity = usize::try_from(given.copies.unwrap_or(1))
        .map_err(|_| unsupported("an item with no limit on its copies"))?;
    Ok(InstanceItem {
        id: id.into(),
        quantity,
        outer: Some(shape.outline()?),
        holes: Some(shape.holes()?),
        rotations,
        mirror: given.allow_mirroring || !mirrored.is_empty(),
        value: given.profit.filter(|&profit| profit >= 0.0),
        ..InstanceItem::default()
    })
}

impl GivenShape {
    fn holes(&self) -> Result<Vec<Contour>> {
        self.holes.iter().map(Self::outline).collect()
    }

    fn outline(&self) -> Result<Contour> {
        let Self { x, y, radius, .. } = *self;
        match &*self.r#type {
            "rectangle" => rectangle(x, y, self.width, self.height),
            "circle" => contour(vec![vec![x - radius, y, 1.0], vec![x + radius, y, 1.0]]),
            "polygon" => contour(
                self.vertices
                    .iter()
                    .map(|vertex| vec![vertex.x, vertex.y])
                    .collect(),
            ),
            "general" => contour(
                self.elements
                    .iter()
                    .map(Element::vertices)
                    .collect::<Result<Vec<_>>>()?
                    .concat(),
            ),
            other => Err(unsupported(&format!("a shape of the type {other:?}"))),
        }
    }
}

impl Element {
    /// Where it starts, with its bulge. A whole circle takes two.
    fn vertices(&self) -> Result<Vec<Vec<f64>>> {
        let point = |vertex: Vertex| Point::new(vertex.x, vertex.y);
        let start = point(self.start);
        let centre = match (&*plain(&self.r#type), self.center) {
            ("linesegment", _) => return Ok(vec![vec![start.x, start.y]]),
            ("circulararc", Some(centre)) => point(centre),
            _ => {
                return Err(unsupported(&format!(
                    "this element of the type {:?}",
                    self.r#type
                )));
            }
        };
        let turn = match (
            self.orientation.as_deref().map(plain).as_deref(),
            self.anticlockwise,
        ) {
            (Some("anticlockwise"), _) | (None, Some(true)) => 1.0,
            (Some("clockwise"), _) | (None, Some(false)) => -1.0,
            (Some("full"), _) => {
                let opposite = centre - (start - centre);
                return Ok(vec![
                    vec![start.x, start.y, 1.0],
                    vec![opposite.x, opposite.y, 1.0],
                ]);
            }
            _ => return Err(unsupported("an arc with no orientation")),
        };
        let [first, last] = [start, point(self.end)].map(|end| end - centre);
        let sweep = (turn * first.cross(last).atan2(first.dot(last))).rem_euclid(TAU);
        Ok(vec![vec![start.x, start.y, turn * (sweep / 4.0).tan()]])
    }
}
