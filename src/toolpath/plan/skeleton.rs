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
    let ends = used.intersect(sheet.inset(-scene.short_of_edge));
    let across = |x: f64| Edge::line((x, ends.y0).into(), (x, ends.y1).into());
    let mut lines = Vec::new();
    if let Some(spacing) = craft.said.skeleton {
        let dividers = |length: f64| {
            let pieces = (length / spacing).ceil();
            (1..pieces as usize).map(move |i| length * i as f64 / pieces)
        };
        lines.extend(
            dividers(used.height()).map(|y| Edge::line((ends.x0, y).into(), (ends.x1, y).into())),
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

/// The stretches of `line` from one part's kerf to the next. They run out over a remnant's edge, but stop short of a clamp.
pub(super) fn in_scrap(scene: &Scene, line: Edge) -> Vec<Edge> {
    let scrap = &scene.scrap;
    // A drag knife's holder runs ahead of its tip, and swings round it.
    let ahead = scene.craft.said.blade_offset.unwrap_or(0.0);
    let berth = scrap.zones.clearance() + scene.craft.kerf + ahead;
    let around = |zone: &Contour| Contour::rectangle(zone.bounds().inset(berth));
    let zones: Vec<_> = scrap.zones.contours().iter().map(around).collect();

    let mut ends = vec![line.start, line.end];
    for Placed { part, to_sheet } in pieces_near(scene, line) {
        for edge in part.envelope.edges() {
            ends.extend(crossings(&line, &to_sheet.edge(edge)));
        }
    }
    let of_zones = zones.iter().flat_map(Contour::edges);
    for edge in scrap.rim.edges().iter().chain(of_zones) {
        ends.extend(crossings(&line, edge));
    }
    ends.sort_by(|a, b| line.progress(*a).total_cmp(&line.progress(*b)));

    let can_be_cut = |stretch: &Edge| {
        let middle = stretch.midpoint();
        scrap.has_plate_at(middle)
            && !zones.iter().any(|zone| zone.encloses(middle))
            && is_scrap(scene, *stretch)
    };
    let stretches = ends.windows(2).map(|pair| Edge::line(pair[0], pair[1]));
    stretches.filter(can_be_cut).collect()
}

/// Those whose kerfs may touch an edge.
fn pieces_near<'a>(scene: &'a Scene, edge: Edge) -> impl Iterator<Item = &'a Placed<'a>> {
    let area = edge.bounds().inset(scene.craft.kerf);
    scene.scrap.parts_meeting(area).map(|i| &scene.placed[i])
}

/// For a stretch that crosses no piece's kerf: whether it lies outside them all.
fn is_scrap(scene: &Scene, stretch: Edge) -> bool {
    /// In kerfs. A stretch ends on an envelope, which lies a little further from its part than this.
    const CLEARANCE: f64 = 0.9;
    let holds_it = |Placed { part, to_sheet }: &Placed| {
        let middle = to_sheet.inverse().point(stretch.midpoint());
        part.envelope.encloses(middle)
    };
    let mut too_near = scene
        .scrap
        .parts_near(stretch, CLEARANCE * scene.craft.kerf);
    !pieces_near(scene, stretch).any(holds_it) && too_near.next().is_none()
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
