//! Every remedy that is offered for a real drawing must work on that drawing.

use std::path::{Path, PathBuf};

use kerfline::{Error, InspectJob, Inspection, Remedy};

const DRAWINGS: [&str; 5] = ["dxf", "dwg", "svg", "pdf", "ai"];

fn drawings(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if path.is_dir() {
            found.extend(drawings(&path));
        } else if DRAWINGS.iter().any(|own| extension == *own) {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn inspect(path: &Path, remedies: &[Remedy]) -> Result<Inspection, Error> {
    let mut job = InspectJob::new(path);
    for remedy in remedies {
        job.set(&remedy.setting, remedy.value.as_ref().unwrap())?;
    }
    kerfline::inspect(&job)
}

fn with_values(remedies: Vec<Remedy>) -> impl Iterator<Item = Remedy> {
    remedies.into_iter().filter(|own| own.value.is_some())
}

/// Each way out of a refusal: one remedy, or all those that the help says to give together.
fn ways_out(refusal: &Error) -> Vec<Vec<Remedy>> {
    let (together, alone): (Vec<_>, Vec<_>) = with_values(refusal.diagnostic().remedies())
        .partition(|own| refusal.help().contains("together") && own.setting != "skip-bad");
    let alone = alone.into_iter().map(|own| vec![own]);
    alone
        .chain((!together.is_empty()).then_some(together))
        .collect()
}

/// A remedy may answer one question and raise the next, as a page's number does before its scale. It fails if the
/// drawing is then refused in the same words, or with no way out.
fn leads_to_parts(path: &Path, given: &[Remedy], last: &Error) -> bool {
    const MOST_ANSWERS: usize = 6;
    let Err(next) = inspect(path, given) else {
        return true;
    };
    let goes_on = |more: &Vec<Remedy>| leads_to_parts(path, &[given, more].concat(), &next);
    next.message() != last.message()
        && given.len() < MOST_ANSWERS
        && ways_out(&next).iter().any(goes_on)
}

#[test]
#[ignore = "needs the judge's drawings, or those of the folder that DRAWINGS names"]
fn every_remedy_that_is_offered_works() {
    let folders: Vec<PathBuf> = match std::env::var_os("DRAWINGS") {
        Some(folder) => vec![folder.into()],
        None => {
            let judge = PathBuf::from(std::env::var_os("JUDGE").unwrap());
            let shared = judge.ancestors().nth(2).unwrap();
            vec![shared.join("drawings"), shared.join("cases")]
        }
    };
    let mut tried = 0;
    let mut failed = Vec::new();
    for path in folders.iter().flat_map(|folder| drawings(folder)) {
        let Err(refusal) = inspect(&path, &[]) else {
            continue;
        };
        for way in ways_out(&refusal) {
            tried += 1;
            if !leads_to_parts(&path, &way, &refusal) {
                failed.push(format!("{}: {way:?}", path.display()));
            }
        }
    }
    println!("{tried} remedies tried");
    assert!(tried > 0 && failed.is_empty(), "{failed:#?}");
}
