//! Three customers' orders on shared plates: a quote, a flame-out, a scrapped piece, a hot job and the re-cut.

use std::collections::BTreeMap;
use std::process::Command;

use super::*;

/// As `samples/orders.csv` has them, and the hot job.
const ORDERED: [(&str, &str, i64); 5] = [
    ("4471", "gusset", 10),
    ("PO-17", "flange", 4),
    ("PO-17", "gusset", 14),
    ("PO-99", "washer", 3),
    ("V-9", "lug", 16),
];

fn layout(folder: &TempDir, job: &str) -> Value {
    json(&read(folder, &format!("{job}/layout.json")))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The order and the name of a placement's part.
fn line_of(layout: &Value, at: &Value) -> [String; 2] {
    let part = list(&layout["parts"])
        .iter()
        .find(|part| part["id"] == at["part"]);
    [&at["order"], &part.unwrap()["line"]["name"]].map(|own| own.as_str().unwrap().into())
}

/// Gives a restart's folder a layout of the pieces after the one that was stopped, which it claims to cut whole.
fn claim_the_rest(folder: &TempDir, whole: &Value, stopped: usize) {
    let program = listing(folder, "rest")
        .into_iter()
        .find(|name| name.ends_with(".ngc"));
    let mut claimed = whole.clone();
    let mut sheet = whole["sheets"][0].clone();
    let rest = list(&sheet["placements"])[stopped + 1..].to_vec();
    for part in claimed["parts"].as_array_mut().unwrap() {
        part["quantity"] = rest
            .iter()
            .filter(|at| at["part"] == part["id"])
            .count()
            .into();
    }
    sheet["placements"] = rest.into();
    sheet["program"] = program.unwrap().into();
    claimed["sheets"] = vec![sheet].into();
    write(folder, "rest/layout.json", &claimed.to_string());
}

/// Returns the folders of all the programs that were run.
fn work_the_orders(folder: &TempDir) -> [&'static str; 5] {
    let job = format!("--rack {PLASMA} --effort 0.02");
    succeeds(
        folder,
        "stock add 700x500:10@40 --material mild-steel --thickness 3",
    );
    let quoted = json(&succeeds(
        folder,
        &format!("quote orders.csv {job} --hourly-rate 90 --json"),
    ));
    let orders: Vec<_> = list(&quoted["quotes"])
        .iter()
        .map(|own| &own["order"])
        .collect();
    assert_eq!(orders, ["PO-17", "4471", "V-9"]);
    assert_eq!(succeeds(folder, "orders list --all --json").trim(), "[]");

    succeeds(folder, &format!("cut orders.csv {job} --out monday"));
    let monday = layout(folder, "monday");
    let first = list(&monday["sheets"][0]["placements"]);
    assert!(first.iter().any(|at| at["order"] != first[0]["order"]));
    assert_eq!(first.iter().filter(|at| at["order"] == "4471").count(), 10);

    // The torch goes out in a piece's second contour, and the new pierce spoils it. An earlier one is not cut through.
    let stopped = 1 + first[1..]
        .iter()
        .position(|at| at["part"] != "gusset" && at["part"] != "gusset (2)")
        .unwrap();
    let spoilt = &first[stopped];
    let again = "post monday/layout.json";
    succeeds(
        folder,
        &format!("{again} --from 1:{}.2 --out rest", spoilt["piece"]),
    );
    claim_the_rest(folder, &monday, stopped);
    succeeds(
        folder,
        &format!("{again} --only 1:{} --out only", first[0]["piece"]),
    );
    succeeds(
        folder,
        &format!("stock confirm monday --sheet 1 --scrap {}", spoilt["piece"]),
    );

    let last = list(&monday["sheets"]).len();
    let hot = "washer.dxf:3 --customer Acme --order-number PO-99 --owed none";
    succeeds(
        folder,
        &format!("cut {hot} {job} --around monday:{last} --out hot"),
    );
    succeeds(folder, "stock confirm hot");
    succeeds(folder, "stock confirm monday");
    let dropped = &monday["sheets"][last - 1]["placements"][0];
    succeeds(
        folder,
        &format!("stock scrap monday {last}:{}", dropped["piece"]),
    );
    let open = json(&succeeds(folder, "orders list --json"));
    assert_eq!(
        list(&open)
            .iter()
            .map(|own| own["waiting"].as_u64().unwrap())
            .sum::<u64>(),
        2
    );

    succeeds(folder, &format!("cut --owed scrapped {job} --out tuesday"));
    succeeds(folder, "stock confirm tuesday");

    let mut on_the_pallets = BTreeMap::<_, i64>::new();
    for own in ["monday", "hot", "tuesday"].map(|name| layout(folder, name)) {
        for sheet in list(&own["sheets"]) {
            for at in list(&sheet["placements"]) {
                *on_the_pallets.entry(line_of(&own, at)).or_default() +=
                    sheet["repeat"].as_i64().unwrap();
            }
        }
    }
    for at in [spoilt, dropped] {
        *on_the_pallets.entry(line_of(&monday, at)).or_default() -= 1;
    }
    let ordered =
        ORDERED.map(|(order, name, quantity)| ([order, name].map(String::from), quantity));
    assert_eq!(on_the_pallets, BTreeMap::from(ordered));
    ["monday", "rest", "only", "hot", "tuesday"]
}

#[test]
fn every_order_ends_with_exactly_its_quantity() {
    let folder = workshop();
    work_the_orders(&folder);
    for (order, name, quantity) in ORDERED {
        let shown = json(&succeeds(&folder, &format!("orders show {order} --json")));
        let line = list(&shown["order"]["lines"])
            .iter()
            .find(|line| line["name"] == name);
        let counts = ["ordered", "cut", "owed"].map(|key| line.unwrap()[key].as_i64().unwrap());
        assert_eq!(counts, [quantity, quantity, 0], "{order} {name}");
    }
    fails(
        &folder,
        &format!("cut orders.csv --rack {PLASMA} --out more"),
        "cut or planned already",
    );
}

#[test]
#[ignore = "needs the judge, which JUDGE names"]
fn every_program_of_the_story_passes_the_judge() {
    let folder = workshop();
    for name in work_the_orders(&folder) {
        let mut judge = Command::new(std::env::var_os("JUDGE").expect("JUDGE is set"));
        let output = judge
            .arg("cut")
            .arg(folder.path().join(name))
            .arg("--plasma")
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{name}: {}",
            String::from_utf8_lossy(&output.stdout)
        );
    }
}
