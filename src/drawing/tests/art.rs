//! Pictures are read as they look.

use super::*;

fn art(body: &str, settings: &str) -> Result<Read> {
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="400mm" height="200mm" viewBox="0 0 400 200">{body}</svg>"#
    );
    read_with(svg.as_bytes(), &options(settings))
}

/// The number of parts and of holes, and the area.
#[track_caller]
fn assert_shows(read: Result<Read>, parts: usize, holes: usize, area: f64) -> Read {
    let read = read.unwrap();
    let found = read.shapes.iter().map(|shape| shape.holes().len()).sum();
    assert_eq!(
        (read.shapes.len(), found),
        (parts, holes),
        "{:#?}",
        read.warnings
    );
    assert_near(read.shapes.iter().map(Shape::area).sum(), area, 0.1);
    read
}

const PLATE: &str = r#"<rect width="100" height="60"/>"#;

#[test]
fn overlapping_fills_are_welded_and_keep_their_arcs() {
    let discs = r#"<circle cx="50" cy="50" r="10"/><circle cx="60" cy="50" r="10"/>"#;
    let read = assert_shows(art(discs, ""), 1, 0, 400.0 * PI / 3.0 + 50.0 * 3f64.sqrt());
    let edges = read.shapes[0].outer().edges();
    assert!(edges.len() <= 6 && edges.iter().all(|edge| (edge.radius - 10.0).abs() < 2e-3));
    read.assert_warns("welded 2 painted shapes");
    assert!(art(discs, "weld no").unwrap_err().help().contains("--weld"));
}

#[test]
fn white_takes_away_what_lies_under_it_and_no_more() {
    let notch = r#"<circle cx="100" cy="30" r="10" fill="white"/>"#;
    assert_shows(art(&[PLATE, notch].concat(), ""), 1, 0, 6000.0 - 50.0 * PI);
    assert_shows(art(&[notch, PLATE].concat(), ""), 1, 0, 6000.0);
    let cross = r#"<path fill="white" d="M20 25h30v10h-30z M30 15h10v30h-10z"/>"#;
    assert_shows(art(&[PLATE, cross].concat(), ""), 1, 1, 5500.0);
    let bar = r#"<rect x="33" y="5" width="4" height="50"/>"#;
    assert_shows(art(&[PLATE, cross, bar].concat(), ""), 1, 2, 5620.0);
    assert_shows(art(notch, ""), 1, 0, 100.0 * PI);
}

