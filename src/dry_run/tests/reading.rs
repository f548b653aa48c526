//! Programs become the moves, lengths and times that they state.

use super::*;

#[test]
fn measures_lengths_pierces_time_and_extents() {
    let result = run("G21 G90|G0 X30 Y40|M3|G4 P0.5|G1 X90 F600|Y100|M5|G0 X0 Y100");
    assert_eq!(result.faults, []);
    assert_eq!(
        (result.cut_length(), result.rapid_length(), result.pierces()),
        (120.0, 140.0, 1)
    );
    let nimble = Machine {
        acceleration: Some(1e12),
        ..Machine::default()
    };
    assert!((result.seconds(&nimble) - (0.5 + 12.0 + 0.84)).abs() < 1e-6);
    assert_eq!(result.extents(), Rect::new(30.0, 40.0, 90.0, 100.0));
}

#[test]
fn reads_inches_increments_lower_case_and_missing_spaces() {
    let result = run("n10g20g91|m3|g1x1.y.5f10 ; a note|x+1 (another)");
    assert_eq!(result.faults, []);
    assert_eq!(
        (result.extents(), result.moves[0].feed),
        (Rect::new(0.0, 0.0, 50.8, 12.7), Some(254.0))
    );
}

#[test]
fn decimals_at_the_end_of_a_line_are_kept() {
    for (word, x) in [
        ("X12.345", 12.345),
        ("X12.", 12.0),
        ("X-.5", -0.5),
        ("X 7", 7.0),
    ] {
        assert_eq!(run(&format!("G0 {word}")).moves[0].edge.end.x, x);
    }
}

#[test]
fn arcs_go_the_way_that_their_words_say() {
    let cases = [
        ("G2 X20 I10", PI),
        ("G3 I10", 2.0 * PI),
        ("G3 X10 Y10 I10", 1.5 * PI),
        ("G2 X10 Y10 R10", 0.5 * PI),
        ("G2 X10 Y10 R-10", 1.5 * PI),
    ];
    for (arc, sweep) in cases {
        let result = run(&format!("F100 M3|{arc}"));
        assert!(
            result.faults.is_empty() && (result.cut_length() - 10.0 * sweep).abs() < 1e-9,
            "{arc}"
        );
    }
    assert!((run("F100 M3|G2 X20 I10").extents().y1 - 10.0).abs() < 1e-9);
}

#[test]
fn scribe_and_disabled_torch_do_not_cut() {
    let result = run("F100|M3 $1 S1|G1 X5|M5 $1|M3 $0 S1|G1 X7|M62 P3|G1 X11");
    assert_eq!((result.cut_length(), result.pierces()), (2.0, 1));
}

#[test]
fn probing_and_g92_leave_the_path_where_it_belongs() {
    let result = run("G0 X10 Y10|G38.2 Z-50 F400|G92 Z-2|G0 Z2|G92 X0 Y0|M3|G1 X5|G92.1|G1 Y20");
    assert_eq!(
        (result.extents(), result.faults),
        (Rect::new(10.0, 10.0, 15.0, 20.0), vec![])
    );
}

#[test]
fn essi_counts_tenths_from_the_last_point() {
    let essi = Dialect {
        language: Language::Essi,
        ..Dialect::default()
    };
    let result = dry_run(
        "3\n+99 a remark\n4\n5\n+100+\n6\n7\n++1000\n+200++100+-\n8\n0\n",
        &essi,
        600.0,
    );
    assert_eq!(
        (result.extents(), &result.faults),
        (Rect::new(10.0, 0.0, 30.0, 110.0), &vec![])
    );
    assert_fault(&dry_run("29\n+1+x\n", &essi, 600.0), 2, "cannot read");
}

#[test]
fn hpgl_counts_fortieths_and_only_pen_one_cuts() {
    let hpgl = Dialect {
        language: Language::Hpgl,
        ..Dialect::default()
    };
    let result = dry_run(
        "IN;SP2;PD4000,0;PU;SP1;VS1;\nPU40,40;PD;PR400,0,0,400;PU;\n",
        &hpgl,
        6000.0,
    );
    assert_eq!(
        (result.cut_length(), result.pierces(), &result.faults),
        (20.0, 1, &vec![])
    );
    assert_eq!(result.extents(), Rect::new(0.0, 0.0, 100.0, 11.0));
    assert_eq!(result.moves.last().unwrap().feed, Some(600.0));
}

