use super::*;
use crate::diagnostic::worded;

fn alone(cutting: &Cutting) -> Vec<Cut> {
    planned(cutting, &sheet([(0, 100.0, 100.0)])).cuts
}

fn routed(shape: Shape, change: impl FnOnce(&mut Technique)) -> Vec<Cut> {
    let material = Some(crate::shop::Charts::built_in().material("plywood"));
    let settings = CutSettings {
        thickness: Some(12.0),
        material,
        ..CutSettings::plain(Process::Router, 6.0, 2500.0)
    };
    alone(&Cutting {
        settings,
        gap: 20.0,
        ..with(&[shape], change)
    })
}

fn length_of(cut: &Cut, wanted: impl Fn(&Step) -> bool) -> f64 {
    cut.steps
        .iter()
        .filter(|step| wanted(step))
        .map(|step| step.edge.length())
        .sum()
}

#[test]
fn small_hole_is_pierced_at_its_centre_and_cut_slowly_with_an_overcut() {
    let shapes = [plate(&[
        Contour::circle((15.0, 30.0).into(), 5.0),
        Contour::circle((60.0, 30.0).into(), 20.0),
    ])];
    let cuts = alone(&cutting(&shapes));
    assert!(cuts[0].pierce.distance((115.0, 130.0).into()) < 1e-9);
    assert!(
        cuts[0]
            .steps
            .iter()
            .all(|step| step.feed == 0.6 && step.holds_height)
    );
    assert!((length_of(&cuts[0], |step| !step.is_lit) - 4.0).abs() < 1e-9);
    assert!(
        cuts[1]
            .steps
            .iter()
            .all(|step| step.feed == 1.0 && step.is_lit && !step.holds_height)
    );
}

#[test]
fn overburn_runs_on_with_the_torch_lit() {
    let cuts = alone(&with(&[disc(0.0, 0.0, 50.0)], |said| {
        said.overburn = Some(5.0)
    }));
    assert!(
        (length_of(&cuts[0], |step| step.is_lit && !step.is_lead) - 2.0 * PI * 50.75 - 5.0).abs()
            < 1e-9
    );
}

#[test]
fn only_round_holes_under_the_limit_are_spotted() {
    let holes = [
        Contour::circle((15.0, 30.0).into(), 2.0),
        Contour::circle((50.0, 30.0).into(), 2.5),
        Contour::rectangle(Rect::new(70.0, 9.0, 74.0, 13.0)),
    ];
    let cuts = alone(&with(&[plate(&holes)], |said| said.spot = Some(5.0)));
    assert_eq!(
        cuts.iter().map(|cut| cut.kind).collect::<Vec<_>>(),
        [
            CutKind::Spot,
            CutKind::Hole,
            CutKind::Hole,
            CutKind::Outline
        ]
    );
    assert_eq!(cuts[0].pierce, Point::new(115.0, 130.0));
}

#[test]
fn tab_leaves_its_true_width_between_the_ends_of_the_kerf() {
    let cuts = alone(&with(&[plate(&[])], |said| {
        said.tabs = Some(2.0);
        said.tab_count = Some(3);
    }));
    assert_eq!(cuts.len(), 3);
    for (cut, next) in cuts.iter().zip(cuts.iter().cycle().skip(1)) {
        let nearest = next
            .lit_edges()
            .map(|edge| edge.distance_to(cut.end()))
            .fold(f64::MAX, f64::min);
        assert!((nearest - KERF - 2.0).abs() < 1e-9, "{nearest}");
    }
    for (limit, is_open) in [(100.0, false), (101.0, true)] {
        let cuts = alone(&with(&[plate(&[])], |said| {
            said.tabs = Some(2.0);
            said.tabs_under = Some(limit);
        }));
        assert_eq!(cuts[0].steps.last().unwrap().is_lead, !is_open);
    }
}

