//! Sets apart the shapes whose layer's name says that they have a floor.

use std::collections::{BTreeMap, BTreeSet};

use super::lines::{DepthFacts, Lines};
use super::names::{Blind, only_length};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::{Curve, bounds_of};
use crate::drawing::notes::{Notes, layers_are};
use crate::drawing::style::Cause;
use crate::error::{Error, Result};
use crate::geometry::{BoxIndex, Edge, EdgeIndex, Point, Rect};
use crate::model::{Operation, Role};

/// Ends this near, in millimetres, meet.
const JOINED: f64 = 0.1;
/// A smaller number of millimetres in a layer's name is the width of its lines.
const SHALLOWEST: f64 = 1.0;

/// What becomes of a layer whose name speaks of a floor.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// Its name is that of the part.
    Part,
    /// It is a chamfered corner of an outline.
    Corner,
    /// Its depth is the sheet's.
    Through,
    Countersinks,
    Pockets,
}

/// The cuts whose layers do not speak of a floor.
struct PlainCuts {
    bounds: Vec<Rect>,
    boxes: BoxIndex,
    edges: EdgeIndex,
}

/// Moves pockets from the cuts to their own list, and those that are as deep as the sheet back. Leaves out countersinks.
pub fn separate(lines: &mut Lines, notes: &mut Notes) -> Result<()> {
    let facts = lines.depths;
    let is_through = |curve: &mut Curve| {
        curve
            .style
            .depth
            .is_some_and(|depth| facts.goes_through(depth))
    };
    for curve in lines.pockets.extract_if(.., is_through) {
        notes.drawn_for = facts.thickness;
        lines.cuts.push(curve);
    }
    refuse_lesser_lengths(&lines.cuts, facts, notes)?;
    let layers = by_layer(&lines.cuts, Cause::Blind);
    if layers.is_empty() {
        return Ok(());
    }
    let whole = bounds_of(&lines.cuts);
    lines.depths.thickness = facts
        .thickness
        .or_else(|| depth_of_outline(&layers, whole, facts));
    let plain = PlainCuts::new(&lines.cuts);
    let mut fates = BTreeMap::new();
    for (layer, curves) in layers {
        if let Some(blind) = Blind::named(layer) {
            let fate = Fate::of(blind, &curves, whole, &plain, lines.depths);
            fate.tell(layer, &curves, lines.depths.thickness, notes);
            fates.insert(layer.to_owned(), fate);
        }
    }
    let has_fate =
        |curve: &Curve, fate: Fate| is_blind(curve) && fates.get(&curve.style.layer) == Some(&fate);
    lines
        .cuts
        .retain(|curve| !has_fate(curve, Fate::Countersinks));
    let pockets = lines
        .cuts
        .extract_if(.., |curve| has_fate(curve, Fate::Pockets));
    lines.pockets.extend(pockets);
    Ok(())
}

impl Fate {
    /// For the `curves` of one layer. `whole` is the box round all the cuts.
    fn of(
        blind: Blind,
        curves: &[&Curve],
        whole: Rect,
        plain: &PlainCuts,
        facts: DepthFacts,
    ) -> Self {
        let depth = blind.depth(facts.bare);
        if blind.may_name_a_part() && goes_round(curves, whole) {
            Self::Part
        } else if blind.is_countersink() && curves.iter().all(|curve| plain.lead_into(curve)) {
            Self::Corner
        } else if depth.is_some_and(|depth| facts.goes_through(depth)) {
            Self::Through
        } else if blind.is_countersink() && curves.iter().all(|curve| plain.have_a_hole_in(curve)) {
            Self::Countersinks
        } else {
            Self::Pockets
        }
    }

    /// Pockets are told of later, once their depth is known.
    fn tell(self, layer: &str, curves: &[&Curve], thickness: Option<f64>, notes: &mut Notes) {
        let spots: Vec<_> = curves.iter().map(|curve| curve.middle()).collect();
        let name = format!("{layer:?}");
        match self {
            Self::Part => notes.tell_of(&spots, "entity", |entities, at| {
                Diagnostic::guess(text!(
                    "took {} of layer {} for the part itself, {}",
                    entities,
                    name,
                    at
                ))
            }),
            Self::Corner => notes.tell_of(&spots, "entity", |entities, at| {
                Diagnostic::guess(text!(
                    "took {} of layer {} for part of an outline, {}",
                    entities,
                    name,
                    at
                ))
            }),
            Self::Through => {
                notes.drawn_for = thickness;
                let thickness = Text::length(thickness.unwrap_or_default());
                notes.tell_of(&spots, "entity", |entities, at| {
                    Diagnostic::guess(text!(
                        "took {} of layer {} to go through a {} sheet, {}",
                        entities,
                        name,
                        thickness,
                        at
                    ))
                });
            }
            Self::Countersinks => {
                notes.tell_of(&spots, "countersink", |rings, at| {
                    Diagnostic::left_out(text!("left out {} of layer {}, {}", rings, name, at))
                });
                notes.settle(layer, Role::Ignore.name().into());
            }
            Self::Pockets => {}
        }
    }
}

