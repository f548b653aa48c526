//! The moves of a knife, which cuts only the way that it points.
//!
//! A drag knife's tip trails behind its holder, so the holder runs ahead and swings round each corner. A tangential one
//! is turned by the machine, which lifts it out at sharp corners.

use super::emitter::Emitter;
use crate::geometry::{Chain, Edge, Point, Rect, Vec2, turn_between};
use crate::model::ClosedCut;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::descent::Descent;
use crate::toolpath::ring::Ring;
use crate::toolpath::scene::Scene;
use crate::toolpath::swing::turn;
use crate::toolpath::tooling::Passes;

/// In degrees.
const USUAL_CORNER: f64 = 20.0;
/// While it swivels, a blade is in the sheet by this share of its depth, and by no more than so many millimetres.
const SWIVEL_SHARE: f64 = 0.25;
const DEEPEST_SWIVEL: f64 = 0.3;
/// In radians. A lesser turn needs no swing.
const STRAIGHT_ON: f64 = 1e-4;
/// In millimetres: how far an overcut keeps from every part, once it is this far from its own corner.
const CLEARANCE: f64 = 0.015;
const OFF_THE_CORNER: f64 = 0.1;

pub struct Knife<'a> {
    pub scene: &'a Scene<'a>,
}

impl Emitter for Knife<'_> {
    fn closed(&self, ring: &Ring, plan: &ClosedCut) -> Vec<Cut> {
        let path = ring.opened_at(&ring.site(plan.start.entry));
        let passes = ring.circuit.tooling.passes;
        let mut stretches = Vec::new();
        let mut from = 0.0;
        for tab in &plan.tabs {
            stretches.push(path.stretch(from, tab.from));
            from = tab.to;
        }
        // It runs on over its start, where the blade has not reached the back of the sheet.
        let end = ring.circuit.length
            + ring
                .craft
                .overcut
                .min(plan.tabs.first().map_or(f64::INFINITY, |tab| tab.from));
        stretches.push(Chain(path.0.repeat(2)).stretch(from, end));
        let cuts = |stretch: &Chain| self.cuts(ring.kind, stretch, passes, ring.craft.overcut);
        stretches
            .iter()
            .filter(|stretch| !stretch.0.is_empty())
            .flat_map(cuts)
            .collect()
    }

    fn open(&self, kind: CutKind, path: Chain, passes: Passes) -> Vec<Cut> {
        // This leaves out edges with no length, along which a blade could not be turned.
        let path = path.stretch(0.0, f64::INFINITY);
        if path.0.is_empty() {
            return Vec::new();
        }
        self.cuts(kind, &path, passes, 0.0)
    }

    fn shared_kerf(&self, outline: &Ring) -> Chain {
        Chain(outline.edges())
    }
}

impl Knife<'_> {
    fn corner(&self) -> f64 {
        self.scene.craft.said.corner_angle.unwrap_or(USUAL_CORNER)
    }

    fn cuts(&self, kind: CutKind, path: &Chain, passes: Passes, overcut: f64) -> Vec<Cut> {
        if !self.scene.craft.can.turns {
            return passes
                .depths()
                .map(|depth| self.dragged(path, passes, depth).into_cut(kind))
                .collect();
        }
        let runs = self.runs(path, overcut);
        let cut = |run: &Chain, depth: f64| {
            let mut descent = Descent::new(passes);
            descent.level(run, depth);
            descent.into_cut(kind)
        };
        passes
            .depths()
            .flat_map(|depth| runs.iter().map(move |run| cut(run, depth)))
            .collect()
    }

    /// Nothing turns a drag knife while it is up. So it points along the machine's X before and after each cut.
    fn dragged(&self, path: &Chain, passes: Passes, depth: f64) -> Descent {
        let offset = self.scene.craft.said.blade_offset.unwrap_or(0.0);
        let shallow = (SWIVEL_SHARE * depth).min(DEEPEST_SWIVEL);
        let mut descent = Descent::new(passes);
        let swing = |descent: &mut Descent, tip: Point, from: Vec2, to: Vec2, is_end: bool| {
            let angle = turn_between(from, to);
            if angle.abs() > STRAIGHT_ON {
                let rises = is_end || angle.abs().to_degrees() > self.corner();
                let arc = Chain(Edge::sweeping(tip, tip + from * offset, angle).collect());
                descent.level(&arc, if rises { shallow } else { depth });
            }
        };
        let mut heading = self.scene.machines_x;
        for (i, edge) in path.0.iter().enumerate() {
            swing(
                &mut descent,
                edge.start,
                heading,
                edge.start_direction(),
                i == 0,
            );
            heading = edge.end_direction();
            let ahead = Edge::new(
                edge.start + edge.start_direction() * offset,
                edge.end + heading * offset,
                edge.bulge,
            );
            descent.level(&Chain(vec![ahead]), depth);
        }
        swing(
            &mut descent,
            path.end(),
            heading,
            self.scene.machines_x,
            true,
        );
        descent
    }

    /// The stretches between sharp corners. With the part on the right, those that meet at an outside corner of it both
    /// run on into the scrap.
    fn runs(&self, path: &Chain, overcut: f64) -> Vec<Chain> {
        let smooth = path
            .0
            .chunk_by(|before, after| turn(before, after).abs() <= self.corner());
        let mut runs: Vec<_> = smooth.map(|edges| Chain(edges.to_vec())).collect();
        for i in 1..runs.len() {
            let before = runs[i - 1].0[runs[i - 1].0.len() - 1];
            let after = runs[i].0[0];
            if turn(&before, &after) < 0.0 {
                runs[i - 1]
                    .0
                    .extend(self.overcut(before.end, before.end_direction(), overcut));
                let early = self.overcut(after.start, -after.start_direction(), overcut);
                runs[i].0.splice(..0, early.map(|edge| edge.reversed()));
            }
        }
        runs
    }

    /// As much of `length` as stays clear of all parts.
    fn overcut(&self, corner: Point, way: Vec2, length: f64) -> Option<Edge> {
        let lengths = [1.0, 0.75, 0.5, 0.25]
            .map(|share| share * length)
            .into_iter()
            .filter(|&own| own > OFF_THE_CORNER);
        let is_clear = |own: &f64| {
            let line = Edge::line(corner + way * OFF_THE_CORNER, corner + way * *own);
            self.scene.scrap.contains(&[line], CLEARANCE) && !self.is_in_a_part(line.end)
        };
        let fitting = lengths.into_iter().find(is_clear);
        fitting.map(|own| Edge::line(corner, corner + way * own))
    }

    /// With no gap, a line that starts just past a corner can lie within a neighbour and meet none of its edges.
    fn is_in_a_part(&self, point: Point) -> bool {
        let scene = self.scene;
        let mut near = scene.scrap.parts_meeting(Rect::from_points(point, point));
        near.any(|piece| {
            let placed = &scene.placed[piece];
            let own = placed.to_sheet.inverse().point(point);
            placed.part.drawn.shape.encloses(own)
        })
    }
}
