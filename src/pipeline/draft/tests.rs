//! Stored drafts, and changes to one by hand. It has two lids of 50 x 40 on a sheet of 300 x 200, and the first is pinned.

use serde_json::{Value, json};

use super::*;
use crate::pipeline::{Results, SETUP, deliver};

fn lids() -> Draft {
    Draft::read(include_str!("../../../tests/formats/nest-1.json")).unwrap()
}

/// With an empty sheet of this size after the first.
fn lids_and_a_sheet(width: f64, height: f64) -> Draft {
    let mut draft = lids();
    draft.nests[0].sheets.push(Sheet {
        width,
        height,
        repeat: 1,
        ..Sheet::default()
    });
    draft
}

fn edit(draft: &mut Draft, edit: Value) -> Result<Outcome> {
    draft.nests[0].edit(serde_json::from_value(edit).unwrap())
}

/// For each sheet: how many pieces it has, and how often it is cut.
fn counts(draft: &Draft) -> Vec<(usize, usize)> {
    let sheets = draft.nests[0].sheets.iter();
    sheets
        .map(|own| (own.placements.len(), own.repeat))
        .collect()
}

fn has_clashes(draft: &Draft) -> bool {
    !draft.nests[0].clashes().unwrap().concat().is_empty()
}

fn posted(draft: &Draft) -> Result<Results> {
    let post = crate::post::Post::load("grbl-laser")?;
    deliver(&draft.nested(Path::new(""))?, Some(&post), &[], 1)
}

#[test]
fn frozen_draft_opens_whole_and_is_posted() {
    let frozen = include_str!("../../../tests/formats/nest-1.json");
    let draft = Draft::read(frozen).unwrap();
    let mut written = serde_json::to_value(&draft).unwrap();
    written.as_object_mut().unwrap().remove("diagnostics");
    assert_eq!(
        written,
        serde_json::from_str::<serde_json::Value>(frozen).unwrap()
    );
    let post = crate::post::Post::load("grbl-laser").unwrap();
    let results =
        crate::pipeline::deliver(&draft.nested(Path::new("")).unwrap(), Some(&post), &[], 1)
            .unwrap();
    assert_eq!(results.nests[0].parts, 2);
}

#[test]
fn draft_with_a_part_far_off_its_sheet_is_refused() {
    let mut stored: serde_json::Value =
        serde_json::from_str(include_str!("../../../tests/formats/nest-1.json")).unwrap();
    stored["nests"][0]["sheets"][0]["placements"][0]["x"] = 1e12.into();
    let error = Draft::read(&stored.to_string()).err().unwrap();
    assert!(
        error
            .message()
            .ends_with("the limits are -200000 and 200000"),
        "{error}"
    );
}

#[test]
fn frozen_draft_with_a_tray_and_a_clamp_opens_whole() {
    let frozen = include_str!("../../../tests/formats/nest-1-by-hand.json");
    let draft = Draft::read(frozen).unwrap();
    assert_eq!(
        serde_json::to_value(&draft).unwrap(),
        serde_json::from_str::<Value>(frozen).unwrap()
    );
    assert_eq!(posted(&draft).unwrap().nests[0].parts, 1);
}

#[test]
fn frozen_draft_that_was_posted_opens_whole_and_keeps_its_edits() {
    let frozen = include_str!("../../../tests/formats/nest-1-posted.json");
    let draft = Draft::read(frozen).unwrap();
    assert_eq!(
        serde_json::to_value(&draft).unwrap(),
        serde_json::from_str::<Value>(frozen).unwrap()
    );
    let warnings = crate::diagnostic::worded(&posted(&draft).unwrap().warnings);
    let is_of_the_skip = |warning: &String| warning.contains("is skipped");
    assert!(warnings.iter().any(is_of_the_skip), "{warnings:?}");
}

#[test]
fn pieces_that_are_sent_one_by_one_do_not_stack() {
    let mut draft = lids_and_a_sheet(300.0, 200.0);
    for piece in [0, 1] {
        let sent = json!({ "edit": "send", "sheet": 0, "pieces": [0], "to": 1 });
        assert_eq!(edit(&mut draft, sent).unwrap().pieces, [piece]);
    }
    assert_eq!(counts(&draft), [(0, 1), (2, 1)]);
    assert!(!has_clashes(&draft));
    assert_eq!(posted(&draft).unwrap().layouts[0].sheets.len(), 1);
}

#[test]
fn piece_that_finds_no_room_stays() {
    let mut draft = lids_and_a_sheet(70.0, 55.0);
    let both = json!({ "edit": "send", "sheet": 0, "pieces": [0, 1], "to": 1 });
    assert_eq!(edit(&mut draft, both).unwrap().stayed, 1);
    let last = json!({ "edit": "send", "sheet": 0, "pieces": [0], "to": 1 });
    let error = edit(&mut draft, last).unwrap_err();
    assert!(error.message().starts_with("no free place"), "{error}");
    assert_eq!(counts(&draft), [(1, 1), (1, 1)]);
}

#[test]
fn piece_goes_from_one_run_of_a_repeated_sheet() {
    let mut draft = lids_and_a_sheet(300.0, 200.0);
    draft.nests[0].sheets[0].repeat = 3;
    let sent = json!({ "edit": "send", "sheet": 0, "pieces": [1], "to": 1 });
    assert_eq!(edit(&mut draft, sent).unwrap().sheet, Some(2));
    assert_eq!(counts(&draft), [(2, 2), (1, 1), (1, 1)]);
}

