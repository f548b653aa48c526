//! Writes a sheet's program, and refuses it unless it reads back as planned and its dry run has no fault.

use super::dry_run::{Check, ProgramText, Zones};
use super::read_back;
use crate::diagnostic::{Diagnostic, Place, Text, text};
use crate::dry_run::{Fault, FaultKind};
use crate::error::{Error, Result};
use crate::geometry::{Transform, Vec2};
use crate::post::{Heading, Post, Written};
use crate::toolpath::Cut;

/// A program that may be saved.
pub struct Checked {
    pub text: String,
    /// The page of its dry run.
    pub page: String,
    pub check: Check,
    /// What the dry run has doubts of, but for where the head starts.
    pub cautions: Vec<Diagnostic>,
    /// Whether X0 Y0 lies in or beside a keep-out zone.
    pub starts_over_zone: bool,
    /// What the post says, which is the same for every sheet.
    pub post_warnings: Vec<Diagnostic>,
}

/// `cuts` are in the sheet's coordinates, and `name` is that of the file.
pub fn checked_program(
    post: &Post,
    cuts: &[Cut],
    heading: &Heading,
    name: &str,
) -> Result<Checked> {
    let Heading { sheet, cutting, .. } = *heading;
    let machine = &cutting.machine;
    let frame = cutting.frame(sheet);
    let to_scribe = Transform::shift(-Vec2::from(machine.scribe_offset.unwrap_or_default()));
    let on_machine = |cut: &Cut| {
        let cut = cut.transformed(&frame);
        if cut.kind.is_surface() {
            cut.transformed(&to_scribe)
        } else {
            cut
        }
    };
    let cuts: Vec<_> = cuts.iter().map(on_machine).collect();
    let Written { text, warnings } = post.write(&cuts, heading)?;
    let description = &post.description;
    let zones = &Zones::default();
    let program = ProgramText {
        name,
        text: &text,
        post: Some(description),
        guess: None,
        machine,
        nest: Some((cutting, sheet)),
        zones,
    };
    let mut run = program.run();
    read_back::compare(&run, &cuts, cutting, description).map_err(|difference| {
        let message = text!("the program does not read back as planned: {}", difference);
        Error::program(
            message,
            "nothing was written; mend the post, or report this if it is a built-in one",
        )
        .within(&*post.name)
    })?;
    let check = program.check(&mut run);
    if let Some(fault) = check.faults.first() {
        let is_of_place = matches!(fault.kind, FaultKind::Table | FaultKind::Zone);
        if is_of_place && sheet.askew.is_some() {
            return Err(crooked_refusal(fault, &check.faults));
        }
        return Err(refusal(fault));
    }
    let page = program.playback(&run, &check).page();
    let mut doubts = run.doubts();
    let is_of_start = |doubt: &Fault| doubt.kind == FaultKind::Zone;
    let starts_over_zone = doubts.iter().any(is_of_start);
    doubts.retain(|doubt| !is_of_start(doubt));
    Ok(Checked {
        text,
        page,
        check,
        cautions: doubts.iter().map(caution).collect(),
        starts_over_zone,
        post_warnings: warnings,
    })
}

/// For a plate that lies so that the head would leave the table or near a clamp. `first` is one of `faults`.
fn crooked_refusal(first: &Fault, faults: &[Fault]) -> Error {
    let help = "as the plate lies, the head cannot cut all of it: move it or lay it straighter, and measure again";
    let error = Error::program(first.wording.clone(), help);
    if first.kind != FaultKind::Zone {
        return error;
    }
    let rooms = faults.iter().filter_map(|fault| fault.room);
    match rooms.reduce(f64::min) {
        // No head is slim enough for a cut that runs into the zone.
        Some(0.0) => error,
        Some(room) => error.advising(text!(
            "or, if you can see that the head clears the clamps with its middle {} from them, {pass} a {head-radius=} a little under that",
            Text::length((10.0 * room).floor() / 10.0)
        )),
        None => error.advising(text!(
            "or, if you can see that the head clears the clamps, {pass} a smaller {head-radius=}"
        )),
    }
}

/// For a program that does what was planned, and still has a fault.
fn refusal(fault: &Fault) -> Error {
    let help = match fault.kind {
        FaultKind::Table => {
            text!(
                "nest on a smaller {sheet=} or with a wider {margin=}, or check {table=} and {axes=}"
            )
        }
        FaultKind::Zone => {
            text!(
                "leave the head a way round over the sheet: move the zone, or {pass} a smaller {head-radius=} if the head is \
            slimmer. Nest again if the layout was made for a slimmer head, and mend a post that adds this move"
            )
        }
        FaultKind::PlateEdge => {
            text!(
                "nest with a wider {margin=}: the default leaves room to pierce on any side of a part"
            )
        }
        FaultKind::Program | FaultKind::Part => return Error::failed_check(fault.wording.clone()),
    };
    Error::program(fault.wording.clone(), help)
}

fn caution(doubt: &Fault) -> Diagnostic {
    let advice = if doubt.kind == FaultKind::Program {
        "; mend the post, unless the controller is set so"
    } else {
        ""
    };
    let message = text!("{}{}", doubt.wording.clone(), advice).about(&format!("{:?}", doubt.kind));
    Diagnostic::caution(message).within(Place::of_line(doubt.line))
}
