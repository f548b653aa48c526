//! Workshop drawings, in which dimensions, notes and further views are lines like any other.

use super::*;

/// The area of `plate`.
const PLATE: f64 = 200.0 * 120.0 - 25.0 * PI;
/// Says that the drawing is annotated.
const DIMENSION: &str = "0 DIMENSION 10 0 20 150 ";

/// The setting that the warning with these words offers, as `options` takes it.
#[track_caller]
pub fn remedy(read: &Read, words: &str) -> String {
    read.assert_warns(words);
    let warning = read.warnings.iter().find(|own| own.contains(words));
    let (_, flag) = warning.unwrap().rsplit_once(" --").unwrap();
    flag.replace('"', "").replace("frame=", "frame ")
}

fn plate() -> String {
    rectangle(0.0, 0.0, 200.0, 120.0) + &*circle(40.0, 60.0, 5.0)
}

fn text(x: f64, y: f64) -> String {
    format!("0 TEXT 10 {x} 20 {y} 40 3 1 A ")
}

/// Asserts that the plate comes out alone and bare, and that `noun` is what was left out.
#[track_caller]
fn assert_only_the_plate(more: &str, noun: &str) -> Read {
    let read = read_entities(&(plate() + more)).unwrap();
    assert_eq!(read.shapes.len(), 1, "{:#?}", read.warnings);
    assert_near(read.shapes[0].area(), PLATE, 1e-6);
    assert!(!read.parts[0].has_marks(), "{:#?}", read.warnings);
    read.assert_warns(noun);
    read
}

/// The same, and that the remedy brings back a contour of this area.
#[track_caller]
fn assert_left_out_until_picked(more: &str, noun: &str, area: f64) {
    let read = assert_only_the_plate(more, noun);
    let picked = read_as(&(plate() + more), &remedy(&read, noun)).unwrap();
    let mut contours = picked.shapes.iter().flat_map(Shape::contours);
    assert!(
        contours.any(|own| (own.area() - area).abs() < 1e-6),
        "{noun}"
    );
}

fn parts_with(more: &str) -> usize {
    read_entities(&(plate() + more)).unwrap().shapes.len()
}

/// Draws the end of a level dimension line at a point. The last number is 1 if the line lies to its right, or else -1.
type Head = fn(f64, f64, f64) -> String;

const HEADS: [Head; 5] = [
    |x, y, way| lines(&[(x + 3.0 * way, y + 0.5), (x, y), (x + 3.0 * way, y - 0.5)]),
    |x, y, way| polygon([(x + 3.0 * way, y + 0.5), (x, y), (x + 3.0 * way, y - 0.5)]),
    |x, y, _| lines(&[(x - 1.5, y - 1.5), (x + 1.5, y + 1.5)]),
    |x, y, way| {
        let base = x + 3.0 * way;
        format!(
            "0 SOLID 10 {x} 20 {y} 11 {base} 21 {} 12 {base} 22 {} ",
            y + 0.5,
            y - 0.5
        )
    },
    |x, y, way| {
        let base = x + 3.0 * way;
        format!(
            "0 HATCH 70 1 91 1 92 2 93 3 10 {x} 20 {y} 10 {base} 20 {} 10 {base} 20 {} ",
            y + 0.5,
            y - 0.5
        )
    },
];

/// Above the plate, with extension lines that start on its edge.
fn dimension(from: f64, to: f64, y: f64, head: Head) -> String {
    lines(&[(from, y), (to, y)])
        + &*lines(&[(from, 120.0), (from, y + 2.0)])
        + &*lines(&[(to, 120.0), (to, y + 2.0)])
        + &*head(from, y, 1.0)
        + &*head(to, y, -1.0)
}

