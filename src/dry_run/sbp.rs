//! Reads ShopBot's OpenSBP: a command of two letters on each line, and its arguments between commas.

use super::track::{Outcome, Track, unreadable};
use super::{Opening, Tool, arc};
use crate::geometry::{Point, Vec2};
use crate::model::Unit;

/// The test of the machine's unit, which is followed by the one that the program is not for: 0 is inches.
const UNIT_TEST: &str = "IF%(25)=";

struct Router {
    unit: Unit,
    names_unit: bool,
    /// In mm/min.
    feed: f64,
    plunge_feed: f64,
    is_spinning: bool,
}

/// In capitals, and with no comment. A line that is empty then has none.
fn command_of(line: &str) -> Option<(String, Vec<&str>)> {
    let code = line.split('\'').next().unwrap_or_default().trim();
    let (name, rest) = code.split_at(code.find([',', ' ']).unwrap_or(code.len()));
    let rest = rest.trim_start();
    let arguments = rest
        .strip_prefix(',')
        .unwrap_or(rest)
        .split(',')
        .map(str::trim);
    (!name.is_empty()).then(|| (name.to_uppercase(), arguments.collect()))
}

pub fn run(program: &str, track: &mut Track, feed: f64) {
    let mut router = Router {
        unit: Unit::Millimetre,
        names_unit: false,
        feed,
        plunge_feed: feed,
        is_spinning: false,
    };
    for line in program.lines() {
        track.line += 1;
        if let Some(comment) = line.strip_prefix('\'') {
            track.read_label(comment);
        }
        let Some((name, arguments)) = command_of(line) else {
            continue;
        };
        if name == "END" || track.is_full() {
            break;
        }
        let outcome = router.obey(&name, &arguments, line, track);
        track.note(outcome);
    }
    track.fault_if(router.is_spinning, "the program ends with the spindle on");
}

impl Router {
    fn obey(&mut self, name: &str, arguments: &[&str], line: &str, track: &mut Track) -> Outcome {
        // An argument that is empty or missing takes its default.
        let number = |place: usize| match arguments.get(place).copied().unwrap_or_default() {
            "" => Ok(None),
            text => text
                .parse()
                .ok()
                .filter(|own: &f64| own.abs() < 1e9)
                .map(Some)
                .ok_or_else(|| unreadable(line)),
        };
        let scale = self.unit.millimetres();
        let length = |place: usize| number(place).map(|own| own.map(|own| own * scale));
        let axes = match name {
            "J2" | "M2" => [length(0)?, length(1)?, None],
            "J3" | "M3" => [length(0)?, length(1)?, length(2)?],
            "JX" | "MX" => [length(0)?, None, None],
            "JY" | "MY" => [None, length(0)?, None],
            "JZ" | "MZ" => [None, None, length(0)?],
            "CG" => {
                let is_plain = number(0)?.is_none()
                    && arguments
                        .get(5)
                        .is_some_and(|side| side.eq_ignore_ascii_case("T"));
                if !is_plain
                    || (7..arguments.len()).any(|place| {
                        number(place).is_ok_and(|own| own.is_some_and(|own| own != 0.0))
                    })
                {
                    return Err(
                        "a circle with a diameter, an offset or a plunge is not simulated".into(),
                    );
                }
                let to = Point::new(
                    length(1)?.unwrap_or(track.at.x),
                    length(2)?.unwrap_or(track.at.y),
                );
                let centre =
                    track.at + Vec2::new(length(3)?.unwrap_or(0.0), length(4)?.unwrap_or(0.0));
                let turn = if number(6)? == Some(-1.0) { 1.0 } else { -1.0 };
                let edges = arc::around(centre, track.at, to, turn, track.dialect.arc_tolerance)?;
                return track.travel(&edges, track.z, Some(self.feed));
            }
            "MS" => {
                self.feed = length(0)?.map_or(self.feed, |speed| 60.0 * speed.max(0.0));
                self.plunge_feed =
                    length(1)?.map_or(self.plunge_feed, |speed| 60.0 * speed.max(0.0));
                return Ok(());
            }
            "PAUSE" => {
                track.wait(number(0)?.unwrap_or(0.0).max(0.0));
                return Ok(());
            }
            "C9" => {
                track.change_bit();
                return Ok(());
            }
            _ if name.starts_with("&TOOL") => {
                track.next_bit = line
                    .split(['=', '\''])
                    .nth(1)
                    .and_then(|own| own.trim().parse().ok());
                return Ok(());
            }
            _ => return self.set_mode(name, arguments, line),
        };
        self.go(axes, name.starts_with('J'), track)
    }

