//! Makes areas of what is to be engraved all over, be it painted or drawn with lines.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::containment::Family;
use crate::drawing::curve::{Curve, bounds_of, paths};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::repair::join::join;
use crate::drawing::style::{Paint, Style};
use crate::geometry::{BoxIndex, FillRule, Rect, Region};

/// An engraved area, before it is given to parts.
pub struct Engraved {
    pub region: Region,
    pub bounds: Rect,
    pub style: Rc<Style>,
}

/// The areas of the fills. Lines among them that go round none become marks.
pub fn fills(lines: &mut Lines, options: &DrawingOptions) -> Vec<Engraved> {
    let (drawn, painted): (Vec<_>, Vec<_>) = std::mem::take(&mut lines.fills)
        .into_iter()
        .partition(|curve| curve.style.paint == Paint::Line);
    let mut areas = painted_areas(painted);
    let mut layers = BTreeMap::<_, Vec<Curve>>::new();
    for curve in drawn {
        let key = (curve.style.layer.clone(), curve.style.operation.clone());
        layers.entry(key).or_default().push(curve);
    }
    for curves in layers.into_values() {
        areas.extend(outlined_areas(curves, &mut lines.marks, options));
    }
    areas
}

/// Each is less the white that is painted after it.
fn painted_areas(curves: Vec<Curve>) -> Vec<Engraved> {
    let mut areas = Vec::new();
    let mut boxes = BoxIndex::new([]);
    // The white on each area is taken away in one go, as each taking costs as much as the whole area has edges.
    let mut whites: Vec<Vec<Region>> = Vec::new();
    for path in paths(curves) {
        let style = path[0].style.clone();
        let contours: Vec<_> = path.iter().map(Curve::contour).collect();
        let region = Region::painted(&contours, style.paint.rule());
        let bounds = bounds_of(&path);
        if matches!(style.paint, Paint::White(_)) {
            for under in boxes.meeting(bounds) {
                whites[under].push(region.clone());
            }
        } else {
            boxes.insert(areas.len(), bounds);
            whites.push(Vec::new());
            areas.push(Engraved {
                region,
                bounds,
                style,
            });
        }
    }
    for (area, whites) in areas.iter_mut().zip(whites) {
        if !whites.is_empty() {
            area.region = area.region.without(&Region::union(whites));
        }
    }
    areas
}

/// What the `curves` of one layer go round. Those that stay open are added to `marks`.
fn outlined_areas(
    curves: Vec<Curve>,
    marks: &mut Vec<Curve>,
    options: &DrawingOptions,
) -> Vec<Engraved> {
    let style = curves[0].style.clone();
    let (loops, open) = join(curves, options, &mut Notes::default());
    let as_mark = Rc::new(style.as_mark(style.named_by.clone()));
    marks.extend(open.into_iter().map(|curve| curve.in_style(&as_mark)));
    let family = Family::new(loops);
    let area = |(outline, holes): (usize, Vec<usize>)| {
        let shape = family.shape(outline, &holes);
        let contours: Vec<_> = shape.contours().cloned().collect();
        Engraved {
            region: Region::painted(&contours, FillRule::EvenOdd),
            bounds: shape.bounds(),
            style: style.clone(),
        }
    };
    family.members().into_iter().map(area).collect()
}
