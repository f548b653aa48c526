//! The cuts that free an offcut from the skeleton, and the place for its label.
//!
//! A cut runs along the middle of the offcut's edge, wherever that is not the sheet's own. So two offcuts that meet
//! share one cut, and each ends up half a kerf smaller there.

use super::skeleton;
use crate::geometry::{
    Chain, Contour, Edge, EdgeIndex, Lettering, Point, Rect, Region, Shape, Transform,
};
use crate::model::{Form, FreeingCut, Label, ScrapCut, Sheet};
use crate::settings::Cutting;
use crate::toolpath::craft::ProcessFamily;
use crate::toolpath::cut::Cut;
use crate::toolpath::path::Toolpath;
use crate::toolpath::scene::Scene;
use crate::toolpath::works;

/// Points this near, in millimetres, are the same.
const SAME: f64 = 1e-3;
/// Of a label's capitals, in millimetres: the first that fits. The largest can be read from in front of a rack.
const LABEL_HEIGHTS: [f64; 2] = [15.0, 8.0];

/// From one label to the next on a plate that is used again.
const ROW_PITCH: f64 = 1.5 * LABEL_HEIGHTS[0];

/// Plans for the offcuts of one sheet.
pub struct OffcutPlanner<'a> {
    scene: Scene<'a>,
    cutting: &'a Cutting,
    /// Where the plate ends.
    rim: EdgeIndex,
    /// How far the outline of a shaped offcut may fall short of the rim.
    slack: f64,
    to_program: Transform,
    /// The straight cuts that are planned so far.
    made: Vec<Edge>,
}

impl<'a> OffcutPlanner<'a> {
    /// `scrap_cuts` come before any of its own.
    pub(in crate::toolpath) fn new(
        scene: Scene<'a>,
        cutting: &'a Cutting,
        scrap_cuts: &[ScrapCut],
        slack: f64,
    ) -> Self {
        let sheet = scene.sheet;
        // The holes over another job's cuts have plate right up to them.
        let plate = match sheet.around {
            Some(_) => sheet.shape().outer().clone().into(),
            None => sheet.shape(),
        };
        let line = |cut: &ScrapCut| Edge::line(cut.from.into(), cut.to.into());
        Self {
            scene,
            cutting,
            rim: EdgeIndex::new(plate.edges().copied()),
            slack,
            to_program: cutting.frame(sheet),
            made: scrap_cuts.iter().map(line).collect(),
        }
    }

    /// Whether this machine can free an offcut. Several torches would each make the cut in their own lane.
    pub fn can_free(&self) -> bool {
        let craft = self.scene.craft;
        matches!(craft.family, ProcessFamily::Beam | ProcessFamily::Router)
            && craft.said.torch_count() == 1
    }

    /// How much plate must stay between a part's cuts and an offcut, for the skeleton to keep a rim.
    pub fn web(&self) -> f64 {
        let craft = self.scene.craft;
        craft.lead_length + craft.kerf + craft.crater_radius
    }

    /// `offcuts`, with those beyond the cut of `crop` made to reach it, so that no second cut runs beside that one.
    ///
    /// They stay as they are where a lead or a loop of the `toolpath` runs over that line, or another job lies beyond it.
    pub fn up_to_the_crop(&self, offcuts: Vec<Shape>, toolpath: &Toolpath) -> Vec<Shape> {
        let sheet = self.scene.sheet;
        let is_cropped = self.scene.craft.said.crop && sheet.around.is_none();
        let Some(crop) = skeleton::unused_end(&self.scene).filter(|_| is_cropped) else {
            return offcuts;
        };
        let of_parts = toolpath.cuts.iter().filter(|cut| cut.placement.is_some());
        let mut edges = of_parts.flat_map(Cut::lit_edges);
        if edges.any(|edge| edge.bounds().x1 > crop) {
            return offcuts;
        }
        let (beyond, mut others): (Vec<_>, Vec<_>) = offcuts
            .into_iter()
            .partition(|offcut| offcut.bounds().x0 >= crop);
        let inner_points: Vec<_> = beyond.iter().flat_map(Shape::inner_points).collect();
        let is_wanted = |piece: &Shape| inner_points.iter().any(|&point| piece.encloses(point));
        others.extend(pieces_beyond(sheet, crop).into_iter().filter(is_wanted));
        others
    }

