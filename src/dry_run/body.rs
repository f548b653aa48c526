//! What must stay of one part, at each depth.

use std::cell::OnceCell;

use crate::geometry::{BoxIndex, Contour, Edge, EdgeIndex, Point, Region, Shape};
use crate::model::{Label, Operation, OperationKind, Part};
use crate::settings::Cutting;

/// In millimetres: a pocket that ends this near to its part's edge is open there.
const FLUSH: f64 = 0.01;

/// A tool on one move, in the part's coordinates.
pub struct Sweep {
    pub edge: Edge,
    pub radius: f64,
    /// 0 for a beam, which goes right through.
    pub depth: f64,
}

pub struct Body<'a> {
    part: &'a Part,
    cutting: &'a Cutting,
    tolerance: f64,
    edges: EdgeIndex,
    /// Without the contours that are cut along their line.
    walls: EdgeIndex,
    slits: EdgeIndex,
    /// For a router or a knife, each with its depth.
    marks: Vec<(f64, EdgeIndex)>,
    label_depth: Option<f64>,
    pockets: BoxIndex,
    pocket_edges: Vec<OnceCell<EdgeIndex>>,
    /// For each depth of a pocket, from the shallowest: the edges of what is left that far down.
    levels: Vec<(f64, OnceCell<EdgeIndex>)>,
}

impl<'a> Body<'a> {
    pub fn new(part: &'a Part, cutting: &'a Cutting, tolerance: f64) -> Self {
        let said = &cutting.technique;
        let walls = part
            .contours()
            .filter(|(_, drawn_as)| !said.operation(OperationKind::Cut, *drawn_as).is_on_line);
        let mut depths: Vec<_> = part.pockets.iter().map(|pocket| pocket.depth).collect();
        depths.sort_by(f64::total_cmp);
        depths.dedup();
        Self {
            part,
            cutting,
            tolerance,
            edges: EdgeIndex::new(part.shape.edges().copied()),
            walls: EdgeIndex::new(walls.flat_map(|(contour, _)| contour.edges()).copied()),
            slits: EdgeIndex::new(part.slits().flat_map(|slit| &slit.0).copied()),
            marks: marks_by_depth(part, cutting),
            label_depth: marking_depth(&said.labelling(), cutting),
            pockets: BoxIndex::new(part.pockets.iter().map(|pocket| pocket.shape.bounds())),
            pocket_edges: part.pockets.iter().map(|_| OnceCell::new()).collect(),
            levels: depths
                .into_iter()
                .map(|depth| (depth, OnceCell::new()))
                .collect(),
        }
    }

    /// Whether it takes away what the part should keep.
    pub fn is_gouged_by(&self, sweep: &Sweep) -> bool {
        let middle = sweep.edge.midpoint();
        let touches = self.is_near(&self.walls, sweep) || self.is_buried(&self.edges, middle);
        let is_meant = || {
            self.is_on(&self.slits, middle)
                || self.is_dimple(sweep)
                || self
                    .mark_depth(middle)
                    .is_some_and(|depth| sweep.depth <= depth + self.tolerance)
                || self.is_in_a_pocket(sweep)
        };
        touches && !is_meant()
    }

    /// Of the deepest pocket or mark at a point.
    pub fn depth_at(&self, point: Point) -> Option<f64> {
        let pockets = self
            .pockets
            .near(point, 0.0)
            .filter(|&i| self.pocket(i).encloses(point));
        pockets
            .map(|i| self.part.pockets[i].depth)
            .chain(self.mark_depth(point))
            .reduce(f64::max)
    }

    fn is_near(&self, walls: &EdgeIndex, sweep: &Sweep) -> bool {
        // A kerf of the part's own allows for a tool that cuts narrower than it is called.
        let narrower = self
            .part
            .own
            .kerf
            .map_or(0.0, |own| (self.cutting.settings.kerf - own).max(0.0));
        let room = sweep.radius - narrower / 2.0 - self.tolerance;
        // A dog bone takes a bite on purpose, so there only the bit's middle must stay out.
        room > 0.0
            && !self.cutting.technique.dog_bones
            && walls.distance_to_edge(&sweep.edge, room) < room
    }

    fn is_buried(&self, edges: &EdgeIndex, point: Point) -> bool {
        !self.is_on(edges, point) && edges.encloses(point)
    }

