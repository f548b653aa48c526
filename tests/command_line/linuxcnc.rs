//! `check` against LinuxCNC's own interpreter. `LINUXCNC_ROOT` names where its Debian package is unpacked.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::PathBuf;

use fastrand::Rng;
use kurbo::{Point, Vec2};

use super::*;

/// In millimetres. The interpreter prints four decimals, so once a program has used inches its own rounding comes
/// on top, from the end, the centre and the offsets.
const AGREEMENT: f64 = 0.001;
const INCH_ROUNDING: f64 = 0.00005 * 25.4;

fn root() -> PathBuf {
    std::env::var_os("LINUXCNC_ROOT")
        .expect("LINUXCNC_ROOT is set")
        .into()
}

/// A move across the table: its end, and for an arc its middle too. `None` is the middle of an arc that stands on edge.
struct Stop {
    end: Point,
    middle: Option<Point>,
    is_rapid: bool,
    tolerance: f64,
}

/// `None` if the interpreter refuses the program.
fn theirs(folder: &TempDir) -> Option<Vec<Stop>> {
    write(folder, "m.ini", "[TRAJ]\nLINEAR_UNITS=mm\nSPINDLES=3\n");
    write(folder, "t.tbl", "T1 P1\nT2 P2\nT3 P3\nT4 P4\n");
    _ = std::fs::remove_file(folder.path().join("rs274ngc.var"));
    let mut command = std::process::Command::new(root().join("usr/bin/rs274"));
    command
        .env(
            "LD_LIBRARY_PATH",
            format!("{0}/usr/lib:{0}/usr/lib/x86_64-linux-gnu", root().display()),
        )
        .env("HOME", folder.path());
    let output = command
        .current_dir(folder)
        .args(["-g", "-t", "t.tbl", "-i", "m.ini", "p.ngc"])
        .output()
        .unwrap();
    let mut stops = Vec::new();
    let mut at = Point::ZERO;
    let mut unit = 1.0;
    let mut plane = "XY";
    let mut offsets = [Vec2::ZERO; 2];
    let mut tolerance = AGREEMENT;
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let Some((call, arguments)) = line.trim_end_matches(')').split_once('(') else {
            continue;
        };
        let numbers: Vec<f64> = arguments
            .split(',')
            .filter_map(|number| number.trim().parse().ok())
            .collect();
        let point = |x: usize, y: usize| {
            Point::new(numbers[x] * unit, numbers[y] * unit) + offsets[0] + offsets[1]
        };
        tolerance = if unit > 1.0 {
            AGREEMENT + 4.0 * INCH_ROUNDING
        } else {
            tolerance
        };
        let straight = |end: Point, is_rapid: bool| {
            Some(Stop {
                end,
                middle: Some(at.midpoint(end)),
                is_rapid,
                tolerance,
            })
            .filter(|_| end.distance(at) > tolerance / 2.0)
        };
        let mut stop = None;
        match call.rsplit(' ').next().unwrap() {
            "USE_LENGTH_UNITS" => {
                unit = if arguments.contains("INCH") {
                    25.4
                } else {
                    1.0
                }
            }
            "SELECT_PLANE" => {
                plane = ["XY", "XZ", "YZ"]
                    .into_iter()
                    .find(|name| arguments.contains(name))
                    .unwrap()
            }
            "SET_G5X_OFFSET" => offsets[0] = Vec2::new(numbers[1], numbers[2]) * unit,
            "SET_G92_OFFSET" => offsets[1] = Vec2::new(numbers[0], numbers[1]) * unit,
            "STRAIGHT_TRAVERSE" => stop = straight(point(0, 1), true),
            "STRAIGHT_FEED" => stop = straight(point(0, 1), false),
            "ARC_FEED" if plane == "XY" => {
                let end = point(0, 1);
                let centre = point(2, 3);
                let way = numbers[4].signum();
                let sweep =
                    (way * ((end - centre).atan2() - (at - centre).atan2())).rem_euclid(TAU);
                let sweep = if end.distance(at) < tolerance {
                    TAU
                } else {
                    sweep
                } + TAU * (numbers[4].abs() - 1.0);
                let middle = centre
                    + Vec2::from_angle((at - centre).atan2() + way * sweep / 2.0)
                        * f64::midpoint(at.distance(centre), end.distance(centre));
                stop = Some(Stop {
                    end,
                    middle: Some(middle),
                    is_rapid: false,
                    tolerance,
                });
            }
            "ARC_FEED" => {
                stop = Some(Stop {
                    end: if plane == "XZ" {
                        point(1, 5)
                    } else {
                        point(5, 0)
                    },
                    middle: None,
                    is_rapid: false,
                    tolerance,
                })
            }
            _ => {}
        }
        at = stop.as_ref().map_or(at, |stop| stop.end);
        stops.extend(stop);
    }
    output.status.success().then_some(stops)
}

