//! Programs that are turned to match a plate.

use super::*;

#[test]
fn program_is_turned_about_the_measured_corner() {
    let folder = nested(&format!("lug.dxf:3 --sheet 600x300 {PLASMA}"));
    let square = pierces(&folder, "job/sheet-01.ngc");
    // Either edge, and either unit, tells of a turn whose tangent is 1/40.
    let (sine, cosine) = 0.025_f64.atan().sin_cos();
    for points in [
        "--corner 25.4,-12.7 --edge 425.4,-2.7",
        "--corner 1,-0.5in --edge 20.4,187.3",
    ] {
        succeeds(
            &folder,
            &format!("post job/layout.json {points} --out turned"),
        );
        let turned = pierces(&folder, "turned/sheet-01-crooked.ngc");
        assert_eq!(turned.len(), square.len());
        for (was, is) in square.iter().zip(turned) {
            let x = 25.4 + cosine * was.x - sine * was.y;
            let y = -12.7 + sine * was.x + cosine * was.y;
            assert!((is.x - x).hypot(is.y - y) < 0.003, "{is:?}");
        }
    }
    assert!(read(&folder, "turned/sheet-01-crooked.ngc").contains("\nG3 "));
    succeeds(&folder, "check turned/sheet-01-crooked.ngc");

    let points = "--corner 25.4,-12.7 --edge 425.4,-2.7";
    succeeds(
        &folder,
        &format!("post job/layout.json {points} --from 2.2 --out turned"),
    );
    let whole = pierces(&folder, "turned/sheet-01-crooked.ngc");
    assert_eq!(
        pierces(&folder, "turned/sheet-01-from-2-2-crooked.ngc"),
        whole[3..]
    );
    succeeds(
        &folder,
        &format!("post job/layout.json {points} --only 2 --out some"),
    );
    succeeds(&folder, "check some/sheet-01-only-2-crooked.ngc");
}

#[test]
fn points_that_cannot_be_right_are_refused_and_so_is_a_plate_off_the_table() {
    let flags = "--sheet 600x300 --table 620x320 --keep-out 300,0,40x20";
    let folder = nested(&format!("lug.dxf:2 {flags} {PLASMA}"));
    for (points, words) in [
        ("0,0 --edge 20,0.5", "only 20.006 mm apart"),
        ("500,5 --edge 0,0", "swapped"),
        ("0,0 --edge 400,200", "off both edges"),
        ("0,0 --edge 5,500", "is 300 mm long"),
        ("0,0 --edge far", "as the machine shows them"),
        ("2:0,0 --edge 500,5", "has 1 sheet"),
        ("-40,0 --edge 500,5", "past the 620 x 320 mm table"),
        ("280,0 --edge 600,1", "keep-out zone"),
    ] {
        fails(
            &folder,
            &format!("post job/layout.json --corner {points} --out turned"),
            words,
        );
    }
    assert!(!folder.path().join("turned").exists());
}

#[test]
fn points_are_in_the_machines_own_axes() {
    let flags = "--sheet 600x300 --origin upper-left --axes down,right";
    let folder = nested(&format!("lug.dxf {flags} {PLASMA}"));
    let [x0, y0, ..] = extents(&folder, "job/sheet-01.ngc");
    // The long edge runs along Y.
    succeeds(
        &folder,
        "post job/layout.json --corner 10,20 --edge 10,600 --out turned",
    );
    let [x, y, ..] = extents(&folder, "turned/sheet-01-crooked.ngc");
    assert!((x - x0 - 10.0).hypot(y - y0 - 20.0) < 0.003);
}

#[test]
fn cut_through_the_skeleton_stops_short_of_a_clamp_that_stayed_with_the_table() {
    let flags = "--sheet 600x300 --skeleton 60 --keep-out 0,280,300x20";
    let folder = nested(&format!("bracket.dxf {flags} {PLASMA}"));
    succeeds(
        &folder,
        "post job/layout.json --corner 0,8 --edge 500,8 --out turned",
    );
    let [.., top] = extents(&folder, "turned/sheet-01-crooked.ngc");
    // The clamp starts at 280, and a torch needs 12 mm.
    assert!((260.0..=268.0).contains(&top), "{top}");
}

#[test]
fn refusal_beside_a_clamp_says_how_near_the_head_would_come() {
    let folder = workshop();
    write(&folder, "bar.csv", "name,width,height\nbar,100,280\n");
    let flags = "--sheet 600x300 --margin 10 --rotations 0 --keep-out 0,0,20x300 --lead none";
    succeeds(
        &folder,
        &format!("cut bar.csv {flags} {PLASMA} --effort 0.01 --out job"),
    );
    let [left, ..] = extents(&folder, "job/sheet-01.ngc");
    // With the plate so far to the left, that cut passes 9.05 mm from the clamp's edge.
    let x = 29.05 - left;
    let post = format!("post job/layout.json --corner={x},0 --edge 500,0 --out turned");
    fails(&folder, &post, "with its middle 9 mm from them");
    succeeds(&folder, &format!("{post} --head-radius 8.5"));
}
