//! What each controller needs of its programs.

use super::*;

/// A folder with the job in `out`, and the job's warnings.
fn posted(arguments: &str) -> (TempDir, String) {
    let folder = workshop();
    let job = format!("cut {arguments} --effort 0.02 --out out --json");
    let warnings = json(&succeeds(&folder, &job))["warnings"].to_string();
    (folder, warnings)
}

/// The first program of a washer in 3 mm steel, and the warnings.
fn washer(post: &str) -> (String, String) {
    let (folder, warnings) = posted(&format!(
        "washer.dxf --sheet 200x200 --material mild-steel --thickness 3 --post {post}"
    ));
    (first_program(&folder), warnings)
}

fn first_program(folder: &TempDir) -> String {
    let layout = json(&read(folder, "out/layout.json"));
    read(
        folder,
        &format!("out/{}", layout["sheets"][0]["program"].as_str().unwrap()),
    )
}

#[track_caller]
fn assert_in_order(program: &str, mut starts: &[&str]) {
    for line in program.lines() {
        starts = if starts.first().is_some_and(|start| line.starts_with(start)) {
            &starts[1..]
        } else {
            starts
        };
    }
    assert!(starts.is_empty(), "no {starts:?} in\n{program}");
}

#[test]
fn grbl_posts_name_x_and_y_after_each_probe_and_a_copy_that_does_not_is_refused() {
    for post in ["grblhal-plasma", "firecontrol"] {
        let (program, _) = washer(post);
        let lines: Vec<_> = program.lines().collect();
        let rises: Vec<_> = lines
            .windows(2)
            .filter(|pair| pair[1].starts_with("M3") && pair[1] != "M30")
            .collect();
        assert!(
            rises.len() == 2
                && rises
                    .iter()
                    .all(|pair| pair[0].starts_with("G0 X") && pair[0].contains(" Y"))
        );

        let folder = workshop();
        succeeds(&folder, &format!("posts --copy {post} --out mine.rhai"));
        write(
            &folder,
            "mine.rhai",
            &read(&folder, "mine.rhai").replace("X${at.x} Y${at.y} Z", "Z"),
        );
        let job = "washer.dxf --sheet 200x200 --material mild-steel --thickness 3 --post mine.rhai";
        is_refused(&folder, job, &["error 33", "name X and Y again"]);
    }
}

#[test]
fn probing_posts_make_no_move_to_a_height_before_they_know_the_plate() {
    for post in ["linuxcnc", "grblhal-plasma", "mach3-plasma", "firecontrol"] {
        let options = "--option first_probe=77 --option probe_depth=3 --option plunge_feed=654";
        let (program, warnings) = washer(&format!("{post} {options}"));
        let heights: Vec<_> = program
            .lines()
            .filter(|line| line.contains(" Z") && !line.starts_with('('))
            .collect();
        assert!(
            heights[0] == "G92 Z0.000" && heights[1].contains(" Z-77.000 F"),
            "{post}: {heights:?}"
        );
        // Three of them allow for 2 mm of the switch's travel.
        let later = if post == "firecontrol" {
            " Z-3.000 F"
        } else {
            " Z-5.000 F"
        };
        assert_eq!(program.matches(later).count(), 1, "{post}");
        assert_in_order(&program, &["M3", "G4", "G1 Z1.500 F654", "F3960"]);
        assert!(!warnings.contains("before any probe"));

        let (program, _) = washer(&format!("{post} --option probe=no"));
        assert!(
            ["G38", "G31", "G92"]
                .iter()
                .all(|code| !program.contains(code)),
            "{program}"
        );
    }
}

#[test]
fn fangling_moves_by_increments_and_dwells_in_hundredths() {
    let (folder, _) = posted(
        "washer.dxf:9 --sheet 200x200 --material mild-steel --thickness 3 --post fangling --cool-above 30",
    );
    let program = first_program(&folder);
    assert!(program.contains("G91\n") && !program.contains("G90"));
    let dwells: Vec<u32> = program
        .lines()
        .filter_map(|line| line.strip_prefix("G04 P"))
        .map(|p| p.parse().unwrap())
        .collect();
    // Cooling waits are whole seconds.
    assert!(
        !dwells.is_empty() && dwells.iter().all(|dwell| dwell % 100 == 0),
        "{dwells:?}"
    );
}