#[test]
fn corners_are_looped_only_where_there_is_scrap() {
    let shapes = [rectangle(0.0, 0.0, 40.0, 40.0)];
    let sheet = grid(3, 43.5);
    let cuts = planned(&with(&shapes, |said| said.corner_loops = true), &sheet).cuts;
    let is_looped = |cut: &Cut| cut.steps[1..].iter().any(|step| step.edge.bulge > 0.3);
    assert!(
        cuts.iter()
            .all(|cut| is_looped(cut) == (cut.placement != Some(4))
                || cut.placement.unwrap() % 2 == 1)
    );
    let parts = part_edges(&shapes, &sheet);
    assert!(
        cuts.iter()
            .flat_map(Cut::lit_edges)
            .all(|edge| parts.distance_to_edge(&edge, 1.0) > 0.747)
    );
    let free = alone(&with(&shapes, |said| said.corner_loops = true)).remove(0);
    assert!(free.steps.windows(2).all(|pair| {
        pair[0]
            .edge
            .end_direction()
            .dot(pair[1].edge.start_direction())
            > 0.999_999
    }));
}

#[test]
fn feed_drops_for_a_lead_s_length_either_side_of_a_corner() {
    let cut = alone(&with(&[plate(&[])], |said| said.corner_feed = Some(0.5))).remove(0);
    assert!(
        (length_of(&cut, |step| step.feed == 0.5 && step.holds_height)
            - 3.0 * (6.0 + PI * KERF / 4.0))
            .abs()
            < 1e-9
    );
}

#[test]
fn router_ramps_down_in_passes_and_leaves_no_wedge() {
    let cut = routed(plate(&[]), |said| said.pass_depth = Some(5.0)).remove(0);
    let mut depth = 0.0;
    let mut through = 0.0;
    let mut levels = Vec::new();
    for step in &cut.steps {
        let fall = step.depth - std::mem::replace(&mut depth, step.depth);
        assert!((-1e-9..=0.1 * step.edge.length() + 1e-9).contains(&fall));
        through += if fall < 1e-9 && depth > 12.1 {
            step.edge.length()
        } else {
            0.0
        };
        levels.extend((fall < 1e-9).then_some((depth * 100.0).round()));
    }
    levels.dedup();
    assert_eq!(levels, [407.0, 813.0, 1220.0]);
    assert!((through - 320.0 - 6.0 * PI).abs() < 1e-6);
}

#[test]
fn router_lifts_over_tabs_and_runs_either_way_round() {
    for conventional in [false, true] {
        let cut = routed(plate(&[]), |said| {
            said.tabs = Some(5.0);
            said.tab_height = Some(2.0);
            said.conventional = conventional;
        })
        .remove(0);
        assert!((length_of(&cut, |step| step.depth == 10.0) - 4.0 * 11.0).abs() < 1e-6);
        let swept: f64 = cut.steps.iter().map(|step| step.edge.sweep()).sum();
        assert_eq!(swept > 0.0, conventional);
    }
}

#[test]
fn dog_bones_reach_the_corners_of_a_mortise() {
    let mortise = Rect::new(30.0, 20.0, 70.0, 40.0);
    let cut = routed(plate(&[Contour::rectangle(mortise)]), |said| {
        said.dog_bones = true
    })
    .remove(0);
    for corner in Contour::rectangle(mortise + Vec2::new(100.0, 100.0))
        .edges()
        .iter()
        .map(|edge| edge.start)
    {
        assert!(
            (cut.lit_edges()
                .map(|edge| edge.distance_to(corner))
                .fold(f64::MAX, f64::min)
                - 3.0)
                .abs()
                < 1e-9
        );
    }
}

