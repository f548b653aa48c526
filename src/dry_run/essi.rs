//! Reads ESSI: a line is a function's number, or a move in tenths of a millimetre.

use super::track::{Outcome, Track, unreadable};
use super::{Tool, arc};
use crate::geometry::Vec2;

pub const STEP: f64 = 0.1;
/// Marker offsets, kerf off, and height control.
const HARMLESS: [u32; 7] = [11, 12, 38, 45, 46, 47, 48];

#[derive(Default)]
struct Modes {
    in_comment: bool,
    is_rapid: bool,
    ended: bool,
}

pub fn run(program: &str, track: &mut Track, feed: f64) {
    let mut modes = Modes::default();
    for line in program.lines().map(str::trim) {
        track.line += 1;
        let outcome = match line.parse::<u32>() {
            _ if modes.in_comment || line.is_empty() => {
                modes.in_comment &= line != "4";
                Ok(())
            }
            _ if line.starts_with(['+', '-']) => {
                travel(line, track, Some(feed).filter(|_| !modes.is_rapid))
            }
            Ok(code) => function(code, track, &mut modes),
            Err(_) => Err(unreadable(line).into()),
        };
        track.note(outcome);
        if modes.ended || track.is_full() {
            return;
        }
    }
    track.fault("the program has no 0, 63 or 64 at its end: it may be cut short");
}

/// Whether a line switches on a torch, a marker or height control.
pub fn is_for_a_tool(line: &str) -> bool {
    line.trim()
        .parse()
        .is_ok_and(|code: u32| [7, 9, 45, 47, 53].contains(&code))
}

fn function(code: u32, track: &mut Track, modes: &mut Modes) -> Outcome {
    match code {
        0 | 63 | 64 => modes.ended = true,
        3 => modes.in_comment = true,
        5 | 6 => modes.is_rapid = code == 5,
        7 | 53 => _ = track.start(Tool::Torch),
        9 => _ = track.start(Tool::Marker),
        8 | 10 | 54 => track.tool = None,
        _ if HARMLESS.contains(&code) => {}
        _ => return Err(format!("function {code} is not simulated").into()),
    }
    Ok(())
}

/// Two signed numbers for a line. An arc adds two for its centre, and a sign that is + for anticlockwise.
fn travel(line: &str, track: &mut Track, feed: Option<f64>) -> Outcome {
    let number = |(sign, digits): (&str, &str)| {
        let size = if digits.is_empty() {
            0
        } else {
            digits.parse::<u32>().ok()?
        };
        Some(f64::from(size) * if sign == "-" { -STEP } else { STEP })
    };
    let numbers: Option<Vec<_>> = line
        .matches(['+', '-'])
        .zip(line.split(['+', '-']).skip(1))
        .map(number)
        .collect();
    let from = track.at;
    match numbers.as_deref() {
        Some(&[x, y]) => track.straight_to(from + Vec2::new(x, y), 0.0, feed),
        Some(&[x, y, i, j, turn]) if turn == 0.0 => {
            let centre = from + Vec2::new(i, j);
            let to = from + Vec2::new(x, y);
            let edges = arc::around(centre, from, to, turn.signum(), track.dialect.arc_tolerance);
            track.at = to;
            track.travel(&edges?, 0.0, feed)
        }
        _ => Err(unreadable(line).into()),
    }
}
