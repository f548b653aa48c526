//! Lays the grids over a no-fit polygon.
//!
//! The grid is four by four blocks, and each block is four by four cells. Both steps sift the borders for sixteen squares
//! at once, so that a cell's nodes are measured against few of them.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use super::nooks::nooks;
use super::rough::{RoughEdge, Sieve};
use super::table::{NODES, STEPS, Table};
use super::{Border, CELLS, CROWDED, Field, LANES};
use crate::geometry::{Edge, NoFit, Point, Vec2, norm, union_of};

/// Table steps between the polygon's box and the table's rim, which must read as free.
const RIM: f64 = 0.6;
/// Along each side of a block.
const BLOCK_CELLS: usize = 4;
const BLOCK_NODES: usize = 8;

/// Lengths are in diagonals of a table step, from the grid's lower left corner. Free space further than 1 from the
/// border is all alike to the table.
struct Builder {
    edges: Vec<RoughEdge>,
    step: [f32; 2],
    /// For each row, a bit for each node that overlaps.
    overlapping: [u32; NODES],
    depths: [f32; NODES * NODES],
    cells: [u32; CELLS * CELLS],
    members: Vec<u16>,
}

impl Field {
    pub fn new(no_fit: &NoFit) -> Self {
        let borders = borders(no_fit);
        let bounds = union_of(no_fit.loops.iter().map(|border| border.bounds()));
        let step = bounds.size().to_vec2() / (STEPS as f64 - 2.0 * RIM);
        let origin = bounds.origin() - step * RIM;
        let unit = norm(step);
        let steps_per_unit = Vec2::new(step.x.recip(), step.y.recip());
        let rough = |border: &Border| RoughEdge::new(&border.edge, origin, unit);
        let mut builder = Builder {
            edges: borders.iter().map(rough).collect(),
            step: [step.x, step.y].map(|step| (step / unit) as f32),
            overlapping: overlapping_nodes(&borders, origin, step),
            depths: [-1.0; NODES * NODES],
            cells: [0; CELLS * CELLS],
            members: Vec::with_capacity(2 * CELLS * CELLS),
        };
        dispatch!(Level::new(), simd => builder.fill(simd));
        Self {
            origin,
            steps_per_unit,
            table: Table::new(&builder.depths, unit as f32),
            cells: builder.cells,
            members: builder.members.into(),
            borders,
            nooks: nooks(no_fit),
        }
    }
}

/// Loops come largest first, and those that no longer fit a `u16` index are left out, which only
/// forbids more.
fn borders(no_fit: &NoFit) -> Box<[Border]> {
    let mut borders: Vec<Border> = Vec::new();
    for contour in &no_fit.loops {
        let first = borders.len();
        if first + contour.edges().len() > usize::from(u16::MAX) {
            break;
        }
        borders.extend(contour.edges().iter().map(|&edge| Border {
            edge,
            per_chord: edge.chord().hypot2().recip(),
            corners: [None; 2],
        }));
        for (i, (before, after)) in contour.corners().enumerate() {
            if before.end_direction().dot(after.start_direction()) < 0.5 {
                // Overlap is never thin, so a hairpin always goes round a sliver of free space.
                let turn = before.end_direction().cross(after.start_direction());
                let overlaps = Some(turn < 1e-4);
                borders[first + i].corners[1] = overlaps;
                borders[first + (i + 1) % contour.edges().len()].corners[0] = overlaps;
            }
        }
    }
    borders.into()
}

