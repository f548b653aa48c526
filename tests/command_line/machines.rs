//! The shop's machines: their files, their unit, and where their programs go.

use super::*;

/// With a plasma table in inches, called `torch`.
pub fn inch_shop() -> TempDir {
    let folder = workshop();
    succeeds(
        &folder,
        "machine add torch --profile crossfire --unit in --size 48x33",
    );
    folder
}

/// The layout of one lug.
pub fn cut_lug(folder: &TempDir, flags: &str) -> Value {
    succeeds(
        folder,
        &format!("cut lug.dxf {flags} --effort 0.01 --out out"),
    );
    json(&read(folder, "out/layout.json"))
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() < 0.002,
        "{found} is not {expected}"
    );
}

fn frozen(name: &str) -> String {
    std::fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/formats")
            .join(name),
    )
    .unwrap()
}

const TEN_GAUGE: &str = "--machine torch --material A36 --thickness 10ga";

#[test]
fn every_profile_cuts_its_own_chart_in_both_units() {
    let folder = workshop();
    write(
        &folder,
        "tile.csv",
        "name,width (mm),height (mm),quantity\ntile,60,40,2\n",
    );
    let profiles = succeeds(&folder, "machine profiles");
    assert!(profiles.lines().count() > 20);
    for profile in profiles.lines().filter_map(|line| line.split(' ').next()) {
        for unit in ["mm", "in"] {
            let name = format!("{profile}-{unit}");
            succeeds(
                &folder,
                &format!("machine add {name} --profile {profile} --unit {unit}"),
            );
            let stock = if ["panel-saw", "glass-table"].contains(&profile) {
                String::new()
            } else {
                let chart = succeeds(&folder, &format!("chart show --machine {name}"));
                let row: Vec<_> = chart.lines().nth(2).unwrap().split_whitespace().collect();
                format!(" --material {} --thickness {}{unit}", row[1], row[2])
            };
            // Only the blade's maker knows this.
            let blade = if profile == "drag-knife" {
                " --blade-offset 0.25mm"
            } else {
                ""
            };
            succeeds(
                &folder,
                &format!("cut tile.csv --machine {name}{stock}{blade} --effort 0.01 --out {name}"),
            );
        }
    }
}

#[test]
fn inch_machine_takes_prints_and_programs_inches() {
    let folder = inch_shop();
    write(
        &folder,
        "plates.csv",
        "name,width,height,quantity\nplate,4 1/2,3,2\n",
    );
    let said = succeeds(
        &folder,
        &format!("cut plates.csv {TEN_GAUGE} --gap 1/4 --name Gate --effort 0.01 --out out"),
    );
    let layout = json(&read(&folder, "out/layout.json"));
    assert_near(&layout["gap"], 6.35);
    assert_near(&layout["thickness"], 0.1345 * 25.4);
    assert_near(&layout["sheets"][0]["width"], 48.0 * 25.4);
    assert_near(&layout["parts"][0]["outer"][1][0], 4.5 * 25.4);
    let program = read(&folder, "out/Gate-sheet-01.nc");
    for words in [
        "G20",
        "job Gate",
        "material A36 10 ga with 45A",
        "sheet 48 x 33 in",
    ] {
        assert!(program.contains(words), "{words}: {program}");
    }
    let checked = succeeds(&folder, "check out/Gate-sheet-01.nc");
    for text in [
        said,
        checked,
        program,
        read(&folder, "out/Gate-sheet-01.svg"),
        read(&folder, "out/setup.html"),
    ] {
        assert!(text.contains(" in") && !text.contains(" mm"), "{text}");
    }
    fails(
        &folder,
        "cut lug.dxf --machine torch --material A36 --thickness 3 --out out",
        "not 3 in",
    );
}

