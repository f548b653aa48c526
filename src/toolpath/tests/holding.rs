//! Common lines and chains, where no web holds the parts.

use super::*;
use crate::geometry::Grid;

/// Paints the kerf cut by cut, and floods the plate from the sheet's edge. Just before a part's last
/// cut ends, it and all later parts must still be reached.
fn assert_held_until_done(shapes: &[Shape], sheet: &Sheet, toolpath: &Toolpath) {
    let parts = placed(shapes, sheet);
    let mut plate = Grid::new(sheet.bounds(), 0.5, usize::MAX, true);
    let middles: Vec<_> = parts
        .iter()
        .map(|part| plate.cell_at(part.bounds().center()))
        .collect();
    let paint = |plate: &mut Grid<bool>, path: &crate::geometry::Chain| {
        for point in
            crate::geometry::Chain::spaced(path.0.iter().copied(), 1 + 4 * path.length() as usize)
        {
            plate
                .around(point, KERF)
                .filter(|(_, centre)| centre.distance(point) <= KERF / 2.0 + 0.1)
                .for_each(|(cell, _)| plate.values[cell] = false);
        }
    };
    for (i, cut) in toolpath.cuts.iter().enumerate() {
        let path = crate::geometry::Chain(cut.lit_edges().collect());
        let nearly = path.length() - 12.0;
        if nearly > 0.0 {
            paint(&mut plate, &path.stretch(0.0, nearly));
        }
        let mut reached = vec![false; plate.values.len()];
        let mut pending = vec![0];
        while let Some(cell) = pending.pop() {
            if plate.values[cell] && !std::mem::replace(&mut reached[cell], true) {
                let beside = [(0.5, 0.0), (-0.5, 0.0), (0.0, 0.5), (0.0, -0.5)]
                    .map(|step| plate.cell_at(plate.centre(cell) + step));
                pending.extend(beside.into_iter().filter(|&next| !reached[next]));
            }
        }
        let is_chained = cut.steps.iter().filter(|step| step.is_lead).count() > 2;
        for later in toolpath.cuts[i..]
            .iter()
            .skip(usize::from(is_chained || nearly < 0.0))
            .filter_map(|later| later.placement)
        {
            assert!(
                reached[middles[later]],
                "part {later} is loose during cut {i}"
            );
        }
        paint(&mut plate, &path);
    }
}

/// Rectangles one kerf apart that tile a box, but for some that are shrunk or missing.
fn tiling(random: &mut fastrand::Rng) -> (Vec<Shape>, Sheet) {
    let mut cells = vec![Rect::new(10.0, 10.0, 190.0, 140.0)];
    for _ in 0..11 {
        cells.sort_by(|a, b| a.area().total_cmp(&b.area()));
        let cell = cells.pop().unwrap();
        let share = 0.35 + 0.3 * random.f64();
        let x = cell.x0 + share * cell.width();
        let y = cell.y0 + share * cell.height();
        cells.extend(if cell.width() > cell.height() {
            [
                Rect { x1: x, ..cell },
                Rect {
                    x0: x + KERF,
                    ..cell
                },
            ]
        } else {
            [
                Rect { y1: y, ..cell },
                Rect {
                    y0: y + KERF,
                    ..cell
                },
            ]
        });
    }
    let mut shrink = || if random.u8(..5) == 0 { 6.0 } else { 0.0 };
    let shapes: Vec<_> = cells
        .iter()
        .map(|cell| {
            rectangle(
                cell.x0 + shrink(),
                cell.y0 + shrink(),
                cell.x1 - shrink(),
                cell.y1 - shrink(),
            )
        })
        .collect();
    (
        shapes,
        Sheet {
            width: 200.0,
            height: 150.0,
            ..sheet((0..12).map(|part| (part, 0.0, 0.0)))
        },
    )
}

#[test]
fn shared_edges_are_cut_once() {
    let shapes = [rectangle(0.0, 0.0, 40.0, 40.0)];
    let cuts = planned(
        &Cutting {
            gap: KERF,
            ..with(&shapes, |said| said.common_line = true)
        },
        &grid(3, 41.5),
    )
    .cuts;
    // Four lines each way, and the leads of any part that starts afresh.
    assert!(
        (0.0..20.0).contains(&(cut_length(&cuts) - 8.0 * 124.5)),
        "{}",
        cut_length(&cuts)
    );
}

