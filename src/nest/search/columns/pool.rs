//! The patterns found so far, and the search for better ones.

use super::program::{Column, LinearProgram};
use crate::geometry::Point;
use crate::nest::budget::{Clock, Meter};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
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
        let kinds = catalogue.parts();
        let plain = || {
            catalogue
                .blanks
                .iter()
                .enumerate()
                .filter(|(_, blank)| blank.quantity > 0 && blank.obstacles.is_empty())
        };
        let (dearest, rate) = plain().fold(
            (0.0, f64::INFINITY),
            |(most, least): (f64, f64), (_, blank)| {
                (most.max(blank.cost), least.min(blank.cost / blank.area))
            },
        );
        let mut pool = Self {
            patterns: Vec::new(),
            demand: (0..)
                .zip(kinds)
                .map(|(kind, own)| {
                    if plain().any(|(blank, _)| catalogue.takes(blank, kind)) {
                        own.quantity
                    } else {
                        0
                    }
                })
                .collect(),
            stock: catalogue
                .blanks
                .iter()
                .map(|blank| blank.quantity)
                .collect(),
            prices: kinds
                .iter()
                .map(|kind| kind.size * kind.size * rate / dearest)
                .collect(),
            round: 0,
            catalogue,
        };
        let wants = pool.wants();
        let area = pool.wants().area();
        for (blank, own) in plain() {
            let grids = wants
                .order
                .iter()
                .filter_map(|&kind| grid(blank, kind, wants.most[kind as usize], catalogue));
            grids.for_each(|bin| pool.add(bin, &wants));
            let mixed = clock.round(workers, until, |(separator, _), meter| {
                let share = |&demand: &usize| {
                    (demand as f64 * own.area / area * 0.85 + separator.random().f64()) as usize
                };
                let fair = Wants::new(
                    catalogue,
                    wants.values.clone(),
                    wants
                        .most
                        .iter()
                        .map(share)
                        .zip(&wants.most)
                        .map(|(fair, &most)| fair.min(most))
                        .collect(),
                );
                wants.topped_up(
                    &fair.topped_up(&Bin::empty(blank), separator.fields(), meter),
                    separator.fields(),
                    meter,
                )
            });
            mixed.into_iter().for_each(|bin| pool.add(bin, &wants));
        }
        pool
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
        let program = LinearProgram {
            columns: self
                .patterns
                .iter()
                .map(|pattern| Column {
                    blank: pattern.bin.blank,
                    counts: &pattern.counts,
                })
                .collect(),
            demand: &self.demand,
            stock: blanks
                .iter()
                .zip(&self.stock)
                .map(|(blank, &held)| {
                    (
                        blank.cost / dearest,
                        (blank.quantity < usize::MAX).then_some(held),
                    )
                })
                .collect(),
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
            pattern.last_used = if repeats > 1e-6 {
                self.round
            } else {
                pattern.last_used
            };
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
            let total = |of: &dyn Fn(&Bin) -> f64| {
                self.patterns
                    .iter()
                    .map(|pattern| pattern.repeats * of(&pattern.bin))
                    .sum::<f64>()
            };
            if !is_quick {
                let used = self
                    .patterns
                    .iter()
                    .filter(|pattern| pattern.repeats > 0.5)
                    .map(|pattern| pattern.bin.clone());
                clock.show(|| {
                    Packing {
                        bins: used.collect(),
                    }
                    .to_layout(self.catalogue)
                });
                clock.report(
                    total(&|_| 1.0).ceil() as usize,
                    wants.area() / total(&|bin| self.catalogue.blanks[bin.blank].area),
                );
            }
        }
        Some(())
    }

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

/// As many of a kind's boxes as fit in rows, up to `most`.
fn grid(blank: usize, kind: u32, most: usize, catalogue: &Catalogue) -> Option<Bin> {
    let room = catalogue.blanks[blank].size;
    let gap = catalogue.problem.gap;
    let counts = |&pose: &u32| {
        let size = catalogue.pose(pose).bounds.size();
        [(room.width, size.width), (room.height, size.height)]
            .map(|(room, side)| ((room + gap + catalogue.slack) / (side + gap)) as usize)
    };
    let pose = catalogue.kinds[kind as usize]
        .poses
        .clone()
        .max_by_key(|pose| counts(pose)[0].saturating_mul(counts(pose)[1]))?;
    let bounds = catalogue.pose(pose).bounds;
    let [across, up] = counts(&pose);
    let at = |i: usize| {
        Point::new(
            (i / up) as f64 * (bounds.width() + gap) - bounds.x0,
            (i % up) as f64 * (bounds.height() + gap) - bounds.y0,
        )
    };
    Some(Bin {
        blank,
        pieces: (0..across.saturating_mul(up).min(most))
            .map(|i| PosedPart { pose, at: at(i) })
            .collect(),
    })
}
