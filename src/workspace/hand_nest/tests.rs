use serde_json::{Value, json};

use super::*;
use crate::job::{CutJob, Input};
use crate::nest::Budget;
use crate::pipeline::Start;

/// Two lids of 50 x 40 on a sheet of 300 x 200, of which the first is pinned.
const LIDS: &str = include_str!("../../../tests/formats/nest-1.json");

/// With so many lids, and so many tags of 20 x 20.
fn prepared(draft: &Draft, sheet: &str, [lids, tags]: [usize; 2]) -> Prepared {
    let mut job = CutJob::default();
    for (name, x, y, quantity) in [("lid", 50.0, 40.0, lids), ("tag", 20.0, 20.0, tags)] {
        let outline = [[0.0, 0.0, 0.0], [x, 0.0, 0.0], [x, y, 0.0], [0.0, y, 0.0]];
        let input = Input::from_contours(name, &outline, &[], quantity);
        job.inputs.push(input.unwrap());
    }
    for (name, value) in [
        ("sheet", sheet),
        ("post", "grbl-laser"),
        ("material", "stainless"),
        ("thickness", "2"),
    ] {
        job.set(name, value).unwrap();
    }
    load::prepared_around(&job, draft.zones(), &mut Vec::new()).unwrap()
}

fn nest_of(draft: &Draft) -> Value {
    serde_json::to_value(draft).unwrap()["nests"][0].take()
}

fn followed(stored: &str, sheet: &str, quantities: [usize; 2]) -> Value {
    let mut draft = Draft::read(stored).unwrap();
    let prepared = prepared(&draft, sheet, quantities);
    draft.follow(&prepared, Vec::new()).unwrap();
    nest_of(&draft)
}

fn lying() -> Value {
    nest_of(&Draft::read(LIDS).unwrap())["sheets"][0]["placements"].take()
}

fn in_tray(nest: &Value) -> Vec<&str> {
    let pieces = nest["tray"].as_array().into_iter().flatten();
    pieces.filter_map(|at| at["part"].as_str()).collect()
}

#[test]
fn new_pieces_go_to_the_tray_and_none_moves() {
    let nest = followed(LIDS, "300x200", [3, 2]);
    assert_eq!(nest["sheets"][0]["placements"], lying());
    assert_eq!(in_tray(&nest), ["lid", "tag", "tag"]);
}

#[test]
fn surplus_comes_off_as_many_runs_as_it_must_and_pins_stay() {
    let nest = followed(
        &LIDS.replace("\"repeat\":1", "\"repeat\":3"),
        "300x200",
        [4, 0],
    );
    let sheets = nest["sheets"].as_array().unwrap().iter();
    let sheets: Vec<_> = sheets
        .map(|own| [&own["repeat"], &own["placements"]])
        .collect();
    assert_eq!(json!(sheets), json!([[1, lying()], [2, [lying()[0]]]]));
}

#[test]
fn pieces_of_a_sheet_that_is_no_longer_in_stock_go_to_the_tray() {
    let nest = followed(LIDS, "400x200", [2, 0]);
    assert_eq!(nest["sheets"][0]["width"], 400.0);
    assert_eq!(in_tray(&nest), ["lid", "lid"]);
}

#[test]
fn toolpath_edits_go_to_the_tray_with_their_piece_and_into_any_new_nest() {
    let by_hand = json!({"starts": [[20.0, 0.0]]});
    let stored = LIDS.replace("\"pinned\":true", &format!("\"by_hand\":{by_hand}"));
    let edits = |pieces: &Value| {
        let pieces = pieces.as_array().unwrap().iter();
        pieces
            .filter_map(|at| at.get("by_hand").cloned())
            .collect::<Value>()
    };
    let mut earlier = Draft::read(&stored).unwrap();
    let wider = |draft: &Draft| prepared(draft, "400x200", [2, 0]);
    earlier.follow(&wider(&earlier), Vec::new()).unwrap();
    assert_eq!(edits(&nest_of(&earlier)["tray"]), json!([by_hand]));
    for start in [Start::From(&earlier), Start::Afresh(Some(&earlier))] {
        let budget = Budget::effort(0.001).threads(1);
        let found = Draft::nest(wider(&earlier), start, &budget, |_, _| (), Vec::new());
        let nest = nest_of(&found.unwrap());
        assert_eq!(edits(&nest["sheets"][0]["placements"]), json!([by_hand]));
    }
}

#[test]
fn search_turns_a_part_past_its_angles_only_for_a_pin() {
    for is_pinned in [false, true] {
        let mut draft = Draft::read(LIDS).unwrap();
        let lids = |draft: &Draft| prepared(draft, "300x200", [2, 0]);
        draft.follow(&lids(&draft), Vec::new()).unwrap();
        let mut stored = serde_json::to_value(&draft).unwrap();
        stored["nests"][0]["any_angle"] = json!(["lid"]);
        stored["nests"][0]["sheets"][0]["placements"][0] = json!({
            "part": "lid", "x": 200.0, "y": 100.0, "rotation": 30.0, "mirrored": false, "pinned": is_pinned,
        });
        let earlier = Draft::read(&stored.to_string()).unwrap();
        assert_eq!(earlier.nests[0].turn_warnings().len(), 1);
        let budget = Budget::effort(0.001).threads(1);
        let start = Start::From(&earlier);
        let found = Draft::nest(lids(&earlier), start, &budget, |_, _| (), Vec::new()).unwrap();
        assert_eq!(nest_of(&found).get("any_angle").is_some(), is_pinned);
        assert_eq!(found.nests[0].turn_warnings().len(), usize::from(is_pinned));
    }
}

#[test]
fn no_more_sheets_are_added_than_the_stock_has() {
    let mut draft = Draft::read(LIDS).unwrap();
    let prepared = prepared(&draft, "300x200:2", [2, 0]);
    assert_eq!(draft.add_sheet(0, 0, &prepared).unwrap().sheet, Some(1));
    assert!(draft.spares(0, &prepared).unwrap().is_empty());
    assert!(draft.add_sheet(0, 0, &prepared).is_err());
}

#[test]
fn search_keeps_clear_of_a_drawn_clamp_also_from_scratch() {
    let mut earlier = Draft::read(&LIDS.replace(",\"pinned\":true", "")).unwrap();
    earlier.set_clamps(vec![[0.0, 0.0, 100.0, 200.0]]).unwrap();
    for start in [Start::From(&earlier), Start::Afresh(Some(&earlier))] {
        let prepared = prepared(&earlier, "300x200", [2, 0]);
        let budget = Budget::effort(0.001).threads(1);
        let found = Draft::nest(prepared, start, &budget, |_, _| (), Vec::new()).unwrap();
        assert_eq!(found.zones(), earlier.zones());
        let nest = nest_of(&found);
        let placements = nest["sheets"][0]["placements"].as_array().unwrap();
        assert_eq!(placements.len(), 2);
        assert!(placements.iter().all(|at| at["x"].as_f64() > Some(100.0)));
    }
}
