//! Remnants, mixed stock and the rack.

use super::*;

const STEEL: &str = "--material mild-steel --thickness 3";

fn cut(folder: &TempDir, arguments: &str) -> Value {
    succeeds(
        folder,
        &format!("cut {arguments} {PLASMA} --effort 0.2 --out out"),
    );
    json(&read(folder, "out/layout.json"))
}

fn sheets(layout: &Value) -> &[Value] {
    layout["sheets"].as_array().unwrap()
}

/// Repeats included.
fn placed(layout: &Value, part: &str) -> u64 {
    let on = |sheet: &Value| {
        sheet["placements"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|at| at["part"] == part)
            .count() as u64
    };
    sheets(layout)
        .iter()
        .map(|sheet| on(sheet) * sheet["repeat"].as_u64().unwrap())
        .sum()
}

fn rack(folder: &TempDir) -> Value {
    json(&succeeds(folder, "stock list --json"))
}

#[test]
fn offcut_of_one_job_serves_the_next() {
    let folder = workshop();
    succeeds(&folder, &format!("stock add 2000x1000:3@120 {STEEL}"));
    let before = rack(&folder);
    let first = cut(&folder, "flange.dxf:8 --rack --offcuts shapes");
    assert_eq!(sheets(&first)[0]["label"], "S1");
    let offcut = sheets(&first)[0]["offcut_labels"][0].as_str().unwrap();
    assert_eq!(rack(&folder), before);
    assert!(succeeds(&folder, "stock confirm out").contains(&format!("booked    {offcut}")));
    assert_eq!(rack(&folder)[0]["count"], 2);

    // Posting the plan again does not make it another job.
    succeeds(&folder, "post out/layout.json --order travel --out again");
    fails(&folder, "stock confirm again", "was confirmed at");

    let next = cut(&folder, "bracket.dxf:6 --rack");
    assert_eq!(
        (sheets(&next).len(), &sheets(&next)[0]["label"]),
        (1, &offcut.into())
    );
    succeeds(&folder, "stock undo again");
    assert_eq!(rack(&folder), before);
    fails(
        &folder,
        "stock confirm out",
        &format!("too few of {offcut}"),
    );
}

#[test]
fn like_jobs_in_two_folders_are_each_confirmed() {
    let folder = workshop();
    succeeds(&folder, &format!("stock add 300x300:3 {STEEL}"));
    for out in ["a", "b"] {
        succeeds(
            &folder,
            &format!("cut lug.dxf --rack --offcuts none {PLASMA} --effort 0.01 --out {out}"),
        );
    }
    for out in ["a", "b"] {
        succeeds(&folder, &format!("stock confirm {out}"));
    }
    assert_eq!(rack(&folder)[0]["count"], 1);
}

#[test]
fn rack_moves_whole_through_its_table() {
    let folder = workshop();
    succeeds(&folder, &format!("stock add 96x48in:any@99.5 {STEEL}"));
    succeeds(
        &folder,
        &format!("stock add stock/remnant.dxf --label Bay-2 {STEEL}"),
    );
    succeeds(&folder, "stock export rack.csv");
    succeeds(&folder, "stock import rack.csv --rack-file new.sqlite");
    assert_eq!(
        json(&succeeds(
            &folder,
            "stock list --json --rack-file new.sqlite"
        )),
        rack(&folder)
    );
    fails(
        &folder,
        "stock export config/rack.sqlite",
        "would overwrite it",
    );
    fails(
        &folder,
        "stock list --rack-file job.csv",
        "job.csv: the rack cannot be used",
    );
    fails(&folder, "stock remove S9", "nothing labelled");
    is_refused(
        &folder,
        "lug.dxf --rack --post linuxcnc --material stainless --thickness 2",
        &["holds no stainless"],
    );
}

