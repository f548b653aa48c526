//! Reads DWG: `acadrust` decodes it, and what it holds goes through the reader of DXF.

mod as_dxf;
mod checksums;
mod damage;
mod decode;
#[cfg(test)]
mod tests;

use super::dxf;
use super::sketch::Sketch;
use super::units::DrawingUnit;
use crate::diagnostic::{Diagnostic, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::DrawingOptions;
use crate::error::{Error, Result};
use damage::SEND_DXF;

/// In megabytes. A DWG takes some fifty times its size in memory.
const LARGEST_FILE: usize = 100;

/// Every version starts with its name, from "AC1.2" to "AC1032".
pub fn is_dwg(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [b'A', b'C', b'1', b'0' | b'.', ..] | [b'A', b'C', b'2', b'.', ..]
    )
}

pub fn read(
    bytes: &[u8],
    options: &DrawingOptions,
    sketch: &mut Sketch,
    notes: &mut Notes,
) -> Result<DrawingUnit> {
    if bytes.len() > LARGEST_FILE * 1_000_000 {
        let message = text!("a DWG may have at most {} MB", LARGEST_FILE);
        return Err(Error::drawing(message, SEND_DXF));
    }
    let size = bytes.len();
    let bytes = bytes.to_vec();
    let (text, warnings) = damage::GUARD.run(size, move || {
        checksums::verify(&bytes)?;
        convert(&bytes)
    })?;
    warnings.into_iter().for_each(|note| notes.tell(note));
    let unit = dxf::read(&text, options, sketch, notes);
    // The lines of a text that the user never sees are no help.
    notes.list = notes.list.drain(..).map(Diagnostic::without_line).collect();
    unit.map_err(Error::without_line)
}

/// The drawing as DXF, and warnings of what is missing from that.
fn convert(bytes: &[u8]) -> Result<(Vec<u8>, Vec<Diagnostic>)> {
    let (document, warnings) = decode::decode(bytes)?;
    Ok((as_dxf::write(document)?, warnings))
}
