//! A sheet's programs: their moves as `kerfline check` reads them, and texts that the judge can take.

use std::fmt::Write;

use kurbo::{Affine, Point};
use serde::Deserialize;

use super::super::geometry::Edge;
use super::super::trial::{Outcome, Trial};

/// What a line of a program belongs to, by the comment before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// Everything that takes material away to a depth or right through.
    Cutting,
    /// A mark, a fill or a label.
    Marking,
    Spotting,
    /// The dialect has no comments.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub edge: Edge,
    /// At its start and its end.
    pub heights: [f64; 2],
    /// A cut, or a router's or a knife's move in the sheet, that is no mark or spot.
    pub cuts: bool,
    pub marks: bool,
    pub work: Work,
    pub tool: Option<u32>,
}

impl Move {
    pub fn cut(edge: Edge) -> Self {
        Self {
            edge,
            heights: [0.0; 2],
            cuts: true,
            marks: false,
            work: Work::Cutting,
            tool: None,
        }
    }

    pub fn moved(&self, by: Affine) -> Self {
        Self {
            edge: self.edge.moved(by),
            ..*self
        }
    }
}

#[derive(Deserialize)]
struct DryRun {
    moves: Vec<ListedMove>,
}

#[derive(Deserialize)]
struct ListedMove {
    line: usize,
    from: [f64; 3],
    to: [f64; 3],
    bulge: f64,
    feed: Option<f64>,
    cuts: bool,
}

struct Line {
    text: String,
    work: Work,
    tool: Option<u32>,
}

pub struct Program {
    pub path: String,
    lines: Vec<Line>,
    pub moves: Vec<Move>,
}

fn work_named_in(line: &str) -> Option<Work> {
    let line = line.to_lowercase();
    let has = |words: &[&str]| words.iter().any(|own| line.contains(own));
    if has(&["mark of ", "fill of "]) {
        Some(Work::Marking)
    } else if has(&["spot of "]) {
        Some(Work::Spotting)
    } else {
        has(&[" of part ", "through scrap"]).then_some(Work::Cutting)
    }
}

/// The bit that a line fits, or that a header names for a program with no changes.
fn tool_named_in(line: &str) -> Option<u32> {
    let starts = ["&Tool=", "T", "(tool T", "' tool T"];
    let rest = starts.iter().find_map(|start| line.strip_prefix(start))?;
    rest.split(' ').next()?.parse().ok()
}

fn lines_of(text: &str) -> Vec<Line> {
    let mut work = Work::Unknown;
    let mut tool = None;
    let line = |text: &str| {
        work = work_named_in(text).unwrap_or(work);
        tool = tool_named_in(text).or(tool);
        let text = text.into();
        Line { text, work, tool }
    };
    text.lines().map(line).collect()
}

impl Program {
    /// A fault that the dry run finds is an error.
    pub fn read(trial: &Trial, path: &str, has_depth: bool) -> Outcome<Self> {
        let lines = lines_of(&trial.read(path));
        let listed = trial.run(&format!("check {path} --json --moves"))?;
        let dry_run: DryRun = serde_json::from_str(&listed).unwrap();
        let read = |own: &ListedMove| {
            let Line { text, work, tool } = &lines[own.line - 1];
            let is_at_work = if has_depth {
                own.cuts
            } else {
                own.feed.is_some()
            };
            // Within a fill, the beam is dark at S0.
            let is_dark = text.ends_with(" S0");
            let marks = match work {
                Work::Marking => is_at_work && !is_dark,
                Work::Unknown => is_at_work && !own.cuts,
                _ => false,
            };
            Move {
                edge: Edge {
                    from: Point::new(own.from[0], own.from[1]),
                    to: Point::new(own.to[0], own.to[1]),
                    bulge: own.bulge,
                },
                heights: [own.from[2], own.to[2]],
                // A beam's mark that the dry run takes for a cut counts as one.
                cuts: own.cuts && (*work == Work::Cutting || !has_depth),
                marks,
                work: *work,
                tool: *tool,
            }
        };
        let moves = dry_run.moves.iter().map(read).collect();
        let path = path.into();
        Ok(Self { path, lines, moves })
    }
}

/// The programs as one, for a judge that would take marks, fills and spots for damage: their feed moves are left out.
pub fn own_text(programs: &[Program]) -> String {
    let mut text = String::new();
    for (place, program) in programs.iter().enumerate() {
        let is_last = place + 1 == programs.len();
        let tool = program.moves.first().and_then(|own| own.tool);
        if let Some(tool) = tool.filter(|_| programs.len() > 1) {
            writeln!(text, "T{tool} M6").unwrap();
        }
        for line in &program.lines {
            let code = line.text.split(' ').next().unwrap();
            let is_on_face = matches!(line.work, Work::Marking | Work::Spotting);
            let is_left_out = match code {
                "G1" | "G2" | "G3" => is_on_face,
                "M2" | "M30" | "%" => !is_last || (code == "%" && place > 0),
                _ => false,
            };
            if !is_left_out {
                writeln!(text, "{}", line.text).unwrap();
            }
        }
    }
    text
}

/// The moves that cut, as the plainest G-code. Between them the tool is lifted and off.
pub fn transcript(moves: &[Move]) -> String {
    let mut text = String::from("G21 G90 G17 F1000\n");
    let mut last: Option<&Move> = None;
    for own in moves.iter().filter(|own| own.cuts) {
        let Edge { from, to, bulge } = own.edge;
        let [from_z, to_z] = own.heights;
        let is_same_tool = last.is_some_and(|last| last.tool == own.tool);
        if !is_same_tool || last.is_some_and(|last| last.edge.to != from) {
            text += "M5\nG0 Z50\n";
            if let Some(tool) = own.tool.filter(|_| !is_same_tool) {
                writeln!(text, "T{tool} M6").unwrap();
            }
            writeln!(
                text,
                "G0 X{:.6} Y{:.6}\nM3 S1\nG1 Z{from_z:.6}",
                from.x, from.y
            )
            .unwrap();
        } else if last.is_some_and(|last| last.heights[1] != from_z) {
            writeln!(text, "G1 Z{from_z:.6}").unwrap();
        }
        let end = format!("X{:.6} Y{:.6} Z{to_z:.6}", to.x, to.y);
        match own.edge.centre().map(|centre| centre - from) {
            Some(centre) => {
                let code = if bulge < 0.0 { "G2" } else { "G3" };
                writeln!(text, "{code} {end} I{:.6} J{:.6}", centre.x, centre.y).unwrap();
            }
            None => writeln!(text, "G1 {end}").unwrap(),
        }
        last = Some(own);
    }
    text + "M5\nM2\n"
}