    fn set_mode(&mut self, name: &str, arguments: &[&str], line: &str) -> Outcome {
        let packed = line.to_uppercase().replace(' ', "");
        match (name, arguments, packed.strip_prefix(UNIT_TEST)) {
            (.., Some(other)) => {
                self.unit = if other.starts_with('1') {
                    Unit::Inch
                } else {
                    Unit::Millimetre
                };
                self.names_unit = true;
            }
            ("SO", ["1", state], _) => self.is_spinning = *state != "0",
            ("C6", ..) => self.is_spinning = true,
            ("C7", ..) => self.is_spinning = false,
            // Other outputs, speeds, the shop's own macros, variables and labels.
            ("SA" | "SO" | "TR" | "JS" | "CN" | "C#" | "SF", ..) => {}
            _ if name.starts_with('&') || name.ends_with(':') => {}
            _ => return Err(format!("{name:.30} is not simulated").into()),
        }
        Ok(())
    }

    fn go(&mut self, [x, y, z]: [Option<f64>; 3], is_rapid: bool, track: &mut Track) -> Outcome {
        let to = Point::new(x.unwrap_or(track.at.x), y.unwrap_or(track.at.y));
        let z = z.unwrap_or(track.z);
        if to != track.at {
            track.open_with(Opening {
                unit: self.unit,
                names_unit: self.names_unit,
                incremental: false,
                origin: Point::ZERO,
            });
        }
        if z < 0.0 {
            track.fault_if(
                !self.is_spinning,
                "the bit is in the sheet with the spindle off",
            );
            track.start(Tool::Torch);
        }
        let feed = if to == track.at {
            self.plunge_feed
        } else {
            self.feed
        };
        let moved = track.straight_to(to, z, (!is_rapid).then_some(feed));
        track.tool.take_if(|_| z >= 0.0);
        moved
    }
}

/// A line with only its move along X and Y left, and nothing that starts the spindle or waits.
pub fn unlit(line: &str) -> String {
    match command_of(line) {
        Some((name, arguments)) if name == "J3" || name == "M3" => {
            let across: Vec<_> = arguments.into_iter().take(2).collect();
            format!("{}2,{}", &name[..1], across.join(","))
        }
        Some((name, arguments)) if name == "PAUSE" && arguments != [""] => String::new(),
        Some((name, _))
            if ["JZ", "MZ", "SO", "TR", "C6", "C7", "C9", "CN", "C#"].contains(&name.as_str()) =>
        {
            String::new()
        }
        _ => line.into(),
    }
}

/// The lines of a program that only jogs to each of `stops`, and pauses where that says so.
pub fn jogs(stops: impl Iterator<Item = (Point, bool)>, unit: Unit) -> Vec<String> {
    let other = u8::from(unit == Unit::Inch);
    let mut lines = vec![
        format!("IF %(25)={other} THEN GOTO UNIT_ERROR"),
        "SA".into(),
    ];
    for (at, pauses) in stops {
        let [x, y] = [at.x, at.y].map(|length| crate::words::fixed(length / unit.millimetres(), 4));
        lines.push(format!("J2,{x},{y}"));
        lines.extend(pauses.then(|| "PAUSE".into()));
    }
    lines.extend(["UNIT_ERROR:", "END"].map(String::from));
    lines
}
