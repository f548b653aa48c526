//! What one order is to cost its customer.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Date;

/// An amount of money in hundredths, so that sums are exact. It is written as in "12.30", in JSON too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cents(pub i128);

#[derive(Clone, Debug, Serialize)]
pub struct Quote {
    /// Both are empty for the parts that are of no order.
    pub customer: String,
    pub order: String,
    pub lines: Vec<QuoteLine>,
    /// For the order as a whole.
    pub charges: Vec<Charge>,
    /// Of the lines and the charges.
    pub total: Cents,
}

#[derive(Clone, Debug, Serialize)]
pub struct QuoteLine {
    pub part: String,
    /// As in "mild-steel 3 mm".
    pub stock: String,
    /// Of the box round it when it is finished, in millimetres.
    pub size: [f64; 2],
    /// As in "ABS 2 mm on 4 edges".
    pub bands: Vec<String>,
    pub due: Option<Date>,
    #[serde(flatten)]
    pub price: Price,
    /// The price of one, times the quantity.
    pub total: Cents,
    /// What one would cost at each greater quantity that has a discount.
    pub breaks: Vec<Price>,
    pub costs: LineCosts,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Price {
    pub quantity: usize,
    /// As a share.
    pub discount: f64,
    pub each: Cents,
}

/// What all the pieces of a line cost the shop, before any markup.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct LineCosts {
    pub material: f64,
    pub machine: f64,
    pub pierces: f64,
    /// Gas, wear and edge bands.
    pub consumables: f64,
    /// Its own, and its share of loading the sheets.
    pub setup: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Charge {
    pub name: &'static str,
    pub amount: Cents,
}

impl Cents {
    pub fn nearest(amount: f64) -> Self {
        Self((100.0 * amount).round() as i128)
    }
}

impl std::iter::Sum for Cents {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        Self(amounts.map(|own| own.0).sum())
    }
}

impl fmt::Display for Cents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}.{:02}", self.0 / 100, self.0 % 100))
    }
}

impl Serialize for Cents {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl LineCosts {
    pub const NAMES: [&str; 5] = ["material", "machine", "pierces", "consumables", "setup"];

    /// In the order of their names.
    pub fn all(&self) -> [f64; 5] {
        [
            self.material,
            self.machine,
            self.pierces,
            self.consumables,
            self.setup,
        ]
    }
}
