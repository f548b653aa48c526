//! Picks the row for a job, or makes one between two.

use super::Wanted;
use super::row::{Row, consumable_name};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::{ChartValue, Process, Thickness};
use crate::settings::{CHART_FIELDS, Measure, STARTING_FOR};

/// Thicknesses that differ by less than this share are easily taken for each other.
const NEAR: f64 = 0.15;

/// A row, and what else could have been taken.
pub struct Choice {
    pub row: Row,
    /// The other consumables for which the shop has tried values too.
    pub rivals: Vec<String>,
    /// If the row is untried: one that is tried, for nearly this thickness but another consumable.
    pub neighbour: Option<Row>,
}

pub fn own_values(process: Process) -> Text {
    let both = text!("add it to the shop's cut chart, or {pass} both {kerf=} and {feed=}");
    match process {
        Process::Plasma | Process::OxyFuel | Process::Waterjet => {
            text!("{}, and {pierce-delay=} for thick plate", both)
        }
        _ => both,
    }
}

/// Among `rows`, which are of one process and material. With no consumable, it is the first that has tried values
/// for the thickness, or else the first that has any.
pub fn choose(
    rows: &[&Row],
    Wanted {
        thickness,
        consumable,
        ..
    }: Wanted,
) -> Result<Choice> {
    let groups = by_consumable(rows);
    let mut found: Vec<_> = groups
        .iter()
        .filter_map(|group| at(group, thickness))
        .collect();
    found.sort_by_key(|row| row.starting_for().is_some());
    let is_wanted =
        |row: &Row| consumable.is_none_or(|wanted| row.is_for(wanted) || row.consumable.is_empty());
    let Some(place) = found.iter().position(is_wanted) else {
        return Err(refusal(&groups, thickness, consumable, &found));
    };
    let row = found.remove(place);
    found.retain(|rival| consumable.is_none() && rival.starting_for().is_none());
    let is_neighbour = |other: &&&Row| {
        (other.millimetres / thickness - 1.0).abs() < NEAR
            && other.starting_for().is_none()
            && !other.is_for(&row.consumable)
    };
    let neighbour = rows
        .iter()
        .find(is_neighbour)
        .filter(|_| consumable.is_none() && row.starting_for().is_some());
    Ok(Choice {
        neighbour: neighbour.map(|&row| row.clone()),
        row,
        rivals: found.into_iter().map(|rival| rival.consumable).collect(),
    })
}

/// What each process, material and consumable among `rows` has for a thickness.
pub fn at_thickness(rows: &[Row], thickness: f64) -> Vec<Row> {
    let mut by_stock = std::collections::BTreeMap::<_, Vec<_>>::new();
    for row in rows {
        let (process, material, ..) = row.key();
        by_stock.entry((process, material)).or_default().push(row);
    }
    let groups = by_stock.values().flat_map(|rows| by_consumable(rows));
    groups.filter_map(|group| at(&group, thickness)).collect()
}

/// In the chart's order, and each by rising thickness.
fn by_consumable<'a>(rows: &[&'a Row]) -> Vec<Vec<&'a Row>> {
    let mut places = rustc_hash::FxHashMap::default();
    let mut groups: Vec<Vec<&Row>> = Vec::new();
    for row in rows {
        let place = *places
            .entry(consumable_name(&row.consumable))
            .or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(row);
    }
    for group in &mut groups {
        group.sort_by(|a, b| a.millimetres.total_cmp(&b.millimetres));
    }
    groups
}

fn at(group: &[&Row], thickness: f64) -> Option<Row> {
    let off = |row: &Row| (row.millimetres - thickness).abs();
    let nearest = group.iter().min_by(|a, b| off(a).total_cmp(&off(b)))?;
    if nearest.has_thickness(thickness) {
        return Some((*nearest).clone());
    }
    group
        .windows(2)
        .find_map(|pair| between(pair[0], pair[1], thickness))
}

/// What is no amount, or only in one of the two, is as the thicker row has it. Rows of different gas or current have
/// nothing between them.
fn between(thinner: &Row, thicker: &Row, thickness: f64) -> Option<Row> {
    let share = (thickness - thinner.millimetres) / (thicker.millimetres - thinner.millimetres);
    let is_alike = |name: &&str| thinner.values.named.get(*name) == thicker.values.named.get(*name);
    if !(0.0..=1.0).contains(&share) || !["gas", "amps"].iter().all(is_alike) {
        return None;
    }
    let mut row = Row {
        thickness: Thickness::Length(thickness),
        millimetres: thickness,
        ..thicker.clone()
    };
    for field in CHART_FIELDS
        .iter()
        .filter(|field| field.measure != Measure::Code)
    {
        if let [Some(from), Some(to)] = [thinner, thicker].map(|row| row.values.number(field.name))
        {
            let hundredths = (100.0 * (from + share * (to - from))).round();
            row.values.set_number(field.name, hundredths / 100.0);
        }
    }
    if let Some(cutter) = thinner.starting_for() {
        row.values
            .named
            .insert(STARTING_FOR.into(), ChartValue::Text(cutter.into()));
    }
    Some(row)
}

/// `others` are the rows that other consumables have for the thickness.
fn refusal(
    groups: &[Vec<&Row>],
    thickness: f64,
    consumable: Option<&str>,
    others: &[Row],
) -> Error {
    let first = groups[0][0];
    let cover = |group: &Vec<&Row>| {
        let [thinnest, thickest] =
            [group[0], group[group.len() - 1]].map(|row| Text::length(row.millimetres));
        let with = match &*group[0].consumable {
            "" => String::new(),
            name => format!(" with {name}"),
        };
        text!("from {} to {}{}", thinnest, thickest, with)
    };
    let spans = |group: &Vec<&Row>| {
        let is_wanted = consumable.is_none_or(|wanted| group[0].is_for(wanted));
        is_wanted && (group[0].millimetres..group[group.len() - 1].millimetres).contains(&thickness)
    };
    let why = match consumable {
        _ if groups.iter().any(spans) => {
            ", which lies between rows of different gas or current".into()
        }
        Some(wanted) => format!(" with {wanted}"),
        None => String::new(),
    };
    let message = text!(
        "the {} cut chart covers {} {}, not {}{}",
        first.process,
        &first.material,
        Text::joined(groups.iter().map(cover), ", "),
        Text::length(thickness),
        why
    );
    let help = match others.first() {
        Some(other) => text!(
            "{pass} {}; or {}",
            Text::remedy("consumable", &other.consumable),
            own_values(first.process)
        ),
        None => own_values(first.process),
    };
    Error::chart(message, help)
}
