//! The one sheet of a drawing that is worked where it lies.

use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Rect};
use crate::model::{Layout, Part, Placement, Sheet};
use crate::settings::{Cutting, Settings};
use crate::shop::Supplies;

/// A drawing may reach this many millimetres past the sheet, by rounding and by the border of its box.
const OVERHANG: f64 = 0.05;

/// Makes the sheet the part's shape. Refuses a job that is more than one drawing on one plain sheet.
pub fn take_sheet(cutting: &mut Cutting, job: &Settings, supplies: &Supplies) -> Result<()> {
    let has_lines = |part: &Part| !part.features.is_empty() || part.areas().next().is_some();
    let is_one_drawing = matches!(&cutting.parts[..], [part] if has_lines(part));
    if !is_one_drawing || cutting.guillotine.is_some() {
        let help = "give one drawing, to a machine that follows lines";
        return Err(Error::setting(
            text!("{@as-drawn} works exactly one drawing, line by line"),
            help,
        ));
    }
    if job.nesting.uses_rack
        || job.nesting.sheets.len() > 1
        || job.nesting.sheets.iter().any(|own| own.is_remnant())
    {
        return Err(Error::setting(
            text!("{@as-drawn} chooses no stock"),
            text!("give the one size of {sheet=} that lies on the table"),
        ));
    }
    let stock = &supplies.sheets[0];
    let sheet = Rect::new(0.0, 0.0, stock.width, stock.height);
    let part = &mut cutting.parts[0];
    let drawn = part.shape.bounds();
    if !sheet.inset(OVERHANG).contains_rect(drawn) {
        let message = text!(
            "the drawing reaches from {} to {}, and the sheet from the origin to {}",
            Text::point(drawn.origin()),
            Text::point((drawn.x1, drawn.y1).into()),
            Text::point((sheet.x1, sheet.y1).into())
        );
        return Err(Error::no_room(
            message,
            text!("move it in the drawing, or {pass} a larger {sheet=}"),
        ));
    }
    part.shape = Contour::rectangle(sheet).into();
    cutting.margin = 0.0;
    Ok(())
}

pub fn layout(cutting: &Cutting, supplies: &Supplies) -> Layout {
    let part = &cutting.parts[0];
    let size = part.shape.bounds().size();
    let placement = Placement {
        part: part.id.clone(),
        x: 0.0,
        y: 0.0,
        rotation: 0.0,
        mirrored: false,
        pinned: false,
        piece: None,
        order: None,
        by_hand: Default::default(),
    };
    Layout::new(vec![supplies.described(Sheet {
        width: size.width,
        height: size.height,
        form: supplies.sheets[0].form.clone(),
        repeat: part.quantity,
        placements: vec![placement],
        ..Sheet::default()
    })])
}