/// Points a millimetre apart on the head's way through a program. `None` if the interpreter refuses it.
pub fn path_of(folder: &TempDir, program: &str) -> Option<Vec<Point>> {
    write(folder, "p.ngc", program);
    let mut path = vec![Point::ZERO];
    for Stop { end, middle, .. } in theirs(folder)? {
        let start = path[path.len() - 1];
        let first = middle? - start;
        let second = end - middle?;
        let count = (first.hypot() + second.hypot()).ceil() + 8.0;
        let sweep = 2.0 * first.cross(second).atan2(first.dot(second));
        for share in (1..=count as u32).map(|i| f64::from(i) / count) {
            let chord = if sweep.abs() < 1e-6 {
                share
            } else {
                (sweep * share / 2.0).sin() / (sweep / 2.0).sin()
            };
            let heading = (end - start).atan2() + sweep * (share - 1.0) / 2.0;
            path.push(start + Vec2::from_angle(heading) * (chord * start.distance(end)));
        }
    }
    Some(path)
}

/// Returns how many moves agree, or `None` if either side does not run all of the program.
fn compare(folder: &TempDir, program: &str, name: &str) -> Option<usize> {
    write(
        folder,
        "p.ngc",
        &program.replace("#<_hal[plasmac.cut-feed-rate]>", "2500"),
    );
    let found =
        json(&String::from_utf8(kerfline(folder, "check p.ngc --json --moves").stdout).unwrap());
    let is_admitted = |fault: &Value| {
        ["not simulated", "cannot read", "only the machine"]
            .iter()
            .any(|words| fault.to_string().contains(words))
    };
    let mut findings = ["faults", "cautions"]
        .iter()
        .flat_map(|kind| found[kind].as_array().unwrap());
    if findings.any(is_admitted) {
        return None;
    }
    let stops = theirs(folder)?;
    let point = |step: &Value, end: &str| {
        Point::new(
            step[end][0].as_f64().unwrap(),
            step[end][1].as_f64().unwrap(),
        )
    };
    // An arc may come in pieces. A cycle, or a corner under G41, gives several moves to one line.
    // So does a subroutine that runs its one move again.
    let has_several = ["G41", "G42", "G8", "endsub"]
        .iter()
        .any(|code| program.contains(code))
        && !program.contains("G18")
        && !program.contains("G19");
    let is_one_move = |a: &Value, b: &Value| {
        let [a, b] = [a, b].map(|step| step["bulge"].as_f64().unwrap());
        !has_several || (a != 0.0 && (a - b).abs() < 1e-6)
    };
    let lines = found["moves"]
        .as_array()
        .unwrap()
        .chunk_by(|a, b| a["line"] == b["line"] && is_one_move(a, b));
    let lines: Vec<_> = lines
        .filter(|steps| {
            steps.len() > 1 || point(&steps[0], "from").distance(point(&steps[0], "to")) > 1e-9
        })
        .collect();
    for (steps, stop) in lines.iter().zip(&stops) {
        let half = &steps[steps.len() / 2];
        let from = point(half, "from");
        let to = point(half, "to");
        let middle = if steps.len() % 2 == 0 {
            from
        } else {
            from.midpoint(to) - (to - from).turn_90() * half["bulge"].as_f64().unwrap() / 2.0
        };
        let off = point(steps.last().unwrap(), "to")
            .distance(stop.end)
            .max(stop.middle.map_or(0.0, |theirs| theirs.distance(middle)));
        assert!(
            off <= stop.tolerance && half["feed"].is_null() == stop.is_rapid,
            "{name}, line {}: {off} mm off",
            half["line"]
        );
    }
    assert_eq!(lines.len(), stops.len(), "{name}");
    Some(stops.len())
}

