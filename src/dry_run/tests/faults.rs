//! What a controller would refuse, or do otherwise than meant.

use super::*;

#[test]
fn faults_have_their_line_numbers() {
    assert_fault(&run("M3|G0 X5"), 2, "rapid with the torch on");
    assert_fault(&run("G21|G1 X5"), 2, "before any feed");
    assert_fault(&run("F1|G2 X20.1 I10"), 2, "10 mm at its start and 10.1 mm");
    assert_fault(&run("F1|G2 X30 R10"), 2, "cannot span");
    assert_fault(&run("F1|G2 I5 P999"), 2, "999 turns");
    assert_fault(&run("G0 X1e-3"), 1, "no exponent");
    assert_fault(&run("G0 X1 (a (b))"), 1, "cannot read");
    assert_fault(&run("G0 X1,5"), 1, "cannot read \",5\"");
    assert_fault(&run("G0 X1|G41"), 2, "G41 is not simulated");
    let cut_short = dry_run("M3\nG1 X5 F100\n", &Dialect::default(), UNKNOWN_FEED);
    assert_fault(&cut_short, 2, "torch on");
    assert_fault(&cut_short, 2, "no M2");
}

#[test]
fn dialect_decides_what_is_a_fault() {
    let program = "G64\n(Rush!)\nG2 X2.01 I1 F100\nG0 X9\nM2\n";
    assert_eq!(
        dry_run(program, &Dialect::default(), UNKNOWN_FEED).faults,
        []
    );
    let grbl = Dialect {
        rejects: vec!["G64".into()],
        immediate: "!".into(),
        arc_tolerance: 0.005,
        ..Dialect::default()
    };
    let lines: Vec<_> = dry_run(program, &grbl, UNKNOWN_FEED)
        .faults
        .iter()
        .map(|fault| fault.line)
        .collect();
    assert_eq!(lines, [1, 2, 3]);
}

#[test]
fn what_only_the_machine_knows_is_listed_and_not_guessed() {
    for (line, words) in [
        ("G0 X#5221", "#5221 is not set"),
        ("G0 X[1/0]", "no usable number"),
        ("o100 call", "o100 is not in the program"),
        ("G28", "only the machine knows"),
        ("G53 G0 X0", "only the machine knows"),
        ("G55 G0 X9", "this work offset"),
        ("G84 X5 Z-1 R1", "G84 is not"),
        ("G10 L2 P1 R30", "G10"),
        ("G0 A90", "axes A"),
        (&format!("G0 X{}1", "[".repeat(100)), "cannot read"),
    ] {
        assert_fault(&run(&format!("G0 X1|{line}")), 2, words);
    }
    assert_eq!(run("G55 G0 X1|G53 G0 Z0|G28 G91 Z0").faults, []);
}

#[test]
fn word_that_does_not_belong_on_its_line_is_a_fault() {
    for (line, words) in [
        ("G1 X1O0 Y50", "slip for a nought"),
        ("O1 G1 X5", "slip for a nought"),
        ("G1 X1N0", "N word"),
        ("G1 X1l0", "its L word"),
        ("X100 Y50 I0 J20", "lost its G2"),
        ("G0 X100 R20", "lost its G2"),
        ("G1 X9 J2 M8", "lost its G2"),
        ("G1 X9 P2", "its P word"),
        ("G1 X9 D2", "its D word"),
        ("H1", "its H word"),
        ("G0 G1 X10", "G0 and G1 exclude"),
        ("G20 G21", "G20 and G21 exclude"),
        ("G90 G91 X1", "G90 and G91 exclude"),
        ("M3 M5", "both on and off"),
        ("G1 X9 F-100", "F-100 is negative"),
    ] {
        assert_fault(&run(&format!("G1 X1 F100|{line}")), 2, words);
    }
}

#[test]
fn arc_straight_after_a_probe_is_a_fault_on_grbl_alone() {
    let grbl = Dialect {
        immediate: "!?~".into(),
        arc_tolerance: 0.005,
        ..Dialect::default()
    };
    let faults = |dialect: &Dialect, rise: &str, arc: &str| {
        let program =
            format!("G21\nG0 X10 Y10\nG38.2 Z-9 F400\nG92 Z0\n{rise}\nM3\n{arc}\nM5\nM2\n");
        dry_run(&program, dialect, UNKNOWN_FEED)
            .faults
            .iter()
            .map(|fault| fault.line)
            .collect::<Vec<_>>()
    };
    assert_eq!(faults(&grbl, "G0 Z4", "G3 X13 Y13 I3"), [7]);
    assert_eq!(faults(&grbl, "G0 X10 Z4", "G3 X13 Y13 I3"), [7]);
    assert_eq!(faults(&grbl, "G0 X10 Y10 Z4", "G3 X13 Y13 I3"), [0; 0]);
    // Radii may differ by a thousandth, which on 30 mm is more than any rounding.
    assert_eq!(faults(&grbl, "G0 Z4", "G3 X40 Y40 I30"), [0; 0]);
    assert_eq!(
        faults(&Dialect::default(), "G0 Z4", "G3 X13 Y13 I3"),
        [0; 0]
    );
}

#[test]
fn height_before_the_first_probe_is_a_caution() {
    let doubts =
        |start: &str| run(&format!("G21|{start}|G0 X9|G38.2 Z-9 F400|G92 Z0|G0 Z4|M3")).doubts();
    assert_eq!(
        doubts("G0 Z15")
            .iter()
            .map(|doubt| doubt.line)
            .collect::<Vec<_>>(),
        [2]
    );
    assert_eq!(doubts("G91 G0 Z15|G90"), []);
}

#[test]
fn beam_that_stands_still_past_the_timeout_is_a_fault() {
    let marlin = Dialect {
        beam_timeout: Some(1.0),
        ..Dialect::default()
    };
    let faults = |pierce: &str| {
        let program = format!("G4 P9|M3 S9|{pierce}|G1 X5 F900|G4 P0.6|M5|M2|").replace('|', "\n");
        dry_run(&program, &marlin, UNKNOWN_FEED)
            .faults
            .iter()
            .map(|fault| fault.line)
            .collect::<Vec<_>>()
    };
    assert_eq!(faults("G4 P0.6|G4 P0.6"), [4]);
    assert_eq!(faults("G4 P0.6|M3 S9|G4 P0.6"), [0; 0]);
}
