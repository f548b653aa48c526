//! How the app shows a setting: under which task, by which title, and to which machines.

use serde::Serialize;

use crate::model::Process::{self, Glass, Knife, Laser, OxyFuel, Plasma, Router, Saw, Waterjet};

/// What an operator has in mind when looking for a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Task {
    /// The machine, the material and the stock, which have cards of their own.
    Basics,
    Spacing,
    Straight,
    Speed,
    Leads,
    Corners,
    Holes,
    Tabs,
    Passes,
    Sequence,
    Marking,
    Scrap,
    Table,
    Paper,
    Orders,
    Drawings,
    Lists,
    Prices,
    Search,
}

/// Each with its title, in the order of the page.
pub const TASKS: [(Task, &str); 19] = [
    (Task::Basics, "Material and stock"),
    (Task::Spacing, "Spacing and turning"),
    (Task::Speed, "Kerf and feed"),
    (Task::Straight, "Cuts from edge to edge"),
    (Task::Leads, "Lead-ins and overburn"),
    (Task::Passes, "Passes and bits"),
    (Task::Tabs, "Holding parts: tabs"),
    (Task::Corners, "Corners"),
    (Task::Holes, "Small holes"),
    (Task::Sequence, "Order of cutting"),
    (Task::Marking, "Marks and labels on parts"),
    (Task::Scrap, "Skeleton and offcuts"),
    (Task::Table, "Table and clamps"),
    (Task::Paper, "Programs and paper"),
    (Task::Orders, "Orders and dates"),
    (Task::Prices, "Prices for quotes"),
    (Task::Drawings, "Reading all drawings"),
    (Task::Lists, "Reading lists"),
    (Task::Search, "The search for a nest"),
];

/// Those that pierce, and cut through in one pass.
pub const BEAMS: &[Process] = &[Plasma, Laser, OxyFuel, Waterjet];
pub const THERMAL: &[Process] = &[Plasma, Laser, OxyFuel];
/// Those that follow a part's contours.
pub const PROFILERS: &[Process] = &[Plasma, Laser, OxyFuel, Waterjet, Router, Knife];
pub const WITH_DEPTH: &[Process] = &[Router, Knife];
pub const STRAIGHT: &[Process] = &[Saw, Glass];

/// Where a form asks for a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Asked {
    InItsTask,
    /// A card of its own asks for it.
    Apart,
    /// Only so that it can be cleared: it is another name for a setting, names a file, or suits one drawing alone.
    IfSet,
}

/// In its texts, `{2 mm|0.08 in}` is the first on a page in millimetres, and the second on one in inches.
#[derive(Clone, Debug, Serialize)]
pub struct Shown {
    pub task: Task,
    pub title: &'static str,
    pub hint: &'static str,
    pub processes: &'static [Process],
    pub asked: Asked,
    /// What holds if it is not given, where the row's own default is not in the shop's words.
    pub unset: Option<&'static str>,
    /// Values, each with its plain name.
    pub choices: &'static [(&'static str, &'static str)],
    /// What its number counts. For a length, this follows the unit.
    pub measure: &'static str,
    /// For a value of several pieces: its text, with the title of each piece in braces.
    pub pieces: Option<&'static str>,
}

impl Task {
    pub fn titled(self, title: &'static str) -> Shown {
        Shown {
            task: self,
            title,
            hint: "",
            processes: &Process::ALL,
            asked: Asked::InItsTask,
            unset: None,
            choices: &[],
            measure: "",
            pieces: None,
        }
    }
}

impl Shown {
    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub fn on(self, processes: &'static [Process]) -> Self {
        Self { processes, ..self }
    }

    pub fn apart(self) -> Self {
        Self {
            asked: Asked::Apart,
            ..self
        }
    }

    pub fn if_set(self) -> Self {
        Self {
            asked: Asked::IfSet,
            ..self
        }
    }

    pub fn unset(self, words: &'static str) -> Self {
        Self {
            unset: Some(words),
            ..self
        }
    }

    pub fn choices(self, choices: &'static [(&'static str, &'static str)]) -> Self {
        Self { choices, ..self }
    }

    pub fn measure(self, measure: &'static str) -> Self {
        Self { measure, ..self }
    }

    pub fn pieces(self, pieces: &'static str) -> Self {
        Self {
            pieces: Some(pieces),
            ..self
        }
    }
}