#[test]
fn job_file_s_bare_numbers_keep_their_unit_on_any_machine() {
    let folder = inch_shop();
    let job =
        "format = 1\ngap = 8\nmaterial = 'mild-steel'\nthickness = 3\n[[part]]\nfile = 'lug.dxf'\n";
    write(&folder, "old.toml", job);
    succeeds(
        &folder,
        "cut old.toml --machine torch --effort 0.01 --out out",
    );
    assert_near(&json(&read(&folder, "out/layout.json"))["gap"], 8.0);
    write(
        &folder,
        "new.toml",
        &job.replace("gap = 8", "machine = 'torch'\ngap = 0.5")
            .replace("= 3", "= '1/8'"),
    );
    succeeds(&folder, "cut new.toml --effort 0.01 --out out");
    assert_near(&json(&read(&folder, "out/layout.json"))["gap"], 12.7);
}

#[test]
fn frozen_machine_opens_whole() {
    let folder = workshop();
    write(&folder, "back.toml", &frozen("machine-1.toml"));
    std::fs::create_dir(folder.path().join("stick")).unwrap();
    let layout = cut_lug(
        &folder,
        "--machine back.toml --material Hardox --thickness 10ga --send",
    );
    assert_near(&layout["kerf"], 0.055 * 25.4);
    assert_near(&layout["feed"], 3556.0);
    assert_near(&layout["machine"]["rapid_feed"], 7620.0);
    assert_near(&layout["sheets"][0]["keep_out"][0][0][0], 508.0);
    assert_eq!(layout["machine"]["options"]["probe_depth"], "0.5in");
    assert_eq!(layout["chart"]["free"]["shield"], "220817");
    assert!(layout["material"].to_string().contains("7850"));
    assert_eq!(listing(&folder, "stick/lug"), ["sheet-01.nc"]);
}

#[test]
fn frozen_post_reads_the_whole_row() {
    let folder = workshop();
    write(&folder, "old.rhai", &frozen("post-2.rhai"));
    let chart = "material,thickness,consumable,kerf,feed,gas,power,condition,stage2-delay,free.lens\nstainless,2,1.5 single,0.2,4000,N2,80,7,0.2,150\n";
    write(&folder, "chart.csv", chart);
    cut_lug(
        &folder,
        "--post old.rhai --chart chart.csv --material 304 --thickness 2 --sheet 300x300 --option park=1in",
    );
    let program = read(&folder, "out/sheet-01.cnc");
    for words in [
        "JOB lug stainless 1.5 single N2 150\r\n",
        "in 1 more stages",
        "M3 S80 (large 7",
        "G0 X25.4",
    ] {
        assert!(program.contains(words), "{words}: {program}");
    }
}

#[test]
fn change_keeps_comments_and_can_be_undone_and_a_bad_one_saves_nothing() {
    let folder = workshop();
    let before = frozen("machine-1.toml");
    write(&folder, "back.toml", &before);
    for (flags, words) in [
        ("--option nonsense=1", "nonsense"),
        ("--post grbl-laser --unset option", "add another machine"),
    ] {
        fails(&folder, &format!("machine set back.toml {flags}"), words);
        assert_eq!(read(&folder, "back.toml"), before);
    }
    let said = succeeds(
        &folder,
        "machine set back.toml --layer NOTES=ignore --hourly-rate 95 --unset keep-out",
    );
    assert!(
        said.contains("BEND=ignore; NOTES=ignore") && !said.contains("keep-out"),
        "{said}"
    );
    assert!(read(&folder, "back.toml").starts_with("# The table in the back shop."));
    succeeds(&folder, "machine set back.toml --hourly-rate 99");
    succeeds(&folder, "machine undo back.toml");
    succeeds(&folder, "machine undo back.toml");
    assert_eq!(read(&folder, "back.toml"), before);
}

#[test]
fn other_unit_changes_no_length() {
    let folder = workshop();
    write(&folder, "back.toml", &frozen("machine-1.toml"));
    let flags = "--machine back.toml --material A36 --thickness 10ga";
    let before = cut_lug(&folder, flags);
    succeeds(&folder, "machine set back.toml --unit mm");
    let mut after = cut_lug(&folder, flags);
    assert_eq!(after["machine"]["inches"].take(), false);
    after["machine"]["inches"] = true.into();
    assert_eq!(after["machine"], before["machine"]);
    for key in ["kerf", "feed", "gap"] {
        assert_near(&after[key], before[key].as_f64().unwrap());
    }
}

