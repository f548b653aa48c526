use std::path::Path;

use super::setting::Section;
use super::*;

fn with(given: &[(&str, &[&str])]) -> values::Parsed<Settings> {
    let mut settings = Settings::default();
    for (name, texts) in given {
        let texts: Vec<_> = texts.iter().map(|&text| text.into()).collect();
        settings.set(Scope::Cut.find(name)?, &texts, Path::new(""), Layer::Caller)?;
    }
    Ok(settings)
}

#[test]
fn names_are_unique_and_each_has_its_heading() {
    let mut names = Scope::Cut.names();
    names.sort_unstable();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(Scope::Cut.find("pass-depth").unwrap().heading(), "Routers");
    assert!(
        Section::ALL
            .iter()
            .enumerate()
            .all(|(i, (section, _))| *section as usize == i)
    );
}

#[test]
fn default_in_the_help_is_the_field_s_own() {
    let fields = |own: &Settings| {
        format!(
            "{:?}",
            (&own.leftovers, &own.reading, &own.search, &own.nesting)
        )
    };
    let mut compared = 0;
    for setting in Scope::Cut
        .settings()
        .filter(|setting| setting.name != "rack-file")
    {
        if let Some(Ok(settings)) = setting.usual.map(|usual| with(&[(setting.name, &[usual])])) {
            assert_eq!(
                fields(&settings),
                fields(&Settings::default()),
                "{}",
                setting.name
            );
            compared += 1;
        }
    }
    assert!(compared > 15, "{compared}");
}

#[test]
fn sheets_take_the_place_of_earlier_ones_and_rules_add_to_them() {
    let settings = with(&[
        ("sheet", &["1x2"]),
        ("sheet", &["3x4", "5x6"]),
        ("layer", &["A=cut"]),
        ("colour", &["red=mark"]),
        ("layer", &["B=ignore"]),
    ])
    .unwrap();
    assert_eq!(
        settings.nesting.sheets,
        [Supply::sized(3.0, 4.0), Supply::sized(5.0, 6.0)]
    );
    let names: Vec<_> = settings
        .reading
        .roles
        .iter()
        .map(|rule| &*rule.name)
        .collect();
    assert_eq!(names, ["A", "red", "B"]);
}

#[test]
fn later_of_two_names_for_one_value_holds() {
    let settings = with(&[
        ("effort", &["2"]),
        ("time", &["3"]),
        ("margin", &["4"]),
        ("trim", &["1in"]),
    ])
    .unwrap();
    assert_eq!(settings.search.limit, SearchLimit::Seconds(3.0));
    assert_eq!(settings.nesting.margin, Some(25.4));
    assert!(settings.is_bare("margin") && !settings.is_bare("trim"));
}

#[test]
fn range_holds_for_typed_and_for_stored_values() {
    assert_eq!(
        with(&[("tabs", &["200"])]).unwrap_err(),
        "expected 0.01 to 100 mm, not 200"
    );
    assert_eq!(
        with(&[("tabs", &["2"]), ("tabs", &["no"])])
            .unwrap()
            .technique
            .tabs,
        None
    );
    let mut stored = Settings::default();
    assert!(stored.check_ranges().is_ok());
    stored.technique.tab_count = Some(17);
    assert_eq!(
        stored.check_ranges().unwrap_err().help(),
        "expected 1 to 16, not 17"
    );
    assert!(with(&[("kerf", &["99"])]).unwrap().check_ranges().is_err());
}

#[test]
fn slip_in_a_name_is_offered_the_nearest() {
    assert_eq!(
        Scope::Cut.find("tab-cuont").err().unwrap(),
        "did you mean `tab-count`?"
    );
    assert!(
        Scope::Nest
            .find("kerf")
            .err()
            .unwrap()
            .starts_with("the keys here are guillotine, ")
    );
}

#[test]
fn every_setting_is_shown_in_the_shop_s_words() {
    let mut titles = Vec::new();
    for setting in Scope::Cut.settings() {
        let shown = &setting.shown;
        let name = setting.name;
        assert!(TASKS.iter().any(|(task, _)| *task == shown.task), "{name}");
        assert!(shown.title.starts_with(char::is_uppercase), "{name}");
        titles.push(shown.title);
        let is_named = |word: &&str| shown.choices.iter().any(|(value, _)| value == word);
        let unset = shown.unset.or(setting.usual.filter(|own| !is_named(own)));
        let names = shown.choices.iter().map(|(_, name)| *name);
        for words in names.chain(unset).chain([shown.title, shown.hint]) {
            for syntax in ["--", "`", "kerfline", "=", ".toml", "config", "Ctrl-"] {
                assert!(!words.contains(syntax), "{name}: {words}");
            }
            let has_length = words.contains(" mm");
            assert!(!has_length || words.contains("in}"), "{name}: {words}");
        }
        if let Control::Choice { words } = &setting.takes.control {
            assert!(words.iter().all(is_named), "{name}");
        }
        for (value, _) in shown.choices {
            assert!(with(&[(name, &[value])]).is_ok(), "{name}: {value}");
        }
    }
    titles.sort_unstable();
    let twins = titles.windows(2).find(|pair| pair[0] == pair[1]);
    assert_eq!(twins, None);
}

#[test]
fn every_help_is_in_whole_sentences() {
    for setting in Scope::Cut.settings() {
        let help = setting.help;
        assert!(help.starts_with(char::is_uppercase), "{help}");
        assert!(help.ends_with('.'), "{help}");
    }
}

#[test]
fn machine_s_file_holds_nothing_that_is_for_one_job_or_drawing() {
    for line in [
        "known-length = 'width=500'",
        "part-quantity = '1=2'",
        "customer = 'Acme'",
    ] {
        let text = format!("format = 1\nunit = 'mm'\npost = 'linuxcnc'\n{line}");
        let error = MachineFile::parse(Path::new("a.toml"), &text)
            .err()
            .unwrap();
        assert!(error.message().contains("is no key of a machine"), "{line}");
    }
}
