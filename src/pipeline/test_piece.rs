//! Programs that calibrate a machine: a square for its kerf, and a ladder of feeds and powers.

use serde::Serialize;

use super::nested::Nested;
use super::nesting::Prepared;
use super::planning::{self, NestPlanner};
use super::posting::{Poster, SheetFiles};
use crate::diagnostic::{Diagnostic, Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, Point, Rect, Vec2};
use crate::model::{
    ContourSize, CutOrder, CutSettings, Form, Layout, Operation, Part, Placement, Process, Sheet,
    Unit,
};
use crate::post::Post;
use crate::settings::{Cutting, Technique};
use crate::toolpath::Sequence;

/// The ladder's fastest feed, as a share of the chart's.
const FASTEST: f64 = 1.25;
/// Of the fastest. The fourth is the chart's own.
const FEED_SHARES: [f64; 6] = [0.5, 0.6, 0.7, 0.8, 0.9, 1.0];
/// Of the strongest. The second is the chart's own, unless that is near full power.
const POWER_SHARES: [f64; 3] = [1.0, 0.85, 0.7];
/// In millimetres. A scrap of plate is laid on the table by eye.
const LEAST_MARGIN: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Test {
    Kerf,
    Ladder,
}

/// What one square is cut with.
#[derive(Clone, Copy, Serialize)]
pub struct Rung {
    /// In mm/min.
    pub feed: f64,
    /// A laser's, in percent.
    pub power: Option<f64>,
}

pub struct TestPiece {
    pub files: SheetFiles,
    /// How much plate it needs, from the origin.
    pub plate: kurbo::Size,
    /// In the order of the numbers on the picture.
    pub rungs: Vec<Rung>,
    pub consumable: Option<String>,
}

/// The side of the square that the middle of the kerf follows. The piece is smaller by one kerf, whatever the chart
/// says that is, so its measure can be typed at any later time.
pub fn kerf_square(unit: Unit) -> f64 {
    if unit == Unit::Inch { 50.8 } else { 50.0 }
}

/// From the side of that piece.
pub fn measured_kerf(side: f64, unit: Unit) -> Result<f64> {
    /// No kerf takes more of the square.
    const WIDEST: f64 = 0.4;
    let path = kerf_square(unit);
    let kerf = path - side;
    if kerf > 0.0 && kerf < WIDEST * path {
        return Ok(kerf);
    }
    let message = text!(
        "a square that is cut along {} cannot measure {}",
        Text::length(path),
        Text::length(side)
    );
    Err(Error::setting(
        message,
        "measure the piece that came out, and not its hole; if it is so, the table's steps are set wrongly",
    ))
}

/// `prepared` is a job with any one part.
pub fn test_piece(
    prepared: &Prepared,
    test: Test,
    warnings: &mut Vec<Diagnostic>,
) -> Result<TestPiece> {
    let batch = &prepared.batches[0];
    let post = prepared
        .post
        .as_ref()
        .filter(|post| !post.description.process.is_straight());
    let post = post.ok_or_else(|| {
        Error::setting(
            "a saw or a cutter for glass needs no test piece",
            "measure the blade, and put that in the chart",
        )
    })?;
    let mut cutting = Cutting {
        order: CutOrder::Travel,
        technique: plain_technique(&batch.cutting),
        ..batch.cutting.clone()
    };
    let kerf = cutting.settings.kerf;
    let (side, columns, rungs) = match test {
        Test::Kerf => (
            kerf_square(prepared.settings.unit()) - kerf,
            1,
            vec![Rung {
                feed: cutting.settings.feed,
                power: None,
            }],
        ),
        Test::Ladder => (
            ladder_side(&cutting.settings),
            FEED_SHARES.len(),
            ladder(&mut cutting.settings, post)?,
        ),
    };
    if side < 2.0 * kerf {
        return Err(Error::setting(
            "the kerf is too wide for the test piece",
            "measure the tool, and put that in the chart",
        ));
    }
    // The squares are cut as outlines of any size are.
    cutting.settings.chart.named.remove("medium-under");
    cutting.gap = cutting.settings.usual_gap().max(3.0 * kerf);
    cutting.margin = cutting.gap.max(LEAST_MARGIN);
    cutting.parts = vec![Part {
        quantity: rungs.len(),
        shape: Contour::rectangle(Rect::new(0.0, 0.0, side, side)).into(),
        label: None,
        ..cutting.parts[0].clone()
    }];
    let stock = &batch.supplies.sheets[0];
    let sheet = laid_out(
        &cutting,
        columns,
        &stock.form,
        Rect::new(0.0, 0.0, stock.width, stock.height),
    )?;
    let plate = sheet.bounds().size();
    let nest = Nested {
        stock: batch.stock.clone(),
        folder: batch.folder.clone(),
        cutting,
        layout: Layout::new(vec![sheet]),
        breakdowns: Vec::new(),
        in_order: Vec::new(),
        sequence: Sequence::Stored,
    };
    let planner = planning::planner(&nest.cutting, Some(post))?;
    let mut planned = NestPlanner::new(&nest, &planner).plan(0, nest.sequence, 1);
    planned.sheet.offcuts.clear();
    for cut in &mut planned.toolpath.cuts {
        let rung = rungs[cut
            .placement
            .map_or(1, |placement| planned.sheet.piece_number(placement))
            - 1];
        cut.power = rung.power;
        cut.steps
            .iter_mut()
            .for_each(|step| step.feed *= rung.feed / nest.cutting.settings.feed);
    }
    let posted = Poster::new(&nest, Some(post), &[]).post(&planned)?;
    warnings.extend(posted.warnings.into_iter().chain(posted.shared_warnings));
    Ok(TestPiece {
        files: posted.files,
        plate,
        rungs,
        consumable: nest.cutting.settings.consumable,
    })
}