#[test]
fn skeleton_and_crop_come_last_and_keep_off_the_parts() {
    let shapes = [disc(30.0, 30.0, 30.0)];
    let sheet = grid(4, 70.0);
    let cuts = planned(
        &with(&shapes, |said| {
            said.skeleton = Some(200.0);
            said.crop = true;
        }),
        &sheet,
    )
    .cuts;
    let parts = part_edges(&shapes, &sheet);
    assert!(
        cuts.len() > 22
            && cuts[16..]
                .iter()
                .all(|cut| cut.kind == CutKind::Scrap && parts.distance_to(cut.pierce, 3.0) > 2.24)
    );
    assert!(
        cuts[16..]
            .iter()
            .flat_map(Cut::lit_edges)
            .all(
                |edge| parts.distance_to_edge(&edge, 2.0) > 1.4 && !parts.encloses(edge.midpoint())
            )
    );
    let crop = cuts.last().unwrap().steps[1].edge.bounds();
    assert!((crop.y0, crop.y1) == (0.0, 1000.0) && (292.0..300.0).contains(&crop.x0));
}

#[test]
fn leads_keep_off_what_the_other_torches_cut() {
    let shapes = [rectangle(0.0, 0.0, 40.0, 40.0)];
    let sheet = sheet([(0, 1.0, 9.0), (0, 1.0, 51.0)]);
    let cuts = planned(
        &with(&shapes, |said| {
            said.torches = Some(2);
            said.torch_spacing = Some(42.0);
        }),
        &sheet,
    )
    .cuts;
    let parts = part_edges(&shapes, &sheet);
    assert_eq!(cuts.len(), 1);
    for rise in [0.0, 42.0] {
        assert!(parts.distance_to(cuts[0].pierce + (0.0, rise), 3.0) > 2.24);
    }
}

#[test]
fn skeleton_is_cut_through_the_webs_of_the_usual_gap() {
    let shapes = [rectangle(0.0, 0.0, 60.0, 60.0)];
    let sheet = grid(4, 64.6);
    let cuts = planned(&with(&shapes, |said| said.skeleton = Some(140.0)), &sheet).cuts;
    let in_a_web = |cut: &&Cut| cut.kind == CutKind::Scrap && (cut.pierce.x - 82.3).abs() < 0.1;
    assert_eq!(cuts.iter().filter(in_a_web).count(), 2);
}

#[test]
fn post_that_cannot_ease_small_holes_is_warned_of() {
    let cutting = cutting(&[ring(30.0, 5.0)]);
    let planner = Planner::new(&cutting, Abilities::default()).unwrap();
    let said = worded(&planner.warnings()).join("\n");
    assert!(said.contains("cannot slow down") && said.contains("cannot hold the height"));
}

#[test]
fn router_tabs_the_slugs_that_could_jam_its_bit() {
    let holes = [
        Contour::circle((15.0, 30.0).into(), 8.0),
        Contour::circle((60.0, 30.0).into(), 25.0),
    ];
    let cuts = routed(plate(&holes), |said| {
        said.tabs = Some(4.0);
        said.tab_height = Some(2.0);
    });
    let tabbed: Vec<_> = cuts
        .iter()
        .map(|cut| length_of(cut, |step| step.depth == 10.0).round())
        .collect();
    // The 4 mm slug is only chips. The 38 mm one has room for two tabs, each its width and the bit's.
    assert_eq!(tabbed, [0.0, 20.0, 40.0]);
}

#[test]
fn router_leaves_no_tab_in_a_bent_slot_that_has_no_slug() {
    let corners = [
        (10.0, 10.0),
        (70.0, 10.0),
        (70.0, 19.0),
        (19.0, 19.0),
        (19.0, 50.0),
        (10.0, 50.0),
    ];
    let slot = Contour::polygon(corners.map(Point::from));
    let cuts = routed(plate(&[slot]), |said| {
        said.tabs = Some(4.0);
        said.tab_height = Some(2.0);
    });
    assert_eq!(length_of(&cuts[0], |step| step.depth == 10.0), 0.0);
}

#[test]
fn fewer_tabs_than_were_asked_for_are_warned_of() {
    let cutting = with(&[disc(0.0, 0.0, 10.0)], |said| {
        said.tabs = Some(2.0);
        said.tab_count = Some(6);
    });
    assert_eq!(
        warnings(&cutting),
        ["0: its outline has room for only 2 tabs of that width"]
    );
}
