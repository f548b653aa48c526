//! Bottom-left-fill: each part in turn goes to the best free position of the first sheet that takes
//! it, holes and pockets included.
//!
//! Filling on the no-fit polygons of lines and arcs follows Whitwell (2004), and the policies follow Abeysooriya
//! (2017).

use rustc_hash::FxHashMap;

use super::occupancy::Occupancy;
use super::sweep::{ALONG, Sweep};
use crate::geometry::{Contour, Point, Vec2};
use crate::nest::engine::catalogue::{Catalogue, PosedPart};
use crate::nest::engine::field::Fields;
use crate::nest::engine::packing::{Bin, Packing};
use crate::nest::engine::tuning::tuned;

/// Among more poses than this, only the usual ones are tried.
const MOST_POSES: usize = 8;

/// Which free position is the best.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    /// The middle of the part's box is furthest left.
    Leftmost,
    /// Its right side is furthest left.
    Shortest,
    /// The convex hull of all the sheet's parts stays smallest.
    SmallestHull,
}

/// A sheet being filled, with a sweep for each pose that has been tried on it.
pub struct OpenSheet {
    blank: usize,
    occupancy: Occupancy,
    sweeps: FxHashMap<u32, Sweep>,
    free_area: f64,
    /// Kept under [`Policy::SmallestHull`] only.
    hull: Vec<Point>,
}

/// Places the kinds in `order`. `gives_up` is told of the work done, and can end it with `None`.
pub fn place_in_order(
    order: &[u32],
    policy: Policy,
    fields: &mut Fields,
    gives_up: impl FnMut(u64) -> bool,
) -> Option<Packing> {
    place_on(&[], order, policy, fields, gives_up)
}

/// The same on these `blanks` in turn, as far as they are in stock and go.
pub fn place_on(
    blanks: &[usize],
    order: &[u32],
    policy: Policy,
    fields: &mut Fields,
    mut gives_up: impl FnMut(u64) -> bool,
) -> Option<Packing> {
    let catalogue = fields.catalogue;
    let usual_size = order
        .iter()
        .map(|&kind| catalogue.kinds[kind as usize].size)
        .sum::<f64>()
        / order.len() as f64;
    let mut left = vec![0; catalogue.kinds.len()];
    order.iter().for_each(|&kind| left[kind as usize] += 1);
    // For each kind, the first sheet that has not refused it.
    let mut first_open = vec![0; catalogue.kinds.len()];
    let mut packing = Packing::default();
    let mut sheets = Vec::<OpenSheet>::new();

    for &kind in order {
        let at = &mut first_open[kind as usize];
        let details = &catalogue.kinds[kind as usize];
        loop {
            if gives_up(fields.settle_up()) {
                return None;
            }
            if *at == sheets.len() {
                match blanks
                    .get(*at)
                    .filter(|&&blank| packing.uses(blank) < catalogue.blanks[blank].quantity)
                {
                    Some(&blank) => packing.bins.push(Bin::empty(blank)),
                    None => packing.open_bin(catalogue, kind),
                }
                sheets.push(OpenSheet::new(&packing.bins[*at], usual_size, catalogue));
            }
            let placed = sheets[*at].place(kind, policy, fields);
            left[kind as usize] -= usize::from(placed);
            if !placed || left[kind as usize] == 0 {
                details
                    .poses
                    .clone()
                    .for_each(|pose| _ = sheets[*at].sweeps.remove(&pose));
            }
            if placed {
                break;
            }
            // A sheet that was chosen for this very kind must not refuse it.
            if *at >= blanks.len()
                && *at + 1 == sheets.len()
                && sheets[*at].pieces(catalogue).is_empty()
                && catalogue.takes(sheets[*at].blank, kind)
            {
                return None;
            }
            *at += 1;
        }
    }
    packing
        .bins
        .iter_mut()
        .zip(sheets)
        .for_each(|(bin, sheet)| *bin = sheet.bin(catalogue));
    packing.tidy(catalogue);
    Some(packing)
}

impl OpenSheet {
    /// It starts with the pieces of `bin`. `usual_size` is that of a typical part.
    pub fn new(bin: &Bin, usual_size: f64, catalogue: &Catalogue) -> Self {
        let mut occupancy = Occupancy::new(bin.room(catalogue), usual_size);
        catalogue.blanks[bin.blank]
            .obstacles
            .iter()
            .chain(&bin.pieces)
            .for_each(|&piece| occupancy.add(piece, catalogue));
        let free_area = occupancy.room.area() - bin.area(catalogue);
        Self {
            blank: bin.blank,
            occupancy,
            sweeps: FxHashMap::default(),
            free_area,
            hull: Vec::new(),
        }
    }

    pub fn pieces(&self, catalogue: &Catalogue) -> &[PosedPart] {
        &self.occupancy.pieces[catalogue.blanks[self.blank].obstacles.len()..]
    }

    pub fn bin(&self, catalogue: &Catalogue) -> Bin {
        Bin {
            blank: self.blank,
            pieces: self.pieces(catalogue).to_vec(),
        }
    }

    /// Whether there was room.
    pub fn place(&mut self, kind: u32, policy: Policy, fields: &mut Fields) -> bool {
        let Some(piece) = self.best_place(kind, policy, fields) else {
            return false;
        };
        self.add(piece, policy, fields.catalogue);
        true
    }

