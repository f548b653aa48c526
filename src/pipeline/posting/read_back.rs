//! Compares what a program would do with what was planned.

use crate::diagnostic::{Text, text};
use crate::dry_run::{DryRun, Move, Stroke, Tool};
use crate::geometry::{Edge, Point};
use crate::model::ChartValues;
use crate::post::Description;
use crate::settings::Cutting;
use crate::toolpath::{Cut, CutKind};

/// A feed may be out by this share.
const FEED_ROUNDING: f64 = 0.01;

/// A step or a move. Its depths are those of a bit, a knife or a laser's focus.
struct ComparedMove {
    edge: Edge,
    depths: [f64; 2],
    feed: f64,
}

/// `cuts` are in the machine's coordinates. The error describes the first difference.
pub fn compare(
    run: &DryRun,
    cuts: &[Cut],
    cutting: &Cutting,
    post: &Description,
) -> Result<(), Text> {
    if let Some(fault) = run.faults.first() {
        return Err(text!("line {}: {}", fault.line, fault.wording.clone()));
    }
    if run.strokes.len() != cuts.len() {
        return Err(text!(
            "it pierces {} times where {} are planned",
            run.strokes.len(),
            cuts.len()
        ));
    }
    if cutting.technique.has_own_powers() && post.reads.marks_by_power {
        check_powers(run, cuts, &cutting.settings.chart)?;
    }
    let feed = cutting.settings.feed;
    let straying = post.resolution(cutting.machine.inches).straying();
    let has_bit = post.reads.cuts_below_zero;
    let has_depths = has_bit || cuts.iter().any(|cut| cut.focus != 0.0);
    // A laser's first cut is at its usual height.
    let first = run.moves.iter().find(|step| step.stroke.is_some());
    let face = first.filter(|_| !has_bit).map_or(0.0, |step| step.z[0]);
    let mut rest = &run.moves[..];
    for (i, (cut, stroke)) in cuts.iter().zip(&run.strokes).enumerate() {
        let rapids = take_while(&mut rest, |step| {
            step.stroke.is_none() && step.line < stroke.line
        });
        let next = run.strokes.get(i + 1).map_or(usize::MAX, |next| next.line);
        let is_between_lines =
            |step: &Move| cut.kind == CutKind::Fill && step.feed.is_some() && step.line < next;
        let moves = take_while(&mut rest, |step| {
            step.stroke == Some(i) || is_between_lines(step)
        });
        let moves: Vec<_> = moves.iter().filter(|step| step.stroke.is_some()).collect();
        // A corner where the head stands already needs no move.
        let stops = || {
            rapids
                .iter()
                .flat_map(|step| [step.edge.start, step.edge.end])
                .chain([stroke.at])
        };
        if let Some(missed) = cut
            .detour
            .iter()
            .find(|&&corner| stops().all(|stop| stop.distance(corner) > straying))
        {
            return Err(text!(
                "line {}: the rapid before it does not go round by {}",
                stroke.line,
                Text::point(*missed)
            ));
        }
        check_start(cut, stroke, straying, has_bit)?;
        // Unless its operation has one, a beam marks at a feed that its post chooses.
        let has_feeds = has_bit
            || !cut.kind.is_surface()
            || cut.operation.as_ref().is_some_and(|own| own.feed.is_some());
        let compared = |step: &&Move| ComparedMove {
            edge: step.edge,
            depths: step.z.map(|z| if has_depths { face - z } else { 0.0 }),
            feed: step.feed.filter(|_| has_feeds).unwrap_or(feed),
        };
        let written: Vec<_> = moves.iter().map(compared).collect();
        let planned = planned_moves(cut, feed);
        // A spot, or a cut too small to have moves, is a pierce alone.
        let stays = |ComparedMove { edge, .. }: &ComparedMove| {
            let points = [edge.midpoint(), edge.end];
            points.iter().all(|at| at.distance(cut.pierce) <= straying)
        };
        if cut.kind != CutKind::Drill && written.iter().chain(&planned).all(stays) {
            continue;
        }
        if let Some((i, point)) = first_stray(&written, &planned, straying) {
            let ComparedMove { depths, feed, .. } = written[i];
            let depth = if has_depths {
                text!(", {} deep", Text::length(depths[1]))
            } else {
                Text::default()
            };
            return Err(text!(
                "line {}: it leaves the toolpath or its feed at {}{}, with {}/min",
                moves[i].line,
                Text::point(point),
                depth,
                Text::length(feed.round())
            ));
        }
        if let Some((_, point)) = first_stray(&planned, &written, straying) {
            return Err(text!(
                "it does not cut the toolpath at {}",
                Text::point(point)
            ));
        }
    }
    let stray = rest.iter().find(|step| step.stroke.is_some());
    stray.map_or(Ok(()), |step| {
        Err(text!(
            "line {}: it cuts where nothing is planned",
            step.line
        ))
    })
}