#[test]
fn tray_takes_and_gives_a_piece_for_each_run() {
    let mut draft = lids();
    draft.nests[0].sheets[0].repeat = 3;
    edit(
        &mut draft,
        json!({ "edit": "to-tray", "sheet": 0, "pieces": [1] }),
    )
    .unwrap();
    assert_eq!(draft.nests[0].tray.len(), 3);
    let taken = json!({ "edit": "from-tray", "sheet": 0, "part": "lid", "near": [200, 100] });
    edit(&mut draft, taken).unwrap();
    assert_eq!(counts(&draft), [(2, 3)]);
    assert!(draft.nests[0].tray.is_empty());
    // Turned a quarter, it lies left of its origin.
    let at = &draft.nests[0].sheets[0].placements[1];
    assert!((at.x - 220.0).hypot(at.y - 75.0) < 1e-9, "{at:?}");
}

#[test]
fn pieces_that_are_not_there_are_refused() {
    for pieces in [json!([]), json!([2]), json!([1, 1])] {
        let asked = json!({ "edit": "to-tray", "sheet": 0, "pieces": pieces });
        let error = edit(&mut lids(), asked).unwrap_err();
        assert_eq!(error.message(), "there is no part there");
    }
}

#[test]
fn tray_holds_up_programs_until_it_is_left_out_and_the_papers_say_so() {
    let mut draft = lids();
    edit(
        &mut draft,
        json!({ "edit": "to-tray", "sheet": 0, "pieces": [1] }),
    )
    .unwrap();
    let error = posted(&draft).err().unwrap();
    assert_eq!(error.message(), "the tray holds 1 part");

    edit(
        &mut draft,
        json!({ "edit": "leave-out", "is_left_out": true }),
    )
    .unwrap();
    let results = posted(&draft).unwrap();
    assert_eq!(results.nests[0].parts, 1);
    let mut files = results.files.iter();
    let (_, page) = files.find(|(path, _)| path.ends_with(SETUP)).unwrap();
    assert!(page.contains("Left out of this nest, and not cut: 1 × lid"));

    edit(
        &mut draft,
        json!({ "edit": "to-tray", "sheet": 0, "pieces": [0] }),
    )
    .unwrap();
    let error = posted(&draft).err().unwrap();
    assert_eq!(error.message(), "the tray holds 2 parts");
}

#[test]
fn part_takes_another_angle_only_once_that_is_allowed() {
    let mut draft = lids();
    let mut placements = draft.nests[0].sheets[0].placements.clone();
    placements[1].x = 150.0;
    placements[1].rotation = 30.0;
    let error = draft.nests[0]
        .arrange(vec![placements.clone()])
        .unwrap_err();
    assert_eq!(error.message(), "lid may not be turned or flipped so");

    edit(
        &mut draft,
        json!({ "edit": "allow-any-angle", "parts": ["lid"] }),
    )
    .unwrap();
    draft.nests[0].arrange(vec![placements]).unwrap();
    assert_eq!(posted(&draft).unwrap().nests[0].parts, 2);
}

#[test]
fn clamp_hatches_what_is_under_it_and_leaves_the_jobs_own_zones() {
    let mut draft = lids();
    let flaw = crate::geometry::Contour::circle((250.0, 150.0).into(), 5.0);
    draft.nests[0].sheets[0].form.keep_out.push(flaw.clone());
    draft.set_clamps(vec![[10.0, 90.0, 30.0, 120.0]]).unwrap();
    assert_eq!(draft.nests[0].clashes().unwrap(), [[1]]);
    assert!(posted(&draft).is_err());

    draft.set_clamps(Vec::new()).unwrap();
    assert_eq!(draft.nests[0].sheets[0].form.keep_out, [flaw]);
    assert!(!has_clashes(&draft));
    for odd in [
        [0.0, 0.0, 0.5, 9.0],
        [9.0, 9.0, 0.0, 0.0],
        [0.0, 0.0, 1e9, 9.0],
    ] {
        assert!(draft.set_clamps(vec![odd]).is_err());
    }
}

#[test]
fn offcut_is_the_plate_beyond_the_parts_and_their_leads() {
    let leftovers = crate::settings::Leftovers {
        least: (100.0, 100.0),
        ..Default::default()
    };
    let offcuts = lids().nests[0].offcuts(0, &leftovers, None).unwrap();
    let stored = serde_json::to_value(offcuts).unwrap();
    let shapes: Vec<crate::geometry::Shape> =
        serde_json::from_value(stored["offcuts"].clone()).unwrap();
    let [offcut] = &shapes[..] else {
        panic!("{stored}");
    };
    let bounds = offcut.bounds();
    assert_eq!([bounds.y0, bounds.x1, bounds.y1], [0.0, 300.0, 200.0]);
    assert!((45.15..52.0).contains(&bounds.x0), "{bounds}");
}

#[test]
fn draft_that_was_arranged_by_hand_says_so_and_no_other_does() {
    let frozen = include_str!("../../../tests/formats/nest-1-arranged.json");
    let arranged = Draft::read(frozen).unwrap();
    assert!(arranged.has_hand_work());
    assert_eq!(serde_json::to_value(arranged).unwrap()["is_arranged"], true);
    let plain = Draft::read(&frozen.replace("\"is_arranged\":true,", "")).unwrap();
    assert!(!plain.has_hand_work());
    assert!(
        !serde_json::to_string(&plain)
            .unwrap()
            .contains("is_arranged")
    );
}
