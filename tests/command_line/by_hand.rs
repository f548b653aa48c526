//! Toolpath edits in a layout, as `post` follows them.

use serde_json::json;

use super::*;

const LASER: &str = "--post grbl-laser --material mild-steel --thickness 3";
const ROUTER: &str = "--post linuxcnc-router --material aluminium --thickness 2";

const JOB: &str = r#"format = 1
sheet = ["900x400"]
rotations = "free"
mirror = true
effort = 0.01
[[part]]
file = "frame.dxf"
units = "mm"
quantity = 3
[[part]]
name = "disc"
shape = "disc d=40"
"#;

/// Five corners, and a round hole.
fn frame() -> String {
    let corners = [(0, 0), (160, 0), (160, 100), (40, 130), (0, 100)];
    let corners = corners.map(|(x, y)| format!("10 {x} 20 {y}")).join(" ");
    let entities = format!("0 LWPOLYLINE 8 0 90 5 70 1 {corners} 0 CIRCLE 8 0 10 85 20 55 40 35");
    format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF ").replace(' ', "\n")
}

/// Three frames, of which the second is turned and the third mirrored too, and a disc in the hole of the first. They are
/// to be cut from right to left.
fn placements() -> Value {
    let frame = |piece: usize, x: f64, y: f64, rotation: f64| {
        let by_hand = json!({
            "turn": 4 - piece,
            "starts": [[70, 0], [85, 90]],
            "tabs": [{"at": [160, 50]}, {"at": [0, 40], "width": 3}],
        });
        json!({
            "part": "frame", "piece": piece, "x": x, "y": y, "rotation": rotation,
            "mirrored": piece == 3, "by_hand": by_hand,
        })
    };
    let disc = json!({
        "part": "disc", "piece": 4, "x": 115, "y": 85, "rotation": 0, "mirrored": false,
        "by_hand": {"turn": 4},
    });
    let frames = [
        frame(1, 30.0, 30.0, 0.0),
        frame(2, 400.0, 60.0, 37.0),
        frame(3, 700.0, 300.0, 90.0),
    ];
    frames.into_iter().chain([disc]).collect()
}

/// With the edited layout in `edited.json`.
fn edited(machine: &str, change: impl FnOnce(&mut Value)) -> TempDir {
    let folder = workshop();
    write(&folder, "frames.toml", JOB);
    write(&folder, "frame.dxf", &frame());
    succeeds(&folder, &format!("cut frames.toml {machine} --out job"));
    let mut layout = json(&read(&folder, "job/layout.json"));
    layout["sheets"][0]["placements"] = placements();
    change(&mut layout["sheets"][0]["placements"]);
    write(&folder, "edited.json", &layout.to_string());
    folder
}

/// The warnings.
#[track_caller]
fn post(folder: &TempDir, arguments: &str) -> String {
    json(&succeeds(folder, &format!("post {arguments} --json")))["warnings"].to_string()
}

fn order(folder: &TempDir, name: &str) -> Vec<u64> {
    let layout = json(&read(folder, &format!("{name}/layout.json")));
    let placements = layout["sheets"][0]["placements"].as_array().unwrap().iter();
    placements.map(|at| at["piece"].as_u64().unwrap()).collect()
}

/// Whether a move of the program ends at this point.
fn stops_at(folder: &TempDir, program: &str, point: [f64; 2]) -> bool {
    let check = json(&succeeds(
        folder,
        &format!("check {program} --json --moves"),
    ));
    let is_there =
        |step: &Value| (0..2).all(|i| (step["to"][i].as_f64().unwrap() - point[i]).abs() < 0.002);
    check["moves"].as_array().unwrap().iter().any(is_there)
}

/// The first frame's start, and both ends of its wide tab, with a kerf of 2 mm.
#[track_caller]
fn assert_edits_in(folder: &TempDir, program: &str) {
    for point in [[100.0, 29.0], [29.0, 67.5], [29.0, 72.5]] {
        assert!(stops_at(folder, program, point), "{program}: {point:?}");
    }
}

