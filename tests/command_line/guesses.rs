//! Drawings and lists that could be read in a way that spoils a sheet.

use super::*;

const LASER: &str = "--post grbl-laser --kerf 0.2 --feed 1000";

/// The id and quantity of each part that `cut` has written to `out`.
fn parts_cut(folder: &TempDir, arguments: &str) -> Vec<(String, u64)> {
    succeeds(folder, &format!("cut {arguments} --effort 0.01 --out out"));
    let layout = json(&read(folder, "out/layout.json"));
    let part = |part: &Value| {
        (
            part["id"].as_str().unwrap().to_owned(),
            part["quantity"].as_u64().unwrap(),
        )
    };
    layout["parts"]
        .as_array()
        .unwrap()
        .iter()
        .map(part)
        .collect()
}

#[test]
fn list_finds_a_drawing_whose_accents_are_saved_apart() {
    let folder = workshop();
    write(&folder, "O\u{308}se.dxf", &read(&folder, "lug.dxf"));
    for name in ["\u{d6}se.dxf", "\u{f6}se"] {
        write(&folder, "list.csv", &format!("file,quantity\n{name},3\n"));
        assert_eq!(
            parts_cut(&folder, &format!("list.csv --sheet 900x500 {LASER}"))[0].1,
            3
        );
    }
}

