//! A machine of the shop: a file of settings with a unit of its own. `shop` reads the cut chart in the same file.

use std::path::{Path, PathBuf};

use super::derived::config_folder;
use super::key_file::{KeyFile, KeyValue};
use super::lookup::Scope;
use super::setting::{Given, Layer, NamedMachine, Owner, Section};
use super::table::Settings;
use super::{readers, values};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::input;
use crate::model::Unit;
use crate::paths::{self, FileKind};

pub const MACHINE_FORMAT: u64 = 1;
/// Besides the settings. The last two hold the cut chart.
const OWN_KEYS: [&str; 4] = ["format", "unit", "row", "constants"];

pub struct MachineFile {
    pub name: String,
    pub path: PathBuf,
    pub unit: Unit,
    /// Its settings, and nothing else's.
    pub settings: Settings,
}

pub fn machines_folder() -> Result<PathBuf> {
    let folder = config_folder().map(|folder| folder.join("machines"));
    folder.ok_or_else(|| {
        Error::file(
            "there is no config folder for machines",
            "name one in KERFLINE_CONFIG",
        )
    })
}

/// Those that the shop has saved, in the order of their names.
pub fn machine_names() -> Vec<String> {
    let entries = machines_folder()
        .ok()
        .and_then(|folder| folder.read_dir().ok());
    let paths = entries
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    let mut names: Vec<_> = paths
        .filter(|path| is_toml(path) && path.is_file())
        .map(|path| name_of(&path))
        .filter(|name| !name.starts_with('.'))
        .collect();
    names.sort_by_key(|name| name.to_lowercase());
    names
}

fn is_toml(path: &Path) -> bool {
    FileKind::of(path) == Some(FileKind::Job)
}

fn name_of(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

impl MachineFile {
    /// Whether `text` is a path, and so no name.
    pub fn is_path(text: &str) -> bool {
        text.contains(['/', '\\']) || is_toml(Path::new(text))
    }

    /// By its name, or by a path that is relative to `folder`.
    pub fn find(text: &str, folder: &Path) -> Result<PathBuf> {
        if Self::is_path(text) {
            return Ok(paths::resolve(folder, text));
        }
        let path = paths::resolve(&machines_folder()?, &format!("{}.toml", text.trim()));
        if path.is_file() {
            return Ok(path);
        }
        let help = match &machine_names()[..] {
            [] => text!(
                "set one up {cli:in the app, or with `kerfline machine add`}{app:on the page Machines}"
            ),
            names => text!(
                "choose {}{cli:, or give the path of a machine's file}",
                names.join(", ")
            ),
        };
        Err(Error::setting(
            format!("there is no machine {text:?}"),
            help,
        ))
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, &input::read_text(path)?).map_err(|error| error.within(path.display()))
    }

    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let keys = KeyFile { path, text };
        let mut table = keys.table()?;
        keys.take_format(&mut table, MACHINE_FORMAT..=MACHINE_FORMAT)?;
        table.remove("row");
        table.remove("constants");
        let mut entries = keys.entries(&table, &OWN_KEYS, Scope::Cut)?;
        entries
            .iter()
            .try_for_each(|entry| check_belongs(&keys, entry))?;
        let unit = keys.take_unit(&mut entries, "unit")?.ok_or_else(|| {
            Error::job(
                "it does not say which unit the machine has",
                text!("{cli:add the line `unit = \"mm\"` or `unit = \"in\"` after its format}{app:save it from kerfline, which names its unit in it}"),
            )
        })?;
        let given = |name, texts| Given {
            name,
            texts,
            folder: keys.folder().into(),
            layer: Layer::Machine,
            unit,
        };
        let mut settings = Settings::default();
        settings
            .take(given("output-units", vec![unit.symbol().into()]))
            .map_err(Error::failed_check)?;
        for entry in &entries {
            let taken = Scope::Cut.find(entry.key).and_then(|setting| {
                settings.take(given(setting.name, entry.texts.clone()))?;
                (setting.check)(&settings)
            });
            taken.map_err(|help| keys.bad_value(entry, help))?;
        }
        if settings.post().is_empty() && settings.nesting.guillotine.is_none() {
            return Err(Error::job(
                "it names no post",
                text!(
                    "{cli:add a line such as `post = \"linuxcnc\"` above the first line in brackets; `kerfline posts` lists them}{app:set the machine up again on the page Machines}"
                ),
            ));
        }
        Ok(Self {
            name: name_of(path),
            path: path.into(),
            unit,
            settings,
        })
    }
}

