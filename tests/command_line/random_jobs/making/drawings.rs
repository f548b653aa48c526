//! Random parts with holes, marks, fills and slits, and convex panes of glass.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::super::geometry::Vertices;
use super::super::posts::Post;
use super::dxf::{Drawing, circle, polygon, rectangle};
use super::{between, once_in};

/// Its slots are from a hair to a finger wide, and go down to `foot`.
fn comb(random: &mut Rng, a: f64, b: f64, foot: f64) -> Vertices {
    let mut corners = vec![(-a, b), (-a, -b), (a, -b), (a, b)];
    for middle in [0.5 * a, 0.0, -0.5 * a] {
        let half = between(random, 0.005 * a, 0.15 * a);
        corners.extend([
            (middle + half, b),
            (middle + half, foot),
            (middle - half, foot),
            (middle - half, b),
        ]);
    }
    polygon(&corners)
}

fn star(random: &mut Rng, radius: f64, has_arcs: bool) -> Vertices {
    let corners = random.u32(7..20);
    let corner = |i: u32| {
        let angle = TAU * f64::from(i) / f64::from(corners);
        let reach = between(random, 0.75 * radius, 1.1 * radius);
        let bulge = if has_arcs && random.bool() {
            between(random, -0.12, 0.12)
        } else {
            0.0
        };
        [reach * angle.cos(), reach * angle.sin(), bulge]
    };
    Vertices((0..corners).map(corner).collect())
}

/// A simple contour that lies between half of `radius` and 1.5 times it from the origin.
fn outline(random: &mut Rng, radius: f64) -> Vertices {
    let a = between(random, 0.6 * radius, radius);
    let b = between(random, 0.6 * radius, radius);
    match random.u8(..6) {
        0 => circle(0.0, 0.0, 2.0 * a),
        1 => rectangle(-a, -b, a, b),
        2 => Vertices(vec![
            [-a / 2.0, -b, 0.0],
            [a / 2.0, -b, 1.0],
            [a / 2.0, b, 0.0],
            [-a / 2.0, b, 1.0],
        ]),
        3 => comb(random, a, b, 0.55 * radius),
        kind => star(random, radius, kind == 5),
    }
}

/// A fill above the x axis and a mark below it, clear of two small holes on it.
fn decorate(random: &mut Rng, drawing: &mut Drawing, radius: f64, may_fill: bool) {
    if once_in(random, 3) && may_fill {
        drawing.fill(&circle(0.0, 0.35 * radius, 0.2 * radius));
    }
    if once_in(random, 3) {
        let vertex = |x: f64| {
            let y = between(random, -0.4 * radius, -0.3 * radius);
            [x * radius, y, between(random, -0.3, 0.3)]
        };
        drawing.mark(&Vertices([-0.25, 0.0, 0.25].map(vertex).into()));
    }
}

pub fn part(random: &mut Rng, post: &Post) -> Drawing {
    let may_have_slit = post.process.is_beam();
    // A coarse post may end a fill elsewhere than its twin, which would then go on in another order.
    let may_fill = post.coarse().is_none();
    let radius = between(random, 3.5, 11.0).powi(2);
    let mut drawing = Drawing::new(&outline(random, radius));
    match random.u8(..4) {
        0 => {
            decorate(random, &mut drawing, radius, may_fill);
            if may_have_slit && once_in(random, 3) {
                drawing.slit(&polygon(&[(-0.3 * radius, 0.0), (0.3 * radius, 0.0)]));
            }
        }
        1 => drawing.hole(&outline(random, 0.3 * radius)),
        2 => {
            drawing.hole(&circle(0.0, 0.0, 0.96 * radius));
            if once_in(random, 4) {
                // A bend line, which the hole interrupts.
                drawing.mark(&polygon(&[(-0.58 * radius, 0.0), (0.58 * radius, 0.0)]));
            }
        }
        _ => {
            for x in [-0.25 * radius, 0.25 * radius] {
                let diameter = between(random, 0.04 * radius, 0.4 * radius);
                drawing.hole(&circle(x, 0.0, diameter));
            }
            decorate(random, &mut drawing, radius, may_fill);
        }
    }
    drawing
}

/// Its corners lie on an ellipse.
pub fn pane(random: &mut Rng) -> Drawing {
    let a = between(random, 40.0, 170.0);
    let b = between(random, 40.0, 170.0);
    let count = random.u32(3..7);
    let corner = |i: u32| {
        let angle = TAU * (f64::from(i) + 0.5 * random.f64()) / f64::from(count);
        (a * angle.cos(), b * angle.sin())
    };
    let corners: Vec<_> = (0..count).map(corner).collect();
    Drawing::new(&polygon(&corners))
}
