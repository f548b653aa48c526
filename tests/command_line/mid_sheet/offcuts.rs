//! Offcuts: their credit, their labels, and the cuts that free them.

use super::*;

#[test]
fn usable_offcut_is_credited_without_the_rack() {
    let folder = workshop();
    write(
        &folder,
        "list.csv",
        "name,width,height,quantity\nbar,190,480,1\n",
    );
    let job = format!("cut list.csv --sheet 1000x500@100 {PLASMA} --margin 10 --rotations 0");
    for (flags, is_credited) in [
        ("--offcuts rectangles", true),
        ("--offcuts none", false),
        ("--least-offcut 600x600", false),
    ] {
        succeeds(&folder, &format!("{job} {flags} --effort 0.01 --out out"));
        let area = layout(&folder, "out")["sheets"][0]["usable_area"].as_f64();
        // The bar ends 200 mm along the sheet, and its leads a little further.
        assert_eq!(
            area.is_some_and(|area| (390e3..400e3).contains(&area)),
            is_credited
        );
        let cost = format!("{:.2}", 100.0 * (1.0 - area.unwrap_or(0.0) / 500e3));
        assert!(read(&folder, "out/setup.html").contains(&cost), "{flags}");
    }
}
