//! Signs, drawn tabs, single parts of a drawing, and detail that is too fine.

use super::*;

const LASER: &str =
    "--sheet 500x300 --post grbl-laser --kerf 0.2 --feed 1000 --effort 0.01 --out out";

fn draw(folder: &TempDir, body: &str) {
    let page =
        r#"xmlns="http://www.w3.org/2000/svg" width="300mm" height="100mm" viewBox="0 0 300 100""#;
    write(folder, "a.svg", &format!("<svg {page}>{body}</svg>"));
}

fn warnings(folder: &TempDir, arguments: &str) -> String {
    let output = kerfline(folder, arguments);
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

/// 100 by 60, with a gap of 2 in its foot and one of 1 in its right side.
const TABBED: &str = r#"<path fill="none" stroke="red" d="M32 100H100V71M100 70V40H0V100H30"/>"#;

#[test]
fn layout_whose_drawn_tab_has_a_negative_width_is_refused() {
    let folder = workshop();
    draw(&folder, TABBED);
    succeeds(&folder, &format!("cut a.svg --keep-tabs 2.1 {LASER}"));
    let mut layout = json(&read(&folder, "out/layout.json"));
    layout["parts"][0]["tabs"][0]["width"] = (-2).into();
    write(&folder, "damaged.json", &layout.to_string());
    fails(
        &folder,
        "post damaged.json --out again",
        "the width of a drawn tab is -2",
    );
}

#[test]
fn drawn_tabs_are_left_uncut_by_a_beam_however_the_part_lies() {
    let folder = workshop();
    draw(&folder, TABBED);
    is_refused(
        &folder,
        "a.svg --sheet 500x300 --post grbl-laser --kerf 0.2 --feed 1000",
        &["--keep-tabs 2.1mm"],
    );
    succeeds(
        &folder,
        &format!("cut a.svg:6 --keep-tabs 2.1 --mirror --lead none {LASER}"),
    );
    let expected = 6.0 * (320.0 + 0.2 * std::f64::consts::PI - 2.2 - 1.2);
    for _ in ["as it is cut", "posted again"] {
        let found = json(&succeeds(&folder, "check out/sheet-01.nc --json"));
        assert_eq!(found["pierces"], 12);
        assert!(
            (found["cut_length"].as_f64().unwrap() - expected).abs() < 0.05,
            "{found}"
        );
        succeeds(
            &folder,
            "post out/layout.json --post grbl-laser --order travel --out out",
        );
    }
    let layout = json(&read(&folder, "out/layout.json"));
    assert_eq!(layout["parts"][0]["tabs"].as_array().unwrap().len(), 2);
}

#[test]
fn router_lifts_over_drawn_tabs_where_they_are_drawn() {
    let folder = workshop();
    draw(&folder, TABBED);
    let router = "--sheet 500x300 --post grbl-router --material plywood --thickness 6 --kerf 6 --tab-height 2 --rotations 0";
    succeeds(
        &folder,
        &format!("cut a.svg --keep-tabs 3 {router} --effort 0.01 --out out"),
    );
    let layout = json(&read(&folder, "out/layout.json"));
    let placed = &layout["sheets"][0]["placements"][0];
    let x = placed["x"].as_f64().unwrap();
    let program = read(&folder, "out/sheet-01.nc");
    // The tab in the foot, and half a bit on either side.
    for end in [27.0, 35.0] {
        assert!(program.contains(&format!("X{}", x + end)), "{program}");
    }
}

#[test]
fn drawn_tabs_do_not_go_with_shared_edges() {
    let folder = workshop();
    draw(&folder, TABBED);
    let job = "a.svg --keep-tabs 3 --common-line --sheet 500x300 --post grbl-laser --kerf 0.2 --feed 1000";
    is_refused(&folder, job, &["tabs", "--common-line"]);
}

#[test]
fn parts_of_one_drawing_get_their_own_quantities_and_keep_their_names() {
    let folder = workshop();
    draw(
        &folder,
        r#"<circle cx="20" cy="20" r="10"/><circle cx="60" cy="20" r="15"/><circle cx="110" cy="20" r="20"/>"#,
    );
    succeeds(
        &folder,
        &format!("cut a.svg:2 --part-quantity 1=0 --part-quantity 110,80=3 {LASER}"),
    );
    let layout = json(&read(&folder, "out/layout.json"));
    let parts = layout["parts"].as_array().unwrap().iter();
    let found: Vec<_> = parts
        .map(|part| format!("{} {}", part["id"], part["quantity"]))
        .collect();
    assert_eq!(found, [r#""a-2" 2"#, r#""a-3" 6"#]);
}

#[test]
fn detail_too_fine_for_the_kerf_is_shown_by_inspect_and_told_by_cut() {
    let folder = workshop();
    draw(
        &folder,
        r#"<rect width="100" height="100"/><g fill="white"><circle cx="50" cy="89" r="10"/><circle cx="20" cy="20" r=".5"/></g>"#,
    );
    assert_eq!(warnings(&folder, "inspect a.svg"), "");
    let cut = format!("cut a.svg --sheet 500x300 {PLASMA} --kerf 1.5 --effort 0.01 --out out");
    for command in ["inspect a.svg --kerf 1.5 --picture read.svg", &cut] {
        let said = warnings(&folder, command);
        assert!(
            said.contains("1 hole too narrow for the 1.5 mm kerf"),
            "{said}"
        );
        assert!(
            said.contains(
                "1 web thinner than the 1.5 mm kerf, which may burn through, at (50.00, 0.50)"
            ),
            "{said}"
        );
    }
    assert!(read(&folder, "read.svg").contains("1 web thinner"));
}
