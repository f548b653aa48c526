//! Orders: from the quote, through dates and the book, to the last re-cut.

use super::*;

const STEEL: &str = "--material mild-steel --thickness 3";
const CUTTER: &str = "--post linuxcnc --material mild-steel --thickness 3 --effort 0.01";
const HEADER: &str = "name,length,width,quantity,customer,order,due\n";

fn shop(rows: &str) -> TempDir {
    let folder = workshop();
    write(&folder, "list.csv", &format!("{HEADER}{rows}"));
    folder
}

/// The orders of the pieces on each sheet, repeats included.
fn orders_by_sheet(folder: &TempDir, job: &str) -> Vec<Vec<String>> {
    let layout = json(&read(folder, &format!("{job}/layout.json")));
    let mut all = Vec::new();
    for sheet in layout["sheets"].as_array().unwrap() {
        let placements = sheet["placements"].as_array().unwrap().iter();
        let mut orders: Vec<String> = placements
            .map(|at| at["order"].as_str().unwrap_or("-").into())
            .collect();
        orders.sort();
        all.extend(vec![orders; sheet["repeat"].as_u64().unwrap() as usize]);
    }
    all
}

fn told(sheets: &[Vec<String>]) -> Vec<String> {
    sheets.iter().map(|own| own.concat()).collect()
}

/// Cut, planned and waiting.
fn counts(folder: &TempDir, order: &str) -> [u64; 3] {
    let shown = json(&succeeds(folder, &format!("orders show {order} --json")));
    ["cut", "planned", "waiting"].map(|key| shown["order"][key].as_u64().unwrap())
}

fn cents(amount: &Value) -> u64 {
    amount.as_str().unwrap().replace('.', "").parse().unwrap()
}

#[test]
fn earlier_dates_go_on_earlier_sheets_with_any_cutter() {
    // Four go on a sheet.
    let folder =
        shop("lid,200,200,3,,C,\nlid,200,200,6,,B,20.1.2027\nlid,200,200,3,,A,2027-01-08\n");
    for cutter in [CUTTER, "--guillotine square --kerf 3 --effort 0.01"] {
        succeeds(
            &folder,
            &format!("cut list.csv --sheet 450x450 {cutter} --out job"),
        );
        assert_eq!(
            told(&orders_by_sheet(&folder, "job")),
            ["AAAB", "BBBB", "BCCC"]
        );
    }
}

#[test]
fn search_that_goes_on_from_a_nest_puts_a_new_urgent_order_first() {
    let rows = "lid,200,200,6,,B,2027-01-20\n";
    let folder = shop(rows);
    let cut = format!("cut list.csv --sheet 450x450 {CUTTER} --out job");
    succeeds(&folder, &cut);
    write(
        &folder,
        "list.csv",
        &format!("{HEADER}{rows}tray,200,200,3,,A,2027-01-08\n"),
    );
    succeeds(&folder, &format!("{cut} --resume job"));
    assert_eq!(
        told(&orders_by_sheet(&folder, "job")),
        ["AAAB", "BBBB", "B"]
    );
}

#[test]
fn order_is_kept_together_only_at_the_cost_that_is_allowed() {
    // A sheet holds a large piece and a small one, or two small ones.
    let folder = shop("large,280,200,3,,A,\nsmall,160,200,3,,B,\n");
    let cut = |allowed: &str| {
        let said = succeeds(
            &folder,
            &format!("cut list.csv --sheet 480x230 {CUTTER} --together {allowed} --json --out job"),
        );
        (
            json(&said)["warnings"].to_string(),
            told(&orders_by_sheet(&folder, "job")),
        )
    };
    let (warnings, sheets) = cut("0");
    assert_eq!(sheets, ["AB"; 3]);
    assert!(
        warnings.contains("not kept together") && warnings.contains("4 sheets against 3"),
        "{warnings}"
    );
    let (warnings, sheets) = cut("50");
    assert_eq!(sheets, ["A", "A", "AB", "BB"]);
    assert!(
        warnings.contains("keeping each order together takes 2"),
        "{warnings}"
    );
}

