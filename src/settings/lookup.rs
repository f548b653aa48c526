//! Finds settings by name and by command, sets them from text, and holds them to their ranges.

use std::path::Path;
use std::sync::LazyLock;

use super::setting::{Given, Layer, Owner, Row, Section};
use super::table::{Settings, rows};
use super::values::Parsed;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::spelling::{is_in, unknown};

pub type Setting = Row<Settings>;

static TABLE: LazyLock<Vec<Setting>> = LazyLock::new(rows);

/// The settings of a job that one part may have for itself, besides those for reading its drawing.
pub const OWN_TECHNIQUE: [&str; 5] = ["kerf", "tabs", "tab-count", "lead", "lead-length"];

/// The settings that one command, or one part, takes.
#[derive(Clone, Copy, Debug)]
pub enum Scope {
    Cut,
    Inspect,
    /// A part of a job file, or a row of a list.
    Part,
    Nest,
    /// What can change without a new nest, if its parts leave the room.
    Post,
    /// Also `view`.
    Check,
    /// `kerfline stock replay`.
    Replay,
    /// `kerfline orders add`.
    Order,
    /// What a machine's file can hold.
    Machine,
    /// Which row of a chart is meant, and its main values.
    Row,
}

impl Scope {
    /// In the order of the help.
    pub fn settings(self) -> impl Iterator<Item = &'static Setting> + Clone {
        let of_section = |(section, _)| {
            TABLE
                .iter()
                .filter(move |setting| setting.section == section)
        };
        Section::ALL
            .into_iter()
            .flat_map(of_section)
            .filter(move |setting| self.takes(setting))
    }

    pub fn names(self) -> Vec<&'static str> {
        self.settings().map(|setting| setting.name).collect()
    }

    /// For a name that may well be no setting's, as working out what was meant is slow.
    pub fn get(self, name: &str) -> Option<&'static Setting> {
        TABLE
            .iter()
            .find(|setting| setting.name == name && self.takes(setting))
    }

    /// The error says what may have been meant.
    pub fn find(self, name: &str) -> Parsed<&'static Setting> {
        self.get(name).ok_or_else(|| unknown(name, &self.names()))
    }

    fn takes(self, setting: &Setting) -> bool {
        use Section::{
            Chart, Cutting, Drawings, Knives, Lasers, Leftovers, Nesting, Operations, Post,
            Routers, Search, Straight, Table,
        };
        match self {
            Self::Cut => true,
            Self::Replay => {
                matches!(setting.section, Nesting | Leftovers | Drawings | Search)
                    && setting.name != "around"
            }
            Self::Order => {
                let named = "customer order-number due material thickness alias rotations operation rack-file";
                matches!(setting.section, Drawings | Section::Lists) || is_in(named, setting.name)
            }
            Self::Inspect => {
                setting.owner == Owner::Part || ["operation", "kerf"].contains(&setting.name)
            }
            Self::Part => setting.owner == Owner::Part || OWN_TECHNIQUE.contains(&setting.name),
            Self::Nest => matches!(setting.section, Straight | Search),
            Self::Post => {
                matches!(
                    setting.section,
                    Post | Chart | Table | Cutting | Operations | Lasers | Routers | Knives
                ) && setting.name != "send-to"
            }
            Self::Machine => ![
                "name",
                "customer",
                "order-number",
                "due",
                "date",
                "first-label",
                "around",
                "units",
                "scale",
                "line",
                "page",
                "known-length",
                "part-quantity",
            ]
            .contains(&setting.name),
            Self::Row => setting.section == Chart && !["chart", "alias"].contains(&setting.name),
            Self::Check => {
                setting.section == Table || ["keep-out", "head-radius"].contains(&setting.name)
            }
        }
    }
}

impl Setting {
    pub fn heading(&self) -> &'static str {
        Section::ALL[self.section as usize].1
    }

    pub fn is_for_quotes(&self) -> bool {
        self.section == Section::Quotes
    }

    pub fn is_for_lists(&self) -> bool {
        self.section == Section::Lists
    }

    /// As `margin` and `trim` do.
    pub fn shares_field_with(&self, other: &Self) -> bool {
        self.field == other.field
    }
}

impl Given {
    /// Each with the unit of its bare lengths, unless that is the millimetre.
    pub fn texts_with_unit(&self) -> Vec<String> {
        let in_unit = |text: &String| match Scope::Cut.find(self.name) {
            Ok(setting) if self.unit != Unit::Millimetre => setting.with_unit(text, self.unit),
            _ => text.clone(),
        };
        self.texts.iter().map(in_unit).collect()
    }
}

impl Settings {
    /// Paths in `texts` are relative to `folder`, and a caller's bare lengths are in the machine's unit. The error says
    /// what was expected, and nothing has changed then.
    pub fn set(
        &mut self,
        setting: &Setting,
        texts: &[String],
        folder: &Path,
        layer: Layer,
    ) -> Parsed<()> {
        self.take(Given {
            name: setting.name,
            texts: texts.to_vec(),
            folder: folder.into(),
            layer,
            unit: if layer == Layer::Caller {
                self.unit()
            } else {
                Unit::Millimetre
            },
        })
    }

    /// The same, for values whose unit is known.
    pub fn take(&mut self, given: Given) -> Parsed<()> {
        let setting = Scope::Cut.find(given.name)?;
        let texts = given.texts_with_unit();
        (setting.set)(self, &texts, &given.folder)?;
        self.given.push(given);
        Ok(())
    }

    /// For a caller of the library, or the command line.
    pub fn set_named(
        &mut self,
        scope: Scope,
        name: &str,
        values: &[impl AsRef<str>],
    ) -> Result<()> {
        let unknown = |help| Error::setting(format!("there is no setting `{name}`"), help);
        let setting = scope.find(name).map_err(unknown)?;
        let texts: Vec<_> = values
            .iter()
            .map(|value| value.as_ref().to_owned())
            .collect();
        self.set(setting, &texts, Path::new(""), Layer::Caller)
            .map_err(|help| {
                Error::setting(
                    text!(
                        "{} is {}",
                        Text::setting(name),
                        format!("{:?}", texts.join(" "))
                    ),
                    help,
                )
            })
    }

    /// Gives these settings their defaults again.
    pub fn forget(&mut self, names: &[&str]) {
        self.given.retain(|given| !names.contains(&given.name));
        for setting in names.iter().flat_map(|name| Scope::Cut.find(name)) {
            (setting.reset)(self);
        }
    }

    /// Which layer gave it, unless it has its default.
    pub fn layer_of(&self, name: &str) -> Option<Layer> {
        self.last_given(name).map(|given| given.layer)
    }

    pub(super) fn last_given(&self, name: &str) -> Option<&Given> {
        self.given.iter().rfind(|given| given.name == name)
    }

    /// In order.
    pub fn all_given(&self) -> &[Given] {
        &self.given
    }

    /// For values that were put into a field, or let through by a lenient reader.
    pub fn check_ranges(&self) -> Result<()> {
        match self.out_of_range() {
            Some((name, help)) => Err(Error::setting(
                text!("{} is out of range", Text::setting(name)),
                help,
            )),
            None => Ok(()),
        }
    }

    /// The name of the first that is, and what was expected of it.
    pub fn out_of_range(&self) -> Option<(&'static str, String)> {
        TABLE
            .iter()
            .find_map(|setting| Some((setting.name, (setting.check)(self).err()?)))
    }
}
