//! The bands that are glued to the edges of a rectangular part.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Part;
use crate::geometry::{Point, Rect};

/// An edge of a rectangle as it is drawn, with its length along x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PanelEdge {
    Bottom,
    Top,
    Left,
    Right,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Band {
    pub edge: PanelEdge,
    /// Its kind, as the order words it.
    pub name: String,
    /// Of the edge, as the order gives it.
    pub length: f64,
    /// How much smaller the part is cut for it. That is 0 if the order gives the sizes to cut.
    pub taken_off: f64,
}

/// How much of one kind of edge band a nest takes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BandTotal {
    /// As the order words it.
    pub name: String,
    /// Of the edges, in millimetres, with nothing added for trimming.
    pub length: f64,
    /// How many edges get it.
    pub edges: usize,
}

impl PanelEdge {
    pub const ALL: [Self; 4] = [Self::Bottom, Self::Top, Self::Left, Self::Right];

    pub fn word(self) -> &'static str {
        match self {
            Self::Bottom => "bottom",
            Self::Top => "top",
            Self::Left => "left",
            Self::Right => "right",
        }
    }

    /// The axis that it runs along, 0 for x.
    pub fn axis(self) -> usize {
        usize::from(matches!(self, Self::Left | Self::Right))
    }

    pub fn ends(self, Rect { x0, y0, x1, y1 }: Rect) -> [Point; 2] {
        let ends = match self {
            Self::Bottom => [(x0, y0), (x1, y0)],
            Self::Top => [(x0, y1), (x1, y1)],
            Self::Left => [(x0, y0), (x0, y1)],
            Self::Right => [(x1, y0), (x1, y1)],
        };
        ends.map(Point::from)
    }
}

impl BandTotal {
    /// For each part in its quantity, in the order of the alphabet. Capitals make no other kind.
    pub(crate) fn of(parts: &[Part]) -> Vec<Self> {
        let mut totals = BTreeMap::new();
        for part in parts {
            for band in &part.bands {
                let total = totals.entry(band.name.to_lowercase()).or_insert(Self {
                    name: band.name.clone(),
                    length: 0.0,
                    edges: 0,
                });
                total.length += band.length * part.quantity as f64;
                total.edges += part.quantity;
            }
        }
        totals.into_values().collect()
    }
}
