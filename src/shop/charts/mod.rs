//! Cut charts: the starting values that are built in, a machine's own, and a file that a job names.

mod cell;
mod choice;
mod csv;
mod file;
mod qtplasmac;
mod released;
mod row;
#[cfg(test)]
mod tests;

pub use cell::Cell;
pub use choice::{Choice, at_thickness};
pub use csv::{table, to_csv};
pub use file::ChartFile;
pub use qtplasmac::to_qtplasmac;
pub use row::{Context, FREE, Row};

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::model::{
    Aliases, Constants, CutSettings, Material, Pierce, Process, Thickness, Unit, lineage,
    material_name,
};

/// Conductivity in W/(m K), density in kg/m³ and specific heat in J/(kg K), at room temperature.
const CONSTANTS: [(&str, [f64; 3]); 7] = [
    ("mild-steel", [60.5, 7854.0, 434.0]),
    ("stainless", [15.9, 8000.0, 502.0]),
    ("aluminium", [177.0, 2770.0, 875.0]),
    ("brass", [110.0, 8530.0, 380.0]),
    ("plywood", [0.13, 600.0, 1600.0]),
    ("mdf", [0.14, 750.0, 1700.0]),
    ("acrylic", [0.19, 1190.0, 1470.0]),
];

/// None has been tried on a machine. Each row names its source, or says that it is an estimate.
static STARTING_VALUES: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let context = Context {
        process: None,
        unit: Unit::Millimetre,
        aliases: &Aliases::new(),
    };
    csv::from_csv(include_str!("starting.csv"), context, &mut Vec::new())
        .expect("the built-in chart is valid")
});

#[derive(Clone)]
pub struct Charts {
    /// For a material that one of these has, those after it do not count.
    tiers: Vec<Vec<Row>>,
    /// The shop's own, which go before the built-in ones.
    constants: Vec<Material>,
    aliases: Aliases,
}

/// What a row is wanted for.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub process: Process,
    pub material: &'a str,
    pub thickness: f64,
    pub consumable: Option<&'a str>,
}

/// What can be chosen of one material.
#[derive(serde::Serialize)]
pub struct Offer {
    process: Process,
    material: String,
    thicknesses: Vec<Thickness>,
    consumables: Vec<String>,
}

/// In the order of the rows.
pub fn offers<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<Offer> {
    let mut offers: Vec<Offer> = Vec::new();
    let mut places = rustc_hash::FxHashMap::default();
    for row in rows {
        let (process, material, ..) = row.key();
        let place = *places.entry((process, material)).or_insert(offers.len());
        if place == offers.len() {
            offers.push(Offer {
                process: row.process,
                material: row.material.clone(),
                thicknesses: Vec::new(),
                consumables: Vec::new(),
            });
        }
        let offer = &mut offers[place];
        if !offer.thicknesses.contains(&row.thickness) {
            offer.thicknesses.push(row.thickness);
        }
        if !row.consumable.is_empty() && !offer.consumables.contains(&row.consumable) {
            offer.consumables.push(row.consumable.clone());
        }
    }
    offers
}

/// The built-in rows of a process: those for these consumables, or all if none is named.
pub fn starting_rows(process: Process, consumables: &[String]) -> Vec<Row> {
    let is_wanted =
        |row: &Row| consumables.is_empty() || consumables.iter().any(|name| row.is_for(name));
    let rows = STARTING_VALUES
        .iter()
        .filter(|row| row.process == process && is_wanted(row));
    rows.cloned().collect()
}

impl Charts {
    pub fn built_in() -> Self {
        Self::of(STARTING_VALUES.clone())
    }

    /// With no other rows.
    pub fn of(rows: Vec<Row>) -> Self {
        Self {
            tiers: vec![rows],
            constants: Vec::new(),
            aliases: Aliases::new(),
        }
    }

    pub fn with_aliases(self, aliases: &Aliases) -> Self {
        Self {
            aliases: aliases.clone(),
            ..self
        }
    }

