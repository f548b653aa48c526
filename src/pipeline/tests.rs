//! Every post, from parts to a program that has been read back.

use super::nested::Nested;
use super::posting::ProgramText;
use super::posting::{Posted, Poster};
use crate::error::Result;
use crate::geometry::test_shapes::holed_blob;
use crate::geometry::{Chain, Contour, Edge, Rect, Shape};
use crate::model::{
    CutOrder, CutSettings, Feature, Layout, OperationKind, Part, Pierce, Placement, Process,
    Rotations, Sheet,
};
use crate::nest::{self, Item, Problem, Stock};
use crate::post::Post;
use crate::settings::{Cutting, Scope, Settings};
use crate::shop::Charts;
use crate::toolpath::Sequence;

/// Two of `part`, the second mirrored and turned. `settings` are flags, as in "tabs 2, chain yes".
fn posted(post: &Post, part: Part, degrees: f64, settings: &str) -> Result<Posted> {
    let mut job = Settings::default();
    for (flag, value) in settings
        .split(", ")
        .filter_map(|setting| setting.split_once(' '))
    {
        job.set_named(Scope::Cut, flag, &[value]).unwrap();
    }
    let process = post.description.process;
    let kerf = match process {
        Process::Router => 3.0,
        Process::Knife => 0.0,
        _ => 1.0,
    };
    if process == Process::Knife && !post.abilities().turns {
        job.technique.blade_offset = Some(0.5);
    }
    let cutting = Cutting {
        post: post.name.clone(),
        settings: CutSettings {
            material: (process == Process::Router).then(|| Charts::built_in().material("plywood")),
            thickness: Some(4.0),
            pierce: Some(Pierce::usual(process)),
            ..CutSettings::plain(process, kerf, 2000.0)
        },
        gap: 9.0,
        margin: 9.0,
        order: CutOrder::Travel,
        technique: job.technique,
        machine: job.machine,
        guillotine: Settings::default().guillotine(process.usual_cuts())?,
        booking: None,
        leftovers: None,
        naming: Default::default(),
        parts: vec![Part {
            id: "lug".into(),
            ..part
        }],
    };
    let place = |x: f64, rotation: f64, mirrored: bool| Placement {
        part: "lug".into(),
        x,
        y: 100.0,
        rotation,
        mirrored,
        pinned: false,
        piece: None,
        order: None,
        by_hand: Default::default(),
    };
    let mut placements = vec![place(100.0, 0.0, false)];
    placements.extend((degrees != 0.0).then(|| place(300.0, degrees, true)));
    let layout = Layout::new(vec![Sheet {
        width: 400.0,
        height: 200.0,
        repeat: 1,
        placements,
        ..Sheet::default()
    }]);
    let mut nest = Nested {
        stock: String::new(),
        folder: "".into(),
        cutting: cutting.clone(),
        layout,
        breakdowns: Vec::new(),
        in_order: Vec::new(),
        sequence: Sequence::Best,
    };
    let item = Item {
        rotations: Rotations::Free,
        ..Item::new("lug".into(), 2, cutting.parts[0].shape.clone())
    };
    let problem = Problem {
        guillotine: cutting.guillotine,
        kerf,
        ..Problem::new(vec![item], Stock::Strip { height: 200.0 })
    };
    if process.is_straight() {
        nest.layout = nest::sequence(&problem, &nest.layout).unwrap();
        nest.breakdowns = nest::replay(&problem, &nest.layout.sheets).unwrap();
    }
    let planner = super::planning::planner(&cutting, Some(post))?;
    Poster::new(&nest, Some(post), &[]).post(&super::planning::plan(&nest, &planner, 1)[0])
}

fn marked(shape: Shape) -> Part {
    Part {
        features: vec![Feature::new(
            OperationKind::Mark,
            Chain(vec![Edge::line((2.0, 2.0).into(), (8.0, 2.0).into())]),
        )],
        ..shape.into()
    }
}

fn lug() -> Part {
    marked(Shape::new(
        Contour::rectangle(Rect::new(0.0, 0.0, 40.0, 20.0)),
        vec![Contour::circle((30.0, 10.0).into(), 3.5)],
    ))
}

#[test]
fn built_in_posts_write_the_expected_programs() {
    for name in Post::built_in_names() {
        insta::assert_snapshot!(
            name,
            posted(&Post::load(name).unwrap(), lug(), 0.0, "")
                .unwrap()
                .files
                .programs
                .remove(0)
                .text
        );
    }
}

#[test]
fn every_post_reads_back_as_planned_on_random_jobs() {
    let mut random = fastrand::Rng::with_seed(5);
    for name in Post::built_in_names() {
        let post = Post::load(name).unwrap();
        let can = post.abilities();
        let choices = [
            (post.description.inches, "output-units in"),
            (can.slows, "corner-feed 45"),
            (can.spots, "spot 9"),
            (can.waits, "cool-above 5"),
            (true, "tabs 1.5, tab-count 3"),
            (true, "corner-loops yes, dog-bones yes"),
            (true, "overburn 2, direction conventional"),
            (
                true,
                "origin upper-right, axes up,right, scribe-offset 30,-12",
            ),
            (true, "skeleton 150, crop yes"),
        ];
        for _ in 0..15 {
            let settings: Vec<_> = choices
                .iter()
                .filter(|(can, _)| *can && random.u8(..3) == 0)
                .map(|(_, flags)| *flags)
                .collect();
            let radius = 5.0 + 55.0 * random.f64();
            let result = posted(
                &post,
                marked(holed_blob(&mut random, radius)),
                1.0 + 358.0 * random.f64(),
                &settings.join(", "),
            );
            assert!(
                result
                    .unwrap_or_else(|error| panic!("{settings:?}: {error}"))
                    .checks[0]
                    .pierces
                    >= 2
            );
        }
    }
}