#[test]
fn stacked_dimensions_go_whatever_their_heads() {
    for head in HEADS {
        let stack = dimension(0.0, 40.0, 135.0, head)
            + &*dimension(40.0, 200.0, 135.0, head)
            + &*dimension(0.0, 200.0, 150.0, head);
        let read = assert_only_the_plate(&stack, "left out 3 dimension lines");
        assert!(
            !read.warnings.concat().contains("open line"),
            "{:#?}",
            read.warnings
        );
    }
}

#[test]
fn edge_that_an_arrow_points_at_stays() {
    for head in HEADS {
        let across =
            lines(&[(0.0, 2.0), (200.0, 2.0)]) + &*head(0.0, 2.0, 1.0) + &*head(200.0, 2.0, -1.0);
        assert_only_the_plate(&across, "left out 1 dimension line");
    }
}

#[test]
fn short_dimension_with_its_arrows_outside_goes() {
    let head = HEADS[0];
    let short = lines(&[(14.0, 135.0), (20.0, 135.0), (24.0, 135.0), (30.0, 135.0)])
        + &*lines(&[(20.0, 120.0), (20.0, 137.0)])
        + &*lines(&[(24.0, 120.0), (24.0, 137.0)])
        + &*head(20.0, 135.0, -1.0)
        + &*head(24.0, 135.0, 1.0);
    let read = assert_only_the_plate(&short, "dimension lines");
    assert_eq!(read.warnings.len(), 1, "{:#?}", read.warnings);
}

#[test]
fn arrowheads_of_an_angle_make_no_holes() {
    let arc = "0 ARC 10 100 20 60 40 12 50 -40 51 50 ";
    let leg = lines(&[(100.0, 60.0), (114.0, 60.0)]);
    let head = polygon([(112.0, 60.0), (111.5, 56.0), (112.5, 56.0)]);
    assert_only_the_plate(&(leg + arc + &*head), "1 dimension line");
}

#[test]
fn lines_of_ordinate_dimensions_are_neither_marks_nor_an_open_outline() {
    let ordinate = |y: f64, shift: f64| {
        let jogged = [
            (30.0, y),
            (-10.0, y),
            (-16.0, y + shift),
            (-22.0, y + shift),
        ];
        lines(&jogged) + &*text(-32.0, y + shift)
    };
    let drawing = ordinate(58.0, -3.0) + &*ordinate(62.0, 3.0) + DIMENSION;
    let read = assert_only_the_plate(&drawing, "2 leaders");
    assert!(!read.warnings.concat().contains("open line"));
    let kept = read_as(&(plate() + &*drawing), &remedy(&read, "leaders"));
    assert!(kept.unwrap().parts[0].has_marks());
}

#[test]
fn bend_line_and_broken_outline_are_no_leaders() {
    let bend = lines(&[(90.0, 0.0), (90.0, 120.0)]) + &*text(90.0, 126.0) + DIMENSION;
    assert!(read_entities(&(plate() + &*bend)).unwrap().parts[0].has_marks());
    let broken = lines(&[
        (5.0, 0.0),
        (90.0, 0.0),
        (90.0, 50.0),
        (0.0, 50.0),
        (0.0, 0.0),
    ]);
    let error = read_entities(&(broken + &*text(-3.0, -1.0) + DIMENSION)).unwrap_err();
    assert!(error.message().contains("a 5 mm gap"), "{error}");
}

#[test]
fn arrow_that_points_at_nothing_is_marked() {
    let arrow = lines(&[(100.0, 30.0), (130.0, 30.0)]) + &*HEADS[0](100.0, 30.0, 1.0);
    assert!(read_entities(&(plate() + &*arrow)).unwrap().parts[0].has_marks());
}

#[test]
fn point_of_a_star_with_a_fold_along_it_is_no_arrowhead() {
    let star = [
        (0.0, 0.0),
        (30.0, -8.0),
        (60.0, -40.0),
        (60.0, 40.0),
        (30.0, 8.0),
        (0.0, 0.0),
    ];
    let folds = lines(&[(0.0, 0.0), (60.0, 0.0)]) + &*lines(&[(0.0, 0.0), (0.0, 2.0)]);
    assert_near(
        only(read_entities(&(lines(&star) + &*folds))).area(),
        240.0 + 1440.0,
        1e-6,
    );
}

