//! Plays a series of orders under each policy for leftovers, on a rack of its own that starts empty.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::load;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::{DrawingOptions, JobFacts};
use crate::error::{Error, Result};
use crate::job::{Input, gather, read_instance};
use crate::model::{Layout, OffcutShape};
use crate::nest::{self, Budget, Item, Problem, Stock};
use crate::pipeline::items;
use crate::settings::{Booking, Leftovers, Settings};
use crate::shop::rack::{Change, Rack, RackJob, Which, offcuts, swept};
use crate::shop::{Holdings, Supplies, Usable};

/// The gap and the margin for drawings and cut lists, in millimetres, unless the job says.
const USUAL_GAP: f64 = 5.0;
/// The orders are all taken to be of one material and thickness.
const STOCK: (Option<&str>, Option<f64>) = (Some("any"), Some(1.0));

/// How one policy fared.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Outcome {
    pub policy: &'static str,
    pub sheets_bought: usize,
    pub remnants_used: usize,
    pub remnants_left: usize,
    /// The parts' share of the stock that was bought. Remnants that are left count as waste.
    pub utilisation: f64,
    /// Of material, set-ups, holding and returns.
    pub cost: f64,
}

/// The cost model is played only if the job gives some cost.
pub fn compare_policies(
    job: &Settings,
    orders: &[PathBuf],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Outcome>> {
    job.check_ranges()?;
    if job.nesting.sheets.is_empty() {
        return Err(Error::job(
            "the orders have no sheet size",
            text!("{pass} {sheet=}{cli:, as in 2500x1250@180}"),
        ));
    }
    let problems = orders
        .iter()
        .map(|path| order(job, path, warnings))
        .collect::<Result<Vec<_>>>()?;
    let free = Leftovers {
        setup_cost: 0.0,
        holding_cost: 0.0,
        return_cost: 0.0,
        ..job.leftovers.clone()
    };
    let mut policies = vec![
        (
            "keep nothing",
            Leftovers {
                offcuts: OffcutShape::None,
                ..job.leftovers.clone()
            },
        ),
        ("least trim loss", free.clone()),
    ];
    policies.extend((free != job.leftovers).then(|| {
        (
            "least cost",
            Leftovers {
                most_remnants: usize::MAX,
                ..job.leftovers.clone()
            },
        )
    }));
    let play = |(policy, leftovers)| {
        let mut own = job.clone();
        own.leftovers = leftovers;
        own.nesting.uses_rack = false;
        play(&own, &job.leftovers, orders.iter().zip(&problems))
            .map(|outcome| Outcome { policy, ..outcome })
    };
    policies.into_iter().map(play).collect()
}

fn order(job: &Settings, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Problem> {
    let is_instance = path
        .extension()
        .is_some_and(|own| own.eq_ignore_ascii_case("json"));
    let gap = if is_instance { 0.0 } else { USUAL_GAP };
    let items = if is_instance {
        read_instance(path)?.items
    } else {
        drawn_items(job, path, warnings)?
    };
    let items: Vec<_> = items
        .into_iter()
        .filter(|item| item.quantity > 0)
        .map(|item| Item { spare: 0, ..item })
        .collect();
    if items.is_empty() {
        return Err(Error::job("it holds only fillers", "leave it out").within(path.display()));
    }
    Ok(Problem {
        gap: job.nesting.gap.unwrap_or(gap),
        margin: job.nesting.margin.unwrap_or(gap),
        ..Problem::new(items, Stock::Sheets(Vec::new()))
    })
}

/// Those of a cut list, a drawing or a folder.
fn drawn_items(job: &Settings, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Item>> {
    let options = DrawingOptions {
        job: JobFacts::default(),
        ..DrawingOptions::of(job)
    };
    let order = gather(&[Input::parse(path)], &options)?;
    warnings.extend(order.warnings);
    let members: Vec<_> = order.parts.into_iter().zip(order.origins).collect();
    Ok(items(job, &members, 1.0))
}

/// Gives each sheet the offcuts that keep the gap from its parts, as no cuts are planned here.
fn add_offcuts(layout: &mut Layout, problem: &Problem, booking: &Booking) {
    let items = problem.items.iter();
    let shapes: FxHashMap<_, _> = items.map(|item| (&item.id, &item.shape)).collect();
    for sheet in &mut layout.sheets {
        let mut taken = Vec::new();
        for at in &sheet.placements {
            let outer = shapes[&at.part].outer().transformed(&at.transform());
            taken.push(swept(outer.edges().iter().copied(), problem.gap));
        }
        sheet.offcuts = offcuts(sheet, &taken, booking);
    }
}

/// The job's own rules decide, and `costs` are what is paid.
fn play<'a>(
    job: &Settings,
    costs: &Leftovers,
    orders: impl Iterator<Item = (&'a PathBuf, &'a Problem)>,
) -> Result<Outcome> {
    let mut rack = Rack::in_memory()?;
    let mut outcome = Outcome::default();
    let mut placed = 0.0;
    let mut bought = 0.0;
    let mut stockroom = load::stockroom(job, &mut Vec::new())?;
    for (path, order) in orders {
        stockroom.rack = Some(Holdings::of(&rack)?);
        let supplies = Supplies::new(
            &stockroom,
            STOCK,
            &job.leftovers,
            Usable::ANY,
            &mut Vec::new(),
        )?;
        let problem = Problem {
            stock: Stock::Sheets(supplies.sheets.clone()),
            ..order.clone()
        };
        let found = nest::nest(&problem, &Budget::of(job), job.search.method)
            .map_err(|error| error.within(path.display()))?;
        let sheets = found
            .sheets
            .into_iter()
            .map(|sheet| supplies.described(sheet));
        let mut layout = Layout::new(sheets.collect());
        let booking = supplies
            .booking(&layout, path)
            .ok_or_else(|| Error::failed_check("the trial has no rack"))?;
        add_offcuts(&mut layout, &problem, &booking);
        for sheet in &layout.sheets {
            let entry = &supplies.entries[sheet.stock];
            let times = sheet.repeat as f64;
            if sheet.label.is_some() {
                outcome.remnants_used += sheet.repeat;
            } else {
                outcome.sheets_bought += sheet.repeat;
                bought += entry.area() * times;
                outcome.cost += entry.price.unwrap_or(supplies.rate * entry.area()) * times;
            }
        }
        let returned = rack
            .confirm(
                &RackJob::new(&booking, "", &layout.sheets, &[]),
                Which::default(),
                &[],
            )?
            .iter()
            .filter(|change| matches!(change, Change::Booked(..)))
            .count();
        outcome.cost += costs.setup_cost * layout.sheet_count() as f64
            + costs.holding_cost * outcome.remnants_left as f64
            + costs.return_cost * returned as f64;
        outcome.remnants_left = rack.entries()?.len();
        placed += problem
            .items
            .iter()
            .map(|item| item.shape.area() * item.quantity as f64)
            .sum::<f64>();
    }
    Ok(Outcome {
        utilisation: placed / bought,
        ..outcome
    })
}
