//! The patterns found so far, and the search for better ones.

use super::first_patterns::{grid, mixed};
use super::program::{Column, LinearProgram, Supply};
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::{Catalogue, PartKind};
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::problem::verify::Verifier;
use crate::nest::search::knapsack::{Modules, Wants, enrich, lattice};
use crate::nest::search::overlap::Separator;

/// Prices are worked out anew about this often in a search, but no more often than every so many seconds.
const ROUNDS: f64 = 250.0;
const SHORTEST_ROUND: f64 = 0.02;
/// The prices that the search sees move this far towards the program's in each round, which keeps them from swinging.
const PRICE_STEP: f64 = 0.12;
/// This share of the searches starts from modules or a lattice.
const PATTERNED_STARTS: f64 = 0.1;
/// This share starts from an empty sheet.
const EMPTY_STARTS: f64 = 0.05;
/// Patterns beyond so many for each kind are dropped, the longest unused first.
const MOST_FOR_A_KIND: usize = 12;

#[derive(Clone)]
pub struct Pattern {
    pub bin: Bin,
    pub counts: Vec<usize>,
    /// How often the program cuts it.
    pub repeats: f64,
    last_used: usize,
}

impl Pattern {
    /// Whether the program cuts it, beyond the solver's rounding.
    pub fn is_used(&self) -> bool {
        self.repeats > 1e-6
    }
}

pub struct Pool<'a> {
    catalogue: &'a Catalogue<'a>,
    pub patterns: Vec<Pattern>,
    /// What is still to be cut, and what is still in stock.
    pub demand: Vec<usize>,
    pub stock: Vec<usize>,
    prices: Vec<f64>,
    round: usize,
}

impl<'a> Pool<'a> {
    /// With a grid of each kind, and sheets that hold each kind's share of the order.
    pub fn new(
        catalogue: &'a Catalogue<'a>,
        workers: &mut [(Separator, Modules)],
        until: f64,
        clock: &Clock,
    ) -> Self {
        let is_plain = |&blank: &usize| {
            let own = &catalogue.blanks[blank];
            own.quantity > 0 && own.obstacles.is_empty()
        };
        let plain: Vec<_> = (0..catalogue.blanks.len()).filter(is_plain).collect();
        let mut pool = Self::empty(catalogue, &plain);
        let wants = pool.wants();
        for blank in plain {
            for &kind in &wants.order {
                if let Some(bin) = grid(blank, kind, wants.most[kind as usize], catalogue) {
                    pool.add(bin, &wants);
                }
            }
            let mixed = clock.round(workers, until, |(separator, _), meter| {
                mixed(blank, &wants, separator, meter)
            });
            for bin in mixed {
                pool.add(bin, &wants);
            }
        }
        pool
    }

    /// Parts that fit none of the `plain` blanks are left to the remainder. The others are priced by their size.
    fn empty(catalogue: &'a Catalogue<'a>, plain: &[usize]) -> Self {
        let blanks = || plain.iter().map(|&blank| &catalogue.blanks[blank]);
        let dearest = blanks().map(|blank| blank.cost).fold(0.0, f64::max);
        let rate = blanks()
            .map(|blank| blank.cost / blank.area)
            .fold(f64::INFINITY, f64::min);
        let demand = |(kind, own): (u32, &PartKind)| {
            let fits = plain.iter().any(|&blank| catalogue.takes(blank, kind));
            if fits { own.quantity } else { 0 }
        };
        let price = |kind: &PartKind| kind.size * kind.size * rate / dearest;
        Self {
            catalogue,
            patterns: Vec::new(),
            demand: (0..).zip(catalogue.parts()).map(demand).collect(),
            stock: catalogue
                .blanks
                .iter()
                .map(|blank| blank.quantity)
                .collect(),
            prices: catalogue.parts().iter().map(price).collect(),
            round: 0,
        }
    }

