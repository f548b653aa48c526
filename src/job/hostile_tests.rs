//! Workbooks and ZIPs that are past a limit, or damaged at random.

use std::io::{Cursor, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::Archive;
use super::cut_list::ListOptions;
use crate::model::Unit;
use crate::paths::packed::{self, Fault};
use crate::settings::Lists;
use crate::table::worksheets;

const XLSX: &[u8] = include_bytes!("../../tests/lists/order.xlsx");
const XLS: &[u8] = include_bytes!("../../tests/lists/order.xls");
const ODS: &[u8] = include_bytes!("../../tests/lists/order.ods");

/// For the values of attributes.
const ODD_VALUES: &str = "0 -1 1 2 16384 1048576 4294967295 99999999999999999999 1e308 NaN A0 XFD1048576 A1:XFD1048576 \
    E9:A1 s e d b str inlineStr hidden true error ../x é &#0; &x;";

type Files = Vec<(String, Vec<u8>)>;

/// Set `KERFLINE_FUZZ` to a larger number for a longer search.
fn seeds() -> impl Iterator<Item = fastrand::Rng> {
    let rounds = std::env::var("KERFLINE_FUZZ").map_or(500, |rounds| rounds.parse().unwrap());
    (0..rounds).map(fastrand::Rng::with_seed)
}

fn zipped(files: &Files, method: CompressionMethod) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let options = SimpleFileOptions::default().compression_method(method);
        if zip.start_file(name, options).is_ok() {
            zip.write_all(bytes).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

/// Without the colours of a workbook's theme, which nothing reads.
fn unzipped(zip: &[u8]) -> Files {
    let entries = packed::entries(zip, 1 << 20, |name| !name.contains("theme"));
    let named = entries.unwrap().into_iter();
    named.map(|entry| (entry.name, entry.bytes)).collect()
}

fn damage_bytes(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    for _ in 0..random.usize(1..5) {
        let at = random.usize(..bytes.len().max(1)).min(bytes.len());
        let end = (at + random.usize(1..5)).min(bytes.len());
        match random.u8(..20) {
            0 => bytes.truncate(at),
            1 => _ = bytes.drain(at..end),
            2..8 => bytes[at..end].fill(random.choice([0, 0x7f, 0xff]).unwrap()),
            _ => bytes[at..end].fill_with(|| random.u8(..)),
        }
    }
}

/// Gives attributes odd values, or drops, doubles or moves tags.
fn damage_xml(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let text = String::from_utf8_lossy(bytes).into_owned();
    let is_in_values = random.bool();
    let mark = if is_in_values { "\"" } else { "<" };
    let mut pieces: Vec<_> = text.split(mark).collect();
    let odd: Vec<_> = ODD_VALUES.split_whitespace().collect();
    for _ in 0..random.usize(1..4) {
        let [at, other] = [(); 2].map(|()| random.usize(..pieces.len()));
        match random.u8(..3) {
            _ if is_in_values && at | 1 < pieces.len() => {
                pieces[at | 1] = random.choice(&odd).unwrap()
            }
            0 => pieces.swap(at, other),
            1 => pieces.insert(at, pieces[other]),
            _ => pieces[at] = "x/>",
        }
    }
    *bytes = pieces.join(mark).into();
}

/// Each of `damaged` is read or refused, and both happen.
fn assert_read_or_refused(damaged: impl Iterator<Item = Vec<u8>>) {
    let mut outcomes = [0; 3];
    for (round, bytes) in damaged.enumerate() {
        match worksheets(&bytes) {
            Ok(sheets) => {
                let is_in_order = |sheet: &crate::table::Worksheet| {
                    sheet.records.is_sorted_by_key(|own| own.line)
                };
                assert!(sheets.iter().all(is_in_order), "round {round}");
                outcomes[0] += 1;
            }
            Err(error) => outcomes[1 + usize::from(error.message().contains("make no sense"))] += 1,
        }
    }
    println!("read, refused, and refused by the guard: {outcomes:?}");
    assert!(outcomes[0] > 0 && outcomes[1] > 0, "{outcomes:?}");
}

fn damaged_packages(sound: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let files = unzipped(sound);
    seeds().map(move |mut random| {
        if random.u8(..4) == 0 {
            let mut bytes = sound.to_vec();
            damage_bytes(&mut bytes, &mut random);
            return bytes;
        }
        let mut files = files.clone();
        let is_read = |name: &str| name.starts_with("xl/") || name == "content.xml";
        let read: Vec<_> = files.iter_mut().filter(|(name, _)| is_read(name)).collect();
        let (_, xml) = random.choice(read).unwrap();
        match random.u8(..5) {
            0 => damage_bytes(xml, &mut random),
            _ => damage_xml(xml, &mut random),
        }
        zipped(&files, CompressionMethod::Stored)
    })
}

#[test]
fn damaged_xlsx_is_read_or_refused() {
    assert_read_or_refused(damaged_packages(XLSX));
}

#[test]
fn damaged_ods_is_read_or_refused() {
    assert_read_or_refused(damaged_packages(ODS));
}

#[test]
fn damaged_xls_is_read_or_refused() {
    assert_read_or_refused(seeds().map(|mut random| {
        let mut bytes = XLS.to_vec();
        damage_bytes(&mut bytes, &mut random);
        bytes
    }));
}

#[test]
fn damaged_zip_is_refused_or_names_only_its_own_files() {
    const NAMES: [&str; 8] = [
        "../../up.dxf",
        "/root.dxf",
        "C:\\a.dxf",
        "a.dxf/b.dxf",
        "NUL.dxf",
        "A.DXF",
        "x/a.dxf",
        "b.csv",
    ];
    let lists = Lists::default();
    let mut read = 0;
    for mut random in seeds() {
        let mut list = b"file,qty\na,2\n../../up.dxf,1\nC:\\work\\a.dxf,3\n".to_vec();
        if random.bool() {
            damage_bytes(&mut list, &mut random);
        }
        let other = random.choice(NAMES).unwrap();
        let files = vec![
            ("a.dxf".into(), vec![b'0'; 40]),
            (other.into(), Vec::new()),
            ("list.csv".into(), list),
        ];
        let method = random.choice([CompressionMethod::Stored, CompressionMethod::Deflated]);
        let mut bytes = zipped(&files, method.unwrap());
        if random.u8(..4) > 0 {
            damage_bytes(&mut bytes, &mut random);
        }
        let Ok(archive) = Archive::unpack(Path::new("in.zip"), &bytes) else {
            continue;
        };
        let listed = archive.rows(
            ListOptions::in_unit(Unit::Millimetre, &lists),
            &mut Vec::new(),
        );
        for input in listed.unwrap_or_default().inputs {
            let shown = archive.shown_place(input.path().unwrap().display().into());
            let file = shown.file().unwrap();
            assert!(
                file.starts_with("in.zip") && !file.iter().any(|name| name == ".."),
                "{shown}"
            );
            read += 1;
        }
    }
    assert!(read > 0);
}

#[test]
fn zip_is_held_to_its_limits() {
    let one = vec![("a.dxf".into(), vec![0; 1001])];
    let zip = zipped(&one, CompressionMethod::Deflated);
    assert!(matches!(
        packed::entries(&zip, 1000, |_| true),
        Err(Fault::TooLarge)
    ));
    assert!(packed::entries(&zip, 1001, |_| true).is_ok());
    let many = (0..10_001).map(|number| (number.to_string(), Vec::new()));
    let zip = zipped(&many.collect(), CompressionMethod::Stored);
    assert!(matches!(
        packed::entries(&zip, 1000, |_| true),
        Err(Fault::TooMany)
    ));
}

#[test]
fn name_in_a_dos_code_page_keeps_its_letters() {
    let mut zip = zipped(
        &vec![("Gr??e.dxf".into(), Vec::new())],
        CompressionMethod::Stored,
    );
    while let Some(at) = zip.windows(4).position(|name| name == b"Gr??") {
        zip[at + 2..at + 4].copy_from_slice(&[0x94, 0xe1]);
    }
    assert_eq!(
        packed::entries(&zip, 9, |_| true).unwrap()[0].name,
        "Größe.dxf"
    );
}

#[test]
fn repeated_cells_are_refused_before_they_are_written_out() {
    let mut files = unzipped(ODS);
    let (_, content) = files
        .iter_mut()
        .find(|(name, _)| name == "content.xml")
        .unwrap();
    let text = String::from_utf8_lossy(content)
        .replacen(
            "<table:table-row>",
            "<table:table-row table:number-rows-repeated=\"9000\">",
            1,
        )
        .replacen(
            "<table:table-cell ",
            "<table:table-cell table:number-columns-repeated=\"9000\" ",
            1,
        );
    *content = text.into();
    let error = worksheets(&zipped(&files, CompressionMethod::Stored))
        .err()
        .unwrap();
    assert!(
        error.message().ends_with("the limit of 2000000 cells"),
        "{error}"
    );
}
