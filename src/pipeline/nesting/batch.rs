//! The parts of a job that are of one material and thickness, and so go into one nest.

use std::path::{Path, PathBuf};

use super::groups::{Group, ordered};
use super::items::items;
use super::request::Request;
use super::{as_drawn, lanes, owed};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::{Error, Result};
use crate::job::{check_part_count, names};
use crate::model::{Goal, Part, material_name};
use crate::nest::{Item, Problem};
use crate::pipeline::labels;
use crate::pipeline::problem::problem;
use crate::pipeline::rules::chart_row::{self, RowKey};
use crate::pipeline::rules::{abilities, main_bit, operations, spacing};
use crate::settings::{Cutting, LoweredLine, Naming};
use crate::shop::rack::StockEntry;
use crate::shop::{Supplies, Usable};

/// Even with no margin, parts keep this many millimetres from the edge, so that rounding cannot put
/// them over it.
const ROUNDING: f64 = 1e-9;

pub struct Batch {
    /// As in "mild-steel 3 mm". Empty if the job names neither.
    pub stock: String,
    pub folder: PathBuf,
    pub cutting: Cutting,
    pub problem: Problem,
    pub supplies: Supplies,
}

impl Batch {
    /// Fillers included.
    pub fn pieces(&self) -> f64 {
        self.problem
            .items
            .iter()
            .map(|item| (item.quantity + item.spare) as f64)
            .sum()
    }
}

/// In the order of their first parts.
pub fn batches(request: &Request, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Batch>> {
    let (groups, lowered) = groups(request, warnings)?;
    let are_several = groups.len() > 1;
    let mut batches = Vec::new();
    for group in groups {
        // Among several, the first part says which group an error is of.
        let first = if are_several {
            group.members[0].1.source.clone()
        } else {
            Place::default()
        };
        let mut batch = batch(request, group, &first, warnings)?;
        batch.supplies.lower_in_book(&lowered);
        if are_several {
            batch.folder = folder(&request.out, &batch.stock, &batches);
        }
        batches.push(batch);
    }
    Ok(batches)
}

/// What is left to cut of the job and of the order book, and the lines of the book that are lowered to what is cut.
fn groups(
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Vec<Group>, Vec<LoweredLine>)> {
    let mut groups = ordered(&request.settings, &request.order)?;
    let lowered = owed::settle(&mut groups, &request.book, &request.settings, warnings)?;
    let parts = groups.iter_mut().flat_map(|group| &mut group.members);
    lanes::round_up(
        parts.map(|(part, _)| part),
        &request.settings.technique,
        warnings,
    );
    let parts = groups.iter().flat_map(|group| &group.members);
    check_part_count(parts.map(|(part, _)| part.quantity))?;
    Ok((groups, lowered))
}

fn batch(
    request: &Request,
    group: Group,
    first: &Place,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Batch> {
    let job = &request.settings;
    let post = request.post.as_ref();
    let material = group.material.as_deref();
    let process = abilities::process(post);
    let guillotine = job.guillotine(process.usual_cuts())?;
    let key = RowKey {
        process,
        material,
        thickness: group.thickness,
    };
    let row = chart_row::chart_row(job, &request.charts, key, warnings)
        .map_err(|error| error.within(first))?;
    let settings =
        chart_row::with_overrides(main_bit::with_main_bit(row, job), job, post, warnings)?;
    let (gap, margin) = spacing::gap_and_margin(job, &settings, warnings);
    let usable = Usable {
        shapes: guillotine.is_none() && job.technique.torch_count() == 1,
        least_height: lanes::least_height(&job.technique, margin),
    };
    let supplies = Supplies::new(
        &request.stockroom,
        (material.map(material_name).as_deref(), group.thickness),
        &job.leftovers,
        usable,
        warnings,
    )
    .map_err(|error| error.within(first))?;
    let largest = supplies
        .entries
        .iter()
        .map(StockEntry::area)
        .fold(0.0, f64::max);
    let items = items(job, &group.members, largest);
    if job.search.goal == Goal::All && items.iter().all(|item| item.quantity == 0) {
        let message = "it is a filler, and no other part is of its material and thickness";
        return Err(Error::job(message, "leave it out, or order it").within(&items[0].source));
    }

    let is_priced = supplies.entries.iter().any(|entry| entry.price.is_some());
    let is_on_rack = request.stockroom.rack.is_some();
    let part = |((part, _), item): ((Part, _), &Item)| {
        as_stored(Part {
            rotations: is_on_rack.then(|| item.rotations.clone()),
            ..part
        })
    };
    let mut cutting = Cutting {
        post: job.post().into(),
        settings,
        gap,
        margin,
        order: abilities::order(job, process),
        technique: job.technique.clone(),
        machine: job.machine.clone(),
        guillotine,
        booking: None,
        leftovers: (is_priced && !job.nesting.uses_rack).then(|| job.leftovers.clone()),
        naming: Naming::of(job, request.name.as_deref(), group.stated_thickness).dated(),
        parts: group.members.into_iter().zip(&items).map(part).collect(),
    };
    if guillotine.is_some() {
        // On a saw, the job's own angles speak of grain too.
        for (part, item) in cutting.parts.iter_mut().zip(&items) {
            part.grain = item.rotations.grain();
        }
    }
    if job.nesting.uses_rack {
        cutting.technique.frees_offcuts.get_or_insert(true);
    }
    if job.technique.as_drawn {
        as_drawn::take_sheet(&mut cutting, job, &supplies)?;
    }
    operations::check(&cutting, post, warnings)?;
    labels::place(&mut cutting, warnings);
    spacing::widen_gap(&mut cutting, job, warnings);
    let mut problem = Problem {
        margin: margin.max(ROUNDING),
        goal: job.search.goal,
        ..problem(&cutting, items, supplies.sheets.clone())
    };
    lanes::narrow(&mut problem, &job.technique)?;
    Ok(Batch {
        stock: cutting.stock_name(),
        folder: request.out.clone(),
        cutting,
        problem,
        supplies,
    })
}

/// Exactly as a layout gives it back. Arcs' centres are worked out anew there, and the least difference could break a tie
/// between two leads the other way.
fn as_stored(part: Part) -> Part {
    serde_json::to_value(&part)
        .and_then(serde_json::from_value)
        .unwrap_or(part)
}

/// A folder within the job's, whatever the material is called.
fn folder(out: &Path, stock: &str, earlier: &[Batch]) -> PathBuf {
    let name: String = stock
        .replace(" mm", "mm")
        .replace(" in", "in")
        .replace(" ga", "ga")
        .chars()
        .map(|c| {
            if c.is_alphanumeric() || c == '.' {
                c
            } else {
                '-'
            }
        })
        .take(80)
        .collect();
    let name = names::plain(
        Some(name.trim_matches(['.', '-']))
            .filter(|name| !name.is_empty())
            .unwrap_or("other"),
    );
    let is_taken = earlier.iter().any(|batch| batch.folder.ends_with(&name));
    out.join(if is_taken {
        format!("{name}_{}", earlier.len() + 1)
    } else {
        name
    })
}
