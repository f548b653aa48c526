//! Shapes for tests, fixed and random.

use std::f64::consts::TAU;

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};

use super::{Contour, Point, Rect, Shape, Vec2, crossings};

/// Settings for a property test that gives the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn polygon(points: &[(f64, f64)]) -> Contour {
    Contour::polygon(points.iter().map(|&point| point.into()))
}

pub fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Shape {
    Contour::rectangle(Rect::new(x0, y0, x1, y1)).into()
}

/// A square of 10, whose top side runs from right to left through these points.
pub fn notched(notch: &[(f64, f64)]) -> Shape {
    polygon(&[&[(0.0, 10.0), (0.0, 0.0), (10.0, 0.0), (10.0, 10.0)], notch].concat()).into()
}

/// A square of 10, with a pocket of 6 behind a mouth of 1.
pub fn pocketed() -> Shape {
    notched(&[
        (5.5, 10.0),
        (5.5, 8.0),
        (8.0, 8.0),
        (8.0, 2.0),
        (2.0, 2.0),
        (2.0, 8.0),
        (4.5, 8.0),
        (4.5, 10.0),
    ])
}

pub fn disc(x: f64, y: f64, radius: f64) -> Shape {
    Contour::circle(Point::new(x, y), radius).into()
}

pub fn ring(outer: f64, inner: f64) -> Shape {
    Shape::new(
        Contour::circle(Point::ZERO, outer),
        vec![Contour::circle(Point::ZERO, inner)],
    )
}

/// The square [0, 10]² with the hole [2, 8]².
pub fn frame() -> Shape {
    Shape::new(
        Contour::rectangle(Rect::new(0.0, 0.0, 10.0, 10.0)),
        vec![Contour::rectangle(Rect::new(2.0, 2.0, 8.0, 8.0))],
    )
}

fn crosses_itself(contour: &Contour) -> bool {
    let edges = contour.edges();
    let at_a_vertex = |point: Point| edges.iter().any(|edge| edge.start.distance(point) < 1e-7);
    (0..edges.len())
        .any(|i| (0..i).any(|j| crossings(&edges[i], &edges[j]).any(|point| !at_a_vertex(point))))
}

/// A star-like contour of lines and arcs around the origin.
pub fn blob(random: &mut Rng, radius: f64) -> Contour {
    loop {
        let count = random.usize(3..12);
        let contour = Contour::from_vertices((0..count).map(|i| {
            let angle = TAU * (i as f64 + 0.8 * random.f64()) / count as f64;
            let point = Vec2::from_angle(angle) * radius * (0.35 + 0.65 * random.f64());
            (
                point.to_point(),
                if random.bool() {
                    0.0
                } else {
                    1.4 * random.f64() - 0.6
                },
            )
        }));
        if !crosses_itself(&contour) && contour.signed_area() > 0.2 * radius * radius {
            return contour;
        }
    }
}

/// A skyline on whole numbers, some of whose tops are half circles: rich in parallel edges,
/// tangents, cusps and exact fits.
pub fn skyline(random: &mut Rng) -> Contour {
    let columns = random.u32(1..6);
    let mut vertices = vec![
        (Point::ZERO, 0.0),
        (Point::new(2.0 * f64::from(columns), 0.0), 0.0),
    ];
    for column in (0..columns).rev().map(f64::from) {
        let height = 2.0 * f64::from(random.u32(1..4));
        vertices.push((
            Point::new(2.0 * column + 2.0, height),
            [0.0, 0.0, 0.0, 1.0, -1.0][random.usize(..5)],
        ));
        vertices.push((Point::new(2.0 * column, height), 0.0));
    }
    Contour::from_vertices(vertices)
}

/// A blob, often with a blob for a hole.
pub fn holed_blob(random: &mut Rng, radius: f64) -> Shape {
    let outer = blob(random, radius);
    let room = if outer.encloses(Point::ZERO) {
        outer.distance_to(Point::ZERO)
    } else {
        0.0
    };
    let hole = blob(random, 0.8 * room.max(0.01));
    let fits = hole
        .flattened(1e-3)
        .iter()
        .all(|point| point.to_vec2().hypot() < 0.98 * room);
    Shape::new(outer, if fits { vec![hole] } else { Vec::new() })
}
