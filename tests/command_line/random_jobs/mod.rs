//! Seeded random jobs for every built-in post, through the judge.
//!
//! | Variable | Names |
//! |---|---|
//! | `JUDGE`, `LINUXCNC_ROOT` | The judge's script, and where it has unpacked LinuxCNC |
//! | `KERFLINE_JOBS` | The seeds, as in `1..3001` or `7,52` |
//! | `KERFLINE_THREADS` | How many jobs run at once; 2 by default |
//! | `KERFLINE` | The program to test; this build's by default |
//!
//! The folder of a job that fails is kept, with its commands in `commands.txt`.

mod checking;
mod geometry;
mod making;
mod mid_sheet;
mod nests;
mod posts;
mod trial;

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use fastrand::Rng;

use making::Job;
use posts::Post;
use trial::{Outcome, Trial};

/// Once through the rota of posts.
const USUAL_SEEDS: &str = "1..43";
/// Jobs in which a cut comes close to an offcut: one that goes on to the plate's rim, and a second torch's link.
const RARE_SEEDS: &str = "3420,4140,3676";

/// What a run has done so far.
#[derive(Default)]
struct Tally {
    /// How many jobs have each note.
    notes: BTreeMap<String, usize>,
    failed: Vec<u64>,
}

fn seeds() -> Vec<u64> {
    let wanted =
        std::env::var("KERFLINE_JOBS").unwrap_or_else(|_| format!("{USUAL_SEEDS},{RARE_SEEDS}"));
    let number = |text: &str| text.parse::<u64>().expect("seeds such as 1..41 or 7,52");
    let range = |text: &str| match text.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(text)..number(text) + 1,
    };
    wanted.split(',').flat_map(range).collect()
}

/// Every post, and a second time those whose programs the judge can read as they are.
fn rota(posts: &[Post]) -> Vec<&Post> {
    let readable = posts.iter().filter(|post| post.is_read_by_linuxcnc);
    posts.iter().chain(readable).collect()
}

fn try_job(trial: &Trial, post: &Post, seed: u64) -> Outcome {
    let mut random = Rng::with_seed(seed);
    let job = Job::new(trial, post, &mut random);
    nests::cut_and_go_on(trial, &job, &mut random)
}

fn try_seed(rota: &[&Post], seed: u64, tally: &Mutex<Tally>) {
    let post = rota[seed as usize % rota.len()];
    let trial = Trial::new();
    let outcome = catch_unwind(AssertUnwindSafe(|| try_job(&trial, post, seed)))
        .unwrap_or_else(|_| Err("the test panicked".into()));
    let mut tally = tally.lock().unwrap();
    for note in trial.notes() {
        *tally.notes.entry(note).or_default() += 1;
    }
    if let Err(fault) = outcome {
        let folder = trial.keep();
        let name = &post.name;
        println!("seed {seed}, {name}, in {}:\n  {fault}", folder.display());
        tally.failed.push(seed);
    }
}

#[test]
#[ignore = "needs the judge; .ci/run runs it"]
fn random_jobs_pass_the_judge() {
    let posts = posts::built_in();
    let rota = rota(&posts);
    let seeds = seeds();
    let waiting = Mutex::new(seeds.iter());
    let next = || waiting.lock().unwrap().next();
    let tally = Mutex::new(Tally::default());
    let threads = std::env::var("KERFLINE_THREADS").map_or(2, |own| own.parse().unwrap());
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| {
                while let Some(&seed) = next() {
                    try_seed(&rota, seed, &tally);
                }
            });
        }
    });
    let Tally { notes, failed } = tally.into_inner().unwrap();
    for (note, jobs) in notes {
        println!("{jobs:>6}  {note}");
    }
    println!("{:>6}  jobs, of which {} failed", seeds.len(), failed.len());
    assert!(failed.is_empty(), "the seeds {failed:?} failed");
}

#[test]
fn usual_seeds_reach_every_post() {
    let posts = posts::built_in();
    let rota = rota(&posts);
    let (first, end) = USUAL_SEEDS.split_once("..").unwrap();
    let seeds = first.parse::<usize>().unwrap()..end.parse().unwrap();
    let reached: BTreeSet<_> = seeds.map(|seed| &rota[seed % rota.len()].name).collect();
    let scripts = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/post")).unwrap();
    let is_script = |path: &std::path::PathBuf| path.extension().is_some_and(|own| own == "rhai");
    let paths = scripts.map(|entry| entry.unwrap().path());
    assert_eq!(reached.len(), paths.filter(is_script).count());
}
