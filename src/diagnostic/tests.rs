use std::path::Path;

use kurbo::Point;
use serde_json::json;

use super::*;

fn open_outline() -> Diagnostic {
    let gap = Point::new(118.2, 40.0);
    let message = text!(
        "the outline is open: a {} gap at {}",
        Text::length(0.42),
        Text::point(gap)
    );
    let help = text!("close it, or {pass} {}", Text::remedy("join", 0.5));
    Diagnostic::error(DiagnosticKind::Drawing, message, help)
        .within(Path::new("bracket.dxf").display())
        .within(Place::of_line(3))
        .within(Path::new("job.csv").display())
}

#[test]
fn wording_with_flags_says_what_where_and_what_to_do() {
    assert_eq!(
        open_outline().to_string(),
        "job.csv: line 3: bracket.dxf: the outline is open: a 0.42 mm gap at (118.20, 40.00)\n  help: close it, or pass --join 0.5"
    );
    let remedies = text!(
        "{split=yes} {frame=no} {thickness=} {@tabs} {}",
        Text::remedy("layer", "A B=cut")
    );
    assert_eq!(
        remedies.worded(),
        "--split --frame=no --thickness --tabs --layer \"A B=cut\""
    );
    assert_eq!(remedies.remedies().len(), 4);
}

#[test]
fn json_holds_the_data_and_opens_again() {
    let stored = json!(open_outline());
    assert_eq!(stored["kind"], "drawing");
    assert_eq!(
        stored["place"],
        json!({ "file": "bracket.dxf", "line": null, "sheet": null, "part": null, "points": [[118.2, 40.0]] })
    );
    assert_eq!(
        stored["quantities"],
        json!([{ "value": 0.42, "unit": "mm" }])
    );
    assert_eq!(
        stored["remedies"],
        json!([{ "setting": "join", "value": "0.5" }])
    );
    let opened: Diagnostic = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(json!(opened), stored);
}

#[test]
fn braces_and_flags_in_a_user_s_name_stay_words() {
    let text = text!("the layer {} is empty", "{split=yes} --split {}");
    assert_eq!(text.worded(), "the layer {split=yes} --split {} is empty");
    assert!(text.remedies().is_empty());
}

#[test]
fn words_for_one_reader_are_kept_apart() {
    let text = text!("see {cli:`kerfline stock list --x=1`}{app:the page Rack}");
    assert_eq!(text.worded(), "see `kerfline stock list --x=1`");
    assert_eq!(
        json!(text),
        json!([{ "words": "see " }, { "cli": "`kerfline stock list --x=1`" }, { "app": "the page Rack" }])
    );
}

#[test]
fn post_s_sentence_keeps_its_words_and_gives_up_its_flags() {
    let sentence = "--marks=no is off -- so pass --option a=b (--scribe-offset), not x--y";
    let text = Text::with_flags(sentence);
    assert_eq!(text.worded(), sentence);
    assert_eq!(
        text,
        text!("{marks=no} is off -- so {pass} {option=a=b} ({@scribe-offset}), not x--y")
    );
}

#[test]
fn like_warnings_are_grouped_and_twins_count_once() {
    let closed = |file: &str, gaps: usize| {
        Diagnostic::repaired(text!("closed {} gaps", gaps)).within(Path::new(file).display())
    };
    let other = Diagnostic::guess(text!("it is read in inches"));
    let warnings = [
        closed("a", 2),
        other.clone(),
        closed("b", 3),
        closed("a", 2),
    ];
    assert_eq!(
        grouped(&warnings),
        [vec![&warnings[0], &warnings[2]], vec![&other]]
    );
}
