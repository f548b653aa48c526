//! A cut plan holds every decision: the moves follow from it alone.

use super::*;
use crate::geometry::Chain;
use crate::model::{
    ClosedCut, CutPlan, DrawnTab, EntryPoint, Feature, LeadIn, OperationKind, PieceAction, Tab,
};

fn cut_plan(cutting: &Cutting, sheet: &Sheet, sequence: Sequence) -> CutPlan {
    let planner = Planner::new(cutting, ALL).unwrap();
    planner
        .cut_plans(&planner.scene((1, sheet)), 1000, sequence, 1)
        .remove(0)
}

/// By a planner that has not seen the sheet before.
fn emitted(cutting: &Cutting, sheet: &Sheet, plan: &CutPlan) -> Toolpath {
    let planner = Planner::new(cutting, ALL).unwrap();
    emit::toolpath(&planner.scene((1, sheet)), plan).0
}

fn through_json(plan: &CutPlan) -> CutPlan {
    serde_json::from_str(&serde_json::to_string(plan).unwrap()).unwrap()
}

/// Every digit of every move.
fn in_full(toolpath: &Toolpath) -> String {
    format!(
        "{:?} {:?} {:?}",
        toolpath.cuts, toolpath.order, toolpath.warnings
    )
}

/// A plate with a small hole, a large one, a mark and a slit.
fn featured(change: impl FnOnce(&mut Technique)) -> Cutting {
    let holes = [
        Contour::circle((15.0, 30.0).into(), 5.0),
        Contour::circle((60.0, 30.0).into(), 20.0),
    ];
    let line = |y: f64| Chain(vec![Edge::line((5.0, y).into(), (25.0, y).into())]);
    let mut cutting = with(&[plate(&holes)], change);
    cutting.parts[0].features = vec![
        Feature::new(OperationKind::Mark, line(8.0)),
        Feature::new(OperationKind::Cut, line(52.0)),
    ];
    cutting
}

fn routing(mut cutting: Cutting) -> Cutting {
    cutting.settings.process = Process::Router;
    cutting
}

fn outline_of(plan: &mut CutPlan) -> &mut ClosedCut {
    match &mut plan.tasks.last_mut().unwrap().action {
        PieceAction::Outline { cut, .. } => cut,
        other => panic!("the last task is {other:?}"),
    }
}

#[test]
fn plan_that_went_through_json_emits_the_same_moves() {
    let mut apart = sheet([(0, 20.0, 20.0), (0, 128.0, 20.0), (0, 400.0, 200.0)]);
    apart.placements[2].rotation = 33.0;
    apart.placements[2].mirrored = true;
    let touching = sheet([(0, 20.0, 20.0), (0, 120.0 + KERF, 20.0)]);
    let sharing = || Cutting {
        gap: KERF,
        ..featured(|said| said.common_line = true)
    };
    let tabbed = || {
        featured(|said| {
            said.tabs = Some(2.0);
            said.tab_count = Some(3);
        })
    };
    // Each with what its plan must have, so that the case tests what it is meant to.
    let cases = [
        (featured(|_| ()), &apart, "\"slit\""),
        (featured(|said| said.spot = Some(12.0)), &apart, "\"spot\""),
        (
            featured(|said| said.chain = true),
            &apart,
            "\"is_linked\":true",
        ),
        (
            featured(|said| said.skeleton = Some(300.0)),
            &apart,
            "\"pierce\"",
        ),
        (tabbed(), &apart, "\"restart\":{"),
        (routing(tabbed()), &apart, "\"restart\":null"),
        (sharing(), &touching, "\"shared-outline\""),
        (routing(sharing()), &touching, "\"shared-outline\""),
    ];
    for (cutting, sheet, feature) in cases {
        let whole = cut_plan(&cutting, sheet, Sequence::Best);
        assert!(
            serde_json::to_string(&whole).unwrap().contains(feature),
            "{feature}"
        );
        for sequence in [Sequence::Best, Sequence::After(1)] {
            let plan = through_json(&cut_plan(&cutting, sheet, sequence));
            let direct = Planner::new(&cutting, ALL)
                .unwrap()
                .plan((1, sheet), 1000, sequence, 1);
            assert_eq!(
                in_full(&emitted(&cutting, sheet, &plan)),
                in_full(&direct),
                "{feature}"
            );
        }
    }
}

