//! Results never take the place of inputs, nor of other files of the user's.

use super::*;

const LASER: &str = "--post grbl-laser --material mild-steel --thickness 3 --effort 0.01";

/// The samples, and a job of one lug with both exports in `f`.
fn with_exports() -> TempDir {
    let folder = workshop();
    succeeds(
        &folder,
        &format!("cut lug.dxf --sheet 600x600 {LASER} --export dxf,svg --out f"),
    );
    folder
}

#[test]
fn export_that_a_job_reads_stays_however_it_is_named() {
    let ways = [
        "f/sheet-01-parts.dxf",
        "f/../f/./sheet-01-parts.dxf",
        "list.csv",
        "none.csv lug.dxf",
        "own.toml",
    ];
    for inputs in ways {
        let folder = with_exports();
        let drawing = read(&folder, "f/sheet-01-parts.dxf");
        write(&folder, "list.csv", "file,quantity\nf/sheet-01-parts,1\n");
        write(
            &folder,
            "none.csv",
            "file,quantity\nf/sheet-01-parts.dxf,0\n",
        );
        write(
            &folder,
            "own.toml",
            "format = 1\n[[part]]\nfile = 'list.csv'\n",
        );
        succeeds(
            &folder,
            &format!("cut {inputs} --sheet 600x600 {LASER} --out f"),
        );
        assert_eq!(read(&folder, "f/sheet-01-parts.dxf"), drawing, "{inputs}");
        assert!(!folder.path().join("f/sheet-01-parts.svg").exists());
    }
}

#[test]
fn export_that_is_a_remnant_or_a_zone_stays() {
    for stock in ["--head-radius 0 --keep-out", "--sheet"] {
        let folder = with_exports();
        succeeds(
            &folder,
            &format!("cut washer.dxf --sheet 600x600 {stock} f/sheet-01-parts.dxf {LASER} --out f"),
        );
        assert!(
            folder.path().join("f/sheet-01-parts.dxf").exists(),
            "{stock}"
        );
    }
}

#[cfg(unix)]
#[test]
fn input_is_known_through_links() {
    let folder = with_exports();
    std::os::unix::fs::symlink("f/sheet-01-parts.dxf", folder.path().join("link.dxf")).unwrap();
    std::os::unix::fs::symlink("f", folder.path().join("same")).unwrap();
    let drawing = read(&folder, "link.dxf");
    fails(
        &folder,
        &format!("cut link.dxf:2 --sheet 600x600 {LASER} --export dxf --out same"),
        "would overwrite it",
    );
    succeeds(
        &folder,
        &format!("cut link.dxf:2 --sheet 600x600 {LASER} --out same"),
    );
    assert_eq!(read(&folder, "link.dxf"), drawing);
}

#[test]
fn input_with_the_name_of_a_result_stops_the_job() {
    let folder = tempdir().unwrap();
    let list = "name,width,height,quantity\nshelf,300,200,2\n";
    write(&folder, "cuts.csv", list);
    fails(
        &folder,
        "cut cuts.csv --sheet 900x900 --guillotine square --effort 0.01 --out .",
        "would overwrite it",
    );
    assert_eq!(read(&folder, "cuts.csv"), list);
    assert_eq!(listing(&folder, "."), ["cuts.csv"]);
}

#[test]
fn posting_into_the_own_folder_keeps_the_exports_until_a_new_nest() {
    let folder = with_exports();
    let before = listing(&folder, "f");
    write(
        &folder,
        "f/sheet-01-parts.dxf",
        "as the shop has changed it",
    );
    for flags in ["--feed 500", "--export svg"] {
        succeeds(&folder, &format!("post f/layout.json {flags} --out ./f"));
        assert_eq!(listing(&folder, "f"), before);
        assert_eq!(
            read(&folder, "f/sheet-01-parts.dxf"),
            "as the shop has changed it"
        );
    }
    succeeds(
        &folder,
        &format!("cut washer.dxf --sheet 600x600 {LASER} --out f"),
    );
    assert_eq!(
        listing(&folder, "f"),
        [
            "labels.html",
            "layout.json",
            "setup.html",
            "sheet-01.html",
            "sheet-01.nc",
            "sheet-01.svg"
        ]
    );
}

