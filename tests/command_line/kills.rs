//! A process that is killed leaves the rack wholly as it was before, or as it is after.

use std::process::{Command, Stdio};
use std::time::Instant;

use rusqlite::Connection;
use rusqlite::types::Value as Cell;

use super::*;

const KILLS: usize = 200;
const RACK: &str = "config/rack.sqlite";

/// Its version, its schema and every row, but for the times of day. It is read by SQLite alone, so nothing migrates it.
fn contents(folder: &TempDir) -> Vec<Vec<Cell>> {
    let connection = Connection::open(folder.path().join(RACK)).unwrap();
    let rows = |query: &str| -> Vec<Vec<Cell>> {
        let mut query = connection.prepare(query).unwrap();
        let names: Vec<_> = query.column_names().collect();
        let is_timeless = |&i: &usize| !["at", "day"].contains(&names[i]);
        let kept: Vec<_> = (0..names.len()).filter(is_timeless).collect();
        let rows = query.query_map([], |row| kept.iter().map(|&i| row.get(i)).collect());
        rows.unwrap().map(Result::unwrap).collect()
    };
    assert_eq!(rows("PRAGMA integrity_check"), [[Cell::Text("ok".into())]]);
    let mut all = rows("PRAGMA user_version");
    for entry in rows("SELECT type, name, sql FROM sqlite_schema") {
        if let [Cell::Text(kind), Cell::Text(name), _] = &entry[..]
            && kind == "table"
        {
            all.extend(rows(&format!("SELECT * FROM {name}")));
        }
        all.push(entry);
    }
    all
}

/// `can_repeat` says whether the command succeeds a second time.
fn kill_often(folder: &TempDir, arguments: &str, can_repeat: bool) {
    let file = folder.path().join(RACK);
    let before = contents(folder);
    let saved = std::fs::read(&file).unwrap();
    let started = Instant::now();
    succeeds(folder, arguments);
    let mut reach = started.elapsed();
    let after = contents(folder);
    assert_ne!(before, after);

    let mut random = fastrand::Rng::with_seed(1);
    let mut finished = 0;
    for _ in 0..KILLS {
        _ = std::fs::remove_file(file.with_extension("sqlite-journal"));
        std::fs::write(&file, &saved).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_kerfline"));
        command
            .env("KERFLINE_CONFIG", "config")
            .current_dir(folder)
            .args(arguments.split(' '));
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(reach.mul_f64(0.5 + random.f64()));
        child.kill().unwrap();
        child.wait().unwrap();
        let now = contents(folder);
        assert!(now == before || now == after);
        assert_eq!(
            kerfline(folder, arguments).status.success(),
            can_repeat || now == before
        );
        assert!(contents(folder) == after);
        // The kills home in on the commit, however fast the machine is.
        reach = reach.mul_f64(if now == after { 0.8 } else { 1.25 });
        finished += usize::from(now == after);
    }
    assert!((1..KILLS).contains(&finished), "{finished}");
}

#[test]
fn killed_confirmation_leaves_sheets_offcuts_and_orders_wholly_before_or_after() {
    let folder = workshop();
    succeeds(
        &folder,
        "stock add 1000x1000:40 --material mild-steel --thickness 3",
    );
    succeeds(
        &folder,
        &format!(
            "cut orders.csv --rack --offcuts shapes --least-offcut 40x40 {PLASMA} --effort 0.01 --out out"
        ),
    );
    kill_often(&folder, "stock confirm out --sheet 1 --scrap 2-5", false);
}

#[test]
fn killed_migration_leaves_the_released_rack_or_the_new_one() {
    let folder = tempdir().unwrap();
    std::fs::create_dir(folder.path().join("config")).unwrap();
    let released = include_bytes!("../formats/release-0.1.0/rack.sqlite");
    std::fs::write(folder.path().join(RACK), released).unwrap();
    kill_often(&folder, "stock list", true);
}
