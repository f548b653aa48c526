//! Plans a job's sheets, and has their moves made.

mod cautions;
mod editing;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use super::craft::{Craft, ProcessFamily};
use super::cut::Cut;
use super::emit::{self, Survey};
use super::kerf::KerfedPart;
use super::path::Toolpath;
use super::plan::by_hand::{self, bars};
use super::plan::order::{self, HoleOrders};
use super::plan::{self, Drafter, Holds, OffcutPlanner};
use super::scene::Scene;
use super::seal;
use super::tooling::Tooling;
use super::works::Task;
use crate::diagnostic::Place;
use crate::error::Result;
use crate::model::{Abilities, CutOrder, CutPlan, Figures, OperationKind, Part, Sheet, StoredPlan};
use crate::parallel;
use crate::settings::Cutting;

/// In which order a sheet's placements are to be cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    /// The best that is found.
    Best,
    /// That of the sheet, unless it would free a part too early; and by its stored plan, if that still holds.
    Stored,
    /// That of the sheet, for a restart. So many at its start are cut already.
    After(usize),
}

/// A job's parts with the kerf applied, ready to be planned on any sheet.
pub struct Planner<'a> {
    pub cutting: &'a Cutting,
    craft: Craft,
    /// Of cuts for which no rule names another operation.
    usual: Tooling,
    parts: BTreeMap<&'a str, KerfedPart<'a>>,
    hole_orders: HoleOrders<'a>,
    /// Of each part's paths, made when a plan is first sealed.
    digests: OnceLock<BTreeMap<&'a str, String>>,
}

impl<'a> Planner<'a> {
    /// Fails if a part cannot be offset by half the kerf, or a router's depths cannot be worked out.
    pub fn new(cutting: &'a Cutting, abilities: Abilities) -> Result<Self> {
        Self::of_some(cutting, abilities, |_| true)
    }

    /// For sheets that hold only the parts that are `wanted`. It plans those as one for all the job's parts does.
    pub fn of_some(
        cutting: &'a Cutting,
        abilities: Abilities,
        wanted: impl Fn(&Part) -> bool,
    ) -> Result<Self> {
        let craft = Craft::new(cutting, abilities)?;
        let usual = craft
            .toolbox
            .cutting(craft.said.usual_operation(OperationKind::Cut))?;
        let followed = match craft.family {
            ProcessFamily::Beam | ProcessFamily::Router | ProcessFamily::Knife => {
                &cutting.parts[..]
            }
            ProcessFamily::Saw => &[],
        };
        let mut parts = BTreeMap::new();
        for part in followed.iter().filter(|part| wanted(part)) {
            let own = (!part.own.is_empty())
                .then(|| Craft::with_own(cutting, abilities, &part.own))
                .transpose();
            let kerfed = own
                .and_then(|own| KerfedPart::new(part, &craft, own))
                .map_err(|error| error.within(Place::of_part(&part.id)))?;
            parts.insert(part.id.as_str(), kerfed);
        }
        Ok(Self {
            cutting,
            hole_orders: order::of_all_holes(parts.values(), &craft, cutting.parts.len()),
            parts,
            craft,
            usual,
            digests: OnceLock::new(),
        })
    }

    /// For a nest that holds only the parts of `placed`. Its settings must be those that this was made with.
    pub fn for_placed(mut self, placed: &'a Cutting) -> Self {
        if placed.parts.len() < self.cutting.parts.len() {
            let ids: BTreeSet<_> = placed.parts.iter().map(|part| part.id.as_str()).collect();
            self.parts.retain(|id, _| ids.contains(id));
            self.hole_orders =
                order::of_all_holes(self.parts.values(), &self.craft, placed.parts.len());
        }
        Self {
            cutting: placed,
            ..self
        }
    }

    /// Whether a router has pockets, drilled holes or roughing to do before it cuts.
    pub fn has_milling(&self) -> bool {
        self.parts
            .values()
            .flat_map(|part| &part.works)
            .any(|work| matches!(work.task, Task::Moves(_)))
    }

