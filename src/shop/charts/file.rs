//! A chart in TOML: a file of its own, or the rows in a machine's file.

use toml::de::DeTable;

use super::cell::Cell;
use super::csv::from_csv;
use super::qtplasmac::{from_qtplasmac, is_qtplasmac};
use super::released;
use super::row::{Context, FREE, Row, checked};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::model::{Constants, Material, Unit};
use crate::paths::FileKind;
use crate::settings::{KeyFile, in_order, limits, values};

const FORMAT: u64 = 2;

#[derive(Default)]
pub struct ChartFile {
    pub rows: Vec<Row>,
    /// The materials whose constants it gives.
    pub constants: Vec<Material>,
}

impl ChartFile {
    /// QtPlasmaC's is known by its text, and a table by its extension. Any other is TOML.
    pub fn of_any_kind(
        file: &KeyFile,
        context: Context,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let rows = if is_qtplasmac(file.text) {
            from_qtplasmac(file.text, context, warnings)?
        } else if FileKind::of(file.path) == Some(FileKind::List) {
            from_csv(file.text, context, warnings)?
        } else {
            return Self::read(file, context);
        };
        Ok(Self {
            rows,
            ..Self::default()
        })
    }

    /// In format 1 or 2. Its own `unit` holds in place of the context's.
    fn read(file: &KeyFile, context: Context) -> Result<Self> {
        let mut table = file.table()?;
        if file.take_format(&mut table, 1..=FORMAT)? == 1 {
            let (rows, constants) = released::read(file)?;
            constants.iter().try_for_each(check_constants)?;
            return Ok(Self { rows, constants });
        }
        let unit = table
            .remove("unit")
            .map(|unit| file.text_of(&unit))
            .transpose()?;
        let Some(unit) = unit.as_deref().and_then(Unit::parse) else {
            let help = text!(
                "{cli:add the line `unit = \"mm\"` or `unit = \"in\"` after its format}{app:save it from kerfline, which names its unit in it}"
            );
            return Err(Error::chart("it does not say which unit it has", help));
        };
        let chart = Self::take_from(file, &mut table, Context { unit, ..context })?;
        match in_order(&table).next() {
            Some((key, _)) => Err(file.fault(
                key.span().start,
                format!("there is no key `{}`", key.get_ref()),
                "the keys here are format, unit, row and constants",
            )),
            None => Ok(chart),
        }
    }

    /// That which stands among a machine's settings.
    pub fn of_machine(file: &KeyFile, context: Context) -> Result<Self> {
        Self::take_from(file, &mut file.table()?, context)
    }

    fn take_from<'a>(
        file: &KeyFile<'a>,
        table: &mut DeTable<'a>,
        context: Context,
    ) -> Result<Self> {
        let line = file.line_finder();
        let mut rows = Vec::new();
        for (at, row) in file.take_tables(table, "row")? {
            let mut cells = Vec::new();
            for (key, value) in in_order(&row) {
                let entries = match value.get_ref().as_table() {
                    Some(free) if key.get_ref() == "free" => in_order(free)
                        .map(|(name, own)| (format!("{FREE}{}", name.get_ref()), own))
                        .collect(),
                    _ => vec![(key.get_ref().to_string(), value)],
                };
                for (key, value) in entries {
                    cells.push(Cell {
                        line: Some(line(value.span().start)),
                        ..Cell::new(&key, &file.text_of(value)?, context.unit)
                    });
                }
            }
            rows.push((line(at), Row::read(&cells, context)?));
        }
        let constants = file.take_tables(table, "constants")?;
        let constants = constants.iter().map(|(at, own)| material(file, *at, own));
        Ok(Self {
            rows: checked(rows)?,
            constants: constants.collect::<Result<_>>()?,
        })
    }
}

fn material(file: &KeyFile, at: usize, table: &DeTable) -> Result<Material> {
    let help = "give a material, its conductivity in W/(m K), its density in kg/m³ and its specific-heat in J/(kg K)";
    let text = |key: &str| {
        let value = table
            .get(key)
            .ok_or_else(|| file.fault(at, format!("the constants have no {key}"), help))?;
        file.text_of(value)
    };
    let number = |key: &str| {
        values::number(&text(key)?, limits::MATERIAL_CONSTANT)
            .map_err(|help| file.fault(at, format!("the {key} is out of range"), help))
    };
    Ok(Material {
        name: text("material")?,
        spelt: None,
        family: None,
        constants: Some(Constants {
            conductivity: number("conductivity")?,
            density: number("density")?,
            specific_heat: number("specific-heat")?,
        }),
    })
}

fn check_constants(material: &Material) -> Result<()> {
    let is_sound = |own: Constants| {
        own.values()
            .iter()
            .all(|value| limits::MATERIAL_CONSTANT.contains(value))
    };
    if material.constants.is_some_and(is_sound) {
        return Ok(());
    }
    Err(Error::chart(
        format!("a constant of {} is missing or out of range", material.name),
        text!(
            "{cli:see \"Cut charts\" in the manual}{app:export this machine's chart, to see the form that one has}"
        ),
    ))
}
