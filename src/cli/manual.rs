//! `kerfline manual`.

use std::path::PathBuf;

use clap::Args;

use super::output::say;
use crate::error::Result;
use crate::report::manual;
use crate::workspace::files;

#[derive(Args)]
#[command(after_help = "Example:\n  kerfline manual --out manual")]
pub struct ManualArguments {
    /// Write its pages to this folder, and open nothing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn manual(arguments: &ManualArguments) -> Result<()> {
    let folder = match &arguments.out {
        Some(folder) => folder.clone(),
        // The browser reads it after this process has ended, so it is left for the system to clear away.
        None => files::temporary_folder()?.keep(),
    };
    let pages: Vec<_> = manual::files()
        .into_iter()
        .map(|(path, bytes)| (folder.join(path), bytes))
        .collect();
    files::write_new(&pages)?;
    let front_page = folder.join(manual::FRONT_PAGE);
    say(&format!("wrote {}", front_page.display()));
    if arguments.out.is_none() {
        super::browse(front_page.as_os_str());
    }
    Ok(())
}
