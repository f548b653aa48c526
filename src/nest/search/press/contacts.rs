//! The energy of parts that press into each other and into the sheet's edges.

use super::body::Feeler;
use super::load::Load;
use super::member::{LEVER, Member, centre};
use crate::geometry::{BoxIndex, Rect, Transform, Vec2, norm};

/// Parts and corners are watched within this share of a part's size.
const WATCHED_PARTS: f64 = 0.05;
const WATCHED_CORNERS: f64 = 0.02;

/// The corners of one member that are near another.
struct Watch {
    members: [usize; 2],
    /// How the first lay in the second's frame when its corners were listed: its centre and x axis.
    listed_at: Option<[Vec2; 2]>,
    /// Each with its clearance then, the nearest first.
    corners: Vec<(f64, Feeler)>,
}

pub struct Contacts<'a> {
    members: &'a [Member<'a>],
    /// Its right side is not used: that is the last number of a state.
    room: Rect,
    skin: f64,
    slack: f64,
    /// The force on the room's end.
    pressure: f64,
    /// Whether, in the last state tried, nothing went through a skin.
    pub is_sound: bool,
    pub work: u64,
    watches: Vec<Watch>,
    listed_at: Vec<f64>,
    frames: Vec<Transform>,
}

impl<'a> Contacts<'a> {
    pub fn new(load: &'a Load, skin: f64, pressure: f64) -> Self {
        Self {
            members: &load.members,
            room: load.room,
            skin,
            slack: load.catalogue.slack,
            pressure,
            is_sound: false,
            work: 0,
            watches: Vec::new(),
            listed_at: Vec::new(),
            frames: Vec::new(),
        }
    }

    /// Half the sum of the squared depths, plus the work of the pressure on the room's end.
    pub fn energy(&mut self, state: &[f64], gradient: &mut [f64]) -> f64 {
        let members = self.members;
        let end = state.len() - 1;
        let frame = |(member, own): (&Member, &[f64])| {
            Transform::new(member.mirrored, member.degrees_at(own), Vec2::ZERO)
        };
        self.frames.clear();
        self.frames
            .extend(members.iter().zip(state.chunks(3)).map(frame));
        if self.has_strayed(state) {
            self.list_pairs(state);
        }
        gradient.fill(0.0);
        gradient[end] = self.pressure;
        self.is_sound = true;
        let at_edges = self.press_on_edges(state, gradient);
        let twice_energy = self.press_on_each_other(state, gradient, at_edges);
        self.work += 120 * members.len() as u64 + 15 * self.watches.len() as u64;
        twice_energy / 2.0 + self.pressure * state[end]
    }

    /// Adds the forces of the sheet's edges to `gradient`, and returns the sum of their squared depths.
    fn press_on_edges(&mut self, state: &[f64], gradient: &mut [f64]) -> f64 {
        let members = self.members;
        let end = state.len() - 1;
        let room = Rect {
            x1: state[end],
            ..self.room
        };
        let room = room.inset(-self.skin);
        let mut twice_energy = 0.0;
        let mut is_sound = true;
        for (i, member) in members.iter().enumerate() {
            let at = centre(state, i);
            let radius = member.body.radius;
            let is_well_inside = room.inset(-radius).contains(at.to_point())
                && room.width().min(room.height()) > 2.0 * radius;
            if is_well_inside || member.is_fixed {
                continue;
            }
            self.work += 3 * member.body.hull.len() as u64;
            for arm in member
                .body
                .hull
                .iter()
                .map(|&corner| self.frames[i].vector(corner))
            {
                let Vec2 { x, y } = at + arm;
                if (x < room.x0) | (x > room.x1) | (y < room.y0) | (y > room.y1) {
                    let back = Vec2::new(
                        x.max(room.x0).min(room.x1) - x,
                        y.max(room.y0).min(room.y1) - y,
                    );
                    member.push(&mut gradient[3 * i..], arm, back);
                    gradient[end] += back.x.min(0.0);
                    twice_energy += back.hypot2();
                    is_sound &= back.x.abs().max(back.y.abs()) <= self.skin + self.slack;
                }
            }
        }
        self.is_sound &= is_sound;
        twice_energy
    }

