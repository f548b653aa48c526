//! Changes to a machine's cut chart.

use std::collections::BTreeSet;
use std::path::Path;

use super::{change, open};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{Aliases, Material, Thickness, family, lineage, material_name};
use crate::settings::{Given, KeyFile, Layer, Owner, STARTING_FOR, Scope, Settings};
use crate::shop::charts::{Cell, ChartFile, Row, starting_rows};
use crate::shop::machine::SavedMachine;
use crate::shop::{Charts, Wanted};
use crate::words::count;

/// The source of the values that the shop has typed.
const OWN_SOURCE: &str = "the shop's own";

/// Those that it is cut by: its own, or else the built-in ones.
pub fn rows(machine: &SavedMachine) -> Vec<Row> {
    if !machine.chart.rows.is_empty() {
        return machine.chart.rows.clone();
    }
    let consumable = machine
        .post
        .as_ref()
        .and_then(|post| post.description.consumable.clone());
    starting_rows(machine.process(), consumable.as_slice())
}

fn save(machine: &SavedMachine, rows: &[Row]) -> Result<SavedMachine> {
    if rows.is_empty() {
        let help = "change it instead: a machine with no rows is cut by the built-in chart";
        return Err(Error::chart("that is the chart's last row", help));
    }
    change(&machine.file.path, |edit| {
        edit.set_rows(rows, machine.file.unit)
    })
}

/// Puts a row in place of the one at `index`, or adds it. With no cells, the one there is removed.
pub fn put(path: &Path, index: Option<usize>, cells: &[Cell]) -> Result<SavedMachine> {
    let machine = open(path)?;
    let mut rows = rows(&machine);
    let index = index.filter(|&index| index < rows.len());
    let earlier = index.map(|index| rows.remove(index));
    if !cells.is_empty() {
        let mut row = Row::read(cells, machine.context())?;
        if rows.iter().any(|other| other.key() == row.key()) {
            let message = "there is a row for that material, thickness and consumable already";
            return Err(Error::chart(message, "change that one"));
        }
        if let Some(earlier) = &earlier {
            mark_changes(&mut row, earlier);
        }
        insert(&mut rows, index, row);
    }
    save(&machine, &rows)
}

/// A row with a value of the shop's no longer has its source, and one with the shop's kerf counts as tried.
fn mark_changes(row: &mut Row, earlier: &Row) {
    let has_changed =
        |row: &Row, name: &str| row.values.named.get(name) != earlier.values.named.get(name);
    if has_changed(row, "kerf") && !has_changed(row, STARTING_FOR) {
        row.values.named.remove(STARTING_FOR);
    }
    if row.values != earlier.values && !has_changed(row, "source") {
        row.values.set_text("source", OWN_SOURCE);
    }
}

/// With no index, it goes among those of its material and consumable, by thickness.
fn insert(rows: &mut Vec<Row>, index: Option<usize>, row: Row) {
    let material = material_name(&row.material);
    let is_alike = |other: &Row| other.is_of(&material) && other.is_for(&row.consumable);
    let after = rows
        .iter()
        .rposition(|other| is_alike(other) && other.millimetres < row.millimetres);
    let place = index
        .or(after.map(|after| after + 1))
        .or(rows.iter().position(is_alike));
    rows.insert(place.unwrap_or(rows.len()), row);
}

/// The machine that `settings` name, and what they want of its chart.
fn wanted(settings: &Settings) -> Result<(SavedMachine, &str, Thickness)> {
    let machine = open(own_path(settings)?)?;
    let stock = settings
        .chart
        .material
        .as_deref()
        .zip(settings.chart.thickness);
    let (material, thickness) = stock.ok_or_else(|| {
        Error::setting(
            "it is not said which row is meant",
            text!("{pass} {material=} and {thickness=}"),
        )
    })?;
    Ok((machine, material, thickness))
}

