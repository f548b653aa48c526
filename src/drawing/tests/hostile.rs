//! Files that are past a limit, or damaged at random.

use super::*;

/// Set `KERFLINE_FUZZ` to a larger number for a longer search.
pub fn cases() -> u64 {
    std::env::var("KERFLINE_FUZZ").map_or(1500, |cases| cases.parse().unwrap())
}

pub const ODD_NUMBERS: [&str; 16] = [
    "0", "-0", "-1", "1", "2", "1e-300", "1e-7", "0.05", "1e9", "-1e15", "1e308", "NaN", "32767",
    "360", "", "x",
];

#[track_caller]
pub fn assert_sound_or_refused(bytes: &[u8], settings: &str, case: u64) {
    let outcome = std::panic::catch_unwind(|| read_with(bytes, &options(settings)));
    let outcome = outcome.unwrap_or_else(|_| {
        panic!(
            "case {case}: {}",
            String::from_utf8_lossy(bytes).replace('\n', " ")
        )
    });
    for shape in outcome.iter().flat_map(|read| &read.shapes) {
        assert!(
            shape.area() > 0.0 && shape.area().is_finite(),
            "case {case}: {}",
            shape.area()
        );
        assert_eq!(
            shape.flaw(0.03),
            None,
            "case {case}: {}",
            String::from_utf8_lossy(bytes).replace('\n', " ")
        );
    }
}

#[test]
fn each_limit_is_named_at_once() {
    let fault = |blocks: &str, entities: &str| {
        read_with(&file("", blocks, entities), &options(""))
            .unwrap_err()
            .message()
            .to_owned()
    };
    assert!(
        fault(
            "0 BLOCK 2 a 0 CIRCLE 40 1 0 ENDBLK",
            "0 INSERT 2 a 70 30000 71 30000"
        )
        .contains("more than 5000000")
    );
    assert!(fault("", "0 ELLIPSE 11 1e200 40 0.5").contains("1e10 mm from the origin"));
    assert!(fault("", "0 CIRCLE 40 6e5").contains("the limit is 1000000"));
    assert!(fault("", "0 CIRCLE 40 0").contains("1 zero-size entity"));
    let deep = format!(
        "<svg xmlns='http://www.w3.org/2000/svg'>{}{}</svg>",
        "<g>".repeat(50_000),
        "</g>".repeat(50_000)
    );
    assert!(
        read_with(deep.as_bytes(), &options(""))
            .unwrap_err()
            .message()
            .contains("200 deep")
    );
}

#[test]
fn damaged_dxf_gives_sound_parts_or_an_error() {
    let blocks = "0 BLOCK 2 a 10 1 20 1 0 ARC 10 0 20 0 40 2 50 0 51 180 0 LINE 10 -2 20 0 11 2 21 0 0 ENDBLK";
    let entities = square(0.0, 90.0)
        + "0 INSERT 2 a 10 9 20 9 41 1 42 2 50 30 70 2 44 9 0 ELLIPSE 10 50 20 50 11 9 21 0 40 0.5 41 0 42 6.283185307 \
           0 LWPOLYLINE 70 1 10 70 20 9 42 1 10 80 20 9 42 0.5 10 80 20 20 210 0 220 0 230 1 0 LINE 8 BEND 10 0 20 30 11 90 21 30 \
           0 SPLINE 70 1 71 2 40 0 40 0 40 0 40 1 40 2 40 2 40 2 41 1 41 2 41 1 41 1 10 9 20 70 10 30 20 70 10 20 20 85 10 9 20 70 \
           0 SPLINE 70 1 71 3 11 60 21 70 11 80 21 70 11 70 21 80 0 POLYLINE 70 1 0 VERTEX 10 40 20 9 0 VERTEX 10 50 20 9 42 1 0 SEQEND";
    let text = String::from_utf8(file("9 $INSUNITS 70 4", blocks, &entities)).unwrap();
    assert_eq!(
        only(read_with(text.as_bytes(), &options(""))).holes().len(),
        7
    );
    damage_dxf(&text, cases());
}

