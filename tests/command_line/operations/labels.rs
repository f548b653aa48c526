use super::lasers::LASER;
use super::*;

fn marks(folder: &TempDir) -> Vec<Move> {
    moves(folder, "sheet-01.nc")
        .into_iter()
        .filter(|own| own.feed.is_some() && !own.cuts)
        .collect()
}

#[test]
fn label_keeps_clear_of_holes_and_bends() {
    let entities = circle("0", (25.0, 30.0), 30.0) + &*line("BEND", [50.0, 0.0, 50.0, 60.0]);
    let folder = panel(&entities, &format!("{LASER};label = '{{name}}'"));
    cut(&folder);
    let mut strokes = marks(&folder);
    strokes.retain(|own| own.from.distance(own.to) < 59.0);
    assert!(
        strokes.len() > 10
            && strokes
                .iter()
                .all(|own| Rect::new(51.5, 1.5, 98.5, 58.5).contains(own.to))
    );
}

#[test]
fn label_reads_from_above_on_a_flipped_piece() {
    let folder = panel("", &format!("{LASER};label = 'L';mirror = true"));
    cut(&folder);
    let mut layout = json(&read(&folder, "out/layout.json"));
    layout["sheets"][0]["placements"][0] =
        serde_json::json!({ "part": "panel", "x": 150, "y": 50, "rotation": 0, "mirrored": true });
    write(&folder, "out/layout.json", &layout.to_string());
    succeeds(&folder, "post out/layout.json --out out");
    let strokes = marks(&folder);
    let foot = strokes.iter().find(|own| own.from.y == own.to.y).unwrap();
    let stem = strokes.iter().find(|own| own.from.x == own.to.x).unwrap();
    assert_eq!(stem.to.x, foot.from.x.min(foot.to.x));
}

#[test]
fn each_piece_is_marked_with_its_own_number() {
    let folder = panel(
        "",
        &format!("{LASER};label = '{{piece}}';[[part]];quantity = 2"),
    );
    cut(&folder);
    let text = read(&folder, "out/sheet-01.nc");
    let has_arcs = |piece: usize| {
        text.split('(')
            .filter(|block| block.starts_with(&format!("mark of part {piece}:")))
            .any(|block| block.contains(" I"))
    };
    // A 1 is all straight, and a 2 is not.
    assert_eq!([1, 2].map(has_arcs), [false, true]);
}

#[test]
fn label_is_shrunk_or_reported_where_there_is_no_room() {
    let folder = panel(
        "",
        &format!(
            "{LASER};label = '{{name}} {{job}} 2026-12';[[part]];[[part]];name = 'chip';width = 8;height = 8"
        ),
    );
    let said = cut(&folder);
    assert!(
        said.contains("label is shrunk to") && said.contains("no room for its --label"),
        "{said}"
    );
}
