//! Other CAM's programs: what they are for, and what they leave to the controller.

use super::*;
use crate::model::Process;

fn guessed(lines: &str) -> (Process, DryRun) {
    let program = lines.replace('|', "\n") + "\n";
    let guess = Guess::new(&program, None);
    (
        guess.process,
        dry_run(&program, &guess.dialect, UNKNOWN_FEED),
    )
}

fn ends(run: &DryRun) -> Vec<(f64, f64)> {
    let tidy = |value: f64| (value * 1e6).round() / 1e6;
    run.moves
        .iter()
        .map(|step| (tidy(step.edge.end.x), tidy(step.edge.end.y)))
        .collect()
}

#[test]
fn each_kind_is_told_by_its_text_and_has_no_false_fault() {
    const SLOTS: &str = "G0 X10 Y10|G1 Z-3 F300|X40|G0 Z5|X10 Y30|G1 Z-3|X40|G0 Z5";
    for (kind, program) in [
        (
            Process::Router,
            format!("G21|G0 Z5|M3 S12000|{SLOTS}|M5|M30"),
        ),
        (Process::Router, format!("G21|G0 Z5|{SLOTS}|M2")),
        (Process::Router, format!("G21|Z5|M3 S1000|{SLOTS}")),
        (
            Process::Router,
            format!(
                "G21|G0 Z5|M3 (start spindle)|{}|M5|M2",
                SLOTS.replace("Z-3", "Z0")
            ),
        ),
        // Z0 is the bed.
        (
            Process::Router,
            format!(
                "G21|G0 Z25|M3 S18000|{}|M5|M30",
                SLOTS.replace("Z5", "Z25").replace("Z-3", "Z9")
            ),
        ),
        (
            Process::Laser,
            "G21|M4 S500|G0 X10 Y10|G1 X40 F600|G0 X10 Y30|G1 X40|M5".into(),
        ),
        (
            Process::Laser,
            "G21|M3 S0|G0 X10 Y10|S255|G1 X40 F600|S0|G0 X10 Y30|S255|G1 X40|M5".into(),
        ),
        (
            Process::Laser,
            "G21|G0 X10 Y10|M106 S255|G1 X40 F600|M107|G0 X10 Y30|M106 S255|G1 X40|M107".into(),
        ),
        (
            Process::Plasma,
            "G21|G0 X10 Y10|M07|G1 X40|M08|G0 X10 Y30|M07|G1 X40|M08|M02".into(),
        ),
        (
            Process::Plasma,
            "G21 G0 X10 Y10|G31 Z-9 F90|G92 Z0|M3|M900|G1 X40|M5|G0 X10 Y30|M3|G1 X40|M5|G28|M30"
                .into(),
        ),
    ] {
        let (found, run) = guessed(&program);
        assert_eq!(
            (found, &run.faults, run.pierces()),
            (kind, &vec![], 2),
            "{program}"
        );
        assert_eq!(
            run.extents(),
            Rect::new(10.0, 10.0, 40.0, 30.0),
            "{program}"
        );
    }
}

#[test]
fn torch_that_is_left_on_is_not_taken_for_a_laser_or_a_router() {
    let (kind, run) =
        guessed("G21|G0 X10 Y10 Z4|M3 S1|G1 Z1.5 F900|X40|G0 Z20|X10 Y30|G1 Z1.5|X40|M5|M2");
    assert_eq!(kind, Process::Plasma);
    assert_fault(&run, 7, "rapid with the torch on");
}

#[test]
fn macros_and_parking_are_cautions_unless_the_cut_goes_on_from_there() {
    let (_, run) = guessed("G21|M900|G0 X5 Y5|M900|M3|G1 X9 F900|M5|G53 G0 X0 Y0|M2");
    assert_eq!(
        run.doubts()
            .iter()
            .map(|doubt| doubt.line)
            .collect::<Vec<_>>(),
        [2, 8]
    );
    assert_eq!(run.faults, []);
    assert_fault(
        &guessed("G21|G28|G0 X5|M3|G1 X9 F900|M5|M2").1,
        5,
        "only the machine knows",
    );
}