#[test]
fn damaged_workshop_drawing_gives_sound_parts_or_an_error() {
    let blocks = format!(
        "0 BLOCK 2 note {} 0 TEXT 10 1 20 1 40 2 1 A 0 ENDBLK",
        square(0.0, 9.0)
    );
    let entities = square(0.0, 90.0)
        + &*rectangle(0.0, -20.0, 90.0, -15.0)
        + &*lines(&[(0.0, 90.0), (0.0, 102.0)])
        + &*lines(&[(3.0, 101.0), (0.0, 100.0), (3.0, 99.0)])
        + &*lines(&[(0.0, 100.0), (90.0, 100.0)])
        + "0 SOLID 10 90 20 100 11 87 21 101 12 87 22 99 0 INSERT 2 note 10 20 20 20 210 0 220 0 230 1 \
           0 HATCH 70 1 91 2 92 2 93 3 10 50 20 50 42 0.5 10 60 20 50 10 60 20 60 92 1 93 3 72 2 10 70 20 20 40 5 50 0 51 90 73 0 \
           72 3 10 70 20 20 11 5 21 0 40 0.5 50 0 51 90 73 1 72 4 94 1 95 4 96 2 40 0 40 0 40 1 40 1 10 70 20 15 10 70 20 22.5";
    let text = String::from_utf8(file("9 $INSUNITS 70 4", &blocks, &entities)).unwrap();
    let plate = only(read_with(text.as_bytes(), &options("")));
    assert_eq!(plate.area(), 8100.0);
    damage_dxf(&text, cases() / 3);
}

/// Drops lines of the text, repeats them, or puts odd numbers in their place.
fn damage_dxf(text: &str, cases: u64) {
    for case in 0..cases {
        let mut random = fastrand::Rng::with_seed(case);
        let mut lines = text.lines().collect::<Vec<_>>();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..lines.len() - 2);
            let other = random.usize(..lines.len() - 2);
            match random.u8(..8) {
                0 => _ = lines.remove(at),
                1 => _ = lines.drain(at & !1..(at & !1) + 2),
                2 => lines[at] = lines[other],
                _ => lines[at | 1] = ODD_NUMBERS[other % ODD_NUMBERS.len()],
            }
        }
        assert_sound_or_refused(lines.join("\n").as_bytes(), "", case);
    }
}

#[test]
fn damaged_svg_gives_sound_parts_or_an_error() {
    let text = "<svg xmlns='http://www.w3.org/2000/svg' width='100mm' height='100mm' viewBox=' 0 0 100 100 '>\
        <g transform='matrix( 1 0 0 1 2 3 )'><path d='M 0 0 H 90 Q 95 40 90 90 C 60 95 30 80 0 90 A 80 80 0 0 1 0 0 z'/>\
        <rect x=' 20 ' y=' 20 ' width=' 20 ' height=' 9 ' rx=' 2 '/><ellipse cx=' 60 ' cy=' 60 ' rx=' 9 ' ry=' 4 '/></g></svg>";
    let tidy = |text: &str| text.replace("=' ", "='").replace(" '", "'");
    assert_eq!(
        only(read_with(tidy(text).as_bytes(), &options("")))
            .holes()
            .len(),
        2
    );
    for case in 0..cases() / 3 {
        let mut random = fastrand::Rng::with_seed(case);
        let mut words = text.split(' ').collect::<Vec<_>>();
        for _ in 0..random.usize(1..4) {
            *random.choice(&mut words).unwrap() = random.choice(ODD_NUMBERS).unwrap();
        }
        assert_sound_or_refused(tidy(&words.join(" ")).as_bytes(), "", case);
    }
}

#[test]
fn tangle_of_lines_and_arcs_gives_sound_parts_or_an_error() {
    for case in 0..cases() {
        let mut random = fastrand::Rng::with_seed(case);
        let entity = |_| {
            let [x, y, u, v] = [(); 4].map(|()| {
                f64::from(random.u8(..5)) * 10.0 + [0.0, 0.0, 0.0, 0.03][random.usize(..4)]
            });
            match random.u8(..6) {
                0 => format!(
                    "0 ARC 10 {x} 20 {y} 40 10 50 {} 51 {} ",
                    90 * random.u32(..4),
                    90 * random.u32(..5)
                ),
                1 => lines(&[(x, y), (u, v)]),
                2 => lines(&[(x, y), (u, y), (u, v)]),
                _ => rectangle(x, y, x + 10.0, y + u),
            }
        };
        let entities: String = (0..2 + case % 7).map(entity).collect();
        assert_sound_or_refused(
            &file("", "", &entities),
            ["skip-open yes", "skip-open yes, split yes"][case as usize % 2],
            case,
        );
    }
}

#[test]
fn spline_whose_knots_would_overflow_is_refused() {
    let spline = "0 SPLINE 71 1 40 -1e308 40 -1e308 40 1e308 40 1e308 10 1 20 1 10 5 20 5";
    let error = read_entities(spline).unwrap_err();
    assert!(error.message().contains("has a knot beyond"), "{error}");
}
