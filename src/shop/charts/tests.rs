use std::path::Path;

use super::*;
use crate::diagnostic::worded;
use crate::model::Thickness;
use crate::settings::KeyFile;

fn read_in(unit: Unit, name: &str, text: &str) -> Result<(ChartFile, Vec<String>)> {
    let context = Context {
        process: Some(Process::Plasma),
        unit,
        aliases: &Aliases::new(),
    };
    let mut warnings = Vec::new();
    let file = ChartFile::of_any_kind(
        &KeyFile {
            path: Path::new(name),
            text,
        },
        context,
        &mut warnings,
    )?;
    Ok((file, worded(&warnings)))
}

fn table(text: &str) -> Result<Vec<Row>> {
    Ok(read_in(Unit::Millimetre, "chart.csv", text)?.0.rows)
}

fn plasma(
    charts: &Charts,
    material: &str,
    thickness: f64,
    consumable: Option<&str>,
) -> Result<CutSettings> {
    let wanted = Wanted {
        process: Process::Plasma,
        material,
        thickness,
        consumable,
    };
    Ok(charts.settings(charts.choose(wanted)?.row, wanted))
}

#[test]
fn thickness_between_rows_is_interpolated() {
    let settings = plasma(&Charts::built_in(), "Mild Steel", 5.0, None).unwrap();
    assert_eq!(
        (settings.kerf, settings.feed, settings.pierce.unwrap().delay),
        (1.65, 2115.0, 0.5)
    );
    assert_eq!((settings.amps, settings.volts), (Some(45.0), Some(129.0)));
}

#[test]
fn consumable_is_the_first_that_cuts_it_unless_one_is_named() {
    let charts = Charts::built_in();
    let amps = |thickness, consumable| {
        plasma(&charts, "A36", thickness, consumable).map(|own| own.amps.unwrap())
    };
    assert_eq!(
        [6.0, 12.7, 25.4].map(|thickness| amps(thickness, None)),
        [45.0, 65.0, 105.0].map(Ok)
    );
    assert_eq!(amps(6.0, Some("105 a")), Ok(105.0));
    let error = amps(20.0, Some("65")).unwrap_err();
    assert!(
        error.help().starts_with("pass --consumable 105A"),
        "{error}"
    );
    let error = amps(40.0, None).unwrap_err();
    assert!(
        error
            .message()
            .contains("from 6 mm to 25.4 mm with 105A, not 40 mm"),
        "{error}"
    );
}

#[test]
fn nothing_lies_between_two_consumables_or_two_gases() {
    for column in ["nozzle", "amps", "gas"] {
        let text = format!(
            "material,thickness,kerf,feed,{column}\nsteel,3,1.5,4000,45\nsteel,6,1.8,2500,65\n"
        );
        let charts = Charts::of(table(&text).unwrap());
        assert!(
            plasma(&charts, "steel", 6.0, None).is_ok()
                && plasma(&charts, "steel", 4.0, None).is_err(),
            "{column}"
        );
    }
}

#[test]
fn every_starting_value_slows_down_as_the_plate_thickens_and_has_a_source() {
    let charts = Charts::built_in();
    for own in STARTING_VALUES.chunk_by(|a, b| {
        (a.process, &a.material, &a.consumable) == (b.process, &b.material, &b.consumable)
    }) {
        let feed = |row: &Row| row.values.number("feed");
        assert!(
            own.len() > 1
                && own.is_sorted_by(|a, b| a.millimetres < b.millimetres && feed(a) > feed(b))
        );
        for row in own {
            assert!(row.starting_for().is_some() && row.values.text("source").is_some());
            assert_eq!(
                row.values.number("volts").is_some(),
                row.process == Process::Plasma
            );
            // Card, gaskets and vinyl come in too many weights for one figure.
            assert_eq!(
                charts.material(&row.material).constants.is_some(),
                row.process != Process::Knife
            );
        }
    }
}