    /// Puts a shop's chart in front of these.
    pub fn with_own(mut self, own: ChartFile) -> Self {
        self.tiers.insert(0, own.rows);
        self.constants.splice(0..0, own.constants);
        self
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.tiers.iter().flatten()
    }

    /// The rows of a process that can be chosen.
    pub fn in_force(&self, process: Process) -> Vec<Row> {
        let mut rows: Vec<Row> = Vec::new();
        for tier in &self.tiers {
            let hidden: BTreeSet<_> = rows
                .iter()
                .map(|row| material_name(&row.material))
                .collect();
            let counts = |row: &&Row| {
                row.process == process && !hidden.contains(&material_name(&row.material))
            };
            rows.extend(tier.iter().filter(counts).cloned());
        }
        rows
    }

    pub fn own_constants(&self) -> &[Material] {
        &self.constants
    }

    /// With its constants, if they are known of it or of its family.
    pub fn material(&self, spelt: &str) -> Material {
        let names = lineage(spelt, &self.aliases);
        let constants = |name: &String| {
            let own = self
                .constants
                .iter()
                .find(|known| material_name(&known.name) == *name);
            own.and_then(|own| own.constants).or_else(|| {
                let (_, [conductivity, density, specific_heat]) =
                    CONSTANTS.into_iter().find(|(known, _)| known == name)?;
                Some(Constants {
                    conductivity,
                    density,
                    specific_heat,
                })
            })
        };
        Material {
            name: names[0].clone(),
            spelt: Some(spelt.trim().to_owned()).filter(|spelt| *spelt != names[0]),
            family: names[1..].last().cloned(),
            constants: names.iter().find_map(constants),
        }
    }

    /// From the first chart that has the material, or else what it is a grade or another name of. Where a grade's own
    /// rows do not reach, those of its material in the same chart hold.
    pub fn choose(&self, wanted: Wanted) -> Result<Choice> {
        let names = lineage(wanted.material, &self.aliases);
        for tier in &self.tiers {
            let from_rows_of = |name: &String| {
                let is_own = |row: &&Row| row.process == wanted.process && row.is_of(name);
                let rows: Vec<_> = tier.iter().filter(is_own).collect();
                (!rows.is_empty()).then(|| choice::choose(&rows, wanted))
            };
            let found = names.iter().filter_map(from_rows_of);
            if let Some(choice) = found.reduce(Result::or) {
                return choice;
            }
        }
        let of_process = self.rows().filter(|row| row.process == wanted.process);
        let known: BTreeSet<_> = of_process.map(|row| row.material.as_str()).collect();
        let help = match Vec::from_iter(known).join(", ") {
            known if known.is_empty() => choice::own_values(wanted.process),
            known => text!(
                "choose {}; say with {alias=} which of them it is cut as; or {}",
                known,
                choice::own_values(wanted.process)
            ),
        };
        let message = format!(
            "the {} cut chart has no material {:?}",
            wanted.process, wanted.material
        );
        Err(Error::chart(message, help))
    }

    /// A row as the settings of a job. Without a pierce delay, piercing is left to the machine or guessed.
    pub fn settings(&self, row: Row, wanted: Wanted) -> CutSettings {
        let mut chart = row.values;
        let mut take = |name: &str| {
            let number = chart.number(name);
            chart.named.remove(name);
            number
        };
        let kerf = take("kerf").unwrap_or_default();
        let feed = take("feed").unwrap_or_default().round();
        // With no delay there is no whole pierce, so the heights stay in the chart for whoever supplies one.
        let usual = Pierce::usual(row.process);
        let pierce = take("pierce-delay").map(|delay| Pierce {
            delay,
            height: take("pierce-height").unwrap_or(usual.height),
            cut_height: take("cut-height").unwrap_or(usual.cut_height),
        });
        CutSettings {
            material: Some(self.material(wanted.material)),
            thickness: Some(wanted.thickness),
            pierce,
            amps: take("amps"),
            volts: take("volts"),
            consumable: Some(row.consumable).filter(|name| !name.is_empty()),
            chart,
            ..CutSettings::plain(row.process, kerf, feed)
        }
    }
}