/// Each crossing of a row turns over the nodes to its right.
fn overlapping_nodes(borders: &[Border], origin: Point, step: Vec2) -> [u32; NODES] {
    let mut rows = [0; NODES];
    let row_over = |point: Point| (((point.y - origin.y) / step.y) as usize + 1).min(NODES);
    // From `from` to `to`, the edge only rises or only falls.
    let mut cross = |edge: &Edge, from: Point, to: Point| {
        let ends = [row_over(from), row_over(to)];
        let crossed = ends[0].min(ends[1])..ends[0].max(ends[1]);
        for (row, nodes) in crossed.clone().zip(&mut rows[crossed]) {
            let y = origin.y + row as f64 * step.y;
            let x = if edge.is_arc() {
                let aside = (edge.radius.powi(2) - (y - edge.centre.y).powi(2)).max(0.0);
                // An anticlockwise arc rises on the right of its centre.
                edge.centre.x + aside.sqrt().copysign(edge.bulge * (to.y - from.y))
            } else {
                from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0)
            };
            let first = ((x - origin.x) / step.x) as u32 + 1;
            *nodes ^= u32::MAX.checked_shl(first).unwrap_or(0);
        }
    };
    for Border { edge, .. } in borders {
        let up = Vec2::new(0.0, 1.0);
        match edge.apex(up).or_else(|| edge.apex(-up)) {
            Some(apex) => {
                cross(edge, edge.start, apex);
                cross(edge, apex, edge.end);
            }
            None => cross(edge, edge.start, edge.end),
        }
    }
    rows
}

impl Builder {
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S) {
        let cell = self.step.map(|step| step * STEPS as f32 / CELLS as f32);
        let block = cell.map(|side| side * BLOCK_CELLS as f32);
        let mut candidates: Vec<_> = (0..self.edges.len() as u16).collect();
        let mut blocks = Sieve::default();
        let mut cells = Sieve::default();
        blocks.sift(simd, &self.edges, &candidates, [0.0; 2], block);
        for square in 0..LANES {
            let place = [square % 4, square / 4];
            let [column, row] = place.map(|at| at * BLOCK_NODES);
            if !self.overlaps(column, row) && blocks.clearance(square) > 1.0 {
                continue;
            }
            candidates.clear();
            blocks.add_candidates(square, &mut candidates);
            let corner = [0, 1].map(|axis| place[axis] as f32 * block[axis]);
            cells.sift(simd, &self.edges, &candidates, corner, cell);
            self.fill_cells(place, &cells);
            self.fill_nodes(simd, [column, row], &cells);
        }
    }

    fn overlaps(&self, column: usize, row: usize) -> bool {
        self.overlapping[row] >> column & 1 == 1
    }

    #[inline(always)]
    fn fill_cells(&mut self, block: [usize; 2], sieve: &Sieve) {
        for square in 0..LANES {
            let column = block[0] * BLOCK_CELLS + square % 4;
            let row = block[1] * BLOCK_CELLS + square / 4;
            // Each cell holds two nodes along each side.
            if !self.overlaps(2 * column, 2 * row) && sieve.clearance(square) > 0.0 {
                continue;
            }
            let start = self.members.len();
            sieve.add_candidates(square, &mut self.members);
            let count = self.members.len() - start;
            if count >= CROWDED {
                self.members.truncate(start);
            }
            self.cells[row * CELLS + column] = (start << 8 | count.min(CROWDED)) as u32;
        }
    }

    /// Two rows of the block's nodes at a time.
    #[inline(always)]
    fn fill_nodes<S: Simd>(&mut self, simd: S, [column, first_row]: [usize; 2], sieve: &Sieve) {
        let xs = (f32x16::from_fn(simd, |lane| (lane % BLOCK_NODES) as f32) + column as f32)
            * self.step[0];
        let rows = f32x16::from_fn(simd, |lane| (lane / BLOCK_NODES) as f32);
        for cell_row in 0..BLOCK_CELLS {
            let row = first_row + 2 * cell_row;
            let ys = (rows + row as f32) * self.step[1];
            let mut least = f32x16::splat(simd, f32::MAX);
            for edge in sieve.candidates_in_row(cell_row) {
                least = least.min(self.edges[usize::from(edge)].square_distance(xs, ys));
            }
            let distances = least.sqrt().to_array();
            for (row, distances) in (row..).zip(distances.as_chunks::<BLOCK_NODES>().0) {
                let overlapping = self.overlapping[row] >> column;
                let depths = &mut self.depths[row * NODES + column..][..BLOCK_NODES];
                for (i, (depth, &distance)) in depths.iter_mut().zip(distances).enumerate() {
                    let outside = if distance < 1.0 { -distance } else { -1.0 };
                    *depth = if overlapping & 1 << i != 0 {
                        distance
                    } else {
                        outside
                    };
                }
            }
        }
    }
}
