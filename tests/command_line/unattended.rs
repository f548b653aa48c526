//! The watched folder, JSON, and what faults leave behind.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::*;

const QUICK: &str =
    "--sheet 600x600 --post grbl-laser --material mild-steel --thickness 3 --effort 0.01";

fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kerfline"));
    command
        .env("KERFLINE_CONFIG", "config")
        .current_dir(folder)
        .args(arguments.split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    command
}

#[test]
fn sample_is_written_out_and_cut_by_its_own_post() {
    let folder = tempdir().unwrap();
    succeeds(&folder, "sample first");
    let report = json(&succeeds(
        &folder,
        "cut first/job.toml --post first/my-post.rhai --effort 0.05 --out out --json",
    ));
    assert_eq!(
        [&report["nests"][0]["parts"], &report["nests"][1]["parts"]],
        [77, 6]
    );
    fails(&folder, "sample first", "there already");
    let refusal =
        json(&String::from_utf8(kerfline(&folder, "cut none.dxf --json").stdout).unwrap());
    assert!(
        refusal["error"]["help"]
            .as_str()
            .unwrap()
            .contains("--sheet")
    );
    assert!(succeeds(&folder, "completions bash").contains("--common-line"));
}

#[test]
fn watched_jobs_are_cut_once_and_a_bad_one_again_when_it_is_mended() {
    let folder = tempdir().unwrap();
    let lug = include_str!("../../samples/lug.dxf");
    std::fs::create_dir_all(folder.path().join("in/order 7")).unwrap();
    for (name, text) in [
        ("in/loose.dxf", lug),
        ("in/order 7/a.dxf", lug),
        ("in/lug.dxf", lug),
        ("in/list.csv", "file,quantity\nlug,2\nlate.dxf,3\n"),
    ] {
        write(&folder, name, text);
    }
    let round = || watch_once(&folder);
    assert_eq!(round(), ["list.csv null", "loose.dxf 1", "order 7 1"]);
    assert!(read(&folder, "in/list.csv.error.txt").contains("late.dxf"));
    assert_eq!(round(), [""; 0]);
    write(&folder, "in/late.dxf", lug);
    assert_eq!(round(), ["list.csv 5"]);
    assert_eq!(
        listing(&folder, "in"),
        [
            "late.dxf",
            "list.csv",
            "loose.dxf",
            "lug.dxf",
            "order 7",
            "programs"
        ]
    );
    succeeds(&folder, "check in/programs/list.csv/sheet-01.nc");
}

const LUG: &str = include_str!("../../samples/lug.dxf");