#[test]
fn layout_of_one_material_is_not_posted_over_its_whole_job() {
    let folder = workshop();
    succeeds(&folder, "cut job.toml --effort 0.01 --out out");
    succeeds(
        &folder,
        "post out/stainless-2mm/layout.json --out out/stainless-2mm",
    );
    fails(
        &folder,
        "post out/stainless-2mm/layout.json --out out",
        "it is an input",
    );
    assert_eq!(listing(&folder, "out"), ["mild-steel-3mm", "stainless-2mm"]);
}

#[test]
fn restart_is_not_written_over_the_layout_that_it_comes_from() {
    let folder = with_exports();
    succeeds(&folder, "post f/layout.json --from 1 --out rest");
    fails(
        &folder,
        "post rest/sheet-01-from-1.json --from 1 --feed 500 --out rest",
        "would overwrite it",
    );
}

/// Cuts one lug into `out`, and returns the warnings.
fn cut_one_sheet(folder: &TempDir) -> String {
    let report = succeeds(
        folder,
        &format!("cut lug.dxf --sheet 600x600 {LASER} --out out --json"),
    );
    json(&report)["warnings"].to_string()
}

#[test]
fn programs_that_no_sound_layout_lists_are_named_and_set_aside() {
    let damages: [fn(&str) -> Option<String>; 4] = [
        |_| None,
        |layout| Some(layout[..layout.len() / 2].into()),
        |layout| Some(layout.replace("\"format\":1", "\"format\":2")),
        |layout| Some(layout.replace("\"program\"", "\"pr0gram\"")),
    ];
    for damage in damages {
        let folder = workshop();
        write(
            &folder,
            "own.rhai",
            &include_str!("../../post/grbl-laser.rhai").replace("\"nc\"", "\"own\""),
        );
        write(
            &folder,
            "lids.csv",
            "name,width,height,quantity\na,500,500,1\nb,510,510,1\nc,520,520,1\n",
        );
        succeeds(
            &folder,
            "cut lids.csv --sheet 600x600 --post own.rhai --kerf 1 --feed 900 --effort 0.01 --out out",
        );
        let third = read(&folder, "out/sheet-03.own");
        write(&folder, "out/sheet-02.pdf", "the operator's");
        match damage(&read(&folder, "out/layout.json")) {
            Some(damaged) => write(&folder, "out/layout.json", &damaged),
            None => std::fs::remove_file(folder.path().join("out/layout.json")).unwrap(),
        }
        let warnings = cut_one_sheet(&folder);
        for name in ["sheet-01.own", "sheet-02.own", "sheet-03.own"] {
            assert!(
                warnings.contains(&format!("kept as {name}.kept")),
                "{warnings}"
            );
            assert!(!folder.path().join("out").join(name).exists());
        }
        assert_eq!(read(&folder, "out/sheet-03.own.kept"), third);
        assert_eq!(read(&folder, "out/sheet-02.pdf"), "the operator's");
    }
}

#[test]
fn program_that_is_left_alone_in_a_folder_is_set_aside() {
    let folder = workshop();
    std::fs::create_dir(folder.path().join("out")).unwrap();
    write(&folder, "out/sheet-04-from-2.ngc", "a restart");
    assert!(cut_one_sheet(&folder).contains("kept as sheet-04-from-2.ngc.kept"));
}

#[test]
fn programs_of_a_material_whose_layout_is_damaged_are_set_aside_but_not_another_jobs() {
    let folder = workshop();
    succeeds(
        &folder,
        &format!("cut lug.dxf --sheet 600x600 {LASER} --out out/other"),
    );
    succeeds(&folder, "cut job.toml --effort 0.01 --out out");
    write(&folder, "out/stainless-2mm/layout.json", "{");
    write(&folder, "out/other/layout.json", "{");
    assert!(cut_one_sheet(&folder).contains("other holds programs that are no part of this job"));
    assert!(
        folder
            .path()
            .join("out/stainless-2mm/sheet-01.ngc.kept")
            .exists()
    );
    assert!(folder.path().join("out/other/sheet-01.nc").exists());
}

