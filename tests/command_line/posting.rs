use super::*;

fn nested(flags: &str) -> TempDir {
    let folder = workshop();
    succeeds(
        &folder,
        &format!("cut lug.dxf:6 --sheet 300x200 {flags} --effort 0.01 --out job"),
    );
    folder
}

#[test]
fn layout_is_posted_again_for_another_machine_with_its_own_chart() {
    let folder = nested(&format!("{PLASMA} --tabs 1 --option material=3"));
    assert!(
        succeeds(
            &folder,
            "post job/layout.json --post grbl-laser --out laser"
        )
        .contains("0.2 mm kerf at 2500")
    );
    assert_eq!(
        json(&read(&folder, "laser/layout.json"))["technique"]["tabs"],
        1.0
    );
    assert!(
        succeeds(
            &folder,
            "post job/layout.json --post essi --tabs no --order travel --out essi"
        )
        .contains("1.5 mm kerf")
    );
    assert_eq!(
        json(&succeeds(&folder, "check essi/sheet-01.esi --json"))["pierces"],
        12
    );
}

#[test]
fn kerf_that_the_nest_has_no_room_for_is_refused() {
    let folder = nested("--post grbl-laser --kerf 0.2 --feed 900 --gap 1");
    fails(
        &folder,
        "post job/layout.json --kerf 1.4 --out wide",
        "no room for a 1.4 mm kerf",
    );
    write(
        &folder,
        "edited.json",
        &read(&folder, "job/layout.json").replace("\"quantity\":6", "\"quantity\":7"),
    );
    fails(
        &folder,
        "post edited.json --out wide",
        "lug is placed 6 times, not 7",
    );
    assert!(!folder.path().join("wide").exists());
}

#[test]
fn restart_has_the_remaining_parts_under_their_own_numbers() {
    let folder = nested(PLASMA);
    succeeds(&folder, "post job/layout.json --from 5 --out rest");
    let holes = |name: &str| -> Vec<String> {
        let program = read(&folder, name);
        let lines: Vec<_> = program.lines().collect();
        let pierce = |i: usize| {
            format!(
                "{} {}",
                lines[i],
                lines[i..]
                    .iter()
                    .take_while(|line| !line.starts_with("M3"))
                    .last()
                    .unwrap()
            )
        };
        (0..lines.len())
            .filter(|&i| lines[i].starts_with("(hole"))
            .map(pierce)
            .collect()
    };
    assert_eq!(
        holes("rest/sheet-01-from-5.ngc"),
        holes("job/sheet-01.ngc")[4..]
    );
    fails(
        &folder,
        "post job/layout.json --from 7 --out rest",
        "no part 7",
    );
    fails(
        &folder,
        "post job/layout.json --from 2 --out job",
        "folder of its own",
    );
}

#[test]
fn torches_cut_identical_lanes_and_quantities_round_up() {
    let folder = workshop();
    let job = "cut lug.dxf:7 --sheet 400x200 --post oxyfuel --material mild-steel --thickness 10 --torches 2 --effort 0.01 --out out";
    assert!(succeeds(&folder, job).contains("pierces      8\n"));
    let layout = json(&read(&folder, "out/layout.json"));
    let mut heights: Vec<_> = layout["sheets"][0]["placements"]
        .as_array()
        .unwrap()
        .iter()
        .map(|at| at["y"].as_f64().unwrap())
        .collect();
    heights[4..].iter_mut().for_each(|y| *y -= 100.0);
    assert!((heights[..4].iter().sum::<f64>() - heights[4..].iter().sum::<f64>()).abs() < 1e-9);
    succeeds(&folder, "post out/layout.json --out again");
}

#[test]
fn what_a_post_cannot_do_is_refused_before_nesting() {
    let folder = workshop();
    let job = "lug.dxf --sheet 300x300 --kerf 1 --feed 900 --post";
    is_refused(
        &folder,
        &format!("{job} essi --output-units in"),
        &["cannot write inches"],
    );
    is_refused(&folder, &format!("{job} grbl-router"), &["--thickness"]);
    is_refused(
        &folder,
        &format!("{job} burny --chain --tabs 1"),
        &["do not go together"],
    );
}

#[test]
fn copied_post_is_the_built_in_one_and_never_overwrites() {
    let folder = nested(PLASMA);
    succeeds(&folder, "posts --copy linuxcnc-qtplasmac --out mine.rhai");
    fails(
        &folder,
        "posts --copy burny --out mine.rhai",
        "there already",
    );
    succeeds(&folder, "post job/layout.json --post mine.rhai --out a");
    succeeds(&folder, "post job/layout.json --out b");
    assert_eq!(
        read(&folder, "a/sheet-01.ngc"),
        read(&folder, "b/sheet-01.ngc").replace("(post linuxcnc-qtplasmac)\n", "")
    );
}

