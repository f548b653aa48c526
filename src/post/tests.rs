use super::*;
use crate::geometry::{Edge, Point};
use crate::model::{CutOrder, CutSettings, Pierce, Placement, Process, Sheet};
use crate::settings::{Cutting, Machine, Technique};
use crate::toolpath::Cut;
use crate::toolpath::CutKind::Outline;

fn cut(edges: Vec<Edge>) -> Cut {
    Cut {
        placement: Some(0),
        ..Cut::along(Outline, &edges)
    }
}

fn write_with(
    post: &Post,
    part: &str,
    cuts: &[Cut],
    pierce: Option<Pierce>,
    inches: bool,
) -> Result<String> {
    let placement = Placement {
        part: part.into(),
        x: 0.0,
        y: 0.0,
        rotation: 0.0,
        mirrored: false,
        pinned: false,
        piece: None,
        order: None,
        by_hand: Default::default(),
    };
    let cutting = Cutting {
        post: String::new(),
        settings: CutSettings {
            pierce,
            ..CutSettings::plain(post.description.process, 1.0, 2000.0)
        },
        gap: 0.0,
        margin: 0.0,
        order: CutOrder::Travel,
        technique: Technique::default(),
        machine: Machine {
            inches,
            ..Machine::default()
        },
        guillotine: None,
        booking: None,
        leftovers: None,
        naming: Default::default(),
        parts: Vec::new(),
    };
    post.write(
        cuts,
        &Heading {
            title: "test",
            sheet: &Sheet {
                placements: vec![placement],
                ..Sheet::default()
            },
            cutting: &cutting,
            number: 1,
            restart: None,
        },
    )
    .map(|written| written.text)
}

fn write(post: &Post, part: &str, cuts: Vec<Cut>) -> Result<String> {
    write_with(
        post,
        part,
        &cuts,
        Some(Pierce::usual(Process::Plasma)),
        false,
    )
}

/// The moves between the torch going on and off.
fn moves(contour: Vec<Edge>) -> Vec<String> {
    let program = write(
        &Post::load("linuxcnc-qtplasmac").unwrap(),
        "part",
        vec![cut(contour)],
    )
    .unwrap();
    let lit = program
        .lines()
        .skip_while(|line| !line.starts_with("M3"))
        .skip(1)
        .take_while(|line| !line.starts_with("M5"));
    lit.map(String::from).collect()
}

fn edited(from: &str, to: &str) -> Result<Post> {
    let source = Post::built_in_source("grbl-laser").unwrap();
    assert!(source.contains(from));
    Post::from_source("mine.rhai", &source.replacen(from, to, 1))
}

#[test]
fn arc_shorter_than_the_resolution_is_not_written() {
    let tiny = Edge::new((1.0, 1.0).into(), (1.0003, 1.0).into(), 0.9);
    assert_eq!(
        moves(vec![tiny, Edge::line(tiny.end, (5.0, 1.0).into())]),
        ["G1 X5.000 Y1.000"]
    );
}

#[test]
fn nearly_flat_arc_is_a_line_and_a_huge_one_is_chords() {
    assert_eq!(
        moves(vec![Edge::new((0.0, 0.0).into(), (0.03, 0.0).into(), 2e-6)]),
        ["G1 X0.030 Y0.000"]
    );
    let huge = moves(vec![Edge::new(
        (0.0, 0.0).into(),
        (100.0, 0.0).into(),
        0.001,
    )]);
    assert!(huge.len() > 2 && huge.iter().all(|line| line.starts_with("G1 ")));
}

#[test]
fn numbers_have_no_exponent_and_no_minus_zero() {
    assert_eq!(
        moves(vec![Edge::line((5.0, 5.0).into(), (9.03e-7, -1e-9).into())]),
        ["G1 X0.000 Y0.000"]
    );
}

#[test]
fn arcs_have_i_and_j_and_their_radii_agree_as_printed() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut next = |scale: f64| scale * random.f64();
    let arc = |_| {
        cut(vec![Edge::new(
            Point::new(next(5.0), next(5.0)),
            Point::new(next(5.0), next(5.0)),
            next(2.0) - 1.0,
        )])
    };
    let post = Post::load("grbl-laser").unwrap();
    let cuts = (0..500).map(arc).collect::<Vec<_>>();
    for (inches, unit, decimals) in [(false, 1.0, 3), (true, 25.4, 4)] {
        let mut at = Point::ZERO;
        let mut arcs = 0;
        for line in write_with(&post, "part", &cuts, None, inches)
            .unwrap()
            .lines()
            .filter(|line| line.contains(" X"))
        {
            let word = |letter: char| {
                line.split(' ')
                    .find_map(|word| Some(word.strip_prefix(letter)?.parse::<f64>().ok()? * unit))
            };
            let to = Point::new(word('X').unwrap(), word('Y').unwrap());
            assert!(!line.contains('R') && line.rsplit('.').next().unwrap().len() == decimals);
            if let (Some(i), Some(j)) = (word('I'), word('J')) {
                assert!(
                    (i.hypot(j) - to.distance(at + (i, j))).abs() < 0.004,
                    "{line}"
                );
                arcs += 1;
            }
            at = to;
        }
        assert!(arcs > 480);
    }
}

