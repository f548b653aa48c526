//! The order book.

use std::path::Path;

use super::*;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::model::{OrderLine, Part, Placement};
use crate::settings::orders::Owed;

/// Gussets for one order, so many on each run of each sheet.
struct Job {
    booking: Booking,
    sheets: Vec<Sheet>,
    parts: Vec<Part>,
}

impl Job {
    fn new(rack: &Rack, name: &str, ordered: usize, sheets: &[(usize, usize)]) -> Self {
        let line = OrderLine {
            customer: "Acme".into(),
            number: "PO-1".into(),
            name: "gusset".into(),
            quantity: Some(ordered),
            ..OrderLine::default()
        };
        let at = r#"{"part": "gusset", "x": 0, "y": 0, "rotation": 90, "mirrored": false}"#;
        let at: Placement = serde_json::from_str(at).unwrap();
        let sheet = |&(pieces, repeat): &(usize, usize)| Sheet {
            placements: vec![at.clone(); pieces],
            repeat,
            ..cut_from("S1", &[])
        };
        Self {
            booking: booking(rack, name),
            sheets: sheets.iter().map(sheet).collect(),
            parts: vec![Part {
                id: "gusset".into(),
                line: Some(line),
                ..rectangle(0.0, 0.0, 90.0, 60.0).into()
            }],
        }
    }

    fn on_rack(&self) -> RackJob<'_> {
        RackJob::new(&self.booking, &self.booking.job, &self.sheets, &self.parts)
    }

    fn plan(&self, rack: &mut Rack, replaced: &[String]) -> Result<Vec<Diagnostic>> {
        rack.plan(&[(self.on_rack(), Path::new("out"))], replaced, Ok)
    }
}

fn full_rack() -> Rack {
    rack_of(&[steel(2000.0, 1000.0, 50)])
}

fn sheet(number: u32, run: Option<u32>) -> Which {
    let sheet = Some(number);
    Which { sheet, run }
}

fn piece(sheet: u32, run: u32, number: u32) -> Piece {
    Piece { sheet, run, number }
}

