use super::*;
use crate::geometry::test_shapes::{disc, holed_blob, polygon, rectangle, ring};
use crate::geometry::{Contour, EdgeIndex, Rect, Shape};
use crate::model::{CutOrder, CutSettings, Part, Placement, Process};

const KERF: f64 = 1.5;

fn cutting(shapes: &[Shape], order: CutOrder) -> Cutting {
    let part = |(i, shape): (usize, &Shape)| Part { id: i.to_string(), ..shape.clone().into() };
    let settings = CutSettings { thickness: Some(3.0), ..CutSettings::plain(Process::Plasma, KERF, 4000.0) };
    Cutting {
        post: String::new(),
        settings,
        gap: 5.0,
        margin: 0.0,
        order,
        parts: shapes.iter().enumerate().map(part).collect(),
    }
}

fn sheet(placements: impl IntoIterator<Item = (usize, f64, f64)>) -> Sheet {
    let place =
        |(part, x, y): (usize, f64, f64)| Placement { part: part.to_string(), x, y, rotation: 0.0, mirrored: false };
    Sheet {
        stock: 0,
        width: 1000.0,
        height: 1000.0,
        repeat: 1,
        program: None,
        exports: Vec::new(),
        placements: placements.into_iter().map(place).collect(),
    }
}

fn plan(shapes: &[Shape], sheet: &Sheet) -> Toolpath {
    Planner::new(&cutting(shapes, CutOrder::Heat)).unwrap().plan(sheet)
}

fn part_edges(shapes: &[Shape], sheet: &Sheet) -> EdgeIndex {
    let placed = sheet.placements.iter().map(|p| shapes[p.part.parse::<usize>().unwrap()].transformed(&p.transform()));
    EdgeIndex::new(placed.flat_map(|shape| shape.edges().copied().collect::<Vec<_>>()))
}

#[test]
fn guests_come_first_then_holes_then_outlines_at_every_depth() {
    let shapes = [ring(200.0, 150.0), ring(120.0, 80.0), disc(0.0, 0.0, 40.0)];
    let toolpath = plan(&shapes, &sheet((0..3).map(|part| (part, 300.0, 300.0))));
    let order: Vec<_> = toolpath.cuts.iter().map(|cut| (cut.placement, cut.is_outline)).collect();
    assert_eq!(order, [(2, true), (1, false), (1, true), (0, false), (0, true)]);
}

#[test]
fn rectangle_is_entered_and_left_straight_past_a_corner() {
    let cut = plan(&[rectangle(0.0, 0.0, 80.0, 40.0)], &sheet([(0, 100.0, 100.0)])).cuts.remove(0);
    assert_eq!((cut.pierce(), cut.lead_in[0].end), (Point::new(99.25, 95.5), Point::new(99.25, 100.0)));
    assert_eq!(cut.end(), Point::new(98.5, 99.25));
}

#[test]
fn tiny_hole_is_pierced_at_its_centre_and_smaller_ones_are_reported() {
    let holes = [(10.0, 1.5), (20.0, 0.7)].map(|(x, radius)| Contour::circle(Point::new(x, 10.0), radius));
    let shapes = [Shape::new(Contour::rectangle(Rect::new(0.0, 0.0, 30.0, 20.0)), holes.to_vec())];
    let toolpath = plan(&shapes, &sheet([(0, 50.0, 50.0)]));
    assert_eq!(toolpath.cuts.len(), 2);
    assert!(toolpath.cuts[0].pierce().distance(Point::new(60.0, 60.0)) < 0.01 && toolpath.cuts[0].holds_height);
    assert!(toolpath.warnings[0].contains("crater of 1 pierce"));
    let warnings = Planner::new(&cutting(&shapes, CutOrder::Heat)).unwrap().warnings();
    assert_eq!(warnings, ["0: 1 hole too narrow for the 1.5 mm kerf, left uncut at (20.00, 10.00)"]);
}

#[test]
fn slot_narrower_than_the_kerf_is_reported() {
    let slotted = polygon(&[
        (0.0, 0.0),
        (30.0, 0.0),
        (30.0, 20.0),
        (15.5, 20.0),
        (15.5, 5.0),
        (14.5, 5.0),
        (14.5, 20.0),
        (0.0, 20.0),
    ]);
    let warnings = Planner::new(&cutting(&[slotted.into()], CutOrder::Heat)).unwrap().warnings();
    assert_eq!(warnings, ["0: 1 slot too narrow for the 1.5 mm kerf, left uncut at (15.00, 5.00)"]);
}

