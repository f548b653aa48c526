use std::f64::consts::PI;

use super::*;
use crate::geometry::{Point, Rect};

/// Groups written on one line, as in "0 CIRCLE 10 5 20 5 40 2".
fn file(header: &str, blocks: &str, entities: &str) -> Vec<u8> {
    let section = |name: &str, body: &str| format!("0 SECTION 2 {name} {body} 0 ENDSEC ");
    let text = section("HEADER", header) + &*section("BLOCKS", blocks) + &*section("ENTITIES", entities) + "0 EOF";
    text.split_whitespace().flat_map(|word| [word, "\n"]).collect::<String>().into_bytes()
}

fn read_entities(entities: &str) -> Result<Drawing> {
    parse(&file("", "", entities), &DrawingOptions::default())
}

fn lines(points: &[(f64, f64)]) -> String {
    points.windows(2).map(|p| format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", p[0].0, p[0].1, p[1].0, p[1].1)).collect()
}

fn square(from: f64, to: f64) -> String {
    lines(&[(from, from), (to, from), (to, to), (from, to), (from, from)])
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

#[track_caller]
fn only(drawing: Result<Drawing>) -> Shape {
    let mut shapes = drawing.unwrap().shapes;
    assert_eq!(shapes.len(), 1);
    shapes.remove(0)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[track_caller]
fn assert_bounds(shape: &Shape, expected: [f64; 4]) {
    let Rect { x0, y0, x1, y1 } = shape.bounds();
    [x0, y0, x1, y1].into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, 0.01));
}

#[test]
fn loops_alternate_between_parts_and_holes_by_depth() {
    let drawing = read_entities(
        &(circle(50.0, 50.0, 5.0) + &*square(0.0, 100.0) + &*circle(50.0, 50.0, 30.0) + &*square(40.0, 60.0)),
    )
    .unwrap();
    let mut areas: Vec<_> = drawing.shapes.iter().map(Shape::area).collect();
    areas.sort_by(f64::total_cmp);
    assert_near(areas[0], 400.0 - 25.0 * PI, 1e-9);
    assert_near(areas[1], 10_000.0 - 900.0 * PI, 1e-9);
    assert!(
        drawing.warnings.len() == 1 && drawing.warnings[0].starts_with("1 part drawn inside a hole, at (50.00, 50.00)")
    );
}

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
    let shape = only(read_entities(&(lines(&[(10.0, 4.0), (0.0, 4.0), (0.0, 0.0), (10.0, 0.0)]) + arc)));
    assert_bounds(&shape, [0.0, 0.0, 12.0, 4.0]);
}

#[test]
fn ellipse_is_fitted_with_few_arcs_to_a_hundredth() {
    let shape = only(read_entities("0 ELLIPSE 10 0 20 0 11 0 21 50 40 0.4 41 0 42 6.283185307179586"));
    assert!(shape.outer().edges().len() < 50);
    for t in (0..628).map(|i| f64::from(i) / 100.0) {
        assert!(shape.outer().distance_to(Point::new(20.0 * t.cos(), 50.0 * t.sin())) < 0.01);
    }
}

#[test]
fn half_ellipse_seen_from_below_bends_the_other_way() {
    let half = "0 ELLIPSE 10 0 20 0 11 10 21 0 40 0.5 41 0 42 3.141592653589793 210 0 220 0 230 -1";
    assert_bounds(&only(read_entities(&(lines(&[(-10.0, 0.0), (10.0, 0.0)]) + half))), [-10.0, -5.0, 10.0, 0.0]);
}

#[test]
fn rational_spline_of_a_quarter_circle_is_one_arc() {
    let knots = "40 0 40 0 40 0 40 1 40 1 40 1";
    let spline =
        format!("0 SPLINE 70 4 71 2 {knots} 41 1 41 0.7071067811865476 41 1 10 30 20 0 10 30 20 30 10 0 20 30");
    let shape = only(read_entities(&(lines(&[(0.0, 30.0), (0.0, 0.0), (30.0, 0.0)]) + &*spline)));
    assert_eq!(shape.outer().edges().len(), 3);
    assert_near(shape.area(), 225.0 * PI, 1e-6);
}

