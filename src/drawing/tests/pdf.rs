//! Vector PDF, sound and damaged.

use std::io::Write;

use super::hostile::{ODD_NUMBERS, assert_sound_or_refused, cases};
use super::*;

/// So that a page's contents can be given in millimetres.
const IN_MILLIMETRES: &str = "2.8346457 0 0 2.8346457 0 0 cm ";
const PLATE: &str = "10 10 100 60 re S ";
/// Of radius 10, round (40, 40).
const DISC: &str = "50 40 m 50 45.5228 45.5228 50 40 50 c 34.4772 50 30 45.5228 30 40 c \
    30 34.4772 34.4772 30 40 30 c 45.5228 30 50 34.4772 50 40 c h ";

fn stream(entries: &str, contents: &[u8]) -> Vec<u8> {
    let head = format!("<< {entries} /Length {} >>\nstream\n", contents.len());
    [head.as_bytes(), contents, b"\nendstream"].concat()
}

/// An A4 page for each of `contents`, which may use the fonts `F` and `Lost`, the layer `Etch`, the picture `Scan` and
/// the form `Part`.
fn document(page_entries: &str, contents: &[Vec<u8>]) -> Vec<u8> {
    let resources = "<< /Font << /F 3 0 R /Lost 4 0 R >> /Properties << /Etch 5 0 R >> /XObject << /Scan 6 0 R /Part 7 0 R >> >>";
    let kids: String = (0..contents.len())
        .map(|i| format!("{} 0 R ", 8 + 2 * i))
        .collect();
    let mut objects: Vec<Vec<u8>> = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        format!("<< /Type /Pages /Kids [ {kids}] /Count {} >>", contents.len()).into(),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>".into(),
        "<< /Type /Font /Subtype /TrueType /BaseFont /NoSuchFont /Encoding /WinAnsiEncoding /FirstChar 73 /LastChar 73 /Widths [ 600 ] \
         /FontDescriptor << /Type /FontDescriptor /FontName /NoSuchFont /Flags 32 >> >>".into(),
        "<< /Type /OCG /Name (Engrave) >>".into(),
        stream("/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", b"x"),
        stream("/Subtype /Form /BBox [ 0 0 200 200 ] /Matrix [ 1 0 0 1 30 0 ]", format!("{DISC} S").as_bytes()),
    ];
    for own in contents {
        let next = objects.len() + 2;
        let page = format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [ 0 0 595.2756 841.8898 ] {page_entries} /Resources {resources} /Contents {next} 0 R >>"
        );
        objects.extend([page.into(), own.clone()]);
    }
    let mut file = b"%PDF-1.6\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (number, object) in (1..).zip(&objects) {
        table += &*format!("{:010} 00000 n \n", file.len());
        file.extend(
            [
                format!("{number} 0 obj\n").as_bytes(),
                object,
                b"\nendobj\n",
            ]
            .concat(),
        );
    }
    let size = objects.len() + 1;
    let end = format!(
        "trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n",
        file.len()
    );
    [file, table.into(), end.into()].concat()
}

fn page(contents: &str) -> Vec<u8> {
    stream("", [IN_MILLIMETRES, contents].concat().as_bytes())
}

fn packed(contents: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(contents).unwrap();
    packer.finish().unwrap()
}

fn read_page(contents: &str, settings: &str) -> Result<Read> {
    read_with(&document("", &[page(contents)]), &options(settings))
}

fn words(text: &str) -> String {
    format!("BT /F 4 Tf 120 20 Td ({text}) Tj ET ")
}

#[test]
fn page_is_read_at_its_size_with_true_arcs_and_says_so() {
    let read = read_page(&format!("{PLATE}{DISC} S /Part Do"), "units in").unwrap();
    read.assert_warns("its page of 210 x 297 mm");
    let shape = only(Ok(read));
    assert_bounds(&shape, [10.0, 10.0, 110.0, 70.0]);
    assert_near(shape.area(), 6000.0 - 200.0 * PI, 0.05);
    assert!(shape.holes().iter().all(|hole| hole.as_circle().is_some()));
}

