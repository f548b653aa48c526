//! Random panels for a router with several bits: pockets, dados and drilled holes.

use std::f64::consts::TAU;

use fastrand::Rng;
use kurbo::Point;

use super::super::geometry::Vertices;
use super::dxf::{Drawing, circle, polygon, rectangle};
use super::{between, once_in, pick};

/// Each panel is a row of cells this wide, with one feature in each.
const CELL: f64 = 70.0;

/// The diameters of a router's bits, and the board that they cut.
pub struct Bits {
    pub thickness: f64,
    main: f64,
    others: Vec<(&'static str, f64)>,
}

impl Bits {
    pub fn new(random: &mut Rng) -> Self {
        let main = pick(random, &[4.0, 6.0, 6.35, 8.0]);
        let mut others = vec![
            ("mill", main / 2.0),
            ("mill", 2.0 * main),
            ("drill", pick(random, &[5.0, 8.0, 10.0])),
        ];
        random.shuffle(&mut others);
        others.truncate(random.usize(1..3));
        Self {
            thickness: pick(random, &[6.0, 12.0, 18.0]),
            main,
            others,
        }
    }

    pub fn settings(&self) -> String {
        let mut settings = format!("tool=1={}mm", self.main);
        for (number, (kind, diameter)) in (2..).zip(&self.others) {
            settings += &format!("; tool={number}={kind} {diameter}mm");
        }
        settings
    }

    fn of_kind(&self, kind: &str) -> impl Iterator<Item = f64> {
        let own = self.others.iter().filter(move |own| own.0 == kind);
        own.map(|own| own.1)
    }
}

/// Round about its centre, with corners in and out.
fn star(random: &mut Rng, centre: Point, least: f64, most: f64) -> Vertices {
    let count = random.usize(4..9);
    let corner = |i: usize| {
        let angle = TAU * (i as f64 + 0.4 * random.f64()) / count as f64;
        let radius = between(random, least, most);
        let bulge = if once_in(random, 3) {
            between(random, -0.1, 0.2)
        } else {
            0.0
        };
        let x = centre.x + radius * angle.cos();
        let y = centre.y + radius * angle.sin();
        [x, y, bulge]
    };
    Vertices((0..count).map(corner).collect())
}

/// In the cell round `centre`, which lies halfway up the panel.
fn add_feature(random: &mut Rng, panel: &mut Drawing, bits: &Bits, centre: Point) {
    let Point { x, y } = centre;
    let depth = between(random, 1.0, bits.thickness - 2.0);
    let overrun = pick(random, &[0.0, 2.0, 30.0]);
    let finest = bits.of_kind("mill").fold(bits.main, f64::min);
    match random.u8(..11) {
        0 => panel.pocket(depth, &star(random, centre, 16.0, 29.0)),
        1 => {
            let island = circle(x, y, between(random, 3.0, 10.0));
            panel.pocket(depth, &star(random, centre, 27.0, 29.0));
            panel.pocket(depth, &island);
        }
        2 => {
            let half = between(random, bits.main, 30.0) / 2.0;
            let dado = rectangle(x - half, -overrun, x + half, 2.0 * y + overrun);
            panel.pocket(depth, &dado);
        }
        3 => {
            let half = bits.main / 2.0;
            panel.pocket(depth, &rectangle(x - half, -overrun, x + half, y));
        }
        4 => panel.pocket(depth, &circle(x, y, between(random, bits.main + 0.2, 50.0))),
        5 => {
            panel.pocket(depth, &circle(x, y, 40.0));
            panel.hole(&circle(x, y, between(random, bits.main + 2.0, 25.0)));
        }
        6 => {
            panel.pocket(0.8, &rectangle(x - 30.0, y - 30.0, x + 30.0, y + 30.0));
            panel.pocket(depth, &star(random, centre, 15.0, 25.0));
        }
        7 => {
            let width = between(random, finest + 0.3, finest + 2.0);
            panel.pocket(depth, &rectangle(x - 25.0, y, x + 25.0, y + width));
        }
        8 => panel.hole(&circle(x, y, between(random, finest + 0.5, 50.0))),
        _ => {
            let diameter = bits.of_kind("drill").next().unwrap_or(bits.main);
            panel.pocket(depth, &circle(x - 12.0, y, diameter));
            panel.hole(&circle(x + 12.0, y, diameter));
        }
    }
}

pub fn panel(random: &mut Rng, bits: &Bits) -> Drawing {
    let cells = random.u8(1..5);
    let width = CELL * f64::from(cells);
    let height = between(random, CELL, 1.6 * CELL);
    let foot = width + pick(random, &[0.0, 30.0]);
    let outline = polygon(&[(0.0, 0.0), (foot, 0.0), (width, height), (0.0, height)]);
    let mut panel = Drawing::new(&outline);
    for cell in 0..cells {
        let centre = Point::new(CELL * (f64::from(cell) + 0.5), height / 2.0);
        add_feature(random, &mut panel, bits, centre);
    }
    panel
}
