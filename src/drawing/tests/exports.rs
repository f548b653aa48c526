//! What CAD programs export besides plain curves in the XY plane.

use super::workshop::remedy;
use super::*;

fn read_blocks(blocks: &str, entities: &str, settings: &str) -> Result<Read> {
    let bytes = file("9 $INSUNITS 70 4", blocks, entities);
    read_with(&bytes, &options(settings))
}

fn block(name: &str, entities: &str) -> String {
    format!("0 BLOCK 2 {name} {entities} 0 ENDBLK ")
}

#[test]
fn bulge_that_is_no_number_is_borne_only_on_a_tiny_edge() {
    let plate = |step: f64| {
        let top = 50.0 - step;
        format!(
            "0 LWPOLYLINE 70 1 10 0 20 0 10 80 20 0 10 80 20 {top} 42 -nan(ind) 10 80 20 50 10 0 20 50"
        )
    };
    assert_near(only(read_entities(&plate(0.001))).area(), 4000.0, 1e-6);
    let error = read_entities(&plate(20.0)).unwrap_err();
    assert!(error.message().contains("bulge"), "{error}");
}

#[test]
fn cut_out_that_is_only_hatched_is_located_and_can_be_picked() {
    let triangle = "92 2 72 0 73 1 93 3 10 10 20 10 10 40 20 10 10 10 20 30 97 0";
    let line = "72 1 10 35 20 20 11 15 21 20";
    let half_disc = format!("92 1 93 2 {line} 72 2 10 25 20 20 40 10 50 180 51 360 73 0 97 0");
    let oval = "92 1 93 1 72 3 10 25 20 20 11 10 21 0 40 0.5 50 0 51 360 73 1 97 0";
    let parabola = "72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 15 20 20 10 25 20 38 10 35 20 20";
    let arch = format!("92 1 93 2 {line} {parabola} 97 0");
    for (path, area, top) in [
        (triangle, 300.0, 30.0),
        (&half_disc, 50.0 * PI, 30.0),
        (oval, 50.0 * PI, 25.0),
        (&arch, 120.0, 29.0),
    ] {
        let drawing = square(0.0, 50.0) + &*format!("0 HATCH 10 0 20 0 2 SOLID 70 1 91 1 {path}");
        let unasked = read_entities(&drawing).unwrap();
        assert!(unasked.shapes[0].holes().is_empty());
        let plate = only(read_as(&drawing, &remedy(&unasked, "hatching")));
        assert_near(plate.holes()[0].area(), area, 0.3);
        assert_near(plate.holes()[0].bounds().y1, top, 0.02);
    }
}

#[test]
fn drawing_of_hatches_alone_is_cut() {
    let hatch = "0 HATCH 70 1 91 1 92 2 93 3 10 0 20 0 10 40 20 0 10 0 20 30";
    assert_eq!(only(read_entities(hatch)).area(), 600.0);
}

#[test]
fn hatch_within_drawn_lines_is_only_named() {
    let hatch = "0 HATCH 70 1 91 1 92 2 93 4 10 10 20 10 10 20 20 10 10 20 20 20 10 10 20 20";
    let read = read_entities(&(square(0.0, 50.0) + &*square(10.0, 20.0) + hatch)).unwrap();
    assert_eq!(read.shapes[0].area(), 2400.0);
    assert_eq!(
        read.warnings,
        ["left out 1 HATCH entity, at (15.00, 10.00)"]
    );
}

/// A plate of 60 x 40 in the XZ plane, `y` from the origin.
fn standing_plate(y: f64) -> String {
    let corners = [(0, 0), (60, 0), (60, 40), (0, 40), (0, 0)];
    let side = |ends: &[(i32, i32)]| {
        let [(x, z), (to_x, to_z)] = [ends[0], ends[1]];
        format!("0 LINE 10 {x} 20 {y} 30 {z} 11 {to_x} 21 {y} 31 {to_z} ")
    };
    corners.windows(2).map(side).collect()
}

#[test]
fn drawing_in_an_upright_plane_is_laid_flat() {
    assert_bounds(
        &only(read_entities(&standing_plate(7.0))),
        [0.0, 0.0, 60.0, 40.0],
    );
    // Seen from the front, x runs to the right. Seen from behind, it runs to the left.
    let from_the_front = "0 CIRCLE 10 10 20 30 40 4 210 0 220 -1 230 0 ";
    let from_behind = "0 CIRCLE 10 -45 20 8 40 2 210 0 220 1 230 0 ";
    let read = read_entities(&(standing_plate(0.0) + from_the_front + from_behind)).unwrap();
    read.assert_warns("laid the drawing flat");
    let holes = read.shapes[0].holes().iter();
    let mut centres: Vec<_> = holes.map(|hole| hole.bounds().center().round()).collect();
    centres.sort_by(|a, b| a.x.total_cmp(&b.x));
    assert_eq!(centres, [Point::new(10.0, 30.0), Point::new(45.0, 8.0)]);
}

