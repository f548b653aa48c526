//! Reads nesting instances: the JSON input of the engine alone, in its own format or in those of two other nesters.

mod packing_solver;
mod sparrow;
#[cfg(test)]
mod tests;

use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect, Shape, Transform};
use crate::model::{Form, Rotations};
use crate::nest::{Item, Problem, Stock, StockSheet};
use crate::words::number;

const HELP: &str = "\"Formats\" in the manual describes an instance";
/// A zone further off than this would cost the sheet's own geometry its precision.
const FURTHEST_IN_SHEETS: f64 = 1000.0;

/// What tells the formats apart.
#[derive(Deserialize)]
struct TellingKeys {
    item_types: Option<IgnoredAny>,
    #[serde(default)]
    items: Vec<TellingItem>,
}

#[derive(Deserialize)]
struct TellingItem {
    demand: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Instance {
    items: Vec<InstanceItem>,
    strip_height: Option<f64>,
    sheets: Option<Vec<InstanceSheet>>,
}

#[derive(Default, Deserialize)]
struct InstanceItem {
    /// Text or a number.
    id: Value,
    quantity: usize,
    outer: Option<Contour>,
    holes: Option<Vec<Contour>>,
    width: Option<f64>,
    height: Option<f64>,
    rotations: Option<Vec<f64>>,
    #[serde(default)]
    mirror: bool,
    value: Option<f64>,
    #[serde(default)]
    filler: bool,
}

#[derive(Default, Deserialize)]
struct InstanceSheet {
    width: Option<f64>,
    height: Option<f64>,
    #[serde(default)]
    keep_out: Vec<Contour>,
    quantity: Option<usize>,
    cost: Option<f64>,
    outer: Option<Contour>,
    holes: Option<Vec<Contour>>,
}

pub fn read_instance(path: &Path) -> Result<Problem> {
    parse(&crate::input::read_text(path)?).map_err(|error| error.within(path.display()))
}

fn parse(text: &str) -> Result<Problem> {
    let keys: TellingKeys = from_json(text)?;
    if keys.item_types.is_some() {
        packing_solver::problem(from_json(text)?)
    } else if keys.items.iter().any(|item| item.demand.is_some()) {
        sparrow::problem(from_json(text)?)
    } else {
        problem(from_json(text)?)
    }
}

fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|cause| Error::job(cause.to_string(), HELP))
}

fn problem(instance: Instance) -> Result<Problem> {
    let stock = match (instance.strip_height, instance.sheets) {
        (Some(height), None) => Stock::Strip {
            height: positive(Some(height), "strip_height")?,
        },
        (None, Some(sheets)) if !sheets.is_empty() => {
            let sheets = (0..).zip(sheets).map(|(i, sheet)| {
                stock_sheet(sheet).map_err(|error| error.within(format!("sheet {i}")))
            });
            Stock::Sheets(sheets.collect::<Result<_>>()?)
        }
        _ => {
            return Err(Error::job(
                "it must have either strip_height or a list of sheets",
                HELP,
            ));
        }
    };
    super::check_part_count(
        instance
            .items
            .iter()
            .filter(|item| !item.filler)
            .map(|item| item.quantity),
    )?;
    let mut items = Vec::new();
    let mut ids = FxHashSet::default();
    for given in instance.items.into_iter().filter(|item| item.quantity > 0) {
        let id = given
            .id
            .as_str()
            .map_or_else(|| given.id.to_string(), String::from);
        let at_fault = |error: Error| error.within(format!("item {id:?}"));
        if !ids.insert(id.clone()) {
            return Err(at_fault(Error::job(
                "two items have this id",
                "give each item an id of its own",
            )));
        }
        items.push(item(id.clone(), given).map_err(at_fault)?);
    }
    Ok(Problem::new(items, stock))
}

fn item(id: String, given: InstanceItem) -> Result<Item> {
    let outer = match given.outer {
        Some(outer) => outer,
        None => Contour::rectangle(Rect::new(
            0.0,
            0.0,
            positive(given.width, "width")?,
            positive(given.height, "height")?,
        )),
    };
    let shape = Shape::new(outer, given.holes.unwrap_or_default());
    let help = "give one simple outline, with separate holes inside it";
    check_contours(&shape, 1e-5 * shape.bounds().size().max_side(), help)?;
    let rotations = given
        .rotations
        .filter(|angles| !angles.is_empty())
        .map_or(Rotations::Free, Rotations::Only);
    let value = given.value.unwrap_or(shape.area());
    if !(0.0..=1e24).contains(&value) {
        return Err(Error::job("value must be a number from 0 to 1e24", HELP));
    }
    let spare = if given.filler { given.quantity } else { 0 };
    Ok(Item {
        rotations,
        mirror: given.mirror,
        value,
        spare: spare.min(crate::settings::MOST_PARTS),
        ..Item::new(id, given.quantity - spare, shape)
    })
}

