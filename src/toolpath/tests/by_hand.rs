//! The operator's edits, one at a time.

use super::*;
use crate::model::{HandEdits, HandTab};

fn tab(x: f64, y: f64) -> HandTab {
    HandTab {
        at: (x, y),
        width: None,
    }
}

/// With these edits on its first piece.
fn edited(mut sheet: Sheet, edit: impl FnOnce(&mut HandEdits)) -> Sheet {
    edit(&mut sheet.placements[0].by_hand);
    sheet
}

fn one() -> Sheet {
    sheet([(0, 100.0, 100.0)])
}

fn holed() -> [Shape; 1] {
    [plate(&[Contour::circle(Point::new(50.0, 30.0), 20.0)])]
}

fn said(toolpath: &Toolpath) -> String {
    worded(&toolpath.warnings).join("\n")
}

/// Where each cut of the first piece's outline joins it.
fn entries(toolpath: &Toolpath) -> Vec<Point> {
    let is_own = |cut: &&Cut| cut.kind == CutKind::Outline && cut.placement == Some(0);
    let entry = |cut: &Cut| {
        cut.steps
            .iter()
            .find(|step| !step.is_lead)
            .unwrap()
            .edge
            .start
    };
    toolpath.cuts.iter().filter(is_own).map(entry).collect()
}

#[track_caller]
fn assert_near(found: Point, x: f64, y: f64) {
    assert!(found.distance(Point::new(x, y)) < 1e-3, "{found}");
}

pub(super) fn router(shapes: &[Shape]) -> Cutting {
    let mut cutting = cutting(shapes);
    cutting.settings = CutSettings {
        thickness: Some(6.0),
        ..CutSettings::plain(Process::Router, 4.0, 2000.0)
    };
    cutting.technique.pass_depth = Some(3.5);
    cutting.gap = 12.0;
    cutting
}

#[test]
fn start_stays_on_its_place_of_the_part_with_any_kerf_and_pose() {
    let mut sheet = edited(one(), |own| own.starts = vec![(30.0, 60.0)]);
    let mut job = cutting(&holed());
    assert_near(entries(&planned(&job, &sheet))[0], 130.0, 160.75);
    job.settings.kerf = 1.0;
    sheet.placements[0].rotation = 90.0;
    sheet.placements[0].mirrored = true;
    let toolpath = planned(&job, &sheet);
    assert_near(entries(&toolpath)[0], 39.5, 70.0);
    assert_eq!(said(&toolpath), "");
}

#[test]
fn start_at_a_corner_runs_straight_past_it() {
    let sheet = edited(one(), |own| own.starts = vec![(100.0, 60.0)]);
    let toolpath = plan(&holed(), &sheet);
    let lead = toolpath.cuts[1].steps[0].edge;
    assert!(!lead.is_arc() && (lead.start.x - 200.75).abs() < 1e-6 && lead.start.y > 163.0);
    assert_eq!(said(&toolpath), "");
}

#[test]
fn lead_that_would_mark_a_neighbour_moves_and_returns_once_there_is_room() {
    let wish = |own: &mut HandEdits| own.starts = vec![(100.0, 50.0)];
    let tight = edited(sheet([(0, 100.0, 100.0), (0, 203.4, 100.0)]), wish);
    let toolpath = plan(&holed(), &tight);
    assert!(entries(&toolpath)[0].y > 157.0);
    assert!(said(&toolpath).starts_with("0: piece 1: the start of its outline is moved by"));
    let roomy = edited(sheet([(0, 100.0, 100.0), (0, 220.0, 100.0)]), wish);
    assert_near(entries(&plan(&holed(), &roomy))[0], 200.75, 150.0);
}

#[test]
fn tabs_take_the_place_of_the_jobs_and_follow_its_width() {
    let wide = HandTab {
        width: Some(5.0),
        ..tab(100.0, 30.0)
    };
    let sheet = edited(one(), |own| own.tabs = vec![tab(50.0, 0.0), wide]);
    let toolpath = planned(&with(&holed(), |said| said.tabs = Some(2.0)), &sheet);
    let mut entries = entries(&toolpath);
    entries.sort_by(|a, b| a.x.total_cmp(&b.x));
    // Clockwise, a cut starts half a tab and half a kerf past each middle.
    assert_eq!(entries.len(), 2);
    assert_near(entries[0], 150.0 - 1.75, 99.25);
    assert_near(entries[1], 200.75, 130.0 - 3.25);
}