#[test]
fn drawing_in_two_planes_is_seen_from_above() {
    let read = read_entities(&(square(100.0, 130.0) + &*standing_plate(0.0)));
    assert_bounds(&only(read), [100.0, 100.0, 130.0, 130.0]);
}

fn views(names: &[&str]) -> String {
    let view = |name| format!("0 ACDBVIEWREPBLOCKREFERENCE 2 {name} 10 -9000 20 -9000 ");
    names.iter().map(view).collect()
}

/// A box seen at a slant, whose lines branch at its corners.
fn slanted_box() -> String {
    let outline = [
        (0.0, 0.0),
        (40.0, -20.0),
        (80.0, 0.0),
        (80.0, 30.0),
        (40.0, 50.0),
        (0.0, 30.0),
        (0.0, 0.0),
    ];
    lines(&outline)
        + &*lines(&[(0.0, 30.0), (40.0, 10.0), (80.0, 30.0)])
        + &*lines(&[(40.0, 10.0), (40.0, -20.0)])
}

#[test]
fn of_the_views_of_a_plate_its_face_is_read() {
    let blocks =
        block("*S1", &rectangle(0.0, 0.0, 60.0, 3.0)) + &*block("*S2", &standing_plate(5.0));
    let entities = views(&["*S1", "*S2"]);
    let read = read_blocks(&blocks, &entities, "").unwrap();
    assert_eq!(
        read.shapes.iter().map(Shape::area).collect::<Vec<_>>(),
        [2400.0]
    );
    read.assert_warns("--layer \"view 1=cut\"");
    let side = read_blocks(&blocks, &entities, "layer view 1=cut");
    assert_eq!(only(side).area(), 180.0);
}

#[test]
fn views_of_a_solid_that_is_no_plate_are_refused_until_one_is_named() {
    let blocks = block("*I1", &square(0.0, 40.0)) + &*block("*I2", &slanted_box());
    let entities = views(&["*I1", "*I2"]);
    let error = read_blocks(&blocks, &entities, "").unwrap_err();
    assert!(
        error
            .help()
            .contains("--layer \"view 1=cut\" for that of 40 x 40 mm"),
        "{error}"
    );
    assert!(!error.help().contains("view 2"), "{error}");
    let named = read_blocks(&blocks, &entities, "layer view 1=cut");
    assert_eq!(only(named).area(), 1600.0);
}

#[test]
fn block_is_annotation_by_its_name() {
    let text = "0 TEXT 10 22 20 22 40 3 1 A ";
    for (name, text, holes) in [
        ("LinearDimension-12", text, 0),
        ("SW_NOTE_3", text, 0),
        ("SW_CENTERMARKSYMBOL_0", "", 0),
        ("Scale_Bar", "", 0),
        ("Text", "", 1),
        ("table_leg", text, 1),
        ("window", text, 1),
    ] {
        let blocks = block(name, &(square(20.0, 30.0) + text));
        let entities = square(0.0, 50.0) + "0 INSERT 2 " + name;
        let read = read_blocks(&blocks, &entities, "").unwrap();
        assert_eq!(read.shapes[0].holes().len(), holes, "{name}");
        if holes == 0 {
            let picked = read_blocks(&blocks, &entities, &remedy(&read, "blocks named"));
            assert_eq!(only(picked).area(), 2400.0, "{name}");
        }
    }
}

#[test]
fn frame_goes_with_a_title_block_that_is_known_by_its_name() {
    let title = rectangle(150.0, 0.0, 250.0, 30.0);
    let zone_arrow = polygon([(120.0, -1.0), (130.0, -1.0), (125.0, -5.0)]);
    let rest = rectangle(0.0, 0.0, 250.0, 190.0) + &*zone_arrow + &*square(50.0, 120.0);
    let in_a_block = read_blocks(
        &block("TitleBlock", &title),
        &(rest.clone() + "0 INSERT 2 TitleBlock"),
        "",
    );
    let on_a_layer = read_entities(&(rest + &*title.replace("LINE", "LINE 8 Title")));
    for read in [in_a_block, on_a_layer] {
        assert_bounds(&only(read), [50.0, 50.0, 120.0, 120.0]);
    }
}

#[test]
fn section_arrows_and_break_lines_make_no_holes() {
    for layer in [
        "Section_Line_(ISO)",
        "BreakLine",
        "Thread_Lines",
        "Visible_Narrow",
    ] {
        let drawing = square(0.0, 50.0) + &*format!("0 CIRCLE 8 {layer} 10 9 20 9 40 3");
        assert_eq!(only(read_entities(&drawing)).area(), 2500.0, "{layer}");
    }
}
