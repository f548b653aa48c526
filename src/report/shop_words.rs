//! What the operator of each kind of machine calls things.

use crate::model::Process;

/// Each as a title, with a capital.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShopWords {
    /// What is fitted to the machine for a row of the cut chart.
    pub consumable: &'static str,
    /// The beginnings of cuts, as they are counted.
    pub starts: &'static str,
}

impl ShopWords {
    pub fn of(process: Process) -> Self {
        Self {
            consumable: match process {
                Process::Router => "Bit",
                Process::Saw | Process::Knife => "Blade",
                Process::Glass => "Wheel",
                Process::Plasma | Process::Laser | Process::OxyFuel | Process::Waterjet => {
                    "Consumable"
                }
            },
            starts: match process {
                Process::Router | Process::Knife => "Plunges",
                Process::Saw | Process::Glass => "Passes",
                Process::Plasma | Process::Laser | Process::OxyFuel | Process::Waterjet => {
                    "Pierces"
                }
            },
        }
    }
}
