use super::*;

#[test]
fn bulges_are_arcs_in_both_kinds_of_polyline() {
    let light = "0 LWPOLYLINE 70 1 10 0 20 0 10 10 20 0 42 1 10 10 20 4 10 0 20 4";
    let heavy = "0 POLYLINE 66 1 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 10 20 0 42 1 0 VERTEX 10 10 20 4 0 VERTEX 10 0 20 4 0 SEQEND";
    for entities in [light, heavy] {
        assert_near(only(read_entities(entities)).area(), 40.0 + 2.0 * PI, 1e-9);
    }
}

#[test]
fn arc_seen_from_below_meets_its_lines() {
    let arc = "0 ARC 10 -10 20 2 40 2 50 90 51 270 210 0 220 0 230 -1";
    let shape = only(read_entities(
        &(lines(&[(10.0, 4.0), (0.0, 4.0), (0.0, 0.0), (10.0, 0.0)]) + arc),
    ));
    assert_bounds(&shape, [0.0, 0.0, 12.0, 4.0]);
}

#[test]
fn ellipse_is_fitted_with_few_arcs_to_a_hundredth() {
    let shape = only(read_entities(
        "0 ELLIPSE 10 0 20 0 11 0 21 50 40 0.4 41 0 42 6.283185307179586",
    ));
    assert!(shape.outer().edges().len() < 50);
    for t in (0..628).map(|i| f64::from(i) / 100.0) {
        assert!(
            shape
                .outer()
                .distance_to(Point::new(20.0 * t.cos(), 50.0 * t.sin()))
                < 0.01
        );
    }
}

#[test]
fn half_ellipse_seen_from_below_bends_the_other_way() {
    let half = "0 ELLIPSE 10 0 20 0 11 10 21 0 40 0.5 41 0 42 3.141592653589793 210 0 220 0 230 -1";
    assert_bounds(
        &only(read_entities(&(lines(&[(-10.0, 0.0), (10.0, 0.0)]) + half))),
        [-10.0, -5.0, 10.0, 0.0],
    );
}

#[test]
fn rational_spline_of_a_quarter_circle_is_one_arc() {
    let knots = "40 0 40 0 40 0 40 1 40 1 40 1";
    let spline = format!(
        "0 SPLINE 70 4 71 2 {knots} 41 1 41 0.7071067811865476 41 1 10 30 20 0 10 30 20 30 10 0 20 30"
    );
    let shape = only(read_entities(
        &(lines(&[(0.0, 30.0), (0.0, 0.0), (30.0, 0.0)]) + &*spline),
    ));
    assert_eq!(shape.outer().edges().len(), 3);
    assert_near(shape.area(), 225.0 * PI, 1e-6);
}

#[test]
fn periodic_spline_without_repeated_points_closes() {
    // A uniform quadratic runs through the middles of the square's sides: the square less four
    // corners of a third of 50 each.
    let spline =
        "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 10 0 20 0 10 20 20 0 10 20 20 20 10 0 20 20";
    assert_near(only(read_entities(spline)).area(), 400.0 - 200.0 / 3.0, 0.2);
}

#[test]
fn closed_spline_passes_smoothly_through_its_fit_points() {
    let points: Vec<_> = (0..12)
        .map(|i| (f64::from(i) * PI / 6.0).sin_cos())
        .map(|(s, c)| Point::new(40.0 * c, 40.0 * s))
        .collect();
    let fit: String = points
        .iter()
        .map(|p| format!("11 {} 21 {} ", p.x, p.y))
        .collect();
    let shape = only(read_entities(&format!("0 SPLINE 70 1 71 3 {fit}")));
    assert!(
        points
            .iter()
            .all(|&point| shape.outer().distance_to(point) < 0.01)
    );
    assert_near(shape.area(), 1600.0 * PI, 3.0);
}

#[test]
fn nested_mirrored_and_arrayed_blocks_are_expanded() {
    let dee = lines(&[(1.0, 3.0), (1.0, -1.0)]) + "0 ARC 10 1 20 1 40 2 50 270 51 90";
    let blocks = format!(
        "0 BLOCK 2 dee 10 1 20 1 {dee} 0 ENDBLK 0 BLOCK 2 row 0 INSERT 2 DEE 41 -1 70 3 44 10 0 ENDBLK"
    );
    let drawing = read_with(
        &file("", &blocks, "0 INSERT 2 row 10 100 20 0 50 90 41 2 42 2"),
        &DrawingOptions::default(),
    )
    .unwrap();
    assert_eq!(drawing.shapes.len(), 3);
    assert_bounds(&drawing.shapes[0], [96.0, -4.0, 104.0, 0.0]);
}

