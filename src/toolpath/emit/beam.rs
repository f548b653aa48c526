//! The moves of a plasma arc, a laser, a flame or a jet: a pierce, a lead-in and one pass.

use super::emitter::Emitter;
use super::{corners, shared};
use crate::geometry::{Chain, Edge};
use crate::model::{ClosedCut, ContourSize, LeadOut};
use crate::toolpath::craft::Craft;
use crate::toolpath::cut::{Cut, CutKind, Step};
use crate::toolpath::ring::Ring;
use crate::toolpath::site::EntrySite;
use crate::toolpath::tooling::Passes;

/// The emitter for processes that cut through in one pass.
pub struct Beam<'a> {
    pub craft: &'a Craft,
}

impl Emitter for Beam<'_> {
    fn closed(&self, ring: &Ring, plan: &ClosedCut) -> Vec<Cut> {
        let site = ring.site(plan.start.entry);
        let path = ring.opened_at(&site);
        let mut lead_in = ring.lead_in(plan.start);
        if plan.tabs.is_empty() {
            return vec![self.whole(ring, &site, lead_in, path, plan.lead_out)];
        }
        let mut cuts = Vec::new();
        let mut from = 0.0;
        for tab in &plan.tabs {
            cuts.push(self.cut(ring, lead_in, &path.stretch(from, tab.from), Vec::new()));
            from = tab.to;
            lead_in = tab.restart.and_then(|start| ring.lead_in(start));
        }
        let rest = path.stretch(from, ring.circuit.length);
        if !rest.0.is_empty() {
            cuts.push(self.cut(ring, lead_in, &rest, Vec::new()));
        }
        cuts
    }

    fn open(&self, kind: CutKind, path: Chain, _: Passes) -> Vec<Cut> {
        if kind == CutKind::Mark {
            return vec![Cut::along(kind, &path.0)];
        }
        // Next to a kerf, the arc voltage is no guide to the height.
        let step = |edge: Edge| Step {
            holds_height: kind != CutKind::Slit,
            ..Step::along(edge)
        };
        let steps = path.0.into_iter().map(step).collect();
        vec![Cut::new(kind, corners::slowed(steps, self.craft))]
    }

    fn shared_kerf(&self, outline: &Ring) -> Chain {
        shared::mitred(outline)
    }
}

impl Beam<'_> {
    /// One cut that frees the part or slug.
    fn whole(
        &self,
        ring: &Ring,
        site: &EntrySite,
        lead_in: Option<Edge>,
        mut path: Chain,
        lead_out: Option<LeadOut>,
    ) -> Cut {
        let Some(lead_out) = lead_out.and_then(|shape| site.lead_out(shape)) else {
            return self.cut(ring, lead_in, &path, self.run_on(ring, &path));
        };
        if site.entry.is_corner {
            // The leads take the place of the swing.
            path.0.pop();
        }
        self.cut(ring, lead_in, &path, vec![Step::lead(lead_out)])
    }

    /// The overburn and the overcut, which go over the start of `path` again.
    fn run_on(&self, ring: &Ring, path: &Chain) -> Vec<Step> {
        let overburn = self.craft.said.overburn.unwrap_or(0.0);
        let overcut = ring.overcut();
        // A post that cannot put the torch out on the move leaves it burning.
        let lit = if self.craft.can.coasts {
            overburn
        } else {
            overburn.max(overcut)
        };
        let steps = |from: f64, to: f64, is_lit: bool| {
            path.stretch(from, to).0.into_iter().map(move |edge| Step {
                is_lit,
                ..Step::along(edge)
            })
        };
        steps(0.0, lit, true)
            .chain(steps(lit, overcut, false))
            .collect()
    }

    fn cut(&self, ring: &Ring, lead_in: Option<Edge>, path: &Chain, ending: Vec<Step>) -> Cut {
        let craft = ring.craft;
        let mut steps: Vec<_> = lead_in.map(Step::lead).into_iter().collect();
        if craft.said.common_line && ring.kind == CutKind::Outline {
            let mitred = corners::mitred(&path.0, craft, ring.scrap);
            steps.extend(mitred.into_iter().map(Step::along));
        } else if craft.said.corner_loops && !ring.is_small() {
            steps.extend(corners::looped(&path.0, craft, ring.scrap));
        } else {
            steps.extend(path.0.iter().copied().map(Step::along));
        }
        steps.extend(ending.into_iter().map(Step::held));
        let size = ring.size();
        for step in &mut steps {
            match size {
                ContourSize::Small => {
                    step.feed = craft.small_hole_feed;
                    step.holds_height = true;
                }
                ContourSize::Medium => step.feed = craft.medium_feed,
                ContourSize::Large => {}
            }
        }
        Cut {
            size,
            ..Cut::new(ring.kind, corners::slowed(steps, craft))
        }
    }
}
