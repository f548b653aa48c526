//! Cutting processes, materials, and the settings that a cut is made with.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ChartValues, CutAngles};

/// How the machine cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Process {
    Plasma,
    Laser,
    OxyFuel,
    Waterjet,
    Router,
    /// Also a shear.
    Saw,
    Glass,
    /// A drag knife or a tangential one.
    Knife,
}

impl Process {
    pub const ALL: [Self; 8] = [
        Self::Plasma,
        Self::Laser,
        Self::OxyFuel,
        Self::Waterjet,
        Self::Router,
        Self::Saw,
        Self::Glass,
        Self::Knife,
    ];

    /// Whether it can only cut from edge to edge.
    pub fn is_straight(self) -> bool {
        self.usual_cuts().is_some()
    }

    pub fn usual_cuts(self) -> Option<CutAngles> {
        match self {
            Self::Saw => Some(CutAngles::Square),
            Self::Glass => Some(CutAngles::Any),
            _ => None,
        }
    }

    /// In millimetres: a torch's shield, a nozzle, or a router's collet nut.
    pub fn head_radius(self) -> f64 {
        match self {
            Self::Plasma => 12.0,
            Self::Laser | Self::OxyFuel => 10.0,
            Self::Waterjet => 5.0,
            Self::Router | Self::Knife => 15.0,
            Self::Saw | Self::Glass => 0.0,
        }
    }

    /// Whether its tool goes down into the sheet, whose top face is Z0.
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Router | Self::Knife)
    }

    pub fn is_thermal(self) -> bool {
        matches!(self, Self::Plasma | Self::Laser | Self::OxyFuel)
    }
}

/// What decides the order of the parts on a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CutOrder {
    /// Keeps away from plate that is still hot.
    Heat,
    /// Keeps rapids short.
    Travel,
}

/// A sheet material.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Material {
    pub name: String,
    /// As the job spells it, if that is otherwise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spelt: Option<String>,
    /// What it is a grade or another name of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub family: Option<String>,
    /// `None` if no chart gives them.
    #[serde(flatten)]
    pub constants: Option<Constants>,
}

impl Material {
    /// As the shop writes it.
    pub fn label(&self) -> &str {
        self.spelt.as_deref().unwrap_or(&self.name)
    }
}

/// Of a material at room temperature.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constants {
    /// W/(m K).
    pub conductivity: f64,
    /// kg/m³.
    pub density: f64,
    /// J/(kg K).
    pub specific_heat: f64,
}

impl Constants {
    /// Whether it is denser than any board or plastic.
    pub fn is_metal(&self) -> bool {
        /// In kg/m³.
        const DENSEST_BOARD: f64 = 2000.0;
        self.density > DENSEST_BOARD
    }

    pub fn values(&self) -> [f64; 3] {
        [self.conductivity, self.density, self.specific_heat]
    }
}

/// How a cut starts, in seconds and millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pierce {
    /// For oxy-fuel, the time of preheating.
    pub delay: f64,
    pub height: f64,
    /// The height that the torch drops to once it is through.
    pub cut_height: f64,
}

impl Pierce {
    /// For thin plate, where nothing better is known.
    pub fn usual(process: Process) -> Self {
        let (delay, height, cut_height) = match process {
            Process::Plasma => (0.5, 3.8, 1.5),
            Process::Laser => (0.3, 5.0, 0.8),
            Process::OxyFuel => (20.0, 10.0, 6.0),
            Process::Waterjet => (5.0, 3.0, 2.0),
            Process::Router | Process::Saw | Process::Glass | Process::Knife => (0.0, 0.0, 0.0),
        };
        Self {
            delay,
            height,
            cut_height,
        }
    }

    /// The thickest steel that the usual delay gets through, by the built-in charts.
    pub fn usual_reach(process: Process) -> f64 {
        match process {
            Process::Plasma => 6.0,
            Process::Laser => 3.0,
            Process::OxyFuel => 20.0,
            Process::Waterjet => 8.0,
            Process::Router | Process::Saw | Process::Glass | Process::Knife => f64::INFINITY,
        }
    }
}

/// A row of the cut chart with the job's overrides, or just a kerf and a feed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CutSettings {
    pub process: Process,
    pub kerf: f64,
    /// mm/min.
    pub feed: f64,
    pub material: Option<Material>,
    pub thickness: Option<f64>,
    /// Without a chart row, piercing is left to the machine's own settings.
    pub pierce: Option<Pierce>,
    /// A plasma cutter's current, if the chart gives it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub amps: Option<f64>,
    /// The arc voltage that its height control is to keep, if the chart gives it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub volts: Option<f64>,
    /// The nozzle, current or bit that the row is for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub consumable: Option<String>,
    /// The row's other fields.
    #[serde(default, skip_serializing_if = "ChartValues::is_empty")]
    pub chart: ChartValues,
}

/// A pierce blows a crater up to three kerfs wide.
const CRATER_IN_KERFS: f64 = 3.0;

impl CutSettings {
    pub fn plain(process: Process, kerf: f64, feed: f64) -> Self {
        Self {
            process,
            kerf,
            feed,
            material: None,
            thickness: None,
            pierce: None,
            amps: None,
            volts: None,
            consumable: None,
            chart: ChartValues::default(),
        }
    }

    /// Of the material, if they are known.
    pub fn constants(&self) -> Option<Constants> {
        self.material.as_ref()?.constants
    }

    /// One of the row's other feeds, as a whole percentage of the cutting feed, which it may not pass.
    pub fn share_of_feed(&self, field: &str) -> Option<f64> {
        let percent = 100.0 * self.chart.number(field)? / self.feed;
        Some(percent.round().clamp(10.0, 100.0) / 100.0)
    }

    pub fn crater_radius(&self) -> f64 {
        (if self.process == Process::Router {
            1.0
        } else {
            CRATER_IN_KERFS
        }) * self.kerf
            / 2.0
    }

    /// About one plate thickness, and at least two kerfs.
    pub fn lead_length(&self) -> f64 {
        // A shorter lead than this leaves spatter from the pierce on the part's edge.
        const SHORTEST: f64 = 1.0;
        self.thickness
            .unwrap_or(0.0)
            .max(2.0 * self.kerf)
            .max(SHORTEST)
    }

    /// Whether any plate is left between the kerfs of parts this far apart.
    pub fn leaves_a_web(&self, gap: f64) -> bool {
        gap > 2.2 * self.kerf
    }

    /// A plasma arc leaves a bevel on its left, so each part needs a pass of its own.
    pub fn least_gap(&self) -> f64 {
        self.kerf
            + if self.process == Process::Plasma {
                0.05
            } else {
                0.0
            }
    }

    /// The gap between parts that leaves room to pierce anywhere, and a web that holds.
    pub fn usual_gap(&self) -> f64 {
        const THINNEST_WEB: f64 = 1.5;
        if self.process.is_straight() {
            return self.kerf;
        }
        let web = (self.thickness.unwrap_or(0.0) / 2.0).max(THINNEST_WEB);
        (2.0 * self.crater_radius() + 0.1).max(2.0 * self.kerf + web)
    }
}

impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plasma => "plasma",
            Self::Laser => "laser",
            Self::OxyFuel => "oxy-fuel",
            Self::Waterjet => "waterjet",
            Self::Router => "router",
            Self::Saw => "saw",
            Self::Glass => "glass",
            Self::Knife => "knife",
        })
    }
}