    /// What the kerf leaves of an offcut. Where its edge is that of the plate, it loses nothing.
    pub fn trimmed(&self, offcut: &Shape) -> Option<Shape> {
        let half_kerf = self.scene.craft.half_kerf();
        let wanted = self.wanted(offcut);
        if !Form::of(offcut).is_plain() {
            let is_shared = |edge: &&Edge| self.is_made(edge) && !self.is_on_rim(edge);
            let cut = offcut.edges().filter(is_shared).chain(&wanted);
            let kerfs = cut.map(|edge| Region::exactly(&beside(edge, half_kerf).into()));
            let pieces = Region::exactly(offcut)
                .without(&Region::union(kerfs))
                .shapes()
                .into_iter();
            return pieces.max_by(|a, b| a.area().total_cmp(&b.area()));
        }
        let Rect { x0, y0, x1, y1 } = offcut.bounds();
        let loss = |from: (f64, f64), to: (f64, f64)| {
            let is_cut = !self.is_on_rim(&Edge::line(from.into(), to.into()));
            if is_cut { half_kerf } else { 0.0 }
        };
        let left = Rect::new(
            x0 + loss((x0, y0), (x0, y1)),
            y0 + loss((x0, y0), (x1, y0)),
            x1 - loss((x1, y0), (x1, y1)),
            y1 - loss((x0, y1), (x1, y1)),
        );
        // A cut that goes on to a slanting rim can nick a corner.
        let left = Contour::rectangle(left);
        let sides = EdgeIndex::new(left.edges().iter().copied());
        let nicks = |cut: &Edge| sides.distance_to_edge(cut, half_kerf) < half_kerf - SAME;
        Some(if wanted.iter().chain(&self.made).any(nicks) {
            Contour::rectangle(offcut.bounds().inset(-half_kerf)).into()
        } else {
            left.into()
        })
    }

    /// Adds the cuts for an offcut that is not yet trimmed. Returns whether they free it: they stop short of a clamp,
    /// and stay on the table.
    pub fn free(&mut self, offcut: &Shape, cuts: &mut Vec<FreeingCut>) -> bool {
        let wanted = self.wanted(offcut);
        // A clamp parts the cut of `crop`, so that no one piece of it covers a whole edge.
        let (made, stretches): (Vec<_>, Vec<_>) = wanted
            .iter()
            .flat_map(|&edge| skeleton::in_scrap(&self.scene, edge))
            .filter(|stretch| stretch.length() > SAME && self.is_on_table(stretch))
            .partition(|stretch| self.is_made(stretch));
        let mut lacking = Chain(wanted).length() - Chain(made).length();
        for run in stretches.chunk_by(|a, b| a.end.distance(b.start) < SAME) {
            if let Some(cut) = self.pierced(run) {
                lacking -= run.iter().map(Edge::length).sum::<f64>();
                self.made.extend(run);
                cuts.push(cut);
            }
        }
        lacking < self.scene.craft.kerf
    }

    /// The cuts that an offcut still needs, with those of its holes first.
    fn wanted(&self, offcut: &Shape) -> Vec<Edge> {
        let contours = offcut.holes().iter().chain([offcut.outer()]);
        contours.flat_map(|contour| self.borders(contour)).collect()
    }

    /// The edges of a contour that need a cut. Where a run of them ends near the rim, it goes on to there.
    fn borders(&self, contour: &Contour) -> Vec<Edge> {
        let is_free = |edge: &Edge| self.is_on_rim(edge) || self.is_made(edge);
        let mut edges = contour.edges().to_vec();
        let first_free = edges.iter().position(is_free).unwrap_or(0);
        edges.rotate_left(first_free);
        let mut borders = Vec::new();
        for run in edges.split(is_free).filter(|run| !run.is_empty()) {
            borders.extend(self.to_rim(run[0].start).map(|edge| edge.reversed()));
            borders.extend(run);
            borders.extend(self.to_rim(run[run.len() - 1].end));
        }
        borders
    }

