//! What each family of process that follows contours must be able to do.

use crate::geometry::Chain;
use crate::model::ClosedCut;
use crate::toolpath::cut::{Cut, CutKind};
use crate::toolpath::ring::Ring;
use crate::toolpath::tooling::Passes;

/// Turns paths into cuts. The rapids between them, and their operation's feed and power, are not its concern.
pub trait Emitter {
    /// The cuts of a closed path, of which there is at least one.
    fn closed(&self, ring: &Ring, plan: &ClosedCut) -> Vec<Cut>;

    /// The cuts along an open path, with no leads.
    fn open(&self, kind: CutKind, path: Chain, passes: Passes) -> Vec<Cut>;

    /// Where the kerf of a whole outline lies, in a job whose pieces share cuts.
    fn shared_kerf(&self, outline: &Ring) -> Chain;
}
