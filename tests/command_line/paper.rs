//! What the printed pages say. That they fit their paper is for `tests/browser/paper.test.js`.

use super::*;

const ORDERS: &str = "name,length,width,quantity,customer,order,due\n\
    gusset,100,80,3,<i>Acme,A-17,2027-04-02\n\
    gusset,100,80,2,Bolt & Co,B-9,\n\
    lid,200,100,1,,,\n";

/// A folder in which the orders are cut into `out`, with these further flags.
fn cut_orders(more: &str) -> TempDir {
    let folder = tempdir().unwrap();
    write(&folder, "orders.csv", ORDERS);
    let job = "cut orders.csv --sheet 1000x500@50 --effort 0.001 --out out";
    succeeds(&folder, &format!("{job} {more}"));
    folder
}

#[test]
fn every_file_has_the_job_and_its_date_and_keeps_them_when_posted_again() {
    let folder = cut_orders("--post panel-saw --name Gate --date 2027-03-31");
    let program = read(&folder, "out/Gate-sheet-01.nc");
    assert!(
        program.contains("(job Gate)\n(date 2027-03-31)\n"),
        "{program}"
    );
    for name in [
        "Gate-sheet-01.svg",
        "cuts.html",
        "labels.html",
        "setup.html",
        "sorting.html",
    ] {
        let text = read(&folder, &format!("out/{name}"));
        assert!(text.contains("Gate, 2027-03-31"), "{name}");
        assert!(!text.contains("<i>Acme"), "{name}");
    }
    succeeds(&folder, "post out/layout.json --out again");
    for name in listing(&folder, "out") {
        let [first, again] = ["out", "again"].map(|out| read(&folder, &format!("{out}/{name}")));
        assert!(first == again, "{name}");
    }
    succeeds(
        &folder,
        "post out/layout.json --date 2027-04-01 --out again",
    );
    assert!(read(&folder, "again/Gate-sheet-01.nc").contains("(date 2027-04-01)"));
}

#[test]
fn new_nest_is_dated_and_one_of_the_first_release_is_not() {
    let folder = cut_orders(PLASMA);
    let layout = json(&read(&folder, "out/layout.json"));
    let date = layout["naming"]["date"].as_str().unwrap();
    assert!(read(&folder, "out/sheet-01.ngc").contains(&format!("(date {date})")));
    write(
        &folder,
        "old.json",
        include_str!("../formats/layout-1-sawn.json"),
    );
    succeeds(&folder, "post old.json --out old");
    assert!(!read(&folder, "old/layout.json").contains("\"date\""));
}

#[test]
fn sorting_list_has_a_section_for_each_customer_with_the_numbers_of_the_layout() {
    let folder = cut_orders(PLASMA);
    let page = read(&folder, "out/sorting.html");
    let sections: Vec<_> = page.split("<section>").skip(1).collect();
    assert_eq!(sections.len(), 3);
    for words in [
        "&lt;i&gt;Acme",
        "Order A-17: 3 pieces",
        "<b>gusset</b>",
        "2027-04-02",
    ] {
        assert!(sections[0].contains(words), "{words}");
    }
    let layout = json(&read(&folder, "out/layout.json"));
    let placements = layout["sheets"][0]["placements"].as_array().unwrap().iter();
    let of_bolt = placements.filter(|at| at["order"] == "B-9");
    let mut pieces: Vec<_> = of_bolt.map(|at| at["piece"].to_string()).collect();
    pieces.sort();
    let place = format!("<b>Sheet 1:</b> {}</td>", pieces.join(", "));
    assert!(
        sections[1].contains("Bolt &amp; Co") && sections[1].contains(&place),
        "{place}"
    );
    assert!(sections[2].contains("No customer") && sections[2].contains("<b>lid</b>"));

    // It must not stay beside the programs of a job that has no orders.
    write(&folder, "plain.csv", "length,width,quantity\n100,80,1\n");
    succeeds(
        &folder,
        &format!("cut plain.csv --sheet 500x500 {PLASMA} --effort 0.001 --out out"),
    );
    let files = listing(&folder, "out");
    assert!(
        !files.iter().any(|name| name.starts_with("sorting")),
        "{files:?}"
    );
}

#[test]
fn labels_go_on_from_the_first_free_one_of_a_used_sheet() {
    let folder = cut_orders(&format!("{PLASMA} --label-sheet 5163 --first-label 9"));
    let page = read(&folder, "out/labels.html");
    let sheets = page.split("<section>").skip(1);
    let counts: Vec<_> = sheets
        .map(|sheet| sheet.matches("class=\"label\"").count())
        .collect();
    assert_eq!(counts, [2, 4]);
    assert_eq!(page.matches("order A-17 · due 2027-04-02").count(), 3);
    fails(
        &folder,
        "post out/layout.json --first-label 11 --out again",
        "has 10 labels",
    );
}

#[test]
fn set_up_sheet_tells_of_two_torches_and_adds_up_the_costs() {
    let folder = tempdir().unwrap();
    write(&folder, "list.csv", "length,width,quantity\n100,80,2\n");
    let job =
        "cut list.csv --sheet 1000x500@50 --post oxyfuel --material mild-steel --thickness 10";
    succeeds(
        &folder,
        &format!("{job} --torches 2 --hourly-rate 90 --effort 0.001 --out out"),
    );
    let page = read(&folder, "out/setup.html");
    let fact = |name: &str| {
        let (_, after) = page.split_once(&format!("<dt>{name}</dt><dd>")).unwrap();
        after.split_once('<').unwrap().0
    };
    assert_eq!(fact("Torches apart"), "250 mm");
    let cents = |name: &str| fact(name).replace('.', "").parse::<u32>().unwrap();
    assert_eq!(
        cents("Total cost"),
        cents("Material cost") + cents("Machine cost")
    );
}