fn random_program(random: &mut Rng, has_inches: bool) -> String {
    let mut text = "G21 G90 G17 F900 #1=0\nG10 L2 P1 X0 Y0\n".to_owned();
    let mut at = Point::ZERO;
    let mut unit = 1.0;
    let mut is_incremental = false;
    for number in 0..80 {
        let mut any =
            || f64::from(random.i32(-400_000..400_000)) / 1e4 / if unit > 1.0 { 8.0 } else { 0.25 };
        let to = Point::new(any(), any());
        let other = any();
        let chord = to - at;
        let axes = if is_incremental {
            to - at
        } else {
            to.to_vec2()
        };
        let axes = format!("X{:.7} Y{:.7}", axes.x, axes.y);
        let arc = random.u8(2..4);
        let centre = chord / 2.0 + chord.turn_90() * (random.f64() - 0.5);
        let (line, now) = match random.u8(..14) {
            0 | 1 => (format!("G0 {axes}"), to),
            2 | 3 => (format!("G01 {axes} Z{other:.3} (note)"), to),
            4 | 5 => (
                format!("G{arc} {axes} I{:.7} J{:.7}", centre.x, centre.y),
                to,
            ),
            6 => (
                format!(
                    "G{arc} {axes} R{:.7}",
                    (chord.hypot() * (0.55 + random.f64())).copysign(other)
                ),
                to,
            ),
            7 => (format!("G{arc} I{other:.4} J1 P{}", random.u8(1..4)), at),
            8 => {
                is_incremental = random.bool();
                (format!("G{}", 90 + u8::from(is_incremental)), at)
            }
            9 if has_inches => {
                let old = std::mem::replace(&mut unit, if random.bool() { 25.4 } else { 1.0 });
                (
                    format!("G{} F90", if unit > 1.0 { 20 } else { 21 }),
                    (at.to_vec2() * old / unit).to_point(),
                )
            }
            10 => (format!("G92 X{:.7} Y{:.7}", to.x, to.y), to),
            11 => (
                format!(
                    "G10 L20 P{0} X{1:.7} Y{2:.7}\nG{3}",
                    number % 6 + 1,
                    to.x,
                    to.y,
                    54 + number % 6
                ),
                to,
            ),
            12 if !is_incremental => (
                format!(
                    "#1=[{:.7} * 2]\nG1 X[#1 / 2]\nY[-[0 - {:.7}]] ; modal",
                    to.x, to.y
                ),
                to,
            ),
            _ => (format!("M{}", random.u8(3..6)), at),
        };
        at = now;
        let line = if random.bool() {
            line.to_lowercase()
        } else {
            line
        };
        _ = writeln!(
            text,
            "{}{}",
            if random.bool() {
                format!("N{number} ")
            } else {
                String::new()
            },
            if random.bool() {
                line.replace(' ', "")
            } else {
                line
            }
        );
    }
    text + "M5\nM2\n"
}

/// Subroutines that cut a star with G41 or G42, or drill a row of holes, called from loops and conditions.
fn structured_program(random: &mut Rng) -> String {
    let mut text = "G21 G90 G17 F900 S9000 M3\no<star> sub\nG0 X[#1 - 90] Y[#2 - 20]\n".to_owned();
    _ = writeln!(
        text,
        "G4{}.1 D{:.2}",
        random.u8(1..3),
        0.5 + 3.0 * random.f64()
    );
    let corners = random.u32(5..11);
    for corner in 0..corners {
        let at = Vec2::from_angle(TAU * (0.5 + f64::from(corner) / f64::from(corners)))
            * (35.0 + 25.0 * random.f64());
        let motion = match random.u8(..3) {
            0 if corner > 0 => format!("G{} R{}", random.u8(2..4), random.u32(90..200)),
            _ => "G1".into(),
        };
        _ = writeln!(text, "{motion} X[#1 + {:.3}] Y[#2 + {:.3}]", at.x, at.y);
    }
    let cycle = ["G81", "G82 P0.5", "G83 Q2", "G73 Q1", "G85", "G89 P1"][random.usize(..6)];
    _ = writeln!(
        text,
        "G40\nG0 X[#1 + 90] Y#2\no<star> endsub\no<holes> sub\nG0 Z10\nG9{} {cycle} X#1 Y#2 Z-5 R2\nX[#1 + 7]\n\
         G91 X4 Y3 R-8 Z-7 L{}\nG90 G80\nG0 Z10\no<holes> endsub\n#<i> = 0\no1 while [#<i> LT {}]\n\
         o2 if [[#<i> MOD 3] EQ 0]\no<star> call [150 * #<i>] [20]\no2 elseif [#<i> EQ 4]\no1 break\no2 else\n\
         o3 repeat [2]\no<holes> call [9 * #<i>] [#<_y> + 11]\no3 endrepeat\no2 endif\n#<i> = [#<i> + 1]\no1 endwhile\nM5\nM2",
        random.u8(8..10),
        random.u8(1..4),
        random.u8(2..7)
    );
    text
}

