//! Numbers and comments in the forms that every controller takes.

use crate::words::fixed;

/// Even with its brackets, a comment this long fits the shortest line that a controller holds.
const LONGEST_COMMENT: usize = 72;

/// How finely a program gives lengths.
#[derive(Clone, Copy, Debug)]
pub struct Resolution {
    /// The millimetres that 1 stands for.
    pub(super) unit: f64,
    pub(super) decimals: u8,
}

impl Resolution {
    /// For a script that has not yet said what its own is.
    pub(super) const MILLIMETRES: Self = Self {
        unit: 1.0,
        decimals: 3,
    };

    /// In millimetres.
    pub fn step(self) -> f64 {
        self.unit / 10_f64.powi(self.decimals.into())
    }

    /// The furthest, in millimetres, that the written path may stray from the toolpath.
    pub fn straying(self) -> f64 {
        0.01 + 2.0 * self.step()
    }

    pub(super) fn length(self, millimetres: f64) -> String {
        fixed(millimetres / self.unit, self.decimals)
    }

    /// To three figures at least. A program that counts in steps has it in mm/min.
    pub(super) fn speed(self, millimetres_a_minute: f64) -> String {
        let speed = millimetres_a_minute / self.unit.max(1.0);
        fixed(
            speed,
            [100.0, 10.0, 1.0]
                .iter()
                .filter(|&&limit| speed < limit)
                .count() as u8,
        )
    }
}

/// Without anything that could end a comment, make it a command (`o=`, `MSG,`), or act on a
/// controller at once (`!`, `?`, `~`, bytes past ASCII).
pub fn safe_comment(text: &str) -> String {
    let safe = |c: char| {
        if c.is_ascii_alphanumeric() || " -_.:+/".contains(c) {
            c
        } else {
            '_'
        }
    };
    text.chars().map(safe).take(LONGEST_COMMENT).collect()
}