#[test]
fn leads_keep_off_neighbours_at_any_gap() {
    let shapes = [rectangle(0.0, 0.0, 40.0, 40.0)];
    for gap in [KERF, 2.0, 3.0, 4.6] {
        let sheet =
            sheet((0..9).map(|i| (0, 9.0 + f64::from(i % 3) * (40.0 + gap), 9.0 + f64::from(i / 3) * (40.0 + gap))));
        let (toolpath, parts) = (plan(&shapes, &sheet), part_edges(&shapes, &sheet));
        assert!(toolpath.cuts.iter().flat_map(Cut::edges).all(|edge| parts.distance_to_edge(edge, 1.0) > 0.747));
        assert!(gap < 4.5 || toolpath.cuts.iter().all(|cut| parts.distance_to(cut.pierce(), 3.0) > 2.24));
    }
}

#[test]
fn random_parts_mirrored_or_not_are_cut_on_the_right_in_one_stroke() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..100 {
        let shapes = [holed_blob(&mut random, 60.0)];
        let mut sheet = sheet([(0, 200.0, 200.0)]);
        (sheet.placements[0].mirrored, sheet.placements[0].rotation) = (random.bool(), 360.0 * random.f64());
        let parts = part_edges(&shapes, &sheet);
        for cut in plan(&shapes, &sheet).cuts {
            assert!(cut.edges().zip(cut.edges().skip(1)).all(|(a, b)| a.end.distance(b.start) < 1e-9));
            assert!(!parts.encloses(cut.pierce()) && cut.edges().all(|edge| parts.distance_to_edge(edge, 1.0) > 0.747));
            for edge in cut.contour.iter().filter(|edge| edge.length() > 0.01) {
                let on_the_right = edge.midpoint() - edge.direction_at(edge.midpoint()).turn_90() * (KERF / 2.0);
                assert!(parts.distance_to(on_the_right, 1.0) < 0.011);
            }
        }
    }
}

#[test]
fn heat_order_seldom_cuts_neighbours_in_a_row_and_travel_order_mostly_does() {
    let shapes = [rectangle(0.0, 0.0, 30.0, 30.0)];
    let sheet = sheet((0..64).map(|i| (0, 10.0 + f64::from(i % 8) * 35.0, 10.0 + f64::from(i / 8) * 35.0)));
    let neighbours_in_a_row = |order: CutOrder| {
        let cuts = Planner::new(&cutting(&shapes, order)).unwrap().plan(&sheet).cuts;
        let at = |cut: &Cut| Point::new(sheet.placements[cut.placement].x, sheet.placements[cut.placement].y);
        cuts.windows(2).filter(|pair| at(&pair[0]).distance(at(&pair[1])) < 50.0).count()
    };
    assert!(neighbours_in_a_row(CutOrder::Heat) < 8 && neighbours_in_a_row(CutOrder::Travel) > 48);
}

#[test]
fn guest_in_a_pocket_whose_mouth_gets_severed_comes_first() {
    let pocket = [
        (41.0, 80.0),
        (41.0, 70.0),
        (70.0, 70.0),
        (70.0, 10.0),
        (10.0, 10.0),
        (10.0, 70.0),
        (39.0, 70.0),
        (39.0, 80.0),
    ];
    let host = polygon(&[&[(0.0, 80.0), (0.0, 0.0), (80.0, 0.0), (80.0, 80.0)], &pocket[..]].concat());
    let toolpath = plan(&[host.into(), disc(40.0, 40.0, 20.0)], &sheet([(0, 9.0, 9.0), (1, 9.0, 9.0)]));
    assert_eq!(toolpath.cuts.iter().map(|cut| cut.placement).collect::<Vec<_>>(), [1, 0]);
}

#[test]
fn without_a_web_all_holes_come_before_any_outline() {
    let cutting = Cutting { gap: 2.0, ..cutting(&[ring(20.0, 5.0)], CutOrder::Heat) };
    let cuts = Planner::new(&cutting).unwrap().plan(&sheet((0..3).map(|i| (0, 30.0 + 42.0 * f64::from(i), 30.0)))).cuts;
    assert_eq!(cuts.iter().map(|cut| cut.is_outline).collect::<Vec<_>>(), [false, false, false, true, true, true]);
}

#[test]
fn pierce_off_the_sheet_is_reported() {
    let toolpath = plan(&[rectangle(0.0, 0.0, 1000.0, 1000.0)], &sheet([(0, 0.0, 0.0)]));
    assert!(toolpath.warnings.iter().any(|warning| warning.starts_with("1 pierce off the sheet")));
}
