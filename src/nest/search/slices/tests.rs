use super::silhouette::Silhouette;
use super::*;
use crate::geometry::test_shapes::{frame, holed_blob, rectangle, skyline};
use crate::geometry::{Point, Shape};
use crate::nest::budget::Meter;
use crate::nest::engine::packing::Packing;
use crate::nest::tests::{problem, with_catalogue};
use crate::nest::{Problem, Stock, StockSheet, verify};

/// Checks the layout, and returns how many sheets it takes.
fn sliced(problem: &Problem, is_hasty: bool) -> usize {
    let mut sheets = 0;
    with_catalogue(problem, |catalogue, clock| {
        let slicer = Slicer::new(catalogue);
        let wanted: Vec<_> = catalogue.wanted().collect();
        let fill = |_: &mut (), meter: &mut Meter| {
            let mut bed = Bed::new(&slicer);
            bed.is_hasty = is_hasty;
            fill_sheets(Packing::default(), wanted.clone(), &mut bed, meter)
        };
        let packing = clock
            .round(&mut [()], clock.total(), fill)
            .remove(0)
            .unwrap();
        assert_eq!(verify(problem, &packing.to_layout(catalogue)), Ok(()));
        sheets = packing.bins.len();
    });
    sheets
}

#[test]
fn silhouette_covers_its_shape_and_little_more() {
    let mut random = fastrand::Rng::with_seed(3);
    for case in 0..200 {
        let shape: Shape = if case % 2 == 0 {
            holed_blob(&mut random, 10.0)
        } else {
            skyline(&mut random).into()
        };
        let pitch = [0.05, 0.25, 1.0][case % 3];
        let silhouette = Silhouette::new(&shape, pitch, 1e-9);
        let bounds = shape.bounds();
        for _ in 0..200 {
            let point = bounds.origin()
                + (
                    random.f64() * bounds.width(),
                    random.f64() * bounds.height(),
                );
            let slice = ((point.x - silhouette.left) / pitch) as usize;
            let is_covered = silhouette
                .spans
                .iter()
                .any(|span| span.slice == slice && (span.low..=span.high).contains(&point.y));
            let is_inside = |point: Point| {
                shape
                    .contours()
                    .filter(|contour| contour.encloses(point))
                    .count()
                    % 2
                    == 1
            };
            let is_near = shape
                .contours()
                .any(|contour| contour.distance_to(point) <= pitch);
            assert!(
                if is_covered {
                    is_inside(point) || is_near
                } else {
                    !is_inside(point)
                },
                "case {case} at {point}"
            );
        }
    }
}

#[test]
fn random_parts_on_slices_pass_the_exact_check() {
    let mut random = fastrand::Rng::with_seed(4);
    for case in 0..30 {
        let shapes = [12.0, 8.0, 5.0, 2.0].map(|radius| (holed_blob(&mut random, radius), 6));
        let sheets = Stock::Sheets(vec![StockSheet::new(80.0, 50.0)]);
        let stock = if case % 2 == 0 {
            sheets
        } else {
            Stock::Strip { height: 50.0 }
        };
        sliced(
            &Problem {
                gap: f64::from(case % 3) * 0.4,
                margin: f64::from(case % 4),
                ..problem(shapes.into(), stock)
            },
            case % 5 < 2,
        );
    }
}

#[test]
fn part_as_large_as_the_sheet_is_placed_and_its_hole_is_used() {
    let host = frame();
    let size = host.bounds().size();
    let stock = Stock::Sheets(vec![StockSheet::new(size.width, size.height)]);
    let sheets = sliced(
        &problem(vec![(host, 1), (rectangle(0.0, 0.0, 2.5, 2.5), 4)], stock),
        false,
    );
    assert_eq!(sheets, 1);
}
