//! A job's folder, the commands that are run in it, and notes of what was tried.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Output;
use std::time::Duration;

use tempfile::TempDir;

/// The error says what is wrong with the job's results.
pub type Outcome<T = ()> = Result<T, String>;

/// No job takes a tenth of this, so one that does has hung.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Trial {
    pub folder: TempDir,
    commands: RefCell<String>,
    notes: RefCell<BTreeSet<String>>,
}

pub fn said(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

pub fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(fault()) }
}

fn program() -> PathBuf {
    match std::env::var_os("KERFLINE") {
        Some(path) => std::path::absolute(path).unwrap(),
        None => env!("CARGO_BIN_EXE_kerfline").into(),
    }
}

impl Trial {
    pub fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
            commands: RefCell::default(),
            notes: RefCell::default(),
        }
    }

    pub fn run(&self, words: &str) -> Outcome<String> {
        self.run_with(words, &[])
    }

    /// Each of the `settings` is a flag without its dashes, as in `tool=2=drill 5`. Returns the standard output.
    pub fn run_with(&self, words: &str, settings: &[String]) -> Outcome<String> {
        let flags: Vec<_> = settings.iter().map(|own| format!("--{own}")).collect();
        let quoted: String = flags.iter().map(|flag| format!(" '{flag}'")).collect();
        let line = format!("kerfline {words}{quoted}\n");
        self.commands.borrow_mut().push_str(&line);
        let output = assert_cmd::Command::new(program())
            .env("KERFLINE_CONFIG", "config")
            .current_dir(&self.folder)
            .args(words.split(' '))
            .args(flags)
            .timeout(PATIENCE)
            .output()
            .unwrap();
        ensure(output.status.success(), || {
            let said = said(&output);
            let error = said.find("error: ").map_or(&*said, |at| &said[at..]);
            format!("{words}: {}: {error:.600}", output.status)
        })?;
        Ok(String::from_utf8(output.stdout).unwrap())
    }

    pub fn read(&self, name: &str) -> String {
        crate::read(&self.folder, name)
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn listing(&self, name: &str) -> Vec<String> {
        crate::listing(&self.folder, name)
    }

    /// The run counts the jobs that have each note.
    pub fn note(&self, topic: &str, what: &str) {
        self.notes.borrow_mut().insert(format!("{topic}: {what}"));
    }

    pub fn notes(&self) -> BTreeSet<String> {
        self.notes.borrow().clone()
    }

    pub fn keep(self) -> PathBuf {
        self.write("commands.txt", &self.commands.borrow());
        self.folder.keep()
    }
}
