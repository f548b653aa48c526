//! Whose pieces a part's are.

use serde::{Deserialize, Serialize};

use super::Date;
use crate::spelling::folded;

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
    /// Whether the part was taken from the order book, so that the job says nothing new of the order.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_from_book: bool,
}

impl OrderLine {
    /// The same for every line of its order, however the letters are cased.
    pub fn order_key(&self) -> String {
        folded(&format!("{}\n{}", self.customer, self.number))
    }

    /// Whether it names a customer or an order, and not only a date.
    pub fn has_order(&self) -> bool {
        !self.order().is_empty()
    }

    /// As in "PO-17 of Acme".
    pub fn worded_order(&self) -> String {
        if self.number.is_empty() || self.customer.is_empty() {
            return self.order().into();
        }
        format!("{} of {}", self.number, self.customer)
    }

    /// The order's number, or else its customer.
    pub fn order(&self) -> &str {
        if self.number.is_empty() {
            &self.customer
        } else {
            &self.number
        }
    }
}