/// The machine's leads and depths, and none of its ways with whole sheets. A router would throw a loose piece.
fn plain_technique(cutting: &Cutting) -> Technique {
    const ROUTERS_TABS: f64 = 4.0;
    let own = &cutting.technique;
    Technique {
        head_radius: own.head_radius,
        lead: own.lead,
        lead_length: own.lead_length,
        overburn: own.overburn,
        pass_depth: own.pass_depth,
        conventional: own.conventional,
        tab_height: own.tab_height,
        blade_offset: own.blade_offset,
        corner_angle: own.corner_angle,
        // The passes and the air of a cut, but not its own feed or power, which the test is to find.
        operations: own
            .operations
            .get("cut")
            .into_iter()
            .map(|cut| {
                (
                    cut.name.clone(),
                    Operation {
                        feed: None,
                        power: None,
                        tool: None,
                        ..cut.clone()
                    },
                )
            })
            .collect(),
        tabs: (cutting.settings.process == Process::Router).then_some(ROUTERS_TABS),
        ..Technique::default()
    }
}

/// Long enough for the head to reach its feed, and to show the edge.
fn ladder_side(settings: &CutSettings) -> f64 {
    let least = if settings.process == Process::Laser {
        20.0
    } else {
        50.0_f64
    };
    least
        .max(8.0 * settings.kerf)
        .max(2.0 * settings.thickness.unwrap_or(0.0))
}

/// Row by row. `settings` get the fastest feed, and the range of the powers.
fn ladder(settings: &mut CutSettings, post: &Post) -> Result<Vec<Rung>> {
    if !post.abilities().slows {
        let message = format!("{} cannot change the feed within a program", post.name);
        return Err(Error::post(
            message,
            text!("cut the kerf's square several times, each with another {feed=}"),
        ));
    }
    settings.feed *= FASTEST;
    let mut powers = vec![None];
    if settings.process == Process::Laser && post.mentions(".power") {
        let strongest = (settings.chart.power(ContourSize::Large) / POWER_SHARES[1]).min(100.0);
        let all = POWER_SHARES.map(|share| (share * strongest).round().max(1.0));
        // So the dry run knows the weakest of them for a cut, and not for a mark.
        settings.chart.set_number("power", all[0]);
        settings.chart.set_number("small-power", all[all.len() - 1]);
        powers = all.map(Some).into();
    }
    let row = |power| {
        FEED_SHARES.map(|share| Rung {
            feed: share * settings.feed,
            power,
        })
    };
    Ok(powers.into_iter().flat_map(row).collect())
}

/// The squares in rows. With no clamps any scrap will do, and the sheet is just as large as they need.
fn laid_out(cutting: &Cutting, columns: usize, form: &Form, whole: Rect) -> Result<Sheet> {
    let part = &cutting.parts[0];
    let pitch = part.shape.bounds().width() + cutting.gap;
    let round = if cutting.ruler().inches {
        25.4 / 4.0
    } else {
        5.0
    };
    let span = |count: usize| {
        ((count as f64 * pitch - cutting.gap + 2.0 * cutting.margin) / round).ceil() * round
    };
    let needed = Rect::new(0.0, 0.0, span(columns), span(part.quantity / columns));
    let clearance = cutting
        .technique
        .head_radius
        .unwrap_or(cutting.settings.process.head_radius());
    let is_clear = |block: &Rect| {
        form.keep_out
            .iter()
            .all(|zone| !zone.bounds().inflate(clearance, clearance).overlaps(*block))
    };
    let step = needed.height() / 4.0;
    let block = (0..=200)
        .map(|i| needed + Vec2::new(1.0, 1.0) * step * f64::from(i))
        .find(is_clear);
    let Some(block) = block.filter(|block| whole.union(*block) == whole) else {
        let message = text!(
            "the test needs {} of clear plate",
            Text::size(needed.size())
        );
        return Err(Error::no_room(
            message,
            text!("give the machine a larger {sheet=}"),
        ));
    };
    let placement = |i: usize| {
        let within = Vec2::new((i % columns) as f64, (i / columns) as f64) * pitch;
        let Point { x, y } = block.origin() + Vec2::new(cutting.margin, cutting.margin) + within;
        Placement {
            order: None,
            part: part.id.clone(),
            x,
            y,
            rotation: 0.0,
            mirrored: false,
            pinned: false,
            piece: Some(i + 1),
            by_hand: Default::default(),
        }
    };
    let plate = if form.keep_out.is_empty() {
        block
    } else {
        whole
    };
    Ok(Sheet {
        width: plate.x1,
        height: plate.y1,
        form: Form {
            keep_out: form.keep_out.clone(),
            ..Form::default()
        },
        repeat: 1,
        placements: (0..part.quantity).map(placement).collect(),
        ..Sheet::default()
    })
}
