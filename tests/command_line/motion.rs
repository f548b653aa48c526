//! Jobs whose programs could hit a clamp, break a bit or spoil the plate.

use kurbo::{Point, Rect};

use super::*;

const LASER: &str = "--post grbl-laser --material mild-steel --thickness 3";
const ROUTER: &str = "--post grbl-router --material plywood --thickness 12";

/// Its warnings.
#[track_caller]
fn cut(folder: &TempDir, arguments: &str) -> String {
    json(&succeeds(
        folder,
        &format!("cut {arguments} --effort 0.02 --out out --json"),
    ))["warnings"]
        .to_string()
}

/// How near a program's moves come to a box. Arcs count by their chords.
fn nearest(folder: &TempDir, program: &str, zone: Rect) -> f64 {
    let found = json(&succeeds(
        folder,
        &format!("check {program} --json --moves"),
    ));
    let point = |step: &Value, end: &str| {
        Point::new(
            step[end][0].as_f64().unwrap(),
            step[end][1].as_f64().unwrap(),
        )
    };
    let points = found["moves"].as_array().unwrap().iter().flat_map(|step| {
        let from = point(step, "from");
        let to = point(step, "to");
        (0..=300).map(move |i| from.lerp(to, f64::from(i) / 300.0))
    });
    let away = |at: Point| {
        at.distance((at.x.clamp(zone.x0, zone.x1), at.y.clamp(zone.y0, zone.y1)).into())
    };
    points.map(away).fold(f64::MAX, f64::min)
}

/// A copy of a built-in post, with one text in place of another.
fn own_post(folder: &TempDir, name: &str, from: &str, to: &str) {
    succeeds(folder, &format!("posts --copy {name} --out mine.rhai"));
    let source = read(folder, "mine.rhai");
    assert!(source.contains(from));
    write(folder, "mine.rhai", &source.replace(from, to));
}

#[test]
fn head_keeps_its_radius_from_a_clamp_in_programs_restarts_and_rehearsals() {
    let clamp = Rect::new(100.0, 0.0, 150.0, 120.0);
    for (machine, radius) in [
        (LASER, 10.0),
        (ROUTER, 15.0),
        (&format!("{LASER} --head-radius 25"), 25.0),
    ] {
        let folder = workshop();
        let warnings = cut(
            &folder,
            &format!("lug.dxf:9 --sheet 500x220 --keep-out 100,0,50x120 {machine}"),
        );
        assert!(
            warnings.contains("start each program with the head at X0 Y0"),
            "{warnings}"
        );
        succeeds(&folder, "post out/layout.json --from 1:6 --out rest");
        for (i, program) in ["out/sheet-01.nc", "rest/sheet-01-from-6.nc"]
            .into_iter()
            .enumerate()
        {
            succeeds(
                &folder,
                &format!("check {program} --torch-off dark{i}.nc --trace round{i}.nc"),
            );
            for name in [program, &format!("dark{i}.nc"), &format!("round{i}.nc")] {
                let room = nearest(&folder, name, clamp);
                assert!(
                    (radius - 0.1..radius + 3.0).contains(&room),
                    "{machine}, {name}: {room}"
                );
            }
        }
    }
}

#[test]
fn neither_the_torch_nor_the_scribe_beside_it_comes_to_a_clamp() {
    let folder = workshop();
    let job = format!(
        "tag.svg:30 --sheet 900x400 --keep-out 100,100,40x200 {PLASMA} --scribe-offset 45,0"
    );
    cut(&folder, &job);
    assert!(read(&folder, "out/sheet-01.ngc").contains("M3 $1"));
    let clamp = Rect::new(100.0, 100.0, 140.0, 300.0);
    for zone in [clamp, clamp - kurbo::Vec2::new(45.0, 0.0)] {
        assert!(nearest(&folder, "out/sheet-01.ngc", zone) >= 11.9);
    }
}

#[test]
fn drag_knife_that_cuts_the_skeleton_keeps_its_holder_from_a_clamp() {
    let folder = workshop();
    let knife =
        "--post grbl-drag-knife --material card --thickness 1 --blade-offset 3 --head-radius 20";
    let sheet = "--sheet 600x400 --keep-out 180,180,40x40 --skeleton 200";
    cut(&folder, &format!("lug.dxf:30 {knife} {sheet}"));
    let clamp = Rect::new(180.0, 180.0, 220.0, 220.0);
    assert!(nearest(&folder, "out/sheet-01.nc", clamp) >= 20.0);
}

