//! From what a job asks for to its nests.

mod as_drawn;
mod batch;
mod entering;
mod groups;
mod items;
mod lanes;
mod namesakes;
mod owed;
mod request;
mod sequence;

pub use batch::Batch;
pub use entering::{Entered, to_enter};
pub use groups::order_keys;
pub use items::items;
pub use request::Request;

use rustc_hash::FxHashSet;

use super::kept_edits::{self, Turns};
use super::nested::Nested;
use super::planning;
use super::rules::{abilities, several_stocks};
use crate::diagnostic::{Diagnostic, Place, text, warn_once};
use crate::error::{Error, Result};
use crate::model::{Goal, HandEdits, Layout, Sheet};
use crate::nest::{self, Budget, Problem};
use crate::post::Post;
use crate::settings::{Cutting, Settings};
use crate::toolpath::{Planner, Sequence, bar_to_editing};

/// The search for the order of the cuts takes about this long for each, out of the same time limit.
const ORDERING_SECONDS: f64 = 5e-4;
/// Planning and checking one sheet of so many plain parts takes half a gigabyte.
const MOST_ON_A_SHEET: usize = 50_000;

/// A job whose settings are sound, and whose parts can be cut with them.
pub struct Prepared {
    pub settings: Settings,
    pub post: Option<Post>,
    /// One for each material and thickness.
    pub batches: Vec<Batch>,
    /// Those of an earlier nest, whose toolpath edits the new one takes.
    pub edited: Vec<Sheet>,
}

impl Prepared {
    pub fn new(request: Request, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        abilities::check(
            &request.settings,
            request.post.as_ref(),
            &request.order.parts,
            warnings,
        )?;
        let batches = batch::batches(&request, warnings)?;
        check_from_book(&request, &batches, warnings)?;
        let process = abilities::process(request.post.as_ref());
        let stocks: Vec<_> = batches.iter().map(|batch| batch.stock.clone()).collect();
        let cautions = several_stocks::cautions(&request.settings, process, &stocks);
        // They can spoil a plate, so they go before the notes on single drawings.
        warnings.splice(0..0, cautions);
        if batches.len() > 1 && request.settings.technique.as_drawn {
            return Err(Error::setting(
                text!("{@as-drawn} works exactly one drawing"),
                "give each a job of its own",
            ));
        }
        if let Some(host) = &request.host {
            host.check(batches.iter().map(|batch| &batch.cutting))?;
        }
        for batch in &batches {
            nest::check_crowding(&batch.problem, MOST_ON_A_SHEET)?;
        }
        Ok(Self {
            settings: request.settings,
            post: request.post,
            batches,
            edited: Vec::new(),
        })
    }

    /// Makes the search go on from the sheets of an earlier nest. Each batch takes those that hold any of its parts.
    pub fn go_on_from(&mut self, earlier: &[Sheet], warnings: &mut Vec<Diagnostic>) -> Result<()> {
        if self.settings.technique.torch_count() > 1 {
            return Err(Error::setting(
                text!("a search for several {@torches} cannot go on from a nest"),
                "nest from scratch",
            ));
        }
        self.edited = earlier.to_vec();
        for Batch { problem, .. } in &mut self.batches {
            let ids: FxHashSet<_> = problem.items.iter().map(|item| &item.id).collect();
            let is_own = |sheet: &&Sheet| sheet.placements.iter().any(|at| ids.contains(&at.part));
            problem.start = earlier.iter().filter(is_own).cloned().collect();
        }
        if self
            .batches
            .iter()
            .all(|batch| batch.problem.start.is_empty())
        {
            warnings.push(Diagnostic::no_effect(text!(
                "the earlier nest has none of these parts, so the search starts from scratch"
            )));
        }
        Ok(())
    }