    fn is_on_rim(&self, edge: &Edge) -> bool {
        let is_near = |share| self.rim.distance_to(edge.point_at(share), self.slack) < self.slack;
        [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().all(is_near)
    }

    /// Whether a cut runs along it already, such as that of `crop`, or so near that the offcut only keeps clear of its crater.
    fn is_made(&self, edge: &Edge) -> bool {
        let near = self.scene.craft.crater_radius + self.scene.craft.kerf;
        let covers = |cut: &Edge| cut.distance_to(edge.start).max(cut.distance_to(edge.end)) < near;
        edge.length() > 2.0 * near && self.made.iter().any(covers)
    }

    fn to_rim(&self, from: Point) -> Option<Edge> {
        let ways = self
            .rim
            .edges()
            .iter()
            .map(|edge| Edge::line(from, edge.nearest(from)));
        let shortest = ways.min_by(|a, b| a.length().total_cmp(&b.length()));
        shortest.filter(|way| (SAME..self.slack).contains(&way.length()))
    }

    fn is_on_table(&self, edge: &Edge) -> bool {
        let bounds = self.to_program.edge(edge).bounds();
        let table = self.cutting.machine.reach();
        table.is_none_or(|table| table.inset(1e-9).contains_rect(bounds))
    }

    /// Pierces at the first place with room, cuts back to the start of `run`, and then to its end.
    fn pierced(&self, run: &[Edge]) -> Option<FreeingCut> {
        let pierce_in = |index: usize| Some((index, skeleton::pierced(&self.scene, run[index])?));
        let (index, start) = (0..run.len()).find_map(pierce_in)?;
        let back = run[..=index].iter().rev().map(|edge| edge.start);
        let mut corners: Vec<Point> = vec![start.pierce.into()];
        corners.extend(back.chain(run.iter().map(|edge| edge.end)));
        corners.dedup_by(|a, b| a.distance(*b) < SAME);
        let corners: Vec<_> = corners.into_iter().map(Into::into).collect();
        (corners.len() > 1).then_some(FreeingCut { corners })
    }

    /// `None` if the machine cannot mark it, or cannot reach any place that has room for it. The `earlier` labels of the
    /// plate each have a row nearer to its edge.
    pub fn label(&self, offcut: &Shape, text: &str, earlier: usize) -> Option<Label> {
        works::labelling(self.scene.craft).filter(|_| self.can_free())?;
        let outline = EdgeIndex::new(offcut.edges().copied());
        for height in LABEL_HEIGHTS {
            let width = Lettering::new(text, height).width;
            for (centre, angle) in label_places(offcut, height + earlier as f64 * ROW_PITCH) {
                let label = Label {
                    text: text.into(),
                    centre: centre.into(),
                    angle,
                    height,
                    width,
                };
                let along = Edge::line(Point::new(-width / 2.0, 0.0), Point::new(width / 2.0, 0.0));
                let has_room =
                    outline.distance_to_edge(&label.to_part().edge(&along), height) >= height;
                if has_room
                    && label
                        .strokes("", "", false)
                        .iter()
                        .all(|own| self.can_mark(own))
                {
                    return Some(label);
                }
            }
        }
        None
    }

    /// The head runs beside the scribe, and must stay over the plate, on the table and out of the zones.
    fn can_mark(&self, stroke: &Chain) -> bool {
        let scrap = &self.scene.scrap;
        stroke.0.iter().all(|edge| {
            let of_head = edge.translated(-self.scene.scribe_offset);
            scrap.has_plate_at(of_head.start)
                && scrap.is_on_plate(of_head, SAME)
                && self.is_on_table(&of_head)
        })
    }
}

/// The plate that a cut across the sheet at `x` takes off its far end.
fn pieces_beyond(sheet: &Sheet, x: f64) -> Vec<Shape> {
    let end = Rect {
        x0: x,
        ..sheet.bounds()
    };
    if sheet.form.outer.is_none() && sheet.form.holes.is_empty() {
        return vec![Contour::rectangle(end).into()];
    }
    let plate = Region::exactly(&sheet.shape());
    plate.within(&Region::rectangle(end)).shapes()
}

/// All within `reach` of a straight edge, with square ends.
fn beside(edge: &Edge, reach: f64) -> Contour {
    let along = edge.chord().normalize() * reach;
    let across = along.turn_90();
    let from = edge.start - along;
    let to = edge.end + along;
    Contour::polygon([from - across, to - across, to + across, from + across])
}

/// Centres and angles in degrees. Those beside an edge come first, furthest along x, where the next nest on the offcut
/// is least likely to put a part over the label.
fn label_places(offcut: &Shape, from_edge: f64) -> Vec<(Point, f64)> {
    let beside = |edge: &Edge| {
        let way = edge.direction_at(edge.midpoint());
        let centre = edge.midpoint() + way.turn_90() * (from_edge + SAME);
        (centre, (way.y / way.x).atan().to_degrees())
    };
    let mut places: Vec<_> = offcut.outer().edges().iter().map(beside).collect();
    places.retain(|&(centre, _)| offcut.encloses(centre));
    places.sort_by(|a, b| b.0.x.total_cmp(&a.0.x));
    let inner = offcut.inner_points().into_iter();
    places.extend(inner.flat_map(|centre| [(centre, 0.0), (centre, 90.0)]));
    places
}
