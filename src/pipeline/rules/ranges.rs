//! Refuses a stored nest with a number that no job could have given it, before any work rests on that number.

use rustc_hash::FxHashMap;

use crate::geometry::{Contour, Edge, Rect, Shape};
use crate::job::{FURTHEST, MOST_ZONES};
use crate::model::{Askew, HandEdits, Part, Sheet, Thickness};
use crate::settings::limits::{self, Limits};
use crate::settings::{CHART_FIELDS, Cutting, Settings};

/// A part keeps the coordinates of its drawing, which may be a map's.
const FURTHEST_DRAWN: f64 = 1e11;
/// Twice what a job may order, which leaves room for fillers and for rounding up to the torches.
const MOST_PARTS: f64 = 2e6;

/// The error says which number it is, and its limits.
type Checked = Result<(), String>;

/// Checks every number that work or memory grows with.
pub fn check(cutting: &Cutting, sheets: &[Sheet]) -> Checked {
    check_settings(cutting)?;
    for part in &cutting.parts {
        check_part(part).map_err(|fault| format!("the part {:?}: {fault}", part.id))?;
    }
    let boxes = cutting
        .parts
        .iter()
        .map(|part| (part.id.as_str(), part.shape.bounds()))
        .collect();
    for (number, sheet) in (1..).zip(sheets) {
        let checked = check_sheet(sheet).and_then(|()| check_placements(sheet, &boxes));
        checked.map_err(|fault| format!("sheet {number}: {fault}"))?;
    }
    let pieces = sheets
        .iter()
        .map(|sheet| sheet.placements.len() as f64 * sheet.repeat as f64)
        .sum();
    within("the number of parts", [pieces], 0.0..=MOST_PARTS)
}

fn check_settings(cutting: &Cutting) -> Checked {
    let settings = &cutting.settings;
    let mut stored = Settings::default();
    stored.technique = cutting.technique.clone();
    stored.machine = cutting.machine.clone();
    stored.nesting.stages = cutting.guillotine.and_then(|limits| limits.stages);
    stored.leftovers = cutting.leftovers.clone().unwrap_or_default();
    if let Some(booking) = &cutting.booking {
        stored.chart.thickness = Some(Thickness::Length(booking.thickness));
        stored.leftovers = booking.leftovers.clone();
    }
    if let Some((name, limits)) = stored.out_of_range() {
        return Err(format!("`{name}` is outside its limits: {limits}"));
    }
    within("the kerf", [settings.kerf], limits::KERF)?;
    within("the feed", [settings.feed], limits::FEED)?;
    within("the thickness", settings.thickness, limits::THICKNESS)?;
    within("the gap", [cutting.gap], limits::MARGIN)?;
    within("the margin", [cutting.margin], limits::MARGIN)?;
    within("the current", settings.amps, limits::AMPS)?;
    within("the arc voltage", settings.volts, limits::VOLTS)?;
    for field in CHART_FIELDS {
        let name = format!("the chart's {}", field.name);
        within(
            &name,
            settings.chart.number(field.name),
            field.range.clone(),
        )?;
    }
    if let Some(pierce) = settings.pierce {
        within("the pierce delay", [pierce.delay], limits::PIERCE_DELAY)?;
        within(
            "a height of the torch",
            [pierce.height, pierce.cut_height],
            limits::TORCH_HEIGHT,
        )?;
    }
    if let Some(own) = settings.constants() {
        within(
            "a constant of the material",
            own.values(),
            limits::MATERIAL_CONSTANT,
        )?;
    }
    Ok(())
}

fn check_part(part: &Part) -> Checked {
    within("its quantity", [part.quantity as f64], 0.0..=MOST_PARTS)?;
    let corner = part.shape.bounds().origin();
    within(
        "a coordinate",
        [corner.x, corner.y],
        -FURTHEST_DRAWN..=FURTHEST_DRAWN,
    )?;
    let lines = part.features.iter().flat_map(|feature| &feature.path.0);
    within(
        "the depth of a pocket",
        part.pockets.iter().map(|pocket| pocket.depth),
        limits::DEPTH,
    )?;
    within(
        "the width of a drawn tab",
        part.tabs.iter().map(|tab| tab.width),
        0.0..=*limits::TAB_WIDTH.end(),
    )?;
    check_own(part)?;
    let boxes = part
        .shape
        .edges()
        .chain(part.areas().flat_map(Shape::edges))
        .chain(lines)
        .map(|edge| edge.bounds() - corner.to_vec2());
    check_near("its reach from its corner", boxes)
}

