//! Islands, such as the middle of a stencilled O, which fall out unless bridges tie them to their part.
//!
//! A bridge shows least where it is shortest and stands upright, as in stencil lettering. An island gets a second one on
//! its other side, so that it cannot bend or turn.

use super::containment::Family;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::Loop;
use crate::drawing::groups::Groups;
use crate::drawing::notes::Notes;
use crate::geometry::welding::{self, Traced, Tracing};
use crate::geometry::{Chain, Contour, Edge, EdgeIndex, FillRule, Point, Vec2, crossings};

/// In millimetres: the width that is offered, which holds in thin steel and in plywood.
const USUAL_WIDTH: f64 = 3.0;
/// So many places round an island are tried, besides its top and its foot.
const PLACES: usize = 48;
/// A level bridge shows as much as an upright one that is longer by this share.
const LEVEL_SHOWS: f64 = 0.6;
/// Each millimetre from the island's middle shows as much as this of length, which is only enough to settle a tie.
const OFF_CENTRE_SHOWS: f64 = 0.05;
/// A second bridge is left off if it would show so many times as much as the first.
const SECOND_SHOWS: f64 = 4.0;
/// The cosine of 120°. Two bridges that point further apart hold an island from both sides.
const OPPOSITE: f64 = -0.5;
/// An island no longer than so many bridges are wide is held well by one.
const SMALL_ISLAND: f64 = 3.0;

/// A hole and the islands in it. They are known by their places in this list, where the hole is the first.
struct Opening<'a> {
    contours: Vec<&'a Contour>,
    /// For each edge of the index, the place of its contour.
    owners: Vec<usize>,
    index: EdgeIndex,
    width: f64,
}

#[derive(Clone, Copy)]
struct Bridge {
    from: usize,
    to: usize,
    /// Along its middle.
    span: Edge,
    /// The less, the better.
    shows: f64,
}

/// With bridges of `width`, if one is given. Islands that are left are warned of.
pub fn tied(family: Family, width: Option<f64>, notes: &mut Notes) -> Family {
    let family = match width {
        Some(width) => bridged(family, width, notes),
        None => family,
    };
    let is_island =
        |&own: &usize| family.parent(own).is_some() && family.outline_of_hole(own).is_none();
    let islands = (0..family.len()).filter(is_island);
    let spots: Vec<_> = islands
        .map(|own| family.contour(own).bounds().center())
        .collect();
    let bridges = Text::remedy_of_length("bridges", USUAL_WIDTH);
    notes.tell_of(&spots, "part", |parts, at| Diagnostic::caution(match width {
        None => text!("found {} inside a hole, {}; to tie in islands, such as the middle of an O, {pass} {}; if the outermost outline is a frame, {pass} {frame=yes}", parts, at, bridges),
        Some(_) => text!("found no place for a bridge to {} inside a hole, {}; draw one there", parts, at),
    }));
    family
}

fn bridged(family: Family, width: f64, notes: &mut Notes) -> Family {
    let children = family.children();
    let mut loops = Vec::new();
    let mut is_replaced = vec![false; family.len()];
    let mut spots = Vec::new();
    for (hole, islands) in children.iter().enumerate() {
        if family.outline_of_hole(hole).is_none() || islands.is_empty() {
            continue;
        }
        let members = [&[hole], &islands[..]].concat();
        let opening = Opening::new(members.iter().map(|&own| family.contour(own)), width);
        let bridges = opening.bridges();
        spots.extend(bridges.iter().map(|bridge| bridge.span.midpoint()));
        members.iter().for_each(|&own| is_replaced[own] = true);
        loops.extend(
            opening
                .crossed_by(&bridges)
                .into_iter()
                .map(|contour| Loop {
                    contour,
                    style: family.style(hole).clone(),
                }),
        );
    }
    notes.tell_of(&spots, "bridge", |bridges, at| {
        Diagnostic::repaired(text!(
            "tied the islands in with {}, {} wide, {}",
            bridges,
            Text::length(width),
            at
        ))
    });
    let kept = (0..family.len()).filter(|&own| !is_replaced[own]);
    Family::new(kept.map(|own| family.as_loop(own)).chain(loops).collect())
}