/// Cut, planned and waiting.
fn counts(rack: &Rack) -> [usize; 3] {
    let orders = rack.orders("", true).unwrap();
    let own = orders.first().map(|order| order.counts).unwrap_or_default();
    [own.cut, own.planned, own.waiting]
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T>, words: &str) {
    let error = outcome.unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn pieces_go_from_planned_to_cut_run_by_run() {
    let mut rack = full_rack();
    let job = Job::new(&rack, "a", 14, &[(4, 3), (2, 1)]);
    job.plan(&mut rack, &[]).unwrap();
    assert_eq!(counts(&rack), [0, 14, 0]);
    let job = &job.on_rack();
    rack.confirm(job, sheet(1, Some(2)), &[]).unwrap();
    assert_eq!(counts(&rack), [8, 6, 0]);
    assert_refused(
        rack.confirm(job, sheet(1, Some(2)), &[]),
        "run 2 of sheet 1 was confirmed",
    );
    let changes = rack
        .confirm(job, Which::default(), &[piece(2, 1, 1)])
        .unwrap();
    assert!(
        matches!(changes[..], [Change::Taken(_, 2), Change::Waits(_)]),
        "{changes:?}"
    );
    assert_eq!((counts(&rack), held(&rack)[0].2), ([13, 0, 1], Some(46)));
    rack.undo(job, sheet(1, Some(3))).unwrap();
    assert_eq!(counts(&rack), [9, 4, 1]);
    rack.undo(job, Which::default()).unwrap();
    assert_eq!((counts(&rack), held(&rack)[0].2), ([0, 14, 0], Some(50)));
}

#[test]
fn two_jobs_cannot_have_the_same_piece() {
    let mut rack = full_rack();
    let [first, second] = ["a", "b"].map(|name| Job::new(&rack, name, 4, &[(4, 1)]));
    first.plan(&mut rack, &[]).unwrap();
    assert_refused(second.plan(&mut rack, &[]), "0 cut and 8 planned");
    assert_refused(
        rack.confirm(&second.on_rack(), Which::default(), &[]),
        "a (plan 1, in ",
    );
    rack.release(1, true).unwrap();
    assert_eq!(
        rack.progress(&first.on_rack()).unwrap().diagnostics.len(),
        1
    );
    second.plan(&mut rack, &[]).unwrap();
    assert_refused(rack.release(1, false), "wants 4");
    assert_refused(
        rack.confirm(&first.on_rack(), Which::default(), &[]),
        "wants 4",
    );
    assert_eq!((counts(&rack), held(&rack)[0].2), ([0, 4, 0], Some(50)));
}

#[test]
fn plan_whose_files_cannot_be_saved_is_not_noted() {
    let mut rack = full_rack();
    let job = Job::new(&rack, "a", 4, &[(4, 1)]);
    let fails = |_| Err::<(), _>(Error::file("the disk is full", ""));
    assert!(
        rack.plan(&[(job.on_rack(), Path::new("out"))], &[], fails)
            .is_err()
    );
    assert!(rack.orders("", true).unwrap().is_empty());
}

#[test]
fn order_that_a_new_nest_in_its_folder_lacks_waits_again_with_a_warning() {
    let mut rack = full_rack();
    let [first, again, mut other] = ["a", "b", "c"].map(|name| Job::new(&rack, name, 4, &[(4, 1)]));
    other.parts[0].line.as_mut().unwrap().number = "PO-2".into();
    first.plan(&mut rack, &[]).unwrap();
    assert!(again.plan(&mut rack, &["a".into()]).unwrap().is_empty());
    let warnings = other.plan(&mut rack, &["b".into()]).unwrap();
    assert!(
        warnings[0]
            .message()
            .contains("PO-1 of Acme, which waits again")
    );
    assert_eq!(rack.order("PO-1").unwrap().counts.waiting, 4);
}

#[test]
fn piece_is_scrapped_once_and_stays_so_while_its_re_cut_is_planned() {
    let mut rack = full_rack();
    let first = Job::new(&rack, "a", 4, &[(4, 1)]);
    let job = &first.on_rack();
    let bad = &[piece(1, 1, 3)];
    assert_refused(rack.scrap(job, bad), "sheet 1 is not confirmed");
    rack.confirm(job, Which::default(), bad).unwrap();
    assert_refused(rack.scrap(job, bad), "scrapped already");
    assert_refused(
        rack.scrap(job, &[piece(1, 1, 2), piece(1, 1, 5)]),
        "no piece 5",
    );
    assert_eq!(counts(&rack), [3, 0, 1]);
    Job::new(&rack, "b", 4, &[(1, 1)])
        .plan(&mut rack, &[])
        .unwrap();
    assert_refused(rack.keep(job, bad), "planned in b");
    rack.release(1, true).unwrap();
    rack.keep(job, bad).unwrap();
    assert_eq!(counts(&rack), [4, 0, 0]);
}

#[test]
fn scrapped_piece_of_no_order_waits_too_and_keeps_its_grain() {
    let mut rack = full_rack();
    let mut job = Job::new(&rack, "a", 4, &[(4, 1)]);
    job.parts[0].line = None;
    let job = &job.on_rack();
    rack.confirm(job, Which::default(), &[piece(1, 1, 1), piece(1, 1, 2)])
        .unwrap();
    let owed = rack.owed(&Default::default(), &[], &[]).unwrap();
    assert_eq!((owed[0].wanted, &*owed[0].line.number), (2, "re-cuts of a"));
    assert_eq!(
        owed[0].part.rotations,
        Some(crate::model::Rotations::Only(vec![90.0, 270.0]))
    );
    assert!(
        rack.owed(&Default::default(), &[Owed::None], &[])
            .unwrap()
            .is_empty()
    );
    rack.undo(job, Which::default()).unwrap();
    assert!(rack.orders("", true).unwrap().is_empty());
}

#[test]
fn offcut_keeps_its_label_through_an_undo() {
    for (scribed, expected) in [(vec![], "R2"), (vec!["R7K3QM".to_owned()], "R7K3QM")] {
        let mut rack = full_rack();
        let mut job = Job::new(&rack, "a", 1, &[(1, 1)]);
        job.sheets[0].offcuts = cut_from("S1", &[(600.0, 1000.0)]).offcuts;
        job.sheets[0].offcut_labels = scribed;
        for _ in 0..2 {
            rack.confirm(&job.on_rack(), Which::default(), &[]).unwrap();
            let offcut = rack.entries().unwrap().remove(1);
            assert_eq!(offcut.label, expected);
            assert!(offcut.origin.unwrap().starts_with("sheet 1 of a, 2"));
            rack.undo_numbered(rack.history(1).unwrap()[0].number)
                .unwrap();
            assert_eq!(held(&rack).len(), 1);
        }
    }
}

#[test]
fn offcut_that_a_hot_job_cuts_into_is_not_on_the_rack_whichever_is_confirmed_first() {
    for order in [[0, 1], [1, 0]] {
        let mut rack = full_rack();
        let mut jobs = ["host", "hot"].map(|name| Job::new(&rack, name, 2, &[(1, 1)]));
        jobs[0].sheets[0].offcuts = cut_from("S1", &[(600.0, 1000.0)]).offcuts;
        jobs[0].sheets[0].offcut_labels = vec!["RAB".into()];
        jobs[1].sheets[0].label = None;
        jobs[1].sheets[0].spoils = vec!["RAB".into()];
        for place in order {
            rack.confirm(&jobs[place].on_rack(), Which::default(), &[])
                .unwrap();
        }
        assert_eq!(held(&rack), [("S1".into(), 2000.0, Some(49))]);
        rack.undo(&jobs[1].on_rack(), Which::default()).unwrap();
        assert_eq!(held(&rack)[1], ("RAB".into(), 600.0, Some(1)));
    }
}

#[test]
fn hot_job_is_not_confirmed_once_another_has_taken_its_room_from_the_rack() {
    let mut rack = full_rack();
    let [mut host, mut hot, mut other] =
        ["host", "hot", "other"].map(|name| Job::new(&rack, name, 3, &[(1, 1)]));
    host.sheets[0].offcuts = cut_from("S1", &[(600.0, 1000.0)]).offcuts;
    host.sheets[0].offcut_labels = vec!["RAB".into()];
    hot.sheets[0].label = None;
    hot.sheets[0].spoils = vec!["RAB".into()];
    other.sheets[0].label = Some("RAB".into());
    for job in [host, other] {
        rack.confirm(&job.on_rack(), Which::default(), &[]).unwrap();
    }
    assert_refused(
        rack.confirm(&hot.on_rack(), Which::default(), &[]),
        "RAB has left the rack",
    );
}

#[test]
fn orders_are_found_by_any_of_their_words() {
    let mut rack = full_rack();
    let mut parts = Job::new(&rack, "a", 4, &[]).parts;
    parts.push(parts[0].clone());
    parts[1].line.as_mut().unwrap().customer = "Müller'); DROP TABLE orders;-- 100%".into();
    let plate = Plate {
        material: "mild-steel",
        thickness: 3.0,
    };
    rack.enter(&[(plate, &parts[0]), (plate, &parts[1])])
        .unwrap();
    for (search, found) in [
        ("", 2),
        ("GUSS po-1", 2),
        ("MÜLLER gusset", 1),
        ("%", 1),
        ("_", 0),
        ("acme lug", 0),
    ] {
        assert_eq!(rack.orders(search, false).unwrap().len(), found, "{search}");
    }
    assert_refused(rack.order("po-1"), "#1 for PO-1 of Acme");
    let lines = [rack.order("acme").unwrap().lines[0].id];
    rack.cancel(&lines, true).unwrap();
    assert_eq!(
        [false, true].map(|all| rack.orders("acme", all).unwrap().len()),
        [0, 1]
    );
    rack.cancel(&lines, false).unwrap();
    assert_eq!(rack.order("#1").unwrap().counts.waiting, 4);
}

#[test]
fn frozen_book_opens_whole_and_takes_the_rest_of_its_job() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rack.sqlite");
    let frozen = include_str!("../../../../tests/formats/rack-2.sql");
    rusqlite::Connection::open(&path)
        .unwrap()
        .execute_batch(frozen)
        .unwrap();
    let mut rack = Rack::open(&path).unwrap();
    let saved = include_str!("../../../../tests/formats/layout-1-orders.json");
    let saved: crate::settings::SavedLayout = serde_json::from_str(saved).unwrap();
    let job = &RackJob::of(saved.cutting.as_ref().unwrap(), &saved.layout.sheets).unwrap();
    assert_eq!(counts(&rack), [0, 4, 1]);
    assert_eq!(rack.progress(job).unwrap().scrapped, [piece(2, 1, 1)]);
    assert_eq!(held(&rack)[1], ("R9WPHKJX".into(), 236.0, Some(1)));
    let owed = rack.owed(&Default::default(), &[], &[]).unwrap();
    assert_eq!(owed[0].part.shape.area(), 40_000.0);
    rack.confirm(job, Which::default(), &[]).unwrap();
    assert_eq!(counts(&rack), [4, 0, 1]);
    rack.undo(job, Which::default()).unwrap();
    assert_eq!(held(&rack), [("S1".into(), 450.0, Some(4))]);
}