/// A folder `in` that holds these files.
fn inbox(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join("in").join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// The name of each job that is due, and how many parts it has.
fn watch_once(folder: &TempDir) -> Vec<String> {
    let said = succeeds(
        folder,
        &format!("watch in --once --settle 0 --json {QUICK}"),
    );
    let job = |job: Value| {
        format!(
            "{} {}",
            &job["job"].as_str().unwrap()[3..],
            job["nests"][0]["parts"]
        )
    };
    said.lines().map(json).map(job).collect()
}

#[test]
fn revised_drawing_is_cut_again_however_its_list_names_it() {
    let cells = [
        ("\"bracket, left.dxf\"", "bracket, left.dxf"),
        ("O'Brien.dxf", "O'Brien.dxf"),
        ("lug@2", "lug@2.dxf"),
        ("PARTS\\Lug.dxf", "parts/lug.dxf"),
        ("lug-*.dxf", "lug-7.dxf"),
        ("../library/lug.dxf", "../library/lug.dxf"),
    ];
    for (cell, name) in cells {
        let folder = inbox(&[
            ("list.csv", &format!("file,quantity\n{cell},2\n")),
            (name, LUG),
        ]);
        assert_eq!(watch_once(&folder), ["list.csv 2"], "{cell}");
        assert_eq!(watch_once(&folder), [""; 0]);
        write(
            &folder,
            &format!("in/{name}"),
            include_str!("../../samples/washer.dxf"),
        );
        assert_eq!(watch_once(&folder), ["list.csv 2"], "{cell}");
    }
}

#[test]
fn job_file_is_cut_again_when_its_chart_or_the_drawing_of_its_list_changes() {
    let job = "format = 1\nchart = 'shop.toml'\n[[part]]\nfile = \"Tom's.csv\"\n";
    let files = [
        ("shop.toml", "format = 1\n"),
        ("a;b.dxf", LUG),
        ("Tom's.csv", "file,quantity\na;b.dxf,3\n"),
    ];
    let folder = inbox(&files);
    write(&folder, "in/job.toml", job);
    assert_eq!(watch_once(&folder), ["job.toml 3"]);
    for (name, text) in files {
        write(&folder, &format!("in/{name}"), &format!("{text}\n"));
        assert_eq!(watch_once(&folder), ["job.toml 3"], "{name}");
    }
}

#[test]
fn drawing_whose_name_is_only_some_cell_of_a_list_is_a_job() {
    let list = "name,width,height,quantity,note\nlid,100,50,2,urgent\n";
    let folder = inbox(&[("list.csv", list), ("100.dxf", LUG), ("urgent.dxf", LUG)]);
    assert_eq!(
        watch_once(&folder),
        ["100.dxf 1", "list.csv 2", "urgent.dxf 1"]
    );
}

#[test]
fn drawing_that_its_list_leaves_out_is_no_job() {
    let list = "file,quantity,enabled\na.dxf,2,yes\nb.dxf,0,yes\nc.dxf,5,no\n";
    let folder = inbox(&[
        ("list.csv", list),
        ("a.dxf", LUG),
        ("b.dxf", LUG),
        ("c.dxf", LUG),
    ]);
    assert_eq!(watch_once(&folder), ["list.csv 2"]);
}

#[test]
fn drawings_of_a_list_that_cannot_be_read_wait_for_it() {
    let list = "file,quantity\n\"a, b.dxf\",100\nlug,some\n";
    let folder = inbox(&[
        ("list.csv", list),
        ("a, b.dxf", LUG),
        ("lug.dxf", LUG),
        ("100.dxf", LUG),
    ]);
    assert_eq!(watch_once(&folder), ["100.dxf 1", "list.csv null"]);
    assert!(read(&folder, "in/list.csv.error.txt").contains("wait for it: a, b.dxf, lug.dxf"));
}

#[test]
fn watching_goes_on_when_a_note_or_a_stamp_cannot_be_written() {
    let folder = inbox(&[
        ("a.dxf", "no drawing"),
        ("a.dxf.error.txt/in the way", ""),
        ("b.dxf", LUG),
        ("programs/b.dxf/warnings.txt/in the way", ""),
        ("c.dxf", LUG),
        ("c.dxf.error.txt", "the operator's"),
        ("programs/.stamps", "in the way"),
    ]);
    let output = kerfline(
        &folder,
        &format!("watch in --once --settle 0 --json {QUICK}"),
    );
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    assert!(
        ["a.dxf.error.txt: ", "warnings.txt: ", ".stamps"]
            .iter()
            .all(|name| said.contains(name)),
        "{said}"
    );
    assert_eq!(output.stdout.lines().count(), 3);
    succeeds(&folder, "check in/programs/c.dxf/sheet-01.nc");
    assert_eq!(read(&folder, "in/c.dxf.error.txt"), "the operator's");
}

#[test]
fn each_of_many_dropped_files_is_cut_once() {
    let folder = inbox(&[("part-0.dxf", LUG)]);
    let mut expected = Vec::new();
    for i in 0..30 {
        write(&folder, &format!("in/part-{i}.dxf"), LUG);
        write(
            &folder,
            &format!("in/order-{i:02}.csv"),
            &format!("file,quantity\nPart-{i},{}\n", 1 + i % 3),
        );
        expected.push(format!("order-{i:02}.csv {}", 1 + i % 3));
    }
    assert_eq!(watch_once(&folder), expected);
}

#[test]
fn file_that_is_still_growing_is_not_read() {
    let folder = tempdir().unwrap();
    let mut list = "name,width,height,quantity\n".to_owned();
    write(&folder, "list.csv", &list);
    let mut watcher = command(
        &folder,
        &format!("watch . --once --settle 3 --json {QUICK}"),
    )
    .spawn()
    .unwrap();
    for i in 0..40 {
        std::thread::sleep(Duration::from_millis(100));
        list += &format!("p{i},20,20,1\n");
        write(&folder, "list.csv", &list);
    }
    let jobs: Vec<_> = BufReader::new(watcher.stdout.take().unwrap())
        .lines()
        .map(|line| json(&line.unwrap())["nests"][0]["parts"].clone())
        .collect();
    assert!(watcher.wait().unwrap().success());
    assert_eq!(jobs, [40]);
}

#[test]
fn rerun_removes_the_folder_of_a_material_that_is_gone_but_no_other_job() {
    let folder = workshop();
    succeeds(&folder, &format!("cut lug.dxf {QUICK} --out out/other"));
    succeeds(&folder, "cut job.toml --effort 0.01 --out out");
    write(&folder, "out/stainless-2mm/notes.txt", "mine");
    succeeds(&folder, &format!("cut lug.dxf {QUICK} --out out"));
    assert_eq!(
        listing(&folder, "out"),
        [
            "labels.html",
            "layout.json",
            "other",
            "setup.html",
            "sheet-01.html",
            "sheet-01.nc",
            "sheet-01.svg",
            "stainless-2mm"
        ]
    );
    assert_eq!(
        (
            listing(&folder, "out/stainless-2mm").len(),
            listing(&folder, "out/other").len()
        ),
        (1, 6)
    );
}

#[test]
fn killed_run_leaves_whole_programs_of_one_result() {
    let folder = workshop();
    write(
        &folder,
        "lids.csv",
        "name,width,height,quantity\na,500,500,1\nb,510,510,1\nc,520,520,1\nd,530,530,1\n",
    );
    let programs = |out: &str| {
        listing(&folder, out)
            .iter()
            .filter(|name| name.ends_with(".nc"))
            .map(|name| read(&folder, &format!("{out}/{name}")))
            .collect::<Vec<_>>()
    };
    succeeds(&folder, &format!("cut lids.csv {QUICK} --out old"));
    let again = "post old/layout.json --feed 777 --out";
    let started = Instant::now();
    succeeds(&folder, &format!("{again} new"));
    let mut reach = started.elapsed();
    let mut random = fastrand::Rng::with_seed(2);
    let results = [programs("old"), programs("new")];
    for _ in 0..60 {
        succeeds(&folder, "post old/layout.json --out out");
        assert_eq!(listing(&folder, "out"), listing(&folder, "old"));
        let mut child = command(&folder, &format!("{again} out")).spawn().unwrap();
        std::thread::sleep(reach.mul_f64(0.9 + 0.2 * random.f64()));
        child.kill().unwrap();
        child.wait().unwrap();
        let left = programs("out");
        assert!(
            results
                .iter()
                .any(|result| left.iter().all(|program| result.contains(program)))
        );
        reach = reach.mul_f64(if left == results[1] { 0.9 } else { 1.1 });
    }
}

#[test]
fn errors_are_json_wherever_results_are() {
    let folder = workshop();
    let commands = [
        "cut gone.dxf --sheet 99x99 --post essi --kerf 1 --feed 900 --out out",
        "post gone.json --out out",
        "nest gone.json --out out.json",
        "inspect gone.dxf",
        "check gone.nc",
        "stock list --rack-file lug.dxf",
        "stock replay gone.csv --sheet 99x99",
    ];
    for command in commands {
        let output = kerfline(&folder, &format!("{command} --json"));
        let error = &json(&String::from_utf8_lossy(&output.stdout))["error"];
        assert!(
            output.status.code() == Some(1)
                && error["message"].is_string()
                && error["help"].is_string(),
            "{command}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn result_that_cannot_be_printed_is_a_failure() {
    let folder = workshop();
    let cut = format!("cut lug.dxf {QUICK} --out out --json");
    let others = [
        "check out/sheet-01.nc --json",
        "inspect lug.dxf",
        "stock list",
        "completions bash",
        "--help",
    ];
    for arguments in [cut.as_str()].into_iter().chain(others) {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let output = command(&folder, arguments)
            .stdout(full)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{arguments}");
        assert_eq!(
            said.matches("standard output cannot be written").count(),
            1,
            "{said}"
        );
    }
}

#[test]
fn closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert!(
        command(&tempdir().unwrap(), "posts")
            .stdout(writer)
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn layout_is_never_written_over_its_instance() {
    let folder = workshop();
    let instance =
        r#"{"strip_height": 9, "items": [{"id": "a", "quantity": 1, "width": 2, "height": 1}]}"#;
    write(&folder, "a.json", instance);
    fails(
        &folder,
        "nest a.json --out ./a.json --effort 0.01",
        "would overwrite it",
    );
    assert_eq!(read(&folder, "a.json"), instance);
}

#[test]
fn job_with_a_frozen_stamp_is_not_cut_again_until_it_changes() {
    let folder = tempdir().unwrap();
    std::fs::create_dir_all(folder.path().join("in/programs/.stamps")).unwrap();
    let stamp = include_str!("../formats/stamp-1.txt");
    write(&folder, "in/programs/.stamps/lids.csv", stamp);
    write(
        &folder,
        "in/lids.csv",
        "name,length,width,quantity\nlid,50,40,2\n",
    );
    let written_at = |seconds: u64| {
        let list = std::fs::File::options()
            .write(true)
            .open(folder.path().join("in/lids.csv"));
        let time = std::time::UNIX_EPOCH + Duration::from_secs(seconds);
        list.unwrap().set_modified(time).unwrap();
    };
    written_at(1_700_000_000);
    assert_eq!(watch_once(&folder), [""; 0]);
    written_at(1_700_000_010);
    assert_eq!(watch_once(&folder), ["lids.csv 2"]);
}

#[test]
fn used_density_counts_the_emptiest_sheet_as_far_as_it_is_used() {
    let folder = tempdir().unwrap();
    let squares = r#"{"id": "square", "quantity": 3, "rotations": [0], "width": 40, "height": 40}"#;
    let sheets = r#"[{"width": 100, "height": 50, "quantity": null}]"#;
    let instance = format!(r#"{{"sheets": {sheets}, "items": [{squares}]}}"#);
    write(&folder, "squares.json", &instance);
    let summary = json(&succeeds(
        &folder,
        "nest squares.json --effort 0.01 --out layout.json --json",
    ));
    let is_near = |key: &str, share: f64| (summary[key].as_f64().unwrap() - share).abs() < 1e-4;
    assert!(is_near("density", 4800.0 / 10_000.0), "{summary}");
    assert!(is_near("used_density", 4800.0 / 7000.0), "{summary}");
}
