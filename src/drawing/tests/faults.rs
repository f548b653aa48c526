//! Shapes that cross or touch, several faults at once, and the remedies that are offered for them.

use super::*;

fn bow_tie(x: f64) -> String {
    polygon([(x, 0.0), (x + 60.0, 50.0), (x + 60.0, 0.0), (x, 50.0)])
}

/// 100 by 60, but for a gap of `gap` in its foot.
fn open_plate(x: f64, gap: f64) -> String {
    let corners = [
        (50.0 + gap, 0.0),
        (100.0, 0.0),
        (100.0, 60.0),
        (0.0, 60.0),
        (0.0, 0.0),
        (50.0, 0.0),
    ];
    lines(&corners.map(|(along, up)| (x + along, up)))
}

/// The remedies that the refusal offers, each of which has been found to give parts.
#[track_caller]
fn remedies(entities: &str) -> Vec<String> {
    let error = read_entities(entities).unwrap_err();
    let offered = error.diagnostic().remedies().into_iter();
    let settings: Vec<_> = offered
        .map(|own| format!("{} {}", own.setting, own.value.unwrap()))
        .collect();
    if !error.help().contains("together") {
        for setting in &settings {
            assert!(!read_as(entities, setting).unwrap().parts.is_empty());
        }
    }
    settings
}

#[test]
fn outlines_that_cross_are_welded_if_asked_and_keep_their_counters() {
    let ring = square(0.0, 60.0) + &*square(10.0, 50.0);
    let entities = ring + &*rectangle(40.0, 25.0, 100.0, 35.0);
    assert_eq!(remedies(&entities), ["weld yes"]);
    let shape = only(read_as(&entities, "weld yes"));
    assert_eq!(shape.holes().len(), 1);
    assert_near(shape.area(), 2000.0 + 500.0, 1e-6);
}

#[test]
fn holes_that_overlap_or_touch_are_merged() {
    let lens = 200.0 * PI / 3.0 - 50.0 * 3f64.sqrt();
    for (holes, area) in [
        (
            circle(40.0, 50.0, 10.0) + &*circle(50.0, 50.0, 10.0),
            200.0 * PI - lens,
        ),
        (
            circle(40.0, 50.0, 10.0) + &*circle(60.0, 50.0, 10.0),
            200.0 * PI,
        ),
        (
            polygon([(10.0, 10.0), (20.0, 10.0), (20.0, 30.0), (10.0, 30.0)])
                + &*polygon([(20.0, 15.0), (40.0, 15.0), (40.0, 20.0), (20.0, 20.0)]),
            300.0,
        ),
    ] {
        let read = read_entities(&(square(0.0, 100.0) + &*holes)).unwrap();
        read.assert_warns("merged holes");
        let shape = only(Ok(read));
        assert_eq!(shape.holes().len(), 1);
        assert_near(shape.area(), 10_000.0 - area, 0.1);
    }
}

#[test]
fn shapes_of_two_layers_are_not_merged_and_the_smaller_can_be_marked() {
    let entities = [
        square(0.0, 100.0),
        circle(40.0, 50.0, 10.0),
        circle(50.0, 50.0, 5.0),
        "8 logo".into(),
    ]
    .concat();
    assert_eq!(
        remedies(&entities),
        ["layer logo=mark", "layer logo=ignore", "weld yes"]
    );
}

#[test]
fn all_faults_are_told_at_once_with_remedies_that_work_together() {
    let entities = [
        open_plate(0.0, 0.5),
        open_plate(200.0, 1.25),
        bow_tie(400.0),
        circle(0.0, 200.0, 10.0),
    ]
    .concat();
    let error = read_entities(&entities).unwrap_err();
    for words in [
        "3 faults",
        "0.5 mm gap",
        "1.25 mm gap",
        "crosses itself at (430.00, 25.00)",
    ] {
        assert!(error.message().contains(words), "{error}");
    }
    assert_eq!(
        remedies(&entities),
        ["weld yes", "join 1.3mm", "skip-bad yes"]
    );
    assert!(
        read_as(&entities, "weld yes, join 1.3mm")
            .unwrap()
            .shapes
            .len()
            >= 4
    );
}

