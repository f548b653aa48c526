//! A laser's sweeps across engraved areas.

use crate::geometry::{Edge, Point, Shape, Vec2, hatch};
use crate::model::Operation;
use crate::toolpath::cut::{Cut, CutKind, Step};
use crate::toolpath::scene::Scene;
use crate::toolpath::works::USUAL_INTERVAL;

/// In millimetres. A shorter line would not be written.
const SHORTEST_SPAN: f64 = 0.03;
/// Over a gap that is this many millimetres longer than stopping and starting take, a rapid is quicker.
const LONGEST_DARK: f64 = 20.0;
const MOST_OVERSCAN: f64 = 25.0;

/// To and fro. `shapes` are in the sheet's coordinates.
pub fn cuts(shapes: &[Shape], operation: &Operation, scene: &Scene) -> Vec<Cut> {
    let mut rows = hatch(
        shapes,
        operation.angle.unwrap_or(0.0),
        operation.interval.unwrap_or(USUAL_INTERVAL),
    );
    for (i, row) in rows.iter_mut().enumerate() {
        row.retain(|span| span.length() >= SHORTEST_SPAN);
        if i % 2 == 1 {
            *row = row.iter().rev().map(Edge::reversed).collect();
        }
    }
    let craft = scene.craft;
    if !craft.can.scans {
        return rows
            .iter()
            .flatten()
            .map(|&span| Cut::along(CutKind::Fill, &[span]))
            .collect();
    }
    // The head is up to speed before the beam comes on, or the ends of the lines would burn darker.
    let speed = operation
        .feed
        .map_or(craft.marking_speed, |feed| feed / 60.0);
    let overscan = operation
        .overscan
        .unwrap_or((speed * speed / (2.0 * craft.acceleration)).min(MOST_OVERSCAN));
    let is_near = |from: Point, to: Point| {
        from.distance(to) <= 2.0 * overscan + LONGEST_DARK
            && scene.scrap.zones.is_clear(Edge::line(from, to))
    };
    let mut cuts: Vec<Cut> = Vec::new();
    for sweep in rows
        .iter()
        .flat_map(|row| row.chunk_by(|before, after| is_near(before.end, after.start)))
    {
        let way = sweep[0].start_direction();
        let start = run_out(sweep[0].start, -way * overscan, scene);
        let end = run_out(sweep[sweep.len() - 1].end, way * overscan, scene);
        let mut cut = cuts
            .pop_if(|last| is_near(last.end(), start))
            .unwrap_or_else(|| Cut::at(CutKind::Fill, start));
        go_dark(&mut cut, start);
        for &span in sweep {
            go_dark(&mut cut, span.start);
            cut.steps.push(Step::along(span));
        }
        go_dark(&mut cut, end);
        cuts.push(cut);
    }
    cuts
}

/// As far as the head can go without leaving the sheet or nearing a clamp.
fn run_out(from: Point, by: Vec2, scene: &Scene) -> Point {
    let scrap = &scene.scrap;
    let is_free =
        |to: &Point| scrap.sheet.contains(*to) && scrap.zones.is_clear(Edge::line(from, *to));
    [1.0, 0.5, 0.25]
        .map(|share| from + by * share)
        .into_iter()
        .find(is_free)
        .unwrap_or(from)
}

fn go_dark(cut: &mut Cut, to: Point) {
    let from = cut.end();
    if from != to {
        cut.steps.push(Step {
            is_lit: false,
            ..Step::along(Edge::line(from, to))
        });
    }
}
