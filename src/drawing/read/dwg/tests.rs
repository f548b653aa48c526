//! Drawings that the library's own writer makes, sound and damaged.

use std::f64::consts::PI;
use std::time::Duration;

use acadrust::entities::{Insert, UnknownEntity};
use acadrust::{
    BlockRecord, CadDocument, Circle, DwgWriter, DxfVersion, Ellipse, EntityType, Line, LwPolyline,
    Spline, Text, Vector2, Vector3,
};

use super::*;
use crate::drawing::parse;
use crate::geometry::Shape;

const VERSIONS: [DxfVersion; 7] = [
    DxfVersion::AC1014,
    DxfVersion::AC1015,
    DxfVersion::AC1018,
    DxfVersion::AC1021,
    DxfVersion::AC1024,
    DxfVersion::AC1027,
    DxfVersion::AC1032,
];

fn at(x: f64, y: f64) -> Vector3 {
    Vector3::new(x, y, 0.0)
}

fn add(document: &mut CadDocument, entity: EntityType) {
    document.add_entity(entity).unwrap();
}

/// A plate of 90 x 60 mm with a square hole of 10, a round one of radius 5 in a block, an oval of 8 by 4, a
/// curved mark and a text.
fn plate(version: DxfVersion) -> CadDocument {
    let mut document = CadDocument::with_version(version);
    document.header.insertion_units = 4;
    let corners = [(0.0, 0.0), (90.0, 0.0), (90.0, 60.0), (0.0, 60.0)];
    for (i, &(x, y)) in corners.iter().enumerate() {
        let (to_x, to_y) = corners[(i + 1) % corners.len()];
        let side = Line::from_points(at(x, y), at(to_x, to_y));
        add(&mut document, EntityType::Line(side));
    }
    let window = [(10.0, 10.0), (20.0, 10.0), (20.0, 20.0), (10.0, 20.0)];
    let mut window = LwPolyline::from_points(window.map(|(x, y)| Vector2::new(x, y)).into());
    window.is_closed = true;
    add(&mut document, EntityType::LwPolyline(window));
    let oval = Ellipse::from_center_axes(at(70.0, 15.0), at(8.0, 0.0), 0.5);
    add(&mut document, EntityType::Ellipse(oval));
    let wave = [(10.0, 40.0), (20.0, 50.0), (30.0, 40.0), (40.0, 50.0)];
    let wave = Spline::from_control_points(3, wave.map(|(x, y)| at(x, y)).into());
    add(&mut document, EntityType::Spline(wave));
    let text = Text::with_value("S235", at(50.0, 45.0));
    add(&mut document, EntityType::Text(text));

    let mut block = BlockRecord::new("bolt");
    block.handle = document.allocate_handle();
    block.block_entity_handle = document.allocate_handle();
    block.block_end_handle = document.allocate_handle();
    let mut hole = Circle::from_center_radius(at(0.0, 0.0), 5.0);
    hole.common.owner_handle = block.handle;
    document.block_records.add(block).unwrap();
    add(&mut document, EntityType::Circle(hole));
    let insert = Insert::new("bolt", at(45.0, 20.0));
    add(&mut document, EntityType::Insert(insert));
    document
}

fn bytes_of(document: &CadDocument) -> Vec<u8> {
    DwgWriter::write_to_vec(document).unwrap()
}

/// The shapes, and the warnings in one text.
fn read_file(bytes: &[u8]) -> Result<(Vec<Shape>, String)> {
    let mut notes = Notes::default();
    let drawing = parse(bytes, &DrawingOptions::default(), &mut notes)?;
    let shapes = drawing.parts.into_iter().map(|part| part.shape).collect();
    Ok((shapes, crate::diagnostic::worded(&notes.list).join("\n")))
}

#[test]
fn every_version_gives_the_plate_that_was_drawn() {
    for version in VERSIONS {
        let (shapes, warnings) = read_file(&bytes_of(&plate(version))).unwrap();
        let area = 90.0 * 60.0 - 100.0 - 25.0 * PI - 32.0 * PI;
        assert_eq!(shapes.len(), 1, "{version:?}");
        assert_eq!(shapes[0].holes().len(), 3, "{version:?}");
        assert!((shapes[0].area() - area).abs() < 0.5, "{version:?}");
        assert!(
            warnings.contains("1 TEXT entity, at (50.00, 45.00)"),
            "{warnings}"
        );
    }
}

#[test]
fn unit_is_the_drawing_s_own() {
    let mut document = plate(DxfVersion::AC1027);
    document.header.insertion_units = 1;
    let (shapes, _) = read_file(&bytes_of(&document)).unwrap();
    assert!((shapes[0].bounds().width() - 2286.0).abs() < 1e-9);
}

#[test]
fn entity_that_is_no_curve_is_named_where_it_lies() {
    let mut document = plate(DxfVersion::AC1027);
    let point = acadrust::Point::at(at(33.0, 7.0));
    add(&mut document, EntityType::Point(point));
    let (_, warnings) = read_file(&bytes_of(&document)).unwrap();
    assert!(
        warnings.contains("1 POINT entity, at (33.00, 7.00)"),
        "{warnings}"
    );
}

