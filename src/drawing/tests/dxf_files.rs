//! DXF files, however they were saved, encoded or damaged.

use super::*;

#[test]
fn binary_files_old_and_new_read_alike() {
    for code_bytes in [1, 2] {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        let radius = 7.0_f64.to_le_bytes();
        for (code, value) in [
            (0, &b"SECTION\0"[..]),
            (2, b"ENTITIES\0"),
            (0, b"CIRCLE\0"),
            (40, &radius),
            (0, b"ENDSEC\0"),
            (0, b"EOF\0"),
        ] {
            bytes.extend(&[code, 0][..code_bytes]);
            bytes.extend(value);
        }
        assert_near(
            only(read_with(&bytes, &DrawingOptions::default())).area(),
            49.0 * PI,
            1e-9,
        );
    }
}

#[test]
fn damaged_files_are_refused_with_the_line() {
    let fault = |bytes: &[u8]| {
        read_with(bytes, &DrawingOptions::default())
            .unwrap_err()
            .message()
            .to_owned()
    };
    assert_eq!(fault(b""), "the file is empty");
    assert!(fault(b"%!PS-Adobe-3.0\n").contains("EPS"));
    assert_eq!(
        fault(&file("", "", "0 CIRCLE 40 NaN")),
        "line 20: \"NaN\" is not a number"
    );
    let whole = file("", "", &(circle(0.0, 0.0, 1.0) + &*circle(5.0, 0.0, 1.0)));
    assert!(fault(&whole[..whole.len() - 20]).contains("cut short"));
}

#[test]
fn file_reads_alike_however_it_was_saved() {
    let text = String::from_utf8(file(
        "9 $INSUNITS 70 4",
        "",
        &(square(0.0, 20.5) + &*circle(9.0, 9.0, 2.5)),
    ))
    .unwrap();
    let objects = "0\nSECTION\n2\nOBJECTS\n0\nXRECORD\n90\nnot a\nnumber\n0\nENDSEC\n0\nEOF\n";
    let forms: [Vec<u8>; 10] = [
        format!("\u{feff}{text}").into(),
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \r\n  ").into(),
        text.replace('.', ",").into(),
        text.replace("0\nEOF\n", "").into(),
        format!("999\na remark\n{text}\x1a\0\0").into(),
        text.replace("0\nEOF\n", objects).into(),
        text.replace(
            "2\nBLOCKS\n",
            "2\nTABLES\n0\nDIMSTYLE\n5\nhalf\na line\n0\nENDSEC\n0\nSECTION\n2\nBLOCKS\n",
        )
        .into(),
        text.replace(
            "2\nBLOCKS\n",
            "2\nBLOCKS\n0\nBLOCK\n2\nunused\n0\nLINE\n10\n1.#INF\n0\nENDBLK\n",
        )
        .into(),
    ];
    for (i, bytes) in forms.iter().enumerate() {
        assert_eq!(
            only(read_with(bytes, &options(""))),
            only(read_with(text.as_bytes(), &options(""))),
            "form {i}"
        );
    }
    read_with(&forms[8], &options(""))
        .unwrap()
        .assert_warns("which layers are hidden");
}

#[test]
fn damage_in_a_block_that_is_used_is_refused() {
    let bytes = file(
        "",
        "0 BLOCK 2 a 0 CIRCLE 40 1.#INF 0 ENDBLK",
        "0 INSERT 2 a",
    );
    assert!(
        read_with(&bytes, &options(""))
            .unwrap_err()
            .message()
            .contains("is not a number")
    );
}

#[test]
fn layer_names_are_decoded_from_code_pages_and_escapes() {
    let entities = square(0.0, 20.0)
        + "0 CIRCLE 8 Гиб 10 5 20 5 40 1 0 CIRCLE 8 \\U+0413\\U+0438б 10 9 20 9 40 1";
    let text = String::from_utf8(file("9 $DWGCODEPAGE 3 ANSI_1251", "", &entities)).unwrap();
    assert_eq!(
        only(read_with(
            &encoding_rs::WINDOWS_1251.encode(&text).0,
            &options("layer гиб=ignore")
        ))
        .holes(),
        []
    );
}

#[test]
fn rule_finds_its_layer_in_any_code_page_escape_or_form_of_unicode() {
    let names: [(&str, &[u8], &str); 12] = [
        ("DOS850", b"L\x99CHER", "löcher"),
        ("dos437", b"T\x81r", "Tür"),
        ("DOS852", b"\x9d\xa2d\xab", "Łódź"),
        ("DOS866", b"\x83\xa8\xa1", "Гиб"),
        ("ISO8859-2", b"\xa3\xf3d\xbc", "Łódź"),
        ("MACINTOSH", b"T\x9fr", "Tür"),
        ("BIG5", b"\xa4\xa4", "中"),
        ("ANSI_1252", br"\M+18C8A-1", "穴-1"),
        ("ANSI_1252", br"\M+5D6D0\M+2A4A4\M+3C7D1", "中中한"),
        ("ANSI_1252", br"\U+D842\U+DFB7", "𠮷"),
        ("ANSI_1252", br"Tu\U+0308r", "T\u{fc}r"),
        ("ANSI_1252", b"T\xfcr", "Tu\u{308}r"),
    ];
    for (code_page, name, typed) in names {
        let entities = square(0.0, 20.0) + "0 CIRCLE 8 @ 10 5 20 5 40 1";
        let bytes = file(&format!("9 $DWGCODEPAGE 3 {code_page}"), "", &entities);
        let bytes = bytes
            .split(|&byte| byte == b'@')
            .collect::<Vec<_>>()
            .join(name);
        assert_eq!(
            only(read_with(
                &bytes,
                &options(&format!("layer {typed}=ignore"))
            ))
            .holes(),
            [],
            "{typed}"
        );
    }
}