#[test]
#[ignore = "needs LinuxCNC's interpreter; .ci/run runs it"]
fn loops_cycles_and_compensation_move_as_in_linuxcnc() {
    let folder = tempdir().unwrap();
    let mut random = Rng::with_seed(9);
    let agreed = (0..100).filter(|case| {
        let program = structured_program(&mut random);
        compare(&folder, &program, &format!("case {case}:\n{program}"))
            .is_some_and(|moves| moves > 10)
    });
    assert_eq!(agreed.count(), 100);
}

#[test]
#[ignore = "needs LinuxCNC's interpreter; .ci/run runs it"]
fn posts_in_plain_g_code_move_as_in_linuxcnc() {
    let folder = workshop();
    for (post, material) in [
        ("linuxcnc-router", "mdf"),
        ("mach3-router", "mdf"),
        ("grbl-plasma", "A36"),
        ("grbl-drag-knife --blade-offset 0.5mm", "gasket"),
        ("linuxcnc-tangential", "gasket"),
    ] {
        for unit in ["mm", "in"] {
            let stock = format!(
                "--sheet 400x300mm --material {material} --thickness 6mm --output-units {unit}"
            );
            let job = format!(
                "cut bracket.dxf washer.dxf {stock} --post {post} --effort 0.01 --out out --json"
            );
            let program = read(
                &folder,
                json(&succeeds(&folder, &job))["nests"][0]["programs"][0]
                    .as_str()
                    .unwrap(),
            );
            assert!(
                compare(&folder, &program, post).is_some_and(|moves| moves > 20),
                "{post}"
            );
        }
    }
}

#[test]
#[ignore = "needs LinuxCNC's interpreter; .ci/run runs it"]
fn random_programs_move_as_in_linuxcnc() {
    let folder = tempdir().unwrap();
    let mut random = Rng::with_seed(8);
    for case in 0..150 {
        let program = random_program(&mut random, case % 3 == 2);
        assert!(
            compare(&folder, &program, &format!("case {case}")).is_some_and(|moves| moves > 20),
            "{program}"
        );
    }
}

#[test]
#[ignore = "needs LinuxCNC's interpreter; .ci/run runs it"]
fn examples_move_as_in_linuxcnc() {
    let folder = tempdir().unwrap();
    let examples = root().join("usr/share/linuxcnc/ncfiles");
    let files = [examples.clone(), examples.join("plasmac")]
        .into_iter()
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    let mut agreed = Vec::new();
    for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "ngc")) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        // These wait for a probe, which the interpreter by itself does not have.
        if !text.to_uppercase().contains("G38") {
            agreed.extend(
                compare(&folder, &text, &name)
                    .filter(|&moves| moves > 0)
                    .map(|moves| (name, moves)),
            );
        }
    }
    println!("{} programs agree: {agreed:?}", agreed.len());
    for plain in [
        "3D_Chips",
        "3dtest",
        "arcspiral",
        "cds",
        "lathe_pawn",
        "plasmatest",
        "tort",
        "metric_wrench",
        "imperial_wrench",
        "flowsnake",
    ] {
        assert!(
            agreed.iter().any(|(name, _)| name == plain),
            "{plain} was not run whole"
        );
    }
}
