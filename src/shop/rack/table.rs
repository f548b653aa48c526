//! The rack as CSV, for spreadsheets and for moving it.

use csv::StringRecord;

use super::database::StockEntry;
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::error::{Error, Result};
use crate::model::{Unit, material_name, parse_length};
use crate::table::{MOST_TITLES, SEPARATORS, rows};
use crate::words::{csv_text, spreadsheet_text};

const TITLES: [&str; 9] = [
    "label",
    "material",
    "thickness",
    "width",
    "height",
    "count",
    "price",
    "remnant",
    "shape",
];

pub fn to_table(entries: &[StockEntry]) -> String {
    let row = |entry: &StockEntry| {
        let shape = serde_json::to_string(&entry.form)
            .ok()
            .filter(|_| !entry.form.is_plain());
        let count = entry
            .count
            .map_or_else(|| "any".into(), |count| count.to_string());
        let mut row = vec![
            spreadsheet_text(&entry.label),
            spreadsheet_text(&entry.material),
        ];
        row.extend([entry.thickness, entry.width, entry.height].map(|length| length.to_string()));
        row.extend([
            count,
            entry
                .price
                .map(|price| price.to_string())
                .unwrap_or_default(),
            if entry.remnant { "yes" } else { "no" }.into(),
            shape.unwrap_or_default(),
        ]);
        row
    };
    csv_text(std::iter::once(TITLES.map(String::from).to_vec()).chain(entries.iter().map(row)))
}

/// Undoes [`spreadsheet_text`].
fn unwrapped(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell)
}

fn help() -> Text {
    text!(
        "the columns are {}{cli:; `kerfline stock export` writes an example}",
        TITLES.join(", ")
    )
}

/// The separator, line and titles of the first row that names the most columns.
fn header(text: &str) -> Result<(u8, u64, Vec<String>)> {
    let lower = |row: StringRecord| {
        row.iter()
            .map(|title| title.to_lowercase().replace("quantity", "count"))
            .collect()
    };
    let known = |titles: &Vec<String>| {
        TITLES
            .iter()
            .filter(|title| titles.iter().any(|own| own == *title))
            .count()
    };
    let candidates = |separator| {
        rows(text, separator, unwrapped)
            .take(MOST_TITLES)
            .map(move |(line, row)| (separator, line, lower(row)))
    };
    let best = SEPARATORS
        .into_iter()
        .flat_map(candidates)
        .max_by_key(|(_, line, titles)| (known(titles), !line));
    best.filter(|(.., titles)| known(titles) > 0)
        .ok_or_else(|| Error::rack("no row names the rack's columns", help()))
}

/// The titles that mean nothing here.
fn unused(titles: &[String]) -> Result<Vec<&String>> {
    let times = |title: &str| titles.iter().filter(|own| *own == title).count();
    if let Some(twin) = TITLES.iter().find(|title| times(title) > 1) {
        return Err(Error::rack(
            format!("two columns give the {twin}"),
            "rename or remove one of them",
        ));
    }
    if times("unit") + times("units") > 0 {
        return Err(Error::rack(
            "a column of units is not read",
            "remove it, and write sizes in inches as 48in",
        ));
    }
    Ok(titles
        .iter()
        .filter(|title| !title.is_empty() && !TITLES.contains(&title.as_str()))
        .collect())
}

pub fn from_table(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Vec<StockEntry>> {
    let (separator, first, titles) = header(text)?;
    let at = |line: u64| move |error: Error| error.within(Place::of_line(line as usize));
    let unused = unused(&titles).map_err(at(first))?;
    warnings.extend(unused.iter().map(|title| {
        Diagnostic::no_effect(text!("the column {} is not used", format!("{title:?}")))
    }));
    let entry = |row: &StringRecord| {
        let cell = |title: &str| {
            titles
                .iter()
                .zip(row)
                .find(|(own, _)| *own == title)
                .map_or("", |(_, cell)| cell)
        };
        let bad = |title: &str| Error::rack(format!("the {title} is {:?}", cell(title)), help());
        // Where commas do not part the cells, they may be decimal. Either mark before three digits may be for thousands.
        let number = |title: &str| match cell(title).rsplit_once([',', '.']) {
            _ if separator == b',' => cell(title).into(),
            Some((whole, end)) if whole != "0" && end.len() == 3 && end.parse::<u32>().is_ok() => {
                String::new()
            }
            _ => cell(title).replace(',', "."),
        };
        let length =
            |title: &str| parse_length(&number(title), Unit::Millimetre).ok_or_else(|| bad(title));
        let entry = StockEntry {
            origin: None,
            label: cell("label").into(),
            material: material_name(cell("material")),
            thickness: length("thickness")?,
            width: length("width")?,
            height: length("height")?,
            form: if cell("shape").is_empty() {
                Default::default()
            } else {
                serde_json::from_str(cell("shape")).map_err(|_| bad("shape"))?
            },
            count: (!cell("count").eq_ignore_ascii_case("any"))
                .then(|| {
                    cell("count")
                        .trim_end_matches(".0")
                        .parse()
                        .map_err(|_| bad("count"))
                })
                .transpose()?,
            price: (!cell("price").is_empty())
                .then(|| number("price").parse().map_err(|_| bad("price")))
                .transpose()?,
            remnant: ["", "no", "false", "0", "yes", "true", "1"]
                .iter()
                .position(|word| word.eq_ignore_ascii_case(cell("remnant")))
                .ok_or_else(|| bad("remnant"))?
                > 3,
        };
        if row.iter().skip(titles.len()).any(|extra| !extra.is_empty()) {
            return Err(Error::rack(
                "it has more cells than the header",
                "use a point for decimals",
            ));
        }
        entry.check().map(|()| entry)
    };
    let mut entries = Vec::new();
    for (line, row) in rows(text, separator, unwrapped) {
        if line > first {
            entries.push(entry(&row).map_err(at(line))?);
        } else if line < first && !row[0].starts_with("sep=") {
            warnings.push(
                Diagnostic::left_out(text!("left out, as it stands above the header"))
                    .within(Place::of_line(line as usize)),
            );
        }
    }
    Ok(entries)
}
