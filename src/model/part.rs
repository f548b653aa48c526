//! A part to be cut.

use serde::{Deserialize, Serialize};

use super::stored_part::StoredPart;
use super::{
    Axis, Band, DrawnAs, DrawnTab, Feature, Fill, Label, OperationKind, OrderLine, OwnTechnique,
    Pocket, Rotations,
};
use crate::geometry::{Chain, Contour, Point, Shape};

/// A shape with features, as drawn: in millimetres, with no kerf applied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredPart", into = "StoredPart")]
pub struct Part {
    pub id: String,
    pub quantity: usize,
    /// The outline and the holes, which are cut through.
    pub shape: Shape,
    /// `None` if the outline is not from a drawing.
    pub outline_drawn_as: Option<DrawnAs>,
    /// One for each of the shape's holes, in their order.
    pub holes_drawn_as: Vec<Option<DrawnAs>>,
    /// Only the order among those with the same operation is stored.
    pub features: Vec<Feature>,
    pub fills: Vec<Fill>,
    pub pockets: Vec<Pocket>,
    pub tabs: Vec<DrawnTab>,
    pub label: Option<Label>,
    pub own: OwnTechnique,
    /// The shape is that to cut, without them.
    pub bands: Vec<Band>,
    /// Which of its own axes must lie along the sheet's x.
    pub grain: Option<Axis>,
    /// 1 is wanted first, and a part with none last.
    pub priority: Option<u32>,
    /// If its drawing gives a hole a depth: the thickest sheet that the hole goes through.
    pub drawn_for: Option<f64>,
    pub line: Option<OrderLine>,
    /// In a nest on the rack: the angles that it may take, which hold for a re-cut too.
    pub rotations: Option<Rotations>,
}

impl Part {
    /// Whether its pieces count for an order.
    pub fn is_ordered(&self) -> bool {
        self.line
            .as_ref()
            .is_some_and(|line| line.quantity.is_some())
    }

    pub fn is_from_book(&self) -> bool {
        self.line.as_ref().is_some_and(|line| line.is_from_book)
    }

    /// Of the box round it, with its edge bands on.
    pub fn finished_sides(&self) -> [f64; 2] {
        let bounds = self.shape.bounds();
        let mut sides = [bounds.width(), bounds.height()];
        for band in &self.bands {
            sides[1 - band.edge.axis()] += band.taken_off;
        }
        sides
    }

    /// Whether its contours have the areas and places of another's, wherever the two are drawn.
    pub fn looks_like(&self, other: &Self) -> bool {
        /// In millimetres. Another release may fit arcs to the same drawing a little differently.
        const NEAR: f64 = 0.05;
        let shift = other.shape.bounds().origin() - self.shape.bounds().origin();
        let is_near = |one: Point, other: Point| (one + shift).distance(other) <= NEAR;
        let is_alike = |(one, other): (&Contour, &Contour)| {
            is_near(one.bounds().origin(), other.bounds().origin())
                && is_near(one.bounds().center(), other.bounds().center())
                && (one.area() - other.area()).abs() <= NEAR * one.length()
        };
        self.shape.holes().len() == other.shape.holes().len()
            && self
                .shape
                .contours()
                .zip(other.shape.contours())
                .all(is_alike)
    }

    /// Raises its quantity, and that of its order line.
    pub fn want_more(&mut self, more: usize) {
        self.quantity += more;
        if let Some(ordered) = self.line.as_mut().and_then(|line| line.quantity.as_mut()) {
            *ordered += more;
        }
    }

    /// As its customer knows it.
    pub fn name(&self) -> &str {
        self.line.as_ref().map_or(&self.id, |line| &line.name)
    }

    /// Bend lines and engraving, which are not cut through.
    pub fn marks(&self) -> impl Iterator<Item = &Chain> {
        self.paths(OperationKind::Mark)
    }

    /// Open lines that are cut through along their middle.
    pub fn slits(&self) -> impl Iterator<Item = &Chain> {
        self.paths(OperationKind::Cut)
    }

    /// The shapes of its fills and pockets.
    pub fn areas(&self) -> impl Iterator<Item = &Shape> {
        let fills = self.fills.iter().map(|fill| &fill.shape);
        fills.chain(self.pockets.iter().map(|pocket| &pocket.shape))
    }

    /// Whether its drawing has anything on its surface.
    pub fn has_marks(&self) -> bool {
        self.marks().next().is_some() || !self.fills.is_empty()
    }

    /// How each contour and feature was drawn, with the kind of work that it is, and a point to know it by.
    pub fn drawn(&self) -> impl Iterator<Item = (OperationKind, Option<&DrawnAs>, Point)> {
        let start = |contour: &Contour| contour.edges()[0].start;
        let contours = self
            .contours()
            .map(move |(contour, drawn_as)| (OperationKind::Cut, drawn_as, start(contour)));
        let lines = self
            .features
            .iter()
            .map(|line| (line.kind, line.drawn_as.as_ref(), line.path.0[0].start));
        let fills = self.fills.iter().map(move |fill| {
            (
                OperationKind::Fill,
                fill.drawn_as.as_ref(),
                start(fill.shape.outer()),
            )
        });
        let pockets = self.pockets.iter().map(move |pocket| {
            (
                OperationKind::Pocket,
                pocket.drawn_as.as_ref(),
                start(pocket.shape.outer()),
            )
        });
        contours.chain(lines).chain(fills).chain(pockets)
    }

    /// The outline and then the holes, each with how it was drawn.
    pub fn contours(&self) -> impl Iterator<Item = (&Contour, Option<&DrawnAs>)> {
        let drawn_as = std::iter::once(&self.outline_drawn_as).chain(&self.holes_drawn_as);
        self.shape.contours().zip(drawn_as.map(Option::as_ref))
    }

    fn paths(&self, kind: OperationKind) -> impl Iterator<Item = &Chain> {
        let chosen = self
            .features
            .iter()
            .filter(move |feature| feature.kind == kind);
        chosen.map(|feature| &feature.path)
    }
}

impl From<Shape> for Part {
    /// One of it, with no id yet.
    fn from(shape: Shape) -> Self {
        Self {
            id: String::new(),
            quantity: 1,
            outline_drawn_as: None,
            holes_drawn_as: vec![None; shape.holes().len()],
            shape,
            features: Vec::new(),
            fills: Vec::new(),
            pockets: Vec::new(),
            tabs: Vec::new(),
            label: None,
            own: OwnTechnique::default(),
            bands: Vec::new(),
            grain: None,
            priority: None,
            drawn_for: None,
            line: None,
            rotations: None,
        }
    }
}
