//! One program for the rest of a sheet that was stopped part of the way through.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::nested::Nested;
use super::posting::{Poster, Results, summarise};
use super::{json, planning};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::model::{Layout, Part, Sheet};
use crate::post::Post;
use crate::settings::{Cutting, SavedLayout};
use crate::toolpath::Sequence;
use crate::words::count;

/// Where a restart has the layout of its sheet, as its folder holds no whole job.
pub fn own_layout(program: &Path) -> PathBuf {
    program.with_extension("json")
}

/// From the piece with this number on a sheet. A nest of one sheet needs no sheet's number.
pub fn restart(
    nest: &Nested,
    sheet: Option<usize>,
    piece: usize,
    post: Option<&Post>,
) -> Result<Results> {
    let cutting = &nest.cutting;
    if cutting.settings.process.is_straight() {
        return Err(Error::setting(
            text!("{@from} is for machines that cut round each part"),
            "go on from the numbered cuts in cuts.html",
        ));
    }
    let index = sheet_index(&nest.layout, sheet, piece)?;
    let sheet = &nest.layout.sheets[index];
    let pieces = sheet.placements.len() / cutting.technique.torch_count();
    let Some(done) = (0..pieces).find(|&placement| sheet.piece_number(placement) == piece) else {
        return Err(Error::setting(
            format!("sheet {} has no part {piece}", index + 1),
            format!(
                "its picture has the numbers of its {}",
                count(pieces, "part")
            ),
        ));
    };
    let planner = planning::planner(cutting, post)?;
    let planned = planning::NestPlanner::new(nest, &planner).plan(index, Sequence::After(done), 1);
    let posted = Poster::new(nest, post, &[]).post(&planned)?;
    if posted.files.programs.len() > 1 {
        return Err(Error::setting(
            "from its first part, the sheet needs all its bits",
            "run the sheet's own programs again, from the one that was stopped",
        ));
    }
    let summary = summarise(nest, std::slice::from_ref(&posted));
    let mut warnings = [posted.warnings, posted.shared_warnings].concat();
    let is_marked =
        |part: &Part| part.label.is_some() || (part.has_marks() && !cutting.technique.skip_marks);
    if done > 0 && planner.has_milling() {
        warnings.push(Diagnostic::left_out(text!(
            "marks, pockets, drilled holes and roughing are left out, as they all come before the first cut; if the sheet stopped among them, run all of it again"
        )));
    } else if done > 0 && cutting.parts.iter().any(is_marked) {
        warnings.push(Diagnostic::left_out(text!(
            "marks are left out, as they are all made before the first cut"
        )));
    }
    if cutting.technique.chain {
        warnings.push(Diagnostic::caution(text!(
            "in a chain, the holes of the next few parts may be cut already, and are pierced again"
        )));
    }
    let mut files: Vec<_> = posted
        .files
        .all()
        .map(|file| file.in_folder(&nest.folder))
        .collect();
    for program in posted.files.programs {
        let path = own_layout(&nest.folder.join(&program.name));
        let sheet = Sheet {
            program: Some(program.name),
            tool_programs: posted.sheet.tool_programs.clone(),
            repeat: 1,
            exports: Vec::new(),
            plan: None,
            ..sheet.clone()
        };
        files.push((path, json(&alone(sheet, cutting))?));
    }
    Ok(Results {
        files,
        nests: vec![summary],
        warnings,
        ..Results::default()
    })
}

fn sheet_index(layout: &Layout, number: Option<usize>, piece: usize) -> Result<usize> {
    let sheets = layout.sheets.len();
    match number.or((sheets == 1).then_some(1)) {
        Some(number) if (1..=sheets).contains(&number) => Ok(number - 1),
        _ => Err(Error::setting(
            format!("the layout has {}", count(sheets, "sheet")),
            text!(
                "say which, as in {}",
                Text::remedy("from", format!("1:{piece}"))
            ),
        )),
    }
}

/// The layout of one sheet, by which a restart's dry run knows its machine and its keep-out zones. It books nothing.
fn alone(sheet: Sheet, cutting: &Cutting) -> SavedLayout {
    let layout = Layout::new(vec![sheet]);
    let cutting = Cutting {
        booking: None,
        ..cutting.as_placed(&layout)
    };
    SavedLayout {
        layout,
        cutting: Some(cutting),
        digests: BTreeMap::new(),
        tools: BTreeMap::new(),
    }
}
