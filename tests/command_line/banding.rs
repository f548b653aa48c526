//! Edge bands and grain, from a list to the paper.

use super::*;

const SAW: &str = "--sheet 2800x2070 --guillotine square --kerf 3.2";
const EDGES: &str = "Edge Length 1,Edge Length 2,Edge Width 1,Edge Width 2";

/// The sides of each part as it is cut. Any `more` flags start with a space.
#[track_caller]
fn cut_sizes(folder: &TempDir, input: &str, more: &str) -> Vec<[f64; 2]> {
    succeeds(
        folder,
        &format!("cut {input} {SAW} --effort 0.001 --out cut{more}"),
    );
    let layout = json(&read(folder, "cut/layout.json"));
    let size = |part: &Value| {
        let corners = part["outer"].as_array().unwrap();
        let reach = |axis: usize| {
            corners
                .iter()
                .filter_map(|at| at[axis].as_f64())
                .fold(0.0, f64::max)
        };
        [0, 1].map(|axis| (reach(axis) * 1e3).round() / 1e3)
    };
    layout["parts"]
        .as_array()
        .unwrap()
        .iter()
        .map(size)
        .collect()
}

#[test]
fn band_comes_off_the_side_that_crosses_it_and_is_shown_and_totalled() {
    let folder = tempdir().unwrap();
    let list = format!(
        "name,length,width,quantity,grain,{EDGES}\n\
         door,716,297,2,along,ABS 2 mm,ABS 2 mm,ABS 2 mm,ABS 2 mm\n\
         shelf,564,500,3,,<b>Oak 22x0.5,,abs 2 mm,-\n"
    );
    write(&folder, "list.csv", &list);
    assert_eq!(
        cut_sizes(&folder, "list.csv", ""),
        [[712.0, 293.0], [562.0, 499.5]]
    );
    // 2 x (2 x 716 + 2 x 297) + 3 x 500 of the one, and 3 x 564 of the other.
    let said = succeeds(&folder, "post cut/layout.json --out again");
    assert!(said.contains("5.55 m of ABS 2 mm, on 11 edges"), "{said}");
    assert!(
        said.contains("1.69 m of <b>Oak 22x0.5, on 3 edges"),
        "{said}"
    );
    for name in ["cuts.html", "setup.html", "labels.html"] {
        let page = read(&folder, &format!("again/{name}"));
        assert!(page.contains("all edges: ABS 2 mm"), "{name}");
        assert!(page.contains("bottom: &lt;b&gt;Oak"), "{name}");
        assert_eq!(page.contains("<td>5.55 m</td>"), name != "labels.html");
    }
    assert!(read(&folder, "again/labels.html").contains("finished 716 × 297 mm"));
    let diagram = read(&folder, "again/sheet-01.svg");
    let marks =
        ["band", "grain"].map(|class| diagram.matches(&format!("class=\"{class}\"")).count());
    assert_eq!(marks, [5, 2]);
}

#[test]
fn other_programs_titles_and_a_job_files_keys_name_the_same_edges() {
    let folder = tempdir().unwrap();
    for titles in [
        "Length,Width,Qty,Top band,Left band",
        "Länge,Breite,Anzahl,Kante Länge 2,Kante Breite 1",
        "Longueur,Largeur,Quantité,Chant longueur 1,Chant largeur 2",
        "L,W,Qty,Edge L1,Edge W2",
        "Width,Height,Qty,Edge width 1,Edge height 1",
    ] {
        write(
            &folder,
            "list.csv",
            &format!("{titles}\n600,400,1,1mm,3mm\n"),
        );
        assert_eq!(
            cut_sizes(&folder, "list.csv", ""),
            [[597.0, 399.0]],
            "{titles}"
        );
    }
    let job = "format = 1\n[[part]]\nwidth = 600\nheight = 400\nedge-top = \"1mm\"\nedge-left = \"3mm\"\n";
    write(&folder, "job.toml", job);
    assert_eq!(cut_sizes(&folder, "job.toml", ""), [[597.0, 399.0]]);
    write(
        &folder,
        "list.csv",
        "Width,Height,Qty,Edge length 1\n600,400,1,1mm\n",
    );
    is_refused(
        &folder,
        &format!("list.csv {SAW}"),
        &["is for a length", "=edge-left"],
    );
}

#[test]
fn unknown_thickness_is_asked_for() {
    let folder = tempdir().unwrap();
    let list = format!("name,length,width,quantity,{EDGES}\ndoor,700,300,1,Oak,,,\n");
    write(&folder, "list.csv", &list);
    let asked = [
        "line 2",
        "\"Oak\"",
        "--band \"Oak=2mm\"",
        "--band-sizes cut",
    ];
    is_refused(&folder, &format!("list.csv {SAW}"), &asked);
    assert_eq!(
        cut_sizes(&folder, "list.csv", " --band oak=0.6"),
        [[700.0, 299.4]]
    );
    assert_eq!(
        cut_sizes(&folder, "list.csv", " --band-sizes cut"),
        [[700.0, 300.0]]
    );
    write(&folder, "list.csv", &list.replace("300", "50"));
    is_refused(
        &folder,
        &format!("list.csv {SAW} --band oak=60"),
        &["leave nothing"],
    );
}

#[test]
fn rough_sizes_allow_for_their_bands_already() {
    let folder = tempdir().unwrap();
    let titles = "Name,Length,Width,Length - raw,Width - raw,Quantity,Edge Length 1";
    let list = format!("{titles}\na,700,300,700,298,1,ABS 2 mm\nb,500,200,,,1,ABS 2 mm\n");
    write(&folder, "list.csv", &list);
    let expected = [[700.0, 298.0], [500.0, 198.0]];
    assert_eq!(cut_sizes(&folder, "list.csv", ""), expected);
    assert_eq!(
        cut_sizes(&folder, "list.csv", " --sizes finished"),
        expected
    );
    write(&folder, "list.csv", &list.replace("200,,", "200,500,"));
    is_refused(
        &folder,
        &format!("list.csv {SAW}"),
        &["line 3", "only one side"],
    );
    write(
        &folder,
        "list.csv",
        "Cut length,Cut width,Qty,Top band\n700,298,1,Oak\n",
    );
    assert_eq!(cut_sizes(&folder, "list.csv", ""), expected[..1]);
}

#[test]
fn band_on_a_shape_is_not_passed_over_in_silence() {
    let folder = tempdir().unwrap();
    write(
        &folder,
        "list.csv",
        "shape,quantity,top band\ndisc d=300,1,ABS 2 mm\n",
    );
    let output = kerfline(
        &folder,
        &format!("cut list.csv {SAW} --effort 0.001 --out out"),
    );
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        said.contains("only plain rectangles take edge bands"),
        "{said}"
    );
}
