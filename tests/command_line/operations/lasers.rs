use super::*;

pub const LASER: &str = "post = 'grbl-laser';kerf = 0.2;feed = 600";
const PROGRAM: &str = "sheet-01.nc";

fn burnt(entities: &str, keys: &str) -> TempDir {
    let folder = panel(entities, &format!("{LASER};{keys}"));
    cut(&folder);
    folder
}

fn cuts(folder: &TempDir) -> Vec<Move> {
    moves(folder, PROGRAM)
        .into_iter()
        .filter(|own| own.cuts)
        .collect()
}

#[test]
fn each_pass_is_a_step_lower_and_the_focus_ends_where_it_began() {
    let folder = burnt("", "operation = 'cut=passes=3 z-step=0.5 air=on power=80'");
    assert_eq!(
        lines_of(&folder, PROGRAM, &["G0 Z", "M4", "M8", "M9"]),
        [
            "M8",
            "M4 S800",
            "G0 Z-0.500",
            "M4 S800",
            "G0 Z-0.500",
            "M4 S800",
            "M9",
            "G0 Z1.000"
        ]
    );
}

#[test]
fn mark_may_be_as_strong_as_a_cut_if_it_is_faster_and_operations_keep_their_order() {
    let lines = line("score", [10.0, 10.0, 90.0, 10.0]) + &*line("ETCH", [10.0, 20.0, 90.0, 20.0]);
    let folder = burnt(
        &lines,
        "operation = 'score=mark power=100 feed=6000 order=10'",
    );
    assert_eq!(
        lines_of(&folder, PROGRAM, &["M4"]),
        ["M4 S1000", "M4 S150", "M4 S1000"]
    );
    let score = moves(&folder, PROGRAM)
        .into_iter()
        .find(|own| own.feed.is_some())
        .unwrap();
    assert_eq!((score.feed, score.cuts), (Some(6000.0), false));
}

#[test]
fn fill_is_scanned_at_its_interval_with_dark_overscan() {
    let folder = burnt(
        &rectangle("RASTER", [20.0, 20.0, 50.0, 30.0]),
        "operation = 'fill=interval=0.5 overscan=4 power=40 feed=3000'",
    );
    assert_span(
        moves(&folder, PROGRAM)
            .into_iter()
            .filter(|own| own.feed == Some(3000.0)),
        [16.0, 20.25, 54.0, 29.75],
    );
    assert_eq!(
        read(&folder, "out/sheet-01.nc").matches(" S400").count(),
        20
    );

    succeeds(
        &folder,
        "post out/layout.json --post marlin-laser --out spans",
    );
    assert_eq!(
        read(&folder, "spans/sheet-01.gcode")
            .matches("M3 S102")
            .count(),
        20
    );
}

#[test]
fn post_that_burns_a_fill_at_the_wrong_power_or_in_its_overscan_writes_nothing() {
    let folder = panel(
        &rectangle("RASTER", [20.0, 20.0, 50.0, 30.0]),
        "post = 'own.rhai';kerf = 0.2;feed = 600;operation = 'fill=power=40 overscan=3'",
    );
    let sound = include_str!("../../../post/grbl-laser.rhai");
    for (from, to) in [
        ("if to.lit {", "if true {"),
        (
            "this.marking = this.level(",
            "this.marking = this.level(30.0 + ",
        ),
    ] {
        assert!(sound.contains(from));
        write(&folder, "own.rhai", &sound.replace(from, to));
        is_refused(&folder, "job.toml", &["does not read back"]);
    }
}

#[test]
fn no_kerf_or_a_cut_on_the_line_follows_the_drawing_and_a_part_may_have_its_own() {
    for (keys, beside) in [
        ("kerf = 0", 0.0),
        ("kerf = 0.2;operation = 'cut=side=on'", 0.0),
        ("kerf = 0.2;[[part]];kerf = 0.8", 0.4),
    ] {
        let folder = panel(
            "",
            &format!("post = 'grbl-laser';feed = 600;lead = 'none';{keys}"),
        );
        cut(&folder);
        assert_span(
            cuts(&folder),
            [-beside, -beside, 100.0 + beside, 60.0 + beside],
        );
    }
}

