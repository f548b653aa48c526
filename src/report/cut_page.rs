//! The cuts of a nest as one page to print: the diagram and the steps of each sheet.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::cut_steps::{Outcome, SawJob, SheetNames, Step, Way};
use super::diagram::diagram;
use super::panel_marks::{band_table, bands_in_words, finished_size};
use super::paper::{Paper, name_and_order, sheet_heading};
use super::pen::escaped;
use super::thumbnails::{thumbnail, thumbnails};
use crate::geometry::{Edge, Point};
use crate::model::Sheet;
use crate::words::count;

const STYLE: &str = include_str!("cut_page.css");
/// Of a part's unfinished edges, so many are listed.
const MOST_EDGES: usize = 6;

/// `stored` are the job's sheets as they are saved.
pub fn cut_page(job: &SawJob, stored: &[Sheet]) -> String {
    let paper = Paper {
        title: "Cuts",
        subject: job.stock,
        naming: &job.cutting.naming,
    };
    let section = |index: usize| {
        let names = job.names(index, &stored[index]);
        let steps = job.steps(index);
        let steps: String = steps.iter().map(|step| row(job, step, &names)).collect();
        let body = format!(
            "<p>{}</p>\n{}<div class=\"panels\">{}</div>\n<div class=\"steps\">\n{steps}</div>\n{}",
            facts(job, index),
            diagram(job, index, &stored[index], None),
            parts(job, index),
            unfinished(job, index, &names)
        );
        paper.section(&sheet_heading(job.sheets, index), &body)
    };
    let parts = &job.cutting.parts;
    let mut body = thumbnails(parts);
    body.extend((0..job.sheets.len()).map(section));
    let bands = band_table(parts, job.cutting.ruler());
    if !bands.is_empty() {
        body += &paper.section("Edge banding", &bands);
    }
    paper.page(STYLE, &body)
}

fn facts(job: &SawJob, index: usize) -> String {
    let sheet = &job.sheets[index];
    let unit = job.unit.symbol();
    let area: f64 = sheet
        .placements
        .iter()
        .map(|at| job.parts[at.part.as_str()].1.shape.area())
        .sum();
    let facts = [
        escaped(sheet.label.as_deref().unwrap_or_default()),
        format!("{} {unit}", job.size(sheet.bounds().size())),
        format!("kerf {}", job.length(job.cutting.settings.kerf)),
        format!("trim {}", job.length(job.cutting.margin)),
        count(sheet.cuts.len(), "cut"),
        format!("{:.1}% parts", 100.0 * area / sheet.bounds().area()),
    ];
    let facts: Vec<_> = facts.into_iter().filter(|fact| !fact.is_empty()).collect();
    let parts = || {
        sheet
            .placements
            .iter()
            .map(|at| job.parts[at.part.as_str()].1)
    };
    let mut key = String::new();
    if parts().any(|part| part.grain.is_some()) {
        key += " Arrows show the grain.";
    }
    if parts().any(|part| !part.bands.is_empty()) {
        key += " Thick lines are edge bands, and sizes are those to cut.";
    }
    format!(
        "{}<br>Set the fence to each measure: it runs from that edge of the piece to the near side of the blade.{key}",
        facts.join(" · ")
    )
}

fn parts(job: &SawJob, index: usize) -> String {
    let mut counts = BTreeMap::new();
    job.sheets[index]
        .placements
        .iter()
        .for_each(|at| *counts.entry(job.parts[at.part.as_str()].0).or_insert(0) += 1);
    let entry = |(index, count): (usize, usize)| {
        let part = &job.cutting.parts[index];
        let mut bands = bands_in_words(part);
        bands.extend(finished_size(part, job.cutting.ruler()));
        let bands: String = bands
            .iter()
            .map(|line| format!("<br>{}", escaped(line)))
            .collect();
        format!(
            "<div>{}<span>{count} × <b>{}</b> {}{bands}</span></div>\n",
            thumbnail(index),
            escaped(&name_and_order(part)),
            job.size(part.shape.bounds().size())
        )
    };
    counts.into_iter().map(entry).collect()
}

