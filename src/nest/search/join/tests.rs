use crate::geometry::test_shapes::{disc, polygon, rectangle};
use crate::geometry::{Contour, Edge, Point, Shape};
use crate::model::{Layout, Method};
use crate::nest::tests::problem;
use crate::nest::{Budget, Problem, Stock, StockSheet, abut, nest};

/// By walking along every straight edge, and asking whether another part is just the gap away.
fn shared_length(problem: &Problem, layout: &Layout) -> f64 {
    let mut total = 0.0;
    for sheet in &layout.sheets {
        let placed = sheet.placements.iter().map(|at| {
            problem
                .index()
                .get(at)
                .unwrap()
                .shape
                .transformed(&at.transform())
        });
        let placed: Vec<_> = placed.collect();
        for (i, own) in placed.iter().enumerate() {
            for edge in own.edges().filter(|edge| !edge.is_arc()) {
                let is_beside = |other: &Edge, point| {
                    !other.is_arc() && (other.distance_to(point) - problem.gap).abs() < 1e-3
                };
                let is_shared = |point: Point| {
                    placed[..i]
                        .iter()
                        .flat_map(Shape::edges)
                        .any(|other| is_beside(other, point))
                };
                let steps = (0..20)
                    .filter(|&step| is_shared(edge.point_at((f64::from(step) + 0.5) / 20.0)));
                total += edge.length() * steps.count() as f64 / 20.0;
            }
        }
    }
    total
}

/// The discs need the whole sheet, and leave the others room to lie anywhere between them.
#[test]
fn loose_parts_come_to_share_more_than_sliding_gives_on_a_shaped_sheet_too() {
    for keep_out in [
        Vec::new(),
        vec![Contour::circle(Point::new(250.0, 250.0), 15.0)],
    ] {
        let gusset = polygon(&[(0.0, 0.0), (50.0, 0.0), (0.0, 35.0)]);
        let shapes = vec![
            (disc(0.0, 0.0, 120.0), 8),
            (gusset.into(), 16),
            (rectangle(0.0, 0.0, 40.0, 15.0), 16),
        ];
        let mut sheet = StockSheet::new(1000.0, 500.0);
        sheet.form.keep_out = keep_out;
        let plain = Problem {
            gap: 0.3,
            margin: 4.0,
            ..problem(shapes, Stock::Sheets(vec![sheet]))
        };
        let budget = Budget::effort(0.6).threads(2);
        let [slid, joined] = [false, true].map(|shares_edges| {
            let problem = Problem {
                shares_edges,
                ..plain.clone()
            };
            let layout = abut(
                &problem,
                &nest(&problem, &budget, Method::Auto).unwrap(),
                &budget,
            )
            .unwrap();
            assert_eq!(layout.sheet_count(), 1);
            shared_length(&problem, &layout)
        });
        assert!(joined > 1.3 * slid && joined > 900.0, "{joined} and {slid}");
    }
}

#[test]
fn part_in_a_hole_comes_to_lie_against_its_walls() {
    let hole = Contour::rectangle(kurbo::Rect::new(20.0, 20.0, 180.0, 130.0));
    let frame = Shape::new(
        rectangle(0.0, 0.0, 200.0, 150.0).outer().clone(),
        vec![hole],
    );
    let shapes = vec![(frame, 1), (rectangle(0.0, 0.0, 90.0, 60.0), 1)];
    let problem = Problem {
        gap: 0.3,
        shares_edges: true,
        ..problem(shapes, Stock::Sheets(vec![StockSheet::new(201.0, 151.0)]))
    };
    let budget = Budget::effort(0.1).threads(2);
    let nested = nest(&problem, &budget, Method::Auto).unwrap();
    let layout = abut(&problem, &nested, &budget).unwrap();
    assert!((shared_length(&problem, &layout) - 150.0).abs() < 20.0);
}
