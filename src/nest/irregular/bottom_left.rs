//! Bottom-left-fill: each part in turn goes to the leftmost free position of the first sheet that
//! takes it, holes and pockets included.

use rustc_hash::FxHashMap;

use super::occupancy::Occupancy;
use super::sweep::{ALONG, Sweep};
use crate::nest::budget::Meter;
use crate::nest::field::Fields;
use crate::nest::packing::{Packing, Piece};

/// A sheet being filled, with a sweep for each pose that has been tried on it.
struct OpenSheet {
    occupancy: Occupancy,
    sweeps: FxHashMap<u32, Sweep>,
    free_area: f64,
}

/// Places the kinds in `order`. `None` if the meter runs out first.
pub fn bottom_left(order: &[u32], fields: &mut Fields, meter: &mut Meter) -> Option<Packing> {
    let catalogue = fields.catalogue;
    let usual_size = order.iter().map(|&kind| catalogue.kinds[kind as usize].size).sum::<f64>() / order.len() as f64;
    let mut left = vec![0; catalogue.kinds.len()];
    order.iter().for_each(|&kind| left[kind as usize] += 1);
    // For each kind, the first sheet that has not refused it.
    let mut first_open = vec![0; catalogue.kinds.len()];
    let (mut packing, mut sheets) = (Packing::default(), Vec::<OpenSheet>::new());

    for &kind in order {
        let (at, details) = (&mut first_open[kind as usize], &catalogue.kinds[kind as usize]);
        loop {
            if meter.runs_out(std::mem::take(&mut fields.work)) {
                return None;
            }
            if *at == sheets.len() {
                packing.open_bin(catalogue, kind);
                let room = packing.bins[*at].room(catalogue);
                sheets.push(OpenSheet {
                    occupancy: Occupancy::new(room, usual_size),
                    sweeps: FxHashMap::default(),
                    free_area: room.area(),
                });
            }
            let placed = sheets[*at].place(kind, fields);
            left[kind as usize] -= usize::from(placed);
            if !placed || left[kind as usize] == 0 {
                details.poses.clone().for_each(|pose| _ = sheets[*at].sweeps.remove(&pose));
            }
            if placed {
                break;
            }
            *at += 1;
        }
    }
    packing.bins.iter_mut().zip(sheets).for_each(|(bin, sheet)| bin.pieces = sheet.occupancy.pieces);
    packing.tidy(catalogue);
    Some(packing)
}

impl OpenSheet {
    /// Takes the pose whose box can get its middle furthest left.
    fn place(&mut self, kind: u32, fields: &mut Fields) -> bool {
        let catalogue = fields.catalogue;
        let kind = &catalogue.kinds[kind as usize];
        if kind.area > self.free_area * (1.0 + 1e-6) + 1e-5 * self.occupancy.room.area() {
            return false;
        }
        let (mut best, mut least) = (None, f64::INFINITY);
        for pose in kind.poses.clone() {
            let Some(fit) = catalogue.inner_fit(pose, self.occupancy.room) else { continue };
            let middle = catalogue.pose(pose).bounds.center().to_vec2().dot(ALONG);
            let sweep = self.sweeps.entry(pose).or_insert_with(|| Sweep::new(pose, fit));
            if let Some(at) = sweep.leftmost(&self.occupancy, least - middle, fields) {
                (best, least) = (Some(Piece { pose, at }), at.to_vec2().dot(ALONG) + middle);
            }
        }
        best.inspect(|&piece| {
            self.occupancy.add(piece, catalogue);
            self.free_area -= kind.area;
        })
        .is_some()
    }
}