/// A DXF of groups that are written on one line.
fn drawing(header: &str, entities: &str) -> String {
    let groups = format!(
        "0 SECTION 2 HEADER {header} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    groups
        .split_whitespace()
        .flat_map(|word| [word, "\n"])
        .collect()
}

const MILLIMETRES: &str = "9 $INSUNITS 70 4";

#[test]
fn pocket_stops_a_torch_until_it_has_a_role_or_is_as_deep_as_the_sheet() {
    let folder = workshop();
    write(
        &folder,
        "lid.dxf",
        &drawing(MILLIMETRES, "0 CIRCLE 40 60 0 CIRCLE 8 POCKET_D6 40 20"),
    );
    let router = "lid.dxf --sheet 500x500 --post grbl-router --material plywood";
    is_refused(
        &folder,
        "lid.dxf --sheet 500x500 --post linuxcnc-qtplasmac --material mild-steel --thickness 10",
        &["lid", "pocket", "--layer \"POCKET_D6=ignore\""],
    );
    for (more, holes) in [
        ("18", 0),
        ("18 --layer POCKET_D6=ignore", 0),
        ("18 --layer POCKET_D6=cut", 1),
        ("6", 1),
    ] {
        parts_cut(&folder, &format!("{router} --thickness {more}"));
        let layout = json(&read(&folder, "out/layout.json"));
        assert_eq!(
            layout["parts"][0]["holes"].as_array().map_or(0, Vec::len),
            holes,
            "{more}"
        );
    }
}

#[test]
fn row_s_own_thickness_decides_whether_its_depth_goes_through() {
    let folder = workshop();
    write(
        &folder,
        "lid.dxf",
        &drawing(MILLIMETRES, "0 CIRCLE 40 60 0 CIRCLE 8 DEPTH_6 40 20"),
    );
    write(
        &folder,
        "list.csv",
        "file,quantity,thickness\nlid.dxf,1,18\n",
    );
    parts_cut(
        &folder,
        "list.csv --sheet 500x500 --post grbl-router --material plywood --thickness 6",
    );
    let layout = json(&read(&folder, "out/layout.json"));
    assert_eq!(layout["parts"][0]["pockets"][0]["depth"], 6.0);
}

#[test]
fn hole_with_a_hairline_cusp_is_cut() {
    let folder = workshop();
    // Two arcs of 1 and 0.1 mm radius meet at (1, 0), both upright there.
    let hair = "10 0.8 20 -0.6 42 0.162278 10 1 20 0 42 -0.161 10 0.98 20 -0.06 10 0.9 20 -0.06";
    let hole =
        format!("0 LWPOLYLINE 70 1 10 -9 20 -15 {hair} 10 -9 20 15 10 20 20 15 10 20 20 -15");
    write(
        &folder,
        "cusp.dxf",
        &drawing(MILLIMETRES, &format!("0 CIRCLE 40 60 {hole}")),
    );
    assert!(
        succeeds(
            &folder,
            &format!("cut cusp.dxf --sheet 500x500 {LASER} --effort 0.01 --out out")
        )
        .contains("pierces      2\n")
    );
}

#[test]
fn job_in_inches_asks_for_the_unit_of_a_drawing_or_list_that_names_none() {
    let folder = workshop();
    write(&folder, "disc.dxf", &drawing("", "0 CIRCLE 40 6"));
    write(
        &folder,
        "list.csv",
        "name,length,width,quantity\nlid,18,12,2\n",
    );
    for inches in ["--sheet 96x48in", "--sheet 2500x1250 --output-units in"] {
        is_refused(
            &folder,
            &format!("disc.dxf {inches} {PLASMA}"),
            &["304.8 x 304.8 mm", "--units in"],
        );
        is_refused(
            &folder,
            &format!("lug.dxf {inches} --keep-out disc.dxf {PLASMA}"),
            &["disc.dxf", "--units in"],
        );
        is_refused(
            &folder,
            &format!("list.csv {inches} {PLASMA}"),
            &["list.csv: line 1", "(in)"],
        );
    }
    assert_eq!(
        parts_cut(
            &folder,
            &format!("disc.dxf --sheet 96x48in --units in {PLASMA}")
        )
        .len(),
        1
    );
    assert_eq!(
        parts_cut(
            &folder,
            &format!("disc.dxf list.csv --sheet 2500x1250 {PLASMA}")
        )
        .len(),
        2
    );
}

#[test]
fn totals_and_rows_that_are_switched_off_are_not_cut_and_two_woods_get_a_nest_each() {
    let folder = workshop();
    let saw = "list.csv --sheet 2800x2070 --guillotine square --kerf 3";
    let rows = "door,700,400,3,yes\nlid,500,250,5,no\nTotal,1200,650,8,\n";
    write(
        &folder,
        "list.csv",
        &format!("name,length,width,quantity,Enabled\n{rows}"),
    );
    assert_eq!(parts_cut(&folder, saw), [("door".to_owned(), 3)]);
    write(
        &folder,
        "list.csv",
        "length,width,quantity,Material name\n700,400,3,Ash\n500,250,5,Elm\n",
    );
    succeeds(&folder, &format!("cut {saw} --effort 0.01 --out woods"));
    assert!(
        ["ash", "elm"]
            .iter()
            .all(|wood| listing(&folder, &format!("woods/{wood}")).contains(&"layout.json".into()))
    );
}

/// A disc of 60 mm radius on one layer, with a circle of 20 mm on another.
fn two_layers(folder: &TempDir, outer: &str, inner: &str) {
    let entities = format!("0 CIRCLE 8 {outer} 40 60 0 CIRCLE 8 {inner} 40 20");
    write(folder, "lid.dxf", &drawing(MILLIMETRES, &entities));
}

const BOARD: &str = "lid.dxf --sheet 500x500 --post grbl-router --material plywood --thickness";

#[test]
fn pockets_in_the_names_of_cabinet_software_stop_the_job() {
    let folder = workshop();
    for inner in [
        "PKT_6",
        "TCHW0B2D6",
        "V_DrillSF_12",
        "halfcut",
        "Kiss_cut",
        "Housing",
        "Area_clear",
    ] {
        two_layers(&folder, "0", inner);
        is_refused(&folder, &format!("{BOARD} 18"), &[inner, "pockets"]);
    }
    two_layers(&folder, "OUTSIDE_18.000MM", "INSIDE_6.000MM");
    is_refused(
        &folder,
        &format!("{BOARD} 18"),
        &["INSIDE_6.000MM", "pockets"],
    );
    // These are the widths of bits, or of lines.
    for (outer, inner) in [("Cut_8mm", "Cut_3mm"), ("Cut_18mm", "Cut_0.2mm")] {
        two_layers(&folder, outer, inner);
        assert_eq!(parts_cut(&folder, &format!("{BOARD} 18")).len(), 1);
    }
}

#[test]
fn part_on_a_layer_that_only_sounds_like_a_pocket_is_cut() {
    let folder = workshop();
    for layer in ["Blind_flange", "NUT", "Z1", "Pump_housing"] {
        two_layers(&folder, layer, layer);
        assert!(
            succeeds(&folder, "inspect lid.dxf").contains("1 hole"),
            "{layer}"
        );
    }
    let corner = "0 LINE 10 0 20 0 11 50 21 0 0 LINE 10 0 20 0 11 0 21 50 0 LINE 8 CHAMFER 10 0 20 50 11 50 21 0";
    write(&folder, "corner.dxf", &drawing(MILLIMETRES, corner));
    assert!(succeeds(&folder, "inspect corner.dxf").contains("1250.0 mm²"));
    two_layers(&folder, "POCKET", "POCKET");
    fails(&folder, "inspect lid.dxf", "pockets");
}

#[test]
fn hole_as_deep_as_the_sheet_is_not_posted_again_for_a_thicker_one() {
    let folder = workshop();
    two_layers(&folder, "0", "POCKET_D6");
    parts_cut(&folder, &format!("{BOARD} 6"));
    succeeds(&folder, "post out/layout.json --thickness 4 --out thin");
    fails(
        &folder,
        "post out/layout.json --thickness 18 --out thick",
        "a pocket in 18 mm",
    );
}

#[test]
fn customer_s_material_stops_a_list_and_an_average_is_no_part() {
    let folder = workshop();
    let job = format!("list.csv --sheet 2000x1000 {LASER}");
    let rows = "side,400,300,2,stainless\nshelf,200,100,3,aluminium\n";
    write(
        &folder,
        "list.csv",
        &format!("name,length,width,qty,Customer material\n{rows}"),
    );
    is_refused(&folder, &job, &["made of"]);
    write(
        &folder,
        "list.csv",
        &format!("name,length,width,qty,Edge material\n{rows}Average,300,200,2,\n"),
    );
    assert_eq!(
        parts_cut(&folder, &job),
        [("side".into(), 2), ("shelf".into(), 3)]
    );
}
