//! The paths of the torch's centre around one part: half a kerf outside the material.

use std::f64::consts::PI;

use super::circuit::Circuit;
use super::craft::Craft;
use super::edited::PathId;
use super::fine_detail::{FineDetail, out_of_reach, thin_webs};
use super::tooling::Tooling;
use super::works::{Work, Works};
use super::{drawn_tabs, marks};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::geometry::{
    Chain, Contour, Edge, EdgeIndex, Point, Shape, Transform, offset_to_the_right, offset_trouble,
    union_of,
};
use crate::model::{BitKind, DrawnAs, Operation, OperationKind, Part};
use crate::settings::Technique;
use crate::words::count;

pub struct KerfedPart<'a> {
    pub drawn: &'a Part,
    pub outline: Circuit,
    /// Holes, and pockets whose mouths are narrower than the kerf.
    pub holes: Vec<Circuit>,
    pub spots: Vec<Point>,
    /// In the order of cutting, and along their middle.
    pub slits: Vec<(Chain, Tooling)>,
    /// What is done while the sheet is whole.
    pub works: Vec<Work>,
    /// If the part has a technique of its own.
    pub own_craft: Option<Box<Craft>>,
    /// What the outline's cut goes around: the part, and pockets whose mouths the cut severs.
    pub envelope: Contour,
    /// The edges of what stays of the part.
    pub edges: EdgeIndex,
    pub warnings: Vec<Diagnostic>,
}

/// A part where it lies on the sheet.
pub struct Placed<'a> {
    pub part: &'a KerfedPart<'a>,
    pub to_sheet: Transform,
}

/// What becomes of a part's contours.
#[derive(Default)]
struct Paths {
    circuits: Vec<Circuit>,
    spots: Vec<Point>,
    standing: Vec<Edge>,
    too_fine: FineDetail,
}

impl<'a> KerfedPart<'a> {
    pub fn new(part: &'a Part, jobs: &Craft, own_craft: Option<Craft>) -> Result<Self> {
        let craft = own_craft.as_ref().unwrap_or(jobs);
        let shape = &part.shape;
        let mut works = Works::new(part, craft)?;
        let mut paths = Paths::default();
        for (contour, drawn_as) in part.contours() {
            paths.add(contour, drawn_as, &mut works, craft)?;
        }
        if craft.toolbox.process.is_thermal() && !craft.said.as_drawn && craft.kerf > 0.0 {
            paths.too_fine.webs = thin_webs(shape, craft.kerf);
        }
        let mut warnings = paths.warnings(craft);
        let mut holes = paths.circuits;
        let outline = holes
            .iter()
            .position(|circuit| circuit.contour.signed_area() < 0.0);
        let mut outline = holes
            .remove(outline.ok_or_else(|| Error::failed_check("the outline has no kerf path"))?);
        // Just short of a whole kerf, so that a neighbour at the least gap is still outside.
        let swept = offset_to_the_right(shape.outer(), 0.99 * craft.kerf)
            .into_iter()
            .flatten()
            .find(|found| found.signed_area() > 0.0);
        warnings.extend(hold(&mut outline, shape, craft));
        holes.iter_mut().for_each(|hole| hole.hold_slug(craft));
        let mut circuits: Vec<_> = holes.iter_mut().chain([&mut outline]).collect();
        drawn_tabs::fix(&part.tabs, &mut circuits, craft.kerf)?;
        if !craft.said.as_drawn {
            works.rough(&mut holes, &mut outline)?;
        }
        let (works, more) = works.finish();
        warnings.extend(more);
        Ok(Self {
            drawn: part,
            envelope: swept.unwrap_or_else(|| outline.contour.reversed()),
            outline,
            holes,
            spots: paths.spots,
            slits: slits(part, craft)?,
            works,
            own_craft: own_craft.map(Box::new),
            edges: EdgeIndex::new(paths.standing),
            warnings,
        })
    }

    /// The outline, then the holes, then the open cuts.
    pub fn paths(&self) -> impl Iterator<Item = PathId> + use<> {
        let holes = (0..self.holes.len()).map(PathId::Hole);
        let slits = (0..self.slits.len()).map(PathId::Slit);
        [PathId::Outline].into_iter().chain(holes).chain(slits)
    }

    /// `None` for an open cut.
    pub fn circuit(&self, path: PathId) -> Option<&Circuit> {
        match path {
            PathId::Outline => Some(&self.outline),
            PathId::Hole(index) => Some(&self.holes[index]),
            PathId::Slit(_) => None,
        }
    }

    pub fn edges_of(&self, path: PathId) -> &[Edge] {
        match path {
            PathId::Outline => self.outline.contour.edges(),
            PathId::Hole(index) => self.holes[index].contour.edges(),
            PathId::Slit(index) => &self.slits[index].0.0,
        }
    }

    /// Of a path's box.
    pub fn middle_of(&self, path: PathId) -> Point {
        union_of(self.edges_of(path).iter().map(Edge::bounds)).center()
    }
}

