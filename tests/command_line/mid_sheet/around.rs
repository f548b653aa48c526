//! A job in the room that another's sheet has left.

use super::*;

/// One bar takes the first 200 mm of the sheet's length.
fn with_a_bar(flags: &str) -> TempDir {
    let folder = workshop();
    write(
        &folder,
        "bar.csv",
        "name,width,height,quantity\nbar,190,480,1\n",
    );
    let job = format!("cut bar.csv --sheet 1000x500@100 --margin 10 --rotations 0 {PLASMA}");
    succeeds(&folder, &format!("{job} {flags} --effort 0.01 --out job"));
    folder
}

#[test]
fn each_job_keeps_clear_of_those_before_it_and_takes_their_settings() {
    let folder = with_a_bar("--keep-out 900,0,100x50 --crop");
    let first = extents(&folder, "job/sheet-01.ngc");
    succeeds(
        &folder,
        "cut bar.csv --around job:1 --effort 0.01 --out hot",
    );
    let second = extents(&folder, "hot/sheet-01.ngc");
    succeeds(
        &folder,
        "cut lug.dxf:2 --around hot/layout.json:1 --effort 0.01 --out hotter",
    );
    let third = extents(&folder, "hotter/sheet-01.ngc");
    assert!(
        first[2] + 1.0 < second[0] && second[2] + 1.0 < third[0],
        "{first:?} {second:?} {third:?}"
    );
    let [host, guest] = ["job", "hotter"].map(|name| layout(&folder, name));
    for key in ["post", "kerf", "feed", "thickness", "material"] {
        assert_eq!(guest[key], host[key], "{key}");
    }
    assert_eq!(
        guest["sheets"][0]["keep_out"],
        host["sheets"][0]["keep_out"]
    );
    assert!(guest["sheets"][0]["price"].is_null());
    judge(&folder, "hotter");
}

#[test]
fn job_that_is_not_for_that_plate_is_refused() {
    let folder = with_a_bar("--order travel");
    for (flags, words) in [
        (
            "lug.dxf --around job:1 --thickness 6",
            "the sheet is mild-steel 3 mm",
        ),
        (
            "lug.dxf --around job:1 --material stainless",
            "parts of stainless",
        ),
        (
            "lug.dxf --around job:1 --origin upper-left",
            "another X0 Y0",
        ),
        ("lug.dxf --around job:2", "has 1 sheet"),
        ("bar.csv:5 --around job:1", "more than the stock has"),
    ] {
        is_refused(&folder, flags, &[words]);
    }
    fails(
        &folder,
        "cut lug.dxf --around job:1 --effort 0.01 --out job",
        "it is an input",
    );
}

#[test]
fn hole_of_a_part_is_no_room() {
    let folder = workshop();
    write(
        &folder,
        "ring.csv",
        "name,shape,quantity\nring,ring od=300 id=250,1\n",
    );
    succeeds(
        &folder,
        &format!("cut ring.csv --sheet 320x320 {PLASMA} --effort 0.01 --out job"),
    );
    fails(
        &folder,
        "cut lug.dxf --around job --effort 0.01 --out hot",
        "lug",
    );
}

#[test]
fn job_on_the_rack_takes_no_sheet_and_names_the_offcut_that_it_spoils() {
    let folder = with_a_bar("--rack");
    succeeds(
        &folder,
        "stock add 2000x1000:3 --material mild-steel --thickness 3",
    );
    let said = warnings(
        &folder,
        "cut bar.csv --around job:1 --rack --effort 0.01 --out hot",
    );
    let [host, guest] = ["job", "hot"].map(|name| layout(&folder, name));
    let sheet = &guest["sheets"][0];
    assert_eq!(sheet["spoils"], host["sheets"][0]["offcut_labels"]);
    assert!(
        said.contains(sheet["spoils"][0].as_str().unwrap()),
        "{said}"
    );
    assert!(sheet["label"].is_null() && sheet["width"] == 1000.0);
    assert_ne!(guest["booking"]["job"], host["booking"]["job"]);
    assert_eq!(sheet["offcuts"].as_array().unwrap().len(), 1);
    judge(&folder, "hot");
}

