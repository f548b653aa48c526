//! Takes a sheet into the press, and out again.

use rustc_hash::FxHashMap;

use super::body::Body;
use super::member::{Member, centre};
use crate::geometry::{Rect, Transform, Vec2};
use crate::model::{Rotations, Sheet};
use crate::nest::engine::catalogue::Catalogue;
use crate::nest::problem::Stock;

/// By kind, for the parts and the obstacles of a sheet.
pub type Bodies = FxHashMap<usize, Body>;

pub struct Load<'a> {
    pub catalogue: &'a Catalogue<'a>,
    sheet: &'a Sheet,
    /// Each member's centre in its own drawing.
    pivots: Vec<Vec2>,
    /// The placements, and then the obstacles.
    pub members: Vec<Member<'a>>,
    /// Where the outlines, which have half the gap around them, may lie.
    pub room: Rect,
    /// The members' states, then the room's end.
    pub start: Vec<f64>,
    pub mean_size: f64,
}

/// The kind of each placement.
fn kinds(sheet: &Sheet, catalogue: &Catalogue) -> Vec<usize> {
    let items = catalogue.problem.index();
    let placements = sheet.placements.iter();
    placements.filter_map(|at| items.place_of(at)).collect()
}

pub fn bodies(sheet: &Sheet, catalogue: &Catalogue, threads: usize) -> Bodies {
    let obstacles = catalogue.blanks[sheet.stock].obstacles.iter();
    let mut kinds = kinds(sheet, catalogue);
    kinds.extend(obstacles.map(|obstacle| catalogue.pose(obstacle.pose).kind as usize));
    kinds.sort_unstable();
    kinds.dedup();
    let body = |&index: &usize| {
        let kind = &catalogue.kinds[index];
        let as_drawn = kind
            .grown
            .transformed(&Transform::new(false, -kind.squaring, Vec2::ZERO));
        (index, Body::new(&as_drawn, kind.size))
    };
    crate::parallel::map(&kinds, threads, body)
        .into_iter()
        .collect()
}

impl<'a> Load<'a> {
    pub fn new(sheet: &'a Sheet, bodies: &'a Bodies, catalogue: &'a Catalogue) -> Self {
        let problem = catalogue.problem;
        let mut members = Vec::new();
        let mut pivots = Vec::new();
        let mut start = Vec::new();
        for (placement, kind) in sheet.placements.iter().zip(kinds(sheet, catalogue)) {
            let body = &bodies[&kind];
            let item = &problem.items[kind];
            let pivot = catalogue.kinds[kind].centre;
            let may_turn = item.rotations == Rotations::Free;
            members.push(Member {
                body,
                mirrored: placement.mirrored,
                degrees: placement.rotation,
                may_turn,
                is_fixed: false,
            });
            pivots.push(pivot);
            let at = placement.transform().point(pivot.to_point());
            start.extend([at.x, at.y, 0.0]);
        }
        let mean_size =
            members.iter().map(|member| member.body.size).sum::<f64>() / members.len() as f64;
        for obstacle in &catalogue.blanks[sheet.stock].obstacles {
            members.push(Member {
                body: &bodies[&(catalogue.pose(obstacle.pose).kind as usize)],
                mirrored: false,
                degrees: 0.0,
                may_turn: false,
                is_fixed: true,
            });
            start.extend([
                obstacle.at.x + problem.margin,
                obstacle.at.y + problem.margin,
                0.0,
            ]);
        }
        start.push(problem.index().reach(&sheet.placements) + problem.gap / 2.0);
        let room = sheet.bounds().inset(problem.gap / 2.0 - problem.margin);
        Self {
            catalogue,
            sheet,
            pivots,
            members,
            room,
            start,
            mean_size,
        }
    }

    pub fn sheet_at(&self, state: &[f64]) -> Sheet {
        let mut sheet = self.sheet.clone();
        let problem = self.catalogue.problem;
        for (i, (placement, member)) in sheet.placements.iter_mut().zip(&self.members).enumerate() {
            if member.may_turn {
                placement.rotation = member.degrees_at(&state[3 * i..]).rem_euclid(360.0);
            }
            let pivot = Transform::new(placement.mirrored, placement.rotation, Vec2::ZERO)
                .vector(self.pivots[i]);
            (placement.x, placement.y) = (centre(state, i) - pivot).into();
        }
        if matches!(problem.stock, Stock::Strip { .. }) {
            sheet.width = super::length(state) - problem.gap / 2.0 + problem.margin;
        }
        sheet
    }
}
