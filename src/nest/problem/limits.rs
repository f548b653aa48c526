//! Refuses, before the search, what no limit on time or memory would hold for.

use super::{Item, Problem};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::Goal;

/// Of one sheet: its holes and keep-out zones, and the lines and arcs of those and of its outline.
const MOST_OBSTACLES: usize = 5000;
const MOST_OBSTACLE_EDGES: usize = 50_000;

/// Of one part on one sheet, so that a speck on a vast sheet cannot fill the memory.
pub const MOST_COPIES: usize = 200_000;

/// Refuses a sheet with too many holes or zones.
pub fn check_obstacles(problem: &Problem) -> Result<()> {
    for sheet in problem.sheets() {
        let form = &sheet.form;
        let obstacles = form.holes.len() + form.keep_out.len();
        let contours = form.outer.iter().chain(&form.holes).chain(&form.keep_out);
        let edges: usize = contours.map(|contour| contour.edges().len()).sum();
        let excess = if obstacles > MOST_OBSTACLES {
            format!("{obstacles} holes and keep-out zones, and the limit is {MOST_OBSTACLES}")
        } else if edges > MOST_OBSTACLE_EDGES {
            format!("{edges} lines and arcs, and the limit is {MOST_OBSTACLE_EDGES}")
        } else {
            continue;
        };
        let message = text!(
            "the sheet of {} has {}",
            problem.size_text(sheet.bounds().size()),
            excess
        );
        return Err(Error::no_room(
            message,
            "draw one simple outline around each area that is cut up",
        ));
    }
    Ok(())
}

/// Refuses a job that could put more than `most` parts on one sheet, going by their areas with the gap.
pub fn check_crowding(problem: &Problem, most: usize) -> Result<()> {
    let footprint = |item: &Item| {
        let rim = problem.gap * item.shape.outer().length() / 2.0 + problem.gap.powi(2);
        item.shape.area() + rim
    };
    let largest = problem
        .sheets()
        .iter()
        .max_by(|a, b| a.bounds().area().total_cmp(&b.bounds().area()));
    let Some(sheet) = largest else { return Ok(()) };
    let mut smallest_first: Vec<_> = problem.items.iter().collect();
    smallest_first.sort_by_cached_key(|item| footprint(item).to_bits());
    let mut room = sheet.bounds().area();
    let mut pieces = 0.0;
    for item in &smallest_first {
        let wanted = if problem.goal == Goal::Fill {
            f64::INFINITY
        } else {
            (item.quantity + item.spare) as f64
        };
        let fitting = (room / footprint(item)).floor().clamp(0.0, wanted);
        room -= fitting * footprint(item);
        pieces += fitting;
    }
    if pieces <= most as f64 {
        return Ok(());
    }
    let sheet = problem.size_text(sheet.bounds().size());
    let message = text!(
        "a sheet of {} would take about {} parts, and the limit is {}",
        sheet,
        pieces,
        most
    );
    let help = "nest a smaller sheet and cut that several times, or check the part's unit";
    Err(Error::no_room(message, help).within(&smallest_first[0].source))
}
