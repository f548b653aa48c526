//! Files of other versions and other programs.

use rusqlite::Connection;

use super::*;

#[test]
fn frozen_rack_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rack.sqlite");
    Connection::open(&path)
        .unwrap()
        .execute_batch(include_str!("../../../../tests/formats/rack-1.sql"))
        .unwrap();
    let mut rack = Rack::open(&path).unwrap();
    let entries = rack.entries().unwrap();
    assert_eq!(
        entries,
        from_table(
            include_str!("../../../../tests/formats/rack-1.csv"),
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
