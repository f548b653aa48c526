//! Notes and refusals as data.

use super::*;
use crate::diagnostic::{Diagnostic, DiagnosticKind};

fn notes_on(entities: &str) -> Vec<Diagnostic> {
    let mut notes = Notes::default();
    parse(
        &file("9 $INSUNITS 70 4", "", entities),
        &options(""),
        &mut notes,
    )
    .unwrap();
    notes.diagnostics()
}

/// Each remedy that has a value, as [`options`] takes it.
fn remedies(diagnostic: &Diagnostic) -> Vec<String> {
    let all = diagnostic.remedies().into_iter();
    all.filter_map(|remedy| Some(format!("{} {}", remedy.setting, remedy.value?)))
        .collect()
}

#[test]
fn an_open_outline_gives_its_gap_its_spot_and_a_remedy_that_closes_it() {
    let open = lines(&[
        (0.0, 0.0),
        (50.0, 0.0),
        (50.0, 50.0),
        (0.0, 50.0),
        (0.0, 0.42),
    ]);
    let error = read_entities(&open).unwrap_err();
    let refusal = error.diagnostic();
    assert_near(refusal.quantities()[0].value, 0.42, 1e-9);
    assert_eq!(refusal.place().points(), [[0.0, 0.21]]);
    assert_eq!(remedies(refusal), ["join 0.5mm", "keep-tabs 0.5mm"]);
    only(read_as(&open, "join 0.5"));
}

#[test]
fn an_open_line_is_a_guess_whose_remedy_makes_a_slit_of_it() {
    let drawn = square(0.0, 50.0) + "0 LINE 8 plan|A 10 10 20 20 11 30 21 20";
    let notes = notes_on(&drawn);
    assert_eq!(notes[0].kind(), DiagnosticKind::Guess);
    assert_eq!(notes[0].place().points(), [[20.0, 20.0]]);
    let mended = read_as(&drawn, &remedies(&notes[0])[0]).unwrap();
    assert_eq!(mended.parts[0].slits().count(), 1);
}

#[test]
fn notes_are_alike_only_if_they_tell_of_the_same_thing() {
    let with = |more: &str| notes_on(&(square(0.0, 50.0) + more));
    let notes = [
        with("0 TEXT 10 5 20 5"),
        with("0 HATCH 10 5 20 5"),
        with("0 TEXT 10 7 20 7 0 TEXT 10 9 20 9"),
    ]
    .concat();
    assert!(
        notes
            .iter()
            .all(|note| note.kind() == DiagnosticKind::LeftOut)
    );
    let groups = crate::diagnostic::grouped(&notes);
    assert_eq!(groups.iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn damage_has_its_line_as_a_place() {
    let error = read_with(b"0\nSECTION\n2\nENTITIES\nwhat\n", &options("")).unwrap_err();
    assert_eq!(error.diagnostic().place().line(), Some(5));
}