/// Refuses the settings that would do harm in every job.
fn check_belongs(keys: &KeyFile, entry: &KeyValue) -> Result<()> {
    let help = match entry.key {
        "units" => "the machine's own is `unit`; `units` would overrule what every drawing says",
        "name" => "a machine is named by its file",
        key => match Scope::Cut.get(key) {
            Some(_) if Scope::Machine.get(key).is_some() => return Ok(()),
            Some(setting) if setting.owner == Owner::Part => {
                "give it for the drawing that needs it"
            }
            Some(_) => "give it for the job that needs it",
            None => return Ok(()),
        },
    };
    Err(keys.fault(
        entry.at,
        format!("`{}` is no key of a machine", entry.key),
        help,
    ))
}

impl KeyFile<'_> {
    /// Takes the entry that names the unit of bare lengths out of `entries`.
    pub fn take_unit(&self, entries: &mut Vec<KeyValue>, key: &str) -> Result<Option<Unit>> {
        let Some(place) = entries.iter().position(|entry| entry.key == key) else {
            return Ok(None);
        };
        let entry = entries.remove(place);
        let unit = readers::is_inches(&entry.texts[0]).and_then(|_| values::unit(&entry.texts[0]));
        unit.map(Some).map_err(|help| self.bad_value(&entry, help))
    }
}

impl Settings {
    /// Puts a machine's settings in place of an earlier machine's, and of the defaults that describe one. What a job
    /// file or the caller has given stays on top. `layer` chooses it, and gives way to a higher one's choice.
    pub fn use_machine(&mut self, machine: &MachineFile, layer: Layer) -> Result<()> {
        if self
            .named_machine
            .as_ref()
            .is_some_and(|chosen| chosen.layer > layer)
        {
            return Ok(());
        }
        let earlier = std::mem::take(&mut self.given);
        for setting in earlier.iter().flat_map(|given| Scope::Cut.find(given.name)) {
            (setting.reset)(self);
        }
        let below = earlier
            .iter()
            .filter(|given| given.layer == Layer::Defaults && is_for_all_machines(given.name));
        let above = earlier.iter().filter(|given| given.layer > Layer::Machine);
        for given in below.chain(&machine.settings.given).chain(above) {
            self.take(given.clone()).map_err(Error::failed_check)?;
        }
        self.named_machine = Some(NamedMachine {
            name: machine.name.clone(),
            file: machine.path.clone(),
            unit: machine.unit,
            layer,
        });
        Ok(())
    }

    /// As [`set_named`](Self::set_named), where the flag may also name a machine.
    pub fn set_flag(&mut self, scope: Scope, flag: &str, values: &[impl AsRef<str>]) -> Result<()> {
        let ("machine", [.., machine]) = (flag, values) else {
            return self.set_named(scope, flag, values);
        };
        let path = MachineFile::find(machine.as_ref(), Path::new(""))?;
        self.use_machine(&MachineFile::read(&path)?, Layer::Caller)
    }
}

/// Whether a default holds on a named machine too.
pub fn is_for_all_machines(name: &str) -> bool {
    use Section::{Drawings, Leftovers, Lists, Orders, Quotes, Rack, Search};
    let is_shop_wide = |section| {
        matches!(
            section,
            Orders | Quotes | Rack | Leftovers | Drawings | Lists | Search
        )
    };
    ["alias", "export"].contains(&name)
        || Scope::Cut
            .find(name)
            .is_ok_and(|setting| is_shop_wide(setting.section))
}
