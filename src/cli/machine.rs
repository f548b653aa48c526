//! `kerfline machine` and `kerfline material`: their arguments, and their results in words.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::flags::{Flags, HasSettings};
use super::output::{measure_in, worded};
use super::say;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::settings::values::{Parsed, one_of};
use crate::settings::{MachineFile, Scope, machine_names, machines_folder};
use crate::shop::machine::{Profile, SavedMachine, profiles};
use crate::words::count;
use crate::workspace::{machines, materials};

#[derive(Subcommand)]
#[command(
    after_help = "Examples:\n  kerfline machine add plasma --profile crossfire --unit in --size 48x48\n  \
    kerfline cut bracket.dxf:12 --machine plasma --material A36 --thickness 10ga --out job-17"
)]
pub enum MachineAction {
    /// Name the shop's machines
    #[command(after_help = "Example:\n  kerfline machine list")]
    List,
    /// Name the profiles that a machine can start from
    #[command(after_help = "Example:\n  kerfline machine profiles")]
    Profiles,
    /// Set up a machine: from a profile, from another PC's file, or from the shop's defaults
    Add(Add),
    /// Print a machine's settings
    #[command(after_help = "Example:\n  kerfline machine show plasma")]
    Show { machine: String },
    /// Change a machine's settings. They are the flags of `kerfline cut`
    Set(Set),
    /// Make a second machine like the first
    #[command(after_help = "Example:\n  kerfline machine copy plasma night-shift")]
    Copy { machine: String, name: String },
    /// Write a machine's file for another PC, with the post and drawings that it names
    #[command(after_help = "Example:\n  kerfline machine export plasma plasma.toml")]
    Export { machine: String, file: PathBuf },
    /// Make a machine the one for jobs that name none
    #[command(
        after_help = "Examples:\n  kerfline machine use plasma\n  kerfline machine use --none"
    )]
    Use {
        #[arg(required_unless_present = "none")]
        machine: Option<String>,
        /// Have no such machine
        #[arg(long, conflicts_with = "machine")]
        none: bool,
    },
    /// Take back a machine's last change, or its removal
    #[command(after_help = "Example:\n  kerfline machine undo plasma")]
    Undo { machine: String },
    /// Take a machine off the list
    #[command(after_help = "Example:\n  kerfline machine remove night-shift")]
    Remove { machine: String },
}

#[derive(Args)]
#[command(
    after_help = "Examples:\n  kerfline machine add plasma --profile crossfire --unit in --size 48x48\n  \
    kerfline machine add laser --from laser.toml"
)]
pub struct Add {
    /// What the shop calls it
    name: String,
    /// One that `kerfline machine profiles` names
    #[arg(long, value_name = "NAME", requires = "unit", required_unless_present_any = ["from", "from_defaults"])]
    profile: Option<String>,
    /// Of its bare numbers, its messages, its paper and its programs
    #[arg(long, value_name = "mm|in", value_parser = unit, conflicts_with = "from")]
    unit: Option<Unit>,
    /// Of its table along X and Y, and of its usual sheet [default: the profile's]
    #[arg(long, value_name = "XxY", requires = "profile")]
    size: Option<String>,
    /// A machine's file
    #[arg(long, value_name = "FILE", conflicts_with = "profile")]
    from: Option<PathBuf>,
    /// Take what machine.toml and charts.toml in the config folder say
    #[arg(long, conflicts_with_all = ["profile", "from"])]
    from_defaults: bool,
}

