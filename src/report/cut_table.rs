//! The cuts of a nest as CSV, a row for each.

use super::cut_steps::{Outcome, SawJob, Way};
use crate::model::Sheet;
use crate::words::{csv_text, spreadsheet_text};

const TITLES: &str = "sheet repeat cut piece piece_x piece_y angle measure from_x from_y to_x to_y unit \
    near near_part near_contour_edges far far_part far_contour_edges";

pub fn cut_table(job: &SawJob) -> String {
    let mut rows = vec![
        TITLES
            .split_whitespace()
            .map(String::from)
            .collect::<Vec<_>>(),
    ];
    for (i, sheet) in job.sheets.iter().enumerate() {
        for step in job.steps(i) {
            let size = step.piece.1.bounds().size();
            let [from, to] = step.ends;
            let mut row = [i + 1, sheet.repeat, step.number]
                .map(|number| number.to_string())
                .to_vec();
            row.extend([
                step.piece.0,
                job.length(size.width),
                job.length(size.height),
            ]);
            row.extend(match step.way {
                Way::AlongX(measure) => ["0".into(), job.length(measure)],
                Way::AlongY(measure) => ["90".into(), job.length(measure)],
                Way::Slanted(degrees) => [format!("{degrees:.3}"), String::new()],
            });
            row.extend([from.x, from.y, to.x, to.y].map(|length| job.length(length)));
            row.push(job.unit.symbol().into());
            row.extend(step.gives.iter().flat_map(|given| cells(given, sheet)));
            rows.push(row);
        }
    }
    csv_text(rows)
}

fn cells(outcome: &Outcome, sheet: &Sheet) -> [String; 3] {
    let id = |placement: &usize| spreadsheet_text(&sheet.placements[*placement].part);
    let plain = |what: String| [what, String::new(), String::new()];
    match outcome {
        Outcome::Rest => plain("rest".into()),
        Outcome::Portion(name) => plain(format!("piece {name}")),
        Outcome::Part(placement, edges) => ["part".into(), id(placement), edges.to_string()],
        Outcome::Blank(placement) => ["blank".into(), id(placement), String::new()],
        Outcome::Offcut(_) => plain("offcut".into()),
        Outcome::Waste => plain("waste".into()),
    }
}
