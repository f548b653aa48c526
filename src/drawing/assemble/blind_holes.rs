//! Keeps a shape from being cut through if its height in the drawing gives it a floor.

use super::containment::Family;
use crate::diagnostic::{Text, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::heights::{Heights, Level};
use crate::drawing::repair::smooth::most_moved;
use crate::drawing::style::Cause;
use crate::error::{Error, Result};
use crate::words::count;

/// Refuses the holes that stop short of their part's back, by their z or their DXF thickness.
pub fn refuse_blind_holes(
    levels: &[Level],
    family: &Family,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<()> {
    if options.flatten
        || levels
            .windows(2)
            .all(|pair| pair[0].heights == pair[1].heights)
    {
        return Ok(());
    }
    // A solid's contours are drawn on both its faces, so one contour may have several levels.
    let mut heights: Vec<Option<Heights>> = vec![None; family.len()];
    for level in levels {
        for i in family.contours_near(level.at, most_moved(options.smooth)) {
            heights[i] = Some(heights[i].map_or(level.heights, |known| known.with(level.heights)));
        }
    }
    let depth = |i: usize, thickness: Option<f64>| {
        let outline = family
            .outline_of_hole(i)
            .filter(|_| family.style(i).cause != Cause::Chosen)?;
        heights[i]?.depth_in(heights[outline]?, thickness)
    };
    let blind: Vec<_> = (0..family.len())
        .filter_map(|i| Some((i, depth(i, options.job.thickness)?)))
        .collect();
    let Some(&(first, depth)) = blind.first() else {
        let depths = (0..family.len()).filter_map(|i| depth(i, None));
        notes.drawn_for = depths.chain(notes.drawn_for).reduce(f64::min);
        return Ok(());
    };
    let spots: Vec<_> = blind
        .iter()
        .map(|&(i, _)| family.contour(i).edges()[0].start)
        .collect();
    let message = text!(
        "heights in the drawing make a pocket of {}, {}: {} deep on layer {}",
        count(spots.len(), "shape"),
        Text::at(&spots),
        Text::length(depth),
        format!("{:?}", family.style(first).layer)
    );
    let help = text!(
        "if they go right through, {pass} {flatten=yes}; if not, give them a layer of their own, and that its depth with {layer=} {cli:NAME=pocket:DEPTH}{app:as a pocket}"
    );
    Err(Error::drawing(message, help).at(spots))
}
