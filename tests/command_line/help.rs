//! The help of every command.

use std::collections::BTreeMap;

use super::*;

/// By the words that name the command, such as "stock add". The program's own is under no words.
pub fn all_helps() -> BTreeMap<String, String> {
    let folder = tempdir().unwrap();
    let mut helps = BTreeMap::new();
    let mut commands = vec![String::new()];
    while let Some(command) = commands.pop() {
        let help = succeeds(&folder, format!("{command} --help").trim());
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .map_while(|line| line.split_whitespace().next());
        commands.extend(
            listed
                .filter(|name| *name != "help")
                .map(|name| format!("{command} {name}").trim().to_owned()),
        );
        helps.insert(command, help);
    }
    helps
}

#[test]
fn help_of_every_command_has_an_example_whose_flags_it_lists() {
    let helps = all_helps();
    assert!(helps.len() > 20, "{}", helps.len());
    for (command, help) in &helps {
        let (_, examples) = help
            .split_once("\nExample")
            .unwrap_or_else(|| panic!("{command} has no example"));
        for example in examples
            .replace("\\\n", "")
            .lines()
            .filter_map(|line| line.trim().strip_prefix("kerfline "))
        {
            let words: Vec<_> = example.split_whitespace().collect();
            let own_help = helps.get(&words[..2.min(words.len())].join(" "));
            let own_help = own_help.unwrap_or_else(|| &helps[words[0]]);
            let (listed, _) = own_help.split_once("\nExample").unwrap();
            let mut flags = words.iter().filter(|word| word.starts_with("--"));
            assert!(flags.all(|flag| listed.contains(flag)), "{example}");
        }
    }
}
