//! Parts that are matched edge to edge, and so can be cut apart again (Han, Bennell, Zhao and Song 2013).

use smallvec::SmallVec;

use super::Panes;
use super::site::Stance;
use crate::geometry::{Convex, Point, Transform, Vec2};
use crate::model::Rotations;
use crate::nest::guillotine::outline::{Turn, flush_turns, turning, turns};

#[derive(Clone)]
pub struct Block {
    /// Each after its kind.
    pub parts: Vec<(u32, Transform)>,
    /// The normals of the cuts between them.
    pub slants: Vec<Vec2>,
    /// Of the parts' outlines.
    pub area: f64,
    /// There is at least one.
    pub turns: Vec<Turn>,
    hull: Convex,
    /// On each edge of the hull; then the same mirrored, if all its parts may be.
    stances: Vec<Stance>,
}

/// What a match must reach.
#[derive(Clone, Copy)]
pub struct Standard {
    /// The weight of rectangularity against tightness. `None` asks for the smallest rectangle.
    pub weight: Option<f64>,
    pub least_score: f64,
    /// The least ratio of the shorter to the longer of the two edges.
    pub least_ratio: f64,
}

/// How one block goes against another.
#[derive(Clone, Copy)]
pub struct Match {
    pub score: f64,
    stances: [usize; 2],
    shift: f64,
}

impl Block {
    pub fn single(kit: &Panes, kind: u32) -> Self {
        let pane = &kit.kinds[kind as usize];
        let parts = vec![(kind, Transform::shift(Vec2::ZERO))];
        Self::new(
            kit,
            parts,
            Vec::new(),
            pane.outline.clone(),
            pane.turns.to_vec(),
        )
    }

    fn new(
        kit: &Panes,
        parts: Vec<(u32, Transform)>,
        slants: Vec<Vec2>,
        hull: Convex,
        turns: Vec<Turn>,
    ) -> Self {
        let mut stances = Stance::all(&hull, false);
        if parts
            .iter()
            .all(|(kind, _)| kit.problem.items[*kind as usize].mirror)
        {
            stances.extend(Stance::all(&hull, true));
        }
        let area = parts
            .iter()
            .map(|(kind, _)| kit.kinds[*kind as usize].area)
            .sum();
        Self {
            parts,
            slants,
            area,
            turns,
            hull,
            stances,
        }
    }

    /// The two ends of the edge that a stance stands on, between the corners before and after them.
    #[inline]
    fn base(&self, stance: usize) -> [Point; 4] {
        let corners = self.stances[stance].outline.corners();
        let count = self.hull.corners().len();
        let wrapped = |i: usize| if i >= count { i - count } else { i };
        let edge = wrapped(stance);
        [
            wrapped(edge + count - 1),
            edge,
            wrapped(edge + 1),
            wrapped(edge + 2),
        ]
        .map(|i| corners[i])
    }

    /// Tries each edge of `other` against each of its own, flush at either end and midway. Adds the work.
    pub fn best_match(
        &self,
        other: &Self,
        kit: &Panes,
        standard: Standard,
        work: &mut u64,
    ) -> Option<Match> {
        let area = self.area + other.area;
        let gap = kit.problem.gap;
        let mut best = None::<Match>;
        let hulls = self.hull.area() + other.hull.area();
        // Mirroring both comes to the same as mirroring neither.
        let own_count = if other.stances.len() > other.hull.corners().len() {
            self.hull.corners().len()
        } else {
            self.stances.len()
        };
        for stances in
            (0..own_count).flat_map(|own| (0..other.stances.len()).map(move |others| [own, others]))
        {
            let upper = self.base(stances[0]);
            let lower = other.base(stances[1]);
            let lengths = [upper[2].x - upper[1].x, lower[2].x - lower[1].x];
            *work += 10;
            if lengths[0].min(lengths[1]) < standard.least_ratio * lengths[0].max(lengths[1]) {
                continue;
            }
            let ends = [upper[1].x + lower[2].x, upper[2].x + lower[1].x];
            for shift in [ends[0], ends[1], f64::midpoint(ends[0], ends[1])] {
                let turned = |point: Point| Point::new(shift - point.x, -gap - point.y);
                let needed = best.map_or(standard.least_score, |best| best.score + 1e-9);
                let score = |hull: f64, rectangle: f64| {
                    standard.weight.map_or(area / rectangle, |weight| {
                        weight * hull / rectangle + (1.0 - weight) * area / hull
                    })
                };
                // The hull holds at least the notches at the two ends of the joint.
                let notches = notch([upper[0], upper[1], turned(lower[2]), turned(lower[3])])
                    + notch([turned(lower[0]), turned(lower[1]), upper[2], upper[3]]);
                *work += 15;
                if score(hulls + notches, hulls + notches) < needed {
                    continue;
                }
                let lower = other.stances[stances[1]]
                    .outline
                    .corners()
                    .iter()
                    .map(|&corner| turned(corner));
                let mut corners: SmallVec<[Point; 24]> = self.stances[stances[0]]
                    .outline
                    .corners()
                    .iter()
                    .copied()
                    .chain(lower)
                    .collect();
                let hull = Convex::around(&mut corners, kit.slack);
                let found = Match {
                    score: score(hull.area(), least_rectangle(&hull)),
                    stances,
                    shift,
                };
                *work += 500;
                if found.score >= needed && !self.placed_with(other, found, kit).2.is_empty() {
                    best = Some(found);
                }
            }
        }
        best
    }