#[test]
fn machine_goes_to_another_pc_with_its_own_post() {
    let folder = inch_shop();
    succeeds(&folder, "posts --copy firecontrol --out mine.rhai");
    succeeds(&folder, "machine set torch --post mine.rhai");
    let before = cut_lug(&folder, TEN_GAUGE);
    succeeds(&folder, "machine export torch stick/torch.toml");
    let other = workshop();
    copy_folder(&folder.path().join("stick"), &other.path().join("stick"));
    drop(folder);
    succeeds(&other, "machine add torch --from stick/torch.toml");
    std::fs::remove_dir_all(other.path().join("stick")).unwrap();
    assert_eq!(cut_lug(&other, TEN_GAUGE)["digests"], before["digests"]);
}

#[test]
fn released_defaults_become_a_machine_and_do_not_leak_into_another() {
    let folder = inch_shop();
    write(
        &folder,
        "config/machine.toml",
        "format = 1\npost = 'linuxcnc'\nsheet = '900x600'\ntabs = 2\n[option]\nlift = 33\n",
    );
    let flags = "--material mild-steel --thickness 3mm";
    let before = cut_lug(&folder, flags);
    succeeds(&folder, "machine add old --from-defaults");
    assert_eq!(
        cut_lug(&folder, &format!("{flags} --machine old"))["digests"],
        before["digests"]
    );
    assert!(cut_lug(&folder, TEN_GAUGE)["technique"]["tabs"].is_null());

    succeeds(&folder, "machine use torch");
    assert_eq!(cut_lug(&folder, flags)["post"], "firecontrol");
    succeeds(&folder, "machine remove torch");
    assert_eq!(cut_lug(&folder, flags)["digests"], before["digests"]);
    succeeds(&folder, "machine undo torch");
    assert_eq!(cut_lug(&folder, TEN_GAUGE)["post"], "firecontrol");
}

#[test]
fn machine_at_fault_names_its_line_and_can_be_put_back() {
    let folder = inch_shop();
    succeeds(&folder, "machine use torch");
    succeeds(&folder, "machine set torch --hourly-rate 90");
    let text = read(&folder, "config/machines/torch.toml");
    write(
        &folder,
        "config/machines/torch.toml",
        &text.replace("table =", "tabel ="),
    );
    is_refused(
        &folder,
        "lug.dxf",
        &["torch.toml", "line 4", "did you mean `table`"],
    );
    assert!(succeeds(&folder, "machine list").contains("line 4"));
    succeeds(&folder, "machine undo torch");
    cut_lug(&folder, TEN_GAUGE);
    for name in ["TORCH", "../up", "a:b", "x.toml"] {
        fails(&folder, &format!("machine copy torch {name}"), "error");
    }
}

#[test]
fn sending_needs_the_stick_and_puts_stale_programs_aside() {
    let folder = inch_shop();
    succeeds(&folder, "machine set torch --send-to stick --sheet 6x6");
    is_refused(
        &folder,
        &format!("lug.dxf {TEN_GAUGE} --send"),
        &["put the stick in"],
    );
    std::fs::create_dir(folder.path().join("stick")).unwrap();
    succeeds(
        &folder,
        &format!("cut lug.dxf:3 gusset.dxf {TEN_GAUGE} --name Gate --effort 0.01 --out out --send"),
    );
    let first = listing(&folder, "stick/Gate");
    assert!(first.len() > 1, "{first:?}");
    cut_lug(&folder, &format!("{TEN_GAUGE} --name Gate"));
    succeeds(&folder, "send out");
    let mut live = listing(&folder, "stick/Gate");
    assert_eq!(live.len(), first.len() + 1);
    live.retain(|name| !name.ends_with(".old"));
    assert_eq!(live, ["Gate-sheet-01.nc"]);
    assert_eq!(
        read(&folder, "stick/Gate/Gate-sheet-01.nc"),
        read(&folder, "out/Gate-sheet-01.nc")
    );
}

