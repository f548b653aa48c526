use std::fs;

use super::*;
use crate::workspace::files;
use crate::workspace::record::frozen;

struct Fixture {
    job: JobFolder,
    _shelf: tempfile::TempDir,
}

impl Fixture {
    fn new() -> Self {
        let shelf = tempfile::tempdir().unwrap();
        let path = shelf.path().join("job");
        fs::create_dir(&path).unwrap();
        fs::write(path.join("job.toml"), "first").unwrap();
        Self {
            job: JobFolder { path },
            _shelf: shelf,
        }
    }

    fn write(&self, name: &str, text: &str) {
        let files = [(self.job.path.join(name), text)];
        let mut history = self.job.history().unwrap();
        history
            .record(text, || files::write_together(&files))
            .unwrap();
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.job.path.join(name)).ok()
    }

    fn undo(&self) -> Result<String> {
        self.job.history()?.undo()
    }

    fn redo(&self) -> Result<String> {
        self.job.history()?.redo()
    }

    fn contents(&self) -> Vec<PathBuf> {
        files::entries(&self.job.path.join(HISTORY).join(CONTENTS))
    }
}

#[test]
fn undo_and_redo_agree_with_a_plain_list_of_states() {
    let mut random = fastrand::Rng::with_seed(7);
    let job = Fixture::new();
    let names = ["job.toml", "a.dxf", "b.dxf"];
    let state = || names.map(|name| job.read(name));
    let mut states = vec![state()];
    let mut at = 0;
    for round in 0..150 {
        match random.u8(..5) {
            0 | 1 => {
                job.write(random.choice(names).unwrap(), &round.to_string());
                states.truncate(at + 1);
                states.push(state());
                at += 1;
            }
            2 | 3 => {
                assert_eq!(job.undo().is_ok(), at > 0);
                at = at.saturating_sub(1);
            }
            _ => {
                assert_eq!(job.redo().is_ok(), at + 1 < states.len());
                at = (at + 1).min(states.len() - 1);
            }
        }
        assert_eq!(state(), states[at], "round {round}");
    }
}

#[test]
fn file_that_the_operator_has_put_into_the_folder_is_never_removed() {
    let job = Fixture::new();
    job.write("job.toml", "second");
    fs::write(job.job.path.join("notes.txt"), "ring back").unwrap();
    assert_eq!(job.undo().unwrap(), OUTSIDE);
    assert_eq!(job.undo().unwrap(), "second");
    assert_eq!(job.read("job.toml").unwrap(), "first");
    assert_eq!(job.read("notes.txt").unwrap(), "ring back");
}

#[test]
fn oldest_steps_go_with_their_contents() {
    let job = Fixture::new();
    let steps = MOST_STEPS + DROPS_BEFORE_SWEEP;
    for step in 1..=steps {
        job.write("job.toml", &step.to_string());
    }
    // Each state has one file and one snapshot.
    assert_eq!(job.contents().len(), 2 * (MOST_STEPS + 1));
    while job.undo().is_ok() {}
    assert_eq!(
        job.read("job.toml").unwrap(),
        DROPS_BEFORE_SWEEP.to_string()
    );
}

#[test]
fn damaged_content_stops_an_undo_before_anything_is_written() {
    let job = Fixture::new();
    job.write("job.toml", "second");
    let first = crate::digest::Digest::of("first");
    let path = job.contents().into_iter().find(|own| own.ends_with(&first));
    fs::write(path.unwrap(), "torn").unwrap();
    assert!(job.undo().unwrap_err().message().contains("damaged"));
    assert_eq!(job.read("job.toml").unwrap(), "second");
}

#[test]
fn damaged_index_begins_anew_and_a_later_format_is_refused() {
    let job = Fixture::new();
    job.write("job.toml", "second");
    fs::write(job.job.history_file(), "{\"format\": 1, \"steps").unwrap();
    job.write("job.toml", "third");
    job.undo().unwrap();
    assert_eq!(job.read("job.toml").unwrap(), "second");
    fs::write(job.job.history_file(), "{\"format\": 2}").unwrap();
    assert_eq!(job.undo().unwrap_err().help(), "use a newer kerfline");
}

#[test]
fn frozen_history_knows_what_led_to_its_run_and_that_the_machine_has_it() {
    let index: Index = frozen("history-1-sent/.history/history.json");
    assert_eq!(serde_json::json!(index.runs[0])["cause"], "Nest");
    let samples = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/formats");
    let job = JobFolder {
        path: samples.join("history-1-sent"),
    };
    let sent = job.at_machine().unwrap().unwrap();
    assert_eq!(sent.when, 1_798_800_384);
    assert!(sent.is_current);
}

#[test]
fn change_to_an_old_file_is_a_step_even_if_its_length_stays() {
    let job = Fixture::new();
    let file = fs::File::options()
        .write(true)
        .open(job.job.path.join("job.toml"));
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_700_000_000);
    file.unwrap().set_modified(long_ago).unwrap();
    job.write("a.dxf", "drawn");
    job.write("job.toml", "other");
    assert_eq!(job.undo().unwrap(), "other");
    assert_eq!(job.read("job.toml").unwrap(), "first");
}
