//! The commands as a user runs them.

mod advice;
mod app_jobs;
mod architecture;
mod art;
mod banding;
mod by_hand;
mod calibration;
mod controllers;
mod cutting;
mod files;
mod frozen_layouts;
mod guesses;
mod help;
mod jobs;
mod kills;
mod library;
mod linuxcnc;
mod machines;
mod manual;
mod mid_sheet;
mod motion;
mod operations;
mod order_book;
mod orders;
mod paper;
mod posting;
mod promises;
mod random_jobs;
mod resuming;
mod sawing;
mod shop_notes;
mod stock;
mod story;
mod unattended;
mod viewing;

use std::path::Path;
use std::process::Output;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use tempfile::{TempDir, tempdir};

const PLASMA: &str = "--post linuxcnc-qtplasmac --material mild-steel --thickness 3";

/// A folder that holds the samples.
fn workshop() -> TempDir {
    let folder = tempdir().unwrap();
    copy_folder(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("samples"),
        folder.path(),
    );
    folder
}

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let from = entry.path();
        let to = to.join(entry.file_name());
        if from.is_dir() {
            copy_folder(&from, &to)
        } else {
            _ = std::fs::copy(from, to).unwrap()
        }
    }
}

fn kerfline(folder: &TempDir, arguments: &str) -> Output {
    cargo_bin_cmd!("kerfline")
        .env("KERFLINE_CONFIG", "config")
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

#[track_caller]
fn succeeds(folder: &TempDir, arguments: &str) -> String {
    let output = kerfline(folder, arguments);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn is_refused(folder: &TempDir, arguments: &str, expected: &[&str]) {
    let output = kerfline(folder, &format!("cut {arguments} --effort 0.01 --out out"));
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{said}");
    assert!(
        expected
            .iter()
            .chain(&["error: ", "\n  help: "])
            .all(|words| said.contains(words)),
        "{said}"
    );
    assert!(!folder.path().join("out").exists());
}

#[track_caller]
fn fails(folder: &TempDir, arguments: &str, words: &str) {
    let output = kerfline(folder, arguments);
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1) && said.contains(words),
        "{said}"
    );
}

fn read(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

fn write(folder: &TempDir, name: &str, text: &str) {
    std::fs::write(folder.path().join(name), text).unwrap();
}

fn listing(folder: &TempDir, name: &str) -> Vec<String> {
    let entries = folder.path().join(name).read_dir().unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}
