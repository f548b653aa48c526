//! Every setting, declared once. Flags, the keys of job files, the app's forms, ranges and staleness all come from here.
//!
//! A field has its type, and its default unless that is the type's own. Under it stands each setting that fills it:
//!
//! ```text
//! field: Type = default,
//!     "name" Section Owner Stage reader,
//!     "Help, in whole sentences." default "what holds if it is not given",
//!     Task::Group.titled("Title in the app").on(PROCESSES).hint("Help in the app");
//! ```
//!
//! The `Section` is its heading in the help, and decides which commands take it (see `Scope`). The `Owner`
//! and the `Stage` are explained in `setting.rs`: a change to a setting of the stage `Read` or `Nest` makes a nest stale.
//! The reader, from `reader.rs`, turns text into the value, and holds its range and the kind of field that asks for it.
//! The last line is how the app shows it, in the shop's words: see `shown.rs`.
//!
//! Lengths are in millimetres, and feeds in mm/min. A layout stores `Technique` and `Machine`, and a booking stores
//! `Leftovers`, so their fields keep their names.

mod machine;
mod nesting;
mod rates;
mod reading;
mod technique;

pub use machine::{ChartChoice, Machine, Output};
pub use nesting::{Leftovers, Nesting, Orders, Search};
pub use rates::Rates;
pub use reading::{Lists, Reading, USUAL_JOIN};
pub use technique::Technique;

use super::setting::{Given, Holds, NamedMachine, Row};

/// Declares [`Settings`] with a field for each group, and the list of all their rows.
macro_rules! table {
    ($($group:ident: $Group:ident,)*) => {
        /// The value of every setting.
        #[derive(Clone, Debug, Default)]
        pub struct Settings {
            $(pub $group: $Group,)*
            /// The shop's machine that they are for, if one is named.
            pub named_machine: Option<NamedMachine>,
            /// All that has been given, in order.
            pub(super) given: Vec<Given>,
        }

        $(impl Holds<$Group> for Settings {
            fn group(&self) -> &$Group {
                &self.$group
            }

            fn group_mut(&mut self) -> &mut $Group {
                &mut self.$group
            }
        })*

        pub(super) fn rows() -> Vec<Row<Settings>> {
            [$($Group::rows()),*].into_iter().flatten().collect()
        }
    };
}

table! {
    nesting: Nesting,
    orders: Orders,
    leftovers: Leftovers,
    output: Output,
    machine: Machine,
    chart: ChartChoice,
    technique: Technique,
    reading: Reading,
    lists: Lists,
    rates: Rates,
    search: Search,
}