    /// Plans a sheet, and makes the moves of that plan.
    ///
    /// The sheet's placements must all be of this planner's parts. `rivals` is how many parts, these
    /// included, share the work of ordering. Labels show the sheet's `number`.
    pub fn plan(
        &self,
        (number, sheet): (usize, &Sheet),
        rivals: usize,
        sequence: Sequence,
        threads: usize,
    ) -> Toolpath {
        if matches!(self.craft.family, ProcessFamily::Saw) {
            let mut toolpath = emit::saw::toolpath(sheet, &plan::saw::plan(sheet, self.cutting));
            toolpath.warnings.extend(self.barred_edits(sheet));
            return toolpath;
        }
        let scene = self.scene((number, sheet));
        if sequence == Sequence::Stored
            && let Some(stored) = self.sealed_plan(sheet)
        {
            let (toolpath, _) = self.moves(&scene, &stored.plan);
            // The plan was made for a plate that lies square, and a clamp does not turn with a crooked one.
            if sheet.askew.is_none() || toolpath.keeps_clear_of(&scene.scrap.zones) {
                return Toolpath {
                    comparison: stored.comparison,
                    ..toolpath
                };
            }
        }
        let plans = self.cut_plans(&scene, rivals, sequence, threads);
        let mut emitted = parallel::map(&plans, threads, |plan| self.moves(&scene, plan));
        let [(_, heat), (_, travel)] = emitted[..] else {
            return emitted.swap_remove(0).0;
        };
        let (toolpath, own) =
            emitted.swap_remove(usize::from(self.cutting.order == CutOrder::Travel));
        let figures = |survey: Survey| Figures {
            more_seconds: survey.seconds - own.seconds,
            peak_heat: survey.peak_heat,
        };
        Toolpath {
            comparison: Some([figures(heat), figures(travel)]),
            ..toolpath
        }
    }

    /// Plans some placements alone, in this order. Their leads keep clear of all the others too. Not for a saw.
    pub fn plan_only(&self, numbered: (usize, &Sheet), placements: &[usize]) -> Toolpath {
        let scene = self.scene(numbered);
        let holds = Holds::where_needed(&scene);
        let order = self.cutting.order;
        let drafter = Drafter::new(&scene, holds.as_ref(), &self.hole_orders, order, 0);
        let plan = CutPlan {
            scrap_cuts: Vec::new(),
            ..drafter.follow(placements)
        };
        self.moves(&scene, &plan).0
    }