#[test]
fn zone_that_leaves_no_way_round_is_refused() {
    let job = format!("lug.dxf:9 --sheet 500x220 --keep-out 100,5,20x210 {LASER}");
    is_refused(
        &workshop(),
        &job,
        &["keep-out zone at (110.00, 110.00)", "--head-radius"],
    );
}

#[test]
fn shop_s_post_that_parks_through_a_clamp_is_refused() {
    let folder = workshop();
    own_post(
        &folder,
        "grbl-laser",
        r#"emit("M2");"#,
        r#"emit("G0 Y10"); emit("G0 X0"); emit("G0 X490"); emit("M2");"#,
    );
    let job =
        "lug.dxf --sheet 500x220 --keep-out 300,0,50x40 --post mine.rhai --kerf 0.2 --feed 900";
    is_refused(&folder, job, &["keep-out zone", "mend a post"]);
}

#[test]
fn any_program_can_be_checked_against_a_zone() {
    let folder = workshop();
    write(
        &folder,
        "other.ngc",
        "G21\nG0 X200 Y20\nM3\nG1 X220 F900\nM5\nM2\n",
    );
    succeeds(&folder, "check other.ngc --keep-out 100,40,20x20");
    fails(
        &folder,
        "check other.ngc --keep-out 100,40,20x20 --head-radius 35",
        "the first at line 2",
    );
}

#[test]
fn router_off_the_chart_keeps_the_shallow_passes_of_a_metal() {
    let folder = workshop();
    write(
        &folder,
        "blank.csv",
        "name,width,height,quantity\nblank,100,60,1\n",
    );
    let first_pass = |material: &str| {
        let job =
            format!("blank.csv --sheet 200x200 --post grbl-router {material} --kerf 6 --feed 600");
        let warnings = cut(&folder, &job);
        let program = read(&folder, "out/sheet-01.nc");
        let depths = program
            .split(" Z-")
            .skip(1)
            .map(|rest| rest.split([' ', '\n']).next().unwrap().to_owned());
        let level = depths
            .collect::<Vec<_>>()
            .windows(2)
            .find(|pair| pair[0] == pair[1])
            .unwrap()[0]
            .clone();
        (level, warnings.contains("--pass-depth"))
    };
    // 10.2 mm in passes of at most 0.9, and 30.2 mm in passes of at most 4.5.
    assert_eq!(
        first_pass("--material aluminium --thickness 10"),
        ("0.850".into(), false)
    );
    assert_eq!(
        first_pass("--material bronze --thickness 10"),
        ("0.850".into(), true)
    );
    assert_eq!(first_pass("--thickness 10"), ("0.850".into(), true));
    assert_eq!(
        first_pass("--material plywood --thickness 30"),
        ("4.314".into(), false)
    );
}

#[test]
fn tabs_that_shared_edges_cannot_have_are_refused() {
    let folder = workshop();
    let job = "lug.dxf:4 --sheet 400x300 --common-line --tabs 2";
    is_refused(
        &folder,
        &format!("{job} --tab-count 3 {LASER}"),
        &["--tab-count above 1"],
    );
    is_refused(&folder, &format!("{job} {ROUTER}"), &["--tabs on a router"]);
    cut(&folder, &format!("{job} --tab-count 1 {LASER}"));
}

#[test]
fn plasma_pierce_at_the_plate_s_edge_is_refused_and_a_laser_s_is_not() {
    let folder = workshop();
    write(
        &folder,
        "blank.csv",
        "name,width,height,quantity\nblank,196,96,1\n",
    );
    is_refused(
        &folder,
        &format!("blank.csv --sheet 200x100 --margin 2 {PLASMA}"),
        &["plate's edge", "--margin"],
    );
    cut(
        &folder,
        &format!("blank.csv --sheet 200x100 --margin 2 {LASER}"),
    );
    cut(&folder, &format!("blank.csv --sheet 206.1x106.1 {PLASMA}"));
}