#[test]
fn every_post_has_a_torch_off_version_and_a_trace() {
    for name in Post::built_in_names() {
        let post = Post::load(name).unwrap();
        for settings in ["", "output-units in, origin upper-right"]
            .into_iter()
            .take(1 + usize::from(post.description.inches))
        {
            let text = posted(&post, lug(), 30.0, settings)
                .unwrap()
                .files
                .programs
                .remove(0)
                .text;
            let program = ProgramText {
                name,
                text: &text,
                post: Some(&post.description),
                guess: None,
                machine: &Default::default(),
                nest: None,
                zones: &Default::default(),
            };
            let run = program.run();
            let [dark, trace] = [program.torch_off(&run), program.trace(&run)]
                .map(|text| text.unwrap_or_else(|why| panic!("{name}: {why}")));
            for text in [&dark, &trace] {
                let rehearsed = ProgramText { text, ..program }.run();
                assert!(
                    rehearsed.strokes.is_empty()
                        && rehearsed.moves.iter().all(|step| step.z == [0.0; 2]),
                    "{name}"
                );
            }
            let corners = ProgramText {
                text: &trace,
                ..program
            }
            .run()
            .moves;
            assert!(
                corners[2]
                    .edge
                    .end
                    .distance((run.extents().x1, run.extents().y1).into())
                    < 0.1,
                "{name}"
            );
        }
    }
}

#[test]
fn post_that_would_spoil_the_plate_is_caught_in_any_language() {
    for (name, sound, spoilt, fault) in [
        (
            "essi",
            r#"{ "-" } else { "+" }"#,
            r#"{ "+" } else { "-" }"#,
            "leaves the toolpath",
        ),
        ("essi", r#"emit("6");"#, "", "rapid with the torch on"),
        (
            "hpgl",
            "{ 2 } else { 1 }",
            "{ 1 } else { 1 }",
            "cut through a mark",
        ),
        (
            "burny",
            "I${to.centre_x} J${to.centre_y}",
            "I${to.i} J${to.j}",
            "radius",
        ),
        (
            "grbl-laser",
            "* this.options.marking / 100",
            "",
            "cut through a mark",
        ),
        ("grbl-laser", "emit(`F${to.feed}`);", "", "with 2000 mm/min"),
        (
            "grbl-router",
            "Y${to.y} Z${to.z}`",
            "Y${to.y} Z-9`",
            "9 mm deep",
        ),
        (
            "grbl-router",
            "{ this.retract(); }",
            "{}",
            "rapid in the sheet",
        ),
        (
            "grbl-router",
            "emit(`M3 S${this.options.rpm}`);",
            "",
            "spindle off",
        ),
        (
            "linuxcnc",
            "F${speed(this.job.feed)}",
            "",
            "with 1500 mm/min",
        ),
        (
            "linuxcnc",
            "length(this.job.pierce.cut_height)",
            "length(-this.job.pierce.cut_height)",
            "below the face",
        ),
        (
            "panel-saw",
            "fn torch_off(at) { emit(\"M65 P0\");",
            "fn torch_off(at) {",
            "rapid with the torch on",
        ),
        (
            "fanuc-laser",
            r#"emit("M30");"#,
            r#"emit("G00 X50"); emit("M30");"#,
            "microns",
        ),
        (
            "marlin-laser",
            r#"fn finish() { emit("M5"); }"#,
            r#"fn finish() { emit("M30"); }"#,
            "rejects M30",
        ),
    ] {
        let source = Post::built_in_source(name).unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        assert!(source.contains(sound), "{name}: {sound}");
        std::fs::write(&file, source.replace(sound, spoilt)).unwrap();
        let error = posted(
            &Post::load(file.path().to_str().unwrap()).unwrap(),
            lug(),
            0.0,
            "",
        )
        .err()
        .unwrap();
        assert!(error.message().contains(fault), "{name}: {error}");
    }
}

#[test]
fn origin_and_axes_move_the_program_and_the_table_bounds_it() {
    let post = Post::load("grbl-laser").unwrap();
    let extents = |settings: &str| {
        posted(&post, lug(), 0.0, &format!("lead none, {settings}"))
            .map(|posted| posted.checks[0].extents)
    };
    assert_eq!(extents("table 141x121"), Ok([99.5, 99.5, 140.5, 120.5]));
    assert_eq!(
        extents("origin upper-right, table 301x101"),
        Ok([-300.5, -100.5, -259.5, -79.5])
    );
    assert_eq!(extents("swap-axes yes"), Ok([99.5, 99.5, 120.5, 140.5]));
    assert_eq!(
        extents("origin upper-left, axes down,right"),
        Ok([79.5, 99.5, 100.5, 140.5])
    );
    assert!(
        extents("table 140x121")
            .unwrap_err()
            .message()
            .contains("goes past the 140 x 121 mm table")
    );
}
