//! The commands of the README, the manual and the help.

use super::*;

/// Those in shell blocks, and those in the text that name a sample or a file to write.
fn commands_in(page: &str) -> Vec<String> {
    let mut commands = Vec::new();
    for (i, stretch) in page.split("```").enumerate() {
        let found: Vec<_> = match stretch.strip_prefix("sh") {
            Some(block) if i % 2 == 1 => block.lines().collect(),
            _ => stretch
                .split('`')
                .filter(|code| {
                    code.contains("--out ")
                        && !code.contains("--out DIR")
                        && !code.contains("LAYOUT")
                })
                .collect(),
        };
        let arguments = |line: &str| {
            let line = line.trim();
            line.strip_prefix("kerfline ")
                .or(line.strip_prefix("cargo run --release -- "))
                .map(|rest| rest.replace('\'', ""))
        };
        commands.extend(found.into_iter().filter_map(arguments));
    }
    commands
}

#[test]
fn every_command_of_the_manual_runs_after_that_of_the_readme() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = |path: &Path| commands_in(&std::fs::read_to_string(path).unwrap());
    let first = page(&root.join("README.md"));
    let mut tried = 0;
    let pages = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    // The benchmarks' files are no part of the project.
    for path in pages.filter(|path| {
        path.extension().is_some_and(|own| own == "md") && !path.ends_with("benchmarks.md")
    }) {
        let folder = tempdir().unwrap();
        let own = page(&path);
        copy_folder(&root.join("samples"), &folder.path().join("samples"));
        std::fs::create_dir(folder.path().join("config")).unwrap();
        std::fs::create_dir(folder.path().join("inbox")).unwrap();
        write(
            &folder,
            "config/machine.toml",
            "format = 1\neffort = 0.02\n",
        );
        for command in first
            .iter()
            .filter(|_| own.iter().any(|command| command.contains(" out/")))
            .chain(&own)
        {
            // These would not end, or would open a browser. The browser tests serve the app.
            let more = match command.split(' ').next() {
                Some("serve") => " --help",
                Some("watch") => " --once",
                Some("view") => " --out page.html",
                _ if command.starts_with("stock replay") => " --effort 0.02",
                _ => "",
            };
            println!("{}: {command}", path.display());
            succeeds(&folder, &format!("{command}{more}"));
            tried += 1;
        }
    }
    assert!(first.len() == 1 && tried > 25, "{first:?}, {tried}");
}

#[test]
fn help_of_every_command_has_an_example_whose_flags_it_lists() {
    let folder = tempdir().unwrap();
    let mut commands = vec![String::new()];
    let mut seen = 0;
    while let Some(command) = commands.pop() {
        let help = succeeds(&folder, &format!("{command}--help"));
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .map_while(|line| line.split_whitespace().next());
        commands.extend(
            listed
                .filter(|name| *name != "help")
                .map(|name| format!("{command}{name} ")),
        );
        let (_, examples) = help
            .split_once("\nExample")
            .unwrap_or_else(|| panic!("{command}has no example"));
        for example in examples
            .replace("\\\n", "")
            .lines()
            .filter_map(|line| line.trim().strip_prefix("kerfline "))
        {
            let words: Vec<_> = example.split_whitespace().collect();
            let own = succeeds(
                &folder,
                &format!(
                    "{} --help",
                    words[..1 + usize::from(
                        [
                            "stock",
                            "machine",
                            "chart",
                            "calibrate",
                            "material",
                            "orders"
                        ]
                        .contains(&words[0])
                    )]
                        .join(" ")
                ),
            );
            let (flags, _) = own.split_once("\nExample").unwrap();
            assert!(
                words
                    .iter()
                    .filter(|word| word.starts_with("--"))
                    .all(|flag| flags.contains(flag)),
                "{example}"
            );
        }
        seen += 1;
    }
    assert!(seen > 20, "{seen}");
}