#[test]
fn refusal_to_post_again_is_worded_in_the_unit_of_the_layouts_machine() {
    let folder = workshop();
    succeeds(&folder, "machine add jet --profile wazer --unit in");
    succeeds(
        &folder,
        "cut lug.dxf --machine jet --material aluminium --thickness 3mm --effort 0.01 --out job",
    );
    fails(
        &folder,
        "post job/layout.json --table 1x1 --out again",
        "past the 1 x 1 in table",
    );
}

#[test]
fn frozen_layout_is_posted() {
    let folder = workshop();
    write(
        &folder,
        "layout-1.json",
        include_str!("../formats/layout-1.json"),
    );
    assert!(succeeds(&folder, "post layout-1.json --out out").contains("parts        2\n"));
}

#[test]
fn frozen_layout_with_operations_is_posted_with_each_bit() {
    let folder = workshop();
    write(
        &folder,
        "frozen.json",
        include_str!("../formats/layout-1-operations.json"),
    );
    succeeds(&folder, "post frozen.json --out out");
    let program = read(&folder, "out/sheet-01.ngc");
    for words in ["T1 M6", "T2 M6", "T3 M6", "Z-8.000", "Z-12.000", "Z-1.000"] {
        assert!(program.contains(words), "{words}");
    }
}

#[test]
fn another_post_keeps_the_origin_and_unit_and_names_the_options_it_lacks() {
    let folder = nested(&format!(
        "{PLASMA} --origin upper-left --output-units in --option material=3"
    ));
    let output = kerfline(
        &folder,
        "post job/layout.json --from 4 --post grblhal-plasma --out rest",
    );
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("option material is left out")
    );
    let program = read(&folder, "rest/sheet-01-from-4.nc");
    assert!(
        program.contains("G20")
            && program
                .lines()
                .filter(|line| line.starts_with("G0 X"))
                .all(|line| line.contains("Y-"))
    );
}

#[test]
fn no_part_lies_in_a_hole_that_is_only_spotted() {
    let folder = workshop();
    write(
        &folder,
        "small.csv",
        "name,width,height,quantity\nsquare,25,25,1\n",
    );
    let job = format!("cut flange.dxf small.csv --sheet 152x152 {PLASMA} --effort 0.02");
    assert!(
        succeeds(&folder, &format!("{job} --spot 70 --out spotted")).contains("sheets       2")
    );
    assert!(succeeds(&folder, &format!("{job} --out job")).contains("sheets       1"));
    fails(
        &folder,
        "post job/layout.json --spot 70 --out again",
        "only be spotted",
    );
}

#[test]
fn setting_that_the_post_never_writes_is_warned_of() {
    let folder = nested(PLASMA);
    let said = kerfline(
        &folder,
        "post job/layout.json --post fangling --pierce-delay 2 --feed 900 --out out",
    )
    .stderr;
    assert!(
        ["--pierce-delay", "--feed"]
            .iter()
            .all(|flag| String::from_utf8_lossy(&said).contains(&format!("does not write {flag}")))
    );
}

#[test]
fn post_that_sets_no_unit_is_warned_of() {
    let folder = workshop();
    succeeds(&folder, "posts --copy grbl-laser --out mine.rhai");
    let warnings = || {
        let job = "cut lug.dxf --sheet 200x200 --post mine.rhai --kerf 0.2 --feed 900 --effort 0.01 --out out --json";
        json(&succeeds(&folder, job))["warnings"].to_string()
    };
    assert!(!warnings().contains("no unit is set"));
    write(
        &folder,
        "mine.rhai",
        &read(&folder, "mine.rhai").replace("G${if job.inches { 20 } else { 21 }} ", ""),
    );
    assert!(
        warnings().contains("no unit is set before the first move"),
        "{}",
        warnings()
    );
}

#[test]
fn height_hold_that_an_option_leaves_off_is_warned_of() {
    let folder = workshop();
    for (option, is_held) in [("false", false), ("true", true)] {
        let job = "cut flange.dxf --sheet 500x500 --post hypertherm --material mild-steel --thickness 3 --effort 0.01 --out out";
        let report = json(&succeeds(
            &folder,
            &format!("{job} --json --option hold={option}"),
        ));
        assert_eq!(
            read(&folder, report["nests"][0]["programs"][0].as_str().unwrap()).contains("M50"),
            is_held
        );
        assert_eq!(
            report["warnings"]
                .to_string()
                .contains("cannot hold the height control"),
            !is_held
        );
    }
}

