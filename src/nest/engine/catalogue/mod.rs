//! The problem as the searches see it: each part grown by half the gap, simplified, and in every
//! orientation that is to be tried.

mod blank;
mod build;
mod kind;

use super::detail::field_seconds;
use crate::geometry::{Point, Rect};
use crate::nest::problem::Problem;
pub use blank::Blank;
pub use kind::{PartKind, Pose};

/// A part that fills this share of its box counts as a rectangle.
const LEAST_FILL_OF_A_RECTANGLE: f64 = 0.9999;

pub struct Catalogue<'a> {
    pub problem: &'a Problem,
    /// One for each item, and then one for each obstacle or size of box.
    pub kinds: Vec<PartKind>,
    pub poses: Vec<Pose>,
    /// The usable part of each stock sheet. A strip is one, long enough for anything.
    pub blanks: Vec<Blank>,
    /// Parts this deep in each other only touch.
    pub slack: f64,
    /// The greatest extent along x of any pose.
    pub longest: f64,
    /// The furthest that any outline reaches beyond its part's box.
    pub overhang: f64,
    /// Whether parts that are placed one by one are then tried at the angles that their contacts suggest.
    pub tunes_angles: bool,
    /// Whether some obstacles are seen only as boxes, so that there may be more room than the search finds.
    pub is_coarse: bool,
}

/// A part in a pose, with its origin at a point of a blank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PosedPart {
    pub pose: u32,
    pub at: Point,
}

impl PosedPart {
    /// The box of the true part.
    pub fn bounds(&self, catalogue: &Catalogue) -> Rect {
        catalogue.pose(self.pose).bounds + self.at.to_vec2()
    }

    /// The box of the search's outline.
    pub fn reach(&self, catalogue: &Catalogue) -> Rect {
        catalogue.pose(self.pose).reach + self.at.to_vec2()
    }
}

impl Catalogue<'_> {
    /// The kinds of the problem's items, without those of obstacles.
    pub fn parts(&self) -> &[PartKind] {
        &self.kinds[..self.problem.items.len()]
    }

    /// The longer side of a kind's box, in its first pose.
    pub fn length_of(&self, kind: u32) -> f64 {
        let first = self.kinds[kind as usize].poses.start;
        self.pose(first).bounds.size().max_side()
    }

    /// Roughly how long one thread would take to build the fields of all pairs of parts in their usual poses.
    pub fn field_seconds(&self) -> f64 {
        let parts = self.parts();
        let count = parts.len() as f64;
        let poses = parts
            .iter()
            .map(|kind| kind.usual_poses.len())
            .sum::<usize>() as f64;
        let edges = parts
            .iter()
            .map(|kind| kind.operand.edge_count())
            .sum::<usize>() as f64
            / count;
        poses * (count + 1.0) / 2.0 * field_seconds(edges * edges)
    }

    /// Near 0 where a few parts are wanted in numbers, and 1 where each is wanted once.
    pub fn variety(&self) -> f64 {
        let kinds = self.wanted().filter(|&(_, count)| count > 0).count();
        kinds as f64 / self.piece_count() as f64
    }

    /// Every kind in turn, with how many are wanted of it.
    pub fn wanted(&self) -> impl Iterator<Item = (u32, usize)> {
        (0..).zip(self.kinds.iter().map(|kind| kind.quantity))
    }

    pub fn piece_count(&self) -> usize {
        self.wanted().map(|(_, count)| count).sum()
    }

    pub fn has_obstacles(&self) -> bool {
        self.kinds.len() > self.problem.items.len()
    }

    /// Whether an empty sheet has room for a part.
    pub fn takes(&self, blank: usize, kind: u32) -> bool {
        let Blank { size, refuses, .. } = &self.blanks[blank];
        !refuses.contains(&kind)
            && self.kinds[kind as usize]
                .poses
                .clone()
                .any(|pose| self.inner_fit(pose, size.to_rect()).is_some())
    }

    /// Whether every part fills its box in its usual poses.
    pub fn is_all_rectangles(&self) -> bool {
        let fills = |kind: &PartKind| {
            kind.usual_poses
                .iter()
                .all(|&pose| kind.area >= LEAST_FILL_OF_A_RECTANGLE * self.pose(pose).bounds.area())
        };
        !self.has_obstacles()
            && self
                .kinds
                .iter()
                .filter(|kind| kind.quantity > 0)
                .all(fills)
    }

    pub fn pose(&self, pose: u32) -> &Pose {
        &self.poses[pose as usize]
    }

    pub fn kind_of(&self, pose: u32) -> &PartKind {
        &self.kinds[self.pose(pose).kind as usize]
    }

    /// Where a pose's origin may lie if the part is to stay in `room`.
    #[inline]
    pub fn inner_fit(&self, pose: u32, room: Rect) -> Option<Rect> {
        let bounds = self.pose(pose).bounds;
        let fit = Rect::new(
            room.x0 - bounds.x0,
            room.y0 - bounds.y0,
            room.x1 - bounds.x1,
            room.y1 - bounds.y1,
        );
        let Point { x, y } = fit.center();
        (fit.width().min(fit.height()) >= -self.slack)
            .then(|| Rect::new(fit.x0.min(x), fit.y0.min(y), fit.x1.max(x), fit.y1.max(y)))
    }

    /// Kinds of one size keep their order.
    pub fn sort_largest_first(&self, kinds: &mut [u32]) {
        let size = |&kind: &u32| self.kinds[kind as usize].size;
        kinds.sort_by(|a, b| size(b).total_cmp(&size(a)));
    }

    /// Each kind as often as it is wanted, largest first.
    pub fn largest_first(&self) -> Vec<u32> {
        let mut order: Vec<_> = (0..self.kinds.len() as u32).collect();
        self.sort_largest_first(&mut order);
        order
            .into_iter()
            .flat_map(|kind| std::iter::repeat_n(kind, self.kinds[kind as usize].quantity))
            .collect()
    }
}
