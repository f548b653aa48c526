//! The errors for a DWG file that cannot be understood.

use acadrust::DxfError;

use crate::diagnostic::{Text, text};
use crate::error::Error;
use crate::guard::Guard;

/// What to do about a sound file that cannot be read here.
pub const SEND_DXF: &str =
    "ask for the parts as DXF: in the CAD program choose Save As or Export, and the type DXF";

pub const GUARD: Guard = Guard {
    format: "DWG",
    help: "ask for the file again, or open it in a CAD program with RECOVER and save it as DXF",
    error: Error::drawing,
};

pub fn damaged(what: impl Into<Text>) -> Error {
    GUARD.damaged(what)
}

/// The library's error, in the user's terms.
pub fn explained(cause: DxfError) -> Error {
    match cause {
        DxfError::UnsupportedVersion(version) => Error::drawing(
            text!(
                "this DWG has the version {}, and only R10 to R2018 can be read",
                format!("{version:?}")
            ),
            SEND_DXF,
        ),
        DxfError::Decryption(_) => Error::drawing(
            "this DWG is locked with a password",
            "ask for a copy without one",
        ),
        DxfError::Io(_) => damaged("it is cut short"),
        other => damaged(other.to_string()),
    }
}
