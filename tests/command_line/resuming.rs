//! Going on from an earlier nest.

use super::*;

fn stored(folder: &TempDir, path: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(folder.path().join(path)).unwrap()).unwrap()
}

fn placements(layout: &Value) -> Vec<Value> {
    let sheets = layout["sheets"].as_array().unwrap().iter();
    sheets
        .flat_map(|sheet| sheet["placements"].as_array().unwrap().clone())
        .collect()
}

#[test]
fn parts_are_added_around_a_pinned_piece_in_the_job_s_own_folder() {
    let folder = workshop();
    let flags = format!("--sheet 400x300 {PLASMA} --effort 0.05 --out job");
    succeeds(&folder, &format!("cut lug.dxf:6 {flags}"));
    let mut layout = stored(&folder, "job/layout.json");
    layout["sheets"][0]["placements"][2]["pinned"] = true.into();
    std::fs::write(folder.path().join("job/layout.json"), layout.to_string()).unwrap();
    let place = |at: &Value| ["x", "y", "rotation"].map(|key| at[key].clone());
    let pinned = place(&layout["sheets"][0]["placements"][2]);

    succeeds(&folder, &format!("cut lug.dxf:11 {flags} --resume job"));
    let after = placements(&stored(&folder, "job/layout.json"));
    let pins: Vec<_> = after
        .iter()
        .filter(|at| at["pinned"] == true)
        .map(place)
        .collect();
    assert_eq!((after.len(), pins), (11, vec![pinned]));

    let other_sheet = format!("lug.dxf:6 --sheet 500x300 {PLASMA} --resume job/layout.json");
    is_refused(
        &folder,
        &other_sheet,
        &["lug: the pinned piece", "unpin it"],
    );
    is_refused(
        &folder,
        &format!("lug.dxf --sheet 400x300 {PLASMA} --resume lug.dxf"),
        &["lug.dxf", "no layout"],
    );
    is_refused(
        &folder,
        &format!("lug.dxf --sheet 400x300 {PLASMA} --resume job --goal fill"),
        &["from scratch"],
    );
}

#[test]
fn one_material_s_folder_brings_the_other_s_pins_along() {
    let folder = workshop();
    write(
        &folder,
        "two.csv",
        "file,quantity,material\nlug.dxf,2,mild-steel\ngusset.dxf,2,stainless\n",
    );
    let job = "cut two.csv --sheet 400x300 --post grbl-laser --thickness 2 --effort 0.02 --out job";
    succeeds(&folder, job);
    let steel = "job/mild-steel-2mm/layout.json";
    let mut layout = stored(&folder, steel);
    layout["sheets"][0]["placements"][0]["pinned"] = true.into();
    write(&folder, steel, &layout.to_string());
    succeeds(&folder, &format!("{job} --resume job/stainless-2mm"));
    assert!(
        placements(&stored(&folder, steel))
            .iter()
            .any(|at| at["pinned"] == true)
    );
}

#[test]
fn engine_goes_on_from_its_own_layout_of_another_nester_s_instance() {
    let folder = workshop();
    let item = |id: u8| {
        let corners = format!("[[0, 0], [{}, 0], [9, 4], [3, {}]]", 10 + id, 7 + 2 * id);
        format!(
            r#"{{"id": {id}, "demand": 4, "allowed_orientations": [0, 180], "shape": {{"type": "simple_polygon", "data": {corners}}}}}"#
        )
    };
    let instance = format!(
        r#"{{"strip_height": 40, "items": [{}]}}"#,
        [0, 1, 2, 3].map(item).join(",")
    );
    std::fs::write(folder.path().join("strip.json"), instance).unwrap();
    let length = |flags: &str| {
        let summary: Value = serde_json::from_str(&succeeds(
            &folder,
            &format!("nest strip.json --json {flags}"),
        ))
        .unwrap();
        summary["length"].as_f64().unwrap()
    };
    let long = length("--effort 0.3 --out long.json");
    assert!(length("--effort 0.001 --out short.json") > long);
    assert!(length("--effort 0.001 --out resumed.json --resume long.json") <= long);
}
