//! Straight cuts through scrap: those that divide the skeleton, and the one that frees the offcut.

use crate::geometry::{Contour, Edge, Rect, crossings, union_of};
use crate::model::ScrapCut;
use crate::toolpath::kerf::Placed;
use crate::toolpath::scene::Scene;

/// An offcut shorter than this, in millimetres, is not worth a cut.
const SHORTEST_OFFCUT: f64 = 100.0;

/// The x at which the sheet's unused end begins, if that is long enough to be of use.
pub(super) fn unused_end(scene: &Scene) -> Option<f64> {
    let craft = scene.craft;
    let bounds = |placed: &Placed| placed.part.envelope.transformed(&placed.to_sheet).bounds();
    let extent = union_of(scene.placed.iter().map(bounds));
    // The skeleton keeps a rim there.
    let start = extent.x1 + craft.lead_length + craft.kerf;
    (scene.scrap.sheet.x1 - start >= SHORTEST_OFFCUT).then_some(start)
}

/// In the order of cutting, once the parts are done.
pub fn cuts(scene: &Scene) -> Vec<ScrapCut> {
    let craft = scene.craft;
    let sheet = scene.scrap.sheet;
    if craft.said.skeleton.is_none() && !craft.said.crop {
        return Vec::new();
    }
    let unused_end = unused_end(scene);
    let used = Rect {
        x1: unused_end.unwrap_or(sheet.x1),
        ..sheet
    };
    let across = |x: f64| Edge::line((x, used.y0).into(), (x, used.y1).into());
    let mut lines = Vec::new();
    if let Some(spacing) = craft.said.skeleton {
        let dividers = |length: f64| {
            let pieces = (length / spacing).ceil();
            (1..pieces as usize).map(move |i| length * i as f64 / pieces)
        };
        lines.extend(
            dividers(used.height()).map(|y| Edge::line((used.x0, y).into(), (used.x1, y).into())),
        );
        lines.extend(dividers(used.width()).map(across));
    }
    lines.extend(unused_end.filter(|_| craft.said.crop).map(across));
    let to_and_fro = lines
        .iter()
        .enumerate()
        .map(|(i, line)| if i % 2 == 0 { *line } else { line.reversed() });
    to_and_fro
        .flat_map(|line| in_scrap(scene, line))
        .filter_map(|stretch| pierced(scene, stretch))
        .collect()
}

/// The stretches of `line` from one part's kerf to the next.
pub(super) fn in_scrap(scene: &Scene, line: Edge) -> Vec<Edge> {
    let near = |area: Rect| {
        scene
            .scrap
            .parts_meeting(area.inflate(scene.craft.kerf, scene.craft.kerf))
            .map(|i| &scene.placed[i])
    };
    let mut ends = vec![line.start, line.end];
    for Placed { part, to_sheet } in near(line.bounds()) {
        ends.extend(
            part.envelope
                .edges()
                .iter()
                .flat_map(|edge| crossings(&line, &to_sheet.edge(edge))),
        );
    }
    // A cut runs out over a remnant's edge, but stops short of a clamp.
    let berth = scene.scrap.zones.clearance() + scene.craft.kerf;
    let zones: Vec<_> = scene
        .scrap
        .zones
        .contours()
        .iter()
        .map(|zone| Contour::rectangle(zone.bounds().inset(berth)))
        .collect();
    ends.extend(
        scene
            .scrap
            .rim
            .edges()
            .iter()
            .chain(zones.iter().flat_map(Contour::edges))
            .flat_map(|edge| crossings(&line, edge)),
    );
    ends.sort_by(|a, b| line.progress(*a).total_cmp(&line.progress(*b)));
    let is_scrap = |stretch: &Edge| {
        near(stretch.bounds()).all(|Placed { part, to_sheet }| {
            !part
                .envelope
                .encloses(to_sheet.inverse().point(stretch.midpoint()))
        }) && scene
            .scrap
            .parts_near(*stretch, 0.9 * scene.craft.kerf)
            .next()
            .is_none()
    };
    let is_plate = |stretch: &Edge| {
        scene.scrap.has_plate_at(stretch.midpoint())
            && !zones.iter().any(|zone| zone.encloses(stretch.midpoint()))
    };
    ends.windows(2)
        .map(|pair| Edge::line(pair[0], pair[1]))
        .filter(is_plate)
        .filter(is_scrap)
        .collect()
}

/// Pierces where the crater has room, cuts back to the stretch's start, and then to its end. A web with no
/// such room is thin enough to break.
pub(super) fn pierced(scene: &Scene, stretch: Edge) -> Option<ScrapCut> {
    let crater = scene.craft.crater_radius;
    let length = stretch.length();
    let margin = scene.craft.pierce_margin.max(crater);
    let step = margin / 6.0;
    let has_room = |along: &f64| {
        let at = stretch.point_at(along / length);
        scene.scrap.clears(at, crater) && scene.scrap.is_well_on_plate(at, margin)
    };
    let along = (1..40)
        .map(|i| f64::from(i) * step)
        .take_while(|&along| along < length)
        .chain([length / 2.0])
        .find(has_room)?;
    Some(ScrapCut {
        pierce: stretch.point_at(along / length).into(),
        from: stretch.start.into(),
        to: stretch.end.into(),
    })
}
