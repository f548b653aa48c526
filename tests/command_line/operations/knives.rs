use super::*;

const CARD: &str = "material = 'card';thickness = 2";

#[test]
fn drag_knife_runs_ahead_by_its_offset_and_swings_round_corners_near_the_face() {
    let folder = panel(
        &circle("0", (50.0, 30.0), 8.0),
        &format!("post = 'grbl-drag-knife';{CARD};blade-offset = 3"),
    );
    assert!(cut(&folder).contains("towards +X"));
    let all = moves(&folder, "sheet-01.nc");
    let (arcs, lines): (Vec<_>, Vec<_>) = all
        .iter()
        .copied()
        .filter(|own| own.is_at(2.05))
        .partition(|own| own.is_arc);
    assert_span(lines, [-3.0, -3.0, 103.0, 63.0]);
    // The tip is on a circle of 4 mm, and the holder 3 mm along its tangent.
    assert!(
        !arcs.is_empty()
            && arcs
                .iter()
                .all(|own| (own.to.distance((50.0, 30.0).into()) - 5.0).abs() < 0.01)
    );
    let swings = |corner: (f64, f64)| {
        all.iter().any(|own| {
            own.is_arc
                && own.is_at(0.3)
                && [own.from, own.to]
                    .iter()
                    .all(|end| (end.distance(corner.into()) - 3.0).abs() < 0.01)
        })
    };
    assert!(
        [(0.0, 0.0), (100.0, 0.0), (100.0, 60.0), (0.0, 60.0)]
            .into_iter()
            .all(swings)
    );

    let layout = read(&folder, "out/layout.json");
    write(
        &folder,
        "out/layout.json",
        &layout.replace("\"blade_offset\":3.0", "\"blade_offset\":6.0"),
    );
    assert!(
        String::from_utf8(kerfline(&folder, "check out/sheet-01.nc").stdout)
            .unwrap()
            .contains("cuts into the part")
    );
}

#[test]
fn tangential_knife_overcuts_outside_corners_only_and_stops_short_of_neighbours() {
    let hole = rectangle("0", [40.0, 20.0, 60.0, 40.0]);
    let folder = panel(
        &hole,
        &format!("post = 'linuxcnc-tangential';{CARD};overcut = 4"),
    );
    cut(&folder);
    let deep = moves(&folder, "sheet-01.ngc")
        .into_iter()
        .filter(|own| own.is_at(2.05));
    let (inner, outer): (Vec<_>, Vec<_>) =
        deep.partition(|own| own.from.distance((50.0, 30.0).into()) < 20.0);
    assert_span(inner, [40.0, 20.0, 60.0, 40.0]);
    assert_span(outer, [-4.0, -4.0, 104.0, 64.0]);
    assert!(faults_after_edit(&folder, "sheet-01.ngc", "G0 A", "G0 A1").contains("the knife"));

    // Bricks of two lengths put a part in line with nearly every edge. The dry run would refuse a nick in any.
    let keys = format!(
        "post = 'linuxcnc-tangential';{CARD};overcut = 4;gap = 1.5;[[part]];quantity = 3;[[part]];width = 37;height = 23;quantity = 20"
    );
    cut(&panel("", &keys));
}

#[test]
fn knife_makes_a_kiss_cut_of_a_mark_with_a_depth() {
    for post in [
        "post = 'linuxcnc-tangential'",
        "post = 'grbl-drag-knife';blade-offset = 0.5",
    ] {
        let folder = panel(
            &rectangle("kiss", [20.0, 20.0, 40.0, 40.0]),
            &format!("{post};{CARD};operation = 'kiss=mark depth=0.4';tabs = 2"),
        );
        cut(&folder);
        let program = json(&read(&folder, "out/layout.json"))["sheets"][0]["program"]
            .as_str()
            .unwrap()
            .to_owned();
        let length: f64 = moves(&folder, &program)
            .iter()
            .filter(|own| own.is_at(0.4))
            .map(|own| own.from.distance(own.to))
            .sum();
        assert!((length - 80.0).abs() < 0.02, "{length}");
    }
}

#[test]
fn shaped_offcut_keeps_clear_of_a_knifes_cuts_through_the_skeleton() {
    let folder = workshop();
    let knife = "--post linuxcnc-tangential --material card --thickness 1 --skeleton 300";
    let stock = "--sheet 600x900 --rack --offcuts shapes";
    succeeds(
        &folder,
        &format!("cut lug.dxf {knife} {stock} --effort 0.01 --out out"),
    );
    let sheet = &json(&read(&folder, "out/layout.json"))["sheets"][0];
    let point = |at: &Value| Point::new(at[0].as_f64().unwrap(), at[1].as_f64().unwrap());
    let mut corners = sheet["offcuts"][0]["outer"]
        .as_array()
        .unwrap()
        .iter()
        .map(point);
    let mut offcut = kurbo::BezPath::new();
    offcut.move_to(corners.next().unwrap());
    corners.for_each(|corner| offcut.line_to(corner));
    offcut.close_path();
    let cuts = sheet["plan"]["scrap_cuts"].as_array().unwrap();
    assert!(!cuts.is_empty());
    for cut in cuts {
        let middle = point(&cut["from"]).midpoint(point(&cut["to"]));
        assert!(!kurbo::Shape::contains(&offcut, middle), "{middle}");
    }
}

#[test]
fn drag_knife_leaves_out_only_the_shared_edge_and_not_its_holders_overrun() {
    let knife = format!("post = 'grbl-drag-knife';{CARD};blade-offset = 3");
    let folder = panel(
        "",
        &format!("{knife};common-line = true;[[part]]quantity = 2"),
    );
    cut(&folder);
    let is_straight_cut = |own: &Move| own.is_at(2.05) && !own.is_arc;
    let cuts = moves(&folder, "sheet-01.nc")
        .into_iter()
        .filter(is_straight_cut);
    let length: f64 = cuts.map(|own| own.from.distance(own.to)).sum();
    // Both panels share a long side. The first runs on over its start by half the thickness.
    assert!((length - (320.0 + 1.0 + 220.0)).abs() < 0.01, "{length}");
}

#[test]
fn tangential_knife_does_not_overcut_into_a_neighbour_that_touches() {
    let folder = tempdir().unwrap();
    write(
        &folder,
        "list.csv",
        "name,length,width\nlong,100,60\nshort,50,40\n",
    );
    let knife = "--post linuxcnc-tangential --material card --thickness 2";
    let nest = "--sheet 300x200 --rotations 0 --gap 0 --effort 0.01";
    succeeds(&folder, &format!("cut list.csv {knife} {nest} --out out"));
    // The dry run finds a cut that enters a part.
    succeeds(&folder, "check out/sheet-01.ngc");
}

#[test]
fn drag_knife_that_cuts_the_skeleton_keeps_its_holder_on_the_table() {
    let knife = format!("post = 'grbl-drag-knife';{CARD};blade-offset = 3");
    let folder = panel(
        "",
        &format!("{knife};table = '300x200';skeleton = 100;crop = true"),
    );
    cut(&folder);
    let found = json(&succeeds(&folder, "check out/sheet-01.nc --json"));
    let extents = [0, 1, 3].map(|i| found["extents"][i].as_f64().unwrap());
    assert!(
        extents[0] >= -1e-3 && extents[1] >= -1e-3 && extents[2] > 196.9,
        "{extents:?}"
    );
}
