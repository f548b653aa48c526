use super::*;

fn read_svg(attributes: &str, body: &str, settings: &str) -> Result<Read> {
    let spaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
    read_with(
        format!(r#"<?xml version="1.0"?><svg {spaces} {attributes}>{body}</svg>"#).as_bytes(),
        &options(settings),
    )
}

const PAGE: &str = r#"width="200mm" height="100mm" viewBox="0 0 200 100""#;

#[test]
fn real_units_are_kept_and_pixels_get_a_stated_dpi() {
    let illustrator = "<!-- Generator: Adobe Illustrator 27.0 -->";
    for (attributes, comment, settings, side, warning) in [
        (
            r#"width="10cm" height="10cm" viewBox="0 0 720 720""#,
            "",
            "",
            100.0,
            None,
        ),
        (
            r#"width="10in" height="10in" viewBox="0 0 720 720""#,
            illustrator,
            "",
            254.0,
            None,
        ),
        (
            r#"width="720px" height="720px""#,
            illustrator,
            "",
            254.0,
            Some("72 to an inch as Illustrator"),
        ),
        (
            r#"width="720" height="720" inkscape:version="0.91 r13725""#,
            "",
            "",
            203.2,
            Some("90 to an inch"),
        ),
        (
            r#"viewBox="0 0 720 720""#,
            "",
            "",
            190.5,
            Some("96 to an inch"),
        ),
        (
            r#"viewBox="0 0 720 720" width="100%" height="100%""#,
            "",
            "dpi 144",
            127.0,
            None,
        ),
        (
            r#"viewBox="0 0 720 720" width="50" height="50""#,
            "",
            "units mm",
            720.0,
            None,
        ),
        ("", "", "", 190.5, Some("96 to an inch")),
    ] {
        let read = read_svg(
            attributes,
            &format!(r#"{comment}<rect width="720" height="720"/>"#),
            settings,
        )
        .unwrap();
        assert_near(read.shapes[0].bounds().width(), side, 1e-3);
        warning.map_or_else(
            || assert_eq!(read.warnings, [""; 0]),
            |warning| read.assert_warns(warning),
        );
    }
}

#[test]
fn circles_and_arcs_come_back_as_arcs() {
    let body = r#"<circle cx="50" cy="50" r="45"/><path d="M30 50a10 10 0 0 1 20 0z"/><ellipse cx="70" cy="60" rx="9" ry="4"/>"#;
    let shape = only(read_svg(PAGE, body, ""));
    assert!(
        shape.outer().edges().len() <= 4
            && shape
                .outer()
                .edges()
                .iter()
                .all(|edge| (edge.radius - 45.0).abs() < 1e-3)
    );
    assert_near(shape.area(), (2025.0 - 50.0 - 36.0) * PI, 0.2);
}

#[test]
fn transforms_and_use_place_a_part_the_right_way_up() {
    let body = r##"<defs><path id="ell" d="M0 0V20H10V15H5V0z"/></defs>
        <g transform="translate(100 10) scale(2)"><use xlink:href="#ell" x="5"/></g>"##;
    let shape = only(read_svg(PAGE, body, ""));
    assert_bounds(&shape, [110.0, 50.0, 130.0, 90.0]);
    assert!(shape.outer().encloses(Point::new(125.0, 55.0)));
}

#[test]
fn layers_colours_and_all_that_is_no_cut_are_told_apart() {
    let body = r##"<defs><marker id="tip"><circle r="3"/></marker></defs><rect width="200" height="100" fill="white"/>
        <g fill="none" stroke="black"><rect x="10" y="10" width="80" height="80"/>
        <g id="layer2" inkscape:label="Engrave"><circle cx="20" cy="20" r="3"/></g>
        <circle cx="40" cy="20" r="3" stroke="red"/><circle cx="60" cy="20" r="3" style="display: none"/>
        <path d="M20 50H60" stroke-dasharray="2" style="marker-end:url(#tip)"/></g><text x="20" y="70">A1</text>"##;
    let read = read_svg(PAGE, body, "colour red=ignore").unwrap();
    assert_eq!(
        (
            read.parts.len(),
            read.shapes[0].holes().len(),
            read.parts[0].marks().count()
        ),
        (1, 0, 2)
    );
    ["1 text", "1 hidden shape", "1 background", "colour \"red\""]
        .iter()
        .for_each(|words| read.assert_warns(words));
}

#[test]
fn damaged_path_is_refused_rather_than_cut_short() {
    assert!(
        read_svg(PAGE, "\n<path d='M0 0H50V50L?H0z'/>", "")
            .unwrap_err()
            .message()
            .contains("`d` on line 2")
    );
    assert!(
        read_svg(PAGE, "<circle r='2,5'/>", "")
            .unwrap_err()
            .message()
            .contains("`r` on line 1")
    );
    assert!(
        read_svg(PAGE, "<g>", "")
            .unwrap_err()
            .message()
            .contains("damaged")
    );
}

#[test]
fn groups_within_a_layer_have_its_role() {
    let holes = |layer: &str, id: &str, settings: &str| {
        let body = format!(
            r#"<rect width="90" height="90"/><g id="a" inkscape:label="{layer}"><g id="{id}"><circle cx="9" cy="9" r="3"/></g></g>"#
        );
        only(read_svg(PAGE, &body, settings)).holes().len()
    };
    assert_eq!(
        [
            holes("Engrave", "logo", ""),
            holes("Top", "g12-3", "layer top=ignore"),
            holes("Top", "etch", "")
        ],
        [0; 3]
    );
    assert_eq!(
        [
            holes("Cut", "text123", ""),
            holes("Cut", "etch", "layer cut=cut")
        ],
        [1; 2]
    );
}

#[test]
fn no_shape_appears_or_vanishes_unseen() {
    let plate = |more: &str| {
        read_svg(
            PAGE,
            &format!(r#"<rect width="90" height="90"/>{more}"#),
            "",
        )
    };
    assert!(
        plate("<use href='other.svg#hole'/>")
            .unwrap_err()
            .message()
            .contains("the `use` on line 1")
    );
    for (attribute, holes) in [
        ("filter='url(#none)'", 1),
        ("opacity='0'", 0),
        ("fill-opacity='0'", 0),
    ] {
        assert_eq!(
            only(plate(&format!("<circle cx='9' cy='9' r='3' {attribute}/>")))
                .holes()
                .len(),
            holes,
            "{attribute}"
        );
    }
}

#[test]
fn text_shows_a_title_block_and_a_style_sheet_can_hide_a_shape() {
    let body = r#"<style>.h{display:none}</style><g fill="none" stroke="black"><rect x="5" y="5" width="190" height="90"/>
        <path d="M140 95V80H195M140 87H195"/><g transform="translate(145 80)"><text y="5">a</text><text y="13">b</text></g>
        <rect x="20" y="20" width="60" height="40"/><circle class="h" cx="30" cy="30" r="3"/></g>"#;
    let read = read_svg(PAGE, body, "").unwrap();
    assert_bounds(&read.shapes[0], [20.0, 40.0, 80.0, 80.0]);
    ["title block", "1 hidden shape"]
        .iter()
        .for_each(|words| read.assert_warns(words));
}

const PLATE: &str = r#"<rect x="5" y="5" width="150" height="80" fill="none" stroke="red"/>"#;

#[test]
fn pocket_is_known_by_its_layer_its_group_or_its_own_name() {
    let disc = r#"cx="40" cy="40" r="9" fill="none" stroke="red"/>"#;
    for pocket in [
        format!(r#"<g id="layer2" inkscape:label="Pocket 6mm"><circle {disc}</g>"#),
        format!(r#"<g inkscape:label="Pocket 6mm"><g id="inner"><circle {disc}</g></g>"#),
        format!(r#"<g id="Pocket_6mm"><circle {disc}</g>"#),
        format!(r#"<circle id="pocket1" {disc}"#),
    ] {
        let body = format!(r#"<g id="all">{PLATE}{pocket}</g>"#);
        for settings in ["", "layer all=cut", "colour red=cut"] {
            let read = read_svg(PAGE, &body, settings);
            if pocket.contains("6mm") {
                let part = &read.unwrap().parts[0];
                assert_eq!(
                    (part.shape.holes().len(), part.pockets[0].depth),
                    (0, 6.0),
                    "{pocket}"
                );
            } else {
                assert!(read.unwrap_err().message().contains("named for pockets"));
            }
        }
        assert_eq!(
            only(read_svg(PAGE, &body, "layer pocket*=ignore")).holes(),
            [],
            "{pocket}"
        );
    }
}

#[test]
fn filled_area_in_a_part_drawn_as_a_line_is_engraved_unless_it_is_white() {
    for (fill, settings, expected) in [
        ("black", "", (1, 0, 1)),
        ("white", "", (2, 1, 0)),
        ("black", "colour black=cut", (2, 1, 0)),
    ] {
        let letter = format!(r#"<path fill="{fill}" d="M20 20h40v40h-40z M30 30v20h20v-20z"/>"#);
        let parts = read_svg(PAGE, &format!("{PLATE}{letter}"), settings)
            .unwrap()
            .parts;
        assert_eq!(
            (
                parts.len(),
                parts[0].shape.holes().len(),
                parts[0].fills.len()
            ),
            expected,
            "{fill} {settings}"
        );
    }
}

#[test]
fn dashes_with_no_gaps_are_a_solid_line() {
    for (pattern, holes) in [("4 0", 1), ("4 1", 0), ("4 0 2", 0)] {
        let disc = format!(
            r#"<circle cx="30" cy="30" r="5" fill="none" stroke="red" stroke-dasharray="{pattern}"/>"#
        );
        let shape = only(read_svg(PAGE, &[PLATE, &disc].concat(), ""));
        assert_eq!(shape.holes().len(), holes, "{pattern}");
    }
}

#[test]
fn sign_for_greater_in_an_attribute_does_not_open_a_group() {
    let labelled = r#"<g aria-label="a > b"/>"#.repeat(300);
    assert_near(
        only(read_svg(PAGE, &(labelled + PLATE), "")).area(),
        12000.0,
        0.1,
    );
}
