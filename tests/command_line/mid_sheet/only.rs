//! Programs for chosen pieces.

use super::*;

#[test]
fn chosen_pieces_are_cut_in_their_places_under_their_numbers() {
    let folder = nested(&format!("lug.dxf:5 --sheet 500x300 --rack --crop {PLASMA}"));
    succeeds(&folder, "post job/layout.json --only 1:4,2 --out some");
    let [whole, some] = ["job", "some"].map(|name| layout(&folder, name));
    let all = &whole["sheets"][0]["placements"];
    assert_eq!(
        some["sheets"][0]["placements"],
        Value::from([all[1].clone(), all[3].clone()])
    );
    assert_eq!(
        (&some["parts"][0]["quantity"], &some["booking"]),
        (&2.into(), &Value::Null)
    );
    let cut = pierces(&folder, "some/sheet-01-only-2-4.ngc");
    let said: Vec<_> = cut
        .iter()
        .map(|own| own.what.split(':').next().unwrap())
        .collect();
    assert_eq!(
        said,
        [
            "(hole of part 2",
            "(outline of part 2",
            "(hole of part 4",
            "(outline of part 4"
        ]
    );
    assert!(!folder.path().join("some/setup.html").exists());
    judge(&folder, "some");

    succeeds(&folder, "post job/layout.json --only 3 --out some");
    assert!(!folder.path().join("some/sheet-01-only-2-4.ngc").exists());
    fails(
        &folder,
        "post some/layout.json --out again",
        "only chosen pieces",
    );
    fails(
        &folder,
        "post job/layout.json --only 1:6 --out some",
        "no part 6",
    );
    fails(
        &folder,
        "post job/layout.json --only 1:1 --out job",
        "whole job",
    );
}

#[test]
fn piece_that_shared_its_edges_is_cut_all_round() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "name,width,height,quantity\ntile,80,60,6\n",
    );
    let laser = "--post grbl-laser --kerf 0.2 --feed 900 --common-line";
    succeeds(
        &folder,
        &format!("cut list.csv --sheet 400x200 {laser} --effort 0.01 --out job"),
    );
    let report = json(&succeeds(
        &folder,
        "post job/layout.json --only 6 --out some --json",
    ));
    assert!(report["nests"][0]["cut_length"].as_f64().unwrap() > 280.0);
    judge(&folder, "some");
}

#[test]
fn guest_in_the_hole_of_a_chosen_piece_is_told_of() {
    let folder = workshop();
    let list = "name,shape,quantity\nring,ring od=200 id=150,1\ndisc,disc d=80,1\n";
    write(&folder, "list.csv", list);
    succeeds(
        &folder,
        &format!("cut list.csv --sheet 230x230 {PLASMA} --effort 0.02 --out job"),
    );
    let said = warnings(&folder, "post job/layout.json --only 2 --out some");
    assert!(said.contains("part 1 lies in a hole"), "{said}");
}

#[test]
fn pieces_of_a_nest_that_could_be_sheared_get_no_sequence_of_cuts() {
    let folder = nested(&format!(
        "lug.dxf:4 --sheet 500x300 --guillotine square {PLASMA}"
    ));
    succeeds(&folder, "post job/layout.json --only 1:3 --out some");
    assert_eq!(pierces(&folder, "some/sheet-01-only-3.ngc").len(), 2);
    assert!(folder.path().join("job/cuts.html").exists());
    assert!(!folder.path().join("some/cuts.html").exists());
}
