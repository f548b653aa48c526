//! Shows sheets to the judge that `JUDGE` names. It is slow to start, so all that take the same command go in one layout.

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::{Value, json};

use super::super::geometry::Region;
use super::super::making::Job;
use super::super::making::list::Row;
use super::super::posts::Process;
use super::super::trial::{Outcome, Trial, ensure, said};
use super::excuses;
use super::layout::{Layout, Part, Pocket};

/// The judge cannot part a sheet along a kerf of no width, so it is told of one this wide, in millimetres.
const HAIRLINE: f64 = 0.008;

/// A program, with its plate and the parts that it should give, all in the program's coordinates.
#[derive(Clone)]
pub struct Exhibit {
    pub title: String,
    pub text: String,
    pub plate: Region,
    pub parts: Vec<Part>,
    /// The bits' diameters, by their numbers.
    pub tools: BTreeMap<u32, f64>,
}

/// The exhibits for each of the judge's commands, such as `cut --plasma`.
#[derive(Default)]
pub struct Docket(BTreeMap<String, Vec<Exhibit>>);

fn faults(trial: &Trial, words: &str) -> Outcome<Vec<String>> {
    let judge = std::env::var_os("JUDGE").expect("JUDGE names the judge's script");
    let output = Command::new(std::path::absolute(judge).unwrap())
        .args(words.split(' '))
        .current_dir(&trial.folder)
        // Its threads for linear algebra take a third of its start, and are of no use to it.
        .env("OPENBLAS_NUM_THREADS", "1")
        .output()
        .unwrap();
    let mut found: Value = serde_json::from_slice(&output.stdout).map_err(|_| said(&output))?;
    Ok(serde_json::from_value(found["faults"].take()).unwrap())
}

/// Every piece is a part of its own, which is drawn where it lies.
fn write_layout(trial: &Trial, folder: &str, exhibits: &[Exhibit], layout: &Layout) {
    let mut parts = Vec::new();
    let mut sheets = Vec::new();
    for (number, exhibit) in (1..).zip(exhibits) {
        let mut placements = Vec::new();
        for part in &exhibit.parts {
            let id = format!("{}/{}", part.id, parts.len());
            placements.push(json!({"part": id, "x": 0, "y": 0, "rotation": 0}));
            let pocket = |Pocket { region, depth }: &Pocket| json!({"outer": region.outer, "holes": region.holes, "depth": depth});
            parts.push(json!({
                "id": id,
                "quantity": 1,
                "outer": part.region.outer,
                "holes": part.region.holes,
                // The judge lets a beam follow a part's marks, as it must follow a slit.
                "marks": part.open_cuts,
                "pockets": part.pockets.iter().map(pocket).collect::<Vec<_>>(),
            }));
        }
        let program = format!("{number}.ngc");
        trial.write(&format!("{folder}/{program}"), &exhibit.text);
        let Region { outer, holes } = &exhibit.plate;
        sheets.push(
            json!({"outer": outer, "holes": holes, "program": program, "placements": placements}),
        );
    }
    let tools: BTreeMap<_, _> = exhibits.iter().flat_map(|own| &own.tools).collect();
    let shown = json!({
        "kerf": layout.kerf.max(HAIRLINE),
        "thickness": layout.thickness,
        "tools": tools,
        "parts": parts,
        "sheets": sheets,
    });
    trial.write(&format!("{folder}/layout.json"), &shown.to_string());
}

/// From a fault such as `sheet 2: lug/5 (placement 3): ...`, the number that lies between `before` and `after`.
fn number_in(fault: &str, before: &str, after: char) -> Option<usize> {
    fault
        .split_once(before)?
        .1
        .split_once(after)?
        .0
        .parse()
        .ok()
}

impl Docket {
    pub fn add(&mut self, command: &str, exhibit: Exhibit) {
        self.0.entry(command.into()).or_default().push(exhibit);
    }

    /// The `layout` gives the kerf and the thickness, which are the same for all.
    pub fn judge(self, trial: &Trial, job: &Job, layout: &Layout) -> Outcome {
        let mut found = Vec::new();
        for (command, exhibits) in self.0 {
            let folder = format!("judge-{}", command.replace(" --", "-"));
            write_layout(trial, &folder, &exhibits, layout);
            for fault in faults(trial, &format!("{command} {folder}"))? {
                let exhibit = &exhibits[number_in(&fault, "sheet ", ':').unwrap() - 1];
                let part = number_in(&fault, "(placement ", ')').map(|at| &exhibit.parts[at]);
                match part.and_then(|part| excuses::reason(&fault, part, job, layout.kerf)) {
                    Some(reason) => trial.note("excused", reason),
                    None => found.push(format!("{command}, {}: {fault}", exhibit.title)),
                }
            }
        }
        ensure(found.is_empty(), || {
            found[..found.len().min(4)].join("\n  ")
        })
    }
}

/// Has the judge look for edge-to-edge cuts that part each sheet, and for parts that are turned as they may not be.
pub fn check_guillotine(trial: &Trial, job: &Job, folder: &str, rows: &[Row]) -> Outcome {
    let layout = Layout::read(trial, folder);
    let mut stored: Value = crate::json(&trial.read(&format!("{folder}/layout.json")));
    let item = |part: &Part| {
        let row = rows.iter().find(|row| row.name == part.id).unwrap();
        let rotations = match job.options.get("rotations") {
            _ if row.has_grain => json!([0, 180]),
            Some("0,180") => json!([0, 180]),
            Some(_) => Value::Null,
            None if job.post.process == Process::Glass => Value::Null,
            None => json!([0, 90, 180, 270]),
        };
        json!({
            "id": part.id,
            "quantity": row.quantity,
            "outer": part.region.outer,
            "rotations": rotations,
            "mirror": job.options.has("mirror"),
        })
    };
    let mut sheets = Vec::new();
    for (place, sheet) in layout.sheets.iter().enumerate() {
        stored["sheets"][place]["stock"] = place.into();
        sheets.push(json!({"width": sheet.width, "height": sheet.height}));
    }
    let items: Vec<_> = layout.parts.iter().map(item).collect();
    trial.write(
        "instance.json",
        &json!({"items": items, "sheets": sheets}).to_string(),
    );
    trial.write("sawn.json", &stored.to_string());
    let cuts = if job.post.process == Process::Glass {
        "any"
    } else {
        "square"
    };
    let found = faults(
        trial,
        &format!("layout instance.json sawn.json --guillotine {cuts}"),
    )?;
    trial.note("check", "judge layout --guillotine");
    ensure(found.is_empty(), || {
        format!("{folder}: {}", found.join("; "))
    })
}