#[test]
fn fault_that_shows_only_once_another_is_mended_gets_its_remedy_too() {
    let entities = open_plate(0.0, 0.35) + &*circle(10.0, 30.0, 10.0);
    assert_eq!(remedies(&entities), ["join 0.4mm", "weld yes"]);
}

#[test]
fn nothing_is_offered_that_would_leave_nothing() {
    assert_eq!(
        remedies(&open_plate(0.0, 0.5)),
        ["join 0.6mm", "keep-tabs 0.6mm"]
    );
    assert_eq!(
        remedies(&(open_plate(0.0, 20.0) + &*circle(20.0, 20.0, 5.0))),
        [""; 0]
    );
}

#[test]
fn skipping_open_lines_is_not_offered_where_a_hole_would_become_a_part() {
    let open_hole = "0 ARC 10 50 20 30 40 15 50 3 51 357 ";
    let entities = [&open_plate(0.0, 1.0), open_hole, &circle(10.0, 10.0, 4.0)].concat();
    assert_eq!(remedies(&entities), ["join 1.6mm", "keep-tabs 1.6mm"]);
}

#[test]
fn hole_with_wide_gaps_is_marked_with_the_offer_to_keep_them_as_tabs() {
    let hole = "0 ARC 10 50 20 50 40 20 50 5 51 175 0 ARC 10 50 20 50 40 20 50 185 51 355 ";
    read_entities(&(square(0.0, 100.0) + hole))
        .unwrap()
        .assert_warns("--keep-tabs 3.5mm");
}

#[test]
fn skipping_a_bad_shape_takes_its_holes_and_its_part_with_it() {
    let open_hole = lines(&[
        (11.0, 10.0),
        (30.0, 10.0),
        (30.0, 30.0),
        (10.0, 30.0),
        (10.0, 10.0),
    ]);
    let sound = circle(300.0, 0.0, 20.0) + &*circle(300.0, 0.0, 5.0);
    for bad in [
        open_plate(0.0, 3.0) + &*circle(20.0, 20.0, 5.0) + &*square(30.0, 50.0),
        square(0.0, 100.0) + &*open_hole + &*circle(70.0, 70.0, 5.0),
        square(-10.0, 100.0) + &*bow_tie(0.0),
        bow_tie(0.0) + &*circle(8.0, 25.0, 3.0),
        square(0.0, 100.0)
            + &*circle(20.0, 20.0, 5.0)
            + &*rectangle(90.0, 10.0, 150.0, 50.0)
            + &*circle(130.0, 30.0, 5.0),
        square(0.0, 100.0) + &*circle(10.0, 50.0, 10.0),
    ] {
        let entities = bad + &*sound;
        assert!(remedies(&entities).contains(&"skip-bad yes".into()));
        let read = read_as(&entities, "skip-bad yes").unwrap();
        read.assert_warns("left out an unsound shape");
        assert_near(only(Ok(read)).area(), 375.0 * PI, 1e-6);
    }
}

#[test]
fn sound_neighbour_of_a_bad_shape_stays() {
    let neighbour = polygon([(-40.0, 0.0), (0.0, 0.0), (0.0, 50.0), (-40.0, 50.0)]);
    assert_near(
        only(read_as(&(bow_tie(0.0) + &*neighbour), "skip-bad yes")).area(),
        2000.0,
        1e-6,
    );
}

