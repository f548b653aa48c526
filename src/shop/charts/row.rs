//! One row of a cut chart, read from named cells and written back to them.

use super::cell::Cell;
use crate::diagnostic::Place;
use crate::error::{Error, Result};
use crate::model::{
    Aliases, ChartValue, ChartValues, Process, SAME_THICKNESS, Thickness, Unit, material_name,
    synonym_of,
};
use crate::settings::{CHART_FIELDS, ChartField, Measure, STARTING_FOR, limits, values};
use crate::spelling::unknown;
use crate::words::number;

/// Before the name of a free field, as the key of a cell.
pub const FREE: &str = "free.";
/// The keys that say what a row is for.
pub const ROW_KEYS: [&str; 4] = ["process", "material", "thickness", "consumable"];
const MOST_FREE_FIELDS: usize = 50;

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub process: Process,
    /// As it was written, unless that is only another word for a known material.
    pub material: String,
    pub thickness: Thickness,
    pub millimetres: f64,
    /// Empty if the chart names none.
    pub consumable: String,
    pub values: ChartValues,
}

/// What rows are read against.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// Of the rows that name none.
    pub process: Option<Process>,
    pub unit: Unit,
    pub aliases: &'a Aliases,
}

impl Row {
    pub fn read(cells: &[Cell], context: Context) -> Result<Self> {
        let find = |key: &str| {
            cells
                .iter()
                .rfind(|cell| cell.key == key)
                .filter(|cell| !cell.text.is_empty())
        };
        let needed = |key: &str| {
            let error = Error::chart(
                format!("the row has no {key}"),
                "give it one, or delete the row",
            );
            find(key).ok_or_else(|| match cells.first() {
                Some(first) => first.placed(error),
                None => error,
            })
        };
        let process = match context.process {
            Some(process) if find("process").is_none() => process,
            _ => needed("process")?.process()?,
        };
        let written = needed("material")?.plain_text()?;
        let material = synonym_of(&written).map_or(written, String::from);
        let stated = needed("thickness")?;
        let thickness = stated.thickness()?;
        let millimetres = thickness.millimetres(Some(&material), context.aliases);
        let mut row = Self {
            process,
            material,
            thickness,
            millimetres: millimetres.map_err(|error| stated.placed(error))?,
            consumable: find("consumable")
                .map(Cell::plain_text)
                .transpose()?
                .unwrap_or_default(),
            values: ChartValues::default(),
        };
        for cell in cells
            .iter()
            .filter(|cell| !ROW_KEYS.contains(&cell.key.as_str()))
        {
            row.set(cell)?;
        }
        needed("feed")?;
        let kerf = needed("kerf")?;
        if !limits::kerf_of(process).contains(&row.values.number("kerf").unwrap_or_default()) {
            return Err(kerf.refusal("give the width of the cut"));
        }
        for cell in ["kerf", "feed", "pierce-height", "cut-height"]
            .into_iter()
            .filter_map(find)
        {
            row.check_unit(cell)?;
        }
        row.name_consumable_by_amps();
        Ok(row)
    }

    fn set(&mut self, cell: &Cell) -> Result<()> {
        if let Some(name) = cell.key.strip_prefix(FREE) {
            self.values.free.remove(name);
            if !cell.text.is_empty() {
                self.values.free.insert(name.into(), cell.plain_text()?);
            }
            if self.values.free.len() > MOST_FREE_FIELDS {
                return Err(cell.refusal(format!("a row may have {MOST_FREE_FIELDS} free fields")));
            }
            return Ok(());
        }
        let field = ChartField::named(&cell.key).ok_or_else(|| {
            let help = format!(
                "{}; a field of your own is written {FREE}{}",
                unknown(&cell.key, &all_keys()),
                cell.key
            );
            cell.placed(Error::chart(
                format!("there is no field `{}`", cell.key),
                help,
            ))
        })?;
        self.values.named.remove(field.name);
        if !cell.text.is_empty() {
            self.values
                .named
                .insert(field.name.into(), cell.value(field)?);
        }
        Ok(())
    }

    /// The least and the most that a field can well be, in millimetres, if its unit is worth a question.
    fn usual(&self, field: &str) -> Option<(f64, f64)> {
        /// A chart's thickest plate is cut this many times slower than a usual job.
        const SLOWEST: f64 = 3.0;
        let [(slowest, fastest), kerfs] = limits::usual_feeds_and_kerfs(self.process);
        match (field, self.process) {
            (_, Process::Saw | Process::Glass) => None,
            ("kerf", _) => Some(kerfs),
            ("feed", _) => Some((slowest / SLOWEST, fastest)),
            ("pierce-height", Process::Plasma) => Some(limits::USUAL_PIERCE_HEIGHT),
            ("cut-height", Process::Plasma) => Some(limits::USUAL_CUT_HEIGHT),
            _ => None,
        }
    }

