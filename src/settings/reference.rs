//! Holds the manual's page of settings to the table. `REWRITE=1 cargo test settings::reference` writes it anew.

use std::path::Path;

use super::setting::Section;
use super::{Control, Repeats, Scope, Setting};
use crate::model::Process;

const PAGE: &str = "docs/manual/reference/settings.md";

const INTRODUCTION: &str = "# Every setting

Each setting has one name. It is a flag on the command line (`--gap 5`), and a key in a [job file](job-files.md) or a
[machine's file](machines.md#its-file) (`gap = 5`). The second column gives the title that it has [in the app](../settings.md).

Lengths are in millimetres and feeds in millimetres a minute, unless you write `in` after them or the machine is
[set to inches](machines.md#inches). A switch takes `yes` or `no`, as in `--marks=no`, and its flag alone means yes.
";

const TITLES: &str =
    "| Name | In the app | What it does | Takes | If it is not given |\n|---|---|---|---|---|\n";

fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for (section, heading) in Section::ALL {
        page += &format!("\n## {heading}\n\n{TITLES}");
        for setting in Scope::Cut.settings().filter(|own| own.section == section) {
            page += &row(setting);
        }
    }
    page
}

fn row(setting: &Setting) -> String {
    let cells = [
        format!("`{}`", setting.name),
        setting.shown.title.to_owned(),
        purpose(setting),
        values(setting),
        setting.usual.unwrap_or_default().to_owned(),
    ];
    let cells = cells.map(|cell| cell.replace('|', "\\|").replace('*', "\\*"));
    format!("| {} |\n", cells.join(" | "))
}

fn purpose(setting: &Setting) -> String {
    let mut sentences = vec![setting.help.trim_end_matches('.').to_owned()];
    let processes = setting.shown.processes;
    if processes.len() < Process::ALL.len() {
        let names: Vec<_> = processes.iter().map(|own| own.to_string()).collect();
        sentences.push(format!("For {}", names.join(", ")));
    }
    if Scope::Part.get(setting.name).is_some() {
        sentences.push("A part may have its own".to_owned());
    }
    sentences.join(". ") + "."
}

fn values(setting: &Setting) -> String {
    let takes = &setting.takes;
    let mut values = match (&takes.range, &takes.control) {
        (Some(range), Control::Lengths) => format!("Two sides of {range}"),
        (Some(range), _) => range.clone(),
        (None, _) => {
            let choices = takes.placeholder.split('|');
            let choices: Vec<_> = choices.map(|own| format!("`{own}`")).collect();
            choices.join(", ")
        }
    };
    if takes.may_be_off {
        values += ", or `no`";
    }
    if matches!(takes.repeats, Repeats::Replacing | Repeats::Adding) {
        values += ", once or more";
    }
    values
}

#[test]
fn manual_has_every_setting_as_the_table_declares_it() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(PAGE);
    if std::env::var_os("REWRITE").is_some() {
        std::fs::write(&path, page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page(),
        "{PAGE} is out of date: run `REWRITE=1 cargo test settings::reference`"
    );
}