#[test]
fn qtplasmac_gets_amps_and_volts_from_the_chart_or_the_options() {
    assert!(
        washer("linuxcnc-qtplasmac")
            .0
            .contains("fr=3960, ca=45, cv=128.0, th=1, na=mild-steel 3 mm with 45A)")
    );
    let (program, _) =
        washer("linuxcnc-qtplasmac --option amps=65 --option volts=121 --option height_control=no");
    assert!(program.contains("ca=65, cv=121.0, th=0,"));

    let folder = workshop();
    let chart = "format = 1\n[[chart]]\nprocess = \"plasma\"\nmaterial = \"A36\"\n";
    let job = "cut washer.dxf --sheet 200x200 --post linuxcnc-qtplasmac --chart own.toml --material A36 --thickness 6";
    let warnings = || {
        json(&succeeds(
            &folder,
            &format!("{job} --effort 0.01 --out out --json"),
        ))["warnings"]
            .to_string()
    };
    write(
        &folder,
        "own.toml",
        &format!("{chart}rows = [[6, 2, 3000, 0.5, 4, 2]]\n"),
    );
    assert!(
        ["15 A", "height control is left off"]
            .iter()
            .all(|words| warnings().contains(words))
    );
    assert!(first_program(&folder).contains("fr=3000, th=0,"));
    write(
        &folder,
        "own.toml",
        &format!("{chart}amps = 85\nrows = [[6, 2, 3000, 0.5, 4, 2, 131]]\n"),
    );
    assert!(
        !warnings().contains("not known")
            && first_program(&folder).contains("ca=85, cv=131.0, th=1,")
    );
}

#[test]
fn marlin_repeats_the_power_through_a_long_pierce() {
    let (program, _) = washer("marlin-laser --pierce-delay 1.2");
    assert!(
        program.contains("M3 S255\nG4 P500\nM3 S255\nG4 P500\nM3 S255\nG4 P200\nM3 S255\n"),
        "{program}"
    );
}

#[test]
fn hypertherm_marks_under_the_marker_s_process_and_holds_the_height_in_holes() {
    let (folder, _) =
        posted("tag.svg --sheet 400x400 --material mild-steel --thickness 3 --post hypertherm");
    assert_in_order(
        &first_program(&folder),
        &[
            "M36 T3", "M50", "M11", "M09", "M10", "M12", "M51", "M36 T1", "M07",
        ],
    );
    assert_in_order(&washer("hypertherm").0, &["M07", "M50", "M08", "M51"]);
}

#[test]
fn every_program_of_a_job_has_a_number_of_its_own() {
    for (post, letter, extension) in [("fanuc-laser", 'O', "nc"), ("burny", 'P', "cnc")] {
        let folder = workshop();
        write(
            &folder,
            "two.csv",
            "name,width,height,quantity,thickness\na,80,80,1,2\nb,81,81,1,2\nc,82,82,1,3\n",
        );
        let job = format!(
            "cut two.csv --sheet 100x100 --material mild-steel --post {post} --option number=40"
        );
        succeeds(&folder, &format!("{job} --effort 0.01 --out out"));
        succeeds(
            &folder,
            "post out/mild-steel-2mm/layout.json --from 2:1 --out rest",
        );
        succeeds(&folder, "post out/mild-steel-3mm/layout.json --out again");
        let programs = [
            "out/mild-steel-2mm/sheet-01",
            "out/mild-steel-2mm/sheet-02",
            "out/mild-steel-3mm/sheet-01",
        ];
        let numbers: Vec<_> = (programs
            .iter()
            .chain(&["again/sheet-01", "rest/sheet-02-from-1"]))
        .map(|stem| {
            read(&folder, &format!("{stem}.{extension}"))
                .lines()
                .nth(1)
                .unwrap()
                .replace(letter, "")
        })
        .collect();
        assert_eq!(numbers, ["40", "41", "42", "42", "1041"]);
    }
}

#[test]
fn codes_that_differ_between_makers_are_warned_of_until_chosen() {
    for (post, option, code) in [
        ("essi", "plasma_codes", "\n53\n"),
        ("burny", "height_sensor", "M15"),
    ] {
        assert_eq!(
            washer(post)
                .1
                .matches(&format!("--option {option}="))
                .count(),
            1
        );
        for (value, is_written) in [("yes", true), ("no", false)] {
            let (program, warnings) = washer(&format!("{post} --option {option}={value}"));
            assert_eq!(
                (program.contains(code), warnings.contains(option)),
                (is_written, false),
                "{post}, {value}"
            );
        }
    }
}

#[test]
fn weaker_of_two_powers_in_another_program_is_a_cut() {
    let folder = workshop();
    write(
        &folder,
        "other.gc",
        "G21\nM4\nG0 X30 Y30\nG1 X40 S1000 F900\nG0 X10 Y10\nG1 X90 Y70 S600\nM5\n",
    );
    let found = json(&succeeds(
        &folder,
        "check other.gc --post grbl-laser --json --trace round.gc",
    ));
    assert_eq!(
        (&found["extents"], &found["pierces"]),
        (&json("[10.0, 10.0, 90.0, 70.0]"), &json("2"))
    );
    assert!(read(&folder, "round.gc").contains("G00 X90.000 Y70.000"));
}
