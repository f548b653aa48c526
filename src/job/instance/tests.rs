use super::*;

#[test]
fn unsound_shapes_are_refused() {
    let square = r#""width": 9, "height": 9"#;
    for shape in [
        r#""outer": [[0, 0], [9, 9], [9, 0], [0, 5]]"#.to_owned(),
        format!(r#"{square}, "holes": [[[20, 20], [21, 20], [20, 21]]]"#),
        format!(r#"{square}, "holes": [[[-9, -9], [50, -9], [-9, 50]]]"#),
    ] {
        let error = parse(&format!(
            r#"{{"strip_height": 9, "items": [{{"id": 7, "quantity": 1, {shape}}}]}}"#
        ))
        .unwrap_err();
        assert!(
            error
                .message()
                .starts_with("item \"7\": its contours cross"),
            "{error}"
        );
    }
}

fn angles(item: &Item) -> Option<Vec<f64>> {
    match &item.rotations {
        Rotations::Only(angles) => Some(angles.clone()),
        Rotations::Free => None,
    }
}

#[test]
fn sparrow_s_strip_is_read_with_either_way_of_giving_angles() {
    let wedge = r#""shape": {"type": "simple_polygon", "data": [[0, 0], [4, 0], [0, 3], [0, 0]]}"#;
    let turns = [
        r#""allowed_orientations": [0, 180]"#,
        r#""allowed_orientations": []"#,
        r#""dxf": "i.dxf""#,
        r#""orientation": {"rotation": {"mode": "discrete", "angles": [90]}}"#,
        r#""orientation": {"rotation": {"mode": "stepped", "step": 120}}"#,
        r#""orientation": {"rotation": {"mode": "continuous"}}"#,
    ];
    let items: Vec<_> = (0..)
        .zip(turns)
        .map(|(id, turn)| format!(r#"{{"id": {id}, "demand": 2, {turn}, {wedge}}}"#))
        .collect();
    let problem = parse(&format!(
        r#"{{"name": "a", "strip_height": 9, "items": [{}]}}"#,
        items.join(",")
    ))
    .unwrap();
    assert!(matches!(problem.stock, Stock::Strip { height: 9.0 }));
    assert!(
        problem
            .items
            .iter()
            .all(|item| item.quantity == 2 && item.shape.area() == 6.0)
    );
    assert_eq!(
        problem.items.iter().map(angles).collect::<Vec<_>>(),
        [
            Some(vec![0.0, 180.0]),
            Some(vec![0.0]),
            None,
            Some(vec![90.0]),
            Some(vec![0.0, 120.0, 240.0]),
            None
        ]
    );
}

#[test]
fn packing_solver_s_sheets_keep_their_arcs_spacing_and_defects() {
    let problem = parse(
        r#"{"objective": "BinPackingWithLeftovers", "parameters": {"item_item_minimum_spacing": 2},
        "bin_types": [
            {"type": "polygon", "vertices": [{"x": 5, "y": 5}, {"x": 105, "y": 5}, {"x": 105, "y": 55}, {"x": 5, "y": 55}],
             "copies": -1, "item_bin_minimum_spacing": 1,
             "defects": [{"type": "rectangle", "x": 15, "y": 25, "width": 3, "height": 4}]}],
        "item_types": [
            {"type": "circle", "radius": 1, "copies": 3, "allowed_rotations": [{"start": 0, "end": 360}]},
            {"shapes": [{"type": "general", "elements": [
                {"type": "LineSegment", "start": {"x": -2, "y": 0}, "end": {"x": 2, "y": 0}},
                {"type": "CircularArc", "start": {"x": 2, "y": 0}, "end": {"x": -2, "y": 0},
                 "center": {"x": 0, "y": 0}, "orientation": "Anticlockwise"}],
              "holes": [{"type": "rectangle", "x": 0, "y": 0.5, "width": 1, "height": 1}]}],
             "allow_mirroring": true}]}"#,
    )
    .unwrap();
    let [sheet] = problem.sheets() else { panic!() };
    assert_eq!(
        (
            sheet.width,
            sheet.height,
            sheet.quantity,
            problem.gap,
            problem.margin
        ),
        (100.0, 50.0, None, 2.0, 1.0)
    );
    assert_eq!(
        sheet.form.keep_out[0].bounds(),
        Rect::new(10.0, 20.0, 13.0, 24.0)
    );
    let [disc, dome] = &problem.items[..] else {
        panic!()
    };
    let pi = std::f64::consts::PI;
    assert!(
        (disc.shape.area() - pi).abs() < 1e-9
            && (dome.shape.area() - (2.0 * pi - 1.0)).abs() < 1e-9
    );
    assert_eq!((disc.quantity, angles(disc), disc.mirror), (3, None, false));
    assert_eq!(
        (dome.quantity, angles(dome), dome.mirror),
        (1, Some(vec![0.0]), true)
    );
}

#[test]
fn what_another_nester_would_heed_is_never_passed_over() {
    let bin = r#""type": "rectangle", "width": 9, "height": 9"#;
    let item = r#""type": "circle", "radius": 1"#;
    for (objective, bin, item, refusal) in [
        (
            "open-dimension-y",
            bin.into(),
            item.into(),
            "open-dimension-y",
        ),
        (
            "bin-packing",
            format!(r#"{bin}, "fixed_items": [{{}}]"#),
            item.into(),
            "fixed items",
        ),
        (
            "bin-packing",
            bin.into(),
            format!(r#"{item}, "allowed_rotations": [{{"start": 0, "end": 30}}]"#),
            "range of angles",
        ),
        (
            "bin-packing",
            bin.into(),
            format!(r#"{item}, "allowed_rotations": [{{"start": 0, "end": 0, "mirror": true}}]"#),
            "mirrored",
        ),
        (
            "bin-packing",
            bin.into(),
            format!(r#""shapes": [{{{item}}}, {{{item}}}]"#),
            "several shapes",
        ),
    ] {
        let text = format!(
            r#"{{"objective": "{objective}", "bin_types": [{{{bin}}}], "item_types": [{{{item}}}]}}"#
        );
        assert!(
            parse(&text).unwrap_err().message().contains(refusal),
            "{text}"
        );
    }
}

#[test]
fn packing_solver_s_bin_keeps_its_holes() {
    let square = r#""type": "rectangle", "width": 9, "height": 9"#;
    let hole = r#"{"type": "circle", "x": 4, "y": 4, "radius": 2}"#;
    let text = format!(
        r#"{{"objective": "open-dimension-x", "bin_types": [{{{square}, "holes": [{hole}]}}], "item_types": [{{{square}}}]}}"#
    );
    let Stock::Sheets(sheets) = parse(&text).unwrap().stock else {
        panic!("a strip has no holes")
    };
    assert_eq!(sheets[0].form.holes.len(), 1);
}
