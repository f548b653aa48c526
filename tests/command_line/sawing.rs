use super::*;

fn rows(folder: &TempDir, name: &str) -> Vec<std::collections::HashMap<String, String>> {
    csv::Reader::from_reader(read(folder, name).as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

#[test]
fn following_the_measures_of_the_cut_list_gives_the_parts() {
    let folder = workshop();
    succeeds(
        &folder,
        "cut cabinet.csv --sheet 2800x2070 --guillotine square --kerf 4 --stages 3 --first-cut x --effort 0.1 --out out",
    );
    let mut made = Vec::new();
    let mut pieces = std::collections::HashMap::new();
    for row in rows(&folder, "out/oak-veneer-18mm/cuts.csv") {
        let number = |key: &str| row[key].parse::<f64>().unwrap();
        let axis = usize::from(row["angle"] == "0");
        if row["cut"] == "1" {
            assert!(pieces.is_empty() && axis == 1);
            pieces.insert("sheet".to_owned(), [2800.0, 2070.0]);
        }
        let mut halves = [pieces.remove(&row["piece"]).unwrap(); 2];
        halves[1][axis] -= number("measure") + 4.0;
        halves[0][axis] = number("measure");
        for (side, size) in ["near", "far"].into_iter().zip(halves) {
            match row[side].as_str() {
                "part" => made.extend(vec![
                    (row[&format!("{side}_part")].clone(), size);
                    number("repeat") as usize
                ]),
                "rest" => _ = pieces.insert(row["piece"].clone(), size),
                "blank" => _ = pieces.insert(format!("{} {side}", row["cut"]), size),
                other => pieces.extend(
                    other
                        .strip_prefix("piece ")
                        .map(|name| (name.to_owned(), size)),
                ),
            }
        }
    }
    for part in rows(&folder, "cabinet.csv")
        .iter()
        .filter(|part| part["thickness"] == "18")
    {
        let [length, width] = ["length", "width"].map(|key| part[key].parse::<f64>().unwrap());
        let is_right = |size: [f64; 2]| {
            size == [length, width] || (part["grain"].is_empty() && size == [width, length])
        };
        let count = made
            .iter()
            .filter(|(name, size)| *name == part["name"] && is_right(*size))
            .count();
        assert_eq!(count.to_string(), part["quantity"], "{part:?}");
    }
}

#[test]
fn glass_table_scores_each_cut_of_the_stored_tree() {
    let folder = workshop();
    succeeds(
        &folder,
        "cut conservatory.csv --sheet 3210x2250 --post glass-table --effort 0.1 --out out",
    );
    for sheet in json(&read(&folder, "out/layout.json"))["sheets"]
        .as_array()
        .unwrap()
    {
        let check = json(&succeeds(
            &folder,
            &format!("check out/{} --json", sheet["program"].as_str().unwrap()),
        ));
        assert_eq!(check["pierces"], sheet["cuts"].as_array().unwrap().len());
    }
    assert!(!read(&folder, "out/cuts.html").contains("contour"));
}

#[test]
fn part_too_long_for_its_grain_and_trim_is_named_with_the_sheet_it_needs() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "name,length,width,quantity,grain\nworktop,2055,600,1,across\n",
    );
    is_refused(
        &folder,
        "list.csv --sheet 2800x2070 --guillotine square",
        &[
            "line 2",
            "worktop",
            "grain",
            "trim of 10",
            "at least 620 x 2075",
        ],
    );
    is_refused(
        &folder,
        "list.csv --sheet 2800x2070 --guillotine any --stages 2",
        &["--guillotine square"],
    );
    is_refused(
        &folder,
        "list.csv --sheet 3000x3000 --guillotine square --method forest",
        &["--guillotine any"],
    );
}

#[test]
fn names_stay_text_and_curves_are_left_for_contour_cutting() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "file,name,quantity\nlug.dxf,=1+1<script>,2\n",
    );
    let output = kerfline(
        &folder,
        "cut list.csv --sheet 500x500 --guillotine square --effort 0.01 --out out",
    );
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("for contour cutting")
    );
    let page = read(&folder, "out/cuts.html");
    let table = read(&folder, "out/cuts.csv");
    assert!(
        page.contains("=1+1&lt;script&gt;")
            && !page.contains("<script")
            && table.contains(",'=1+1")
            && !table.contains(",=")
    );
    assert_eq!(
        listing(&folder, "out"),
        [
            "cuts.csv",
            "cuts.html",
            "labels.html",
            "layout.json",
            "setup.html",
            "sheet-01.svg"
        ]
    );
    succeeds(
        &folder,
        &format!("cut lug.dxf --sheet 500x500 {PLASMA} --effort 0.01 --out out"),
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
}

