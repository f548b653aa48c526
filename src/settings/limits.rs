//! The ranges that a setting shares with a chart's row, a stored nest or the rack. Lengths are in millimetres.

use std::ops::RangeInclusive;

use crate::model::Process;

pub type Limits = RangeInclusive<f64>;

pub const THICKNESS: Limits = 0.001..=1000.0;
/// Of any process; see [`kerf_of`].
pub const KERF: Limits = 0.0..=50.0;
/// In mm/min.
pub const FEED: Limits = 1.0..=1e6;
/// In seconds.
pub const PIERCE_DELAY: Limits = 0.0..=600.0;
/// For piercing and for cutting.
pub const TORCH_HEIGHT: Limits = 0.0..=100.0;
/// The least and the most of a plasma torch that raise no question.
pub const USUAL_PIERCE_HEIGHT: (f64, f64) = (0.8, 40.0);
pub const USUAL_CUT_HEIGHT: (f64, f64) = (0.3, 25.0);
pub const AMPS: Limits = 5.0..=1000.0;
pub const VOLTS: Limits = 50.0..=300.0;
/// Of a pocket, a mark or one pass.
pub const DEPTH: Limits = 0.01..=200.0;
pub const TAB_WIDTH: Limits = 0.01..=100.0;
pub const MOST_PASSES: usize = 200;
/// Conductivity, density and specific heat, in the units of the cut chart.
pub const MATERIAL_CONSTANT: Limits = 1e-3..=1e6;
pub const LONGEST_SHEET: f64 = 1e5;
pub const SHEET_SIDE: Limits = 1.0..=LONGEST_SHEET;
pub const MARGIN: Limits = 0.0..=1e4;
pub const MONEY: Limits = 0.0..=1e12;

/// A shear, a glass cutter and a knife take nothing away, and a drawing for a laser may allow for the kerf already.
pub fn kerf_of(process: Process) -> Limits {
    if process.is_straight() || matches!(process, Process::Laser | Process::Knife) {
        KERF
    } else {
        0.01..=*KERF.end()
    }
}

/// The feeds in mm/min and the kerfs in millimetres of small and of large machines.
pub fn usual_feeds_and_kerfs(process: Process) -> [(f64, f64); 2] {
    match process {
        Process::Plasma => [(300.0, 20_000.0), (0.4, 8.0)],
        Process::Laser => [(150.0, 150_000.0), (0.03, 2.0)],
        Process::OxyFuel => [(50.0, 1500.0), (0.7, 12.0)],
        Process::Waterjet => [(10.0, 25_000.0), (0.15, 3.0)],
        Process::Router => [(200.0, 40_000.0), (0.7, 30.0)],
        Process::Saw => [(500.0, 150_000.0), (0.5, 12.0)],
        Process::Knife => [(200.0, 100_000.0), (0.0, 1.0)],
        Process::Glass => [(2000.0, 200_000.0), (0.0, 5.0)],
    }
}
