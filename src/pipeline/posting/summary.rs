//! What a job has made.

use std::path::PathBuf;

use super::sheet::Posted;
use crate::diagnostic::{Diagnostic, worded};
use crate::dry_run::OperationTime;
use crate::model::{BandTotal, Breakdown, Part, Sheet};
use crate::pipeline::nested::Nested;
use crate::report::ShopWords;
use crate::words::Ruler;

/// What [`cut`](crate::cut) or [`repost`](crate::repost) wrote.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct CutReport {
    /// One for each material and thickness.
    pub nests: Vec<CutSummary>,
    /// What was repaired, left out or left uncut.
    pub warnings: Vec<String>,
    /// The same as data.
    pub diagnostics: Vec<Diagnostic>,
}

impl CutReport {
    pub(crate) fn new(nests: Vec<CutSummary>, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            nests,
            warnings: worded(&diagnostics),
            diagnostics,
        }
    }
}

/// One nest. Lengths are in millimetres.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct CutSummary {
    /// The material and thickness, as far as the job names them.
    pub stock: String,
    /// The job's own folder, or one within it if the job has several nests.
    pub folder: PathBuf,
    /// One for each different sheet, or for each of its bits where those are changed by hand. In the order of running.
    pub programs: Vec<PathBuf>,
    /// How many parts are cut.
    pub parts: usize,
    /// How many sheets they take.
    pub sheets: usize,
    /// How many of each, with its label on the rack and its size.
    pub taken: Vec<(usize, String)>,
    /// Of those sheets, if each has one.
    pub price: Option<f64>,
    /// If the nest is planned on the rack: how many offcuts are worth putting back.
    pub offcuts_to_book: Option<usize>,
    /// The parts' share of those sheets.
    pub utilisation: f64,
    /// How far along x the cuts on the last sheet reach.
    pub last_sheet_length: f64,
    /// How many cuts from edge to edge take the sheets apart, if they are nested for such.
    pub straight_cuts: Option<usize>,
    /// The sides of the largest piece that those cuts leave, if it is worth keeping.
    pub offcut: Option<(f64, f64)>,
    /// The edge bands that the parts take, by kind.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bands: Vec<BandTotal>,
    /// The kerf that the paths allow for.
    pub kerf: f64,
    /// In mm/min.
    pub feed: f64,
    /// Travel with the torch on, leads included.
    pub cut_length: f64,
    /// How often the torch is lit.
    pub pierces: usize,
    /// See [`Check::seconds`](crate::Check::seconds).
    pub seconds: f64,
    /// That time, for each operation and bit.
    pub operations: Vec<OperationTime>,
    /// How many rapids found no way that keeps the head clear of cut parts.
    pub lifts: usize,
    /// For a thermal process, what the order `heat` takes or would take.
    pub heat_order: Option<OrderFigures>,
    /// The same for the order `travel`.
    pub travel_order: Option<OrderFigures>,
    /// The current, nozzle or bit that the cut chart's row is for.
    pub consumable: Option<String>,
    /// The name of the shop's machine that it is for.
    pub machine: Option<String>,
    /// Whether a sheet has a program for each bit, as those are changed by hand.
    #[serde(skip)]
    pub(crate) has_program_for_each_bit: bool,
    /// For what the operator reads.
    #[serde(skip)]
    pub(crate) ruler: Ruler,
    #[serde(skip)]
    pub(crate) words: ShopWords,
}

/// The cost of an order of cutting.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct OrderFigures {
    /// For all sheets.
    pub seconds: f64,
    /// In kelvin: how much earlier cuts have warmed the plate where the torch arrives, as the mean of the
    /// hottest twentieth of the worst sheet's path. It ranks orders, and is no true temperature.
    pub peak_heat: f64,
}

