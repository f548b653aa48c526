//! Putting sheets on the rack, and taking them off.

use super::*;

#[test]
fn like_sheets_go_on_one_pile_and_remnants_do_not() {
    let rack = rack_of(&[
        steel(2000.0, 1000.0, 3),
        steel(2000.0, 1000.0, 2),
        remnant(500.0, 400.0),
        remnant(500.0, 400.0),
    ]);
    assert_eq!(
        held(&rack),
        [
            ("S1".into(), 2000.0, Some(5)),
            ("R2".into(), 500.0, Some(1)),
            ("R3".into(), 500.0, Some(1))
        ]
    );
}

#[test]
fn one_bad_row_keeps_all_rows_off_the_rack() {
    let mut rack = rack_of(&[]);
    assert!(
        rack.add(&[steel(2000.0, 1000.0, 3), steel(f64::NAN, 1000.0, 1)])
            .is_err()
    );
    assert_eq!(held(&rack), []);
}

#[test]
fn label_is_never_given_twice() {
    let mut rack = rack_of(&[remnant(500.0, 400.0)]);
    rack.remove("r1", None).unwrap();
    assert_eq!(rack.add(&[remnant(300.0, 300.0)]).unwrap()[0].label, "R2");
    assert!(
        rack.add(&[StockEntry {
            label: "R2".into(),
            ..remnant(1.0, 1.0)
        }])
        .unwrap_err()
        .message()
        .contains("taken")
    );
}

#[test]
fn names_match_whether_or_not_their_accents_are_stored_apart() {
    let beech = |label: &str, material: &str| StockEntry {
        label: label.into(),
        material: material.into(),
        thickness: 18.0,
        width: 2000.0,
        height: 600.0,
        count: Some(2),
        ..StockEntry::default()
    };
    for (stored, typed) in [("bo\u{308}k", "b\u{f6}k"), ("b\u{f6}k", "bo\u{308}k")] {
        let mut rack = Rack::in_memory().unwrap();
        rack.add(&[beech("", "beech")]).unwrap();
        rack.connection
            .execute("UPDATE sheets SET label = ?1, material = ?1", [stored])
            .unwrap();
        assert!(rack.entries().unwrap()[0].is_of(typed, 18.0));
        rack.add(&[beech("", typed), beech(typed, typed)]).unwrap();
        assert_eq!(rack.remove(typed, Some(1)).unwrap().count, Some(5));
        assert_eq!(rack.entries().unwrap().len(), 1);
    }
}

#[test]
fn rows_of_a_long_import_go_on_top_of_their_like() {
    let sheet = |width: usize, price: Option<f64>| StockEntry {
        material: "mild-steel".into(),
        thickness: 3.0,
        width: width as f64,
        height: 1000.0,
        count: Some(1),
        price,
        ..StockEntry::default()
    };
    let prices = [Some(80.0), Some(90.0), None, Some(90.0), Some(80.0)];
    let rows: Vec<_> = prices
        .into_iter()
        .flat_map(|price| (500..1100).map(move |width| sheet(width, price)))
        .collect();
    let mut rack = Rack::in_memory().unwrap();
    rack.add(&rows).unwrap();
    let counts: Vec<_> = rack
        .entries()
        .unwrap()
        .iter()
        .map(|entry| (entry.price, entry.count))
        .collect();
    assert_eq!(
        counts,
        [[(Some(80.0), Some(3)); 600], [(Some(90.0), Some(2)); 600]].concat()
    );
}
