//! Drawings that hold more than the part.

use super::*;
use crate::geometry::Edge;

/// Holes, marks and open cuts of a plate with a circle and a line that have these groups.
fn counts(groups: &str, settings: &str) -> [usize; 3] {
    let tables = "0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Pale 62 4 6 HIDDEN2 0 LAYER 2 Off 62 -7";
    let entities = square(0.0, 50.0)
        + &*format!("0 CIRCLE {groups} 10 9 20 9 40 3 0 LINE {groups} 10 30 20 9 11 30 21 40");
    let part = read_with(&file(tables, "", &entities), &options(settings))
        .unwrap()
        .parts
        .remove(0);
    [
        part.shape.holes().len(),
        part.marks().count(),
        part.slits().count(),
    ]
}

#[test]
fn usual_names_and_the_user_s_rules_give_lines_their_roles() {
    for (groups, settings, expected) in [
        ("8 0", "", [1, 1, 0]),
        ("8 Bend_Lines", "", [0, 2, 0]),
        ("8 ETCH-2", "", [0, 2, 0]),
        ("8 DIM", "", [0, 0, 0]),
        ("8 centre_holes", "", [1, 1, 0]),
        ("8 0 6 CENTERX2", "", [0, 0, 0]),
        ("8 Pale", "", [0, 2, 0]),
        ("8 Pale", "colour cyan=ignore", [0, 0, 0]),
        ("8 DIM", "layer dim=cut", [1, 0, 1]),
        ("8 Off", "layer off=mark", [0, 2, 0]),
        ("8 logo-7", "layer logo*=ignore, layer *7=mark", [0, 2, 0]),
        ("62 1", "colour #ff0000=mark", [0, 2, 0]),
        ("62 30 420 16744448", "colour #FF8000=ignore", [0, 0, 0]),
        ("6 ACAD_ISO04W100", "", [0, 0, 0]),
        ("6 ACAD_ISO02W100", "layer 0=cut", [0, 2, 0]),
        ("8 Off", "layer *=cut", [0, 0, 0]),
        ("6 DASHED", "line-type dashed=cut", [1, 0, 1]),
    ] {
        assert_eq!(
            counts(groups, settings),
            expected,
            "{groups} with {settings}"
        );
    }
}

#[test]
fn usual_name_does_not_count_when_nothing_else_is_drawn() {
    read_entities("0 CIRCLE 8 ETCH 40 20 0 LINE 8 DIM 11 90")
        .unwrap()
        .assert_warns("of layer \"ETCH\" for cuts");
}

#[test]
fn closed_shape_on_a_layer_for_engraving_is_marked() {
    for layer in ["GEOMETRY-ENGRAVING", "logo_etch"] {
        assert_eq!(counts(&format!("8 {layer}"), ""), [0, 2, 0], "{layer}");
    }
}

#[test]
fn doubtful_name_may_hold_a_part_but_makes_no_hole_in_another() {
    let drawing = square(0.0, 50.0) + "0 CIRCLE 8 dims_top_view 10 9 20 9 40 3";
    assert!(
        read_entities(&drawing)
            .unwrap_err()
            .help()
            .contains("--layer \"dims_top_view=ignore\"")
    );
    assert_eq!(
        only(read_as(&drawing, "layer dims_top_view=cut"))
            .holes()
            .len(),
        1
    );
    let plate =
        read_entities("0 CIRCLE 8 centre_plate 40 30 0 CIRCLE 8 centre_plate 40 5").unwrap();
    assert_eq!(plate.shapes[0].holes().len(), 1);
    plate.assert_warns("of layer \"centre_plate\" for cuts, in spite of that name");
}

#[test]
fn hole_of_another_colour_is_cut_with_a_warning() {
    let read = read_entities(&(square(0.0, 50.0) + "0 CIRCLE 62 5 10 9 20 9 40 3")).unwrap();
    assert_eq!(read.shapes[0].holes().len(), 1);
    read.assert_warns("--colour blue=mark");
}

#[test]
fn marks_are_clipped_to_the_parts_that_they_cross() {
    let bend = "0 LINE 8 BEND 10 -5 20 10 11 200 21 10";
    let read = read_entities(
        &(square(0.0, 20.0)
            + &*circle(10.0, 10.0, 2.0)
            + &*rectangle(30.0, 0.0, 60.0, 20.0)
            + bend),
    )
    .unwrap();
    let length = |part: &Part| {
        part.marks()
            .flat_map(|mark| &mark.0)
            .map(Edge::length)
            .sum::<f64>()
            .round()
    };
    assert_eq!(
        read.parts.iter().map(length).collect::<Vec<_>>(),
        [16.0, 30.0]
    );
}

#[test]
fn centre_marks_and_leaders_are_left_out() {
    let cross = lines(&[(19.0, 25.0), (31.0, 25.0)]) + &*lines(&[(25.0, 26.0), (25.0, 31.0)]);
    let read = read_entities(
        &(square(0.0, 50.0)
            + &*circle(25.0, 25.0, 4.0)
            + &*cross
            + &*lines(&[(40.0, 40.0), (70.0, 60.0)])),
    )
    .unwrap();
    assert!(!read.parts[0].has_marks());
    read.assert_warns("left out 2 centre marks");
    read.assert_warns("left out 1 open line partly off the parts");
}