impl Paths {
    fn add(
        &mut self,
        contour: &Contour,
        drawn_as: Option<&DrawnAs>,
        works: &mut Works,
        craft: &Craft,
    ) -> Result<()> {
        let kerf = craft.kerf;
        let operation = craft.said.operation(OperationKind::Cut, drawn_as);
        let is_hole = contour.signed_area() < 0.0;
        let is_on_line = operation.is_on_line || !craft.allows_for_kerf;
        let eaten = is_on_line
            .then(|| offset_to_the_right(&contour.reversed(), kerf / 2.0))
            .flatten();
        match eaten.filter(|loops| !loops.is_empty()) {
            Some(loops) => self
                .standing
                .extend(loops.iter().flat_map(Contour::edges).map(Edge::reversed)),
            None => self.standing.extend(contour.edges()),
        }
        if is_to_be_spotted(contour, &craft.said) {
            self.spots.push(contour.bounds().center());
            return Ok(());
        }
        if is_hole && !is_on_line && works.takes_hole(contour, &operation, drawn_as)? {
            return Ok(());
        }
        let paths = offset(contour, if is_on_line { 0.0 } else { kerf / 2.0 })?;
        if !paths.is_empty() {
            self.too_fine
                .slots
                .extend(out_of_reach(contour, &paths, kerf));
        } else if !works.takes_narrow_hole(contour, &operation)? {
            self.too_fine.holes.push(contour.bounds().center());
        }
        let tooling = craft.toolbox.cutting(operation)?;
        self.circuits.extend(
            paths
                .iter()
                .map(|path| Circuit::new(path.reversed(), kerf, tooling.clone())),
        );
        Ok(())
    }

    fn warnings(&self, craft: &Craft) -> Vec<Diagnostic> {
        let or_spot = craft
            .can
            .spots
            .then(|| text!("; {spot=} marks round ones for drilling"));
        self.too_fine
            .warnings(craft.kerf, or_spot.unwrap_or_default())
    }
}

fn offset(contour: &Contour, distance: f64) -> Result<Vec<Contour>> {
    offset_to_the_right(contour, distance).ok_or_else(|| {
        let message = text!(
            "the contour at {} cannot be offset by half the kerf",
            Text::point(offset_trouble(contour, distance))
        );
        Error::drawing(
            message,
            "redraw it there with no spike or sliver, or round that corner",
        )
    })
}

/// Gives an outline its tabs, and tells if it has no room for them.
fn hold(outline: &mut Circuit, shape: &Shape, craft: &Craft) -> Option<Diagnostic> {
    outline.tab_span = craft.tab_span(shape.bounds().size().max_side());
    if outline
        .tab_span
        .is_some_and(|span| !outline.has_room_for(&[span]))
    {
        outline.tab_span = None;
        return Some(Diagnostic::caution(text!(
            "it is too small for a tab of that width, and is cut free"
        )));
    }
    let tabs = outline.tab_count(craft);
    let has_fewer = craft
        .said
        .tab_count
        .is_some_and(|asked| (1..asked).contains(&tabs));
    has_fewer.then(|| {
        Diagnostic::caution(text!(
            "its outline has room for only {} of that width",
            count(tabs, "tab")
        ))
    })
}

fn slits(part: &Part, craft: &Craft) -> Result<Vec<(Chain, Tooling)>> {
    let mut operations: Vec<Operation> = Vec::new();
    let mut lines = Vec::new();
    for slit in part
        .features
        .iter()
        .filter(|line| line.kind == OperationKind::Cut)
    {
        let own = craft
            .said
            .operation(OperationKind::Cut, slit.drawn_as.as_ref());
        let known = operations.iter().position(|other| other.name == own.name);
        lines.push((&slit.path, known.unwrap_or(operations.len())));
        operations.extend(known.is_none().then_some(own));
    }
    let toolings = operations
        .into_iter()
        .map(|own| craft.toolbox.cutting(own))
        .collect::<Result<Vec<_>>>()?;
    let ordered = marks::inside_out(lines.into_iter()).into_iter();
    Ok(ordered
        .map(|(path, sort)| (path, toolings[sort].clone()))
        .collect())
}

/// A part's shape with the holes filled that no part may be nested in: those that are only spotted, and those that
/// another bit than the main one takes away.
pub fn nested_shape(part: &Part, said: &Technique) -> Shape {
    let drills = said.bits(BitKind::Drill);
    let main = said.usual_operation(OperationKind::Cut).tool;
    let is_free = |(hole, drawn_as): &(&Contour, Option<&DrawnAs>)| {
        let is_drilled =
            |(_, radius): (Point, f64)| drills.iter().any(|bit| bit.is_as_wide_as(2.0 * radius));
        let tool = said.operation(OperationKind::Cut, *drawn_as).tool;
        !is_to_be_spotted(hole, said)
            && !hole.as_circle().is_some_and(is_drilled)
            && (tool.is_none() || tool == main)
    };
    let holes = part
        .contours()
        .skip(1)
        .filter(is_free)
        .map(|(hole, _)| hole.clone());
    Shape::new(part.shape.outer().clone(), holes.collect())
}

fn is_to_be_spotted(contour: &Contour, said: &Technique) -> bool {
    // A hexagon fills this much of the circle around it.
    const ROUND_ENOUGH: f64 = 0.82;
    let diameter = contour.bounds().size().max_side();
    said.spot.is_some_and(|limit| diameter < limit - 1e-6)
        && (ROUND_ENOUGH..1.02)
            .contains(&(-contour.signed_area() / (PI / 4.0 * diameter * diameter)))
}
