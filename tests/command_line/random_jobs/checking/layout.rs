//! A `layout.json`, and whether it holds what was ordered.

use std::collections::BTreeMap;

use kurbo::{Affine, Point, Size};
use serde::Deserialize;
use serde_json::Value;

use super::super::geometry::{Region, Vertices};
use super::super::making::Job;
use super::super::making::list::Row;
use super::super::trial::{Outcome, Trial, ensure};

#[derive(Deserialize)]
pub struct Layout {
    pub kerf: f64,
    pub thickness: f64,
    /// The bits' diameters, by their numbers.
    #[serde(default)]
    pub tools: BTreeMap<u32, f64>,
    pub sheets: Vec<Sheet>,
    pub parts: Vec<Part>,
}

#[derive(Deserialize)]
pub struct Sheet {
    pub width: f64,
    pub height: f64,
    pub outer: Option<Vertices>,
    #[serde(default)]
    holes: Vec<Vertices>,
    pub repeat: usize,
    pub placements: Vec<Placement>,
    pub program: String,
    #[serde(default)]
    tool_programs: Vec<ToolProgram>,
    /// By a program's name: the number of the contour at each pierce.
    #[serde(default)]
    pub contours: BTreeMap<String, Vec<String>>,
    pub label: Option<String>,
    #[serde(default)]
    pub offcuts: Vec<Region>,
    #[serde(default)]
    pub offcut_labels: Vec<String>,
}

#[derive(Deserialize)]
struct ToolProgram {
    name: String,
}

#[derive(Deserialize, PartialEq)]
pub struct Placement {
    pub part: String,
    pub x: f64,
    pub y: f64,
    pub rotation: f64,
    pub mirrored: bool,
    pub piece: Option<usize>,
}

#[derive(Clone, Deserialize)]
pub struct Pocket {
    #[serde(flatten)]
    pub region: Region,
    pub depth: f64,
}

#[derive(Clone, Deserialize)]
pub struct Label {
    centre: [f64; 2],
    /// So many of its part's last marks show it, less the numbers of the piece.
    marks: usize,
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Deserialize)]
pub struct Part {
    pub id: String,
    #[serde(flatten)]
    pub region: Region,
    #[serde(default)]
    marks: Vec<Vertices>,
    #[serde(default)]
    pub open_cuts: Vec<Vertices>,
    #[serde(default)]
    pub fills: Vec<Region>,
    #[serde(default)]
    pub pockets: Vec<Pocket>,
    pub label: Option<Label>,
}

/// A part in its place on a sheet.
#[derive(Clone)]
pub struct Piece {
    pub number: usize,
    pub part: Part,
}

impl Label {
    pub fn centre(&self) -> Point {
        Point::new(self.centre[0], self.centre[1])
    }
}

impl Part {
    /// Those that are no label.
    pub fn drawn_marks(&self) -> &[Vertices] {
        let of_label = self.label.as_ref().map_or(0, |label| label.marks);
        &self.marks[..self.marks.len() - of_label]
    }

    pub fn moved(&self, by: Affine) -> Self {
        let lines = |lines: &[Vertices]| lines.iter().map(|line| line.moved(by)).collect();
        let pocket = |pocket: &Pocket| Pocket {
            region: pocket.region.moved(by),
            depth: pocket.depth,
        };
        let label = |label: &Label| {
            let Point { x, y } = by * label.centre();
            Label {
                centre: [x, y],
                ..*label
            }
        };
        Self {
            id: self.id.clone(),
            region: self.region.moved(by),
            marks: lines(&self.marks),
            open_cuts: lines(&self.open_cuts),
            fills: self.fills.iter().map(|fill| fill.moved(by)).collect(),
            pockets: self.pockets.iter().map(pocket).collect(),
            label: self.label.as_ref().map(label),
        }
    }
}

impl Sheet {
    pub fn size(&self) -> Size {
        Size::new(self.width, self.height)
    }

    pub fn plate(&self) -> Region {
        let whole = || Vertices::rectangle(self.width, self.height);
        Region {
            outer: self.outer.clone().unwrap_or_else(whole),
            holes: self.holes.clone(),
        }
    }

    /// Their paths, in the order of running.
    pub fn programs(&self, folder: &str) -> Vec<String> {
        let path = |name: &str| format!("{folder}/{name}");
        if self.tool_programs.is_empty() {
            return vec![path(&self.program)];
        }
        self.tool_programs
            .iter()
            .map(|own| path(&own.name))
            .collect()
    }
}

impl Layout {
    pub fn read(trial: &Trial, folder: &str) -> Self {
        serde_json::from_str(&trial.read(&format!("{folder}/layout.json"))).unwrap()
    }

    /// In the order of cutting.
    pub fn pieces(&self, sheet: &Sheet) -> Vec<Piece> {
        let piece = |(place, at): (usize, &Placement)| {
            let part = self.parts.iter().find(|own| own.id == at.part).unwrap();
            let flip = if at.mirrored {
                Affine::FLIP_X
            } else {
                Affine::IDENTITY
            };
            let turn = Affine::rotate(at.rotation.to_radians());
            Piece {
                number: at.piece.unwrap_or(place),
                part: part.moved(Affine::translate((at.x, at.y)) * turn * flip),
            }
        };
        (1..).zip(&sheet.placements).map(piece).collect()
    }

    fn count(&self, name: &str) -> usize {
        let on = |sheet: &Sheet| sheet.placements.iter().filter(|at| at.part == name).count();
        self.sheets
            .iter()
            .map(|sheet| sheet.repeat * on(sheet))
            .sum()
    }
}

/// Holds the layout in `folder` against the rows of its list: the pieces' numbers, areas and features.
pub fn check_order(trial: &Trial, job: &Job, folder: &str, rows: &[Row]) -> Outcome {
    let stored: Value = crate::json(&trial.read(&format!("{folder}/layout.json")));
    let layout = Layout::read(trial, folder);
    for (part, keys) in layout.parts.iter().zip(stored["parts"].as_array().unwrap()) {
        let name = &part.id;
        let row = rows.iter().find(|row| row.name == *name);
        let row = row.ok_or(format!("{folder}: {name} was not ordered"))?;
        let area = part.region.area();
        // Reading may move a contour by the 0.01 mm within which it fits arcs.
        let slack = 0.01 * part.region.edges().map(|edge| edge.length()).sum::<f64>();
        ensure(
            row.area.is_none_or(|own| (own - area).abs() < slack),
            || {
                format!(
                    "{folder}: {name} has the area {area}, and not {:?}",
                    row.area
                )
            },
        )?;
        for feature in &row.features {
            let is_there = !keys[feature][0].is_null();
            ensure(is_there, || {
                format!("{folder}: {name} has lost its {feature}")
            })?;
        }
    }
    for row in rows {
        let wanted = row.quantity.next_multiple_of(job.machine.torches);
        let placed = layout.count(&row.name);
        ensure(
            placed == wanted || (placed < wanted && job.stock.has("goal")),
            || {
                format!(
                    "{folder}: {placed} of {} are placed, and not {wanted}",
                    row.name
                )
            },
        )?;
    }
    trial.note("check", "numbers, areas and features against the list");
    Ok(())
}
