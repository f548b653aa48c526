//! Lists as other programs write them.

use super::tests::{assert_refused, parse_with, quantities, read_text};
use super::*;
use crate::job::inputs::What;

/// Each row as "name length width quantity", or "drawing quantity".
fn told(inputs: &[Input]) -> Vec<String> {
    let one = |input: &Input| match &input.what {
        What::Rectangle(length, width) => {
            let name = input.options.name.as_deref().unwrap_or_default();
            format!("{name} {length:.1} {width:.1} {}", input.quantity)
        }
        What::File(path) => format!("{} {}", path.file_name().unwrap().display(), input.quantity),
        other => panic!("{other:?}"),
    };
    inputs.iter().map(one).collect()
}

#[track_caller]
fn rows(text: &str) -> Vec<String> {
    told(&read_text(text).unwrap().0)
}

#[track_caller]
fn rows_beside(text: &str, drawings: &[&str]) -> Vec<String> {
    let files: Vec<_> = drawings.iter().map(Into::into).collect();
    let lists = Lists::default();
    let drawn = Drawings::among(&files);
    let options = ListOptions {
        drawn: Some(&drawn),
        ..ListOptions::in_unit(Unit::Millimetre, &lists)
    };
    told(&parse_with(text, options).unwrap().0)
}

#[test]
fn open_cut_list_gives_its_rough_sizes_and_no_hardware_in_any_language() {
    for (header, hardware) in [
        (
            "No.;Designation;Quantity;Length - raw;Width - raw;Thickness - raw;Length;Width;Thickness;Material type;Material name",
            "Hardware",
        ),
        (
            "N°;Désignation;Quantité;Longueur débit;Largeur débit;Épaisseur débit;Longueur capable;Largeur capable;Épaisseur capable;Type de matière;Nom de la matière",
            "Accessoire",
        ),
        (
            "Nr.;Bezeichnung;Anzahl;Länge - roh;Breite - roh;Dicke - roh;Länge;Breite;Dicke;Materialtyp;Materialname",
            "Zubehör",
        ),
        (
            "No.;Designación;Cantidad;Longitud - cruda;Ancho - crudo;Espesor - crudo;Longitud;Anchura;Grosor;Tipo de material;Nombre del material",
            "Accesorio",
        ),
    ] {
        let text = format!(
            "{header}\nA;Top;2;~ 810,5 mm;410 mm;19 mm;800 mm;400 mm;19 mm;x;Ash\nB;Knob;4;;;;30 mm;30 mm;25 mm;{hardware};Brass\n"
        );
        let (inputs, _) = read_text(&text).unwrap();
        assert_eq!(told(&inputs), ["Top 810.5 410.0 2"], "{header}");
        assert_eq!(inputs[0].options.material.as_deref(), Some("Ash"));
        let lists = Lists {
            cuts_finished_sizes: true,
            ..Lists::default()
        };
        let (finished, _) =
            parse_with(&text, ListOptions::in_unit(Unit::Millimetre, &lists)).unwrap();
        assert_eq!(told(&finished), ["Top 800.0 400.0 2"], "{header}");
    }
}

#[test]
fn feet_are_twelve_inches() {
    assert_eq!(
        rows("name;length;width;qty\ntop;2' 6 1/2\";1';1\n"),
        ["top 774.7 304.8 1"]
    );
    assert_eq!(
        rows("name;length;width;qty\ntop;1'200;12'';1\n"),
        ["top 1200.0 304.8 1"]
    );
}

#[test]
fn cut_list_optimizer_s_grain_is_kept() {
    let text =
        "Length,Width,Qty,Material,Label,Enabled,Grain direction\n600,400,1,ply,top,true,h\n";
    let along = crate::model::Rotations::Only(vec![0.0, 180.0]);
    assert_eq!(read_text(text).unwrap().0[0].options.rotations, Some(along));
}

#[test]
fn parts_list_gives_each_drawing_times_its_assemblies() {
    let drawings = ["P-1.dxf", "Flat-Pattern - P-2.dxf", "A-1.pdf"];
    let expected = ["P-1.dxf 1", "Flat-Pattern - P-2.dxf 6"];
    for text in [
        "ITEM NO.,PART NUMBER,DESCRIPTION,QTY.\n1,P-1,Base,1\n2,A-1,Arm,2\n2.1,P-2,Cheek,3\n2.2,M8,Bolt,4\n",
        "ITEM NO.\tPART NUMBER\tQTY.\n1\tP-1\t1\n2\tA-1\t2\n3\t  P-2\t3\n4\tM8\t4\n",
        "Item,Part Number,Filename,BOM Structure,Unit QTY,QTY\n1,9,P-1.ipt,Normal,Each,1\n2,8,A-1.iam,Normal,Each,2\n2.1,P-2,x.ipt,Normal,Each,3\n",
    ] {
        assert_eq!(rows_beside(text, &drawings), expected, "{text}");
    }
}