    /// The sheet's stored plan, if that still holds.
    pub fn sealed_plan<'s>(&self, sheet: &'s Sheet) -> Option<&'s StoredPlan> {
        let stored = sheet.plan.as_ref();
        stored.filter(|stored| stored.seal == self.seal(&stored.plan, sheet))
    }

    /// Where each contour of a plan lies. Not for a saw.
    pub fn separate_cuts(&self, numbered: (usize, &Sheet), plan: &CutPlan) -> Vec<Cut> {
        emit::separate_cuts(&self.scene(numbered), plan)
    }

    /// Makes the moves of a plan for this sheet again, once something is added to it or left out. Not for a saw.
    pub fn follow(&self, numbered: (usize, &Sheet), plan: &CutPlan) -> Toolpath {
        self.moves(&self.scene(numbered), plan).0
    }

    /// For the offcuts that `plan` leaves, whose outlines may fall short of the sheet's by `slack`. Not for a saw.
    pub fn for_offcuts<'s>(
        &'s self,
        numbered: (usize, &'s Sheet),
        plan: &CutPlan,
        slack: f64,
    ) -> OffcutPlanner<'s> {
        let scene = self.scene(numbered);
        OffcutPlanner::new(scene, self.cutting, &plan.scrap_cuts, slack)
    }

    /// A toolpath's plan, for its sheet to keep. A saw needs none, as the sheet holds its cuts.
    pub fn stored(&self, toolpath: &Toolpath, sheet: &Sheet) -> Option<StoredPlan> {
        (!matches!(self.craft.family, ProcessFamily::Saw)).then(|| StoredPlan {
            plan: toolpath.plan.clone(),
            comparison: toolpath.comparison,
            seal: self.seal(&toolpath.plan, sheet),
        })
    }

    fn seal(&self, plan: &CutPlan, sheet: &Sheet) -> String {
        let of_parts = self.digests.get_or_init(|| {
            self.parts
                .iter()
                .map(|(&id, part)| (id, seal::of_part(part)))
                .collect()
        });
        let of_settings = seal::of_settings(self.cutting, &self.craft.can);
        let placed = sheet
            .placements
            .iter()
            .map(|at| of_parts[at.part.as_str()].as_str());
        seal::of_plan(plan, sheet, placed.chain([of_settings.as_str()]))
    }

    /// For all but a saw.
    pub(super) fn scene<'s>(&'s self, numbered: (usize, &'s Sheet)) -> Scene<'s> {
        let mut scene = Scene::new(
            numbered,
            self.cutting,
            &self.craft,
            &self.usual,
            &self.parts,
        );
        scene.is_editable = bars::on_every_sheet(self.cutting).is_none();
        scene.edited = by_hand::edited_pieces(&scene);
        scene
    }

    /// Only a thermal process has a choice.
    fn own_order(&self) -> CutOrder {
        match self.craft.plate {
            Some(_) => self.cutting.order,
            None => CutOrder::Travel,
        }
    }

    /// One plan, or where two orders are to be compared, that by heat and then that by travel.
    pub(super) fn cut_plans(
        &self,
        scene: &Scene,
        rivals: usize,
        sequence: Sequence,
        threads: usize,
    ) -> Vec<CutPlan> {
        let wanted: &[_] = match self.craft.plate {
            Some(_) => &[CutOrder::Heat, CutOrder::Travel],
            None => &[CutOrder::Travel],
        };
        self.plans_by(wanted, scene, rivals, sequence, threads)
    }

    /// One for each of the orders that are `wanted`. A restart has just one.
    fn plans_by(
        &self,
        wanted: &[CutOrder],
        scene: &Scene,
        rivals: usize,
        sequence: Sequence,
        threads: usize,
    ) -> Vec<CutPlan> {
        let holds = Holds::where_needed(scene);
        let holds = holds.as_ref();
        let stored: Vec<_> = (0..scene.pieces).collect();
        if let Sequence::After(done) = sequence {
            let done = done.min(scene.pieces);
            let drafter = Drafter::new(scene, holds, &self.hole_orders, self.cutting.order, done);
            return vec![drafter.follow(&stored[done..])];
        }
        let is_open = (0..scene.pieces).any(|own| scene.turn(own).is_none());
        let found = is_open.then(|| order::of_parts(scene, holds, rivals));
        let is_kept = sequence == Sequence::Stored && order::is_sound(&stored, scene, holds);
        parallel::map(wanted, threads, |&by| {
            let pieces = match &found {
                Some(found) if !is_kept || by != self.own_order() => found.by(by),
                _ => &stored,
            };
            self.drafted(scene, holds, by, pieces)
        })
    }

    /// The plan for all of a sheet's pieces in this order, but for the turns that the operator has given them.
    fn drafted(
        &self,
        scene: &Scene,
        holds: Option<&Holds>,
        by: CutOrder,
        pieces: &[usize],
    ) -> CutPlan {
        let drafter = Drafter::new(scene, holds, &self.hole_orders, by, 0);
        if pieces.iter().all(|&own| scene.turn(own).is_none()) {
            return drafter.follow(pieces);
        }
        let followers = order::followers(scene, holds);
        drafter.follow(&by_hand::order::followed(scene, pieces, &followers))
    }
}
