//! The loops of a drawing as they lie within each other, and which of them are found to be no parts.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, text};
use crate::drawing::curve::{Curve, Loop};
use crate::drawing::nearby::point_index;
use crate::drawing::notes::{Notes, line_remedy};
use crate::drawing::sifting::take_marked;
use crate::drawing::style::Cause;
use crate::geometry::{BoxIndex, Edge, EdgeIndex, Point, Rect};

/// Lines this near, in millimetres, touch.
pub const TOUCHING: f64 = 0.1;
/// Bounds the work on a loop amid thousands around it.
const MOST_AROUND: usize = 100;

/// Loops may still cross here, or be drawn twice. Such a pair lie side by side, and neither within the other.
pub struct Scene<'a> {
    pub loops: &'a [Loop],
    pub chains: &'a [Curve],
    pub bounds: Vec<Rect>,
    /// The smallest loop around each.
    pub parents: Vec<Option<usize>>,
    pub children: Vec<Vec<usize>>,
    /// The loop that holds the most area.
    pub largest: usize,
    texts: &'a [Point],
    text_index: BoxIndex,
    chain_index: BoxIndex,
}

impl<'a> Scene<'a> {
    pub fn new(loops: &'a [Loop], chains: &'a [Curve], texts: &'a [Point]) -> Self {
        let bounds: Vec<_> = loops.iter().map(|found| found.contour.bounds()).collect();
        let areas: Vec<_> = loops.iter().map(|found| found.contour.area()).collect();
        let parents = parents(loops, &bounds);
        let mut children = vec![Vec::new(); loops.len()];
        for (child, parent) in parents.iter().enumerate() {
            if let Some(parent) = *parent {
                children[parent].push(child);
            }
        }
        let largest = (0..loops.len()).max_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        Self {
            loops,
            chains,
            bounds,
            parents,
            children,
            largest: largest.unwrap_or_default(),
            texts,
            text_index: point_index(texts),
            chain_index: BoxIndex::new(chains.iter().map(Curve::bounds)),
        }
    }

    /// The loops with none around them.
    pub fn outermost(&self) -> impl Iterator<Item = usize> {
        (0..self.loops.len()).filter(|&i| self.parents[i].is_none())
    }

    pub fn is_circle(&self, i: usize) -> bool {
        self.loops[i].contour.as_circle().is_some()
    }

    pub fn texts_in(&self, area: Rect) -> impl Iterator<Item = Point> {
        self.text_index.meeting(area).map(|i| self.texts[i])
    }

    /// The places of the chains that lie within `area` or on its edge.
    pub fn chains_in(&self, area: Rect) -> impl Iterator<Item = usize> {
        let area = area.inset(TOUCHING);
        let meeting = self.chain_index.meeting(area);
        meeting.filter(move |&i| area.contains_rect(self.chains[i].bounds()))
    }

    /// The edges of those chains.
    pub fn lines_in(&self, area: Rect) -> impl Iterator<Item = &Edge> {
        self.chains_in(area).flat_map(|i| &self.chains[i].edges)
    }
}

fn parents(loops: &[Loop], bounds: &[Rect]) -> Vec<Option<usize>> {
    let index = BoxIndex::new(bounds.iter().copied());
    let outlines: Vec<_> = loops.iter().map(|_| OnceCell::new()).collect();
    let encloses = |i: usize, point: Point| {
        let edges = loops[i].contour.edges().iter().copied();
        let outline = outlines[i].get_or_init(|| EdgeIndex::new(edges));
        outline.encloses(point)
    };
    let parent = |own: usize| {
        let point = loops[own].contour.edges().first()?.midpoint();
        let is_larger = |&i: &usize| {
            bounds[i].inset(TOUCHING).contains_rect(bounds[own])
                && !bounds[own].inset(TOUCHING).contains_rect(bounds[i])
                && bounds[i].area() > bounds[own].area()
        };
        let around = index.near(point, 0.0).take(MOST_AROUND).filter(is_larger);
        around
            .filter(|&i| encloses(i, point))
            .min_by(|&a, &b| bounds[a].area().total_cmp(&bounds[b].area()))
    };
    (0..loops.len()).map(parent).collect()
}

/// What is to be left out of a scene, and what is to be said of it.
pub struct Findings {
    is_loop_gone: Vec<bool>,
    is_chain_gone: Vec<bool>,
    /// A point on each thing that goes, by the noun for it.
    gone: BTreeMap<&'static str, Vec<Point>>,
}

impl Findings {
    pub fn new(scene: &Scene) -> Self {
        Self {
            is_loop_gone: vec![false; scene.loops.len()],
            is_chain_gone: vec![false; scene.chains.len()],
            gone: BTreeMap::new(),
        }
    }

    pub fn is_gone(&self, i: usize) -> bool {
        self.is_loop_gone[i]
    }

    /// Leaves out a loop with all that lies within it, unless it is the largest or the user has asked for it.
    pub fn leave_out(&mut self, scene: &Scene, own: usize, noun: &'static str) {
        let Loop { contour, style } = &scene.loops[own];
        if style.cause == Cause::Chosen || own == scene.largest || self.is_gone(own) {
            return;
        }
        let spots = self.gone.entry(noun).or_default();
        spots.extend(contour.longest_edge().map(Edge::midpoint));
        let mut pending = vec![own];
        while let Some(i) = pending.pop() {
            self.is_loop_gone[i] = true;
            let is_guessed = |&&child: &&usize| scene.loops[child].style.cause != Cause::Chosen;
            pending.extend(scene.children[i].iter().filter(is_guessed));
        }
        for i in scene.chains_in(scene.bounds[own]) {
            let middle = scene.chains[i].middle();
            if contour.encloses(middle) || contour.distance_to(middle) < TOUCHING {
                self.is_chain_gone[i] |= scene.chains[i].style.cause != Cause::Chosen;
            }
        }
    }

    pub fn carry_out(self, loops: &mut Vec<Loop>, chains: &mut Vec<Curve>, notes: &mut Notes) {
        take_marked(loops, &self.is_loop_gone);
        take_marked(chains, &self.is_chain_gone);
        for (noun, spots) in self.gone {
            notes.tell_of(&spots, noun, |things, at| {
                let remedy = line_remedy(spots[0], "cut");
                let message = text!("left out {}, {}; to cut one, {pass} {}", things, at, remedy);
                Diagnostic::left_out(message.about(noun))
            });
        }
    }
}
