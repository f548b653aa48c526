//! What the order book has to say to a new nest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::book::{IS_OPEN, orders_named, orders_where};
use super::database::Rack;
use super::lines::stored_part;
use super::plans::planned_in;
use crate::error::Result;
use crate::model::{OrderLine, Part, SAME_THICKNESS, material_name};
use crate::settings::orders::Owed;

/// A line of the book, as it would be without the plans that the new nest replaces.
#[derive(Clone, Debug)]
pub struct OwedLine {
    /// As it was last ordered.
    pub part: Part,
    pub line: OrderLine,
    pub material: String,
    pub thickness: f64,
    pub cut: usize,
    pub planned: usize,
    /// The names of the plans that hold those.
    pub plans: Vec<String>,
    /// How many the nest is to take, even if the job does not list it.
    pub wanted: usize,
    /// Whether the job asked for those, and does not only take them along as scrapped.
    pub is_asked_for: bool,
}

impl OwedLine {
    pub fn is_of(&self, material: &str, thickness: f64) -> bool {
        self.material == material_name(material)
            && (self.thickness / thickness - 1.0).abs() <= SAME_THICKNESS
    }
}

impl Rack {
    /// The lines of the orders with these `keys`, and those that are `wanted`. `replaced` has the ids of jobs.
    pub fn owed(
        &self,
        keys: &FxHashSet<String>,
        wanted: &[Owed],
        replaced: &[String],
    ) -> Result<Vec<OwedLine>> {
        // All that is read belongs to one moment.
        let connection = &self.connection.unchecked_transaction()?;
        let mut named = FxHashSet::default();
        for own in wanted {
            if let Owed::Order(name) = own {
                named.extend(orders_named(connection, name)?.iter().map(|order| order.id));
            }
        }
        let takes_scrapped = !wanted.contains(&Owed::None);
        let own_plans = self.planned_by(replaced)?;
        let condition = format!(
            "key IN (SELECT value FROM json_each(?)) OR id IN (SELECT of_order FROM lines WHERE {IS_OPEN})"
        );
        let listed = serde_json::Value::from_iter(keys.iter().cloned()).to_string();
        let mut owed = Vec::new();
        for order in orders_where(connection, &condition, [listed])? {
            let is_listed = keys.contains(&order.heading().order_key());
            let is_asked_for = wanted.contains(&Owed::All) || named.contains(&order.id);
            for line in &order.lines {
                let counts = line.counts;
                let own = own_plans.get(&line.id).copied().unwrap_or(0);
                let planned = counts.planned.saturating_sub(own);
                let waiting = if line.is_cancelled {
                    0
                } else {
                    counts.waiting + own
                };
                let wanted = match (is_asked_for, takes_scrapped) {
                    (true, _) => waiting,
                    (false, true) => waiting.min(counts.scrapped),
                    (false, false) => 0,
                };
                if wanted == 0 && !is_listed {
                    continue;
                }
                owed.push(OwedLine {
                    part: stored_part(connection, line.id)?,
                    line: OrderLine {
                        name: line.name.clone(),
                        due: line.due,
                        quantity: Some(counts.ordered),
                        is_from_book: true,
                        ..order.heading()
                    },
                    material: line.material.clone(),
                    thickness: line.thickness,
                    cut: counts.cut,
                    planned,
                    plans: planned_in(connection, line.id, replaced)?,
                    wanted,
                    is_asked_for,
                });
            }
        }
        Ok(owed)
    }

    /// For each line, how many of its pieces these jobs have planned.
    fn planned_by(&self, jobs: &[String]) -> Result<FxHashMap<i64, usize>> {
        let mut query = self.connection.prepare(
            "SELECT line, sum(count * runs_left) FROM plans JOIN planned ON plan = id
             WHERE job IN (SELECT value FROM json_each(?)) AND NOT is_released GROUP BY line",
        )?;
        let jobs = serde_json::Value::from(jobs).to_string();
        let rows = query.query_map([jobs], |row| {
            Ok((row.get(0)?, row.get::<_, u32>(1)? as usize))
        })?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }
}
