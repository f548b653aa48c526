//! Where a program's origin lies: the work offsets G54 to G59.3, and G92 on top of them.

use super::Machine;
use super::block::Block;
use crate::dry_run::track::Outcome;

/// Along X, Y and Z, in millimetres.
pub type Coordinates = [f64; 3];

#[derive(Default)]
pub struct Offsets {
    systems: [System; 9],
    pub selected: usize,
    /// The first that was moved in. Unless the program places it, its origin is that of the picture.
    first: Option<usize>,
    /// G92's, and whether G92.2 has put it aside.
    shift: Coordinates,
    is_suspended: bool,
}

#[derive(Clone, Copy, Default)]
struct System {
    origin: Coordinates,
    /// If the program has placed it: whether from the machine's own zero, and not from the head.
    is_absolute: Option<bool>,
}

impl Offsets {
    pub fn origin(&self) -> Coordinates {
        [0, 1, 2].map(|axis| self.systems[self.selected].origin[axis] + self.shift()[axis])
    }

    fn shift(&self) -> Coordinates {
        if self.is_suspended {
            [0.0; 3]
        } else {
            self.shift
        }
    }

    /// For a move along X or Y.
    pub fn check(&mut self) -> Outcome {
        let first = *self.first.get_or_insert(self.selected);
        match [self.selected, first].map(|system| self.systems[system].is_absolute) {
            [Some(false), _] | [Some(true), Some(true)] => Ok(()),
            _ if self.selected == first => Ok(()),
            _ => Err("only the machine knows where this work offset lies, so the move may be out of place".into()),
        }
    }
}

impl Machine<'_, '_> {
    /// The head stays where it is. Its height is kept as the program sees it, since Z0 is the plate.
    pub(super) fn change_offsets(&mut self, change: impl FnOnce(&mut Offsets)) {
        let before = self.offsets.origin()[2];
        change(&mut self.offsets);
        self.track.z += before - self.offsets.origin()[2];
    }

    /// G10, G52, or one of the family of G92. `code` is in tenths.
    pub(super) fn set_offsets(&mut self, code: u32, block: &mut Block) -> Outcome {
        let given = ['X', 'Y', 'Z'].map(|letter| {
            block
                .take(letter)
                .map(|value| value * self.unit.millimetres())
        });
        self.probing.has_set_z |= given[2].is_some();
        let head = [
            self.track.at.x,
            self.track.at.y,
            self.track.z + self.offsets.origin()[2],
        ];
        let with = |old: Coordinates, new: &dyn Fn(usize, f64) -> f64| {
            [0, 1, 2].map(|axis| given[axis].map_or(old[axis], |value| new(axis, value)))
        };
        let shift = self.offsets.shift();
        let selected = self.offsets.selected;
        if code == 100 {
            let is_turned = block.take('R').is_some_and(|degrees| degrees != 0.0);
            let (Some(level @ (2.0 | 20.0)), Some(number @ 0.0..=9.0), false) =
                (block.take('L'), block.take('P'), is_turned)
            else {
                return Err(
                    "this G10 is not simulated, so what follows may be out of place".into(),
                );
            };
            let system = (number as usize).checked_sub(1).unwrap_or(selected);
            let new = |axis: usize, value: f64| {
                if level == 2.0 {
                    value
                } else {
                    head[axis] - shift[axis] - value
                }
            };
            let origin = with(self.offsets.systems[system].origin, &new);
            self.change_offsets(|offsets| {
                offsets.systems[system] = System {
                    origin,
                    is_absolute: Some(level == 2.0),
                }
            });
            return Ok(());
        }
        let own = self.offsets.systems[selected].origin;
        let shift = match code {
            520 => with(shift, &|_, value| value),
            920 => with(shift, &|axis, value| head[axis] - own[axis] - value),
            921 => [0.0; 3],
            _ => self.offsets.shift,
        };
        self.change_offsets(|offsets| {
            offsets.shift = shift;
            offsets.is_suspended = code == 922;
        });
        Ok(())
    }
}
