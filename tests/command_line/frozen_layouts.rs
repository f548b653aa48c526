//! What the second release added to a layout still has its effect when a frozen sample is posted.

use super::*;

/// A folder that holds the sample as `frozen.json`.
fn holding(frozen: &str) -> TempDir {
    let folder = tempdir().unwrap();
    write(&folder, "frozen.json", frozen);
    folder
}

/// With its programs in `out`.
#[track_caller]
fn posted(frozen: &str) -> TempDir {
    let folder = holding(frozen);
    succeeds(&folder, "post frozen.json --out out");
    folder
}

#[test]
fn drawn_tabs_and_a_parts_own_technique_are_followed() {
    let folder = posted(include_str!("../formats/layout-1-tabs.json"));
    let program = read(&folder, "out/Order 17-sheet-01.nc");
    // A beam starts once after each tab. The lid has two that are drawn, and the tag asks for two.
    for (comment, count) in [
        ("(outline of part 2: lid)", 2),
        ("(outline of part 1: tag)", 2),
        ("(hole/vent of part 2: lid)", 2),
        ("(pierce of part 2: lid)", 1),
        ("(fill of part 2: lid)", 1),
    ] {
        assert_eq!(program.matches(comment).count(), count, "{comment}");
    }
}

#[test]
fn edge_bands_reach_the_paper() {
    let folder = posted(include_str!("../formats/layout-1-banded.json"));
    let paper = read(&folder, "out/setup.html");
    assert!(paper.contains("ABS 2 mm") && paper.contains("ABS 1 mm"));
}

#[test]
fn hot_job_still_knows_the_offcut_that_it_cuts_into() {
    let folder = posted(include_str!("../formats/layout-1-around.json"));
    let frozen = json(&read(&folder, "frozen.json"));
    let again = json(&read(&folder, "out/layout.json"));
    assert_eq!(again["sheets"][0]["spoils"][0], "RWKV6CJ2");
    for key in ["around", "holes"] {
        assert_eq!(again["sheets"][0][key], frozen["sheets"][0][key], "{key}");
    }
}

#[test]
fn excerpt_is_not_taken_for_a_whole_job() {
    let folder = holding(include_str!("../formats/layout-1-excerpt.json"));
    fails(&folder, "post frozen.json --out out", "chosen pieces");
}

#[test]
fn bits_that_are_changed_by_hand_get_a_program_each() {
    let folder = posted(include_str!("../formats/layout-1-bits.json"));
    // The sheet is 12 mm thick. The drill adds 0.2 mm and its point, and the skin is 0.5 mm.
    assert!(read(&folder, "out/sheet-01-1-T2.ngc").contains("Z-13.700"));
    assert!(read(&folder, "out/sheet-01-2-T1.ngc").contains("Z-11.500"));
}

#[test]
fn drag_knife_follows_the_drawing_where_it_lies() {
    let folder = posted(include_str!("../formats/layout-1-knife.json"));
    // The card's corner is drawn at (70, 10), and the holder runs 0.5 mm ahead of the tip.
    assert!(read(&folder, "out/sheet-01.nc").contains("G1 X70.500 Y10.000"));
}

#[test]
fn pieces_from_the_order_book_keep_their_order() {
    let folder = posted(include_str!("../formats/layout-1-owed.json"));
    assert!(read(&folder, "out/labels.html").contains("PO-18"));
}
