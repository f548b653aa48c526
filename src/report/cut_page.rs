//! The cuts of a nest as one page to print: the diagram and the steps of each sheet.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::cut_steps::{Outcome, SawJob, Step, Way};
use super::diagram::diagram;
use super::paper::{Paper, sheet_heading};
use super::pen::escaped;
use crate::geometry::{Edge, Point};
use crate::words::count;

const STYLE: &str = include_str!("cut_page.css");
/// Of a part's unfinished edges, so many are listed.
const MOST_EDGES: usize = 6;

pub fn cut_page(job: &SawJob) -> String {
    let paper = Paper {
        title: "Cuts",
        subject: job.stock,
        naming: &job.cutting.naming,
    };
    let section = |index: usize| {
        let steps = job.steps(index);
        let steps: String = steps.iter().map(|step| row(job, step)).collect();
        let body = format!(
            "<p>{}</p>\n{}<p>{}</p>\n<div class=\"steps\">\n{steps}</div>\n{}",
            facts(job, index),
            diagram(job, index, None),
            parts(job, index),
            unfinished(job, index)
        );
        paper.section(&sheet_heading(job.sheets, index), &body)
    };
    let sections: String = (0..job.sheets.len()).map(section).collect();
    paper.page(STYLE, &sections)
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
    format!(
        "{}<br>Set the fence to each measure: it runs from that edge of the piece to the near side of the blade.",
        facts.join(" · ")
    )
}

fn parts(job: &SawJob, index: usize) -> String {
    let mut counts = BTreeMap::new();
    job.sheets[index]
        .placements
        .iter()
        .for_each(|at| *counts.entry(job.parts[at.part.as_str()].0).or_insert(0) += 1);
    let entry = |(part, count): (usize, usize)| {
        let part = &job.cutting.parts[part];
        format!(
            "<span>{count} × <b>{}</b> {}</span>",
            escaped(&part.id),
            job.size(part.shape.bounds().size())
        )
    };
    counts.into_iter().map(entry).collect::<Vec<_>>().join(" ")
}

fn place(job: &SawJob, point: Point) -> String {
    format!("({}, {})", job.length(point.x), job.length(point.y))
}

fn row(job: &SawJob, step: &Step) -> String {
    let (name, outline) = &step.piece;
    let heading = match name.as_str() {
        _ if !step.is_new_piece || (step.trims.is_some() && step.number > 1) => String::new(),
        "sheet" => format!("<h2>The sheet, {}</h2>", job.size(outline.bounds().size())),
        name => format!(
            "<h2>Piece {name}, {}</h2>",
            job.size(outline.bounds().size())
        ),
    };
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
        Outcome::Blank(name) => Some(format!("{}, to trim", escaped(name))),
        Outcome::Portion(name) => Some(format!("piece {name}")),
        Outcome::Part(name, edges) => Some(format!(
            "<b>{}</b>{}",
            escaped(name),
            if *edges > 0 { "*" } else { "" }
        )),
        Outcome::Offcut(size) => Some(format!("offcut {}", job.size(*size))),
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

fn unfinished(job: &SawJob, index: usize) -> String {
    let edge = |edge: &Edge| {
        format!(
            "{} {} to {}",
            if edge.is_arc() { "arc" } else { "line" },
            place(job, edge.start),
            place(job, edge.end)
        )
    };
    let mut items = String::new();
    for (at, edges) in job.sheets[index]
        .placements
        .iter()
        .zip(&job.breakdowns[index].unfinished)
        .filter(|(_, edges)| !edges.is_empty())
    {
        let listed: Vec<_> = edges.iter().take(MOST_EDGES).map(edge).collect();
        let more = if edges.len() > MOST_EDGES {
            format!("; and {} more", edges.len() - MOST_EDGES)
        } else {
            String::new()
        };
        _ = writeln!(
            items,
            "<li><b>{}</b>: {}{more}",
            escaped(&at.part),
            listed.join("; ")
        );
    }
    if items.is_empty() {
        items
    } else {
        format!("<h2>* Left for contour cutting, dashed in the diagram</h2>\n<ul>\n{items}</ul>\n")
    }
}