#[test]
fn turned_cropped_and_enlarged_pages_are_read_as_they_show() {
    for (entries, expected) in [
        ("/Rotate 90", [10.0, 100.0, 70.0, 200.0]),
        ("/UserUnit 10", [100.0, 100.0, 1100.0, 700.0]),
        ("/CropBox [ 0 0 170.07874 800 ]", [10.0, 10.0, 60.0, 70.0]),
    ] {
        let file = document(entries, &[page("10 10 100 60 re f")]);
        assert_bounds(&only(read_with(&file, &options(""))), expected);
    }
}

#[test]
fn paint_clips_layers_and_dashes_count_as_in_an_svg() {
    let sign = format!("q 0 0 200 60 re W n 10 10 100 60 re f Q 1 g {DISC} f");
    assert_near(only(read_page(&sign, "")).area(), 5000.0 - 100.0 * PI, 0.05);
    let filled = format!("0.5 g 10 10 100 60 re B 1 g {DISC} B");
    assert_near(
        only(read_page(&filled, "")).area(),
        6000.0 - 100.0 * PI,
        0.05,
    );
    for marked in [
        format!("/OC /Etch BDC {DISC} S EMC"),
        format!("[ 2 ] 0 d {DISC} S"),
    ] {
        let part = &read_page(&[PLATE, &marked].concat(), "").unwrap().parts[0];
        assert_eq!((part.shape.holes().len(), part.marks().count()), (0, 1));
    }
}

