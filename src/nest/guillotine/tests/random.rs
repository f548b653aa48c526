//! Problems of every kind, drawn by chance.

use super::*;

fn random_problem(random: &mut Rng) -> Problem {
    let cuts = if random.bool() {
        CutAngles::Any
    } else {
        CutAngles::Square
    };
    let shape = |random: &mut Rng| match random.u8(..4) {
        0 => rectangle(
            0.0,
            0.0,
            5.0 + 45.0 * random.f64(),
            5.0 + 45.0 * random.f64(),
        ),
        1 => rectangle(
            0.0,
            0.0,
            f64::from(random.u8(1..6)) * 10.0,
            f64::from(random.u8(1..6)) * 10.0,
        ),
        2 => holed_blob(random, 15.0),
        _ => polygon(&[
            (0.0, 0.0),
            (10.0 + 40.0 * random.f64(), 0.0),
            (f64::from(random.u8(..4)) * 10.0, 5.0 + 40.0 * random.f64()),
        ]),
    };
    let shapes = (0..random.u8(1..7))
        .map(|_| (shape(random), random.usize(1..9)))
        .collect();
    let size = |(width, height, quantity)| StockSheet {
        width,
        height,
        quantity,
        cost: width * height,
        ..StockSheet::default()
    };
    let stock = match random.u8(..4) {
        0 => Stock::Strip { height: 90.0 },
        1 => Stock::Sheets(
            [
                (150.0, 100.0, Some(1)),
                (90.0, 90.0, None),
                (60.0, 40.0, None),
                (200.0, 200.0, Some(0)),
            ]
            .map(size)
            .into(),
        ),
        _ => sheets(120.0, 80.0),
    };
    let mut problem = sawn(shapes, stock, cuts);
    (problem.kerf, problem.gap) = [(0.0, 0.0), (1.3, 1.3), (1.0, 2.5)][random.usize(..3)];
    problem.margin = [0.0, 0.4, 3.0][random.usize(..3)];
    if matches!(problem.stock, Stock::Sheets(_)) {
        problem.goal = [Goal::All, Goal::All, Goal::Value, Goal::Fill][random.usize(..4)];
    }
    if cuts == CutAngles::Square {
        let first_cut = [None, Some(Axis::X), Some(Axis::Y)][random.usize(..3)];
        problem.guillotine = Some(Guillotine {
            cuts,
            stages: [None, Some(2), Some(3)][random.usize(..3)],
            first_cut,
        });
    }
    for item in &mut problem.items {
        item.mirror = random.bool();
        item.rotations = [
            Rotations::Free,
            Rotations::default(),
            Rotations::Only(vec![0.0, 180.0]),
            Rotations::Only(vec![30.0]),
        ][random.usize(..4)]
        .clone();
    }
    problem
}

#[test]
fn random_problems_give_layouts_that_their_cuts_take_apart() {
    for seed in 0..std::env::var("KERFLINE_FUZZ").map_or(150, |cases| cases.parse().unwrap()) {
        let mut random = Rng::with_seed(seed);
        let problem = random_problem(&mut random);
        let methods = [
            Method::Auto,
            Method::BlockCorner,
            Method::Auto,
            Method::Forest,
            Method::Pairs,
        ];
        let method = methods[random.usize(
            ..if problem.guillotine.unwrap().cuts == CutAngles::Any {
                5
            } else {
                2
            },
        )];
        let effort = [0.0, 0.003, 0.02][random.usize(..3)];
        let layout = nest(&problem, &Budget::effort(effort).threads(2), method)
            .unwrap_or_else(|error| panic!("seed {seed}, {method:?}: {error}"));
        for (sheet, breakdown) in layout.sheets.iter().zip(breakdowns(&problem, &layout)) {
            let left = breakdown
                .pieces
                .iter()
                .filter(|piece| !matches!(piece.fate, crate::model::Fate::Divided(_)));
            let lost = sheet.bounds().area() - left.map(|piece| piece.outline.area()).sum::<f64>();
            let swept = problem.kerf
                * sheet
                    .cuts
                    .iter()
                    .map(|cut| cut.edge().length())
                    .sum::<f64>();
            assert!((-0.01..=swept + 0.01).contains(&lost), "seed {seed}");
        }
        if seed % 10 == 0 {
            assert_eq!(layout, run(&problem, method, effort), "seed {seed}");
        }
    }
}
