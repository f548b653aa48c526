//! Has the library decode a DWG, and accounts for all that it could not.

use std::collections::BTreeMap;
use std::io::Cursor;

use acadrust::{CadDocument, DwgReadOptions, DwgReader, ReadDiagnostic};
use rustc_hash::FxHashSet;

use super::damage::{SEND_DXF, damaged, explained};
use crate::diagnostic::{Diagnostic, text};
use crate::error::{Error, Result};
use crate::words::count;

/// In bytes, once the file's compression is undone.
const LARGEST_UNPACKED: usize = 500_000_000;
/// A mesh is never cut, so its faces need not take memory.
const MOST_FACES: usize = 100_000;

/// Without one of these objects, a part could be wrong. Each stands for all names that start so.
const NEEDED: [&str; 16] = [
    "LINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "SPLINE",
    "LWPOLYLINE",
    "POLYLINE",
    "VERTEX",
    "INSERT",
    "MINSERT",
    "REGION",
    "BLOCK_",
    "LAYER",
    "LTYPE",
    "DWG_OBJ",
    "UNKNOWN",
];
/// The library's codes for an object that it has lost.
const LOST_OBJECT: [&str; 5] = [
    "record-catalog-failed",
    "record-read-failed",
    "record-decode-failed",
    "unknown-object-type",
    "diagnostic-limit-reached",
];
/// How its codes start if it has lost a whole section that is needed.
const LOST_SECTION: [&str; 6] = [
    "file-header",
    "legacy",
    "classes",
    "header",
    "handles",
    "objects",
];

/// It goes on past what it cannot read, since that is seldom geometry.
pub fn reader(bytes: &[u8]) -> DwgReader<Cursor<&[u8]>> {
    let options = DwgReadOptions::failsafe()
        .with_max_decompressed_bytes(LARGEST_UNPACKED)
        .with_max_section_bytes(LARGEST_UNPACKED)
        .with_mesh_limits(MOST_FACES, MOST_FACES)
        .with_deferred_solid_reference_point()
        .without_roundtrip_data();
    DwgReader::from_stream_with_options(Cursor::new(bytes), options)
}

/// The document, and warnings of what is missing from it. If that could be geometry, it is an error.
pub fn decode(bytes: &[u8]) -> Result<(CadDocument, Vec<Diagnostic>)> {
    let outcome = reader(bytes).read_with_stats().map_err(explained)?;
    let reports = &outcome.stats.diagnostics;
    let loses_section = |report: &&ReadDiagnostic| {
        let mut starts = LOST_SECTION.iter();
        report.code.ends_with("failed") && starts.any(|start| report.code.starts_with(start))
    };
    if let Some(report) = reports.iter().find(loses_section) {
        let cause = report.message.rsplit(": ").next().unwrap_or_default();
        return Err(damaged(cause.to_owned()));
    }
    let lost = reports
        .iter()
        .filter(|report| LOST_OBJECT.contains(&report.code.as_str()))
        .map(|report| report.record_type.as_deref().unwrap_or("unknown"));
    let mut kinds = BTreeMap::<&str, usize>::new();
    for kind in lost.chain(strays(&outcome.document)) {
        *kinds.entry(kind).or_default() += 1;
    }
    let warnings = kinds
        .into_iter()
        .map(|(kind, number)| tell_of_lost(kind, number))
        .collect::<Result<_>>()?;
    Ok((outcome.document, warnings))
}

/// The kinds of the entities that are in no block and no layout, so that nobody can say where they show.
fn strays(document: &CadDocument) -> impl Iterator<Item = &str> {
    let blocks = document.block_records.iter();
    let placed: FxHashSet<_> = blocks.flat_map(|block| &block.entity_handles).collect();
    document
        .entities()
        .filter(move |entity| !placed.contains(&entity.common().handle))
        .map(|entity| entity.as_entity().entity_type())
}

fn tell_of_lost(kind: &str, number: usize) -> Result<Diagnostic> {
    let objects = count(number, &format!("{kind} object"));
    let name = kind.to_uppercase();
    if NEEDED.iter().any(|needed| name.starts_with(needed)) {
        let message = text!(
            "could not read {} of the DWG, so a part may be wrong or missing",
            objects
        );
        return Err(Error::drawing(message, SEND_DXF));
    }
    Ok(Diagnostic::left_out(text!(
        "left out {} that could not be read; if something is missing, ask for a DXF",
        objects
    )))
}
