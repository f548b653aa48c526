//! Which parts go on which of a nest's sheets: by due date, by order, or as they fit best.

use rustc_hash::FxHashMap;

use super::batch::Batch;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::Result;
use crate::model::{Date, Goal, Layout, OrderLine, Part, Sheet};
use crate::nest::{self, Budget, Problem, Turns};
use crate::settings::Settings;
use crate::words::count;

/// A nest in turns is many searches, and gets so many times the time of a free one.
const TURNS_WEIGHT: f64 = 2.0;
/// A nest that takes less than this share more stock than another is as good.
const SCATTER: f64 = 0.01;

/// Its sheets are in the order of cutting.
pub fn nest(
    batch: &Batch,
    settings: &Settings,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Layout> {
    let search = Search { batch, settings };
    let parts = &batch.cutting.parts;
    let by_date = turns(parts, false, due).filter(|_| !settings.orders.ignores_dates);
    let together = settings.orders.together.zip(by_order(parts));
    if settings.search.goal != Goal::All || (by_date.is_none() && together.is_none()) {
        return search.free(budget);
    }
    let budget = budget.afresh();
    let further = usize::from(by_date.is_some()) + usize::from(together.is_some());
    let weights = &[1.0, TURNS_WEIGHT, TURNS_WEIGHT][..=further];
    let mut best = search.free(&budget.share(weights, 0))?;
    if best.sheet_count() == 1 {
        let again = search.free(&budget.share(&[1.0, TURNS_WEIGHT * further as f64], 1))?;
        let rank = |layout: &Layout| (search.cost(layout), search.stock_taken(layout));
        let is_better = again.sheet_count() == 1 && rank(&again) < rank(&best);
        return Ok(if is_better { again } else { best });
    }
    if let Some(turns) = by_date {
        best = search.by_date(&turns, best, &budget.share(weights, 1), warnings);
    }
    if let Some((allowed, turns)) = together {
        let budget = budget.share(weights, further);
        best = search.together(&turns, allowed, best, &budget, warnings);
    }
    Ok(best)
}

/// Parts with no date come last.
fn due(part: &Part) -> (bool, Option<Date>) {
    let due = part.line.as_ref().and_then(|line| line.due);
    (due.is_none(), due)
}

/// By the earliest date of each order, and then as the job lists them.
fn by_order(parts: &[Part]) -> Option<Turns> {
    let key = |part: &Part| {
        part.line
            .as_ref()
            .filter(|line| line.has_order())
            .map(OrderLine::order_key)
    };
    let mut ranks = FxHashMap::default();
    for (place, part) in parts.iter().enumerate() {
        let rank = ranks.entry(key(part)).or_insert((due(part), place));
        rank.0 = rank.0.min(due(part));
    }
    turns(parts, true, |part| ranks[&key(part)])
}

/// `None` if all parts have the same rank.
fn turns<R: Ord>(parts: &[Part], keeps_together: bool, rank: impl Fn(&Part) -> R) -> Option<Turns> {
    let mut ranks: Vec<_> = parts.iter().map(&rank).collect();
    ranks.sort();
    ranks.dedup();
    let turn = |part: &Part| ranks.partition_point(|other| *other < rank(part));
    (ranks.len() > 1).then(|| Turns {
        of_items: parts.iter().map(turn).collect(),
        keeps_together,
    })
}

struct Search<'a> {
    batch: &'a Batch,
    settings: &'a Settings,
}

