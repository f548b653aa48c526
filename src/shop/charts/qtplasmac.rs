//! QtPlasmaC's material file. It has no unit, and its materials give their metal and thickness only in their names.

use super::cell::Cell;
use super::row::{Context, FREE, Row, checked};
use crate::diagnostic::{Diagnostic, Place, text};
use crate::error::{Error, Result};
use crate::model::{Pierce, Process, Thickness, Unit, family, parse_length};
use crate::settings::values;
use crate::words::number;

const SECTION: &str = "[MATERIAL_NUMBER_";
/// Its keys with their fields. For the first five a nought is a value; for the others it is none.
const KEYS: [(&str, &str); 11] = [
    ("KERF_WIDTH", "kerf"),
    ("PIERCE_HEIGHT", "pierce-height"),
    ("PIERCE_DELAY", "pierce-delay"),
    ("CUT_HEIGHT", "cut-height"),
    ("CUT_SPEED", "feed"),
    ("PUDDLE_JUMP_DELAY", "stage2-delay"),
    ("CUT_AMPS", "amps"),
    ("CUT_VOLTS", "volts"),
    ("PAUSE_AT_END", "end-delay"),
    ("GAS_PRESSURE", "pressure"),
    ("CUT_MODE", "cut-mode"),
];
const ALWAYS_GIVEN: usize = 5;
/// In percent of the pierce height.
const JUMP: &str = "PUDDLE_JUMP_HEIGHT";
/// A pierce height under this is in inches.
const LEAST_METRIC_PIERCE: f64 = 1.0;

struct Section<'a> {
    line: usize,
    number: &'a str,
    /// Each key with its value and its line.
    entries: Vec<(&'a str, &'a str, usize)>,
}

impl Section<'_> {
    fn get(&self, key: &str) -> Option<(&str, usize)> {
        let found = self
            .entries
            .iter()
            .find(|(own, ..)| own.eq_ignore_ascii_case(key));
        found.map(|&(_, value, line)| (value, line))
    }

    fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.0.parse().ok()
    }
}

pub fn is_qtplasmac(text: &str) -> bool {
    text.lines().any(|line| line.trim().starts_with(SECTION))
}

fn sections(text: &str) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    for (line, text) in (1..).zip(text.lines().map(str::trim)) {
        if let Some(rest) = text.strip_prefix(SECTION) {
            sections.push(Section {
                line,
                number: rest.trim_end_matches(']'),
                entries: Vec::new(),
            });
        } else if let Some(((key, value), section)) = text.split_once('=').zip(sections.last_mut())
        {
            section.entries.push((key.trim(), value.trim(), line));
        }
    }
    sections
}

/// A material whose name has no thickness, or that has no kerf, is left out with a warning.
pub fn from_qtplasmac(
    text: &str,
    context: Context,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for section in sections(text) {
        let name = section.get("NAME").map_or("", |(name, _)| name);
        let is_in_inches = section
            .number("PIERCE_HEIGHT")
            .is_some_and(|height| height < LEAST_METRIC_PIERCE);
        let unit = if is_in_inches {
            Unit::Inch
        } else {
            Unit::Millimetre
        };
        let why = match (
            named(name, section.number("CUT_AMPS"), unit),
            section.number("KERF_WIDTH"),
        ) {
            (None, _) => {
                "its name does not give a material and a thickness, as \"Mild Steel 3mm\" does"
            }
            (_, None | Some(0.0)) => "it has no kerf width",
            (Some(mut cells), _) => {
                cells.extend(values_of(&section, unit));
                cells
                    .iter_mut()
                    .for_each(|cell| _ = cell.line.get_or_insert(section.line));
                rows.push((section.line, Row::read(&cells, context)?));
                continue;
            }
        };
        let warning =
            Diagnostic::left_out(text!("{} is left out, as {}", format!("{name:?}"), why));
        warnings.push(warning.within(Place::of_line(section.line)));
    }
    if rows.is_empty() {
        let help =
            "give each a kerf width, and a name such as \"Mild Steel 3mm\" or \"Stainless 10ga\"";
        return Err(Error::chart("none of its materials can be taken", help));
    }
    checked(rows)
}

fn values_of(section: &Section, unit: Unit) -> Vec<Cell> {
    let mut cells = vec![
        Cell::new("process", &Process::Plasma.to_string(), unit),
        Cell::new(&format!("{FREE}number"), section.number, unit),
        Cell::new("source", "QtPlasmaC's material file", unit),
    ];
    for (place, (key, field)) in KEYS.into_iter().enumerate() {
        let is_given = place < ALWAYS_GIVEN || section.number(key) != Some(0.0);
        cells.extend(
            section
                .get(key)
                .filter(|_| is_given)
                .map(|(text, line)| Cell {
                    line: Some(line),
                    ..Cell::new(field, text, unit)
                }),
        );
    }
    let jump = section
        .number(JUMP)
        .filter(|&percent| percent > 0.0)
        .zip(section.number("PIERCE_HEIGHT"));
    cells.extend(jump.map(|(percent, height)| {
        Cell::new(
            "stage2-height",
            &(percent * height / 100.0).to_string(),
            unit,
        )
    }));
    cells
}

