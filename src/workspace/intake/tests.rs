use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Answer, DroppedFile, Paste};
use crate::job::{CutJob, Document};
use crate::model::Unit;
use crate::workspace::JobFolder;
use crate::workspace::ledger::Ledger;

const LUG: &str = include_str!("../../../samples/lug.dxf");
const GUSSET: &str = include_str!("../../../samples/gusset.dxf");
const SIZES: &str = "name,length,width,quantity\n";

struct Job {
    folder: JobFolder,
    _place: TempDir,
}

impl Job {
    fn with(files: &[(&str, &str)]) -> Self {
        let place = TempDir::new().unwrap();
        std::fs::write(place.path().join("job.toml"), "format = 1\n").unwrap();
        let job = Self {
            folder: JobFolder {
                path: place.path().into(),
            },
            _place: place,
        };
        job.take(files);
        job
    }

    fn take(&self, files: &[(&str, &str)]) {
        self.take_in(files, Unit::Millimetre);
    }

    fn take_in(&self, files: &[(&str, &str)], unit: Unit) {
        let dropped = files.iter().map(|(path, text)| DroppedFile {
            path,
            bytes: text.as_bytes(),
        });
        let dropped: Vec<_> = dropped.collect();
        self.folder.add_files(&dropped, Some(unit)).unwrap();
    }

    fn answer(&self, answer: Value) {
        let answer: Answer = serde_json::from_value(answer).unwrap();
        self.folder.settle(answer).unwrap();
    }

    fn document(&self) -> Document {
        self.folder.document().unwrap()
    }

    fn ledger(&self) -> Ledger {
        self.folder.ledger(&self.document()).unwrap()
    }

    fn is_settled(&self) -> bool {
        self.folder.settled_job(&self.document()).is_ok()
    }

    fn set(&self, place: usize, key: &str, value: &str) {
        let mut rows = self.document().rows();
        rows[place].insert(key.into(), value.into());
        self.folder.save(&self.document().with_parts(rows)).unwrap();
    }

    fn values(&self, key: &str) -> Value {
        let rows = self.document().rows();
        rows.iter().map(|row| json!(row.get(key))).collect()
    }

    /// As in "lug.dxf 4, door 2".
    fn parts(&self) -> String {
        let rows = self.document().rows();
        let each = rows.iter().map(|row| {
            let name = row.get("name").or(row.get("file")).unwrap();
            format!("{} {}", name.as_str().unwrap(), row["quantity"])
        });
        each.collect::<Vec<_>>().join(", ")
    }

    fn paste(&self, text: &str, titles: &[&str]) -> crate::error::Result<()> {
        self.folder.paste(&Paste {
            text: text.into(),
            titles: titles.iter().map(|&title| title.into()).collect(),
            ..Paste::default()
        })
    }
}

#[test]
fn list_that_names_a_mended_drawing_changes_only_its_quantity() {
    let job = Job::with(&[("lug.dxf", LUG)]);
    job.set(0, "units", "in");
    job.take(&[("order.csv", "file,quantity,units\nLUG,4,mm\nlug.dxf,2,\n")]);
    assert_eq!(job.values("quantity"), json!([4, 2]));
    assert_eq!(job.values("units"), json!(["in", "in"]));
    assert!(job.is_settled());
}

#[test]
fn drawings_that_come_with_their_list_all_count_as_added() {
    let list = "file,quantity\none.dxf,1\nfour.dxf,4\n";
    let job = Job::with(&[("one.dxf", LUG), ("four.dxf", LUG), ("order.csv", list)]);
    let changes = &job.ledger().lists[0].changes;
    assert_eq!(changes.added.len(), 2);
    assert!(changes.changed.is_empty());
}

#[test]
fn second_list_adds_its_rows() {
    let job = Job::with(&[("a.csv", &format!("{SIZES}door,700,300,2\n"))]);
    job.take(&[("b.csv", &format!("{SIZES}lid,200,100,5\n"))]);
    assert_eq!(job.parts(), "door 2, lid 5");
    assert_eq!(job.values("from-list"), json!(["a.csv", "b.csv"]));
    assert!(job.is_settled());
}