#[test]
fn loops_conditions_and_subroutines_run_in_their_order() {
    let result = run(
        "o<step> sub|#<to>=[#1+#2]|G0 X#<to>|o<step> endsub [#<to>]|#1=0|#<to>=7|o2 while [#1 LT 9]|#1=[#1+1]|\
        o3 if [#1 EQ 2]|o2 continue|o3 elseif [#1 EQ 4]|o2 break|o3 else|o<step> call [#1] [10]|o3 endif|o2 endwhile|\
        o4 repeat [2]|G91 Y#<to>|o4 endrepeat|o5 do|Y#<_value>|o5 while [0]",
    );
    assert_eq!(result.faults, []);
    assert_eq!(
        ends(&result),
        [
            (11.0, 0.0),
            (13.0, 0.0),
            (13.0, 7.0),
            (13.0, 14.0),
            (13.0, 27.0)
        ]
    );
}

#[test]
fn flow_that_is_broken_or_endless_is_one_fault() {
    assert_fault(&run("G0 X1|o1 if [1]|G0 X2"), 2, "lacks the line");
    assert_fault(
        &run("G0 X1|o1 sub|o1 call|o1 endsub|o1 call"),
        3,
        "100 deep",
    );
    let endless = run("G0 X1|o1 while [1]|G1 Q5|o1 endwhile");
    assert!(
        endless.faults.len() == 2
            && endless
                .faults
                .iter()
                .any(|fault| fault.message.contains("never to end"))
    );
}

#[test]
fn cycle_drills_each_hole_once() {
    let (kind, run) = guessed(
        "G21 M3 S9000|G0 Z10|G98 G83 X5 Y5 Z-6 R2 Q2 F200|X15|G91 X10 L2 R-8 Z-8|G90 G80|M5|M2",
    );
    assert_eq!((kind, &run.faults), (Process::Router, &vec![]));
    assert_eq!(
        run.strokes
            .iter()
            .map(|stroke| stroke.at.x)
            .collect::<Vec<_>>(),
        [5.0, 15.0, 25.0, 35.0]
    );
    assert!(
        run.moves
            .iter()
            .filter(|step| step.stroke.is_some())
            .all(|step| step.z == [2.0, -6.0])
    );
}

#[test]
fn compensation_rounds_outside_corners_and_cuts_inside_ones_short() {
    let path = |side: &str| {
        run(&format!(
            "F900 G0 Y-5|{side} D2|G1 Y0|M3|Y10|X10|M5|G40|G0 X20"
        ))
    };
    let left = [
        (0.0, -5.0),
        (-1.0, 0.0),
        (-1.0, 10.0),
        (0.0, 11.0),
        (10.0, 11.0),
        (20.0, 10.0),
    ];
    assert_eq!(ends(&path("G41.1")), left);
    assert_eq!(
        ends(&path("G42.1")),
        [
            (0.0, -5.0),
            (1.0, 0.0),
            (1.0, 9.0),
            (10.0, 9.0),
            (20.0, 10.0)
        ]
    );
    assert_eq!(path("G42.1").strokes[0].at, Point::new(1.0, 0.0));
    assert_fault(&run("F900 G41.1 D4|G1 X5|G3 Y2 J1"), 3, "too tight");
}

#[test]
fn router_with_z0_at_the_bed_is_held_to_the_same_rules() {
    let program = |link: &str| {
        format!(
            "G21|M3 S18000|G0 X0 Y0|G0 X10 Y10 Z23|G1 Z9 F300|X90|{link}|G1 Z-0.2|X10|G0 Z23|X0 Y0|M5|M30"
        )
    };
    let (_, sound) = guessed(&program("G0 Z23|G0 Y30"));
    assert_eq!((sound.faults.len(), sound.cut_length()), (0, 160.0));
    assert_fault(&guessed(&program("G0 Y30")).1, 7, "a rapid in the sheet");
}

#[test]
fn loop_is_stopped_however_much_each_of_its_lines_does() {
    let drilling = run("F100|o1 while [1]|G81 X0 Y0 R1 Z0 L10000|o1 endwhile");
    assert_fault(&drilling, 3, "too many moves");

    // Its rounds are too few to be stopped by their number.
    let skipping = Dialect {
        skips: vec!["(".into()],
        ..Dialect::default()
    };
    let comment = "c".repeat(1_000_000);
    let program = format!("G0 X1\no1 repeat [1000]\n({comment})\no1 endrepeat\nM2\n");
    let wordy = dry_run(&program, &skipping, UNKNOWN_FEED);
    assert_fault(&wordy, 4, "never to end");
}
