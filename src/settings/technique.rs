//! What follows from the operations, the tool table and the number of torches.

use super::Technique;
use crate::model::{Bit, BitKind, DrawnAs, Operation, OperationKind, OwnTechnique};

impl Technique {
    /// One of the job's, or else a kind's own.
    pub fn operation_named(&self, name: &str) -> Option<Operation> {
        let plain = || OperationKind::named(name).map(Operation::plain);
        self.operations.get(name).cloned().or_else(plain)
    }

    /// That of a kind's features where no rule names another.
    pub fn usual_operation(&self, kind: OperationKind) -> Operation {
        self.operation_named(kind.name()).unwrap_or_default()
    }

    /// That of a feature of this kind.
    pub fn operation(&self, kind: OperationKind, drawn_as: Option<&DrawnAs>) -> Operation {
        let name = drawn_as.and_then(|own| own.operation.as_deref());
        let named = name.and_then(|name| self.operation_named(name));
        named.unwrap_or_else(|| self.usual_operation(kind))
    }

    /// For a fill on a machine that can only mark its outline.
    pub fn outlining(&self, drawn_as: Option<&DrawnAs>) -> Operation {
        let own = self.operation(OperationKind::Fill, drawn_as);
        if self.operations.contains_key(&own.name) {
            own
        } else {
            self.usual_operation(OperationKind::Mark)
        }
    }

    /// That of labels: the one named `label`, if it is a mark.
    pub fn labelling(&self) -> Operation {
        let own = self
            .operations
            .get("label")
            .filter(|own| own.kind == OperationKind::Mark);
        own.cloned()
            .unwrap_or_else(|| self.usual_operation(OperationKind::Mark))
    }

    /// For a router or a knife: the bit and the depth of a mark. Without a depth it cannot be made.
    pub fn marking(&self, operation: &Operation) -> (Option<Bit>, Option<f64>) {
        /// In millimetres.
        const USUAL_ENGRAVING: f64 = 0.3;
        let named = operation.tool.and_then(|number| self.bit(number));
        let is_shallow = operation
            .depth
            .is_none_or(|depth| depth <= Bit::DEEPEST_ENGRAVING);
        let engraver = self.bits(BitKind::Engraver).first().copied();
        let bit = named.or(engraver.filter(|_| is_shallow));
        let is_engraver = bit.is_some_and(|bit| bit.kind == BitKind::Engraver);
        (
            bit,
            operation.depth.or(is_engraver.then_some(USUAL_ENGRAVING)),
        )
    }

    pub fn bit(&self, number: u32) -> Option<Bit> {
        self.tools.get(&number.to_string()).copied()
    }

    /// Those of one kind, by their numbers.
    pub fn bits(&self, kind: BitKind) -> Vec<Bit> {
        let mut bits: Vec<_> = self
            .tools
            .values()
            .filter(|bit| bit.kind == kind)
            .copied()
            .collect();
        bits.sort_by_key(|bit| bit.number);
        bits
    }

    /// As it holds for one part.
    pub fn with_own(&self, own: &OwnTechnique) -> Self {
        Self {
            tabs: own.tabs.or(self.tabs).filter(|&width| width > 0.0),
            tabs_under: self.tabs_under.filter(|_| own.tabs.is_none()),
            tab_count: own.tab_count.or(self.tab_count),
            lead: own.lead.unwrap_or(self.lead),
            lead_length: own.lead_length.or(self.lead_length),
            ..self.clone()
        }
    }

    /// Whether a laser's power alone no longer tells a mark from a cut.
    pub fn has_own_powers(&self) -> bool {
        self.operations.values().any(|own| own.power.is_some())
    }

    pub fn torch_count(&self) -> usize {
        self.torches.unwrap_or(1)
    }

    /// The torches stand in a row along y, and by default share the sheet evenly.
    pub fn lane_height(&self, sheet_height: f64) -> f64 {
        self.torch_spacing
            .unwrap_or(sheet_height / self.torch_count() as f64)
    }

    /// How far the last torch is from the first.
    pub fn torch_span(&self, sheet_height: f64) -> f64 {
        (self.torch_count() - 1) as f64 * self.lane_height(sheet_height)
    }
}