#[derive(Args)]
#[command(
    after_help = "A length with no `mm` or `in` after it is in the machine's unit.\n\n\
    Examples:\n  kerfline machine set plasma --hourly-rate 90 --keep-out 0,20,3x2 --layer BEND=mark\n  \
    kerfline machine set plasma --unset keep-out"
)]
pub struct Set {
    machine: String,
    /// Give a setting its default again; for --option and --layer, all of them
    #[arg(long, value_name = "SETTING")]
    unset: Vec<String>,
    /// Change its unit. All its lengths stay as long as they are
    #[arg(long, value_name = "mm|in", value_parser = unit)]
    unit: Option<Unit>,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl HasSettings for Set {
    const SCOPE: Scope = Scope::Machine;
}

#[derive(Subcommand)]
#[command(after_help = "Example:\n  kerfline material set Hardox mild-steel")]
pub enum MaterialAction {
    /// Print the names that are remembered
    #[command(after_help = "Example:\n  kerfline material list")]
    List,
    /// From now on, cut what has this name as that material of the chart
    #[command(after_help = "Example:\n  kerfline material set Hardox mild-steel")]
    Set { name: String, material: String },
    /// Forget a name
    #[command(after_help = "Example:\n  kerfline material forget Hardox")]
    Forget { name: String },
}

fn unit(text: &str) -> Parsed<Unit> {
    one_of(
        Unit::parse(text).map_or(text, |unit| unit.symbol()),
        &[("mm", Unit::Millimetre), ("in", Unit::Inch)],
    )
}

pub fn machine(action: MachineAction) -> Result<()> {
    match action {
        MachineAction::List => list(),
        MachineAction::Profiles => {
            for Profile {
                name, title, size, ..
            } in profiles()
            {
                say(&format!("{name:<18} {title}, {size}"));
            }
        }
        MachineAction::Add(add) => show(&self::add(add)?),
        MachineAction::Show { machine } => show(&machines::open(&machines::find(&machine)?)?),
        MachineAction::Set(set) => show(&self::set(set)?),
        MachineAction::Copy { machine, name } => show(&copy(&machines::find(&machine)?, &name)?),
        MachineAction::Export { machine, file } => {
            machines::copy(&machines::find(&machine)?, &file)?;
            say(&format!("wrote {}", file.display()));
        }
        MachineAction::Use { machine, .. } => set_usual(machine.as_deref())?,
        MachineAction::Undo { machine } => {
            let removed = |error| {
                machines::new_path(&machine)
                    .ok()
                    .filter(|path| machines::has_earlier(path))
                    .ok_or(error)
            };
            let path = machines::find(&machine).or_else(removed)?;
            machines::undo(&path)?;
            show(&machines::open(&path)?);
        }
        MachineAction::Remove { machine } => {
            machines::remove(&machines::find(&machine)?)?;
            say(&format!(
                "removed {machine}; `kerfline machine undo` brings it back"
            ));
        }
    }
    Ok(())
}

fn list() {
    let names = machine_names();
    if names.is_empty() {
        say("no machine is set up: `kerfline machine add` does that");
    }
    let usual = machines::usual();
    for name in names {
        let about = match machines::find(&name).and_then(|path| machines::open(&path)) {
            Ok(machine) => summary(&machine),
            Err(error) => worded(&error),
        };
        let mark = if usual.as_ref() == Some(&name) {
            " (in use)"
        } else {
            ""
        };
        say(&format!("{name}{mark}: {about}"));
    }
}

fn summary(machine: &SavedMachine) -> String {
    let unit = machine.file.unit;
    let post = machine
        .post
        .as_ref()
        .map_or("cut by hand", |post| &post.description.title);
    let table = machine.file.settings.machine.table;
    let table = table.map(|size| format!(", {}", unit.ruler().size(size.into())));
    format!(
        "{}, {post}{}, in {}",
        machine.process(),
        table.unwrap_or_default(),
        unit.plural()
    )
}

fn show(machine: &SavedMachine) {
    say(&format!("{}: {}", machine.file.name, summary(machine)));
    for (setting, texts) in machine.stated() {
        say(&format!("  {:<14} {}", setting.name, texts.join("; ")));
    }
    let rows = machines::chart::rows(machine);
    let untried = rows
        .iter()
        .filter(|row| row.starting_for().is_some())
        .count();
    say(&format!(
        "  {:<14} {}, of which {untried} hold starting values",
        "cut chart",
        count(rows.len(), "row")
    ));
    say(&format!("  {:<14} {}", "file", machine.file.path.display()));
}

fn add(
    Add {
        name,
        profile,
        unit,
        size,
        from,
        ..
    }: Add,
) -> Result<SavedMachine> {
    let edit = match (profile, from) {
        (_, Some(file)) => return copy(&file, &name),
        (Some(profile), _) => {
            Profile::named(&profile)?.machine(unit.unwrap_or_default(), size.as_deref())?
        }
        (None, None) => machines::from_defaults(unit)?,
    };
    machines::add(&machines::new_path(&name)?, edit.text())
}

fn copy(from: &Path, name: &str) -> Result<SavedMachine> {
    let path = machines::new_path(name)?;
    machines::copy(from, &path)?;
    machines::open(&path)
}

fn set(
    Set {
        machine,
        unset,
        unit,
        flags,
    }: Set,
) -> Result<SavedMachine> {
    let path = machines::find(&machine)?;
    let given = unset
        .into_iter()
        .map(|name| (name, Vec::new()))
        .chain(flags.given);
    let find = |(name, texts): (String, _)| {
        let setting = Scope::Cut
            .find(&name)
            .map_err(|help| Error::setting(format!("there is no setting `{name}`"), help))?;
        Ok((setting, texts))
    };
    let changes = given.map(find).collect::<Result<Vec<_>>>()?;
    measure_in(
        MachineFile::read(&path)
            .map(|file| file.unit)
            .unwrap_or_default(),
    );
    match (unit, changes.is_empty()) {
        (None, false) => machines::set(&path, &changes, true),
        (Some(unit), true) => machines::set_unit(&path, unit),
        (None, true) => Err(Error::setting(
            "no setting is given",
            "add one, as in --hourly-rate 90",
        )),
        (Some(_), false) => Err(Error::setting(
            "it is not clear which unit the other settings have",
            "change the unit by itself",
        )),
    }
}

fn set_usual(machine: Option<&str>) -> Result<()> {
    let Some(machine) = machine else {
        machines::set_usual(None)?;
        say("a job has only the machine that it names");
        return Ok(());
    };
    let file = machines::open(&machines::find(machine)?)?.file;
    let is_listed = machines_folder().is_ok_and(|folder| file.path.parent() == Some(&folder));
    let whole = std::path::absolute(&file.path).unwrap_or(file.path);
    machines::set_usual(Some(&if is_listed {
        file.name.clone()
    } else {
        whole.to_string_lossy().into()
    }))?;
    say(&format!(
        "jobs that name no machine are for {}, and their bare flags are in {}",
        file.name,
        file.unit.plural()
    ));
    Ok(())
}

pub fn material(action: MaterialAction) -> Result<()> {
    match action {
        MaterialAction::List => {}
        MaterialAction::Set { name, material } => materials::remember(&name, Some(&material))?,
        MaterialAction::Forget { name } => materials::remember(&name, None)?,
    }
    let aliases = materials::remembered()?;
    if aliases.is_empty() {
        say("no name is remembered; usual grades such as A36, S235, 304 and 5052 need none");
    }
    for (name, material) in aliases {
        say(&format!("{name} is cut as {material}"));
    }
    Ok(())
}