#[test]
fn namesakes_of_other_orders_are_no_revision() {
    let list = |order| format!("name,length,width,quantity,order\nlid,200,100,5,{order}\n");
    let job = Job::with(&[("a.csv", &list("PO-1")), ("b.csv", &list("PO-2"))]);
    assert_eq!(job.parts(), "lid 5, lid 5");
    assert!(job.is_settled());
}

#[test]
fn revised_list_waits_and_then_replaces_or_adds() {
    let first = format!("{SIZES}door,700,300,2\nlid,200,100,5\nshelf,500,250,1\n");
    let second = format!("{SIZES}door,700,300,3\nshelf,500,250,1\nback,700,500,1\n");
    for name in ["order.csv", "ORDER.CSV", "order rev B.csv"] {
        let revised = || {
            let job = Job::with(&[("order.csv", &first)]);
            job.set(0, "priority", "1");
            job.take(&[(name, &second)]);
            assert_eq!(job.parts(), "door 2, lid 5, shelf 1");
            assert!(!job.is_settled());
            let list = job.ledger().lists.pop().unwrap();
            (job, list)
        };
        let (job, list) = revised();
        assert_eq!(list.changes.added[0]["name"], "back");
        assert_eq!(list.changes.removed[0]["name"], "lid");
        assert_eq!(list.changes.changed.len(), 1);
        job.answer(json!({ "is": "replace", "list": list.name }));
        assert_eq!(job.parts(), "door 3, shelf 1, back 1");
        assert_eq!(job.values("priority"), json!(["1", null, null]));
        assert_eq!(job.ledger().lists.len(), 1);
        assert!(job.is_settled());

        let (job, list) = revised();
        job.answer(json!({ "is": "add", "list": list.name }));
        assert_eq!(
            job.parts(),
            "door 2, lid 5, shelf 1, door 3, shelf 1, back 1"
        );
    }
}

#[test]
fn revision_takes_away_what_only_the_earlier_list_gave() {
    let job = Job::with(&[(
        "a.csv",
        "name,length,width,qty,material\nlid,200,100,5,brass\n",
    )]);
    job.take(&[("a.csv", &format!("{SIZES}lid,200,100,5\n"))]);
    job.answer(json!({ "is": "replace", "list": "a.csv" }));
    assert_eq!(job.values("material"), json!([null]));
}

#[test]
fn same_list_twice_changes_nothing() {
    let list = format!("{SIZES}lid,200,100,5\n");
    let job = Job::with(&[("a.csv", &list)]);
    job.take(&[("a.csv", &list)]);
    assert_eq!(job.parts(), "lid 5");
    assert!(job.is_settled());
}

#[test]
fn refused_list_holds_the_job_up_until_it_is_corrected_or_dismissed() {
    let refused = || {
        let job = Job::with(&[("lug.dxf", LUG), ("a.csv", "file,quantity\nlug.dxf,2o\n")]);
        job.take(&[("gusset.dxf", GUSSET)]);
        let refusal = job.folder.prepared(&job.document(), &mut Vec::new());
        let refusal = refusal.err().unwrap();
        assert!(refusal.message().starts_with("a.csv: it could not be read"));
        job
    };
    let job = refused();
    job.take(&[("a.csv", "file,quantity\nlug.dxf,20\n")]);
    assert_eq!(job.parts(), "lug.dxf 20, gusset.dxf 1");
    assert!(job.is_settled());

    let job = refused();
    job.answer(json!({ "is": "read-again", "list": "a.csv" }));
    assert!(!job.is_settled());
    job.answer(json!({ "is": "dismiss", "list": "a.csv" }));
    assert!(job.is_settled());
}

#[test]
fn revision_that_was_refused_is_still_one_when_it_is_corrected() {
    let job = Job::with(&[("a.csv", &format!("{SIZES}lid,200,100,5\n"))]);
    job.take(&[("a.csv", &format!("{SIZES}door,700,300,x\n"))]);
    job.take(&[("a.csv", &format!("{SIZES}door,700,300,2\n"))]);
    job.answer(json!({ "is": "replace", "list": "a.csv" }));
    assert_eq!(job.parts(), "door 2");
}