#[test]
fn cheapest_sheets_are_chosen_within_their_counts() {
    let folder = workshop();
    write(
        &folder,
        "lids.csv",
        "name,width,height,quantity\nlid,480,480,6\n",
    );
    let widths = |stock: &str| {
        let layout = cut(&folder, &format!("lids.csv {stock}"));
        let of = |sheet: &Value| {
            vec![
                sheet["width"].as_f64().unwrap() as u32;
                sheet["repeat"].as_u64().unwrap() as usize
            ]
        };
        let mut widths: Vec<_> = sheets(&layout).iter().flat_map(of).collect();
        widths.sort_unstable();
        widths
    };
    assert_eq!(
        widths("--sheet 2000x1000@100 --sheet 1000x1000@45 --sheet 500x1000@30"),
        [500, 1000]
    );
    assert_eq!(
        widths("--sheet 2000x1000@70 --sheet 1000x1000@45 --sheet 500x1000@30"),
        [2000]
    );
    assert_eq!(
        widths("--sheet 2000x1000@100 --sheet 1000x1000@45 --sheet 500x1000:1@5"),
        [500, 1000]
    );
}

#[test]
fn fillers_use_the_room_but_open_no_sheet() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "file,quantity,filler\nflange.dxf,3,\nlug.dxf,500,yes\n",
    );
    let layout = cut(&folder, "list.csv --sheet 500x400");
    assert_eq!((sheets(&layout).len(), placed(&layout, "flange")), (1, 3));
    assert!((5..500).contains(&placed(&layout, "lug")));
}

#[test]
fn on_one_sheet_priority_goes_before_value() {
    let folder = workshop();
    let counts = |priority: &str| {
        write(
            &folder,
            "list.csv",
            &format!(
                "name,width,height,quantity,value,priority\nbig,380,380,1,5,{priority}\nsmall,180,180,9,2,\n"
            ),
        );
        let layout = cut(&folder, "list.csv --sheet 400x400 --goal value");
        [placed(&layout, "big"), placed(&layout, "small")]
    };
    assert_eq!([counts(""), counts("1")], [[0, 4], [1, 0]]);
}

#[test]
fn large_order_is_met_exactly_by_few_programs() {
    let folder = workshop();
    let layout = cut(&folder, "flange.dxf:1003 gusset.dxf:2501 --sheet 600x500");
    assert_eq!(
        (placed(&layout, "flange"), placed(&layout, "gusset")),
        (1003, 2501)
    );
    assert!(sheets(&layout).len() <= 8, "{}", sheets(&layout).len());
}