    pub fn add(&mut self, piece: PosedPart, policy: Policy, catalogue: &Catalogue) {
        if policy == Policy::SmallestHull {
            self.hull = hull_with(&self.hull, piece, catalogue)
                .edges()
                .iter()
                .map(|edge| edge.start)
                .collect();
        }
        self.occupancy.add(piece, catalogue);
        self.free_area -= catalogue.kind_of(piece.pose).area;
    }

    pub fn best_place(
        &mut self,
        kind: u32,
        policy: Policy,
        fields: &mut Fields,
    ) -> Option<PosedPart> {
        let catalogue = fields.catalogue;
        let kind = &catalogue.kinds[kind as usize];
        if kind.area > self.free_area * (1.0 + 1e-6) + 1e-5 * self.occupancy.room.area() {
            return None;
        }
        // Among very many poses, the usual ones will do if they fit the sheet at all.
        let fits = |&pose: &u32| catalogue.inner_fit(pose, self.occupancy.room).is_some();
        let usual_only = kind.poses.len() > MOST_POSES && kind.usual_poses.iter().any(fits);
        let mut best = None;
        for pose in kind
            .poses
            .clone()
            .filter(|pose| !usual_only || kind.usual_poses.contains(pose))
        {
            self.try_pose(pose, policy, &mut best, fields);
        }
        if let Some((piece, _)) = best.filter(|_| usual_only && catalogue.tunes_angles) {
            for pose in self.tuned_poses(piece, fields) {
                self.try_pose(pose, policy, &mut best, fields);
            }
        }
        best.map(|(piece, _)| piece)
    }

    /// Replaces `best`, a piece and its cost under the policy, if the pose has a better position.
    fn try_pose(
        &mut self,
        pose: u32,
        policy: Policy,
        best: &mut Option<(PosedPart, f64)>,
        fields: &mut Fields,
    ) {
        let catalogue = fields.catalogue;
        let Some(fit) = catalogue.inner_fit(pose, self.occupancy.room) else {
            return;
        };
        let mut least = best.map_or(f64::INFINITY, |(_, cost)| cost);
        let sweep = self
            .sweeps
            .entry(pose)
            .or_insert_with(|| Sweep::new(pose, fit));
        if policy != Policy::SmallestHull || self.hull.is_empty() {
            let bounds = catalogue.pose(pose).bounds;
            let mark = if policy == Policy::Leftmost {
                bounds.center()
            } else {
                Point::new(bounds.x1, bounds.y0)
            };
            let mark = mark.to_vec2().dot(ALONG);
            if let Some(at) = sweep.leftmost(&self.occupancy, least - mark, fields) {
                *best = Some((PosedPart { pose, at }, at.to_vec2().dot(ALONG) + mark));
            }
            return;
        }
        for piece in sweep
            .corners(&self.occupancy, fields)
            .into_iter()
            .map(|at| PosedPart { pose, at })
        {
            fields.work += 1200;
            let area = hull_with(&self.hull, piece, catalogue).area()
                * (1.0 + 1e-9 * piece.at.x / fit.x1.abs().max(1.0));
            if area < least {
                *best = Some((piece, area));
                least = area;
            }
        }
    }

    /// The poses that would close a wedge at one of the piece's contacts.
    fn tuned_poses(&self, piece: PosedPart, fields: &mut Fields) -> Vec<u32> {
        let catalogue = fields.catalogue;
        let room = self.occupancy.room;
        let bounds = piece.bounds(catalogue);
        let close = 4.0 * catalogue.slack;
        let sides = [
            (bounds.x0 - room.x0, 1.0, 0.0),
            (room.x1 - bounds.x1, -1.0, 0.0),
            (bounds.y0 - room.y0, 0.0, 1.0),
            (room.y1 - bounds.y1, 0.0, -1.0),
        ];
        let mut contacts: Vec<_> = sides
            .iter()
            .filter(|side| side.0 < close)
            .map(|&(_, x, y)| (None, Vec2::new(x, y)))
            .collect();
        for other in self
            .occupancy
            .meeting(piece.reach(catalogue).inset(close))
            .map(|i| self.occupancy.pieces[i])
        {
            let pair = fields.pair(other.pose, piece.pose);
            let at = pair.frame.inverse_vector(piece.at - other.at).to_point();
            let touched = pair
                .field
                .borders()
                .iter()
                .filter(|border| border.edge.distance_to(at) < close);
            contacts.extend(touched.map(|border| {
                (
                    Some(other.pose),
                    pair.frame.vector(-border.edge.direction_at(at).turn_90()),
                )
            }));
        }
        let mut poses: Vec<_> = contacts
            .into_iter()
            .flat_map(|(other, normal)| tuned(catalogue, piece.pose, other, normal))
            .collect();
        poses.sort_unstable();
        poses.dedup();
        poses
    }
}

fn hull_with(hull: &[Point], piece: PosedPart, catalogue: &Catalogue) -> Contour {
    let frame = &catalogue.pose(piece.pose).frames[0];
    let own = catalogue
        .kind_of(piece.pose)
        .hull
        .edges()
        .iter()
        .map(|edge| frame.point(edge.start) + piece.at.to_vec2());
    Contour::hull_of(hull.iter().copied().chain(own))
}
