//! Confirming that sheets were cut, and taking that back.

use super::*;

#[test]
fn job_is_confirmed_once_and_can_be_undone() {
    let mut rack = rack_of(&[steel(2000.0, 1000.0, 3)]);
    let job = booking(&rack, "a");
    let sheets = [Sheet {
        repeat: 2,
        ..cut_from("S1", &[(600.0, 1000.0)])
    }];
    let before = held(&rack);
    confirm(&mut rack, &job, &sheets).unwrap();
    let after = [
        ("S1".into(), 2000.0, Some(1)),
        ("R2".into(), 600.0, Some(1)),
        ("R3".into(), 600.0, Some(1)),
    ];
    assert!(
        confirm(&mut rack, &job, &sheets)
            .unwrap_err()
            .message()
            .contains("was confirmed at")
    );
    assert_eq!(held(&rack), after);
    undo(&mut rack, &job).unwrap();
    assert!(undo(&mut rack, &job).is_err());
    assert_eq!(held(&rack), before);
}

#[test]
fn confirmation_that_fails_half_way_changes_nothing() {
    let mut rack = rack_of(&[steel(2000.0, 1000.0, 3), remnant(500.0, 400.0)]);
    rack.remove("R2", None).unwrap();
    let job = booking(&rack, "a");
    let before = held(&rack);
    assert!(
        confirm(&mut rack, &job, &[cut_from("S1", &[]), cut_from("R2", &[])])
            .unwrap_err()
            .message()
            .contains("too few of R2")
    );
    assert_eq!(held(&rack), before);
    confirm(&mut rack, &job, &[cut_from("S1", &[])]).unwrap();
}

#[test]
fn job_cannot_be_undone_once_its_offcut_is_cut_up() {
    let mut rack = rack_of(&[steel(2000.0, 1000.0, 1)]);
    let first = booking(&rack, "a");
    let second = booking(&rack, "b");
    confirm(&mut rack, &first, &[cut_from("S1", &[(600.0, 1000.0)])]).unwrap();
    confirm(&mut rack, &second, &[cut_from("R2", &[])]).unwrap();
    assert!(
        undo(&mut rack, &first)
            .unwrap_err()
            .message()
            .contains("R2 has left the rack")
    );
    undo(&mut rack, &second).unwrap();
    undo(&mut rack, &first).unwrap();
    assert_eq!(held(&rack), [("S1".into(), 2000.0, Some(1))]);
}

#[test]
fn full_rack_keeps_the_largest_remnants() {
    let mut rack = rack_of(&[
        steel(2000.0, 1000.0, 1),
        remnant(200.0, 400.0),
        remnant(700.0, 400.0),
    ]);
    let mut job = booking(&rack, "a");
    let before = held(&rack);
    job.leftovers.most_remnants = 2;
    confirm(
        &mut rack,
        &job,
        &[cut_from("S1", &[(500.0, 400.0), (160.0, 400.0)])],
    )
    .unwrap();
    assert_eq!(
        held(&rack),
        [("R3".into(), 700.0, Some(1)), ("R4".into(), 500.0, Some(1))]
    );
    undo(&mut rack, &job).unwrap();
    assert_eq!(held(&rack), before);
}

#[test]
fn job_of_another_rack_is_refused() {
    let mut rack = rack_of(&[steel(2000.0, 1000.0, 1)]);
    assert!(
        confirm(
            &mut rack,
            &booking(&rack_of(&[]), "a"),
            &[cut_from("S1", &[])]
        )
        .unwrap_err()
        .message()
        .contains("another rack")
    );
}

#[test]
fn of_many_that_want_one_remnant_at_once_one_gets_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rack.sqlite");
    let start = std::sync::Barrier::new(8);
    Rack::open(&path)
        .unwrap()
        .add(&[remnant(500.0, 400.0)])
        .unwrap();
    let outcomes = crate::parallel::each(&mut [0, 1, 2, 3, 4, 5, 6, 7], |job| {
        let mut rack = Rack::open(&path).unwrap();
        let job = booking(&rack, &job.to_string());
        start.wait();
        confirm(&mut rack, &job, &[cut_from("R1", &[])])
            .map(drop)
            .map_err(|error| error.message().to_owned())
    });
    assert_eq!(outcomes.iter().filter(|outcome| outcome.is_ok()).count(), 1);
    assert!(
        outcomes
            .into_iter()
            .filter_map(Result::err)
            .all(|message| message.contains("too few of R1"))
    );
}