fn stock_sheet(given: InstanceSheet) -> Result<StockSheet> {
    let reach = given.outer.as_ref().map(Contour::bounds);
    let width = positive(given.width.or(reach.map(|bounds| bounds.x1)), "width")?;
    let height = positive(given.height.or(reach.map(|bounds| bounds.y1)), "height")?;
    let form = Form {
        outer: given.outer,
        holes: given.holes.unwrap_or_default(),
        keep_out: given.keep_out,
        fixed: Vec::new(),
    };
    let near = Rect::new(0.0, 0.0, width, height).inset(FURTHEST_IN_SHEETS * width.max(height));
    if !form
        .outer
        .iter()
        .chain(&form.holes)
        .chain(&form.keep_out)
        .all(|own| near.contains_rect(own.bounds()))
    {
        let message = format!(
            "a contour lies far off the sheet, and the limit is {FURTHEST_IN_SHEETS} times its length"
        );
        return Err(Error::job(
            message,
            "give its contours from the sheet's lower left corner",
        ));
    }
    let shape = form.shape(Rect::new(0.0, 0.0, width, height));
    if !form.is_plain() {
        let help = "give one simple outline with separate holes, and anything else as keep_out";
        check_contours(&shape, 1e-6 * width.max(height), help)?;
    }
    // A free sheet still has to count, or there would be no reason to use fewer.
    let cost = given.cost.unwrap_or(shape.area()).max(1e-9);
    Ok(StockSheet {
        width,
        height,
        quantity: given.quantity,
        cost,
        form,
    })
}

fn check_contours(shape: &Shape, tolerance: f64, help: &str) -> Result<()> {
    let Some(at) = shape.flaw(tolerance) else {
        return Ok(());
    };
    let message = format!(
        "its contours cross, or a hole lies outside it, at ({}, {})",
        number(at.x),
        number(at.y)
    );
    Err(Error::job(message, help))
}

/// For what another nester's instance asks and kerfline does not do.
fn unsupported(what: &str) -> Error {
    Error::job(format!("{what} cannot be nested here"), HELP)
}

/// Of an instance in another format. Each vertex is x, y and maybe a bulge.
fn contour(vertices: Vec<Vec<f64>>) -> Result<Contour> {
    Contour::try_from(vertices).map_err(|why| Error::job(why, HELP))
}

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Result<Contour> {
    positive(Some(width), "width")?;
    positive(Some(height), "height")?;
    contour(vec![
        vec![x, y],
        vec![x + width, y],
        vec![x + width, y + height],
        vec![x, y + height],
    ])
}

/// A gap or a margin. One that is wider than the stock leaves nothing to nest, and would take long to.
fn spacing(value: f64, name: &str, stock: &Stock) -> Result<f64> {
    let widest = match stock {
        Stock::Strip { height } => *height,
        Stock::Sheets(sheets) => sheets
            .iter()
            .map(|sheet| sheet.width.max(sheet.height))
            .fold(0.0, f64::max),
    };
    if !(0.0..=widest).contains(&value) {
        return Err(Error::job(
            format!("{name} must be a number from 0 to {widest}, the size of the stock"),
            HELP,
        ));
    }
    Ok(value)
}

impl InstanceSheet {
    /// Moved so that its box starts at the origin.
    fn shaped(outer: &Contour, holes: &[Contour], keep_out: &[Contour]) -> Self {
        let bounds = outer.bounds();
        let to_origin = Transform::shift(-bounds.origin().to_vec2());
        let moved = |contours: &[Contour]| -> Vec<_> {
            contours
                .iter()
                .map(|own| own.transformed(&to_origin))
                .collect()
        };
        let form = Form::of(&Shape::new(outer.transformed(&to_origin), moved(holes)));
        Self {
            width: Some(bounds.width()),
            height: Some(bounds.height()),
            keep_out: moved(keep_out),
            outer: form.outer,
            holes: Some(form.holes),
            ..Self::default()
        }
    }
}

fn positive(value: Option<f64>, name: &str) -> Result<f64> {
    value
        .filter(|value| (1e-9..=1e12).contains(value))
        .ok_or_else(|| Error::job(format!("{name} must be a number from 1e-9 to 1e12"), HELP))
}
