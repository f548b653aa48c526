//! Job files, lists, defaults, and drawings out.

use super::*;

const LASER: &str = "--sheet 600x400 --post grbl-laser --kerf 0.2 --feed 900 --effort 0.02";

fn layout(folder: &TempDir, out: &str) -> Value {
    json(&read(folder, &format!("{out}/layout.json")))
}

fn quantities(layout: &Value) -> Vec<(&str, u64)> {
    let parts = layout["parts"].as_array().unwrap();
    parts
        .iter()
        .map(|part| {
            (
                part["id"].as_str().unwrap(),
                part["quantity"].as_u64().unwrap(),
            )
        })
        .collect()
}

#[test]
fn frozen_job_and_chart_keep_their_meaning() {
    let folder = workshop();
    write(&folder, "job-1.toml", include_str!("../formats/job-1.toml"));
    write(
        &folder,
        "chart-1.toml",
        include_str!("../formats/chart-1.toml"),
    );
    succeeds(&folder, "cut job-1.toml");
    assert_eq!(listing(&folder, "made"), ["birch-ply-4mm", "birch-ply-6mm"]);
    let thin = layout(&folder, "made/birch-ply-4mm");
    let thick = layout(&folder, "made/birch-ply-6mm");
    assert_eq!(
        (quantities(&thin), quantities(&thick)),
        (vec![("large washer", 3), ("tag", 2)], vec![("shelf", 2)])
    );
    assert_eq!(
        [
            &thin["kerf"],
            &thin["feed"],
            &thick["feed"],
            &thin["gap"],
            &thin["margin"]
        ],
        [0.25, 800.0, 500.0, 3.0, 12.7]
    );
    assert_eq!(
        (
            &thin["parts"][0]["outer"][0][0],
            &thin["parts"][0]["priority"]
        ),
        (&44.0.into(), &1.into())
    );
    assert!(thin["parts"][1]["marks"].is_null() && thin["parts"][1]["open_cuts"].is_array());
    assert!(
        thick["sheets"][0]["placements"]
            .as_array()
            .unwrap()
            .iter()
            .all(|placed| placed["rotation"] == 90.0)
    );
    assert!(read(&folder, "made/birch-ply-4mm/sheet-01.nc").contains("S700"));
    assert!(listing(&folder, "made/birch-ply-6mm").contains(&"sheet-01-parts.dxf".into()));
}

#[test]
fn flags_go_before_the_job_and_that_before_the_shop_s_defaults() {
    let folder = workshop();
    std::fs::create_dir(folder.path().join("config")).unwrap();
    write(
        &folder,
        "config/machine.toml",
        "format = 1\npost = 'grbl-laser'\nsheet = '500x300'\ngap = 4\nmargin = 6\nfeed = 700\n",
    );
    let chart = "format = 1\n[[chart]]\nprocess = 'laser'\nmaterial = 'Card'\nrows = [[1, 0.12, 3000, 0, 0, 0]]\n";
    write(&folder, "config/charts.toml", chart);
    write(
        &folder,
        "a.toml",
        "format = 1\nmaterial = 'card'\nthickness = 1\ngap = 5\nmargin = 7\n[[part]]\nfile = '.\\LUG'\nquantity = 2\n",
    );
    assert!(
        succeeds(&folder, "cut a.toml:3 --margin 8 --effort 0.01 --out out")
            .contains("machine.toml")
    );
    let layout = layout(&folder, "out");
    assert_eq!(
        [
            &layout["kerf"],
            &layout["feed"],
            &layout["gap"],
            &layout["margin"]
        ],
        [0.12, 700.0, 5.0, 8.0]
    );
    assert_eq!(quantities(&layout)[0].1, 6);
}

#[test]
fn slips_in_a_job_file_are_named_with_their_line() {
    let folder = workshop();
    for (text, expected) in [
        (
            "format = 1\nthicknes = 3\n",
            [
                "line 2: there is no key `thicknes`",
                "did you mean `thickness`?",
            ],
        ),
        (
            "format = 1\n[[part]]\nfile = 'lug.dxf'\nquantiy = 2\n",
            ["line 4", "`quantity`"],
        ),
        (
            "format = 1\n\ngap = 'wide'\n",
            ["line 3: `gap` is \"wide\"", "millimetres"],
        ),
        (
            "format = 1\n[[part]]\nfile = \"parts\\new.dxf\"\n",
            ["line 3", "single quotes"],
        ),
        (
            "format = 1\n[[part]]\nwidth = 5\n",
            ["line 2", "a `width` and a `height`"],
        ),
        ("format = 2\nfuture = 1\n", ["format 2", "newer"]),
        ("gap = 3\n", ["which format", "format = 1"]),
    ] {
        write(&folder, "a.toml", text);
        is_refused(&folder, "a.toml", &expected);
    }
}