#[test]
fn edits_outlast_other_settings_a_restart_and_chosen_pieces() {
    let folder = edited(PLASMA, |_| ());
    let warnings = post(&folder, "edited.json --out first");
    assert!(
        warnings.contains("frame: piece 1: the order is changed, so that it is cut after piece 4"),
        "{warnings}"
    );
    assert_eq!(order(&folder, "first"), [3, 2, 4, 1]);

    let others = "--kerf 2 --feed 2500 --lead-length 6 --tabs 2 --order travel";
    post(&folder, &format!("first/layout.json {others} --out second"));
    assert_eq!(order(&folder, "second"), [3, 2, 4, 1]);
    assert_edits_in(&folder, "second/sheet-01.ngc");

    let warnings = post(&folder, "second/layout.json --out third");
    assert!(warnings.contains("the order is changed"), "{warnings}");
    let [second, third] =
        ["second", "third"].map(|own| read(&folder, &format!("{own}/sheet-01.ngc")));
    assert_eq!(second, third);

    post(&folder, "second/layout.json --from 4 --out rest");
    assert_edits_in(&folder, "rest/sheet-01-from-4.ngc");
    post(&folder, "second/layout.json --from 1.2 --out later");
    assert_edits_in(&folder, "later/sheet-01-from-1-2.ngc");
    post(&folder, "second/layout.json --only 1 --out again");
    assert_edits_in(&folder, "again/sheet-01-only-1.ngc");
}

#[test]
fn skipped_contours_are_in_the_warnings_and_on_the_setup_sheet() {
    let folder = edited(PLASMA, |placements| {
        placements[0]["by_hand"]["skips"] = json!([[50, 55]]);
        placements[1]["by_hand"]["skips"] = json!([[160, 10]]);
    });
    let warnings = post(&folder, "edited.json --out out");
    let hole =
        "piece 1: its hole at (115.00, 85.00) is skipped, but piece 4 is still cut out of it";
    assert!(warnings.contains(hole), "{warnings}");
    assert!(warnings.contains("piece 2: its outline is skipped, so it stays in the sheet"));
    let setup = read(&folder, "out/setup.html");
    assert!(setup.contains("<td>frame</td><td>1</td><td>The hole at 115, 85 mm</td>"));
    assert!(setup.contains("<td>frame</td><td>2</td><td>The outline"));
    // Three for each outline with its two tabs, and one for each hole and the disc.
    let check = json(&succeeds(&folder, "check out/sheet-01.ngc --json"));
    assert_eq!(check["pierces"], 2 * 3 + 2 + 1);
}

#[test]
fn search_that_goes_on_keeps_the_edits_of_pieces_that_stay() {
    let folder = edited(PLASMA, |placements| placements[0]["pinned"] = true.into());
    post(&folder, "edited.json --out first");
    succeeds(
        &folder,
        &format!("cut frames.toml {PLASMA} --resume first --out second"),
    );
    let layout = json(&read(&folder, "second/layout.json"));
    let placements = layout["sheets"][0]["placements"].as_array().unwrap();
    let pinned = placements.iter().find(|at| at["pinned"] == true).unwrap();
    assert_eq!(pinned["by_hand"]["turn"], 3);
    for frame in placements.iter().filter(|at| at["part"] == "frame") {
        assert_eq!(frame["by_hand"]["tabs"][1]["width"], 3.0);
    }
}

#[test]
fn edits_outside_their_limits_are_refused() {
    let folder = edited(PLASMA, |_| ());
    let mut layout = json(&read(&folder, "edited.json"));
    for (by_hand, words) in [
        (json!({"turn": 0}), "the turn of a piece is 0"),
        (
            json!({"tabs": [{"at": [0, 0], "width": 0}]}),
            "the width of a tab is 0",
        ),
        (
            json!({"skips": vec![[0, 0]; 1001]}),
            "the number of edits to one piece is 1001",
        ),
        (json!({"starts": [[1e300, 0]]}), "a coordinate of an edit"),
        (json!({"skip": [[0, 0]]}), "unknown field `skip`"),
    ] {
        layout["sheets"][0]["placements"][0]["by_hand"] = by_hand;
        write(&folder, "bad.json", &layout.to_string());
        fails(&folder, "post bad.json --out out", words);
    }
}

#[test]
#[ignore = "needs the judge, which JUDGE names"]
fn judge_passes_moved_leads_added_tabs_and_another_order() {
    let judge = std::env::var_os("JUDGE").expect("JUDGE must name the judge");
    let finishing = format!("{ROUTER} --finish 0.3 --direction conventional --dog-bones");
    for (machine, flags) in [
        (PLASMA, "--tabs --plasma"),
        (LASER, "--tabs"),
        (ROUTER, "--tabs --router"),
        (&finishing, "--tabs --router"),
    ] {
        let folder = edited(machine, |_| ());
        let warnings = post(&folder, "edited.json --out out");
        assert!(
            !warnings.contains("the start") && !warnings.contains("the tab"),
            "{warnings}"
        );
        assert_eq!(order(&folder, "out"), [3, 2, 4, 1]);
        let output = std::process::Command::new(&judge)
            .arg("cut")
            .arg(folder.path().join("out"))
            .args(flags.split(' '))
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success(), "{machine}: {said}");
    }
}