#[test]
fn table_reads_alike_however_it_was_saved() {
    let expected =
        table("material,thickness,kerf,feed,pierce-delay,amps\nsteel,12.7,2.54,1270,0.5,65\n")
            .unwrap();
    for text in [
        "Our chart;;\n\nMaterial;Thk;Kerf width;Cut speed (mm/min);Pierce time (s);Current (A)\nsteel;12,7;2,54;1270;0,5;65\n;;;\n",
        "material\tthickness [in]\tkerf\tfeed (ipm)\tpierce_delay\tamps\nsteel\t1/2\t0.1\t50\t.5\t65 A\n",
        "material,thickness,kerf,feed,pierce delay,amps,\n steel ,\"0.5\"\"\",0.1in,50 ipm,0.5 s,65.0,\n",
    ] {
        assert_eq!(table(text).as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn table_at_fault_names_the_line_and_the_cause() {
    const TITLES: &str = "material,thickness,kerf,feed\n";
    for (text, words) in [
        (format!("{TITLES}steel,04-Jan,1.5,900\n"), "into a date"),
        (
            format!("{TITLES}steel,1/4,1.5,900\n"),
            "line 2: the thickness",
        ),
        (format!("{TITLES}steel,0.25,0.06,60\n"), "another unit"),
        (
            format!("{TITLES}steel,3,1,5,900\n"),
            "line 2: it has more cells",
        ),
        (
            format!("{TITLES}steel,3,1.5,\n"),
            "line 2: the row has no feed",
        ),
        (
            format!("{TITLES}steel,3,1.5,900\n\nSteel,3.0,1.4,800\n"),
            "line 4: line 2 is for the same",
        ),
        (format!("{TITLES}oak,10ga,1.5,900\n"), "no table of gauges"),
        (
            "material;thickness;kerf;feed\nsteel;3;1,5;3.960\n".into(),
            "two ways",
        ),
        (
            "material,thickness,kref,feed\n".into(),
            "did you mean `kerf`",
        ),
        (
            "material,thickness (in),kerf (mm),feed\n".into(),
            "several units",
        ),
        (TITLES.into(), "no rows"),
    ] {
        let error = table(&text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn export_is_read_back_the_same_and_keeps_text_as_text() {
    let mut rows = starting_rows(Process::Plasma, &[]);
    rows[0]
        .values
        .free
        .insert("note".into(), "=HYPERLINK(1)".into());
    let text = to_csv(&rows, Unit::Millimetre);
    assert!(text.contains("'=HYPERLINK"));
    assert_eq!(table(&text), Ok(rows.clone()));
    let in_inches = table(&to_csv(&rows, Unit::Inch)).unwrap();
    for (row, back) in rows.iter().zip(&in_inches) {
        let off =
            |name| (row.values.number(name).unwrap() - back.values.number(name).unwrap()).abs();
        assert!(back.has_thickness(row.millimetres) && off("kerf") < 0.002 && off("feed") < 0.2);
    }
}

#[test]
fn qtplasmac_s_materials_come_in_by_their_names_and_go_out_again() {
    let material = |number: u32, name: &str, kerf: f64| {
        format!(
            "[MATERIAL_NUMBER_{number}]\nNAME = {name}\nKERF_WIDTH = {kerf}\nPIERCE_HEIGHT = 0.15\nPIERCE_DELAY = 0\n\
             PUDDLE_JUMP_HEIGHT = 200\nPUDDLE_JUMP_DELAY = 0.3\nCUT_HEIGHT = 0.06\nCUT_SPEED = 150\nCUT_AMPS = 45\n\
             CUT_VOLTS = 128\nPAUSE_AT_END = 0\n"
        )
    };
    let text = [
        material(7, "45A Mild Steel 10 ga FineCut", 0.04),
        material(8, "304 1/4\"", 0.06),
        material(9, "Scrap", 0.06),
        material(10, "Aluminium 3mm", 0.0),
    ];
    let (file, warnings) = read_in(Unit::Millimetre, "table_material.cfg", &text.concat()).unwrap();
    let found: Vec<_> = file
        .rows
        .iter()
        .map(|row| (&*row.material, row.thickness, &*row.consumable))
        .collect();
    assert_eq!(
        found,
        [
            ("Mild Steel", Thickness::Gauge(10), "45A FineCut"),
            ("304", Thickness::Length(6.35), "45A")
        ]
    );
    let values = &file.rows[0].values;
    assert_eq!(
        (values.number("feed"), values.number("end-delay")),
        (Some(3810.0), None)
    );
    assert!((values.number("stage2-height").unwrap() - 7.62).abs() < 1e-9);
    assert!(
        warnings.len() == 2 && warnings[0].starts_with("line 25: \"Scrap\""),
        "{warnings:?}"
    );

    let written = to_qtplasmac(&file.rows, Unit::Inch);
    let mut back = read_in(Unit::Inch, "again.cfg", &written).unwrap().0.rows;
    back.iter_mut()
        .for_each(|row| _ = row.values.named.remove("cut-mode"));
    assert!(written.contains("[MATERIAL_NUMBER_7]"));
    assert_eq!(back, file.rows);
}

#[test]
fn frozen_chart_opens_whole() {
    let frozen = include_str!("../../../tests/formats/chart-2.toml");
    let (file, _) = read_in(Unit::Millimetre, "chart.toml", frozen).unwrap();
    let settings = plasma(&Charts::built_in().with_own(file), "a36", 3.416, None).unwrap();
    assert_eq!(
        (settings.feed, settings.pierce.unwrap().height),
        (3810.0, 3.8)
    );
    assert_eq!(settings.consumable.as_deref(), Some("45A shielded"));
    assert_eq!(
        (settings.chart.text("gas"), &*settings.chart.free["torch"]),
        (Some("air"), "43")
    );
    assert_eq!(
        (
            settings.share_of_feed("small-feed"),
            settings.constants().unwrap().density
        ),
        (Some(0.6), 7850.0)
    );
    let error = read_in(
        Unit::Millimetre,
        "chart.toml",
        &frozen.replace("volts", "vlots"),
    )
    .err()
    .unwrap();
    assert!(
        error
            .message()
            .starts_with("line 15: there is no field `vlots`")
            && error.help().contains("`volts`")
    );
}

#[test]
fn bare_feed_or_height_in_the_other_unit_is_refused() {
    let read = |feed: &str, height: &str| {
        let text =
            format!("material,thickness,kerf,feed,pierce-height\nA36,0.25,0.06,{feed},{height}\n");
        read_in(Unit::Inch, "chart.csv", &text).map(|_| ())
    };
    assert!(
        read("3500", "0.15")
            .unwrap_err()
            .help()
            .contains("write 3500in")
    );
    assert!(
        read("140", "3.8")
            .unwrap_err()
            .help()
            .contains("pierce height")
    );
    assert!(read("3500mm", "3.8mm").is_ok());
}

#[test]
fn grade_s_rows_hold_only_where_they_reach_and_a_synonym_is_the_material() {
    let rows =
        table("material,thickness,kerf,feed\nA36,3,1.1,3000\nMS,3,1.2,3000\nsteel,6,1.6,1500\n");
    let charts = Charts::of(rows.unwrap());
    let kerf = |material, thickness| plasma(&charts, material, thickness, None).unwrap().kerf;
    assert_eq!(
        [kerf("A36", 3.0), kerf("A36", 6.0), kerf("S235", 3.0)],
        [1.1, 1.6, 1.2]
    );
}

#[test]
fn three_decimals_are_read_where_thousands_are_impossible() {
    let rows = table("material;thickness;kerf;feed\nsteel;3.175;1,524;900\n").unwrap();
    assert_eq!(rows[0].millimetres, 3.175);
    assert_eq!(rows[0].values.number("kerf"), Some(1.524));
}

#[test]
fn totals_and_rows_above_the_header_are_left_out_by_name() {
    let text = "Our chart\nsteel,2,1.5,900\nmaterial,thickness,kerf,feed\nsteel,3,1.5,900\nTotal:,,1.5,900\nAverage,3,1.5,900\n";
    let (file, warnings) = read_in(Unit::Millimetre, "chart.csv", text).unwrap();
    assert_eq!(file.rows.len(), 1);
    let said = warnings.join("\n");
    for words in [
        "line 2: left out, as it stands above",
        "line 5",
        "it is a total",
    ] {
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn row_with_no_heights_does_not_send_qtplasmac_s_torch_into_the_plate() {
    let rows = table("material,thickness,kerf,feed\nsteel,3,1.5,900\n").unwrap();
    let file = to_qtplasmac(&rows, Unit::Millimetre);
    assert!(file.contains("PIERCE_HEIGHT      = 3.8\n"), "{file}");
    assert!(file.contains("CUT_HEIGHT         = 1.5\n"), "{file}");
}
