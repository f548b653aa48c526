//! Reads HP-GL. Pen 1 cuts, and any other marks.

use super::Tool;
use super::track::{Outcome, Track, unreadable};
use crate::geometry::{Edge, Point, Vec2};

/// In millimetres.
pub const STEP: f64 = 0.025;

struct Plotter {
    tool: Tool,
    is_relative: bool,
    /// mm/min.
    feed: f64,
}

pub fn run(program: &str, track: &mut Track, feed: f64) {
    let mut plotter = Plotter {
        tool: Tool::Torch,
        is_relative: false,
        feed,
    };
    for line in program.lines() {
        track.line += 1;
        for command in line
            .split(';')
            .map(str::trim)
            .filter(|command| !command.is_empty())
        {
            let outcome = plotter.obey(command, track);
            track.note(outcome);
            if track.is_full() {
                return;
            }
        }
    }
}

impl Plotter {
    fn obey(&mut self, command: &str, track: &mut Track) -> Outcome {
        let unreadable = || unreadable(command);
        let (name, rest) = command.split_at_checked(2).ok_or_else(unreadable)?;
        if name.eq_ignore_ascii_case("CO") {
            return Ok(());
        }
        let number = |text: &str| text.parse().ok().filter(|number: &f64| number.abs() < 1e9);
        let numbers: Option<Vec<_>> = rest
            .split([',', ' '])
            .filter(|text| !text.is_empty())
            .map(number)
            .collect();
        let name = name.to_ascii_uppercase();
        let numbers = numbers.ok_or_else(unreadable)?;
        match (&*name, &numbers[..]) {
            ("IN", []) => {
                track.tool = None;
                self.is_relative = false;
            }
            ("PG", _) => {}
            ("SP", pen) => {
                self.tool = if pen.first().is_some_and(|&pen| pen > 1.0) {
                    Tool::Marker
                } else {
                    Tool::Torch
                }
            }
            ("VS", &[centimetres_a_second, ..]) => {
                self.feed = 600.0 * centimetres_a_second.max(0.0)
            }
            ("AA", &[x, y, degrees, ..]) if degrees.abs() <= 360.0 => {
                let edges: Vec<_> = Edge::sweeping(
                    Point::new(x * STEP, y * STEP),
                    track.at,
                    degrees.to_radians(),
                )
                .collect();
                return track.travel(&edges, 0.0, track.tool.map(|_| self.feed));
            }
            ("PU" | "PD" | "PA" | "PR", _) if numbers.len().is_multiple_of(2) => {
                match &*name {
                    "PU" => track.tool = None,
                    "PD" => _ = track.start(self.tool),
                    _ => self.is_relative = name == "PR",
                }
                return numbers.chunks(2).try_for_each(|pair| {
                    let from = if self.is_relative {
                        track.at
                    } else {
                        Point::ZERO
                    };
                    track.straight_to(
                        from + Vec2::new(pair[0], pair[1]) * STEP,
                        0.0,
                        track.tool.map(|_| self.feed),
                    )
                });
            }
            _ => return Err(format!("{command:.30} is not simulated").into()),
        }
        Ok(())
    }
}
