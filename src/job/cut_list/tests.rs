use super::*;
use crate::diagnostic::worded;
use crate::job::inputs::What;
use crate::model::Rotations;

pub fn parse_with(text: &str, options: ListOptions) -> Result<(Vec<Input>, Vec<String>)> {
    let mut warnings = Vec::new();
    let table = Table::of_text(text, options.lists);
    let listed = parse(table, Path::new("jobs/list.csv"), options, &mut warnings);
    Ok((listed.unless_faulty()?, worded(&warnings)))
}

pub fn read_text(text: &str) -> Result<(Vec<Input>, Vec<String>)> {
    parse_with(
        text,
        ListOptions::in_unit(Unit::Millimetre, &Lists::default()),
    )
}

#[track_caller]
pub fn assert_refused(text: &str, words: &str) {
    let error = read_text(text).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn list_reads_alike_however_it_was_saved() {
    for text in [
        "name,width,height,quantity\nlid,254,12.7,4\n",
        "Order 17;;;\n\nPart Name;Length (mm);Width (mm);QTY.\nlid;254;12,7;4\n;;;\nTotal;;;4\n",
        "sep=|\n Count | Label | W [in] | H [in] \n 4 pcs | lid | 10 | 1/2 \n",
        "Stück\tTeil\tLänge\tBreite\tNotes\n4,0\t=\"lid\"\t25,4 cm\t\"12,70\"\tby Friday\n",
        "name,width (″),height ”,quantity\nlid,10,0.5,4\n",
        "name,“width”,“height”,quantity\nlid,254,12.7,4\n",
        "name,width,height,units,quantity\n# the top\nlid,10,0.5,in,4\n",
    ] {
        let (inputs, _) = read_text(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        let found: Vec<_> = inputs
            .iter()
            .map(|input| (&input.what, input.quantity, input.options.name.as_deref()))
            .collect();
        assert_eq!(
            found,
            [(&What::Rectangle(254.0, 12.7), 4, Some("lid"))],
            "{text:?}"
        );
    }
}

#[test]
fn further_columns_go_to_their_row() {
    let text = "file,qty,grain,mirror,priority,material,thickness,scale,price\nparts\\a.dxf,3,along,no,1,Stainless,1/8in,2,9\nb.dxf,1\n";
    let (inputs, warnings) = read_text(text).unwrap();
    let expected = PartOptions {
        banding: Default::default(),
        name: None,
        rotations: Some(Rotations::Only(vec![0.0, 180.0])),
        mirror: Some(false),
        filler: None,
        value: None,
        priority: Some(1),
        material: Some("Stainless".into()),
        thickness: Some(crate::model::Thickness::Length(3.175)),
        reading: vec![("scale".into(), "2".into())],
        technique: Default::default(),
        whose: Default::default(),
    };
    assert_eq!(
        (&inputs[0].what, &inputs[0].options),
        (&What::File("jobs/parts/a.dxf".into()), &expected)
    );
    assert_eq!(inputs[1].options, PartOptions::default());
    assert_eq!(
        warnings[0],
        "jobs/list.csv: these columns are not used: \"price\""
    );
}

#[test]
fn doubtful_cells_and_headers_are_named_with_their_line() {
    assert_refused(
        "file,quantity\na.dxf,1\n\n\nb.dxf,two\n",
        "line 5: the quantity is \"two\"",
    );
    assert_refused("file,quantity\na.dxf,\n", "line 2: the quantity is empty");
    assert_refused("file,quantity\na.dxf,1.5\n", "whole number");
    assert_refused(
        "width,height,quantity\n-5,5,1\n",
        "line 2: the width is \"-5\"",
    );
    assert_refused("width;height;quantity\n1.200;5;1\n", "write 1200 or 1.2000");
    assert_refused("name,width,height,quantity\nlid,10,5,20,3\n", "more cells");
    assert_refused(
        "file,quantity,rotatoins\na.dxf,1,0\n",
        "did you mean `rotations`?",
    );
    assert_refused("file,qty,count\na.dxf,1,2\n", "both give the quantity");
    assert_refused(
        "length,width,height,qty\n9,8,7,1\n",
        "a length, a width and a height",
    );
    assert_refused(
        "width (mm),height (mm),units,qty\n9,8,in,1\n",
        "the row is in inches, and the header in millimetres",
    );
    assert_refused("a.dxf,3\n", "no row names the columns");
}

#[test]
fn damaged_list_gives_sound_rows_or_an_error() {
    let text = "Job 7\nfile;name;width;height;qty;rotations\na.dxf;;;;3;0 180\n;lid;1.200,5;10 1/2in;4 pcs;free\n";
    let marks: Vec<_> = ";,.\"'\n\r\t /-0é’\u{a0}=#e9".chars().collect();
    for case in 0..5000 {
        let mut random = fastrand::Rng::with_seed(case);
        let mut letters = text.chars().collect::<Vec<_>>();
        (0..random.usize(1..5))
            .for_each(|_| *random.choice(&mut letters).unwrap() = *random.choice(&marks).unwrap());
        for input in read_text(&String::from_iter(letters))
            .into_iter()
            .flat_map(|(inputs, _)| inputs)
        {
            assert!(
                !matches!(input.what, What::Rectangle(width, height) if !(width * height).is_normal()),
                "case {case}"
            );
        }
    }
}

#[test]
fn nothing_that_could_lose_or_change_a_part_passes_in_silence() {
    assert_refused(
        "file,qty,notes\na.dxf,2,\"rush job\nb.dxf,3,\n",
        "line 2: a \" opens a cell",
    );
    assert_refused(
        "file,qty\na.dxf,4\n\nname,width,height,qty\nlid,100,50,1\n",
        "line 1: there are parts above",
    );
    assert_refused(
        "a.dxf,4\nfile,qty\nb.dxf,1\n",
        "line 1: there are parts above",
    );
    assert_refused(
        "Number,File,Amount\n1,a.dxf,150\n",
        "no column gives the quantity",
    );
    assert_refused("ID,Part,Qty\n1001,a,2\n", "both give the name");
    assert_refused(
        "width (in),height,qty\n10,8,1\n",
        "the width is in inches, and the height in millimetres",
    );
    assert_refused(
        "All sizes in inches\nwidth,height,qty\n10,8,1\n",
        "speaks of inches",
    );
    assert_refused("file;qty;rotation\na.dxf;1;22,5\n", "two ways");
    assert!(
        read_text("file,qty,material\na.dxf,1,stainless\nb.dxf,1,\n")
            .unwrap()
            .1[0]
            .contains("line 3: rows with no material")
    );

    let (inputs, _) = read_text(
        "Part,L,W,Qty,Unit,Grade,Rotate\na.dxf,100,60,2,pcs,S235,1\nSubtotal,,,2\n,,,2\n",
    )
    .unwrap();
    let found: Vec<_> = inputs
        .iter()
        .map(|input| (&input.what, &input.options.rotations))
        .collect();
    assert_eq!(
        found,
        [(
            &What::File("jobs/a.dxf".into()),
            &Some(Rotations::default())
        )]
    );
}

#[test]
fn drawing_with_total_in_its_name_is_no_total() {
    let (inputs, warnings) = read_text("file,qty\ntotal plate.dxf,2\nTotal,2\n").unwrap();
    assert_eq!((inputs.len(), warnings.len()), (1, 1));
}

#[track_caller]
pub fn quantities(text: &str) -> Vec<usize> {
    let (inputs, _) = read_text(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    inputs.iter().map(|input| input.quantity).collect()
}

const HEADER: &str = "name,length,width,quantity\n";
const PARTS: &str = "door,700,400,3\nlid,500,250,5\n";

#[test]
fn total_with_figures_in_every_column_is_passed_over_in_any_language_and_place() {
    let labels = "Total|TOTALS:|Grand total|Sub-total|Subtotal doors|Total parts|Oak Total|Summe|Zwischensumme|Gesamt|\
        Total général|Sous-total|Totale|Totaal|Suma|Razem|Ogółem|Yhteensä|Итого|Общий итог|合计|Σ";
    for label in labels.split('|') {
        let total = format!("{label},1200,650,8\n");
        for text in [
            format!("{HEADER}{PARTS}{total}"),
            format!("{HEADER}{total}{PARTS}"),
        ] {
            assert_eq!(quantities(&text), [3, 5], "{text}");
        }
    }
    for text in [
        format!("Total,1200,650,8\n{HEADER}{PARTS}"),
        format!("{HEADER}{PARTS},1200,650,8\n"),
        format!("{HEADER}{PARTS}Total,\"1,200\",1.47 m2,8\n"),
        "qty,length,width,notes\n3,700,400,\n5,500,250,\n8,1200,650,Total\n".into(),
        "pos,name,length,width,qty\n1,door,700,400,3\n2,lid,500,250,5\nTotal,,1200,650,8\n".into(),
        "qty,file\n3,a.dxf\n5,b.dxf\n8,Total\n".into(),
    ] {
        assert_eq!(quantities(&text), [3, 5], "{text}");
    }
}

#[test]
fn subtotals_are_known_by_the_rows_of_their_own_group() {
    let text = format!(
        "{HEADER}{PARTS}Total oak,1200,650,8\nback,900,600,2\nTotal ply,900,600,2\nTotal both,2100,1250,10\n"
    );
    assert_eq!(quantities(&text), [3, 5, 2]);
}

#[test]
fn part_with_a_word_for_total_in_its_name_is_cut() {
    assert_eq!(
        quantities(&format!(
            "{HEADER}{PARTS}Total station bracket,200,100,2\nsump cover,90,90,10\n"
        )),
        [3, 5, 2, 10]
    );
    assert_eq!(
        quantities("file,qty\nparts/total_plate,2\nSUM-100,4\n"),
        [2, 4]
    );
    assert_eq!(
        quantities("customer,name,length,width,qty\nTotal,sign,700,400,3\n"),
        [3]
    );
}

#[test]
fn row_that_adds_up_the_others_under_an_unknown_name_is_refused() {
    assert_refused(
        &format!("{HEADER}{PARTS}Jumlah,1200,650,8\n"),
        "line 4: its sides and its quantity are the sums",
    );
    assert_eq!(
        quantities(&format!("{HEADER}{PARTS}top,1200,650,7\ntop,1200,650,1\n")),
        [3, 5, 7, 1]
    );
}

/// Two parts, and one more column.
fn with_column(title: &str, [first, second]: [&str; 2]) -> String {
    format!("name,length,width,quantity,{title}\ndoor,700,400,3,{first}\nlid,500,250,5,{second}\n")
}

#[test]
fn row_that_is_switched_off_orders_nothing() {
    for (title, cells) in [
        ("Enabled", ["TRUE", "FALSE"]),
        ("Active", ["1", "0"]),
        ("Include?", ["x", ""]),
        ("Include", ["", "no"]),
        ("Aktiv", ["WAHR", "FALSCH"]),
        ("Activo", ["Sí", "No"]),
        ("Skip", ["", "yes"]),
    ] {
        assert_eq!(quantities(&with_column(title, cells)), [3, 0], "{title}");
    }
    assert_eq!(
        quantities("length,width,qty,enabled\n700,400,3,on\n?,?,,off\n"),
        [3]
    );
    assert_refused(
        &with_column("Enabled", ["yes", "later"]),
        "line 3: \"later\" does not say",
    );
    assert_refused(
        &with_column("Enabled", ["yes", ""]),
        "line 3: other rows say",
    );
}

#[test]
fn material_is_read_under_its_longer_titles_unless_it_has_its_own() {
    let materials = |text: &str| -> Vec<_> {
        read_text(text)
            .unwrap()
            .0
            .into_iter()
            .filter_map(|input| input.options.material)
            .collect()
    };
    for title in [
        "Material name",
        "material_name",
        "Matériau",
        "Mate\u{301}riau",
    ] {
        assert_eq!(
            materials(&with_column(title, ["Oak", "Ash"])),
            ["Oak", "Ash"],
            "{title}"
        );
    }
    assert_eq!(
        materials(&with_column("Material name,Material", ["Oak,m1", "Ash,m2"])),
        ["m1", "m2"]
    );
}

#[test]
fn unused_column_that_could_change_the_cut_stops_the_job_until_it_is_renamed() {
    for (title, cells, key) in [
        ("Grade", ["304", "316"], "material"),
        ("Wood species", ["iroko", "sapele"], "material"),
        ("Kind", ["18 mm birch ply", "oak"], "material"),
        ("Gauge", ["10", "14"], "thickness"),
        ("Sets", ["2", "2"], "quantity"),
        ("Total qty", ["6", "10"], "quantity"),
        ("Status", ["released", "cancelled"], "enabled"),
        ("Wanted", ["yes", "no"], "enabled"),
        ("Use", ["1", "0"], "enabled"),
    ] {
        assert_refused(
            &with_column(title, cells),
            &format!("make it the one column `{key}`"),
        );
        assert_eq!(
            quantities(&with_column(&format!("note {title}"), cells)),
            [3, 5]
        );
    }
}

#[test]
fn unused_column_that_changes_nothing_does_not_stop_the_job() {
    for (title, cells) in [
        ("Notes", ["oak", "birch"]),
        ("Designation", ["Oak door", "Lid"]),
        ("Customer", ["Ash", "Birch"]),
        ("Grade", ["S235", "s235"]),
        ("Material,Grade", ["steel,S235", "stainless,304"]),
        ("Edge material", ["ABS", "oak"]),
        ("Material cost", ["12", "15"]),
        ("Amount", ["12.50", "15.00"]),
        ("Hole count", ["4", "8"]),
        ("Total qty", ["3", "5"]),
        ("Painted", ["yes", "no"]),
        ("Status", ["released", "Released"]),
        ("Cut length", ["2200", "1500"]),
        ("Sheet", ["1", "2"]),
    ] {
        assert_eq!(quantities(&with_column(title, cells)), [3, 5], "{title}");
    }
}

#[test]
fn bare_length_is_refused_where_inches_are_as_likely() {
    let in_inch_job = |text: &str| {
        let job = JobFacts {
            longest_in_inch_job: Some(2438.4),
            ..JobFacts::default()
        };
        let lists = &Lists::default();
        parse_with(
            text,
            ListOptions {
                job,
                lists,
                drawn: None,
            },
        )
        .map(|(inputs, _)| inputs[0].what.clone())
    };
    assert!(
        in_inch_job("length,width,qty\n20,10,1\n")
            .unwrap_err()
            .help()
            .contains("`length (in)`")
    );
    assert!(
        in_inch_job("file,qty,thickness\na.dxf,1,0.25\n")
            .unwrap_err()
            .help()
            .contains("`thickness (in)`")
    );
    assert_eq!(
        in_inch_job("length (in),width (in),qty\n20,10,1\n"),
        Ok(What::Rectangle(508.0, 254.0))
    );
    assert_eq!(
        in_inch_job("length (mm),width (mm),qty\n20,10,1\n"),
        Ok(What::Rectangle(20.0, 10.0))
    );
    assert_eq!(
        in_inch_job("length,width,qty\n20,10,1\n720,560,1\n"),
        Ok(What::Rectangle(20.0, 10.0))
    );
    assert_refused(
        "length,width,qty\n23 1/2,10,1\n",
        "fractions are usual for inches",
    );
    assert_refused(
        "length (in),width (in),thickness,qty\n20,10,0.75,1\n",
        "could be a thickness in inches",
    );
    assert_eq!(
        quantities("length (in),width (in),thickness,qty\n20,10,18,1\n"),
        [1]
    );
}

#[test]
fn three_decimals_are_read_where_thousands_are_impossible() {
    for mark in [".", ","] {
        let text = format!("width;height;quantity;thickness\n212{mark}725;254;1;3{mark}175\n");
        let (inputs, _) = read_text(&text).unwrap();
        assert_eq!(inputs[0].what, What::Rectangle(212.725, 254.0));
        let thickness = inputs[0].options.thickness.unwrap();
        assert_eq!(thickness.length(), Some(3.175));
    }
}