impl PlainCuts {
    fn new(cuts: &[Curve]) -> Self {
        let plain = || cuts.iter().filter(|curve| !is_blind(curve));
        let bounds: Vec<_> = plain().map(Curve::bounds).collect();
        Self {
            boxes: BoxIndex::new(bounds.iter().copied()),
            edges: EdgeIndex::new(plain().flat_map(|curve| &curve.edges).copied()),
            bounds,
        }
    }

    /// Whether one of them lies within the circle that `curve` is on.
    fn have_a_hole_in(&self, curve: &Curve) -> bool {
        circle_of(curve).is_some_and(|reach| {
            let mut near = self.boxes.meeting(reach);
            near.any(|i| reach.contains_rect(self.bounds[i]))
        })
    }

    /// Whether `curve` is open, and they go on from both its ends.
    fn lead_into(&self, curve: &Curve) -> bool {
        let is_joined = |end: Point| {
            let mut near = self
                .edges
                .meeting(Rect::from_center_size(end, (JOINED, JOINED)));
            near.any(|(_, edge)| edge.start.distance(end).min(edge.end.distance(end)) < JOINED)
        };
        curve.start() != curve.end() && is_joined(curve.start()) && is_joined(curve.end())
    }
}

/// Those of `cuts` that have this `cause`.
fn by_layer(cuts: &[Curve], cause: Cause) -> BTreeMap<&str, Vec<&Curve>> {
    let mut layers = BTreeMap::<&str, Vec<&Curve>>::new();
    for curve in cuts.iter().filter(|curve| curve.style.cause == cause) {
        layers.entry(&curve.style.layer).or_default().push(curve);
    }
    layers
}

fn goes_round(curves: &[&Curve], whole: Rect) -> bool {
    bounds_of(curves.iter().copied()).contains_rect(whole)
}

/// Where the outline's layer is called `OUTSIDE_18MM` on an 18 mm sheet, the numbers are depths, and `INSIDE_6MM` has a floor.
fn refuse_lesser_lengths(cuts: &[Curve], facts: DepthFacts, notes: &mut Notes) -> Result<()> {
    let layers = by_layer(cuts, Cause::Plain);
    let measured: Vec<_> = layers
        .iter()
        .filter_map(|(layer, curves)| Some((only_length(layer)?, curves)))
        .collect();
    let Some(&(greatest, outer)) = measured.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else {
        return Ok(());
    };
    let is_the_thickness = facts.thickness.is_none() || facts.goes_through(greatest);
    let outline = bounds_of(outer.iter().copied());
    let lesser = measured.iter().filter(|(length, _)| {
        (SHALLOWEST..greatest - Operation::MOST_BREAKTHROUGH).contains(length)
    });
    let pockets: Vec<_> = lesser
        .flat_map(|(_, curves)| curves.iter().copied())
        .collect();
    let is_inside = |curve: &&Curve| outline.contains(curve.middle());
    if is_the_thickness && pockets.iter().any(is_inside) {
        return Err(refusal(&pockets, notes));
    }
    Ok(())
}

fn is_blind(curve: &Curve) -> bool {
    curve.style.cause == Cause::Blind
}

/// The box of the circle that a curve is on, if it starts with an arc.
fn circle_of(curve: &Curve) -> Option<Rect> {
    let Edge { centre, radius, .. } = curve.edges[0];
    curve.edges[0]
        .is_arc()
        .then(|| Rect::from_center_size(centre, (2.0 * radius, 2.0 * radius)))
}

/// An outline goes through, so a depth in the name of a layer that goes round all else is the sheet's thickness.
fn depth_of_outline(
    layers: &BTreeMap<&str, Vec<&Curve>>,
    whole: Rect,
    facts: DepthFacts,
) -> Option<f64> {
    let outermost = layers
        .iter()
        .filter(|(_, curves)| goes_round(curves, whole));
    let named = outermost.filter_map(|(layer, _)| Blind::named(layer));
    let depths = named
        .filter(Blind::is_only_a_depth)
        .filter_map(|blind| blind.depth(facts.bare));
    depths.max_by(f64::total_cmp)
}

fn refusal(pockets: &[&Curve], notes: &mut Notes) -> Error {
    let layers: BTreeSet<_> = pockets
        .iter()
        .map(|curve| curve.style.layer.as_str())
        .collect();
    let spots: Vec<_> = pockets.iter().map(|curve| curve.middle()).collect();
    let message = text!(
        "{} named for a lesser depth than the outline's, {}, and so may hold pockets",
        layers_are(&layers),
        Text::at(&spots)
    );
    notes.ask_for_roles(&layers, message).at(spots)
}