/// The material, thickness and consumable in a name such as "45A Mild Steel 1/4in FineCut".
fn named(name: &str, amps: Option<f64>, unit: Unit) -> Option<Vec<Cell>> {
    const MOST_WORDS: usize = 20;
    let mut words: Vec<_> = name
        .split([' ', ',', '_'])
        .filter(|word| !["", "-"].contains(word))
        .take(MOST_WORDS)
        .collect();
    let is_thickness = |text: &str| {
        let has_unit = !values::is_bare(text) || (text.contains('/') && unit == Unit::Inch);
        // A number before another is a grade, as in "304 1/4in".
        let is_plausible = |length: f64| length < 200.0;
        Thickness::gauge_in(text).is_some()
            || (has_unit && parse_length(text, unit).is_some_and(is_plausible))
    };
    let is_decimal_inch = |text: &str| {
        unit == Unit::Inch
            && (text.starts_with('.') || text.starts_with("0."))
            && parse_length(text, unit).is_some()
    };
    let thickness = take_run(&mut words, 3, is_thickness)
        .or_else(|| take_run(&mut words, 1, is_decimal_inch))?;
    words.retain(|word| {
        word.strip_suffix(['A', 'a'])
            .is_none_or(|number| number.parse::<f64>().ok() != amps)
    });
    let material = take_run(&mut words, MOST_WORDS, |text| family(text).is_some())
        .or_else(|| take_run(&mut words, MOST_WORDS, |_| true))?;
    let amps = amps
        .filter(|&amps| amps > 0.0)
        .map(|amps| format!("{amps}A"));
    let consumable: Vec<_> = amps.as_deref().into_iter().chain(words).collect();
    let cells = [
        ("material", material),
        ("thickness", thickness),
        ("consumable", consumable.join(" ")),
    ];
    Some(cells.map(|(key, text)| Cell::new(key, &text, unit)).into())
}

/// Takes out the longest run of at most `most` words that is wanted.
fn take_run(
    words: &mut Vec<&str>,
    most: usize,
    is_wanted: impl Fn(&str) -> bool,
) -> Option<String> {
    let count = words.len();
    let lengths = (1..=most.min(count)).rev();
    let mut runs =
        lengths.flat_map(|length| (0..=count - length).map(move |start| start..start + length));
    let run = runs.find(|run| is_wanted(&words[run.clone()].join(" ")))?;
    Some(words.drain(run).collect::<Vec<_>>().join(" "))
}

/// In `unit`, which must be that of the machine's own configuration. Rows that came from such a file keep their numbers.
pub fn to_qtplasmac(rows: &[Row], unit: Unit) -> String {
    let own_number = |row: &Row| {
        row.values
            .free
            .get("number")?
            .parse::<u32>()
            .ok()
            .filter(|&own| own < 1_000_000)
    };
    let mut last = rows.iter().filter_map(own_number).max().unwrap_or(0);
    let mut taken = rustc_hash::FxHashSet::default();
    let mut text = format!("# Materials from kerfline, in {}\n", unit.plural());
    for row in rows {
        let own = own_number(row).filter(|&own| taken.insert(own));
        last += u32::from(own.is_none());
        let thickness = row.thickness.worded(unit.ruler()).replace(' ', "");
        let name = format!("{} {} {thickness}", row.consumable, row.material);
        let row = with_heights(row);
        let cells = row.cells(unit);
        let heights = row
            .values
            .number("stage2-height")
            .zip(row.values.number("pierce-height"));
        let jump = heights
            .filter(|(_, pierce)| *pierce > 0.0)
            .map_or(0.0, |(jump, pierce)| 100.0 * jump / pierce);
        text += &format!(
            "\n{SECTION}{}]\n{:<18} = {}\n",
            own.unwrap_or(last),
            "NAME",
            name.trim()
        );
        for (key, field) in KEYS {
            let usual = if field == "cut-mode" { "1" } else { "0" };
            let value = cells
                .iter()
                .find(|(own, _)| own == field)
                .map_or(usual, |(_, value)| value);
            text += &format!("{key:<18} = {}\n", value.trim_end_matches(unit.symbol()));
        }
        text += &format!("{JUMP:<18} = {}\n", number(jump.round()));
    }
    text
}

/// With the usual torch heights where it has none. The file must give both, and 0 would put the torch on the plate.
fn with_heights(row: &Row) -> Row {
    let usual = Pierce::usual(row.process);
    let mut row = row.clone();
    for (field, height) in [
        ("pierce-height", usual.height),
        ("cut-height", usual.cut_height),
    ] {
        if row.values.number(field).is_none() {
            row.values.set_number(field, height);
        }
    }
    row
}
