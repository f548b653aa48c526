//! Moves that meet a loose part, a clamp or the edge of the plate.

use super::*;

#[test]
fn rapid_is_a_caution_only_over_a_part_that_is_cut_free() {
    let cautions = |pierce: &str, last: &str| {
        let result = run(&format!(
            "F900 G0 X50 Y20|{pierce}|M3|G1 X0 Y0|Y40|X40|Y0|{last}|M5|G0 X60 Y50|X60 Y20|X-20"
        ));
        result
            .rapids_over_parts(&result.loops())
            .iter()
            .map(|caution| caution.line)
            .collect::<Vec<_>>()
    };
    assert_eq!(cautions("X-5 Y0", "X0"), [10, 12]);
    // Held by a tab; and a slug, which is pierced from within.
    assert_eq!(
        (cautions("X-5 Y0", "X2"), cautions("X5 Y5", "X0")),
        (vec![], vec![])
    );
}

#[test]
fn any_move_that_brings_the_head_to_a_zone_is_a_fault() {
    let lines = |moves: &str| {
        let mut result = run(&format!("G21 F900|{moves}"));
        result.keep_out_of(&zones(&[Rect::new(100.0, 0.0, 140.0, 40.0)]));
        result
            .faults
            .iter()
            .map(|fault| fault.line)
            .collect::<Vec<_>>()
    };
    assert_eq!(lines("G0 Y50.1|X200"), [0; 0]);
    assert_eq!(lines("G0 Y49.9|X200"), [3]);
    assert_eq!(lines("G0 Z80|X200 Y10"), [3]);
    assert_eq!(lines("G0 X80 Y60|M3|G3 X160 I40"), [4]);
    assert_eq!(lines("G0 X120 Y20|X121"), [2, 3]);
}

#[test]
fn head_may_leave_a_zone_at_the_origin_but_not_return() {
    let mut result = run("G21|G0 Y80|X100|X0 Y0");
    result.keep_out_of(&zones(&[Rect::new(0.0, 0.0, 60.0, 40.0)]));
    assert_eq!(
        result
            .faults
            .iter()
            .map(|fault| fault.line)
            .collect::<Vec<_>>(),
        [4]
    );
    assert!(
        result
            .doubts()
            .iter()
            .any(|doubt| doubt.message.contains("X0 Y0 lies in or beside"))
    );
}

#[test]
fn probe_at_the_edge_of_the_plate_or_over_a_hole_is_a_fault() {
    let hole = Contour::circle((50.0, 50.0).into(), 10.0);
    let plate = Shape::new(
        Contour::rectangle(Rect::new(0.0, 0.0, 100.0, 100.0)),
        vec![hole],
    );
    let faults = |lines: &str, needs_plate: bool| {
        let mut result = run(lines);
        result.keep_probes_on(&plate, 2.0, needs_plate);
        result
            .faults
            .into_iter()
            .map(|fault| fault.message)
            .collect::<Vec<_>>()
            .join("; ")
    };
    assert_eq!(faults("G0 X2.1 Y20|G38.2 Z-9 F400|M3", true), "");
    assert!(
        faults("G0 X0.5 Y20|G38.2 Z-9 F400", false).contains("is 0.5 mm from the plate's edge")
    );
    assert!(faults("G0 X50 Y50|G28.1 Z3", false).contains("off the plate"));
    assert!(faults("G0 X61 Y50|M3", true).contains("is 1 mm from"));
    assert_eq!(faults("G0 X61 Y50|M3", false), "");
}