#[test]
fn bare_number_that_suits_inches_stops_an_inch_job_and_its_remedies_work() {
    let job = "lug.dxf --sheet 400x300 --post firecontrol --output-units in --material mild-steel";
    for (flag, number) in [
        ("feed", "62"),
        ("feed", "160"),
        ("kerf", "0.06"),
        ("cut-height", "0.06"),
        ("tabs", "0.125"),
    ] {
        let folder = workshop();
        let job = format!("{job} --thickness 3 --{flag} {number}");
        is_refused(
            &folder,
            &job,
            &[&format!("{number}in"), &format!("{number}mm")],
        );
        assert!(!cut(&folder, &format!("{job}in")).contains("usual"));
        cut(&folder, &format!("{job}mm"));
    }
    is_refused(&workshop(), &format!("{job} --thickness 0.25"), &["0.25in"]);
    is_refused(
        &workshop(),
        &format!("{job} --thickness 3 --keep-out 6,0,3x2"),
        &["6in,0in,3x2in"],
    );
}

#[test]
fn feed_far_from_the_chart_s_is_questioned_in_a_metric_job() {
    let folder = workshop();
    assert!(
        cut(
            &folder,
            &format!("lug.dxf --sheet 400x300 {PLASMA} --feed 62")
        )
        .contains("pass --feed 62in")
    );
    assert!(
        cut(
            &folder,
            &format!("lug.dxf --sheet 400x300 {PLASMA} --feed 39600")
        )
        .contains("far above")
    );
    assert!(
        !cut(
            &folder,
            &format!("lug.dxf --sheet 400x300 {PLASMA} --feed 1500")
        )
        .contains("usual")
    );
}

#[test]
fn refusals_hold_their_measures_and_remedies_as_data() {
    let refusal = |settings: &[(&str, &str)]| {
        let disc = [[0.0, 0.0, 1.0], [80.0, 0.0, 1.0]];
        let mut job = kerfline::CutJob::default();
        job.inputs
            .push(kerfline::Input::from_contours("disc", &disc, &[], 1).unwrap());
        let usual = [
            ("post", "linuxcnc"),
            ("kerf", "1.5mm"),
            ("margin", "5mm"),
            ("sheet", "400x300mm"),
            ("feed", "2000mm"),
        ];
        let unset = usual
            .iter()
            .filter(|(name, _)| settings.iter().all(|(own, _)| own != name));
        for (name, value) in unset.chain(settings) {
            job.set(name, value).unwrap();
        }
        let posted = job
            .nest(&kerfline::Budget::effort(0.01))
            .and_then(|nests| nests[0].plan()?.post());
        posted.unwrap_err().diagnostic().clone()
    };
    let lengths = |diagnostic: &kerfline::Diagnostic| -> Vec<_> {
        diagnostic
            .quantities()
            .iter()
            .map(|quantity| quantity.value.round())
            .collect()
    };
    assert_eq!(
        lengths(&refusal(&[("sheet", "400x70")])),
        [80.0, 80.0, 400.0, 70.0, 5.0]
    );
    assert_eq!(lengths(&refusal(&[("table", "60x50")])), [60.0, 50.0]);
    let doubt = refusal(&[("output-units", "in"), ("feed", "62")]);
    let offered: Vec<_> = doubt.remedies().iter().map(ToString::to_string).collect();
    assert_eq!(offered, ["--feed 62in", "--feed 62mm"]);
    assert_eq!(lengths(&doubt), [62.0]);
}

#[test]
fn pierce_delay_is_not_guessed_for_thick_plate() {
    let folder = workshop();
    let job = "lug.dxf --sheet 400x300 --post linuxcnc --kerf 2 --feed 500 --thickness 20";
    is_refused(&folder, job, &["--pierce-delay"]);
    cut(&folder, &format!("{job} --pierce-delay 1.5"));
    assert!(read(&folder, "out/sheet-01.ngc").contains("G4 P1.50"));
}

#[test]
fn router_dimples_a_hole_that_is_narrower_than_its_bit() {
    let folder = workshop();
    let plate = r#"<svg xmlns="http://www.w3.org/2000/svg" width="80mm" height="50mm" viewBox="0 0 80 50">
        <g fill="none" stroke="black"><rect x="5" y="5" width="60" height="40"/><circle cx="30" cy="25" r="2"/></g></svg>"#;
    write(&folder, "plate.svg", plate);
    let job = format!("plate.svg --sheet 200x200 {ROUTER} --spot 6");
    is_refused(
        &folder,
        &format!("{job} --option spot_depth=13"),
        &["cuts into the part"],
    );
    cut(&folder, &job);
    assert_eq!(
        read(&folder, "out/sheet-01.nc")
            .matches("G1 Z-0.500 F")
            .count(),
        1
    );
}