#[test]
fn job_files_are_nested_together_unless_they_disagree() {
    let folder = workshop();
    let job = |keys: &str| {
        format!(
            "format = 1\nmaterial = 'mild-steel'\n{keys}\n[[part]]\nfile = 'lug.dxf'\nquantity = 2\n"
        )
    };
    write(
        &folder,
        "a.toml",
        &job("thickness = 3\ncustomer = 'Acme'\ndue = 2027-01-08"),
    );
    write(&folder, "b.toml", &job("thickness = 3"));
    write(&folder, "c.toml", &job("thickness = 6"));
    write(&folder, "d.toml", &job("thickness = 3\ntabs = 2"));
    let flags = "--sheet 500x500 --post linuxcnc --effort 0.01 --out job";
    succeeds(&folder, &format!("cut a.toml b.toml c.toml {flags}"));
    assert_eq!(
        orders_by_sheet(&folder, "job/mild-steel-3mm"),
        [["Acme", "Acme", "b", "b"]]
    );
    assert_eq!(orders_by_sheet(&folder, "job/mild-steel-6mm"), [["c", "c"]]);
    fails(
        &folder,
        &format!("cut a.toml d.toml {flags}"),
        "d.toml: it differs from the first job file in `tabs`",
    );
    write(
        &folder,
        "c.toml",
        &job("thickness = 6\nsheet = '900x900@90'"),
    );
    fails(&folder, &format!("cut a.toml c.toml {flags}"), "in `sheet`");
}

#[test]
fn list_that_is_nested_again_cuts_only_what_is_left() {
    let folder = shop("lid,200,200,4,Acme,A,\nlid,200,200,2,ACME,a,\n");
    let cut = |out: &str| format!("cut list.csv --rack --sheet 450x450 {CUTTER} --out {out}");
    succeeds(&folder, &cut("one"));
    succeeds(&folder, &cut("one"));
    assert_eq!(counts(&folder, "A"), [0, 6, 0]);
    fails(&folder, &cut("two"), "cut or planned already");
    succeeds(&folder, "stock confirm one --sheet 1");
    succeeds(&folder, "orders release one");
    assert_eq!(counts(&folder, "A"), [4, 0, 2]);
    std::fs::create_dir(folder.path().join("stick")).unwrap();
    let sent = kerfline(&folder, "send one --to stick").stderr;
    assert!(String::from_utf8(sent).unwrap().contains("given up"));
    succeeds(&folder, &cut("two"));
    assert_eq!(orders_by_sheet(&folder, "two").concat().len(), 2);
    fails(&folder, "stock confirm one", "wants 6");

    write(
        &folder,
        "list.csv",
        &format!("{HEADER}lid,200,190,9,Acme,A,\n"),
    );
    fails(&folder, &cut("two"), "another shape");
}

#[test]
fn orders_that_wait_are_nested_with_no_list_and_keep_their_grain() {
    let folder = workshop();
    write(
        &folder,
        "a.csv",
        "name,length,width,quantity,order,grain\nslat,400,50,3,A,across\n",
    );
    succeeds(&folder, &format!("orders add a.csv {STEEL}"));
    succeeds(
        &folder,
        "orders add lug.dxf:2 --order-number B --material mild-steel --thickness 6",
    );
    fails(
        &folder,
        &format!("orders add lug.dxf {STEEL}"),
        "of no order",
    );
    std::fs::remove_file(folder.path().join("a.csv")).unwrap();
    succeeds(
        &folder,
        &format!("cut --rack --owed all --sheet 450x450 {CUTTER} --out job"),
    );
    let layout = json(&read(&folder, "job/layout.json"));
    let placements = layout["sheets"][0]["placements"].as_array().unwrap();
    assert!(
        placements
            .iter()
            .all(|at| at["rotation"].as_f64().unwrap() % 180.0 == 90.0)
    );
    assert_eq!(
        [counts(&folder, "A"), counts(&folder, "B")],
        [[0, 3, 0], [0, 0, 2]]
    );
    succeeds(&folder, "orders cancel B");
    assert!(!succeeds(&folder, "orders list").contains(" B "));
}

#[test]
fn of_several_at_once_only_one_plans_an_order_and_only_one_confirms_its_sheet() {
    let folder = shop("lid,200,200,4,Acme,A,\n");
    succeeds(&folder, &format!("stock add 450x450:9 {STEEL}"));
    let winners = |command: &(dyn Fn(usize) -> String + Sync)| {
        let folder = &folder;
        std::thread::scope(|scope| {
            let racers = [0, 1, 2, 3].map(|i| {
                scope.spawn(move || kerfline(folder, &command(i)).status.success().then_some(i))
            });
            racers
                .into_iter()
                .filter_map(|own| own.join().unwrap())
                .collect::<Vec<_>>()
        })
    };
    let planned = winners(&|i| format!("cut list.csv --rack {CUTTER} --out job{i}"));
    assert_eq!(planned.len(), 1);
    assert_eq!(
        listing(&folder, ".")
            .iter()
            .filter(|name| name.len() == 4 && name.starts_with("job"))
            .count(),
        1
    );
    assert_eq!(
        winners(&|_| format!("stock confirm job{} --sheet 1", planned[0])).len(),
        1
    );
    assert_eq!(counts(&folder, "A"), [4, 0, 0]);
}

