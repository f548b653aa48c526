//! A full order book, listed and searched.

use std::path::Path;

use crate::case::{Bar, Case, write};
use crate::run::{Memory, run};

const ORDERS: usize = 10_000;
const LINES_IN_AN_ORDER: usize = 3;

pub fn cases() -> Vec<Case> {
    let quick = |name, prepare| Case {
        name,
        prepare,
        size: ORDERS,
        bar: Bar::Within(0.2),
    };
    vec![
        quick("orders list: all", all),
        quick("orders list: a customer", by_customer),
        quick("orders list: a part", by_part),
        Case {
            name: "orders add",
            prepare: add,
            size: ORDERS / 10,
            bar: Bar::Linear,
        },
    ]
}

fn add(folder: &Path, orders: usize) -> String {
    let row = |line: usize| {
        let order = line / LINES_IN_AN_ORDER;
        let due = format!("2027-{:02}-{:02}", 1 + order % 12, 1 + order % 28);
        format!(
            "plate {line},{},80,4,Customer {},PO-{order},{due}\n",
            100 + line % 300,
            order % 700
        )
    };
    let rows: String = (0..orders * LINES_IN_AN_ORDER).map(row).collect();
    write(
        folder,
        "orders.csv",
        &format!("name,length,width,quantity,customer,order,due\n{rows}"),
    );
    "orders add orders.csv --material mild-steel --thickness 3".into()
}

fn all(folder: &Path, orders: usize) -> String {
    let added = run(folder, &add(folder, orders), Memory::Free);
    added.succeeded().expect("the orders are entered");
    "orders list".into()
}

fn by_customer(folder: &Path, orders: usize) -> String {
    all(folder, orders) + " customer 699"
}

fn by_part(folder: &Path, orders: usize) -> String {
    all(folder, orders) + " plate 29999"
}
