//! Decides how each sheet of a nest is cut, and makes the moves of that.

mod offcut_label;
mod offcuts;
mod pierce_time;

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nested::Nested;
use crate::error::Result;
use crate::model::{Abilities, Part, Sheet};
use crate::parallel;
use crate::post::Post;
use crate::settings::Cutting;
use crate::toolpath::{Planner, Sequence, Toolpath};
use offcuts::Leavings;
pub use offcuts::sawn_offcuts;

/// One sheet, ready to be posted.
#[derive(Clone, Debug)]
pub struct PlannedSheet {
    /// Which of its nest's sheets it is.
    pub index: usize,
    /// As it will be stored: with its pieces numbered and in the order of cutting, its cut plan, and its offcuts.
    pub sheet: Sheet,
    pub toolpath: Toolpath,
    /// `None` for the sheet's own program.
    pub occasion: Option<Occasion>,
}

/// What a program is for that is run once, on a sheet that lies on the table.
#[derive(Clone, Debug, Default)]
pub struct Occasion {
    /// How many of the sheet's pieces are cut already.
    pub done: usize,
    /// What follows the sheet's number in the program's title, and in its file's name.
    pub title: String,
    pub stem: String,
}

/// For what the post can do, and at the pace of its machine.
pub fn planner<'a>(cutting: &'a Cutting, post: Option<&Post>) -> Result<Planner<'a>> {
    Planner::new(cutting, abilities(cutting, post))
}

/// The same for just one sheet, which is quicker to make.
pub fn planner_of_sheet<'a>(
    cutting: &'a Cutting,
    post: Option<&Post>,
    sheet: &Sheet,
) -> Result<Planner<'a>> {
    let ids: FxHashSet<_> = sheet.placements.iter().map(|at| &at.part).collect();
    Planner::of_some(cutting, abilities(cutting, post), |part| {
        ids.contains(&part.id)
    })
}

fn abilities(cutting: &Cutting, post: Option<&Post>) -> Abilities {
    let abilities = |post: &Post| Abilities {
        pierce_seconds: pierce_time::pierce_seconds(post, cutting),
        changes_tools: post.changes_tools(&cutting.technique),
        ..post.abilities()
    };
    post.map(abilities).unwrap_or_default()
}

/// Every sheet, in the layout's order.
pub fn plan(nest: &Nested, planner: &Planner, threads: usize) -> Vec<PlannedSheet> {
    let sheets = NestPlanner::new(nest, planner);
    for_each_sheet(nest, threads, |index| {
        sheets.plan(index, nest.sequence_of(index), threads)
    })
}

/// Does `work` for the index of each sheet. Those with most edges are begun first, so that none is left to run alone.
pub fn for_each_sheet<T: Send>(
    nest: &Nested,
    threads: usize,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let parts = nest.cutting.parts.iter();
    let edges: FxHashMap<_, _> = parts
        .map(|part| (&part.id, part.shape.edges().count()))
        .collect();
    let sheets = &nest.layout.sheets;
    let mut indices: Vec<_> = (0..sheets.len()).collect();
    indices.sort_by_cached_key(|&index| {
        Reverse(
            sheets[index]
                .placements
                .iter()
                .map(|at| edges[&at.part])
                .sum::<usize>(),
        )
    });
    let mut done = parallel::map(&indices, threads, |&index| (index, work(index)));
    done.sort_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}

/// Plans the sheets of one nest, and holds what they share.
pub struct NestPlanner<'a, 'p> {
    nest: &'a Nested,
    planner: &'a Planner<'p>,
    parts: FxHashMap<&'a str, &'a Part>,
    /// On all its different sheets.
    pieces: usize,
}

impl<'a, 'p> NestPlanner<'a, 'p> {
    pub fn new(nest: &'a Nested, planner: &'a Planner<'p>) -> Self {
        let parts = nest.cutting.parts.iter();
        let sheets = nest.layout.sheets.iter();
        Self {
            nest,
            planner,
            parts: parts.map(|part| (part.id.as_str(), part)).collect(),
            pieces: sheets.map(|sheet| sheet.placements.len()).sum(),
        }
    }

    /// The sheet gets its share of the `threads` that work on the whole nest.
    pub fn plan(&self, index: usize, sequence: Sequence, threads: usize) -> PlannedSheet {
        let sheets = &self.nest.layout.sheets;
        let threads = threads.div_ceil(sheets.len());
        let mut toolpath =
            self.planner
                .plan((index + 1, &sheets[index]), self.pieces, sequence, threads);
        let mut sheet = sheets[index].in_order(&toolpath.order);
        let leavings = Leavings {
            nest: self.nest,
            parts: &self.parts,
            index,
        };
        leavings.settle(&mut sheet, &mut toolpath, self.planner);
        for at in &mut sheet.placements {
            let line = self.parts[at.part.as_str()].line.as_ref();
            at.order = line
                .map(|line| line.order().to_owned())
                .filter(|order| !order.is_empty());
        }
        toolpath.renumber();
        sheet.plan = self.planner.stored(&toolpath, &sheet);
        PlannedSheet {
            index,
            sheet,
            toolpath,
            occasion: None,
        }
    }
}