#[test]
fn frame_goes_only_when_it_shows_itself_to_be_one() {
    let part = rectangle(50.0, 80.0, 150.0, 140.0) + &*circle(70.0, 100.0, 5.0);
    let paper = rectangle(0.0, 0.0, 297.0, 210.0);
    let title = lines(&[(200.0, 0.0), (200.0, 30.0), (290.0, 30.0)])
        + &*lines(&[(200.0, 15.0), (290.0, 15.0)])
        + "0 TEXT 10 210 20 5 0 TEXT 10 210 20 20 ";
    for (frame, settings) in [
        (paper.clone() + &*rectangle(20.0, 10.0, 287.0, 200.0), ""),
        (
            rectangle(0.0, 0.0, 290.0, 190.0) + &*title + &*circle(280.0, 8.0, 3.0),
            "",
        ),
        (paper.clone(), "frame yes"),
    ] {
        assert_near(
            only(read_as(&(frame + &*part), settings)).area(),
            6000.0 - 25.0 * PI,
            1e-9,
        );
    }
    let plate = read_entities(
        &(paper + &*circle(70.0, 100.0, 5.0) + "0 TEXT 10 210 20 5 0 TEXT 10 210 20 20"),
    )
    .unwrap();
    assert_bounds(&plate.shapes[0], [0.0, 0.0, 297.0, 210.0]);
    plate.assert_warns("pass --frame");
    assert_eq!(
        read_as(&(rectangle(0.0, 0.0, 290.0, 190.0) + &*title), "frame no")
            .unwrap()
            .parts[0]
            .shape
            .area(),
        290.0 * 190.0
    );
    let bezel = rectangle(0.0, 0.0, 297.0, 210.0)
        + &*rectangle(20.0, 20.0, 277.0, 190.0)
        + &*circle(9.0, 9.0, 2.0);
    assert_eq!(only(read_entities(&bezel)).holes().len(), 2);
}

#[test]
fn title_box_that_stands_free_goes_with_its_frame() {
    let title = rectangle(275.0, 5.0, 395.0, 35.0) + "0 TEXT 10 280 20 10 0 TEXT 10 280 20 20 ";
    let drawing = rectangle(0.0, 0.0, 400.0, 277.0) + &*title + &*square(60.0, 160.0);
    assert_bounds(&only(read_entities(&drawing)), [60.0, 60.0, 160.0, 160.0]);
}

#[test]
fn exploded_dimension_with_outlined_arrowheads_is_left_out() {
    let arrow =
        |tip: f64, base: f64| lines(&[(tip, -10.0), (base, -9.5), (base, -10.5), (tip, -10.0)]);
    let witnesses = lines(&[(0.0, -1.0), (0.0, -12.0)]) + &*lines(&[(50.0, -1.0), (50.0, -12.0)]);
    let dimension = witnesses
        + &*lines(&[(0.0, -10.0), (50.0, -10.0)])
        + &*arrow(0.0, 3.0)
        + &*arrow(50.0, 47.0);
    assert_bounds(
        &only(read_entities(&(square(0.0, 50.0) + &*dimension))),
        [0.0, 0.0, 50.0, 50.0],
    );
    assert_near(only(read_entities(&arrow(0.0, 3.0))).area(), 1.5, 1e-9);
}

#[test]
fn line_type_is_known_by_its_pattern_too() {
    let tables = "0 ENDSEC 0 SECTION 2 TABLES 0 LTYPE 2 A 49 5 49 -2 0 LTYPE 2 B 49 9 49 -2 49 1 49 -2 0 LTYPE 2 C";
    for (name, expected) in [("a", (0, 1)), ("B", (0, 0)), ("C", (1, 0))] {
        let entities = square(0.0, 50.0) + &*format!("0 CIRCLE 6 {name} 10 9 20 9 40 3");
        let part = read_with(&file(tables, "", &entities), &options(""))
            .unwrap()
            .parts
            .remove(0);
        assert_eq!(
            (part.shape.holes().len(), part.marks().count()),
            expected,
            "{name}"
        );
    }
}

#[test]
fn clipped_block_gets_a_warning() {
    let objects = square(0.0, 50.0) + "0 ENDSEC 0 SECTION 2 OBJECTS 0 SPATIAL_FILTER 70 2";
    read_entities(&objects)
        .unwrap()
        .assert_warns("read the whole of 1 clipped block");
}

#[test]
fn frame_is_known_by_its_size_on_the_page_whatever_the_scale() {
    let frame = rectangle(0.0, 0.0, 297.0, 210.0) + &*rectangle(10.0, 10.0, 287.0, 200.0);
    let drawing = frame + &*rectangle(50.0, 50.0, 110.0, 90.0);
    for settings in ["scale 5", "known-length width=300"] {
        assert_near(
            only(read_as(&drawing, settings)).area(),
            300.0 * 200.0,
            1e-6,
        );
    }
}
