//! Whether the room that a hot job was nested in is still there.

use rusqlite::{Connection, OptionalExtension};

use super::confirmations::{RackJob, confirmations};
use super::database::Rack;
use crate::error::{Error, Result};
use crate::input;
use crate::model::Sheet;
use crate::settings::{Booking, HostJob, SavedLayout};

impl Rack {
    /// Refuses the room of a job if one of the offcuts there was booked, and has left the rack since.
    pub fn check_room(&self, booking: &Booking, labels: &[&str]) -> Result<()> {
        if self.state()?.0 != booking.rack {
            return Ok(());
        }
        for label in labels {
            if has_left(&self.connection, label)? {
                return Err(room_is_taken(label));
            }
        }
        Ok(())
    }
}

/// Why a sheet that is not confirmed yet cannot be cut in the room that it was nested in, if it cannot.
pub(super) fn obstacle(
    connection: &Connection,
    job: &RackJob,
    sheet: &Sheet,
) -> Result<Option<Error>> {
    for label in &sheet.spoils {
        if has_left(connection, label)? {
            return Ok(Some(room_is_taken(label)));
        }
    }
    let Some((host, around)) = job.booking.host.as_ref().zip(sheet.around.as_ref()) else {
        return Ok(None);
    };
    // Once the host is cut, its folder may well be used for another job.
    let is_cut = !confirmations(connection, "job = ?", [&host.job])?.is_empty();
    if is_cut || !is_replaced(host, &around.host) {
        return Ok(None);
    }
    Ok(Some(Error::rack(
        format!(
            "the nest that it lies around was not cut, and {} now holds another, so that room is not there any more",
            host.layout.display()
        ),
        "nest this job again",
    )))
}

/// Whether an offcut was booked, and is on the rack no more.
fn has_left(connection: &Connection, label: &str) -> Result<bool> {
    let query = "SELECT count = 0 AND EXISTS (SELECT * FROM moves WHERE sheet = id AND change > 0) FROM sheets WHERE label = ?";
    let has_left = connection.query_row(query, [label], |row| row.get(0));
    Ok(has_left.optional()?.unwrap_or(false))
}

fn room_is_taken(label: &str) -> Error {
    Error::rack(
        format!("its offcut {label} has left the rack, so that room is not there any more"),
        "nest around the job that took it, or on other stock",
    )
}

/// Whether its layout has no sheet with this fingerprint any more. One that cannot be read may be on another PC.
fn is_replaced(host: &HostJob, fingerprint: &str) -> bool {
    let text = input::read_text(&host.layout).unwrap_or_default();
    let Ok(saved) = serde_json::from_str::<SavedLayout>(&text) else {
        return false;
    };
    let mut sheets = saved.layout.sheets.iter();
    sheets.all(|sheet| sheet.fingerprint() != fingerprint)
}
