//! The rules of `docs/architecture.md` that the compiler does not hold the source to.

use std::path::{Path, PathBuf};

/// From the top. A module imports only from the rows below its own.
const ROWS: [&[&str]; 11] = [
    &["cli", "web"],
    &["workspace"],
    &["pipeline"],
    &["job", "shop", "report"],
    &["post"],
    &["toolpath", "dry_run"],
    &["drawing", "nest"],
    &["settings"],
    &["model"],
    &["geometry"],
    &[
        "annealing",
        "diagnostic",
        "digest",
        "error",
        "guard",
        "input",
        "parallel",
        "paths",
        "spelling",
        "table",
        "words",
    ],
];

struct Source {
    path: PathBuf,
    module: String,
    /// With no comments and no tests.
    code: String,
}

fn sources() -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    let mut folders = vec![root.clone()];
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let own = path.strip_prefix(&root).unwrap().with_extension("");
            if own.to_string_lossy().contains("test")
                || ["lib", "main"].map(Path::new).contains(&&*own)
            {
                continue;
            }
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                let lines = text.lines().take_while(|line| *line != "mod tests {");
                let code: Vec<_> = lines
                    .filter(|line| !line.trim().starts_with("//"))
                    .collect();
                let module = own.iter().next().unwrap().to_string_lossy().into();
                sources.push(Source {
                    path,
                    module,
                    code: code.join("\n"),
                });
            }
        }
    }
    assert!(sources.len() > 100);
    sources
}

/// The names that follow `start` anywhere in `code`, each with what comes after it.
fn names_after<'a>(code: &'a str, start: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let is_name = |c: char| c.is_ascii_lowercase() || c == '_' || c == '-';
    let rests = code
        .split(start)
        .skip(1)
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase()));
    rests.map(move |rest| rest.split_at(rest.find(|c| !is_name(c)).unwrap_or(rest.len())))
}

#[test]
fn module_imports_only_from_the_rows_below_its_own() {
    let row_of = |module: &str| ROWS.iter().position(|row| row.contains(&module));
    for Source { path, module, code } in sources() {
        let own = row_of(&module).unwrap_or_else(|| panic!("{module} has no row"));
        for (used, _) in names_after(&code, "crate::").filter(|(used, _)| *used != module) {
            let row = row_of(used).unwrap_or_else(|| panic!("{used} has no row"));
            assert!(
                row > own || row == ROWS.len() - 1,
                "{} uses {used}",
                path.display()
            );
            assert!(
                !(module == "web" && used == "geometry"),
                "{} uses geometry",
                path.display()
            );
        }
    }
}

#[test]
fn pipeline_touches_no_file() {
    for source in sources()
        .iter()
        .filter(|source| source.module == "pipeline")
    {
        for call in [
            "fs::",
            "input::",
            ".exists()",
            "Post::load",
            "Rack::open",
            "gather(",
        ] {
            assert!(
                !source.code.contains(call),
                "{} has {call}",
                source.path.display()
            );
        }
    }
}

#[test]
fn nothing_below_the_command_line_names_a_flag() {
    for source in sources().iter().filter(|source| source.module != "cli") {
        for start in [" --", "\"--", "(--"] {
            let flag = names_after(&source.code, start)
                .next()
                .map(|(name, _)| name);
            assert_eq!(flag, None, "in {}", source.path.display());
        }
    }
}

#[test]
fn every_setting_that_a_message_names_exists() {
    let output = assert_cmd::cargo::cargo_bin_cmd!("kerfline")
        .args(["completions", "bash"])
        .output()
        .unwrap();
    let script = String::from_utf8(output.stdout).unwrap();
    let flags: Vec<_> = names_after(&script, "--").map(|(name, _)| name).collect();
    let mut count = 0;
    for Source { path, code, .. } in sources() {
        let offered = names_after(&code, "{").filter(|(_, after)| after.starts_with('='));
        let given = names_after(&code, "Text::remedy(\"");
        for (name, _) in names_after(&code, "{@").chain(offered).chain(given) {
            assert!(flags.contains(&name), "{} names {name}", path.display());
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
