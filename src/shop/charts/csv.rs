//! A cut chart as a table for spreadsheets.

use super::cell::Cell;
use super::row::{Context, FREE, ROW_KEYS, Row, all_keys, checked};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::settings::{ChartField, Measure, limits};
use crate::spelling::{folded, is_in};
use crate::table::{Record, Titled, narrowed, plain_number_under};
use crate::words::{csv_text, spreadsheet_text};

/// Each key, then its other titles: in lower case, and with only their letters.
const OTHER_TITLES: [&str; 9] = [
    "thickness thk thick materialthickness",
    "consumable consumables nozzle tip bit",
    "kerf kerfwidth",
    "feed feedrate speed cutspeed cuttingspeed",
    "pierce-delay piercetime delay piercedelaytime",
    "cut-height torchheight standoff",
    "amps current amperage cutamps",
    "volts voltage arcvoltage arcvolts cutvolts",
    "pressure gaspressure",
];
/// Words at the end of a title that only repeat its field's own unit.
const OWN_UNITS: &str = "s sec seconds a v bar psi percent min";
const NEEDED: [&str; 4] = ["material", "thickness", "kerf", "feed"];

struct Column {
    key: String,
    /// If its title gives one.
    unit: Option<Unit>,
}

impl Column {
    /// One that is not known is a free field.
    fn titled(title: &str) -> Self {
        let lower = folded(&title.replace('"', " in ")).replace("ipm", " in ");
        let mut words: Vec<_> = lower
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        while words.len() > 1 && words.pop_if(|last| is_in(OWN_UNITS, last)).is_some() {}
        let unit = words
            .last()
            .filter(|_| words.len() > 1)
            .and_then(|last| Unit::parse(last));
        let letters = words[..words.len() - usize::from(unit.is_some())].concat();
        let other = OTHER_TITLES
            .into_iter()
            .find(|titles| is_in(titles, &letters));
        let known = all_keys()
            .into_iter()
            .find(|key| key.replace('-', "") == letters);
        let key = match known.or(other.and_then(|titles| titles.split(' ').next())) {
            Some(key) => key.into(),
            None => format!("{FREE}{}", title.strip_prefix(FREE).unwrap_or(title)),
        };
        Self { key, unit }
    }

    fn is_known(&self) -> bool {
        !self.key.starts_with(FREE)
    }

    /// What its values stay under, if they are numbers.
    fn limit(&self) -> Option<f64> {
        if self.key == "thickness" {
            return Some(*limits::THICKNESS.end());
        }
        let field = ChartField::named(&self.key)?;
        (field.measure != Measure::Text).then_some(*field.range.end())
    }
}