fn place(job: &SawJob, point: Point) -> String {
    format!("({}, {})", job.length(point.x), job.length(point.y))
}

/// What to pick up, unless it is in hand.
fn heading(job: &SawJob, step: &Step, names: &SheetNames) -> String {
    if !step.is_new_piece {
        return String::new();
    }
    let (name, outline) = &step.piece;
    let piece = match (step.blank_from.zip(step.trims), name.as_str()) {
        (Some((cut, placement)), _) => {
            format!(
                "the blank of {} from cut {cut}",
                escaped(&names.pieces[placement])
            )
        }
        (None, "sheet") if step.number == 1 => "the sheet".into(),
        (None, "sheet") => "the rest of the sheet".into(),
        (None, name) => format!("piece {name}"),
    };
    format!(
        "<h2>Take {piece}, {}</h2>",
        job.size(outline.bounds().size())
    )
}

fn row(job: &SawJob, step: &Step, names: &SheetNames) -> String {
    let heading = heading(job, step, names);
    let measure = |sign: &str, size: f64, edge: &str| match &step.gives[0] {
        Outcome::Waste if size == 0.0 => format!("{sign} shave the {edge}"),
        _ => format!("{sign} <b>{}</b> from the {edge}", job.length(size)),
    };
    let way = match step.way {
        Way::AlongX(size) => measure("↔", size, "bottom"),
        Way::AlongY(size) => measure("↕", size, "left"),
        Way::Slanted(_) => format!(
            "{} to {}",
            place(job, step.ends[0]),
            place(job, step.ends[1])
        ),
    };
    let outcome = |outcome: &Outcome| match outcome {
        Outcome::Rest => None,
        Outcome::Blank(placement) => {
            Some(format!("blank of {}", escaped(&names.pieces[*placement])))
        }
        Outcome::Portion(name) => Some(format!("piece {name}")),
        Outcome::Part(placement, edges) => Some(format!(
            "<b>{}</b>{}",
            escaped(&names.pieces[*placement]),
            if *edges > 0 { "*" } else { "" }
        )),
        Outcome::Offcut(bounds) => Some(format!(
            "{} {}",
            escaped(&names.offcut(*bounds)),
            job.size(bounds.size())
        )),
        Outcome::Waste => Some("<i>waste</i>".into()),
    };
    let trim = if step.trims.is_some() { "trim " } else { "" };
    let gives: Vec<_> = step.gives.iter().filter_map(outcome).collect();
    format!(
        "{heading}<div><span>{}</span><span>{trim}{way}</span><span>{}</span></div>\n",
        step.number,
        gives.join(" + ")
    )
}

fn unfinished(job: &SawJob, index: usize, names: &SheetNames) -> String {
    let edge = |edge: &Edge| {
        format!(
            "{} {} to {}",
            if edge.is_arc() { "arc" } else { "line" },
            place(job, edge.start),
            place(job, edge.end)
        )
    };
    let mut items = String::new();
    for &placement in &names.by_number {
        let name = &names.pieces[placement];
        let edges = &job.breakdowns[index].unfinished[placement];
        if edges.is_empty() {
            continue;
        }
        let listed: Vec<_> = edges.iter().take(MOST_EDGES).map(edge).collect();
        let more = if edges.len() > MOST_EDGES {
            format!("; and {} more", edges.len() - MOST_EDGES)
        } else {
            String::new()
        };
        _ = writeln!(
            items,
            "<li><b>{}</b>: {}{more}",
            escaped(name),
            listed.join("; ")
        );
    }
    if items.is_empty() {
        items
    } else {
        format!("<h2>* Left for contour cutting, dashed in the diagram</h2>\n<ul>\n{items}</ul>\n")
    }
}
