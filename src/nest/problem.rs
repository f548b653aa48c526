//! What is to be nested, and on what.

use crate::error::{Error, Result};
use crate::geometry::Shape;

/// Parts, stock, and the room to keep around each part.
#[derive(Clone, Debug)]
pub struct Problem {
    pub items: Vec<Item>,
    pub stock: Stock,
    /// The least distance between parts.
    pub gap: f64,
    /// The least distance from a part to the sheet's edge.
    pub margin: f64,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub id: String,
    /// Where it came from, for messages.
    pub source: String,
    pub quantity: usize,
    pub shape: Shape,
    pub rotations: Rotations,
    pub mirror: bool,
}

/// The angles that a part may be turned to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rotations {
    /// These, in degrees anticlockwise.
    Only(Vec<f64>),
    /// Any angle.
    Free,
}

impl Rotations {
    /// Reads `free`, or angles parted by commas, semicolons or spaces.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        const MOST_ANGLES: usize = 360;
        if text.eq_ignore_ascii_case("free") {
            return Some(Self::Free);
        }
        let words = text.split([',', ';', ' ']).filter(|word| !word.is_empty());
        let angles: Option<Vec<_>> =
            words.map(|word| word.parse().ok().filter(|angle: &f64| angle.abs() <= 360.0)).collect();
        angles.filter(|angles| (1..=MOST_ANGLES).contains(&angles.len())).map(Self::Only)
    }
}

impl Default for Rotations {
    fn default() -> Self {
        Self::Only(vec![0.0, 90.0, 180.0, 270.0])
    }
}

#[derive(Clone, Debug)]
pub enum Stock {
    /// Open-ended along x.
    Strip {
        height: f64,
    },
    Sheets(Vec<StockSheet>),
}

#[derive(Clone, Debug)]
pub struct StockSheet {
    pub width: f64,
    pub height: f64,
    /// `None` is as many as needed.
    pub quantity: Option<usize>,
    pub cost: f64,
}

/// Parts may overlap by this share of the stock's shorter side: under a micron on a metre.
const TOLERANCE: f64 = 8e-7;

/// With parts more different in size than this, no one tolerance suits both.
const WIDEST_SIZE_RATIO: f64 = 1e5;

impl Problem {
    /// How far a valid layout may fall short of its gap and margin.
    pub fn tolerance(&self) -> f64 {
        let shorter_side = match &self.stock {
            Stock::Strip { height } => *height,
            Stock::Sheets(sheets) => sheets.iter().map(|s| s.width.min(s.height)).fold(f64::INFINITY, f64::min),
        };
        // On stock that is vast beside the parts, they set the scale instead.
        let (smallest, largest) = self.size_range();
        TOLERANCE * shorter_side.min(100.0 * largest).min(WIDEST_SIZE_RATIO / 10.0 * smallest)
    }

    pub(super) fn check_sizes(&self) -> Result<()> {
        let ((_, largest), tolerance) = (self.size_range(), self.tolerance());
        if let Some(sliver) =
            self.items.iter().find(|item| item.shape.area() / self.size_of(item) + self.gap < tolerance)
        {
            let message = format!("a part is thinner than the {tolerance:.0e} to which parts are placed");
            return Err(Error::new(message, "remove it, or check its sizes").within(&sliver.source));
        }
        self.items.iter().find(|item| self.size_of(item) * WIDEST_SIZE_RATIO < largest).map_or(Ok(()), |speck| {
            let message = format!("a part is over {WIDEST_SIZE_RATIO} times smaller than the largest");
            Err(Error::new(message, "remove it, or check its unit").within(&speck.source))
        })
    }

    fn size_of(&self, item: &Item) -> f64 {
        item.shape.bounds().size().max_side() + self.gap
    }

    fn size_range(&self) -> (f64, f64) {
        self.items
            .iter()
            .map(|item| self.size_of(item))
            .fold((f64::INFINITY, 0.0), |(least, most), size| (least.min(size), f64::max(most, size)))
    }
}
