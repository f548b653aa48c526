//! A drawing that is worked where it lies: every line is a feature, and none an outline.

use std::collections::BTreeMap;

use super::{areas, art, engraving, fills, pockets};
use crate::drawing::curve::{Curve, bounds_of};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::drawing::read::Lines;
use crate::drawing::repair::join::join;
use crate::error::Result;
use crate::geometry::{Chain, Contour, Shape};
use crate::model::{Feature, OperationKind, Part};

/// The part's shape is this many millimetres larger than all that is drawn.
const BORDER: f64 = 0.01;

/// One part, whose shape is a box round the drawing, or none if the drawing is blank.
pub fn as_drawn(
    lines: &mut Lines,
    options: &DrawingOptions,
    notes: &mut Notes,
) -> Result<Vec<Part>> {
    art::settle_as_drawn(lines, options, notes)?;
    engraving::take_painted(lines, |_| true, notes);
    if lines.all().next().is_none() {
        return Ok(Vec::new());
    }
    let bounds = bounds_of(lines.all());
    let mut part = Part::from(Shape::from(Contour::rectangle(bounds.inset(BORDER))));
    let fills = fills::fills(lines, options);
    let pockets = pockets::pockets(lines, options, notes)?;

    let mut cuts = BTreeMap::<_, Vec<Curve>>::new();
    for curve in std::mem::take(&mut lines.cuts) {
        cuts.entry(curve.style.operation.clone())
            .or_default()
            .push(curve);
    }
    let feature = |kind: OperationKind, curve: Curve| Feature {
        kind,
        drawn_as: Some(curve.style.drawn_as()),
        path: Chain(curve.edges),
    };
    for curves in cuts.into_values() {
        let (loops, chains) = join(curves, options, notes);
        let joined = chains.into_iter().chain(loops.into_iter().map(Curve::from));
        part.features.extend(
            joined
                .filter(|curve| !curve.edges.is_empty())
                .map(|curve| feature(OperationKind::Cut, curve)),
        );
    }
    part.features.extend(
        lines
            .marks
            .drain(..)
            .map(|curve| feature(OperationKind::Mark, curve)),
    );
    let mut parts = vec![part];
    areas::assign(fills, pockets, &mut parts, notes);
    Ok(parts)
}