/// An L with strokes 0.6 wide, or with `is_e` a letter with two arms.
fn letter(x: f64, y: f64, is_e: bool) -> String {
    let mut corners = vec![(0.0, 0.0), (3.0, 0.0), (3.0, 0.6), (0.6, 0.6)];
    if is_e {
        corners.extend([(0.6, 4.4), (3.0, 4.4), (3.0, 5.0)]);
    } else {
        corners.push((0.6, 5.0));
    }
    corners.push((0.0, 5.0));
    polygon(corners.into_iter().map(|own| (x + own.0, y + own.1)))
}

fn word(x: f64, y: f64) -> String {
    letter(x, y, false) + &*letter(x + 4.0, y, true)
}

#[test]
fn small_letters_beside_the_part_go_only_from_an_annotated_drawing() {
    let note = word(90.0, 140.0);
    assert_left_out_until_picked(&(note.clone() + DIMENSION), "2 exploded letters", 4.44);
    assert_eq!(parts_with(&note), 3);
    let clips = letter(90.0, 140.0, false) + &*letter(94.0, 140.0, false);
    assert_eq!(parts_with(&(clips + DIMENSION)), 3);
}

#[test]
fn letters_on_the_part_go_only_if_they_are_a_dimension_s() {
    let head = HEADS[0];
    let across =
        lines(&[(0.0, 20.0), (200.0, 20.0)]) + &*head(0.0, 20.0, 1.0) + &*head(200.0, 20.0, -1.0);
    assert_only_the_plate(&(word(90.0, 21.0) + &*across), "2 exploded letters");
    let stencil = only(read_entities(&(plate() + &*word(90.0, 90.0) + &*across)));
    assert_eq!(stencil.holes().len(), 3);
}

#[test]
fn nought_in_a_stroked_figure_is_no_part() {
    let seven = "0 LWPOLYLINE 10 96 20 141 10 99 20 141 10 97 20 136 ";
    let nought = "0 ELLIPSE 10 102 20 138.5 11 0 21 2.5 40 0.6 ";
    let drawing = dimension(0.0, 200.0, 135.0, HEADS[0]) + seven + nought;
    assert_only_the_plate(&drawing, "1 exploded letter");
}

#[test]
fn outlined_dimension_line_goes_with_its_figure() {
    let line = rectangle(0.0, 130.0, 200.0, 130.2) + &*word(90.0, 133.0);
    assert_left_out_until_picked(&line, "1 outlined hairline", 40.0);
}

#[test]
fn snug_box_round_a_text_is_no_hole_and_no_part() {
    for y in [80.0, 160.0] {
        let frame = rectangle(100.0, y, 140.0, y + 8.0) + &*text(102.0, y + 2.0);
        assert_left_out_until_picked(&(frame + DIMENSION), "1 text frame", 320.0);
    }
    let named_strip = rectangle(100.0, 160.0, 180.0, 175.0) + &*text(130.0, 165.0);
    assert_eq!(parts_with(&(named_strip + DIMENSION)), 2);
    let window = rectangle(100.0, 80.0, 140.0, 88.0) + &*text(102.0, 82.0);
    assert_eq!(only(read_entities(&(plate() + &*window))).holes().len(), 2);
}

#[test]
fn table_is_no_part() {
    let rules = lines(&[(220.0, 20.0), (300.0, 20.0)]) + &*lines(&[(260.0, 0.0), (260.0, 40.0)]);
    let entries =
        [(222.0, 5.0), (262.0, 5.0), (222.0, 25.0), (262.0, 25.0)].map(|(x, y)| text(x, y));
    let table = rectangle(220.0, 0.0, 300.0, 40.0) + &*rules + &*entries.concat() + DIMENSION;
    assert_left_out_until_picked(&table, "1 table", 3200.0);
}