    /// A value in the other unit is 25 times off, and so tells of a whole chart in the wrong one.
    fn check_unit(&self, cell: &Cell) -> Result<()> {
        let value = self.values.number(&cell.key).unwrap_or_default();
        let is_usual = self
            .usual(&cell.key)
            .is_none_or(|(least, most)| value == 0.0 || (least..=most).contains(&value));
        if is_usual || !values::is_bare(&cell.text) {
            return Ok(());
        }
        Err(cell.refusal(format!(
            "in {}{} that is far from a usual {} {}: if the chart is in another unit, say so, and if it is meant, write {}{}",
            cell.unit.plural(),
            if cell.key == "feed" { " a minute" } else { "" },
            self.process,
            cell.key.replace('-', " "),
            cell.text,
            cell.unit.symbol()
        )))
    }

    pub(super) fn name_consumable_by_amps(&mut self) {
        if let Some(amps) = self
            .values
            .number("amps")
            .filter(|_| self.consumable.is_empty())
        {
            self.consumable = format!("{amps}A");
        }
    }

    /// The keys that it has and their texts, with bare lengths in `unit`. [`read`](Self::read) takes them back.
    pub fn cells(&self, unit: Unit) -> Vec<(String, String)> {
        let mut cells = vec![
            ("material".into(), self.material.clone()),
            (
                "thickness".into(),
                match self.thickness {
                    Thickness::Length(length) => unit.ruler().number(length),
                    Thickness::Gauge(gauge) => format!("{gauge}ga"),
                },
            ),
        ];
        cells.extend(
            (!self.consumable.is_empty()).then(|| ("consumable".into(), self.consumable.clone())),
        );
        for field in CHART_FIELDS {
            let text = self
                .values
                .named
                .get(field.name)
                .map(|value| self.written(field, value, unit));
            cells.extend(text.map(|text| (field.name.into(), text)));
        }
        let free = self.values.free.iter();
        cells.extend(free.map(|(name, text)| (format!("{FREE}{name}"), text.clone())));
        cells
    }

    fn written(&self, field: &ChartField, value: &ChartValue, unit: Unit) -> String {
        let own = match value {
            ChartValue::Text(text) => return text.clone(),
            ChartValue::Number(own) => *own,
        };
        let bare = match field.measure {
            Measure::Length => unit.ruler().number(own),
            Measure::Feed => number((own / unit.millimetres() * 100.0).round() / 100.0),
            _ => number(own),
        };
        // One that would be questioned says its unit, and so does one that rounding may take there.
        match self.usual(field.name) {
            Some((least, most)) if own > 0.0 && !(1.1 * least..0.9 * most).contains(&own) => {
                bare + unit.symbol()
            }
            _ => bare,
        }
    }

    pub fn is_of(&self, material: &str) -> bool {
        material_name(&self.material) == material
    }

    pub fn is_for(&self, consumable: &str) -> bool {
        consumable_name(&self.consumable) == consumable_name(consumable)
    }

    pub fn has_thickness(&self, millimetres: f64) -> bool {
        (self.millimetres / millimetres - 1.0).abs() <= SAME_THICKNESS
    }

    /// Two rows with the same one cannot both hold. A thickness counts to a hundredth of a millimetre.
    pub fn key(&self) -> (String, String, String, i64) {
        let hundredths = (100.0 * self.millimetres).round() as i64;
        (
            self.process.to_string(),
            material_name(&self.material),
            consumable_name(&self.consumable),
            hundredths,
        )
    }

    /// The kind of cutter, if it holds only starting values.
    pub fn starting_for(&self) -> Option<&str> {
        self.values.text(STARTING_FOR)
    }
}

/// "65 A", "65a" and "65" are the same.
pub fn consumable_name(given: &str) -> String {
    let name: String = crate::spelling::folded(given)
        .split([' ', '-', '_'])
        .collect();
    match name.strip_suffix('a') {
        Some(amps) if amps.parse::<f64>().is_ok() => amps.into(),
        _ => name,
    }
}

pub fn all_keys() -> Vec<&'static str> {
    ROW_KEYS
        .into_iter()
        .chain(CHART_FIELDS.iter().map(|field| field.name))
        .collect()
}

/// Refuses too many rows, and two that cannot both hold. Each row comes after its line.
pub fn checked(rows: Vec<(usize, Row)>) -> Result<Vec<Row>> {
    const MOST_ROWS: usize = 5000;
    if rows.len() > MOST_ROWS {
        let message = format!("it has {} rows, and the limit is {MOST_ROWS}", rows.len());
        return Err(Error::chart(
            message,
            "leave out the materials that you do not cut",
        ));
    }
    let mut lines = rustc_hash::FxHashMap::default();
    for (line, row) in &rows {
        if let Some(earlier) = lines.insert(row.key(), *line) {
            let message =
                format!("line {earlier} is for the same material, thickness and consumable");
            let help = "delete one of the two, or give each a consumable of its own";
            return Err(Error::chart(message, help).within(Place::of_line(*line)));
        }
    }
    Ok(rows.into_iter().map(|(_, row)| row).collect())
}
