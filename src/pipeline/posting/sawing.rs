//! The papers and the warnings for a nest that is cut from edge to edge.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::model::{Fate, Process, Sheet};
use crate::pipeline::nested::Nested;
use crate::report::{SawJob, cut_page, cut_table};
use crate::words::count;

pub const SAW_FILES: [&str; 2] = ["cuts.html", "cuts.csv"];

/// Pliers need a strip of about two thicknesses to break it off, and at least this many millimetres.
const NARROWEST_STRIP: f64 = 6.0;

pub fn saw_job<'a>(nest: &'a Nested) -> SawJob<'a> {
    SawJob::new(
        &nest.stock,
        &nest.cutting,
        &nest.layout.sheets,
        &nest.breakdowns,
    )
}

/// `stored` are its sheets as they are saved.
pub fn files(nest: &Nested, stored: &[Sheet]) -> Vec<(PathBuf, String)> {
    if nest.breakdowns.is_empty() {
        return Vec::new();
    }
    let job = saw_job(nest);
    SAW_FILES
        .iter()
        .map(|name| nest.folder.join(name))
        .zip([cut_page(&job, stored), cut_table(&job)])
        .collect()
}

pub fn warnings(
    Nested {
        cutting,
        layout,
        breakdowns,
        ..
    }: &Nested,
) -> Vec<Diagnostic> {
    let settings = &cutting.settings;
    let mut unfinished = BTreeMap::new();
    let mut warnings = Vec::new();
    let sheets = (1..)
        .zip(layout.sheets.iter().zip(breakdowns))
        .filter(|_| settings.process.is_straight());
    for (sheet_number, (sheet, breakdown)) in sheets {
        for (placement, edges) in sheet
            .placements
            .iter()
            .zip(&breakdown.unfinished)
            .filter(|(_, edges)| !edges.is_empty())
        {
            unfinished
                .entry(&placement.part)
                .and_modify(|most: &mut usize| *most = edges.len().max(*most))
                .or_insert(edges.len());
        }
        let least = NARROWEST_STRIP.max(2.0 * settings.thickness.unwrap_or(0.0));
        let narrow =
            breakdown.pieces.iter().enumerate().filter(|(_, piece)| {
                piece.fate == Fate::Waste && piece.outline.width() < least - 1e-3
            });
        let cuts: Vec<_> = narrow
            .map(|(piece, _)| piece.div_ceil(2).to_string())
            .collect();
        if settings.process == Process::Glass && !cuts.is_empty() {
            warnings.push(
                Diagnostic::caution(text!(
                    "strips under {} may not break off, and need grinding, at cut {}",
                    Text::length(least),
                    cuts.join(", ")
                ))
                .within(Place::of_sheet(sheet_number)),
            );
        }
    }
    let left = |(part, edges): (&String, usize)| {
        Diagnostic::left_out(text!(
            "straight cuts leave {} for contour cutting, which {} shows",
            count(edges, "edge"),
            SAW_FILES[0]
        ))
        .within(Place::of_part(part))
    };
    let lined = cutting
        .parts
        .iter()
        .filter(|part| settings.process.is_straight() && !part.features.is_empty());
    warnings.extend(lined.map(|part| {
        Diagnostic::left_out(text!("straight cuts do not make its marks and slits"))
            .within(Place::of_part(&part.id))
    }));
    unfinished.into_iter().map(left).chain(warnings).collect()
}