#[test]
fn scale_bar_is_known_by_its_cells_and_figures() {
    let figures = text(9.0, -16.0) + &*text(68.0, -16.0);
    let dividers =
        lines(&[(30.0, -20.0), (30.0, -18.0)]) + &*lines(&[(50.0, -20.0), (50.0, -18.0)]);
    let divided = rectangle(10.0, -20.0, 70.0, -18.0) + &*dividers;
    assert_left_out_until_picked(&(divided.clone() + &*figures), "scale bar", 120.0);
    assert_eq!(parts_with(&divided), 2);
    let cell = |x: f64| polygon([(x, -20.0), (x + 20.0, -20.0), (x + 20.0, -18.0), (x, -18.0)]);
    let cells = [10.0, 30.0, 50.0].map(cell).concat();
    assert_left_out_until_picked(&(cells + &*figures), "scale bar", 40.0);
}

#[test]
fn side_view_is_as_long_as_its_face_and_in_line_with_it() {
    let below = rectangle(0.0, -40.0, 200.0, -34.0);
    let beside = rectangle(230.0, 0.0, 236.0, 120.0) + &*lines(&[(230.0, 55.0), (236.0, 55.0)]);
    assert_left_out_until_picked(&(below.clone() + DIMENSION), "1 side view", 1200.0);
    assert_only_the_plate(&(beside + &*below + DIMENSION), "2 side views");
    let piece = |x: f64| polygon([(x, -40.0), (x + 90.0, -40.0), (x + 90.0, -34.0), (x, -34.0)]);
    let pieces = piece(0.0) + &*piece(110.0) + DIMENSION;
    assert_eq!(parts_with(&pieces), 3);
    assert_only_the_plate(
        &(pieces + &*lines(&[(90.0, -40.0), (110.0, -40.0)])),
        "side view",
    );
    assert_only_the_plate(
        &(below.clone() + "0 LINE 8 Dimensions 10 0 20 150 11 200 21 150"),
        "side view",
    );
    assert_eq!(parts_with(&below), 2);
    assert_eq!(
        parts_with(&(below + &*circle(9.0, -37.0, 1.5) + DIMENSION)),
        2
    );
    assert_eq!(
        parts_with(&(rectangle(5.0, -40.0, 205.0, -34.0) + DIMENSION)),
        2
    );
    let strips = [-20.0, -40.0, -60.0].map(|y| rectangle(0.0, y, 200.0, y + 6.0));
    assert_eq!(parts_with(&(strips.concat() + DIMENSION)), 4);
}

#[test]
fn thin_hatched_outline_is_a_section() {
    let hatch =
        "0 HATCH 2 ANSI31 70 0 91 1 92 2 93 4 10 250 20 0 10 300 20 0 10 300 20 12 10 250 20 12 ";
    let section = rectangle(250.0, 0.0, 400.0, 12.0) + hatch + DIMENSION;
    assert_left_out_until_picked(&section, "1 sectional view", 1800.0);
}

#[test]
fn plate_seen_at_a_slant_is_no_part() {
    let top = [(300.0, 40.0), (387.0, -10.0), (439.0, 20.0)];
    let outline = [
        top[0],
        (352.0, 70.0),
        top[2],
        (439.0, 16.0),
        (387.0, -14.0),
        (300.0, 36.0),
        top[0],
    ];
    let hole = "0 ELLIPSE 10 360 20 30 11 4 21 0 40 0.577 ";
    let view = lines(&outline) + &*lines(&top) + &*lines(&[top[1], (387.0, -14.0)]) + hole;
    assert_only_the_plate(&(view + DIMENSION), "1 slanted view");
    let bent = rectangle(300.0, 0.0, 380.0, 50.0)
        + &*lines(&[(320.0, 0.0), (320.0, 50.0)])
        + &*lines(&[(360.0, 0.0), (360.0, 50.0)]);
    assert_eq!(parts_with(&(bent + DIMENSION)), 2);
}