fn columns(titles: &Record, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Column>> {
    let columns: Vec<_> = titles.texts().map(Column::titled).collect();
    let has = |key: &str| columns.iter().any(|column| column.key == key);
    let mut seen = rustc_hash::FxHashSet::default();
    for (title, column) in titles
        .texts()
        .zip(&columns)
        .filter(|(title, _)| !title.is_empty())
    {
        if !seen.insert(&column.key) {
            return Err(Error::chart(
                format!("two columns give the {}", column.key),
                "rename or remove one of them",
            ));
        }
        if column.is_known() || title.starts_with(FREE) {
            continue;
        }
        let is_slip = |key: &&str| {
            !has(key) && strsim::damerau_levenshtein(&folded(title), key) <= 1 + key.len() / 8
        };
        let help = match all_keys().into_iter().find(is_slip) {
            Some(key) => format!("did you mean `{key}`? If not, call it {FREE}{title}"),
            None if is_in("unit units", &folded(title)) => {
                "put the unit in the titles, as in `kerf (in)`".into()
            }
            None => {
                warnings.push(Diagnostic::caution(text!(
                    "the column {} is kept as a free field, which only a post can use",
                    format!("{title:?}")
                )));
                continue;
            }
        };
        return Err(Error::chart(format!("there is no column {title:?}"), help));
    }
    match NEEDED.into_iter().find(|key| !has(key)) {
        Some(key) => Err(Error::chart(
            format!("no column gives the {key}"),
            format!("add one, and name it `{key}`"),
        )),
        None => Ok(columns),
    }
}

/// A length with no unit is in that of its title, or else in the one that the other titles agree on, or the context's.
pub fn from_csv(text: &str, context: Context, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Row>> {
    let is_known = |title: &str| Column::titled(title).is_known();
    let table = Titled::find(text, 2, is_known).ok_or_else(|| {
        Error::chart(
            "no row names the columns of a cut chart",
            format!("give it at least {}", NEEDED.join(", ")),
        )
    })?;
    let at_header = |error: Error| error.within(table.header.place());
    let columns = columns(&table.header, warnings).map_err(at_header)?;
    let usual = usual_unit(&columns, context.unit).map_err(at_header)?;
    let could_be_a_row =
        |record: &&Record| record.texts().filter(|cell| !cell.is_empty()).count() >= NEEDED.len();
    let above = table.above.iter().filter(could_be_a_row);
    warnings.extend(above.map(Record::left_out_above_header));
    let material = columns.iter().position(|column| column.key == "material");
    let mut read = Vec::new();
    for record in &table.rows {
        if material.is_some_and(|column| record.is_total(column)) {
            warnings.push(record.left_out_as_total());
            continue;
        }
        let row = cells_of(record, &table, &columns, usual)
            .and_then(|cells| Row::read(&cells, context))
            .map_err(|error| error.within(record.place()))?;
        read.push((record.line as usize, row));
    }
    if read.is_empty() {
        return Err(Error::chart(
            "the chart has no rows below its header",
            "add a row for each thickness",
        ));
    }
    checked(read)
}

/// `usual` is the unit of the columns whose titles give none.
fn cells_of(record: &Record, table: &Titled, columns: &[Column], usual: Unit) -> Result<Vec<Cell>> {
    let is_untitled =
        |(place, cell): (usize, &str)| !cell.is_empty() && table.header.text(place).is_empty();
    if record.texts().enumerate().any(is_untitled) {
        return Err(Error::chart(
            "it has more cells than the header",
            "use a point for decimals, and give every column a title",
        ));
    }
    let mut cells = Vec::new();
    for (column, written) in columns.iter().zip(record.texts()) {
        let refusal = |help| Error::chart(format!("the {} is {written:?}", column.key), help);
        let text = match column.limit() {
            Some(limit) => {
                plain_number_under(written, table.is_point_decimal(), limit).map_err(refusal)?
            }
            // A list's materials are read so too, and must find their rows.
            None if column.key == "material" => narrowed(written),
            None => written.into(),
        };
        cells.push(Cell::new(&column.key, &text, column.unit.unwrap_or(usual)));
    }
    Ok(cells)
}

fn usual_unit(columns: &[Column], otherwise: Unit) -> Result<Unit> {
    let mut named = columns
        .iter()
        .filter(|column| column.is_known())
        .filter_map(|column| column.unit);
    let Some(first) = named.next() else {
        return Ok(otherwise);
    };
    let is_length =
        |key: &str| key == "thickness" || ChartField::named(key).is_some_and(ChartField::has_unit);
    let bare = columns
        .iter()
        .find(|column| column.unit.is_none() && is_length(&column.key));
    match bare.filter(|_| named.any(|unit| unit != first)) {
        Some(Column { key, .. }) => Err(Error::chart(
            format!("the titles name several units, and that of the {key} none"),
            format!("write `{key} (in)` or `{key} (mm)`"),
        )),
        None => Ok(first),
    }
}

pub fn to_csv(chart: &[Row], unit: Unit) -> String {
    let cell = |text: String| {
        if text.parse::<f64>().is_ok() {
            text
        } else {
            spreadsheet_text(&text)
        }
    };
    csv_text(
        table(chart, unit)
            .into_iter()
            .map(|line| line.into_iter().map(cell).collect()),
    )
}

/// The titles, each with its unit, and then the rows. It has the columns that any row has.
pub fn table(chart: &[Row], unit: Unit) -> Vec<Vec<String>> {
    let cells: Vec<_> = chart.iter().map(|row| row.cells(unit)).collect();
    let used: std::collections::BTreeSet<_> = cells
        .iter()
        .flatten()
        .map(|(key, _)| key.as_str())
        .collect();
    let is_wanted =
        |key: &&str| used.contains(key) || NEEDED.contains(key) || ROW_KEYS[1..].contains(key);
    let free = used.iter().copied().filter(|key| key.starts_with(FREE));
    let keys: Vec<_> = all_keys()
        .into_iter()
        .filter(is_wanted)
        .chain(free)
        .collect();
    let title = |key: &&str| match ChartField::named(key).map(|field| field.measure) {
        Some(Measure::Feed) => format!("{key} ({}/min)", unit.symbol()),
        measure if measure == Some(Measure::Length) || *key == "thickness" => {
            format!("{key} ({})", unit.symbol())
        }
        _ => key.to_string(),
    };
    let line = |(row, cells): (&Row, &Vec<(String, String)>)| {
        let cell = |key: &&str| {
            cells
                .iter()
                .find(|(own, _)| own == key)
                .map(|(_, text)| text.clone())
                .unwrap_or_default()
        };
        [row.process.to_string()]
            .into_iter()
            .chain(keys.iter().map(cell))
            .collect()
    };
    let titles = ["process".into()]
        .into_iter()
        .chain(keys.iter().map(title))
        .collect();
    [titles]
        .into_iter()
        .chain(chart.iter().zip(&cells).map(line))
        .collect()
}