pub fn own_path(settings: &Settings) -> Result<&Path> {
    let path = settings
        .named_machine
        .as_ref()
        .map(|machine| machine.file.as_path());
    path.ok_or_else(|| {
        Error::setting(
            "a chart belongs to a machine, and none is named",
            text!("{pass} {machine=}; {cli:`kerfline machine add` sets one up}{app:set one up on the page Machines}"),
        )
    })
}

/// The row that a job with these settings is cut by, which may lie between two.
fn chosen(
    machine: &SavedMachine,
    settings: &Settings,
    material: &str,
    thickness: Thickness,
) -> Result<Row> {
    let wanted = Wanted {
        process: machine.process(),
        material,
        thickness: thickness.millimetres(Some(material), &machine.aliases)?,
        consumable: settings.chart.consumable.as_deref(),
    };
    let charts = Charts::of(rows(machine)).with_aliases(&machine.aliases);
    Ok(charts.choose(wanted)?.row)
}

/// The kerf that a job with these settings is cut with, if the chart has one.
pub fn kerf_in_force(settings: &Settings) -> Result<Option<f64>> {
    let (machine, material, thickness) = wanted(settings)?;
    let row = chosen(&machine, settings, material, thickness);
    Ok(row.ok().and_then(|row| row.values.number("kerf")))
}

/// Whether the machine has rows for the material or its family, whatever the shop has it cut as.
pub fn has_material(machine: &SavedMachine, material: &str) -> bool {
    let names = lineage(material, &Aliases::new());
    let is_of_it = |row: &Row| names.iter().any(|name| row.is_of(name));
    rows(machine).iter().any(is_of_it)
}

/// Keeps `cells`, and the kerf, feed and pierce that the caller has given, for the material, thickness and consumable
/// of `settings`. All else stays as such a job is cut now.
pub fn keep(settings: &Settings, cells: &[Cell], warnings: &mut Vec<Diagnostic>) -> Result<Row> {
    let (machine, material, thickness) = wanted(settings)?;
    let unit = machine.file.unit;
    let mut rows = rows(&machine);
    let earlier = chosen(&machine, settings, material, thickness).ok();
    let listed = listed_name(&machine, material, earlier.as_ref());
    let is_its_own = earlier
        .as_ref()
        .is_some_and(|row| rows.contains(row) && row.material == listed);
    let millimetres = thickness.millimetres(Some(material), &machine.aliases)?;
    let stated = match thickness {
        Thickness::Gauge(gauge)
            if thickness.millimetres(Some(&listed), &machine.aliases) == Ok(millimetres) =>
        {
            format!("{gauge}ga")
        }
        _ => format!("{millimetres}mm"),
    };
    let cell = |(key, text): (String, String)| Cell::new(&key, &text, unit);
    let mut all: Vec<_> = earlier
        .iter()
        .flat_map(|row| row.cells(unit))
        .map(cell)
        .collect();
    let earlier = earlier
        .map(|_| Row::read(&all, machine.context()))
        .transpose()?;
    all.push(Cell::new("material", &listed, unit));
    all.extend((!is_its_own).then(|| Cell::new("thickness", &stated, unit)));
    let is_new_name = |name: &&String| earlier.as_ref().is_none_or(|row| !row.is_for(name));
    all.extend(
        settings
            .chart
            .consumable
            .as_ref()
            .filter(is_new_name)
            .map(|name| Cell::new("consumable", name, unit)),
    );
    let given = [&typed_values(settings)[..], cells].concat();
    all.extend(given.iter().cloned());
    let mut row = Row::read(&all, machine.context())?;
    if let Some(earlier) = &earlier {
        mark_changes(&mut row, earlier);
    }
    let gives = |key: &str| given.iter().any(|cell| cell.key == key);
    if gives("kerf") && !gives(STARTING_FOR) {
        row.values.named.remove(STARTING_FOR);
    }
    let index = rows.iter().position(|other| other.key() == row.key());
    rows.retain(|other| other.key() != row.key());
    insert(&mut rows, index, row.clone());
    warnings.extend(overruled(&machine, &given));
    save(&machine, &rows).map(|_| row)
}

