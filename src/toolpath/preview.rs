//! One sheet's cut plan as a page draws it, with all that the operator can take hold of.

use std::collections::BTreeMap;

use serde::Serialize;

use super::edited::PathId;
use super::emit::router;
use super::entry::corners;
use super::kerf::KerfedPart;
use super::path::Toolpath;
use super::plan::by_hand::bars::Bars;
use super::plan::by_hand::places::to_a_micron;
use super::plan::by_hand::tabs::usual_width;
use super::ring::Ring;
use super::scene::Scene;
use crate::diagnostic::Diagnostic;
use crate::geometry::{Chain, Edge, Point};
use crate::model::{ClosedCut, CutStart, PieceAction, Tab};

/// In millimetres: how far a drawn line may lie from its arc.
const SAG: f64 = 0.02;

/// A point, to a micron.
type Spot = (f64, f64);

#[derive(Serialize)]
pub struct Preview {
    /// By the part's id.
    parts: BTreeMap<String, Vec<PartPath>>,
    /// In the order of cutting.
    pub pieces: Vec<PiecePreview>,
    rapids: Vec<Vec<Spot>>,
    rapid_length: f64,
    /// Each time that the torch is lit, or the bit goes in.
    pub pierces: usize,
    has_leads: bool,
    pub warnings: Vec<Diagnostic>,
}

/// A path in its part's coordinates.
#[derive(Serialize)]
struct PartPath {
    id: PathId,
    line: Vec<Spot>,
    /// Where a lead can run straight past a corner.
    corners: Vec<Spot>,
    bars: Bars,
    /// That of a tab which has none of its own.
    tab_width: f64,
}

#[derive(Serialize)]
pub struct PiecePreview {
    pub placement: usize,
    pub number: usize,
    /// One for each of its part's.
    pub paths: Vec<PathPreview>,
}

/// How a path is cut, in the sheet's coordinates.
#[derive(Serialize)]
pub struct PathPreview {
    pub id: PathId,
    is_skipped: bool,
    /// `None` unless it is cut once round.
    pub start: Option<Spot>,
    pub is_start_by_hand: bool,
    /// Each from its pierce.
    leads: Vec<Vec<Spot>>,
    pub tabs: Vec<TabPreview>,
    pub are_tabs_by_hand: bool,
}

#[derive(Serialize)]
pub struct TabPreview {
    pub at: Spot,
    /// `None` if it is the usual one.
    pub width: Option<f64>,
    line: Vec<Spot>,
}

impl Preview {
    pub(super) fn new(scene: &Scene, toolpath: Toolpath) -> Self {
        let mut cuts = BTreeMap::new();
        for task in &toolpath.plan.tasks {
            match &task.action {
                PieceAction::Hole { index, cut } => {
                    cuts.insert((task.placement, PathId::Hole(*index)), cut)
                }
                PieceAction::Outline { cut, .. } => {
                    cuts.insert((task.placement, PathId::Outline), cut)
                }
                _ => None,
            };
        }
        let numbers = scene.piece_numbers(&toolpath.order);
        let mut parts = BTreeMap::new();
        let mut pieces = Vec::new();
        for &placement in &toolpath.order {
            let part = scene.placed[placement].part;
            parts
                .entry(part.drawn.id.clone())
                .or_insert_with(|| part_paths(part, &scene.outline(placement)));
            let path = |id: PathId| {
                PathPreview::new(scene, placement, id, cuts.get(&(placement, id)).copied())
            };
            pieces.push(PiecePreview {
                placement,
                number: numbers[placement],
                paths: part.paths().map(path).collect(),
            });
        }
        let mut at = scene.home;
        let mut rapids = Vec::new();
        for cut in &toolpath.cuts {
            rapids.push(Chain(cut.rapids(at).collect()));
            at = cut.end();
        }
        Self {
            parts,
            pieces,
            rapid_length: rapids.iter().map(Chain::length).sum(),
            rapids: rapids.iter().map(|rapid| line(&rapid.0)).collect(),
            pierces: toolpath.cuts.iter().filter(|cut| !cut.is_pierced).count(),
            has_leads: scene.craft.is_beam(),
            warnings: toolpath.warnings,
        }
    }
}

fn part_paths(part: &KerfedPart, outline: &Ring) -> Vec<PartPath> {
    let craft = outline.craft;
    let path = |id: PathId| {
        let of_circuit = part.circuit(id).filter(|_| craft.has_leads());
        let swings = of_circuit
            .into_iter()
            .flat_map(|own| corners(&own.contour, craft.kerf));
        let edges = part.edges_of(id);
        PartPath {
            id,
            line: line(edges),
            corners: swings.map(|own| spot(edges[own.edge].midpoint())).collect(),
            bars: Bars::of(id, &craft.said),
            tab_width: usual_width(craft, id),
        }
    };
    part.paths().map(path).collect()
}

impl PathPreview {
    fn new(scene: &Scene, piece: usize, id: PathId, cut: Option<&ClosedCut>) -> Self {
        let edited = scene.edited.get(&piece);
        let bare = Self {
            id,
            is_skipped: scene.is_skipped(piece, id),
            start: None,
            is_start_by_hand: false,
            leads: Vec::new(),
            tabs: Vec::new(),
            are_tabs_by_hand: edited.is_some_and(|own| own.retabbed.contains(&id)),
        };
        let Some(cut) = cut else {
            return bare;
        };
        let ring = scene.ring_of(piece, id);
        let site = ring.site(cut.start.entry);
        let restarts = cut.tabs.iter().filter_map(|tab| tab.restart);
        let lead = |start: CutStart| ring.lead_in(start).map(|edge| line(&[edge]));
        let course = router::course(&ring, &site);
        let tab = |tab: &Tab| {
            let width = tab.to - tab.from - ring.craft.kerf;
            let is_own = (width - usual_width(ring.craft, id)).abs() > 1e-6;
            TabPreview {
                at: spot(course.stretch(0.0, f64::midpoint(tab.from, tab.to)).end()),
                width: is_own.then(|| to_a_micron(width)),
                line: line(&course.stretch(tab.from, tab.to).0),
            }
        };
        Self {
            start: Some(spot(site.point)),
            is_start_by_hand: ring.circuit.wished_start.is_some(),
            leads: [cut.start]
                .into_iter()
                .chain(restarts)
                .filter_map(lead)
                .collect(),
            tabs: cut.tabs.iter().map(tab).collect(),
            ..bare
        }
    }
}

fn spot(point: Point) -> Spot {
    (to_a_micron(point.x), to_a_micron(point.y))
}

fn line(edges: &[Edge]) -> Vec<Spot> {
    let points = edges.iter().flat_map(|edge| edge.flattened(SAG));
    let end = edges.last().map(|edge| edge.end);
    points.chain(end).map(spot).collect()
}
