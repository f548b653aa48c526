//! The files that tell the operator how a dropped job went.

use std::path::{Path, PathBuf};

use super::ERROR;
use super::scan::Dropped;
use crate::error::{Error, Result};
use crate::job::CutJob;
use crate::pipeline::CutReport;
use crate::workspace::files;
use crate::workspace::results::{Sources, replace};

const WARNINGS: &str = "warnings.txt";
/// Every note of an error starts so, which tells it from a user's file of that name.
const FIRST_WORDS: &str = "No program was made for";

/// Refuses a job that reads the file that its warnings would go to.
pub fn check_apart(job: &CutJob) -> Result<()> {
    let path = job.out.join(WARNINGS);
    if path.exists() {
        Sources::new(job.source_files()).check_apart(&path)
    } else {
        Ok(())
    }
}

/// Writes the warnings beside the programs in `out`, and takes back an earlier note of an error.
pub fn of_success(job: &Path, out: &Path, report: &CutReport) -> Result<()> {
    let warnings: String = report
        .warnings
        .iter()
        .map(|warning| format!("{warning}\r\n"))
        .collect();
    let written = files::write_together(&[(out.join(WARNINGS), warnings)]);
    let note = error_note(job);
    if is_error_note(&note) {
        files::remove(&note)?;
    }
    written
}

/// Writes the error beside the job.
pub fn of_failure(job: &Dropped, out: &Path, error: &Error) -> Result<()> {
    let name = |path: &PathBuf| path.file_name().unwrap_or_default().display().to_string();
    let mut paragraphs = vec![format!("{FIRST_WORDS} {}.", name(&job.path))];
    paragraphs.extend(error.faults().map(|fault| {
        format!(
            "What is wrong: {}\r\nWhat to do: {}",
            fault.message(),
            fault.help()
        )
    }));
    if !job.held_back.is_empty() {
        let names: Vec<_> = job.held_back.iter().map(name).collect();
        paragraphs.push(format!(
            "It mentions these, so they wait for it: {}",
            names.join(", ")
        ));
    }
    if out.exists() {
        paragraphs.push(format!(
            "The programs in {} are from an EARLIER version of it.",
            out.display()
        ));
    }
    let note = error_note(&job.path);
    if !replace::is_free(&note) && !is_error_note(&note) {
        return Err(replace::taken(&note, "note of an error"));
    }
    files::write_together(&[(note, paragraphs.join("\r\n\r\n") + "\r\n")])
}

fn error_note(job: &Path) -> PathBuf {
    job.with_file_name(format!(
        "{}{ERROR}",
        job.file_name().unwrap_or_default().display()
    ))
}

fn is_error_note(path: &Path) -> bool {
    files::opening(path).starts_with(FIRST_WORDS)
}
