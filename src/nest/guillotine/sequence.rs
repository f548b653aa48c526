//! Finds a sheet's cut tree, in the order that an operator would work: all the parallel cuts of one piece, and then
//! each of its strips in turn.

use rustc_hash::FxHashMap;

use super::outline::outline_of;
use crate::geometry::{Contour, Convex, HalfPlane, Point, Vec2};
use crate::model::{CutAngles, Guillotine, Layout, Sheet, StraightCut};
use crate::nest::Problem;
use crate::nest::problem::ItemIndex;

/// With this share of the sheet unused, slanted cuts must not run on into it.
const LEAST_OFFCUT: f64 = 0.05;
const AXES: [Vec2; 2] = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];

/// A part where it lies.
struct Body {
    outer: Contour,
    /// Its shadows on the two axes.
    shadows: [(f64, f64); 2],
    /// The sides of its blank, each after its length, if it is not an upright rectangle.
    sides: Vec<(f64, HalfPlane)>,
}

#[derive(Clone)]
struct Slab<'a> {
    number: usize,
    outline: Convex,
    bodies: Vec<&'a Body>,
    /// The axis to divide it along if it can be, and the stages that have gone before.
    axis: usize,
    stages: usize,
}

struct Sequencer<'a> {
    limits: Guillotine,
    kerf: f64,
    tolerance: f64,
    slants: &'a [Vec2],
    cuts: Vec<StraightCut>,
    /// The area of the largest piece with no part on it.
    offcut: f64,
}

/// Finds the cuts of every sheet anew, as for another blade. The error names a sheet that has none.
pub fn sequence(problem: &Problem, layout: &Layout) -> Result<Layout, String> {
    let mut layout = layout.clone();
    let finder = CutFinder::new(problem);
    for (number, sheet) in (1..).zip(&mut layout.sheets) {
        let slants: Vec<_> = sheet
            .cuts
            .iter()
            .map(|cut| cut.sides(0.0)[0].normal)
            .filter(|normal| normal.is_finite())
            .collect();
        sheet.cuts = finder.cuts(sheet, &slants).ok_or_else(|| {
            format!("cuts from edge to edge cannot separate the parts of sheet {number}")
        })?;
    }
    Ok(layout)
}

/// Finds the cuts of one sheet of a problem after another.
pub struct CutFinder<'a> {
    problem: &'a Problem,
    items: ItemIndex<'a>,
    tolerance: f64,
    slack: f64,
}

impl<'a> CutFinder<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            items: problem.index(),
            tolerance: problem.tolerance(),
            slack: problem.fitting_slack(),
        }
    }

    /// `None` if there are none within the machine's limits. Any cut that leaves the parts whole will do, since what
    /// could be separated before it still can. `slants` are normals to try besides the parts' own.
    pub fn cuts(&self, sheet: &Sheet, slants: &[Vec2]) -> Option<Vec<StraightCut>> {
        let limits = self.problem.guillotine?;
        let bodies = self.bodies(sheet, limits.cuts)?;
        let attempt = |axis: usize| {
            let mut sequencer = Sequencer {
                limits,
                kerf: self.problem.kerf,
                tolerance: self.tolerance,
                slants,
                cuts: Vec::new(),
                offcut: 0.0,
            };
            sequencer.run(Slab {
                number: 0,
                outline: Convex::rectangle(sheet.bounds()),
                bodies: bodies.iter().collect(),
                axis,
                stages: 0,
            })?;
            Some(sequencer)
        };
        // The larger offcut wins, in whole hundredths of the sheet, and then the fewer cuts.
        let rank = |sequencer: &Sequencer| {
            let hundredths = (100.0 * sequencer.offcut / sheet.bounds().area()) as i64;
            (-hundredths, sequencer.cuts.len())
        };
        let is_allowed = |&axis: &usize| limits.first_division().is_none_or(|first| first == axis);
        let attempts = [1, 0].into_iter().filter(is_allowed).filter_map(attempt);
        attempts.min_by_key(rank).map(|best| best.cuts)
    }

    /// `None` if a part is not one of the problem.
    fn bodies(&self, sheet: &Sheet, angles: CutAngles) -> Option<Vec<Body>> {
        let mut outlines = FxHashMap::default();
        let mut bodies = Vec::new();
        for placement in &sheet.placements {
            let item = self.items.get(placement)?;
            let motion = placement.transform();
            let outer = item.shape.outer().transformed(&motion);
            let bounds = outer.bounds();
            let mut sides = Vec::new();
            if angles == CutAngles::Any {
                let key = (
                    item.id.as_str(),
                    placement.rotation.to_bits(),
                    placement.mirrored,
                );
                let outline = outlines
                    .entry(key)
                    .or_insert_with(|| outline_of(item, &motion, self.slack))
                    .transformed(&motion);
                let side =
                    |(from, to): (Point, Point)| (from.distance(to), HalfPlane::left_of(from, to));
                sides.extend(outline.edges().map(side));
            }
            bodies.push(Body {
                outer,
                shadows: [(bounds.x0, bounds.x1), (bounds.y0, bounds.y1)],
                sides,
            });
        }
        Some(bodies)
    }
}

