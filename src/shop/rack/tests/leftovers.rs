//! What a cut sheet leaves.

use super::*;
use crate::geometry::test_shapes::disc;
use crate::geometry::{IndexedShape, Shape};
use crate::model::{Form, OffcutShape};

#[test]
fn rectangular_offcuts_are_the_strips_beside_the_nest() {
    let sheet = Sheet {
        width: 2000.0,
        height: 1000.0,
        ..Sheet::default()
    };
    let sizes = |width: f64, height: f64| {
        let used = [rectangle(0.0, 0.0, width, height).outer().clone()];
        let kept = offcuts(&sheet, &used, &booking(&rack_of(&[]), "a"));
        kept.iter()
            .map(|offcut| offcut.bounds().size().into())
            .collect::<Vec<(f64, f64)>>()
    };
    assert_eq!(sizes(500.0, 700.0), [(1500.0, 1000.0), (500.0, 300.0)]);
    assert_eq!(sizes(1900.0, 700.0), [(2000.0, 300.0)]);
    assert_eq!(sizes(1900.0, 900.0), []);
}

#[test]
fn true_shape_offcuts_hold_only_material_that_was_not_cut() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut job = booking(&rack_of(&[]), "a");
    job.leftovers.offcuts = OffcutShape::Shapes;
    for _ in 0..12 {
        let flaw = disc(1500.0, 500.0, 60.0);
        let form = Form {
            holes: vec![flaw.outer().clone()],
            ..Form::default()
        };
        let sheet = Sheet {
            width: 2000.0,
            height: 1000.0,
            form,
            ..Sheet::default()
        };
        let cut: Vec<Shape> = (0..6)
            .map(|_| {
                disc(
                    1200.0 * random.f64(),
                    1000.0 * random.f64(),
                    30.0 + 120.0 * random.f64(),
                )
            })
            .collect();
        let used: Vec<_> = cut
            .iter()
            .map(|disc| swept(disc.outer().edges().iter().copied(), 2.0))
            .collect();
        let kept = offcuts(&sheet, &used, &job);
        assert!(kept.iter().map(Shape::area).sum::<f64>() > 600_000.0);
        for offcut in &kept {
            let indexed = IndexedShape::new(offcut);
            assert!(sheet.bounds().inset(1e-3).contains_rect(offcut.bounds()));
            assert!(cut.iter().all(|disc| indexed.keeps_clear_of(
                &IndexedShape::new(disc),
                2.0,
                1e-6
            )));
            assert!(indexed.keeps_clear_of(&IndexedShape::new(&flaw), 0.0, 1e-3));
        }
    }
}