#[test]
fn drawn_gaps_are_kept_as_tabs_and_a_dashed_line_stays_as_it_is() {
    let hole = "0 ARC 10 20 20 30 40 10 50 5 51 175 0 ARC 10 20 20 30 40 10 50 185 51 355 ";
    let dashes = lines(&[(50.0, 30.0), (60.0, 30.0)]) + &*lines(&[(61.0, 30.0), (70.0, 30.0)]);
    let read = read_as(
        &[&open_plate(0.0, 1.0), hole, &dashes].concat(),
        "keep-tabs 2",
    )
    .unwrap();
    let part = &read.parts[0];
    assert_near(part.shape.area(), 6000.0 - 100.0 * PI, 1e-3);
    let mut widths: Vec<_> = part.tabs.iter().map(|tab| tab.width).collect();
    widths.sort_by(f64::total_cmp);
    assert_eq!((widths.len(), part.marks().count()), (3, 2));
    assert_near(widths[0], 1.0, 1e-9);
    assert_near(widths[2], 10.0 * 10f64.to_radians(), 1e-3);
}

#[test]
fn part_can_be_left_out_or_have_its_own_quantity() {
    let entities = [
        circle(0.0, 0.0, 10.0),
        circle(50.0, 0.0, 15.0),
        circle(100.0, 0.0, 10.0),
        circle(150.0, 0.0, 20.0),
    ]
    .concat();
    let read = read_as(&entities, "part-quantity 2=0, part-quantity 100,5=7").unwrap();
    let quantities: Vec<_> = read.parts.iter().map(|part| part.quantity).collect();
    assert_eq!(quantities, [8, 0, 1]);
    for wrong in ["part-quantity 4=1", "part-quantity 25,0=1"] {
        assert!(
            read_as(&entities, wrong)
                .unwrap_err()
                .message()
                .contains("--part-quantity")
        );
    }
}

#[test]
fn one_known_length_gives_the_scale() {
    let entities = rectangle(0.0, 0.0, 48.0, 20.0) + &*circle(100.0, 0.0, 5.0);
    for known in ["width=120", "height=50", "10=25", "width=12cm"] {
        let read = read_as(&entities, &format!("known-length {known}")).unwrap();
        let area: f64 = read.shapes.iter().map(Shape::area).sum();
        assert_near(area, 6000.0 + 156.25 * PI, 1e-6);
    }
    assert!(read_as(&entities, "known-length width=120, scale 2").is_err());
}

#[test]
fn outline_that_leans_on_a_divided_part_does_not_leave_its_holes_as_parts() {
    let plate = polygon([(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0)]);
    let dividers = lines(&[
        (100.0, 20.0),
        (70.0, 20.0),
        (70.0, 50.0),
        (40.0, 50.0),
        (40.0, 70.0),
        (0.0, 70.0),
    ]);
    let leaning = lines(&[(100.0, 20.0), (150.0, 20.0), (150.0, 90.0), (100.0, 90.0)]);
    let entities = [plate, dividers, leaning, circle(125.0, 50.0, 5.0)].concat();
    assert!(remedies(&entities).contains(&"split yes".into()));
}

#[test]
fn known_width_that_was_taken_from_a_line_which_is_then_left_out_is_refused() {
    let entities = rectangle(0.0, 0.0, 200.0, 100.0) + &*rectangle(20.0, 20.0, 60.0, 40.0);
    let error = read_as(&entities, "known-length width=120, line 0,10=ignore").unwrap_err();
    assert!(error.message().contains("comes out 24 x 12 mm"), "{error}");
    let read = read_as(&entities, "known-length width=120, frame yes");
    assert_near(only(read).area(), 120.0 * 60.0, 1e-6);
}

#[test]
fn layer_with_several_signs_that_a_shell_would_change_gets_its_remedies() {
    let stray = polygon([(90.0, 10.0), (110.0, 10.0), (110.0, 20.0)]) + "8 $$AUDIT ";
    let found = remedies(&(square(0.0, 100.0) + &*stray));
    assert!(found.contains(&"layer **AUDIT=ignore".into()), "{found:?}");
}
