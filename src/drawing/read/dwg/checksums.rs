//! Verifies the checksums of a DWG's objects, which the library passes over.
//!
//! Without that, one wrong bit could move a hole, and nobody would know.

use acadrust::io::dwg::crc::{CRC16_SEED, crc16};
use acadrust::io::dwg::dwg_stream_readers::handle_reader::read_handles;
use acadrust::io::dwg::dwg_version::DwgVersion;

use super::damage::{SEND_DXF, damaged, explained};
use super::decode::reader;
use crate::diagnostic::text;
use crate::error::{Error, Result};

/// Each takes about a kilobyte once it is decoded.
const MOST_OBJECTS: usize = 2_000_000;
/// The library itself verifies the entities of these versions, R10 to R12, as far as they have checksums.
const OLD_VERSIONS: [&[u8]; 3] = [b"AC1006", b"AC1009", b"AD1009"];
/// The bytes of a checksum, and of a length in the index.
const WORD: usize = 2;
/// The bytes of the mark that the header and the classes start with.
const SENTINEL: usize = 16;

pub fn verify(bytes: &[u8]) -> Result<()> {
    if OLD_VERSIONS.iter().any(|name| bytes.starts_with(name)) {
        return Ok(());
    }
    let mut reader = reader(bytes);
    let file = reader.read_file_header().map_err(explained)?;
    reader.ensure_decryption_key(&file).map_err(explained)?;
    let mut section = |name: &str| reader.get_section_buffer(name, &file).map_err(explained);
    if !is_sound_section(&section("AcDb:Header")?) {
        return Err(damaged(
            "its header, which gives the unit, fails its checksum",
        ));
    }
    if !is_sound_section(&section("AcDb:Classes")?) {
        return Err(damaged(
            "its list of the kinds of object fails its checksum",
        ));
    }
    let index = section("AcDb:Handles")?;
    if !is_sound_index(&index) {
        return Err(damaged("its index of objects fails its checksum"));
    }
    let offsets = read_handles(&index).map_err(explained)?;
    if offsets.len() > MOST_OBJECTS {
        let message = text!("the DWG has more than {} objects", MOST_OBJECTS);
        return Err(Error::drawing(message, SEND_DXF));
    }
    let objects = section("AcDb:AcDbObjects")?;
    let has_two_lengths = file.version >= DwgVersion::AC24;
    // Objects that overlap could make a small file cost as much as a vast one.
    let mut room = objects.len();
    for offset in offsets.into_values() {
        let start = offset.checked_sub(file.objects_base_offset);
        let rest = start.and_then(|start| objects.get(usize::try_from(start).ok()?..));
        room = rest
            .and_then(|rest| sound_object_length(rest, has_two_lengths))
            .and_then(|length| room.checked_sub(length))
            .ok_or_else(|| damaged("an object fails its checksum, so a part may be wrong"))?;
    }
    Ok(())
}

/// Whether the first `length` bytes are followed by their checksum, which `number` reads.
fn is_summed(bytes: &[u8], length: usize, number: fn([u8; WORD]) -> u16) -> bool {
    bytes.split_at_checked(length).is_some_and(|(body, rest)| {
        let stored = rest.first_chunk().copied().map(number);
        stored == Some(crc16(CRC16_SEED, body))
    })
}

/// For the header or the classes. After the sentinel comes a length, in four bytes or in eight.
fn is_sound_section(section: &[u8]) -> bool {
    let body = section.get(SENTINEL..).unwrap_or_default();
    body.first_chunk().is_some_and(|&length| {
        let length = u32::from_le_bytes(length) as usize;
        [4, 8]
            .iter()
            .any(|&own| is_summed(body, length.saturating_add(own), u16::from_le_bytes))
    })
}

/// The index is a run of pages, each with its length first. An empty one ends it.
fn is_sound_index(mut index: &[u8]) -> bool {
    while let Some(&length) = index.first_chunk() {
        let length = usize::from(u16::from_be_bytes(length));
        if !is_summed(index, length, u16::from_be_bytes) {
            return false;
        }
        if length <= WORD {
            return true;
        }
        index = &index[length + WORD..];
    }
    false
}

/// Of the object that `bytes` start with, if its checksum is right.
///
/// Its length comes first, 15 bits to a word, in which the top bit says that another follows. Since R2010 a
/// second length of the same sort stands after that, in bytes.
fn sound_object_length(bytes: &[u8], has_two_lengths: bool) -> Option<usize> {
    const MORE: u16 = 1 << 15;
    let low = u16::from_le_bytes(*bytes.first_chunk()?);
    let mut body = usize::from(low & !MORE);
    let mut head = WORD;
    if low & MORE != 0 {
        let high = u16::from_le_bytes(*bytes[head..].first_chunk()?);
        body += usize::from(high) * usize::from(MORE);
        head += WORD;
    }
    if has_two_lengths {
        head += 1 + bytes[head..].iter().position(u8::is_ascii)?;
    }
    let length = head + body;
    is_summed(bytes, length, u16::from_le_bytes).then_some(length)
}
