//! Restarts at a contour.

use super::*;

/// The number of each contour of the first sheet's program, as its dry run shows them.
fn numbers(folder: &TempDir, program: &str) -> Vec<String> {
    serde_json::from_value(layout(folder, "job")["sheets"][0]["contours"][program].clone()).unwrap()
}

/// Returns the name of the restart's files.
fn restart(folder: &TempDir, number: &str) -> String {
    succeeds(
        folder,
        &format!("post job/layout.json --from 1:{number} --out rest"),
    );
    format!("rest/sheet-01-from-{}", number.replace('.', "-"))
}

#[test]
fn restart_at_any_contour_has_the_rest_of_the_program_and_no_more() {
    let flags = "--sheet 500x300 --label {piece} --crop";
    let folder = nested(&format!("lug.dxf:2 washer.dxf {flags} {PLASMA}"));
    let whole = pierces(&folder, "job/sheet-01.ngc");
    let numbers = numbers(&folder, "sheet-01.ngc");
    assert_eq!(numbers.len(), whole.len());
    // Each piece has a label, a hole and an outline, and the crop comes last.
    let mut distinct = numbers.clone();
    distinct.dedup();
    assert_eq!((distinct.len(), &*distinct[9]), (10, "0.1"));
    for number in distinct {
        let first = numbers.iter().position(|own| *own == number).unwrap();
        let name = restart(&folder, &number);
        assert_eq!(
            pierces(&folder, &format!("{name}.ngc")),
            whole[first..],
            "{number}"
        );
    }
    fails(
        &folder,
        "post job/layout.json --from 2.4 --out rest",
        "part 2 has 3 contours",
    );
    fails(
        &folder,
        "post job/layout.json --from 2.2 --marks=no --out rest",
        "numbers that they had",
    );
}

#[test]
fn restart_within_a_chain_pierces_that_outline_and_no_hole() {
    let folder = nested(&format!("washer.dxf:4 --sheet 400x200 --chain {PLASMA}"));
    let rest = pierces(&folder, &format!("{}.ngc", restart(&folder, "3.2")));
    assert!(rest[0].what.starts_with("(outline of part 3"), "{rest:?}");
    assert!(rest.iter().all(|own| !own.what.starts_with("(hole")));
}

#[test]
fn piece_of_a_second_torch_restarts_with_its_twin() {
    let flame = "--post oxyfuel --material mild-steel --thickness 20";
    let folder = nested(&format!("lug.dxf:4 --sheet 600x500 --torches 2 {flame}"));
    let placements = &layout(&folder, "job")["sheets"][0]["placements"];
    let is_twin =
        |at: &&Value| at["x"] == placements[1]["x"] && at["rotation"] == placements[1]["rotation"];
    let twin = placements
        .as_array()
        .unwrap()
        .iter()
        .rfind(is_twin)
        .unwrap();
    let command = format!(
        "post job/layout.json --from {} --out rest --json",
        twin["piece"]
    );
    assert!(twin["piece"].as_u64() > Some(2));
    assert_eq!(json(&succeeds(&folder, &command))["nests"][0]["parts"], 2);
    fails(
        &folder,
        "post job/layout.json --only 1 --out some",
        "another torch cuts",
    );
    fails(
        &folder,
        "post job/layout.json --corner 0,0 --edge 500,5 --out turned",
        "lay the plate square",
    );
}

#[test]
fn restart_among_the_pockets_has_a_program_for_each_bit_that_is_left() {
    let folder = nested("wall-cabinet.toml --tool-change files");
    let sheet = &layout(&folder, "job")["sheets"][0];
    let programs = sheet["tool_programs"].as_array().unwrap();
    let second = &sheet["contours"][programs[1]["name"].as_str().unwrap()][0];
    let command = format!(
        "post job/layout.json --from 1:{} --out rest",
        second.as_str().unwrap()
    );
    succeeds(&folder, &command);
    std::fs::create_dir(folder.path().join("stick")).unwrap();
    succeeds(&folder, "send rest --to stick");
    let job = &listing(&folder, "stick")[0];
    assert_eq!(
        listing(&folder, &format!("stick/{job}/restart")).len(),
        programs.len() - 1
    );
}
