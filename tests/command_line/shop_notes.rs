//! What the terminal and the set-up sheet tell the operator must suit the machine and agree with each other.

use super::*;

const ROUTER: &str = "--sheet 400x300 --post grbl-router --material plywood --thickness 12";

/// All that a cut of one lid prints, and its set-up sheet.
struct Told {
    printed: String,
    setup: String,
}

fn cut(flags: &str) -> Told {
    let folder = tempdir().unwrap();
    write(
        &folder,
        "lid.csv",
        "name,length,width,quantity\nlid,80,50,1\n",
    );
    let command = format!("cut lid.csv {flags} --effort 0.001 --out yard-2-Tanks");
    let output = kerfline(&folder, &command);
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    assert!(output.status.success(), "{printed}");
    Told {
        printed,
        setup: read(&folder, "yard-2-Tanks/setup.html"),
    }
}

#[test]
fn clamp_at_the_origin_gets_one_note_on_where_to_start() {
    let Told { printed, setup } = cut(&format!("{ROUTER} --keep-out 0,0,40x40"));
    let notes: Vec<_> = printed
        .lines()
        .filter(|line| line.contains("X0 Y0"))
        .collect();
    assert!(
        matches!(notes[..], [note] if note.contains("above the clamp")),
        "{printed}"
    );
    assert!(setup.contains("X0 Y0, raised clear above the clamp"));
}

#[test]
fn papers_never_name_another_bit_than_the_paths_are_made_for() {
    // The chart's row is for a 6 mm bit.
    for bit in ["--kerf 3", "--tool 1=3mm"] {
        let Told { printed, setup } = cut(&format!("{ROUTER} {bit}"));
        assert!(!setup.contains("6mm bit"), "{bit}");
        assert!(!printed.contains("starting values"), "{printed}");
        assert!(printed.contains("the job has a 3 mm bit"), "{printed}");
    }
    let Told { printed, .. } = cut(&format!("{ROUTER} --kerf 3 --feed 1500"));
    assert!(
        printed.contains("the job has a 3 mm bit") && !printed.contains("6mm bit"),
        "{printed}"
    );
}

#[test]
fn router_has_a_bit_and_plunges() {
    let Told { printed, setup } = cut(ROUTER);
    assert!(printed.contains("bit          6mm bit\n"), "{printed}");
    assert!(printed.contains("plunges      1\n"), "{printed}");
    assert!(setup.contains("<dt>Bit</dt>") && setup.contains("<dt>Plunges</dt>"));
    assert!(!setup.contains("Pierces") && !setup.contains("Consumable"));
}

#[test]
fn name_of_a_folder_says_nothing_of_changing_bits() {
    let Told { printed, .. } = cut(ROUTER);
    assert!(printed.contains("yard-2-Tanks"), "{printed}");
    assert!(!printed.contains("each has its own program"), "{printed}");
}

#[test]
fn offcut_of_a_saw_is_named_and_marked_on_the_set_up_sheet() {
    let Told { setup, .. } =
        cut("--sheet 2000x50 --margin 0 --post panel-saw --kerf 4 --rotations 0");
    // The lid takes 80 mm of the strip, and the blade 4.
    assert!(
        setup.contains("<dt>Offcuts to keep</dt><dd>1916 × 50 mm</dd>"),
        "{setup}"
    );
    assert!(setup.contains("<title>offcut to keep</title>"));
}