    pub fn wants(&self) -> Wants<'a> {
        Wants::new(self.catalogue, self.prices.clone(), self.demand.clone())
    }

    fn add(&mut self, bin: Bin, wants: &Wants) {
        let counts = wants.counts(&bin);
        let holds = |pattern: &Pattern| {
            pattern.bin.blank == bin.blank
                && pattern
                    .counts
                    .iter()
                    .zip(&counts)
                    .all(|(own, new)| own >= new)
        };
        if !bin.pieces.is_empty() && !self.patterns.iter().any(holds) && self.is_valid(&bin) {
            self.patterns.push(Pattern {
                bin,
                counts,
                repeats: 0.0,
                last_used: self.round,
            });
        }
    }

    /// The program would favour a pattern that gains by an overlap, and there is no other layout to fall back on.
    fn is_valid(&self, bin: &Bin) -> bool {
        let found = Verifier::new(self.catalogue.problem).check(&bin.to_sheet(self.catalogue));
        debug_assert_eq!(found, Ok(()), "a search left an invalid pattern");
        found.is_ok()
    }

    /// Takes `times` of a pattern off the demand and the stock.
    pub fn cut(&mut self, pattern: &Pattern, times: usize) {
        self.demand
            .iter_mut()
            .zip(&pattern.counts)
            .for_each(|(demand, count)| *demand -= count * times);
        self.stock[pattern.bin.blank] -= times;
    }

    /// Takes from every pattern the parts that are no longer wanted.
    pub fn trim(&mut self) {
        let wants = self.wants();
        let mut old = std::mem::take(&mut self.patterns);
        old.sort_by_key(|pattern| std::cmp::Reverse(pattern.bin.pieces.len()));
        old.into_iter()
            .for_each(|pattern| self.add(wants.trimmed(pattern.bin), &wants));
    }

    /// Sets each pattern's repeats, and moves the prices. `None` if the solver fails.
    pub fn solve(&mut self) -> Option<()> {
        let blanks = &self.catalogue.blanks;
        let dearest = self
            .patterns
            .iter()
            .map(|pattern| blanks[pattern.bin.blank].cost)
            .fold(0.0, f64::max);
        let columns = self.patterns.iter().map(|pattern| Column {
            blank: pattern.bin.blank,
            counts: &pattern.counts,
        });
        let stock = blanks.iter().zip(&self.stock).map(|(blank, &held)| Supply {
            cost: blank.cost / dearest,
            held: (blank.quantity < usize::MAX).then_some(held),
        });
        let program = LinearProgram {
            columns: columns.collect(),
            demand: &self.demand,
            stock: stock.collect(),
        };
        let repeats = program.repeats()?;
        let prices = program.prices()?;
        self.prices
            .iter_mut()
            .zip(prices)
            .for_each(|(own, new)| *own += PRICE_STEP * (new - *own));
        self.round += 1;
        for (pattern, repeats) in self.patterns.iter_mut().zip(repeats) {
            pattern.repeats = repeats;
            if pattern.is_used() {
                pattern.last_used = self.round;
            }
        }
        self.patterns
            .sort_by_key(|pattern| std::cmp::Reverse(pattern.last_used));
        self.patterns
            .truncate(MOST_FOR_A_KIND * (self.demand.len() + blanks.len()));
        Some(())
    }

    /// Looks for patterns that are worth more at the present prices, until the time `until`. It ends solved.
    pub fn search(
        &mut self,
        workers: &mut [(Separator, Modules)],
        is_quick: bool,
        until: f64,
        clock: &Clock,
    ) -> Option<()> {
        self.solve()?;
        let pieces = self
            .patterns
            .iter()
            .map(|pattern| pattern.bin.pieces.len())
            .max()? as f64;
        let length = (clock.total() / ROUNDS)
            .max(SHORTEST_ROUND)
            .max(3e-4 * pieces);
        while !clock.is_past(until) {
            let wants = self.wants();
            let solving = 300 * self.patterns.len() * self.demand.len();
            let found = clock.round(
                workers,
                until.min(clock.now() + length),
                |(separator, modules), meter| {
                    meter.runs_out(solving as u64);
                    self.improved(&wants, is_quick, separator, modules, meter)
                },
            );
            found.into_iter().for_each(|bin| self.add(bin, &wants));
            self.solve()?;
            if !is_quick {
                self.report(&wants, clock);
            }
        }
        Some(())
    }

    fn report(&self, wants: &Wants, clock: &Clock) {
        clock.show(|| {
            let used = self.patterns.iter().filter(|pattern| pattern.repeats > 0.5);
            let bins = used.map(|pattern| pattern.bin.clone()).collect();
            Packing { bins }.to_layout(self.catalogue)
        });
        let area =
            |pattern: &Pattern| pattern.repeats * self.catalogue.blanks[pattern.bin.blank].area;
        let sheets: f64 = self.patterns.iter().map(|pattern| pattern.repeats).sum();
        let stock: f64 = self.patterns.iter().map(area).sum();
        clock.report(sheets.ceil() as usize, wants.area() / stock);
    }

    /// One thread's round: a pattern of the pool or a fresh sheet, made richer at the present prices.
    fn improved(
        &self,
        wants: &Wants,
        is_quick: bool,
        separator: &mut Separator,
        modules: &mut Modules,
        meter: &mut Meter,
    ) -> Bin {
        let random = separator.random();
        // A pattern that is cut often is the more worth improving.
        let drawn = |pattern: &&Pattern| (random.f64() * (pattern.repeats.sqrt() + 0.02)).to_bits();
        let mut bin = self
            .patterns
            .iter()
            .max_by_key(drawn)
            .map_or(Bin::empty(0), |pattern| pattern.bin.clone());
        match random.f64() {
            _ if is_quick => bin = wants.topped_up(&bin, separator.fields(), meter),
            chance if chance < PATTERNED_STARTS / 2.0 => {
                return modules.best_sheet(bin.blank, wants, separator, meter);
            }
            chance if chance < PATTERNED_STARTS => {
                return lattice(bin.blank, wants, separator, meter);
            }
            chance if chance < PATTERNED_STARTS + EMPTY_STARTS => {
                let others = self.patterns[random.usize(..self.patterns.len())].bin.blank;
                bin = wants.topped_up(&Bin::empty(others), separator.fields(), meter);
            }
            _ => {}
        }
        enrich(&mut bin, wants, 0.5, separator, meter);
        bin
    }
}