#[test]
fn racks_sheets_go_before_listed_ones_of_their_size_and_are_all_counted() {
    let folder = shop("lid,400,400,5,,,\n");
    succeeds(&folder, &format!("stock add 450x450:4@50 {STEEL}"));
    succeeds(
        &folder,
        &format!("cut list.csv --rack --sheet 450x450@40 {CUTTER} --out job"),
    );
    assert!(succeeds(&folder, "stock confirm job").contains("took      4 of S1"));
}

#[test]
fn job_whose_remnant_has_left_the_rack_is_warned_of() {
    let folder = shop("lid,200,200,1,,,\n");
    succeeds(&folder, &format!("stock add 450x450 --remnant {STEEL}"));
    succeeds(&folder, &format!("cut list.csv --rack {CUTTER} --out job"));
    let warnings =
        || json(&succeeds(&folder, "stock status job --json"))["diagnostics"].to_string();
    assert_eq!(warnings(), "[]");
    succeeds(&folder, "stock remove R1");
    assert!(warnings().contains("R1 has left the rack"));
}

#[test]
fn quote_adds_up_to_the_cent_and_shows_a_customer_only_their_own() {
    let folder = shop(
        "<b>lid</b>,200,200,7,=SUM(A1),A/1,\nlid,33,21,13,Brown,B,\nstrip,300,17,3,Brown,B,\n",
    );
    let quote =
        format!("quote list.csv --sheet 1000x1000@100 {CUTTER} --offcuts none --json --out q");
    fails(&folder, &quote, "--hourly-rate");
    fails(
        &folder,
        &format!("{} --hourly-rate 0", quote.replace("@100", "")),
        "what a sheet costs",
    );
    let rates = "--hourly-rate 87.5 --pierce-cost 0.07 --gas-cost 6 --markup 33 --break 10=7.5 --order-setup 9.99 --least-charge 45";
    let made = json(&succeeds(&folder, &format!("{quote} {rates}")));
    let mut material = 0.0;
    for quote in made["quotes"].as_array().unwrap() {
        let mut sum: u64 = quote["charges"]
            .as_array()
            .unwrap()
            .iter()
            .map(|own| cents(&own["amount"]))
            .sum();
        for line in quote["lines"].as_array().unwrap() {
            assert_eq!(
                cents(&line["total"]),
                cents(&line["each"]) * line["quantity"].as_u64().unwrap()
            );
            sum += cents(&line["total"]);
            material += line["costs"]["material"].as_f64().unwrap();
        }
        assert_eq!(sum, cents(&quote["total"]));
    }
    assert!((material - 100.0).abs() < 1e-9, "{material}");
    assert_eq!(made["quotes"][1]["total"], "45.00");
    let page = read(&folder, "q/quote-=SUM(A1)-A_1.html");
    assert!(page.contains("&lt;b&gt;lid") && !page.contains("Brown"));
    assert!(read(&folder, "q/quote.csv").contains("\n'=SUM(A1),A/1,line,<b>lid</b>"));

    write(&folder, "q/quote.csv", "my own sums");
    fails(&folder, &format!("{quote} {rates}"), "no earlier quote");
}

#[test]
fn shops_titles_for_columns_hold_on_a_named_machine() {
    let folder = workshop();
    std::fs::create_dir(folder.path().join("config")).unwrap();
    write(
        &folder,
        "config/columns.toml",
        "format = 1\n[column]\nwieviel = 'quantity'\n",
    );
    write(
        &folder,
        "table.toml",
        "format = 1\nunit = 'mm'\npost = 'linuxcnc'\n",
    );
    write(&folder, "a.csv", "name,length,width,wieviel\nlid,90,60,3\n");
    succeeds(
        &folder,
        &format!("cut a.csv --machine table.toml --sheet 450x450 {STEEL} --effort 0.01 --out job"),
    );
    assert_eq!(orders_by_sheet(&folder, "job").concat().len(), 3);
}

