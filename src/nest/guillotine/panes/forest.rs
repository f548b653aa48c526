//! Forest search: blocks are matched into larger blocks, level by level. Small ones must be tight, and large ones
//! rectangular. Sheets are then filled with the blocks' rectangles.
//!
//! The method is that of Han, Bennell, Zhao and Song (2013).

use fastrand::Rng;

use super::Panes;
use super::block::{Block, Match, Standard};
use crate::geometry::{Rect, Transform};
use crate::nest::budget::{Clock, Meter};
use crate::nest::guillotine::order::{Demand, SIZE_POWER};
use crate::nest::guillotine::outline::Turn;
use crate::nest::guillotine::plan::{Pattern, Plan, keep_better, layout, report};

/// For each round: the least score of a block, and the least fill of a sheet. The last round takes any sheet.
const ROUNDS: [(f64, f64); 5] = [
    (0.92, 0.9),
    (0.9, 0.86),
    (0.88, 0.8),
    (0.85, 0.7),
    (0.75, 0.0),
];
/// Over how many levels the weight turns from tightness to rectangularity.
const STEEPNESS: f64 = 3.0;
/// The levels grow until a run takes the time of one in so many.
const RUNS: f64 = 8.0;
/// Edges that differ more than this in length are not matched.
const LEAST_RATIO: f64 = 0.6;
/// No kind is in more than this many times its share of the blocks of a level.
const FAIR_SHARES: usize = 3;
const MOST_LEVELS: usize = 10;
/// A forest grows from at most this many kinds.
const MOST_KINDS: usize = 200;
/// So many blocks are tried as the first of a sheet.
const FIRST_BLOCKS: usize = 40;
/// Both ways of dividing the room beside a block are tried for this many blocks in a row.
const BRANCHING_DEPTH: usize = 5;

struct Run<'a> {
    kit: &'a Panes<'a>,
    order: &'a Demand,
    wanted: Vec<usize>,
    random: &'a mut Rng,
    work: u64,
}

/// Two blocks that can be joined.
struct Pairing<'b> {
    first: &'b Block,
    second: &'b Block,
    how: Match,
}

/// A block, and where it lies.
type Filling<'b> = Vec<(&'b Block, Transform)>;

/// Runs the method again and again, with as many blocks to a level as the time allows.
pub fn search(best: &mut Plan, kit: &Panes, order: &Demand, clock: &Clock) {
    let mut randoms: Vec<_> = (0..clock.threads())
        .map(|thread| clock.random(thread as u64))
        .collect();
    let mut width = 8.0;
    while !clock.is_past(clock.total()) {
        let started = clock.now();
        let plans = clock.round(&mut randoms, clock.total(), |random, meter| {
            Run {
                kit,
                order,
                wanted: order.kinds.iter().map(|kind| kind.quantity).collect(),
                random,
                work: 0,
            }
            .plan(width as usize, meter)
        });
        plans
            .into_iter()
            .flatten()
            .for_each(|plan| _ = keep_better(best, plan, order));
        report(best, order, clock);
        clock.show(|| layout(kit.problem, best));
        width = (width
            * (clock.total() / RUNS / (clock.now() - started))
                .sqrt()
                .clamp(0.7, 2.0))
        .clamp(8.0, 5000.0);
    }
}

