//! A job that the release's app kept opens as it was left: nested, with a washer moved and pinned.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::{
    assert_whole, copy_folder, frozen, frozen_path, released_shop, with_placements_sorted,
};
use crate::{json, read, succeeds, write};

const JOB: &str = "app/jobs/order-17";

/// `kerfline serve`, for as long as this lives.
struct App {
    process: Child,
    host: String,
}

impl App {
    fn start(folder: &TempDir) -> Self {
        let process = Command::new(env!("CARGO_BIN_EXE_kerfline"))
            .args(["serve", "--port", "0"])
            .env("KERFLINE_CONFIG", folder.path().join("app"))
            .current_dir(folder)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut app = Self {
            process,
            host: String::new(),
        };
        let mut greeting = String::new();
        let mut printed = BufReader::new(app.process.stdout.as_mut().unwrap());
        printed.read_line(&mut greeting).unwrap();
        let (_, address) = greeting.split_once("http://").unwrap();
        app.host = address.split('/').next().unwrap().into();
        app
    }

    /// The routes belong to the pages and are not promised: change them here as they change.
    #[track_caller]
    fn ask(&self, method: &str, route: &str) -> Value {
        let host = &self.host;
        let standing = (method != "GET").then(|| self.ask("GET", "/standing"));
        let revision = standing.as_ref().and_then(|own| own["revision"].as_str());
        let revision = revision.unwrap_or_default();
        let headers = format!("Host: {host}\r\nKerfline-Revision: {revision}");
        let request = format!("{method} /{JOB}{route} HTTP/1.0\r\n{headers}\r\n\r\n");
        let mut stream = TcpStream::connect(host).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        assert_eq!(reply.split(' ').nth(1), Some("200"), "{reply}");
        let (_, body) = reply.split_once("\r\n\r\n").unwrap();
        let answer = json(body);
        assert!(answer["refusal"].is_null(), "{answer}");
        answer
    }
}

impl Drop for App {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn released_draft() -> Value {
    json(&frozen(&format!("{JOB}/nest.json")))
}

#[test]
fn job_opens_with_its_nest_fresh_and_whole() {
    let folder = released_shop();
    let app = App::start(&folder);

    let settings: Value = toml::from_str(&frozen(&format!("{JOB}/job.toml"))).unwrap();
    assert_whole(&settings, &app.ask("GET", "")["document"], "job.toml");

    let opened = app.ask("GET", "/draft");
    assert_eq!(opened["is_stale"], false);
    assert_whole(
        &released_draft()["nests"],
        &opened["draft"]["nests"],
        "nests",
    );
}

#[test]
fn job_is_posted_with_its_pin_and_positions() {
    let folder = released_shop();
    let app = App::start(&folder);
    app.ask("POST", "/programs");

    let released = released_draft();
    let saved = json(&read(&folder, &format!("{JOB}/nest.json")));
    assert_whole(&released["nests"], &saved["nests"], "nest.json");

    let nest = with_placements_sorted(released["nests"][0].clone());
    let layout = json(&read(&folder, &format!("{JOB}/programs/layout.json")));
    let layout = with_placements_sorted(layout);
    for key in [
        "sheets",
        "parts",
        "post",
        "kerf",
        "feed",
        "technique",
        "machine",
    ] {
        assert_whole(&nest[key], &layout[key], key);
    }
    let placements = layout["sheets"][0]["placements"].as_array().unwrap();
    let pinned = placements.iter().find(|placed| placed["pinned"] == true);
    assert_eq!(pinned.unwrap()["x"], 231.5);
    succeeds(&folder, &format!("check {JOB}/programs/sheet-01.ngc"));
}

#[test]
fn nest_still_turns_stale_when_the_job_changes() {
    let folder = released_shop();
    let name = format!("{JOB}/job.toml");
    write(&folder, &name, &frozen(&name).replace("300x200", "310x200"));
    assert_eq!(App::start(&folder).ask("GET", "/draft")["is_stale"], true);
}

/// It was posted, posted again at a feed of 700, and then got wider tabs, which were undone.
#[test]
fn frozen_history_keeps_its_runs_and_its_undo_list() {
    let folder = released_shop();
    copy_folder(&frozen_path("../history-1"), &folder.path().join(JOB));
    let app = App::start(&folder);
    let setting = |name: &str| app.ask("GET", "")["document"][name].clone();
    assert_eq!(app.ask("GET", "/runs")["current"], 2);
    let results = app.ask("GET", "/run?number=1")["results"].to_string();
    assert!(results.contains("programs/sheet-01.ngc"), "{results}");

    app.ask("POST", "/redo");
    assert_eq!(setting("tabs"), 2);
    app.ask("POST", "/run?number=1");
    assert_eq!(setting("tabs"), 1.5);
    assert_eq!(setting("feed"), Value::Null);
    app.ask("POST", "/undo");
    assert_eq!(setting("feed"), 700);
}
