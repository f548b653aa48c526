//! Builds patterns from the bottom up: any two blocks side by side make a larger one. Of each size class, only those
//! with the best bound on a whole sheet go on (the bound of Viswanathan and Bagchi 1993, in a beam). A pass that has
//! dropped none proves its result the best. PackingSolver joins blocks in the same way.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::outlook::Outlook;
use super::tally::Tallies;
use super::{BoxPlace, Boxes};
use crate::nest::budget::Meter;
use crate::nest::guillotine::order::{OrderKind, Sides};

/// Blocks are classed by area.
const CLASSES: usize = 128;
/// A full class holds about this many sizes or more.
const LEAST_VARIETY: usize = 16;

#[derive(Clone, Copy)]
struct Block {
    size: Sides,
    worth: f64,
    capped: [f32; 2],
    /// The same for all blocks of the same parts.
    key: u64,
    made: Made,
}

#[derive(Clone, Copy)]
enum Made {
    Single { kind: u32, turn: u32 },
    Joined { halves: [u32; 2], axis: u8 },
}

/// A block as a partner along one axis.
#[derive(Clone, Copy)]
struct Partner {
    length: f64,
    breadth: f64,
    capped: [f32; 2],
    block: u32,
}

/// The blocks of one class that wait their turn, each after its bound, and the bound that another must beat.
#[derive(Clone, Default)]
struct Pool {
    waiting: Vec<(f32, Block)>,
    bar: f32,
}

pub struct Pass<'a> {
    kit: &'a Boxes,
    outlook: &'a Outlook,
    room: Sides,
    width: usize,
    /// The first is empty, so that they are numbered like their tallies.
    blocks: Vec<Block>,
    tallies: Tallies,
    /// For each axis and each cell of breadth, by rising length.
    partners: [Vec<Vec<Partner>>; 2],
    pools: Vec<Pool>,
    record: f64,
    best: Option<Block>,
    pub has_dropped: bool,
}

impl<'a> Pass<'a> {
    /// It keeps `width` blocks of each class, and looks for more worth than `record`.
    pub fn new(
        kit: &'a Boxes,
        kinds: &[OrderKind],
        outlook: &'a Outlook,
        room: Sides,
        width: usize,
        record: f64,
    ) -> Self {
        let empty = Block {
            size: [0.0; 2],
            worth: 0.0,
            capped: [0.0; 2],
            key: 0,
            made: Made::Single { kind: 0, turn: 0 },
        };
        Self {
            blocks: vec![empty],
            tallies: Tallies::new(kinds.iter().map(|kind| kind.quantity)),
            partners: [1, 0].map(|across| vec![Vec::new(); outlook.grid.last[across] + 1]),
            pools: vec![Pool::default(); CLASSES],
            best: None,
            has_dropped: false,
            kit,
            outlook,
            room,
            width,
            record,
        }
    }

    /// The widest pass whose blocks fit in `bytes`.
    pub fn widest(kinds: &[OrderKind], bytes: usize) -> usize {
        let tally = Tallies::new(kinds.iter().map(|kind| kind.quantity)).size_of_one();
        bytes / CLASSES / (tally + 5 * size_of::<Block>() + 2 * size_of::<Partner>())
    }

