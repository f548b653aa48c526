use super::*;

pub const ROUTER: &str = "post = 'linuxcnc-router';material = 'plywood';thickness = 18";
const PROGRAM: &str = "sheet-01.ngc";

fn routed(entities: &str, keys: &str) -> TempDir {
    let folder = panel(entities, &format!("{ROUTER};{keys}"));
    cut(&folder);
    folder
}

fn at_depth(folder: &TempDir, depth: f64) -> Vec<Move> {
    moves(folder, PROGRAM)
        .into_iter()
        .filter(|own| own.is_at(depth))
        .collect()
}

#[test]
fn pocket_is_cleared_to_its_walls_and_round_its_island_with_arcs() {
    let folder = routed(
        &(rectangle("POCKET_D4", [10.0, 10.0, 90.0, 50.0])
            + &*circle("POCKET_D4", (50.0, 30.0), 16.0)),
        "",
    );
    let floor = at_depth(&folder, 4.0);
    assert_span(floor.clone(), [13.0, 13.0, 87.0, 47.0]);
    let nearest = floor
        .iter()
        .min_by(|a, b| {
            a.to.distance((50.0, 30.0).into())
                .total_cmp(&b.to.distance((50.0, 30.0).into()))
        })
        .unwrap();
    assert!((nearest.to.distance((50.0, 30.0).into()) - 11.0).abs() < 0.02);
    assert!(
        floor.iter().any(|own| own.is_arc) && floor.len() < 200,
        "{} moves",
        floor.len()
    );
}

#[test]
fn dado_runs_out_by_half_the_bit_however_far_it_is_drawn() {
    for reach in [0.0, 40.0] {
        let folder = routed(
            &rectangle("DADO_D4", [20.0, -reach, 38.0, 60.0 + reach]),
            "gap = 6",
        );
        let floor = at_depth(&folder, 4.0);
        let along_the_walls = floor
            .iter()
            .filter(|own| (own.from.y - own.to.y).abs() > 50.0);
        let mut across: Vec<_> = along_the_walls.map(|own| own.to.x).collect();
        across.sort_by(f64::total_cmp);
        assert!((across[0] - 23.0).abs() < 0.03 && (across[across.len() - 1] - 35.0).abs() < 0.03);
        // Outside the part the bit rolls round the walls' ends.
        assert_span(floor, [20.17, -2.98, 37.83, 62.98]);
    }
}

#[test]
fn drill_pecks_and_its_point_comes_out_of_the_back() {
    let holes = circle("DRILL_D12", (20.0, 30.0), 5.0) + &*circle("0", (80.0, 30.0), 5.0);
    let folder = routed(
        &holes,
        "tool = ['1=6', '2=drill 5 feed=700'];operation = 'drill=peck=5'",
    );
    let pecks = |x: f64| -> Vec<f64> {
        let own = moves(&folder, PROGRAM).into_iter().filter(|own| {
            own.is_upright() && (own.to.x - x).abs() < 0.01 && own.feed == Some(700.0)
        });
        own.map(|own| (own.depths[1] * 100.0).round() / 100.0)
            .collect()
    };
    // It backs out to the mouth, and comes back to just above the floor.
    assert_eq!(pecks(20.0), [4.0, 0.2, 3.5, 8.0, 0.2, 7.5, 12.0]);
    assert_eq!(pecks(80.0).last(), Some(&19.7));
}

#[test]
fn wide_drill_goes_through_only_as_deep_as_it_is_told() {
    for (operation, bits, deepest) in [
        ("", &["T1 M6"][..], 18.2),
        ("operation = 'drill=depth=18.5'", &["T2 M6", "T1 M6"], 18.5),
    ] {
        let keys = format!("tool = ['1=6', '2=drill 35 rpm=2000'];{operation}");
        let folder = routed(&circle("0", (50.0, 30.0), 35.0), &keys);
        assert_eq!(lines_of(&folder, PROGRAM, &["T"]), bits);
        let depths = moves(&folder, PROGRAM).into_iter().map(|own| own.depths[1]);
        assert_eq!(depths.fold(0.0, f64::max), deepest);
    }
}

