//! The passes round a part's contours that come before a finishing pass, or leave an onion skin.
//!
//! They stop short of the sheet's back, so nothing comes loose until every piece has had them.

use crate::geometry::{Chain, Contour, EdgeIndex, offset_to_the_right};
use crate::model::Part;
use crate::toolpath::circuit::Circuit;
use crate::toolpath::craft::Craft;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::descent::Descent;
use crate::toolpath::dog_bones::dog_boned;

/// In millimetres: what holds a part for its finishing pass, unless it is to have a skin of its own.
const USUAL_SKIN: f64 = 0.5;

/// With their tooling applied. Each circuit learns how deep it need not start.
pub fn cuts<'a>(
    part: &Part,
    holes: impl IntoIterator<Item = &'a mut Circuit>,
    outline: Option<&'a mut Circuit>,
    craft: &Craft,
) -> Vec<Cut> {
    let said = &craft.said;
    let is_small = said
        .skin_under
        .is_none_or(|limit| part.shape.bounds().size().max_side() < limit);
    let skin = said.skin.filter(|_| is_small);
    if craft.toolbox.main.is_none() || skin.or(said.finish).is_none() {
        return Vec::new();
    }
    let thickness = craft.toolbox.thickness;
    let floor = thickness - skin.unwrap_or(USUAL_SKIN).min(thickness / 2.0);
    let walls = EdgeIndex::new(part.shape.edges().copied());
    let holes = holes.into_iter().filter(|_| said.finish.is_some());
    holes
        .chain(outline)
        .flat_map(|circuit| rough(circuit, floor, &walls, craft))
        .collect()
}

fn rough(circuit: &mut Circuit, floor: f64, walls: &EdgeIndex, craft: &Craft) -> Vec<Cut> {
    let said = &craft.said;
    let passes = circuit.tooling.passes;
    let depth = if circuit.tab_span.is_some() {
        floor.min(passes.top_of_tabs)
    } else {
        floor
    };
    // The circuit has the part on its right, so the scrap is on the right of its reverse.
    let beside = offset_to_the_right(&circuit.contour.reversed(), said.finish.unwrap_or(0.0))
        .unwrap_or_default();
    if is_followed(circuit, &beside, craft) {
        circuit.roughed_to = Some(depth);
    }
    let cut = |contour: &Contour| {
        let mut path = Chain(contour.reversed().edges().to_vec());
        if said.dog_bones && said.finish.is_none() {
            path = dog_boned(&path, craft.half_kerf(), |point, limit| {
                walls.distance_to(point, limit)
            });
        }
        if said.conventional {
            path = path.reversed();
        }
        let mut descent = Descent::new(passes);
        descent.spiral(&path, passes.between(0.0, depth), &[]);
        descent.into_cut(CutKind::Roughing)
    };
    circuit.tooling.applied(beside.iter().map(cut).collect())
}

/// Whether roughing gets into every neck that the last cut does. Elsewhere, one deep pass would break the bit.
fn is_followed(circuit: &Circuit, beside: &[Contour], craft: &Craft) -> bool {
    let reach = (2.0 * craft.said.finish.unwrap_or(0.0)).max(craft.kerf / 4.0);
    let index = EdgeIndex::new(beside.iter().flat_map(Contour::edges).copied());
    let edges = circuit.contour.edges();
    let spaced = Chain::spaced(
        edges.iter().copied(),
        (circuit.length / craft.kerf).ceil() as usize,
    );
    spaced
        .into_iter()
        .chain(edges.iter().map(|edge| edge.start))
        .all(|point| index.distance_to(point, reach) < reach)
}