#[test]
fn sequence_of_cuts_that_no_layout_lists_is_set_aside() {
    let folder = workshop();
    write(
        &folder,
        "shelves.csv",
        "name,width,height,quantity\nshelf,300,200,2\n",
    );
    succeeds(
        &folder,
        "cut shelves.csv --sheet 2800x2070 --guillotine square --effort 0.01 --out out",
    );
    write(&folder, "out/layout.json", "");
    assert!(cut_one_sheet(&folder).contains("kept as cuts.html.kept"));
}

#[test]
fn named_result_replaces_only_an_earlier_one_of_its_kind() {
    let folder = with_exports();
    succeeds(
        &folder,
        &format!("cut washer.dxf --sheet 600x600 {LASER} --out g"),
    );
    let instance =
        r#"{"strip_height": 9, "items": [{"id": "a", "quantity": 1, "width": 2, "height": 1}]}"#;
    write(&folder, "instance.json", instance);
    write(&folder, "park.nc", "G21\nG0 X0 Y900\nM2\n");
    // Each is a command, and another whose result is of the same kind.
    let kinds = [
        [
            "check f/sheet-01.nc --torch-off",
            "check g/sheet-01.nc --torch-off",
        ],
        ["check f/sheet-01.nc --trace", "check g/sheet-01.nc --trace"],
        ["view f/sheet-01.nc --out", "view g/sheet-01.nc --out"],
        ["inspect lug.dxf --picture", "inspect washer.dxf --picture"],
        [
            "nest instance.json --effort 0.01 --out",
            "nest instance.json --effort 0.02 --out",
        ],
        ["stock export", "stock export"],
    ];
    let mut taken = [
        "g/sheet-01.nc",
        "park.nc",
        "tag.svg",
        "job.csv",
        "f/layout.json",
        "f/setup.html",
        "f/sheet-01.svg",
    ]
    .map(String::from)
    .to_vec();
    for (i, [first, second]) in kinds.into_iter().enumerate() {
        for name in &taken {
            let before = read(&folder, name);
            fails(&folder, &format!("{first} {name}"), "would overwrite it");
            assert_eq!(read(&folder, name), before);
        }
        let own = format!("result-{i}");
        write(&folder, &own, "");
        succeeds(&folder, &format!("{first} {own}"));
        succeeds(&folder, &format!("{second} {own}"));
        taken.push(own);
    }
}

#[test]
fn torch_off_version_that_the_operator_has_changed_is_not_replaced() {
    let folder = with_exports();
    succeeds(&folder, "check f/sheet-01.nc --torch-off dark.nc");
    write(
        &folder,
        "dark.nc",
        &format!("G0 Z50\n{}", read(&folder, "dark.nc")),
    );
    fails(
        &folder,
        "check f/sheet-01.nc --trace round.nc --torch-off dark.nc",
        "would overwrite it",
    );
    assert!(!folder.path().join("round.nc").exists());
}

#[test]
fn one_name_for_the_torch_off_version_and_the_trace_is_refused() {
    let folder = with_exports();
    for other in ["dark.nc", "./dark.nc", "f/../dark.nc", "new/../DARK.nc"] {
        fails(
            &folder,
            &format!("check f/sheet-01.nc --torch-off dark.nc --trace {other}"),
            "named for both",
        );
        assert!(!folder.path().join("dark.nc").exists());
    }
}

#[test]
fn pictures_of_the_engine_replace_their_like_but_no_drawing() {
    let folder = with_exports();
    write(
        &folder,
        "a.json",
        r#"{"strip_height": 9, "items": [{"id": "a", "quantity": 1, "width": 2, "height": 1}]}"#,
    );
    let nest = "nest a.json --effort 0.01 --pictures --out";
    succeeds(&folder, &format!("{nest} b.json"));
    succeeds(&folder, &format!("{nest} b.json"));
    write(&folder, "c-01.svg", &read(&folder, "tag.svg"));
    fails(
        &folder,
        &format!("{nest} c.json"),
        "c-01.svg: it is there already",
    );
    fails(
        &folder,
        &format!("{nest} f/sheet.json"),
        "sheet-01.svg: it is there already",
    );
}

