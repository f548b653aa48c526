//! The rack's tables, and the steps that bring an older file up to them.

use rusqlite::{Connection, TransactionBehavior};

use crate::diagnostic::text;
use crate::error::{Error, Result};

/// "KERF", by which the file is told from other databases.
const APPLICATION: i64 = 0x4b45_5246;

/// Step n takes version n to n + 1. A released step never changes.
const STEPS: [&str; 2] = [SHEETS, ORDERS];

const SHEETS: &str = "
    CREATE TABLE rack (id TEXT NOT NULL, revision INTEGER NOT NULL) STRICT;
    INSERT INTO rack VALUES (lower(hex(randomblob(8))), 0);
    -- A row stays when its count is 0, so that no label is ever given twice. NULL is an endless supply.
    CREATE TABLE sheets (
        id INTEGER PRIMARY KEY AUTOINCREMENT, label TEXT UNIQUE COLLATE NOCASE,
        material TEXT NOT NULL, thickness REAL NOT NULL, width REAL NOT NULL, height REAL NOT NULL,
        form TEXT NOT NULL, count INTEGER CHECK (count >= 0), price REAL, is_remnant INTEGER NOT NULL
    ) STRICT;
    CREATE TABLE jobs (job TEXT PRIMARY KEY, confirmed TEXT NOT NULL) STRICT;
    CREATE TABLE moves (job TEXT NOT NULL, sheet INTEGER NOT NULL, change INTEGER NOT NULL) STRICT;
";

const ORDERS: &str = "
    -- Some runs of one sheet of a job. With no sheet it is the whole job, as version 1 had it.
    CREATE TABLE confirmations (
        id INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL, name TEXT NOT NULL,
        sheet INTEGER, first_run INTEGER, last_run INTEGER, at TEXT NOT NULL, UNIQUE (job, sheet, first_run)
    ) STRICT;
    INSERT INTO confirmations (job, name, at) SELECT job, '', confirmed FROM jobs ORDER BY confirmed;
    ALTER TABLE moves RENAME TO moves_of_jobs;
    CREATE TABLE moves (confirmation INTEGER NOT NULL, sheet INTEGER NOT NULL, change INTEGER NOT NULL) STRICT;
    INSERT INTO moves SELECT id, moves_of_jobs.sheet, change FROM moves_of_jobs JOIN confirmations USING (job);
    DROP TABLE moves_of_jobs;
    DROP TABLE jobs;
    CREATE INDEX moves_by_confirmation ON moves (confirmation);
    -- Which offcut a row of `sheets` is. It stays through an undo, and so does the label.
    CREATE TABLE origins (
        stock INTEGER PRIMARY KEY, job TEXT NOT NULL, name TEXT NOT NULL,
        sheet INTEGER NOT NULL, place INTEGER NOT NULL, run INTEGER NOT NULL, day TEXT NOT NULL
    ) STRICT;
    CREATE INDEX origins_by_job ON origins (job);
    -- The offcuts of other jobs that a sheet has cut into.
    CREATE TABLE spoilt (confirmation INTEGER NOT NULL, label TEXT NOT NULL) STRICT;

    -- A key is the text in lower case.
    CREATE TABLE orders (
        id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL UNIQUE, customer TEXT NOT NULL, number TEXT NOT NULL
    ) STRICT;
    -- The last three are sums over the tables below, kept here so that the book is listed at once.
    CREATE TABLE lines (
        id INTEGER PRIMARY KEY AUTOINCREMENT, of_order INTEGER NOT NULL, name TEXT NOT NULL, name_key TEXT NOT NULL,
        material TEXT NOT NULL, thickness REAL NOT NULL, quantity INTEGER NOT NULL DEFAULT 0, due TEXT,
        is_cancelled INTEGER NOT NULL DEFAULT 0,
        cut INTEGER NOT NULL DEFAULT 0, scrapped INTEGER NOT NULL DEFAULT 0, planned INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX lines_by_order ON lines (of_order, name_key);
    -- As a layout has a part, so that it can be cut again without its drawing.
    CREATE TABLE shapes (line INTEGER PRIMARY KEY, part TEXT NOT NULL) STRICT;
    CREATE TABLE plans (
        id INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL UNIQUE, name TEXT NOT NULL, folder TEXT NOT NULL,
        is_released INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    -- So many pieces of a line are on each run of a sheet.
    CREATE TABLE planned (
        plan INTEGER NOT NULL, sheet INTEGER NOT NULL, line INTEGER NOT NULL,
        count INTEGER NOT NULL, runs INTEGER NOT NULL, runs_left INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX planned_by_plan ON planned (plan);
    CREATE INDEX planned_by_line ON planned (line);
    CREATE TABLE counted (confirmation INTEGER NOT NULL, line INTEGER NOT NULL, count INTEGER NOT NULL) STRICT;
    CREATE INDEX counted_by_confirmation ON counted (confirmation);
    CREATE INDEX counted_by_line ON counted (line);
    -- An extra one was of no order, and has added one to its line's quantity.
    CREATE TABLE scraps (
        confirmation INTEGER NOT NULL, sheet INTEGER NOT NULL, run INTEGER NOT NULL, piece INTEGER NOT NULL,
        line INTEGER NOT NULL, is_extra INTEGER NOT NULL, PRIMARY KEY (confirmation, sheet, run, piece)
    ) STRICT;
    CREATE INDEX scraps_by_line ON scraps (line);
";

impl From<rusqlite::Error> for Error {
    fn from(cause: rusqlite::Error) -> Self {
        Self::rack(
            format!("the rack cannot be used: {cause}"),
            "nothing was changed; check the file and its disk, or try again",
        )
    }
}

pub fn migrate(connection: &mut Connection) -> Result<()> {
    migrate_by(connection, &STEPS)
}

pub(super) fn migrate_by(connection: &mut Connection, steps: &[&str]) -> Result<()> {
    let version = |connection: &Connection| {
        let query = "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, pragma_application_id";
        match connection.query_row(query, [], |row| {
            Ok((
                row.get::<_, u32>(0)? as usize,
                row.get::<_, i64>(1)?,
                row.get::<_, i64>(2)?,
            ))
        })? {
            (0, 0, 0) => Ok(0),
            (version, APPLICATION, _) if version <= steps.len() => Ok(version),
            (version, APPLICATION, _) => Err(Error::rack(
                format!("version {version} of the rack is not known here"),
                "use a newer kerfline",
            )),
            _ => Err(Error::rack(
                "it is a database of another program",
                text!("name another file with {rack-file=}"),
            )),
        }
    };
    if version(connection)? == steps.len() {
        return Ok(());
    }
    // Another process may be at the same point.
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    steps[version(&transaction)?..]
        .iter()
        .try_for_each(|step| transaction.execute_batch(step))?;
    transaction.execute_batch(&format!(
        "PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {};",
        steps.len()
    ))?;
    Ok(transaction.commit()?)
}
