//! From nests to the text of every file: programs, pictures, papers and the layout.

mod checked;
mod dry_run;
mod read_back;
mod sawing;
mod shares;
mod sheet;
mod sheet_files;
mod summary;

pub use dry_run::{Check, ProgramText, Zones};
pub use sawing::SAW_FILES;
pub use sheet::{Posted, Poster};
pub use sheet_files::{SheetFiles, is_export};
pub use summary::{CutReport, CutSummary, OrderFigures, summarise};

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::nested::Nested;
use super::planning::{self, NestPlanner};
use super::stored::json;
use crate::diagnostic::{Diagnostic, Place, text, warn_once};
use crate::digest::Digest;
use crate::error::Result;
use crate::model::{Costs, Layout};
use crate::post::Post;
use crate::report::{Setup, SetupSheet, label_page, sorting_page};
use crate::settings::{Export, SavedLayout};
use crate::shop;
use crate::toolpath::Planner;

pub const LAYOUT: &str = "layout.json";
pub const SETUP: &str = "setup.html";
/// The labels and the sorting list. A layout has the digests of those that were written beside it.
pub const PAPERS: [&str; 2] = ["labels.html", "sorting.html"];

/// All that a job makes, not yet saved.
#[derive(Default)]
pub struct Results {
    /// Paths and contents.
    pub files: Vec<(PathBuf, String)>,
    /// Files of an earlier posting that these results go on listing.
    pub kept: Vec<PathBuf>,
    /// For each nest, as it is stored.
    pub layouts: Vec<Layout>,
    pub costs: Vec<Costs>,
    pub nests: Vec<CutSummary>,
    pub warnings: Vec<Diagnostic>,
}

/// Plans and posts every sheet of every nest.
pub fn deliver(
    nests: &[Nested],
    post: Option<&Post>,
    exports: &[Export],
    threads: usize,
) -> Result<Results> {
    let planners = nests
        .iter()
        .map(|nest| planning::planner(&nest.cutting, post));
    deliver_with(planners, nests, post, exports, threads)
}

/// The same, where each nest has its planner from before the search.
pub fn deliver_with<'a>(
    planners: impl IntoIterator<Item = Result<Planner<'a>>>,
    nests: &'a [Nested],
    post: Option<&Post>,
    exports: &[Export],
    threads: usize,
) -> Result<Results> {
    let mut results = Results::default();
    for (nest, planner) in nests.iter().zip(planners) {
        let planner = planner?.for_placed(&nest.cutting);
        results.warnings.extend(planner.warnings());
        let sheets = NestPlanner::new(nest, &planner);
        let poster = Poster::new(nest, post, exports);
        // Sheet by sheet, so that only a few toolpaths are held at once.
        let posted = planning::for_each_sheet(nest, threads, |index| {
            poster.post(&sheets.plan(index, nest.sequence_of(index), threads))
        });
        let posted = posted.into_iter().collect::<Result<Vec<_>>>()?;
        let stock = if nests.len() > 1 {
            Place::from(&*nest.stock)
        } else {
            Place::default()
        };
        results.add_warnings(nest, &posted, &stock);
        results.add_files(nest, &posted)?;
        results.nests.push(summarise(nest, &posted));
    }
    Ok(results)
}

impl Results {
    pub(super) fn add_warnings(&mut self, nest: &Nested, posted: &[Posted], stock: &Place) {
        let of_stock = |warning: &Diagnostic| warning.clone().within(stock);
        self.warnings
            .extend(sawing::warnings(nest).iter().map(of_stock));
        if let Some(parts) = nest.cutting.naming.left_out_in_words() {
            let told = Diagnostic::left_out(text!("left out of the nest, and not cut: {}", parts));
            self.warnings.push(of_stock(&told));
        }
        for own in posted {
            self.warnings.extend(own.warnings.iter().map(of_stock));
            for warning in &own.shared_warnings {
                warn_once(&mut self.warnings, warning.clone());
            }
        }
    }

    /// Those of the sheets, the papers and the layout.
    pub(super) fn add_files(&mut self, nest: &Nested, posted: &[Posted]) -> Result<()> {
        let mut digests = BTreeMap::new();
        for Posted { files, sheet, .. } in posted {
            for file in files.programs.iter().chain(&files.exports) {
                digests.insert(file.name.clone(), Digest::of(&file.text));
            }
            self.files
                .extend(files.all().map(|file| file.in_folder(&nest.folder)));
            let is_kept = |name: &&String| files.all().all(|file| file.name != **name);
            self.kept.extend(
                sheet
                    .exports
                    .iter()
                    .filter(is_kept)
                    .map(|name| nest.folder.join(name)),
            );
        }
        let layout = Layout {
            sheets: posted.iter().map(|own| own.sheet.clone()).collect(),
            ..nest.layout
        };
        self.files.extend(sawing::files(nest, &layout.sheets));
        let works: Vec<_> = posted.iter().map(|own| own.work).collect();
        let costs = shop::costs(&nest.cutting, &layout, &works);
        // Chosen pieces keep the job's own papers, as new ones would give their sheets other numbers.
        if !layout.is_excerpt {
            let setup = setup_page(nest, &layout, posted, &costs);
            self.files.push((nest.folder.join(SETUP), setup));
            let papers = [
                Some(label_page(&nest.stock, &nest.cutting, &layout)),
                sorting_page(&nest.stock, &nest.cutting, &layout),
            ];
            for (name, page) in PAPERS.into_iter().zip(papers) {
                let Some(page) = page else { continue };
                digests.insert(name.into(), Digest::of(&page));
                self.files.push((nest.folder.join(name), page));
            }
        }
        self.costs.push(costs);
        let saved = SavedLayout {
            layout,
            digests,
            tools: posted
                .iter()
                .flat_map(|own| &own.bits)
                .map(|bit| (bit.number.to_string(), bit.diameter))
                .collect(),
            cutting: Some(nest.cutting.clone()),
        };
        self.files.push((nest.folder.join(LAYOUT), json(&saved)?));
        self.layouts.push(saved.layout);
        Ok(())
    }
}

fn setup_page(nest: &Nested, layout: &Layout, posted: &[Posted], costs: &Costs) -> String {
    let is_sawn = nest.cutting.settings.process.is_straight();
    let sheets = posted.iter().enumerate().map(|(index, own)| SetupSheet {
        picture: &own.files.picture.text,
        work: own.work,
        bits: &own.bits,
        skipped: &own.skipped,
        breakdown: nest.breakdowns.get(index).filter(|_| is_sawn),
        starts_over_zone: own.starts_over_zone,
    });
    let setup = Setup {
        stock: &nest.stock,
        cutting: &nest.cutting,
        layout,
        sheets: sheets.collect(),
        costs,
    };
    setup.page()
}