#[test]
fn part_names_stay_harmless_text() {
    let hostile = "o=0, fr=1)\nG0 Z-99 (Rush!~?;% é".repeat(9);
    let mut named = 0;
    for name in Post::built_in_names()
        .filter(|name| !Post::load(name).unwrap().description.process.is_straight())
    {
        let program = write(
            &Post::load(name).unwrap(),
            &hostile,
            vec![cut(vec![Edge::line(Point::ZERO, (1.0, 0.0).into())])],
        )
        .unwrap();
        for line in program
            .to_lowercase()
            .lines()
            .filter(|line| line.contains("rush"))
        {
            let text = line
                .strip_prefix("; ")
                .or(line.strip_prefix("' "))
                .or(line
                    .strip_prefix('(')
                    .and_then(|rest| rest.strip_suffix(')')))
                .unwrap();
            // MASSO takes no colon.
            assert!(
                text.replace(':', "_")
                    .starts_with("outline of part 1_ o_0_ fr_1__g0")
                    && line.len() < 80
            );
            assert!(!text.contains(['(', ')', ';', '%', '!', '?', '~', '=']) && line.is_ascii());
            named += 1;
        }
    }
    assert_eq!(named, 22);
}

#[test]
fn plasma_without_a_chart_row_keeps_the_machines_material() {
    let program = write_with(
        &Post::load("linuxcnc-qtplasmac").unwrap(),
        "part",
        &[],
        None,
        false,
    )
    .unwrap();
    assert!(!program.contains("(o=0") && program.contains("F2000"));
}

#[test]
fn posts_that_pierce_dwell_between_lighting_and_moving() {
    for name in [
        "linuxcnc",
        "grblhal-plasma",
        "mach3-plasma",
        "firecontrol",
        "grbl-laser",
        "marlin-laser",
        "oxyfuel",
        "waterjet",
    ] {
        let program = write(
            &Post::load(name).unwrap(),
            "part",
            vec![cut(vec![Edge::line(Point::ZERO, (1.0, 0.0).into())])],
        )
        .unwrap();
        assert!(
            program
                .lines()
                .skip_while(|line| !line.starts_with("M3"))
                .nth(1)
                .unwrap()
                .starts_with("G4 P"),
            "{name}"
        );
    }
}

#[test]
fn options_are_typed() {
    let mut post = Post::load("grbl-laser").unwrap();
    assert!(
        post.set_option("power", "lots")
            .unwrap_err()
            .message()
            .contains("a whole number")
    );
    assert!(
        post.set_option("colour", "red")
            .unwrap_err()
            .message()
            .contains("no option")
    );
    post.set_option("power", "255").unwrap();
    assert!(
        write(
            &post,
            "part",
            vec![cut(vec![Edge::line(Point::ZERO, (1.0, 0.0).into())])]
        )
        .unwrap()
        .contains("S255\n")
    );
}

#[test]
fn script_faults_name_the_file_and_line() {
    let fault = |post: Result<Post>| {
        post.and_then(|post| write(&post, "part", Vec::new()))
            .unwrap_err()
            .message()
            .to_owned()
    };
    for body in [
        "let = ;",
        "emit(this.job.colour);",
        "emit(\"a\\nb\");",
        "import \"other\" as other;",
    ] {
        let message = fault(edited("fn start() {", &format!("fn start() {{ {body}")));
        assert!(
            message.starts_with("mine.rhai: ") && message.contains("line "),
            "{message}"
        );
    }
    assert!(
        fault(edited("fn start() {", "fn start() { loop {}"))
            .contains("in fn start, which starts at line 31: Too many operations")
    );
    assert!(fault(edited("fn arc(", "fn bow(")).contains("lacks `fn arc(to)`"));
    assert!(fault(edited("decimals: 3", "decimals: 2")).contains("decimals must be"));
    assert!(fault(edited("api: 2", "api: 3")).contains("post API 3"));
}

#[test]
fn option_out_of_its_range_and_a_mistyped_function_are_refused() {
    let mut post = Post::load("linuxcnc").unwrap();
    assert!(
        post.set_option("clearance", "-5")
            .unwrap_err()
            .message()
            .contains("from 1 to 500")
    );
    assert!(
        edited("fn set_feed", "fn set_fede")
            .err()
            .unwrap()
            .help()
            .contains("`set_feed`")
    );
}

#[test]
fn script_that_hoards_memory_or_writes_without_end_is_stopped_at_a_limit() {
    let cuts: Vec<_> = (0..400)
        .map(|_| cut(vec![Edge::line(Point::ZERO, (1.0, 0.0).into())]))
        .collect();
    for (body, limit) in [
        (
            r#"let key = ""; key.pad(60000, "k"); this[key] = 1;"#,
            "Length of string",
        ),
        (
            r#"let key = ""; key.pad(4000, "k"); for i in 0..100 { this[key + this.len()] = 1; }"#,
            "object map",
        ),
        (
            r#"let key = ""; key.pad(4000, "k"); let own = #{}; for i in 0..20000 { own[key + i] = 1; }"#,
            "2000 a call",
        ),
        (
            r#"let line = ";"; line.pad(200, "k"); for i in 0..300 { emit(line); }"#,
            "512 bytes a call",
        ),
    ] {
        let post = edited("fn begin(cut) {", &format!("fn begin(cut) {{ {body}")).unwrap();
        let error = write(&post, "part", cuts.clone())
            .err()
            .unwrap_or_else(|| panic!("{body}"));
        assert!(error.message().contains(limit), "{error}");
    }
}
