//! Orders as customers send them: workbooks, ZIPs, names with quantities, shapes, and several faults at once.

use std::io::Write;

use super::*;

const LASER: &str = "--sheet 2000x1000 --post grbl-laser --kerf 0.2 --feed 1000";

/// What was cut, as in "lug 2", and the warnings.
#[track_caller]
fn cut(folder: &TempDir, inputs: &str) -> (Vec<String>, String) {
    let out = tempfile::tempdir_in(folder).unwrap();
    let name = out.path().file_name().unwrap().display();
    let report = succeeds(
        folder,
        &format!("cut {inputs} {LASER} --effort 0.001 --json --out {name}"),
    );
    let inner = out
        .path()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut parts = Vec::new();
    for nest in inner.chain([out.path().into()]) {
        if let Ok(layout) = std::fs::read_to_string(nest.join("layout.json")) {
            let told =
                |part: &Value| format!("{} {}", part["id"].as_str().unwrap(), part["quantity"]);
            parts.extend(json(&layout)["parts"].as_array().unwrap().iter().map(told));
        }
    }
    parts.sort();
    (parts, json(&report)["warnings"].to_string())
}

fn zip(folder: &TempDir, name: &str, files: &[(&str, &str)]) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(folder.path().join(name)).unwrap());
    for (name, text) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
}

#[test]
fn workbook_reads_alike_in_each_format() {
    let folder = workshop();
    copy_folder(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lists"),
        folder.path(),
    );
    for book in ["order.xlsx", "order.xls", "order.ods"] {
        is_refused(
            &folder,
            &format!("{book} {LASER}"),
            &["row 6", "--hidden-rows skip"],
        );
        let (parts, warnings) = cut(&folder, &format!("{book} --hidden-rows skip"));
        assert_eq!(parts, ["back 4", "shelf 3", "side 2"], "{book}");
        assert!(
            warnings.contains("Cover") && warnings.contains("--worksheet Slips"),
            "{warnings}"
        );
        assert!(!warnings.contains("rows with no material"), "{warnings}");
        assert!(
            cut(&folder, &format!("{book} --hidden-rows cut"))
                .0
                .contains(&"old door 1".into())
        );
        is_refused(
            &folder,
            &format!("{book} {LASER} --worksheet slips"),
            &["made a date of it", "formula has failed"],
        );
    }
}

#[test]
fn zip_gives_each_drawing_once_or_what_its_list_says() {
    let folder = workshop();
    let lug = &read(&folder, "lug.dxf");
    let mut files = vec![
        ("order/dxf/a.dxf", &**lug),
        ("order/pdf/a.pdf", "x"),
        ("order/quote.pdf", "x"),
        ("../b.dxf", lug),
        ("__MACOSX/order/dxf/._a.dxf", "x"),
        ("readme.txt", "Please cut these"),
    ];
    zip(&folder, "in.zip", &files);
    let (parts, warnings) = cut(&folder, "in.zip:2");
    assert_eq!(parts, ["a 2", "b 2"]);
    for words in ["a.dxf has the same name", "paperwork", "readme.txt"] {
        assert!(warnings.contains(words), "{warnings}");
    }
    files.push(("order/list.csv", "file,qty\nC:\\work\\A.DXF,3\n"));
    zip(&folder, "in.zip", &files);
    let (parts, warnings) = cut(&folder, "in.zip");
    assert_eq!(parts, ["a 3"]);
    assert!(warnings.contains("b.dxf: left out"), "{warnings}");

    let outside = format!("file,qty\n{},1\n", folder.path().join("lug.dxf").display());
    zip(&folder, "in.zip", &[("list.csv", &outside)]);
    is_refused(
        &folder,
        &format!("in.zip {LASER}"),
        &["list.csv: line 2: in.zip", "cannot be read"],
    );
}

#[test]
fn folder_of_drawings_still_cuts_with_paperwork_in_it_also_when_watched() {
    let folder = workshop();
    std::fs::create_dir_all(folder.path().join("inbox/order")).unwrap();
    let lug = &read(&folder, "lug.dxf");
    write(&folder, "inbox/order/lug.dxf", lug);
    for name in ["order.pdf", "lug.dwg", "prices.xlsx", "copy.zip"] {
        write(&folder, &format!("inbox/order/{name}"), "x");
    }
    assert_eq!(cut(&folder, "inbox/order").0, ["lug 1"]);
    zip(&folder, "inbox/more.zip", &[("lug.dxf", lug)]);
    succeeds(
        &folder,
        &format!("watch inbox --once {LASER} --effort 0.001"),
    );
    assert_eq!(
        listing(&folder, "inbox/programs"),
        [".stamps", "more.zip", "order"]
    );
}