#[test]
fn cooling_waits_go_by_the_machine_s_own_pace() {
    let folder = workshop();
    cut(
        &folder,
        "washer.dxf:16 --sheet 200x200 --post linuxcnc --material mild-steel --thickness 3 --order travel",
    );
    let waited = |machine: &str| {
        succeeds(
            &folder,
            &format!("post out/layout.json --cool-above 60 {machine} --out cool"),
        );
        let program = read(&folder, "cool/sheet-01.ngc");
        let dwells = program
            .lines()
            .filter_map(|line| line.strip_prefix("G4 P")?.parse::<f64>().ok());
        dwells.filter(|&seconds| seconds >= 1.0).sum::<f64>()
    };
    let quick = waited("--option probe_feed=5000");
    assert!(waited("--option probe_feed=100") < quick - 30.0);
    assert!(waited("--option probe_feed=5000 --rapid-feed 200") < quick - 30.0);
}

#[test]
fn program_whose_layout_is_damaged_is_not_passed_as_clear_of_its_clamps() {
    let folder = workshop();
    cut(
        &folder,
        &format!("lug.dxf --sheet 500x220 --keep-out 100,0,50x120 {PLASMA}"),
    );
    assert!(!succeeds(&folder, "check out/sheet-01.ngc").contains("cannot be read"));
    write(&folder, "out/job17.ngc", &read(&folder, "out/sheet-01.ngc"));
    assert!(succeeds(&folder, "check out/job17.ngc").contains("keep-out zones are not known"));
    write(
        &folder,
        "out/layout.json",
        &read(&folder, "out/layout.json")[..200],
    );
    assert!(succeeds(&folder, "check out/sheet-01.ngc").contains("keep-out zones are not known"));
}

#[test]
fn single_part_beside_a_clamp_is_nested_by_every_method() {
    let folder = workshop();
    for method in ["bottom-left", "jostle", "auto"] {
        let job = format!(
            "cut lug.dxf --sheet 500x220 --keep-out 100,0,50x120 {LASER} --method {method}"
        );
        assert!(
            succeeds(&folder, &format!("{job} --effort 0.1 --out out"))
                .contains("parts        1\n")
        );
    }
}

#[test]
fn marker_that_the_controller_shifts_needs_room_beside_clamps() {
    let folder = workshop();
    let job =
        "tag.svg:3 --sheet 600x300 --keep-out 130,0,60x120 --material mild-steel --thickness 3";
    let scribed = format!("{job} --post linuxcnc-qtplasmac --option scribe_tool=1");
    is_refused(&folder, &scribed, &["tool table", "--head-radius"]);
    assert!(!cut(&folder, &format!("{scribed} --head-radius 60")).contains("its place is not"));
    for post in ["hypertherm", "essi"] {
        assert!(cut(&folder, &format!("{job} --post {post}")).contains("takes in the marker"));
    }
}

#[test]
fn depth_of_a_board_s_pass_is_not_taken_in_metal() {
    let folder = workshop();
    let job = "lug.dxf --sheet 300x300 --post grbl-router --thickness 6 --pass-depth 9 --material";
    is_refused(&folder, &format!("{job} aluminium"), &["--pass-depth 0.45"]);
    cut(&folder, &format!("{job} plywood"));
    succeeds(
        &folder,
        "post out/layout.json --material aluminium --out metal",
    );
    // 6.2 mm in 14 passes.
    assert!(read(&folder, "metal/sheet-01.nc").contains(" Z-0.443"));
}

#[test]
fn sheet_in_inches_makes_bare_inches_suspect_too() {
    let folder = workshop();
    let job = "tag.svg --sheet 48x24in";
    is_refused(
        &folder,
        &format!("{job} {PLASMA} --keep-out 16,0,3x2"),
        &["3x2in"],
    );
    is_refused(
        &folder,
        &format!("{job} {PLASMA} --scribe-offset 2,1.5"),
        &["2,1.5in"],
    );
    is_refused(
        &folder,
        &format!("{job} --post grbl-router --thickness 0.75 --kerf 0.25in --feed 100in"),
        &["0.75in"],
    );
    let probing =
        format!("{job} --post linuxcnc --material mild-steel --thickness 3 --option clearance=1");
    assert!(cut(&folder, &probing).contains("with no unit it is in millimetres"));
}