#[test]
fn periodic_spline_without_repeated_points_closes() {
    // A uniform quadratic runs through the middles of the square's sides: the square less four
    // corners of a third of 50 each.
    let spline = "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 10 0 20 0 10 20 20 0 10 20 20 20 10 0 20 20";
    assert_near(only(read_entities(spline)).area(), 400.0 - 200.0 / 3.0, 0.2);
}

#[test]
fn closed_spline_passes_smoothly_through_its_fit_points() {
    let points: Vec<_> =
        (0..12).map(|i| (f64::from(i) * PI / 6.0).sin_cos()).map(|(s, c)| Point::new(40.0 * c, 40.0 * s)).collect();
    let fit: String = points.iter().map(|p| format!("11 {} 21 {} ", p.x, p.y)).collect();
    let shape = only(read_entities(&format!("0 SPLINE 70 1 71 3 {fit}")));
    assert!(points.iter().all(|&point| shape.outer().distance_to(point) < 0.01));
    assert_near(shape.area(), 1600.0 * PI, 3.0);
}

#[test]
fn nested_mirrored_and_arrayed_blocks_are_expanded() {
    let dee = lines(&[(1.0, 3.0), (1.0, -1.0)]) + "0 ARC 10 1 20 1 40 2 50 270 51 90";
    let blocks =
        format!("0 BLOCK 2 dee 10 1 20 1 {dee} 0 ENDBLK 0 BLOCK 2 row 0 INSERT 2 DEE 41 -1 70 3 44 10 0 ENDBLK");
    let drawing =
        parse(&file("", &blocks, "0 INSERT 2 row 10 100 20 0 50 90 41 2 42 2"), &DrawingOptions::default()).unwrap();
    assert_eq!(drawing.shapes.len(), 3);
    let top = drawing.shapes.iter().max_by(|a, b| a.bounds().y0.total_cmp(&b.bounds().y0)).unwrap();
    assert_bounds(top, [96.0, 36.0, 104.0, 40.0]);
}

#[test]
fn circle_in_a_stretched_block_is_an_ellipse() {
    let blocks = format!("0 BLOCK 2 hole {} 0 ENDBLK", circle(0.0, 0.0, 10.0));
    let shape = only(parse(&file("", &blocks, "0 INSERT 2 hole 41 3"), &DrawingOptions::default()));
    assert_near(shape.area(), 300.0 * PI, 0.5);
}

#[test]
fn block_that_contains_itself_is_refused() {
    let error =
        parse(&file("", "0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK", "0 INSERT 2 a"), &DrawingOptions::default()).unwrap_err();
    assert!(error.message().contains("contains itself"));
}

#[test]
fn declared_unit_scales_the_drawing_unless_overridden() {
    let bytes = file("9 $INSUNITS 70 1", "", &square(0.0, 2.0));
    assert_bounds(&only(parse(&bytes, &DrawingOptions::default())), [0.0, 0.0, 50.8, 50.8]);
    let in_mm = DrawingOptions { units: Some(Unit::Millimetre), ..DrawingOptions::default() };
    assert_bounds(&only(parse(&bytes, &in_mm)), [0.0, 0.0, 2.0, 2.0]);
}

#[test]
fn binary_files_old_and_new_read_alike() {
    for code_bytes in [1, 2] {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        let radius = 7.0_f64.to_le_bytes();
        for (code, value) in [
            (0, &b"SECTION\0"[..]),
            (2, b"ENTITIES\0"),
            (0, b"CIRCLE\0"),
            (40, &radius),
            (0, b"ENDSEC\0"),
            (0, b"EOF\0"),
        ] {
            bytes.extend(&[code, 0][..code_bytes]);
            bytes.extend(value);
        }
        assert_near(only(parse(&bytes, &DrawingOptions::default())).area(), 49.0 * PI, 1e-9);
    }
}

