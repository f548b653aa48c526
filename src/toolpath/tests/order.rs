use super::*;
use crate::geometry::Chain;
use crate::model::{Feature, OperationKind};

#[test]
fn guests_come_first_then_holes_then_outlines_at_every_depth() {
    let shapes = [ring(200.0, 150.0), ring(120.0, 80.0), disc(0.0, 0.0, 40.0)];
    let toolpath = plan(&shapes, &sheet((0..3).map(|part| (part, 300.0, 300.0))));
    let order: Vec<_> = toolpath
        .cuts
        .iter()
        .map(|cut| (cut.placement.unwrap(), cut.kind == CutKind::Outline))
        .collect();
    assert_eq!(
        order,
        [(2, true), (1, false), (1, true), (0, false), (0, true)]
    );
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
    let host = polygon(
        &[
            &[(0.0, 80.0), (0.0, 0.0), (80.0, 0.0), (80.0, 80.0)],
            &pocket[..],
        ]
        .concat(),
    );
    let toolpath = plan(
        &[host.into(), disc(40.0, 40.0, 20.0)],
        &sheet([(0, 9.0, 9.0), (1, 9.0, 9.0)]),
    );
    assert_eq!(
        toolpath
            .cuts
            .iter()
            .map(|cut| cut.placement.unwrap())
            .collect::<Vec<_>>(),
        [1, 0]
    );
}

#[test]
fn marks_come_before_any_cut_and_a_slit_before_its_outline() {
    let mut cutting = cutting(&[plate(&[])]);
    let line = |from: (f64, f64), to: (f64, f64)| Chain(vec![Edge::line(from.into(), to.into())]);
    cutting.parts[0].features = vec![
        Feature::new(OperationKind::Mark, line((10.0, 10.0), (20.0, 10.0))),
        Feature::new(OperationKind::Mark, line((20.0, 30.0), (20.0, 10.0))),
        Feature::new(OperationKind::Cut, line((50.0, 30.0), (50.0, 60.0))),
    ];
    let kinds: Vec<_> = planned(&cutting, &sheet([(0, 9.0, 9.0), (0, 200.0, 9.0)]))
        .cuts
        .iter()
        .map(|cut| cut.kind)
        .collect();
    assert_eq!(
        kinds,
        [
            CutKind::Mark,
            CutKind::Mark,
            CutKind::Slit,
            CutKind::Outline,
            CutKind::Slit,
            CutKind::Outline
        ]
    );
}

#[test]
fn heat_order_is_far_cooler_than_travel_order_and_little_slower() {
    let toolpath = plan(&[rectangle(0.0, 0.0, 40.0, 40.0)], &grid(8, 45.0));
    let [heat, travel] = toolpath.comparison.unwrap();
    let seconds = cut_length(&toolpath.cuts) * 60.0 / 4000.0 + 64.0 * 1.3;
    assert!(
        heat.peak_heat < 0.7 * travel.peak_heat && heat.more_seconds == 0.0,
        "{heat:?} {travel:?}"
    );
    assert!(
        (-0.1 * seconds..0.0).contains(&travel.more_seconds),
        "{travel:?}"
    );
}

#[test]
fn travel_order_goes_round_a_ring_of_parts_and_never_across() {
    let on_ring = |i: u32| {
        Vec2::from_angle(f64::from(i * 7 % 24) * PI / 12.0) * 400.0 + Vec2::new(500.0, 500.0)
    };
    let cutting = Cutting {
        order: CutOrder::Travel,
        ..cutting(&[disc(0.0, 0.0, 10.0)])
    };
    let cuts = planned(
        &cutting,
        &sheet((0..24).map(|i| (0, on_ring(i).x, on_ring(i).y))),
    )
    .cuts;
    assert!(
        cuts.windows(2)
            .all(|pair| pair[0].end().distance(pair[1].pierce) < 135.0)
    );
}