pub fn summarise(
    Nested {
        stock,
        folder,
        cutting,
        layout,
        breakdowns,
        ..
    }: &Nested,
    posted: &[Posted],
) -> CutSummary {
    let placed = layout.quantities();
    let area = |part: &Part| Some(part.shape.area() * *placed.get(part.id.as_str())? as f64);
    let offcuts = breakdowns
        .iter()
        .flat_map(Breakdown::offcuts)
        .map(|outline| outline.bounds().size());
    let ruler = Ruler {
        inches: cutting.naming.inches,
    };
    let mut summary = CutSummary {
        stock: stock.clone(),
        folder: folder.clone(),
        programs: posted
            .iter()
            .flat_map(|posted| &posted.files.programs)
            .map(|program| folder.join(&program.name))
            .collect(),
        sheets: posted.iter().map(|posted| posted.runs).sum(),
        utilisation: cutting.parts.iter().filter_map(area).sum::<f64>() / layout.stock_area(),
        straight_cuts: cutting.guillotine.map(|_| {
            layout
                .sheets
                .iter()
                .map(|sheet| sheet.cuts.len() * sheet.repeat)
                .sum()
        }),
        offcut: offcuts
            .max_by(|a, b| a.area().total_cmp(&b.area()))
            .map(Into::into),
        taken: taken(&layout.sheets, ruler),
        consumable: cutting.settings.consumable.clone(),
        machine: cutting.naming.named_machine().map(|own| own.name),
        has_program_for_each_bit: posted.iter().any(|own| own.files.programs.len() > 1),
        ruler,
        words: ShopWords::of(cutting.settings.process),
        price: layout.price(),
        offcuts_to_book: cutting.booking.as_ref().map(|_| {
            posted
                .iter()
                .map(|posted| posted.sheet.offcuts.len() * posted.runs)
                .sum()
        }),
        bands: BandTotal::of(&cutting.parts),
        kerf: cutting.settings.kerf,
        feed: cutting.settings.feed,
        ..CutSummary::default()
    };
    posted.iter().for_each(|sheet| summary.add(sheet));
    summary
}

impl CutSummary {
    /// Counts a sheet in, as often as it is cut.
    fn add(&mut self, sheet: &Posted) {
        let times = sheet.runs as f64;
        self.parts += sheet.parts * sheet.runs;
        self.cut_length += sheet.work.cut_length * times;
        self.pierces += sheet.work.pierces * sheet.runs;
        self.seconds += sheet.work.seconds * times;
        self.lifts += sheet.lifts * sheet.runs;
        self.last_sheet_length = sheet.length;
        for operation in sheet.checks.iter().flat_map(|check| &check.operations) {
            self.add_time(operation, times);
        }
        let orders = [&mut self.heat_order, &mut self.travel_order];
        for (total, own) in orders.into_iter().zip(sheet.comparison.iter().flatten()) {
            let total = total.get_or_insert_default();
            total.seconds += (sheet.work.seconds + own.more_seconds) * times;
            total.peak_heat = total.peak_heat.max(own.peak_heat);
        }
    }

    fn add_time(&mut self, operation: &OperationTime, times: f64) {
        let seconds = operation.seconds * times;
        let is_same = |known: &&mut OperationTime| {
            known.name == operation.name && known.tool == operation.tool
        };
        match self.operations.iter_mut().find(is_same) {
            Some(known) => known.seconds += seconds,
            None => self.operations.push(OperationTime {
                seconds,
                ..operation.clone()
            }),
        }
    }
}

fn taken(sheets: &[Sheet], ruler: Ruler) -> Vec<(usize, String)> {
    let mut kinds = std::collections::BTreeMap::new();
    for sheet in sheets {
        let name = sheet
            .label
            .iter()
            .fold(ruler.sides(sheet.bounds().size()), |size, label| {
                format!("{label} ({size})")
            });
        kinds.entry(sheet.stock).or_insert((0, name)).0 += sheet.repeat;
    }
    kinds.into_values().collect()
}
