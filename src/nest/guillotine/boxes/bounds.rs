//! The most that a piece of a sheet could be worth if every kind were in unlimited supply. Sizes are rounded down to
//! a grid of bounded size, which can only raise a bound.

use super::Boxes;
use crate::nest::budget::Meter;
use crate::nest::engine::measures::common_step;
use crate::nest::guillotine::order::Sides;

#[derive(Clone, Copy)]
pub struct Grid {
    /// Cells to a unit of length.
    scale: Sides,
    /// The sheet's own cell.
    pub last: [usize; 2],
}

/// A number for each cell, row by row.
#[derive(Clone)]
pub struct Table {
    pub grid: Grid,
    values: Vec<f32>,
}

impl Grid {
    /// Of at most `most` cells a side. Where all sizes are multiples of a step that coarse, it loses nothing.
    pub fn new(kit: &Boxes, room: Sides, most: usize) -> Self {
        let scale = [0, 1].map(|axis| {
            let finest = room[axis] / most as f64;
            let sides = kit.sizes.iter().flatten().map(|size| size[axis]);
            let step = sides.fold(0.0, |step, side| common_step(side, step, 1e-6 * finest));
            1.0 / step.max(finest)
        });
        let mut grid = Self {
            scale,
            last: [0; 2],
        };
        grid.last = [0, 1].map(|axis| grid.cell(axis, room[axis]));
        grid
    }

    #[inline]
    pub fn cell(&self, axis: usize, length: f64) -> usize {
        (length * self.scale[axis] + 1e-7) as usize
    }

    pub fn step(&self, axis: usize) -> f64 {
        1.0 / self.scale[axis]
    }
}

/// Raises each of `row` to the sum of its two counterparts.
#[inline]
fn raise(row: &mut [f32], terms: &[f32], others: impl Iterator<Item = f32>) {
    for ((own, term), other) in row.iter_mut().zip(terms).zip(others) {
        *own = if term + other > *own {
            term + other
        } else {
            *own
        };
    }
}

impl Table {
    /// For a piece of each size, by Gilmore and Gomory's recurrence. `None` if the time runs out, or if some box is
    /// thinner than a cell.
    pub fn inside(kit: &Boxes, worths: &[f64], grid: Grid, meter: &mut Meter) -> Option<Self> {
        let [width, height] = grid.last.map(|last| last + 1);
        let mut values = vec![0.0_f32; width * height];
        for (size, worth) in kit
            .sizes
            .iter()
            .zip(worths)
            .flat_map(|(sizes, worth)| sizes.iter().map(move |size| (size, worth)))
        {
            match [0, 1].map(|axis| grid.cell(axis, size[axis])) {
                [0, _] | [_, 0] => return None,
                [x, y] if x < width && y < height => {
                    values[y * width + x] = values[y * width + x].max(*worth as f32)
                }
                _ => {}
            }
        }
        // Only a row that gains on the one below it can be the lower piece of a best cut.
        let mut gaining = Vec::new();
        for y in 1..height {
            let (lower, rest) = values.split_at_mut(y * width);
            let row = &mut rest[..width];
            let line = |y: usize| &lower[y * width..][..width];
            raise(row, line(y - 1), std::iter::repeat(0.0));
            let cuts = gaining.iter().take_while(|&&cut| 2 * cut <= y);
            let mut work = cuts
                .map(|&cut| raise(row, line(cut), line(y - cut).iter().copied()))
                .count()
                * width;
            let uncut = row.to_vec();
            for x in 1..width {
                row[x] = row[x].max(row[x - 1]);
                // A piece that is best cut along y itself adds nothing as a neighbour.
                if row[x] > row[x - 1] && row[x] == uncut[x] {
                    let own = row[x];
                    for start in (x..width).step_by(x) {
                        let (before, after) = row.split_at_mut(start);
                        raise(
                            &mut after[..x.min(width - start)],
                            &before[start - x..],
                            std::iter::repeat(own),
                        );
                    }
                    work += width;
                }
            }
            gaining.extend((row != line(y - 1)).then_some(y));
            if meter.runs_out(work as u64 / 5 + 4 * width as u64) {
                return None;
            }
        }
        Some(Self { grid, values })
    }