#[test]
fn replay_shows_that_keeping_offcuts_pays() {
    let folder = workshop();
    write(
        &folder,
        "order.csv",
        "name,width,height,quantity\nlid,300,980,1\n",
    );
    let orders = "order.csv order.csv order.csv --sheet 1000x1000@100 --effort 0.02 --json";
    let costs = |flags: &str| {
        let outcomes = json(&succeeds(&folder, &format!("stock replay {orders}{flags}")));
        outcomes
            .as_array()
            .unwrap()
            .iter()
            .map(|outcome| outcome["cost"].as_f64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(costs(""), [300.0, 100.0]);
    // Two offcuts go back at 150 each, which the cost model sees to be a loss.
    assert_eq!(costs(" --return-cost 150"), [300.0, 400.0, 300.0]);
    assert!(!folder.path().join("config").exists());
}

/// A plate of 1500 by 1000 whose left part has rows of 50 holes, 20 mm apart and 4 across.
fn write_perforated(folder: &TempDir, name: &str, rows: usize) {
    let pitch = 1000.0 / rows.max(50) as f64;
    let circle = |i: usize| {
        let x = 10.0 + pitch * (i / 50) as f64;
        let y = 10.0 + 20.0 * (i % 50) as f64;
        format!("0\nCIRCLE\n8\n0\n10\n{x}\n20\n{y}\n40\n2\n")
    };
    let holes: String = (0..50 * rows).map(circle).collect();
    let plate = "0\nLWPOLYLINE\n8\n0\n90\n4\n70\n1\n10\n0\n20\n0\n10\n1500\n20\n0\n10\n1500\n20\n1000\n10\n0\n20\n1000\n";
    write(
        folder,
        name,
        &format!("0\nSECTION\n2\nENTITIES\n{plate}{holes}0\nENDSEC\n0\nEOF\n"),
    );
}

#[test]
fn parts_lie_just_past_two_thousand_holes() {
    let folder = workshop();
    write_perforated(&folder, "sieve.dxf", 40);
    write(
        &folder,
        "lids.csv",
        "name,width,height,quantity\nlid,100,100,6\n",
    );
    let layout = cut(
        &folder,
        "lids.csv --sheet sieve.dxf --units mm --margin 5 --rotations 0",
    );
    let placements = sheets(&layout)[0]["placements"].as_array().unwrap();
    assert_eq!(placements.len(), 6);
    // The last holes reach to 792, and the margin is 5.
    assert!(
        placements
            .iter()
            .all(|at| (796.0..810.0).contains(&at["x"].as_f64().unwrap())),
        "{placements:?}"
    );
}

#[test]
fn remnant_with_too_many_holes_is_refused_with_the_limit() {
    let folder = workshop();
    write_perforated(&folder, "sieve.dxf", 101);
    let words = ["5050 holes and keep-out zones, and the limit is 5000"];
    is_refused(
        &folder,
        &format!("lug.dxf --sheet sieve.dxf --units mm {PLASMA}"),
        &words,
    );
}

#[test]
fn too_many_zones_are_refused_with_the_limit() {
    let zones: String = (0..501)
        .map(|i| format!("--keep-out {},500,2x2 ", 4 * i))
        .collect();
    let words = ["501 keep-out zones, and the limit is 500"];
    is_refused(
        &workshop(),
        &format!("lug.dxf --sheet 2500x1250 {zones}{PLASMA}"),
        &words,
    );
}

#[test]
fn sheet_that_would_take_too_many_parts_is_refused_with_the_limit() {
    let folder = workshop();
    write(
        &folder,
        "one.csv",
        "name,width,height,quantity\nchip,3,3,1\n",
    );
    write(
        &folder,
        "fillers.csv",
        "name,width,height,quantity,filler\nlid,90,90,1,no\nchip,3,3,900000,yes\n",
    );
    let laser = "--sheet 3000x1500 --post grbl-laser --kerf 0.2 --feed 900 --gap 1";
    // Each chip takes 4 by 4.
    is_refused(
        &folder,
        &format!("one.csv --goal fill {laser}"),
        &["about 281250 parts, and the limit is 50000"],
    );
    for job in [
        "one.csv:900000",
        "one.csv:900000 --goal value",
        "one.csv --goal fill --guillotine square",
        "fillers.csv",
    ] {
        is_refused(&folder, &format!("{job} {laser}"), &["the limit is 50000"]);
    }
    let chip = r#"{"id": "chip", "quantity": 1, "width": 3, "height": 3}"#;
    write(
        &folder,
        "a.json",
        &format!(r#"{{"sheets": [{{"width": 3000, "height": 1500}}], "items": [{chip}]}}"#),
    );
    fails(
        &folder,
        "nest a.json --goal fill --out b.json",
        "about 500000 parts, and the limit is 200000",
    );
}

#[test]
fn planning_of_many_parts_is_announced_after_the_search() {
    let folder = workshop();
    write(
        &folder,
        "chips.csv",
        "name,width,height,quantity\nchip,3,3,1000\n",
    );
    let laser = "--post grbl-laser --kerf 0.2 --feed 900 --effort 0.01";
    let output = kerfline(
        &folder,
        &format!("cut chips.csv --sheet 400x400 {laser} --out out"),
    );
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("planning and checking the cuts of 1000 parts")
    );
}