#[test]
fn small_gaps_and_duplicates_are_mended_and_named() {
    let outline = lines(&[(0.04, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)]);
    let drawing =
        read_entities(&(outline + &*lines(&[(10.0, 10.0), (10.0, 0.0)]) + &*circle(5.0, 5.0, 1.0).repeat(2))).unwrap();
    assert_eq!((drawing.shapes.len(), drawing.shapes[0].holes().len()), (1, 1));
    let expected = [
        "dropped 1 line drawn twice, at (10.00, 5.00)",
        "closed 1 gap of up to 0.04 mm, at (0.04, 0.00)",
        "dropped 1 contour drawn twice, at (6.00, 5.00)",
    ];
    assert_eq!(drawing.warnings, expected);
}

#[test]
fn open_outline_is_refused_with_its_gap_and_the_join_that_closes_it() {
    let entities =
        lines(&[(0.42, 0.0), (50.0, 0.0), (50.0, 50.0), (0.0, 50.0), (0.0, 0.0)]) + &*circle(25.0, 25.0, 5.0);
    let error = read_entities(&entities).unwrap_err();
    assert!(error.message().starts_with("the outline is open: a 0.42 mm gap at (0.21, 0.00), layer \"0\""), "{error}");
    assert!(error.help().contains("--join 0.5"));
    let joined = only(parse(&file("", "", &entities), &DrawingOptions { join: 0.5, ..DrawingOptions::default() }));
    assert_near(joined.area(), 2500.0 - 25.0 * PI, 1e-9);
}

#[test]
fn holes_never_become_parts_however_the_outline_is_broken() {
    let side_missing = lines(&[(0.0, 0.0), (50.0, 0.0), (50.0, 50.0), (0.0, 50.0)]);
    let two_gaps = lines(&[(1.0, 0.0), (50.0, 0.0), (50.0, 49.0)]) + &*lines(&[(50.0, 50.0), (0.0, 50.0), (0.0, 0.0)]);
    let sides = [
        [(-2.0, 0.0), (52.0, 0.0)],
        [(50.0, -2.0), (50.0, 52.0)],
        [(52.0, 50.0), (-2.0, 50.0)],
        [(0.0, 52.0), (0.0, -2.0)],
    ];
    let overshot: String = sides.iter().map(|side| lines(side)).collect();
    let branched = two_gaps.clone() + &*lines(&[(50.0, 0.0), (70.0, -9.0)]) + &*lines(&[(0.0, 50.0), (-9.0, 70.0)]);
    let corner_only = lines(&[(0.0, 50.0), (0.0, 0.0), (31.0, 0.0)]);
    let retraced = "0 LWPOLYLINE 70 1 10 0 20 0 10 50 20 0 10 50 20 50 10 0 20 50 10 50 20 50 10 50 20 0 ".to_owned();
    for outline in [corner_only, retraced, side_missing, two_gaps, overshot, branched] {
        let entities = outline + &*circle(25.0, 25.0, 5.0);
        assert!(read_entities(&entities).unwrap_err().message().contains("the outline is open"));
        let skipped =
            parse(&file("", "", &entities), &DrawingOptions { skip_open: true, ..DrawingOptions::default() }).unwrap();
        assert!(skipped.warnings.iter().any(|warning| warning.contains("would be taken for parts")));
    }
}

#[test]
fn open_hole_is_refused_but_a_bend_line_is_only_left_out() {
    let hole = lines(&[(10.2, 10.0), (20.0, 10.0), (20.0, 20.0), (10.0, 20.0), (10.0, 10.0)]);
    assert!(read_entities(&(square(0.0, 50.0) + &*hole)).unwrap_err().message().contains("a hole is open"));
    let bent = read_entities(&(square(0.0, 50.0) + &*lines(&[(0.0, 0.0), (50.0, 50.0)]))).unwrap();
    assert_near(bent.shapes[0].area(), 2500.0, 1e-9);
    assert_eq!(bent.warnings, ["left out 1 open line on a part, at (25.00, 25.00)"]);
}

