//! The settings of a cutting job, and their defaults.

use std::path::PathBuf;

use crate::drawing::DrawingOptions;
use crate::error::{Error, Result};
use crate::job::Input;
use crate::model::{CutOrder, CutSettings, Process, chart_settings};
use crate::nest::{Method, Rotations};
use crate::words::number;

/// Sheet edges are seldom true, nor laid on the table more exactly than this, in millimetres.
const USUAL_MARGIN: f64 = 5.0;

/// What [`cut`](crate::cut) is to do. Lengths are in millimetres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutJob {
    /// Drawings and cut lists.
    pub inputs: Vec<Input>,
    /// The folder for the programs, the pictures and `layout.json`.
    pub out: PathBuf,
    /// Stock sizes along x and y, each in unlimited supply.
    pub sheets: Vec<(f64, f64)>,
    /// The name of a built-in post, or the path of a script.
    pub post: String,
    /// Names and values of the post's options.
    pub post_options: Vec<(String, String)>,
    /// With `thickness`, picks a row of the cut chart.
    pub material: Option<String>,
    /// Of the sheet.
    pub thickness: Option<f64>,
    /// Overrides the chart.
    pub kerf: Option<f64>,
    /// Overrides the chart, in mm/min.
    pub feed: Option<f64>,
    /// The least distance between parts. By default it leaves room to pierce.
    pub gap: Option<f64>,
    /// The least distance from a part to the sheet's edge.
    pub margin: Option<f64>,
    /// The angles that parts may be turned to, unless a cut list gives them their own.
    pub rotations: Rotations,
    /// Whether parts may be flipped over, unless a cut list says otherwise.
    pub mirror: bool,
    /// The order of the parts on each sheet.
    pub order: CutOrder,
    /// How to nest.
    pub method: Method,
    /// How to read the drawings.
    pub drawings: DrawingOptions,
}

impl CutJob {
    /// A job that still needs a material and thickness, or a kerf and feed.
    pub fn new(inputs: Vec<Input>, sheet: (f64, f64), post: impl Into<String>, out: impl Into<PathBuf>) -> Self {
        Self {
            inputs,
            out: out.into(),
            sheets: vec![sheet],
            post: post.into(),
            post_options: Vec::new(),
            material: None,
            thickness: None,
            kerf: None,
            feed: None,
            gap: None,
            margin: None,
            rotations: Rotations::default(),
            mirror: false,
            order: CutOrder::Heat,
            method: Method::default(),
            drawings: DrawingOptions::default(),
        }
    }

    pub(super) fn check_ranges(&self) -> Result<()> {
        let sides =
            self.sheets.iter().flat_map(|&(width, height)| [width, height]).map(|side| ("sheet", Some(side), 1.0, 1e5));
        let others = [
            ("kerf", self.kerf, 0.01, 50.0),
            ("feed", self.feed, 1.0, 1e6),
            ("thickness", self.thickness, 0.001, 1000.0),
            ("gap", self.gap, 0.0, 1000.0),
            ("margin", self.margin, 0.0, 1e4),
        ];
        for (name, value, least, most) in sides.chain(others) {
            if let Some(value) = value.filter(|value| !(least..=most).contains(value)) {
                return Err(Error::new(
                    format!("--{name} is {}", number(value)),
                    format!("give it in millimetres, from {least} to {most}"),
                ));
            }
        }
        if self.sheets.is_empty() {
            Err(Error::new("there is no sheet size", "pass --sheet, as in 2500x1250"))
        } else {
            Ok(())
        }
    }

    /// The chart's row with the job's overrides.
    pub(super) fn settings(&self, process: Process, warnings: &mut Vec<String>) -> Result<CutSettings> {
        let row = match (&self.material, self.thickness) {
            (Some(material), Some(thickness)) => chart_settings(process, material, thickness),
            (Some(_), None) => Err(Error::new("the material's thickness is not given", "pass --thickness")),
            (None, _) => Err(Error::new(
                "the kerf and feed are not known",
                "pass --material and --thickness, or both --kerf and --feed",
            )),
        };
        match (row, self.kerf, self.feed) {
            (Ok((row, machine)), kerf, feed) => {
                let settings = CutSettings { kerf: kerf.unwrap_or(row.kerf), feed: feed.unwrap_or(row.feed), ..row };
                warnings.push(format!("the built-in cut chart holds starting values for a {machine}: cut a test piece and measure its kerf"));
                Ok(settings)
            }
            (Err(why), Some(kerf), Some(feed)) => {
                if self.material.is_some() {
                    warnings.push(format!("{}, so the program sets no pierce delay or heights", why.message()));
                }
                Ok(CutSettings { thickness: self.thickness, ..CutSettings::plain(process, kerf, feed) })
            }
            (Err(why), ..) => Err(why),
        }
    }

    pub(super) fn gap_and_margin(&self, settings: &CutSettings, warnings: &mut Vec<String>) -> (f64, f64) {
        let asked = self.gap.unwrap_or_else(|| settings.usual_gap());
        let gap = asked.max(settings.least_gap());
        if gap > asked {
            warnings.push(format!("the gap is raised to {} mm, so that no cut eats into the next part", number(gap)));
        }
        if !settings.leaves_a_web(gap) {
            let risk = "parts and scrap can come loose before they are finished, so all holes are cut first";
            warnings.push(format!("a {} mm gap leaves no web between the kerfs: {risk}", number(gap)));
        }
        (gap, self.margin.unwrap_or(settings.usual_gap().max(USUAL_MARGIN)))
    }
}
