//! Discs, rings, flanges and ring segments. Their centre is the origin.

use std::f64::consts::TAU;

use super::Figure;
use super::checks::{require, under};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Point, Shape, Vec2};

/// `outer_key` is that of its outer diameter.
pub fn ring(figure: &Figure, outer_key: &str) -> Result<Shape> {
    let outer = figure.or_zero(outer_key);
    under(figure, "id", outer, "the hole is as large as the ring")?;
    let first = figure.or_zero("bolt-angle").to_radians();
    let mut holes = bolt_holes(figure, outer, TAU, |_| first)?;
    holes.extend(
        figure
            .number("id")
            .map(|inner| Contour::circle(Point::ZERO, inner / 2.0)),
    );
    Ok(Shape::new(Contour::circle(Point::ZERO, outer / 2.0), holes))
}

/// It starts along x. Its holes are half a pitch from its ends, so that segments join into an even circle.
pub fn segment(figure: &Figure) -> Result<Shape> {
    let outer = figure.or_zero("od");
    under(figure, "id", outer, "nothing is left of the segment")?;
    let degrees = figure.or_zero("angle");
    let message = format!("a segment cannot span {degrees} degrees");
    require(
        (0.1..360.0).contains(&degrees),
        message,
        "give an angle from 0.1 to under 360, or make it a ring",
    )?;
    let sweep = degrees.to_radians();
    // Each arc is in two halves, which keeps its bulge under 1.
    let bulge = (sweep / 8.0).tan();
    let mut vertices = vec![
        (on_circle(outer, 0.0), bulge),
        (on_circle(outer, sweep / 2.0), bulge),
        (on_circle(outer, sweep), 0.0),
    ];
    match figure.number("id") {
        Some(inner) => vertices.extend([
            (on_circle(inner, sweep), -bulge),
            (on_circle(inner, sweep / 2.0), -bulge),
            (on_circle(inner, 0.0), 0.0),
        ]),
        None => vertices.push((Point::ZERO, 0.0)),
    }
    let holes = bolt_holes(figure, outer, sweep, |pitch| pitch / 2.0)?;
    Ok(Shape::new(Contour::from_vertices(vertices), holes))
}

/// Spread evenly over `sweep`. `first` gives the angle of the first, from that between two.
fn bolt_holes(
    figure: &Figure,
    outer: f64,
    sweep: f64,
    first: impl Fn(f64) -> f64,
) -> Result<Vec<Contour>> {
    let [count, circle, hole] = match ["bolts", "bolt-circle", "bolt"].map(|key| figure.number(key))
    {
        [None, None, None] => return Ok(Vec::new()),
        [Some(count), Some(circle), Some(hole)] => [count, circle, hole],
        _ => {
            let help = "give all of `bolts`, `bolt-circle` and `bolt`, or none";
            return Err(Error::job("its bolt holes are only partly given", help));
        }
    };
    under(
        figure,
        "bolt-circle",
        outer - hole,
        "the bolt holes break through the outer edge",
    )?;
    under(
        figure,
        "id",
        circle - hole,
        "the bolt holes break into the middle",
    )?;
    let pitch = sweep / count;
    if count > 1.0 {
        under(
            figure,
            "bolt",
            circle * (pitch / 2.0).sin(),
            "the bolt holes run into each other",
        )?;
    }
    let start = first(pitch);
    let centres =
        (0..count as u32).map(|number| on_circle(circle, start + f64::from(number) * pitch));
    Ok(centres
        .map(|centre| Contour::circle(centre, hole / 2.0))
        .collect())
}

fn on_circle(diameter: f64, angle: f64) -> Point {
    (Vec2::from_angle(angle) * diameter / 2.0).to_point()
}
