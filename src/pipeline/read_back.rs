//! Compares what a program would do with what was planned.

use crate::dry_run::{DryRun, Move};
use crate::geometry::{Edge, Point};
use crate::post::STRAYING;
use crate::toolpath::Toolpath;
use crate::words::place;

/// The error describes the first difference.
pub fn compare(run: &DryRun, toolpath: &Toolpath) -> Result<(), String> {
    if let Some(fault) = run.faults.first() {
        return Err(format!("line {}: {}", fault.line, fault.message));
    }
    if run.pierces != toolpath.cuts.len() {
        return Err(format!("it pierces {} times where {} are planned", run.pierces, toolpath.cuts.len()));
    }
    let mut lit: Vec<Vec<&Move>> = vec![Vec::new(); run.pierces];
    run.moves.iter().filter_map(|step| Some((step.cut?, step))).for_each(|(cut, step)| lit[cut].push(step));
    for (cut, moves) in toolpath.cuts.iter().zip(lit) {
        let (planned, written): (Vec<_>, Vec<_>) =
            (cut.edges().collect(), moves.iter().map(|step| &step.edge).collect());
        // A cut too short to have moves is a pierce alone.
        if written.is_empty() && planned.iter().all(|edge| edge.end.distance(cut.pierce()) <= STRAYING) {
            continue;
        }
        if let Some((i, point)) = first_stray(&written, &planned) {
            return Err(format!("line {}: it leaves the toolpath at {}", moves[i].line, place(point)));
        }
        if let Some((_, point)) = first_stray(&planned, &written) {
            return Err(format!("it does not cut the toolpath at {}", place(point)));
        }
    }
    Ok(())
}

/// The first edge of `path`, and a point of it, that `guide` does not pass in the same order.
fn first_stray(path: &[&Edge], mut guide: &[&Edge]) -> Option<(usize, Point)> {
    for (i, edge) in path.iter().enumerate() {
        for point in [edge.start, edge.midpoint(), edge.end] {
            match guide.iter().position(|along| along.distance_to(point) <= STRAYING) {
                Some(reached) => guide = &guide[reached..],
                None => return Some((i, point)),
            }
        }
    }
    None
}
