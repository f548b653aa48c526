//! The codes that switch the torch, the spindle and other outputs, change bits, and wait.

use super::Machine;
use super::block::Block;
use crate::dry_run::Tool;
use crate::dry_run::track::Outcome;
use crate::model::Provenance;

/// M codes that change nothing that is simulated here: pauses, tools, coolant, overrides, outputs and material selection.
const HARMLESS_M: [u16; 19] = [
    0, 1, 6, 7, 8, 9, 48, 49, 50, 51, 52, 62, 63, 64, 65, 66, 67, 68, 190,
];
/// QtPlasmaC's outputs that put the torch out while motion goes on, and that lower the feed.
const TORCH_DISABLE: f64 = 3.0;
const FEED_SHARE: f64 = 3.0;
/// M codes that call and end a subprogram, whose moves would be lost if they were passed over.
const SUBPROGRAM_M: [u16; 2] = [98, 99];

impl Machine<'_, '_> {
    pub(super) fn change_bit(&mut self, block: &Block) {
        let dialect = self.track.dialect;
        self.track.next_bit = block
            .get('T')
            .map(|number| number as u32)
            .or(self.track.next_bit);
        if dialect.cuts_below_zero && block.m.contains(&6) {
            self.track.change_bit();
            // Not every controller starts the spindle again by itself.
            self.is_spinning &= dialect.provenance != Provenance::Ours;
        }
    }

    pub(super) fn dwell(&mut self, block: &mut Block) -> Outcome {
        let dwell = &self.track.dialect.dwell;
        let seconds = dwell
            .iter()
            .find_map(|(letter, unit)| Some(block.take(letter.to_ascii_uppercase())? * unit));
        let letters = || {
            dwell
                .keys()
                .map(char::to_string)
                .collect::<Vec<_>>()
                .join(" or ")
        };
        let seconds = seconds.filter(|&seconds| seconds >= 0.0);
        let seconds =
            seconds.ok_or_else(|| format!("G4 needs a {} word of 0 or more", letters()))?;
        if self.is_armed && self.track.power > 0.0 && self.motion != Some(0) {
            self.track.start(Tool::Torch);
        }
        self.track.wait(seconds);
        self.standstill += seconds;
        match self.track.dialect.beam_timeout {
            Some(timeout) if self.track.tool.is_some() && self.standstill >= timeout => {
                Err(format!(
                    "the controller puts out a beam that stands still for {timeout} s, so the cut runs dark"
                ).into())
            }
            _ => Ok(()),
        }
    }

    /// On QtPlasmaC `$` picks the torch, the scribe or spotting, and -1 all of them.
    pub(super) fn switch_tool(&mut self, block: &mut Block) {
        let dialect = self.track.dialect;
        if block.m.is_empty() {
            return;
        }
        let spindle = block.get('$').unwrap_or(0.0);
        let tool = if spindle == 1.0 {
            Tool::Scribe
        } else if spindle == 2.0 {
            Tool::Spotter
        } else {
            Tool::Torch
        };
        if block.take_code(&dialect.on) {
            self.standstill = 0.0;
            self.is_spinning = dialect.cuts_below_zero;
            self.is_armed = dialect.dark_rapids;
            self.has_spun = true;
            // These begin to cut with a move.
            let is_dark = self.is_spinning || self.is_armed;
            if !is_dark && self.track.start(tool) && tool == Tool::Torch {
                self.track.wait(self.pierce_delay);
            }
        } else if block.take_code(&dialect.off) {
            self.is_spinning = false;
            self.is_armed = false;
            self.track
                .tool
                .take_if(|own| !dialect.cuts_below_zero && (*own == tool || spindle < 0.0));
        } else if block.take_code(&dialect.mark_on) {
            self.track.start(Tool::Marker);
        } else if block.take_code(&dialect.mark_off) {
            self.track.tool.take_if(|own| *own == Tool::Marker);
        }
    }

    pub(super) fn switch_output(&mut self, code: u16, block: &Block) -> Outcome {
        match code {
            62..=65 if block.get('P') == Some(TORCH_DISABLE) => {
                self.track.is_dark = code.is_multiple_of(2)
            }
            67 | 68 if block.get('E') == Some(FEED_SHARE) => {
                self.feed_share = block
                    .get('Q')
                    .filter(|percent| (10.0..=100.0).contains(percent))
                    .unwrap_or(100.0)
                    / 100.0;
            }
            _ if [2, 30].contains(&code) || HARMLESS_M.contains(&code) => {}
            _ if SUBPROGRAM_M.contains(&code) => {
                return Err(format!("M{code} is not simulated").into());
            }
            _ => self.track.unknown(&format!("M{code} is not simulated"))?,
        }
        Ok(())
    }
}
