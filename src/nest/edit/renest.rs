//! Nests a region of a sheet again.

use super::{moved, unsound};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect, Transform, Vec2, boxes_meet};
use crate::model::{Form, Goal, Layout, Method, Placement, Sheet};
use crate::nest::problem::verify::Verifier;
use crate::nest::{self, Budget, Item, Problem, Stock, StockSheet};

/// In millimetres. A renest that wins less is not worth a decision.
const LEAST_GAIN: f64 = 0.1;

/// The sheet's placements, with those nested again that are not pinned and have their middle in `region`. They stay within
/// the box around it and them, and close up to the left. Unless they clash, a result must reach less far than they do.
pub fn renest(
    problem: &Problem,
    sheet: &Sheet,
    region: Rect,
    budget: &Budget,
) -> Result<Vec<Placement>> {
    let budget = &budget.started();
    let verifier = Verifier::new(problem);
    let site = verifier.site(sheet).map_err(unsound)?;
    let (loose, kept): (Vec<_>, Vec<_>) = (0..sheet.placements.len()).partition(|&i| {
        !sheet.placements[i].pinned && region.contains(site.shape(i).bounds().center())
    });
    if loose.is_empty() {
        return Err(Error::no_room(
            "the region holds no part that may move",
            "draw it over the middles of some parts, or unpin them",
        ));
    }
    let window = loose
        .iter()
        .fold(region, |window, &i| window.union(site.shape(i).bounds()));
    let window = window
        .inset(problem.margin + problem.tolerance())
        .intersect(sheet.bounds());
    let corner = window.origin().to_vec2();
    let is_near = |&&i: &&usize| boxes_meet(&site.shape(i).bounds(), &window.inset(problem.gap));
    let near = kept.iter().filter(is_near).map(|&i| &sheet.placements[i]);
    let present = Sheet {
        width: window.width(),
        height: window.height(),
        form: form_from(corner, &sheet.form, near, problem),
        repeat: 1,
        placements: loose
            .iter()
            .map(|&i| moved(&sheet.placements[i], -corner))
            .collect(),
        ..Sheet::default()
    };

    let is_sound = loose
        .iter()
        .all(|&i| site.clashes(i, usize::MAX).next().is_none());
    let items = problem.index();
    let is_better = |found: &Sheet| {
        !is_sound || items.reach(&found.placements) < items.reach(&present.placements) - LEAST_GAIN
    };
    let layout = nest::nest(&problem_of(&present, problem), budget, Method::Auto).ok();
    let Some(found) = layout
        .and_then(|mut layout| layout.sheets.pop())
        .filter(is_better)
    else {
        return Err(Error::no_room(
            "no tighter way was found to fit those parts there",
            "take other parts, or more free plate to their left",
        ));
    };
    let kept = kept.iter().map(|&i| sheet.placements[i].clone());
    let nested = found.placements.iter().map(|at| moved(at, corner));
    Ok(kept.chain(nested).collect())
}

/// A sheet's form as it is seen from `corner`, with pieces that stay as fixed parts.
fn form_from<'a>(
    corner: Vec2,
    form: &Form,
    staying: impl Iterator<Item = &'a Placement>,
    problem: &Problem,
) -> Form {
    let shift = Transform::shift(-corner);
    let shifted = |contour: &Contour| contour.transformed(&shift);
    let items = problem.index();
    let shape = |at: &Placement| items[at].shape.transformed(&at.transform().then(&shift));
    Form {
        outer: form.outer.as_ref().map(shifted),
        holes: form.holes.iter().map(shifted).collect(),
        keep_out: form.keep_out.iter().map(shifted).collect(),
        fixed: staying.map(shape).collect(),
    }
}

/// To nest just the pieces of `sheet` on it, starting from where they lie.
fn problem_of(sheet: &Sheet, whole: &Problem) -> Problem {
    let start = Layout::new(vec![sheet.clone()]);
    let quantities = start.quantities();
    let item = |item: &Item| {
        Some(Item {
            quantity: *quantities.get(item.id.as_str())?,
            spare: 0,
            ..item.clone()
        })
    };
    let stock = StockSheet {
        form: sheet.form.clone(),
        quantity: Some(1),
        ..StockSheet::new(sheet.width, sheet.height)
    };
    Problem {
        items: whole.items.iter().filter_map(item).collect(),
        stock: Stock::Sheets(vec![stock]),
        start: start.sheets.clone(),
        goal: Goal::All,
        ..*whole
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::test_shapes::polygon;
    use crate::nest::edit::clashes;
    use crate::nest::tests::problem;

    /// Sixty different wedges that tile 300 x 100 exactly, spread along x by `spacing`, and then renested.
    fn renested_jigsaw(spacing: f64) -> Result<f64> {
        let mut random = fastrand::Rng::with_seed(3);
        let mut shapes = Vec::new();
        let mut placements = Vec::new();
        for row in 0..4 {
            let mut cuts: Vec<_> = (0..=15)
                .map(|i| [0; 2].map(|_| 20.0 * f64::from(i) + 16.0 * (random.f64() - 0.5)))
                .collect();
            cuts[0] = [0.0; 2];
            cuts[15] = [300.0; 2];
            for (i, pair) in (0..).zip(cuts.windows(2)) {
                let corners = [
                    (pair[0][0], 0.0),
                    (pair[1][0], 0.0),
                    (pair[1][1], 25.0),
                    (pair[0][1], 25.0),
                ];
                shapes.push((polygon(&corners).into(), 1));
                placements.push((spacing * f64::from(i), 25.0 * f64::from(row)));
            }
        }
        let problem = problem(shapes, Stock::Sheets(vec![StockSheet::new(310.0, 100.0)]));
        let place = |(item, (x, y)): (&Item, _)| Placement::new(&item.id, x, y);
        let placements = problem.items.iter().zip(placements).map(place).collect();
        let sheet = Sheet {
            width: 310.0,
            height: 100.0,
            repeat: 1,
            placements,
            ..Sheet::default()
        };
        let placements = renest(
            &problem,
            &sheet,
            sheet.bounds(),
            &Budget::effort(0.4).threads(2),
        )?;
        let sheet = Sheet {
            placements,
            ..sheet
        };
        assert_eq!(
            (
                sheet.placements.len(),
                clashes(&problem, &sheet, None)?.len()
            ),
            (60, 0)
        );
        Ok(problem.index().reach(&sheet.placements))
    }

    #[test]
    fn renest_closes_up_an_arrangement_too_good_to_be_found_afresh() {
        // From 307.
        let reach = renested_jigsaw(0.5).unwrap();
        assert!(reach < 304.0, "{reach}");
    }

    #[test]
    fn renest_offers_nothing_worse() {
        assert!(
            renested_jigsaw(0.0)
                .unwrap_err()
                .message()
                .contains("no tighter way")
        );
    }
}