#[test]
fn time_allows_for_speeding_up_and_for_corners() {
    let machine = Machine {
        acceleration: Some(100.0),
        ..Machine::default()
    };
    let seconds = |moves: &str| run(&format!("F6000 M3|{moves}")).seconds(&machine);
    // 100 mm/s takes 1 s and 50 mm to reach, and as long to lose. Over 25 mm, half of it is never reached.
    for (moves, expected) in [
        ("G1 X300", 4.0),
        ("G1 X100|X101|X300", 4.0),
        ("G1 X25", 1.0),
        ("G1 X300|X0", 8.0),
        ("G1 X300|G4 P2|X600", 10.0),
    ] {
        assert!((seconds(moves) - expected).abs() < 1e-9, "{moves}");
    }
    assert!((7.9..8.0).contains(&seconds("G1 X300|Y300")));
    // Round a radius of 4 mm, no more than 20 mm/s can be held.
    assert!((seconds("G2 I4") - (8.0 * PI / 20.0 + 0.2)).abs() < 1e-6);
}

#[test]
fn parameters_change_after_their_line_and_arithmetic_has_its_ranks() {
    let result = run(
        "#1=2 #<Lead In>=[1+2*3**2]|#1=7 G0 X#1 Y#<leadin>|X[10-4-3] Y-[SQRT[#1+9]*atan[1]/[1]]",
    );
    assert_eq!(result.faults, []);
    assert_eq!(
        [0, 1].map(|i| result.moves[i].edge.end),
        [Point::new(2.0, 19.0), Point::new(3.0, -180.0)]
    );
}

#[test]
fn laser_mode_is_dark_in_rapids_and_at_no_power() {
    let laser = Dialect {
        dark_rapids: true,
        ..Dialect::default()
    };
    let result = dry_run(
        "G21 M4\nG0 X5\nG1 X7 S800 F900\nG0 X20\nG1 X23\nX40 S0\nM5\nM2\n",
        &laser,
        UNKNOWN_FEED,
    );
    assert_eq!(
        (
            result.cut_length(),
            result.pierces(),
            &result.faults,
            result.doubts()
        ),
        (5.0, 2, &vec![], vec![])
    );
    assert_eq!(run("G28.1 Z3|G0 X5").doubts().len(), 2);
}

proptest! {
    #![proptest_config(seeded(500))]
    #[test]
    fn any_text_gives_finite_figures(text in "(([GMXYZIJKRFPL$+,#=\\[\\]*/o]|PD|AA|VS|M3,|CG, ,|MS,)[-0-9.]{0,3}|[ (;)%é\n]){0,60}") {
        for language in [Language::Gcode, Language::Essi, Language::Hpgl, Language::Sbp] {
            let result = dry_run(&text, &Dialect { language, ..Dialect::default() }, UNKNOWN_FEED);
            prop_assert!(result.seconds(&Machine::default()).is_finite() && result.extents().is_finite());
        }
    }
}

#[test]
fn words_that_a_code_uses_are_no_fault() {
    let lines = "O12 (name)|N1 G0 G80 G40 G90 G91.1 X1|G64 P0.1 Q0.1|G43 H1|M66 P3 L3 Q1|T2 M6|G2 I5 F9|J4|G4 P1";
    assert_eq!(run(lines).faults, []);
    let other = Dialect {
        needs_end: false,
        ..Dialect::default()
    };
    assert_eq!(dry_run("P12\nG0 X1\nH1\n", &other, UNKNOWN_FEED).faults, []);
}

#[test]
fn extents_hold_weak_beams_and_bare_pierces_but_no_scribe() {
    let laser = Dialect {
        marks_by_power: true,
        ..Dialect::default()
    };
    let program = "F900\nG0 X30 Y30\nM3 S900\nG1 X40\nM5\nM3 S100\nG1 Y60\nM5\nG0 X5\nM3 S900\nM5\nM3 $1\nG1 X99\nM5 $1\nM2\n";
    assert_eq!(
        dry_run(program, &laser, UNKNOWN_FEED).extents(),
        Rect::new(5.0, 30.0, 40.0, 60.0)
    );
}

#[test]
fn centres_may_follow_the_distance_mode() {
    let fangling = Dialect {
        centres_follow_mode: true,
        ..Dialect::default()
    };
    for arc in ["G90 G2 X30 Y0 I20 J0", "G91 G2 X20 Y0 I10 J0"] {
        let result = dry_run(
            &format!("G0 X10\nM3 F900\n{arc}\nM5\nM2\n"),
            &fangling,
            UNKNOWN_FEED,
        );
        assert!(
            result.faults.is_empty() && (result.cut_length() - 10.0 * PI).abs() < 1e-9,
            "{arc}"
        );
    }
}
