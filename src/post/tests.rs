use super::*;
use crate::geometry::{Contour, Edge, Point};
use crate::model::{Charts, Placement, Process};

fn sheet(part: &str) -> Sheet {
    let placement = Placement { part: part.into(), x: 0.0, y: 0.0, rotation: 0.0, mirrored: false };
    Sheet {
        stock: 0,
        width: 100.0,
        height: 50.0,
        repeat: 1,
        program: None,
        exports: Vec::new(),
        placements: vec![placement],
    }
}

fn cut(contour: Vec<Edge>) -> Cut {
    Cut { placement: 0, is_outline: true, holds_height: false, lead_in: Vec::new(), contour, lead_out: Vec::new() }
}

fn write(post: &Post, part: &str, cuts: Vec<Cut>) -> Result<String> {
    let (settings, _) = Charts::built_in().settings(post.description.process, "mild-steel", 3.0).unwrap();
    post.write(&Toolpath { cuts, warnings: Vec::new() }, &sheet(part), &settings, "sheet 1 of 1")
}

/// The moves between the torch going on and off.
fn moves(contour: Vec<Edge>) -> Vec<String> {
    let program = write(&Post::load("linuxcnc-qtplasmac").unwrap(), "part", vec![cut(contour)]).unwrap();
    let lit =
        program.lines().skip_while(|line| !line.starts_with("M3")).skip(1).take_while(|line| !line.starts_with("M5"));
    lit.map(String::from).collect()
}

fn edited(from: &str, to: &str) -> Result<Post> {
    assert!(BUILT_IN[0].1.contains(from));
    Post::from_source("mine.rhai", &BUILT_IN[0].1.replacen(from, to, 1))
}

#[test]
fn built_in_posts_write_the_expected_programs() {
    let line = |a: (f64, f64), b: (f64, f64)| Edge::line(a.into(), b.into());
    let hole = Cut {
        is_outline: false,
        holds_height: true,
        lead_in: vec![line((20.0, 20.0), (25.0, 20.0))],
        ..cut(Contour::circle(Point::new(20.0, 20.0), 5.0).edges().to_vec())
    };
    let outline = Cut {
        lead_in: vec![line((10.0, 5.0), (10.0, 10.0))],
        lead_out: vec![line((10.0, 10.0), (8.0, 10.0))],
        ..cut(vec![
            line((10.0, 10.0), (10.0, 40.0)),
            Edge::new((10.0, 40.0).into(), (40.0, 10.0).into(), -0.4),
            line((40.0, 10.0), (10.0, 10.0)),
        ])
    };
    for name in Post::built_in_names() {
        insta::assert_snapshot!(
            name,
            write(&Post::load(name).unwrap(), "bracket", vec![hole.clone(), outline.clone()]).unwrap()
        );
    }
}

#[test]
fn arc_shorter_than_the_resolution_is_not_written() {
    let tiny = Edge::new((1.0, 1.0).into(), (1.0003, 1.0).into(), 0.9);
    assert_eq!(moves(vec![tiny, Edge::line(tiny.end, (5.0, 1.0).into())]), ["G1 X5.000 Y1.000"]);
}

#[test]
fn nearly_flat_arc_is_a_line_and_a_huge_one_is_chords() {
    assert_eq!(moves(vec![Edge::new((0.0, 0.0).into(), (0.03, 0.0).into(), 2e-6)]), ["G1 X0.030 Y0.000"]);
    let huge = moves(vec![Edge::new((0.0, 0.0).into(), (100.0, 0.0).into(), 0.001)]);
    assert!(huge.len() > 2 && huge.iter().all(|line| line.starts_with("G1 ")));
}

#[test]
fn numbers_have_no_exponent_and_no_minus_zero() {
    assert_eq!(moves(vec![Edge::line((5.0, 5.0).into(), (9.03e-7, -1e-9).into())]), ["G1 X0.000 Y0.000"]);
}

#[test]
fn radii_agree_as_printed() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut next = |scale: f64| scale * random.f64();
    let post = Post::load("grbl-laser").unwrap();
    let cuts = (0..500).map(|_| {
        cut(vec![Edge::new(Point::new(next(5.0), next(5.0)), Point::new(next(5.0), next(5.0)), next(2.0) - 1.0)])
    });
    let (mut at, mut arcs) = (Point::ZERO, 0);
    for line in write(&post, "part", cuts.collect()).unwrap().lines().filter(|line| line.contains(" X")) {
        let word = |letter: char| line.split(' ').find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok());
        let to = Point::new(word('X').unwrap(), word('Y').unwrap());
        if let (Some(i), Some(j)) = (word('I'), word('J')) {
            assert!((i.hypot(j) - to.distance(at + (i, j))).abs() < 0.002, "{line}");
            arcs += 1;
        }
        at = to;
    }
    assert!(arcs > 480);
}

#[test]
fn part_names_stay_harmless_text() {
    let hostile = "o=0, fr=1)\nG0 Z-99 (Rush!~?;% é".repeat(9);
    for name in Post::built_in_names() {
        let program =
            write(&Post::load(name).unwrap(), &hostile, vec![cut(vec![Edge::line(Point::ZERO, (1.0, 0.0).into())])])
                .unwrap();
        let line = program.lines().find(|line| line.contains("Rush")).unwrap();
        assert!(line.starts_with("(outline of o_0_ fr_1__G0") && line.len() < 80);
        assert!(!line[1..line.len() - 1].contains(['(', ')', ';', '%', '!', '?', '~', '=']) && line.is_ascii());
    }
}

#[test]
fn plasma_without_a_chart_row_keeps_the_machines_material() {
    let toolpath = Toolpath { cuts: Vec::new(), warnings: Vec::new() };
    let settings = CutSettings::plain(Process::Plasma, 1.0, 2000.0);
    let program = Post::load("linuxcnc-qtplasmac").unwrap().write(&toolpath, &sheet("part"), &settings, "").unwrap();
    assert!(!program.contains("(o=0") && program.contains("F2000"));
}

#[test]
fn options_are_typed() {
    let mut post = Post::load("grbl-laser").unwrap();
    assert!(post.set_option("power", "lots").unwrap_err().message().contains("a whole number"));
    assert!(post.set_option("colour", "red").unwrap_err().message().contains("no option"));
    post.set_option("power", "255").unwrap();
    assert!(
        write(&post, "part", vec![cut(vec![Edge::line(Point::ZERO, (1.0, 0.0).into())])]).unwrap().contains("S255\n")
    );
}

#[test]
fn script_faults_name_the_file_and_line() {
    let fault =
        |post: Result<Post>| post.and_then(|post| write(&post, "part", Vec::new())).unwrap_err().message().to_owned();
    for body in ["let = ;", "emit(this.job.colour);", "emit(\"a\\nb\");", "import \"other\" as other;"] {
        let message = fault(edited("fn start() {", &format!("fn start() {{ {body}")));
        assert!(message.starts_with("mine.rhai: ") && message.contains("line "), "{message}");
    }
    assert!(fault(edited("fn start() {", "fn start() { loop {}")).contains("in fn start: Too many operations"));
    assert!(fault(edited("fn arc(", "fn bow(")).contains("lacks `fn arc(to)`"));
    assert!(fault(edited("decimals: 3", "decimals: 2")).contains("decimals must be"));
    assert!(fault(edited("api: 1", "api: 2")).contains("post API 2"));
}