    pub fn joined(&self, other: &Self, how: Match, kit: &Panes) -> Self {
        let (parts, hull, turns) = self.placed_with(other, how, kit);
        let moved = [self, other].into_iter().zip(self.motions(other, how, kit));
        let slants = moved.flat_map(|(block, motion)| {
            block.slants.iter().map(move |&slant| motion.vector(slant))
        });
        Self::new(
            kit,
            parts,
            slants.chain([Vec2::new(0.0, 1.0)]).collect(),
            hull,
            turns,
        )
    }

    fn motions(&self, other: &Self, how: Match, kit: &Panes) -> [Transform; 2] {
        let under = Transform::new(false, 180.0, Vec2::new(how.shift, -kit.problem.gap));
        [
            self.stances[how.stances[0]].motion,
            other.stances[how.stances[1]].motion.then(&under),
        ]
    }

    /// The parts and the hull of both, and the boxes that suit every part and some sheet.
    fn placed_with(
        &self,
        other: &Self,
        how: Match,
        kit: &Panes,
    ) -> (Vec<(u32, Transform)>, Convex, Vec<Turn>) {
        let moved = || [self, other].into_iter().zip(self.motions(other, how, kit));
        let parts: Vec<_> = moved()
            .flat_map(|(block, by)| {
                block
                    .parts
                    .iter()
                    .map(move |(kind, own)| (*kind, own.then(&by)))
            })
            .collect();
        let mut corners: Vec<_> = moved()
            .flat_map(|(block, by)| {
                block
                    .hull
                    .corners()
                    .iter()
                    .map(move |&corner| by.point(corner))
            })
            .collect();
        let hull = Convex::around(&mut corners, kit.slack / 8.0);
        let item = |kind: u32| &kit.problem.items[kind as usize];
        let bound = parts
            .iter()
            .find_map(|(kind, own)| match &item(*kind).rotations {
                Rotations::Only(angles) => Some(
                    angles
                        .iter()
                        .map(|angle| turning(false, angle - own.degrees()))
                        .collect(),
                ),
                Rotations::Free => None,
            });
        let motions: Vec<_> = bound.unwrap_or_else(|| flush_turns(&hull).collect());
        let suits = |by: &Transform| {
            parts.iter().all(|(kind, own)| {
                item(*kind).rotations == Rotations::Free
                    || item(*kind).allowed_angle(own.then(by).degrees()).is_some()
            })
        };
        let turns = turns(
            kit.problem,
            kit.slack,
            motions.into_iter().filter(suits),
            |by| hull.transformed(by).bounds(),
        );
        (parts, hull, turns)
    }

    /// Its parts and cuts, moved.
    pub fn lay(&self, by: &Transform, parts: &mut Vec<(u32, Transform)>, slants: &mut Vec<Vec2>) {
        parts.extend(self.parts.iter().map(|(kind, own)| (*kind, own.then(by))));
        slants.extend(self.slants.iter().map(|&slant| by.vector(slant)));
    }
}

/// The most area that a short cut past the middle points adds to an anticlockwise outline.
#[inline]
fn notch([a, b, c, d]: [Point; 4]) -> f64 {
    let beyond = |from: Point, by: Point, to: Point| (to - from).cross(by - from) / 2.0;
    beyond(a, b, c)
        .max(beyond(b, c, d))
        .max(beyond(a, b, c) + beyond(a, c, d))
        .max(0.0)
}

fn least_rectangle(hull: &Convex) -> f64 {
    let area = |(from, to): (Point, Point)| {
        let along = hull.shadow(to - from);
        let across = hull.shadow((to - from).turn_90());
        (along.1 - along.0) * (across.1 - across.0) / (to - from).hypot2()
    };
    hull.edges().map(area).fold(f64::INFINITY, f64::min)
}
