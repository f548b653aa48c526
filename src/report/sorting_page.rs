//! The sorting list: a page for each customer, which says where the pieces of each order lie.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::panel_marks::bands_in_words;
use super::paper::{Paper, html_row, size_of, table};
use super::pen::escaped;
use super::pieces::numbers;
use super::thumbnails::{thumbnail, thumbnails};
use crate::model::{Layout, Part};
use crate::settings::Cutting;
use crate::words::count;

const STYLE: &str = include_str!("sorting_page.css");
const TITLES: [&str; 5] = ["Part", "Size", "Due", "Quantity", "Sheet and numbers"];

/// The places of some parts in the job, by the number of their order.
type Orders<'a> = BTreeMap<&'a str, Vec<usize>>;

/// `None` if no part belongs to an order. `cutting` has the parts as they are placed.
pub fn sorting_page(stock: &str, cutting: &Cutting, layout: &Layout) -> Option<String> {
    let mut customers = BTreeMap::<&str, Orders>::new();
    for (index, part) in cutting.parts.iter().enumerate() {
        let line = part.line.as_ref();
        let orders = customers
            .entry(line.map_or("", |line| &line.customer))
            .or_default();
        orders
            .entry(line.map_or("", |line| &line.number))
            .or_default()
            .push(index);
    }
    if cutting.parts.iter().all(|part| part.line.is_none()) {
        return None;
    }
    let paper = Paper {
        title: "Sorting list",
        subject: stock,
        naming: &cutting.naming,
    };
    let places = places(layout);
    let order = |(number, parts): (&&str, &Vec<usize>)| {
        let line = |&index: &usize| {
            let part = &cutting.parts[index];
            part_row(index, cutting, &places[part.id.as_str()])
        };
        let pieces = parts.iter().map(|&index| cutting.parts[index].quantity);
        let name = match *number {
            "" => "No order number".into(),
            number => format!("Order {}", escaped(number)),
        };
        format!(
            "<h2>{name}: {}</h2>\n{}",
            count(pieces.sum(), "piece"),
            table(
                "sorting",
                &TITLES,
                &parts.iter().map(line).collect::<String>()
            )
        )
    };
    let unnamed = customers.remove("").map(|orders| ("No customer", orders));
    let mut body = thumbnails(&cutting.parts);
    for (customer, orders) in customers.into_iter().chain(unnamed) {
        let tables: String = orders.iter().map(order).collect();
        body += &paper.section(&escaped(customer), &tables);
    }
    Some(paper.page(STYLE, &body))
}

fn part_row(index: usize, cutting: &Cutting, places: &[String]) -> String {
    let part = &cutting.parts[index];
    let bands = bands_in_words(part).into_iter();
    let bands: String = bands
        .map(|line| format!("<br>{}", escaped(&line)))
        .collect();
    let due = part.line.as_ref().and_then(|line| line.due);
    html_row([
        format!(
            "<div>{}<span><b>{}</b>{bands}</span></div>",
            thumbnail(index),
            escaped(part.name())
        ),
        size_of(part, cutting.ruler()),
        due.map_or("–".into(), |due| due.to_string()),
        quantity(part),
        places.join("<br>"),
    ])
}

/// With that of the whole order, if this nest holds only some of it.
fn quantity(part: &Part) -> String {
    match part.line.as_ref().and_then(|line| line.quantity) {
        Some(ordered) if ordered > part.quantity => format!("{} of {ordered}", part.quantity),
        _ => part.quantity.to_string(),
    }
}

/// For each part, a line for each sheet that has it.
fn places(layout: &Layout) -> FxHashMap<&str, Vec<String>> {
    let mut places = FxHashMap::<_, Vec<_>>::default();
    for (number, sheet) in (1..).zip(&layout.sheets) {
        let times = match sheet.repeat {
            1 => String::new(),
            times => format!(", cut {times} times"),
        };
        for (part, pieces) in numbers(sheet) {
            let line = format!("<b>Sheet {number}{times}:</b> {}", in_runs(&pieces));
            places.entry(part).or_default().push(line);
        }
    }
    places
}

/// As in "1–4, 7".
fn in_runs(sorted: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}–{last}"),
        [first, second] => format!("{first}, {second}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<_> = sorted.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    runs.join(", ")
}