#[test]
fn unchanged_layout_gives_the_same_files_again() {
    for flags in [
        "job.csv --sheet 1000x1000",
        "job.csv --sheet 400x300 --goal value --rotations free --mirror",
    ] {
        let folder = workshop();
        succeeds(
            &folder,
            &format!("cut {flags} {PLASMA} --effort 0.05 --out a"),
        );
        succeeds(&folder, "post a/layout.json --out b");
        assert_eq!(listing(&folder, "a"), listing(&folder, "b"));
        for name in listing(&folder, "a") {
            assert!(
                read(&folder, &format!("a/{name}")) == read(&folder, &format!("b/{name}")),
                "{flags}: {name}"
            );
        }
    }
}

#[test]
fn piece_keeps_its_number_under_another_order_and_a_restart_goes_by_it() {
    let folder = workshop();
    succeeds(
        &folder,
        &format!("cut washer.dxf:25 --sheet 400x300 {PLASMA} --effort 0.01 --out a"),
    );
    succeeds(
        &folder,
        "post a/layout.json --order travel --origin upper-right --out b",
    );
    succeeds(&folder, "post b/layout.json --origin lower-left --out c");
    // A small hole is pierced at its centre, which tells the pieces apart.
    let holes = |name: &str| -> Vec<String> {
        let program = read(&folder, name);
        let pierce = |cut: &str| {
            let lines: Vec<_> = cut
                .lines()
                .take_while(|line| !line.starts_with("M3"))
                .collect();
            format!("{} {}", lines[0], lines[lines.len() - 1])
        };
        program
            .split("(hole of part ")
            .skip(1)
            .map(pierce)
            .collect()
    };
    let [mut first, mut third] = ["a/sheet-01.ngc", "c/sheet-01.ngc"].map(holes);
    assert_ne!(first, third);
    let (number, _) = third[20].split_once(':').unwrap();
    succeeds(
        &folder,
        &format!("post c/layout.json --from {number} --out rest"),
    );
    assert_eq!(
        holes(&format!("rest/sheet-01-from-{number}.ngc")),
        third[20..]
    );
    first.sort();
    third.sort();
    assert_eq!(first, third);
}

#[test]
fn stored_order_that_would_free_a_host_before_its_guest_is_not_kept() {
    let folder = workshop();
    write(
        &folder,
        "small.csv",
        "name,width,height,quantity\nsquare,25,25,1\n",
    );
    succeeds(
        &folder,
        &format!("cut flange.dxf small.csv --sheet 152x152 {PLASMA} --effort 0.02 --out a"),
    );
    let mut layout = json(&read(&folder, "a/layout.json"));
    layout["sheets"][0]["placements"]
        .as_array_mut()
        .unwrap()
        .reverse();
    write(&folder, "edited.json", &layout.to_string());
    succeeds(&folder, "post edited.json --out b");
    assert_eq!(
        json(&read(&folder, "b/layout.json"))["sheets"][0]["placements"][0]["part"],
        "square"
    );
}

#[test]
fn layout_keeps_a_material_that_the_shop_s_chart_has_no_constants_for() {
    let folder = workshop();
    let chart = "format = 1\n[[chart]]\nprocess = \"plasma\"\nmaterial = \"A36\"\nrows = [[6, 2, 3000, 0.5, 4, 2]]\n";
    write(&folder, "own.toml", chart);
    let job = "cut lug.dxf --sheet 300x200 --post hypertherm --chart own.toml --material A36 --thickness 6";
    succeeds(&folder, &format!("{job} --effort 0.01 --out job"));
    write(&folder, "own.toml", &chart.replace("3000", "2700"));
    assert!(
        succeeds(&folder, "post job/layout.json --chart own.toml --out again")
            .contains("kerf at 2700")
    );
}

#[test]
fn edited_layout_keeps_its_pieces_numbers_or_is_refused() {
    let folder = workshop();
    succeeds(
        &folder,
        &format!("cut lug.dxf:3 --sheet 400x300 {PLASMA} --effort 0.01 --out out"),
    );
    let mut layout = json(&read(&folder, "out/layout.json"));
    layout["sheets"][0]["plan"] = serde_json::json!({ "of": "a later release" });
    let placements = layout["sheets"][0]["placements"].as_array_mut().unwrap();
    placements[0]["piece"] = 7.into();
    placements[1].as_object_mut().unwrap().remove("piece");
    write(&folder, "edited.json", &layout.to_string());
    succeeds(&folder, "post edited.json --out again");
    let again = json(&read(&folder, "again/layout.json"));
    let numbers = [0, 1, 2].map(|i| again["sheets"][0]["placements"][i]["piece"].as_u64());
    assert_eq!(numbers, [7, 1, 3].map(Some));

    for (number, words) in [
        (3, "two pieces of sheet 1 have the number 3"),
        (0, "the number of a piece is 0"),
    ] {
        layout["sheets"][0]["placements"][0]["piece"] = number.into();
        write(&folder, "edited.json", &layout.to_string());
        fails(&folder, "post edited.json --out third", words);
    }
}
