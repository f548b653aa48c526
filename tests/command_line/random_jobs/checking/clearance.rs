//! What the head and the kerf must keep away from.

use kurbo::{Affine, Point, Rect};

use super::super::geometry::{Edge, Region, Strokes};
use super::super::making::Job;
use super::super::trial::{Outcome, Trial, ensure};
use super::program::Program;

/// In millimetres, between the points at which a move is measured.
const SPACING: f64 = 1.0;

/// A point of the `cuts` that lies less than `room` outside one of the `regions`.
pub fn intrusion(cuts: &[Edge], regions: &[Region], room: f64) -> Option<Point> {
    regions.iter().find_map(|region| {
        let reach = region.outer.bounds().inflate(room.max(0.0), room.max(0.0));
        let near = cuts.iter().filter(|edge| edge.bounds().overlaps(reach));
        let border = Strokes::new(region.edges());
        let mut points = near.flat_map(|edge| edge.points(SPACING));
        // Where a cut may touch the region, most of its points lie on the border, and those are quickly passed.
        let touches = |point: Point| room < 0.0 && border.pass_near(point, -room);
        points.find(|&at| reach.contains(at) && !touches(at) && region.clearance(at) < room)
    })
}

/// A point of `these` that lies further than `within` from all of `those`.
pub fn stray(these: &[Edge], those: &[Edge], within: f64) -> Option<Point> {
    let those = Strokes::new(those.iter().copied());
    let mut points = these.iter().flat_map(|edge| edge.points(10.0 * SPACING));
    points.find(|&point| !those.pass_near(point, within))
}

fn distance(zone: &Rect, point: Point) -> f64 {
    let x = point.x.clamp(zone.x0, zone.x1);
    let y = point.y.clamp(zone.y0, zone.y1);
    point.distance(Point::new(x, y))
}

/// The head's way through a program and through its rehearsals. LinuxCNC's interpreter gives that where it can.
pub fn check_zones(trial: &Trial, job: &Job, program: &Program, to_sheet: Affine) -> Outcome {
    let machine = &job.machine;
    let path = &program.path;
    let check = |name: &str, points: Vec<Point>| {
        let least = machine.head_radius - super::tolerance(job);
        let is_near = |at: &Point| machine.zones.iter().any(|zone| distance(zone, *at) < least);
        let near = points.into_iter().map(|at| to_sheet * at).find(is_near);
        ensure(near.is_none(), || {
            format!("{name} brings the head to a zone at {near:?}")
        })
    };
    if !job.post.is_read_by_linuxcnc {
        trial.note("check", "clamps, by the dry run's moves");
        let points = program
            .moves
            .iter()
            .flat_map(|own| own.edge.points(SPACING));
        return check(path, points.collect());
    }
    trial.note("check", "clamps, by LinuxCNC's moves, in rehearsals too");
    let [dark, trace] = ["dark", "trace"].map(|kind| format!("{}.{kind}", path.replace('/', "-")));
    trial.run(&format!("check {path} --torch-off {dark} --trace {trace}"))?;
    for name in [path, &dark, &trace] {
        check(name, interpret(trial, name)?)?;
    }
    Ok(())
}

/// The head's way, as LinuxCNC's interpreter has it.
pub fn interpret(trial: &Trial, name: &str) -> Outcome<Vec<Point>> {
    crate::linuxcnc::path_of(&trial.folder, &trial.read(name))
        .ok_or(format!("LinuxCNC rejects {name}"))
}