impl Search<'_> {
    fn problem(&self) -> &Problem {
        &self.batch.problem
    }

    /// On the least stock. The sheets with the most urgent parts come first, but the last stays last, as it has the offcut.
    fn free(&self, budget: &Budget) -> Result<Layout> {
        let mut layout = nest::nest(self.problem(), budget, self.settings.search.method)?;
        let urgency = |part: &Part| (due(part), part.priority.unwrap_or(u32::MAX));
        let parts = self.batch.cutting.parts.iter();
        let urgencies: FxHashMap<_, _> = parts.map(|part| (&part.id, urgency(part))).collect();
        if let Some((_, full)) = layout.sheets.split_last_mut() {
            full.sort_by_cached_key(|sheet| {
                sheet.placements.iter().map(|at| urgencies[&at.part]).min()
            });
        }
        Ok(layout)
    }

    fn in_turns(&self, turns: &Turns, budget: &Budget) -> Result<Layout> {
        nest::nest_in_turns(self.problem(), turns, budget, self.settings.search.method)
    }

    fn by_date(
        &self,
        turns: &Turns,
        free: Layout,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Layout {
        let dated = match self.in_turns(turns, budget) {
            Ok(dated) => dated,
            Err(error) => {
                warnings.push(Diagnostic::caution(text!(
                    "the dates are mixed on the sheets, since with the earlier ones first {}",
                    error.diagnostic().matter()
                )));
                return free;
            }
        };
        let excess = self.excess(&dated, &free);
        let [free_ends, dated_ends] =
            [&free, &dated].map(|layout| turns.ends(self.problem(), layout));
        if excess >= 0.0
            && free_ends
                .iter()
                .zip(&dated_ends)
                .all(|(free, dated)| free <= dated)
        {
            return free;
        }
        if excess > SCATTER {
            warnings.push(Diagnostic::caution(text!(
                "putting earlier dates first takes {}; to mix them, {pass} {by-date=no}",
                worded_cost(excess, &dated, &free)
            )));
        }
        dated
    }

    fn together(
        &self,
        turns: &Turns,
        allowed: f64,
        mixed: Layout,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Layout {
        let kept = match self.in_turns(turns, budget) {
            Ok(kept) => kept,
            Err(error) => {
                warnings.push(Diagnostic::caution(text!(
                    "the orders are not kept together, since then {}",
                    error.diagnostic().matter()
                )));
                return mixed;
            }
        };
        let excess = self.excess(&kept, &mixed);
        let cost = worded_cost(excess, &kept, &mixed);
        if excess <= allowed {
            warnings.push(Diagnostic::caution(text!(
                "keeping each order together takes {}",
                cost
            )));
            return kept;
        }
        warnings.push(Diagnostic::caution(text!(
            "the orders are not kept together, as that takes {}; to allow it, {pass} {}",
            cost,
            Text::remedy("together", (100.0 * (excess + SCATTER)).ceil())
        )));
        mixed
    }

    /// By which share `layout` takes more stock than `other`.
    fn excess(&self, layout: &Layout, other: &Layout) -> f64 {
        self.stock_taken(layout) / self.stock_taken(other) - 1.0
    }

    /// The cost of its sheets, less that of the unused end of the last.
    fn stock_taken(&self, layout: &Layout) -> f64 {
        let cost = |sheet: &Sheet| self.problem().sheets()[sheet.stock].cost;
        let items = self.problem().items.iter();
        let shapes: FxHashMap<_, _> = items.map(|item| (&item.id, &item.shape)).collect();
        let unused = |sheet: &Sheet| {
            let placed = sheet.placements.iter();
            let ends = placed.map(|at| {
                shapes[&at.part]
                    .outer()
                    .transformed(&at.transform())
                    .bounds()
                    .x1
            });
            cost(sheet) * (1.0 - ends.fold(0.0, f64::max) / sheet.width)
        };
        self.cost(layout) - layout.sheets.last().map_or(0.0, unused)
    }

    /// Of all its sheets, whole.
    fn cost(&self, layout: &Layout) -> f64 {
        let stock = self.problem().sheets();
        let cost = |sheet: &Sheet| stock[sheet.stock].cost * sheet.repeat as f64;
        layout.sheets.iter().map(cost).sum()
    }
}

fn worded_cost(excess: f64, layout: &Layout, other: &Layout) -> String {
    if excess <= 0.0 {
        return "no more stock".into();
    }
    let share = format!("{:.1}% more stock", 100.0 * excess);
    match [layout, other].map(Layout::sheet_count) {
        [own, others] if own == others => share,
        [own, others] => format!("{share}: {} against {others}", count(own, "sheet")),
    }
}
