//! The rack as CSV.

use super::*;
use crate::diagnostic::worded;

#[test]
fn awkward_labels_come_back_from_the_table_as_they_were() {
    let labels = [
        "=1+1",
        "x'); DROP TABLE sheets;--",
        "Größe, \"A\"",
        "-5",
        "'quoted",
    ];
    let entries = rack_of(&labels.map(|label| StockEntry {
        label: label.into(),
        ..remnant(500.0, 400.0)
    }))
    .entries()
    .unwrap();
    let table = to_table(&entries);
    assert!(table.contains("'=1+1"));
    assert_eq!(from_table(&table, &mut Vec::new()).unwrap(), entries);
}

#[test]
fn table_takes_decimal_commas_but_no_mark_that_could_be_for_thousands() {
    let width = |cell: &str| {
        from_table(
            &format!("material;thickness;width;height;count\nmdf;0,125;{cell};9;2.0"),
            &mut Vec::new(),
        )
        .map(|rows| rows[0].width)
        .ok()
    };
    assert_eq!(
        ["2000,5", "2.5", "2.000", "2,000"].map(width),
        [Some(2000.5), Some(2.5), None, None]
    );
}

#[test]
fn table_names_the_titles_and_columns_that_it_passes_over() {
    let text = "sep=;\nStock, in May\n\nMaterial;Thickness;Width;Height;Quantity;Bay\nMild\u{a0}Steel;3;48in;900;2;C\n";
    let mut warnings = Vec::new();
    let [entry] = &from_table(text, &mut warnings).unwrap()[..] else {
        panic!("there is one row")
    };
    assert_eq!(
        (&*entry.material, entry.width.round(), entry.count),
        ("mild-steel", 1219.0, Some(2))
    );
    assert_eq!(
        worded(&warnings),
        [
            "the column \"bay\" is not used",
            "line 2: left out, as it stands above the header"
        ]
    );
}

#[test]
fn table_refuses_columns_that_leave_a_size_or_count_in_doubt() {
    for (title, refusal) in [
        ("Unit", "line 1: a column of units is not read"),
        ("quantity", "line 1: two columns give the count"),
    ] {
        let text = format!("material,thickness,width,height,count,{title}\nmdf,3,48,96,2,1");
        assert_eq!(
            from_table(&text, &mut Vec::new()).unwrap_err().message(),
            refusal
        );
    }
}

#[test]
fn table_is_read_as_a_spreadsheet_of_stock_has_it() {
    let text = "Material;Thickness;Width (in);Height (in);Qty;Price\nsteel;10ga;100;50;4 pcs;1.120,50 €\nmdf;3.175mm;100;50;1;\nTotal;;;;5;\n";
    let mut warnings = Vec::new();
    let entries = from_table(text, &mut warnings).unwrap();
    assert!((entries[0].thickness - 0.1345 * 25.4).abs() < 0.01);
    assert_eq!((entries[0].width, entries[0].height), (2540.0, 1270.0));
    assert_eq!(
        (entries[0].count, entries[0].price),
        (Some(4), Some(1120.5))
    );
    assert_eq!(entries[1].thickness, 3.175);
    assert_eq!(
        worded(&warnings),
        ["line 4: it is a total, and no material"]
    );
}

#[test]
fn table_questions_bare_numbers_that_may_be_inches() {
    let mut warnings = Vec::new();
    let row = "A36,0.25,96,48,2";
    from_table(
        &format!("material,thickness,width,height,count\n{row}"),
        &mut warnings,
    )
    .unwrap();
    assert!(worded(&warnings)[0].contains("is read as 96 x 48 mm"));
    let mixed = format!("material,thickness,width (in),height (in),count\n{row}");
    let error = from_table(&mixed, &mut warnings).unwrap_err();
    assert!(error.message().contains("the thickness names no unit"));
}