#[test]
fn circle_that_cannot_be_decoded_stops_the_drawing() {
    const CIRCLE: i16 = 18;
    let mut document = plate(DxfVersion::AC1015);
    let mut stump = UnknownEntity::new("CIRCLE");
    stump.dwg_type_code = CIRCLE;
    // The bits 01 and the type in a byte, and then far too little.
    stump.raw_dwg_data = Some(vec![0b0100_0100, 0b1000_0000, 0, 0]);
    add(&mut document, EntityType::Unknown(stump));
    let error = read_file(&bytes_of(&document)).unwrap_err();
    assert!(error.message().starts_with("could not read 1 "), "{error}");
}

#[test]
fn fault_in_the_geometry_cites_no_line() {
    let mut document = plate(DxfVersion::AC1027);
    let far = Circle::from_center_radius(at(1e12, 0.0), 1.0);
    add(&mut document, EntityType::Circle(far));
    let error = read_file(&bytes_of(&document)).unwrap_err();
    assert!(
        error.message().starts_with("an entity lies more"),
        "{error}"
    );
}

#[test]
fn file_that_cannot_be_read_says_why() {
    let fault = |bytes: &[u8]| read_file(bytes).unwrap_err().message().to_owned();
    let whole = bytes_of(&plate(DxfVersion::AC1027));
    assert!(fault(&whole[..whole.len() / 2]).starts_with("the DWG is damaged"));
    assert!(fault(b"AC2.10 and so on").contains("only R10 to R2018"));
    let mut vast = vec![0; 100_000_001];
    vast[..6].copy_from_slice(b"AC1032");
    assert!(fault(&vast).contains("at most 100 MB"));
}

#[test]
fn panic_or_endless_wait_becomes_an_error() {
    let panics = damage::GUARD.run_within::<()>(Duration::MAX, || panic!("in the library"));
    assert!(panics.unwrap_err().message().contains("damaged"));
    let (_kept_open, never) = std::sync::mpsc::channel::<()>();
    let waits = damage::GUARD.run_within(Duration::ZERO, move || Ok(never.recv()));
    assert!(waits.unwrap_err().message().contains("still not read"));
}

/// Changes a few bytes, in the ways that counts and lengths are most hurt by.
fn damage(sound: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    /// The name of the version stays.
    const NAME: usize = 6;
    let mut bytes = sound.to_vec();
    for _ in 0..random.usize(1..6) {
        let at = random.usize(NAME..bytes.len() - 4);
        match random.u8(..5) {
            0 => bytes[at] = random.u8(..),
            1 => bytes[at..at + 4].copy_from_slice(&[0xff, 0xff, 0xff, 0x7f]),
            2 => bytes[at..at + 4].fill(0),
            _ => bytes[at] ^= 1 << random.u8(..8),
        }
    }
    bytes
}

/// The plate in every version, or else the files in the folder that `KERFLINE_FUZZ_DWG` names.
fn sound_files() -> Vec<Vec<u8>> {
    let Some(folder) = std::env::var_os("KERFLINE_FUZZ_DWG") else {
        return VERSIONS.map(|version| bytes_of(&plate(version))).into();
    };
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let files = paths.iter().map(|path| std::fs::read(path).unwrap());
    files.collect()
}

/// Each damaged file is decoded whatever its checksums say, as if they had been forged. If they do hold, it must give
/// the very parts of the sound file.
#[test]
fn hostile_dwg_gives_sound_parts_or_an_error() {
    let rounds: usize = std::env::var("KERFLINE_FUZZ").map_or(280, |own| own.parse().unwrap());
    let files = sound_files();
    let texts: Vec<_> = files.iter().map(|file| convert(file).unwrap().0).collect();
    let shapes_of = |text: &[u8]| read_file(text).map(|(shapes, _)| shapes).ok();
    let sound_shapes: Vec<_> = texts.iter().map(|text| shapes_of(text)).collect();
    let mut refused = 0;
    let mut altered = 0;
    for round in 0..rounds {
        let own = round % files.len();
        let bytes = damage(&files[own], &mut fastrand::Rng::with_seed(round as u64));
        let outcome = damage::GUARD.run(bytes.len(), move || {
            Ok((checksums::verify(&bytes).is_ok(), convert(&bytes)?.0))
        });
        let (is_summed, text) = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                assert!(!error.message().contains("still not read"), "round {round}");
                refused += 1;
                continue;
            }
        };
        if text == texts[own] {
            continue;
        }
        altered += 1;
        let shapes = shapes_of(&text);
        assert!(!is_summed || shapes == sound_shapes[own], "round {round}");
        for shape in shapes.iter().flatten() {
            assert!(shape.area() > 0.0, "round {round}");
            assert_eq!(shape.flaw(0.03), None, "round {round}");
        }
    }
    println!("{rounds} rounds: {refused} refused by the decoder, {altered} decoded with changes");
    assert!(altered >= rounds / 20, "too little damage got through");
}