impl<'a> Opening<'a> {
    fn new(contours: impl Iterator<Item = &'a Contour>, width: f64) -> Self {
        let contours: Vec<_> = contours.collect();
        let places = contours.iter().enumerate();
        let edges = contours.iter().flat_map(|own| own.edges());
        Self {
            owners: places
                .flat_map(|(i, own)| own.edges().iter().map(move |_| i))
                .collect(),
            index: EdgeIndex::new(edges.copied()),
            contours,
            width,
        }
    }

    /// Those that show least and tie every island to the rim, be it by way of others (Kruskal), and then second ones.
    fn bridges(&self) -> Vec<Bridge> {
        let mut all: Vec<_> = (1..self.contours.len())
            .flat_map(|own| self.candidates(own))
            .collect();
        all.sort_by(|a, b| a.shows.total_cmp(&b.shows));
        let mut tied = Groups::new(self.contours.len());
        let mut held_by = vec![Vec::<Bridge>::new(); self.contours.len()];
        let mut chosen = Vec::new();
        let mut choose = |bridge: Bridge, held_by: &mut [Vec<Bridge>]| {
            held_by[bridge.from].push(bridge);
            held_by[bridge.to].push(bridge.reversed());
            chosen.push(bridge);
        };
        for &bridge in &all {
            if tied.leader(bridge.from) != tied.leader(bridge.to) {
                tied.join(bridge.from, bridge.to);
                choose(bridge, &mut held_by);
            }
        }
        let mut from_each = vec![Vec::new(); self.contours.len()];
        all.iter()
            .for_each(|&bridge| from_each[bridge.from].push(bridge));
        for (island, candidates) in from_each.iter().enumerate() {
            let size = self.contours[island].bounds().size();
            if let [first] = held_by[island][..]
                && size.max_side() > SMALL_ISLAND * self.width
                && let Some(second) = self.second(&first, candidates)
            {
                choose(second, &mut held_by);
            }
        }
        chosen
    }

    /// One that is in line with the first looks meant, and may be a little longer than one that is not.
    fn second(&self, first: &Bridge, candidates: &[Bridge]) -> Option<Bridge> {
        let cosine = |bridge: &Bridge| {
            bridge
                .span
                .start_direction()
                .dot(first.span.start_direction())
        };
        let shows = |bridge: &Bridge| bridge.shows * (2.0 + cosine(bridge));
        let is_worth_it = |bridge: &&Bridge| {
            cosine(bridge) < OPPOSITE && bridge.shows <= SECOND_SHOWS * first.shows.max(self.width)
        };
        let worthy = candidates.iter().filter(is_worth_it);
        worthy.min_by(|a, b| shows(a).total_cmp(&shows(b))).copied()
    }

    /// From points of an island: straight up or down, and square to its edge.
    fn candidates(&self, island: usize) -> Vec<Bridge> {
        let contour = self.contours[island].clone().anticlockwise();
        let own = EdgeIndex::new(contour.edges().iter().copied());
        let bounds = contour.bounds();
        let middle = bounds.center().x;
        let axis = Edge::line(
            Point::new(middle, bounds.y0 - 1.0),
            Point::new(middle, bounds.y1 + 1.0),
        );
        let on_axis = contour
            .edges()
            .iter()
            .flat_map(|edge| crossings(&axis, edge));
        let mut bridges = Vec::new();
        for at in on_axis.chain(Chain::spaced(contour.edges().iter().copied(), PLACES)) {
            let near = own.meeting(Edge::line(at, at).bounds().inset(welding::HAIRLINE));
            let Some((_, edge)) =
                near.min_by(|a, b| a.1.distance_to(at).total_cmp(&b.1.distance_to(at)))
            else {
                continue;
            };
            let outwards = -edge.direction_at(at).turn_90();
            let upright = Vec2::new(0.0, outwards.y.signum());
            // Of places that show alike, the one nearest to the island's middle looks meant.
            let off_centre = OFF_CENTRE_SHOWS * (at.x - middle).abs();
            let found = [upright, outwards].map(|way| self.bridge(island, at, way));
            bridges.extend(found.into_iter().flatten().map(|bridge| Bridge {
                shows: bridge.shows + off_centre,
                ..bridge
            }));
        }
        bridges
    }

