//! Block corner-occupying patterns (Pan 2019): a grid of one kind stands in the corner, one cut runs along its top or
//! its side, and the two pieces left are filled likewise. Each size of piece keeps one pattern.

use super::bounds::{Grid, Table};
use super::tally::Tallies;
use super::{BoxPlace, Boxes};
use crate::nest::budget::Meter;
use crate::nest::engine::normal_sizes::NormalSizes;
use crate::nest::guillotine::order::{OrderKind, Sides};

/// Rows of more boxes than this are tried only at their full length.
const MOST_COUNTS: u32 = 6;
const UNSOLVED: u32 = u32::MAX;

/// A pattern. The first one is empty.
#[derive(Clone, Copy, Default)]
struct Corner {
    worth: f64,
    kind: u32,
    turn: u32,
    counts: [u32; 2],
    /// The grid's strip takes a share of this axis, and the whole of the other.
    axis: u8,
    /// The patterns beside the grid in its strip, and beyond the strip.
    others: [u32; 2],
}

/// A piece of the sheet, by the indexes of its sizes.
#[derive(Clone, Copy)]
struct SubSheet {
    size: [usize; 2],
    /// Under a limit: the axis that its stage divides it along, and the stages left, that one included.
    stage: Option<(usize, usize)>,
}

struct Solver<'a, 'm> {
    kit: &'a Boxes,
    kinds: &'a [OrderKind],
    sizes: [NormalSizes; 2],
    /// For each piece: a bound on its worth, or its pattern's worth; and its pattern.
    cells: Vec<(f32, u32)>,
    corners: Vec<Corner>,
    tallies: Tallies,
    meter: &'a mut Meter<'m>,
    is_late: bool,
}

/// Fills a room, with about `detail` sizes to a side at most. Also says whether more detail could tell more.
pub fn block_corner(
    kit: &Boxes,
    kinds: &[OrderKind],
    room: Sides,
    detail: usize,
    meter: &mut Meter,
) -> Option<(Vec<(u32, BoxPlace)>, bool)> {
    /// Deeper patterns gain next to nothing, and each stage needs tables of its own.
    const MOST_STAGES: usize = 4;
    let worths: Vec<_> = kinds.iter().map(|kind| kind.worth).collect();
    let bounds = Table::inside(
        kit,
        &worths,
        Grid::new(kit, room, 2 * detail.min(512)),
        meter,
    );
    let sizes = [0, 1].map(|axis| {
        NormalSizes::new(
            kit.sizes.iter().flatten().map(|size| size[axis]),
            room[axis],
            detail,
        )
    });
    let is_thinned = sizes.iter().any(|sizes| sizes.lengths.len() > detail / 2);
    let bound = |x: f64, y: f64| {
        bounds.as_ref().map_or(f32::INFINITY, |table| {
            table.at([table.grid.cell(0, x), table.grid.cell(1, y)])
        })
    };
    let cells: Vec<_> = sizes[1]
        .lengths
        .iter()
        .flat_map(|&y| {
            sizes[0]
                .lengths
                .iter()
                .map(move |&x| (bound(x, y), UNSOLVED))
        })
        .collect();
    let stages = kit.stages.min(MOST_STAGES);
    let size = [0, 1].map(|axis| sizes[axis].lengths.len() - 1);
    let mut solver = Solver {
        cells: cells.repeat(if kit.is_limited() { 2 * stages } else { 1 }),
        corners: vec![Corner::default()],
        tallies: Tallies::new(kinds.iter().map(|kind| kind.quantity)),
        is_late: meter.runs_out(5 * cells.len() as u64 + 100 * (detail * kinds.len()) as u64),
        kit,
        kinds,
        sizes,
        meter,
    };
    // With no limit, every piece may be divided either way, so one start will do.
    let starts = match kit.first {
        Some(axis) => vec![Some((axis, stages))],
        None if kit.is_limited() => vec![Some((0, stages)), Some((1, stages))],
        None => vec![None],
    };
    let solve = |stage| solver.solve(SubSheet { size, stage }, true);
    let roots: Vec<_> = starts.into_iter().map(solve).collect();
    let root = roots
        .into_iter()
        .max_by(|&a, &b| solver.worth(a).total_cmp(&solver.worth(b)))?;
    (root > 0).then(|| (solver.parts(root), is_thinned))
}

