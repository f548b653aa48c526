//! Offcuts: their credit, their labels, and the cuts that free them.

use super::*;

#[test]
fn usable_offcut_is_credited_without_the_rack() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "name,width,height,quantity\nbar,190,480,1\n",
    );
    let job = format!("cut list.csv --sheet 1000x500@100 {PLASMA} --margin 10 --rotations 0");
    for (flags, is_credited) in [
        ("--offcuts rectangles", true),
        ("--offcuts none", false),
        ("--least-offcut 600x600", false),
    ] {
        succeeds(&folder, &format!("{job} {flags} --effort 0.01 --out out"));
        let area = layout(&folder, "out")["sheets"][0]["usable_area"].as_f64();
        // The bar ends 200 mm along the sheet, and its leads a little further.
        assert_eq!(
            area.is_some_and(|area| (390e3..400e3).contains(&area)),
            is_credited
        );
        let cost = format!("{:.2}", 100.0 * (1.0 - area.unwrap_or(0.0) / 500e3));
        assert!(read(&folder, "out/setup.html").contains(&cost), "{flags}");
    }
}

#[test]
fn booked_offcuts_are_marked_first_and_cut_free_last() {
    let folder = nested(&format!("lug.dxf --sheet 900x600 --rack {PLASMA}"));
    let sheet = &layout(&folder, "job")["sheets"][0];
    let all = pierces(&folder, "job/sheet-01.ngc");
    let said: Vec<_> = all
        .iter()
        .map(|own| own.what.split(' ').next().unwrap())
        .collect();
    assert!(
        said.starts_with(&["(mark"]) && said.ends_with(&["(outline", "(cut"]),
        "{said:?}"
    );
    let [_, y0, _, y1] = extents(&folder, "job/sheet-01.ngc");
    assert_eq!((y0, y1), (0.0, 600.0));
    // The offcut starts half a kerf beyond the cut.
    let half_kerf = layout(&folder, "job")["kerf"].as_f64().unwrap() / 2.0;
    let left = sheet["offcuts"][0]["outer"][0][0].as_f64().unwrap();
    assert!((left - all[all.len() - 1].x - half_kerf).abs() < 1e-3);
    assert!(all[0].x > left);
    let label = sheet["offcut_labels"][0].as_str().unwrap();
    assert!(label.starts_with('R') && !label.contains(['0', 'O', '1', 'I']));
    assert!(read(&folder, "job/sheet-01.svg").contains(label));
    judge(&folder, "job");

    succeeds(&folder, "post job/layout.json --out again");
    assert_eq!(layout(&folder, "again")["sheets"][0], *sheet);
    let said = warnings(
        &folder,
        "post job/layout.json --free-offcuts=no --out joined",
    );
    assert!(said.contains(&format!("write {label}")), "{said}");
    assert_eq!(pierces(&folder, "joined/sheet-01.ngc").len(), 2);
}

#[test]
fn cut_that_crops_the_sheet_frees_its_offcut_too() {
    for (flags, cuts) in [
        ("--sheet 900x600", 1),
        ("--sheet 900x600 --offcuts shapes", 1),
        ("--sheet 900x600 --keep-out 0,400,300x20", 2),
    ] {
        let folder = nested(&format!("lug.dxf {flags} --rack --crop {PLASMA}"));
        let all = pierces(&folder, "job/sheet-01.ngc");
        let in_scrap = all.iter().filter(|own| own.what.contains("scrap"));
        let lines: Vec<_> = in_scrap.map(|own| own.x).collect();
        assert_eq!(lines, vec![lines[0]; cuts], "{flags}");

        let layout = layout(&folder, "job");
        let half_kerf = layout["kerf"].as_f64().unwrap() / 2.0;
        let left = layout["sheets"][0]["offcuts"][0]["outer"][0][0].as_f64();
        assert!(
            (left.unwrap() - lines[0] - half_kerf).abs() < 1e-3,
            "{flags}"
        );
    }
}

#[test]
fn cut_round_a_shaped_offcut_stops_short_of_a_clamp() {
    let flags = "--sheet 900x600 --rack --offcuts shapes --keep-out 0,90,30x60 --head-radius 15";
    let folder = workshop();
    let job = format!("cut bracket.dxf {flags} {PLASMA} --effort 0.01 --out job");
    let said = warnings(&folder, &job);
    assert!(said.contains("free all round"), "{said}");
    assert!(read(&folder, "job/sheet-01.ngc").contains("(cut through scrap)"));
    judge(&folder, "job");
}

#[test]
fn offcut_of_a_saw_has_a_label_to_write_by_hand() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "name,width,height,quantity\nshelf,400,300,1\n",
    );
    let saw = "--post panel-saw --material mdf --thickness 18 --sheet 1200x800 --rack";
    let said = warnings(
        &folder,
        &format!("cut list.csv {saw} --effort 0.01 --out job"),
    );
    let label = &layout(&folder, "job")["sheets"][0]["offcut_labels"][0];
    assert!(
        said.contains(&format!("write {}", label.as_str().unwrap())),
        "{said}"
    );
}

#[test]
fn layout_of_the_first_release_gets_no_labels_and_no_further_cuts() {
    let folder = workshop();
    write(
        &folder,
        "old.json",
        include_str!("../../formats/release-0.1.0/rack/layout.json"),
    );
    succeeds(&folder, "post old.json --out job");
    let sheet = &layout(&folder, "job")["sheets"][0];
    assert!(sheet["offcuts"].is_array() && sheet["offcut_labels"].is_null());
    assert!(sheet["plan"]["freeing_cuts"].is_null());
}

/// Cuts a lug from a plate, and then from each offcut in turn. Returns the sheets.
fn used_thrice(flags: &str) -> [Value; 3] {
    let folder = workshop();
    succeeds(
        &folder,
        "stock add 900x200 --material mild-steel --thickness 3",
    );
    [(); 3].map(|()| {
        succeeds(
            &folder,
            &format!("cut lug.dxf:3 --rack {flags} {PLASMA} --effort 0.01 --out job"),
        );
        succeeds(&folder, "stock confirm job");
        judge(&folder, "job");
        layout(&folder, "job")["sheets"][0].clone()
    })
}

#[test]
fn each_label_of_a_plate_has_a_row_of_its_own() {
    let from_edge = used_thrice("--offcuts rectangles").map(|sheet| {
        let x = &sheet["plan"]["offcut_marks"][0]["centre"][0];
        (sheet["width"].as_f64().unwrap() - x.as_f64().unwrap()).round()
    });
    assert_eq!(from_edge, [15.0, 38.0, 60.0]);
}

#[test]
fn shaped_offcut_keeps_the_edges_of_its_plate() {
    for sheet in used_thrice("--offcuts shapes") {
        assert!(
            (sheet["height"].as_f64().unwrap() - 200.0).abs() < 0.01,
            "{}",
            sheet["height"]
        );
    }
}

#[test]
fn restart_with_other_settings_frees_the_offcut_on_its_booked_line() {
    let folder = nested(&format!("lug.dxf:2 --sheet 900x600 --rack {PLASMA}"));
    let said = succeeds(
        &folder,
        "post job/layout.json --from 1:2 --lead-length 15 --out rest",
    );
    assert!(!said.contains("stock confirm"), "{said}");
    let last = |name| pierces(&folder, name).pop();
    assert_eq!(last("rest/sheet-01-from-2.ngc"), last("job/sheet-01.ngc"));
}
