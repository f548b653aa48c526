//! The files in a ZIP, read into memory within a limit.

use std::fmt;
use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

/// Files and folders in one ZIP.
pub const MOST_ENTRIES: usize = 10_000;

pub struct Entry {
    /// Its path as the ZIP gives it, with `/` between folders. It may lead anywhere.
    pub name: String,
    /// Empty unless it was wanted.
    pub bytes: Vec<u8>,
    pub is_link: bool,
}

#[derive(Debug)]
pub enum Fault {
    TooLarge,
    TooMany,
    Password,
    /// It is packed in some other way than the usual one, deflate.
    Method,
    Damaged,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str("it is too large when unpacked"),
            Self::TooMany => write!(f, "it holds more than the limit of {MOST_ENTRIES} files"),
            Self::Password => f.write_str("it has a password"),
            Self::Method => f.write_str("it is packed in an unusual way"),
            Self::Damaged => f.write_str("it is damaged, cut short or of another kind"),
        }
    }
}

impl From<ZipError> for Fault {
    fn from(cause: ZipError) -> Self {
        match cause {
            ZipError::CompressionMethodNotSupported(_) => Self::Method,
            _ => Self::Damaged,
        }
    }
}

/// Every file. Those that are `wanted` by their names are unpacked, to at most `room` bytes in all.
pub fn entries(
    zip: &[u8],
    mut room: u64,
    wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Entry>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(zip))?;
    if archive.len() > MOST_ENTRIES {
        return Err(Fault::TooMany);
    }
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let about = archive.by_index_raw(index)?;
        let mut entry = Entry {
            name: name_of(about.name_raw()),
            bytes: Vec::new(),
            is_link: about.is_symlink(),
        };
        let has_password = about.encrypted();
        drop(about);
        if entry.name.ends_with('/') {
            continue;
        }
        if wanted(&entry.name) && !entry.is_link {
            if has_password {
                return Err(Fault::Password);
            }
            let mut bounded = archive.by_index(index)?.take(room + 1);
            let size = bounded.read_to_end(&mut entry.bytes);
            let size = size.map_err(|_| Fault::Damaged)? as u64;
            room = room.checked_sub(size).ok_or(Fault::TooLarge)?;
        }
        entries.push(entry);
    }
    Ok(entries)
}

/// A name that is not UTF-8 is in the DOS code page of the PC that packed it. This is the Western European one.
fn name_of(raw: &[u8]) -> String {
    let name = match std::str::from_utf8(raw) {
        Ok(name) => name.into(),
        Err(_) => {
            oem_cp::decode_string_complete_table(raw, &oem_cp::code_table::DECODING_TABLE_CP850)
        }
    };
    name.replace('\\', "/")
}
