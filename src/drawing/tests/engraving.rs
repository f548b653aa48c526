//! Fills, lettering, and lines that are picked.

use super::*;
use crate::geometry::{Chain, union_of};

/// On a stroked 100 x 60 plate.
fn painted(shapes: &str) -> Read {
    let plate = r#"<rect width="100" height="60" fill="none" stroke="red"/>"#;
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="60mm" viewBox="0 0 200 60">{plate}{shapes}</svg>"#
    );
    read_with(svg.as_bytes(), &options("")).unwrap()
}

fn engraved(read: &Read) -> f64 {
    read.parts
        .iter()
        .flat_map(|part| &part.fills)
        .map(|fill| fill.shape.area())
        .sum()
}

#[test]
fn paint_is_engraved_as_it_looks_and_only_on_its_part() {
    for (shapes, area) in [
        (r#"<circle cx="100" cy="30" r="10"/>"#, 50.0 * PI),
        (
            r#"<rect x="10" y="10" width="20" height="20"/><rect x="20" y="10" width="20" height="20" fill="gray"/>"#,
            600.0,
        ),
        (
            r#"<rect x="10" y="10" width="20" height="20"/><circle cx="20" cy="20" r="5" fill="white"/>"#,
            400.0 - 25.0 * PI,
        ),
        (r#"<path d="M10 10h20v20h-20zM15 15h10v10h-10z"/>"#, 400.0),
        (
            r#"<path d="M10 10h20v20h-20zM15 15h10v10h-10z" fill-rule="evenodd"/>"#,
            300.0,
        ),
        (
            r#"<rect x="10" y="10" width="20" height="20"/><circle cx="20" cy="20" r="5" fill="none" stroke="red"/>"#,
            400.0 - 25.0 * PI,
        ),
    ] {
        let read = painted(shapes);
        assert_eq!(read.parts.len(), 1, "{shapes}");
        assert_near(engraved(&read), area, 0.2);
    }
}

#[test]
fn paint_beside_the_outlines_or_all_over_one_is_a_part() {
    let read =
        painted(r#"<rect width="100" height="60" fill="gray"/><circle cx="150" cy="30" r="20"/>"#);
    assert_eq!((read.parts.len(), engraved(&read)), (2, 0.0));
}

#[test]
fn strokes_of_several_colours_are_each_named() {
    let read = painted(
        r#"<g fill="none"><circle cx="20" cy="20" r="5" stroke="blue"/><circle cx="50" cy="20" r="5" stroke="lime"/></g>"#,
    );
    read.assert_warns(
        r#"1 shape of colour "blue", 1 shape of colour "green", 1 shape of colour "red""#,
    );
}

fn marked(entities: &str) -> Rect {
    let read = read_entities(&(square(-100.0, 100.0) + entities)).unwrap();
    assert!(read.parts[0].shape.holes().is_empty());
    union_of(read.parts[0].marks().map(Chain::bounds))
}

#[test]
fn text_on_a_marking_layer_is_lettered_where_it_is_aligned() {
    // At this height a letter is 4 wide, and 6 from the next.
    for (entity, expected) in [
        ("TEXT 10 10 20 20 40 8 1 HOH", [10.0, 20.0, 26.0, 28.0]),
        ("TEXT 10 10 20 20 40 8 1 H%%176H", [10.0, 20.0, 26.0, 28.0]),
        (
            "TEXT 10 99 20 99 11 10 21 20 72 1 73 2 40 8 1 HOH",
            [2.0, 16.0, 18.0, 24.0],
        ),
        (
            "TEXT 10 10 20 20 40 8 50 90 41 2 1 %%uHOH",
            [2.0, 20.0, 10.0, 52.0],
        ),
        (
            "TEXT 10 10 20 20 11 50 21 20 72 5 40 8 1 HOH",
            [10.0, 20.0, 50.0, 28.0],
        ),
        (
            r"MTEXT 10 10 20 20 40 8 71 3 44 1.2 1 {\fArial|b1;HOH}\PH",
            [-6.0, -4.0, 10.0, 20.0],
        ),
    ] {
        let found = marked(&format!("0 {entity} 8 SCRIBE"));
        assert_bounds(&Contour::rectangle(found).into(), expected);
    }
    assert_eq!(
        marked("0 TEXT 8 0 10 10 20 20 40 8 1 HOH 0 TEXT 8 TEXT 10 10 20 40 40 8 1 note"),
        Rect::ZERO
    );
}

#[test]
fn closed_stroke_letters_are_marks_and_a_hole_out_of_their_row_stays_one() {
    let open = lines(&[(10.0, 20.0), (10.0, 10.0), (15.0, 10.0)])
        + &*lines(&[(26.0, 20.0), (29.0, 10.0), (32.0, 20.0)]);
    let closed = polygon([(18.0, 10.0), (23.0, 10.0), (23.0, 20.0), (18.0, 20.0)]);
    let read = read_entities(
        &[
            square(0.0, 100.0),
            open,
            closed.clone(),
            rectangle(40.0, 30.0, 45.0, 40.0),
        ]
        .concat(),
    )
    .unwrap();
    assert_eq!(
        (
            read.parts[0].shape.holes().len(),
            read.parts[0].marks().count()
        ),
        (1, 3)
    );
    read.assert_warns("look like letters");
    assert_eq!(
        only(read_entities(&(square(0.0, 100.0) + &*closed)))
            .holes()
            .len(),
        1
    );
}

#[test]
fn pick_takes_one_run_of_joined_lines() {
    let entities = [square(0.0, 100.0), square(10.0, 20.0), square(30.0, 40.0)].concat();
    let part = &read_as(&entities, "line 15,10.2=mark").unwrap().parts[0];
    assert_eq!(part.shape.holes().len(), 1);
    assert_near(part.marks().map(Chain::length).sum(), 40.0, 1e-9);
}

#[test]
fn white_that_overhangs_engraving_is_a_gap_in_it_and_no_hole() {
    let shapes = r#"<rect x="10" y="10" width="20" height="20"/><circle cx="30" cy="20" r="5" fill="white"/>"#;
    let read = painted(shapes);
    assert_near(engraved(&read), 400.0 - 12.5 * PI, 0.1);
    assert!(read.shapes[0].holes().is_empty());
    read.assert_warns("took 1 white shape partly on engraving");
}

#[test]
fn white_within_an_engraved_border_is_a_hole() {
    let border = r#"<path d="M5 5h90v50h-90zM7 7h86v46h-86z" fill-rule="evenodd"/>"#;
    let read = painted(&[border, r#"<circle cx="50" cy="30" r="5" fill="white"/>"#].concat());
    assert_near(engraved(&read), 90.0 * 50.0 - 86.0 * 46.0, 0.1);
    assert_near(read.shapes[0].area(), 6000.0 - 25.0 * PI, 0.1);
}