#[test]
fn holes_of_one_part_are_spread_too() {
    let holes: Vec<_> = (0..36)
        .map(|i| {
            Contour::circle(
                (
                    f64::from(i % 6) * 25.0 + 30.0,
                    f64::from(i / 6) * 25.0 + 30.0,
                )
                    .into(),
                10.0,
            )
        })
        .collect();
    let shapes = [Shape::new(
        Contour::rectangle(Rect::new(0.0, 0.0, 185.0, 185.0)),
        holes,
    )];
    let [heat, travel] = plan(&shapes, &sheet([(0, 9.0, 9.0)])).comparison.unwrap();
    assert!(
        heat.peak_heat < 0.85 * travel.peak_heat,
        "{heat:?} {travel:?}"
    );
}

#[test]
fn cooling_waits_bring_the_peak_down_to_the_limit() {
    let shapes = [rectangle(0.0, 0.0, 30.0, 30.0)];
    let sheet = grid(3, 35.0);
    let hot = plan(&shapes, &sheet);
    let cooled = planned(&with(&shapes, |said| said.cool_above = Some(100.0)), &sheet);
    assert!(
        hot.cuts.iter().all(|cut| cut.wait == 0.0) && hot.comparison.unwrap()[0].peak_heat > 130.0
    );
    assert!(cooled.cuts[0].wait == 0.0 && cooled.comparison.unwrap()[0].peak_heat < 110.0);
}

#[test]
fn rapids_keep_the_head_off_cut_parts_or_else_lift() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut detours = 0;
    let mut lifts = 0;
    for case in 0..6 {
        let shapes = [holed_blob(&mut random, 30.0)];
        let sheet = grid(6, 85.0 + 10.0 * f64::from(case));
        let parts = placed(&shapes, &sheet);
        let mut loose = Vec::<&Contour>::new();
        let mut scrambled = sheet.clone();
        random.shuffle(&mut scrambled.placements);
        let parts = if case % 2 == 0 {
            parts
        } else {
            placed(&shapes, &scrambled)
        };
        let cutting = cutting(&shapes);
        // A restart keeps the order that it is given.
        let cuts = Planner::new(&cutting, ALL)
            .unwrap()
            .plan(
                (1, if case % 2 == 0 { &sheet } else { &scrambled }),
                1000,
                if case % 2 == 0 {
                    Sequence::Best
                } else {
                    Sequence::After(0)
                },
                1,
            )
            .cuts;
        for pair in cuts.windows(2) {
            loose.extend(
                (pair[0].kind == CutKind::Outline)
                    .then(|| parts[pair[0].placement.unwrap()].outer()),
            );
            detours += usize::from(!pair[1].detour.is_empty());
            lifts += usize::from(pair[1].lifts);
            for point in Chain::spaced(
                pair[1]
                    .rapids(pair[0].end())
                    .collect::<Vec<_>>()
                    .into_iter(),
                60,
            )
            .into_iter()
            .filter(|_| !pair[1].lifts)
            {
                // The radius is 12 mm, which a grid of 4 mm measures.
                let needed = if point
                    .distance(pair[0].end())
                    .min(point.distance(pair[1].pierce))
                    > 40.0
                {
                    8.0
                } else {
                    0.0
                };
                assert!(
                    loose
                        .iter()
                        .all(|part| !part.encloses(point) && part.distance_to(point) >= needed),
                    "case {case} at {point}"
                );
            }
        }
    }
    assert!(
        detours > 20 && lifts < detours,
        "{detours} detours, {lifts} lifts"
    );
}

#[test]
fn restart_cuts_only_the_rest_in_the_same_order() {
    let cutting = cutting(&[ring(20.0, 5.0)]);
    let toolpath = Planner::new(&cutting, ALL).unwrap().plan(
        (
            1,
            &sheet((0..5).map(|i| (0, 50.0 * f64::from(5 - i), 30.0))),
        ),
        5,
        Sequence::After(3),
        1,
    );
    assert_eq!(
        toolpath
            .cuts
            .iter()
            .map(|cut| cut.placement.unwrap())
            .collect::<Vec<_>>(),
        [3, 3, 4, 4]
    );
    assert_eq!(toolpath.order, [0, 1, 2, 3, 4]);
}
