//! Versions of a program that cut nothing.

use super::*;

#[test]
fn torch_off_version_keeps_the_path_and_loses_all_else() {
    let program = "G21 G91\nG0 X10 Y10 Z5\nG38.2 Z-9 F50\nG92 Z0\nN5 M3 S900 M8\nG4 P2\nG1 Z-1 F700\nG2 X4 I2 (arc) M62 P2\nM5\nM2\n";
    let dialect = Dialect::default();
    let dark = "G21 G91\nG0 X10 Y10\nF50\nG1 F700\nG2 X4 I2 (arc)\nM5\nM2\n";
    let result = dry_run(program, &dialect, UNKNOWN_FEED);
    assert_eq!(
        rehearsal::torch_off(program, &dialect, &result, &no_zones()).unwrap(),
        dark
    );
    let trace = rehearsal::trace(program, &dialect, &result, &no_zones()).unwrap();
    assert!(
        trace.starts_with(
            "G21 G91\nG00 X10.000 Y10.000\nM00\nG00 X4.000 Y0.000\nM00\nG00 X0.000 Y2.000\n"
        ),
        "{trace}"
    );
    assert!(
        rehearsal::torch_off("o<light> call\nG0 X1\nM2\n", &dialect, &result, &no_zones()).is_err()
    );
}

#[test]
fn rehearsals_keep_modal_feeds_and_leave_out_the_way_to_park() {
    let program =
        "G0 X10 Y10\nG53 G1 Z-10 F500\nM3\nX50\nY50\nM5\nG0 X500\nG0 X500 Z20\nG92 X0\nM2\n";
    let dialect = Dialect::default();
    let result = dry_run(program, &dialect, UNKNOWN_FEED);
    assert!(
        rehearsal::torch_off(program, &dialect, &result, &no_zones())
            .unwrap()
            .starts_with("G0 X10 Y10\nG1 F500\nX50\n")
    );
    assert!(
        rehearsal::trace(program, &dialect, &result, &no_zones())
            .unwrap()
            .ends_with("G00 X0.000 Y0.000\nM2\n")
    );
}

#[test]
fn trace_goes_round_zones_and_stops_short_of_one_on_its_corner() {
    let program = "G21\nG0 X5 Y5\nM3\nG1 Y150 F900\nX250\nM5\nM2\n";
    let dialect = Dialect::default();
    let clamps = [
        Rect::new(100.0, 0.0, 140.0, 40.0),
        Rect::new(240.0, 0.0, 300.0, 30.0),
    ];
    let trace = rehearsal::trace(
        program,
        &dialect,
        &dry_run(program, &dialect, UNKNOWN_FEED),
        &zones(&clamps),
    )
    .unwrap();
    assert_eq!(trace.matches("M00").count(), 4);
    for step in dry_run(&trace, &dialect, UNKNOWN_FEED).moves {
        let points = (0..=200).map(|i| step.edge.point_at(f64::from(i) / 200.0));
        assert!(
            points
                .into_iter()
                .all(|at| clamps.iter().all(|clamp| !clamp.inset(7.0).contains(at))),
            "{trace}"
        );
    }
}

#[test]
fn trace_that_only_just_clears_a_zone_is_not_rounded_into_it() {
    let clamp = zones(&[Rect::new(100.0, 0.0, 140.0, 20.0002)]);
    let y = 20.0004 + clamp.clearance();
    let program = format!("G21\nG0 X5 Y{y}\nM3\nG1 Y150 F900\nX250\nM5\nM2\n");
    let dialect = Dialect::default();
    let run = dry_run(&program, &dialect, UNKNOWN_FEED);
    let trace = rehearsal::trace(&program, &dialect, &run, &clamp).unwrap();
    assert_eq!(trace.matches("M00").count(), 4);
}
