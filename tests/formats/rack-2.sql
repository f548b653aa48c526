PRAGMA application_id = 1262834246;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE confirmations (
        id INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL, name TEXT NOT NULL,
        sheet INTEGER, first_run INTEGER, last_run INTEGER, at TEXT NOT NULL, UNIQUE (job, sheet, first_run)
    ) STRICT;
INSERT INTO "confirmations" VALUES(1,'1-1b01899e43187762','gates',2,1,1,'2027-01-04 12:00:00');
CREATE TABLE counted (confirmation INTEGER NOT NULL, line INTEGER NOT NULL, count INTEGER NOT NULL) STRICT;
INSERT INTO "counted" VALUES(1,1,1);
CREATE TABLE lines (
        id INTEGER PRIMARY KEY AUTOINCREMENT, of_order INTEGER NOT NULL, name TEXT NOT NULL, name_key TEXT NOT NULL,
        material TEXT NOT NULL, thickness REAL NOT NULL, quantity INTEGER NOT NULL DEFAULT 0, due TEXT,
        is_cancelled INTEGER NOT NULL DEFAULT 0,
        cut INTEGER NOT NULL DEFAULT 0, scrapped INTEGER NOT NULL DEFAULT 0, planned INTEGER NOT NULL DEFAULT 0
    ) STRICT;
INSERT INTO "lines" VALUES(1,1,'lid','lid','mild-steel',3.0,5,'2027-01-15',0,0,1,4);
CREATE TABLE moves (confirmation INTEGER NOT NULL, sheet INTEGER NOT NULL, change INTEGER NOT NULL) STRICT;
INSERT INTO "moves" VALUES(1,1,-1);
INSERT INTO "moves" VALUES(1,2,1);
CREATE TABLE orders (
        id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL UNIQUE, customer TEXT NOT NULL, number TEXT NOT NULL
    ) STRICT;
INSERT INTO "orders" VALUES(1,'acme
po-17','Acme','PO-17');
CREATE TABLE origins (
        stock INTEGER PRIMARY KEY, job TEXT NOT NULL, name TEXT NOT NULL,
        sheet INTEGER NOT NULL, place INTEGER NOT NULL, run INTEGER NOT NULL, day TEXT NOT NULL
    ) STRICT;
INSERT INTO "origins" VALUES(2,'1-1b01899e43187762','gates',2,0,0,'2027-01-04');
CREATE TABLE planned (
        plan INTEGER NOT NULL, sheet INTEGER NOT NULL, line INTEGER NOT NULL,
        count INTEGER NOT NULL, runs INTEGER NOT NULL, runs_left INTEGER NOT NULL
    ) STRICT;
INSERT INTO "planned" VALUES(1,1,1,4,1,1);
INSERT INTO "planned" VALUES(1,2,1,1,1,0);
CREATE TABLE plans (
        id INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL UNIQUE, name TEXT NOT NULL, folder TEXT NOT NULL,
        is_released INTEGER NOT NULL DEFAULT 0
    ) STRICT;
INSERT INTO "plans" VALUES(1,'1-1b01899e43187762','gates','/jobs/gates',0);
CREATE TABLE rack (id TEXT NOT NULL, revision INTEGER NOT NULL) STRICT;
INSERT INTO "rack" VALUES('fd61181ccc6a744a',3);
CREATE TABLE scraps (
        confirmation INTEGER NOT NULL, sheet INTEGER NOT NULL, run INTEGER NOT NULL, piece INTEGER NOT NULL,
        line INTEGER NOT NULL, is_extra INTEGER NOT NULL, PRIMARY KEY (confirmation, sheet, run, piece)
    ) STRICT;
INSERT INTO "scraps" VALUES(1,2,1,1,1,0);
CREATE TABLE shapes (line INTEGER PRIMARY KEY, part TEXT NOT NULL) STRICT;
INSERT INTO "shapes" VALUES(1,'{"id":"lid","quantity":5,"outer":[[0.0,0.0,0.0],[200.0,0.0,0.0],[200.0,200.0,0.0],[0.0,200.0,0.0]],"holes":[],"rotations":{"only":[0.0,90.0,180.0,270.0]}}');
CREATE TABLE sheets (
        id INTEGER PRIMARY KEY AUTOINCREMENT, label TEXT UNIQUE COLLATE NOCASE,
        material TEXT NOT NULL, thickness REAL NOT NULL, width REAL NOT NULL, height REAL NOT NULL,
        form TEXT NOT NULL, count INTEGER CHECK (count >= 0), price REAL, is_remnant INTEGER NOT NULL
    ) STRICT;
INSERT INTO "sheets" VALUES(1,'S1','mild-steel',3.0,450.0,450.0,'{}',3,40.0,0);
INSERT INTO "sheets" VALUES(2,'R9WPHKJX','mild-steel',3.0,236.0,450.0,'{}',1,NULL,1);
CREATE TABLE spoilt (confirmation INTEGER NOT NULL, label TEXT NOT NULL) STRICT;
CREATE INDEX moves_by_confirmation ON moves (confirmation);
CREATE INDEX origins_by_job ON origins (job);
CREATE INDEX lines_by_order ON lines (of_order, name_key);
CREATE INDEX planned_by_plan ON planned (plan);
CREATE INDEX planned_by_line ON planned (line);
CREATE INDEX counted_by_confirmation ON counted (confirmation);
CREATE INDEX counted_by_line ON counted (line);
CREATE INDEX scraps_by_line ON scraps (line);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('confirmations',1);
INSERT INTO "sqlite_sequence" VALUES('sheets',2);
INSERT INTO "sqlite_sequence" VALUES('plans',1);
INSERT INTO "sqlite_sequence" VALUES('orders',1);
INSERT INTO "sqlite_sequence" VALUES('lines',1);
COMMIT;
