use rusqlite::Connection;

use super::*;
use crate::diagnostic::worded;
use crate::geometry::test_shapes::{disc, rectangle};
use crate::geometry::{IndexedShape, Shape};
use crate::model::OffcutShape;
use crate::model::{Form, Sheet};
use crate::settings::{Booking, Leftovers};

pub fn steel(width: f64, height: f64, count: usize) -> StockEntry {
    StockEntry {
        material: "mild-steel".into(),
        thickness: 3.0,
        width,
        height,
        count: Some(count),
        ..StockEntry::default()
    }
}

fn remnant(width: f64, height: f64) -> StockEntry {
    StockEntry {
        remnant: true,
        ..steel(width, height, 1)
    }
}

pub fn booking(rack: &Rack, job: &str) -> Booking {
    let rack = rack.state().unwrap().0;
    let leftovers = Leftovers::default();
    Booking {
        job: job.into(),
        rack,
        material: "mild-steel".into(),
        thickness: 3.0,
        least_area: 0.0,
        leftovers,
    }
}

/// A sheet from the rack that leaves offcuts of these sizes.
pub fn cut_from(label: &str, offcuts: &[(f64, f64)]) -> Sheet {
    let offcuts = offcuts
        .iter()
        .map(|&(width, height)| rectangle(7.0, 9.0, 7.0 + width, 9.0 + height))
        .collect();
    Sheet {
        label: Some(label.into()),
        repeat: 1,
        offcuts,
        ..Sheet::default()
    }
}

fn confirm(rack: &mut Rack, booking: &Booking, sheets: &[Sheet]) -> crate::Result<Vec<Change>> {
    rack.confirm(
        &RackJob::new(booking, "monday", sheets, &[]),
        Which::default(),
        &[],
    )
}

fn undo(rack: &mut Rack, booking: &Booking) -> crate::Result<Vec<Change>> {
    rack.undo(&RackJob::new(booking, "monday", &[], &[]), Which::default())
}

pub fn held(rack: &Rack) -> Vec<(String, f64, Option<usize>)> {
    rack.entries()
        .unwrap()
        .into_iter()
        .map(|entry| (entry.label, entry.width, entry.count))
        .collect()
}

pub fn rack_of(entries: &[StockEntry]) -> Rack {
    let mut rack = Rack::in_memory().unwrap();
    rack.add(entries).unwrap();
    rack
}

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

#[test]
fn frozen_rack_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rack.sqlite");
    Connection::open(&path)
        .unwrap()
        .execute_batch(include_str!("../../../tests/formats/rack-1.sql"))
        .unwrap();
    let mut rack = Rack::open(&path).unwrap();
    let entries = rack.entries().unwrap();
    assert_eq!(
        entries,
        from_table(
            include_str!("../../../tests/formats/rack-1.csv"),
            &mut Vec::new()
        )
        .unwrap()
    );
    assert_eq!(
        entries
            .iter()
            .map(|entry| entry.area().round())
            .collect::<Vec<_>>(),
        [2e6, 119_686.0, 3e6]
    );
    let job = booking(&rack, "2-00000000000000ff");
    undo(&mut rack, &job).unwrap();
    assert_eq!(
        held(&rack),
        [
            ("S1".into(), 2000.0, Some(5)),
            ("Bay 2".into(), 3000.0, None)
        ]
    );
}

#[test]
fn migration_is_whole_or_not_at_all() {
    let mut connection = Connection::open_in_memory().unwrap();
    let first = "CREATE TABLE a (x); INSERT INTO a VALUES (7);";
    let second = "ALTER TABLE a ADD y DEFAULT 2;";
    schema::migrate_by(&mut connection, &[first]).unwrap();
    assert!(schema::migrate_by(&mut connection, &[first, second, "nonsense"]).is_err());
    schema::migrate_by(&mut connection, &[first, second]).unwrap();
    assert_eq!(
        connection
            .query_row("SELECT x * y FROM a", [], |row| row.get::<_, i64>(0))
            .unwrap(),
        14
    );
    assert!(
        schema::migrate_by(&mut connection, &[first])
            .unwrap_err()
            .help()
            .contains("newer kerfline")
    );
}

#[test]
fn database_of_another_program_is_left_alone() {
    let mut connection = Connection::open_in_memory().unwrap();
    connection
        .execute_batch("CREATE TABLE invoices (x)")
        .unwrap();
    assert!(
        schema::migrate(&mut connection)
            .unwrap_err()
            .message()
            .contains("another program")
    );
}

#[test]
fn awkward_labels_come_back_from_the_table_as_they_were() {
    let labels = [
        "=1+1",
        "x'); DROP TABLE sheets;--",
        "Größe, \"A\"",
        "-5",
        "'quoted",
    ];
    let entries = rack_of(&labels.map(|label| StockEntry {
        label: label.into(),
        ..remnant(500.0, 400.0)
    }))
    .entries()
    .unwrap();
    let table = to_table(&entries);
    assert!(table.contains("'=1+1"));
    assert_eq!(from_table(&table, &mut Vec::new()).unwrap(), entries);
}