    /// Its sides count too, so that it does not hang on a tip or graze a corner.
    fn bridge(&self, from: usize, at: Point, way: Vec2) -> Option<Bridge> {
        let (to, end) = self.first_hit(at, way).filter(|&(to, _)| to != from)?;
        let span = Edge::line(at, end);
        let side = |sign: f64| {
            let beside = span.midpoint() + way.turn_90() * (sign * self.width / 2.0);
            let reach = |way: Vec2| {
                self.first_hit(beside, way)
                    .map(|(_, hit)| hit.distance(beside))
            };
            Some(reach(way)? + reach(-way)?)
        };
        let length = (span.length() + side(1.0)? + side(-1.0)?) / 3.0;
        let shows = length.max(span.length()) * (1.0 + LEVEL_SHOWS * way.x.abs());
        Some(Bridge {
            from,
            to,
            span,
            shows,
        })
    }

    /// The contour that a ray meets first, and where. It is sought nearby first, as an opening may hold many islands.
    fn first_hit(&self, from: Point, way: Vec2) -> Option<(usize, Point)> {
        /// In millimetres. The ray starts clear of the edge that it leaves.
        const START: f64 = 1e-3;
        /// No part is longer.
        const FURTHEST: f64 = 2e6;
        let reaches = std::iter::successors(Some(self.width), |reach| Some(4.0 * reach));
        reaches
            .take_while(|&reach| reach < FURTHEST)
            .find_map(|reach| {
                let ray = Edge::line(from + way * START, from + way * reach.max(2.0 * START));
                let near = self.index.meeting(ray.bounds());
                let hits = near.flat_map(|(i, edge)| {
                    crossings(&ray, edge).map(move |hit| (self.owners[i], hit))
                });
                hits.min_by(|a, b| ray.progress(a.1).total_cmp(&ray.progress(b.1)))
            })
    }

    /// The contours of what is left open.
    fn crossed_by(&self, bridges: &[Bridge]) -> Vec<Contour> {
        let open = welding::weldable(self.contours.iter().copied(), FillRule::EvenOdd);
        let planks: Vec<_> = bridges.iter().map(|bridge| self.plank(bridge)).collect();
        let tracing = Tracing::new(self.contours.iter().copied().chain(&planks));
        let rest = open.without(&welding::weldable(&planks, FillRule::NonZero));
        Traced::contours_of(&welding::welded(&rest, &tracing))
    }

    /// Anticlockwise. Each side runs on into the material, as far as a bridge's width if it meets none.
    fn plank(&self, bridge: &Bridge) -> Contour {
        /// In millimetres.
        const FOOTING: f64 = 0.05;
        let way = bridge.span.start_direction();
        let half = bridge.span.length() / 2.0;
        let end = |way: Vec2| {
            let reach = |sign: f64| {
                let beside = bridge.span.midpoint() + way.turn_90() * (sign * self.width / 2.0);
                let hit = self
                    .first_hit(beside, way)
                    .map(|(_, hit)| hit.distance(beside));
                hit.unwrap_or(half).clamp(half, half + self.width)
            };
            bridge.span.midpoint() + way * (reach(1.0).max(reach(-1.0)) + FOOTING)
        };
        let across = way.turn_90() * (self.width / 2.0);
        let foot = end(-way);
        let head = end(way);
        Contour::polygon([foot - across, head - across, head + across, foot + across])
    }
}

impl Bridge {
    fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            span: self.span.reversed(),
            ..self
        }
    }
}
