//! Takes a router down through the sheet in passes, entering on a ramp and lifting over tabs.

use super::emitter::Emitter;
use crate::geometry::Chain;
use crate::model::ClosedCut;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::descent::Descent;
use crate::toolpath::dog_bones::dog_boned;
use crate::toolpath::ring::Ring;
use crate::toolpath::site::EntrySite;
use crate::toolpath::tooling::Passes;

/// The emitter for a router.
pub struct Router;

/// The way once round a ring from an entry, along which the tabs of a router or a knife are measured.
pub fn course(ring: &Ring, site: &EntrySite) -> Chain {
    // With the part on its right, it is a climb cut.
    let mut path = ring.opened_at(site);
    let craft = ring.craft;
    let is_router = craft.toolbox.main.is_some();
    if is_router && craft.said.dog_bones {
        path = dog_boned(&path, craft.half_kerf(), |point, limit| {
            ring.scrap.room_at(point, limit)
        });
    }
    if is_router && craft.said.conventional {
        path.reversed()
    } else {
        path
    }
}

impl Emitter for Router {
    fn closed(&self, ring: &Ring, plan: &ClosedCut) -> Vec<Cut> {
        let passes = ring.circuit.tooling.passes;
        let roughed = ring.circuit.roughed_to;
        // What roughing has left on the wall comes off in one pass, which leaves no steps in it.
        let wall = roughed.filter(|_| ring.craft.said.finish.is_some());
        let depths = wall
            .into_iter()
            .chain(passes.between(roughed.unwrap_or(0.0), passes.depth));
        let mut descent = Descent::new(passes);
        descent.spiral(
            &course(ring, &ring.site(plan.start.entry)),
            depths,
            &plan.tabs,
        );
        vec![descent.into_cut(ring.kind)]
    }

    /// To and fro.
    fn open(&self, kind: CutKind, mut path: Chain, passes: Passes) -> Vec<Cut> {
        let mut descent = Descent::new(passes);
        for depth in passes.depths() {
            let out = path.stretch(0.0, descent.ramp_length() / 2.0);
            descent.ramp(&Chain([&out.0[..], &out.reversed().0].concat()), depth);
            descent.level(&path, depth);
            path = path.reversed();
        }
        vec![descent.into_cut(kind)]
    }

    /// A whole outline is cut with round corners.
    fn shared_kerf(&self, outline: &Ring) -> Chain {
        Chain(outline.edges())
    }
}