#[test]
fn bounding_box_is_cut_only_where_there_are_no_drawings() {
    let text = "ITEM NO.,PART NUMBER,QTY.,Bounding Box Length,Bounding Box Width\n1,P-1,2,300,200\n2,P-2,1,90,50\n";
    assert_eq!(rows_beside(text, &["P-1.dxf"]), ["P-1.dxf 2"]);
    let (inputs, warnings) = read_text(text).unwrap();
    assert_eq!(told(&inputs), ["P-1 300.0 200.0 2", "P-2 90.0 50.0 1"]);
    assert!(warnings[0].contains("plain rectangles"), "{warnings:?}");
}

#[test]
fn header_may_have_two_rows() {
    for header in [
        "Part,Size (in),,Qty\n,Length,Width,",
        "Part,Length,Width,Qty\n,in,in,-",
    ] {
        assert_eq!(
            rows(&format!("{header}\nlid,10,5,2\n")),
            ["lid 254.0 127.0 2"],
            "{header}"
        );
    }
}

#[test]
fn row_is_one_piece_unless_some_column_could_be_its_quantity() {
    assert_eq!(
        quantities("No.,length,width\n1,700,400\n2,500,300\n"),
        [1, 1]
    );
    assert_refused(
        "No.,length,width\n4,700,400\n2,500,300\n",
        "\"No.=quantity\"",
    );
}

#[test]
fn mapped_titles_are_read_with_their_units() {
    let pairs = [
        ("lang", "length (cm)"),
        ("kurz", "width (cm)"),
        ("mal", "quantity"),
    ];
    let columns = pairs
        .map(|(title, meaning)| (title.into(), meaning.into()))
        .into();
    let lists = Lists {
        columns,
        ..Lists::default()
    };
    let read = parse_with(
        "Lang;Kurz;MAL\n70;40;3\n",
        ListOptions::in_unit(Unit::Millimetre, &lists),
    );
    assert_eq!(told(&read.unwrap().0), [" 700.0 400.0 3"]);
}

#[test]
fn column_that_only_describes_shapes_changes_no_rectangle() {
    assert_eq!(
        rows("name,shape,length,width,qty\nlid,round,90,90,1\n"),
        ["lid 90.0 90.0 1"]
    );
}

#[test]
fn sides_beside_a_shape_must_be_its_own() {
    let list = |row: &str| format!("shape,length,width,qty\n{row},1\n");
    for sound in [
        "disc d=200,200,200",
        "ring od=200 id=100,200,",
        "segment od=200 id=100 angle=180,200,100",
    ] {
        assert_eq!(read_text(&list(sound)).unwrap().0.len(), 1);
    }
    for contradicted in [
        "disc d=200,300,300",
        "plate l=200 w=150,200,300",
        "sign text=A h=50,300,",
    ] {
        assert_refused(&list(contradicted), "a side of 300 mm, which its shape");
    }
}

#[test]
fn what_only_a_column_can_say_is_pointed_out_elsewhere() {
    let header = "name,length,width,qty,description\n";
    for (text, words) in [
        (
            format!("Number of sets: 5\n{header}a,300,200,1,\n"),
            "speaks of sets",
        ),
        (
            format!("{header}2mm stainless\na,300,200,1,\n"),
            "speaks of a material",
        ),
        (
            format!("{header}a,300,200,1,oak\nb,300,100,1,birch ply\n"),
            "speaks of a material",
        ),
    ] {
        let warnings = format!("{:?}", read_text(&text).unwrap().1);
        assert!(warnings.contains(words), "{warnings}");
    }
    let footnote = read_text(&format!("{header}a,30,20,1,\nAll sizes in inches\n"));
    assert!(footnote.unwrap_err().message().contains("speaks of inches"));
}

#[test]
fn bought_and_reference_parts_are_left_out_even_if_they_are_drawn() {
    let list = "Item,Part Number,BOM Structure,QTY,Description\n1,P-1,Normal,2,x\n2,P-2,Reference,1,y\n3,P-3,Purchased,1,z\n";
    assert_eq!(
        rows_beside(list, &["P-1.dxf", "P-2.dxf", "P-3.dxf"]),
        ["P-1.dxf 2"]
    );
}
