//! Cut lists still know every title of a column.

use serde_json::Value;

use super::{frozen, is_entry, released_shop};
use crate::{json, read, succeeds, write};

/// The longest line of the frozen list has so many titles.
const MOST_TITLES: usize = 20;

/// A column's title of this number. Past its last title, they start again.
fn title(key: &str, number: usize) -> String {
    let list = frozen("column-titles.txt");
    let titles = list
        .lines()
        .filter(|line| is_entry(line))
        .map(|line| line.split(' ').collect::<Vec<_>>())
        .find(|titles| titles[0] == key)
        .unwrap();
    assert!(titles.len() <= MOST_TITLES);
    titles[number % titles.len()].into()
}

/// What was made of a list.
struct Made {
    layout: Value,
    warnings: String,
}

fn cut(list: &str) -> Made {
    let folder = released_shop();
    write(&folder, "list.csv", list);
    let printed = succeeds(
        &folder,
        "cut list.csv --sheet 400x300 --post linuxcnc --kerf 1 --feed 2000 \
         --material mild-steel --thickness 3 --effort 0.001 --json --out out",
    );
    Made {
        layout: json(&read(&folder, "out/layout.json")),
        warnings: json(&printed)["warnings"].to_string(),
    }
}

/// Cuts a list of one row, with each cell under its column's title of this number.
fn cut_row(cells: &[(&str, &str)], number: usize) -> Value {
    let titles: Vec<_> = cells.iter().map(|(key, _)| title(key, number)).collect();
    let row: Vec<_> = cells.iter().map(|&(_, cell)| cell).collect();
    let made = cut(&format!("{}\n{}\n", titles.join(","), row.join(",")));
    for title in titles {
        let quoted = format!("\\\"{title}\\\"");
        assert!(!made.warnings.contains(&quoted), "{}", made.warnings);
    }
    made.layout
}

/// Of the first part's vertices, along x and y.
fn size(layout: &Value) -> [f64; 2] {
    let vertices = layout["parts"][0]["outer"].as_array().unwrap();
    [0, 1].map(|axis| {
        let along = vertices.iter().map(|vertex| vertex[axis].as_f64().unwrap());
        let least = along.clone().fold(f64::MAX, f64::min);
        (along.fold(f64::MIN, f64::max) - least).round()
    })
}

fn rotation(layout: &Value) -> f64 {
    let placed = &layout["sheets"][0]["placements"][0];
    placed["rotation"].as_f64().unwrap()
}

#[test]
fn titles_for_a_drawing_are_known() {
    let cells = [
        ("file", "washer.dxf"),
        ("name", "shim"),
        ("quantity", "2"),
        ("rotations", "30"),
        ("mirror", "no"),
        ("priority", "4"),
        ("filler", "no"),
        ("value", "2.5"),
        ("material", "stainless"),
        ("thickness", "2"),
        ("dpi", "96"),
        ("description", "for the gate"),
    ];
    for number in 0..MOST_TITLES {
        let layout = cut_row(&cells, number);
        let part = &layout["parts"][0];
        assert_eq!(part["id"], "shim", "title {number}");
        assert_eq!(part["quantity"], 2, "title {number}");
        assert_eq!(part["priority"], 4, "title {number}");
        assert_eq!(layout["material"]["name"], "stainless", "title {number}");
        assert_eq!(layout["thickness"], 2.0, "title {number}");
        assert_eq!(rotation(&layout), 30.0, "title {number}");
    }
}

#[test]
fn titles_for_a_rectangle_are_known() {
    for [along, across] in [["length", "width"], ["width", "height"]] {
        let cells = [
            (across, "2"),
            (along, "3"),
            ("quantity", "1"),
            ("units", "cm"),
            ("scale", "2"),
            ("grain", "across"),
        ];
        // A length has the most titles of these: five.
        for number in 0..5 {
            let layout = cut_row(&cells, number);
            assert_eq!(size(&layout), [60.0, 40.0], "{along}, title {number}");
            assert_eq!(rotation(&layout) % 180.0, 90.0, "{along}, title {number}");
        }
    }
}

#[test]
fn titles_may_have_capitals_spaces_and_units() {
    let made = cut("Part No.;Width (in);Height (in);Qty Required\nlid;5;2,5;2 pcs\n");
    assert_eq!(made.layout["parts"][0]["id"], "lid");
    assert_eq!(made.layout["parts"][0]["quantity"], 2);
    assert_eq!(size(&made.layout)[0], 127.0);
}

/// `cut_row` relies on this.
#[test]
fn an_unknown_title_is_quoted_in_a_warning() {
    let made = cut("file,quantity,draughtsman\nwasher.dxf,1,Smith\n");
    assert!(
        made.warnings.contains("\\\"draughtsman\\\""),
        "{}",
        made.warnings
    );
}