#[test]
fn offcut_that_stays_whole_is_not_booked_a_second_time() {
    let folder = workshop();
    write(
        &folder,
        "lid.csv",
        "name,width,height,quantity\nlid,320,200,1\n",
    );
    let job = format!("cut lid.csv --sheet 1000x800 --rotations 0 --rack {PLASMA}");
    succeeds(&folder, &format!("{job} --effort 0.01 --out job"));
    succeeds(
        &folder,
        "cut lug.dxf --around job:1 --rack --effort 0.01 --out hot",
    );
    let [host, hot] = ["job", "hot"].map(|name| layout(&folder, name)["sheets"][0].take());
    // The lug lies above the lid, and the strip beside the lid is left alone.
    let [above, beside] = [0, 1].map(|place| &host["offcut_labels"][place]);
    assert_eq!(hot["spoils"], Value::from([above.clone()]));
    let corners = hot["offcuts"][0]["outer"].as_array().unwrap();
    assert!(
        corners
            .iter()
            .all(|corner| corner[1].as_f64() > Some(213.0))
    );

    succeeds(&folder, "stock confirm job");
    succeeds(&folder, "stock confirm hot");
    let rack = succeeds(&folder, "stock list");
    let held = [beside, above, &hot["offcut_labels"][0]]
        .map(|label| rack.contains(label.as_str().unwrap()));
    assert_eq!(held, [true, false, true], "{rack}");
}

#[test]
fn second_job_in_the_same_room_is_warned_of_the_first() {
    let folder = nested(&format!("gusset.dxf --sheet 400x300 {PLASMA}"));
    let hot = |host: &str, out: &str| {
        warnings(
            &folder,
            &format!("cut washer.dxf --around {host}:1 --effort 0.01 --out {out}"),
        )
    };
    for _ in 0..2 {
        assert!(!hot("job", "first").contains("same room"));
    }
    assert!(hot("job", "second").contains("first is nested in this same room"));
    assert!(!hot("first", "second").contains("same room"));
}

#[test]
fn hot_job_leaves_the_plate_whole_and_is_named_when_its_host_is_nested_again() {
    let folder = nested(&format!("gusset.dxf --sheet 900x400 --rack {PLASMA}"));
    for (host, out) in [("job", "hot"), ("hot", "hotter")] {
        let said = warnings(
            &folder,
            &format!("cut washer.dxf --around {host}:1 --rack --effort 0.01 --out {out}"),
        );
        assert!(said.contains("cutting the plate apart"), "{said}");
        assert!(layout(&folder, out)["sheets"][0]["plan"]["freeing_cuts"].is_null());
    }
    let said = warnings(
        &folder,
        &format!("cut gusset.dxf:2 --sheet 900x400 {PLASMA} --effort 0.01 --out job"),
    );
    assert!(
        said.contains("hot was nested around the nest that this replaces"),
        "{said}"
    );
}

#[test]
fn room_that_another_job_has_taken_from_the_rack_is_refused() {
    let folder = nested(&format!("gusset.dxf --sheet 900x200 --rack {PLASMA}"));
    let hot = "cut washer.dxf --around job:1 --effort 0.01 --out hot";
    succeeds(&folder, "stock confirm job");
    succeeds(&folder, hot);
    succeeds(
        &folder,
        &format!("cut lug.dxf --rack {PLASMA} --effort 0.01 --out next"),
    );
    succeeds(&folder, "stock confirm next");
    fails(&folder, hot, "has left the rack");
}

#[test]
fn hot_job_is_not_confirmed_once_its_uncut_host_is_nested_again() {
    let folder = nested(&format!("gusset.dxf --sheet 900x400 --rack {PLASMA}"));
    let again = format!("cut lug.dxf --sheet 900x400 --rack {PLASMA} --effort 0.01 --out job");
    let hot = "cut washer.dxf --around job:1 --rack --effort 0.01 --out hot";
    succeeds(&folder, hot);
    succeeds(&folder, &again);
    let status = succeeds(&folder, "stock status hot --json");
    assert!(status.contains("now holds another"), "{status}");
    fails(&folder, "stock confirm hot", "now holds another");

    succeeds(&folder, hot);
    succeeds(&folder, "stock confirm job");
    succeeds(
        &folder,
        &format!("cut gusset.dxf --sheet 900x400 {PLASMA} --effort 0.01 --out job"),
    );
    succeeds(&folder, "stock confirm hot");
}
