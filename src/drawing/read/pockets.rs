//! Sets apart the shapes whose layer's name says that they have a floor.

use std::collections::{BTreeMap, BTreeSet};

use super::heights::SAME_DEPTH;
use super::lines::{DepthFacts, Lines};
use super::names::{Blind, only_length};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::curve::Curve;
use crate::drawing::notes::Notes;
use crate::drawing::style::Cause;
use crate::error::{Error, Result};
use crate::geometry::{BoxIndex, Edge, EdgeIndex, Point, Rect, union_of};
use crate::model::{Operation, Role};

const BREAKTHROUGH: f64 = Operation::MOST_BREAKTHROUGH;
/// Ends this near, in millimetres, meet.
const JOINED: f64 = 0.1;
/// A smaller number of millimetres in a layer's name is the width of its lines.
const SHALLOWEST: f64 = 1.0;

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
    let cuts = &mut lines.cuts;
    refuse_lesser_lengths(cuts, facts, notes)?;
    if !cuts.iter().any(is_blind) {
        return Ok(());
    }
    let mut layers: BTreeMap<String, Vec<&Curve>> = BTreeMap::new();
    for curve in cuts.iter().filter(|curve| is_blind(curve)) {
        layers
            .entry(curve.style.layer.clone())
            .or_default()
            .push(curve);
    }
    let thickness = facts
        .thickness
        .or_else(|| depth_of_outline(&layers, cuts, facts));
    lines.depths.thickness = thickness;
    let others: Vec<_> = cuts
        .iter()
        .filter(|curve| !is_blind(curve))
        .map(Curve::bounds)
        .collect();
    let holes = BoxIndex::new(others.iter().copied());
    let goes_round_a_hole = |curve: &&Curve| {
        let reach = circle_of(curve);
        reach.is_some_and(|reach| holes.meeting(reach).any(|i| reach.contains_rect(others[i])))
    };

    let whole = union_of(cuts.iter().map(Curve::bounds));
    let plain_edges = EdgeIndex::new(
        cuts.iter()
            .filter(|curve| !is_blind(curve))
            .flat_map(|curve| curve.edges.clone()),
    );
    let is_edge_of_another = |curve: &&Curve| {
        let ends = [curve.edges[0].start, curve.edges[curve.edges.len() - 1].end];
        let is_joined = |end: &Point| {
            let mut near = plain_edges.meeting(Rect::from_center_size(*end, (JOINED, JOINED)));
            near.any(|(_, edge)| edge.start.distance(*end).min(edge.end.distance(*end)) < JOINED)
        };
        ends[0] != ends[1] && ends.iter().all(is_joined)
    };

    let mut countersinks = BTreeSet::new();
    let mut pockets = BTreeSet::new();
    for (layer, curves) in &layers {
        let Some(blind) = Blind::named(layer) else {
            continue;
        };
        let spots: Vec<_> = curves.iter().map(|curve| curve.middle()).collect();
        let name = format!("{layer:?}");
        let is_through = blind
            .depth(facts.bare)
            .is_some_and(|depth| lines.depths.goes_through(depth));
        let is_outermost = union_of(curves.iter().map(|curve| curve.bounds())).contains_rect(whole);
        if blind.may_name_a_part() && is_outermost {
            notes.tell_of(&spots, "entity", |entities, at| {
                Diagnostic::guess(text!(
                    "took {} of layer {} for the part itself, {}",
                    entities,
                    name,
                    at
                ))
            });
        } else if blind.is_countersink() && curves.iter().all(is_edge_of_another) {
            notes.tell_of(&spots, "entity", |entities, at| {
                Diagnostic::guess(text!(
                    "took {} of layer {} for part of an outline, {}",
                    entities,
                    name,
                    at
                ))
            });
        } else if is_through {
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
        } else if blind.is_countersink() && curves.iter().all(goes_round_a_hole) {
            notes.tell_of(&spots, "countersink", |rings, at| {
                Diagnostic::left_out(text!("left out {} of layer {}, {}", rings, name, at))
            });
            notes.settle(layer, Role::Ignore.name().into());
            countersinks.insert(layer.clone());
        } else {
            pockets.insert(layer.clone());
        }
    }
    cuts.retain(|curve| !(is_blind(curve) && countersinks.contains(&curve.style.layer)));
    let is_pocket = |curve: &mut Curve| is_blind(curve) && pockets.contains(&curve.style.layer);
    lines.pockets.extend(cuts.extract_if(.., is_pocket));
    Ok(())
}

/// Where the outline's layer is called `OUTSIDE_18MM` on an 18 mm sheet, the numbers are depths, and `INSIDE_6MM` has a floor.
fn refuse_lesser_lengths(cuts: &[Curve], facts: DepthFacts, notes: &mut Notes) -> Result<()> {
    let mut layers: BTreeMap<&str, Vec<&Curve>> = BTreeMap::new();
    for curve in cuts
        .iter()
        .filter(|curve| curve.style.cause == Cause::Plain)
    {
        layers.entry(&curve.style.layer).or_default().push(curve);
    }
    let measured: Vec<_> = layers
        .iter()
        .filter_map(|(layer, curves)| Some((only_length(layer)?, curves)))
        .collect();
    let Some(&(greatest, outer)) = measured.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else {
        return Ok(());
    };
    let is_the_thickness = facts
        .thickness
        .is_none_or(|own| (-SAME_DEPTH..=BREAKTHROUGH).contains(&(greatest - own)));
    let outline = union_of(outer.iter().map(|curve| curve.bounds()));
    let lesser = measured
        .iter()
        .filter(|(length, _)| (SHALLOWEST..greatest - BREAKTHROUGH).contains(length));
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
    layers: &BTreeMap<String, Vec<&Curve>>,
    cuts: &[Curve],
    facts: DepthFacts,
) -> Option<f64> {
    let whole = union_of(cuts.iter().map(Curve::bounds));
    let depths = layers.iter().filter_map(|(layer, curves)| {
        let depth = Blind::named(layer)
            .filter(Blind::is_only_a_depth)?
            .depth(facts.bare)?;
        union_of(curves.iter().map(|curve| curve.bounds()))
            .contains_rect(whole)
            .then_some(depth)
    });
    depths.max_by(f64::total_cmp)
}

fn refusal(pockets: &[&Curve], notes: &mut Notes) -> Error {
    let layers: BTreeSet<_> = pockets
        .iter()
        .map(|curve| curve.style.layer.as_str())
        .collect();
    let names: Vec<_> = layers.iter().map(|layer| format!("{layer:?}")).collect();
    let spots: Vec<_> = pockets.iter().map(|curve| curve.middle()).collect();
    let subject = if names.len() == 1 {
        format!("layer {} is", names[0])
    } else {
        format!("layers {} are", names.join(", "))
    };
    let message = text!(
        "{} named for a lesser depth than the outline's, {}, and so may hold pockets",
        subject,
        Text::at(&spots)
    );
    notes.ask_for_roles(&layers, message).at(spots)
}