/// A rectangle `margin` inside one of this size, whose corner is at (-50, -50).
fn sheet(width: f64, height: f64, margin: f64, groups: &str) -> String {
    let corner = margin - 50.0;
    let sides = rectangle(
        corner,
        corner,
        width - margin - 50.0,
        height - margin - 50.0,
    );
    sides.replace("LINE", &format!("LINE {groups}"))
}

#[test]
fn sheet_round_a_nest_is_known_by_its_colour_its_layer_or_its_size() {
    let with_margin = |width, height, groups| {
        sheet(width, height, 0.0, groups) + &*sheet(width, height, 10.0, groups)
    };
    for (drawn, area) in [
        (sheet(600.0, 400.0, 0.0, "62 5"), 240_000.0),
        (sheet(600.0, 400.0, 0.0, "8 Stock"), 240_000.0),
        (sheet(2500.0, 1250.0, 0.0, ""), 3_125_000.0),
        (with_margin(600.0, 400.0, "8 Sheet_1"), 240_000.0),
        (with_margin(2438.4, 1219.2, ""), 2438.4 * 1219.2),
    ] {
        assert_left_out_until_picked(&drawn, "of a sheet", area);
    }
}

#[test]
fn plain_rectangle_round_several_drilled_parts_is_a_sheet() {
    let link = |y: f64| {
        rectangle(0.0, y, 90.0, y + 20.0)
            + &*circle(10.0, y + 10.0, 4.0)
            + &*circle(80.0, y + 10.0, 4.0)
    };
    let nest = sheet(600.0, 400.0, 0.0, "") + &*link(0.0) + &*link(30.0);
    let read = read_entities(&nest).unwrap();
    assert_eq!(read.shapes.len(), 2);
    assert_near(read.shapes[0].area(), 1800.0 - 32.0 * PI, 1e-6);
}

#[test]
fn each_sheet_of_a_nest_goes() {
    let second = rectangle(700.0, 0.0, 1300.0, 400.0).replace("LINE", "LINE 8 SHEET");
    let nested = rectangle(810.0, 10.0, 840.0, 40.0) + &*circle(820.0, 20.0, 3.0);
    assert_eq!(
        parts_with(&(sheet(600.0, 400.0, 0.0, "8 SHEET") + &*second + &*nested)),
        2
    );
}

#[test]
fn plate_of_its_own_colour_is_no_sheet() {
    let outline = sheet(600.0, 400.0, 0.0, "62 5");
    let letter_o =
        "0 ELLIPSE 10 300 20 200 11 40 21 0 40 0.8 ".to_owned() + &*circle(300.0, 200.0, 22.0);
    let screwed = plate() + &*circle(-30.0, -30.0, 3.0);
    for within in [
        letter_o,
        screwed,
        square(0.0, 90.0) + &*square(100.0, 190.0),
    ] {
        let read = read_entities(&(within + &*outline)).unwrap();
        assert!(read.shapes.iter().any(|own| own.bounds().width() == 600.0));
    }
}

#[test]
fn narrow_rim_of_no_usual_size_is_kept_until_it_is_called_a_frame() {
    let drawing = plate() + &*sheet(500.0, 300.0, 0.0, "") + &*sheet(500.0, 300.0, 5.0, "");
    let read = read_entities(&drawing).unwrap();
    assert_eq!(read.shapes.len(), 2);
    read.assert_warns("if it only shows the sheet and its margin, pass --frame");
    assert_near(only(read_as(&drawing, "frame yes")).area(), PLATE, 1e-6);
}

#[test]
fn plate_that_nearly_fills_its_frame_is_no_margin() {
    let drawing = plate() + &*rectangle(-5.0, -5.0, 205.0, 125.0);
    assert_near(only(read_as(&drawing, "frame yes")).area(), PLATE, 1e-6);
}