#[test]
fn router_leaves_no_sliver_past_the_round_corner_of_a_neighbour() {
    let shapes = [rectangle(0.0, 0.0, 40.0, 40.0)];
    let sheet = sheet([(0, 20.0, 20.0), (0, 61.5, 40.0)]);
    let mut cutting = Cutting {
        gap: KERF,
        ..with(&shapes, |said| said.common_line = true)
    };
    cutting.settings.process = Process::Router;
    cutting.settings.thickness = Some(3.0);
    let path = EdgeIndex::new(
        planned(&cutting, &sheet)
            .cuts
            .iter()
            .flat_map(Cut::lit_edges),
    );
    assert!(
        (3800..6200).all(|y| path.distance_to((60.75, f64::from(y) / 100.0).into(), 1.0) < 0.01)
    );
}

#[test]
fn common_lines_free_every_part_at_its_size_and_none_early() {
    let mut random = fastrand::Rng::with_seed(6);
    for case in 0..12 {
        let (shapes, sheet) = tiling(&mut random);
        let order = if case % 2 == 0 {
            CutOrder::Travel
        } else {
            CutOrder::Heat
        };
        let toolpath = planned(
            &Cutting {
                gap: KERF,
                order,
                ..with(&shapes, |said| said.common_line = true)
            },
            &sheet,
        );
        let parts = part_edges(&shapes, &sheet);
        let path = EdgeIndex::new(toolpath.cuts.iter().flat_map(Cut::lit_edges));
        assert!(
            path.edges()
                .iter()
                .all(|edge| parts.distance_to_edge(edge, 1.0) > 0.747)
        );
        let mut rims = parts
            .edges()
            .iter()
            .flat_map(|edge| (0..=50).map(|i| edge.point_at(f64::from(i) / 50.0)));
        assert!(
            rims.all(|point| path.distance_to(point, 1.0) < 0.76),
            "case {case}"
        );
        assert_held_until_done(&shapes, &sheet, &toolpath);
    }
}

#[test]
fn parts_with_no_web_between_them_are_held_until_their_turn() {
    let shapes = [rectangle(0.0, 0.0, 30.0, 25.0)];
    let sheet = Sheet {
        width: 190.0,
        height: 190.0,
        ..sheet((0..16).map(|i| {
            (
                0,
                20.0 + f64::from(i % 4) * 32.0,
                20.0 + f64::from(i / 4) * 27.0,
            )
        }))
    };
    assert_held_until_done(
        &shapes,
        &sheet,
        &planned(
            &Cutting {
                gap: 2.0,
                ..cutting(&shapes)
            },
            &sheet,
        ),
    );
}

#[test]
fn chain_saves_pierces_and_stays_in_scrap() {
    let shapes = [disc(15.0, 15.0, 15.0)];
    let sheet = Sheet {
        width: 190.0,
        height: 190.0,
        ..grid(4, 36.0)
    };
    let toolpath = planned(
        &Cutting {
            order: CutOrder::Travel,
            ..with(&shapes, |said| said.chain = true)
        },
        &sheet,
    );
    let parts = part_edges(&shapes, &sheet);
    assert!(toolpath.cuts.len() <= 10, "{}", toolpath.cuts.len());
    assert!(cut_length(&toolpath.cuts) > 16.0 * 31.5 * PI);
    assert!(
        toolpath
            .cuts
            .iter()
            .flat_map(Cut::lit_edges)
            .all(|edge| parts.distance_to_edge(&edge, 1.0) > 0.747)
    );
    assert_held_until_done(&shapes, &sheet, &toolpath);
}

#[test]
fn wall_of_a_hole_that_a_part_lies_against_is_cut_once() {
    let hole = Contour::rectangle(Rect::new(10.0, 10.0, 90.0, 50.0));
    let shapes = [plate(&[hole]), rectangle(0.0, 0.0, 40.0, 20.0)];
    let cutting = Cutting {
        gap: KERF,
        ..with(&shapes, |said| said.common_line = true)
    };
    let [against, apart] = [10.0 + KERF, 20.0].map(|y| {
        let sheet = sheet([(0, 20.0, 20.0), (1, 50.0, 20.0 + y)]);
        let cuts = planned(&cutting, &sheet).cuts;
        let path = EdgeIndex::new(cuts.iter().flat_map(Cut::lit_edges));
        let mut wall = (32..108).map(|x| (f64::from(x), 30.0 + KERF / 2.0).into());
        assert!(wall.all(|point| path.distance_to(point, 1.0) < 0.01));
        cut_length(&cuts)
    });
    assert!(
        (35.0..50.0).contains(&(apart - against)),
        "{against} and {apart}"
    );
}
