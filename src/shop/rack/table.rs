//! The rack as CSV, for spreadsheets and for moving it.

use super::database::StockEntry;
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{Aliases, Form, Unit, material_name};
use crate::settings::limits;
use crate::settings::values::{self, Parsed};
use crate::spelling::words;
use crate::table::{Record, Titled, narrowed, plain_number, plain_number_under};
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

const LENGTHS: [&str; 3] = ["thickness", "width", "height"];
const NEEDED: [&str; 5] = ["material", "thickness", "width", "height", "count"];
/// The sheets that shops buy in inches are no longer and no thicker than this.
const LONGEST_IN_INCHES: f64 = 240.0;
const THICKEST_IN_INCHES: f64 = 1.5;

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

/// A length with no unit is in that of its title, or else in millimetres.
pub fn from_table(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Vec<StockEntry>> {
    let is_known = |title: &str| Column::titled(title).is_some();
    let table = Titled::find(text, 1, is_known)
        .ok_or_else(|| Error::rack("no row names the rack's columns", help()))?;
    let reader = Reader {
        columns: table.header.texts().map(Column::titled).collect(),
        table: &table,
    };
    reader
        .check_header(warnings)
        .map_err(|error| error.within(table.header.place()))?;
    let above = table
        .above
        .iter()
        .filter(|row| !row.text(0).starts_with("sep="));
    warnings.extend(above.map(Record::left_out_above_header));
    let mut entries = Vec::new();
    for row in &table.rows {
        if reader
            .place("material")
            .is_some_and(|column| row.is_total(column))
        {
            warnings.push(row.left_out_as_total());
            continue;
        }
        let entry = reader
            .entry(row)
            .map_err(|error| error.within(row.place()))?;
        warnings.extend(reader.doubt_of_unit(row, &entry));
        entries.push(entry);
    }
    Ok(entries)
}

fn help() -> Text {
    text!(
        "the columns are {}{cli:; `kerfline stock export` writes an example}",
        TITLES.join(", ")
    )
}

#[derive(Clone, Copy)]
struct Column {
    /// One of [`TITLES`].
    key: &'static str,
    /// If its title gives one, as "Width (in)" does.
    unit: Option<Unit>,
}

impl Column {
    fn titled(title: &str) -> Option<Self> {
        let words = words(&title.replace('"', " in"));
        let (word, unit) = match &words[..] {
            [word] => (word.as_str(), None),
            [word, unit] => (word.as_str(), Some(Unit::parse(unit)?)),
            _ => return None,
        };
        let word = match word {
            "quantity" | "qty" => "count",
            _ => word,
        };
        let key = TITLES.into_iter().find(|key| *key == word)?;
        Some(Self { key, unit })
    }
}

struct Reader<'a> {
    table: &'a Titled,
    /// For each title, unless it is unknown.
    columns: Vec<Option<Column>>,
}