#[test]
fn namesakes_are_known_by_shape_and_date_wherever_a_revised_list_has_them() {
    let rows = [
        "shelf,200,100,3,,A,\n",
        "shelf,300,100,2,,A,2027-01-01\n",
        "shelf,300,100,4,,A,2027-02-01\n",
    ];
    let folder = shop(&rows.concat());
    let add = |flags: &str| {
        json(&succeeds(
            &folder,
            &format!("orders add list.csv {STEEL} {flags}--json"),
        ))
    };
    add("");
    write(
        &folder,
        "list.csv",
        &format!(
            "{HEADER}{}shelf,90,90,1,,A,\n",
            rows[2].replace(",4,", ",5,")
        ),
    );
    let added = add("");
    let lines = added["orders"][0]["lines"].as_array().unwrap().iter();
    let lines: Vec<_> = lines
        .map(|own| format!("{} {}", own["name"].as_str().unwrap(), own["ordered"]))
        .collect();
    assert_eq!(
        lines,
        ["shelf 3", "shelf (2) 2", "shelf (3) 5", "shelf (4) 1"]
    );
    assert!(
        added["diagnostics"][0]["message"]
            .as_str()
            .unwrap()
            .contains("has 4 of")
    );

    let other_steel = format!(
        "cut list.csv --rack --sheet 450x450 {} --json --out job",
        CUTTER.replace('3', "6")
    );
    assert!(succeeds(&folder, &other_steel).contains("these come on top"));
}

#[test]
fn piece_is_scrapped_in_its_order_once_its_folder_has_another_nest() {
    let folder = shop("lid,200,200,6,,A,\n");
    let cut = format!("cut list.csv --rack --sheet 450x450 {CUTTER} --out job");
    succeeds(&folder, &cut);
    succeeds(&folder, "stock confirm job --sheet 1 --scrap 1");
    succeeds(&folder, &cut);
    fails(&folder, "orders scrap A --part lid --count 4", "only 3");
    succeeds(&folder, "orders scrap A --part lid --count 2");
    assert_eq!(counts(&folder, "A"), [1, 3, 2]);
    succeeds(&folder, "orders scrap A --part lid --undo");
    assert_eq!(counts(&folder, "A"), [2, 3, 1]);
    succeeds(&folder, "stock undo --number 1");
    assert_eq!(counts(&folder, "A"), [0, 3, 3]);
}

#[test]
fn banded_part_that_waits_in_the_book_is_quoted_at_its_finished_size() {
    let folder = workshop();
    write(
        &folder,
        "a.csv",
        "name,length,width,quantity,order,edge length 1\ndoor,500,300,2,A,ABS 2 mm\n",
    );
    succeeds(&folder, "orders add a.csv --material mdf --thickness 18");
    let flags = "--sheet 900x900@0 --guillotine square --kerf 3 --band-cost 4 --effort 0.01 --json";
    let line =
        &json(&succeeds(&folder, &format!("quote --owed A {flags}")))["quotes"][0]["lines"][0];
    assert_eq!(line["size"].to_string(), "[500.0,300.0]");
    assert_eq!(
        [&line["bands"][0], &line["total"]],
        ["ABS 2 mm on 1 edge", "4.00"]
    );
}

#[test]
fn slips_with_stock_and_folders_are_named_for_what_they_are() {
    let folder = shop("lid,200,200,50,,,\n");
    fails(
        &folder,
        &format!("cut list.csv --sheet 450x450:2 {CUTTER} --out job"),
        "runs out with 42 parts",
    );

    write(
        &folder,
        "two.csv",
        "name,length,width,quantity,thickness\nlid,200,200,5,3\nfoot,50,50,1,6\n",
    );
    let cut = format!("cut two.csv --rack --sheet 450x450 {CUTTER} --json --out job");
    succeeds(&folder, &cut);
    fails(&folder, "stock confirm job", "name the folder of one");
    succeeds(&folder, "stock confirm job/mild-steel-3mm --sheet 1");
    assert!(succeeds(&folder, &cut).contains("nested in full again"));
}