    /// The same for the parts among themselves. The sum goes on from `twice_energy`.
    fn press_on_each_other(
        &mut self,
        state: &[f64],
        gradient: &mut [f64],
        mut twice_energy: f64,
    ) -> f64 {
        let members = self.members;
        let mut is_sound = true;
        for watch in &mut self.watches {
            let [a, b] = watch.members;
            let apart = centre(state, a) - centre(state, b);
            let own = &self.frames[a];
            let other = &self.frames[b];
            let strayed = watch.follow(members, apart, [own, other], self.skin, &mut self.work);
            for (_, feeler) in watch
                .corners
                .iter()
                .take_while(|&&(clearance, _)| clearance <= strayed)
            {
                self.work += 60;
                let exit = |arm: Vec2| {
                    members[b]
                        .body
                        .field
                        .exit(other.inverse_vector(apart + arm).to_point())
                };
                let arm = own.vector(feeler.tip(self.skin));
                if let Some(way_out) = exit(arm) {
                    let force = other.vector(way_out);
                    members[a].push(&mut gradient[3 * a..], arm, force);
                    members[b].push(&mut gradient[3 * b..], apart + arm, -force);
                    twice_energy += force.hypot2();
                    is_sound &= force.hypot2() < 0.25 * self.skin * self.skin
                        || exit(own.vector(feeler.tip(0.0)))
                            .is_none_or(|way| norm(way) < self.slack);
                }
            }
        }
        self.is_sound &= is_sound;
        twice_energy
    }

    fn has_strayed(&self, state: &[f64]) -> bool {
        let strayed = |(member, (now, then)): (&Member, (&[f64], &[f64]))| {
            let turned = (now[2] - then[2]).abs() * member.body.radius / (LEVER * member.body.size);
            (now[0] - then[0]).abs().max((now[1] - then[1]).abs()) + turned
                > WATCHED_PARTS * member.body.size
        };
        self.listed_at.is_empty()
            || self
                .members
                .iter()
                .zip(state.chunks(3).zip(self.listed_at.chunks(3)))
                .any(strayed)
    }

    /// Pairs that were watched before keep their lists of corners.
    fn list_pairs(&mut self, state: &[f64]) {
        let around = |(i, member): (usize, &Member)| {
            let points = member
                .body
                .hull
                .iter()
                .map(|&corner| (centre(state, i) + self.frames[i].vector(corner)).to_point());
            let own = Rect::from_origin_size(centre(state, i).to_point(), (0.0, 0.0));
            points
                .fold(own, |bounds, point| bounds.union_pt(point))
                .inset(WATCHED_PARTS * member.body.size + 2.0 * self.skin)
        };
        let boxes: Vec<_> = self.members.iter().enumerate().map(around).collect();
        let index = BoxIndex::new(boxes.iter().copied());
        let mut known: rustc_hash::FxHashMap<_, _> = self
            .watches
            .drain(..)
            .map(|watch| (watch.members, watch))
            .collect();
        for (a, &bounds) in boxes.iter().enumerate() {
            let can_meet =
                |&b: &usize| b != a && !(self.members[a].is_fixed && self.members[b].is_fixed);
            for members in index.meeting(bounds).filter(can_meet).map(|b| [a, b]) {
                self.watches.push(known.remove(&members).unwrap_or(Watch {
                    members,
                    listed_at: None,
                    corners: Vec::new(),
                }));
            }
        }
        self.listed_at = state.to_vec();
        self.work += 1500 * boxes.len() as u64;
    }
}

impl Watch {
    /// How far a corner can have moved, as the other member sees it, since the corners were listed.
    /// They are listed afresh before any that is not among them could touch.
    fn follow(
        &mut self,
        members: &[Member],
        apart: Vec2,
        [own, other]: [&Transform; 2],
        skin: f64,
        work: &mut u64,
    ) -> f64 {
        let [body, target] = self.members.map(|i| members[i].body);
        let now = [apart, own.vector(Vec2::new(1.0, 0.0))].map(|way| other.inverse_vector(way));
        let strayed =
            |then: [Vec2; 2]| norm(now[0] - then[0]) + norm(now[1] - then[1]) * body.radius;
        let limit = WATCHED_CORNERS * body.size.min(target.size);
        if let Some(strayed) = self
            .listed_at
            .map(strayed)
            .filter(|&strayed| strayed < limit)
        {
            return strayed;
        }
        let near = |&feeler: &Feeler| {
            let point = other
                .inverse_vector(apart + own.vector(feeler.tip(skin)))
                .to_point();
            Some((target.clearance(point, limit)?, feeler))
        };
        self.corners.clear();
        self.corners.extend(body.feelers.iter().filter_map(near));
        self.corners.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.listed_at = Some(now);
        *work += 30 * body.feelers.len() as u64 + 200 * self.corners.len() as u64;
        0.0
    }
}
