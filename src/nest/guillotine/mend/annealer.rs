//! One step of ruin and recreate, and the rule that keeps or undoes it.

use fastrand::Rng;

use super::draft::Draft;
use super::{Board, Effort};
use crate::annealing;
use crate::nest::guillotine::order::Demand;

/// Against the area left out. With more, it would pay to leave a part off a sheet that it fits.
const OFFCUT_WEIGHT: f64 = 0.5;
/// A step ruins at most this many sheets.
const MOST_RUINS: usize = 3;
/// Parts go back largest first, with their sizes blurred by up to this share.
const MOST_NOISE: f64 = 0.7;
/// Better offcuts seldom make up for this share of a sheet left out.
const HOPELESS: f64 = 0.03;

pub struct Annealer<'a, B: Board> {
    order: &'a Demand,
    kit: &'a B::Kit,
    pub effort: Effort,
    /// For each kind: what it costs to leave one out, as a share of a sheet.
    prices: Vec<f64>,
    sheet_area: f64,
    /// The sheets that this step has changed, as they were.
    before: Vec<(usize, B)>,
    /// The parts to put back: each with its rank, and whether it has just been taken off.
    queue: Vec<(f64, u32, bool)>,
    taken: Vec<u32>,
}

impl<'a, B: Board> Annealer<'a, B> {
    pub fn new(order: &'a Demand, kit: &'a B::Kit, random: Rng) -> Self {
        Self {
            order,
            kit,
            effort: Effort::new(random),
            prices: Vec::new(),
            sheet_area: 1.0,
            before: Vec::new(),
            queue: Vec::new(),
            taken: Vec::new(),
        }
    }

    /// Starts afresh on the sheets of `draft`.
    pub fn reset(&mut self, draft: &Draft<B>) {
        let areas = draft
            .sheets
            .iter()
            .map(|(_, board)| board.room()[0] * board.room()[1]);
        self.sheet_area = areas.fold(0.0, f64::max);
        let placed = draft
            .sheets
            .iter()
            .flat_map(|(_, board)| board.kinds())
            .map(|kind| self.order.kinds[kind as usize]);
        let (worth, area) = placed.fold((f64::MIN_POSITIVE, f64::MIN_POSITIVE), |sums, kind| {
            (sums.0 + kind.worth, sums.1 + kind.area)
        });
        self.prices = self
            .order
            .kinds
            .iter()
            .map(|kind| kind.worth / worth * area / self.sheet_area)
            .collect();
    }

    /// The same, with what it costs to leave out one of each kind.
    pub fn reset_with_prices(&mut self, draft: &Draft<B>, prices: Vec<f64>) {
        self.reset(draft);
        self.prices = prices;
    }

    /// Whether the step was kept.
    pub fn step(&mut self, draft: &mut Draft<B>, temperature: f64) -> bool {
        self.effort.blinks = true;
        self.ruin(draft);
        let price = |prices: &[f64], left: &[u32]| {
            left.iter().map(|&kind| prices[kind as usize]).sum::<f64>()
        };
        let bearable = price(&self.prices, &draft.left)
            + annealing::allowance(temperature, self.effort.random.f64());
        let is_kept = self.recreate(draft, bearable) && {
            let gained: f64 = self
                .before
                .iter()
                .map(|(i, old)| draft.sheets[*i].1.offcuts() - old.offcuts())
                .sum();
            price(&self.prices, &self.taken) - OFFCUT_WEIGHT * gained / self.sheet_area.powi(2)
                <= bearable
        };
        if is_kept {
            std::mem::swap(&mut draft.left, &mut self.taken);
            self.before.clear();
        }
        self.before
            .drain(..)
            .for_each(|(i, old)| draft.sheets[i].1 = old);
        self.effort.work += 300 + 20 * self.queue.len() as u64;
        is_kept
    }

    fn ruin(&mut self, draft: &mut Draft<B>) {
        self.taken.clear();
        for _ in 0..self.effort.random.usize(1..=MOST_RUINS) {
            let [a, b] = [(); 2].map(|()| self.effort.random.usize(..draft.sheets.len()));
            let is_roomier = draft.sheets[b].1.offcuts() > draft.sheets[a].1.offcuts();
            let i = if is_roomier && self.effort.random.bool() {
                b
            } else {
                a
            };
            self.keep(draft, i);
            draft.sheets[i]
                .1
                .ruin(self.kit, &mut self.taken, &mut self.effort);
        }
    }

    /// Leaves in `taken` the parts that find no place. Gives up once they cost far more than is `bearable`.
    fn recreate(&mut self, draft: &mut Draft<B>, bearable: f64) -> bool {
        let random = &mut self.effort.random;
        let noise = MOST_NOISE * random.f64();
        let is_by_density = self.order.is_knapsack && random.f64() > 0.5;
        let parts = self
            .taken
            .iter()
            .map(|&kind| (kind, true))
            .chain(draft.left.iter().map(|&kind| (kind, false)));
        self.queue.clear();
        self.queue.extend(parts.map(|(kind, is_fresh)| {
            let price = self.prices[kind as usize];
            let area = self.order.kinds[kind as usize].area;
            let rank = if is_by_density { price / area } else { price };
            (rank * (1.0 - noise * random.f64()), kind, is_fresh)
        }));
        self.queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        self.taken.clear();
        let ruined = self.before.len();
        let mut unplaced = 0.0;
        for next in 0..self.queue.len() {
            let (_, kind, is_fresh) = self.queue[next];
            // What had no place before can have found one only on a ruined sheet.
            let found = if is_fresh {
                draft.best_spot(0..draft.sheets.len(), self.kit, kind, &mut self.effort)
            } else {
                draft.best_spot(
                    self.before[..ruined].iter().map(|(i, _)| *i),
                    self.kit,
                    kind,
                    &mut self.effort,
                )
            };
            if let Some((i, spot)) = found {
                self.keep(draft, i);
                draft.sheets[i]
                    .1
                    .put(self.kit, kind, spot, &mut self.effort);
            } else {
                self.taken.push(kind);
                unplaced += self.prices[kind as usize];
                if unplaced > bearable + HOPELESS {
                    return false;
                }
            }
        }
        true
    }

    fn keep(&mut self, draft: &Draft<B>, i: usize) {
        if self.before.iter().all(|(kept, _)| *kept != i) {
            self.before.push((i, draft.sheets[i].1.clone()));
        }
    }
}