#[test]
fn names_of_drawings_give_what_their_pattern_says() {
    let folder = workshop();
    let name = "41000_A_AL5052_2mm_x6.dxf";
    write(&folder, name, &read(&folder, "lug.dxf"));
    let pattern = "{name}_{material}_{thickness}_x{quantity}";
    assert!(cut(&folder, name).1.contains(pattern));
    for (input, expected) in [
        (name, "41000_A 6"),
        ("41*:2", "41000_A 12"),
        (&format!("{name}:4"), "41000_A 4"),
    ] {
        assert_eq!(
            cut(&folder, &format!("{input} --file-names {pattern}")).0,
            [expected]
        );
    }
    succeeds(
        &folder,
        &format!(
            "cut {name} --file-names {pattern} --sheet 900x900 --post linuxcnc-qtplasmac --effort 0.001 --out out"
        ),
    );
    assert_eq!(json(&read(&folder, "out/layout.json"))["thickness"], 2.0);
}

#[test]
fn remembered_titles_are_read() {
    let folder = workshop();
    write(&folder, "list.csv", "Lang;Kurz;Mal\n30;20;3\n");
    is_refused(&folder, &format!("list.csv {LASER}"), &["--column"]);
    std::fs::create_dir(folder.path().join("config")).unwrap();
    write(
        &folder,
        "config/columns.toml",
        include_str!("../formats/columns-1.toml"),
    );
    assert_eq!(cut(&folder, "list.csv").0, ["300x200 3"]);
}

#[test]
fn job_file_gives_shapes_in_its_own_unit() {
    let folder = workshop();
    write(
        &folder,
        "shapes.toml",
        "format = 1\nnumbers-in = 'in'\n[[part]]\nshape = 'ring od=4 id=2'\nquantity = 2\n",
    );
    assert_eq!(cut(&folder, "shapes.toml").0, ["ring 101.6x50.8 2"]);
}

#[test]
fn every_bad_row_and_drawing_is_told_at_once_and_drawings_can_be_skipped() {
    let folder = workshop();
    write(&folder, "empty.dxf", "");
    let rows = "file,qty\nlug.dxf,2\nempty.dxf,1\nmissing.dxf,1\n";
    write(&folder, "list.csv", &format!("{rows}ring.dxf,two\n"));
    is_refused(
        &folder,
        &format!("list.csv {LASER}"),
        &["empty.dxf", "missing.dxf", "\"two\""],
    );
    write(&folder, "list.csv", rows);
    is_refused(&folder, &format!("list.csv {LASER}"), &["--skip-bad"]);
    let printed = kerfline(&folder, &format!("cut list.csv {LASER} --json --out out")).stdout;
    let error = &json(&String::from_utf8(printed).unwrap())["error"];
    assert_eq!(error["place"]["file"], "empty.dxf");
    assert_eq!(error["others"][0]["place"]["file"], "missing.dxf");
    let (parts, warnings) = cut(&folder, "list.csv --skip-bad");
    assert_eq!(parts, ["lug 2"]);
    assert!(
        warnings.contains("empty.dxf") && warnings.contains("missing.dxf"),
        "{warnings}"
    );
}

#[test]
fn every_part_that_is_too_large_is_named() {
    let folder = workshop();
    let list = "name,length,width,qty,material\nbeam,3000,90,1,ash\nlid,90,90,1,ash\nwall,2500,2500,1,ash\nroof,4000,90,1,oak\n";
    write(&folder, "list.csv", list);
    for machine in [LASER, "--sheet 2000x1000 --guillotine square --kerf 3"] {
        is_refused(
            &folder,
            &format!("list.csv {machine}"),
            &["beam", "wall", "roof"],
        );
    }
}

#[test]
fn shape_has_the_unit_of_its_lists_sides() {
    let folder = workshop();
    write(
        &folder,
        "discs.csv",
        "name,shape,Length (in),Width (in),qty\na,disc d=12,,,1\n",
    );
    succeeds(
        &folder,
        &format!("cut discs.csv {LASER} --effort 0.001 --out out"),
    );
    let outer = &json(&read(&folder, "out/layout.json"))["parts"][0]["outer"];
    let across = outer[0][0].as_f64().unwrap() - outer[1][0].as_f64().unwrap();
    assert!((across.abs() - 304.8).abs() < 1e-6, "{outer}");
}

#[test]
fn list_without_quantities_leaves_them_to_the_file_names_and_a_folder_mentions_it() {
    let folder = workshop();
    std::fs::create_dir(folder.path().join("order")).unwrap();
    write(&folder, "order/lug_x6.dxf", &read(&folder, "lug.dxf"));
    write(&folder, "order/list.csv", "file\nlug_x6.dxf\n");
    let (parts, _) = cut(&folder, "order/list.csv --file-names {name}_x{quantity}");
    assert_eq!(parts, ["lug 6"]);
    assert!(
        cut(&folder, "order")
            .1
            .contains("its quantities do not count")
    );
}
