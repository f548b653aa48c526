//! What the torch does at corners: loops, mitres and slowing down.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use crate::geometry::Edge;
use crate::toolpath::craft::Craft;
use crate::toolpath::cut::Step;
use crate::toolpath::scrap::Scrap;
use crate::toolpath::swing::{crossing, swing_turn, turn};

/// In degrees. A gentler corner costs no speed, and at a sharper one the lines meet too far out.
const LOOPED_TURNS: RangeInclusive<f64> = 45.0..=135.0;
const MITRED_TURNS: RangeInclusive<f64> = 1.0..=120.0;
const SLOW_TURN: f64 = 45.0;

/// `path` with its swings run out to sharp corners where there is room, so that the straight cuts of
/// neighbours meet.
pub fn mitred(path: &[Edge], craft: &Craft, scrap: &Scrap) -> Vec<Edge> {
    let mitre = |swing: &Edge| {
        swing_turn(swing, craft.kerf).filter(|turn| MITRED_TURNS.contains(turn))?;
        let lines = [
            Edge::line(swing.start, crossing(swing)),
            Edge::line(crossing(swing), swing.end),
        ];
        scrap
            .contains(&lines, craft.half_kerf())
            .then_some(lines.to_vec())
    };
    let mut result: Vec<Edge> = Vec::new();
    for edge in path
        .iter()
        .flat_map(|edge| mitre(edge).unwrap_or_else(|| vec![*edge]))
    {
        match result.last_mut() {
            Some(last) if !last.is_arc() && !edge.is_arc() && turn(last, &edge).abs() < 1e-7 => {
                *last = Edge::line(last.start, edge.end)
            }
            _ => result.push(edge),
        }
    }
    result
}

/// `path` as steps, with a loop in place of each swing that has scrap for one, so that the torch keeps its speed.
pub fn looped(path: &[Edge], craft: &Craft, scrap: &Scrap) -> Vec<Step> {
    let around = |swing: &Edge, radius: f64| {
        let turn = swing_turn(swing, craft.kerf)
            .filter(|turn| LOOPED_TURNS.contains(turn))?
            .to_radians();
        let beyond = radius * (turn / 2.0).tan();
        let way = swing.start_direction();
        let out = crossing(swing) + way * beyond;
        let back = crossing(swing) - swing.end_direction() * beyond;
        let mut edges = vec![Edge::line(swing.start, out)];
        edges.extend(Edge::sweeping(
            out + way.turn_90() * radius,
            out,
            TAU - turn,
        ));
        edges.push(Edge::line(back, swing.end));
        // The arcs keep out of the neighbours' kerfs too, or the loop would cut the web.
        let is_clear = scrap.contains(&edges, craft.half_kerf())
            && scrap.contains(&edges[1..edges.len() - 1], 1.4 * craft.kerf);
        is_clear.then(|| {
            edges
                .into_iter()
                .map(|edge| Step::lead(edge).held())
                .collect()
        })
    };
    let radii =
        [craft.lead_length, craft.lead_length / 2.0].map(|radius| radius.max(1.5 * craft.kerf));
    let steps = |edge: &Edge| {
        radii
            .iter()
            .find_map(|&radius| around(edge, radius))
            .unwrap_or_else(|| vec![Step::along(*edge)])
    };
    path.iter().flat_map(steps).collect()
}

/// `steps`, slower for a lead's length before and after each sharp turn.
pub fn slowed(steps: Vec<Step>, craft: &Craft) -> Vec<Step> {
    if craft.corner_feed >= 1.0 {
        return steps;
    }
    let mut zones = Vec::new();
    let mut walked = 0.0;
    let reach = craft.lead_length;
    for (i, Step { edge, .. }) in steps.iter().enumerate() {
        let is_kink = i > 0 && turn(&steps[i - 1].edge, edge).abs() >= SLOW_TURN;
        let is_swing = swing_turn(edge, craft.kerf).is_some_and(|turn| turn >= SLOW_TURN);
        let length = if is_swing { edge.length() } else { 0.0 };
        zones.extend((is_kink || is_swing).then_some(walked - reach..walked + length + reach));
        walked += edge.length();
    }
    Step::change_within(&steps, &zones, |step| Step {
        feed: step.feed.min(craft.corner_feed),
        ..step.held()
    })
}