#[test]
fn text_and_hatches_are_counted() {
    let drawing = read_entities(&(square(0.0, 9.0) + "0 TEXT 10 3 20 4 1 hello 0 HATCH 0 HATCH")).unwrap();
    assert!(drawing.warnings[0].starts_with("left out 2 HATCH entities"));
    assert_eq!(drawing.warnings[1], "left out 1 TEXT entity, at (3.00, 4.00)");
}

#[test]
fn spikes_and_tiny_loops_are_removed_but_a_bow_tie_is_refused() {
    let polyline = |points: &[(f64, f64)]| {
        points.iter().fold("0 LWPOLYLINE 70 1".to_owned(), |text, p| format!("{text} 10 {} 20 {}", p.0, p.1))
    };
    let spiked = [(0.0, 0.0), (20.0, 0.0), (20.0, 5.0), (30.0, 5.0), (20.0, 5.0), (20.0, 20.0), (0.0, 20.0)];
    let looped = [(0.0, 0.0), (20.1, 0.0), (20.0, -0.1), (20.0, 20.0), (0.0, 20.0)];
    for points in [&spiked[..], &looped] {
        let shape = only(read_entities(&polyline(points)));
        assert_eq!(shape.outer().edges().len(), 4);
        assert_near(shape.area(), 400.0, 1e-9);
    }
    let error = read_entities(&polyline(&[(0.0, 0.0), (20.0, 20.0), (20.0, 0.0), (0.0, 20.0)])).unwrap_err();
    assert!(error.message().contains("crosses itself at (10.00, 10.00)"));
}

#[test]
fn overlapping_contours_are_refused() {
    assert!(
        read_entities(&(square(0.0, 20.0) + &*circle(20.0, 10.0, 3.0)))
            .unwrap_err()
            .message()
            .contains("two contours cross")
    );
}

#[test]
fn damaged_files_are_refused_with_the_line() {
    let fault = |bytes: &[u8]| parse(bytes, &DrawingOptions::default()).unwrap_err().message().to_owned();
    assert_eq!(fault(b""), "the file is empty");
    assert!(fault(b"%PDF-1.7\n").contains("not a DXF file"));
    assert_eq!(fault(&file("", "", "0 CIRCLE 40 NaN")), "line 20: \"NaN\" is not a number");
    let whole = file("", "", &(circle(0.0, 0.0, 1.0) + &*circle(5.0, 0.0, 1.0)));
    assert!(fault(&whole[..whole.len() - 20]).contains("cut short"));
}

#[test]
fn hole_against_the_outline_is_refused() {
    let notch = "0 LWPOLYLINE 70 1 10 0 20 5 10 4 20 5 10 4 20 9 10 0 20 9";
    assert!(
        read_entities(&(square(0.0, 20.0) + notch)).unwrap_err().message().starts_with("a hole touches the outline")
    );
}

#[test]
fn parts_drawn_edge_to_edge_are_not_merged_unasked() {
    let beside = lines(&[(20.0, 0.0), (40.0, 0.0), (40.0, 20.0), (20.0, 20.0), (20.0, 0.0)]);
    assert!(
        read_entities(&(square(0.0, 20.0) + &*beside))
            .unwrap_err()
            .message()
            .contains("share an edge at (20.00, 10.00)")
    );
}

#[test]
fn layer_that_is_off_hides_its_own_entities_and_a_frozen_one_its_blocks_too() {
    let holes = |flags: &str| {
        let tables = format!("0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 Aside {flags}");
        let entities = square(0.0, 20.0)
            + "0 INSERT 8 aside 2 b 0 CIRCLE 8 ASIDE 10 15 20 15 40 1 0 CIRCLE 8 Defpoints 10 5 20 15 40 1";
        only(parse(
            &file(&tables, "0 BLOCK 2 b 0 CIRCLE 8 cut 10 5 20 5 40 1 0 ENDBLK", &entities),
            &DrawingOptions::default(),
        ))
        .holes()
        .len()
    };
    assert_eq!([holes("62 7"), holes("62 -7"), holes("70 1")], [2, 1, 0]);
}
