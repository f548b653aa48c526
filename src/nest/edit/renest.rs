//! Nests a region of a sheet again.

use super::unsound;
use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect, Transform, Vec2, boxes_meet};
use crate::model::{Form, Goal, Method, Placement, Sheet};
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
    let room = loose
        .iter()
        .fold(region, |room, &i| room.union(site.shape(i).bounds()));
    let room = room
        .inset(problem.margin + problem.tolerance())
        .intersect(sheet.bounds());
    let corner = room.origin();
    let to_room = Transform::shift(-room.origin().to_vec2());
    let moved = |contours: &[Contour]| {
        contours
            .iter()
            .map(|contour| contour.transformed(&to_room))
            .collect::<Vec<_>>()
    };
    let near = kept
        .iter()
        .filter(|&&i| boxes_meet(&site.shape(i).bounds(), &room.inset(problem.gap)))
        .map(|&i| &sheet.placements[i]);
    let index = problem.index();
    let shape = |at: &Placement| {
        Some(
            index
                .get(at)?
                .shape
                .transformed(&at.transform().then(&to_room)),
        )
    };
    let form = Form {
        outer: moved(sheet.form.outer.as_slice()).pop(),
        holes: moved(&sheet.form.holes),
        keep_out: moved(&sheet.form.keep_out),
        fixed: near.filter_map(shape).collect(),
    };
    let item = |item: &Item| Item {
        quantity: loose
            .iter()
            .filter(|&&i| sheet.placements[i].part == item.id)
            .count(),
        spare: 0,
        ..item.clone()
    };
    let items = problem
        .items
        .iter()
        .map(item)
        .filter(|item| item.quantity > 0)
        .collect();
    let shifted = |at: &Placement, by: Vec2| Placement {
        x: at.x + by.x,
        y: at.y + by.y,
        ..at.clone()
    };
    let present: Vec<_> = loose
        .iter()
        .map(|&i| shifted(&sheet.placements[i], -corner.to_vec2()))
        .collect();
    let is_sound = loose
        .iter()
        .all(|&i| site.clashes(i, usize::MAX).next().is_none());
    let start = vec![Sheet {
        width: room.width(),
        height: room.height(),
        form: form.clone(),
        repeat: 1,
        placements: present.clone(),
        ..Sheet::default()
    }];
    let stock = Stock::Sheets(vec![StockSheet {
        form,
        quantity: Some(1),
        ..StockSheet::new(room.width(), room.height())
    }]);
    let problem = Problem {
        items,
        stock,
        start,
        goal: Goal::All,
        ..*problem
    };
    let found = nest::nest(&problem, budget, Method::Auto)
        .ok()
        .and_then(|mut layout| Some(layout.sheets.pop()?.placements))
        .filter(|found| !is_sound || index.reach(found) < index.reach(&present) - LEAST_GAIN)
        .ok_or_else(|| {
            Error::no_room(
                "no tighter way was found to fit those parts there",
                "take other parts, or more free plate to their left",
            )
        })?;
    let kept = kept.iter().map(|&i| sheet.placements[i].clone());
    Ok(kept
        .chain(found.iter().map(|at| shifted(at, corner.to_vec2())))
        .collect())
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
