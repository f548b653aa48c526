use super::*;
use crate::nest::Rotations;

fn read_text(text: &str) -> Result<(Vec<Input>, Vec<String>)> {
    let mut warnings = Vec::new();
    Ok((parse(text, Path::new("jobs/list.csv"), &mut warnings)?, warnings))
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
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
        let found: Vec<_> =
            inputs.iter().map(|input| (&input.what, input.quantity, input.options.name.as_deref())).collect();
        assert_eq!(found, [(&What::Rectangle(254.0, 12.7), 4, Some("lid"))], "{text:?}");
    }
}

#[test]
fn further_columns_go_to_their_row() {
    let text = "file,qty,grain,mirror,priority,material,thickness,scale,price\nparts\\a.dxf,3,along,no,1,Stainless,1/8in,2,9\nb.dxf,1\n";
    let (inputs, warnings) = read_text(text).unwrap();
    let expected = PartOptions {
        name: None,
        rotations: Some(Rotations::Only(vec![0.0, 180.0])),
        mirror: Some(false),
        filler: None,
        value: None,
        priority: Some(1),
        material: Some("Stainless".into()),
        thickness: Some(3.175),
        reading: vec![("scale".into(), "2".into())],
    };
    assert_eq!((&inputs[0].what, &inputs[0].options), (&What::File("jobs/parts/a.dxf".into()), &expected));
    assert_eq!(inputs[1].options, PartOptions::default());
    assert_eq!(warnings[0], "jobs/list.csv: these columns are not used: \"price\"");
}

#[test]
fn doubtful_cells_and_headers_are_named_with_their_line() {
    assert_refused("file,quantity\na.dxf,1\n\n\nb.dxf,two\n", "line 5: the quantity is \"two\"");
    assert_refused("file,quantity\na.dxf,\n", "line 2: the quantity is empty");
    assert_refused("file,quantity\na.dxf,1.5\n", "whole number");
    assert_refused("width,height,quantity\n-5,5,1\n", "line 2: the width is \"-5\"");
    assert_refused("width;height;quantity\n1.200;5;1\n", "write 1200 or 1.2000");
    assert_refused("name,width,height,quantity\nlid,10,5,20,3\n", "more cells");
    assert_refused("file,quantity,rotatoins\na.dxf,1,0\n", "did you mean `rotations`?");
    assert_refused("file,qty,count\na.dxf,1,2\n", "both give the quantity");
    assert_refused("length,width,height,qty\n9,8,7,1\n", "a length, a width and a height");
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
        let (mut random, mut letters) = (fastrand::Rng::with_seed(case), text.chars().collect::<Vec<_>>());
        (0..random.usize(1..5)).for_each(|_| *random.choice(&mut letters).unwrap() = *random.choice(&marks).unwrap());
        for input in read_text(&String::from_iter(letters)).into_iter().flat_map(|(inputs, _)| inputs) {
            assert!(
                !matches!(input.what, What::Rectangle(width, height) if !(width * height).is_normal()),
                "case {case}"
            );
        }
    }
}

#[test]
fn nothing_that_could_lose_or_change_a_part_passes_in_silence() {
    assert_refused("file,qty,notes\na.dxf,2,\"rush job\nb.dxf,3,\n", "line 2: a \" opens a cell");
    assert_refused("file,qty\na.dxf,4\n\nname,width,height,qty\nlid,100,50,1\n", "line 1: there are parts above");
    assert_refused("a.dxf,4\nfile,qty\nb.dxf,1\n", "line 1: there are parts above");
    assert_refused("Number,File,Amount\n1,a.dxf,150\n", "no column gives the quantity");
    assert_refused("ID,Part,Qty\n1001,a,2\n", "both give the name");
    assert_refused("width (in),height,qty\n10,8,1\n", "the width is in inches, and the height in millimetres");
    assert_refused("All sizes in inches\nwidth,height,qty\n10,8,1\n", "speaks of inches");
    assert_refused("file;qty;rotation\na.dxf;1;22,5\n", "two ways");
    assert!(
        read_text("file,qty,material\na.dxf,1,stainless\nb.dxf,1,\n").unwrap().1[0]
            .contains("line 3: rows with no material")
    );

    let (inputs, _) =
        read_text("Part,L,W,Qty,Unit,Grade,Rotate\na.dxf,100,60,2,pcs,S235,1\nSubtotal,,,2\n,,,2\n").unwrap();
    let found: Vec<_> = inputs.iter().map(|input| (&input.what, &input.options.rotations)).collect();
    assert_eq!(found, [(&What::File("jobs/a.dxf".into()), &Some(Rotations::default()))]);
}

#[test]
fn drawing_with_total_in_its_name_is_no_total() {
    let (inputs, warnings) = read_text("file,qty\ntotal plate.dxf,2\nTotal,2\n").unwrap();
    assert_eq!((inputs.len(), warnings.len()), (1, 1));
}
