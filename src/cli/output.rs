//! Results on standard output, and everything else on standard error.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::diagnostic::{Diagnostic, grouped};
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::words::Ruler;

static IS_LOST: AtomicBool = AtomicBool::new(false);
static IS_IN_INCHES: AtomicBool = AtomicBool::new(false);

/// Sets the unit of all that is printed from now on, except JSON.
pub fn measure_in(unit: Unit) {
    IS_IN_INCHES.store(unit == Unit::Inch, Relaxed);
}

pub fn ruler() -> Ruler {
    Ruler {
        inches: IS_IN_INCHES.load(Relaxed),
    }
}

/// Each of its faults, with its help.
pub fn worded(error: &Error) -> String {
    /// More would push the first off the screen.
    const MOST_PRINTED: usize = 50;
    let printed = error.faults().take(MOST_PRINTED);
    let faults: Vec<_> = printed.map(|fault| fault.worded_by(ruler())).collect();
    let text = faults.join("\nerror: ");
    match error.faults().count() - faults.len() {
        0 => text,
        more => format!("{text}\nand {more} more, which --json lists"),
    }
}

/// Prints a result.
pub fn say(text: &str) {
    note_outcome(writeln!(io::stdout(), "{}", harmless(text)));
}

/// Prints one line of a summary, whose values stand in a column.
pub fn say_fact(title: &str, value: impl std::fmt::Display) {
    say(&format!("{:<12} {value}", title.to_lowercase()));
}

/// Prints a result as one line of JSON.
pub fn say_json(value: &impl serde::Serialize) -> Result<()> {
    serde_json::to_string(value)
        .map(|text| say(&text))
        .map_err(|cause| Error::failed_check(cause.to_string()))
}

/// Prints an error where JSON is expected.
pub fn say_json_error(error: &Error) {
    say(&serde_json::json!({ "error": error }).to_string());
}

/// Prints progress or an error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    _ = writeln!(io::stderr(), "{}", harmless(text));
}

/// Prints like warnings together. Of many, the first few are printed whole, and the places of the others are named.
pub fn warn(warnings: &[Diagnostic]) {
    const PRINTED_WHOLE: usize = 3;
    let whole = |warning: &&Diagnostic| tell(&format!("warning: {}", warning.worded_by(ruler())));
    for group in grouped(warnings) {
        if group.len() <= PRINTED_WHOLE + 1 {
            group.iter().for_each(whole);
            continue;
        }
        let (first, others) = group.split_at(PRINTED_WHOLE);
        first.iter().for_each(whole);
        let name = |warning: &&Diagnostic| match warning.place().to_string() {
            place if place.is_empty() => warning.worded_by(ruler()),
            place => place,
        };
        let mut places: Vec<_> = others.iter().map(name).collect();
        places.dedup();
        tell(&format!(
            "  and {} more like it, which --json lists: {}",
            others.len(),
            places.join("; ")
        ));
    }
}

/// Takes the outcome of a write to standard output. The first failure is told at once, but the command goes on, as
/// `watch` and `serve` must. A closed pipe only means that the reader has seen enough.
pub fn note_outcome(written: io::Result<()>) {
    let Err(cause) = written.and_then(|()| io::stdout().flush()) else {
        return;
    };
    if cause.kind() != io::ErrorKind::BrokenPipe && !IS_LOST.swap(true, Relaxed) {
        let help = "send it to a disk with room; only what was printed is lost";
        let error = Error::file(format!("standard output cannot be written: {cause}"), help);
        tell(&format!("error: {error}"));
    }
}

/// Whether some result could not be printed.
pub fn is_lost() -> bool {
    IS_LOST.load(Relaxed)
}

/// Names from files must not drive the terminal.
fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_ascii_control() && c != '\n', "?")
}
