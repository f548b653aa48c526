//! The findings of the judge that are no fault, each with its reason. The run counts them.

use super::super::geometry::Vertices;
use super::super::making::Job;
use super::super::posts::Process;
use super::layout::Part;

/// Whether a contour has an edge shorter than the kerf, or is a hole with corners and under six kerfs wide.
fn has_fine_detail(part: &Part, kerf: f64) -> bool {
    let is_cramped =
        |hole: &Vertices| hole.circle().is_none() && hole.bounds().size().min_side() < 6.0 * kerf;
    part.region.edges().any(|edge| edge.length() < kerf) || part.region.holes.iter().any(is_cramped)
}

/// Whether it has a round hole whose diameter is from `least` up to `most`.
fn has_round_hole(part: &Part, least: f64, most: f64) -> bool {
    let mut circles = part.region.holes.iter().filter_map(Vertices::circle);
    circles.any(|(_, diameter)| (least..most).contains(&diameter))
}

fn is_rectangle(part: &Part) -> bool {
    (part.region.area() - part.region.outer.bounds().area()).abs() < 1e-3
}

pub fn reason(fault: &str, part: &Part, job: &Job, kerf: f64) -> Option<&'static str> {
    let says = |words: &str| fault.contains(words);
    let is_left_whole =
        says("is cut to size") || says("stays attached") || says("is finished after");
    if kerf == 0.0 && (says("the kerf cuts into") || says("overlap")) {
        Some(
            "with no kerf, the judge takes touching for harm; how far a cut enters a part is measured instead",
        )
    } else if job.post.process == Process::Saw && is_left_whole && !is_rectangle(part) {
        Some("a saw cuts only the rectangle round a shaped part")
    } else if says("with the part on the left") && has_round_hole(part, kerf, kerf + 0.1) {
        Some(
            "the path in a hole under 0.1 mm wider than the kerf is too small for the judge to tell its side",
        )
    } else if job.post.process == Process::Router
        && says("only 0.00% of a contour")
        && has_round_hole(part, kerf, kerf + 0.05)
    {
        Some("a hole as wide as the bit is plunged, which cut does not see; carve does")
    } else if job.has_several_mills_or_drills() || !says("not cut through") {
        None
    } else if has_fine_detail(part, kerf) || has_round_hole(part, 0.0, kerf) {
        Some(
            "carve wants 75% of a contour that is too fine for the bit; cut has seen to all that it can reach",
        )
    } else {
        None
    }
}
