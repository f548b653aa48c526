//! Seeded router jobs with pockets, holes and several bits, through the judge that `JUDGE` names. `KERFLINE_JOBS=1..201`
//! runs those seeds.

use std::f64::consts::TAU;
use std::process::Command;

use fastrand::Rng;

use super::*;

/// Each part is a row of cells this wide, with one feature in each.
const CELL: f64 = 70.0;

struct Shop {
    thickness: f64,
    main: f64,
    drill: Option<f64>,
    /// The narrowest mill.
    finest: f64,
}

fn between(random: &mut Rng, least: f64, most: f64) -> f64 {
    (100.0 * (least + (most - least) * random.f64())).round() / 100.0
}

/// Round about its centre, with corners in and out.
fn star(random: &mut Rng, layer: &str, (x, y): (f64, f64), radii: (f64, f64)) -> String {
    let count = random.usize(4..9);
    let corner = |i: usize| {
        let angle = TAU * (i as f64 + 0.4 * random.f64()) / count as f64;
        let radius = between(random, radii.0, radii.1);
        let bulge = if random.u8(..3) == 0 {
            between(random, -0.1, 0.2)
        } else {
            0.0
        };
        format!(
            "10 {:.3} 20 {:.3} 42 {bulge} ",
            x + radius * angle.cos(),
            y + radius * angle.sin()
        )
    };
    format!(
        "0 LWPOLYLINE 8 {layer} 70 1 {}",
        (0..count).map(corner).collect::<String>()
    )
}

fn feature(random: &mut Rng, shop: &Shop, (x, y): (f64, f64), height: f64) -> String {
    let depth = between(random, 1.0, shop.thickness - 2.0);
    let layer = &format!("POCKET_DEPTH_{depth}");
    let overrun = [0.0, 2.0, 30.0][random.usize(..3)];
    let width = between(random, shop.main, 30.0);
    match random.u8(..11) {
        0 => star(random, layer, (x, y), (16.0, 29.0)),
        1 => {
            star(random, layer, (x, y), (27.0, 29.0))
                + &*circle(layer, (x, y), between(random, 3.0, 10.0))
        }
        2 => rectangle(
            layer,
            [x - width / 2.0, -overrun, x + width / 2.0, height + overrun],
        ),
        3 => rectangle(
            layer,
            [x - shop.main / 2.0, -overrun, x + shop.main / 2.0, y],
        ),
        4 => circle(layer, (x, y), between(random, shop.main + 0.2, 50.0)),
        5 => {
            circle(layer, (x, y), 40.0)
                + &*circle("0", (x, y), between(random, shop.main + 2.0, 25.0))
        }
        6 => {
            rectangle("POCKET_DEPTH_0.8", [x - 30.0, y - 30.0, x + 30.0, y + 30.0])
                + &*star(random, layer, (x, y), (15.0, 25.0))
        }
        7 => rectangle(
            layer,
            [
                x - 25.0,
                y,
                x + 25.0,
                y + between(random, shop.finest + 0.3, shop.finest + 2.0),
            ],
        ),
        8 => circle("0", (x, y), between(random, shop.finest + 0.5, 50.0)),
        _ => {
            let diameter = shop.drill.unwrap_or(shop.main);
            circle(layer, (x - 12.0, y), diameter) + &*circle("0", (x + 12.0, y), diameter)
        }
    }
}

fn part(random: &mut Rng, shop: &Shop) -> String {
    let cells = random.u8(1..5);
    let width = CELL * f64::from(cells);
    let height = between(random, CELL, 1.6 * CELL);
    let mut entities = match random.bool() {
        true => rectangle("0", [0.0, 0.0, width, height]),
        false => polygon(
            "0",
            &[
                (0.0, 0.0),
                (width + 30.0, 0.0),
                (width, height),
                (0.0, height),
            ],
        ),
    };
    for cell in 0..cells {
        entities += &feature(
            random,
            shop,
            (CELL * (f64::from(cell) + 0.5), height / 2.0),
            height,
        );
    }
    drawing(&entities)
}

fn job(random: &mut Rng, folder: &TempDir) -> String {
    let main = [4.0, 6.0, 6.35, 8.0][random.usize(..4)];
    let mut others = [
        ("mill", main / 2.0),
        ("mill", 2.0 * main),
        ("drill", [5.0, 8.0, 10.0][random.usize(..3)]),
    ];
    random.shuffle(&mut others);
    let others = &others[..random.usize(1..3)];
    let of_kind = |kind: &'static str| {
        others
            .iter()
            .filter(move |own| own.0 == kind)
            .map(|own| own.1)
    };
    let shop = Shop {
        thickness: [6.0, 12.0, 18.0][random.usize(..3)],
        main,
        drill: of_kind("drill").next(),
        finest: of_kind("mill").fold(main, f64::min),
    };
    let tools: String = (2..)
        .zip(others)
        .map(|(number, (kind, diameter))| format!(", '{number}={kind} {diameter}'"))
        .collect();
    let mut text = format!(
        "format = 1\npost = 'linuxcnc-router'\nmaterial = 'mdf'\nsheet = '700x450'\nthickness = {}\ntool = ['1={main}'{tools}]\n",
        shop.thickness
    );
    let choices = [
        "tabs = 5",
        "finish = 0.4",
        "skin = 0.5",
        "direction = 'conventional'",
        "rotations = 'free'",
        "mirror = true",
        "gap = 0",
        "output-units = 'in'",
    ];
    text.extend(
        choices
            .iter()
            .filter(|_| random.u8(..3) == 0)
            .map(|line| format!("{line}\n")),
    );
    for number in 0..random.u8(1..4) {
        write(folder, &format!("{number}.dxf"), &part(random, &shop));
        text += &format!(
            "[[part]]\nfile = '{number}.dxf'\nquantity = {}\n",
            random.u8(1..4)
        );
    }
    text
}

fn fault_of(seed: u64) -> Option<String> {
    let folder = tempdir().unwrap();
    write(
        &folder,
        "job.toml",
        &job(&mut Rng::with_seed(seed), &folder),
    );
    let mut output = kerfline(&folder, "cut job.toml --effort 0.05 --threads 1 --out out");
    if output.status.success() {
        let judge = std::env::var("JUDGE").expect("JUDGE names the judge's script");
        output = Command::new(judge)
            .arg("carve")
            .arg(folder.path().join("out"))
            .output()
            .unwrap();
    }
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    (!output.status.success())
        .then(|| format!("seed {seed}, kept in {}: {said}", folder.keep().display()))
}

#[test]
#[ignore = "needs the judge; .ci/run runs it"]
fn random_router_jobs_pass_the_judge() {
    random_jobs::try_seeds("1..13", fault_of);
}