    /// From the table of insides: for the rest of the sheet around a piece of each size.
    pub fn outside(&self, meter: &mut Meter) -> Option<Self> {
        let [width, height] = self.grid.last.map(|last| last + 1);
        let mut values = vec![0.0_f32; width * height];
        let inside = |y: usize| &self.values[y * width..][..width];
        let gaining: Vec<_> = (1..height)
            .filter(|&y| y == 1 || inside(y) != inside(y - 1))
            .collect();
        for y in (1..height).rev() {
            let (lower, upper) = values.split_at_mut((y + 1) * width);
            let row = &mut lower[y * width..];
            let above = |by: usize| &upper[(by - 1) * width..][..width];
            let strips = gaining.iter().take_while(|&&by| y + by < height);
            let mut work = strips
                .map(|&by| raise(row, above(by), inside(by).iter().copied()))
                .count()
                * width;
            // Back to front, so that the loop runs forwards in memory.
            let strips: Vec<_> = inside(y).iter().rev().copied().collect();
            let mut last = -1.0;
            for x in (1..width).rev() {
                let own = row[x];
                if own > std::mem::replace(&mut last, own) {
                    raise(
                        &mut row[..x],
                        &strips[width - 1 - x..],
                        std::iter::repeat(own),
                    );
                    work += x;
                }
            }
            if meter.runs_out(work as u64 / 5 + 4 * width as u64) {
                return None;
            }
        }
        Some(Self {
            grid: self.grid,
            values,
        })
    }

    #[inline]
    pub fn at(&self, [x, y]: [usize; 2]) -> f32 {
        self.values[y * (self.grid.last[0] + 1) + x]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nest::Budget;

    #[test]
    fn tables_agree_with_the_plain_recurrences() {
        let mut random = fastrand::Rng::with_seed(4);
        let budget = Budget::effort(9.0);
        for _ in 0..20 {
            let kinds: Vec<_> = (0..5)
                .map(|_| {
                    (
                        random.usize(2..12),
                        random.usize(2..12),
                        f32::from(random.u8(1..)),
                    )
                })
                .chain([(5, 5, 1.0), (7, 7, 1.0)])
                .collect();
            let mut inside = [[0.0_f32; 24]; 31];
            let mut outside = [[0.0_f32; 24]; 31];
            let cells = || (1..31).flat_map(|x| (1..24).map(move |y| (x, y)));
            for (x, y) in cells() {
                let whole = kinds
                    .iter()
                    .filter(|kind| kind.0 <= x && kind.1 <= y)
                    .map(|kind| kind.2);
                let halves = (1..x)
                    .map(|cut| inside[cut][y] + inside[x - cut][y])
                    .chain((1..y).map(|cut| inside[x][cut] + inside[x][y - cut]));
                inside[x][y] = whole.chain(halves).fold(0.0, f32::max);
            }
            for (x, y) in cells().rev() {
                let wider = (1..31 - x).map(|by| outside[x + by][y] + inside[by][y]);
                outside[x][y] = wider
                    .chain((1..24 - y).map(|by| outside[x][y + by] + inside[x][by]))
                    .fold(0.0, f32::max);
            }
            let kit = Boxes::of(
                kinds
                    .iter()
                    .map(|kind| vec![[kind.0 as f64 * 0.7, kind.1 as f64 * 0.7]])
                    .collect(),
                9,
                None,
            );
            let worths: Vec<_> = kinds.iter().map(|kind| f64::from(kind.2)).collect();
            budget.clock().round(&mut [()], 9.0, |(), meter| {
                let own =
                    Table::inside(&kit, &worths, Grid::new(&kit, [21.1, 16.2], 99), meter).unwrap();
                let around = own.outside(meter).unwrap();
                assert!(
                    cells().all(|(x, y)| (own.at([x, y]), around.at([x, y]))
                        == (inside[x][y], outside[x][y]))
                );
            });
        }
    }
}
