//! Cut charts: the built-in ones, and a shop's own.

use serde::Deserialize;

use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::{CutSettings, Material, Pierce, Process, SAME_THICKNESS, material_name};
use crate::settings::limits::{self, AMPS, MATERIAL_CONSTANT, VOLTS};

fn own_values() -> Text {
    text!(
        "add it to the shop's cut chart, or {pass} both {kerf=} and {feed=}, and {pierce-delay=} for thick plate"
    )
}
const COLUMNS: &str = "a row holds thickness, kerf, feed, pierce delay, pierce height and cut height, and then the arc voltage if it is known";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Charts {
    format: u32,
    #[serde(default)]
    material: Vec<Material>,
    #[serde(default)]
    chart: Vec<Chart>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Chart {
    process: Process,
    material: String,
    /// The kind of machine that it holds starting values for. A shop's own chart needs none.
    machine: Option<String>,
    /// A plasma cutter's current, in all rows.
    amps: Option<f64>,
    /// By rising thickness.
    rows: Vec<Row>,
}

/// See `charts.toml` for the columns.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Vec<f64>")]
struct Row {
    numbers: [f64; 6],
    volts: Option<f64>,
}

impl TryFrom<Vec<f64>> for Row {
    type Error = &'static str;

    fn try_from(given: Vec<f64>) -> std::result::Result<Self, Self::Error> {
        match given.split_first_chunk() {
            Some((&numbers, rest)) if rest.len() <= 1 => Ok(Self {
                numbers,
                volts: rest.first().copied(),
            }),
            _ => Err(COLUMNS),
        }
    }
}

impl Row {
    fn thickness(&self) -> f64 {
        self.numbers[0]
    }

    fn is_in_range(&self, process: Process) -> bool {
        let ranges = [
            limits::THICKNESS,
            limits::kerf_of(process),
            limits::FEED,
            limits::PIERCE_DELAY,
            limits::TORCH_HEIGHT,
            limits::TORCH_HEIGHT,
        ];
        self.numbers
            .iter()
            .zip(&ranges)
            .all(|(value, range)| range.contains(value))
            && self.volts.is_none_or(|volts| VOLTS.contains(&volts))
    }

    /// The row for a thickness from this one's to that of `next`.
    fn towards(&self, next: &Self, thickness: f64) -> Option<Self> {
        let share = (thickness - self.thickness()) / (next.thickness() - self.thickness());
        let between = |from: f64, to: f64| (100.0 * (from + share * (to - from))).round() / 100.0;
        (0.0..=1.0).contains(&share).then(|| Self {
            numbers: std::array::from_fn(|i| between(self.numbers[i], next.numbers[i])),
            volts: self
                .volts
                .zip(next.volts)
                .map(|(from, to)| between(from, to)),
        })
    }
}

impl Charts {
    pub fn built_in() -> Self {
        toml::from_str(include_str!("charts.toml")).expect("the built-in charts are valid")
    }

    /// Puts a shop's charts in front of these. For a material that they have, only they count.
    pub fn with_own(self, text: &str) -> Result<Self> {
        const HELP: &str = "docs/cutting.md describes cut charts";
        let mut own: Self = toml::from_str(text)
            .map_err(|cause| Error::chart(cause.to_string().trim_end(), HELP))?;
        if own.format != self.format {
            return Err(Error::chart(
                format!("format {} is not known here", own.format),
                "use a newer kerfline",
            ));
        }
        for chart in &mut own.chart {
            chart.material = material_name(&chart.material);
            chart.machine = None;
            chart
                .rows
                .sort_by(|a, b| a.thickness().total_cmp(&b.thickness()));
            if let Some(Row { numbers, .. }) = chart
                .rows
                .iter()
                .find(|row| !row.is_in_range(chart.process))
            {
                return Err(Error::chart(
                    format!("the row {numbers:?} for {} is out of range", chart.material),
                    COLUMNS,
                ));
            }
            if chart.amps.is_some_and(|amps| !AMPS.contains(&amps)) {
                let help = format!("give from {} to {} amps", AMPS.start(), AMPS.end());
                return Err(Error::chart(
                    format!("the current for {} is out of range", chart.material),
                    help,
                ));
            }
        }
        let is_sound = |material: &Material| {
            material.constants.is_some_and(|known| {
                known
                    .values()
                    .iter()
                    .all(|value| MATERIAL_CONSTANT.contains(value))
            })
        };
        if let Some(odd) = own.material.iter().find(|material| !is_sound(material)) {
            return Err(Error::chart(
                format!("a constant of {} is missing or out of range", odd.name),
                HELP,
            ));
        }
        own.chart.retain(|chart| !chart.rows.is_empty());
        own.chart.extend(self.chart);
        own.material.extend(self.material);
        Ok(own)
    }

    /// Each chart's process, material and thicknesses.
    pub fn choices(&self) -> Vec<(Process, &str, Vec<f64>)> {
        self.chart
            .iter()
            .map(|chart| {
                (
                    chart.process,
                    &*chart.material,
                    chart.rows.iter().map(Row::thickness).collect(),
                )
            })
            .collect()
    }

    /// With its constants, if a chart has them.
    pub fn material(&self, name: &str) -> Material {
        let name = material_name(name);
        let known = self
            .material
            .iter()
            .find(|known| material_name(&known.name) == name);
        known.cloned().unwrap_or(Material {
            name,
            constants: None,
        })
    }

    /// The settings for a material and thickness, interpolated between rows. If they are only starting
    /// values, also the kind of machine that they are for.
    pub fn settings(
        &self,
        process: Process,
        material: &str,
        thickness: f64,
    ) -> Result<(CutSettings, Option<&str>)> {
        let wanted = material_name(material);
        let for_process = || self.chart.iter().filter(|chart| chart.process == process);
        let chart = for_process()
            .find(|chart| chart.material == wanted)
            .ok_or_else(|| {
                let known: std::collections::BTreeSet<_> =
                    for_process().map(|chart| chart.material.as_str()).collect();
                let help = text!(
                    "choose {}; or {}",
                    Vec::from_iter(known).join(", "),
                    own_values()
                );
                Error::chart(
                    format!("the {process} cut chart has no material {material:?}"),
                    help,
                )
            })?;
        let is_own = |row: &Row| (row.thickness() / thickness - 1.0).abs() <= SAME_THICKNESS;
        let between = || {
            chart
                .rows
                .windows(2)
                .find_map(|pair| pair[0].towards(&pair[1], thickness))
        };
        let Row {
            numbers: [_, kerf, feed, delay, height, cut_height],
            volts,
        } = chart
            .rows
            .iter()
            .copied()
            .find(is_own)
            .or_else(between)
            .ok_or_else(|| {
                let [thinnest, thickest] =
                    [0, chart.rows.len() - 1].map(|row| chart.rows[row].thickness());
                let covers = text!(
                    "the {} cut chart covers {} from {} to {}",
                    process,
                    &wanted,
                    Text::length(thinnest),
                    Text::length(thickest)
                );
                Error::chart(
                    text!("{}, not {}", covers, Text::length(thickness)),
                    own_values(),
                )
            })?;
        let settings = CutSettings {
            material: Some(self.material(material)),
            thickness: Some(thickness),
            pierce: Some(Pierce {
                delay,
                height,
                cut_height,
            }),
            amps: chart.amps,
            volts,
            ..CutSettings::plain(process, kerf, f64::round(feed))
        };
        Ok((settings, chart.machine.as_deref()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thickness_between_rows_is_interpolated() {
        let (settings, _) = Charts::built_in()
            .settings(Process::Plasma, "Mild Steel", 5.0)
            .unwrap();
        assert_eq!(
            (settings.kerf, settings.feed, settings.pierce.unwrap().delay),
            (1.65, 2115.0, 0.5)
        );
        assert_eq!((settings.amps, settings.volts), (Some(45.0), Some(129.0)));
    }

    #[test]
    fn thickness_off_the_chart_is_refused_with_its_range() {
        let error = Charts::built_in()
            .settings(Process::Plasma, "mild-steel", 40.0)
            .unwrap_err();
        assert!(error.message().contains("from 1 mm to 12 mm") && error.help().contains("--kerf"));
    }

    #[test]
    fn every_chart_slows_down_as_the_plate_thickens_and_knows_its_material() {
        let charts = Charts::built_in();
        for chart in &charts.chart {
            let rows: Vec<_> = chart.rows.iter().map(|row| row.numbers).collect();
            assert!(
                rows.windows(2)
                    .all(|pair| pair[0][0] < pair[1][0] && pair[0][2] > pair[1][2])
            );
            assert_eq!(
                chart.rows.iter().all(|row| row.volts.is_some()),
                chart.process == Process::Plasma
            );
            assert!(
                charts
                    .material
                    .iter()
                    .any(|material| material.name == chart.material)
            );
        }
    }
}
