//! The built-in cut charts.

use serde::Deserialize;

use super::{CutSettings, Material, Pierce, Process};
use crate::error::{Error, Result};
use crate::words::number;

#[derive(Deserialize)]
struct Charts {
    material: Vec<Material>,
    chart: Vec<Chart>,
}

#[derive(Deserialize)]
struct Chart {
    process: Process,
    material: String,
    machine: String,
    /// By rising thickness: see `charts.toml` for the columns.
    rows: Vec<[f64; 6]>,
}

/// The settings for a material and thickness, interpolated between rows, and the kind of machine
/// that they are starting values for.
pub fn chart_settings(process: Process, material: &str, thickness: f64) -> Result<(CutSettings, String)> {
    const OWN_VALUES: &str = "pass both --kerf and --feed from the machine's own chart";
    let charts: Charts = toml::from_str(include_str!("charts.toml")).expect("the built-in charts are valid");
    let wanted = material.trim().to_lowercase().replace([' ', '_'], "-").replace("aluminum", "aluminium");
    let wanted = if wanted == "stainless-steel" { "stainless" } else { &wanted };
    let for_process = || charts.chart.iter().filter(|chart| chart.process == process);
    let chart = for_process().find(|chart| chart.material == wanted).ok_or_else(|| {
        let known: Vec<_> = for_process().map(|chart| chart.material.as_str()).collect();
        Error::new(
            format!("the {process} cut chart has no material {material:?}"),
            format!("choose {}; or {OWN_VALUES}", known.join(", ")),
        )
    })?;
    let pair = chart.rows.windows(2).find(|pair| (pair[0][0]..=pair[1][0]).contains(&thickness)).ok_or_else(|| {
        let [thinnest, thickest] = [0, chart.rows.len() - 1].map(|row| chart.rows[row][0]);
        let message = format!(
            "the {process} cut chart covers {wanted} from {thinnest} to {thickest} mm, not {} mm",
            number(thickness)
        );
        Error::new(message, OWN_VALUES)
    })?;
    let share = (thickness - pair[0][0]) / (pair[1][0] - pair[0][0]);
    let [_, kerf, feed, delay, height, cut_height] =
        std::array::from_fn(|i| (100.0 * (pair[0][i] + share * (pair[1][i] - pair[0][i]))).round() / 100.0);
    let settings = CutSettings {
        material: charts.material.iter().find(|known| known.name == wanted).cloned(),
        thickness: Some(thickness),
        pierce: Some(Pierce { delay, height, cut_height }),
        ..CutSettings::plain(process, kerf, f64::round(feed))
    };
    Ok((settings, chart.machine.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thickness_between_rows_is_interpolated() {
        let (settings, _) = chart_settings(Process::Plasma, "Mild Steel", 5.0).unwrap();
        assert_eq!((settings.kerf, settings.feed, settings.pierce.unwrap().delay), (1.65, 2115.0, 0.5));
    }

    #[test]
    fn thickness_off_the_chart_is_refused_with_its_range() {
        let error = chart_settings(Process::Plasma, "mild-steel", 40.0).unwrap_err();
        assert!(error.message().contains("from 1 to 12 mm") && error.help().contains("--kerf"));
    }

    #[test]
    fn every_chart_slows_down_as_the_plate_thickens_and_knows_its_material() {
        let charts: Charts = toml::from_str(include_str!("charts.toml")).unwrap();
        for chart in &charts.chart {
            assert!(chart.rows.windows(2).all(|pair| pair[0][0] < pair[1][0] && pair[0][2] > pair[1][2]));
            assert!(charts.material.iter().any(|material| material.name == chart.material));
        }
    }
}
