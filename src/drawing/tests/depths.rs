//! Shapes that do not go through the sheet.

use super::*;

/// A 100 mm square with these entities on it, for a sheet of this thickness.
fn plate(entities: &str, settings: &str, thickness: Option<f64>) -> Result<Read> {
    let options = DrawingOptions {
        job: JobFacts {
            thickness,
            ..JobFacts::default()
        },
        ..options(settings)
    };
    read_with(
        &file("9 $INSUNITS 70 4", "", &(square(0.0, 100.0) + entities)),
        &options,
    )
}

fn holes(drawing: Result<Read>) -> usize {
    only(drawing).holes().len()
}

const POCKET: &str = "0 CIRCLE 8 POCKET_D6 62 1 10 30 20 30 40 10 ";

fn depths(drawing: Result<Read>) -> Vec<f64> {
    let parts = drawing.unwrap().parts;
    parts
        .iter()
        .flat_map(|part| &part.pockets)
        .map(|pocket| pocket.depth)
        .collect()
}

#[test]
fn depth_is_the_one_number_of_a_name_that_is_no_width() {
    let pin = |layer: &str| {
        plate(
            &format!("0 CIRCLE 8 {layer} 10 30 20 30 40 2.5"),
            "",
            Some(18.0),
        )
    };
    for layer in [
        "DRILL_D12",
        "DRILL_D5_Z-12",
        "Drill_5x12",
        "Pocket_12mm",
        "Bohrung_Tiefe_12",
    ] {
        assert_eq!(depths(pin(layer)), [12.0], "{layer}");
    }
    for layer in [
        "DRILL_D5",
        "Drill_8x12",
        "Pocket_5mm",
        "Dado_18mm",
        "CUT_Z-6",
        "POCKET_D12_BACK",
    ] {
        assert!(
            pin(layer).unwrap_err().help().contains("pocket:DEPTH"),
            "{layer}"
        );
    }
}

#[test]
fn number_in_an_unsure_name_is_offered_as_its_depth() {
    let offers = |layer: &str| {
        let drawing = POCKET.replace("POCKET_D6", layer);
        let refusal = plate(&drawing, "", Some(18.0)).unwrap_err();
        let remedies = refusal.diagnostic().remedies().into_iter();
        let values = remedies.filter_map(|remedy| remedy.value);
        let pockets: Vec<_> = values.filter(|own| own.contains("=pocket")).collect();
        for rule in &pockets {
            assert!(plate(&drawing, &format!("layer {rule}"), Some(18.0)).is_ok());
        }
        pockets
    };
    assert_eq!(offers("Dado_8"), ["Dado_8=pocket:8mm"]);
    assert_eq!(offers("CUT_Z-6"), ["CUT_Z-6=pocket:6mm"]);
    assert!(offers("Dado_19").is_empty());
    assert!(offers("POCKET_D12_BACK").is_empty());
}

#[test]
fn rule_or_operation_gives_a_depth() {
    let cup = "0 CIRCLE 8 cup 10 30 20 30 40 17.5";
    for settings in [
        "layer cup=pocket:13",
        "operation cup=pocket depth=13",
        "operation hinge=drill depth=13, colour black=hinge, layer 0=cut",
        "line 47.5,30=drill:13",
    ] {
        assert_eq!(
            depths(plate(cup, settings, Some(18.0))),
            [13.0],
            "{settings}"
        );
    }
    assert_eq!(holes(plate(cup, "layer cup=drill", Some(18.0))), 1);
    assert_eq!(holes(plate(cup, "layer cup=pocket:18", Some(18.0))), 1);
}

#[test]
fn loop_in_a_pocket_is_its_island_and_a_shallower_pocket_there_is_refused() {
    let inner = |layer: &str| {
        plate(
            &format!("{POCKET} 0 CIRCLE 8 {layer} 10 30 20 30 40 5"),
            "",
            None,
        )
    };
    assert_near(
        inner("POCKET_D6").unwrap().parts[0].pockets[0].shape.area(),
        75.0 * PI,
        1e-9,
    );
    assert_eq!(depths(inner("POCKET_D9")), [6.0, 9.0]);
    assert!(
        inner("POCKET_D3")
            .unwrap_err()
            .message()
            .contains("lies within")
    );
}

