//! The most that a sheet could be worth with a given block on it.

use super::Boxes;
use super::bounds::{Grid, Table};
use crate::nest::budget::Meter;
use crate::nest::guillotine::order::{OrderKind, Sides};

/// The second cap is the density of the last kind in this share of the sheet.
const SECOND_CAP: f64 = 0.3;
/// Along a side of the tables, which take time by the cube of that.
const FEWEST_CELLS: usize = 16;
const MOST_CELLS: usize = 1024;

/// Bounds that know of the quantities. Each caps the worth of a unit of area, and allows for what the caps take off
/// all the parts together. The first cap is the density of the last kind that would fit by area alone.
pub struct Outlook {
    pub grid: Grid,
    pub density: f64,
    /// For each kind, under each cap.
    pub capped: Vec<[f32; 2]>,
    /// For the rest of the sheet around a block: by its cell along y then x, and by x then y.
    pub around: [Vec<[f32; 2]>; 2],
    /// The most that the sheet could be worth: by area alone, and by all that is known.
    pub by_area: f64,
    pub most: f64,
    /// The least by which two worths can differ, less what rounding can add.
    pub least_gain: f64,
}

/// The bounds under one cap.
#[derive(Clone)]
struct Capped {
    /// For each kind.
    worths: Vec<f64>,
    /// What the cap takes off all the parts together.
    taken_off: f64,
    /// For the whole sheet, with that added again.
    most: f64,
    /// For the rest of the sheet around a block.
    outside: Table,
}

impl Outlook {
    /// `None` if the time runs out, or if some box is too thin for the tables.
    pub fn new(kit: &Boxes, kinds: &[OrderKind], room: Sides, meter: &mut Meter) -> Option<Self> {
        let density = density_at(1.0, kinds, room)?;
        let higher = density_at(SECOND_CAP, kinds, room)?;
        let cells = ((1e9 * meter.left()).cbrt() as usize).clamp(FEWEST_CELLS, MOST_CELLS);
        let grid = Grid::new(kit, room, cells);
        let first = Capped::new(density, kit, kinds, grid, meter)?;
        let second = if higher > density * (1.0 + 1e-9) {
            Capped::new(higher, kit, kinds, grid, meter)?
        } else {
            first.clone()
        };
        let caps = [&first, &second];
        let around = |axis: usize| {
            let mut bounds = Vec::new();
            for breadth in 0..=grid.last[1 - axis] {
                for length in 0..=grid.last[axis] {
                    let mut cell = [breadth; 2];
                    cell[axis] = length;
                    bounds.push(caps.map(|cap| cap.outside.at(cell) + cap.taken_off as f32));
                }
            }
            bounds
        };
        let capped = |kind: usize| caps.map(|cap| cap.worths[kind] as f32);
        let all: f64 = kinds
            .iter()
            .map(|kind| kind.worth * kind.quantity as f64)
            .sum();
        let is_whole = kinds.iter().all(|kind| kind.worth.fract() == 0.0);
        Some(Self {
            grid,
            density,
            capped: (0..kinds.len()).map(capped).collect(),
            around: [0, 1].map(around),
            by_area: density * room[0] * room[1] + first.taken_off,
            most: first.most.min(second.most).min(all),
            least_gain: if is_whole { 0.5 } else { 0.0 },
        })
    }
}

impl Capped {
    fn new(
        density: f64,
        kit: &Boxes,
        kinds: &[OrderKind],
        grid: Grid,
        meter: &mut Meter,
    ) -> Option<Self> {
        let capped = |kind: &OrderKind| kind.worth.min(density * kind.area);
        let lost = |kind: &OrderKind| (kind.worth - capped(kind)) * kind.quantity as f64;
        let worths: Vec<_> = kinds.iter().map(capped).collect();
        let taken_off: f64 = kinds.iter().map(lost).sum();
        let inside = Table::inside(kit, &worths, grid, meter)?;
        Some(Self {
            most: f64::from(inside.at(grid.last)) + taken_off,
            outside: inside.outside(meter)?,
            worths,
            taken_off,
        })
    }
}

/// Of the last kind that goes into this share of the room, if the densest go first and only their area counts.
fn density_at(share: f64, kinds: &[OrderKind], room: Sides) -> Option<f64> {
    let density = |kind: &OrderKind| kind.worth / kind.area;
    let mut densest_first = kinds.to_vec();
    densest_first.sort_by(|a, b| density(b).total_cmp(&density(a)));
    let mut left = share * room[0] * room[1];
    for kind in &densest_first {
        left -= kind.area * kind.quantity as f64;
        if left <= 0.0 {
            return Some(density(kind));
        }
    }
    densest_first.last().map(density)
}