#[test]
fn deep_groove_is_left_to_a_mill_unless_it_names_the_engraver() {
    for (tool, bits, first_pass) in [
        ("", &["T1 M6"][..], 4.0),
        ("tool=2", &["T2 M6", "T1 M6"], 1.0),
    ] {
        let keys =
            format!("tool = ['1=6', '2=engraver 0.3'];operation = 'score=mark depth=8 {tool}'");
        let folder = routed(&line("score", [20.0, 30.0, 80.0, 30.0]), &keys);
        assert_eq!(lines_of(&folder, PROGRAM, &["T"]), bits);
        assert!(!at_depth(&folder, first_pass).is_empty());
    }
}

#[test]
fn each_bit_is_fitted_once_and_the_outlines_come_last() {
    let entities = circle("DRILL_D12", (90.0, 30.0), 5.0)
        + &*rectangle("POCKET_D3", [5.0, 5.0, 65.0, 55.0])
        + &*rectangle("0", [72.0, 10.0, 76.0, 40.0]);
    let folder = routed(
        &entities,
        "tool = ['1=6', '2=drill 5 rpm=5000', '3=3', '4=12'];[[part]];quantity = 3",
    );
    assert_eq!(
        lines_of(&folder, PROGRAM, &["T"]),
        ["T2 M6", "T4 M6", "T3 M6", "T1 M6"]
    );
    assert_eq!(
        lines_of(&folder, PROGRAM, &["M3"])[..2],
        ["M3 S5000", "M3 S18000"]
    );
    let labels = lines_of(&folder, PROGRAM, &["(outline", "(pocket", "(drill"]);
    assert!(
        labels[labels.len() - 3..]
            .iter()
            .all(|label| label.starts_with("(outline"))
    );
    assert_eq!(
        json(&read(&folder, "out/layout.json"))["tools"],
        serde_json::json!({ "1": 6.0, "2": 5.0, "3": 3.0, "4": 12.0 })
    );

    succeeds(&folder, "post out/layout.json --post shopbot --out bot");
    assert_eq!(
        read(&folder, "bot/sheet-01.sbp").matches("&Tool=").count(),
        4
    );
}

#[test]
fn post_that_cannot_change_bits_gets_a_program_for_each_and_a_new_job_clears_them_all() {
    let entities = circle("DRILL_D12", (20.0, 30.0), 5.0);
    let folder = panel(
        &entities,
        "post = 'grbl-router';material = 'mdf';thickness = 18;tool = ['1=6', '2=drill 5 rpm=4000']",
    );
    assert!(cut(&folder).contains("each has its own program"));
    assert_eq!(
        lines_of(&folder, "sheet-01-1-T2.nc", &["M3", "(tool"]),
        ["(tool T2 5 mm drill)", "M3 S4000"]
    );
    assert!(
        moves(&folder, "sheet-01-1-T2.nc")
            .iter()
            .filter(|own| own.cuts)
            .all(Move::is_upright)
    );
    assert!(
        moves(&folder, "sheet-01-2-T1.nc")
            .iter()
            .any(|own| own.is_at(18.2))
    );
    assert!(read(&folder, "out/setup.html").contains("sheet-01-1-T2.nc, then sheet-01-2-T1.nc"));

    succeeds(
        &folder,
        "cut job.toml --layer DRILL*=ignore --effort 0.01 --out out",
    );
    assert_eq!(
        listing(&folder, "out"),
        [
            "labels.html",
            "layout.json",
            "setup.html",
            "sheet-01.html",
            "sheet-01.nc",
            "sheet-01.svg"
        ]
    );
}

