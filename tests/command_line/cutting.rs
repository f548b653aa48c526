use super::*;

#[test]
fn sample_job_gives_a_program_that_passes_its_check() {
    let folder = workshop();
    let summary = succeeds(
        &folder,
        &format!("cut job.csv --sheet 1000x1000 {PLASMA} --effort 0.5 --out out"),
    );
    // Each of the 77 outlines and 139 holes takes one pierce.
    assert!(
        summary.contains("parts        77\nsheets       1,")
            && summary.contains("pierces      216\n"),
        "{summary}"
    );
    assert_eq!(
        listing(&folder, "out"),
        [
            "labels.html",
            "layout.json",
            "setup.html",
            "sheet-01.html",
            "sheet-01.ngc",
            "sheet-01.svg"
        ]
    );
    let check: Value =
        serde_json::from_str(&succeeds(&folder, "check out/sheet-01.ngc --json")).unwrap();
    assert_eq!(check["pierces"], 216);
    let layout: Value = serde_json::from_str(&read(&folder, "out/layout.json")).unwrap();
    assert_eq!(
        (
            &layout["format"],
            &layout["kerf"],
            &layout["sheets"][0]["program"]
        ),
        (&1.into(), &1.5.into(), &"sheet-01.ngc".into())
    );
}

#[test]
fn same_effort_and_seed_give_the_same_bytes() {
    let folder = workshop();
    for out in ["a", "b"] {
        succeeds(
            &folder,
            &format!(
                "cut gusset.dxf:9 lug.dxf:9 --sheet 20x12in {PLASMA} --effort 0.1 --threads 2 --out {out}"
            ),
        );
    }
    for name in listing(&folder, "a") {
        assert_eq!(
            read(&folder, &format!("a/{name}")),
            read(&folder, &format!("b/{name}"))
        );
    }
}

#[test]
fn rerun_on_fewer_sheets_removes_only_its_own_stale_files() {
    let folder = workshop();
    let cut = |count: u32| {
        succeeds(
            &folder,
            &format!("cut flange.dxf:{count} --sheet 200x200 {PLASMA} --effort 0.01 --out out"),
        )
    };
    cut(2);
    write(&folder, "out/sheet-09.ngc", "the operator's own");
    succeeds(
        &folder,
        "cut lug.dxf --sheet 200x200 --post grbl-laser --kerf 0.2 --feed 900 --effort 0.01 --out out",
    );
    assert_eq!(
        listing(&folder, "out"),
        [
            "labels.html",
            "layout.json",
            "setup.html",
            "sheet-01.html",
            "sheet-01.nc",
            "sheet-01.svg",
            "sheet-09.ngc"
        ]
    );
}

#[test]
fn inspect_gives_sizes_in_words_and_contours_in_json() {
    let folder = workshop();
    assert!(succeeds(&folder, "inspect bracket.dxf").contains("bracket: 180 x 130 mm, 3 holes"));
    assert!(succeeds(&folder, "inspect washer.dxf --units in").contains("1117.6 x 1117.6 mm"));
    let found: Value =
        serde_json::from_str(&succeeds(&folder, "inspect washer.dxf --json")).unwrap();
    assert_eq!(found["parts"][0]["outer"].as_array().unwrap().len(), 2);
    assert_eq!(
        found["parts"][0]["outer"][0],
        serde_json::json!([22.0, 0.0, 1.0])
    );
}

#[test]
fn bad_input_is_refused_with_the_file_the_place_and_a_remedy() {
    let folder = workshop();
    write(&folder, "letter.dxf", "Dear shop,\nplease cut this.\n");
    write(
        &folder,
        "open.dxf",
        &read(&folder, "bracket.dxf").replacen("11\n160\n", "11\n159.58\n", 1),
    );
    write(
        &folder,
        "list.csv",
        "file,quantity\nlug.dxf,1\nlost.dxf,2\n",
    );
    let sheet = format!("--sheet 300x300 {PLASMA}");
    is_refused(
        &folder,
        &format!("letter.dxf {sheet}"),
        &["letter.dxf: line 1", "not a DXF"],
    );
    is_refused(
        &folder,
        &format!("list.csv {sheet}"),
        &["list.csv: line 3: lost.dxf: cannot be read"],
    );
    is_refused(
        &folder,
        &format!("open.dxf {sheet}"),
        &[
            "open.dxf: the outline is open: a 0.42 mm gap at (159.79, 0.00)",
            "--join 0.5",
        ],
    );
    is_refused(
        &folder,
        &format!("ring.dxf {sheet}"),
        &["ring.dxf", "380 x 380", "at least 390"],
    );
    is_refused(
        &folder,
        "lug.dxf --sheet 300x300 --post plasmatron --kerf 1 --feed 1",
        &["plasmatron", "grbl-laser"],
    );
    is_refused(
        &folder,
        "lug.dxf --sheet 300x300 --post grbl-laser --kerf 0.2",
        &["--feed"],
    );
    assert_eq!(
        kerfline(&folder, "cut lug.dxf --sheet big").status.code(),
        Some(2)
    );
}