#[test]
fn circle_in_a_stretched_block_is_an_ellipse() {
    let blocks = format!("0 BLOCK 2 hole {} 0 ENDBLK", circle(0.0, 0.0, 10.0));
    let shape = only(read_with(
        &file("", &blocks, "0 INSERT 2 hole 41 3"),
        &DrawingOptions::default(),
    ));
    assert_near(shape.area(), 300.0 * PI, 0.5);
}

#[test]
fn block_that_contains_itself_is_refused() {
    let error = read_with(
        &file("", "0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK", "0 INSERT 2 a"),
        &DrawingOptions::default(),
    )
    .unwrap_err();
    assert!(error.message().contains("contains itself"));
}

#[test]
fn declared_unit_scales_the_drawing_unless_overridden() {
    let bytes = file("9 $INSUNITS 70 1", "", &square(0.0, 2.0));
    assert_bounds(
        &only(read_with(&bytes, &DrawingOptions::default())),
        [0.0, 0.0, 50.8, 50.8],
    );
    let in_mm = options("units mm");
    assert_bounds(&only(read_with(&bytes, &in_mm)), [0.0, 0.0, 2.0, 2.0]);
}

#[test]
fn text_and_hatches_are_counted() {
    let drawing =
        read_entities(&(square(0.0, 9.0) + "0 TEXT 10 3 20 4 1 hello 0 HATCH 0 HATCH")).unwrap();
    assert!(drawing.warnings[0].starts_with("left out 2 HATCH entities"));
    assert_eq!(
        drawing.warnings[1],
        "left out 1 TEXT entity, at (3.00, 4.00)"
    );
}

#[test]
fn layer_that_is_off_hides_its_own_entities_and_a_frozen_one_its_blocks_too() {
    let holes = |flags: &str| {
        let tables = format!("0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Aside {flags}");
        let entities = square(0.0, 20.0)
            + "0 INSERT 8 aside 2 b 0 CIRCLE 8 ASIDE 10 15 20 15 40 1 0 CIRCLE 8 Defpoints 10 5 20 15 40 1";
        only(read_with(
            &file(
                &tables,
                "0 BLOCK 2 b 0 CIRCLE 8 cut 10 5 20 5 40 1 0 ENDBLK",
                &entities,
            ),
            &DrawingOptions::default(),
        ))
        .holes()
        .len()
    };
    assert_eq!([holes("62 7"), holes("62 -7"), holes("70 1")], [2, 1, 0]);
}

#[test]
fn arcs_keep_their_sides() {
    // One bulges out of a 20 x 10 box, and a smaller one, drawn across 0°, into it.
    let arcs = "0 ARC 10 20 20 5 40 5 50 270 51 90 0 ARC 10 0 20 5 40 2 50 270 51 90 ";
    let sides = lines(&[(0.0, 3.0), (0.0, 0.0), (20.0, 0.0)])
        + &*lines(&[(20.0, 10.0), (0.0, 10.0), (0.0, 7.0)]);
    assert_near(
        only(read_entities(&(sides + arcs))).area(),
        200.0 + 12.5 * PI - 2.0 * PI,
        1e-9,
    );
}

#[test]
fn closed_cubic_spline_of_a_circle_is_round() {
    let quarter = |turn: u8| {
        [(10.0, 5.523), (5.523, 10.0), (0.0, 10.0)]
            .map(|point| (0..turn).fold(point, |(x, y), _| (-y, x)))
    };
    let controls: String = (0..4)
        .flat_map(quarter)
        .map(|(x, y): (f64, f64)| format!("10 {x} 20 {y} "))
        .collect();
    let knots: String = [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 4]
        .map(|knot| format!("40 {knot} "))
        .concat();
    let shape = only(read_entities(&format!(
        "0 SPLINE 70 11 71 3 {knots} 10 10 20 0 {controls}"
    )));
    assert!(
        shape
            .edges()
            .all(|edge| (edge.midpoint().to_vec2().hypot() - 10.0).abs() < 0.01)
    );
}

#[test]
fn paper_space_is_read_only_when_model_space_is_empty() {
    let on_paper = "0 CIRCLE 67 1 10 90 20 0 40 10 ";
    read_entities(on_paper)
        .unwrap()
        .assert_warns("paper space is read");
    assert_bounds(
        &only(read_entities(&(square(0.0, 20.0) + on_paper))),
        [0.0, 0.0, 20.0, 20.0],
    );
}