#[test]
fn shape_on_paint_of_its_own_colour_is_a_hole_only_in_a_plain_drawing() {
    let hidden = [PLATE, r#"<rect x="10" y="10" width="10" height="10"/>"#].concat();
    assert_shows(art(&hidden, ""), 1, 1, 5900.0)
        .assert_warns("to cut only what shows, pass --weld");
    assert_shows(art(&hidden, "weld yes"), 1, 0, 6000.0).assert_warns("cannot be seen");
    let welded = hidden + r#"<rect x="90" width="20" height="10"/>"#;
    assert_shows(art(&welded, ""), 1, 0, 6100.0).assert_warns("cannot be seen");
}

#[test]
fn other_colours_make_holes_within_and_parts_beside_and_are_welded_where_they_overlap() {
    let red =
        |x: u32| format!(r#"{PLATE}<rect x="{x}" y="10" width="10" height="10" fill="red"/>"#);
    assert_shows(art(&red(10), ""), 1, 1, 5900.0).assert_warns("several colours");
    assert_shows(art(&red(100), ""), 2, 0, 6100.0);
    assert_shows(art(&red(95), ""), 1, 0, 6050.0).assert_warns("whatever their colours");
}

#[test]
fn shapes_stroked_in_their_own_colour_are_welded_and_outlined_ones_only_if_asked() {
    let pair =
        |paint: &str| format!(r#"<g {paint}>{PLATE}<rect x="90" width="20" height="10"/></g>"#);
    assert_shows(art(&pair(r#"fill="red" stroke="red""#), ""), 1, 0, 6100.0);
    let outlined = pair(r#"fill="gray" stroke="red""#);
    assert!(
        art(&outlined, "")
            .unwrap_err()
            .message()
            .contains("two contours cross")
    );
    assert_shows(art(&outlined, "weld yes"), 1, 0, 6100.0);
}

#[test]
fn clips_and_masks_take_away() {
    let disc = r#"<circle cx="50" cy="50" r="20""#;
    for (definition, area) in [
        (
            r#"<clipPath id="c"><rect width="100" height="50"/></clipPath>"#,
            200.0,
        ),
        (
            r#"<clipPath id="c" transform="translate(50)"><rect width="100" height="50"/></clipPath>"#,
            100.0,
        ),
        (
            r#"<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath>"#,
            200.0,
        ),
        (
            r#"<clipPath id="d"><rect width="50" height="99"/></clipPath><clipPath id="c" clip-path="url(#d)"><rect width="99" height="50"/></clipPath>"#,
            100.0,
        ),
        (
            r#"<mask id="c"><rect width="99" height="99" fill="white"/><rect width="99" height="50"/></mask>"#,
            200.0,
        ),
    ] {
        let attribute = if definition.contains("mask") {
            "mask"
        } else {
            "clip-path"
        };
        for paint in ["", r#"fill="gray" stroke="red""#] {
            let body = format!(r#"{definition}{disc} {paint} {attribute}="url(#c)"/>"#);
            assert_shows(art(&body, ""), 1, 0, area * PI).assert_warns("only what shows");
        }
    }
}

#[test]
fn clip_keeps_a_line_along_its_edge_and_hides_what_is_beyond() {
    let body = r#"<clipPath id="c"><rect width="100" height="60"/></clipPath>
        <g clip-path="url(#c)" fill="none" stroke="red"><rect width="100" height="60"/><circle cx="150" cy="30" r="9"/>
        <path d="M80 30H300"/></g>"#;
    let read = assert_shows(art(body, ""), 1, 0, 6000.0);
    assert_near(
        read.parts[0].marks().map(|mark| mark.length()).sum(),
        20.0,
        1e-3,
    );
    read.assert_warns("1 clipped entity");
}

/// At this size an `I` is 20 by 35, and the letters are 30 apart.
fn blocks(letters: &str, attributes: &str) -> String {
    format!(
        r#"<text x="10" y="50" font-family="Kerfline Blocks" font-size="50" {attributes}>{letters}</text>"#
    )
}

#[test]
fn live_text_is_cut_out_if_white_and_welded_where_its_letters_overlap() {
    let sign = PLATE.to_owned() + &*blocks("II", r#"fill="white""#);
    assert_shows(art(&sign, ""), 1, 2, 4600.0)
        .assert_warns(r#"outlined 1 text in "Kerfline Blocks""#);
    assert_shows(art(&sign, "text ignore"), 1, 0, 6000.0);
    assert_shows(art(&blocks("MO", ""), ""), 1, 1, 50.0 * 35.0 - 5.0 * 15.0);
}

#[test]
fn text_is_engraved_on_a_stroked_part_and_a_note_beside_it() {
    let outline = r#"<rect width="100" height="60" fill="none" stroke="red"/>"#;
    let read = assert_shows(
        art(
            &(outline.to_owned() + &*blocks("I", "")),
            "colour black=cut",
        ),
        1,
        0,
        6000.0,
    );
    assert_near(read.parts[0].fills[0].shape.area(), 700.0, 0.1);
    let beside = outline.to_owned() + &*blocks("I", r#"transform="translate(200)""#);
    assert_shows(art(&beside, ""), 1, 0, 6000.0).assert_warns("left out 1 text");
    assert_shows(art(&beside, "text cut"), 2, 0, 6700.0);
}

#[test]
fn missing_font_is_named_and_never_swapped_unasked() {
    let text = |fill: &str| blocks("II", fill).replace("Kerfline Blocks", "'No Such Font', serif");
    let sign = PLATE.to_owned() + &*text(r#"fill="white""#);
    let error = art(&sign, "").unwrap_err();
    assert!(
        error
            .message()
            .contains(r#"the font "No Such Font" is not installed"#)
    );
    assert_shows(
        art(&sign, "font No Such Font=Kerfline Blocks"),
        1,
        2,
        4600.0,
    );

    let label = PLATE.to_owned() + &*text(r#"fill="red""#);
    let read = assert_shows(art(&label, ""), 1, 0, 6000.0);
    read.assert_warns(r#"as the font "No Such Font" is not installed"#);
    assert_eq!(read.parts[0].fills, []);

    let error = art(&blocks("IZ", ""), "").unwrap_err();
    assert!(error.message().contains(r#"has no "Z""#), "{error}");
}

#[test]
fn text_of_which_no_letter_has_a_shape_is_not_lost_without_a_word() {
    let white = r#"fill="white""#;
    let sign = [PLATE, &blocks("ZZ", white), &blocks("I I", white)].concat();
    assert_shows(art(&sign, ""), 1, 2, 4600.0).assert_warns("left out 1 text");
}

#[test]
fn font_with_a_number_in_its_name_needs_no_quotes() {
    for text in [
        r#"<text font-family="No Font 3" PLACE>II</text>"#,
        r#"<text font-family='No Font 3 , serif' PLACE>II</text>"#,
        r#"<text font-family="'No Font 3' , serif" PLACE>II</text>"#,
        r#"<text style="fill:white;font-family: No Font 3,'Other 2'" PLACE>II</text>"#,
        r#"<style><![CDATA[text { font-family : No Font 3 }]]></style><text PLACE>II</text>"#,
    ] {
        let place = r#"x="10" y="50" font-size="50" fill="white""#;
        let sign = PLATE.to_owned() + &*text.replace("PLACE", place);
        let error = art(&sign, "").unwrap_err();
        assert!(error.message().contains(r#""No Font 3""#), "{error}");
        assert_shows(art(&sign, "font No Font 3=Kerfline Blocks"), 1, 2, 4600.0);
    }
}

#[test]
fn font_of_spaces_and_of_hidden_letters_may_be_missing() {
    let letter = r#"<tspan font-family="Kerfline Blocks">I</tspan>"#;
    let sign = format!(
        r#"{PLATE}<text x="10" y="50" font-family="No Such Font" font-size="50" fill="white">
        {letter} {letter}<tspan visibility="hidden">I</tspan></text>"#
    );
    assert_shows(art(&sign, ""), 1, 2, 4600.0);
}

#[test]
fn text_in_html_is_left_out_with_a_warning() {
    let html = r#"<foreignObject x="9" y="9"><p xmlns="http://www.w3.org/1999/xhtml">II</p></foreignObject>"#;
    assert_shows(art(&[PLATE, html].concat(), ""), 1, 0, 6000.0).assert_warns("left out 1 text");
}

const STENCIL_O: &str = r#"<rect width="100" height="100"/><path fill="white" fill-rule="evenodd"
    d="M20 10h60v80h-60z M35 20h30v60h-30z"/>"#;

#[test]
fn island_is_reported_and_tied_in_by_the_shortest_upright_bridges() {
    assert_shows(art(STENCIL_O, ""), 2, 1, 7000.0).assert_warns("--bridges 3mm");
    let read = assert_shows(art(STENCIL_O, "bridges 4"), 1, 2, 7000.0 + 2.0 * 4.0 * 10.0);
    for y in [115.0, 185.0] {
        assert!(read.shapes[0].encloses(Point::new(50.0, y)));
    }
}

#[test]
fn every_island_of_random_lettering_is_tied_in() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut body = r#"<rect width="400" height="200"/>"#.to_owned();
        for fill in [
            "white", "white", "white", "black", "black", "black", "white",
        ] {
            let [x, y] = [150.0 + 60.0 * random.f64(), 80.0 + 40.0 * random.f64()];
            let radius = if fill == "black" {
                4.0 + 9.0 * random.f64()
            } else {
                3.0 + 60.0 * random.f64()
            };
            body += &*format!(r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}"/>"#);
        }
        let loose: f64 = art(&body, "").unwrap().shapes.iter().map(Shape::area).sum();
        let tied = only(art(&body, "bridges 2"));
        assert!(
            tied.area() >= loose - 0.1 && tied.flaw(0.02).is_none(),
            "{seed}"
        );
    }
}

#[test]
fn stroke_that_was_turned_into_a_path_is_followed_along_its_middle() {
    let band = |width: f64| {
        let [long, short] = [100.0 - 2.0 * width, 60.0 - 2.0 * width];
        format!(r#"<path d="M0 0h100v60h-100z M{width} {width}v{short}h{long}v-{short}z"/>"#)
    };
    assert_shows(art(&band(0.2), ""), 1, 0, 99.8 * 59.8)
        .assert_warns("strokes that were turned into paths");
    assert_shows(
        art(&band(0.2), "centre-lines no"),
        1,
        1,
        6000.0 - 99.6 * 59.6,
    );
    assert_shows(art(&band(1.0), ""), 1, 1, 6000.0 - 98.0 * 58.0)
        .assert_warns("pass --centre-lines");
    assert_shows(art(&band(1.0), "centre-lines yes"), 1, 0, 99.0 * 59.0);
}

#[test]
fn figure_drawn_twice_side_by_side_is_no_open_hole() {
    let body = r#"<g fill="none" stroke="red"><rect width="100" height="60"/>
        <path d="M40 25l6-15v40"/><path d="M40.5 25.5l6-15v40"/></g>"#;
    assert_eq!(
        assert_shows(art(body, ""), 1, 0, 6000.0).parts[0]
            .marks()
            .count(),
        2
    );
}

#[test]
fn solid_shape_on_an_outline_of_another_colour_is_engraved() {
    let body = r#"<rect width="100" height="60" fill="none" stroke="red"/><rect x="10" y="10" width="20" height="10" stroke="black"/>"#;
    let read = assert_shows(art(body, ""), 1, 0, 6000.0);
    assert_near(read.parts[0].fills[0].shape.area(), 200.0, 0.1);
    assert_shows(art(body, "colour black=cut"), 1, 1, 5800.0);
}

#[test]
fn crossing_loops_of_another_colour_than_their_outline_are_not_taken_for_one_hole() {
    let body = r#"<g fill="none" stroke="blue"><rect width="100" height="60" stroke="red"/>
        <circle cx="40" cy="30" r="10"/><circle cx="50" cy="30" r="10"/></g>"#;
    assert!(
        art(body, "")
            .unwrap_err()
            .help()
            .contains("--colour blue=mark")
    );
}

/// On a coarse grid, so that edges coincide, and corners and circles touch.
#[test]
fn any_heap_of_paint_gives_sound_parts_that_cover_what_shows() {
    for case in 0..super::hostile::cases() / 5 {
        let mut random = fastrand::Rng::with_seed(case);
        let mut body = String::from(
            r#"<rect x="10" y="10" width="20" height="20"/><rect x="20" y="20" width="20" height="20"/>"#,
        );
        let mut coats = vec![
            (Contour::rectangle(Rect::new(10.0, 10.0, 30.0, 30.0)), true),
            (Contour::rectangle(Rect::new(20.0, 20.0, 40.0, 40.0)), true),
        ];
        for _ in 0..random.usize(1..8) {
            let [x, y, u, v] = [(); 4].map(|()| f64::from(random.u8(1..6)) * 10.0);
            let is_paint = random.u8(..3) > 0;
            let fill = if is_paint { "black" } else { "white" };
            let (shape, contour) = match random.u8(..3) {
                0 => (
                    format!(r#"circle cx="{x}" cy="{y}" r="{}""#, u / 2.0),
                    Contour::circle(Point::new(x, y), u / 2.0),
                ),
                1 => (
                    format!(r#"rect x="{x}" y="{y}" width="{u}" height="{v}""#),
                    Contour::rectangle(Rect::new(x, y, x + u, y + v)),
                ),
                _ => (
                    format!(r#"path d="M{x} {y}h{u}v{v}z""#),
                    Contour::polygon([(x, y), (x + u, y), (x + u, y + v)].map(Point::from)),
                ),
            };
            body += &*format!(r#"<{shape} fill="{fill}"/>"#);
            coats.push((contour, is_paint));
        }
        let shapes = match art(&body, "") {
            Ok(read) => read.shapes,
            Err(error) if error.message().contains("no closed outline") => Vec::new(),
            Err(error) => panic!("case {case}: {error}\n{body}"),
        };
        assert!(
            shapes.iter().all(|shape| shape.flaw(0.03).is_none()),
            "case {case}: {body}"
        );
        // Copies are counted and not kept, so a point can be sought only where there are none.
        let has_copies = shapes.windows(2).any(|pair| pair[0] == pair[1]);
        for _ in 0..if has_copies { 0 } else { 100 } {
            let point = Point::new(120.0 * random.f64() - 20.0, 120.0 * random.f64() - 20.0);
            let top = coats.iter().rfind(|(contour, _)| contour.encloses(point));
            let is_near = coats
                .iter()
                .any(|(contour, _)| contour.distance_to(point) < 0.1);
            let is_covered = shapes
                .iter()
                .any(|shape| shape.encloses(Point::new(point.x, 200.0 - point.y)));
            assert!(
                is_near || is_covered == top.is_some_and(|top| top.1),
                "case {case}: {point}: {body}"
            );
        }
    }
}

#[test]
fn white_and_bold_strokes_are_paint_and_other_wide_ones_if_asked() {
    let slot = r#"<path d="M20 30H80" stroke="white" stroke-width="10" stroke-linecap="round" fill="none"/>"#;
    assert_shows(art(&[PLATE, slot].concat(), ""), 1, 1, 5400.0 - 25.0 * PI);
    assert_shows(
        art(&[PLATE, slot].concat(), "wide-strokes no"),
        1,
        0,
        6000.0,
    );
    let on_a_dark_screen = r#"<rect width="20" height="10" stroke="white" fill="none"/>"#;
    assert_shows(art(on_a_dark_screen, ""), 1, 0, 200.0);
    let bold = r#"<rect x="9" y="9" width="20" height="10" stroke="black" stroke-width="4"/>"#;
    assert_shows(art(bold, ""), 1, 0, 24.0 * 14.0);
    let ring = r#"<circle cx="50" cy="50" r="30" stroke="black" stroke-width="8" fill="none"/>"#;
    assert_shows(art(ring, ""), 1, 0, 900.0 * PI).assert_warns("pass --wide-strokes");
    let read = art(ring, "wide-strokes yes");
    assert_near(only(read).area(), 480.0 * PI, 1.5);
}

#[test]
fn pale_grey_is_paint_where_it_covers_none() {
    let plate = r##"<rect width="100" height="60" fill="#e6e6e6"/><circle cx="30" cy="30" r="10" fill="white"/>"##;
    let beside = r#"<rect x="200" width="10" height="10"/>"#;
    assert_shows(
        art(&[plate, beside].concat(), ""),
        2,
        1,
        6100.0 - 100.0 * PI,
    );
    let hole = r##"<circle cx="30" cy="30" r="10" fill="#e6e6e6"/>"##;
    assert_shows(art(&[PLATE, hole].concat(), ""), 1, 1, 6000.0 - 100.0 * PI);
}

#[test]
fn text_that_touches_other_engraving_is_engraved_too() {
    let underlined = r#"<rect width="100" height="60" fill="none" stroke="red"/><rect x="5" y="48" width="40" height="4"/>"#;
    let read = assert_shows(
        art(&[underlined, &blocks("I", "")].concat(), ""),
        1,
        0,
        6000.0,
    );
    assert_near(
        read.parts[0].fills[0].shape.area(),
        700.0 + 160.0 - 40.0,
        0.1,
    );
}

#[test]
fn shadow_is_pointed_out_and_can_be_left_out_by_that_point() {
    let body = [
        r#"<rect x="4" y="4" width="100" height="60" opacity=".2"/>"#,
        PLATE,
    ]
    .concat();
    art(&body, "")
        .unwrap()
        .assert_warns("1 faint shape for full paint, at (4.00, 196.00)");
    assert_shows(art(&body, "line 4,196=ignore"), 1, 0, 6000.0);
}

#[test]
fn paint_is_engraved_on_a_part_that_has_drawn_tabs_or_lies_on_a_sheet() {
    let stroked =
        |colour: &str, shapes: &str| format!(r#"<g fill="none" stroke="{colour}">{shapes}</g>"#);
    let hole = r#"<circle cx="20" cy="20" r="3"/>"#;
    let logo = r#"<rect x="50" y="30" width="20" height="10"/>"#;
    let sheet = stroked("blue", r#"<rect x="1" y="1" width="390" height="190"/>"#);
    for (around, outline, settings) in [
        ("", "M50 10H110V70H10V10H48.5", "keep-tabs 2"),
        (&sheet, "M10 10H110V70H10Z", ""),
    ] {
        let plate = stroked("red", &format!(r#"<path d="{outline}"/>{hole}"#));
        let read = art(&[around, &plate, logo].concat(), settings);
        let read = assert_shows(read, 1, 1, 6000.0 - 9.0 * PI);
        assert_near(read.parts[0].fills[0].shape.area(), 200.0, 0.1);
    }
}

#[test]
fn filled_path_of_one_arc_is_closed_by_its_chord() {
    let segment = r#"<path d="M40 40A20 20 0 0 1 60 40"/>"#;
    assert_shows(art(segment, ""), 1, 0, 200.0 * (PI / 3.0 - 0.75f64.sqrt()));
}
