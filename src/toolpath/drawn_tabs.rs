//! Finds the tabs of a part's drawing on the paths of the torch's centre.

use super::circuit::{Circuit, FixedTab};
use super::entry::LocatedEntry;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Edge, Point};
use crate::model::{DrawnTab, EntryPoint};

/// A tab lies on a path that passes within so many kerfs of it, and this many millimetres more.
const REACH_IN_KERFS: f64 = 1.0;
const PLAY: f64 = 0.2;
/// An entry keeps this share of its edge from the edge's ends.
const OFF_THE_ENDS: f64 = 1e-6;

/// Gives each tab to the nearest of `circuits`, which then has no others. A hole that is not cut needs none.
pub fn fix(tabs: &[DrawnTab], circuits: &mut [&mut Circuit], kerf: f64) -> Result<()> {
    let reach = REACH_IN_KERFS * kerf + PLAY;
    for tab in tabs {
        let at = Point::from(tab.at);
        let near = circuits
            .iter_mut()
            .filter(|own| own.contour.bounds().inset(reach).contains(at));
        let distances = near.map(|own| (own.contour.distance_to(at), own));
        let nearest = distances
            .filter(|own| own.0 <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, circuit)) = nearest else {
            continue;
        };
        let along = along(circuit.contour.edges(), at);
        let fixed = tab_at(circuit, along, tab.width + kerf);
        circuit.fixed_tabs.push(fixed);
    }
    for circuit in circuits.iter_mut().filter(|own| !own.fixed_tabs.is_empty()) {
        let tabs = std::mem::take(&mut circuit.fixed_tabs);
        circuit.fix_tabs(tabs);
        check_room(circuit, kerf)?;
    }
    Ok(())
}

/// The tab whose middle lies so far along a circuit.
pub fn tab_at(circuit: &Circuit, along: f64, span: f64) -> FixedTab {
    let entry = |shift: f64| entry_at(&circuit.contour, (along + shift).rem_euclid(circuit.length));
    FixedTab {
        middle: entry(0.0).point,
        span,
        ends: [entry(-span / 2.0), entry(span / 2.0)],
    }
}

/// How far along `edges` the point lies that is nearest to `point`.
pub fn along(edges: &[Edge], point: Point) -> f64 {
    let distance = |i: usize| edges[i].distance_to(point);
    let nearest = (0..edges.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    nearest.map_or(0.0, |i| {
        let before: f64 = edges[..i].iter().map(Edge::length).sum();
        before
            + edges[i]
                .between(edges[i].start, edges[i].nearest(point))
                .length()
    })
}

/// The entry that lies so far along a path.
pub fn entry_at(path: &Contour, mut along: f64) -> LocatedEntry {
    let edges = path.edges();
    let mut edge = 0;
    while edge + 1 < edges.len() && along > edges[edge].length() {
        along -= edges[edge].length();
        edge += 1;
    }
    let entry = EntryPoint {
        edge,
        share: (along / edges[edge].length()).clamp(OFF_THE_ENDS, 1.0 - OFF_THE_ENDS),
        is_corner: false,
    };
    LocatedEntry::new(path, entry)
}

/// Something must be left to cut between one tab and the next.
fn check_room(circuit: &Circuit, kerf: f64) -> Result<()> {
    let tabs = &circuit.fixed_tabs;
    for (i, tab) in tabs.iter().enumerate() {
        let next = tabs
            .get(i + 1)
            .map_or(tabs[0].ends[0].along + circuit.length, |own| {
                own.ends[0].along
            });
        if next - tab.ends[0].along <= tab.span + PLAY {
            let message = text!(
                "the {} kerf leaves nothing to cut after the drawn tab at {}",
                Text::length(kerf),
                Text::point(tab.middle)
            );
            let help = text!(
                "close the gaps with {join=} in place of {@keep-tabs}, and hold the parts with {tabs=}"
            );
            return Err(Error::drawing(message, help).at([tab.middle]));
        }
    }
    Ok(())
}