#[test]
fn part_far_from_the_origin_keeps_its_size() {
    for far in [5e6, 2e9] {
        let shape = only(read_entities(
            &(square(far, far + 20.0) + &*circle(far + 9.0, far + 9.0, 2.0)),
        ));
        assert_near(shape.area(), 400.0 - 4.0 * PI, 1e-4);
    }
}

#[test]
fn unlikely_sizes_and_scaled_dimensions_get_a_remedy() {
    let read = |header: &str, side: f64, settings: &str| {
        read_with(
            &file(header, "", &(square(0.0, side) + "0 DIMENSION 3 half")),
            &options(settings),
        )
        .unwrap()
    };
    read("9 $INSUNITS 70 1", 150.0, "")
        .assert_warns("3810 x 3810 mm, which is unlikely; --units mm would make it 150 x 150 mm");
    read("9 $INSUNITS 70 4", 4.0, "").assert_warns("--units in would make it 101.6 x 101.6 mm");
    let halved = "9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 TABLES 0 DIMSTYLE 2 Half 144 2";
    let refusal = read_with(
        &file(halved, "", &(square(0.0, 50.0) + "0 DIMENSION 3 half")),
        &options(""),
    )
    .unwrap_err();
    assert!(refusal.help().contains("pass --scale 2"));
    assert_bounds(
        &read(halved, 50.0, "scale 1").shapes[0],
        [0.0, 0.0, 50.0, 50.0],
    );
    let scaled = read(halved, 50.0, "scale 2");
    assert_bounds(&scaled.shapes[0], [0.0, 0.0, 100.0, 100.0]);
    assert_eq!(
        (&*scaled.units, scaled.warnings.len()),
        ("millimetres, as the drawing says, scaled by 2", 1)
    );
}

#[test]
fn part_that_is_tilted_out_of_the_plane_gets_a_warning() {
    let sloping = "0 POLYLINE 70 9 0 VERTEX 10 0 20 0 0 VERTEX 10 50 20 0 0 VERTEX 10 50 20 30 30 30 0 SEQEND";
    read_entities(sloping)
        .unwrap()
        .assert_warns("slope out of the XY plane");
}

#[test]
fn second_layout_is_read_when_nothing_else_is_drawn() {
    let bytes = file(
        "",
        "0 BLOCK 2 *Paper_Space0 0 CIRCLE 67 1 40 10 0 ENDBLK",
        "",
    );
    assert_near(
        only(read_with(&bytes, &options(""))).area(),
        100.0 * PI,
        1e-9,
    );
}

#[test]
fn every_unit_that_a_part_could_be_drawn_in_is_known() {
    // The lengths that the DXF reference gives for its codes, in millimetres.
    for (code, side, expected) in [
        (2, 1.0, 304.8),
        (7, 0.0002, 200.0),
        (12, 2e8, 200.0),
        (15, 0.02, 200.0),
        (21, 10.0, 3048.006),
        (22, 100.0, 2540.005),
        (23, 1.0, 914.402),
    ] {
        let bytes = file(&format!("9 $INSUNITS 70 {code}"), "", &square(0.0, side));
        assert_near(
            only(read_with(&bytes, &options(""))).bounds().width(),
            expected,
            1e-3,
        );
    }
}

#[test]
fn drawing_with_no_unit_is_refused_where_inches_are_as_likely() {
    let width = |side: f64, settings: &str, longest_in_inch_job: Option<f64>| {
        let options = DrawingOptions {
            job: JobFacts {
                longest_in_inch_job,
                ..JobFacts::default()
            },
            ..options(settings)
        };
        read_with(&file("", "", &square(0.0, side)), &options)
            .map(|read| read.shapes[0].bounds().width())
    };
    assert!(
        width(3.0, "", None)
            .unwrap_err()
            .message()
            .contains("76.2 x 76.2 mm")
    );
    assert!(
        width(10.0, "", Some(2438.4))
            .unwrap_err()
            .help()
            .contains("--units in")
    );
    assert_eq!(width(10.0, "units in", Some(2438.4)), Ok(254.0));
    assert_eq!(width(3.0, "units mm", Some(2438.4)), Ok(3.0));
    assert_eq!(width(10.0, "", None), Ok(10.0));
    assert_eq!(width(300.0, "", Some(2438.4)), Ok(300.0));
}