#[test]
fn dado_that_overruns_into_the_next_part_is_not_that_one_s_and_parts_differ_by_their_pockets() {
    let dado = polygon([(-5.0, 40.0), (108.0, 40.0), (108.0, 58.0), (-5.0, 58.0)]) + "8 DADO_D8 ";
    let parts = plate(&(rectangle(105.0, 0.0, 205.0, 100.0) + &*dado), "", None)
        .unwrap()
        .parts;
    let mut found: Vec<_> = parts
        .iter()
        .map(|part| (part.shape.bounds().x0 as i32, part.pockets.len()))
        .collect();
    found.sort_unstable();
    assert_eq!(found, [(0, 1), (105, 0)]);
}

#[test]
fn pockets_with_no_depth_are_refused_until_each_layer_has_a_role() {
    let dado = polygon([(60.0, -5.0), (78.0, -5.0), (78.0, 105.0), (60.0, 105.0)]) + "8 Dado ";
    let drawing = dado + &*POCKET.replace("_D6", "");
    let refusal = plate(&drawing, "", Some(18.0)).unwrap_err();
    assert!(
        refusal
            .message()
            .starts_with("layers \"Dado\", \"POCKET\" are named for pockets"),
        "{refusal}"
    );
    assert!(
        refusal
            .help()
            .contains("--layer \"Dado=ignore\" --layer \"POCKET=ignore\""),
        "{refusal}"
    );
    assert_eq!(
        holes(plate(
            &drawing,
            "layer Dado=ignore, layer POCKET=mark",
            None
        )),
        0
    );
    assert_eq!(
        holes(plate(
            &drawing,
            "layer Dado=ignore, layer pocket*=cut",
            None
        )),
        1
    );
}

#[test]
fn rule_to_cut_a_colour_or_every_layer_does_not_cut_through_a_pocket() {
    for settings in ["colour red=cut", "layer *=cut"] {
        assert_eq!(depths(plate(POCKET, settings, None)), [6.0], "{settings}");
    }
    assert_eq!(holes(plate(POCKET, "colour red=ignore", None)), 0);
}

#[test]
fn depth_goes_through_only_if_it_is_the_sheet_s_thickness() {
    assert_eq!(holes(plate(POCKET, "", Some(6.0))), 1);
    assert_eq!(holes(plate(POCKET, "", Some(5.5))), 1);
    for thickness in [None, Some(6.5)] {
        assert_eq!(depths(plate(POCKET, "", thickness)), [6.0]);
    }
    assert!(plate(POCKET, "", Some(3.0)).is_err());
}

#[test]
fn depth_of_the_outline_stands_for_a_thickness_that_the_job_lacks() {
    let ring = "0 CIRCLE 8 OUTLINE_D18 40 50 0 CIRCLE 8 HOLES_D18 40 10 ";
    assert_eq!(holes(read_entities(ring)), 1);
    assert!(read_entities(&ring.replace("HOLES_D18", "HOLES_D12")).is_err());
    assert!(read_entities(POCKET).is_err());
}

#[test]
fn countersink_leaves_its_hole_as_wide_as_the_screw() {
    for layer in [
        "IV_FEATURE_PROFILES",
        "UP_FEATURES",
        "SHEETMETAL_CBORE_CSINK_UP",
        "Countersink",
        "Senkung",
        "0",
    ] {
        let read = plate(
            &(circle(30.0, 30.0, 3.0) + &*format!("0 CIRCLE 8 {layer} 10 30 20 30 40 6")),
            "",
            None,
        );
        read.as_ref().unwrap().assert_warns("left out 1 ");
        assert_near(only(read).area(), 10_000.0 - 9.0 * PI, 1e-9);
    }
}

#[test]
fn countersink_with_no_hole_in_it_is_refused() {
    assert!(
        plate("0 CIRCLE 8 CSK 10 30 20 30 40 6", "", None)
            .unwrap_err()
            .message()
            .contains("\"CSK\"")
    );
}

