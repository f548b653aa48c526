//! A machine's chart, its test pieces, and the shop's names for materials.

use super::machines::{assert_near, cut_lug, inch_shop};
use super::*;

const ROW: &str = "--machine torch --material A36 --thickness 10ga";

/// The moves that cut, each with its feed.
fn cuts(folder: &TempDir, program: &str, post: &str) -> Vec<Value> {
    let check = json(&succeeds(
        folder,
        &format!("check {program} --post {post} --json --moves"),
    ));
    let moves = check["moves"].as_array().unwrap();
    moves
        .iter()
        .filter(|step| step["cuts"] == true)
        .cloned()
        .collect()
}

#[test]
fn square_s_path_is_two_inches_whatever_the_chart_says() {
    let folder = inch_shop();
    for kerf in ["0.03", "0.09"] {
        succeeds(
            &folder,
            &format!("calibrate kerf {ROW} --kerf {kerf} --out test"),
        );
        let along = |step: &Value, axis: usize| {
            (step["to"][axis].as_f64().unwrap() - step["from"][axis].as_f64().unwrap()).abs()
        };
        let moves = cuts(&folder, "test/kerf-test-sheet-01.nc", "firecontrol");
        for axis in [0, 1] {
            let sides = moves
                .iter()
                .filter(|step| along(step, 1 - axis) > 20.0)
                .map(|step| step["to"][axis].as_f64().unwrap());
            let across = sides.clone().fold(0.0, f64::max) - sides.fold(f64::MAX, f64::min);
            assert!((across - 50.8).abs() < 0.01, "{across}");
        }
    }
}

#[test]
fn measured_kerf_holds_for_the_next_job_on_that_machine_alone() {
    let folder = inch_shop();
    succeeds(&folder, "machine copy torch twin");
    let before = cut_lug(&folder, ROW);
    for _ in 0..2 {
        succeeds(&folder, &format!("calibrate kerf {ROW} --measured 1.93"));
    }
    let output = kerfline(
        &folder,
        &format!("cut lug.dxf {ROW} --effort 0.01 --out out"),
    );
    assert!(!String::from_utf8_lossy(&output.stderr).contains("starting values"));
    let after = json(&read(&folder, "out/layout.json"));
    assert_near(&after["kerf"], 0.07 * 25.4);
    assert!((after["feed"].as_f64().unwrap() - before["feed"].as_f64().unwrap()).abs() <= 1.0);
    assert_eq!(
        cut_lug(&folder, &ROW.replace("torch", "twin"))["kerf"],
        before["kerf"]
    );
    // The grade has not hidden mild steel's other rows.
    cut_lug(&folder, &ROW.replace("10ga", "1/2"));
    for side in ["2.06", "0.06", "49.2"] {
        fails(
            &folder,
            &format!("calibrate kerf {ROW} --measured {side}"),
            "cannot measure",
        );
    }
}

#[test]
fn ladder_cuts_each_square_as_it_says_and_the_best_is_kept() {
    let folder = workshop();
    succeeds(&folder, "machine add diode --profile diode-laser --unit mm");
    let row = "--machine diode --material plywood --thickness 3";
    let said = succeeds(&folder, &format!("calibrate ladder {row} --out test"));
    let rungs: Vec<_> = said
        .lines()
        .filter_map(|line| line.split_once("feed=")?.1.split_once(" power="))
        .collect();
    assert_eq!(rungs.len(), 18);
    let name = listing(&folder, "test")
        .into_iter()
        .find(|name| !name.ends_with("html") && !name.ends_with("svg"))
        .unwrap();
    let program = read(&folder, &format!("test/{name}"));
    let squares: Vec<_> = program.split(" square").skip(1).collect();
    assert_eq!(squares.len(), 18, "{program}");
    let moves = cuts(&folder, &format!("test/{name}"), "grbl-laser");
    let mut feeds: Vec<_> = moves
        .iter()
        .map(|step| step["feed"].as_f64().unwrap())
        .collect();
    feeds.dedup();
    for (((feed, power), square), cut) in rungs.iter().zip(squares).zip(feeds) {
        assert!(square.contains(&format!("S{power}0")), "{power}: {square}");
        assert!(
            (feed.parse::<f64>().unwrap() - cut).abs() < 1.0,
            "{feed}: {cut}"
        );
    }
    let (feed, power) = rungs[7];
    succeeds(
        &folder,
        &format!("chart set {row} feed={feed} power={power}"),
    );
    let layout = cut_lug(&folder, row);
    assert_near(&layout["feed"], feed.parse().unwrap());
    assert_near(&layout["chart"]["power"], power.parse().unwrap());
}

#[test]
fn test_piece_keeps_clear_of_clamps_and_a_router_s_has_tabs() {
    let folder = workshop();
    succeeds(
        &folder,
        "machine add mill --profile linuxcnc-router --unit mm --size 800x600",
    );
    succeeds(
        &folder,
        "machine set mill --keep-out 30,0,60x50 --unset tabs",
    );
    succeeds(
        &folder,
        "calibrate kerf --machine mill --material mdf --thickness 12 --out test",
    );
    succeeds(
        &folder,
        "check test/kerf-test-sheet-01.ngc --keep-out 30,0,60x50",
    );
    assert!(read(&folder, "test/kerf-test-sheet-01.ngc").contains("Z-9"));
}

#[test]
fn chart_comes_back_the_same_from_csv_and_from_qtplasmac() {
    let folder = inch_shop();
    succeeds(
        &folder,
        &format!("chart set {ROW} --kerf 0.05 --feed 133 volts=121 free.shield==A1"),
    );
    let chart = succeeds(&folder, "chart show --machine torch");
    succeeds(&folder, "chart export chart.csv --machine torch");
    assert!(read(&folder, "chart.csv").contains("'=A1"));
    succeeds(&folder, "chart export material.cfg --machine torch");
    succeeds(&folder, &format!("chart remove {ROW}"));
    assert_ne!(succeeds(&folder, "chart show --machine torch"), chart);
    succeeds(&folder, "chart import chart.csv --machine torch");
    assert_eq!(succeeds(&folder, "chart show --machine torch"), chart);

    succeeds(&folder, "machine add metric --profile qtplasmac --unit mm");
    succeeds(&folder, "chart import material.cfg --machine metric");
    let layout = cut_lug(&folder, &ROW.replace("torch", "metric"));
    assert_near(&layout["kerf"], 1.27);
    assert_near(&layout["feed"], 3378.0);
    assert_near(&layout["volts"], 121.0);
}

#[test]
fn shop_s_name_for_a_material_is_remembered() {
    let folder = inch_shop();
    let flags = "--machine torch --material AR400 --thickness 1/4";
    is_refused(
        &folder,
        &format!("lug.dxf {flags}"),
        &["no material \"AR400\"", "--alias"],
    );
    succeeds(&folder, "material set ar400 A36");
    assert_eq!(
        cut_lug(&folder, flags)["feed"],
        cut_lug(&folder, &flags.replace("AR400", "mild-steel"))["feed"]
    );
    succeeds(&folder, "material forget AR400");
    fails(
        &folder,
        &format!("cut lug.dxf {flags} --out out"),
        "no material",
    );
}

#[test]
fn router_s_measured_kerf_is_asked_for_in_its_tool_table_too() {
    let folder = workshop();
    succeeds(
        &folder,
        "machine add mill --profile linuxcnc-router --unit mm --size 1200x1200",
    );
    let row = "--machine mill --material plywood --thickness 18";
    let output = kerfline(&folder, &format!("calibrate kerf {row} --measured 44.3"));
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(said.contains("give it a diameter of 5.7 mm"), "{said}");
}