impl Reader<'_> {
    fn place(&self, key: &str) -> Option<usize> {
        self.columns
            .iter()
            .position(|column| column.is_some_and(|own| own.key == key))
    }

    fn unit(&self, key: &str) -> Option<Unit> {
        self.columns[self.place(key)?]?.unit
    }

    /// Empty if there is no such column.
    fn cell<'r>(&self, row: &'r Record, key: &str) -> &'r str {
        self.place(key).map_or("", |place| row.text(place))
    }

    /// Refuses titles that leave a size or a count in doubt, and warns of those that mean nothing here.
    fn check_header(&self, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        for (place, title) in self.table.header.texts().enumerate() {
            let title = title.to_lowercase();
            match (self.columns[place], title.as_str()) {
                (Some(Column { key, .. }), _) if self.place(key) != Some(place) => {
                    return Err(Error::rack(
                        format!("two columns give the {key}"),
                        "rename or remove one of them",
                    ));
                }
                (Some(_), _) | (None, "") => {}
                (None, "unit" | "units") => {
                    return Err(Error::rack(
                        "a column of units is not read",
                        "remove it, and write sizes in inches as 48in",
                    ));
                }
                (None, _) => {
                    let told = text!("the column {} is not used", format!("{title:?}"));
                    warnings.push(Diagnostic::no_effect(told));
                }
            }
        }
        if let Some(key) = NEEDED.into_iter().find(|key| self.place(key).is_none()) {
            return Err(Error::rack(format!("no column gives the {key}"), help()));
        }
        Ok(())
    }

    fn entry(&self, row: &Record) -> Result<StockEntry> {
        if row
            .texts()
            .skip(self.columns.len())
            .any(|cell| !cell.is_empty())
        {
            return Err(Error::rack(
                "it has more cells than the header",
                "use a point for decimals",
            ));
        }
        for key in LENGTHS {
            self.check_bare(row, key)?;
        }
        let material = material_name(&narrowed(self.cell(row, "material")));
        let thickness = self.read(row, "thickness", |cell| {
            let number = plain_number_under(cell, true, *limits::THICKNESS.end())?;
            values::thickness(&number, self.unit("thickness").unwrap_or_default())
        })?;
        let entry = StockEntry {
            label: self.cell(row, "label").into(),
            thickness: thickness.millimetres(Some(&material), &Aliases::new())?,
            material,
            width: self.side(row, "width")?,
            height: self.side(row, "height")?,
            form: self.read(row, "shape", form)?,
            count: self.read(row, "count", count)?,
            price: self.read(row, "price", |cell| self.price(cell))?,
            remnant: self.read(row, "remnant", is_remnant)?,
            origin: None,
        };
        entry.check()?;
        Ok(entry)
    }

    fn read<T>(&self, row: &Record, key: &str, parse: impl Fn(&str) -> Parsed<T>) -> Result<T> {
        let cell = self.cell(row, key);
        parse(cell).map_err(|help| Error::rack(format!("the {key} is {cell:?}"), help))
    }

    fn side(&self, row: &Record, key: &str) -> Result<f64> {
        self.read(row, key, |cell| {
            let number =
                plain_number_under(cell, self.table.is_point_decimal(), limits::LONGEST_SHEET)?;
            values::side_in(&number, self.unit(key).unwrap_or_default())
        })
    }

    fn price(&self, cell: &str) -> Parsed<Option<f64>> {
        if cell.is_empty() {
            return Ok(None);
        }
        let number = plain_number(cell, self.table.is_point_decimal())?;
        values::money(&number).map(Some)
    }

    /// Whether neither the cell nor its title gives a unit.
    fn is_bare(&self, row: &Record, key: &str) -> bool {
        self.unit(key).is_none() && values::is_bare(self.cell(row, key))
    }

    /// Refuses a bare length beside a column that is not in millimetres.
    fn check_bare(&self, row: &Record, key: &str) -> Result<()> {
        let mut units = LENGTHS.into_iter().filter_map(|key| self.unit(key));
        match units.find(|&unit| unit != Unit::Millimetre) {
            Some(unit) if self.is_bare(row, key) => Err(Error::rack(
                format!(
                    "the {key} names no unit, and another column is in {}",
                    unit.plural()
                ),
                format!("put the unit in the title, as in `{key} (in)` or `{key} (mm)`"),
            )),
            _ => Ok(()),
        }
    }

    /// For a whole sheet whose bare numbers are those of one in inches.
    fn doubt_of_unit(&self, row: &Record, entry: &StockEntry) -> Option<Diagnostic> {
        let is_small = entry.width.max(entry.height) <= LONGEST_IN_INCHES
            && entry.thickness <= THICKEST_IN_INCHES;
        let are_bare = LENGTHS.into_iter().all(|key| self.is_bare(row, key));
        if entry.remnant || !is_small || !are_bare {
            return None;
        }
        let told = text!(
            "it names no unit, and is read as {}; if inches are meant, remove it from the rack and put (in) in the titles",
            Text::size((entry.width, entry.height).into())
        );
        Some(Diagnostic::guess(told).within(row.place()))
    }
}

fn form(cell: &str) -> Parsed<Form> {
    if cell.is_empty() {
        return Ok(Form::default());
    }
    serde_json::from_str(cell)
        .map_err(|_| "expected a shape as an export of the rack has it".into())
}

/// `None` is as many as needed.
fn count(cell: &str) -> Parsed<Option<usize>> {
    if cell.eq_ignore_ascii_case("any") {
        return Ok(None);
    }
    let number = plain_number(cell, false)?;
    let count = values::quantity(&number).map_err(|help| format!("{help}, or any"))?;
    Ok(Some(count))
}

fn is_remnant(cell: &str) -> Parsed<bool> {
    Ok(!cell.is_empty() && values::switch(cell)?)
}