#[test]
fn bare_lengths_are_in_the_unit_of_the_page_until_another_is_chosen() {
    let job = Job::with(&[]);
    job.take_in(
        &[("a.csv", "name\tlength\twidth\tqty\nlid\t10.125\t5\t1\n")],
        Unit::Inch,
    );
    assert!((job.values("width")[0].as_f64().unwrap() - 257.175).abs() < 1e-9);
    assert!(job.ledger().lists[0].has_bare_lengths);
    job.take_in(&[("b.csv", &format!("{SIZES}door,24,12,1\n"))], Unit::Inch);
    job.answer(json!({ "is": "read-again", "list": "b.csv", "inches": false }));
    assert_eq!(job.values("width")[1], 24.0);
    assert_eq!(job.parts(), "lid 1, door 1");
}

#[test]
fn drawing_in_another_case_replaces_the_earlier_and_its_mend_is_asked_about() {
    let revised = || {
        let job = Job::with(&[("plate.dxf", LUG)]);
        job.set(0, "units", "in");
        job.set(0, "join", "0.5");
        job.take(&[("plate.DXF", GUSSET)]);
        assert!(!job.is_settled());
        job
    };
    let job = revised();
    let read = |name| std::fs::read_to_string(job.folder.path.join(name)).unwrap();
    assert_eq!(
        [read("plate.dxf"), read("plate earlier.dxf")],
        [GUSSET, LUG]
    );
    job.answer(json!({ "is": "drop-mends", "drawings": ["plate.dxf"] }));
    assert_eq!(job.values("units"), json!([null]));
    assert_eq!(job.values("join"), json!(["0.5"]));
    assert!(job.is_settled());

    let job = revised();
    job.answer(json!({ "is": "keep-mends", "drawings": ["plate.dxf"] }));
    assert_eq!(job.values("units"), json!(["in"]));
    assert!(job.is_settled());

    let job = revised();
    job.answer(json!({ "is": "keep-both", "drawing": "plate.dxf" }));
    assert_eq!(
        job.values("file"),
        json!(["plate earlier.dxf", "plate.dxf"])
    );
    assert_eq!(job.values("units"), json!(["in", null]));
    assert!(job.is_settled());
}

#[test]
fn folder_keeps_namesakes_apart_and_names_what_it_passes_over() {
    let job = Job::with(&[
        ("in/left/plate.dxf", LUG),
        ("in/right/plate.dxf", GUSSET),
        ("in/left/list.csv", "file,quantity\nplate.dxf,3\n"),
        ("in/right/list.csv", "file,quantity\n..\\right\\PLATE,7\n"),
        ("in/Thumbs.db", ""),
        ("in/photo.jpg", ""),
        ("in/read me.txt", "Dear Sir,\nplease cut these.\n"),
        ("in/order form.pdf", ""),
    ]);
    assert_eq!(job.parts(), "left - plate.dxf 3, right - plate.dxf 7");
    assert!(job.is_settled());
    let warnings = job.ledger().warnings;
    let named = warnings
        .iter()
        .filter_map(|own| own.place().file()?.to_str());
    assert_eq!(
        named.collect::<Vec<_>>(),
        [
            "in/Thumbs.db",
            "in/photo.jpg",
            "in/read me.txt",
            "in/order form.pdf"
        ]
    );
    job.take(&[("more.csv", "file,quantity\nplate.dxf,3\n")]);
    assert!(!job.is_settled());
}

#[test]
fn no_dropped_file_takes_the_place_of_the_job_s_own() {
    let job = Job::with(&[("a.csv", &format!("{SIZES}lid,200,100,5\n"))]);
    for name in ["nest.json", "dropped.json", "programs", ".history"] {
        job.take(&[(name, "x")]);
        assert_eq!(job.ledger().warnings.len(), 1);
    }
    assert_eq!(job.parts(), "lid 5");
    assert!(job.folder.draft().unwrap().is_none());
}

