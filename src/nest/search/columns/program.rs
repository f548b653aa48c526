//! The linear program of cutting stock: how often to cut each pattern, and what that makes each part worth.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

/// A sheet beyond those in stock costs this many of the dearest.
const OVERDRAFT: f64 = 100.0;

/// A pattern, as the program sees it.
pub struct Column<'a> {
    pub blank: usize,
    pub counts: &'a [usize],
}

/// A blank, as the program sees it.
pub struct Supply {
    /// As a share of the dearest.
    pub cost: f64,
    /// How many are in stock, unless there is no limit.
    pub held: Option<usize>,
}

pub struct LinearProgram<'a> {
    pub columns: Vec<Column<'a>>,
    /// A kind that no column has must have no demand.
    pub demand: &'a [usize],
    /// One for each blank.
    pub stock: Vec<Supply>,
}

fn solved(problem: &Problem, variables: &[Variable]) -> Option<Vec<f64>> {
    let solution = problem.solve().ok()?.into_solution().ok()?;
    Some(
        variables
            .iter()
            .map(|&variable| solution.var_value(variable).max(0.0))
            .collect(),
    )
}

impl LinearProgram<'_> {
    /// For each column, in fractions. `None` if the solver fails.
    pub fn repeats(&self) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let repeats: Vec<_> = self
            .columns
            .iter()
            .map(|column| problem.add_var(self.stock[column.blank].cost, (0.0, f64::INFINITY)))
            .collect();
        let terms = || self.columns.iter().zip(repeats.iter().copied());
        for (kind, &demand) in self
            .demand
            .iter()
            .enumerate()
            .filter(|(_, demand)| **demand > 0)
        {
            let made = terms()
                .filter(|(column, _)| column.counts[kind] > 0)
                .map(|(column, repeat)| (repeat, column.counts[kind] as f64));
            problem.add_constraint(made.collect::<Vec<_>>(), ComparisonOp::Ge, demand as f64);
        }
        for (blank, supply) in self.stock.iter().enumerate() {
            let Some(held) = supply.held else {
                continue;
            };
            let overdrawn = (problem.add_var(OVERDRAFT, (0.0, f64::INFINITY)), -1.0);
            let used = terms()
                .filter(|(column, _)| column.blank == blank)
                .map(|(_, repeat)| (repeat, 1.0));
            problem.add_constraint(
                used.chain([overdrawn]).collect::<Vec<_>>(),
                ComparisonOp::Le,
                held as f64,
            );
        }
        solved(&problem, &repeats)
    }

    /// For each kind: the solution of the dual program.
    pub fn prices(&self) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let prices: Vec<_> = self
            .demand
            .iter()
            .map(|&demand| {
                problem.add_var(
                    demand as f64,
                    (0.0, if demand > 0 { 2.0 * OVERDRAFT } else { 0.0 }),
                )
            })
            .collect();
        let scarcities: Vec<_> = self
            .stock
            .iter()
            .map(|supply| {
                supply
                    .held
                    .map(|held| problem.add_var(-(held as f64), (0.0, OVERDRAFT)))
            })
            .collect();
        for Column { blank, counts } in &self.columns {
            let worth = prices
                .iter()
                .zip(*counts)
                .filter(|(_, count)| **count > 0)
                .map(|(&price, &count)| (price, count as f64));
            let terms: Vec<_> = worth
                .chain(scarcities[*blank].map(|scarcity| (scarcity, -1.0)))
                .collect();
            problem.add_constraint(terms, ComparisonOp::Le, self.stock[*blank].cost);
        }
        solved(&problem, &prices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_add_up_to_the_cost_of_the_repeats() {
        let columns = [[3, 0], [0, 2], [2, 1]]
            .iter()
            .map(|counts| Column { blank: 0, counts })
            .collect();
        let program = LinearProgram {
            columns,
            demand: &[20, 14],
            stock: vec![Supply {
                cost: 1.0,
                held: None,
            }],
        };
        let round = |values: Vec<f64>| {
            values
                .iter()
                .map(|value| (value * 1e6).round() / 1e6)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            (
                round(program.repeats().unwrap()),
                round(program.prices().unwrap())
            ),
            (vec![0.0, 2.0, 10.0], vec![0.25, 0.5])
        );
    }
}