impl Body {
    fn shadow(&self, normal: Vec2) -> (f64, f64) {
        match AXES.iter().position(|axis| *axis == normal) {
            Some(axis) => self.shadows[axis],
            None => (-self.outer.reach(-normal), self.outer.reach(normal)),
        }
    }
}

impl Sequencer<'_> {
    fn run(&mut self, mut sheet: Slab) -> Option<()> {
        let along = AXES[sheet.axis];
        let across = AXES[1 - sheet.axis];
        let is_offcut =
            reach(&sheet.bodies, along) < (1.0 - LEAST_OFFCUT) * sheet.outline.shadow(along).1;
        // The edges that everything is measured from are trimmed first.
        self.trim(&mut sheet, -along);
        if is_offcut && self.limits.cuts == CutAngles::Any {
            self.trim(&mut sheet, along);
        }
        if self.limits.first_cut.is_none() {
            self.trim(&mut sheet, -across);
        }
        let mut pending = vec![sheet];
        while let Some(piece) = pending.pop() {
            // Single parts are trimmed while they are at hand.
            let mut strips = self.divide(piece)?;
            strips.sort_by_key(|strip| strip.bodies.len() > 1);
            pending.extend(strips.into_iter().rev());
        }
        Some(())
    }

    /// Makes one stage of cuts, and returns the pieces that need more.
    fn divide<'b>(&mut self, mut piece: Slab<'b>) -> Option<Vec<Slab<'b>>> {
        let axis = piece.axis;
        let is_square = self.limits.cuts == CutAngles::Square;
        if let [body] = piece.bodies[..] {
            let mut sides: Vec<_> = body.sides.iter().map(|(_, side)| *side).collect();
            sides.sort_by(|a, b| {
                piece
                    .outline
                    .area_within(*a)
                    .total_cmp(&piece.outline.area_within(*b))
            });
            let upright = [-AXES[axis], AXES[axis], -AXES[1 - axis], AXES[1 - axis]]
                .into_iter()
                .filter(|_| is_square);
            upright
                .chain(sides.iter().map(|side| side.normal))
                .for_each(|normal| self.trim(&mut piece, normal));
            return Some(Vec::new());
        }
        let [groups, across] = [axis, 1 - axis].map(|axis| self.groups(&piece.bodies, AXES[axis]));
        if groups.len() == 1 && across.len() == 1 {
            let normal = self.slant(&piece.bodies).filter(|_| !is_square)?;
            let groups = self.groups(&piece.bodies, normal);
            return Some(self.separate(piece, groups, normal));
        }
        // A first stage that parts nothing counts only where its direction is laid down.
        piece.stages += usize::from(groups.len() > 1 || self.limits.first_cut.is_some());
        if self.limits.stages.is_some_and(|most| piece.stages > most) {
            return None;
        }
        piece.axis = 1 - axis;
        Some(self.separate(piece, groups, AXES[axis]))
    }

    /// Those that cuts across `normal` can separate, in order along it.
    fn groups<'b>(&self, bodies: &[&'b Body], normal: Vec2) -> Vec<Vec<&'b Body>> {
        let mut shadows: Vec<_> = bodies
            .iter()
            .map(|&body| (body.shadow(normal), body))
            .collect();
        shadows.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let mut groups: Vec<Vec<_>> = Vec::new();
        let mut reach = f64::NEG_INFINITY;
        for ((least, most), body) in shadows {
            match groups.last_mut() {
                Some(group) if least < reach + self.kerf - self.tolerance => group.push(body),
                _ => groups.push(vec![body]),
            }
            reach = reach.max(most);
        }
        groups
    }

    /// The normal of a cut that separates some of `bodies`: along the longest side that will do, if any will.
    fn slant(&self, bodies: &[&Body]) -> Option<Vec2> {
        let mut sides: Vec<_> = bodies.iter().flat_map(|body| &body.sides).collect();
        sides.sort_by(|a, b| b.0.total_cmp(&a.0));
        let separates = |side: &HalfPlane| {
            let beyond =
                bodies
                    .iter()
                    .try_fold(false, |beyond, body| match body.shadow(side.normal) {
                        (_, most) if most <= side.offset + self.tolerance / 2.0 => Some(beyond),
                        (least, _) => (least >= side.offset + self.kerf - self.tolerance / 2.0)
                            .then_some(true),
                    });
            beyond == Some(true)
        };
        let own = sides
            .iter()
            .map(|(_, side)| side)
            .filter(|side| separates(side))
            .map(|side| side.normal);
        let others = self
            .slants
            .iter()
            .copied()
            .chain(sides.iter().map(|(_, side)| side.normal));
        own.chain(others)
            .find(|&normal| self.groups(bodies, normal).len() > 1)
    }

    /// Takes the groups off one after another. A cut lies against a side of some part, wherever there is one.
    fn separate<'b>(
        &mut self,
        mut rest: Slab<'b>,
        groups: Vec<Vec<&'b Body>>,
        normal: Vec2,
    ) -> Vec<Slab<'b>> {
        let mut groups = groups.into_iter().peekable();
        let mut strips = Vec::new();
        while let Some(group) = groups.next() {
            rest.bodies = group;
            if self.has_side(&rest.bodies, -normal) {
                self.trim(&mut rest, -normal);
            }
            let is_flush = self.has_side(&rest.bodies, normal);
            let mut end = reach(&rest.bodies, normal);
            let Some(next) = groups.peek() else {
                if is_flush {
                    self.trim(&mut rest, normal);
                }
                strips.push(rest);
                break;
            };
            if !is_flush && self.has_side(next, -normal) {
                end = -reach(next, -normal) - self.kerf;
            }
            let (number, outline) = self.cut(
                &mut rest,
                HalfPlane {
                    normal,
                    offset: end,
                }
                .beyond(self.kerf),
            );
            strips.push(Slab {
                number,
                outline,
                bodies: std::mem::take(&mut rest.bodies),
                ..rest
            });
        }
        strips
    }

    /// Whether a cut at the furthest reach of `bodies` along `normal` would make a side of a blank.
    fn has_side(&self, bodies: &[&Body], normal: Vec2) -> bool {
        let end = reach(bodies, normal) - self.tolerance;
        let is_there = |(length, side): &(f64, HalfPlane)| {
            side.normal.dot(normal) > 0.0
                && side.normal.cross(normal).abs() * length < self.tolerance
        };
        let has = |body: &&Body| body.sides.iter().any(is_there) && body.outer.reach(normal) >= end;
        self.limits.cuts == CutAngles::Square || bodies.iter().any(has)
    }

    /// Takes off whatever lies beyond the parts along `normal`.
    fn trim(&mut self, piece: &mut Slab, normal: Vec2) {
        let offset = reach(&piece.bodies, normal);
        if piece.outline.shadow(normal).1 > offset + 2.0 * self.tolerance {
            let (_, waste) = self.cut(piece, HalfPlane { normal, offset });
            self.offcut = self.offcut.max(waste.area());
        }
    }

    /// Leaves `piece` as its share of `kept`, and returns the number and outline of what comes off.
    fn cut(&mut self, piece: &mut Slab, kept: HalfPlane) -> (usize, Convex) {
        let along = kept.normal.turn_90();
        // The left side is the one nearer to the origin.
        let is_left = if kept.normal.x.abs() >= kept.normal.y.abs() {
            kept.normal.x > 0.0
        } else {
            kept.normal.y > 0.0
        };
        let (first, last) = piece
            .outline
            .span_between(kept, self.kerf, self.tolerance / 16.0);
        let at = |length: f64| {
            let Point { x, y } =
                (kept.normal * (kept.offset + self.kerf / 2.0) + along * length).to_point();
            [x + 0.0, y + 0.0]
        };
        let [from, to] = if is_left {
            [first, last]
        } else {
            [last, first]
        }
        .map(at);
        self.cuts.push(StraightCut {
            piece: piece.number,
            from,
            to,
        });
        let other = piece
            .outline
            .clipped(kept.beyond(self.kerf), self.tolerance / 16.0);
        piece.outline = piece.outline.clipped(kept, self.tolerance / 16.0);
        piece.number = 2 * self.cuts.len() - usize::from(is_left);
        (2 * self.cuts.len() - usize::from(!is_left), other)
    }
}

fn reach(bodies: &[&Body], normal: Vec2) -> f64 {
    let own = |body: &&Body| {
        if AXES.contains(&-normal) {
            -body.shadow(-normal).0
        } else {
            body.shadow(normal).1
        }
    };
    bodies.iter().map(own).fold(f64::NEG_INFINITY, f64::max)
}