#[test]
fn layout_with_a_number_out_of_all_range_is_refused_by_every_command() {
    let folder = workshop();
    succeeds(
        &folder,
        "stock add 900x600 --material mild-steel --thickness 3",
    );
    succeeds(
        &folder,
        &format!("cut lug.dxf:2 --rack --keep-out 400,0,80x40 {LASER} --out out"),
    );
    let sound = json(&read(&folder, "out/layout.json"));
    let changes = [
        ("/sheets/0/keep_out/0/1/0", "keep-out zone"),
        ("/sheets/0/keep_out/0/1/2", "keep-out zone"),
        ("/sheets/0/width", "a side"),
        ("/sheets/0/repeat", "repeat"),
        ("/sheets/0/placements/1/y", "placed part"),
        ("/sheets/0/offcuts/0/outer/1/0", "offcut"),
        ("/parts/0/outer/0/0", "the part \"lug\""),
        ("/parts/0/quantity", "quantity"),
        ("/kerf", "kerf"),
        ("/booking/leftovers/most_remnants", "remnants"),
    ];
    for (key, words) in changes {
        let mut layout = sound.clone();
        *layout.pointer_mut(key).unwrap() = 1_000_000_000_000_u64.into();
        write(&folder, "out/layout.json", &layout.to_string());
        let post = "post out/layout.json --out again";
        for command in [
            post,
            "check out/sheet-01.nc",
            "view out/sheet-01.nc --out page.html",
            "stock confirm out",
        ] {
            fails(&folder, command, words);
        }
        fails(&folder, post, " limits");
    }
}

#[test]
fn zone_or_table_out_of_all_range_is_refused() {
    let folder = with_exports();
    let far = r#"<svg xmlns="http://www.w3.org/2000/svg" width="900mm" height="90mm" viewBox="0 0 900 90">
        <rect x="3000000" y="10" width="80" height="40"/></svg>"#;
    write(&folder, "far.svg", far);
    fails(
        &folder,
        &format!("cut lug.dxf --sheet 600x600 --keep-out far.svg {LASER} --out out"),
        "the limit is 200000",
    );
    fails(
        &folder,
        "view f/sheet-01.nc --table 1000000000000x900 --out page.html",
        "expected 1 to 1000000 mm",
    );
    let sheet = r#"{"width": 9, "height": 9, "keep_out": [[[1e11, 0], [1e12, 0], [1e12, 5]]]}"#;
    let item = r#"{"id": "a", "quantity": 1, "width": 2, "height": 1}"#;
    write(
        &folder,
        "far.json",
        &format!(r#"{{"sheets": [{sheet}], "items": [{item}]}}"#),
    );
    fails(
        &folder,
        "nest far.json --out nested.json",
        "the limit is 1000 times",
    );
}

#[test]
fn edited_results_and_earlier_rehearsals_are_set_aside_by_the_next_cut() {
    let folder = workshop();
    let job = format!("cut lug.dxf --sheet 300x200 {PLASMA} --effort 0.01 --out out --json");
    succeeds(&folder, &format!("{job} --export dxf,svg"));
    succeeds(&folder, "check out/sheet-01.ngc --trace out/round.ngc");
    write(&folder, "out/sheet-01.ngc", "(mine)\n");
    write(&folder, "out/sheet-01-parts.dxf", "mine");
    assert_eq!(
        json(&succeeds(&folder, &job))["warnings"]
            .to_string()
            .matches("it has been edited")
            .count(),
        2
    );
    let mut kept = listing(&folder, "out");
    kept.retain(|name| name.ends_with(".kept"));
    assert_eq!(
        kept,
        [
            "round.ngc.kept",
            "sheet-01-parts.dxf.kept",
            "sheet-01.ngc.kept"
        ]
    );
    assert_eq!(read(&folder, "out/sheet-01.ngc.kept"), "(mine)\n");
}