/// The material under which values for `material` are kept. A grade's go to the material that it is a grade of, unless
/// it has rows of its own. What the shop only cuts as another material gets its own.
fn listed_name(machine: &SavedMachine, material: &str, cut_by: Option<&Row>) -> String {
    let own = material_name(material);
    let wider = family(&own).filter(|_| !machine.aliases.contains_key(&own));
    match cut_by.filter(|row| row.is_of(&own) || wider.is_some_and(|name| row.is_of(name))) {
        Some(row) => row.material.clone(),
        None => wider.unwrap_or(material).into(),
    }
}

/// Whether its setting is one that a row of the chart has.
pub fn is_of_row(given: &Given) -> bool {
    Scope::Row
        .find(given.name)
        .is_ok_and(|setting| setting.owner == Owner::Row)
}

fn typed_values(settings: &Settings) -> Vec<Cell> {
    let typed = settings
        .all_given()
        .iter()
        .filter(|given| given.layer == Layer::Caller && is_of_row(given));
    typed
        .flat_map(|given| Some(Cell::new(given.name, given.texts.last()?, given.unit)))
        .collect()
}

/// Tells of the machine's settings that hold in place of these cells.
fn overruled(machine: &SavedMachine, cells: &[Cell]) -> Vec<Diagnostic> {
    let overrules = |name: &&str| *name == "chart" || cells.iter().any(|cell| cell.key == *name);
    let names = machine
        .given()
        .iter()
        .map(|given| given.name)
        .filter(overrules);
    let warning = |name| {
        Diagnostic::no_effect(text!(
            "the machine's setting {} goes before its chart: unset it",
            Text::setting(name)
        ))
    };
    names.map(warning).collect()
}

/// Only a row that the chart has itself.
pub fn remove(settings: &Settings) -> Result<Row> {
    let (machine, material, thickness) = wanted(settings)?;
    let row = chosen(&machine, settings, material, thickness)?;
    let index = rows(&machine).iter().position(|own| *own == row);
    let index = index.ok_or_else(|| {
        Error::chart(
            "that thickness has no row of its own",
            "give one that the chart lists",
        )
    })?;
    put(&machine.file.path, Some(index), &[]).map(|_| row)
}

/// The file's rows replace all that the machine has of their materials. Returns how many were taken.
pub fn import(path: &Path, file: &KeyFile, warnings: &mut Vec<Diagnostic>) -> Result<usize> {
    let machine = open(path)?;
    let process = machine.process();
    let in_file = |error: Error| error.within(file.path.display());
    let mut own = Vec::new();
    let read = ChartFile::of_any_kind(file, machine.context(), &mut own).map_err(in_file)?;
    let (taken, others): (Vec<_>, Vec<_>) = read
        .rows
        .into_iter()
        .partition(|row| row.process == process);
    if taken.is_empty() {
        return Err(in_file(Error::chart(
            format!("it has no row for {process}"),
            "import it into a machine of its own process",
        )));
    }
    if !others.is_empty() {
        own.push(Diagnostic::left_out(text!(
            "it has {} for other processes, which this machine leaves out",
            count(others.len(), "row")
        )));
    }
    warnings.extend(
        own.into_iter()
            .map(|warning| warning.within(file.path.display())),
    );
    let replaced: BTreeSet<_> = taken
        .iter()
        .map(|row| material_name(&row.material))
        .collect();
    let number = taken.len();
    let mut rows = rows(&machine);
    rows.retain(|row| !replaced.contains(&material_name(&row.material)));
    rows.splice(0..0, taken);
    let mut constants = read.constants;
    let is_kept = |old: &&Material| constants.iter().all(|new| new.name != old.name);
    let kept: Vec<_> = machine
        .chart
        .constants
        .iter()
        .filter(is_kept)
        .cloned()
        .collect();
    constants.extend(kept);
    change(path, |edit| {
        edit.set_rows(&rows, machine.file.unit);
        edit.set_constants(&constants);
    })?;
    Ok(number)
}