#[test]
fn pasted_rows_set_quantities_and_add_parts_or_change_nothing() {
    let list = format!("{SIZES}door,700,300,2\n");
    let job = Job::with(&[("lug.dxf", LUG), ("a.csv", &list)]);
    job.paste("lug\t6\r\nDoor\t9\r\n", &["name", "quantity"])
        .unwrap();
    job.paste("Name\tLength\tWidth\tQty\nlid\t200,5\t100\t1", &[])
        .unwrap();
    assert_eq!(job.parts(), "lug.dxf 6, door 9, lid 1");
    assert_eq!(job.values("width"), json!([null, 700.0, 200.5]));
    assert_eq!(job.values("from-list")[1], "a.csv");
    let files = job.folder.path.read_dir().unwrap().count();
    for text in ["lug\t1.000", "lug\t2\nnothing\t3", "lug\t-3"] {
        assert!(job.paste(text, &["name", "quantity"]).is_err(), "{text}");
    }
    assert_eq!(job.parts(), "lug.dxf 6, door 9, lid 1");
    assert_eq!(job.folder.path.read_dir().unwrap().count(), files);
}

#[test]
fn stored_lists_and_questions_still_open() {
    let job = Job::with(&[("plate.dxf", LUG)]);
    let path = &job.folder.path;
    let document = include_str!("../../../tests/formats/job-1-lists.toml");
    let ledger = include_str!("../../../tests/formats/dropped-1.json");
    std::fs::write(path.join("job.toml"), document).unwrap();
    std::fs::write(path.join("dropped.json"), ledger).unwrap();
    CutJob::default()
        .read_file(&path.join("job.toml"), 1)
        .unwrap();
    let refusal = job.folder.settled_job(&job.document()).err().unwrap();
    let files = refusal
        .faults()
        .filter_map(|own| own.place().file()?.to_str());
    assert_eq!(
        files.collect::<Vec<_>>(),
        ["order.csv", "odd.csv", "plate.dxf"]
    );
    let stored: Value = serde_json::from_str(ledger).unwrap();
    assert_eq!(json!(job.ledger())["revisions"], stored["revisions"]);
}

#[test]
fn unit_of_a_rectangle_s_row_counts_once() {
    let job = Job::with(&[("a.csv", "name,length,width,qty,units\nlid,10,5,1,in\n")]);
    let cut = job.folder.job(&job.document()).unwrap();
    let order = crate::job::gather(&cut.inputs, &Default::default()).unwrap();
    assert_eq!(order.parts[0].shape.bounds().width(), 254.0);
}

#[test]
fn pasted_name_finds_its_own_row_of_a_drawing() {
    let list = "file,name,quantity\nlug.dxf,left,1\nlug.dxf,right,1\n";
    let job = Job::with(&[("lug.dxf", LUG), ("a.csv", list)]);
    job.paste("right\t6", &["name", "quantity"]).unwrap();
    assert_eq!(job.parts(), "left 1, right 6");
}

#[test]
fn revised_zip_replaces_its_drawings_and_asks_about_its_list() {
    let job = Job::with(&[]);
    let take = |drawing: &str, quantity: usize| {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let list = format!("file,quantity\nplate.dxf,{quantity}\n");
        for (name, text) in [("in/plate.dxf", drawing), ("in/list.csv", &list)] {
            let options = zip::write::SimpleFileOptions::default();
            zip.start_file(name, options).unwrap();
            std::io::Write::write_all(&mut zip, text.as_bytes()).unwrap();
        }
        let file = DroppedFile {
            path: "order.zip",
            bytes: &zip.finish().unwrap().into_inner(),
        };
        job.folder.add_files(&[file], None).unwrap();
    };
    take(LUG, 4);
    take(GUSSET, 6);
    assert_eq!(job.parts(), "plate.dxf 4");
    assert_eq!(job.ledger().revisions[0].name, "plate.dxf");
    job.answer(json!({ "is": "replace", "list": "order.zip" }));
    assert_eq!(job.parts(), "plate.dxf 6");
    assert!(job.is_settled());
}