    fn is_on(&self, lines: &EdgeIndex, point: Point) -> bool {
        lines.distance_to(point, self.tolerance) < self.tolerance
    }

    /// A bit that is wider than a spotted hole dimples the face around it too.
    fn is_dimple(&self, Sweep { edge, depth, .. }: &Sweep) -> bool {
        let Some(limit) = self.cutting.technique.spot else {
            return false;
        };
        let is_spotted = |hole: &Contour| {
            let bounds = hole.bounds();
            bounds.size().max_side() < limit
                && bounds.center().distance(edge.start) <= self.tolerance
        };
        let is_shallow = self
            .cutting
            .settings
            .thickness
            .is_some_and(|thickness| *depth < thickness);
        edge.length() == 0.0 && is_shallow && self.part.shape.holes().iter().any(is_spotted)
    }

    fn mark_depth(&self, point: Point) -> Option<f64> {
        let is_in_label = |label: &Label| {
            Label::extent(label.width, label.height)
                .inset(self.tolerance)
                .contains(label.to_part().inverse().point(point))
        };
        let of_label = self
            .label_depth
            .filter(|_| self.part.label.as_ref().is_some_and(is_in_label));
        let marks = self
            .marks
            .iter()
            .filter(|(_, lines)| self.is_on(lines, point));
        marks
            .map(|(depth, _)| *depth)
            .chain(of_label)
            .reduce(f64::max)
    }

    fn pocket(&self, i: usize) -> &EdgeIndex {
        self.pocket_edges[i]
            .get_or_init(|| EdgeIndex::new(self.part.pockets[i].shape.edges().copied()))
    }

    fn is_in_a_pocket(&self, sweep: &Sweep) -> bool {
        let middle = sweep.edge.midpoint();
        let is_deep_enough = |depth: f64| depth >= sweep.depth - self.tolerance;
        let holds = |i: usize| {
            is_deep_enough(self.part.pockets[i].depth)
                && self.pocket(i).encloses(middle)
                && !self.is_near(self.pocket(i), sweep)
        };
        if self.pockets.near(middle, 0.0).any(holds) {
            return true;
        }
        // It may be running out at an open edge, or from one pocket into another.
        self.levels
            .iter()
            .find(|(depth, _)| is_deep_enough(*depth))
            .is_some_and(|(depth, kept)| {
                let kept = kept.get_or_init(|| self.kept_at(*depth));
                !self.is_near(kept, sweep) && !self.is_buried(kept, middle)
            })
    }

    fn kept_at(&self, depth: f64) -> EdgeIndex {
        let pockets = self
            .part
            .pockets
            .iter()
            .filter(|pocket| pocket.depth >= depth);
        let gone = Region::union(pockets.map(|pocket| Region::exactly(&pocket.shape)));
        let kept = Region::exactly(&self.part.shape)
            .offset(-FLUSH)
            .without(&gone)
            .shapes();
        EdgeIndex::new(kept.iter().flat_map(Shape::edges).copied())
    }
}

/// `None` unless a router or a knife makes such marks.
fn marking_depth(operation: &Operation, cutting: &Cutting) -> Option<f64> {
    let (_, depth) = cutting.technique.marking(operation);
    depth.filter(|_| cutting.settings.process.has_depth())
}

/// A part's marks and the outlines of its fills, with those of one depth together.
fn marks_by_depth(part: &Part, cutting: &Cutting) -> Vec<(f64, EdgeIndex)> {
    let said = &cutting.technique;
    let mut marks: Vec<(f64, Vec<Edge>)> = Vec::new();
    let mut add = |operation: Operation, edges: &[Edge]| {
        let Some(depth) = marking_depth(&operation, cutting) else {
            return;
        };
        match marks.iter_mut().find(|(own, _)| *own == depth) {
            Some((_, as_deep)) => as_deep.extend(edges),
            None => marks.push((depth, edges.to_vec())),
        }
    };
    for line in &part.features {
        if line.kind == OperationKind::Mark {
            add(
                said.operation(line.kind, line.drawn_as.as_ref()),
                &line.path.0,
            );
        }
    }
    for fill in &part.fills {
        for contour in fill.shape.contours() {
            add(said.outlining(fill.drawn_as.as_ref()), contour.edges());
        }
    }
    let indexed = |(depth, edges): (f64, Vec<Edge>)| (depth, EdgeIndex::new(edges));
    marks.into_iter().map(indexed).collect()
}
