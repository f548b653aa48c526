//! Whose pieces a part's are.

use serde::{Deserialize, Serialize};

use super::Date;

/// One part of a customer's order. The same drawing in two orders is two parts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OrderLine {
    /// Either this or the `number` may be empty.
    pub customer: String,
    pub number: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub due: Option<Date>,
    /// What the order calls the part. Its id may have a number after that, as another order has the same name.
    pub name: String,
    /// How many the order wants in all, of which a nest may hold fewer. `None` for a filler, which is not owed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<usize>,
}

impl OrderLine {
    /// The order's number, or else its customer.
    pub fn order(&self) -> &str {
        if self.number.is_empty() {
            &self.customer
        } else {
            &self.number
        }
    }
}
