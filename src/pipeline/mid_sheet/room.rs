//! The room that a sheet has left, once all of its own job is cut.

use rustc_hash::FxHashMap;

use crate::geometry::{Contour, Edge, Region, Shape, Vec2};
use crate::model::{Around, EarlierOffcut, Form, Sheet};
use crate::settings::Cutting;
use crate::shop::rack::swept;
use crate::toolpath::Toolpath;

/// In millimetres: how far an outline round the cuts may stray, which is added to it first. Coarse ones nest faster.
const COARSENESS: f64 = 0.5;
/// In millimetres. So much plate is taken to stay along the edge, which keeps the sheet one shape however it is cut up.
const HAIR: f64 = 0.2;

/// The sheet with no parts, and with holes over all that they and their cuts take. A part's own holes are no room.
pub fn rest_of(sheet: &Sheet, cutting: &Cutting, toolpath: &Toolpath) -> Sheet {
    let region = |outline: &Contour| Region::of(&outline.clone().into(), HAIR / 4.0);
    let settings = &cutting.settings;
    let technique = &cutting.technique;
    let crater = settings.crater_radius().max(settings.kerf);
    // A restart may pierce on any side of a part, so there is room for a lead all round.
    let lead = technique.lead_length.unwrap_or(settings.lead_length());
    let reach = settings.kerf + cutting.extra_reach() + lead + crater;
    let outlines: FxHashMap<_, _> = cutting
        .parts
        .iter()
        .map(|part| (&part.id, part.shape.outer()))
        .collect();
    let parts = sheet
        .placements
        .iter()
        .filter_map(|at| Some(outlines.get(&at.part)?.transformed(&at.transform())));
    let parts = Region::union(parts.map(|outline| region(&outline))).grown(reach);

    let pitch = technique.lane_height(sheet.height);
    let of_all_torches = |edge: Edge| {
        (0..technique.torch_count())
            .map(move |torch| edge.translated(Vec2::new(0.0, torch as f64 * pitch)))
    };
    let in_scrap = toolpath.cuts.iter().flat_map(|cut| {
        let steps = cut
            .steps
            .iter()
            .filter(|step| step.is_lead || cut.placement.is_none());
        steps.map(|step| step.edge)
    });
    let kerfs = in_scrap
        .flat_map(of_all_torches)
        .map(|edge| region(&swept([edge].into_iter(), crater)));

    let used = Region::union(
        kerfs
            .chain(sheet.form.holes.iter().map(region))
            .chain([parts]),
    );
    let plate = region(sheet.shape().outer()).grown(-HAIR);
    let used = used
        .grown(COARSENESS + HAIR)
        .simplified(COARSENESS)
        .within(&plate);
    // What the cuts enclose may have dropped out.
    let filled = Region::union(used.shapes().iter().map(|shape| region(shape.outer())));
    let holes = filled
        .shapes()
        .into_iter()
        .map(|shape| shape.outer().clone().clockwise());
    Sheet {
        width: sheet.width,
        height: sheet.height,
        form: Form {
            holes: holes.collect(),
            ..sheet.form.clone()
        },
        around: Some(Around {
            offcuts: whole_offcuts(sheet),
            host: sheet.fingerprint(),
            is_cut_apart: !toolpath.plan.scrap_cuts.is_empty()
                || !toolpath.plan.freeing_cuts.is_empty()
                || sheet.around.as_ref().is_some_and(|own| own.is_cut_apart),
        }),
        askew: sheet.askew,
        ..Sheet::default()
    }
}

/// The sheet's own, and those of earlier jobs on its plate that it leaves whole.
fn whole_offcuts(sheet: &Sheet) -> Vec<EarlierOffcut> {
    let earlier = sheet.around.iter().flat_map(|around| &around.offcuts);
    let own = |(place, shape): (usize, &Shape)| EarlierOffcut {
        label: sheet.offcut_labels.get(place).cloned(),
        shape: shape.clone(),
        is_spoilt: false,
    };
    let whole = earlier.filter(|offcut| !offcut.is_spoilt).cloned();
    whole
        .chain(sheet.offcuts.iter().enumerate().map(own))
        .collect()
}