#[test]
fn disc_in_a_hole_stays_a_part_if_it_is_large_or_snug_or_asked_for() {
    for (hole, disc, settings) in [
        (40.0, 20.0, ""),
        (20.0, 19.0, ""),
        (6.0, 3.0, "layer 0=cut"),
    ] {
        let read = plate(
            &(circle(50.0, 50.0, hole) + &*circle(50.0, 50.0, disc)),
            settings,
            None,
        );
        assert_eq!(read.unwrap().shapes.len(), 2, "{hole} and {disc}");
    }
}

#[test]
fn hole_below_its_outline_or_with_a_thickness_is_refused_until_flattened() {
    let sunk = polygon([(20.0, 20.0), (40.0, 20.0), (40.0, 40.0)]) + "38 -6";
    let vertices =
        "0 VERTEX 10 20 20 20 30 -6 0 VERTEX 10 40 20 20 30 -6 0 VERTEX 10 40 20 40 30 -6";
    let in_space = format!("0 POLYLINE 70 9 {vertices} 0 SEQEND");
    for entities in [
        "0 CIRCLE 10 30 20 30 30 -6 40 5",
        "0 CIRCLE 39 -6 10 30 20 30 40 5",
        &sunk,
        &in_space,
    ] {
        let refusal = plate(entities, "", Some(18.0)).unwrap_err();
        assert!(
            refusal.message().contains("6 mm deep") && refusal.help().contains("--flatten"),
            "{refusal}"
        );
        assert_eq!(holes(plate(entities, "flatten yes", Some(18.0))), 1);
        assert_eq!(holes(plate(entities, "", Some(6.0))), 1);
    }
}

#[test]
fn solid_s_hole_goes_through_if_it_reaches_both_faces() {
    let disc = |z: f64, radius: f64| format!("0 CIRCLE 30 {z} 40 {radius} ");
    let solid =
        |floor: f64| disc(0.0, 50.0) + &*disc(18.0, 50.0) + &*disc(18.0, 5.0) + &*disc(floor, 5.0);
    assert_eq!(holes(read_entities(&solid(0.0))), 1);
    assert!(
        read_entities(&solid(14.0))
            .unwrap_err()
            .message()
            .contains("4 mm deep")
    );
    assert_eq!(
        holes(read_entities("0 CIRCLE 39 18 40 50 0 CIRCLE 39 18 40 5")),
        1
    );
    assert!(read_entities("0 CIRCLE 39 18 40 50 0 CIRCLE 39 12 40 5").is_err());
}

#[test]
fn height_is_that_in_the_drawing_through_blocks_and_turned_planes() {
    let read = |insert: &str| {
        let entities = format!("0 CIRCLE 30 7 40 50 0 CIRCLE 10 20 30 -7 40 5 230 -1 {insert}");
        read_with(
            &file(
                "9 $INSUNITS 70 4",
                "0 BLOCK 2 a 0 CIRCLE 30 2 40 5 0 ENDBLK",
                &entities,
            ),
            &options(""),
        )
    };
    assert_eq!(holes(read("0 INSERT 2 a 30 5")), 2);
    assert!(
        read("0 INSERT 2 a")
            .unwrap_err()
            .message()
            .contains("5 mm deep")
    );
}

#[test]
fn coarse_smoothing_loses_neither_a_floor_nor_a_tab() {
    let corner = |i: u8| {
        let (sin, cos) = (f64::from(i) * PI / 8.0).sin_cos();
        (50.0 + 20.0 * cos, 50.0 + 20.0 * sin)
    };
    let corners: Vec<_> = (0..16).map(corner).collect();
    let sunk = polygon(corners.clone()) + "38 -3";
    let error = plate(&sunk, "smooth 0.5", Some(10.0)).unwrap_err();
    assert!(error.message().contains("3 mm deep"), "{error}");
    let read = plate(&lines(&corners), "smooth 0.5, keep-tabs 8", None).unwrap();
    assert!(read.shapes[0].holes()[0].as_circle().is_some());
    assert_eq!(read.parts[0].tabs.len(), 1);
}

#[test]
fn island_that_crosses_itself_is_refused_and_not_cleared_away() {
    let bow_tie =
        polygon([(26.0, 26.0), (34.0, 33.0), (34.0, 27.0), (26.0, 35.0)]) + "8 POCKET_D6 ";
    let error = plate(&[POCKET, &bow_tie].concat(), "", None).unwrap_err();
    assert!(error.message().contains("crosses itself"), "{error}");
}