#[test]
fn rectangular_offcuts_are_the_strips_beside_the_nest() {
    let sheet = Sheet {
        width: 2000.0,
        height: 1000.0,
        ..Sheet::default()
    };
    let sizes = |width: f64, height: f64| {
        let used = [rectangle(0.0, 0.0, width, height).outer().clone()];
        let kept = offcuts(&sheet, &used, &booking(&rack_of(&[]), "a"));
        kept.iter()
            .map(|offcut| offcut.bounds().size().into())
            .collect::<Vec<(f64, f64)>>()
    };
    assert_eq!(sizes(500.0, 700.0), [(1500.0, 1000.0), (500.0, 300.0)]);
    assert_eq!(sizes(1900.0, 700.0), [(2000.0, 300.0)]);
    assert_eq!(sizes(1900.0, 900.0), []);
}

#[test]
fn true_shape_offcuts_hold_only_material_that_was_not_cut() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut job = booking(&rack_of(&[]), "a");
    job.leftovers.offcuts = OffcutShape::Shapes;
    for _ in 0..12 {
        let flaw = disc(1500.0, 500.0, 60.0);
        let form = Form {
            holes: vec![flaw.outer().clone()],
            ..Form::default()
        };
        let sheet = Sheet {
            width: 2000.0,
            height: 1000.0,
            form,
            ..Sheet::default()
        };
        let cut: Vec<Shape> = (0..6)
            .map(|_| {
                disc(
                    1200.0 * random.f64(),
                    1000.0 * random.f64(),
                    30.0 + 120.0 * random.f64(),
                )
            })
            .collect();
        let used: Vec<_> = cut
            .iter()
            .map(|disc| swept(disc.outer().edges().iter().copied(), 2.0))
            .collect();
        let kept = offcuts(&sheet, &used, &job);
        assert!(kept.iter().map(Shape::area).sum::<f64>() > 600_000.0);
        for offcut in &kept {
            let indexed = IndexedShape::new(offcut);
            assert!(sheet.bounds().inset(1e-3).contains_rect(offcut.bounds()));
            assert!(cut.iter().all(|disc| indexed.keeps_clear_of(
                &IndexedShape::new(disc),
                2.0,
                1e-6
            )));
            assert!(indexed.keeps_clear_of(&IndexedShape::new(&flaw), 0.0, 1e-3));
        }
    }
}

#[test]
fn table_takes_decimal_commas_but_no_mark_that_could_be_for_thousands() {
    let width = |cell: &str| {
        from_table(
            &format!("material;thickness;width;height;count\nmdf;0,125;{cell};9;2.0"),
            &mut Vec::new(),
        )
        .map(|rows| rows[0].width)
        .ok()
    };
    assert_eq!(
        ["2000,5", "2.5", "2.000", "2,000"].map(width),
        [Some(2000.5), Some(2.5), None, None]
    );
}

#[test]
fn table_names_the_titles_and_columns_that_it_passes_over() {
    let text = "sep=;\nStock, in May\n\nMaterial;Thickness;Width;Height;Quantity;Bay\nMild\u{a0}Steel;3;48in;900;2;C\n";
    let mut warnings = Vec::new();
    let [entry] = &from_table(text, &mut warnings).unwrap()[..] else {
        panic!("there is one row")
    };
    assert_eq!(
        (&*entry.material, entry.width.round(), entry.count),
        ("mild-steel", 1219.0, Some(2))
    );
    assert_eq!(
        worded(&warnings),
        [
            "the column \"bay\" is not used",
            "line 2: left out, as it stands above the header"
        ]
    );
}

#[test]
fn table_refuses_columns_that_leave_a_size_or_count_in_doubt() {
    for (title, refusal) in [
        ("Unit", "line 1: a column of units is not read"),
        ("quantity", "line 1: two columns give the count"),
    ] {
        let text = format!("material,thickness,width,height,count,{title}\nmdf,3,48,96,2,1");
        assert_eq!(
            from_table(&text, &mut Vec::new()).unwrap_err().message(),
            refusal
        );
    }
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

#[test]
fn table_is_read_as_a_spreadsheet_of_stock_has_it() {
    let text = "Material;Thickness;Width (in);Height (in);Qty;Price\nsteel;10ga;100;50;4 pcs;1.120,50 €\nmdf;3.175mm;100;50;1;\nTotal;;;;5;\n";
    let mut warnings = Vec::new();
    let entries = from_table(text, &mut warnings).unwrap();
    assert!((entries[0].thickness - 0.1345 * 25.4).abs() < 0.01);
    assert_eq!((entries[0].width, entries[0].height), (2540.0, 1270.0));
    assert_eq!(
        (entries[0].count, entries[0].price),
        (Some(4), Some(1120.5))
    );
    assert_eq!(entries[1].thickness, 3.175);
    assert_eq!(
        worded(&warnings),
        ["line 4: it is a total, and no material"]
    );
}

#[test]
fn table_questions_bare_numbers_that_may_be_inches() {
    let mut warnings = Vec::new();
    let row = "A36,0.25,96,48,2";
    from_table(
        &format!("material,thickness,width,height,count\n{row}"),
        &mut warnings,
    )
    .unwrap();
    assert!(worded(&warnings)[0].contains("is read as 96 x 48 mm"));
    let mixed = format!("material,thickness,width (in),height (in),count\n{row}");
    let error = from_table(&mixed, &mut warnings).unwrap_err();
    assert!(error.message().contains("the thickness names no unit"));
}
