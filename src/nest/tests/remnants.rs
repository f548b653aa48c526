//! Sheets that are no whole rectangles.

use super::*;
use crate::geometry::test_shapes::polygon;
use crate::model::Form;

#[test]
fn remnant_takes_exactly_the_squares_that_its_outline_hole_and_clamp_leave() {
    // An L of 12 cells, of which a hole spoils one and a clamp another.
    let form = Form {
        outer: Some(polygon(&[
            (0.0, 0.0),
            (40.0, 0.0),
            (40.0, 20.0),
            (20.0, 20.0),
            (20.0, 40.0),
            (0.0, 40.0),
        ])),
        holes: vec![disc(15.0, 15.0, 2.0).outer().clone()],
        keep_out: vec![rectangle(33.0, -5.0, 37.0, 3.0).outer().clone()],
        ..Form::default()
    };
    let stock = Stock::Sheets(vec![StockSheet {
        form,
        ..StockSheet::new(40.0, 40.0)
    }]);
    let squares = |count: usize| {
        problem(
            vec![(rectangle(0.0, 0.0, 10.0, 10.0), count)],
            stock.clone(),
        )
    };
    assert_eq!(
        [10, 11].map(|count| run(&squares(count), Method::Auto, 0.1).sheet_count()),
        [1, 2]
    );
}

#[test]
fn random_stock_gives_layouts_that_stay_on_the_material() {
    let mut random = Rng::with_seed(21);
    for case in 0..30 {
        let shape = |random: &mut Rng| {
            if random.bool() {
                skyline(random).into()
            } else {
                holed_blob(random, 4.0)
            }
        };
        let shapes: Vec<(Shape, _)> = (0..random.usize(1..4))
            .map(|_| (shape(&mut random), random.usize(2..12)))
            .collect();
        let blob = holed_blob(&mut random, 30.0);
        let blob = blob.transformed(&crate::geometry::Transform::shift(
            -blob.bounds().origin().to_vec2(),
        ));
        let form = Form {
            keep_out: vec![
                disc(40.0 * random.f64(), 40.0 * random.f64(), 4.0)
                    .outer()
                    .clone(),
            ],
            ..Form::of(&blob)
        };
        let remnant = StockSheet {
            form,
            quantity: Some(1),
            cost: 1.0,
            ..StockSheet::new(blob.bounds().x1, blob.bounds().y1)
        };
        let stock = Stock::Sheets(vec![
            remnant,
            StockSheet::new(40.0, 30.0),
            StockSheet::new(25.0, 25.0),
        ]);
        let mut problem = Problem {
            gap: random.f64(),
            margin: random.f64(),
            ..problem(shapes, stock)
        };
        problem.items[0].spare = 5 * (case % 2);
        let method;
        (problem.goal, method) = [
            (Goal::All, Method::Auto),
            (Goal::All, Method::Jostle),
            (Goal::All, Method::Columns),
            (Goal::Value, Method::Grasp),
            (Goal::Value, Method::Auto),
            (Goal::Fill, Method::Modules),
            (Goal::Fill, Method::Auto),
        ][case % 7];
        let layout = run(&problem, method, 0.05);
        assert_eq!(verify(&problem, &layout), Ok(()), "case {case}");
        // Apart from the verifier: every corner of every part lies on its sheet's material.
        for sheet in &layout.sheets {
            for at in &sheet.placements {
                let outer = problem.items[at.part.parse::<usize>().unwrap()]
                    .shape
                    .outer()
                    .transformed(&at.transform());
                for corner in outer.flattened(0.05) {
                    assert!(sheet.shape().outer().encloses(corner), "case {case}");
                    assert!(
                        !sheet
                            .form
                            .holes
                            .iter()
                            .chain(&sheet.form.keep_out)
                            .any(|zone| zone.encloses(corner)),
                        "case {case}"
                    );
                }
            }
        }
    }
}