impl Run<'_> {
    /// `None` if the time runs out.
    fn plan(&mut self, width: usize, meter: &mut Meter) -> Option<Plan> {
        let order = self.order;
        let mut plan = Plan::new();
        let mut round = if self.order.is_knapsack {
            ROUNDS.len() - 1
        } else {
            0
        };
        let mut uses = vec![0; order.rooms.len()];
        let shake = 0.04 * (self.random.f64() - 0.5);
        while self.wanted.iter().any(|&count| count > 0) {
            let (least_score, least_fill) = ROUNDS[round];
            let mut blocks = self.grow(least_score + shake, width, meter)?;
            let before = plan.len();
            blocks.sort_by(|a, b| self.merit(b).total_cmp(&self.merit(a)));
            while let Some(mut pattern) = self
                .sheet(&blocks, &uses)
                .filter(|own| least_fill == 0.0 || own.fill(order) >= least_fill + shake)
            {
                pattern.repeat_within(&mut self.wanted, order, &mut uses);
                plan.push(pattern);
                if order.is_knapsack {
                    return Some(plan);
                } else if meter.runs_out(std::mem::take(&mut self.work)) {
                    return None;
                }
                blocks.retain(|block| self.is_wanted(block.parts.iter()));
            }
            if plan.len() == before && round + 1 == ROUNDS.len() {
                return None;
            }
            round += usize::from(plan.len() == before);
        }
        Some(plan)
    }

    /// Its worth, less some for the waste in its rectangle.
    fn merit(&self, block: &Block) -> f64 {
        let worth: f64 = block
            .parts
            .iter()
            .map(|(kind, _)| self.order.kinds[*kind as usize].worth)
            .sum();
        worth * (block.area / block.turns[0].size.area()).powf(3.0)
    }

    fn is_wanted<'p>(&self, parts: impl Iterator<Item = &'p (u32, Transform)> + Clone) -> bool {
        parts.clone().all(|(kind, _)| {
            parts.clone().filter(|(other, _)| other == kind).count() <= self.wanted[*kind as usize]
        })
    }

    /// The blocks of all levels, with at most `width` to a level above the first.
    fn grow(&mut self, least_score: f64, width: usize, meter: &mut Meter) -> Option<Vec<Block>> {
        let kinds = (0..self.wanted.len() as u32).filter(|&kind| self.wanted[kind as usize] > 0);
        let mut levels = vec![
            Vec::new(),
            kinds
                .take(MOST_KINDS)
                .map(|kind| Block::single(self.kit, kind))
                .collect(),
        ];
        let mean = levels[1].iter().map(|block| block.area).sum::<f64>() / levels[1].len() as f64;
        let room = self
            .order
            .rooms
            .iter()
            .map(|room| room.area())
            .fold(0.0, f64::max);
        let top = ((room / mean) as usize).clamp(2, MOST_LEVELS);
        for level in 2..=top {
            let weight = 1.0 / (1.0 + (-(level as f64 - top as f64 / 2.0) / STEEPNESS).exp());
            let standard = Standard {
                weight: Some(weight),
                least_score,
                least_ratio: LEAST_RATIO,
            };
            let mut found = self.matches(&levels, standard, room, width, meter)?;
            self.keep_fair_shares(
                &mut found,
                2 + FAIR_SHARES * width * level / levels[1].len(),
            );
            let joined = |pair: &Pairing| pair.first.joined(pair.second, pair.how, self.kit);
            let blocks: Vec<_> = found.iter().take(width).map(joined).collect();
            self.work += 4000 * blocks.len() as u64;
            levels.push(blocks);
        }
        Some(levels.into_iter().flatten().collect())
    }

    /// The pairs of blocks that make up the next level and cover at most `room`, the best first.
    fn matches<'b>(
        &mut self,
        levels: &'b [Vec<Block>],
        mut standard: Standard,
        room: f64,
        width: usize,
        meter: &mut Meter,
    ) -> Option<Vec<Pairing<'b>>> {
        let level = levels.len();
        let best_first = |a: &Pairing, b: &Pairing| b.how.score.total_cmp(&a.how.score);
        let mut found = Vec::new();
        for lower in 1..=level / 2 {
            let partners = &levels[level - lower];
            for (i, first) in levels[lower].iter().enumerate() {
                // Within one level, each pair is tried only one way round.
                let tried = if 2 * lower == level { i } else { 0 };
                for second in &partners[tried..] {
                    if first.area + second.area <= room
                        && self.is_wanted(first.parts.iter().chain(&second.parts))
                        && let Some(how) =
                            first.best_match(second, self.kit, standard, &mut self.work)
                    {
                        found.push(Pairing { first, second, how });
                    }
                }
                if found.len() > 8 * width {
                    found.sort_by(best_first);
                    found.truncate(4 * width);
                    standard.least_score = found[4 * width - 1].how.score;
                }
                if meter.runs_out(std::mem::take(&mut self.work) + 30 * partners.len() as u64) {
                    return None;
                }
            }
        }
        found.sort_by(best_first);
        Some(found)
    }

    /// No few parts that go well with everything may crowd out the others.
    fn keep_fair_shares(&self, found: &mut Vec<Pairing>, share: usize) {
        let mut uses = vec![0; self.wanted.len()];
        found.retain(|pair| {
            let parts = pair.first.parts.iter().chain(&pair.second.parts);
            let kinds = parts.map(|(kind, _)| *kind as usize);
            let is_fair = kinds.clone().all(|kind| uses[kind] < share);
            if is_fair {
                kinds.for_each(|kind| uses[kind] += 1);
            }
            is_fair
        });
    }

    /// The best sheet that starts with one of the first blocks.
    fn sheet(&mut self, blocks: &[Block], uses: &[usize]) -> Option<Pattern<Transform>> {
        let order = self.order;
        let slack = self.kit.slack;
        let space = |room: usize| {
            Rect::new(
                0.0,
                0.0,
                order.rooms[room].size[0] + slack,
                order.rooms[room].size[1] + slack,
            )
        };
        let room = order.next_room(
            |room| uses[room],
            |room| {
                blocks
                    .first()
                    .is_some_and(|first| fitting(first, space(room)).next().is_some())
            },
        )?;
        let fillings: Vec<_> = (0..FIRST_BLOCKS.min(blocks.len()))
            .map(|first| self.fill(&blocks[first..], blocks, space(room), 0))
            .collect();
        let best = fillings
            .into_iter()
            .max_by(|a, b| self.worth(a).total_cmp(&self.worth(b)))?;
        let mut pattern = Pattern::new(room, Vec::new(), [0.0; 2]);
        best.iter()
            .for_each(|(block, by)| block.lay(by, &mut pattern.parts, &mut pattern.slants));
        let bounds = pattern.parts.iter().map(|(kind, by)| {
            self.kit.kinds[*kind as usize]
                .outline
                .transformed(by)
                .bounds()
        });
        pattern.extent = bounds.fold([0.0; 2], |[x, y], bounds| {
            [bounds.x1.max(x), bounds.y1.max(y)]
        });
        Some(pattern)
    }

    fn worth(&self, filling: &Filling) -> f64 {
        let power = if self.order.is_knapsack {
            1.0
        } else {
            SIZE_POWER
        };
        filling
            .iter()
            .flat_map(|(block, _)| &block.parts)
            .map(|(kind, _)| self.order.kinds[*kind as usize].worth.powf(power))
            .sum()
    }

    /// Puts the first of `firsts` that fits in the corner of `space`, and fills the two rectangles that it leaves.
    /// `wanted` is as it was afterwards.
    fn fill<'b>(
        &mut self,
        firsts: &'b [Block],
        blocks: &'b [Block],
        space: Rect,
        depth: usize,
    ) -> Filling<'b> {
        const DEEPEST: usize = 400;
        let usable = |block: &&Block| {
            block.area <= space.area()
                && fitting(block, space).next().is_some()
                && self.is_wanted(block.parts.iter())
        };
        let found = firsts.iter().find(usable).filter(|_| depth < DEEPEST);
        self.work += 6 * firsts.len() as u64;
        let Some(block) = found else {
            return Vec::new();
        };
        let mut best = Vec::new();
        let ways = fitting(block, space).flat_map(|turn| [(turn, true), (turn, false)]);
        let tried = match depth {
            0..2 => 4,
            2..BRANCHING_DEPTH => 2,
            _ => 1,
        };
        for (turn, is_upright) in ways.take(tried) {
            let x = space.x0 + turn.size.width;
            let y = space.y0 + turn.size.height;
            let right = Rect {
                x0: x + self.kit.problem.gap,
                ..space
            };
            let above = Rect {
                y0: y + self.kit.problem.gap,
                ..space
            };
            let mut spaces = if is_upright {
                [right, Rect { x1: x, ..above }]
            } else {
                [above, Rect { y1: y, ..right }]
            };
            spaces.sort_by(|a, b| b.area().total_cmp(&a.area()));
            let mut filling = vec![(
                block,
                turn.motion
                    .then(&Transform::shift((space.x0, space.y0).into())),
            )];
            for space in spaces {
                let kinds = || {
                    filling
                        .iter()
                        .flat_map(|(block, _)| &block.parts)
                        .map(|(kind, _)| *kind as usize)
                };
                kinds().for_each(|kind| self.wanted[kind] -= 1);
                let more = self.fill(blocks, blocks, space, depth + 1);
                kinds().for_each(|kind| self.wanted[kind] += 1);
                filling.extend(more);
            }
            if best.is_empty() || self.worth(&filling) > self.worth(&best) {
                best = filling;
            }
        }
        best
    }
}

fn fitting(block: &Block, space: Rect) -> impl Iterator<Item = &Turn> {
    block
        .turns
        .iter()
        .filter(move |turn| turn.size.width <= space.width() && turn.size.height <= space.height())
}