    /// The best pattern, if it beats the record.
    pub fn run(
        &mut self,
        kinds: &[OrderKind],
        random: &mut Rng,
        meter: &mut Meter,
    ) -> Option<Vec<(u32, BoxPlace)>> {
        let mut work = 0;
        for (kind, (own, sizes)) in (0..).zip(kinds.iter().zip(&self.kit.sizes)) {
            let key = random.u64(..);
            let capped = self.outlook.capped[kind as usize];
            let room = self.room;
            for (turn, &size) in (0..)
                .zip(sizes)
                .filter(|(_, size)| size[0] <= room[0] && size[1] <= room[1])
            {
                work += self.admit(
                    Block {
                        size,
                        worth: own.worth,
                        capped,
                        key,
                        made: Made::Single { kind, turn },
                    },
                    0,
                );
            }
        }
        'classes: for class in 0..CLASSES {
            work += self.thin_out(class);
            for (bound, block) in std::mem::take(&mut self.pools[class].waiting) {
                if bound > self.needed() {
                    work += self.admit(block, class + 1);
                }
                if work > 50_000 && meter.runs_out(std::mem::take(&mut work)) {
                    self.has_dropped = true;
                    break 'classes;
                }
            }
        }
        self.best.map(|best| self.parts(best))
    }

    fn needed(&self) -> f32 {
        (self.record + self.outlook.least_gain) as f32
    }

    /// Makes a block a partner, and joins it to every partner. Returns the work.
    fn admit(&mut self, block: Block, next_class: usize) -> u64 {
        let number = self.blocks.len() as u32;
        self.blocks.push(block);
        match block.made {
            Made::Single { kind, .. } => self.tallies.add(0, 0, kind, 1),
            Made::Joined { halves: [a, b], .. } => self.tallies.add(a, b, 0, 0),
        }
        if block.worth > self.record {
            self.record = block.worth;
            self.best = Some(block);
        }
        let join_along = |axis: usize| {
            let own = Partner {
                length: block.size[axis],
                breadth: block.size[1 - axis],
                capped: block.capped,
                block: number,
            };
            let mut partners = std::mem::take(&mut self.partners[axis]);
            let row = &mut partners[self.outlook.grid.cell(1 - axis, own.breadth)];
            row.insert(row.partition_point(|other| other.length <= own.length), own);
            let work = self.join(own, axis, &partners, next_class);
            self.partners[axis] = partners;
            work
        };
        [0, 1].map(join_along).iter().sum()
    }

    fn join(
        &mut self,
        own: Partner,
        axis: usize,
        partners: &[Vec<Partner>],
        next_class: usize,
    ) -> u64 {
        let Outlook {
            grid,
            density,
            around,
            by_area,
            ..
        } = self.outlook;
        // The area that a join may waste and still lead to a record.
        let spare =
            (by_area - self.record + f64::from(own.capped[0])) / density - own.length * own.breadth;
        let rows = [-spare / self.kit.narrowest, spare / own.length]
            .map(|by| grid.cell(1 - axis, (own.breadth + by).clamp(0.0, self.room[1 - axis])));
        let own_row = grid.cell(1 - axis, own.breadth);
        let mut work = 100;
        let per_area = CLASSES as f64 / (self.room[0] * self.room[1]);
        for (row, others) in partners.iter().enumerate().take(rows[1] + 1).skip(rows[0]) {
            let step = own.breadth - (row + 1) as f64 * grid.step(1 - axis);
            let longest = (self.room[axis] - own.length).min(if step > 0.0 {
                spare / step
            } else {
                f64::INFINITY
            });
            let around = &around[axis][row.max(own_row) * (grid.last[axis] + 1)..];
            work += 3;
            for other in others.iter().take_while(|other| other.length <= longest) {
                let length = own.length + other.length;
                let breadth = own.breadth.max(other.breadth);
                let rest = around[grid.cell(axis, length)];
                let capped = [0, 1].map(|cap| own.capped[cap] + other.capped[cap]);
                let bound = (capped[0] + rest[0]).min(capped[1] + rest[1]);
                work += 3;
                if bound <= self.needed() {
                    continue;
                }
                let class = ((length * breadth * per_area) as usize).max(next_class);
                let is_full =
                    self.room[0] * self.room[1] - length * breadth < self.kit.narrowest.powi(2);
                if class < CLASSES - CLASSES / 8 && bound < self.pools[class].bar {
                    continue;
                }
                work += 15;
                if !self.tallies.agree(own.block, other.block) {
                    continue;
                }
                let [a, b] = [own.block, other.block].map(|block| self.blocks[block as usize]);
                let size = if axis == 0 {
                    [length, breadth]
                } else {
                    [breadth, length]
                };
                let made = Made::Joined {
                    halves: [own.block, other.block],
                    axis: axis as u8,
                };
                let joined = Block {
                    size,
                    worth: a.worth + b.worth,
                    capped,
                    key: a.key.wrapping_add(b.key),
                    made,
                };
                if joined.worth > self.record {
                    self.record = joined.worth;
                    self.best = Some(joined);
                }
                match self.pools.get_mut(class) {
                    _ if is_full => {}
                    None => self.has_dropped = true,
                    Some(pool) if bound >= pool.bar => {
                        pool.waiting.push((bound, joined));
                        if pool.waiting.len() >= 3 * self.width {
                            work += self.thin_out(class);
                        }
                    }
                    Some(_) => {}
                }
            }
        }
        work
    }

    /// Keeps the best of a class, each once, and not too many of one size. Returns the work.
    fn thin_out(&mut self, class: usize) -> u64 {
        let grid = self.outlook.grid;
        let pool = &mut self.pools[class];
        let cell = |block: &Block| [0, 1].map(|axis| grid.cell(axis, block.size[axis]));
        let work = 90 * pool.waiting.len() as u64;
        let alike = 1 + self.width / LEAST_VARIETY;
        pool.waiting.sort_unstable_by_key(|(bound, block)| {
            (!bound.to_bits(), block.key, block.size.map(f64::to_bits))
        });
        pool.waiting.dedup_by(|(_, later), (_, first)| {
            later.key == first.key && (0..2).all(|axis| later.size[axis] >= first.size[axis])
        });
        let distinct = pool.waiting.len();
        let mut seen = FxHashMap::default();
        pool.waiting.retain(|(_, block)| {
            *seen
                .entry(cell(block))
                .and_modify(|count| *count += 1)
                .or_insert(1)
                <= alike
        });
        if pool.waiting.len() > self.width {
            pool.bar = pool.waiting[self.width].0.next_up();
            pool.waiting.truncate(self.width);
        }
        self.has_dropped |= pool.waiting.len() < distinct;
        work
    }

    fn parts(&self, root: Block) -> Vec<(u32, BoxPlace)> {
        let mut parts = Vec::new();
        let mut pending = vec![(root, [0.0; 2])];
        while let Some((block, mut at)) = pending.pop() {
            match block.made {
                Made::Single { kind, turn } => parts.push((
                    kind,
                    BoxPlace {
                        turn: turn as usize,
                        at,
                    },
                )),
                Made::Joined { halves, axis } => {
                    for half in halves.map(|half| self.blocks[half as usize]) {
                        pending.push((half, at));
                        at[usize::from(axis)] += half.size[usize::from(axis)];
                    }
                }
            }
        }
        parts
    }
}