fn check_own(Part { own, label, .. }: &Part) -> Checked {
    let mut stored = Settings::default();
    stored.technique = stored.technique.with_own(own);
    stored.technique.label_height = label.as_ref().map(|label| label.height);
    stored.chart.kerf = own.kerf;
    if let Some((name, limits)) = stored.out_of_range() {
        return Err(format!("its `{name}` is outside its limits: {limits}"));
    }
    within(
        "the width of its label",
        label.as_ref().map(|label| label.width),
        0.0..=FURTHEST,
    )
}

fn check_sheet(sheet: &Sheet) -> Checked {
    within("a side", [sheet.width, sheet.height], limits::SHEET_SIDE)?;
    within("its repeat", [sheet.repeat as f64], 1.0..=MOST_PARTS)?;
    if let Some(Askew { corner, degrees }) = sheet.askew {
        within(
            "a coordinate of its corner",
            [corner.0, corner.1],
            -FURTHEST..=FURTHEST,
        )?;
        within(
            "its turn",
            [degrees],
            -Askew::MOST_DEGREES..=Askew::MOST_DEGREES,
        )?;
    }
    within("its price", sheet.price, limits::MONEY)?;
    within(
        "its usable area",
        sheet.usable_area,
        0.0..=sheet.bounds().area(),
    )?;
    within(
        "the number of keep-out zones",
        [sheet.form.keep_out.len() as f64],
        0.0..=MOST_ZONES as f64,
    )?;
    check_near(
        "a coordinate of a keep-out zone",
        sheet.form.keep_out.iter().map(Contour::bounds),
    )?;
    check_near(
        "a coordinate of the remnant",
        sheet
            .form
            .outer
            .iter()
            .chain(&sheet.form.holes)
            .map(Contour::bounds),
    )?;
    let earlier = sheet.around.iter().flat_map(|around| &around.offcuts);
    check_near(
        "a coordinate of an offcut",
        sheet
            .offcuts
            .iter()
            .chain(earlier.map(|own| &own.shape))
            .flat_map(Shape::edges)
            .map(Edge::bounds),
    )?;
    let ends = sheet
        .cuts
        .iter()
        .flat_map(|cut| [cut.from, cut.to])
        .flatten();
    within("a coordinate of a cut", ends, -FURTHEST..=FURTHEST)
}

/// `boxes` has that of each part, as it was drawn.
fn check_placements(sheet: &Sheet, boxes: &FxHashMap<&str, Rect>) -> Checked {
    for placement in &sheet.placements {
        within(
            "the number of a piece",
            placement.piece.map(|number| number as f64),
            1.0..=MOST_PARTS,
        )?;
        within("the rotation of a part", [placement.rotation], -1e6..=1e6)?;
        let drawn = boxes
            .get(placement.part.as_str())
            .copied()
            .unwrap_or_default();
        let middle = placement.transform().point(drawn.center());
        within(
            "a coordinate of a placed part",
            [middle.x, middle.y],
            -FURTHEST..=FURTHEST,
        )?;
        check_edits(&placement.by_hand)?;
    }
    Ok(())
}

fn check_edits(edits: &HandEdits) -> Checked {
    within(
        "the turn of a piece",
        edits.turn.map(|turn| turn as f64),
        1.0..=MOST_PARTS,
    )?;
    within(
        "the number of edits to one piece",
        [edits.places().count() as f64],
        0.0..=HandEdits::MOST_PLACES as f64,
    )?;
    within(
        "a coordinate of an edit",
        edits.places().flat_map(|(x, y)| [x, y]),
        -FURTHEST_DRAWN..=FURTHEST_DRAWN,
    )?;
    within(
        "the width of a tab",
        edits.tabs.iter().filter_map(|tab| tab.width),
        limits::TAB_WIDTH,
    )
}

fn check_near(name: &str, boxes: impl Iterator<Item = Rect>) -> Checked {
    within(
        name,
        boxes.flat_map(|own| [own.x0, own.y0, own.x1, own.y1]),
        -FURTHEST..=FURTHEST,
    )
}

fn within(name: &str, values: impl IntoIterator<Item = f64>, limits: Limits) -> Checked {
    let (least, most) = limits.into_inner();
    // Rounding may put a size that was at its limit a hair over.
    let slack = 1e-9;
    let range = least - slack * least.abs()..=most + slack * most.abs();
    match values.into_iter().find(|value| !range.contains(value)) {
        Some(value) if value.abs() < 1e15 => Err(format!(
            "{name} is {value}, and the limits are {least} and {most}"
        )),
        Some(value) => Err(format!(
            "{name} is {value:e}, and the limits are {least} and {most}"
        )),
        None => Ok(()),
    }
}
