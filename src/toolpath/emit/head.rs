//! Takes the head through a plan, and joins the cuts with rapids. `chores` makes the cuts themselves.

mod chores;

use std::collections::BTreeMap;

use super::beam::Beam;
use super::emitter::Emitter;
use super::heat::{self, Survey};
use super::knife::Knife;
use super::rapids::Loose;
use super::router::Router;
use super::zones;
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::geometry::{Point, Transform, Vec2};
use crate::model::{CutPlan, PieceAction};
use crate::toolpath::craft::ProcessFamily;
use crate::toolpath::cut::Cut;
use crate::toolpath::edited::PathId;
use crate::toolpath::kerf::Placed;
use crate::toolpath::path::Toolpath;
use crate::toolpath::ring::Ring;
use crate::toolpath::scene::Scene;
use crate::words::count;

/// The moves of a beam, a router or a knife, and for a thermal process their time and heat.
///
/// The plan must have been made for this scene's parts and craft.
pub fn toolpath(scene: &Scene, plan: &CutPlan) -> (Toolpath, Survey) {
    let mut head = Head::new(scene, plan.done);
    let order = plan.order();
    head.numbers = scene.piece_numbers(&order);
    // The pieces that a plan passes over may be cut already.
    if order.len() < scene.pieces {
        let passed_over = (0..scene.pieces).filter(|piece| !order.contains(piece));
        passed_over.for_each(|piece| head.set_loose(piece));
    }
    head.follow(plan);
    let mut toolpath = Toolpath {
        warnings: head.warnings(),
        cuts: head.cuts,
        plan: plan.clone(),
        order,
        comparison: None,
        skipped: Vec::new(),
    };
    let survey = match &scene.craft.plate {
        Some(plate) => heat::survey(&mut toolpath, plate, scene.craft, scene.home),
        None => Survey::default(),
    };
    (toolpath, survey)
}

/// The cuts of a plan with no rapids, and each outline by itself, where a chain would link them.
pub fn separate_cuts(scene: &Scene, plan: &CutPlan) -> Vec<Cut> {
    let mut plan = plan.clone();
    for task in &mut plan.tasks {
        if let PieceAction::Outline { is_linked, .. } = &mut task.action {
            *is_linked = false;
        }
    }
    let mut head = Head::rehearsing(scene, plan.done);
    head.numbers = scene.piece_numbers(&plan.order());
    head.follow(&plan);
    head.cuts
}

/// The head part of the way through a sheet.
pub struct Head<'a> {
    scene: &'a Scene<'a>,
    emitter: Box<dyn Emitter + 'a>,
    at: Point,
    cuts: Vec<Cut>,
    /// `None` where nothing can tip up and strike the head.
    loose: Option<Loose<'a>>,
    finds_detours: bool,
    /// Of the pieces, by placement. Empty while their order is still open.
    numbers: Vec<usize>,
    /// The number of the contour that is being worked.
    contour: usize,
    has_pierced_holes: bool,
    /// The pierces whose craters reach a part, by the part that they are for.
    cramped: BTreeMap<&'a str, Vec<Point>>,
}

impl<'a> Head<'a> {
    /// At home, with the first `done` pieces cut already.
    fn new(scene: &'a Scene<'a>, done: usize) -> Self {
        let craft = scene.craft;
        let emitter: Box<dyn Emitter> = match &craft.family {
            ProcessFamily::Beam => Box::new(Beam { craft }),
            ProcessFamily::Router => Box::new(Router),
            ProcessFamily::Knife => Box::new(Knife { scene }),
            ProcessFamily::Saw => unreachable!("a saw follows no contours, so it has no scene"),
        };
        let trips = scene
            .placed
            .iter()
            .map(|placed| 1 + placed.part.holes.len())
            .sum();
        let mut head = Self {
            scene,
            emitter,
            at: scene.home,
            cuts: Vec::new(),
            loose: craft
                .head_radius
                .map(|radius| Loose::new(scene.scrap.sheet, radius, trips)),
            finds_detours: true,
            numbers: Vec::new(),
            contour: 0,
            has_pierced_holes: false,
            cramped: BTreeMap::new(),
        };
        if let Some(loose) = &mut head.loose {
            for outline in scene.cut_earlier() {
                loose.add(outline, &Transform::shift(Vec2::ZERO));
            }
        }
        for placement in 0..done {
            let is_skipped = scene.is_skipped(placement, PathId::Outline);
            if !is_skipped && scene.outline(placement).circuit.tab_span.is_none() {
                head.set_loose(placement);
            }
        }
        head
    }

    /// For planning, which needs to know where each cut ends but not the rapids, which are slow to find.
    pub fn rehearsing(scene: &'a Scene<'a>, done: usize) -> Self {
        Self {
            finds_detours: false,
            ..Self::new(scene, done)
        }
    }

    /// Where the last cut ended.
    pub fn at(&self) -> Point {
        self.at
    }

    /// The cuts so far.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// That of the scene's process.
    pub fn emitter(&self) -> &dyn Emitter {
        &*self.emitter
    }

    /// Whether a straight rapid would pass near something that is loose by now. It may be a little out.
    pub fn seems_blocked(&self, from: Point, to: Point) -> bool {
        self.loose
            .as_ref()
            .is_some_and(|loose| loose.seems_blocked(from, to))
    }

    fn set_slug_loose(&mut self, hole: &Ring<'a>) {
        if let Some(loose) = self.loose.as_mut().filter(|_| hole.can_tip()) {
            loose.add(&hole.circuit.contour, hole.to_sheet);
        }
    }

    fn set_loose(&mut self, placement: usize) {
        let Placed { part, to_sheet } = &self.scene.placed[placement];
        if let Some(loose) = &mut self.loose {
            loose.add(part.drawn.shape.outer(), to_sheet);
        }
    }

    /// Adds a cut of a closed path, and notes its pierce if the crater reaches a part.
    fn add_pierced(&mut self, cut: Cut, placement: usize) {
        let scene = self.scene;
        let crater = scene.outline(placement).craft.crater_radius;
        if crater > 0.0 && !scene.scrap.clears(cut.pierce, crater) {
            let part = &scene.placed[placement].part.drawn.id;
            self.cramped.entry(part).or_default().push(cut.pierce);
        }
        self.add(cut, Some(placement));
    }

    /// Adds a cut, with the rapid that leads to it.
    fn add(&mut self, mut cut: Cut, placement: Option<usize>) {
        // A mark's path is that of the scribe, and the head runs beside it.
        let aside = if cut.kind.is_surface() {
            self.scene.scribe_offset
        } else {
            Vec2::ZERO
        };
        // A bit with a program of its own starts from home.
        if !self.scene.craft.can.changes_tools
            && self.cuts.last().is_some_and(|last| last.bit != cut.bit)
        {
            self.at = self.scene.home;
        }
        if self.finds_detours {
            let way = zones::way(
                self.at,
                cut.pierce - aside,
                &self.scene.scrap.zones,
                self.loose.as_ref(),
            );
            cut.detour = way.corners.iter().map(|&corner| corner + aside).collect();
            cut.lifts = way.lifts;
        }
        cut.placement = placement;
        cut.contour = self.contour;
        self.at = cut.end() - aside;
        self.cuts.push(cut);
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |(part, at): (&&str, &Vec<Point>)| {
            Diagnostic::caution(text!(
                "no room to keep the crater of {} off the part, {}",
                count(at.len(), "pierce"),
                Text::at(at)
            ))
            .within(Place::of_part(part))
        };
        self.cramped.iter().map(warning).collect()
    }
}