#[test]
fn text_is_a_note_beside_a_part_and_is_cut_out_in_white() {
    read_page(&[PLATE, &words("two off")].concat(), "")
        .unwrap()
        .assert_warns("left out 1 text");
    let sign = |font: &str| format!("10 10 100 60 re f 1 g BT /{font} 50 Tf 20 20 Td (II) Tj ET");
    let read = read_page(&sign("F"), "").unwrap();
    read.assert_warns("a built-in likeness of Helvetica");
    assert_eq!(only(Ok(read)).holes().len(), 2);
    let error = read_page(&sign("Lost"), "").unwrap_err();
    assert!(
        error
            .message()
            .contains(r#"does not hold its font "NoSuchFont""#),
        "{error}"
    );
}

#[test]
fn stated_scale_stops_the_job_until_the_user_says_which_holds() {
    let drawing = [PLATE, &words("SCALE 1:5")].concat();
    assert!(
        read_page(&drawing, "")
            .unwrap_err()
            .help()
            .contains("--scale 5")
    );
    for settings in ["scale 5", "known-length width=500", "known-length 20=100"] {
        assert_near(
            only(read_page(&drawing, settings)).bounds().height(),
            300.0,
            1e-3,
        );
    }
    assert!(read_page(&[PLATE, &words("SCALE 1:1")].concat(), "").is_ok());
}

#[test]
fn dimensions_that_are_a_multiple_of_the_part_stop_the_job() {
    let dimension = "10 71 m 10 82 l 110 71 m 110 82 l 10 80 m 110 80 l S 10 80 m 13 80.5 l 13 79.5 l f 110 80 m 107 80.5 l 107 79.5 l f ";
    let read = |length: &str, width: &str| {
        let figures = format!("BT /F 4 Tf 55 82 Td ({length}) Tj 65 -40 Td ({width}) Tj ET");
        read_page(&[PLATE, dimension, &figures].concat(), "")
    };
    assert!(
        read("350", "210")
            .unwrap_err()
            .help()
            .contains("--scale 3.5")
    );
    read("350", "17")
        .unwrap()
        .assert_warns("no dimension says so");
    assert!(read("100", "60").is_ok() && read("3.937", "2.362").is_ok());
}

#[test]
fn white_box_behind_a_label_is_no_hole() {
    let label = "1 g 20 65 40 10 re f 0 g BT /F 4 Tf 22 68 Td (A) Tj ET";
    assert_near(
        only(read_page(&[PLATE, label].concat(), "text ignore")).area(),
        6000.0,
        0.01,
    );
}

#[test]
fn of_several_pages_one_or_all_are_chosen() {
    let file = document(
        "",
        &[
            page(&words("cover")),
            page(PLATE),
            page(&format!("{DISC} S")),
        ],
    );
    let read = |settings: &str| read_with(&file, &options(settings));
    assert!(
        read("")
            .unwrap_err()
            .help()
            .contains("--page 2 or --page 3")
    );
    assert_near(only(read("page 3")).area(), 100.0 * PI, 0.05);
    assert_eq!(read("page all").unwrap().parts.len(), 2);
    assert!(
        read("page 4")
            .unwrap_err()
            .message()
            .contains("the last is 3")
    );
}

#[test]
fn scan_is_refused_as_a_scan_and_a_logo_is_only_left_out() {
    let scan = "q 210 0 0 297 0 0 cm /Scan Do Q 5 5 200 287 re S BT 3 Tr /F 4 Tf (found) Tj ET";
    assert!(
        read_page(scan, "")
            .unwrap_err()
            .message()
            .contains("a scan")
    );
    let logo = format!("{PLATE} q 20 0 0 20 150 0 cm /Scan Do Q");
    read_page(&logo, "")
        .unwrap()
        .assert_warns("1 image entity, at (160.00, 10.00)");
}

#[test]
fn damage_that_would_lose_a_hole_is_refused() {
    let contents = format!("{IN_MILLIMETRES}{PLATE}{DISC} S");
    let zipped = |bytes: &[u8]| document("", &[stream("/Filter /FlateDecode", bytes)]);
    let whole = packed(contents.as_bytes());
    assert_eq!(
        only(read_with(&zipped(&whole), &options(""))).holes().len(),
        1
    );
    let sound = zipped(&whole);
    for file in [
        zipped(&whole[..whole.len() - 20]),
        sound[..sound.len() / 2].to_vec(),
        document("", &[page(&format!("{PLATE} 5 m {DISC} S"))]),
        document("", &[page(&format!("{PLATE} ( {DISC} S"))]),
        document("", &[page(&format!("{PLATE} /Gone Do"))]),
    ] {
        let error = read_with(&file, &options("")).unwrap_err();
        assert!(error.message().starts_with("the PDF is damaged"), "{error}");
    }
}

#[test]
fn form_that_draws_itself_twice_meets_the_limit() {
    let file = String::from_utf8(document("", &[page("/Part Do")])).unwrap();
    let endless = format!("{:1$}", "/Part Do /Part Do", DISC.len() + 2);
    let file = file.replace(&format!("{DISC} S"), &endless);
    let error = read_with(file.as_bytes(), &options("")).unwrap_err();
    assert!(error.message().contains("more than 5000000"), "{error}");
}

#[test]
fn damaged_pdf_gives_sound_parts_or_an_error() {
    let contents = format!(
        "q 0 0 200 65 re W n 10 10 100 60 re f Q 1 g {DISC} f /Part Do /OC /Etch BDC [ 2 1 ] 0 d 20 20 m 90 20 l S EMC \
         BT /F 12 Tf 90 40 Td (I) Tj ET q 9 0 0 9 150 0 cm /Scan Do Q"
    );
    assert_eq!(only(read_page(&contents, "")).holes().len(), 3);
    for case in 0..cases() / 3 {
        let mut random = fastrand::Rng::with_seed(case);
        let mut scrambled = |text: &str| {
            let mut words: Vec<_> = text.split(' ').collect();
            for _ in 0..random.usize(1..4) {
                let others = [
                    words[random.usize(..words.len())],
                    ODD_NUMBERS[random.usize(..ODD_NUMBERS.len())],
                ];
                *random.choice(&mut words).unwrap() = others[random.usize(..2)];
            }
            words.join(" ")
        };
        let sound = document("", &[page(&contents)]);
        let file = match case % 4 {
            0 | 1 => document("", &[page(&scrambled(&contents))]),
            2 => scrambled(std::str::from_utf8(&sound).unwrap()).into(),
            _ => sound
                .iter()
                .map(|&byte| {
                    if random.u16(..700) == 0 {
                        random.u8(..)
                    } else {
                        byte
                    }
                })
                .collect(),
        };
        assert_sound_or_refused(&file, "", case);
    }
}

#[test]
fn pages_of_only_text_or_a_picture_are_named_when_they_are_left_out() {
    let scan = "200 0 0 280 0 0 cm /Scan Do";
    let pages = [PLATE, &words("OPEN"), scan, ""].map(page);
    let read = read_with(&document("", &pages), &options("page all")).unwrap();
    read.assert_warns("left out page 2, which has only text");
    read.assert_warns("left out page 3, which is a scan");
    assert!(!read.warnings.concat().contains("page 4"));
}
