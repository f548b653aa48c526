//! What it is worth to have a part of each kind on a sheet.
//!
//! A part that slips into any gap is worth little, as it will find room again. One that leaves poor sheets is dear.

use super::pool::Pool;
use crate::nest::budget::Meter;
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::packing::Packing;
use crate::nest::search::slices::Bed;

/// At first, this share of a part's holes and bays counts as its own.
const HOLLOW_SHARE: f64 = 0.3;
/// And a large part is dearer for its area than a small one, by this power of their sizes.
const SIZE_POWER: f64 = 0.15;

/// A part of which more would fit into the gaps falls towards this share of its price.
const SPARE_PRICE: f64 = 0.3;
/// It falls all the way if this share of its quantity would fit.
const AMPLY_SPARE: f64 = 0.2;
/// A part that waits in the pool never grows dearer than this many times.
const MOST_URGENCY: f64 = 20.0;

/// For each kind, as an area.
#[derive(Clone)]
pub struct Prices {
    /// By the sheets that it lies on.
    usual: Vec<f64>,
    /// Factors: under 1 while there is room to spare for it, and over 1 while it has no place.
    scarcity: Vec<f64>,
    urgency: Vec<f64>,
}

/// For each kind, from 0 to 1: how amply there is room for more of it in a plan's holes and gaps.
pub fn spare_room(plan: &Packing, bed: &mut Bed, meter: &mut Meter) -> Vec<f64> {
    let catalogue = bed.slicer.catalogue;
    let mut spare = vec![0.0_f64; catalogue.problem.items.len()];
    for (bin, room) in plan.used_rooms(catalogue) {
        if meter.is_overdue(std::mem::take(&mut bed.work)) {
            break;
        }
        bed.open(bin, room, false);
        for (kind, own) in (0..).zip(&mut spare) {
            let ample = (AMPLY_SPARE * catalogue.kinds[kind as usize].quantity as f64)
                .clamp(1.0, plan.bins.len() as f64);
            if *own < 1.0 && bed.best_place(kind, |_| true).is_some() {
                *own = (*own + ample.recip()).min(1.0);
            }
        }
    }
    spare
}

impl Prices {
    pub fn new(catalogue: &Catalogue, usual_size: f64) -> Self {
        let parts = catalogue.parts();
        let prices = parts.iter().map(|kind| {
            let area = kind.grown.area();
            let taken = area + HOLLOW_SHARE * (kind.size * kind.size - area);
            taken * (kind.size / usual_size).powf(SIZE_POWER)
        });
        Self {
            usual: prices.collect(),
            scarcity: vec![1.0; parts.len()],
            urgency: vec![1.0; parts.len()],
        }
    }

    pub fn of(&self, kind: u32) -> f64 {
        let kind = kind as usize;
        self.usual[kind] * self.scarcity[kind] * self.urgency[kind]
    }

    /// Moves by `step` of the way towards what the [`spare_room`] of a plan suggests.
    pub fn heed(&mut self, spare: &[f64], step: f64) {
        for (scarcity, spare) in self.scarcity.iter_mut().zip(spare) {
            *scarcity *= (SPARE_PRICE.powf(*spare) / *scarcity).powf(step);
        }
    }

    /// The parts that wait grow dearer by the share `rise`, and the others lose the share `fading` of what they had gained so.
    pub fn press(&mut self, waiting: &Pool, rise: f64, fading: f64) {
        for (kind, urgency) in (0..).zip(&mut self.urgency) {
            *urgency = if waiting.count(kind) > 0 {
                (*urgency * (1.0 + rise)).min(MOST_URGENCY)
            } else {
                urgency.powf(1.0 - fading)
            };
        }
    }

    /// Shares what each sheet of a plan costs among its pieces, by their prices, and moves the prices by `step` of the
    /// way towards those shares.
    pub fn correct_by(&mut self, plan: &Packing, step: f64, catalogue: &Catalogue) {
        let kind = |piece: &PosedPart| catalogue.pose(piece.pose).kind;
        let mut sums = vec![0.0; self.usual.len()];
        let mut all_worth = 0.0;
        let mut all_area = 0.0;
        for (i, bin) in plan.bins.iter().enumerate() {
            let is_last = i + 1 == plan.bins.len();
            let area = if is_last {
                bin.length(catalogue) * bin.room(catalogue).height()
            } else {
                catalogue.blanks[bin.blank].area
            };
            let worth: f64 = bin.pieces.iter().map(|piece| self.of(kind(piece))).sum();
            bin.pieces
                .iter()
                .for_each(|piece| sums[kind(piece) as usize] += area / worth);
            all_worth += worth;
            all_area += area;
        }
        for ((price, sum), own) in self.usual.iter_mut().zip(sums).zip(&catalogue.kinds) {
            if own.quantity > 0 {
                *price *= (sum / own.quantity as f64 * all_worth / all_area).powf(step);
            }
        }
    }
}
