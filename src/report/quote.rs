//! A quote as a page for the customer, which shows no costs, and all quotes as a table for the shop, which does.

use super::paper::{Paper, facts, html_row, joined, lengths, row, table};
use super::pen::escaped;
use crate::model::{Cents, LineCosts, Price, Quote, QuoteLine};
use crate::settings::{Naming, Rates};
use crate::words::{Ruler, csv_text, fixed, number, spreadsheet_text};

const STYLE: &str = include_str!("quote.css");
/// The first row of the table starts so.
pub const QUOTE_TITLES: &str = "customer,order,kind,part,stock,quantity,discount,each,amount";

pub fn quote_page(quote: &Quote, naming: &Naming, rates: &Rates, ruler: Ruler) -> String {
    let paper = Paper {
        title: "Quote",
        subject: &joined([Some(quote.customer.clone()), Some(quote.order.clone())]),
        naming,
    };
    let priced = |title: &str| match &rates.currency {
        Some(currency) => format!("{title} ({currency})"),
        None => title.into(),
    };
    let sum = |name: &str, amount: Cents| {
        row([
            name.into(),
            String::new(),
            String::new(),
            String::new(),
            amount.to_string(),
        ])
    };
    let lines = quote.lines.iter().map(|line| line_row(line, ruler));
    let charges = quote.charges.iter().map(|own| sum(own.name, own.amount));
    let rows: String = lines
        .chain(charges)
        .chain([sum("Total", quote.total)])
        .collect();
    let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
    let text = |class: &str, text: &Option<String>| {
        let shown = text
            .as_deref()
            .map(|text| text.lines().map(escaped).collect::<Vec<_>>().join("<br>"));
        shown
            .map(|shown| format!("<p class=\"{class}\">{shown}</p>\n"))
            .unwrap_or_default()
    };
    let body = [
        text("letterhead", &rates.letterhead),
        facts([
            ("For", given(&quote.customer)),
            ("Order", given(&quote.order)),
            ("Date", naming.date.map(String::from)),
        ]),
        table(
            "quote",
            &[
                "Part",
                "Size",
                "Quantity",
                &priced("Each"),
                &priced("Amount"),
            ],
            &rows,
        ),
        text("terms", &rates.terms),
    ];
    paper.page(STYLE, &paper.section("Quote", &body.concat()))
}

fn line_row(line: &QuoteLine, ruler: Ruler) -> String {
    let discount = line.price.discount;
    let about = joined([
        Some(line.stock.clone()),
        line.due.map(|due| format!("due {due}")),
        (discount > 0.0).then(|| format!("with {}% off", number(100.0 * discount))),
    ]);
    let offer = |own: &Price| Some(format!("from {}: {} each", own.quantity, own.each));
    let notes = [
        about,
        line.bands.join(", "),
        joined(line.breaks.iter().map(offer)),
    ];
    let notes = notes.iter().filter(|note| !note.is_empty());
    let notes: String = notes
        .map(|note| format!("<div class=\"note\">{}</div>", escaped(note)))
        .collect();
    html_row([
        format!("<b>{}</b>{notes}", escaped(&line.part)),
        lengths(&line.size, ruler),
        line.price.quantity.to_string(),
        line.price.each.to_string(),
        line.total.to_string(),
    ])
}

/// Each order has a row for each of its lines and charges, and then one for their total.
pub fn quote_table(quotes: &[Quote]) -> String {
    let costs = LineCosts::NAMES.map(|name| format!("{name}_cost"));
    let titles: Vec<_> = QUOTE_TITLES
        .split(',')
        .map(String::from)
        .chain(costs)
        .collect();
    let mut rows = vec![titles.clone()];
    for quote in quotes {
        let row = |kind: &str, name: &str, stock: &str, price: [String; 3], amount: Cents| {
            let texts = [&quote.customer, &quote.order, kind, name, stock].map(spreadsheet_text);
            [&texts[..], &price, &[amount.to_string()]].concat()
        };
        for line in &quote.lines {
            let Price {
                quantity,
                discount,
                each,
            } = line.price;
            let price = [
                quantity.to_string(),
                number(100.0 * discount),
                each.to_string(),
            ];
            let mut own = row("line", &line.part, &line.stock, price, line.total);
            own.extend(line.costs.all().map(|cost| fixed(cost, 2)));
            rows.push(own);
        }
        let charges = quote.charges.iter();
        rows.extend(charges.map(|own| row("charge", own.name, "", Default::default(), own.amount)));
        rows.push(row("total", "", "", Default::default(), quote.total));
    }
    rows.iter_mut()
        .for_each(|row| row.resize(titles.len(), String::new()));
    csv_text(rows)
}