#[test]
fn post_from_a_file_is_used_unless_it_would_spoil_the_plate() {
    let folder = workshop();
    let script = include_str!("../../post/grbl-laser.rhai");
    let job = "flange.dxf --sheet 300x300 --post mine.rhai --kerf 0.2 --feed 900";
    for (sound, spoilt, fault) in [
        (
            "{ 2 } else { 3 }",
            "{ 3 } else { 2 }",
            "leaves the toolpath",
        ),
        (
            "fn torch_off(at) {",
            "fn torch_off(at) { return;",
            "rapid with the torch on",
        ),
        (
            "{ 20 } else { 21 }",
            "{ 21 } else { 20 }",
            "does not read back",
        ),
        (
            "fn line(to) {",
            "fn line(to) { emit(\"G64\");",
            "rejects G64",
        ),
    ] {
        write(&folder, "mine.rhai", &script.replace(sound, spoilt));
        is_refused(&folder, &format!("gusset.dxf {job}"), &["mine.rhai", fault]);
    }
    write(&folder, "mine.rhai", &script.replace("\"nc\"", "\"gcode\""));
    succeeds(
        &folder,
        &format!("cut {job} --option power=700 --effort 0.01 --out out"),
    );
    assert!(read(&folder, "out/sheet-01.gcode").contains("M4 S700\n"));
}

#[test]
fn check_fails_on_a_faulty_program() {
    let folder = workshop();
    write(&folder, "bad.nc", "G21\nM3\nG0 X10\nM5\nM2\n");
    let output = kerfline(&folder, "check bad.nc");
    assert_eq!(output.status.code(), Some(1));
    assert!(
        String::from_utf8(output.stdout)
            .unwrap()
            .contains("line 3: a rapid with the torch on")
    );
}

#[test]
fn nest_packs_an_instance_and_names_stay_text_in_its_picture() {
    let folder = workshop();
    let triangles = r#"{"id": "<b>&", "quantity": 4, "rotations": [0, 180], "outer": [[0, 0, 0], [6, 0, 0], [0, 4, 0]]}"#;
    write(
        &folder,
        "strip.json",
        &format!(r#"{{"strip_height": 4, "items": [{triangles}]}}"#),
    );
    assert_eq!(
        succeeds(
            &folder,
            "nest strip.json --effort 0.1 --pictures --out layout.json"
        ),
        "length 12, density 100.000%\n"
    );
    assert!(read(&folder, "layout-01.svg").contains("&lt;b&gt;&amp;"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_nest_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = workshop();
    let arguments = format!("cut job.csv --sheet 1000x1000 {PLASMA} --time 600 --out out");
    let mut command = Command::new(env!("CARGO_BIN_EXE_kerfline"));
    let mut child = command
        .env("KERFLINE_CONFIG", "config")
        .current_dir(&folder)
        .args(arguments.split(' '))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut said = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(said.next().unwrap().starts_with("nesting"));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(said.any(|line| line.contains("stopped early")));
    assert!(child.wait().unwrap().success());
    succeeds(&folder, "check out/sheet-01.ngc");
}

#[test]
fn frozen_post_script_keeps_working() {
    let folder = workshop();
    write(
        &folder,
        "post-1.rhai",
        include_str!("../formats/post-1.rhai"),
    );
    let post = "--post post-1.rhai --option banner=Bay-2 --option level=3 --option settle=1 --option count=true";
    succeeds(
        &folder,
        &format!(
            "cut lug.dxf:2 --sheet 200x100 {post} --material mild-steel --thickness 3 --effort 0.01 --out out"
        ),
    );
    let program = read(&folder, "out/sheet-01.tap");
    assert!(
        program.starts_with(
            "(Bay-2 3 kerfline sheet 1 of 1)\n(mild-steel 3.0 200.0 100.0 1.5 3.8 1.5)\n"
        ),
        "{program}"
    );
    assert!(
        program.contains("M7\nG4 P1.2\nM50\n") && program.ends_with("(2 parts)\nM30\n"),
        "{program}"
    );
}

#[test]
fn cut_list_sets_each_part_s_own_angles_and_mirroring() {
    let folder = workshop();
    let list = "file,quantity,rotations,mirror\nbracket.dxf,8,30 210,no\nbracket.dxf,12,,\n";
    write(&folder, "grain.csv", list);
    succeeds(
        &folder,
        &format!(
            "cut grain.csv --sheet 2000x500 {PLASMA} --rotations 0 --mirror --effort 0.2 --out out"
        ),
    );
    let layout: Value = serde_json::from_str(&read(&folder, "out/layout.json")).unwrap();
    let placements = layout["sheets"][0]["placements"].as_array().unwrap();
    let (grained, others): (Vec<_>, Vec<_>) = placements
        .iter()
        .partition(|placed| placed["part"] == "bracket");
    assert_eq!((grained.len(), others.len()), (8, 12));
    assert!(grained.iter().all(
        |placed| placed["rotation"].as_f64().unwrap() % 180.0 == 30.0
            && placed["mirrored"] == false
    ));
    assert!(others.iter().all(|placed| placed["rotation"] == 0.0));
    assert!(others.iter().any(|placed| placed["mirrored"] == true));

    let folder = workshop();
    write(&folder, "grain.csv", &list.replace("30 210", "along"));
    is_refused(
        &folder,
        &format!("grain.csv --sheet 2000x500 {PLASMA}"),
        &["line 2", "along", "0 180"],
    );
}
