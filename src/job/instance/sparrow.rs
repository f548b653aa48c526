//! The instances of sparrow, and of jagua-rs, on which it is built.

use serde::Deserialize;
use serde_json::Value;

use super::{Instance, InstanceItem, InstanceSheet, rectangle, spacing, unsupported};
use crate::error::Result;
use crate::geometry::Contour;
use crate::nest::Problem;

/// In degrees.
const LEAST_STEP: f64 = 0.1;

#[derive(Deserialize)]
pub struct Given {
    items: Vec<GivenItem>,
    strip_height: Option<f64>,
    bins: Option<Vec<GivenBin>>,
    #[serde(default)]
    min_item_separation: f64,
}

#[derive(Deserialize)]
struct GivenItem {
    id: Value,
    demand: usize,
    shape: GivenShape,
    /// Any angle if there is no list, and no turn if it is empty.
    allowed_orientations: Option<Vec<f64>>,
    /// What later versions have in its place.
    orientation: Option<Orientation>,
}

#[derive(Deserialize)]
struct Orientation {
    rotation: Rotation,
}

#[derive(Deserialize)]
#[serde(tag = "mode", rename_all = "snake_case")]
enum Rotation {
    Discrete { angles: Vec<f64> },
    Stepped { step: f64 },
    Continuous,
}

#[derive(Deserialize)]
struct GivenBin {
    shape: GivenShape,
    stock: usize,
    cost: f64,
    /// Of lesser quality. All are kept clear.
    #[serde(default)]
    zones: Vec<Zone>,
}

#[derive(Deserialize)]
struct Zone {
    shape: GivenShape,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
enum GivenShape {
    Rectangle {
        x_min: f64,
        y_min: f64,
        width: f64,
        height: f64,
    },
    SimplePolygon(Contour),
    Polygon {
        outer: Contour,
        #[serde(default)]
        inner: Vec<Contour>,
    },
}

pub fn problem(given: Given) -> Result<Problem> {
    let sheets = given.bins.map(|bins| bins.into_iter().map(sheet).collect());
    let instance = Instance {
        items: given.items.into_iter().map(item).collect::<Result<_>>()?,
        strip_height: given.strip_height,
        sheets: sheets.transpose()?,
    };
    let problem = super::problem(instance)?;
    // There it holds towards the sheet's edge too.
    let gap = spacing(
        given.min_item_separation,
        "min_item_separation",
        &problem.stock,
    )?;
    Ok(Problem {
        gap,
        margin: gap,
        ..problem
    })
}

fn item(given: GivenItem) -> Result<InstanceItem> {
    let angles = match given.orientation.map(|own| own.rotation) {
        None => given.allowed_orientations,
        Some(Rotation::Continuous) => None,
        Some(Rotation::Discrete { angles }) => Some(angles),
        Some(Rotation::Stepped { step }) if step < LEAST_STEP => {
            return Err(unsupported(&format!(
                "a step of under {LEAST_STEP} degrees"
            )));
        }
        Some(Rotation::Stepped { step }) => Some(
            (0..)
                .map(|i| f64::from(i) * step)
                .take_while(|&angle| angle < 360.0)
                .collect(),
        ),
    };
    let (outer, holes) = given.shape.contours()?;
    Ok(InstanceItem {
        id: given.id,
        quantity: given.demand,
        outer: Some(outer),
        holes: Some(holes),
        rotations: angles.map(|angles| if angles.is_empty() { vec![0.0] } else { angles }),
        ..InstanceItem::default()
    })
}

fn sheet(given: GivenBin) -> Result<InstanceSheet> {
    let (outer, holes) = given.shape.contours()?;
    let zones = given
        .zones
        .into_iter()
        .map(|zone| Ok(zone.shape.contours()?.0));
    Ok(InstanceSheet {
        quantity: Some(given.stock),
        cost: Some(given.cost),
        ..InstanceSheet::shaped(&outer, &holes, &zones.collect::<Result<Vec<_>>>()?)
    })
}

impl GivenShape {
    /// The outline and the holes.
    fn contours(self) -> Result<(Contour, Vec<Contour>)> {
        Ok(match self {
            Self::Rectangle {
                x_min,
                y_min,
                width,
                height,
            } => (rectangle(x_min, y_min, width, height)?, Vec::new()),
            Self::SimplePolygon(outer) => (outer, Vec::new()),
            Self::Polygon { outer, inner } => (outer, inner),
        })
    }
}