#[test]
fn check_and_rack_take_the_unit_of_the_machine() {
    let folder = inch_shop();
    cut_lug(&folder, TEN_GAUGE);
    let said = succeeds(&folder, "check out/sheet-01.nc --table 48x33");
    assert!(said.contains(" in, from "), "{said}");
    succeeds(
        &folder,
        "stock add 1219.2x609.6 --material A36 --thickness 3",
    );
    assert!(succeeds(&folder, "stock list --machine torch").contains("48 x 24"));
}

#[test]
fn values_for_galvanized_leave_mild_steel_as_it_was() {
    let folder = inch_shop();
    let before = cut_lug(&folder, TEN_GAUGE);
    let galvanized = TEN_GAUGE.replace("A36", "G90");
    succeeds(&folder, &format!("chart set {galvanized} --feed 99"));
    assert_eq!(cut_lug(&folder, &galvanized)["feed"], 2515.0);
    assert_eq!(cut_lug(&folder, TEN_GAUGE)["feed"], before["feed"]);
    cut_lug(&folder, &galvanized.replace("10ga", "16ga"));
    is_refused(
        &inch_shop(),
        &format!("lug.dxf {TEN_GAUGE} --feed 3500"),
        &["--feed 3500mm"],
    );
}

#[test]
fn other_machine_keeps_the_consumable_and_tells_of_its_own_feed() {
    let folder = inch_shop();
    succeeds(&folder, "machine add big --profile qtplasmac --unit in");
    succeeds(&folder, "machine copy big twin");
    cut_lug(
        &folder,
        "--machine big --material A36 --thickness 1/4 --consumable 65A --feed 77",
    );
    let output = kerfline(&folder, "post out/layout.json --machine twin --out again");
    assert!(String::from_utf8_lossy(&output.stderr).contains("77 in/min with 65A"));
    assert_eq!(
        json(&read(&folder, "again/layout.json"))["consumable"],
        "65A"
    );
}

#[test]
fn restart_is_sent_beside_its_job() {
    let folder = inch_shop();
    std::fs::create_dir(folder.path().join("stick")).unwrap();
    succeeds(&folder, "machine set torch --send-to stick");
    cut_lug(&folder, &format!("lug.dxf {TEN_GAUGE} --send"));
    succeeds(&folder, "post out/layout.json --from 2 --out rest");
    succeeds(&folder, "send rest");
    assert_eq!(listing(&folder, "stick/lug"), ["restart", "sheet-01.nc"]);
    assert_eq!(listing(&folder, "stick/lug/restart").len(), 1);
}

#[test]
fn heights_of_a_chart_hold_though_it_has_no_pierce_delay() {
    let folder = workshop();
    write(
        &folder,
        "chart.csv",
        "material,thickness,kerf,feed,pierce-height,cut-height\ncorten,3,1.5,3600,6.5,2.5\n",
    );
    let stock = "--sheet 200x200 --material corten --thickness 3";
    succeeds(
        &folder,
        &format!(
            "cut washer.dxf --chart chart.csv --post mach3-plasma {stock} --effort 0.01 --out out"
        ),
    );
    let pierce = &json(&read(&folder, "out/layout.json"))["pierce"];
    assert_eq!([&pierce["height"], &pierce["cut_height"]], [6.5, 2.5]);
}

#[test]
fn frozen_names_of_materials_are_remembered() {
    let folder = tempdir().unwrap();
    std::fs::create_dir(folder.path().join("config")).unwrap();
    write(
        &folder,
        "config/materials.toml",
        &frozen("materials-1.toml"),
    );
    assert_eq!(
        succeeds(&folder, "material list"),
        "hardox is cut as mild-steel\n"
    );
}