#[test]
fn plan_follows_a_piece_that_is_moved_and_turned() {
    let cutting = featured(|said| said.tabs = Some(2.0));
    let before = sheet([(0, 100.0, 100.0)]);
    let mut after = sheet([(0, 500.0, 300.0)]);
    after.placements[0].rotation = 70.0;
    let motion = before.placements[0]
        .transform()
        .inverse()
        .then(&after.placements[0].transform());
    let plan = cut_plan(&cutting, &before, Sequence::Best);
    let ends = |sheet: &Sheet| -> Vec<Point> {
        let cuts = emitted(&cutting, sheet, &plan).cuts;
        cuts.iter()
            .flat_map(|cut| [cut.pierce, cut.end()])
            .collect()
    };
    assert_eq!(ends(&after).len(), 10);
    for (old, new) in ends(&before).into_iter().zip(ends(&after)) {
        assert!(motion.point(old).distance(new) < 1e-9);
    }
}

#[test]
fn entry_lead_and_tab_are_cut_as_the_plan_has_them() {
    let cutting = cutting(&[disc(0.0, 0.0, 50.0)]);
    let sheet = sheet([(0, 100.0, 100.0)]);
    let mut plan = cut_plan(&cutting, &sheet, Sequence::Best);
    let outline = outline_of(&mut plan);
    outline.start.entry = EntryPoint {
        edge: 0,
        share: 0.123,
        is_corner: false,
    };
    outline.start.lead_in = Some(LeadIn::Square { aside: 9.0 });
    outline.tabs = vec![Tab {
        from: 40.0,
        to: 45.0,
        restart: None,
    }];

    let cuts = emitted(&cutting, &sheet, &plan).cuts;
    let radius = 50.0 + KERF / 2.0;
    assert_eq!(cuts.len(), 2);
    assert!((cuts[0].pierce.distance((100.0, 100.0).into()) - (radius + 9.0)).abs() < 1e-6);
    assert!((cut_length(&cuts[..1]) - (9.0 + 40.0)).abs() < 1e-6);
    assert!((cut_length(&cuts[1..]) - (2.0 * PI * radius - 45.0)).abs() < 1e-6);
}

#[test]
fn pieces_are_cut_in_the_order_of_the_plan() {
    let cutting = cutting(&[disc(0.0, 0.0, 10.0)]);
    let sheet = grid(2, 50.0);
    let mut plan = cut_plan(&cutting, &sheet, Sequence::After(0));
    plan.tasks.reverse();
    let toolpath = emitted(&cutting, &sheet, &plan);
    let cut: Vec<_> = toolpath
        .cuts
        .iter()
        .filter_map(|cut| cut.placement)
        .collect();
    assert_eq!(cut, [3, 2, 1, 0]);
    assert_eq!(toolpath.order, cut);
}

#[test]
fn stored_plan_is_followed_until_it_or_what_it_rests_on_changes() {
    let cutting = featured(|_| {});
    let planner = Planner::new(&cutting, ALL).unwrap();
    let mut sheet = sheet([(0, 50.0, 50.0)]);
    let usual = planner.plan((1, &sheet), 1000, Sequence::Stored, 1);

    // No planning gives this, so only a plan that is followed can.
    let mut own = usual.clone();
    let Some(PieceAction::Outline { cut, .. }) =
        own.plan.tasks.last_mut().map(|task| &mut task.action)
    else {
        panic!("the outline comes last");
    };
    cut.start.lead_in = None;
    sheet.plan = planner.stored(&own, &sheet);
    let sheet: Sheet = serde_json::from_str(&serde_json::to_string(&sheet).unwrap()).unwrap();
    let is_followed = |planner: &Planner, sheet: &Sheet| {
        planner.plan((1, sheet), 1000, Sequence::Stored, 1).plan == own.plan
    };
    assert!(own.plan != usual.plan && is_followed(&planner, &sheet));

    let mut moved = sheet.clone();
    moved.placements[0].x += 1.0;
    assert!(!is_followed(&planner, &moved));
    let other = featured(|technique| technique.lead_length = Some(5.0));
    assert!(!is_followed(&Planner::new(&other, ALL).unwrap(), &sheet));
    let mut tabbed = cutting.clone();
    tabbed.parts[0].tabs = vec![DrawnTab {
        at: (50.0, 0.0),
        width: 2.0,
    }];
    assert!(!is_followed(&Planner::new(&tabbed, ALL).unwrap(), &sheet));
    let mut damaged = sheet.clone();
    damaged.plan.as_mut().unwrap().plan.tasks[0].placement = 99;
    assert_eq!(
        planner.plan((1, &damaged), 1000, Sequence::Stored, 1).plan,
        usual.plan
    );
}
