//! Dry runs, their pages, and the set-up sheet.

use super::*;

#[test]
fn cut_into_a_part_is_found_by_the_layout_beside_the_program() {
    let folder = workshop();
    write(
        &folder,
        "lid.csv",
        "name,width,height,quantity\nlid,90,90,1\n",
    );
    succeeds(
        &folder,
        &format!("cut lid.csv --sheet 200x100 --margin 5 {PLASMA} --effort 0.01 --out out"),
    );
    succeeds(&folder, "check out/sheet-01.ngc");
    // The lid's edge is at 95, and the kerf's middle 0.75 from it.
    write(
        &folder,
        "out/sheet-01.ngc",
        &read(&folder, "out/sheet-01.ngc").replace("X95.750", "X95.700"),
    );
    let found = json(
        &String::from_utf8(kerfline(&folder, "check out/sheet-01.ngc --json").stdout).unwrap(),
    );
    assert!(
        found["faults"]
            .to_string()
            .contains("cuts into the part \\\"lid\\\""),
        "{found}"
    );
    fails(
        &folder,
        "check out/sheet-01.ngc --torch-off dark.ngc",
        "fault",
    );
    assert!(!folder.path().join("dark.ngc").exists());
}

#[test]
fn rehearsals_and_pages_are_written_but_never_over_the_program() {
    let folder = workshop();
    write(
        &folder,
        "old.tap",
        "(</script><b>)\rG0 X5 Y5\rM3\rG1 X20 F900\rY9\rM5\rM2\r",
    );
    succeeds(
        &folder,
        "check old.tap --torch-off dark.tap --trace round.tap",
    );
    assert_eq!(
        json(&succeeds(&folder, "check dark.tap --json"))["pierces"],
        0
    );
    assert!(read(&folder, "round.tap").contains("G00 X20.000 Y9.000\nM00\n"));
    succeeds(&folder, "view old.tap --out page.html");
    assert_eq!(read(&folder, "page.html").matches("</script>").count(), 2);
    for arguments in [
        "view old.tap --out old.tap",
        "check old.tap --trace ./old.tap",
    ] {
        fails(&folder, arguments, "would overwrite it");
    }
}

#[test]
fn setup_sheet_shares_the_sheet_by_area_and_keeps_names_as_text() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "name,width,height,quantity\n<i>lid,200,100,2\nbase,300,200,1\n",
    );
    succeeds(
        &folder,
        &format!(
            "cut list.csv --sheet 1000x500@50 {PLASMA} --offcuts none --effort 0.01 --out out"
        ),
    );
    // Posted again, it still knows the price. 0.1 m² of 3 mm steel weighs 2.356 kg.
    succeeds(&folder, "post out/layout.json --out again");
    let page = read(&folder, "again/setup.html");
    for wanted in [
        "<td>10.00</td><td>20.00</td>",
        "<td>30.00</td><td>30.00</td>",
        "<dd>2.36 kg</dd>",
        "<dd>20.0%</dd>",
    ] {
        assert!(page.contains(wanted), "{wanted}");
    }
    assert_eq!(
        (
            page.matches("<b>&lt;i&gt;lid</b>").count(),
            page.contains("<i>")
        ),
        (2, false)
    );
}
