use crate::geometry::test_shapes::{disc, polygon, rectangle};
use crate::geometry::{Contour, Edge, Point};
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
                .outer()
                .transformed(&at.transform())
        });
        let placed: Vec<_> = placed.collect();
        for (i, own) in placed.iter().enumerate() {
            for edge in own.edges().iter().filter(|edge| !edge.is_arc()) {
                let is_beside = |other: &Edge, point| {
                    !other.is_arc() && (other.distance_to(point) - problem.gap).abs() < 1e-3
                };
                let is_shared = |point: Point| {
                    placed[..i]
                        .iter()
                        .flat_map(Contour::edges)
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