impl Solver<'_, '_> {
    fn worth(&self, corner: u32) -> f64 {
        self.corners[corner as usize].worth
    }

    #[inline]
    fn index(
        &self,
        SubSheet {
            size: [x, y],
            stage,
        }: SubSheet,
    ) -> usize {
        let layer = stage.map_or(0, |(axis, left)| 2 * (left - 1) + axis);
        (layer * self.sizes[1].lengths.len() + y) * self.sizes[0].lengths.len() + x
    }

    #[inline]
    fn bound(&self, piece: SubSheet) -> f64 {
        self.cells[self.index(piece)].0.into()
    }

    #[inline]
    fn pattern_of(&mut self, piece: SubSheet) -> u32 {
        match self.cells[self.index(piece)].1 {
            UNSOLVED => self.solve(piece, false),
            known => known,
        }
    }

    /// Looks into a smaller piece only where its bound leaves a hope of a better pattern.
    fn solve(&mut self, piece: SubSheet, is_sheet: bool) -> u32 {
        let hope = self.bound(piece) * (1.0 - 1e-6);
        if self.is_late || hope <= 0.0 || piece.size.contains(&0) {
            return 0;
        }
        let turned = piece
            .stage
            .filter(|&(_, left)| left > 1 && !is_sheet)
            .map(|(axis, left)| SubSheet {
                stage: Some((1 - axis, left - 1)),
                ..piece
            });
        let mut kept = turned.map_or(0, |turned| self.pattern_of(turned));
        for axis in 0..2 {
            let mut smaller = piece;
            smaller.size[axis] -= 1;
            let known = self.cells[self.index(smaller)].1;
            if known != UNSOLVED && !is_sheet && self.worth(known) > self.worth(kept) {
                kept = known;
            }
        }
        let mut best = Corner {
            worth: self.worth(kept),
            ..Corner::default()
        };
        if best.worth < hope {
            let mut likeliest = None;
            let mut highest = 0.0;
            let mut work = self.each_grid(piece, is_sheet, |solver, grid, pieces| {
                let bound = grid.worth + solver.bound(pieces[0]) + solver.bound(pieces[1]);
                if bound > highest {
                    highest = bound;
                    likeliest = Some((grid, pieces));
                }
                bound < hope
            });
            if let Some((grid, pieces)) = likeliest {
                self.try_grid(grid, pieces, &mut best);
            }
            work += self.each_grid(piece, is_sheet, |solver, grid, pieces| {
                solver.try_grid(grid, pieces, &mut best);
                best.worth < hope
            });
            self.is_late |= self.meter.runs_out(work);
        }
        if best.counts[0] > 0 {
            kept = self.corners.len() as u32;
            self.tallies.add(
                best.others[0],
                best.others[1],
                best.kind,
                best.counts[0] * best.counts[1],
            );
            self.corners.push(best);
        }
        let index = self.index(piece);
        self.cells[index] = (best.worth as f32, kept);
        kept
    }

    #[inline]
    fn try_grid(&mut self, grid: Corner, [beside, beyond]: [SubSheet; 2], best: &mut Corner) {
        let needed = best.worth * (1.0 + 1e-7) - grid.worth;
        if self.bound(beside) + self.bound(beyond) <= needed {
            return;
        }
        let first = self.pattern_of(beside);
        if self.worth(first) + self.bound(beyond) <= needed {
            return;
        }
        let second = self.pattern_of(beyond);
        // Where the three would overproduce, a piece stays empty.
        for others in [[first, second], [0, second], [first, 0], [0, 0]] {
            let worth = grid.worth + self.worth(others[0]) + self.worth(others[1]);
            if worth > best.worth
                && self.tallies.agree_with(
                    others[0],
                    others[1],
                    grid.kind,
                    grid.counts[0] * grid.counts[1],
                )
            {
                *best = Corner {
                    worth,
                    others,
                    ..grid
                };
            }
        }
    }

