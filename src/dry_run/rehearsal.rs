//! Programs to run on the machine before the real one. Each is run here first, and refused unless it is dark and true.

use super::gcode::unlit;
use super::{DryRun, Move, Opening, UNKNOWN_FEED, dry_run, essi, hpgl, sbp};
use crate::geometry::{Barriers, Point, Rect, Vec2};
use crate::model::{Dialect, Language, PROGRAM_ROUNDING};
use crate::words::fixed;

/// The same moves along X and Y, with no torch, height, probing or waits. The error says why there is none.
pub fn torch_off(
    program: &str,
    dialect: &Dialect,
    run: &DryRun,
    zones: &Barriers,
) -> Result<String, String> {
    run.strokes
        .first()
        .ok_or("it never switches the torch on, so it may be for another controller")?;
    let text = joined(dark_lines(program, dialect));
    let own = path(&dark_run(&text, dialect, zones)?);
    let wanted = path(run);
    // Elsewhere it is the torch that decides whether a move is rapid.
    let has_feeds = dialect.language == Language::Gcode && !dialect.plain_moves;
    let is_same = |(own, wanted): (&Move, &Move)| {
        let off = own.edge.end.distance(wanted.edge.end)
            + own.edge.midpoint().distance(wanted.edge.midpoint());
        off < 1e-6 && (!has_feeds || own.feed.is_some() == wanted.feed.is_some())
    };
    if own.len() == wanted.len() && own.iter().zip(&wanted).all(is_same) {
        Ok(text)
    } else {
        Err("its moves would not be the same".into())
    }
}

/// A point on the way of a trace.
struct Stop {
    at: Point,
    /// Whether it is a corner of the box, where the operator looks.
    pauses: bool,
}

/// Goes round the box of all that burns, and back to the start. G-code pauses at each corner.
pub fn trace(
    program: &str,
    dialect: &Dialect,
    run: &DryRun,
    zones: &Barriers,
) -> Result<String, String> {
    let mut travels = run
        .moves
        .iter()
        .filter(|step| is_travel(step))
        .map(|step| step.line);
    let first = travels
        .next()
        .filter(|_| run.pierces() > 0)
        .ok_or("it cuts nothing")?;
    let last = travels.next_back().unwrap_or(first);
    let stops = stops_round(run.extents(), &zones.widened(PROGRAM_ROUNDING))
        .ok_or("the keep-out zones leave no way round the cuts")?;
    let text = match (dialect.language, run.opening) {
        (Language::Gcode, Some(opening)) => {
            let mut lines = unlit::lines(program, dialect, Some((first, last)));
            lines.splice(first..first, gcode_stops(&stops, opening));
            joined(lines)
        }
        (Language::Sbp, Some(opening)) => joined(sbp::jogs(
            stops.iter().map(|stop| (stop.at, stop.pauses)),
            opening.unit,
        )),
        (Language::Essi, _) => joined(essi_stops(&stops)),
        _ => joined(hpgl_stops(&stops)),
    };
    let traced = dark_run(&text, dialect, zones)?;
    let path: Vec<_> = [Point::ZERO]
        .into_iter()
        .chain(traced.moves.iter().map(|step| step.edge.end))
        .collect();
    let is_reached = |stop: &Stop| path.iter().any(|point| point.distance(stop.at) < 0.1);
    let ends_as_planned = path
        .last()
        .zip(stops.last())
        .is_some_and(|(end, stop)| end.distance(stop.at) < 0.5);
    if ends_as_planned && stops.iter().all(is_reached) {
        Ok(text)
    } else {
        Err("its corners cannot be reached from its start".into())
    }
}

/// A corner that the head cannot stand at gives way to the nearest point where it can, and so does the origin at the end.
fn stops_round(Rect { x0, y0, x1, y1 }: Rect, zones: &Barriers) -> Option<Vec<Stop>> {
    let mut stops = Vec::new();
    let mut from = Point::ZERO;
    for (i, corner) in [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0), (0.0, 0.0)]
        .into_iter()
        .enumerate()
    {
        let at = zones.nearest_free(corner.into())?;
        stops.extend(
            zones
                .way(from, at)?
                .into_iter()
                .map(|at| Stop { at, pauses: false }),
        );
        stops.push(Stop { at, pauses: i < 4 });
        from = at;
    }
    Some(stops)
}

fn gcode_stops(
    stops: &[Stop],
    Opening {
        unit,
        incremental,
        origin,
        ..
    }: Opening,
) -> Vec<String> {
    let mut lines = Vec::new();
    let mut from = if incremental { Point::ZERO } else { origin };
    for stop in stops {
        let to = (stop.at - from) / unit.millimetres();
        let decimals = if unit.millimetres() > 1.0 { 4 } else { 3 };
        lines.push(format!(
            "G00 X{} Y{}",
            fixed(to.x, decimals),
            fixed(to.y, decimals)
        ));
        lines.extend(stop.pauses.then(|| "M00".into()));
        from = if incremental { stop.at } else { from };
    }
    lines
}

/// In whole steps, and with no negative nought, which would be written with its sign.
fn in_steps(stop: &Stop, step: f64) -> Vec2 {
    (stop.at.to_vec2() / step).round() + Vec2::ZERO
}

fn essi_stops(stops: &[Stop]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut from = Vec2::ZERO;
    for stop in stops {
        let to = in_steps(stop, essi::STEP);
        let by = to - from;
        lines.push(format!("{:+}{:+}", by.x, by.y));
        from = to;
    }
    lines.push("0".into());
    lines
}

fn hpgl_stops(stops: &[Stop]) -> Vec<String> {
    let mut lines = vec!["IN;PA;".into()];
    for stop in stops {
        let to = in_steps(stop, hpgl::STEP);
        lines.push(format!("PU{},{};", to.x, to.y));
    }
    lines
}

fn is_travel(step: &Move) -> bool {
    step.edge.start != step.edge.end
}

fn path(run: &DryRun) -> Vec<Move> {
    run.moves.iter().copied().filter(is_travel).collect()
}

fn joined(lines: impl IntoIterator<Item = String>) -> String {
    lines
        .into_iter()
        .filter(|line| !line.is_empty())
        .map(|line| line + "\n")
        .collect()
}

fn dark_lines(program: &str, dialect: &Dialect) -> Vec<String> {
    match dialect.language {
        Language::Gcode => unlit::lines(program, dialect, None),
        Language::Essi => program
            .lines()
            .filter(|line| !essi::is_for_a_tool(line))
            .map(String::from)
            .collect(),
        Language::Sbp => program.lines().map(sbp::unlit).collect(),
        Language::Hpgl => program
            .lines()
            .map(|line| line.to_uppercase().replace("PD", "PU"))
            .collect(),
    }
}

fn dark_run(text: &str, dialect: &Dialect, zones: &Barriers) -> Result<DryRun, String> {
    let mut run = dry_run(text, dialect, UNKNOWN_FEED);
    run.keep_out_of(zones);
    match run.faults.first() {
        Some(fault) => Err(fault.message.clone()),
        None if run.moves.iter().any(|step| step.z != [0.0; 2]) => {
            Err("it has moves along Z that cannot be taken out".into())
        }
        None if run.strokes.is_empty() => Ok(run),
        None => Err("it lights the torch in a way that cannot be taken out".into()),
    }
}
