use super::*;

#[track_caller]
fn assert_all_mean(expected: Meaning, names: &str) {
    for name in names.split('|') {
        assert_eq!(meaning(name), expected, "{name}");
    }
}

#[test]
fn pockets_and_depths_are_known_in_the_usual_languages() {
    assert_all_mean(
        Meaning::Blind,
        "POCKET_D6|Pocket|pockets 2|HingePocket|Dado 8mm|Rebate|rabbet-3/8|Groove|DRILL_D12|DEPTH 5|5mm deep|CUT_Z-6|\
        Drill 5x12|Counterbore|C'Bore|counter sink|Shelf pins|Blind holes|not through|Tasche|Frästasche|Nut 4mm|Tiefe 3,5|\
        Sacklöcher|Poche|Rainure|Cajera|Карман|MILL: 2 Md: -5.5|pocket engrave",
    );
}

#[test]
fn names_of_cuts_are_not_taken_for_anything_else() {
    assert_all_mean(
        Meaning::Plain,
        "0|Layer 1|Cut|Through pocket|DRILL_D5_THRU|Durchbrüche|Drill 5mm|Nut holes|3D-1|2D|Z0|D1204|full depth|\
        a3d5f9c2-77|centre holes|bend relief|TEXT_CUT|Market stall|Sketch|Profile|IV_OUTER_PROFILE|IV_INTERIOR_PROFILES|\
        OUTER_PROFILES|OUTER_LOOP|INTERIOR_LOOPS|SHEETMETAL_CUT_LINES|SLD-0|Visible (ISO)",
    );
}

#[test]
fn any_word_for_working_the_surface_makes_marks() {
    assert_all_mean(
        Meaning::Marked,
        "GEOMETRY-ENGRAVING|logo etch|LaserEngrave|Lasergravur|Gravure 2|hole marks|part text|ETCH_D0.2|score, do not cut|\
        IV_BEND_DOWN|IV_MARK_SURFACE|SHEETMETAL_BEND_LINES_UP|BendLinesDown|SCRIBE",
    );
}

#[test]
fn what_cad_programs_export_beside_the_cut_is_left_out() {
    assert_all_mean(
        Meaning::Ignored,
        "IV_FEATURE_PROFILES|IV_FEATURE_PROFILES_DOWN|IV_ALTREP_BACK|IV_TOOL_CENTER_DOWN|IV_ARC_CENTERS|IV_TANGENT|\
        IV_UNCONSUMED_SKETCHES|IV_ROLL_TANGENT|BEND_EXTENT|UP_FEATURES|DOWN_CENTERLINES|SHEETMETAL_CBORE_CSINK_DOW|\
        SHEETMETAL_BEND_TANGENT_LI|Forming Tools|Bounding Box|Hidden Edges|DefPoints|Bemaßung|DO NOT CUT|NoCut",
    );
}

#[test]
fn name_that_speaks_both_ways_is_doubted() {
    assert_all_mean(
        Meaning::Doubted,
        "cut and engrave|centre plate|Dimensions top view",
    );
}

#[test]
fn depth_is_the_number_beside_its_sign_and_never_a_width() {
    for (name, expected) in [
        ("POCKET_D6", Some(6.0)),
        ("Tiefe 3,5", Some(3.5)),
        ("6mm bit 12 mm deep", Some(12.0)),
        ("depth 1/4\"", Some(6.35)),
        ("DRILL_D18_Z-12", Some(12.0)),
        ("Dado 18mm", None),
    ] {
        assert_eq!(Blind::named(name).unwrap().depth(1.0), expected, "{name}");
    }
}

#[test]
fn floor_is_sure_only_where_the_number_can_be_nothing_else() {
    for (name, expected) in [
        ("Pocket depth 6", Floor::At(6.0)),
        ("DRILL_D5_Z-12", Floor::At(12.0)),
        ("6mm bit 12 mm deep", Floor::At(12.0)),
        ("POCKET_D6", Floor::Among(vec![6.0])),
        ("Dado 8mm", Floor::Among(vec![8.0])),
        ("Drill 5x12", Floor::Among(vec![5.0, 12.0])),
        ("Pocket 6mm bit", Floor::Among(vec![])),
        ("Pocket 2", Floor::Among(vec![])),
        ("POCKET_D6_5", Floor::Among(vec![])),
        ("Pocket depth 1 1/2", Floor::Among(vec![])),
        ("Pocket 6_5mm", Floor::Among(vec![])),
        ("CUT_Z-6", Floor::Among(vec![])),
        ("POCKET_D6_BACK", Floor::Unworkable),
        ("Horizontal drill 8x30", Floor::Unworkable),
    ] {
        assert_eq!(Floor::named(name, 1.0), expected, "{name}");
    }
}
