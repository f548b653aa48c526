//! What each G code does to the controller's modes.

use super::Machine;
use super::block::Block;
use crate::dry_run::track::Outcome;
use crate::model::Unit;

/// G codes, in tenths, that change nothing that is simulated here.
const HARMLESS_G: [u32; 11] = [80, 150, 430, 490, 500, 610, 611, 640, 690, 940, 970];
/// Those that take X, Y and Z for something other than a move.
pub const TAKE_AXES: [u32; 10] = [100, 280, 281, 300, 520, 530, 920, 921, 922, 923];

impl Machine<'_, '_> {
    /// `code` is in tenths. It takes from `block` the words that it uses up.
    pub(super) fn set_mode(&mut self, code: u32, block: &mut Block) -> Outcome {
        match code {
            0 | 10 | 20 | 30 | 50..=52 | 310 | 330 | 331 | 382..=385 | 730 | 760 | 810..=890 => {
                self.motion = Some(code)
            }
            170 | 180 | 190 => {
                self.plane = [[0, 1, 2], [2, 0, 1], [1, 2, 0]][code as usize / 10 - 17]
            }
            280 | 281 | 300 | 530 => self.go_to_machine(code, block)?,
            540 | 550 | 560 | 570 | 580 => {
                self.change_offsets(|offsets| offsets.selected = code as usize / 10 - 54)
            }
            590..=593 => self.change_offsets(|offsets| offsets.selected = code as usize - 585),
            400 => self.track.compensation.set_radius(0.0),
            410 | 411 | 420 | 421 => {
                let outcome = self.compensate(code, block);
                self.track.note(outcome);
            }
            40 => self.dwell(block)?,
            200 | 700 => self.set_unit(Unit::Inch),
            210 | 710 => self.set_unit(Unit::Millimetre),
            800 => {
                self.motion = None;
                self.cycle.first_height = None;
            }
            980 | 990 => self.cycle.returns_to_first_height = code == 980,
            900 | 910 => self.incremental = code == 910,
            901 | 911 => self.absolute_centres = code == 901,
            _ if TAKE_AXES.contains(&code) => self.set_offsets(code, block)?,
            _ if HARMLESS_G.contains(&code) => {}
            _ => {
                return Err(unsimulated(code).into());
            }
        }
        Ok(())
    }

    /// `code` is G41 or G42 in tenths. Only with a point after it does the D word give the diameter itself.
    fn compensate(&mut self, code: u32, block: &Block) -> Outcome {
        let diameter = self.length(block, 'D').filter(|_| code % 10 == 1);
        let side = if code < 420 { 0.5 } else { -0.5 };
        self.track
            .compensation
            .set_radius(side * diameter.unwrap_or(0.0));
        if diameter.is_some() {
            return Ok(());
        }
        let code = code / 10;
        self.track.unknown(&format!("G{code} is not simulated: the controller shifts the path that follows by half its own kerf"))
    }

    pub(super) fn set_unit(&mut self, unit: Unit) {
        self.unit = unit;
        self.names_unit = true;
    }
}

/// `code` is in tenths.
pub fn unsimulated(code: u32) -> String {
    format!(
        "G{} is not simulated, so what follows may be out of place",
        f64::from(code) / 10.0
    )
}
