//! Gives single lines an operation of their own.

use std::rc::Rc;

use super::styles::Styles;
use crate::diagnostic::{Text, text};
use crate::drawing::curve::{Curve, ends_of};
use crate::drawing::nearby::point_index;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::settings::{Pick, USUAL_JOIN};

/// A point that is this many millimetres from a line still picks it.
const REACH: f64 = 0.5;

/// Each pick takes the nearest curve, and those of the same layer and colour that are joined to it end to end.
pub fn apply(picks: &[Pick], curves: &mut [Curve], styles: &Styles) -> Result<()> {
    if picks.is_empty() {
        return Ok(());
    }
    let ends = ends_of(curves);
    let index = point_index(&ends);
    let is_open = |i: usize| ends[2 * i].distance(ends[2 * i + 1]) > USUAL_JOIN;
    for Pick { at, target } in picks {
        let at = Point::from(*at);
        let first = nearest(curves, at)?;
        let old = curves[first].style.clone();
        let new = Rc::new(styles.picked(&old, target));
        let mut pending = vec![first];
        while let Some(i) = pending.pop() {
            curves[i].style = new.clone();
            let joined = ends[2 * i..2 * i + 2]
                .iter()
                .flat_map(|&end| index.near(end, USUAL_JOIN));
            let is_more = |&other: &usize| {
                is_open(i) && is_open(other) && Rc::ptr_eq(&curves[other].style, &old)
            };
            pending.extend(joined.map(|end| end / 2).filter(is_more));
        }
    }
    Ok(())
}

fn nearest(curves: &[Curve], at: Point) -> Result<usize> {
    let distances = curves.iter().enumerate().flat_map(|(i, curve)| {
        curve
            .edges
            .iter()
            .map(move |edge| (i, edge.distance_to(at)))
    });
    match distances.min_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((i, distance)) if distance <= REACH => Ok(i),
        _ => Err(Error::drawing(
            text!("no line passes through {}, where {@line} has one", Text::point(at)),
            "give a point of the line as it is drawn now; in a job of several drawings, give it for that part alone",
        ).at([at])),
    }
}