#[test]
fn split_delivery_has_one_set_up_and_the_discount_of_its_whole_quantity() {
    let folder =
        shop("lid,200,200,6,,A,2027-01-08\nlid,200,200,4,,A,2027-02-08\nlid,100,200,1,,A,\n");
    let flags = "--sheet 2000x1000@0 --guillotine square --kerf 3 --part-setup 50 --break 10=20 --effort 0.01 --json";
    let quote = &json(&succeeds(&folder, &format!("quote list.csv {flags}")))["quotes"][0];
    let totals = [0, 1, 2].map(|line| cents(&quote["lines"][line]["total"]));
    // 50 shared among ten, less 20%. The last row is another part.
    assert_eq!(totals, [2400, 1600, 5000]);
}

#[test]
fn band_that_a_job_names_holds_for_pieces_from_the_book() {
    let folder = workshop();
    write(
        &folder,
        "a.csv",
        "name,length,width,quantity,order,edge length 1\ndoor,500,300,1,A,Oak\n",
    );
    succeeds(
        &folder,
        "orders add a.csv --material mdf --thickness 18 --band Oak=2",
    );
    let job = "cut --rack --owed A --sheet 900x900 --guillotine square --kerf 3 --rotations 0 --effort 0.01 --out out";
    for (flag, cut_width) in [("", "298"), ("--band oak=0.5", "299.5")] {
        succeeds(&folder, format!("{job} {flag}").trim());
        let cuts = read(&folder, "out/cuts.csv");
        assert!(cuts.contains(cut_width), "{cuts}");
    }
}

#[test]
fn list_that_is_lowered_to_what_is_cut_lowers_the_book() {
    let folder = shop("lid,200,200,6,,A,\n");
    let cut = format!("cut list.csv --rack --sheet 450x450 {CUTTER} --out out");
    succeeds(&folder, &cut);
    succeeds(&folder, "stock confirm out --sheet 1");
    assert_eq!(counts(&folder, "A"), [4, 2, 0]);
    write(
        &folder,
        "list.csv",
        &format!("{HEADER}lid,200,200,3,,A,\nbase,90,90,1,,B,\n"),
    );
    succeeds(&folder, &cut);
    assert_eq!(counts(&folder, "A"), [4, 0, 0]);
}

#[test]
fn several_torches_pass_over_the_pieces_of_the_rack_that_they_cannot_cut() {
    let folder = workshop();
    let plate = "--material mild-steel --thickness 10";
    let job = format!(
        "cut lug.dxf:4 --post oxyfuel {plate} --torches 2 --torch-spacing 300 --rack --effort 0.01"
    );
    succeeds(&folder, &format!("stock add 900x250 --remnant {plate}"));
    succeeds(&folder, &format!("stock add washer.dxf {plate}"));
    fails(
        &folder,
        &format!("{job} --out out"),
        "that this job can use",
    );

    let said = succeeds(&folder, &format!("{job} --sheet 500x600 --out out --json"));
    assert!(said.contains("not offered 2 narrow sizes"), "{said}");
    let evenly = job.replace("--torch-spacing 300", "--margin 5");
    let said = succeeds(&folder, &format!("{evenly} --out even --json"));
    assert!(said.contains("not offered 1 shaped remnant"), "{said}");
}

#[test]
fn job_off_the_rack_warns_of_pieces_that_the_book_has_as_made() {
    let folder = shop("lid,100,100,3,,A,\n");
    let job = format!("cut list.csv {CUTTER} --sheet 500x500 --json");
    let again = "3 pieces of these orders as cut or planned";
    assert!(!succeeds(&folder, &format!("{job} --out alone")).contains(again));
    succeeds(&folder, &format!("{job} --rack --out booked"));
    assert!(succeeds(&folder, &format!("{job} --out alone")).contains(again));
    // A job that leaves the rack takes its own plan with it.
    assert!(!succeeds(&folder, &format!("{job} --out booked")).contains(again));
}

#[test]
fn scrapped_piece_that_several_torches_cannot_cut_alone_goes_on_waiting() {
    let folder = workshop();
    let torches = "--post oxyfuel --material mild-steel --thickness 10 --torches 2";
    let job = format!("{torches} --sheet 500x500 --rack --effort 0.01");
    succeeds(&folder, &format!("cut lug.dxf:4 {job} --out first"));
    succeeds(&folder, "stock confirm first");
    succeeds(&folder, "stock scrap first 1:1-3");
    let said = succeeds(
        &folder,
        &format!("cut washer.dxf:2 {job} --out next --json"),
    );
    assert!(said.contains("1 of it must go on waiting"), "{said}");
    assert_eq!(json(&said)["nests"][0]["parts"], 4);
}
