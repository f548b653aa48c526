//! The commands of the README and of the manual are run, and what else they quote is there.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::help::all_helps;
use super::*;

/// Installing takes longer than all the tests together, so the script that makes a release runs it.
const INSTALL: &str = "cargo install --locked --path .";

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn found(pattern: &str) -> Vec<PathBuf> {
    let folder = glob::Pattern::escape(&project().to_string_lossy());
    let paths = glob::glob(&format!("{folder}/{pattern}")).unwrap();
    paths.map(Result::unwrap).collect()
}

fn text_of(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(project().join(path)).unwrap()
}

/// What stands between the pairs of a mark.
fn between<'a>(text: &'a str, mark: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(mark).skip(1).step_by(2)
}

/// The text without those pairs and what they hold.
fn outside(text: &str, mark: &str) -> String {
    text.split(mark).step_by(2).collect()
}

/// The arguments of the commands in a page's shell blocks, and then of those in its text that have no word to fill in.
fn commands_in(page: &str) -> Vec<String> {
    let lines = between(page, "```")
        .filter_map(|block| block.strip_prefix("sh\n"))
        .flat_map(str::lines)
        .map(str::trim)
        .filter(|line| !["", "cargo test", INSTALL].contains(line));
    let prose = outside(page, "```");
    let whole = between(&prose, "`").filter(|code| {
        code.starts_with("kerfline ") && code.contains("--out ") && *code == code.to_lowercase()
    });
    let arguments = |line: &str| {
        line.strip_prefix("kerfline ")
            .or(line.strip_prefix("cargo run --release -- "))
            .unwrap_or_else(|| panic!("no test runs `{line}`"))
            .replace('\'', "")
    };
    lines.chain(whole).map(arguments).collect()
}

/// A folder with the samples, where a search takes no time.
fn shop() -> TempDir {
    let folder = tempdir().unwrap();
    copy_folder(&project().join("samples"), &folder.path().join("samples"));
    std::fs::create_dir(folder.path().join("config")).unwrap();
    std::fs::create_dir(folder.path().join("inbox")).unwrap();
    write(
        &folder,
        "config/machine.toml",
        "format = 1\neffort = 0.02\n",
    );
    folder
}

/// It is ended once it has given its address.
fn serves(folder: &TempDir, command: &str) {
    let mut server = Command::new(env!("CARGO_BIN_EXE_kerfline"))
        .env("KERFLINE_CONFIG", "config")
        .current_dir(folder)
        .args(command.split(' '))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let said = BufReader::new(server.stdout.take().unwrap()).lines().next();
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(said.unwrap().unwrap().contains("http://127.0.0.1:"));
}

/// As it stands, unless it would open a browser or go on for long.
fn run(folder: &TempDir, command: &str) {
    let more = match command.split(' ').next() {
        Some("serve") => return serves(folder, &command.replace("--open", "--port 0")),
        Some("watch") => " --once",
        Some("view") => " --out page.html",
        _ if command.starts_with("stock replay") => " --effort 0.02",
        _ => "",
    };
    succeeds(folder, &format!("{command}{more}"));
}

#[test]
fn every_command_of_the_manual_runs_after_that_of_the_readme() {
    let [first] = &commands_in(&text_of("README.md"))[..] else {
        panic!("the README has one command that cuts");
    };
    let mut tried = 0;
    for page in found("docs/manual/**/*.md") {
        let folder = shop();
        let commands = commands_in(&text_of(&page));
        if commands.iter().any(|command| command.contains(" out/")) {
            run(&folder, first);
        }
        for command in commands {
            println!("{}: {command}", page.display());
            run(&folder, &command);
            tried += 1;
        }
    }
    assert!(tried > 50, "{tried}");
    assert!(text_of(".ci/package").lines().any(|line| line == INSTALL));
}

#[test]
fn every_command_and_flag_that_the_manual_names_is_in_the_help() {
    let helps = all_helps();
    let is_flag = |flag: &str| {
        let mut words = helps.values().flat_map(|help| help.split([' ', '[', '\n']));
        words.any(|word| word == flag)
    };
    let mut unknown = Vec::new();
    for page in found("docs/manual/**/*.md") {
        let prose = outside(&text_of(&page), "```");
        for code in between(&prose, "`") {
            let words: Vec<_> = code.split([' ', '=']).collect();
            let has_its_command = match words[..] {
                ["kerfline", command, ..] => helps.contains_key(command),
                _ => true,
            };
            let mut flags = words.iter().filter(|word| word.starts_with("--"));
            if !has_its_command || !flags.all(|flag| is_flag(flag)) {
                unknown.push(format!("{}: {code}", page.display()));
            }
        }
    }
    assert!(unknown.is_empty(), "{unknown:#?}");
}

#[test]
fn every_button_and_field_that_the_guide_quotes_is_in_the_app() {
    let sources = ["src/**/*.js", "src/settings/**/*.rs", "src/shop/**/*.toml"];
    let source: String = sources.into_iter().flat_map(found).map(text_of).collect();
    // The app makes an option's title from its name.
    let posts: String = found("post/*.rhai").into_iter().map(text_of).collect();
    let is_option =
        |title: &str| posts.contains(&format!(" {}: #{{", title.to_lowercase().replace(' ', "_")));
    let mut unknown = Vec::new();
    let mut quoted = 0;
    for page in found("docs/manual/*.md") {
        let prose = outside(&outside(&text_of(&page), "```"), "`");
        for title in between(&prose, "\"") {
            quoted += 1;
            if !source.contains(title.trim_end_matches('…')) && !is_option(title) {
                unknown.push(format!("{}: {title}", page.display()));
            }
        }
    }
    assert!(unknown.is_empty() && quoted > 200, "{quoted}: {unknown:#?}");
}
