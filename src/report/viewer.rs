//! The dry run of one program as the viewer takes it, and as a page that needs nothing else.

use base64::Engine;
use serde::Serialize;

use super::pen::escaped;
use crate::dry_run::{DryRun, Fault, OperationTime, Tool};
use crate::geometry::{Point, Vec2};
use crate::model::{Part, Process, Sheet};
use crate::toolpath::Plate;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("viewer/", $name)))),*] };
}

/// Each script comes after those that it imports.
pub const VIEWER_FILES: &[(&str, &str)] = files!(
    "style.css" "dom.js" "keys.js" "units.js" "wording.js" "plate.js" "polyline.js" "lettering.js" "still.js" "ruler.js" "stage.js" "program.js" "operations.js" "raster.js" "heat.js" "notes.js"
    "listing.js" "findings.js" "table.js" "player.js" "page.js"
);

/// `program.js` describes it from the other side. Lengths are in millimetres, in the program's coordinates.
#[derive(Serialize)]
pub struct Playback<'a> {
    pub name: &'a str,
    pub text: &'a str,
    pub rules: &'a str,
    /// The same by other rules, each without the text.
    pub alternatives: Vec<serde_json::Value>,
    pub inches: bool,
    pub kerf: Option<f64>,
    pub heat: Option<Plate>,
    pub table: Option<[f64; 4]>,
    pub sheet: Option<&'a Sheet>,
    pub parts: Vec<&'a Part>,
    /// From the sheet's coordinates.
    pub frame: [f64; 6],
    pub moves: String,
    /// For each: x, y, its line, the number of moves before it, and 1 unless it only marks.
    pub strokes: Vec<(f32, f32, usize, usize, u8)>,
    pub operations: &'a [OperationTime],
    /// For each of those, the diameter of its bit if the tool table has that.
    pub bits: Vec<Option<f64>>,
    pub process: Process,
    /// Whether the tool goes down into the sheet.
    pub has_depth: bool,
    pub thickness: Option<f64>,
    pub seconds: f64,
    pub faults: &'a [Fault],
    pub cautions: &'a [Fault],
    /// Each a program, or why there is none.
    pub torch_off: Result<String, String>,
    pub trace: Result<String, String>,
}

/// One move, as the viewer reads it.
struct PlaybackMove {
    end: Point,
    bulge: f64,
    /// The seconds before it starts.
    wait: f64,
    seconds: f64,
    line: usize,
    kind: PlaybackKind,
    depth: f64,
    /// Its place among the program's operations.
    operation: usize,
}

impl PlaybackMove {
    /// Nine little-endian `f32`, in the order of its fields.
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let numbers = [
            self.end.x,
            self.end.y,
            self.bulge,
            self.wait,
            self.seconds,
            self.line as f64,
            f64::from(self.kind as u8),
            self.depth,
            self.operation as f64,
        ];
        numbers
            .into_iter()
            .flat_map(|number| (number as f32).to_le_bytes())
    }
}

#[derive(Clone, Copy)]
enum PlaybackKind {
    Rapid,
    Cut,
    Lead,
    Mark,
    /// The head is somewhere else after a line that is not simulated.
    Jump,
}

impl Playback<'_> {
    /// The bytes of each [`PlaybackMove`] go into `moves`, in Base64.
    /// A lead is what a stroke cuts before its first loop and after its last.
    /// Marks are shown where the scribe draws them, which is `to_scribe` from the head.
    pub fn set_moves(&mut self, run: &DryRun, durations: &[f64], to_scribe: Vec2) {
        let aside = |tool: Tool| match tool {
            Tool::Marker | Tool::Scribe => to_scribe,
            _ => Vec2::ZERO,
        };
        let mut looped = vec![None; run.strokes.len()];
        for moves in run.loops() {
            if let Some(stroke) = run.moves[moves.start].stroke {
                looped[stroke].get_or_insert(moves.clone()).end = moves.end;
            }
        }
        let (_, operations) = run.operations(durations);
        let mut rows = Vec::new();
        let mut at = Point::ZERO;
        let mut starts = Vec::new();
        for (i, (step, &seconds)) in run.moves.iter().zip(durations).enumerate() {
            let kind = match step.stroke {
                None => PlaybackKind::Rapid,
                Some(_) if !run.is_cutting(step) => PlaybackKind::Mark,
                Some(stroke)
                    if looped[stroke]
                        .as_ref()
                        .is_some_and(|moves| !moves.contains(&i)) =>
                {
                    PlaybackKind::Lead
                }
                Some(_) => PlaybackKind::Cut,
            };
            let shift = step.stroke.map(|stroke| aside(run.strokes[stroke].tool));
            let edge = step.edge.translated(shift.unwrap_or_default());
            let line = step.line;
            let operation = operations.get(i).copied().unwrap_or(0);
            if at.distance_squared(edge.start) > 1e-6 {
                rows.push(PlaybackMove {
                    end: edge.start,
                    bulge: 0.0,
                    wait: 0.0,
                    seconds: 0.0,
                    line,
                    kind: PlaybackKind::Jump,
                    depth: 0.0,
                    operation,
                });
            }
            at = edge.end;
            starts.push(rows.len());
            rows.push(PlaybackMove {
                end: edge.end,
                bulge: edge.bulge,
                wait: step.wait,
                seconds,
                line,
                kind,
                depth: -step.z[0].min(step.z[1]),
                operation,
            });
        }
        let first = |before: usize| starts.get(before).copied().unwrap_or(rows.len());
        let strokes = run.strokes.iter();
        self.strokes = strokes
            .map(|own| {
                let at = own.at + aside(own.tool);
                (
                    at.x as f32,
                    at.y as f32,
                    own.line,
                    first(own.first_move),
                    u8::from(own.tool == Tool::Torch),
                )
            })
            .collect();
        let bytes: Vec<_> = rows.iter().flat_map(PlaybackMove::bytes).collect();
        self.moves = base64::engine::general_purpose::STANDARD.encode(bytes);
    }

    pub fn json(&self) -> String {
        // It has no map with keys that JSON lacks, so this cannot fail.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The modules are joined into one, as a page that is opened from a disk cannot import any.
    pub fn page(&self) -> String {
        let code: Vec<_> = VIEWER_FILES[1..]
            .iter()
            .map(|(_, source)| without_imports_and_exports(source))
            .collect();
        format!(
            include_str!("viewer/page.html"),
            title = escaped(self.name),
            style = VIEWER_FILES[0].1,
            data = self.json().replace('<', "\\u003c"),
            code = code.join("\n"),
        )
    }
}

/// An import may take several lines, of which the last ends in a semicolon.
fn without_imports_and_exports(module: &str) -> String {
    let mut kept = Vec::new();
    let mut is_import = false;
    for line in module.lines() {
        is_import |= line.starts_with("import ");
        if is_import {
            is_import = !line.ends_with(';');
        } else {
            kept.push(line.strip_prefix("export ").unwrap_or(line));
        }
    }
    kept.join("\n")
}

#[cfg(test)]
mod tests {
    #[test]
    fn import_of_several_lines_is_left_out_whole() {
        let module = "// A note.\nimport {\n  a,\n} from \"./a.js\";\nimport { b } from \"./b.js\";\nexport const c = a;";
        assert_eq!(
            super::without_imports_and_exports(module),
            "// A note.\nconst c = a;"
        );
    }
}