fn take_while<'a>(moves: &mut &'a [Move], wanted: impl Fn(&Move) -> bool) -> &'a [Move] {
    let (taken, rest) = moves.split_at(moves.iter().take_while(|step| wanted(step)).count());
    *moves = rest;
    taken
}

/// Each S must be the same multiple of its cut's percent, whatever the machine's full power is.
fn check_powers(run: &DryRun, cuts: &[Cut], chart: &ChartValues) -> Result<(), Text> {
    let mut multiples = 0.0..f64::INFINITY;
    for (cut, stroke) in cuts
        .iter()
        .zip(&run.strokes)
        .filter(|(cut, _)| !cut.steps.is_empty())
    {
        let Some(percent) = cut
            .power
            .or((!cut.kind.is_surface()).then(|| chart.power(cut.size)))
        else {
            continue;
        };
        multiples.start = f64::max(multiples.start, (stroke.last_power - 1.0) / percent);
        multiples.end = multiples.end.min((stroke.last_power + 1.0) / percent);
        if multiples.is_empty() {
            return Err(text!(
                "line {}: S{} is not {}% of the power that earlier cuts take as full",
                stroke.line,
                stroke.last_power,
                percent
            ));
        }
    }
    Ok(())
}

fn check_start(cut: &Cut, stroke: &Stroke, straying: f64, has_bit: bool) -> Result<(), Text> {
    let what = match (cut.kind, stroke.tool) {
        _ if stroke.at.distance(cut.pierce) > straying => "it leaves the toolpath",
        _ if cut.bit.is_some_and(|bit| stroke.bit != Some(bit.number)) => "it has the wrong bit",
        (CutKind::Mark | CutKind::Fill, Tool::Marker | Tool::Scribe)
        | (CutKind::Spot | CutKind::Pierce, _) => return Ok(()),
        (CutKind::Mark | CutKind::Fill, _) if !has_bit => "it would cut through a mark",
        (_, Tool::Torch) => return Ok(()),
        _ => "it would only mark a cut",
    };
    Err(text!(
        "line {}: {} at {}",
        stroke.line,
        what,
        Text::point(stroke.at)
    ))
}

fn planned_moves(cut: &Cut, feed: f64) -> Vec<ComparedMove> {
    let mut depth = 0.0;
    let lit = cut.steps.iter().filter(|step| step.is_lit);
    lit.map(|step| ComparedMove {
        edge: step.edge,
        depths: [std::mem::replace(&mut depth, step.depth), step.depth].map(|own| own + cut.focus),
        feed: step.feed * feed,
    })
    .collect()
}

/// The first move of `path`, and a point of it, that `guide` does not pass in the same order.
fn first_stray(
    path: &[ComparedMove],
    mut guide: &[ComparedMove],
    straying: f64,
) -> Option<(usize, Point)> {
    for (i, ComparedMove { edge, depths, feed }) in path.iter().enumerate() {
        // At the ends of a move, and in one too short to be written, the feed may be a neighbour's.
        let middle = (
            edge.midpoint(),
            f64::midpoint(depths[0], depths[1]),
            edge.length() > 4.0 * straying,
        );
        for (point, depth, has_feed) in [
            (edge.start, depths[0], false),
            middle,
            (edge.end, depths[1], false),
        ] {
            let passes = |along: &ComparedMove| {
                along.edge.distance_to(point) <= straying
                    && (along.depths[0].min(along.depths[1]) - straying
                        ..=along.depths[0].max(along.depths[1]) + straying)
                        .contains(&depth)
                    && (!has_feed || (along.feed / feed - 1.0).abs() <= FEED_ROUNDING)
            };
            match guide.iter().position(passes) {
                Some(reached) => guide = &guide[reached..],
                None => return Some((i, point)),
            }
        }
    }
    None
}