#[test]
fn folders_and_wildcards_stand_for_their_drawings() {
    let folder = workshop();
    is_refused(
        &folder,
        &format!("*.dwg --sheet 300x300 {PLASMA}"),
        &["*.dwg: no file matches"],
    );
    std::fs::remove_file(folder.path().join("engraved-box.svg")).unwrap();
    succeeds(&folder, &format!("cut *ER.d?f:2 {LASER} --out ."));
    assert_eq!(quantities(&layout(&folder, ".")), [("washer", 2)]);
    // The picture that now lies in the folder is no drawing.
    succeeds(&folder, &format!("cut . {LASER} --out out"));
    assert_eq!(quantities(&layout(&folder, "out")).len(), 8);
}

#[test]
fn inspect_shows_layers_and_colours() {
    let folder = workshop();
    let printed = succeeds(&folder, "inspect tag.svg --layer slit=cut --json");
    let drawn_as = &json(&printed)["parts"][0]["drawn_as"];
    let on = |layer: &str, colour: &str| serde_json::json!({ "layer": layer, "colour": colour });
    assert_eq!(drawn_as["outer"], on("cut", "black"));
    assert_eq!(drawn_as["holes"][1], on("cut", "black"));
    assert_eq!(drawn_as["marks"][0], on("etch", "blue"));
    assert_eq!(drawn_as["open_cuts"][0], on("slit", "black"));
}

#[test]
fn exported_sheets_read_back_as_the_same_parts() {
    let folder = workshop();
    succeeds(
        &folder,
        &format!(
            "cut tag.svg:3 bracket.dxf:2 lug.dxf {LASER} --layer slit=cut --rotations free --export dxf,svg --out out"
        ),
    );
    let measures = |parts: &Value| {
        let count = |list: &Value| list.as_array().map_or(0, Vec::len);
        let each = |part: &Value| {
            vec![
                ["holes", "marks", "open_cuts"].map(|key| count(&part[key]));
                part["quantity"].as_u64().unwrap() as usize
            ]
        };
        let mut all: Vec<_> = parts.as_array().unwrap().iter().flat_map(each).collect();
        all.sort_unstable();
        all
    };
    let area = |name: &str| {
        let found =
            kerfline::inspect(&kerfline::InspectJob::new(folder.path().join(name))).unwrap();
        found
            .parts()
            .map(|part| part.area * part.quantity as f64)
            .sum::<f64>()
    };
    for name in ["out/sheet-01-parts.dxf", "out/sheet-01-parts.svg"] {
        let found = json(&succeeds(&folder, &format!("inspect {name} --json")));
        assert_eq!(
            measures(&found["parts"]),
            measures(&layout(&folder, "out")["parts"]),
            "{name}"
        );
        let drawn = 3.0 * area("tag.svg") + 2.0 * area("bracket.dxf") + area("lug.dxf");
        assert!((area(name) / drawn - 1.0).abs() < 1e-5, "{name}");
    }
    succeeds(&folder, &format!("cut lug.dxf {LASER} --out out"));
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
fn open_lines_are_cut_only_when_asked_for() {
    let folder = workshop();
    assert!(
        succeeds(&folder, &format!("cut tag.svg {LASER} --out out")).contains("pierces      3\n")
    );
    assert!(
        succeeds(
            &folder,
            &format!("cut tag.svg {LASER} --layer slit=cut --out out")
        )
        .contains("pierces      4\n")
    );
    let said = kerfline(&folder, "inspect tag.svg --layer slot=cut").stderr;
    assert!(
        String::from_utf8(said)
            .unwrap()
            .contains("no drawing has the layer \"slot\"")
    );
}

#[test]
fn sheet_with_the_most_urgent_part_comes_first() {
    let folder = workshop();
    write(
        &folder,
        "a.csv",
        "name,width,height,quantity,priority\na,580,380,1,\nb,570,370,1,1\nc,300,300,1,\n",
    );
    succeeds(&folder, &format!("cut a.csv {LASER} --out out"));
    assert_eq!(
        layout(&folder, "out")["sheets"][0]["placements"][0]["part"],
        "b"
    );
}

#[test]
fn picture_rings_the_fault_of_a_refused_drawing() {
    let folder = workshop();
    write(
        &folder,
        "open.dxf",
        &read(&folder, "bracket.dxf").replacen("11\n160\n", "11\n159.58\n", 1),
    );
    assert_eq!(
        kerfline(&folder, "inspect open.dxf --picture open.svg")
            .status
            .code(),
        Some(1)
    );
    let picture = read(&folder, "open.svg");
    assert!(
        picture.matches("<circle").count() == 1 && picture.contains("0.42 mm gap"),
        "{picture}"
    );
    assert_eq!(
        kerfline(&folder, "inspect tag.svg --picture tag.svg")
            .status
            .code(),
        Some(1)
    );
}