#[test]
fn one_part_has_tabs_of_its_own() {
    let folder = burnt(
        "",
        "[[part]];tabs = 1;tab-count = 3;[[part]];width = 30;height = 30",
    );
    let labels = lines_of(&folder, PROGRAM, &["(outline"]);
    assert_eq!(
        (
            labels.len(),
            labels
                .iter()
                .filter(|label| label.contains("panel"))
                .count()
        ),
        (4, 3)
    );
}

#[test]
fn as_drawn_moves_nothing_and_cuts_from_the_inside_out() {
    let folder = panel(
        &(circle("0", (30.0, 30.0), 20.0) + &*line("0", [60.0, 10.0, 150.0, 10.0])),
        "post = 'grbl-laser';feed = 600;as-drawn = true",
    );
    cut(&folder);
    let all = cuts(&folder);
    assert_span(all[..1].to_vec(), [60.0, 10.0, 150.0, 10.0]);
    assert!(all[1].is_arc);
    assert_span(all[all.len() - 4..].to_vec(), [0.0, 0.0, 100.0, 60.0]);
    succeeds(
        &folder,
        "post out/layout.json --post marlin-laser --feed 600 --out again",
    );
    fails(
        &folder,
        "cut job.toml --sheet 120x100 --out small",
        "the drawing reaches from",
    );
}

#[test]
fn holes_are_all_pierced_first_and_only_slugs_that_can_tip_are_held() {
    let holes = circle("0", (25.0, 30.0), 30.0) + &*circle("0", (70.0, 30.0), 8.0);
    let folder = burnt(
        &holes,
        "pierce-delay = 0.4;pierce-first = true;slug-tabs = 0.5;[[part]];quantity = 2",
    );
    let kinds: Vec<_> = lines_of(&folder, PROGRAM, &["(pierce", "(hole", "(outline", "G4"])
        .iter()
        .map(|line| line[..2].to_owned())
        .collect();
    assert_eq!(kinds.concat(), "(pG4".repeat(4) + &*"(h(h(oG4".repeat(2));
    let round = |centre: Point, radius: f64| -> f64 {
        let arcs = cuts(&folder).into_iter().filter(|own| {
            own.is_arc
                && [own.from, own.to]
                    .iter()
                    .all(|end| (end.distance(centre) - radius).abs() < 0.01)
        });
        let ends: Vec<_> = arcs.flat_map(|own| [own.from, own.to]).collect();
        ends[0].distance(ends[ends.len() - 1])
    };
    assert!((round((25.0, 30.0).into(), 14.9) - 0.7).abs() < 0.01);
    assert!(round((70.0, 30.0).into(), 3.9) < 0.01);
}

#[test]
fn hole_that_is_a_hair_wider_than_the_kerf_is_pierced() {
    let hole = |step: u8| {
        let centre = (
            10.0 + 2.0 * f64::from(step % 40),
            20.0 + 5.0 * f64::from(step / 40),
        );
        circle("0", centre, 0.205 + 0.0001 * f64::from(step))
    };
    let folder = burnt(&(0..120).map(hole).collect::<String>(), "");
    assert_eq!(lines_of(&folder, PROGRAM, &["(hole"]).len(), 120);
}

#[test]
fn plotter_file_fills_with_the_pen_that_marks() {
    let folder = panel(
        &rectangle("FILL", [10.0, 10.0, 30.0, 20.0]),
        "post = 'hpgl';kerf = 0.2;feed = 600;layer = 'FILL=fill';operation = 'fill=interval=1'",
    );
    cut(&folder);
    assert_eq!(
        lines_of(&folder, "sheet-01.plt", &["SP"]),
        ["SP2;", "SP1;", "SP0;"]
    );
}