/// The oracle counts the good pieces that the jobs' own progress shows.
#[test]
fn counts_are_true_after_any_series_of_changes() {
    const ORDERED: usize = 12;
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut rack = full_rack();
        let jobs = ["a", "b", "c"].map(|name| Job::new(&rack, name, ORDERED, &[(2, 2), (1, 1)]));
        for _ in 0..60 {
            let own = &jobs[random.usize(..3)];
            let job = &own.on_rack();
            let which = sheet(random.u32(1..3), random.bool().then(|| random.u32(1..3)));
            let pieces = &[piece(random.u32(1..3), random.u32(1..3), random.u32(1..3))];
            let before = (counts(&rack), held(&rack));
            let outcome = match random.u8(..7) {
                0 => own
                    .plan(&mut rack, std::slice::from_ref(&own.booking.job))
                    .map(drop),
                1 | 2 => rack.confirm(job, which, &[]).map(drop),
                3 => rack.undo(job, which).map(drop),
                4 => rack.scrap(job, pieces).map(drop),
                5 => rack.keep(job, pieces).map(drop),
                _ => rack.release(rack.plan_of(job).unwrap().unwrap_or(0), random.bool()),
            };
            assert!(
                outcome.is_ok() || before == (counts(&rack), held(&rack)),
                "seed {seed}"
            );
            let mut cut = 0;
            let mut planned = 0;
            let mut sheets = 0;
            for job in &jobs {
                let progress = rack.progress(&job.on_rack()).unwrap();
                let runs = [0, 1].map(|sheet| progress.sheets[sheet].runs_cut as usize);
                let pieces = 2 * runs[0] + runs[1];
                sheets += runs[0] + runs[1];
                cut += pieces - progress.scrapped.len();
                planned += usize::from(progress.diagnostics.is_empty()) * (5 - pieces);
            }
            assert_eq!(counts(&rack)[..2], [cut, planned], "seed {seed}");
            assert_eq!(held(&rack)[0].2, Some(50 - sheets), "seed {seed}");
            assert!(cut + planned <= ORDERED, "seed {seed}");
        }
    }
}
