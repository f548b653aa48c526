//! Marks, fills, pockets, drilled holes and knives, from the drawing to the program's moves.

mod knives;
mod labels;
mod lasers;
mod refusals;
mod routers;

use kurbo::{Point, Rect};

use super::*;

fn polygon(layer: &str, corners: &[(f64, f64)]) -> String {
    let vertices: String = corners
        .iter()
        .map(|(x, y)| format!("10 {x} 20 {y} "))
        .collect();
    format!("0 LWPOLYLINE 8 {layer} 70 1 {vertices}")
}

fn rectangle(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    polygon(layer, &[(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
}

fn circle(layer: &str, (x, y): (f64, f64), diameter: f64) -> String {
    format!("0 CIRCLE 8 {layer} 10 {x} 20 {y} 40 {} ", diameter / 2.0)
}

fn line(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    format!("0 LINE 8 {layer} 10 {x0} 20 {y0} 11 {x1} 21 {y1} ")
}

fn drawing(entities: &str) -> String {
    format!("0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF ")
        .split_whitespace()
        .flat_map(|word| [word, "\n"])
        .collect()
}

/// A folder whose `job.toml` cuts a 100 x 60 panel with these entities on it. Semicolons part the lines of `keys`.
fn panel(entities: &str, keys: &str) -> TempDir {
    let folder = tempdir().unwrap();
    write(
        &folder,
        "panel.dxf",
        &drawing(&(rectangle("0", [0.0, 0.0, 100.0, 60.0]) + entities)),
    );
    let (job, part) = keys.split_once("[[part]]").unwrap_or((keys, ""));
    let text = format!(
        "format = 1;sheet = '300x200';rotations = '0';{job};[[part]];file = 'panel.dxf';{part}"
    );
    write(&folder, "job.toml", &text.replace(';', "\n"));
    folder
}

/// What it says, on both streams.
#[track_caller]
fn cut(folder: &TempDir) -> String {
    let output = kerfline(folder, "cut job.toml --effort 0.01 --out out");
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{said}");
    said
}

/// A move of a program, in the coordinates of its sheet's first piece, which is not turned.
#[derive(Clone, Copy, Debug)]
struct Move {
    from: Point,
    to: Point,
    depths: [f64; 2],
    is_arc: bool,
    feed: Option<f64>,
    cuts: bool,
}

impl Move {
    fn is_upright(&self) -> bool {
        self.from == self.to
    }

    fn is_at(&self, depth: f64) -> bool {
        self.cuts && self.depths.iter().all(|own| (own - depth).abs() < 1e-3)
    }
}

fn moves(folder: &TempDir, program: &str) -> Vec<Move> {
    let at = &json(&read(folder, "out/layout.json"))["sheets"][0]["placements"][0];
    let number = |value: &Value| value.as_f64().unwrap();
    let point = |own: &Value| {
        Point::new(
            number(&own[0]) - number(&at["x"]),
            number(&own[1]) - number(&at["y"]),
        )
    };
    let found = json(&succeeds(
        folder,
        &format!("check out/{program} --json --moves"),
    ));
    let read = |own: &Value| Move {
        from: point(&own["from"]),
        to: point(&own["to"]),
        depths: ["from", "to"].map(|end| -number(&own[end][2])),
        is_arc: own["bulge"] != 0.0,
        feed: own["feed"].as_f64(),
        cuts: own["cuts"] == true,
    };
    found["moves"]
        .as_array()
        .unwrap()
        .iter()
        .map(read)
        .collect()
}

#[track_caller]
fn assert_span(moves: impl IntoIterator<Item = Move>, expected: [f64; 4]) {
    let span = moves
        .into_iter()
        .map(|own| Rect::from_points(own.from, own.to))
        .reduce(|a, b| a.union(b))
        .unwrap();
    let found = [span.x0, span.y0, span.x1, span.y1];
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 0.03),
        "{found:?} is not {expected:?}"
    );
}

/// Those of a program that start with one of `starts`, in their order.
fn lines_of(folder: &TempDir, program: &str, starts: &[&str]) -> Vec<String> {
    let text = read(folder, &format!("out/{program}"));
    text.lines()
        .filter(|line| starts.iter().any(|start| line.starts_with(start)))
        .map(String::from)
        .collect()
}

/// The faults of a program after each `from` in it has become `to`.
fn faults_after_edit(folder: &TempDir, program: &str, from: &str, to: &str) -> String {
    let path = format!("out/{program}");
    let text = read(folder, &path);
    assert!(text.contains(from), "{text}");
    write(folder, &path, &text.replace(from, to));
    let found = kerfline(folder, &format!("check {path} --json")).stdout;
    write(folder, &path, &text);
    json(&String::from_utf8(found).unwrap())["faults"].to_string()
}

#[test]
fn samples_are_cut_and_their_layouts_give_the_same_programs_again() {
    let folder = workshop();
    for (sample, program) in [
        ("wall-cabinet", "sheet-01.ngc"),
        ("engraved-box", "sheet-01.nc"),
        ("labelled", "W117-sheet-01.ngc"),
    ] {
        succeeds(
            &folder,
            &format!("cut {sample}.toml --effort 0.02 --out {sample}-out"),
        );
        succeeds(
            &folder,
            &format!("post {sample}-out/layout.json --out {sample}-again"),
        );
        let [first, again] =
            ["out", "again"].map(|which| read(&folder, &format!("{sample}-{which}/{program}")));
        assert!(first == again, "{sample}");
    }
}

#[test]
fn exports_are_read_again_with_their_pockets_fills_and_marks() {
    let entities = rectangle("DADO_D8", [20.0, -5.0, 38.0, 65.0])
        + &*circle("RASTER", (70.0, 30.0), 20.0)
        + &*line("groove", [50.0, 5.0, 90.0, 5.0]);
    let folder = panel(
        &entities,
        &format!(
            "{};export = 'dxf,svg';operation = 'groove=mark depth=1'",
            routers::ROUTER
        ),
    );
    cut(&folder);
    assert!(read(&folder, "out/sheet-01-parts.dxf").contains("MARKS_GROOVE"));
    for export in ["dxf", "svg"] {
        let found = json(&succeeds(
            &folder,
            &format!("inspect out/sheet-01-parts.{export} --json"),
        ));
        let part = &found["parts"][0];
        let counts = ["holes", "pockets", "fills", "marks"]
            .map(|key| part[key].as_array().map_or(0, Vec::len));
        assert_eq!(
            (counts, &part["pockets"][0]["depth"]),
            ([0, 1, 1, 1], &8.0.into()),
            "{export}"
        );
    }
}