    /// Calls `visit` with each grid and the two pieces that it leaves, while that returns true. Returns the work.
    #[inline]
    fn each_grid(
        &mut self,
        piece: SubSheet,
        is_sheet: bool,
        mut visit: impl FnMut(&mut Self, Corner, [SubSheet; 2]) -> bool,
    ) -> u64 {
        let room =
            [0, 1].map(|axis| self.sizes[axis].lengths[piece.size[axis]] + self.sizes[axis].slack);
        let kit = self.kit;
        let mut work = 0;
        let counts =
            |most: u32| (1..=most.min(MOST_COUNTS)).chain((most > MOST_COUNTS).then_some(most));
        for (kind, (own, sizes)) in (0..).zip(self.kinds.iter().zip(&kit.sizes)) {
            for (turn, size) in (0..)
                .zip(sizes)
                .filter(|(_, size)| size[0] <= room[0] && size[1] <= room[1])
            {
                let quantity = own.quantity as u32;
                let split = |solver: &Self, axis: usize, count: u32| {
                    let length = f64::from(count) * size[axis];
                    [length, (room[axis] - length).max(0.0)]
                        .map(|length| solver.sizes[axis].round_down(length))
                };
                for across in counts(quantity.min((room[0] / size[0]) as u32)) {
                    let along_x = split(self, 0, across);
                    for up in counts((quantity / across).min((room[1] / size[1]) as u32)) {
                        let splits = [along_x, split(self, 1, up)];
                        let counts = [across, up];
                        for axis in 0..2 {
                            let mut beside = piece;
                            let mut beyond = piece;
                            beside.size[axis] = splits[axis][0];
                            beside.size[1 - axis] = splits[1 - axis][1];
                            beyond.size[axis] = splits[axis][1];
                            if let Some((own_axis, left)) = piece.stage {
                                let is_stacked = counts[axis] > 1 && (left < 3 || is_sheet);
                                let is_too_deep = left == 1 && counts[1 - axis] > 1;
                                if own_axis != axis || is_stacked || is_too_deep {
                                    continue;
                                }
                                // What lies beside the grid takes a further stage, and is lost if there is none.
                                if left > 1 {
                                    beside.stage = Some((1 - axis, left - 1));
                                } else {
                                    beside.size = [0; 2];
                                }
                            }
                            let grid = Corner {
                                worth: own.worth * f64::from(across * up),
                                kind,
                                turn,
                                counts,
                                axis: axis as u8,
                                others: [0; 2],
                            };
                            work += 8;
                            if !visit(self, grid, [beside, beyond]) {
                                return work;
                            }
                        }
                    }
                }
            }
        }
        work + 2 * self.kinds.len() as u64
    }

    fn parts(&self, root: u32) -> Vec<(u32, BoxPlace)> {
        let mut parts = Vec::new();
        let mut pending = vec![(root, [0.0; 2])];
        while let Some((corner, at)) = pending.pop() {
            let Corner {
                kind,
                turn,
                counts,
                axis,
                others,
                ..
            } = self.corners[corner as usize];
            let turn = turn as usize;
            let size = self.kit.sizes[kind as usize][turn];
            let moved =
                |by: [u32; 2]| [0, 1].map(|axis| at[axis] + f64::from(by[axis]) * size[axis]);
            for i in 0..counts[0] * counts[1] {
                let at = moved([i % counts[0], i / counts[0]]);
                parts.push((kind, BoxPlace { turn, at }));
            }
            let starts = [moved([counts[0], 0]), moved([0, counts[1]])];
            let starts = [starts[1 - usize::from(axis)], starts[usize::from(axis)]];
            pending.extend(
                others
                    .into_iter()
                    .zip(starts)
                    .filter(|(corner, _)| *corner > 0),
            );
        }
        parts
    }
}