#[test]
fn frozen_cut_tree_is_posted_checked_and_found_anew_for_a_thinner_blade() {
    let folder = workshop();
    let frozen = include_str!("../formats/layout-1-sawn.json");
    write(&folder, "saved.json", frozen);
    assert!(succeeds(&folder, "post saved.json --out out").contains("cuts         6 "));
    let mut written = json(&read(&folder, "out/layout.json"));
    // The first release stored neither digests nor the numbers of pieces that have not moved.
    written.as_object_mut().unwrap().remove("digests");
    let placements = written["sheets"][0]["placements"].as_array_mut().unwrap();
    for (number, placement) in (1..).zip(placements) {
        assert_eq!(
            placement.as_object_mut().unwrap().remove("piece"),
            Some(number.into())
        );
    }
    assert_eq!(written, json(frozen));
    assert!(succeeds(&folder, "post saved.json --kerf 2 --out thin").contains("cuts         8 "));
    fails(
        &folder,
        "post saved.json --kerf 5 --out thick",
        "no room for a 5 mm kerf",
    );
    write(&folder, "edited.json", &frozen.replace("302.0", "299.0"));
    fails(
        &folder,
        "post edited.json --out edited",
        "cut 2 goes into door",
    );
}

#[test]
fn offcut_of_one_saw_job_takes_the_next_job_and_its_fillers() {
    let folder = workshop();
    let stock = "--material mdf --thickness 18";
    let saw = format!("--guillotine square --kerf 4 --rack {stock} --effort 0.01");
    succeeds(&folder, &format!("stock add 2800x2070 {stock}"));
    let titles = "name,length,width,quantity,filler";
    write(&folder, "a.csv", &format!("{titles}\nside,2000,600,2,\n"));
    succeeds(&folder, &format!("cut a.csv {saw} --out a"));
    succeeds(&folder, "post a/layout.json --out again");
    let page = read(&folder, "a/cuts.html");
    assert!(page == read(&folder, "again/cuts.html"));
    let booked = succeeds(&folder, "stock confirm a");
    let list = format!("{titles}\ndoor,700,500,1,\nshelf,600,300,500,yes\n");
    write(&folder, "b.csv", &list);
    succeeds(&folder, &format!("cut b.csv {saw} --out b"));
    let layout = json(&read(&folder, "b/layout.json"));
    let [sheet] = &layout["sheets"].as_array().unwrap()[..] else {
        panic!("{layout}");
    };
    let label = sheet["label"].as_str().unwrap();
    let is_offcut = |line: &str| line.starts_with("booked") && line.contains(label);
    assert!(booked.lines().any(is_offcut), "{booked}");
    // It stands in the diagram, and at the cut that frees the offcut.
    assert!(page.matches(label).count() >= 2 && page.contains(&format!("offcut {label} ")));
    assert!(sheet["placements"].as_array().unwrap().len() > 1);
}

#[test]
fn every_piece_that_is_put_aside_is_taken_up_by_its_name() {
    let folder = workshop();
    succeeds(
        &folder,
        "cut cabinet.csv --sheet 2800x2070 --guillotine square --kerf 4 --effort 0.01 --out out",
    );
    let page = read(&folder, "out/oak-veneer-18mm/cuts.html");
    let rows = rows(&folder, "out/oak-veneer-18mm/cuts.csv");
    let sheets: Vec<_> = page.split("<section>").skip(1).collect();
    let mut blanks = 0;
    for row in &rows {
        let sheet = sheets[row["sheet"].parse::<usize>().unwrap() - 1];
        for side in ["near", "far"] {
            let heading = match row[side].as_str() {
                "blank" => format!("{} from cut {},", row[&format!("{side}_part")], row["cut"]),
                piece if piece.starts_with("piece") => format!("<h2>Take {piece},"),
                _ => continue,
            };
            blanks += usize::from(row[side] == "blank");
            assert!(sheet.contains(&heading), "{heading}");
        }
    }
    assert!(blanks > 0);
}

#[test]
fn torch_nest_that_could_be_sheared_gives_the_same_list_of_cuts_again() {
    let folder = workshop();
    let nest = "lug.dxf:6 washer.dxf:3 --sheet 400x300 --guillotine square --effort 0.01";
    succeeds(&folder, &format!("cut {nest} {PLASMA} --out out"));
    succeeds(&folder, "post out/layout.json --out again");
    assert!(read(&folder, "out/cuts.html").contains("Left for contour cutting"));
    assert!(read(&folder, "out/cuts.html") == read(&folder, "again/cuts.html"));
}
