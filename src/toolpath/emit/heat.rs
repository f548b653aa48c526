//! Follows a toolpath in time, to find how hot the plate gets and how long it must cool.

use crate::diagnostic::{Diagnostic, text};
use crate::geometry::{Chain, Point, Rect, union_of};
use crate::toolpath::craft::Craft;
use crate::toolpath::path::Toolpath;
use crate::toolpath::plate::{Plate, Trail};
use crate::words::{count, number};

/// The peak is taken over about this many points of a sheet's cuts.
const MOST_PROBES: f64 = 1200.0;
/// In seconds.
const LONGEST_WAIT: f64 = 120.0;

/// What a toolpath costs in time and heat.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    pub seconds: f64,
    /// How much earlier cuts have warmed the plate where the torch arrives, in kelvin, as the mean of the
    /// hottest twentieth of the path.
    pub peak_heat: f64,
}

/// Follows a toolpath in time, and adds the cooling waits that the craft asks for.
pub fn survey(toolpath: &mut Toolpath, plate: &Plate, craft: &Craft, home: Point) -> Survey {
    let total: f64 = toolpath
        .cuts
        .iter()
        .flat_map(|cut| cut.lit_edges())
        .map(|edge| edge.length())
        .sum();
    let mut trails = Vec::new();
    let mut rises = Vec::new();
    let mut owed = 0.5;
    let mut too_hot = 0;
    let mut time = 0.0;
    let mut torch = home;
    for cut in &mut toolpath.cuts {
        time += cut.rapids(torch).map(|rapid| rapid.length()).sum::<f64>() / craft.rapid_speed
            + craft.pierce_time;
        torch = cut.end();
        let seconds = cut
            .steps
            .iter()
            .map(|step| step.edge.length() / step.feed)
            .sum::<f64>()
            / craft.speed;
        let length: f64 = cut.lit_edges().map(|edge| edge.length()).sum();
        if !cut.kind.is_surface() && length > 0.0 {
            let count = ((length / 8.0) as usize).clamp(3, 400);
            let points = Chain::spaced(cut.lit_edges(), count);
            let after = |i: usize| seconds * (i as f64 + 0.5) / count as f64;
            let rise =
                |i: usize, wait: f64| plate.rise_after(&trails, points[i], time + wait + after(i));
            if let Some(limit) = craft.said.cool_above {
                let is_cool = |wait: &f64| {
                    (0..count)
                        .step_by(count.div_ceil(8))
                        .all(|i| rise(i, *wait) <= limit)
                };
                let waits =
                    std::iter::successors(Some(0.0), |wait| Some(f64::ceil(1.3 * wait + 1.0)));
                let enough = waits.take_while(|&wait| wait < LONGEST_WAIT).find(is_cool);
                cut.wait = enough.unwrap_or(LONGEST_WAIT);
                too_hot += usize::from(enough.is_none());
            }
            for i in 0..count {
                owed += MOST_PROBES * length / (total * count as f64);
                if owed >= 1.0 {
                    rises.extend(std::iter::repeat_n(rise(i, cut.wait), owed as usize));
                    owed = owed.fract();
                }
            }
            time += cut.wait;
            let bounds = union_of(points.iter().map(|&point| Rect::from_points(point, point)));
            let sources = points
                .iter()
                .enumerate()
                .map(|(i, &point)| (point, time + after(i)))
                .collect();
            trails.push(Trail {
                sources,
                spacing: length / count as f64,
                bounds,
            });
        }
        time += seconds;
    }
    if let Some(limit) = craft.said.cool_above.filter(|_| too_hot > 0) {
        let cuts = count(too_hot, "cut");
        let limit = number(limit);
        toolpath.warnings.push(Diagnostic::caution(text!(
            "for {} the plate is still over {} K warmer after a wait of {} s",
            &cuts,
            &limit,
            LONGEST_WAIT
        )));
    }
    rises.sort_by(|a, b| b.total_cmp(a));
    rises.truncate(rises.len().div_ceil(20));
    Survey {
        seconds: time,
        peak_heat: rises.iter().sum::<f64>() / rises.len().max(1) as f64,
    }
}