#[test]
fn contour_can_do_without_the_jobs_tabs() {
    let job = with(&holed(), |said| said.tabs = Some(2.0));
    let bare = edited(one(), |own| own.no_tabs = vec![(50.0, 0.0)]);
    let free = cut_length(&plan(&holed(), &one()).cuts);
    assert_eq!(cut_length(&planned(&job, &bare).cuts), free);
    assert_ne!(cut_length(&planned(&job, &one()).cuts), free);
}

#[test]
fn tabs_with_no_room_are_moved_or_left_out_and_named() {
    let huge = HandTab {
        width: Some(60.0),
        ..tab(70.0, 30.0)
    };
    let sheet = edited(one(), |own| {
        own.tabs = vec![huge, tab(50.0, 0.0), tab(51.0, 0.0)]
    });
    let said = said(&plan(&holed(), &sheet));
    assert!(said.contains("piece 1: the tab at (169.25, 130.00) is left out, as its hole at (150.00, 130.00) has no room"), "{said}");
    assert!(said.contains("is moved by"), "{said}");
}

#[test]
fn roughing_spares_a_new_tab_and_a_skipped_hole() {
    let mut job = router(&holed());
    job.technique.finish = Some(0.3);
    let sheet = edited(one(), |own| {
        own.tabs = vec![tab(50.0, 0.0)];
        own.skips = vec![(70.0, 30.0)];
    });
    let toolpath = planned(&job, &sheet);
    let deepest = |at: Point, reach: f64| {
        let steps = toolpath.cuts.iter().flat_map(|cut| &cut.steps);
        let near = steps.filter(|step| step.edge.distance_to(at) < reach);
        near.map(|step| step.depth).fold(0.0, f64::max)
    };
    assert!(
        toolpath
            .cuts
            .iter()
            .any(|cut| cut.kind == CutKind::Roughing)
    );
    // A tab is a third of the sheet high.
    assert_eq!(deepest(Point::new(150.0, 98.0), 1.0), 4.0);
    assert_eq!(deepest(Point::new(150.0, 130.0), 25.0), 0.0);
}

#[test]
fn skip_of_a_hole_that_is_no_longer_cut_does_not_fall_on_the_outline() {
    let shapes = [plate(&[Contour::circle(Point::new(50.0, 2.0), 1.5)])];
    let sheet = edited(one(), |own| own.skips = vec![(50.0, 0.5)]);
    let toolpath = planned(&router(&shapes), &sheet);
    assert_eq!(entries(&toolpath).len(), 1);
    assert!(said(&toolpath).contains("is not followed: no contour is cut there"));
}

#[test]
fn turn_puts_one_piece_first_and_leaves_the_others_in_their_order() {
    let mut sheet = grid(3, 120.0);
    let mut usual = plan(&holed(), &sheet).order;
    let last = usual.pop().unwrap();
    sheet.placements[last].by_hand.turn = Some(1);
    usual.insert(0, last);
    assert_eq!(plan(&holed(), &sheet).order, usual);
}

#[test]
fn host_that_is_to_be_first_waits_for_the_piece_in_its_hole() {
    let small = Contour::circle(Point::ZERO, 10.0).into();
    let shapes = [holed()[0].clone(), small];
    let mut sheet = sheet([(0, 100.0, 100.0), (1, 20.0, 20.0), (1, 150.0, 130.0)]);
    for (number, at) in (1..).zip(&mut sheet.placements) {
        at.piece = Some(number);
        at.by_hand.turn = Some(number);
    }
    let toolpath = plan(&shapes, &sheet);
    assert_eq!(toolpath.order, [2, 0, 1]);
    assert_eq!(
        said(&toolpath),
        "0: piece 1: the order is changed, so that it is cut after piece 3, which lies in it, and would come loose uncut"
    );
}

#[test]
fn edits_that_a_way_of_cutting_does_not_allow_are_named_and_change_nothing() {
    let ways = [
        (
            with(&holed(), |said| said.common_line = true),
            "with shared edges",
        ),
        (
            with(&holed(), |said| said.chain = true),
            "in a chain of cuts",
        ),
        (
            with(&holed(), |said| said.torches = Some(2)),
            "several torches",
        ),
    ];
    let plain = sheet([(0, 100.0, 100.0), (0, 100.0, 600.0)]);
    let sheet = edited(plain.clone(), |own| own.tabs = vec![tab(50.0, 0.0)]);
    for (job, why) in ways {
        let toolpath = planned(&job, &sheet);
        assert_eq!(toolpath.plan, planned(&job, &plain).plan);
        assert!(said(&toolpath).contains(&format!("not followed: {why}")));
    }
}
