//! The shop's machines: what their files hold, how those are changed, and the profiles that they start from.

mod edit;
mod profiles;
mod values;

pub use edit::MachineEdit;
pub use profiles::{Profile, profiles};
pub use values::{Stated, named_path, with_units, with_whole_paths};

use std::path::Path;

use super::charts::{ChartFile, Context};
use crate::diagnostic::text;
use crate::error::{Error, Result};
use crate::input;
use crate::model::{Aliases, Process, Unit};
use crate::post::Post;
use crate::settings::{Given, KeyFile, MachineFile};

/// A machine whose settings, post and cut chart are all sound.
pub struct SavedMachine {
    pub file: MachineFile,
    pub text: String,
    /// With its options. `None` where the cuts are made by hand.
    pub post: Option<Post>,
    pub chart: ChartFile,
    pub aliases: Aliases,
}

impl SavedMachine {
    /// `aliases` are the shop's, which gauges in its chart may need.
    pub fn read(path: &Path, aliases: &Aliases) -> Result<Self> {
        Self::parse(path, input::read_text(path)?, aliases)
            .map_err(|error| error.within(path.display()))
    }

    pub fn parse(path: &Path, text: String, aliases: &Aliases) -> Result<Self> {
        let file = MachineFile::parse(path, &text)?;
        let mut settings = file.settings.clone();
        let name = settings.output.post.as_ref().map(Post::name_or_path);
        let post = name
            .map(|name| Post::load(&name)?.fitted(&mut settings))
            .transpose()?;
        if let Some(post) = post
            .as_ref()
            .filter(|post| settings.machine.inches && !post.description.inches)
        {
            let help = text!(
                "{cli:add `output-units = \"mm\"`}{app:set “Unit of the programs” to millimetres}, which changes only the programs"
            );
            return Err(Error::post(
                format!("{} cannot write inches", post.name),
                help,
            ));
        }
        let mut all = aliases.clone();
        all.extend(settings.chart.aliases);
        let mut machine = Self {
            file,
            text,
            post,
            chart: ChartFile::default(),
            aliases: all,
        };
        let keys = KeyFile {
            path,
            text: &machine.text,
        };
        machine.chart = ChartFile::of_machine(&keys, machine.context())?;
        Ok(machine)
    }

    pub fn process(&self) -> Process {
        self.post
            .as_ref()
            .map_or(Process::Saw, |post| post.description.process)
    }

    pub fn unit_of_programs(&self) -> Unit {
        if self.file.settings.machine.inches {
            Unit::Inch
        } else {
            Unit::Millimetre
        }
    }

    /// The settings that its file has, in their order.
    pub fn given(&self) -> &[Given] {
        // The first only follows from its unit.
        &self.file.settings.all_given()[1..]
    }

    /// The same, with a unit after each length.
    pub fn stated(&self) -> Vec<Stated> {
        let with_units = |given| with_units(given, self.post.as_ref());
        self.given().iter().filter_map(with_units).collect()
    }

    /// For reading rows of its chart.
    pub fn context(&self) -> Context<'_> {
        Context {
            process: Some(self.process()),
            unit: self.file.unit,
            aliases: &self.aliases,
        }
    }
}
