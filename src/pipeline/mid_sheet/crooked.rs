//! How a plate lies on the table, from two measured points.
//!
//! The first is the plate's corner that should be at X0 Y0. The second lies far along either edge that meets there.

use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Point, Vec2};
use crate::job::{FURTHEST, MeasuredPlate};
use crate::model::{Askew, Sheet, Unit};
use crate::pipeline::nested::Nested;
use crate::pipeline::planning::Occasion;
use crate::settings::{Cutting, lengths_with_unit, values};
use crate::words::fixed;

/// The points must be this share of the plate's longer side apart. An error in them is then at most four times as large
/// at the far end.
const LEAST_SHARE: f64 = 0.25;
/// In millimetres: a plate may be this much longer than it is sold as.
const OVERSIZE: f64 = 30.0;
/// In millimetres: how near the points must come to the outline of a remnant, for that to be the edge that they are on.
const ON_THE_EDGE: f64 = 2.0;

/// Makes the sheet with this index lie as it was measured, and says how that is. Bare lengths are in `unit`.
pub fn turn(
    nest: &mut Nested,
    index: usize,
    measured: &MeasuredPlate,
    unit: Unit,
) -> Result<Diagnostic> {
    check_machine(&nest.cutting)?;
    if let Some(other) = measured.sheet.filter(|&number| number != index + 1) {
        return Err(Error::setting(
            format!(
                "the points are of sheet {other}, and the pieces of sheet {}",
                index + 1
            ),
            text!("leave the sheet's number out of {corner=}"),
        ));
    }
    let corner = point("corner", &measured.corner, unit)?;
    let edge = point("edge", &measured.edge, unit)?;
    let sheet = &mut nest.layout.sheets[index];
    let askew = askew(&nest.cutting, sheet, corner, edge)?;
    sheet.askew = Some(askew);
    Ok(Diagnostic::caution(text!(
        "the program is turned by {}° about the plate's corner at {}: keep X0 Y0 where it was when you measured, and give the same points to any restart",
        fixed(askew.degrees, 3),
        Text::point(corner)
    )))
}

/// With the word that keeps a turned program from being taken for a square one.
pub fn named(mut occasion: Occasion, sheet: &Sheet) -> Occasion {
    if sheet.askew.is_some() {
        occasion.title += " - crooked plate";
        occasion.stem += "-crooked";
    }
    occasion
}

fn check_machine(cutting: &Cutting) -> Result<()> {
    let message = if cutting.settings.process.is_straight() {
        "cuts from edge to edge cannot be turned to match a plate"
    } else if cutting.technique.torch_count() > 1 {
        "a row of torches cannot be turned to match a plate"
    } else {
        return Ok(());
    };
    Err(Error::setting(message, "lay the plate square"))
}

fn point(name: &str, typed: &str, unit: Unit) -> Result<Point> {
    let pair = values::pair(&lengths_with_unit(typed, unit), &[',']);
    let found = pair.filter(|(x, y)| x.abs() <= FURTHEST && y.abs() <= FURTHEST);
    found.map(Point::from).ok_or_else(|| {
        Error::setting(
            text!("{} is {}", Text::setting(name), format!("{typed:?}")),
            "give its X and Y as the machine shows them, as in 12.5,-3 or 0.5,0.25in",
        )
    })
}

fn askew(cutting: &Cutting, sheet: &Sheet, corner: Point, edge: Point) -> Result<Askew> {
    let square = cutting.machine.frame(sheet.bounds());
    let measured = edge - corner;
    let least = LEAST_SHARE * sheet.bounds().size().max_side();
    if measured.hypot() < least {
        return Err(Error::setting(
            text!(
                "the two points are only {} apart",
                Text::length(measured.hypot())
            ),
            text!(
                "check their unit, and take the second at least {} along the plate's longer edge",
                Text::length(least)
            ),
        ));
    }
    // Where the plate's two edges from that corner should end.
    let far = 2.0 * square.point(sheet.bounds().center()).to_vec2();
    let sides = [Vec2::new(far.x, 0.0), Vec2::new(0.0, far.y)];
    let turn_to = |side: Vec2, way: Vec2| side.cross(way).atan2(side.dot(way)).to_degrees();
    let side_along = |way: Vec2| {
        sides
            .into_iter()
            .find(|&side| turn_to(side, way).abs() <= Askew::MOST_DEGREES)
    };
    let Some(side) = side_along(measured) else {
        return Err(match side_along(-measured) {
            Some(_) => Error::setting(
                "the two points seem to be swapped",
                "give first the plate's corner that should be at X0 Y0, and then a point far along its edge",
            ),
            None => Error::setting(
                format!(
                    "the line through the two points is more than {}° off both edges of the plate",
                    Askew::MOST_DEGREES
                ),
                "take both on the same edge, or lay the plate straighter",
            ),
        });
    };
    if measured.hypot() > side.hypot() + OVERSIZE {
        return Err(Error::setting(
            text!(
                "the two points are {} apart, and that edge of the plate is {} long",
                Text::length(measured.hypot()),
                Text::length(side.hypot())
            ),
            "check their unit, and that the plate lies the same way round as on its picture",
        ));
    }
    let along = side.normalize() * measured.hypot().min(side.hypot());
    let outline = sheet.shape().outer().transformed(&square);
    if [Point::ZERO, along.to_point()]
        .iter()
        .any(|&at| outline.distance_to(at) > ON_THE_EDGE)
    {
        return Err(Error::setting(
            "this remnant has no corner at X0 Y0 with a straight edge from there to the second point",
            "measure along its other edge, or lay it as its picture shows",
        ));
    }
    Ok(Askew {
        corner: corner.into(),
        degrees: turn_to(side, measured),
    })
}