#[test]
fn finishing_pass_takes_what_roughing_has_left_on_the_wall() {
    let folder = routed("", "finish = 0.5");
    let all = moves(&folder, PROGRAM);
    assert_span(
        all.iter().copied().filter(|own| {
            own.cuts && own.depths[1] < 17.0 && !own.is_upright() && own.is_at(own.depths[1])
        }),
        [-3.5, -3.5, 103.5, 63.5],
    );
    assert_span(
        all.into_iter().filter(|own| own.is_at(18.2)),
        [-3.0, -3.0, 103.0, 63.0],
    );
}

#[test]
fn no_part_is_freed_until_all_stand_on_their_skins() {
    let folder = routed("", "skin = 0.4;[[part]];quantity = 3");
    let deep: Vec<_> = moves(&folder, PROGRAM)
        .into_iter()
        .filter(|own| own.is_at(17.6) || own.is_at(18.2))
        .collect();
    assert!(deep[0].is_at(17.6) && deep.is_sorted_by_key(|own| own.is_at(18.2)));

    let large = routed("", "skin = 0.4;skin-under = 80");
    assert!(at_depth(&large, 17.6).is_empty());
}

#[test]
fn part_with_a_pocket_is_never_flipped_and_holds_no_other() {
    let folder = routed(
        &rectangle("POCKET_D5", [5.0, 5.0, 95.0, 55.0]),
        "mirror = true;[[part]];mirror = true;quantity = 4;[[part]];width = 20;height = 20",
    );
    let mut layout = json(&read(&folder, "out/layout.json"));
    let placements = layout["sheets"][0]["placements"].as_array_mut().unwrap();
    let panel = placements
        .iter_mut()
        .find(|at| at["part"] == "panel")
        .unwrap();
    assert_eq!(panel["mirrored"], false);
    panel["mirrored"] = true.into();
    write(&folder, "flipped.json", &layout.to_string());
    fails(
        &folder,
        "post flipped.json --out again",
        "has pockets, and is flipped",
    );
}

#[test]
fn going_deeper_than_a_feature_or_with_a_wider_bit_is_a_fault() {
    let entities = rectangle("POCKET_D4", [10.0, 10.0, 40.0, 50.0])
        + &*circle("DRILL_D12", (70.0, 30.0), 5.0)
        + &*line("ETCH", [50.0, 10.0, 90.0, 10.0]);
    let folder = routed(&entities, "tool = ['1=6', '2=drill 5', '3=engraver 0.5']");
    for (from, to, words) in [
        ("Z-4.000", "Z-4.200", "4.2 mm deep, where the part"),
        ("Z-12.000", "Z-13.000", "is drawn 12 mm deep"),
        ("Z-0.300", "Z-0.600", "is drawn 0.3 mm deep"),
        ("Z-18.200", "Z-21.000", "into the table"),
        ("T2 M6", "T1 M6", "cuts into the part"),
        ("T1 M6", "T2 M6", "takes a drill sideways"),
    ] {
        let faults = faults_after_edit(&folder, PROGRAM, from, to);
        assert!(faults.contains(words), "{to}: {faults}");
    }
}

#[test]
fn operations_times_add_up_to_the_program_s() {
    let folder = routed(
        &(rectangle("POCKET_D4", [10.0, 10.0, 40.0, 50.0])
            + &*circle("DRILL_D12", (70.0, 30.0), 6.0)),
        "",
    );
    let found = json(&succeeds(&folder, &format!("check out/{PROGRAM} --json")));
    let operations = found["operations"].as_array().unwrap();
    assert_eq!(
        operations
            .iter()
            .map(|own| own["name"].as_str().unwrap())
            .collect::<Vec<_>>(),
        ["drill", "pocket", "cut"]
    );
    let sum: f64 = operations
        .iter()
        .map(|own| own["seconds"].as_f64().unwrap())
        .sum();
    assert!((sum - found["seconds"].as_f64().unwrap()).abs() < 1e-6);
}
