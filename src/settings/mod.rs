//! Every setting, declared once in `table/`, and the values in force for a nest.

pub mod bands;
mod bare;
mod bits;
mod booking;
mod chart_fields;
mod cutting;
mod derived;
mod drawings;
mod fields;
mod head;
mod host_sheet;
mod key_file;
pub mod limits;
pub mod lists;
mod lookup;
mod machine;
mod machine_file;
pub mod operations;
pub mod orders;
mod reader;
mod readers;
#[cfg(test)]
mod reference;
mod rules;
mod setting;
mod shown;
mod supply;
mod table;
mod technique;
#[cfg(test)]
mod tests;
pub mod values;

pub use bare::{length_with_unit, lengths_with_unit};
pub use booking::{Booking, HostJob, LoweredLine};
pub use chart_fields::{CHART_FIELDS, ChartField, Measure, STARTING_FOR};
pub use cutting::{Cutting, Naming, SavedLayout};
pub use derived::config_folder;
pub use drawings::{KnownLength, Measured, Pages, PartQuantity, WhichPart};
pub use key_file::{KeyFile, KeyValue, in_order};
pub use lookup::{OWN_TECHNIQUE, Scope, Setting};
pub use machine::USUAL_RAPID_FEED;
pub use machine_file::{
    MACHINE_FORMAT, MachineFile, is_for_all_machines, machine_names, machines_folder,
};
pub use reader::{Control, Repeats};
pub use readers::{Export, NameOrFile, SearchLimit};
pub use rules::{Assignment, Pick, Target};
pub use setting::{Given, Layer, NamedMachine, Owner, Stage};
pub use shown::TASKS;
pub use supply::{Area, Supply};
pub use table::{Leftovers, Lists, Machine, Rates, Reading, Settings, Technique, USUAL_JOIN};
pub use values::MOST_PARTS;
