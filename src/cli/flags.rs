//! Makes a command's flags from the table of a job's settings.

use std::marker::PhantomData;
use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::error::Result;
use crate::model::Unit;
use crate::settings::{Control, Layer, Repeats, Scope, Setting, Settings};

/// A command that has some of the settings for flags.
pub trait HasSettings {
    const SCOPE: Scope;
}

/// The flags that were given, each with its texts.
pub struct Flags<T> {
    pub given: Vec<(String, Vec<String>)>,
    command: PhantomData<T>,
}

impl<T: HasSettings> Flags<T> {
    /// From here on, the terminal words lengths in the unit of the machine in force.
    pub fn apply_to(&self, settings: &mut Settings) -> Result<()> {
        for (name, texts) in &self.given {
            settings.set_flag(T::SCOPE, name, texts)?;
        }
        super::output::measure_in(settings.unit());
        Ok(())
    }
}

/// It comes first, since the other flags' bare lengths are in its unit. The engine alone has no machine,
/// and a machine has no other.
fn machine_flag(scope: Scope) -> Option<&'static str> {
    (!matches!(scope, Scope::Nest | Scope::Machine)).then_some("machine")
}

fn argument(setting: &'static Setting) -> Arg {
    // The unit of a bare number is not known yet, so it may be sound in either.
    let sound = move |text: &str| {
        let read =
            |text: String| Settings::default().set(setting, &[text], Path::new(""), Layer::Caller);
        let in_inches = |fault| read(setting.with_unit(text, Unit::Inch)).map_err(|_| fault);
        read(text.into())
            .or_else(in_inches)
            .map(|()| text.to_owned())
    };
    let mut help = setting.help.to_owned();
    if let Some(range) = &setting.takes.range {
        help += &format!(" [{range}]");
    }
    if let Some(usual) = setting.usual {
        help += &format!(" [default: {usual}]");
    }
    let plain = Arg::new(setting.name)
        .long(setting.name)
        .help(help)
        .help_heading(setting.heading())
        .value_parser(sound)
        .value_name(setting.takes.placeholder.as_str());
    let argument = match setting.takes.repeats {
        _ if setting.takes.control == Control::Switch => plain
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("yes"),
        Repeats::Replacing | Repeats::Adding => plain.action(ArgAction::Append),
        // A list may start with a negative number.
        Repeats::AsOne => plain.allow_hyphen_values(true),
        Repeats::No => plain,
    };
    match setting.name {
        "colour" => argument.alias("color"),
        "effort" => argument.conflicts_with("time"),
        _ => argument,
    }
}

impl<T: HasSettings> clap::Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        let machine = machine_flag(T::SCOPE).map(|name| {
            Arg::new(name).long(name).value_name("NAME|FILE").help(
                "A machine that `kerfline machine` has saved: its post, table, cut chart and unit",
            )
        });
        command
            .args(machine)
            .args(T::SCOPE.settings().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: HasSettings> clap::FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |name: &str| {
            Some((
                name.to_owned(),
                matches.get_many::<String>(name)?.cloned().collect(),
            ))
        };
        let names = machine_flag(T::SCOPE).into_iter().chain(T::SCOPE.names());
        Ok(Self {
            given: names.filter_map(given).collect(),
            command: PhantomData,
        })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
