use std::f64::consts::PI;

use super::*;
use crate::model::Unit;

fn shape(text: &str) -> Shape {
    let figure = Figure::parse(text, Unit::Millimetre).unwrap();
    figure
        .shape()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn refusal(text: &str) -> String {
    let parts = |figure: Figure| figure.parts(&DrawingOptions::default(), &mut Notes::default());
    Figure::parse(text, Unit::Millimetre)
        .map_or_else(|help| help, |own| parts(own).unwrap_err().to_string())
}

#[test]
fn each_kind_has_the_area_of_its_formula() {
    let disc = |diameter: f64| PI * diameter * diameter / 4.0;
    for (text, holes, area) in [
        ("disc d=200", 0, disc(200.0)),
        ("Circle dia = 7 1/2 in", 0, disc(190.5)),
        ("ring od=200, id=100,5", 1, disc(200.0) - disc(100.5)),
        (
            "flange od=200 bolts=6 pcd=160 bolt=14",
            6,
            disc(200.0) - 6.0 * disc(14.0),
        ),
        (
            "segment od=200 id=100 angle=270 bolts=3 bolt-circle=150 bolt=10",
            3,
            0.75 * (disc(200.0) - disc(100.0)) - 3.0 * disc(10.0),
        ),
        ("segment od=200 id=0 angle=60", 0, disc(200.0) / 6.0),
        (
            "rounded rectangle width=200 height=100 r=20",
            0,
            20_000.0 - 1600.0 + disc(40.0),
        ),
        (
            "rectangle length=200 width=100 radius=50",
            0,
            10_000.0 + disc(100.0),
        ),
        (
            "plate length=200 width=150 hole=14 edge=25 holes-x=3",
            6,
            30_000.0 - 6.0 * disc(14.0),
        ),
        (
            "plate length=200 width=150 hole=10 slot=30 pitch-x=120 pitch-y=90",
            4,
            30_000.0 - 4.0 * (200.0 + disc(10.0)),
        ),
        ("gusset width=150 height=100 snip=20", 0, 7500.0 - 200.0),
        (
            "gusset width=150 height=100 nose=10",
            0,
            15_000.0 - 140.0 * 90.0 / 2.0,
        ),
        (
            "lug width=80 height=100 hole=30",
            1,
            80.0 * 60.0 + disc(80.0) / 2.0 - disc(30.0),
        ),
    ] {
        let made = shape(text);
        assert_eq!(made.holes().len(), holes, "{text}");
        assert!((made.area() - area).abs() < 1e-6, "{text}: {}", made.area());
    }
}

#[test]
fn holes_lie_where_their_sizes_say() {
    let centres = |text: &str| -> Vec<_> {
        let made = shape(text);
        let centres = made
            .holes()
            .iter()
            .map(|hole| hole.as_circle().unwrap().0.round());
        centres.map(|centre| [centre.x, centre.y]).collect()
    };
    assert_eq!(
        centres("plate length=200 width=100 hole=9 pitch-x=120 edge=20"),
        [[40.0, 20.0], [160.0, 20.0], [40.0, 80.0], [160.0, 80.0]]
    );
    assert_eq!(
        centres("disc d=200 bolts=2 bolt-circle=160 bolt=9 bolt-angle=90"),
        [[0.0, 80.0], [0.0, -80.0]]
    );
}

#[test]
fn sides_of_a_lug_are_tangent_to_its_head() {
    let lug = shape("lug width=120 height=110 hole=30 radius=40");
    let turns = lug
        .outer()
        .corners()
        .map(|(before, after)| crate::geometry::Contour::turn_between(before, after));
    assert_eq!(turns.filter(|turn| turn.abs() > 1e-9).count(), 2);
    assert!((lug.bounds().height() - 110.0).abs() < 1e-9);
}

#[test]
fn impossible_shape_is_refused_with_its_reason() {
    for (text, words) in [
        ("blob d=3", "start with one of disc"),
        ("disc", "`d=200`"),
        ("disc d=0", "not above 0"),
        ("disc d=-5", "expected a length"),
        (
            "ring od=200 id=50 bolt-cirle=9",
            "did you mean `bolt-circle`",
        ),
        ("ring od=8in id=4", "give each its unit"),
        ("disc d=7 1/2", "fractions are usual for inches"),
        ("ring od=100 id=100", "as large as the ring"),
        ("ring od=200 id=100 bolts=8", "only partly given"),
        (
            "ring od=200 id=100 bolts=8 bolt-circle=190 bolt=14",
            "through the outer edge",
        ),
        (
            "ring od=200 id=100 bolts=8 bolt-circle=110 bolt=14",
            "into the middle",
        ),
        (
            "ring od=200 id=100 bolts=40 bolt-circle=160 bolt=14",
            "into each other",
        ),
        (
            "segment od=200 id=100 angle=2 bolts=1 bolt-circle=150 bolt=14",
            "into the edge",
        ),
        ("plate length=200 width=100 hole=14", "where its holes are"),
        (
            "plate length=200 width=100 hole=14 edge=7",
            "break through the ends",
        ),
        ("rectangle length=200 width=100 radius=51", "at most 50 mm"),
        ("lug width=80 height=45 hole=30", "too low"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
}

#[test]
fn description_reads_back_alike_in_any_unit() {
    let figure = Figure::parse("sign text='Al''s \"A=1\"' height=2", Unit::Inch).unwrap();
    assert_eq!(figure.words("text"), Some("Al's \"A=1\""));
    let again = Figure::parse(&figure.to_string(), Unit::Millimetre).unwrap();
    assert_eq!(
        (again.words("text"), again.number("height")),
        (figure.words("text"), Some(50.8))
    );
}

#[test]
fn any_sizes_give_a_sound_shape_or_a_refusal() {
    let mut made = 0;
    for seed in 0..3000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let kind = &KINDS[random.usize(..8)];
        let mut text = kind.name.to_owned();
        for field in kind.fields {
            if field.is_needed || random.u8(..3) == 0 {
                let value = random
                    .choice([0, 1, 2, 5, 10, 20, 50, 100, 200, 360])
                    .unwrap();
                text.push_str(&format!(" {}={value}", field.key));
            }
        }
        let Ok(figure) = Figure::parse(&text, Unit::Millimetre) else {
            continue;
        };
        for part in figure
            .parts(&DrawingOptions::default(), &mut Notes::default())
            .unwrap_or_default()
        {
            assert!(part.shape.area() > 0.0, "{text}");
            made += 1;
        }
    }
    assert!(made > 300, "{made}");
}

#[test]
fn sign_is_one_part_as_high_as_its_capitals_and_margins() {
    let figure = Figure::parse("sign text=HOH height=60 margin=20", Unit::Millimetre).unwrap();
    let parts = figure
        .parts(&DrawingOptions::default(), &mut Notes::default())
        .unwrap();
    assert_eq!(parts.len(), 1);
    assert!(parts[0].shape.holes().len() >= 3);
    // A round letter reaches a little above and below the others.
    assert!((99.999..104.0).contains(&parts[0].shape.bounds().height()));
}