    /// One for each batch. To be asked for before a long search, since a part may not take its kerf.
    pub fn planners(&self) -> Result<Vec<Planner<'_>>> {
        let batches = self.batches.iter();
        batches
            .map(|batch| planning::planner(&batch.cutting, self.post.as_ref()))
            .collect()
    }

    /// What will not be cut as it is drawn, for a caller that plans later or not at all.
    pub fn check_kerfs(&self) -> Result<Vec<Diagnostic>> {
        Ok(self
            .planners()?
            .iter()
            .flat_map(Planner::warnings)
            .collect())
    }

    /// Each batch gets its share of the whole budget that `budget` gives for it.
    pub fn nest(
        &self,
        budget: impl Fn(&Cutting) -> Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Nested>> {
        let weights: Vec<_> = self.batches.iter().map(Batch::pieces).collect();
        let mut nests = Vec::new();
        let mut sheets_before = 0;
        for (index, batch) in self.batches.iter().enumerate() {
            let budget = budget(&batch.cutting)
                .less(self.ordering_seconds())
                .share(&weights, index);
            let later_misfits = self.batches[index + 1..]
                .iter()
                .flat_map(|later| later.problem.misfits());
            let laid_out = self.lay_out(batch, &budget, warnings);
            let mut layout = Layout {
                has_siblings: self.batches.len() > 1,
                sheets_before,
                ..laid_out.map_err(|error| error.and(later_misfits))?
            };
            warnings.extend(self.hand_on_edits(batch, &mut layout.sheets));
            sheets_before += layout.sheets.len();
            nests.push(Nested {
                stock: batch.stock.clone(),
                folder: batch.folder.clone(),
                cutting: Cutting {
                    booking: batch.supplies.booking(&layout, &batch.folder),
                    ..batch.cutting.as_placed(&layout)
                },
                breakdowns: nest::replay(&batch.problem, &layout.sheets)
                    .map_err(Error::failed_check)?,
                layout,
                in_order: Vec::new(),
                sequence: Sequence::Best,
            });
        }
        Ok(nests)
    }

    /// Sheets that cannot be edited take none, as the operator could not take them back there.
    fn hand_on_edits(&self, batch: &Batch, sheets: &mut [Sheet]) -> Vec<Diagnostic> {
        let ids: FxHashSet<_> = batch.cutting.parts.iter().map(|part| &part.id).collect();
        let mut earlier = self.edited.clone();
        for sheet in &mut earlier {
            sheet.placements.retain(|at| ids.contains(&at.part));
        }
        if bar_to_editing(&batch.cutting).is_none() {
            return kept_edits::hand_on(&earlier, sheets, Turns::AreDropped);
        }
        let placements = sheets.iter_mut().flat_map(|sheet| &mut sheet.placements);
        placements.for_each(|at| at.by_hand = HandEdits::default());
        kept_edits::hand_on(&earlier, &mut [], Turns::AreDropped)
    }

    /// Unknown, and so none, where the nest chooses the quantities.
    fn ordering_seconds(&self) -> f64 {
        if self.settings.search.goal != Goal::All {
            return 0.0;
        }
        let parts = self.batches.iter().flat_map(|batch| &batch.cutting.parts);
        let contours: usize = parts
            .map(|part| part.quantity * part.shape.contours().count())
            .sum();
        ORDERING_SECONDS * contours as f64
    }

    fn lay_out(
        &self,
        batch: &Batch,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Layout> {
        let problem = &batch.problem;
        let technique = &self.settings.technique;
        if technique.as_drawn {
            return Ok(as_drawn::layout(&batch.cutting, &batch.supplies));
        }
        let mut lane = sequence::nest(batch, &self.settings, budget, warnings)
            .map_err(|error| lanes::explain(error, technique))
            .map_err(|error| owed::explain(error, &batch.cutting.parts, &self.settings))?;
        if problem.shares_edges {
            lane = nest::abut(problem, &lane, budget)?;
        }
        warnings.extend(left_out(problem, &lane));
        let whole = |sheet: &Sheet| {
            let height = batch.supplies.sheets[sheet.stock].height;
            batch
                .supplies
                .described(lanes::filled(sheet, height, technique))
        };
        Ok(Layout::new(
            batch
                .supplies
                .rack_first(&lane.sheets)
                .iter()
                .map(whole)
                .collect(),
        ))
    }
}

/// The machine must be able to do what the parts from the order book need, too.
fn check_from_book(
    request: &Request,
    batches: &[Batch],
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let parts = batches.iter().flat_map(|batch| &batch.cutting.parts);
    let from_book = parts.filter(|part| part.is_from_book());
    let from_book: Vec<_> = from_book.cloned().collect();
    let mut own = Vec::new();
    if !from_book.is_empty() {
        abilities::check(
            &request.settings,
            request.post.as_ref(),
            &from_book,
            &mut own,
        )?;
    }
    own.into_iter()
        .for_each(|warning| warn_once(warnings, warning));
    Ok(())
}

fn left_out(problem: &Problem, layout: &Layout) -> Vec<Diagnostic> {
    let placed = layout.quantities();
    let mut warnings = Vec::new();
    for item in &problem.items {
        let short = item
            .quantity
            .saturating_sub(placed.get(item.id.as_str()).copied().unwrap_or(0));
        if short > 0 {
            let message = text!("{} of {} found no room on the sheet", short, item.quantity);
            warnings.push(Diagnostic::left_out(message).within(Place::of_part(&item.id)));
        }
    }
    warnings
}
