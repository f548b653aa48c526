//! Plates, gussets and lugs. Their lower left corner is the origin.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use super::Figure;
use super::checks::{THINNEST, require, under};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Point, Rect, Shape, Vec2};

/// The bulge of a quarter circle: tan(22.5°).
const QUARTER: f64 = SQRT_2 - 1.0;
/// On one plate.
const MOST_HOLES: f64 = 10_000.0;

/// The keys for the holes along one side of a plate.
struct Along {
    side: &'static str,
    pitch: &'static str,
    count: &'static str,
    slot: &'static str,
}

const X: Along = Along {
    side: "length",
    pitch: "pitch-x",
    count: "holes-x",
    slot: "slot",
};
const Y: Along = Along {
    side: "width",
    pitch: "pitch-y",
    count: "holes-y",
    slot: "slot-y",
};

pub fn plate(figure: &Figure) -> Result<Shape> {
    let area = Rect::new(0.0, 0.0, figure.or_zero("length"), figure.or_zero("width"));
    let radius = corner_radius(figure, area)?;
    let mut holes = grid_of_holes(figure)?;
    under(
        figure,
        "centre-hole",
        area.size().min_side(),
        "the hole breaks through the edge",
    )?;
    holes.extend(
        figure
            .number("centre-hole")
            .map(|own| Contour::circle(area.center(), own / 2.0)),
    );
    Ok(Shape::new(rounded(area, radius), holes))
}

pub fn corner_radius(figure: &Figure, area: Rect) -> Result<f64> {
    let radius = figure.or_zero("radius");
    let most = area.size().min_side() / 2.0;
    let message = text!(
        "corners with a radius of {} do not fit it",
        Text::length(radius)
    );
    require(
        radius <= most + 1e-9,
        message,
        text!("make `radius` at most {}", Text::length(most)),
    )?;
    Ok(radius.min(most))
}

fn rounded(area: Rect, radius: f64) -> Contour {
    if radius == 0.0 {
        return Contour::rectangle(area);
    }
    let Rect { x0, y0, x1, y1 } = area;
    let vertices = [
        (x1 - radius, y0, QUARTER),
        (x1, y0 + radius, 0.0),
        (x1, y1 - radius, QUARTER),
        (x1 - radius, y1, 0.0),
        (x0 + radius, y1, QUARTER),
        (x0, y1 - radius, 0.0),
        (x0, y0 + radius, QUARTER),
        (x0 + radius, y0, 0.0),
    ];
    outline(&vertices)
}

/// Of x, y and bulge, without the edges that have no length.
fn outline(vertices: &[(f64, f64, f64)]) -> Contour {
    let placed = || {
        vertices
            .iter()
            .map(|&(x, y, bulge)| (Point::new(x, y), bulge))
    };
    let edges = placed().zip(placed().cycle().skip(1));
    let real = edges.filter(|((start, _), (end, _))| start.distance(*end) > 1e-6);
    Contour::from_vertices(real.map(|(vertex, _)| vertex))
}

fn grid_of_holes(figure: &Figure) -> Result<Vec<Contour>> {
    let Some(hole) = figure.number("hole") else {
        let keys = ["edge", X.pitch, Y.pitch, X.count, Y.count, X.slot, Y.slot];
        let is_plain = keys.iter().all(|key| figure.number(key).is_none());
        let help = "give their diameter, or the slots' width, as in `hole=14`";
        return require(is_plain, "its holes have no size", help).map(|()| Vec::new());
    };
    require(
        ["edge", X.pitch, Y.pitch]
            .iter()
            .any(|key| figure.number(key).is_none()),
        "its holes have both pitches and a distance from the edges",
        "leave out `edge`, or the pitches",
    )?;
    let slots = [X.slot, Y.slot].map(|key| figure.number(key));
    require(
        slots.contains(&None),
        "a slot cannot run both ways",
        "give only one of `slot` and `slot-y`",
    )?;
    let size = slots.map(|slot| slot.unwrap_or(hole));
    let help = "give its overall length, and its width as `hole`";
    require(
        size.iter().all(|&side| side >= hole),
        "the slot is shorter than it is wide",
        help,
    )?;
    let columns = centres(figure, &X, size[0])?;
    let rows = centres(figure, &Y, size[1])?;
    let is_few = (columns.len() * rows.len()) as f64 <= MOST_HOLES;
    require(
        is_few,
        format!("it has more than the limit of {MOST_HOLES} holes"),
        "give it fewer",
    )?;
    let places = rows
        .iter()
        .flat_map(|&y| columns.iter().map(move |&x| Point::new(x, y)));
    let contour = |centre| match slots {
        [None, None] => Contour::circle(centre, hole / 2.0),
        _ => rounded(
            Rect::from_center_size(centre, (size[0], size[1])),
            hole / 2.0,
        ),
    };
    Ok(places.map(contour).collect())
}

