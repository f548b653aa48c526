//! One stroke of the torch, and the way there.

use std::ops::Range;
use std::sync::Arc;

use crate::geometry::{Edge, Point, Transform};
use crate::model::{Bit, ContourSize, Operation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CutKind {
    Outline,
    /// Also a pocket whose mouth is narrower than the kerf.
    Hole,
    /// An open cut.
    Slit,
    Mark,
    /// A dimple to drill at. It has no steps.
    Spot,
    /// A cut that divides the skeleton, or frees the offcut.
    Scrap,
    /// A saw's pass or a score, from edge to edge of a piece.
    Pass,
    Pocket,
    /// Straight down into a hole.
    Drill,
    /// Lines of an engraved area. The beam is dark between them.
    Fill,
    /// A hole's pierce alone, ahead of its cut. It has no steps.
    Pierce,
    /// Round a contour that a later cut finishes.
    Roughing,
}

impl CutKind {
    /// As a post and a program's comments have it.
    pub fn name(self) -> &'static str {
        const NAMES: [&str; 12] = [
            "outline", "hole", "slit", "mark", "spot", "scrap", "pass", "pocket", "drill", "fill",
            "pierce", "roughing",
        ];
        NAMES[self as usize]
    }

    /// Whether it only works the face.
    pub fn is_surface(self) -> bool {
        matches!(self, Self::Mark | Self::Fill)
    }
}

/// Everything from one pierce until the torch goes off.
#[derive(Clone, Debug)]
pub struct Cut {
    pub kind: CutKind,
    pub size: ContourSize,
    /// In percent, in place of the chart's for its size.
    pub power: Option<f64>,
    /// `None` for a saw's pass or a spot.
    pub operation: Option<Arc<Operation>>,
    /// If the job has a tool table.
    pub bit: Option<Bit>,
    /// How far below its usual height a laser's focus is.
    pub focus: f64,
    /// Whether an earlier cut has pierced there.
    pub is_pierced: bool,
    /// Which of the sheet's placements it starts on.
    pub placement: Option<usize>,
    /// Which of that piece's contours it starts on, as a [`Chore`](crate::model::Chore) counts them.
    pub contour: usize,
    /// The corners of the rapid that leads here.
    pub detour: Vec<Point>,
    /// Whether that rapid comes too near to something loose, and needs the full height.
    pub lifts: bool,
    /// Seconds to let the plate cool first.
    pub wait: f64,
    pub pierce: Point,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Of no length where a router goes straight up or down.
    pub edge: Edge,
    pub is_lead: bool,
    /// As a share of the cutting feed.
    pub feed: f64,
    /// Where the torch is slow or crosses a kerf, the arc voltage rises, and height control would drive
    /// it into the plate.
    pub holds_height: bool,
    pub is_lit: bool,
    /// How far below the top face the tip of a bit or a knife ends.
    pub depth: f64,
}

impl Step {
    pub fn along(edge: Edge) -> Self {
        Self {
            edge,
            is_lead: false,
            feed: 1.0,
            holds_height: false,
            is_lit: true,
            depth: 0.0,
        }
    }

    pub fn lead(edge: Edge) -> Self {
        Self {
            is_lead: true,
            ..Self::along(edge)
        }
    }

    pub fn held(self) -> Self {
        Self {
            holds_height: true,
            ..self
        }
    }

    /// `steps`, parted where `zones` start and end, and changed within them. The zones are distances
    /// along the steps, by rising start.
    pub(super) fn change_within(
        steps: &[Self],
        zones: &[Range<f64>],
        change: impl Fn(Self) -> Self,
    ) -> Vec<Self> {
        let mut result = Vec::new();
        let mut zones = zones.iter().peekable();
        let mut start = 0.0;
        for step in steps {
            let end = start + step.edge.length();
            let mut reached = start;
            let piece = |from: f64, to: f64| {
                Some(Self {
                    edge: step.edge.stretch(from - start, to - start)?,
                    ..*step
                })
            };
            while let Some(zone) = zones.peek().filter(|zone| zone.start < end) {
                result.extend(piece(reached, zone.start));
                result.extend(piece(zone.start.max(reached), zone.end).map(&change));
                reached = reached.max(zone.end);
                if zone.end > end {
                    break;
                }
                zones.next();
            }
            result.extend(piece(reached, end));
            start = end;
        }
        result
    }
}

impl Cut {
    /// There must be at least one step.
    pub fn new(kind: CutKind, steps: Vec<Step>) -> Self {
        let bare = Self::at(kind, steps[0].edge.start);
        Self { steps, ..bare }
    }

    pub fn at(kind: CutKind, pierce: Point) -> Self {
        Self {
            kind,
            size: ContourSize::Large,
            power: None,
            operation: None,
            bit: None,
            focus: 0.0,
            is_pierced: false,
            placement: None,
            contour: 0,
            detour: Vec::new(),
            lifts: false,
            wait: 0.0,
            pierce,
            steps: Vec::new(),
        }
    }

    /// With no leads.
    pub fn along(kind: CutKind, edges: &[Edge]) -> Self {
        Self::new(kind, edges.iter().copied().map(Step::along).collect())
    }

    pub fn end(&self) -> Point {
        self.steps.last().map_or(self.pierce, |step| step.edge.end)
    }

    pub fn lit_edges(&self) -> impl Iterator<Item = Edge> + Clone {
        self.steps
            .iter()
            .filter(|step| step.is_lit)
            .map(|step| step.edge)
    }

    /// The straight moves from `from` to the pierce.
    pub fn rapids(&self, from: Point) -> impl Iterator<Item = Edge> {
        let stops = self.detour.iter().copied().chain([self.pierce]);
        stops.scan(from, |at, to| {
            Some(Edge::line(std::mem::replace(at, to), to))
        })
    }

    pub fn transformed(&self, by: &Transform) -> Self {
        Self {
            detour: self.detour.iter().map(|&corner| by.point(corner)).collect(),
            pierce: by.point(self.pierce),
            steps: self
                .steps
                .iter()
                .map(|step| Step {
                    edge: by.edge(&step.edge),
                    ..*step
                })
                .collect(),
            operation: self.operation.clone(),
            ..*self
        }
    }
}

/// Those of a tool table that the cuts use, each once, in the order of their first cuts.
pub fn bits_of(cuts: &[Cut]) -> Vec<Bit> {
    let mut bits = Vec::new();
    for bit in cuts.iter().filter_map(|cut| cut.bit) {
        if !bits.contains(&bit) {
            bits.push(bit);
        }
    }
    bits
}
