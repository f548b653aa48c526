//! What ties a layout to the rack.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Leftovers;
use crate::model::OrderLine;

/// What ties a layout to the rack that it was planned on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Booking {
    /// The same for every posting of one plan, which can be confirmed only once.
    pub job: String,
    /// Of the rack's own, so that no other rack takes the plan.
    pub rack: String,
    pub material: String,
    pub thickness: f64,
    /// An offcut of less area would cost more to keep than it saves.
    pub least_area: f64,
    pub leftovers: Leftovers,
    /// The lines of the order book that the job's lists have lowered so far that the nest has none of their pieces.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lowered: Vec<LoweredLine>,
    /// For a hot job: the one on the same rack that it is nested around.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub host: Option<HostJob>,
}

/// A job on the rack that has left room for another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HostJob {
    /// That of its [`Booking`].
    pub job: String,
    /// Where it was saved.
    pub layout: PathBuf,
}

/// A line of the order book, with its new quantity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoweredLine {
    pub line: OrderLine,
    pub material: String,
    pub thickness: f64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frozen_booking_opens_whole() {
        let frozen = include_str!("../../tests/formats/booking-1.json");
        let booking: Booking = serde_json::from_str(frozen).unwrap();
        assert_eq!(booking.lowered[0].line.quantity, Some(4));
        assert_eq!(
            serde_json::to_value(booking).unwrap(),
            serde_json::from_str::<serde_json::Value>(frozen).unwrap()
        );
    }
}