/// Of holes that reach so far along this side. They lie evenly about its middle.
fn centres(figure: &Figure, along: &Along, reach: f64) -> Result<Vec<f64>> {
    let side = figure.or_zero(along.side);
    let count = figure.number(along.count).unwrap_or(2.0);
    let pitch = match (figure.number(along.pitch), figure.number("edge")) {
        _ if count == 1.0 => 0.0,
        (Some(pitch), _) => pitch,
        (None, Some(edge)) => (side - 2.0 * edge) / (count - 1.0),
        (None, None) => {
            let help = format!(
                "give `edge`, from their centres to the edges, or `{}`, from centre to centre",
                along.pitch
            );
            return Err(Error::job("nothing says where its holes are", help));
        }
    };
    let first = (side - pitch * (count - 1.0)) / 2.0;
    require(
        count == 1.0 || pitch > reach + THINNEST,
        format!("its holes run into each other along its {}", along.side),
        text!("put their centres more than {} apart", Text::length(reach)),
    )?;
    require(
        first > reach / 2.0 + THINNEST,
        format!("its holes break through the ends of its {}", along.side),
        text!(
            "keep their centres more than {} from the edge",
            Text::length(reach / 2.0)
        ),
    )?;
    Ok((0..count as u32)
        .map(|number| first + f64::from(number) * pitch)
        .collect())
}

/// A right-angled triangle. The snip clears a weld, and the noses blunt the tips.
pub fn gusset(figure: &Figure) -> Result<Shape> {
    let [width, height, snip, nose] =
        ["width", "height", "snip", "nose"].map(|key| figure.or_zero(key));
    under(
        figure,
        "snip",
        width.min(height),
        "the snip takes off a whole side",
    )?;
    under(
        figure,
        "nose",
        width.min(height),
        "the flats leave no slope",
    )?;
    let vertices = [
        (snip, 0.0),
        (width, 0.0),
        (width, nose),
        (nose, height),
        (0.0, height),
        (0.0, snip),
    ];
    Ok(outline(&vertices.map(|(x, y)| (x, y, 0.0))).into())
}

/// A round head about the hole, and sides that are tangent to it from the ends of the foot.
pub fn lug(figure: &Figure) -> Result<Shape> {
    let [width, height, hole] = ["width", "height", "hole"].map(|key| figure.or_zero(key));
    let radius = figure.number("radius").unwrap_or(width / 2.0);
    under(
        figure,
        "hole",
        2.0 * radius,
        "the hole breaks through the head",
    )?;
    let centre = Point::new(width / 2.0, height - radius);
    let to_foot = Point::new(width, 0.0) - centre;
    require(
        centre.y > hole / 2.0 + THINNEST && to_foot.hypot() > radius + THINNEST,
        text!(
            "it is too low for its hole and a head with a radius of {}",
            Text::length(radius)
        ),
        "make it higher, or give it a smaller `radius`",
    )?;
    let angle = to_foot.atan2() + (radius / to_foot.hypot()).acos();
    let right = centre + Vec2::from_angle(angle) * radius;
    let bulge = ((FRAC_PI_2 - angle) / 4.0).tan();
    let vertices = [
        (0.0, 0.0, 0.0),
        (width, 0.0, 0.0),
        (right.x, right.y, bulge),
        (centre.x, height, bulge),
        (width - right.x, right.y, 0.0),
    ];
    Ok(Shape::new(
        outline(&vertices),
        vec![Contour::circle(centre, hole / 2.0)],
    ))
}
